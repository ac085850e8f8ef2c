"""Finding and working the dashboard's parts in Chromium."""

from playwright.sync_api import expect


def settle(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def go_to(page, title):
    page.get_by_role("link", name=title, exact=True).click()
    expect(page.locator(".osi-heading")).to_have_text(title)
    settle(page)


def pick(page, label, option):
    page.get_by_test_id("stSelectbox").filter(has=page.get_by_text(label, exact=True)).locator(
        "input"
    ).click()
    page.keyboard.type(option)
    page.get_by_role("option", name=option).first.click()


def card(page, label):
    return page.locator(".osi-card", has_text=label).locator(".value")


def row(page, first_cell):
    has = page.get_by_role("cell", name=first_cell, exact=True)
    return page.get_by_role("row").filter(has=has).first


def download(page, label, target):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    started.value.save_as(target)
    return target


def unfold(page, heading):
    settle(page)
    page.locator("summary", has_text=heading).click()


def choose_question(page, group, question):
    settle(page)
    page.get_by_test_id("stButtonGroup").get_by_text(group, exact=True).click()
    page.get_by_test_id("stRadio").get_by_text(question, exact=True).click()
