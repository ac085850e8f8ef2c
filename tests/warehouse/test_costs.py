"""What a student costs. The expected figures are worked out by hand."""

import re
from datetime import date

import pytest

from tests.dashboard.pages import open_page, words
from tests.support import plan, read_csv, select, what_if, write_extract
from tests.warehouse.database_files import install
from warehouse.export.folder import export_files, write_files

# FY1994 has 50 teaching weeks. One team teaches 10 weeks that it carries in, then Short for 20,
# and Long from 1994-05-16 for the last 20 and 10 more. That is 100 instructor-weeks for $100,000.
PINNED = """
instructor_year_cost: 50000
stages: [osi1]
no_start_from: null
weeks_after_break: 0
languages:
  Dutch: {courses: {Short: {pinned: {1993-12-13: 1}}, Long: {pinned: {1994-05-16: 1}}}}
"""
DEMAND = [("Dutch", "Short", 20, 1994, 1), ("Dutch", "Long", 30, 1994, 10)]
COLUMNS = "course", "payroll_share", "cost", "students", "seats_filled", "cost_per_student"


def courses(run):
    return [tuple(row[name] for name in COLUMNS) for row in select("course_costs", run_id=run)]


@pytest.fixture
def run(tmp_path, in_memory):
    return plan(
        write_extract(tmp_path / "x", DEMAND, PINNED, "students", carryover=[("Dutch", 1, 10)])
    )


def test_a_course_costs_all_its_weeks_and_none_of_the_carry_overs(run, tmp_path):
    assert courses(run) == [
        ("Short", 40_000, 40_000, 1, 0.1, 40_000),
        ("Long", 40_000, 60_000, 10, 1, 6_000),
    ]
    write_files(export_files(run), tmp_path)
    [dutch] = read_csv(tmp_path / "language_costs.csv")
    assert (dutch["cost_per_student"], dutch["seats_filled"]) == ("9090.909091", "0.55")
    assert [row["course"] for row in read_csv(tmp_path / "course_costs.csv")] == ["Short", "Long"]


def test_a_what_if_that_keeps_the_schedule_counts_its_own_students(run):
    fuller = what_if("demand: [{course: Short, students: 8}]")
    assert select("languages", run_id=fuller)[0]["reused_from"] == run
    assert [(row[0], row[-1]) for row in courses(fuller)] == [("Long", 6_000), ("Short", 5_000)]


def test_sections_that_have_started_keep_their_seats(run):
    smaller = what_if("section_size: 5", as_of=date(1994, 6, 1))
    assert [row[3:5] for row in courses(smaller)] == [(1, 0.1), (10, 1)]


def test_demand_in_sections_counts_as_full_and_has_no_share_of_seats(run):
    in_sections = what_if("demand: [{course: Short, sections: 1}]")
    assert courses(in_sections)[1] == ("Short", 40_000, 40_000, 10, None, 4_000)
    assert "at least $4,000" in words(open_page("costs", run=in_sections))


def test_a_class_whose_demand_is_dropped_after_it_began_is_not_called_empty(run):
    dropped = what_if("demand: [{course: Long, drop: true}]", as_of=date(1994, 6, 1))
    assert courses(dropped)[1] == ("Long", 40_000, 60_000, 10, None, 6_000)
    assert select("language_costs", run_id=dropped)[0]["seats_filled"] == 0.1


def test_the_page_names_a_language_that_has_no_plan(run):
    unplanned = what_if("max_instructors: {1994: 0}")
    assert "for want of a plan in this run: Dutch" in words(open_page("costs", run=unplanned))


def test_the_page_names_the_dearest_and_the_nearly_empty(run):
    said = words(open_page("costs"))
    assert "The dearest course is Short (Dutch), at $40,000." in said
    assert "These fill a quarter of their seats or fewer." in said
    assert re.search(">Short</td><td[^>]*>FY1994<", said)


@pytest.mark.slow
def test_a_run_of_an_earlier_release_has_no_costs_and_says_why(home):
    install(2, home)
    assert select("course_costs") == []
    assert "stored by an earlier release" in words(open_page("costs", run=1))
    assert select("course_costs", run_id=what_if("name: again", base=1))
