"""A manual schedule fitted to other demand."""

import random
from collections import Counter
from datetime import date
from itertools import combinations, combinations_with_replacement

import pytest

from model.calendar import CalendarRules
from model.load import peak_by_year, weekly_load
from model.prepare.estimate import to_adjust
from model.prepare.published import merged
from model.problem import Offering, Problem
from model.schedule import ManualStart, Start
from model.solve.adjusting import adjusted


def fitted(problem, *starts):
    written = merged(ManualStart(date.fromisoformat(str(day)), "A", n) for day, n in starts)
    return adjusted(to_adjust(problem, written, None))


def course(*sections, length=20, **rules):
    offerings = (Offering("A", 1994 + n, length, count) for n, count in enumerate(sections))
    return Problem("L", 1994, 1993 + len(sections), tuple(offerings), **rules)


def weeks(estimate):
    return [(str(start.monday), start.sections) for start in estimate.schedule.starts]


@pytest.mark.parametrize("seed", range(12))
def test_no_other_choice_favours_the_manual_plan_more(seed):
    rng = random.Random(seed)
    length, change = rng.choice([8, 20, 34, 47]), rng.choice([-2, -1, 1, 2])
    problem = course(4 + change, length=length)
    mondays = [problem.calendar.monday(week) for week in problem.start_weeks(problem.offerings[0])]
    written = rng.sample(mondays, 4)

    def rank(chosen):
        starts = [Start(monday, "A", 1, length) for monday in chosen]
        left = sum(n for week, n in weekly_load(problem, starts).items() if week >= 50)
        return peak_by_year(problem, starts)[1994], left

    if change < 0:
        choices = combinations(written, 4 + change)
    else:
        choices = ((*written, *more) for more in combinations_with_replacement(mondays, change))
    estimate = fitted(problem, *((monday, 1) for monday in written))
    chosen = [s.monday for s in estimate.schedule.starts for _ in range(s.count)]
    assert rank(chosen) == min(map(rank, choices))
    assert (Counter(written) - Counter(chosen)).total() == max(0, -change)
    assert sum(adjustment.sections for adjustment in estimate.adjustments) == abs(change)


def test_the_last_years_weeks_repeat():
    estimate = fitted(course(2, 2, 2), ("1993-10-11", 1), ("1994-04-04", 1))
    assert [day for day, _ in weeks(estimate)[2:]] == [
        "1994-10-10",
        "1995-04-03",
        "1995-10-09",
        "1996-04-01",
    ]
    assert estimate.adjustments == ()


def test_only_a_start_that_no_longer_fits_moves():
    problem = course(2, calendar_rules=CalendarRules(closed_weeks=(date(1994, 6, 6),)))
    estimate = fitted(problem, ("1993-12-06", 1), ("1994-06-06", 1))  # December was its own choice
    assert [(a.change, str(a.from_date)) for a in estimate.adjustments] == [("moved", "1994-06-06")]


def test_half_sections_come_and_go():
    assert weeks(fitted(course(1.5), ("1993-10-04", 2))) == [("1993-10-04", 1.5)]
    assert weeks(fitted(course(2), ("1993-10-04", 1.5))) == [("1993-10-04", 2)]


def test_demand_that_fits_no_schedule_has_no_estimate():
    assert fitted(course(500), ("1993-10-04", 1)) is None
