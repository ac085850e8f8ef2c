"""The lasting goal and the limits on lay-offs and waits, against a list of every schedule."""

from dataclasses import replace

import pytest

from model.audit import audit
from model.schedule import Schedule
from model.solve import lasting
from model.solve.chain import solve_chain
from tests.model.brute_force_lasting import LastingBruteForce, random_lasting_problem, replanned
from tests.model.cases import objectives, proven

pytestmark = pytest.mark.slow

TOLERANCE_WEEKS = 4  # years of six weeks would never reach the usual one


@pytest.fixture(autouse=True)
def small_tolerance(monkeypatch):
    monkeypatch.setattr(lasting, "LEAST_TOLERANCE_WEEKS", TOLERANCE_WEEKS)


def problem_of(seed):
    problem = random_lasting_problem(seed)
    return replanned(problem, seed) if seed % 3 == 0 else problem


@pytest.mark.parametrize("seed", range(90))
def test_the_first_stage_is_the_best_of_all_schedules_and_the_rest_keep_it(seed):
    problem = problem_of(seed)
    brute = LastingBruteForce(problem)
    plans = list(brute.plans())
    if not plans:
        assert solve_chain(problem).status == "no_plan"
        return
    outcome = proven(problem)
    ours, best = brute.plan_of(outcome.schedule), min(map(brute.osi1, plans))
    assert objectives(outcome)["osi1"] == pytest.approx(best, abs=1e-7)
    assert brute.keeps_waits(ours.starts)
    assert brute.keeps_staff(ours.staff)
    if problem.goal == "horizon":
        assert sum(ours.staff) == best
        return
    assert brute.osi1(ours) <= best + TOLERANCE_WEEKS / 50 + 1e-9
    rivals = [plan for plan in plans if plan.staff == ours.staff]
    least_left = min(brute.work_left(plan.starts) for plan in rivals)
    within = [p for p in rivals if brute.work_left(p.starts) <= least_left + TOLERANCE_WEEKS]
    if min(map(brute.osi1, rivals)) == pytest.approx(best) and "osi3" in problem.stages:
        assert objectives(outcome)["osi3"] == max(map(brute.osi3, within))


@pytest.mark.parametrize("seed", range(30))
def test_the_audit_faults_just_the_schedules_that_break_a_rule(seed):
    problem = problem_of(seed)
    brute = LastingBruteForce(problem)
    every = list(brute.every_schedule())
    for starts in every[:: 1 + len(every) // 12]:
        staff = brute.peaks(starts)
        schedule = Schedule(brute.dated(starts), dict(zip(brute.years, staff, strict=True)))
        broken = {finding.rule for finding in audit(problem, schedule)}
        assert ("wait between starts" not in broken) == brute.keeps_waits(starts)
        assert ("let go" not in broken) == brute.keeps_staff(staff)


@pytest.mark.parametrize("seed", range(40))
def test_a_replan_with_nothing_changed_changes_nothing(seed):
    problem = replace(
        random_lasting_problem(seed),
        goal="lasting",
        stages=("osi1", "osi2", "osi3", "osi4"),
        extra_instructor_years=2 * (seed % 4 == 0),
        effort="default",
    )
    if (published := solve_chain(problem).schedule) is None:
        assert not list(LastingBruteForce(problem).plans())
        return
    for _, as_of in LastingBruteForce(problem).weeks[: 6 * len(problem.years) : 4]:
        again = replace(
            problem,
            as_of=as_of,
            started=tuple(s for s in published.starts if s.monday < as_of),
            published=tuple(s for s in published.starts if s.monday >= as_of),
            hired_staff={y: n for y, n in published.staff.items() if y <= problem.year_of(as_of)},
            stages=("osi1", "osi2", "stability", "osi3", "osi4"),
            pins=tuple(pin for pin in problem.pins if pin.monday >= as_of),
        )
        assert solve_chain(again).schedule == published
