"""A limit never loses a plan, and never passes for a proof."""

from dataclasses import replace
from itertools import count

import pytest

from model.audit import audit
from model.problem import Carryover, Offering
from model.solve.chain import solve_chain
from model.solve.search.budget import Clock
from tests.model.cases import Y1, Y2, monday, problems_of, proven, tiny

COURSES = Offering("A", Y1, 3, 7), Offering("A", Y2, 3, 5), Offering("B", Y1, 5, 2)
PLAIN = tiny(*COURSES, weeks=7, carryover=(Carryover(2, 2), Carryover(3, 1)), prior_staff=6)
# Extra instructor-years in a re-plan add a side solve to OSI1, and another to OSI2.
WITH_SIDE_SOLVES = replace(PLAIN, extra_instructor_years=2, as_of=monday(0))


def test_no_time_at_all_is_not_a_proof_that_no_plan_exists():
    problem = replace(problems_of("thesis")["German"], time_limit_seconds=1e-9)
    assert solve_chain(problem).status == "out_of_time"


@pytest.mark.slow
@pytest.mark.parametrize(
    "problem", [PLAIN, WITH_SIDE_SOLVES, replace(PLAIN, stages=("osi3", "osi1"))]
)
def test_wherever_the_clock_runs_out_the_outcome_says_so(problem, monkeypatch):
    """It runs out at its first reading, then at its second, and so on through the whole chain."""
    best, planned_yet = proven(problem), False
    for last_reading in count():
        readings, run_out = count(), set()

        def seconds_left(clock, readings=readings, run_out=run_out, last=last_reading):
            if next(readings) == last:
                run_out.add(clock)
            return 0.0 if clock in run_out else 300.0

        monkeypatch.setattr(Clock, "seconds_left", seconds_left)
        outcome = solve_chain(problem)
        if not run_out:
            break
        if outcome.status == "out_of_time":
            assert not planned_yet
            continue
        planned_yet = True
        assert audit(problem, outcome.schedule) == []
        statuses = [stage.status for stage in outcome.stages]
        if "time_limit" not in statuses:
            assert outcome.schedule == best.schedule  # that solve needed no time at all
            continue
        cut = statuses.index("time_limit")
        stage, optimum = outcome.stages[cut], best.stages[cut].objective
        if stage.bound is not None:
            low, high = sorted((stage.objective, stage.bound))
            assert low - 1e-6 <= optimum <= high + 1e-6
    assert planned_yet
