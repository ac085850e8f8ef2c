"""Every page in every state of the warehouse, without a browser."""

import json
from datetime import date
from html import unescape

import pytest

from dashboard.serving.launch import READ_ONLY
from tests.dashboard.pages import (
    APP,
    FOR_EDITORS,
    FOR_VIEWERS,
    PAGES,
    labelled,
    lead,
    links,
    new_app,
    open_page,
    words,
)
from tests.support import TWO_LANGUAGES, plan, replan, what_if, write_extract
from warehouse.home import warehouse_path
from warehouse.office.publishing import publish


def test_no_page_is_missing_from_these_tests():
    screens = APP.with_name("screens")
    scripts = {*screens.glob("[!_]*.py"), *screens.glob("*/*_page.py")}
    assert scripts == {APP.parent / script for script in PAGES.values()}
    assert len(PAGES) == APP.read_text().count("st.Page(")


@pytest.mark.parametrize("name", PAGES)
def test_an_empty_warehouse(home, name):
    app = open_page(name)
    if name == "data":
        assert "Upload a workbook" in words(app)
    else:
        assert lead(app) == "There is no plan yet."
        assert links(app)["Make the first plan"].page == "data"


def test_a_damaged_warehouse(home):
    home.mkdir()
    warehouse_path().write_text("not a database")
    assert "is damaged" in words(open_page("savings"))


def test_no_language_has_a_plan(small):
    plan(small)
    what_if("max_instructors: {1994: 0}")
    for name in ("savings", "language", "what_if"):
        assert "is the least that works" in words(open_page(name))
    assert "no plan for Dutch, Greek" in words(open_page("quarter"))
    assert "nothing in common" in words(open_page("runs"))
    assert "Dutch has no plan" in words(open_page("schedule", language="Dutch"))
    assert "No run is published yet" in words(open_page("office"))


@pytest.mark.slow
def test_a_missing_manual_plan_and_a_language_with_no_sections(tmp_path, home):
    plan(write_extract(tmp_path / "x", [("Dutch", "Basic", 4, 1994, 0)], "synthetic: true"))
    assert "the extract needs the office&#x27;s own schedule" in words(open_page("savings"))
    assert "No section is taught" in words(open_page("language"))
    assert [name for name in FOR_VIEWERS if "SYNTHETIC" not in words(open_page(name))] == []
    publish("1", "test")  # Office shows only the master schedule, and Data shows no run
    assert "SYNTHETIC" in words(open_page("office"))


@pytest.mark.slow
def test_it_opens_on_the_published_plan_and_draws_the_trend(small):
    publish(str(plan(small)), "test")
    publish(str(replan(small, date(1994, 1, 1))), "test")
    plan(small)
    app = open_page("savings")
    assert labelled(app.selectbox, "Run").value == "2"
    trend = json.loads(app.get("vega_lite_chart")[-1].proto.spec)
    assert len(trend["layer"][0]["data"]["values"]) == 2
    assert "no start changes" in words(open_page("runs"))
    assert "There is no run" in words(open_page("savings", run="9"))
    assert "has no language" in words(open_page("language", language="Thai"))


def test_a_what_if_with_no_whole_plan_is_not_to_be_chosen_by_its_cost(small, in_memory):
    publish(str(plan(small)), "test")
    run = what_if("languages: {Greek: {max_instructors: {1995: 0}}}")
    shown = words(open_page("savings", run=run))
    assert "This plan saves" in shown
    assert "Greek has no plan" in shown
    assert "by that cost" not in shown


@pytest.mark.slow
def test_the_answer_comes_first_and_the_trend_joins_only_like_with_like(small):
    publish(str(plan(small)), "test")
    run = what_if("languages: {Greek: {fixed_instructors: {1995: 4}}}")
    app = open_page("what_if", run=run)
    assert lead(app) == (
        "In all, this scenario costs $162K more than run 1, and has 2 more instructors in FY1995."
    )
    parts = (
        "That is +$129K for the payroll of FY1994 to FY1995 and +$32K for hiring and letting go."
    )
    assert parts in words(app)
    assert f"This is a what-if. {lead(app)}" in words(open_page("savings", run=run))
    assert all(exact in words(app) for exact in ("+$161,750", "+$129,400"))
    assert labelled(app.multiselect, "Runs to compare").value == [1, run]
    publish(str(run), "test")
    wider = write_extract(small, TWO_LANGUAGES, manual_totals=[("Dutch", 10, ""), ("Greek", 6, "")])
    publish(str(plan(wider)), "test", allow_stale=True)
    trend = json.loads(open_page("savings").get("vega_lite_chart")[-1].proto.spec)
    assert [point["stretch"] for point in trend["layer"][0]["data"]["values"]] == [0, 0, 1]


def test_read_only_has_no_way_to_run_or_publish(small, monkeypatch):
    plan(small)
    monkeypatch.setenv(READ_ONLY, "1")
    assert [button.label for name in FOR_VIEWERS for button in open_page(name).button] == []
    for name in FOR_EDITORS:
        with pytest.raises(ValueError, match="Could not find a navigation page"):
            new_app().run().switch_page(PAGES[name])


def chart(app, position):
    return json.loads(app.get("vega_lite_chart")[position].proto.spec)


def test_the_thesis_s_saving_is_sorted_and_each_caveat_is_said_once(thesis):
    app = open_page("savings")
    points = chart(app, 0)["layer"][-1]["data"]["values"]
    assert [point["staff"] for point in points] == [218, 210, 206]
    bars = chart(app, 1)["layer"][0]["data"]["values"]
    assert [(bar["language"], bar["label"]) for bar in bars] == [
        ("Spanish", "$1.2M"),
        ("Arabic", "$776K"),
        ("German", "$582K"),
    ]
    for caveat in ("borrows about 35", "no time for leave", "OSI's own assumption"):
        assert unescape(words(app)).count(caveat) == 1


def test_the_two_plans_of_a_language_have_a_chart_each_and_fill_one_scale(tmp_path, in_memory):
    """Both keep 20 or 24 in class all year, which from zero would be the top sixth."""
    needs = [("Dutch", "Basic", 50, 1994, 10), ("Dutch", "Short", 10, 1994, 2)]
    own = [("Dutch", "Basic", "1993-10-04", 10), ("Dutch", "Short", "1994-02-07", 2)]
    pinned = "courses: {Basic: {pinned: {1993-10-04: 10}, max_starts_per_week: 10}}"
    rules = f"{{stages: [osi1], languages: {{Dutch: {{{pinned}}}}}}}"
    plan(write_extract(tmp_path / "x", needs, rules, manual_schedule=own))
    app = open_page("language")
    scales = [chart(app, n)["layer"][-1]["encoding"]["y"]["scale"]["domain"] for n in (0, 1)]
    assert scales == [[19, 25], [19, 25]]


def test_each_course_has_a_colour_in_the_timetable(thesis):
    bars = chart(open_page("language", language="German"), 1)["layer"][1]
    scale = bars["encoding"]["color"]["scale"]
    assert set(scale["domain"]) == {bar["course"] for bar in bars["data"]["values"]}
    assert len(set(scale["range"])) == len(scale["domain"]) > 2


def test_the_calendar_filters_and_says_where_the_plan_ends(thesis):
    german = words(open_page("quarter", language="german", quarter="FY1994-Q1"))
    assert "Carry-over" in german
    assert "Arabic" not in german
    later = words(open_page("quarter", quarter="FY1997-Q1", language="Thai"))
    assert "Later starts are not planned yet" in later
    assert "Sections starting" not in later
    assert "has no language" in later
