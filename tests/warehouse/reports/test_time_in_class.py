"""What a saving rests on, and when a manual total cannot be set beside the plan."""

from datetime import date

import pytest

from model.faults import InputError
from tests.support import osi_here, plan, replan, result, select, what_if, write_extract
from warehouse.database import reading
from warehouse.office.publishing import publish
from warehouse.reports.briefing.facts import briefing_of
from warehouse.reports.briefing.what_is_saved import how_it_is_counted, what_is_saved

pytestmark = pytest.mark.usefixtures("in_memory")

# 80 instructor-weeks in a year of 50 weeks. One team can teach both sections, and by hand two do.
DUTCH = [("Dutch", "Basic", 20, 1994, 2)]
BY_HAND = [("Dutch", "Basic", "1993-10-04", 2)]
LASTING = "goal: lasting\nhiring_cost: 0\nstages: [osi1]\n"
NO_TIME = "The plan allows no time for leave or preparation. To see what that would cost,"
AWAY = "away: [{first: 1994-03-07, last: 1994-03-11, instructors: 1}]"


def shown(run):
    return " ".join(osi_here("show", run).stdout.split())


def with_a_total(folder, settings=""):
    return write_extract(folder, DUTCH, LASTING + settings, manual_totals=[("Dutch", 5, "")])


def test_both_plans_time_in_class_is_said_with_the_saving(tmp_path):
    run = plan(write_extract(tmp_path / "x", DUTCH, LASTING, manual_schedule=BY_HAND))
    both = (
        "in class for 80.0% of their teaching weeks in this plan, and for 40.0% in the manual plan."
    )
    assert f"{both} {NO_TIME} run osi what-if" in shown(run)
    with reading() as db:
        facts = briefing_of(db, run)
    assert f"{NO_TIME} ask 'Allow weeks out of class'" in " ".join(what_is_saved(facts).notes)
    behind_it = " ".join(how_it_is_counted(facts).statements)
    assert (both in behind_it, NO_TIME in behind_it) == (True, False)

    ruled = shown(what_if("{weeks_out_of_class: 4, weeks_between_sections: 1}"))
    assert "where both allow 4 weeks a year out of class and 1 week between sections." in ruled
    assert "no time for leave" not in ruled
    assert "No manual start is moved to allow for the weeks between sections. If" in ruled
    assert NO_TIME in shown(what_if("max_hires: 0"))
    assert "or preparation, besides the absences that are listed." in shown(what_if(AWAY))
    fewer = what_if("demand: [{sections: 1}]")
    assert "40.0% of their teaching weeks in this plan, and for 40.0% in the adjusted" in shown(
        fewer
    )


def test_the_caveat_names_the_languages_that_have_no_rule(tmp_path):
    rows = [*DUTCH, ("Greek", "Basic", 10, 1994, 1)]
    settings = LASTING + "languages: {Dutch: {weeks_between_sections: 1}}"
    said = shown(plan(write_extract(tmp_path / "x", rows, settings, manual_schedule=BY_HAND)))
    assert "In Dutch, instructors are in class for 80.0%" in said
    assert "no time for leave or preparation in Greek." in said


def test_a_total_is_given_the_same_teaching(tmp_path):
    assert "the same teaching would take 32.0% of the manual" in shown(plan(with_a_total(tmp_path)))


@pytest.mark.parametrize("rule", ["weeks_out_of_class: 4", "weeks_between_sections: 1", AWAY])
def test_a_total_counts_only_under_the_rules_of_its_own_extract(tmp_path, rule):
    assert result(plan(with_a_total(tmp_path / "own", rule)), "Dutch")["saved_dollars"]
    run = what_if(rule, base=plan(with_a_total(tmp_path / "other")))
    [inputs] = select("language_inputs", run_id=run)
    assert inputs["manual_left_out_code"] == "other_time_out"
    assert result(run, "Dutch")["saved_dollars"] is None
    assert "a manual total cannot be measured under new rules" in shown(run)


def test_a_total_stays_in_under_a_limit_on_hiring_and_goes_out_of_date_with_a_new_rule(tmp_path):
    master = publish(str(plan(with_a_total(tmp_path / "a"), "max_hires: 0")), "test")
    assert result(master, "Dutch")["saved_instructor_years"] == 3
    run = replan(with_a_total(tmp_path / "b", "weeks_out_of_class: 4"), date(1993, 10, 1))
    assert select("language_inputs", run_id=run)[0]["manual_left_out_code"] == "total_out_of_date"


def test_more_weeks_out_than_a_year_teaches_are_refused(tmp_path):
    settings = "weeks_out_of_class: 10\nclosed_weeks: [1993-10-04 to 1994-07-22]"
    with pytest.raises(InputError, match="10 teaching weeks, so with 10 out of class nobody"):
        plan(write_extract(tmp_path / "x", DUTCH, settings))
