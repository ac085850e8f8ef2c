"""The last manual schedule, laid on a run's years for `model.solve.adjusting` to fit to demand."""

from dataclasses import dataclass
from datetime import date

from model.prepare.manual_past import ManualPast
from model.prepare.written import repeated_after
from model.problem import Problem
from model.schedule import ManualStart, Start
from model.variants import need_alone


@dataclass(frozen=True)
class ToAdjust:
    problem: Problem  # the demand to meet, and the manual plan's own past
    written: tuple[ManualStart, ...]  # what the office wrote for these years
    repeated: tuple[ManualStart, ...]  # its last year's weeks, in the years after
    to_come: tuple[ManualStart, ...]  # those of both that have not started
    adds_from: tuple[date, ...] = ()  # a start is added from the first of these that leaves room

    def unadjusted(self) -> tuple[Start, ...]:
        """What has started and what is to come, for the courses that are in demand."""
        problem = self.problem
        offerings = {(o.course, o.fiscal_year): o for o in problem.offerings}
        coming = (
            offerings[key].start(start.monday, start.sections)
            for start in self.to_come
            if (key := (start.course, problem.year_of(start.monday))) in offerings
        )
        return tuple(sorted((*problem.started, *coming)))


def to_adjust(wanted: Problem, last: tuple[ManualStart, ...], past: ManualPast | None) -> ToAdjust:
    """Lays the schedule on the years of `wanted`, which has the run's demand."""
    repeated = repeated_after(wanted, last)
    if past is None:
        written = tuple(start for start in last if wanted.year_of(start.monday) in wanted.horizon)
        return ToAdjust(need_alone(wanted), written, repeated, (*written, *repeated))
    to_come = tuple(start for start in (*past.written, *repeated) if past.is_to_come(start))
    return ToAdjust(
        past.under(wanted), past.written, repeated, to_come, (past.notice_until, past.as_of)
    )
