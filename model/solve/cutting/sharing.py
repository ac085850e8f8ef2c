"""Sharing a ceiling out among the languages, once each has been planned alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from model.ceiling import Allotment, Alone, Sharing
from model.ceiling_wording import above_the_ceiling, cannot_be_shared
from model.problem import Problem
from model.result import LanguageStatus
from model.solve.cutting.fitting import Fit, Fitting
from model.solve.cutting.own_limits import most_work_left
from model.solve.cutting.together import Found
from model.variants import all_may_give_way


def share_out(languages: Sequence[Alone], ceiling: Mapping[int, int]) -> Sharing:
    """Work moves between years first. Only if that is not enough is any demand left out."""
    if unplanned := [own for own in languages if own.status != "planned"]:
        return Sharing(unplanned[0].status, explanation=cannot_be_shared(unplanned))
    if all(sum(own.staff[year] for own in languages) <= most for year, most in ceiling.items()):
        return Sharing("planned", {own.asked.language: Allotment(own.staff) for own in languages})

    may_cut = any(own.asked.unmet_demand == "least" for own in languages)
    is_cut = any(own.solved.cut.unmet for own in languages)  # by other limits, or in the past
    whole = [_held(own, own.solved) if may_cut and is_cut else own.solved for own in languages]
    fitting, rise = _first_that_fits(whole, ceiling, may_leave_out=False)
    for_everyone = replace(fitting.lowest(rise), is_for_all=not is_cut) if rise.options else None
    may_be_fewer = rise.bound <= 0
    if may_cut and (is_cut or rise.value > 0):
        problems = [part.problem for part in fitting.parts] if rise.value <= 0 else whole
        reopened = list(map(_reopened, languages, problems))
        fitting, rise = _first_that_fits(reopened, ceiling, may_leave_out=True)
        may_be_fewer |= rise.bound <= 0
    if rise.options is None or rise.value > 0:
        lowest = fitting.lowest(rise) if fitting.may_leave_out and rise.options else None
        why = above_the_ceiling(languages, ceiling, for_everyone, lowest, not may_be_fewer)
        status: LanguageStatus = "out_of_time" if may_be_fewer else "no_plan"
        return Sharing(status, explanation=why, binds=True, for_everyone=for_everyone)

    fit = fitting.best(rise.options, [own.standing for own in languages])
    problems = [part.problem for part in fitting.parts]
    return Sharing(
        "planned",
        dict(_allotments(languages, problems, fit, ceiling)),
        binds=True,
        for_everyone=for_everyone,
        loss_bound=fit.loss_bound,
        cost_bound=fit.cost_bound,
    )


def _held(own: Alone, problem: Problem) -> Problem:
    """The problem that may leave no more work than it would without the ceiling."""
    most = most_work_left(problem, own.otherwise)
    return replace(problem, cut=replace(problem.cut, most_work_left=most))


def _reopened(own: Alone, problem: Problem) -> Problem:
    """The problem in which all that is not in the past is still to be chosen."""
    return _held(own, replace(problem, cut=replace(problem.cut, unmet=own.asked.cut.unmet)))


def _first_that_fits(
    problems: list[Problem], ceiling: Mapping[int, int], may_leave_out: bool
) -> tuple[Fitting, Found]:
    """Frozen and hand-placed starts give way only if nothing fits while they stay."""
    fitting = Fitting(problems, ceiling, may_leave_out)
    rise = fitting.least_rise()
    eased = list(map(all_may_give_way, problems))
    if rise.value <= 0 or eased == problems:
        return fitting, rise
    fitting = Fitting(eased, ceiling, may_leave_out)
    return fitting, fitting.least_rise()


def _allotments(
    languages: Sequence[Alone], problems: Sequence[Problem], fit: Fit, ceiling: Mapping[int, int]
) -> Iterator[tuple[str, Allotment]]:
    """A language has its own plan back if there is room for that beside the others' shares."""
    shares = [dict(zip(ceiling, option.share, strict=True)) for option in fit.options]
    unused = {year: most - sum(share[year] for share in shares) for year, most in ceiling.items()}
    each = zip(languages, problems, shares, fit.options, fit.schedules, strict=True)
    for own, problem, share, option, schedule in each:
        stands = own.standing and all(own.standing.staff.get(y) == n for y, n in share.items())
        more = {year: own.staff[year] - share[year] for year in ceiling}
        has_room = all(more[year] <= (0 if stands else unused[year]) for year in ceiling)
        if has_room and (option.unmet == own.solved.cut.unmet or not stands):
            unused = {year: unused[year] - more[year] for year in ceiling}
            yield own.asked.language, Allotment(own.staff)
            continue
        cut = replace(problem.cut, unmet=option.unmet, share=share, otherwise=own.otherwise)
        yield own.asked.language, Allotment(share, cut, schedule)
