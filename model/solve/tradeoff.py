"""Turbulence against extra instructor-years: the thesis's Table 9."""

from collections.abc import Sequence
from dataclasses import replace

from model.faults import refusal
from model.finishing import audited_teams
from model.language_report import TradeoffPoint
from model.problem import Problem
from model.solve.chain import solve_chain
from model.solve.planner import explained
from model.staffing import hiring_step, rises

MOST_POINTS = 30


def tradeoff_curve(problem: Problem, extras: Sequence[int] = ()) -> list[TradeoffPoint]:
    """A point for each of `extras`, or else for a team more at a time until staff is level."""
    step = hiring_step(problem, problem.last_year)
    points = []
    for extra in sorted(set(extras)) or range(0, MOST_POINTS * step, step):
        points.append(
            _point(replace(problem, stages=("osi1", "osi2"), extra_instructor_years=extra))
        )
        if not extras and not points[-1].weighted_turbulence:
            break
    return points


def _point(problem: Problem) -> TradeoffPoint:
    outcome = solve_chain(problem)
    if outcome.schedule is None:
        why = explained(problem, outcome).explanation
        raise refusal(f"{problem.language} has no plan to trade off.", why)
    audited_teams(problem, outcome.schedule)
    staff = dict(outcome.schedule.staff)
    return TradeoffPoint(
        extra_instructor_years=problem.extra_instructor_years,
        staff=staff,
        turbulence=sum(map(abs, rises(problem, staff).values())),
        weighted_turbulence=outcome.stages[1].objective,
        proven=all(stage.status == "optimal" for stage in outcome.stages),
    )
