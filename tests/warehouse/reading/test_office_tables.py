"""Ordinary files of all six tables: the rows that each gives, and all that is said of it."""

import shutil
from dataclasses import astuple
from datetime import date

import pytest
import yaml

from model.left_out import LeftOut
from tests.warehouse.reading.extracts import FILES, write
from tests.warehouse.reading.office_tables import ANSWERED, BLOCKED, EXAMPLES
from warehouse.reading.extract import read_extract, review_extract
from warehouse.request import plan_request

pytestmark = pytest.mark.usefixtures("home")


def path_of(name):
    return next((FILES / name).glob("*.zip"), FILES / name)


def written(rows):
    """Each row as a line of its known values."""
    lines = []
    for row in rows:
        values = [value for value in astuple(row) if not isinstance(value, tuple | None)]
        lines.append(" ".join(f"{v:g}" if isinstance(v, float) else str(v) for v in values))
    return sorted(lines)


def check_said(found, phrases):
    assert len(found) == len(phrases), [each.message for each in found]
    for each, phrase in zip(found, phrases, strict=True):
        assert phrase in each.message


def check(path, table, rows, phrases):
    loaded = read_extract(path)
    assert written(getattr(loaded.extract, table)) == sorted(rows)
    check_said(loaded.warnings, phrases)


def answered(name, label, folder):
    review = review_extract(FILES / name)
    choices = [choice for each in (*review.faults, *review.warnings) for choice in each.choices]
    fitting = (choice for choice in choices if label in choice.label)
    chosen = min(fitting, key=lambda choice: len(choice.label))
    shutil.copytree(FILES / name, folder / name)
    return write(folder / name, settings=yaml.safe_dump(chosen.settings))


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_rows_and_the_warnings(name):
    table, rows, *phrases = EXAMPLES[name]
    check(path_of(name), table, rows, phrases)


@pytest.mark.parametrize("name", BLOCKED)
def test_a_question_that_blocks_the_plan(name):
    question, *warnings = BLOCKED[name]
    review = review_extract(FILES / name)
    check_said(review.faults, [question])
    check_said(review.warnings, warnings)


@pytest.mark.parametrize(("name", "label"), ANSWERED)
def test_an_answer_settles_its_question(tmp_path, name, label):
    table, rows, *phrases = ANSWERED[name, label] or EXAMPLES[name][:2]
    check(answered(name, label, tmp_path), table, rows, phrases)


def test_a_class_size_column_can_give_the_section_size(tmp_path):
    folder = answered("demand-class-size-column", "sections by it", tmp_path)
    jobs = plan_request(read_extract(folder)).jobs
    assert [[each.sections for each in job.problem.offerings] for job in jobs] == [[3, 2], [4, 4]]


def test_a_start_that_slipped_is_counted_once():
    loaded = read_extract(FILES / "actuals-planned-and-actual-date")
    dutch, thai = (job.problem for job in plan_request(loaded, as_of=date(2027, 11, 1)).jobs)
    assert [(each.monday, each.sections) for each in dutch.started] == [(date(2027, 10, 11), 2)]
    assert [(each.monday, each.sections) for each in thai.started] == [(date(2027, 10, 18), 2)]
    assert dutch.hired_staff == {2028: 4}


def test_totals_for_one_year_of_two_are_left_out_of_the_savings():
    for job in plan_request(read_extract(FILES / "totals-title-one-year")).jobs:
        assert job.manual.plan is None
        assert job.manual.why_left_out is LeftOut.TOTALS_LACK_YEARS
        assert job.manual.missing_years == (2029,)


def test_a_total_for_a_span_is_the_manual_plan_of_both_years():
    jobs = plan_request(read_extract(FILES / "totals-span-in-header")).jobs
    assert [job.manual.plan.instructor_years for job in jobs] == [10, 14]
