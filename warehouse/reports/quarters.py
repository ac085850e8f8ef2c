"""A run's starts and graduations, by fiscal quarter."""

from calendar import monthrange
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import count

from model.calendar import CalendarRules
from model.load import still_taught
from model.problem import Carryover, Problem
from model.schedule import half_team
from model.working_days import WorkingDays
from warehouse.database import Database
from warehouse.storage.runs import problem_in
from warehouse.views.history import LanguageInput, RunRecord
from warehouse.views.plans import ScheduledStart


@dataclass(frozen=True)
class Quarter:
    fiscal_year: int
    number: int
    first_day: date
    last_day: date

    def __contains__(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day

    @property
    def name(self) -> str:
        return f"FY{self.fiscal_year}-Q{self.number}"


@dataclass(frozen=True)
class Cohort:
    """Sections of one course that start and graduate together."""

    language: str
    course: str | None  # carry-over may lack its course and its start
    start_date: date | None
    end_date: date
    sections: float
    days: WorkingDays = field(default=WorkingDays(), compare=False)

    @property
    def first_day(self) -> date | None:
        """The first working day of its first week."""
        return self.days.first(self.start_date) if self.start_date else None

    @property
    def last_day(self) -> date:
        """The last working day of its last week."""
        return self.days.last(self.end_date)


@dataclass(frozen=True)
class RunCalendar:
    languages: list[str]  # those with a plan
    unplanned: list[str]
    quarters: list[Quarter]  # the plan's years, and on to its last graduation
    cohorts: list[Cohort]


def working_days_of(db: Database, run_id: int) -> WorkingDays:
    return WorkingDays(db.one(RunRecord, run_id=run_id).settings_to_build_on.holidays)


def calendar_of(db: Database, run_id: int) -> RunCalendar:
    rows = db.rows(LanguageInput, run_id=run_id)
    problems = {row.language: problem_in(row) for row in rows if row.status == "planned"}
    unplanned = sorted(row.language for row in rows if row.language not in problems)
    if not problems:
        return RunCalendar([], unplanned, [], [])
    days = working_days_of(db, run_id)
    cohorts = [
        Cohort(row.language, row.course, row.start_date, row.end_date, row.sections, days)
        for row in db.rows(ScheduledStart, run_id=run_id, plan="model")
    ]
    cohorts += [cohort for problem in problems.values() for cohort in _carried_over(problem, days)]
    problem = problems[min(problems)]
    rules = problem.calendar_rules
    last_day = rules.first_day(problem.last_year + 1) - timedelta(days=1)
    until = max([last_day, *(cohort.end_date for cohort in cohorts)])
    return RunCalendar(
        sorted(problems), unplanned, quarters(rules, problem.first_year, until), cohorts
    )


def _carried_over(problem: Problem, days: WorkingDays) -> list[Cohort]:
    sections: dict[tuple[str | None, date | None, date], float] = defaultdict(float)
    for carried in still_taught(problem.carryover):
        end = problem.calendar.end_date(problem.calendar.monday(0), carried.weeks_remaining)
        started = carried.start.monday if carried.start else None
        sections[carried.course, started, end] += _size(carried, problem)
    return [Cohort(problem.language, *key, count, days) for key, count in sections.items()]


def _size(carried: Carryover, problem: Problem) -> float:
    """Where only its instructors are known, half a team is a half if no course has so few."""
    if carried.start:
        return carried.start.sections
    teams = {problem.team_size, *(offering.team_size for offering in problem.offerings)}
    is_half = carried.instructors not in teams and carried.instructors in map(half_team, teams)
    return 0.5 if is_half else 1


def quarters(rules: CalendarRules, first_year: int, until: date) -> list[Quarter]:
    opening = rules.first_day(first_year)

    def first_day(position: int) -> date:
        year, month = divmod(12 * opening.year + opening.month - 1 + 3 * position, 12)
        return date(year, month + 1, min(opening.day, monthrange(year, month + 1)[1]))

    end = next(position for position in count(1) if first_day(position) > until)
    return [
        Quarter(first_year + n // 4, n % 4 + 1, first_day(n), first_day(n + 1) - timedelta(days=1))
        for n in range(end)
    ]
