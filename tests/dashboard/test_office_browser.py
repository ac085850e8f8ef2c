"""Adoption in March, and a re-plan across the year's end, with no terminal and no settings file."""

from playwright.sync_api import expect

from tests.dashboard.browsing import go_to, pick, settle, unfold
from tests.support import result, select, starts, write_extract

OWN = [("Dutch", "Basic", day, 2) for day in ("1993-10-04", "1994-06-06", "1994-10-03")]


def type_date(page, label, day):
    settle(page)
    box = page.get_by_test_id("stDateInput").filter(has_text=label)
    box.get_by_role("spinbutton").first.click()
    page.keyboard.type(day.replace("-", ""))
    page.keyboard.press("Enter")
    page.locator(".osi-heading").click()


def upload(page, folder):
    go_to(page, "Data")
    page.locator("input[type=file]").set_input_files(sorted(folder.iterdir()))
    expect(page.get_by_role("heading", name="Plan it")).to_be_visible()
    settle(page)


def start_and_publish(page, what, run, ready="It can be planned."):
    expect(page.get_by_text(ready)).to_be_visible()
    settle(page)
    page.get_by_role("button", name=f"Start the {what}").click()
    expect(page.get_by_text(f"Stored as run {run}.")).to_be_visible(timeout=240_000)
    settle(page)
    page.get_by_role("link", name="Review and publish it").click()
    page.get_by_role("button", name=f"Publish run {run}").click()
    page.get_by_role("button", name="Yes, publish").click()
    expect(page.locator(".osi-chip", has_text="Published")).to_have_class("osi-chip good")
    settle(page)


def test_an_office_adopts_osi_and_closes_its_first_year(page, standby, dashboard, tmp_path):
    page.set_viewport_size({"width": 1366, "height": 3000})
    page.goto(dashboard())
    rows = [("Dutch", "Basic", 20, 1994, 4), ("Dutch", "Basic", 20, 1995, 2)]
    upload(page, write_extract(tmp_path / "march", rows, manual_schedule=OWN))
    page.get_by_role("spinbutton", name="cost for a year today").fill("90000")
    page.get_by_role("textbox", name="Your name").fill("Kim")
    page.keyboard.press("Enter")
    expect(page.get_by_role("textbox", name="Working as")).to_have_value("Kim")
    settle(page)
    page.get_by_text("The first year has begun").click()
    type_date(page, "As of", "1994-03-01")
    start_and_publish(page, "plan", 1)
    first = result(1, "Dutch")
    assert (first["goal"], first["instructor_year_cost"]) == ("lasting", 90_000)
    assert str(starts(1, "Dutch")[0][0]) == "1993-10-04"

    go_to(page, "Office")
    pick(page, "Published start", "4 Oct 1993")
    # The old box lingers until the page is redrawn.
    expect(page.get_by_test_id("stDateInput").filter(has_text="1995")).to_have_count(0)
    type_date(page, "It began in the week of", "1993-10-18")
    expect(page.get_by_text("week of 18 Oct 1993, not 4 Oct 1993")).to_be_visible()
    page.get_by_role("button", name="Record it").click()
    expect(page.get_by_text("Kept for the next re-plan")).to_be_visible()
    settle(page)
    page.get_by_role("tab", name="Change a cost or a rule").click()
    page.get_by_role("spinbutton", name="Cost of an instructor-year").fill("100000")
    page.keyboard.press("Enter")
    expect(page.get_by_text("costs $100,000")).to_be_visible()
    page.get_by_role("button", name="Keep this rule").click()
    expect(page.locator(".osi-lead")).to_have_text("2 entries are waiting for the next re-plan.")
    settle(page)
    page.get_by_role("link", name="Re-plan with these entries").click()
    expect(page.get_by_role("heading", name="Re-plan with no new file")).to_be_visible()
    type_date(page, "As of", "1994-04-01")
    start_and_publish(page, "re-plan", 2, ready="It takes in these entries")
    assert str(starts(2, "Dutch")[0][0]) == "1993-10-18"

    rows = [("Dutch", "First", 20, year, 3) for year in (1995, 1996)]
    upload(page, write_extract(tmp_path / "october", rows, staff=[("Dutch", 1994, 3)]))
    type_date(page, "As of", "1994-10-01")
    expect(page.get_by_text("The published course 'Basic' of Dutch is gone")).to_be_visible()
    settle(page)
    pick(page, "What became of it?", "It is now called First")
    start_and_publish(page, "re-plan", 3)
    assert str(select("runs", run_id=3)[0]["as_of"]) == "1994-10-01"
    assert result(3, "Dutch")["instructor_year_cost"] == 100_000
    credited = [run["created_by"] for run in select("runs")]
    assert credited + [entry["entered_by"] for entry in select("office_log")] == ["Kim"] * 5

    go_to(page, "Savings")
    expect(page.get_by_text("It is an estimate")).to_be_visible()
    unfold(page, "saved so far")
    # FY1994's sections needed four instructors in both plans, and three were paid.
    expect(page.locator(".osi-card", has_text="so far")).to_contain_text("$0")
    expect(page.get_by_text("FY1994 had 1 unfilled post")).to_be_visible()
