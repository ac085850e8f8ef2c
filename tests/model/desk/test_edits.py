"""Edits judged without a solver, and held against the audit."""

import random
from dataclasses import replace
from datetime import date

import pytest

from model.audit import audit
from model.calendar import CalendarRules
from model.desk.base import Base
from model.desk.edits import Edit
from model.desk.effect import effect_of
from model.desk.from_rows import edits_in
from model.desk.weeks import options, ranked, room_for_more
from model.extract import StartRow
from model.faults import InputError
from model.load import peak_by_year
from model.problem import Carryover, Offering, Problem
from model.schedule import Schedule, Start
from model.settings import SectionRules

OCT, JAN, FEB, APR, JUL = (
    date(1993, 10, 4),
    date(1994, 1, 3),
    date(1994, 2, 7),
    date(1994, 4, 4),
    date(1994, 7, 4),
)
NEXT_OCT = date(1994, 10, 3)


def base_of(
    starts=((OCT, 1), (JAN, 1), (NEXT_OCT, 1)), staff=None, course=None, desk=None, **rules
):
    """Ten-week sections. As it stands, one team teaches them all."""
    starts = tuple(Start(monday, "Basic", sections, 10) for monday, sections in starts)
    offerings = tuple(
        Offering("Basic", year, 10, sections, **course or {})
        for year in (1994, 1995)
        if (sections := sum(s.sections for s in starts if (s.monday < NEXT_OCT) == (year == 1994)))
    )
    problem = Problem("Dutch", 1994, 1995, offerings, **rules)
    schedule = Schedule(starts, staff or peak_by_year(problem, starts))
    return Base(problem, schedule, 1000, {"Basic": SectionRules()}, **desk or {})


def edit(leaves, joins, sections=1):
    return Edit("Dutch", "Basic", sections, leaves, joins)


def rules_broken(base, *edits):
    return [broken.reason.rule for broken in effect_of(base, edits).broken]


def test_a_move_costs_a_team_only_where_sections_overlap():
    assert effect_of(base_of(), [edit(OCT, APR)]).after.staff == [2, 2]
    effect = effect_of(base_of(), [edit(OCT, FEB)])
    assert (effect.after.staff, effect.before.cost, effect.after.cost) == ([4, 2], 4000, 6000)
    assert not effect_of(base_of(), [edit(OCT, FEB), edit(FEB, OCT)]).changes_anything


def test_a_split_ends_a_triple_and_a_late_start_leaves_work():
    late = date(1995, 9, 18)  # two of its ten weeks are in the plan
    effect = effect_of(base_of([(NEXT_OCT, 3)]), [edit(NEXT_OCT, late)])
    assert (effect.before.triple_starts, effect.after.triple_starts) == (1, 0)
    assert (effect.after.staff, effect.after.work_left) == ([0, 4], 16)


@pytest.mark.parametrize(
    ("rule", "change", "setting"),
    [
        ("fiscal year", edit(JAN, date(1995, 1, 2)), {}),
        ("fiscal year", edit(JAN, date(2094, 1, 4)), {}),
        ("fiscal year", edit(None, date(1990, 1, 1)), {}),
        ("teaching week", edit(JAN, date(1993, 12, 27)), {}),
        ("teaching week", edit(JAN, APR), {"calendar_rules": CalendarRules(closed_weeks=(APR,))}),
        ("no-start season", edit(JAN, date(1993, 11, 22)), {}),
        ("end after the break", edit(OCT, date(1993, 10, 18)), {}),
        ("barred week", edit(JAN, APR), {"course": {"barred": (APR,)}}),
        ("starts per week", edit(JAN, OCT), {"course": {"max_starts_per_week": 1}}),
        ("the past", edit(OCT, APR), {"desk": {"today": JAN}}),
        ("the past", edit(None, OCT), {"desk": {"today": JAN}}),
        ("pinned start", edit(JAN, APR), {"desk": {"ruled_pins": {("Basic", JAN): 1}}}),
        ("half sections", edit(JAN, APR, 0.5), {}),
        ("staff cap", edit(OCT, FEB), {"max_staff": {1994: 2}}),
        ("fixed staff", edit(OCT, FEB), {"fixed_staff": {1994: 2}}),
        ("let go", edit(OCT, FEB), {"max_let_go": 0, "max_staff": {1995: 2}}),
        ("wait between starts", edit(JAN, JUL), {"course": {"max_weeks_between_starts": 30}}),
    ],
)
def test_each_rule(rule, change, setting):
    (broken,) = effect_of(base_of(**setting), [change]).broken
    assert broken.reason.rule == rule
    assert broken.monday in (change.from_date, change.to_date)
    assert f"Basic on {broken.monday} breaks the rule '{rule}'" in str(broken)


def test_what_was_broken_already_blocks_only_an_edit_that_makes_it_worse():
    in_season = date(1993, 12, 6)
    base = base_of([(in_season, 1), (APR, 5)], max_staff={1994: 4})
    assert rules_broken(base, edit(APR, JUL)) == []
    assert rules_broken(base, edit(APR, in_season)) == ["no-start season"]
    assert rules_broken(base, edit(in_season, APR)) == ["starts per week", "staff cap"]


def test_staff_follows_the_need_but_keeps_those_hired_or_kept_on_purpose():
    def staff(*edits, **setting):
        return effect_of(base_of(**setting), edits).after.staff

    cancel = edit(NEXT_OCT, None)
    assert staff(cancel) == [2, 0]
    assert staff(cancel, desk={"today": NEXT_OCT}) == [2, 2]
    assert staff(cancel, desk={"payroll": {1995: 2}}) == [2, 2]
    assert staff(cancel, fixed_staff={1995: 2}) == [2, 2]
    assert staff(edit(OCT, FEB), max_let_go=1) == [4, 3]
    assert staff(edit(OCT, FEB), staff={1994: 2, 1995: 6}) == [4, 6]
    assert staff(edit(OCT, FEB), staff={1994: 4, 1995: 2}) == [4, 2]


def test_a_pair_ends_when_its_second_section_leaves():
    second = date(1994, 3, 14)
    base = base_of([(JAN, 1), (second, 1)])
    first, other = base.schedule.starts
    base = replace(base, schedule=replace(base.schedule, starts=(replace(first, paired=1), other)))
    assert effect_of(base, [edit(None, JUL)]).schedule.starts[0].paired == 1
    assert effect_of(base, [edit(second, JUL)]).schedule.starts[0].paired == 0


def test_a_cancellation_says_how_many_seats_are_short():
    base = base_of(desk={"students": {("Basic", 1994): 17}})
    assert "7 seats short for 17 students" in effect_of(base, [edit(JAN, None)]).on_demand[0]
    assert "10 seats fewer" in effect_of(base_of(), [edit(JAN, None)]).on_demand[0]


def test_weeks_are_ranked_and_room_is_found():
    effect = effect_of(base_of(desk={"students": {("Basic", 1994): 17}}), [])
    best, *others = ranked(list(options(effect, "Basic", 1994, 1, OCT)), OCT)
    assert (best.monday, len(others)) == (date(1993, 10, 11), 50)
    assert next(o for o in others if o.monday == FEB).more_staff == {1994: 2}
    assert others[-1].barred_by
    room = next(room_for_more(effect))
    assert room.seats - room.students == 3
    # From the end of January's section, to ten weeks before the next year's first.
    assert (room.free[0].monday, room.free[-1].monday) == (date(1994, 3, 14), date(1994, 7, 25))


@pytest.mark.parametrize("seed", range(8))
def test_the_ranking_the_effect_and_the_audit_agree_on_every_week(seed):
    rng = random.Random(seed)
    plain = base_of().problem
    starts = [
        (plain.calendar.monday(week), rng.choice([1, 2, 3]))
        for offering in plain.offerings
        for week in sorted(rng.sample(plain.start_weeks(offering), 4))
    ]
    rules = {"carryover": (Carryover(9, 2),), "max_let_go": rng.choice([None, 8])}
    base = base_of(starts, **rules)
    rules["max_staff"] = {year: n + 2 for year, n in base.schedule.staff.items()}
    waits = (base_of(starts, course={"max_weeks_between_starts": n}, **rules) for n in range(5, 99))
    base = next(tight for tight in waits if not audit(tight.problem, tight.schedule))
    now, verdicts = effect_of(base, []), set()
    for leaving, sections in (*rng.sample(starts, 2), (None, 1)):
        year = plain.year_of(leaving or OCT)
        for option in options(now, "Basic", year, sections, leaving):
            then = effect_of(base, [edit(leaving, option.monday, sections)])
            findings = audit(base.problem_met_by(then.schedule.starts), then.schedule)
            assert bool(option.barred_by) == bool(then.broken) == bool(findings)
            verdicts.add(bool(findings))
            if not findings:
                assert option.instructor_years == sum(then.after.staff) - sum(now.after.staff)
                assert option.more_work_left == then.after.work_left - now.after.work_left
    assert verdicts == {True, False}


def edits_from(*rows, so_far=(), language="dutch"):
    rows = [StartRow(language, "BASIC", *row) for row in rows]
    return edits_in(rows, {"Dutch": base_of(), "Greek": base_of()}, so_far)


def test_rows_become_edits():
    assert edits_from((OCT, 1), (JAN, 1), (NEXT_OCT, 1)) == []
    assert edits_from((OCT, 1), (APR, 1), (NEXT_OCT, 1)) == [edit(JAN, APR)]
    assert edits_from((OCT, 1), (APR, 1), (NEXT_OCT, 1), so_far=[edit(JAN, APR)]) == []
    assert edits_from((OCT, 1), (JAN, 1), (NEXT_OCT, 1), so_far=[edit(JAN, APR)]) == []
    assert edits_from((OCT, 1), (OCT, 1), (JAN, 1)) == [edit(NEXT_OCT, OCT)]
    meant = edits_from((OCT, 2), (JAN, 1), (NEXT_OCT, 0))
    assert meant == [edit(None, OCT), edit(NEXT_OCT, None)]
    with pytest.raises(InputError, match="Did you mean 'Dutch'"):
        edits_from((OCT, 1), language="Dutc")
    with pytest.raises(InputError, match="takes 10 weeks, not 12"):
        edits_from((OCT, 1, 12))
