"""The Schedule page: its states without a browser, and a scheduler's morning in Chromium."""

from datetime import date

import pytest
from playwright.sync_api import expect

from dashboard.common import access
from dashboard.serving.launch import READ_ONLY
from model.calendar import CalendarRules
from tests.dashboard.browsing import card, download, go_to, pick, row, settle
from tests.dashboard.pages import labelled, open_page, words
from tests.known_plan import plan_early
from tests.support import AWKWARD_NAME, plan, select, starts, what_if, write_extract

# One team teaches them: from 4 October, 3 January and 14 March.
DEMAND = [("Dutch", AWKWARD_NAME, 10, 1994, 27), ("Greek", "Basic", 10, 1994, 25)]


@pytest.fixture
def planned(tmp_path, home):
    return plan_early(
        write_extract(tmp_path / "x", DEMAND, "max_instructors: {1994: 4}", "students")
    )


def test_each_person_has_their_own_edits_and_only_editors_have_any(planned, monkeypatch):
    app = open_page("schedule")
    labelled(app.button, "Move the start").click().run()
    assert "Moved 1 section" in words(open_page("schedule"))
    with monkeypatch.context() as patch:
        patch.setenv("OSI_USER", "someone else")
        assert "Moved 1 section" not in words(open_page("schedule"))
    with monkeypatch.context() as patch:
        patch.setenv(READ_ONLY, "1")
        viewer = open_page("schedule")
        assert list(viewer.button) == []
        assert [tab.label for tab in viewer.tabs] == ["Other weeks", "Room for more"]
        assert "free" in labelled(viewer.selectbox, "In the week of").options[0]
    with monkeypatch.context() as patch:
        # Taken off the editors' list while the page is open.
        patch.setattr(access, "may_edit", lambda: False)
        labelled(app.button, "Undo").click().run()
    assert "Moved 1 section" in words(open_page("schedule"))


@pytest.mark.slow
def test_a_click_on_a_page_that_is_out_of_date_changes_nothing(planned):
    one, other = open_page("schedule"), open_page("schedule")
    for app in (one, other):
        labelled(app.button, "Move the start").click().run()
    assert words(other).count("Moved 1 section") == 1
    assert "have changed" in other.toast[0].value


@pytest.mark.slow
def test_runs_with_nothing_to_edit(home, tmp_path):
    assert "There is no plan yet" in words(open_page("schedule"))
    plan(write_extract(tmp_path / "x", [("Dutch", "Basic", 4, 1994, 0), DEMAND[1]]))
    assert "no start still to come" in words(open_page("schedule", language="Dutch"))
    what_if("max_instructors: {1994: 0}")
    assert "Greek has no plan" in words(open_page("schedule", language="Greek"))


def test_the_past_is_locked_while_the_plan_is_under_way(home, tmp_path):
    year = CalendarRules().fiscal_year(date.today())
    plan(write_extract(tmp_path / "x", [("Dutch", "Basic", 4, y, 6) for y in (year, year + 1)]))
    app = open_page("schedule")
    assert labelled(app.selectbox, "Start").value >= date.today()
    app.toggle[0].set_value(False).run()
    assert len(labelled(app.selectbox, "Start").options) == len(starts(1, "Dutch"))


def press(page, name, role="button"):
    settle(page)
    page.get_by_role(role, name=name, exact=True).click()


def upload(page, file):
    settle(page)
    with page.expect_file_chooser() as chooser:
        page.get_by_test_id("stFileUploaderDropzone").get_by_role("button").last.click()
    chooser.value.set_files(file)


def test_a_schedulers_morning(planned, page, standby, dashboard, tmp_path):
    page.goto(f"{dashboard()}/schedule?language=Dutch")
    expect(card(page, "Staff by year")).to_have_text("2")

    # "Can March's class start in February?" It can, at the price of a second team.
    pick(page, "Start", "14 Mar 1994")
    expect(page.get_by_text("It ends on 27 May 1994.")).to_be_visible()
    settle(page)
    page.locator("path[aria-label*='22 Nov 1993; Verdict']").click()
    expect(
        page.locator(".osi-callout", has_text="Not allowed: no section starts from 17 Nov")
    ).to_be_visible()
    expect(page.get_by_role("button", name="Move the start")).to_be_disabled()
    pick(page, "In the week of", "7 Feb 1994")
    expect(page.get_by_text("Costs 2 instructors in FY1994. It ends on 15 Apr")).to_be_visible()
    press(page, "Move the start")
    expect(card(page, "Cost")).to_have_text("$258,800")

    # A cancellation is tried, outlasts a reload, and is thought better of.
    press(page, "Cancel", "radio")
    press(page, "Cancel it")
    expect(page.get_by_role("cell", name="Cancelled")).to_be_visible()
    page.reload()
    expect(page.get_by_text("7 seats short for 27 students")).to_be_visible()
    press(page, "Undo the last")
    expect(card(page, "Staff by year")).to_have_text("4")

    # "Can Greek take one more?" The department sends its answer as a spreadsheet.
    pick(page, "Language", "Greek")
    expect(card(page, "Staff by year")).to_have_text("2")
    press(page, "Room for more", "tab")
    expect(row(page, "Basic")).to_contain_text("FY19943523 May 1994 to 25 Jul 1994")
    press(page, "From a spreadsheet", "tab")
    file = download(page, "Download schedule.csv", tmp_path / "schedule.csv")
    exported = file.read_text()
    file.write_text(f"{exported}Greek,Basic,1994,1993-12-06,,1,10\n")
    upload(page, file)
    expect(
        page.get_by_text("Basic on 1993-12-06 breaks the rule 'no-start season'")
    ).to_be_visible()
    file.write_text(f"{exported}Greek,Basic,1994,1994-05-23,,1,10\n")
    upload(page, file)
    press(page, "Take in 1 edit")
    expect(page.get_by_role("button", name="Take in 1 edit")).to_have_count(0)
    expect(page.locator("b, .katex, a[href='c']")).to_have_count(0)

    press(page, "Edit by hand", "tab")
    press(page, "Add", "radio")
    expect(page.get_by_role("button", name="Add the section")).to_be_visible()
    press(page, "Save and repair the rest")
    expect(page.get_by_text("The repair kept the edits and moved 1 other section")).to_be_visible()
    expect(page.get_by_text("An edit of run 1, by")).to_be_visible()
    expect(page.get_by_role("radio", name="Move")).to_be_checked()
    expect(page.get_by_role("button", name="Move the start")).to_be_visible()
    assert date(1994, 2, 7) in [monday for monday, _, _ in starts(2, "Dutch")]
    assert [year["instructors"] for year in select("staffing", run_id=2)] == [2, 2]
    assert len(starts(2, "Greek")) == 4

    go_to(page, "Runs")
    press(page, "Publish run 2")
    page.get_by_role("textbox", name="Your name").fill("Kim")
    press(page, "Yes, publish")
    expect(page.locator(".osi-chip.good", has_text="Published")).to_be_visible()
    go_to(page, "Schedule")
    pick(page, "Run", "Run 1")
    expect(page.get_by_text("Draft, not published")).to_be_visible()
    expect(page.get_by_text("None. Edits are kept here")).to_be_visible()
