"""Savings and the ledger, through an office's years."""

from datetime import date

import pytest

from model.calendar import WEEK, CalendarRules
from tests.support import notes, osi_here, plan, replan, result, select, what_if, write_extract
from tests.years.korean import (
    APRIL,
    BASIC,
    JULY,
    OCTOBER,
    REFRESHER,
    changes,
    figures,
    line,
    manual_need,
    moved_by_hand,
    own_schedule,
    savings,
)
from warehouse.office.adopting import publish_manual
from warehouse.office.publishing import publish

pytestmark = pytest.mark.slow

LASTING = "{goal: lasting, effort: quick, stages: [osi1], instructor_year_cost: 100000}"


def saved_so_far():
    return sum(row["saved_so_far_dollars"] or 0 for row in select("ledger"))


@pytest.mark.parametrize(
    ("as_of", "scenario", "extract"),
    [
        (JULY, "team_size: 3", {}),
        (JULY, "", {"settings": "team_size: 3"}),
        (date(2027, 9, 6), "", {"weeks": 64}),
    ],
)
def test_what_has_started_keeps_its_length_and_team_in_both_plans(office, as_of, scenario, extract):
    office.kept()
    run = office.replan(as_of, scenario, **extract)
    assert (changes(run), savings(run)) == ([], {0})
    office.roll(staff=[(2027, figures(run)["staff"][0])], **extract)
    assert (line(2027)["state"], saved_so_far(), line(2028)["forecast_saving"]) == ("paid", 0, 0)


def thirty_weeks(folder, first_year, late=0, manual=True, payroll=()):
    """Nine sections a year, all begun in October but for the `late` ones of September."""
    years, mondays = range(first_year, first_year + 3), CalendarRules().mondays
    rows = [
        ("Dutch", "Basic", monday, 3)
        for year in range(first_year - bool(late), years.stop)
        for monday in (*mondays(year)[: 3 - late], *mondays(year)[-2:][:late])
    ]
    tables = {"manual_schedule": rows} if manual else {}
    tables |= {"staff": [("Dutch", *row) for row in payroll]} if payroll else {}
    demand = [("Dutch", "Basic", 30, year, 9) for year in years]
    return write_extract(folder / str(first_year), demand, LASTING, **tables)


@pytest.mark.parametrize(("late", "manual"), [(0, True), (1, False)])
def test_the_manual_plan_rolls_forward_from_its_own_past(in_memory, tmp_path, late, manual):
    run = publish(str(plan(thirty_weeks(tmp_path, 2027, late))), "test")
    payroll = []
    for year in (2028, 2029, 2030):
        payroll.append((year - 1, 14))
        folder = thirty_weeks(tmp_path, year, late, manual, payroll)
        run = publish(str(replan(folder, date(year - 1, 10, 1))), "test")
        assert manual_need(run) == [18, 18, 18]
    assert saved_so_far() == 3 * (18 - 14) * 100_000


def test_a_schedule_that_is_first_given_after_a_roll_is_not_charged_osis_carry_over(
    in_memory, tmp_path
):
    publish(str(plan(thirty_weeks(tmp_path, 2027, manual=False))), "test")
    run = replan(thirty_weeks(tmp_path, 2028), OCTOBER)
    assert select("staffing", run_id=run, plan="model")[0]["carried_in_weeks"] > 0
    assert manual_need(run) == [18, 18, 18]
    assert "has no rows before FY2028" in notes(run)


@pytest.mark.parametrize(("paid", "unfilled"), [(21, 5), (29, 0)])
def test_an_office_that_keeps_its_schedule_saves_nothing_at_any_payroll(office, paid, unfilled):
    office.kept()
    office.roll(staff=[(2027, paid)])
    assert (line(2027)["saved_so_far"], line(2027)["unfilled_posts"]) == (0, unfilled)
    assert ("5 unfilled posts" in osi_here("ledger").stdout) == bool(unfilled)


def test_resignations_are_no_saving_while_the_year_is_under_way(office):
    office.kept()
    run = office.replan(date(2027, 9, 27), staff=[(2026, 26), (2027, 21)], weeks=47)
    assert (savings(run), line(2027)["forecast_saving"]) == ({0}, 0)


@pytest.mark.parametrize("as_of", [date(2026, 12, 19), None])
def test_staff_that_was_hired_before_osi_is_charged_to_both_plans(office, as_of):
    hired = [(2026, 26), (2027, 29)]
    assert savings(office.kept(as_of, staff=hired)) == {0}
    assert savings(office.replan(APRIL, staff=hired)) == {0}
    assert {row["forecast_saving"] for row in select("ledger")} == {0}


@pytest.mark.parametrize("as_of", [date(2026, 12, 19), None])
def test_that_staff_stays_charged_once_osi_is_followed_but_for_those_who_leave(office, as_of):
    office.followed(as_of, staff=[(2026, 26), (2027, 29)])
    assert manual_need(office.replan(APRIL, staff=[(2026, 26), (2027, 29)])) == [29, 26, 26]
    office.roll(staff=[(2027, 28)])
    assert (line(2027)["manual_instructors"], line(2027)["saved_so_far"]) == (28, 0)


def test_totals_by_year_are_charged_that_staff_too(in_memory, tmp_path):
    tables = {
        "manual_totals": [("Dutch", 4, 1994)],
        "staff": [("Dutch", 1994, 6)],
        "actual_starts": [("Dutch", "Basic", "1993-10-04", 1)],
    }
    folder = write_extract(tmp_path / "x", [("Dutch", "Basic", 20, 1994, 2)], **tables)
    run = plan(folder, as_of=date(1994, 1, 1))
    assert (result(run, "Dutch")["saved_instructor_years"], manual_need(run)) == (0, [6])


def test_two_half_sections_in_one_week_save_nothing_against_themselves(in_memory, tmp_path):
    halves = [("Dutch", "Basic", "1993-10-04", 0.5)] * 2
    demand = [("Dutch", "Basic", 20, 1994, 1)]
    folder = write_extract(tmp_path / "x", demand, "team_size: 3", manual_schedule=halves)
    assert result(publish_manual(str(plan(folder)), "test"), "Dutch")["saved_dollars"] == 0


@pytest.mark.parametrize("by_scenario", [False, True])
def test_no_lay_offs_keeps_the_idle_staff_in_both_plans(in_memory, tmp_path, by_scenario):
    def extract(first_year):
        demand = [
            ("Dutch", "Basic", 20, year, 3 if year == 1994 else 1) for year in (1994, 1995, 1996)
        ]
        manual = [("Dutch", "Basic", day, n) for day, n in zip(days, (3, 1, 1), strict=True)]
        return write_extract(
            tmp_path / str(first_year),
            demand[first_year - 1994 :],
            "" if by_scenario else "max_let_go: 0",
            manual_schedule=manual,
            staff=[("Dutch", 1993, 4)],
        )

    days = "1993-10-04", "1994-10-03", "1995-10-02"
    run = publish(str(plan(extract(1994), "max_let_go: 0" if by_scenario else "")), "test")
    assert (manual_need(run), result(run, "Dutch")["staff"]) == ([6, 6, 6], [4, 4, 4])
    run = replan(extract(1995), date(1994, 10, 1))
    assert (manual_need(run), result(run, "Dutch")["saved_instructor_years"]) == ([6, 6], 4)


def test_a_limit_on_lay_offs_does_not_reach_back_into_the_year_under_way(office):
    office.followed(staff=[(2026, 40)])
    assert manual_need(office.draft(APRIL, "max_let_go: 0", staff=[(2026, 40)])) == [26, 26, 26]


def test_a_closed_year_stays_as_it_was_written_down(office):
    first = office.followed(staff=[(2026, 26)])
    staff = [(2026, 26), (2027, paid := figures(first)["staff"][0])]
    closing = office.replan(OCTOBER, "instructor_year_cost: 150000", staff=staff)
    closed = line(2027)
    assert closed["saved_so_far_dollars"] == (26 - paid) * 100_000 > 0
    assert line(2028)["instructor_year_cost"] == 150_000
    for step in (
        lambda: office.replan(date(2028, 1, 1), "team_size: 3", staff=staff),
        lambda: publish(str(first), "test"),
        lambda: publish(str(what_if("instructor_year_cost: 1")), "test"),
        lambda: publish(str(closing), "test"),
        lambda: office.roll(staff=staff),
    ):
        step()
        assert line(2027) == closed
    office.replan(date(2028, 1, 1), first_year=2028, staff=[(2027, paid + 1)])
    publish(str(closing), "test")
    assert line(2027)["saved_so_far_dollars"] == closed["saved_so_far_dollars"] - 100_000


def test_a_draft_from_before_the_close_does_not_reopen_the_year(office):
    office.followed(staff=[(2026, 26)])
    draft = office.draft(APRIL, "team_size: 3", staff=[(2026, 26)])
    office.roll(staff=[(2027, 24)])
    closed = line(2027)
    publish(str(draft), "test", allow_stale=True)
    office.roll(staff=[(2027, 24)])
    assert line(2027) == closed


def test_a_class_from_before_osi_is_corrected_in_both_books_after_its_year_closed(office):
    office.followed(date(2027, 3, 1))
    office.roll(staff=[(2027, 26)])
    was = line(2027)
    longer = [(BASIC, "2027-01-11", 2, 47), (BASIC, "2027-02-15", 1, 5)]
    run = office.replan(date(2028, 1, 1), first_year=2028, actual_starts=longer)
    [manual] = select("corrected_years", run_id=run, plan="manual")
    assert (manual["fiscal_year"], manual["need"], was["manual_instructors"]) == (2027, 24, 26)
    office.replan(date(2028, 4, 1), first_year=2028, staff=[(2027, 24)])
    assert line(2027)["manual_instructors"] == 24


def test_a_year_that_a_mistyped_date_closed_is_opened_only_when_asked(office):
    first = office.followed(staff=[(2026, 26)])
    office.replan(date(2028, 4, 1), staff=[(2026, 26), (2027, 24)])
    assert f"osi publish {first} --reopen" in osi_here("publish", first).stdout
    assert line(2027)["state"] == "paid"
    assert "Open again in the ledger: FY2027" in osi_here("publish", first, "--reopen").stdout
    assert line(2027)["state"] == "forecast"
    office.replan(JULY, staff=[(2026, 26), (2027, 28)])
    office.roll(staff=[(2026, 26)])
    assert line(2027)["saved_so_far"] == 26 - 28


def test_a_mistaken_correction_is_put_right_by_stating_what_really_started(office):
    office.followed(staff=[(2026, 26)])
    closing = office.roll(staff=[(2027, 24)])
    closed, real = line(2027), select("schedule", run_id=1, plan="model")[0]
    office.replan(date(2028, 1, 1), first_year=2028, actual_starts=[(REFRESHER, "2027-04-12", 9)])
    publish(str(closing), "test")
    assert line(2027) != closed
    true = [(real["course"], real["start_date"], real["sections"])]
    office.replan(date(2028, 1, 1), first_year=2028, actual_starts=true, staff=[(2027, 24)])
    assert line(2027) == closed


def test_a_start_that_is_recorded_after_an_early_roll_reaches_the_ledger(office):
    office.followed(staff=[(2026, 26)])
    office.replan(date(2027, 8, 2), first_year=2028)
    extra = {"first_year": 2028, "actual_starts": [(REFRESHER, "2027-04-12", 9)]}
    for as_of in (date(2027, 9, 15), OCTOBER):
        office.replan(as_of, **extra)
    assert line(2027)["taught_instructors"] > 26


def test_a_course_that_is_dropped_runs_out_in_both_books(office):
    office.kept()
    basic = [(BASIC, 47, year, 90) for year in (2027, 2028, 2029)]
    manual = [row for row in own_schedule() if row[0] == BASIC]
    assert savings(office.draft(date(2027, 8, 30), requirements=basic)) == {0}
    assert savings(
        office.replan(date(2027, 8, 30), requirements=basic, manual_schedule=manual)
    ) == {0}
    assert savings(office.roll(requirements=basic[1:], manual_schedule=manual)) == {0}


def test_fixed_staff_is_charged_to_the_institute_alone_however_often_it_is_re_planned(office):
    office.kept()
    for _ in range(2):
        assert manual_need(office.roll(scenario="fixed_instructors: {2028: 30}"))[0] == 26
        assert line(2028)["forecast_saving"] == -4


def test_a_dated_what_if_that_changes_nothing_costs_nothing(office):
    base = office.followed()
    assert figures(base)["staff"][0] < 26
    run = what_if("{name: nothing, stability_first: true}", as_of=APRIL)
    said = osi_here("compare", base, run).stdout
    assert "Change in cost: $0" in said
    assert "has 26 instructors in FY2027 whatever the scenario" in said


@pytest.mark.parametrize("name_at_the_roll", ["Dutch", "Flemish"])
def test_a_renamed_language_has_one_line_a_year(in_memory, tmp_path, name_at_the_roll):
    def extract(name, first_year):
        rows = [(name, "Basic", 20, year, 2) for year in range(first_year, 1996)]
        renamed = "renamed: {Dutch: Flemish}" if name == "Flemish" else ""
        return write_extract(tmp_path / f"{name}{first_year}", rows, renamed)

    first = publish(str(plan(extract("Dutch", 1994))), "test")
    publish(str(replan(extract("Flemish", 1994), date(1994, 1, 1))), "test")
    osi_here("publish", first)
    publish(str(replan(extract(name_at_the_roll, 1995), date(1994, 10, 1))), "test")
    assert [(row["language"], row["fiscal_year"]) for row in select("ledger")] == [
        (name_at_the_roll, 1994),
        (name_at_the_roll, 1995),
    ]


def test_a_slip_in_the_offices_own_schedule_is_in_both_books(office):
    office.kept()
    was = date(2027, 8, 23)
    slip = [(REFRESHER, was, 0), (REFRESHER, was + 2 * WEEK, 3), (BASIC, "2027-02-15", 1, 20)]
    run = office.replan(date(2027, 9, 20), actual_starts=slip)
    assert (savings(run), figures(run)["manual_adjusted"]) == ({0}, False)
    office.roll(staff=[(2027, 24)])
    assert (line(2027)["taught_instructors"], line(2027)["saved_so_far"]) == (24, 0)
    assert line(2028)["forecast_saving"] == 0


def test_a_slip_in_osis_schedule_leaves_the_manual_plan_alone(office):
    run = office.followed()
    start = select("schedule", run_id=run, plan="model", course=BASIC)[0]
    longer = [(BASIC, start["start_date"], start["sections"], 100)]
    assert manual_need(office.draft(JULY, actual_starts=longer)) == [26, 26, 26]


def test_a_section_that_the_estimate_started_stays_an_estimate(office):
    office.followed()
    office.replan(date(2027, 1, 1), students={(REFRESHER, 2027): 60})
    run = office.draft(date(2027, 9, 27), students={(REFRESHER, 2027): 60})
    assert select("adjustments", run_id=run) == [
        {**row, "run_id": run} for row in select("adjustments", run_id=run - 1)
    ]
    assert figures(run)["manual_adjusted"]


def test_a_schedule_that_leaves_years_empty_saves_nothing_when_it_is_edited(office):
    master = office.kept(manual_schedule=[r for r in own_schedule() if r[1] < "2027-10"])
    edited = moved_by_hand(master, BASIC, date(2027, 2, 15), date(2027, 2, 22))
    assert figures(edited)["leading_dollars"] is None


def test_a_start_of_osi_s_own_that_slips_stays_out_of_the_manual_book(office):
    """Both books have the refresher of 4 January, and part when the Basic start after it moves."""
    master = moved_by_hand(office.kept(), BASIC, date(2027, 1, 11), date(2027, 1, 25))
    publish(str(moved_by_hand(master, REFRESHER, date(2027, 6, 28), date(2027, 4, 12))), "test")
    slips = [
        (date(2027, 1, 4), 0),
        (date(2027, 1, 18), 1),
        (date(2027, 4, 12), 0),
        (date(2027, 4, 26), 1),
    ]
    run = office.draft(JULY, actual_starts=[(REFRESHER, *row) for row in slips])
    manual = select("schedule", run_id=run, plan="manual", course=REFRESHER, fiscal_year=2027)
    assert [row["start_date"].month for row in manual] == [1, 6, 8]
    assert (manual[0]["start_date"], manual_need(run)) == (date(2027, 1, 18), [26, 26, 26])


def test_a_year_that_closed_with_no_manual_figure_takes_the_next_replans(office):
    no_schedule = {"manual_schedule": [], "staff": [(2026, 26), (2027, 26)]}
    office.followed(manual_schedule=[])
    office.replan(OCTOBER, **no_schedule)
    assert (line(2027)["state"], line(2027)["manual_instructors"]) == ("paid", None)
    office.replan(OCTOBER, staff=no_schedule["staff"])
    assert line(2027)["manual_instructors"] == 26
