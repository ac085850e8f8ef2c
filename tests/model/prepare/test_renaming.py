import re
from datetime import date

import pytest

from model.faults import InputError
from tests.model.prepare.replans import JANUARY, basic, changes
from tests.support import AWKWARD_NAME, plan, replan, result, select, starts, what_if
from warehouse.office.publishing import publish

pytestmark = pytest.mark.slow

OWN = [("Dutch", "Basic", "1993-10-04", 3), ("Dutch", "Basic", "1994-10-03", 1)]


def called(language, course, length=20):
    return [(language, course, length, *row[3:]) for row in basic(3, 1)]


def remedies(folder):
    """What the refusal says to write: for a rename, and for something truly new."""
    with pytest.raises(InputError, match="planned twice") as refused:
        replan(folder, JANUARY)
    return re.search(r"scenario: (.*) If it has ended.*add: (.*)", str(refused.value)).groups()


@pytest.fixture
def master(extract):
    return publish(str(plan(extract(basic(3, 1), manual_schedule=OWN))), "test")


@pytest.mark.parametrize(("language", "course"), [("Dutch", AWKWARD_NAME), ("Flemish", "Basic")])
def test_it_asks_and_either_answer_works_as_written(master, extract, language, course):
    folder = extract(called(language, course), manual_schedule=OWN)
    same, ended = remedies(folder)
    assert "added" in {change[0] for change in changes(replan(folder, JANUARY, ended))}
    run = publish(str(replan(folder, JANUARY, same)), "test")
    assert starts(run, language) == [(day, course, n) for day, _, n in starts(master, "Dutch")]
    assert select("languages", run_id=what_if("name: again", run), reused_from=run)
    # The manual schedule still has the old name, and nobody says so again.
    later = replan(folder, date(1994, 4, 1))
    assert (changes(run), changes(later)) == ([], [])
    assert result(later, language)["saved_dollars"] == result(master, "Dutch")["saved_dollars"] > 0
    assert {row["language"] for row in select("promises")} == {language}


def test_a_language_and_its_course_at_once(master, extract):
    folder = extract(called("Flemish", "First"), "renamed: {Dutch: Flemish}")
    assert changes(replan(folder, JANUARY, remedies(folder)[0])) == []


def test_a_course_left_at_no_demand_is_gone_too(master, extract):
    folder = extract(basic(0, 0) + called("Dutch", "First"))
    assert changes(replan(folder, JANUARY, remedies(folder)[0])) == []


def test_another_length_is_another_course(master, extract):
    assert changes(replan(extract(called("Dutch", "Short", 8)), JANUARY))


def test_a_misspelt_new_name_is_refused(master, extract):
    with pytest.raises(InputError, match="Did you mean 'First'"):
        replan(extract(called("Dutch", "First"), "renamed: {Basic: Frist}"), JANUARY)
