"""What has started is a record, and the payroll is a fact."""

import shutil
from datetime import date

import pytest

from model.extract import StartRow
from model.faults import InputError
from tests.support import (
    notes,
    osi_here,
    plan,
    read_csv,
    replan,
    select,
    starts,
    what_if,
    write_extract,
)
from tests.years.korean import (
    APRIL,
    BASIC,
    JULY,
    REFRESHER,
    carried_in,
    changes,
    figures,
    line,
    manual_need,
    moved_by_hand,
    own_schedule,
    savings,
)
from warehouse.office.adopting import publish_manual
from warehouse.office.entries import Content, enter
from warehouse.office.publishing import publish
from warehouse.reading.extract import read_extract

pytestmark = pytest.mark.slow

LAST_JULY, JANUARY = date(2027, 7, 5), date(2028, 1, 1)


def sections_in(run, course, year):
    rows = select("schedule", run_id=run, plan="model", course=course, fiscal_year=year)
    return sum(row["sections"] for row in rows)


def carried(run):
    columns = "course", "start_date", "sections", "weeks_remaining", "team_size"
    return [tuple(row[c] for c in columns) for row in select("carryover", run_id=run)]


def test_only_students_who_have_no_seat_are_regrouped(office):
    office.kept()
    assert sections_in(office.draft(date(2027, 8, 2), "section_size: 6"), BASIC, 2027) == 9
    # Three sections seat 30 by April. The other 60 need four sections of 15.
    run = office.replan(APRIL, "section_size: 15")
    assert [sections_in(run, BASIC, year) for year in (2027, 2028)] == [3 + 4, 6]
    for as_of in (date(2027, 7, 8), date(2027, 9, 1)):
        run = office.replan(as_of)
        assert (sections_in(run, BASIC, 2027), changes(run)) == (7, [])


def test_a_section_added_by_hand_outlives_a_re_plan_under_a_decided_size(office):
    office.kept(settings="section_size: 10")
    master = office.replan(APRIL, "section_size: 15", settings="section_size: 10")
    publish(str(moved_by_hand(master, BASIC, None, date(2028, 3, 6))), "test")
    assert sections_in(office.draft(JULY, settings="section_size: 10"), BASIC, 2028) == 6 + 1


def test_a_scenario_changes_nothing_that_a_first_plan_finds_started(office):
    run = plan(office.extract(), "{team_size: 3, section_size: 30}", as_of=APRIL)
    rows = select("schedule", run_id=run, plan="model", course=BASIC, fiscal_year=2027)
    assert {(row["already_started"], row["team_size"]) for row in rows} == {(True, 2), (False, 3)}
    assert sections_in(run, BASIC, 2027) == 3 + 2


def test_carry_over_rows_keep_their_team_when_the_teams_change(office):
    rows = [("", "", 2, 30)]
    office.followed(carryover=rows)
    assert carried_in(office.draft(APRIL, settings="team_size: 3", carryover=rows)) == 2 * 2 * 30


def test_a_class_that_was_not_published_has_the_length_of_its_day(office):
    office.kept()
    run = office.draft(APRIL, weeks=48, actual_starts=[(BASIC, "2027-03-01", 1)])
    [row] = select("schedule", run_id=run, plan="model", start_date=date(2027, 3, 1))
    assert row["length_weeks"] == 47


def test_a_language_that_was_published_with_no_plan_keeps_its_past(office):
    master = office.kept()
    publish(str(office.draft(APRIL, "max_instructors: {2029: 0}")), "test", allow_missing=True)
    run = office.draft(JULY, "max_instructors: {2029: null}")
    assert (starts(run, "Korean"), savings(run)) == (starts(master, "Korean"), {0})
    assert "the last one that it had is taken to have been followed" in notes(run)


def test_a_language_that_the_master_schedule_never_had_starts_from_its_manual_schedule(
    in_memory, tmp_path
):
    demand = [(language, "Basic", 10, 1994, 2) for language in ("Dutch", "Greek")]
    own = [("Greek", "Basic", "1993-10-04", 2)]
    folder = write_extract(tmp_path / "x", demand, manual_schedule=own)
    publish(str(plan(folder, languages=["Dutch"])), "test", allow_missing=True)
    assert starts(replan(folder, date(1994, 4, 1)), "Greek") == [(date(1993, 10, 4), "Basic", 2)]


def test_a_longer_break_leaves_the_breaks_that_have_been_as_they_were(office):
    first = office.kept()
    run = office.replan(date(2027, 9, 28), "break_weeks: 3")
    before, after = (
        select("weekly_load", run_id=n, plan="model", fiscal_year=2027) for n in (first, run)
    )
    assert [week["in_class"] for week in before] == [week["in_class"] for week in after]
    assert len(select("weeks", run_id=run, plan="model", fiscal_year=2028, week_kind="break")) == 3
    assert carried_in(office.roll()) == 514


@pytest.mark.parametrize("recorded", [(BASIC, LAST_JULY, 3, 55), (REFRESHER, "2028-01-03", 1, 20)])
def test_a_draft_that_lacks_a_published_length_is_not_published_by_accident(office, recorded):
    office.kept()
    office.roll()
    day = date(2028, 2, 1)
    draft = office.draft(day, first_year=2028)
    office.replan(day, first_year=2028, actual_starts=[recorded])
    with pytest.raises(InputError, match=r"disagrees with run .*--allow-stale"):
        publish(str(draft), "test")


def test_a_skipped_year_is_asked_about(office):
    only_2027 = [(BASIC, 47, 2027, 90), (REFRESHER, 12, 2027, 50)]
    office.followed(requirements=only_2027)
    with pytest.raises(InputError, match="nothing says what Korean carries over from FY2028"):
        office.roll(2029)
    with pytest.raises(InputError, match="no starts for Korean in FY2028"):
        office.draft(JANUARY, first_year=2028)
    none = [(BASIC, "2027-10-04", 0)]
    assert starts(office.draft(JANUARY, first_year=2028, actual_starts=none), "Korean")
    assert carried_in(office.roll(2029, carryover=[("", "", 3, 20)])) == 3 * 2 * 20


def test_the_manual_schedule_is_published_under_its_new_name(office):
    folder = office.extract("renamed: {Korean: Hangul}")
    requirements = folder / "requirements.csv"
    requirements.write_text(requirements.read_text().replace("Korean,", "Hangul,"))
    master = publish_manual(str(plan(folder)), "test")
    assert len(starts(master, "Hangul")) == sum(row[1] > "2026-10" for row in own_schedule())
    assert select("run_list", run_id=master)[0]["saved_dollars"] == 0


def test_a_manual_schedule_that_is_published_in_mid_year_keeps_its_date(office):
    day = date(2026, 12, 19)
    master = office.kept(day)
    run = what_if("{stability_first: false, max_instructors: {2029: 24}}")
    assert select("runs", run_id=run)[0]["as_of"] == day
    assert [s for s in starts(run, "Korean") if s[0] < day] == []
    assert changes(run) != changes(master) == []


def test_the_plan_starts_from_those_who_are_there(office):
    office.kept()
    fewer = {"staff": [(2026, 26), (2027, 24)]}
    hires = office.draft(APRIL, **fewer)
    assert figures(hires)["staff"][0] == 26
    assert "FY2027 has 24 instructors now. This plan hires 2 more" in notes(hires)
    for scenario in ("max_instructors: {2027: 24}", "stability_first: false"):
        run = office.draft(APRIL, scenario, **fewer)
        assert (figures(run)["staff"][0], "hires" in notes(run)) == (24, False)


def test_a_cap_binds_from_the_date_on_and_the_weeks_before_still_count(office):
    office.kept()
    office.roll()
    fewer = {"first_year": 2028, "staff": [(2028, 20)]}
    late = office.draft(JANUARY, "max_instructors: {2028: 20}", **fewer)
    [year, *_] = select("staffing", run_id=late, plan="model")
    assert (year["instructors"], year["charged_instructors"]) == (20, 24)
    weeks = select("weekly_load", run_id=late, plan="model", week_kind="teaching")
    assert all(week["in_class"] <= week["on_payroll"] for week in weeks)
    row = figures(late)
    assert row["model_instructor_years"] == sum(row["staff"]) + 4
    assert "its weeks before 2028-01-01 needed 24" in notes(late)


def test_carry_over_has_names_and_reads_back(office, tmp_path):
    office.kept()
    run = office.roll()
    assert (BASIC, LAST_JULY, 3, 34, 2) in carried(run)
    osi_here("export", run, "--out", tmp_path / "out")
    teams = [row for row in read_csv(tmp_path / "out/teams.csv") if row["carried_over"] == "true"]
    assert {(r["course"], r["start_date"]) for r in teams} == {
        (c[0], str(c[1])) for c in carried(run)
    }

    folder = office.extract("team_size: 5", first_year=2028, manual_schedule=own_schedule()[12:20])
    shutil.copy(tmp_path / "out/carryover.csv", folder)
    assert read_extract(folder).warnings == ()
    assert carried(plan(folder)) == carried(again := replan(folder, JANUARY)) == carried(run)
    assert "replace all" not in notes(again)


@pytest.mark.parametrize(
    ("tables", "more"),
    [
        ({"actual_starts": [(BASIC, LAST_JULY, 3, 49)]}, 3 * 2 * 2),
        ({"actual_starts": [(BASIC, LAST_JULY, 2), (BASIC, LAST_JULY, 1, 49)]}, 2 * 2),
        ({"actual_starts": [(BASIC, LAST_JULY, 3, 10)]}, -3 * 2 * 34),
        ({"actual_starts": [(REFRESHER, "2027-06-28", 1, 16)]}, 2 * 2),
        ({"carryover": [(BASIC, LAST_JULY, 3, 36)]}, 3 * 2 * 2),
        ({"carryover": [(BASIC, LAST_JULY, 0, 0)]}, -3 * 2 * 34),
    ],
)
def test_one_of_last_years_classes_is_corrected_alone(office, tables, more):
    office.kept()
    assert carried_in(office.roll()) == 514
    run = office.replan(JANUARY, first_year=2028, **tables)
    assert (carried_in(run), manual_need(run)[0]) == (514 + more, figures(run)["staff"][0])
    for kept_in_the_extract in (tables, {}):
        later = office.draft(date(2028, 4, 1), first_year=2028, **kept_in_the_extract)
        assert carried_in(later) == 514 + more


def test_rows_that_replace_the_carry_over_say_what_they_drop(office):
    office.kept()
    office.roll()
    run = office.draft(JANUARY, first_year=2028, carryover=[("", "", 3, 37)])
    assert "514 instructor-weeks become 222" in notes(run)
    assert "3 sections (Korean Basic from 2027-07-12)" in notes(run)


def test_an_entry_says_that_one_section_of_a_week_runs_longer(office):
    office.kept()
    rows = StartRow("Korean", BASIC, LAST_JULY, 2, 47), StartRow("Korean", BASIC, LAST_JULY, 1, 50)
    enter("One runs longer", Content(starts=rows), "test")
    run = office.replan(date(2027, 9, 1), actual_starts=[(BASIC, LAST_JULY, 3)])
    assert savings(run) == {0}
    edited = publish(str(moved_by_hand(run, BASIC, date(2028, 2, 14), date(2028, 2, 21))), "test")
    for each in (run, edited):
        week = select("schedule", run_id=each, plan="model", start_date=LAST_JULY)
        assert sorted((row["sections"], row["length_weeks"]) for row in week) == [(1, 50), (2, 47)]
    assert carried_in(office.roll(actual_starts=[(BASIC, LAST_JULY, 3)])) == 514 + 2 * 3


def test_a_corrected_start_changes_a_closed_year(office):
    first = office.followed(staff=[(2026, 26)])
    paid = {"staff": [(2027, figures(first)["staff"][0])]}
    office.roll(**paid)
    closed = line(2027)
    run = office.replan(JANUARY, first_year=2028, actual_starts=[(BASIC, JULY, 3)], **paid)
    assert line(2027)["taught_instructors"] > closed["taught_instructors"]
    assert line(2027)["saved_so_far"] == 26 - line(2027)["taught_instructors"]
    assert (BASIC, date(2027, 6, 28)) in {row[:2] for row in carried(run)}


def test_a_draft_from_before_the_roll_may_not_rewrite_the_year_that_is_over(office):
    office.kept()
    afresh = what_if("{stability_first: false, max_starts_per_week: 1}")
    office.roll(scenario="stability_first: true")
    with pytest.raises(InputError, match="disagrees with run 4 about what started before 2027-10"):
        publish(str(afresh), "test")
