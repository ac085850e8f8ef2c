"""Every page in every state of the warehouse, without a browser."""

import json
from datetime import date
from html import unescape

import pytest

from dashboard.common.questions import QUESTIONS, REPLAN_QUESTIONS
from dashboard.jobs import background
from dashboard.serving.launch import READ_ONLY
from tests.dashboard.pages import (
    APP,
    FOR_EDITORS,
    FOR_VIEWERS,
    PAGES,
    labelled,
    new_app,
    open_page,
    words,
)
from tests.support import TWO_LANGUAGES, plan, replan, scenario, select, what_if, write_extract
from warehouse.follow_up import what_if_request
from warehouse.home import warehouse_path
from warehouse.office.publishing import publish


def test_no_page_is_missing_from_these_tests():
    screens = APP.with_name("screens")
    scripts = {*screens.glob("[!_]*.py"), *screens.glob("*/*_page.py")}
    assert scripts == {APP.parent / script for script in PAGES.values()}
    assert len(PAGES) == APP.read_text().count("st.Page(")


@pytest.mark.parametrize("name", PAGES)
def test_an_empty_warehouse(home, name):
    own = {"data": "Upload one workbook", "office": "No run is published yet"}
    assert own.get(name, "There is no plan yet") in words(open_page(name))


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
    assert "add a manual_schedule" in words(open_page("savings"))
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


@pytest.mark.slow
def test_every_question_makes_a_scenario_that_the_command_accepts(tmp_path, home, monkeypatch):
    rows = [("Dutch", "Basic", 20, 1994, 55)]
    plan(write_extract(tmp_path / "x", rows, unit="students"))
    started = []
    monkeypatch.setattr(background, "start", lambda *job: started.append(job) or "0")
    app = open_page("what_if")
    unchanged = set()
    for question in QUESTIONS:
        labelled(app.selectbox, "What would change?").select(question).run()
        labelled(app.button, "Run the what-if").click().run()
        assert not app.exception
        request = what_if_request(scenario(started.pop()[3]["scenario.yaml"].decode()))
        if not request.to_solve:
            unchanged.add(question)
    # Left as the form first shows them, these repeat the base run's settings.
    assert {question.split()[-1] for question in unchanged} == {
        "size",
        "week",
        "order",
        "starts",
        "go",  # its cost, which only the lasting goal pays
        "instructor-year",
        "priority",  # which counts only where demand may be left out
    }


@pytest.mark.slow
def test_the_form_cuts_the_institute_or_freezes_it(tmp_path, home, monkeypatch):
    rows = [(name, "Basic", 50, year, 10) for name in ("Dutch", "Greek") for year in (1994, 1995)]
    plan(
        write_extract(tmp_path / "x", rows, "languages: {Greek: {max_hires: 9}}"), "stages: [osi1]"
    )
    started = []
    monkeypatch.setattr(background, "start", lambda *job: started.append(job) or "0")

    def asked():
        labelled(app.button, "Run the what-if").click().run()
        return scenario(started.pop()[3]["scenario.yaml"].decode())

    app = open_page("what_if")
    labelled(app.selectbox, "What would change?").select("No hiring and no lay-offs").run()
    frozen = asked()
    assert (frozen.max_hires, frozen.max_let_go, frozen.unmet_demand) == (0, 0, "least")
    assert frozen.languages["Greek"].max_hires == 0

    [cut] = (question for question in QUESTIONS if question.startswith("Cut the institute"))
    labelled(app.selectbox, "What would change?").select(cut).run()
    assert [year["model_instructors"] for year in select("year_totals")] == [40, 40]
    assert asked().ceiling == {1994: 38, 1995: 38}
    labelled(app.selectbox, "Cut it").select("To a number").run()
    labelled(app.number_input, "Instructors in all").set_value(31)
    labelled(app.selectbox, "From fiscal year").select(1995)
    labelled(app.checkbox, "Leave out the least").uncheck().run()
    to_a_number = asked()
    assert (to_a_number.ceiling, to_a_number.unmet_demand) == ({1995: 31}, "refuse")

    app = open_page("what_if", run=what_if("demand: [{scale: 2}]"))
    labelled(app.selectbox, "What would change?").select(cut).run()
    assert asked().ceiling == {1994: 38, 1995: 38}
    labelled(app.checkbox, "On top of the what-if").check().run()
    assert asked().ceiling == {1994: 76, 1995: 76}


@pytest.mark.slow
def test_a_re_plan_can_be_asked_what_stability_costs(small, monkeypatch):
    publish(str(plan(small)), "test")
    run = replan(small, date(1994, 1, 1))
    started = []
    monkeypatch.setattr(background, "start", lambda *job: started.append(job) or "0")
    app = open_page("what_if", run=run)
    labelled(app.selectbox, "What would change?").select(*REPLAN_QUESTIONS).run()
    labelled(app.button, "Run the what-if").click().run()
    request = what_if_request(scenario(started[0][3]["scenario.yaml"].decode()), str(run))
    assert [job.problem.stages[0] for job in request.to_solve] == ["stability"]


@pytest.mark.slow
def test_the_answer_comes_first_and_the_trend_joins_only_like_with_like(small):
    publish(str(plan(small)), "test")
    run = what_if("languages: {Greek: {fixed_instructors: {1995: 4}}}")
    answer = words(open_page("what_if", run=run))
    assert "(+2). Change in cost: +$161,750. That is payroll +$129,400," in answer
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


def test_the_thesis_s_saving_is_sorted_and_its_cliff_is_drawn(thesis):
    app = open_page("savings")
    bars = chart(app, 0)["layer"][0]["data"]["values"]
    assert [(bar["language"], bar["label"]) for bar in bars] == [
        ("Spanish", "$1,164,600"),
        ("Arabic", "$776,400"),
        ("German", "$582,300"),
    ]
    points = chart(app, 1)["layer"][-1]["data"]["values"]
    assert [point["staff"] for point in points] == [218, 210, 206, 246]
    for caveat in ("borrows about 35", "Inherited at the start: 4,940", "OSI's own assumption"):
        assert unescape(words(app)).count(caveat) == 1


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
