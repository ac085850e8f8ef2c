"""The dashboard in Chromium, as someone who never opens a terminal uses it."""

import re
import shutil
import zipfile

import openpyxl
from icalendar import Calendar
from playwright.sync_api import expect
from pypdf import PdfReader

from model.calendar import monday_of
from tests.dashboard.browsing import (
    card,
    choose_question,
    download,
    go_to,
    pick,
    row,
    settle,
    unfold,
)
from tests.dashboard.pages import FOR_EDITORS, FOR_VIEWERS, TITLES
from tests.offices import a_year_on
from tests.support import AWKWARD_NAME, osi_here, plan, read_csv, select, starts, write_extract
from warehouse.samples import THESIS


def test_the_whole_round(page, server, dashboard, tmp_path):
    page.goto(dashboard())
    page.get_by_role("link", name="Make the first plan").click()
    expect(page.locator(".osi-heading")).to_have_text("Data")
    settle(page)
    assert openpyxl.load_workbook(download(page, "Download the template", tmp_path / "t.xlsx"))
    bad = write_extract(tmp_path / "bad", [("Dutch", "Basic", "long", 1994, 1)])
    page.locator("input[type=file]").set_input_files(bad / "requirements.csv")
    expect(row(page, "requirements.csv").get_by_role("cell").nth(1)).to_have_text("2")
    settle(page)
    thesis = shutil.copytree(THESIS, tmp_path / "thesis")
    with (thesis / "settings.yaml").open("a") as settings:
        settings.write("stages: [osi1, osi2]\n")  # the later ones are slow, and keep the staff
    page.locator("input[type=file]").set_input_files(sorted(thesis.iterdir()))
    expect(page.get_by_text("the later upload is used")).to_be_visible()
    expect(page.get_by_text("a manual plan for 3")).to_be_visible()
    settle(page)
    page.get_by_text("The fewest instructors in the plan's own years").click()
    expect(page.get_by_role("radio", name="The fewest instructors")).to_be_checked()
    settle(page)
    page.get_by_role("button", name="Start the plan").click()
    expect(page.get_by_text("Solving 3 languages")).to_be_visible()
    expect(page.get_by_role("link", name="See its savings")).to_be_visible()
    settle(page)
    expect(page.get_by_role("button", name="Start the plan")).to_have_count(0)
    page.get_by_role("link", name="See its savings").click()

    expect(page.locator(".osi-lead")).to_contain_text("This plan saves $2.5M over FY1994 to FY1996")
    expect(page.locator(".osi-card .value")).to_have_text("$2.5M")
    expect(row(page, "In all")).to_contain_text("$41,019,800")
    unfold(page, "Which languages save")
    expect(row(page, "Total")).to_contain_text("$2,523,300")
    expect(row(page, "Arabic")).to_contain_text(re.compile(r"148/140/138.*\$776,400426438"))
    expect(page.get_by_text("Draft, not published")).to_be_visible()

    go_to(page, "What-if")
    choose_question(page, "Staff", "Cap a year's staff")
    page.get_by_role("spinbutton", name="Instructors").fill("146")
    page.keyboard.press("Enter")
    page.wait_for_url(re.compile("scenario=.*146"))
    page.reload()
    expect(page.get_by_text("Arabic: at most 146 instructors in FY1994")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Run the what-if on run 1").click()
    page.wait_for_url(re.compile("job="))
    page.reload()
    expect(page.locator(".osi-lead")).to_contain_text("2 fewer instructors in FY1994")
    expect(row(page, "Payroll")).to_contain_text("+$129,400")
    expect(page.locator(".vega-embed svg.marks")).to_have_count(1)
    assert "run=2" in page.url
    unfold(page, "What would a steadier staff cost?")
    page.get_by_role("button", name="Work out the trade-off").click()
    expect(row(page, "146/146/146")).to_be_visible()

    go_to(page, "Runs")
    cost = re.search(
        r"^cost +(\S+) +(\S+) +(\S+)", osi_here("compare", "1", "2").stdout, re.MULTILINE
    )
    unfold(page, "Compare two plans")
    expect(row(page, "Payroll")).to_have_text("Payroll" + "".join(cost.groups()))
    page.get_by_role("button", name="Publish run 2").click()
    expect(page.get_by_text("This run is a what-if.")).to_be_visible()
    page.get_by_role("button", name="Yes, publish").click()
    expect(page.get_by_text("Type your name first.")).to_be_visible()
    assert select("publications") == []
    page.get_by_role("textbox", name="Your name").fill("Zoë; <b>")
    page.get_by_role("button", name="Yes, publish").click()
    expect(page.get_by_text("This is the master schedule.")).to_be_visible()
    assert [(p["run_id"], p["published_by"]) for p in select("publications")] == [(2, "Zoë; <b>")]
    settle(page)
    page.reload()
    expect(page.get_by_role("textbox", name="Working as")).to_have_value("Zoë; <b>")

    settle(page)
    osi_here("export", "published", "--out", tmp_path / "out")
    workbook = openpyxl.load_workbook(download(page, "Download the workbook", tmp_path / "w.xlsx"))
    assert workbook["Schedule"].max_row - 4 == len(read_csv(tmp_path / "out" / "schedule.csv"))
    with zipfile.ZipFile(download(page, "Download the CSV files", tmp_path / "c.zip")) as files:
        assert files.read("schedule.csv") == (tmp_path / "out" / "schedule.csv").read_bytes()


def test_a_leader_s_visit(page, dashboard, tmp_path):
    a_year_on(tmp_path / "x")
    page.goto(dashboard("--read-only"))
    sentence = page.locator(".osi-lead")
    expect(sentence).to_contain_text("This plan saves an estimated $582K over FY1994 to FY1995")
    expect(page.locator(".osi-card:visible .value")).to_have_text("$582K")
    unfold(page, "saved so far")
    expect(card(page, "Saved so far")).to_have_text("$324K")
    expect(card(page, "Still forecast")).to_have_text("$259K")
    unfold(page, "How is it counted")
    expect(row(page, "cancelled")).to_contain_text("GreekBasiccancelled6 Feb 19951")

    settle(page)
    brief = PdfReader(download(page, "Download the brief", tmp_path / "brief.pdf"))
    first, second = (" ".join(sheet.extract_text().split()) for sheet in brief.pages)
    assert sentence.inner_text() in first
    for figure in page.locator(".osi-card:visible .value").all_inner_texts():
        assert figure in first + second

    pick(page, "Run", "Run 1")
    expect(sentence).to_contain_text("This plan saves $776K")
    expect(page.get_by_text("Superseded; was published")).to_be_visible()
    settle(page)

    go_to(page, "Calendar")
    expect(page.locator(".osi-chip").first).to_contain_text("Published")
    pick(page, "Language", "Greek")
    expect(page.get_by_text("The hand-out for Greek")).to_be_visible()
    settle(page)
    greek = starts(2, "Greek")
    first = greek[-1][0]
    quarter = (first.month + 2) % 12 // 3
    pick(page, "Quarter", f"FY1995 Q{quarter + 1}")
    page.wait_for_url(re.compile(f"quarter=FY1995-Q{quarter + 1}"))
    page.reload()
    alike = [
        n for day, _, n in greek if (day.year, (day.month + 2) % 12 // 3) == (first.year, quarter)
    ]
    expect(card(page, "Sections starting")).to_have_text(f"{sum(alike):g}")
    expect(page.get_by_role("cell", name="Dutch")).to_have_count(0)
    settle(page)
    with zipfile.ZipFile(download(page, "Download its hand-out", tmp_path / "h.zip")) as files:
        assert {"cover_note.txt", "schedule.xlsx", "calendar.ics"} <= set(files.namelist())
    unfold(page, "Other files")
    events = download(page, "Download its calendar", tmp_path / "greek.ics").read_bytes()
    weeks = [monday_of(event.start) for event in Calendar.from_ical(events).events]
    assert weeks == [start[0] for start in greek]
    with zipfile.ZipFile(download(page, "Download all its files", tmp_path / "g.zip")) as files:
        assert files.read("calendar.ics") == events


def test_names_show_as_typed_and_a_view_can_be_sent(page, dashboard, tmp_path):
    folder = write_extract(
        tmp_path / "x",
        [("Dutch", "Basic", 20, 1994, 9), (AWKWARD_NAME, AWKWARD_NAME, 40, 1994, 1)],
        manual_schedule=[(AWKWARD_NAME, AWKWARD_NAME, "1993-12-06", 1)],
    )
    plan(folder)
    address = dashboard("--read-only")
    page.goto(address)
    unfold(page, "Which languages save")
    expect(row(page, AWKWARD_NAME)).to_be_visible()
    expect(page.locator("svg text", has_text=AWKWARD_NAME)).to_be_visible()
    expect(page.get_by_text("is priced at $64,700")).to_be_visible()

    go_to(page, "Language")
    pick(page, "Language", AWKWARD_NAME)
    page.wait_for_url(re.compile("language="))
    unfold(page, "The manual plan's faults")
    expect(page.get_by_text(f"{AWKWARD_NAME} starts on 1993-12-06")).to_be_visible()
    sent = page.url
    plan(folder, f"name: '{AWKWARD_NAME}'")  # a new run, while the dashboard is up
    page.goto(sent)
    expect(card(page, "Staff by year")).to_have_text("2")
    expect(page.locator(".vega-embed svg.marks:visible")).to_have_count(2)
    assert "run=1" in page.url

    go_to(page, "Runs")
    expect(page.get_by_role("cell", name=f"plan of x: {AWKWARD_NAME}")).to_be_visible()
    expect(page.locator("b, .katex, a[href='c']")).to_have_count(0)
    expect(page.get_by_role("button", name="Publish")).to_have_count(0)
    for name in FOR_VIEWERS:
        go_to(page, TITLES[name])
        expect(page.locator("b, .katex, a[href='c']")).to_have_count(0)
        expect(page.get_by_test_id("stException")).to_have_count(0)
    for name in FOR_EDITORS:
        page.goto(f"{address}/{name.replace('_', '-')}")
        expect(page.locator(".osi-heading")).to_have_text("Savings")
        expect(page.locator("input[type=file]")).to_have_count(0)
