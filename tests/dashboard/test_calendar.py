"""The Calendar page opens on what is coming, and says when its files are not to be worked to."""

from datetime import date

import pytest

from model.calendar import CalendarRules
from tests.dashboard.pages import labelled, open_page, words
from tests.support import plan, write_extract
from warehouse.office.publishing import publish
from warehouse.reports.coming import next_start_sentence, opening_quarter, still_to_start
from warehouse.reports.quarters import Cohort, quarters


@pytest.mark.parametrize(
    ("since", "quarter", "sentence"),
    [
        (date(2026, 11, 9), "FY2027-Q1", "Monday 9 Nov 2026: 2 sections of Dutch Basic."),
        (date(2026, 12, 25), "FY2027-Q2", "Tuesday 19 Jan 2027: 1 section of Dutch Basic."),
        (date(2027, 1, 19), "FY2027-Q2", "Tuesday 19 Jan 2027"),
        (date(2027, 5, 3), "FY2027-Q3", "no start on or after 3 May 2027."),
    ],
)
def test_a_quarter_with_no_start_left_is_not_what_is_coming(since, quarter, sentence):
    cohorts = [
        Cohort("Dutch", "Basic", date(2027, 1, 18), date(2027, 1, 29), 1),
        Cohort("Dutch", "Basic", date(2026, 11, 9), date(2026, 11, 20), 2),
    ]
    coming = still_to_start(cohorts, since)
    year = quarters(CalendarRules(), 2027, date(2027, 9, 30))
    assert opening_quarter(year, coming, since).name == quarter
    assert sentence in next_start_sentence(coming, since)


def test_the_page_leads_with_the_next_start_and_its_hand_out(tmp_path, in_memory):
    labor_day = (
        "{stages: [osi1], languages: {Dutch: {courses: {Basic: {pinned: {2060-09-06: 1}}}}}}"
    )
    plan(write_extract(tmp_path / "x", [("Dutch", "Basic", 2, 2060, 1)]), labor_day)
    app = open_page("quarter")
    assert "The next start is on Tuesday 7 Sep 2060: 1 section of Dutch Basic." in words(app)
    assert "7\xa0Sep\xa02060" in words(app)
    assert labelled(app.selectbox, "Quarter").value == "FY2060-Q4"
    assert "These files are of a draft, not the master schedule." in words(app)
    first, *others = (button.proto.label for button in app.get("download_button"))
    assert first == "Download its hand-out"
    on_request = labelled(app.expander, "Other files").get("download_button")
    assert [button.proto.label for button in on_request] == others

    publish("1", "Kim")
    app = open_page("quarter", quarter="FY2060-Q2", language="dutch")
    assert labelled(app.selectbox, "Quarter").value == "FY2060-Q2"
    assert "not the master schedule" not in words(app)
