"""Each rule on time out of class and on hiring, and all four, against a list of every schedule."""

from dataclasses import replace

import pytest

from model.audit import audit
from model.finishing import audited_teams
from model.load import Load
from model.schedule import Schedule
from model.solve.chain import solve_chain
from model.staffing import staff_needed
from tests.model.brute_force_time_out import RULES, TimeOutBruteForce, random_problem_with
from tests.model.cases import objectives, proven

pytestmark = pytest.mark.slow

SEEDS = range(12)


def checked_optimum(problem):
    """The best that any schedule can do, which the chain must prove. None if there is no plan."""
    brute = TimeOutBruteForce(problem)
    if not (plans := list(brute.plans())):
        assert solve_chain(problem).status == "no_plan"
        return None
    outcome = proven(problem)
    audited_teams(problem, outcome.schedule)
    ours, best = brute.plan_of(outcome.schedule), min(map(brute.osi1, plans))
    assert objectives(outcome)["osi1"] == pytest.approx(best, abs=1e-7)
    assert brute.keeps_staff(ours.staff)
    assert all(
        has >= needs for has, needs in zip(ours.staff, brute.peaks(ours.starts), strict=True)
    )
    return best


def check_the_measure_and_the_audit(problem):
    problem = replace(problem, as_of=None, started=(), hired_staff={})
    brute = TimeOutBruteForce(problem)
    every = list(brute.every_schedule())
    for starts in every[:: 1 + len(every) // 4]:
        needs = dict(zip(brute.years, brute.peaks(starts), strict=True))
        assert staff_needed(Load(problem, brute.dated(starts))) == needs
        broken = {f.rule for f in audit(problem, Schedule(brute.dated(starts), needs))}
        assert "staff" not in broken
        assert ("hiring" not in broken) == brute.keeps_hiring(tuple(needs.values()))
        for year in (year for year in needs if needs[year]):
            short = Schedule(brute.dated(starts), needs | {year: needs[year] - 1})
            assert "staff" in {finding.rule for finding in audit(problem, short)}


@pytest.mark.parametrize("rules", [*([rule] for rule in RULES), RULES], ids="+".join)
def test_the_plan_is_the_best_of_all_schedules(rules):
    has_bound = []
    for seed in SEEDS:
        problem = random_problem_with(rules, seed)
        best = checked_optimum(problem)
        check_the_measure_and_the_audit(problem)
        if not (any(has_bound) or problem.as_of):
            has_bound.append(best != checked_optimum(random_problem_with([], seed)))
    assert any(has_bound), "The rule changed no optimum, so these cases do not test it."
