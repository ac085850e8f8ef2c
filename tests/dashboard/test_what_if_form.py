"""The What-if page's form, without a browser."""

import json
from datetime import date

import pytest

from dashboard.common import questions
from dashboard.common.questions import QUESTIONS
from tests.dashboard.pages import choose_question, labelled, lead, open_page, words
from tests.offices import QUICK, a_year_on
from tests.support import plan, replan, scenario, select, what_if, write_extract
from warehouse.follow_up import what_if_request
from warehouse.office.publishing import publish

pytestmark = pytest.mark.slow
LANGUAGES = "Dutch", "Greek"


@pytest.fixture
def two_languages(tmp_path, in_memory):
    rows = [(name, "Basic", 20, 1994, 55) for name in LANGUAGES]
    return plan(write_extract(tmp_path / "x", rows, unit="students"))


def asked(app, started):
    labelled(app.button, "Run the what-if").click().run()
    assert not app.exception
    return scenario(started.pop()[1]["scenario.yaml"].decode())


@pytest.mark.parametrize("language", ["", "Greek"], ids=["every language", "one language"])
def test_every_question_makes_a_scenario_for_the_languages_chosen(two_languages, started, language):
    app, unchanged = open_page("what_if"), set()
    for question in QUESTIONS.keys() - {questions.CUT}:
        labelled(choose_question(app, question).selectbox, "Language").select(language).run()
        solved = {job.problem.language for job in what_if_request(asked(app, started)).to_solve}
        if solved:
            assert solved == ({language} if language else set(LANGUAGES)), question
        else:
            unchanged.add(question)
    # Left as the form first shows them, these repeat the base run's settings.
    assert {question.split()[-1] for question in unchanged} == {
        "size",
        "week",
        "order",
        "starts",
        "go",  # its cost, which only the lasting goal pays
        "instructor-year",
        "first",  # since no start is published
        "priority",  # which counts only where demand may be left out
    }


def test_the_form_cuts_the_institute_or_freezes_it(tmp_path, in_memory, started):
    rows = [(name, "Basic", 50, year, 10) for name in LANGUAGES for year in (1994, 1995)]
    plan(write_extract(tmp_path / "x", rows, "languages: {Greek: {max_hires: 9}}"), QUICK)
    app = choose_question(open_page("what_if"), questions.FREEZE)
    assert "max_let_go" not in asked(app, started).given()
    frozen = asked(labelled(app.checkbox, "No lay-offs").check().run(), started)
    assert (frozen.max_hires, frozen.max_let_go, frozen.unmet_demand) == (0, 0, "least")
    assert frozen.languages["Greek"].max_hires == 0

    choose_question(app, questions.CUT)
    assert [year["model_instructors"] for year in select("year_totals")] == [40, 40]
    assert asked(app, started).ceiling == {1994: 38, 1995: 38}
    labelled(app.selectbox, "Cut it").select("number").run()
    labelled(app.number_input, "Instructors in all").set_value(31)
    labelled(app.selectbox, "From fiscal year").select(1995)
    labelled(app.checkbox, "Leave out the least").uncheck().run()
    to_a_number = asked(app, started)
    assert (to_a_number.ceiling, to_a_number.unmet_demand) == ({1995: 31}, "refuse")

    app = choose_question(open_page("what_if", run=what_if("demand: [{scale: 2}]")), questions.CUT)
    assert asked(app, started).ceiling == {1994: 38, 1995: 38}
    labelled(app.checkbox, "On top of the what-if").check().run()
    assert asked(app, started).ceiling == {1994: 76, 1995: 76}


def test_a_re_plan_can_be_asked_what_stability_costs(small, started):
    publish(str(plan(small)), "test")
    run = replan(small, date(1994, 1, 1))
    app = choose_question(open_page("what_if", run=run), "Put keeping the published starts first")
    request = what_if_request(asked(app, started), str(run))
    assert [job.problem.stages[0] for job in request.to_solve] == ["stability"] * 2


def test_a_surge_leaves_a_year_that_is_over_alone(tmp_path, home, started):
    a_year_on(tmp_path / "x")
    [change] = asked(open_page("what_if"), started).demand
    assert (change.fiscal_year, change.scale) == (1995, 1.1)


def test_the_form_can_keep_what_has_started(two_languages, started):
    publish("1", "test")
    app = open_page("what_if")
    labelled(app.checkbox, "Keep what has started").check().run()
    labelled(app.date_input, "As of").set_value(date(1994, 1, 1)).run()
    labelled(app.button, "Run the what-if").click().run()
    assert started[0][0][-1] == "--as-of=1994-01-01"


def test_a_scenario_comes_back_from_its_address(two_languages, started):
    app = open_page("what_if")
    labelled(app.number_input, "Change in per cent").set_value(25).run()
    labelled(app.button, "Keep this and add another").click().run()
    choose_question(app, questions.AWAY)
    labelled(app.selectbox, "Language").select("Greek").run()
    labelled(app.number_input, "Instructors away").set_value(3).run()
    address = app.query_params["scenario"]

    again = asked(open_page("what_if", scenario=address), started)
    assert again == asked(app, started)
    assert (again.demand[0].scale, again.languages["Greek"].away[0].instructors) == (1.25, 3)

    elsewhere = json.loads(address)
    elsewhere["changes"][0]["values"]["Language"] = "Thai"
    app = open_page("what_if", scenario=json.dumps(elsewhere))
    assert "does not fit this one" in words(app)
    assert labelled(app.button, "Run the what-if").disabled
    assert "demand +10%" in words(open_page("what_if", scenario="{not json"))


def test_the_dearest_language_needs_no_run(tmp_path, in_memory):
    rows = [("Dutch", "Basic", 20, 1994, 10), ("Greek", "Basic", 20, 1994, 4)]
    plan(write_extract(tmp_path / "x", rows, "instructor_year_cost: 1000", unit="students"), QUICK)
    app = open_page("what_if")
    labelled(app.radio, "What would change?").set_value("Which language costs most?").run()
    assert "Greek" in lead(app)
    assert "$500" in lead(app)
    assert [button.label for button in app.button if "Run" in button.label] == []
