"""What holds on every page: plain words, and use by keyboard, screen reader, mouse and phone."""

import re
from datetime import date
from html import unescape

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

from model.setting_info import SETTINGS
from tests.dashboard.browsing import go_to, pick, settle
from tests.dashboard.pages import PAGES, TITLES, open_page, words
from tests.offices import BY_HAND, NEEDS, STAFF, a_year_on
from tests.support import osi_here, plan, replan, what_if, write_extract
from warehouse.office.publishing import publish

KEYS = "|".join(key for key in SETTINGS if "_" in key)
JARGON = re.compile(
    rf"\b({KEYS}|osi[1-4]|pinned starts|goal: (?:lasting|horizon))\b", re.IGNORECASE
)
RULES = """
goal: lasting
stages: [osi1, osi2]
weeks_between_sections: 1
max_total_instructors: {1995: 30}
languages: {Greek: {max_hires: 4, courses: {Basic: {pinned: {1995-02-06: 1}}}}}
"""


@pytest.mark.slow
def test_no_page_or_brief_names_a_key_or_a_stage(tmp_path, in_memory):
    extract = write_extract(tmp_path / "x", NEEDS, manual_schedule=BY_HAND, staff=STAFF)
    publish(str(plan(extract, RULES)), "Kim")
    revised = replan(extract, date(1994, 1, 1), "max_let_go: 3")
    no_plan = what_if("languages: {Dutch: {max_instructors: {1995: 0}}}")
    assert JARGON.search(osi_here("show", no_plan).stdout)
    for run in (revised, no_plan):
        for name in PAGES:
            shown = unescape(re.sub("<.*?>", " ", words(open_page(name, run=run))))
            assert JARGON.findall(shown) == [], (run, name)
        osi_here("brief", run, "--out", tmp_path / "brief.pdf")
        sheets = PdfReader(tmp_path / "brief.pdf").pages
        assert JARGON.findall(" ".join(sheet.extract_text() for sheet in sheets)) == []


def serious_findings(page):
    violations = Axe().run(page).response["violations"]
    serious = (found for found in violations if found["impact"] in ("serious", "critical"))
    return [(found["id"], node["html"][:200]) for found in serious for node in found["nodes"]]


def load(page, address, last_text):
    """Streamlit may apply the style sheet a moment after it has drawn the content."""
    page.goto(address)
    expect(page.get_by_text(last_text).first).to_be_visible()
    expect(page.locator(".osi-chips").first).to_have_css("display", "flex")
    settle(page)


def test_every_page_can_be_used_by_everyone(page, dashboard, tmp_path):
    a_year_on(tmp_path / "x")
    what_if("demand: [{fiscal_year: 1995, scale: 2}]")
    address = dashboard()
    page.emulate_media(reduced_motion="reduce")
    load(page, f"{address}/?run=3", "How is it counted")
    for title in TITLES.values():
        go_to(page, title)
        expect(page).to_have_title(f"{title} | OSI")
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert serious_findings(page) == [], title

    page.emulate_media(color_scheme="dark")
    for path, last in (("schedule", "Your edits so far"), ("what-if", "Compare scenarios")):
        load(page, f"{address}/{path}?run=3", last)
        assert serious_findings(page) == [], path

    go_to(page, "Costs")
    go_to(page, "Language")
    for run in (2, 1):
        pick(page, "Run", f"Run {run} [")
        page.wait_for_url(re.compile(f"run={run}"))
        settle(page)
    page.go_back()
    expect(page.locator(".osi-heading")).to_have_text("Costs")

    go_to(page, "Schedule")
    move = page.get_by_role("button", name="Move the start")
    move.dblclick(delay=150)
    expect(page.get_by_text("Moved 1 section")).to_have_count(1)
    go_to(page, "This week")
    expect(page.locator(".osi-lead")).to_contain_text("1 unsaved edit")

    page.set_viewport_size({"width": 390, "height": 800})
    for path, last in (("", "How is it counted"), ("runs", "Compare two plans")):
        load(page, f"{address}/{path}", last)
        assert page.get_by_test_id("stMain").evaluate("it => it.scrollWidth <= it.clientWidth")
    history = page.locator(".osi-table.stacks:visible").last
    assert history.evaluate("it => it.scrollWidth <= it.clientWidth")
