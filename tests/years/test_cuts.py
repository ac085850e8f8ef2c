"""A ceiling through an office's years: what is left out, what comes back, and what is saved."""

from datetime import date

import pytest

from model.faults import InputError
from tests.support import notes, osi_here, select, starts, what_if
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
    savings,
)
from warehouse.office.publishing import publish

pytestmark = pytest.mark.slow

CUT = "unmet_demand: least\nmax_total_instructors: {2027: 24, 2028: 16, 2029: 16}"
LATER_CUT = "unmet_demand: least\nmax_total_instructors: {2029: 10}"
LIFTED = "max_total_instructors: {2027: null, 2028: null, 2029: null}"
UNPAID = [(2026, 26)]  # so that FY2027's staff is the plan's
BUSY = {"staff": UNPAID, "students": {(BASIC, 2027): 150}}  # too many for 24


def unmet(run):
    rows = select("unmet", run_id=run)
    return {(row["course"], row["fiscal_year"]): (row["sections"], row["students"]) for row in rows}


def saves_nothing(run):
    by_year = (row["saved_dollars"] for row in select("savings_by_year", run_id=run))
    shown = {value for name, value in figures(run).items() if "saved" in name}
    return {*shown, *by_year} == {None} and not select("comparisons", run_id=run)


def work_left(run):
    return figures(run)["model_carried_out_weeks"]


def test_a_cut_has_no_saving_anywhere_and_borrows_nothing(office):
    plain = office.followed(**BUSY)
    cut = publish(str(what_if(CUT)), "test")
    assert figures(cut)["staff"] == [24, 16, 16]
    taught = sum(sections for _, _, sections in starts(cut, "Korean"))
    assert taught + sum(sections for sections, _ in unmet(cut).values()) == 48
    assert work_left(cut) <= work_left(plain) + 50
    assert saves_nothing(cut)
    assert [line(year)["forecast_saving"] for year in (2027, 2028, 2029)] == [None] * 3
    [row] = select("cuts", run_id=cut)
    fewer = figures(plain)["model_instructor_years"] - 56
    assert (row["cut_instructor_years"], row["cut_dollars"]) == (fewer, fewer * 100_000)
    assert "demand left out makes cheaper: Korean" in osi_here("ledger").stdout
    assert "lower payroll is a cut): Korean" in osi_here("compare", "manual", cut).stdout


def test_a_replan_with_nothing_changed_keeps_the_cut_as_it_is(office):
    first = office.followed(settings=CUT, **BUSY)
    for day in (APRIL, JULY, OCTOBER):
        again = office.replan(day, settings=CUT, **BUSY)
        assert changes(again) == []
        assert unmet(again) == unmet(first) != {}
        assert (
            select("cuts", run_id=again)[0] | {"run_id": first} == select("cuts", run_id=first)[0]
        )


def test_a_replan_puts_back_what_it_can_and_says_why(office):
    office.followed(**BUSY)
    cut = publish(str(what_if(CUT)), "test")
    inherited = office.draft(date(2026, 10, 1), **BUSY)
    assert unmet(inherited) == unmet(cut)
    assert "ceiling (FY2027): 24" in notes(inherited)

    back = office.draft(date(2026, 10, 1), LIFTED, **BUSY)
    assert unmet(back) == {}
    added = [change for change in changes(back) if change["change"] == "added"]
    assert sum(c["sections"] for c in added) == sum(n for n, _ in unmet(cut).values())
    assert {c["reason"] for c in added} == {"It had been left out, and there is room for it now."}
    assert savings(back)


def test_what_was_left_out_in_a_year_that_is_over_stays_out_under_either_setting(office):
    office.followed(**BUSY)
    cut = publish(str(what_if(CUT)), "test")
    missed = {key: gone for key, gone in unmet(cut).items() if key[1] == 2027}
    assert missed
    for setting in ("least", "refuse"):
        later = office.draft(OCTOBER, f"{LIFTED}\nunmet_demand: {setting}", **BUSY)
        assert unmet(later) == missed
        assert saves_nothing(later)


def test_the_saving_stays_withheld_while_a_missed_class_could_still_have_been_running(office):
    untouched = manual_need(office.followed(**BUSY))
    publish(str(what_if("unmet_demand: least\nmax_total_instructors: {2027: 24}")), "test")
    rolled = office.roll(2028, staff=[(2027, 24)])
    assert unmet(rolled) == {}
    assert saves_nothing(rolled)
    assert "demand that an earlier plan left out" in figures(rolled)["left_out"]
    assert (line(2027)["state"], line(2027)["saved_so_far"]) == ("paid", None)
    assert line(2028)["forecast_saving"] is None
    assert line(2029)["forecast_saving"] is not None

    again = office.roll(2029, staff=[])
    assert savings(again)
    assert manual_need(again)[0] == untouched[2]


def test_lowering_a_past_years_demand_to_those_who_were_taught_makes_no_saving(office):
    cut = office.followed(settings=CUT, **BUSY)
    _, turned_away = unmet(cut)[BASIC, 2027]
    enrolled = {(BASIC, 2027): 150 - turned_away}
    for scenario in (LIFTED, ""):
        later = office.replan(OCTOBER, scenario, staff=[(2026, 26), (2027, 24)], students=enrolled)
        assert (BASIC, 2027) not in unmet(later)
        assert saves_nothing(later)
        assert (line(2027)["state"], line(2027)["saved_so_far"]) == ("paid", None)


def test_a_year_that_closes_before_the_cut_keeps_its_saving(office):
    first = office.followed(staff=UNPAID)
    paid = figures(first)["staff"][0]
    closing = office.replan(OCTOBER, LATER_CUT, staff=[(2026, 26), (2027, paid)])
    assert min(year for _, year in unmet(closing)) >= 2028
    assert line(2027)["saved_so_far"] == 26 - paid
    assert [line(year)["forecast_saving"] for year in (2028, 2029)] == [None, None]
    cancelled = [change["reason"] for change in changes(closing) if change["change"] == "cancelled"]
    assert cancelled
    assert all(reason.startswith("The limits leave out") for reason in cancelled)


def test_it_keeps_it_too_when_the_roll_drops_that_year(office):
    office.followed(staff=UNPAID)
    cut = office.replan(APRIL, LATER_CUT, staff=UNPAID)
    paid = figures(cut)["staff"][0]
    assert line(2027)["forecast_saving"] is None
    office.roll(2028, staff=[(2027, paid)])
    assert line(2027)["saved_so_far"] == 26 - paid


def test_a_section_added_by_hand_adds_no_students_to_turn_away(office):
    first = office.followed(staff=UNPAID)
    publish(str(moved_by_hand(first, BASIC, None, date(2029, 1, 8))), "test")
    cut = office.draft(APRIL, LATER_CUT, staff=UNPAID)
    sections, students = unmet(cut)[BASIC, 2029]
    assert students == 90 - 10 * (10 - sections)


def test_a_ceiling_below_those_who_are_hired_has_no_plan_and_names_the_lowest(office):
    office.followed()
    why = figures(office.draft(APRIL, "unmet_demand: least\nmax_total_instructors: {2027: 20}"))
    assert why["status"] == "no_plan"
    assert "FY2027 has 26 instructors already." in why["explanation"]
    assert (
        "The lowest ceiling that works with demand left out is 26 in FY2027" in why["explanation"]
    )


def test_a_section_cancelled_by_hand_is_more_unmet_demand_and_one_put_back_is_less(office):
    cut = office.followed(settings=CUT, **BUSY)
    (course, year), (sections, students) = next(iter(unmet(cut).items()))
    own = select("schedule", run_id=cut, plan="model", course=course, fiscal_year=year)
    monday = own[0]["start_date"]
    fewer = moved_by_hand(cut, course, monday, None)
    assert unmet(fewer) == unmet(cut) | {(course, year): (sections + 1, students + 10)}
    assert saves_nothing(fewer)
    assert select("cut_bounds", run_id=fewer)[0]["loss_bound"] is None
    assert unmet(moved_by_hand(fewer, course, None, monday)) == unmet(cut)


def test_an_edit_may_not_hide_the_cut_past_the_last_year(office):
    cut = office.followed(settings=CUT, **BUSY)
    with pytest.raises(InputError, match=r"'work left'.*after FY2029, and a plan that leaves"):
        moved_by_hand(cut, BASIC, None, date(2029, 9, 24))


def test_what_is_left_out_follows_a_renamed_course(office):
    cut = office.followed(settings=CUT, **BUSY)
    rows = [
        (course, length, year, 150 if (length, year) == (47, 2027) else students)
        for course, length, students in (("Korean I", 47, 90), (REFRESHER, 12, 50))
        for year in (2027, 2028, 2029)
    ]
    renamed = f"{CUT}\nrenamed: {{{BASIC}: Korean I}}"
    later = office.draft(OCTOBER, settings=renamed, staff=UNPAID, requirements=rows)
    assert changes(later) == []
    assert unmet(later) == {
        (c.replace(BASIC, "Korean I"), y): n for (c, y), n in unmet(cut).items()
    }


def test_a_draft_from_before_the_ceiling_does_not_undo_it_unasked(office):
    office.followed(**BUSY)
    older = office.draft(date(2026, 10, 1), **BUSY)
    publish(str(what_if(LATER_CUT)), "test")
    with pytest.raises(InputError, match=r"ceiling \(FY2029\): 10"):
        publish(str(older), "test")


def test_going_back_gives_no_saving_to_a_year_that_closed_as_a_cut(office):
    office.followed(**BUSY)
    uncut = office.draft(date(2026, 10, 1), **BUSY)
    publish(str(what_if(CUT)), "test")
    paid = {**BUSY, "staff": [(2026, 26), (2027, 24)]}
    office.replan(OCTOBER, **paid)
    closed = line(2027)
    assert (closed["state"], closed["saved_so_far"]) == ("paid", None)
    publish(str(uncut), "test", allow_stale=True)
    assert line(2027) == closed
    office.replan(OCTOBER, **paid)
    assert line(2027) == closed
