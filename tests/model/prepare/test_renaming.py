import re
from datetime import date

import pytest

from model.faults import InputError
from tests.in_memory import stored_once
from tests.model.prepare.replans import JANUARY, basic, changes
from tests.support import (
    AWKWARD_NAME,
    notes,
    osi_here,
    plan,
    replan,
    result,
    select,
    starts,
    what_if,
)
from warehouse.follow_up import tradeoff_request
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
    folder = extract(basic(3, 1), manual_schedule=OWN)
    return stored_once((__name__, "master"), lambda: publish(str(plan(folder)), "test"))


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


@pytest.mark.parametrize(
    ("language", "course", "length"),
    [
        ("Dutch", "First", 25),
        ("Dutch", "First", 15),
        ("Dutch", "Basic 2", 8),
        ("Flemish", "Basic", 21),
    ],
)
def test_a_like_length_or_name_is_asked_about(master, extract, language, course, length):
    folder = extract(called(language, course, length))
    run = replan(folder, JANUARY, remedies(folder)[0])
    assert sum(sections for _, _, sections in starts(run, language)) == 4


JULY = date(1994, 7, 1)


@pytest.fixture
def unnamed(extract):
    """An extract with no course column, which has 90 students a year at these lengths."""

    def write(*lengths):
        folder = extract([])
        rows = "".join(f"Korean,{weeks},{1994 + n},90\n" for n, weeks in enumerate(lengths))
        (folder / "requirements.csv").write_text(f"language,length,fiscal_year,students\n{rows}")
        return folder

    return write


def first_year(run):
    rows = select("schedule", run_id=run, plan="model", fiscal_year=1994)
    return sum(row["sections"] for row in rows)


@pytest.mark.parametrize(
    ("before", "after"),
    [((47, 47), (48, 48)), ((47, 47), (48, 47)), ((47, 48), (48, 48)), ((47, 47), (30, 47))],
)
def test_a_new_length_with_no_course_column_plans_no_student_twice(unnamed, before, after):
    publish(str(plan(unnamed(*before))), "test")
    folder = unnamed(*after)
    with pytest.raises(InputError, match="planned twice") as refused:
        replan(folder, JULY)
    same, ended = re.search(r"scenario: (.*) If it has.*add: (.*)", str(refused.value)).groups()
    assert first_year(replan(folder, JULY, ended)) > 9
    assert first_year(replan(folder, JULY, same)) == 9
    (folder / "settings.yaml").write_text(same)
    publish(str(replan(folder, JULY)), "test")
    assert changes(replan(folder, JULY)) == []


@pytest.mark.parametrize(("language", "course"), [("Dutch", "First"), ("Flemish", "Basic")])
def test_one_year_cannot_be_renamed_but_may_keep_the_old_name(master, extract, language, course):
    folder = extract([(language, course, 21, 1994, 3), ("Dutch", "Basic", 20, 1995, 1)])
    with pytest.raises(InputError, match="gone from the extract in FY1994"):
        replan(folder, JANUARY, "renamed: {Basic: First, Dutch: Flemish}")
    same, ended = remedies(folder)
    assert first_year(replan(folder, JANUARY, same)) == 3
    in_the_column = extract([("Dutch", "Basic", 21, 1994, 3), ("Dutch", "Basic", 20, 1995, 1)])
    assert first_year(replan(in_the_column, JANUARY)) == 3
    publish(str(replan(folder, JANUARY, ended)), "test")
    assert changes(replan(folder, JANUARY)) == []


def test_demand_may_pass_between_two_published_courses(extract):
    rows = [("Dutch", "Basic", 20, 1994, 1), ("Dutch", "Other", 20, 1995, 1)]
    publish(str(plan(extract(rows))), "test")
    assert replan(extract([("Dutch", "Other", 20, year, 1) for year in (1994, 1995)]), JANUARY)


OLD_NAMES = {"manual_schedule": OWN, "staff": [("Dutch", 1993, 6)], "carryover": [("Dutch", 0, 0)]}


@pytest.mark.parametrize("is_in_the_scenario", [False, True])
def test_a_rename_quiets_the_old_name_for_good(master, extract, is_in_the_scenario):
    renamed = "renamed: {Dutch: Flemish, Basic: First}"
    own, scenario = ("", renamed) if is_in_the_scenario else (renamed, "")
    rows = called("Flemish", "First")
    run = publish(str(replan(extract(rows, own, **OLD_NAMES), JANUARY, scenario)), "test")
    folder = extract(rows, **OLD_NAMES)
    said = notes(run) + notes(replan(folder, JULY)) + osi_here("check", folder).stdout
    assert "not in the requirements" not in said
    # A plan from scratch inherits no rename, so it really does leave those rows out.
    assert "'Dutch' is not in the requirements" in notes(plan(folder))
    assert "not in the requirements" not in notes(plan(folder, renamed, ["Dutch"]))
    assert "'Duch' is not" in notes(replan(extract(rows, staff=[("Duch", 1993, 6)]), JULY))


def test_a_courses_rename_outlasts_its_languages(master, extract):
    own = "languages: {Dutch: {renamed: {Basic: First}}}"
    publish(str(replan(extract(called("Dutch", "First"), own), JANUARY)), "test")
    folder = extract(called("Flemish", "First"), **OLD_NAMES)
    publish(str(replan(folder, JANUARY, "renamed: {Dutch: Flemish}")), "test")
    run = replan(folder, JULY)
    assert not [row for row in select("findings", run_id=run) if "Basic" in row["message"]]
    assert result(run, "Flemish")["saved_dollars"] == result(master, "Dutch")["saved_dollars"]


def test_commands_take_either_name_of_a_language(master, extract, tmp_path):
    folder = extract(called("Flemish", "Basic"))
    publish(str(replan(folder, JANUARY, "renamed: {Dutch: Flemish}")), "test")
    assert "Flemish: instructors" in osi_here("ledger", "--language", "dutch").stdout
    assert tradeoff_request("Dutch")[1].language == "Flemish"
    for run, name, meant in (("published", "Dutch", "Flemish"), (master, "Flemish", "Dutch")):
        done = osi_here("export", run, "--language", name, "--out", tmp_path / name)
        assert f"Wrote {meant}'s" in done.stdout
    assert "no language 'Greek'" in osi_here("ledger", "--language", "Greek", expect=2).stderr
