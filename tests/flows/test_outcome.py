"""A finished run prints its result, what changed, the warnings and the next step, and no more."""

import re
from datetime import date

import pytest

from flows.commands.outcome import next_steps
from flows.commands.stored_runs import show_and_export
from model.extract import StartRow
from tests.offices import QUICK
from tests.support import osi_here, plan, replan, what_if, write_extract
from warehouse.office.entries import Content, enter
from warehouse.office.publishing import publish

SECTIONS = {"Dutch": 1, "Greek": 2, "Thai": 3}
NEEDS = [(name, "Basic", 10, 1994, sections) for name, sections in SECTIONS.items()]
TABLES = {
    "manual_schedule": [(name, "Basic", "1994-02-07", n) for name, n in SECTIONS.items()],
    "staff": [(name, 1993, 2 * n) for name, n in SECTIONS.items()],
    "carryover": [(name, 0, 0) for name in SECTIONS],
}
OPENING = date(1993, 10, 1)


@pytest.fixture
def printed(in_memory, capsys):
    def outcome(run_id):
        show_and_export(run_id, None, *next_steps(run_id))
        return capsys.readouterr().out

    return outcome


def sentences(text):
    """All but the run's line and the table."""
    return text.split("\n\n")[-1].splitlines()


def test_a_re_plan_of_three_languages_is_short_and_show_has_the_rest(printed, tmp_path):
    first = plan(write_extract(tmp_path / "x", NEEDS, "goal: lasting", **TABLES), "max_hires: 6")
    assert sentences(printed(first)) == [
        "This plan saves $388K in FY1994, and lets 6 instructors (50% of the staff) go in "
        "October 1993.",
        "Warning: An instructor-year is priced at $64,700. That is its cost in 1993, since today's "
        "has not been set. Give it as instructor_year_cost in the settings.",
        "For the details: osi show 1",
        "To publish it: osi publish 1",
    ]
    publish(str(first), "Kim")
    enter("No more than 9", Content(settings={"max_instructors": {1994: 9}}), "Kim")
    more = [(*row[:4], row[4] + 1) for row in NEEDS]
    said = printed(replan(write_extract(tmp_path / "x", more), OPENING))
    assert "Against the master schedule (run 1): 3 sections added, 0 cancelled" in said
    assert "1 Office entry is taken in." in said
    assert len(said.splitlines()) <= 15
    assert len(" ".join(sentences(said)).split()) <= 100
    in_full = osi_here("show", "2").stdout
    for detail in ("Change list", "Rules and prices kept", "No more than 9", "Work pushed past"):
        assert (detail in said, detail in in_full) == (False, True)


def test_what_has_lapsed_is_named_and_a_shared_warning_is_said_once(printed, tmp_path):
    tables = {"staff": TABLES["staff"]}
    rule = "languages: {Thai: {max_hires: 6}}\ndemand: [{language: Dutch, scale: 2}]"
    said = printed(plan(write_extract(tmp_path / "x", NEEDS, QUICK, **tables), rule))
    assert said.count("has no carry-over") == 1
    assert "Warning: Dutch, Greek, Thai: It was taught in FY1993" in said
    publish("1", "Kim")
    enter("It began", Content((StartRow("Urdu", "Basic", date(1993, 9, 27), 1),)), "Kim")
    write_extract(tmp_path / "x", NEEDS[:2], staff=TABLES["staff"][:2])
    said = printed(replan(tmp_path / "x", OPENING))
    assert "Dropped, since the extract no longer has the course or language: Thai" in said
    assert "the extract has the new demand: Dutch scaled by 2" in said
    assert "It began. It lapses" in said
    assert "taken in" not in said


def test_a_what_if_leads_with_who_is_turned_away_and_its_whole_cost(printed, tmp_path):
    plan(write_extract(tmp_path / "x", NEEDS, f"{QUICK}\ninstructor_year_cost: 100", **TABLES))
    assert "1993, since" not in printed(1)
    closed = "languages: {Dutch: {max_instructors: {1994: 0}}}"
    lines = printed(what_if(f"{closed}\nunmet_demand: least")).splitlines()
    assert lines[2].startswith("This plan turns away 10 students")
    assert lines[3].endswith("That is a cut, and not a saving.")
    assert "needs 4 instructor-years against 6 (-2). Change in cost: -$" in lines[4]
    assert lines[-3] == "For all that differs: osi compare 1 2"
    said = printed(what_if(closed))
    assert "Dutch has no plan. FY1994's staff is capped at 0" in said
    assert "osi publish" not in said


def test_the_tables_savings_add_up_to_the_headline(printed, tmp_path):
    """Two people are saved, less the 18 instructor-weeks that a section of the last week leaves."""
    own = [("Greek", "Basic", "1994-02-07", 2)]
    late = "languages: {Greek: {courses: {Basic: {pinned: {1993-10-11: 1, 1994-09-26: 1}}}}}"
    extract = write_extract(tmp_path / "x", NEEDS[1:2], late, manual_schedule=own)
    said = printed(plan(extract, f"{QUICK}\ninstructor_year_cost: 100000"))
    assert re.findall(r"\$[\w,]+", said) == ["$164,000", "$164K"]
