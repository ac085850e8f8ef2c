"""`osi revise` with a file that was exported from an older run."""

import csv
from datetime import date

import pytest

from tests.known_plan import JAN, MAR, NEXT_OCT, OCT, plan_early
from tests.support import osi_here, replan, select, starts, write_extract
from warehouse.office.publishing import publish

pytestmark = pytest.mark.slow

SEPTEMBER = date(1993, 9, 1)
FEB, APR, JUN, JUL = date(1994, 2, 7), date(1994, 4, 4), date(1994, 6, 6), date(1994, 7, 4)
NEXT_JAN, NEXT_MAR = date(1995, 1, 9), date(1995, 3, 6)
# It moves the starts of January and March, and nothing else.
TWO_MOVES = f"languages: {{%s: {{courses: {{%s: {{pinned: {{{APR}: 1, {JUL}: 1, {OCT}: 1}}}}}}}}}}"


@pytest.fixture
def extract(tmp_path, in_memory):
    def write(years=((1994, 3), (1995, 1)), language="Dutch", course="Basic", length=10):
        rows = [(language, course, length, year, sections) for year, sections in years]
        return write_extract(tmp_path / "x", rows)

    return write


@pytest.fixture
def first(extract):
    return publish(str(plan_early(extract())), "test")


@pytest.fixture
def second(first, extract):
    return publish(str(replan(extract(), SEPTEMBER, TWO_MOVES % ("Dutch", "Basic"))), "test")


@pytest.fixture
def file(tmp_path):
    def write(*mondays, length=10):
        with (path := tmp_path / "schedule.csv").open("w", newline="") as text:
            rows = [("Dutch", "Basic", monday, 1, length) for monday in mondays]
            header = "language", "course", "start_date", "sections", "length_weeks"
            csv.writer(text).writerows([header, *rows])
        return path

    return write


def revised(path, *flags, language="Dutch"):
    before = len(select("runs"))
    osi_here("revise", "published", path, *flags)
    return [monday for monday, _, _ in starts(before + 1, language)]


def refused(path, *flags):
    before = select("runs")
    said = osi_here("revise", "published", path, *flags, expect=2).stderr
    assert select("runs") == before
    return " ".join(said.split())


def test_it_names_the_older_run_and_what_would_be_undone(second, file):
    said = refused(file(OCT, JAN, MAR, NEXT_JAN))
    assert "exported from run 1, not from run 2" in said
    assert "undo 2 changes" in said
    assert f"1 section moved from {MAR} to {APR}" in said
    assert "--edited-from 1" in said


def test_an_unedited_older_file_is_noticed_too(second, file):
    path = file(OCT, JAN, MAR, NEXT_OCT)
    assert "exported from run 1" in refused(path)
    assert "changes nothing" in osi_here("revise", 2, path, "--edited-from", 1).stdout


def test_only_the_files_own_edits_are_taken(second, file):
    path = file(OCT, JAN, MAR, NEXT_JAN)
    assert revised(path, "--edited-from", 1) == [OCT, APR, JUL, NEXT_JAN]
    # The same file is edited further, after its first edit was published.
    publish("latest", "test")
    path = file(OCT, JAN, MAR, NEXT_JAN, NEXT_MAR)
    assert revised(path, "--edited-from", 1) == [OCT, APR, JUL, NEXT_JAN, NEXT_MAR]


def test_naming_the_run_itself_takes_the_file_as_it_is(first, extract, file):
    publish(str(replan(extract(((1994, 1), (1995, 1))), SEPTEMBER)), "test")
    path = file(OCT, JAN, MAR, NEXT_JAN)
    assert "exported from run 1" in refused(path)
    assert revised(path, "--edited-from", "published") == [OCT, JAN, MAR, NEXT_JAN]


def test_an_edit_of_a_start_that_has_moved_since_is_refused(second, file):
    said = refused(file(OCT, FEB, MAR, NEXT_OCT), "--edited-from", 1)
    assert "row 3" in said
    assert f"had on {JAN}" in said


def test_a_length_that_was_typed_over_is_refused(second, file):
    said = refused(file(OCT, JAN, MAR, NEXT_OCT, length=12), "--edited-from", 1)
    assert "takes 10 weeks, not 12" in said


def test_hand_edits_may_be_put_back_but_not_beside_a_new_edit(first, file):
    assert revised(file(OCT, APR, JUL, NEXT_OCT)) == [OCT, APR, JUL, NEXT_OCT]
    publish("latest", "test")
    assert "exported from run 1" in refused(file(OCT, JAN, MAR, NEXT_JAN))
    assert revised(file(OCT, JAN, MAR, NEXT_OCT)) == [OCT, JAN, MAR, NEXT_OCT]


def test_a_single_change_may_be_put_back_or_edited(first, extract, file):
    run = publish(str(replan(extract(((1994, 3), (1995, 2))), SEPTEMBER)), "test")
    [added] = {monday for monday, _, _ in starts(run, "Dutch")} - {OCT, JAN, MAR, NEXT_OCT}
    assert revised(file(OCT, JAN, MAR, NEXT_OCT)) == [OCT, JAN, MAR, NEXT_OCT]
    other = NEXT_MAR if added != NEXT_MAR else NEXT_JAN
    assert revised(file(OCT, JAN, MAR, NEXT_OCT, other)) == [OCT, JAN, MAR, NEXT_OCT, other]


def test_a_file_from_before_the_year_rolled(first, extract, file):
    run = publish(str(replan(extract(((1995, 1), (1996, 1))), date(1994, 8, 1))), "test")
    later = starts(run, "Dutch")[-1][0]
    path = file(OCT, JAN, MAR, NEXT_JAN)
    assert f"undo 1 change: Dutch, Basic: 1 section added on {later}." in refused(path)
    assert revised(path, "--edited-from", 1) == [NEXT_JAN, later]
    assert f"had on {MAR}" in refused(file(OCT, JAN, JUN, NEXT_OCT), "--edited-from", 1)


def test_a_file_from_before_a_rename_and_a_new_length(first, extract, file):
    folder = extract(language="Flemish", course="First", length=11)
    names = "renamed: {Dutch: Flemish, Basic: First}\n"
    publish(str(replan(folder, SEPTEMBER, names + TWO_MOVES % ("Flemish", "First"))), "test")
    path = file(OCT, JAN, MAR, NEXT_JAN)
    assert "Flemish, First: 1 section moved" in refused(path)
    assert revised(path, "--edited-from", 1, language="Flemish") == [OCT, APR, JUL, NEXT_JAN]


def test_a_master_schedule_outside_the_lineage_is_noticed(first, extract, file):
    publish(str(plan_early(extract(((1994, 1), (1995, 1))))), "test")
    assert "exported from run 1" in refused(file(OCT, JAN, MAR, NEXT_JAN))


def test_a_run_may_be_revised_again_with_the_file_that_was_published_since(first, file):
    revised(file(OCT, APR, JUL, NEXT_OCT))
    publish("latest", "test")
    osi_here("revise", first, file(OCT, APR, JUL, NEXT_JAN))
