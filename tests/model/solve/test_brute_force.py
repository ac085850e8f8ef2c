"""The whole chain against a list of every schedule, on small random problems."""

import pytest

from model.solve.chain import solve_chain
from tests.model.brute_force import BruteForce, random_problem
from tests.model.cases import objectives, proven

MAXIMISED = {"pairs", "osi3", "osi4"}


@pytest.mark.parametrize("seed", range(60))
def test_every_stage_is_the_best_that_the_stages_before_it_leave(seed):
    problem = random_problem(seed)
    brute = BruteForce(problem)
    plans = list(brute.plans())
    if not plans:
        assert solve_chain(problem).status == "no_plan"
        return
    outcome = proven(problem)
    ours, reported = brute.plan_of(outcome.schedule), objectives(outcome)

    fewest = None
    for position, stage in enumerate(problem.stages):
        score, sign = getattr(brute, stage), -1 if stage in MAXIMISED else 1
        # Extra instructor-years are not for pairs.
        at_no_cost = stage == "pairs" and fewest is not None
        best = sign * min(
            sign * score(p) for p in plans if not at_no_cost or sum(p.staff) <= fewest
        )
        if stage == "stability":
            assert int(reported[stage]) == int(best)
        else:
            assert reported[stage] == pytest.approx(best)

        slack = problem.extra_instructor_years if stage == "osi1" else 1e-6
        plans = [plan for plan in plans if sign * (score(plan) - best) <= slack]
        # Where plans tie, the chain's own choice is what the later stages must keep.
        if stage == "osi1":
            fewest = best
        if stage == "osi3":
            plans = [plan for plan in plans if brute.triples(plan) == brute.triples(ours)]
        done, to_come = problem.stages[: position + 1], problem.stages[position + 1 :]
        if "osi2" in done and "stability" not in to_come and stage in ("osi2", "stability"):
            assert sum(ours.staff) == min(sum(plan.staff) for plan in plans)
            plans = [plan for plan in plans if plan.staff == ours.staff]
        if "osi2" in done:
            fewest = min(sum(plan.staff) for plan in plans)
    assert ours in plans
