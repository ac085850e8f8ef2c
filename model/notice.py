"""The notice that people get: what may start in the weeks just after a re-plan's date."""

from datetime import date, timedelta

from model.problem import Problem


def is_within_notice(problem: Problem, monday: date) -> bool:
    return (problem.as_of or date.max) <= monday < (problem.notice_until or date.min)


def may_be_short_notice(problem: Problem, monday: date) -> bool:
    """Whether a start that was not announced may go in this week, for want of any other plan."""
    earliest = (problem.as_of or date.min) + timedelta(weeks=problem.least_notice_weeks)
    return bool(problem.gives_way) and monday >= earliest


def announced(problem: Problem, course: str, monday: date) -> tuple[int, int] | None:
    """The sections, and the full ones among them, that people expect. None if there is time."""
    if not is_within_notice(problem, monday):
        return None
    published = [start for start in problem.published if start.slot == (course, monday)]
    pins = (pin for pin in problem.pins if pin.slot == (course, monday))
    pinned = max((pin.count for pin in pins if not pin.may_give_way), default=0)
    count, full = sum(s.count for s in published), sum(s.full for s in published)
    return max(count, pinned), max(full, pinned)
