"""The Data page's review step, in Chromium."""

from datetime import date

import yaml
from playwright.sync_api import expect

from tests.dashboard.browsing import settle
from tests.support import AWKWARD_NAME, osi, select
from tests.warehouse.reading.extracts import write_book
from warehouse.reports.intake import last_extract

UNKNOWN = f"""Tongue,Course,Span,FY,{AWKWARD_NAME},Version
Dutch,Basic,26,2028,50,Draft
Dutch,Basic,26,2028,34,Final
Dutch,Basic,26,2029,28,Final
Total,,,,62,
"""


def answer(page, question, option):
    settle(page)
    line = page.get_by_test_id("stHorizontalBlock").filter(has_text=question)
    line.get_by_role("combobox").click()
    page.get_by_role("option", name=option).first.click()
    expect(line.get_by_role("button", name="Forget")).to_be_visible()


def upload(page, file, text):
    settle(page)
    file.write_text(text)
    page.locator("input[type=file]").set_input_files(file)


def test_unknown_headers_are_taken_to_a_plan_by_choosing(page, standby, dashboard, tmp_path):
    file = tmp_path / "report.csv"
    # An open list closes when the page scrolls, as it would to bring its box into view.
    page.set_viewport_size({"width": 1366, "height": 2400})
    page.goto(f"{dashboard()}/data")
    expect(page.get_by_role("heading", name="Bring an extract")).to_be_visible()
    upload(page, file, UNKNOWN)
    expect(page.get_by_role("heading", name="Questions")).to_be_visible()
    expect(page.get_by_role("button", name="Start the plan")).to_have_count(0)
    answer(page, "no column for language", "Tongue")
    answer(page, "no column for length_weeks", "Span")
    answer(page, "no column for students or sections", "(50, 34, 28), as students")
    answer(page, "Which of them counts?", "Only Draft")
    expect(page.get_by_text("1 course, 5 sections to start")).to_be_visible()
    answer(page, "Which of them counts?", "Only Final")
    expect(page.get_by_text("1 course, 7 sections to start")).to_be_visible()
    for cell in ("Dutch, Basic, 26 weeks, FY2028, 34 students", "'Version' is 'Draft'"):
        expect(page.get_by_role("cell", name=cell, exact=True)).to_be_visible()
    expect(page.locator("b, .katex, a[href='c']")).to_have_count(0)

    settle(page)
    with page.expect_download() as started:
        page.get_by_role("button", name="Download them as settings").click()
    downloaded = yaml.safe_load(started.value.path().read_text())
    assert downloaded["columns"]["requirements/Tongue"] == "language"
    settle(page)
    page.get_by_role("button", name="Start the plan").click()
    expect(page.get_by_role("link", name="See its savings")).to_be_visible(timeout=240_000)
    assert sum(row["sections"] for row in select("schedule", run_id=1, plan="model")) == 7

    page.get_by_role("button", name="Make another plan").click()
    upload(page, file, UNKNOWN.replace("34", "44").replace("62", "72"))
    expect(page.get_by_role("cell", name="44 students, 26 weeks", exact=True)).to_be_visible()
    expect(page.get_by_role("heading", name="Questions")).to_have_count(0)
    assert "8 sections to start" in osi("check", file).stdout
    settle(page)
    page.get_by_role("button", name="Forget").first.click()
    expect(page.get_by_role("heading", name="Questions")).to_be_visible()


def an_offices_own_workbook(path):
    people = [("Dutch", 6), ("Thai", 4)]
    roster = [
        [f"{language} teacher {n}", language] for language, size in people for n in range(size)
    ]
    sheets = {
        "Who we have": [["Incumbent", "Language"], *roster],
        "Seats wanted": [
            ["Language", "Course", "Weeks", "FY", "Soldiers", "Sailors"],
            ["Dutch", "Basic", 26, 2028, 22, 8],
            ["Thai", "Basic", 48, 2028, 15, 5],
        ],
        "On deck": [
            ["Language", "Service", "Enrolled", "Grad Date", "Revised Grad Date"],
            ["Dutch", "Army", 5, date(2027, 12, 10)],
            ["Dutch", "Navy", 3, date(2027, 12, 10)],
            ["Thai", "Army", 16, date(2028, 1, 21), date(2028, 2, 18)],
        ],
        "Phone list": [["Office", "Extension"], ["Registrar", 5120]],
    }
    return write_book(path, sheets)


def test_an_offices_own_workbook_is_taken_to_a_plan_untouched(page, standby, dashboard, tmp_path):
    book = an_offices_own_workbook(tmp_path / "Our numbers.xlsx")
    page.set_viewport_size({"width": 1366, "height": 3200})
    page.goto(f"{dashboard()}/data")
    settle(page)
    page.locator("input[type=file]").set_input_files(book)
    blocked, upload_box = (
        page.get_by_text("It cannot be planned yet."),
        page.get_by_text("Bring an"),
    )
    assert blocked.bounding_box()["y"] < upload_box.bounding_box()["y"]
    answer(page, "Which table is 'Seats wanted'?", "It is the requirements")
    answer(page, "Which table is 'Who we have'?", "It is the staff")
    answer(page, "Which table is 'On deck'?", "It is the carryover")
    answer(page, "Which table is 'Phone list'?", "It is no part of the extract")
    answer(page, "no column for students or sections", "Add up Soldiers and Sailors, as students")
    answer(page, "no column for instructors", "Each row is one instructor")
    expect(blocked).to_have_count(0)
    expect(page.get_by_text("'Revised Grad Date' was read")).to_have_count(1)
    settle(page)
    page.get_by_role("button", name="Start the plan").click()
    expect(page.get_by_role("link", name="See its savings")).to_be_visible(timeout=240_000)

    planned = last_extract().source.extract
    assert [row.students for row in planned.requirements] == [30, 20]
    assert (planned.payroll("Dutch"), planned.payroll("Thai")) == ({2027: 6}, {2027: 4})
    assert [(row.sections, row.weeks_remaining) for row in planned.carryover] == [(1, 10), (2, 18)]
    assert "5 sections to start" in osi("check", book).stdout
