"""One language within its own limits: what gives way, and then what is left out."""

import math
from collections.abc import Callable
from dataclasses import replace

from model.audit import audit
from model.load import work_left
from model.metrics import loss_of
from model.problem import Problem
from model.result import Outcome
from model.schedule import Schedule
from model.solve.chain import solve_chain
from model.solve.cutting.fitting import Fit, Fitting
from model.solve.lasting import tolerance_weeks
from model.solve.loosening import giving_way
from model.staffing import hiring_step
from model.unmet import Standing, Uncut
from model.variants import all_may_give_way, as_taught, without_staff_limits

Solved = tuple[Problem, Outcome]  # the problem with what gave way, and with its cut
Chain = Callable[[Problem, Schedule | None], Outcome]


def as_far_as_the_staff(problem: Problem, known: Schedule | None = None) -> Outcome:
    """The chain, without the stages that come after the staff is set."""
    setting = (at for at, stage in enumerate(problem.stages, 1) if stage in ("osi1", "osi2"))
    stages = problem.stages[: max(setting, default=1)]
    return solve_chain(replace(problem, stages=stages), known)


def solved(problem: Problem, chain: Chain, known: Schedule | None = None) -> Solved:
    """Frozen and hand-placed starts give way, if there is no plan otherwise."""
    if known and not _is_a_start(problem, known):
        known = None
    outcome = chain(problem, known)
    if outcome.status == "no_plan" and (eased := giving_way(problem)):
        return eased, chain(eased, None)
    return problem, outcome


def _is_a_start(problem: Problem, known: Schedule) -> bool:
    """It may have been found with starts that gave way, or under a cap that splits a team."""
    taught = as_taught(problem)
    in_steps = all(staff % hiring_step(taught, year) == 0 for year, staff in known.staff.items())
    return in_steps and not audit(problem, known)


def within_own_limits(problem: Problem, standing: Standing | None, chain: Chain) -> Solved:
    """Teaches everything if it can. If not, and if it may, it leaves out the least."""
    may_cut = problem.unmet_demand == "least"
    # What has been left out already must not be made up for by borrowing.
    if not (may_cut and problem.cut.unmet):
        whole = solved(problem, chain)
        if whole[1].status != "no_plan" or not may_cut:
            return whole
    free = without_staff_limits(problem)
    _, outcome = _cut_to_fit(free, standing, as_far_as_the_staff, may_fit_already=True)
    if outcome.schedule is None:
        return problem, outcome
    otherwise = uncut(problem, outcome.schedule, standing)
    cut = replace(
        problem.cut, most_work_left=most_work_left(problem, otherwise), otherwise=otherwise
    )
    return _cut_to_fit(replace(problem, cut=cut), standing, chain, may_fit_already=bool(cut.unmet))


def _cut_to_fit(
    problem: Problem, standing: Standing | None, chain: Chain, may_fit_already: bool
) -> Solved:
    if may_fit_already and (whole := solved(problem, chain))[1].status != "no_plan":
        return replace(whole[0], cut=replace(problem.cut, loss_bound=loss_of(problem))), whole[1]
    fit, is_impossible = _least_left_out(problem, standing)
    if problem.notice_until:
        # A start at short notice is better than none, but is not asked for in vain.
        sooner, _ = _least_left_out(replace(problem, notice_until=None), standing)
        if sooner and (fit is None or _loss(problem, sooner) < _loss(problem, fit)):
            fit = sooner
    if fit is None and all_may_give_way(problem) != problem:
        fit, is_impossible = _least_left_out(all_may_give_way(problem), standing)
    if fit is None:
        return problem, Outcome("no_plan" if is_impossible else "out_of_time")
    cut = replace(problem.cut, unmet=fit.options[0].unmet, loss_bound=fit.loss_bound)
    return solved(replace(problem, cut=cut), chain, fit.schedules[0])


def _least_left_out(problem: Problem, standing: Standing | None) -> tuple[Fit | None, bool]:
    """The best cut, or else whether it is proven that there is none."""
    fitting = Fitting([problem], {}, may_leave_out=True)
    start = fitting.least_rise()
    return (
        fitting.best(start.options, [standing]) if start.options else None
    ), start.bound == math.inf


def _loss(problem: Problem, fit: Fit) -> float:
    return loss_of(fit.options[0].laid_on(problem, ()))


def uncut(problem: Problem, free: Schedule, standing: Standing | None) -> Uncut:
    """`free` is the plan without the limits, from the problem's date on.

    It has to fit in whatever has been missed so far, which would make the cut grow each quarter.
    So the earlier measure stands in the years that have begun, and in all if the work is the same.
    """
    then = standing.cut.otherwise if standing else Uncut()
    if standing and standing.for_the_same_work and then.work_left is not None:
        return then
    staff = {year: free.staff[year] for year in problem.horizon}
    staff |= {year: n for year, n in then.staff.items() if year in problem.hired_staff}
    return Uncut(staff, work_left(problem, free.starts, after=problem.last_year))


def most_work_left(problem: Problem, otherwise: Uncut) -> int | None:
    """What a plan that leaves demand out may leave after its last year."""
    if problem.goal != "lasting" or otherwise.work_left is None:
        return None
    return math.floor(otherwise.work_left + tolerance_weeks(problem))
