"""The Office page, and keeping runs in order, without a browser."""

import json
import re
from datetime import date
from io import BytesIO

import openpyxl
import pytest

from dashboard.common.questions import AWAY
from tests.dashboard.pages import choose_question, labelled, open_page, words
from tests.support import plan, replan, result, select, starts, what_if, write_extract
from warehouse.export.workbook import workbook_bytes
from warehouse.office.entries import Content, enter
from warehouse.office.publishing import publish


@pytest.mark.slow
def test_a_slip_and_a_cap_are_entered_and_a_decision_lifted(small, monkeypatch):
    monkeypatch.setenv("OSI_USER", "Scheduling")
    master = publish(str(plan(small, "instructor_year_cost: 5")), "test")
    app = open_page("office", language="Greek")
    assert "Record it" not in [button.label for button in app.button]  # it slipped to its own week
    first = starts(master, "Greek")[0][0]
    labelled(app.selectbox, "Published start").select(("Basic", first)).run()
    labelled(app.date_input, "It began").set_value(date(1993, 11, 17)).run()
    labelled(app.button, "Record it").click().run()
    choose_question(app, "Fix a year's staff")
    labelled(app.number_input, "Instructors").set_value(8).run()
    labelled(app.button, "Keep this rule").click().run()
    labelled(app.selectbox, "Lift a decision").select("cost of an instructor-year: $5").run()
    labelled(app.button, "Lift it").click().run()
    assert not app.exception
    assert [(e["entered_by"], e["state"]) for e in select("office_log")] == [
        ("Scheduling", "waiting")
    ] * 3

    run = replan(small, date(1994, 1, 1))
    weeks = [start[0] for start in starts(run, "Greek")]
    assert (date(1993, 11, 15) in weeks, first in weeks) == (True, False)
    assert (result(run, "Greek")["staff"][0], result(run, "Greek")["instructor_year_cost"]) == (
        8,
        64_700,
    )


@pytest.mark.slow
def test_one_of_last_years_classes_is_said_to_run_longer(home, tmp_path):
    rows = [("Dutch", "Basic", 20, year, 2) for year in (1994, 1995)]
    june, closed = date(1994, 6, 6), "closed_weeks: [1994-07-04]"
    pinned = (
        f"{{{closed}, languages: {{Dutch: {{courses: {{Basic: {{pinned: {{{june}: 2}}}}}}}}}}}}"
    )
    publish(str(plan(write_extract(tmp_path / "a", rows), pinned)), "test")
    rolled = write_extract(tmp_path / "b", rows[1:])
    publish(str(replan(rolled, date(1994, 10, 1))), "test")

    app = open_page("office")
    labelled(app.radio, "What happened?").set_value("A class runs longer, or has ended early").run()
    labelled(app.selectbox, "Published start").select(("Basic", june)).run()
    assert labelled(app.date_input, "Its last week").value == date(1994, 10, 28)
    labelled(app.date_input, "Its last week").set_value(date(1994, 11, 9)).run()
    labelled(app.number_input, "Sections").set_value(1.0).run()
    assert "runs 22 teaching weeks, not 20, in 1 section" in words(app)
    labelled(app.button, "Record it").click().run()
    run = replan(rolled, date(1994, 10, 20))
    carried = select("teams", run_id=run, plan="model", carried_over=True)
    assert sorted(row["end_date"] for row in carried) == [date(1994, 10, 28), date(1994, 11, 11)]


@pytest.mark.slow
def test_runs_are_compared_renamed_and_archived(small, monkeypatch):
    plan(small)
    what_if("{name: dearer, instructor_year_cost: 100000}")
    side_by_side = words(open_page("what_if"))
    assert re.search(r"\$647,000</td><td[^>]*>\$647,000", side_by_side)  # at one price
    app = open_page("runs")
    assert "+$353,000" in words(app)
    labelled(app.text_input, "Name").set_value("Pay rise")
    labelled(app.button, "Save the name").click().run()
    labelled(app.button, "Archive it").click().run()
    assert [(run["name"], run["archived"]) for run in select("run_list")] == [
        (None, False),
        ("Pay rise", True),
    ]
    app = open_page("runs")
    assert "Pay rise" not in words(app) + str(labelled(app.selectbox, "Run").options)
    assert "Pay rise" in words(labelled(app.toggle, "Show archived").set_value(True).run())


@pytest.mark.slow
def test_the_dialog_says_what_publishing_undoes_and_waits_for_a_tick(small):
    publish(str(plan(small)), "test")
    draft = replan(small, date(1994, 1, 1))
    publish(str(what_if("instructor_year_cost: 5")), "test")
    enter("A <b>cap</b>", Content(), "Lee")
    app = open_page("runs", run=draft)
    labelled(app.button, f"Publish run {draft}").click().run()
    assert "Run 2 undoes a rule of run 3 (cost of an instructor-year: $5)." in words(app)
    assert "has not applied an Office entry (A &lt;b&gt;cap&lt;/b&gt;)" in words(app)
    assert not labelled(app.checkbox, "Publish it even though").value
    assert labelled(app.button, "Yes, publish").disabled


@pytest.mark.slow
def test_an_absence_is_entered_and_then_drawn_with_the_weeks_between(small):
    publish(str(plan(small, "weeks_between_sections: 1")), "test")
    app = open_page("office", language="Greek")
    choose_question(app, AWAY)
    labelled(app.date_input, "From").set_value(date(1994, 3, 1))
    labelled(app.date_input, "To").set_value(date(1994, 3, 18))
    labelled(app.text_input, "Reason").set_value("=lent").run()
    labelled(app.button, "Keep this rule").click().run()
    assert "Greek: away 1994-03-01 to 1994-03-18 (=lent): 1 instructor" in words(app)
    labelled(app.number_input, "Instructors").set_value(2).run()
    assert "(=lent), in place of the 1 with those weeks and that reason" in words(app)

    run = replan(small, date(1994, 1, 1))
    load, teams = open_page("language", run=run, language="Greek").get("vega_lite_chart")
    bands = json.loads(load.proto.spec)["layer"][2]["data"]["values"]
    away = [band["date"] for band in bands if band["kind"] == "Away"]
    assert away == ["1994-02-28", "1994-03-07", "1994-03-14"]
    bars = {bar["course"] for bar in json.loads(teams.proto.spec)["layer"][1]["data"]["values"]}
    assert bars == {"Basic", "Held between sections", "Away: =lent"}
    sheet = openpyxl.load_workbook(BytesIO(workbook_bytes(run)))["Teams"]
    assert {"(Held between sections)", "(Away: =lent)"} <= {cell.value for cell in sheet["C"]}
