"""The search for a staff with half sections, against searches that know nothing of pairing."""

import math
import random
from dataclasses import replace
from datetime import date
from itertools import product

import pytest

from model.problem import Carryover, Offering, Pin
from model.settings import Settings
from model.solve import objectives
from model.solve.formulation import Formulation
from model.solve.search import pairing, staffs
from model.solve.search.budget import budget_for
from model.solve.search.pairing import HalfStart, cheapest_pairing
from model.solve.solver import search
from tests.model.cases import EXTRACTS, Y1, Y2, monday, planned, proven, staff, tiny
from tests.support import plan, replan, starts, write_extract
from warehouse.office.publishing import publish
from warehouse.reading.extract import read_extract
from warehouse.request import plan_request

WEEKS = 12


@pytest.mark.parametrize("most_states", [1, 1000])
@pytest.mark.parametrize("seed", range(10))
def test_the_sweep_finds_the_cheapest_pairing_or_a_bound_on_it(seed, most_states, monkeypatch):
    monkeypatch.setattr(pairing, "MOST_STATES", most_states)
    rng = random.Random(seed)
    weekly, left_over = [rng.choice([0, 3, 8]) for _ in range(WEEKS)], rng.getrandbits(WEEKS)
    halves = [
        [
            HalfStart(week, rng.randint(-4, 6), (2**length - 1) << week)
            for week in sorted(rng.sample(range(WEEKS), 5))
        ]
        for length in rng.choices(range(1, 9), k=4)
    ]

    def cost(options):
        idle = left_over
        for option in options:
            idle ^= option.splits_a_team
        waste = sum(price for week, price in enumerate(weekly) if idle >> week & 1)
        return waste + sum(option.price for option in options)

    least = min(map(cost, product(*halves)))
    chosen, bound = cheapest_pairing(halves, left_over, weekly, 1000)
    found = cost([options[at] for options, at in zip(halves, chosen, strict=True)])
    assert bound <= least <= found
    if most_states > 1:
        assert bound == found
        assert cheapest_pairing(halves, left_over, weekly, least) == (None, least)


def drawn(seed, goal):
    rng = random.Random(seed)
    team = rng.choice([2, 2, 4])
    offerings = [
        Offering(course, year, length, rng.choice([0.5, 1, 1.5, 2.5]), team)
        for course, length in zip("ABC", rng.sample(range(1, 11), 3), strict=True)
        for year in (Y1, Y2)
    ]
    return tiny(
        replace(offerings[0], sections=1.5),
        *offerings[1:],
        weeks=7,
        goal=goal,
        prior_staff=rng.randint(3, 9),
        carryover=(Carryover(rng.randint(1, 9), rng.randint(1, 2)),),
        pins=(Pin("A", monday(2), rng.randint(1, 2), 1),) if seed % 3 == 0 else (),
    )


def first_stage(problem, by_staff):
    f = Formulation(problem)
    goal = replace(objectives.first_goal(f), of_staff=by_staff)
    found = search(f, goal, budget_for(problem, exact=True), warm=False)
    return goal.score(f.schedule()), found.bound


@pytest.mark.slow
@pytest.mark.parametrize("goal", ["horizon", "lasting"])
@pytest.mark.parametrize("seed", range(12))
def test_staff_by_staff_proves_the_optimum_of_the_whole_model(seed, goal):
    problem = drawn(seed, goal)
    best, bound = first_stage(problem, by_staff=False)
    assert bound == pytest.approx(best)
    assert first_stage(problem, by_staff=True) == pytest.approx((best, best))


@pytest.mark.slow
@pytest.mark.parametrize("limit", ["PLACEMENTS", "MOST_STAFFS"])
@pytest.mark.parametrize("goal", ["horizon", "lasting"])
def test_branch_and_cut_settles_what_the_placements_leave(limit, goal, monkeypatch):
    problem = drawn(1, goal)
    expected = first_stage(problem, by_staff=True)
    monkeypatch.setattr(staffs, limit, 0)
    assert first_stage(problem, by_staff=True) == pytest.approx(expected)


def test_two_half_sections_share_a_team_by_running_side_by_side():
    # The full section takes two of the four weeks, so both halves must take the other two.
    courses = Offering("A", Y1, 2, 1.5), Offering("B", Y1, 2, 0.5)
    assert staff(proven(tiny(*courses))) == [2]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "instructors", "status"),
    [("Spanish", [78, 48, 48], "optimal"), ("Russian", [108, 108, 108], "within_gap")],
)
def test_a_large_language_gets_its_staff_proven(language, instructors, status):
    settings = Settings(goal="lasting", half_sections=True, stages=("osi1",))
    jobs = plan_request(read_extract(EXTRACTS["institute"]), settings).jobs
    outcome = planned(next(job.problem for job in jobs if job.problem.language == language))
    osi1 = outcome.stages[0]
    assert (staff(outcome), osi1.status) == (instructors, status)
    assert math.isclose(osi1.objective, osi1.bound, abs_tol=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("goal", ["horizon", "lasting"])
def test_a_replan_with_nothing_changed_keeps_the_half_sections_weeks(tmp_path, in_memory, goal):
    demand = [
        ("Dutch", course, length, year, sections)
        for course, length, sections in (("Basic", 34, 3.5), ("Short", 12, 0.5))
        for year in (1994, 1995)
    ]
    settings = f"{{goal: {goal}, half_sections: true, effort: quick}}"
    folder = write_extract(tmp_path / "x", demand, settings)
    first = plan(folder)
    publish(str(first), by="test")
    assert starts(replan(folder, date(1994, 1, 1)), "Dutch") == starts(first, "Dutch")
