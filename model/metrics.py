"""A schedule's figures. The model's plan and the manual plan are measured by this one code."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from model.load import weekly_load, work_left
from model.problem import Problem
from model.schedule import TRIPLE, Schedule
from model.staffing import taught_need


@dataclass(frozen=True)
class YearFigures:
    """Work, downtime and carried work are in instructor-weeks."""

    fiscal_year: int
    instructors: int
    peak_instructors: int
    hires: int | None  # None where the year before's staff is unknown
    fires: int | None
    triple_starts: int
    pairs: int
    teaching_weeks: int
    taught_weeks: int
    carried_in_weeks: int
    carried_out_weeks: int
    charged_instructors: int  # the staff, or more if the weeks before the run's date needed more
    needed_instructors: int  # by the whole year's sections and the time out of class
    weeks_out_of_class: float


def yearly_figures(problem: Problem, schedule: Schedule) -> list[YearFigures]:
    load, need = weekly_load(problem, schedule.starts), taught_need(problem, schedule.starts)
    figures = []
    for year in problem.horizon:
        weeks, staff = problem.calendar.weeks(year), schedule.staff[year]
        before = schedule.staff.get(year - 1, problem.prior_staff)
        starts = [start for start in schedule.starts if problem.year_of(start.monday) == year]
        together: Counter[tuple[str, date]] = Counter()
        for start in starts:
            together[start.course, start.monday] += start.count
        figures.append(
            YearFigures(
                fiscal_year=year,
                instructors=staff,
                peak_instructors=max(load[week] for week in weeks),
                hires=None if before is None else max(0, staff - before),
                fires=None if before is None else max(0, before - staff),
                triple_starts=sum(count // TRIPLE for count in together.values()),
                pairs=sum(start.paired for start in starts),
                teaching_weeks=len(weeks),
                taught_weeks=sum(load[week] for week in weeks),
                carried_in_weeks=work_left(problem, schedule.starts, after=year - 1),
                carried_out_weeks=work_left(problem, schedule.starts, after=year),
                charged_instructors=max(staff, need[year]),
                needed_instructors=need[year],
                weeks_out_of_class=problem.weeks_out_in(year),
            )
        )
    return figures


def weight_of(problem: Problem, course: str, fiscal_year: int) -> float:
    """What one student who is turned away counts for: the course's weeks, times its priority."""
    key = course, fiscal_year
    length = next(o.length_weeks for o in problem.offerings if (o.course, o.fiscal_year) == key)
    return length * next(waiting.priority for waiting in problem.waiting if waiting.key == key)


def loss_of(problem: Problem) -> float:
    """The student-weeks that the problem's cut leaves out, each weighed by its priority."""
    return sum(u.students * weight_of(problem, u.course, u.fiscal_year) for u in problem.cut.unmet)
