"""One language's scheduling problem, frozen."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from model.calendar import Calendar, CalendarRules, calendar_from
from model.schedule import Start
from model.settings import ASSUMED_TURNOVER_PRICE, Aim, Effort, Stage, YearWeights


@dataclass(frozen=True, order=True)
class Offering:
    """A course in one fiscal year. Its sections include any that have already started."""

    course: str
    fiscal_year: int
    length_weeks: int
    sections: float
    team_size: int = 2
    max_starts_per_week: int = 3
    barred: tuple[date, ...] = ()
    back_to_back: bool = False
    max_weeks_between_starts: int | None = None


@dataclass(frozen=True, order=True)
class Carryover:
    """One section under way in the horizon's first week."""

    weeks_remaining: int
    instructors: int


@dataclass(frozen=True, order=True)
class Pin:
    """At least `count` sections start in this week, at least `full` of them full ones."""

    course: str
    monday: date
    count: int
    full: int = 0
    frozen: bool = False  # held by a re-plan's freeze, not by a setting


@dataclass(frozen=True)
class Problem:
    language: str
    first_year: int
    last_year: int
    offerings: tuple[Offering, ...]  # those of the look-ahead years too
    calendar_rules: CalendarRules = field(default_factory=CalendarRules)
    look_ahead_years: int = 0
    team_size: int = 2
    carryover: tuple[Carryover, ...] = ()
    prior_staff: int | None = None
    max_staff: Mapping[int, int] = field(default_factory=dict)
    fixed_staff: Mapping[int, int] = field(default_factory=dict)
    pins: tuple[Pin, ...] = ()

    # A re-plan: nothing new starts before `as_of`, and `published` are the starts still to come.
    as_of: date | None = None
    started: tuple[Start, ...] = ()
    published: tuple[Start, ...] = ()
    hired_staff: Mapping[int, int] = field(default_factory=dict)

    stages: tuple[Stage, ...] = ("osi1", "osi2", "osi3", "osi4")
    year_weights: Mapping[str, tuple[int, ...]] = field(
        default_factory=lambda: YearWeights().model_dump()
    )
    extra_instructor_years: int = 0
    effort: Effort = "default"
    time_limit_seconds: float | None = None

    goal: Aim = "horizon"
    # Of one person, in instructor-years. Only the lasting goal pays them.
    hiring_price: float = ASSUMED_TURNOVER_PRICE
    letting_go_price: float = ASSUMED_TURNOVER_PRICE
    max_let_go: int | None = None
    last_starts: Mapping[str, date] = field(default_factory=dict)  # by course, before the horizon

    @property
    def calendar(self) -> Calendar:
        return calendar_from(self.calendar_rules, self.first_year)

    @property
    def horizon(self) -> range:
        """The years that are reported as the plan."""
        return range(self.first_year, self.last_year + 1)

    @property
    def years(self) -> range:
        """The years that are solved: the horizon and the look-ahead."""
        return range(self.first_year, self.last_year + self.look_ahead_years + 1)

    @property
    def size(self) -> float:
        """Section-weeks to place, as a guess at how long the solve takes."""
        return sum(offering.sections * offering.length_weeks for offering in self.offerings)

    def weight(self, stage: Stage, fiscal_year: int) -> int:
        weights = self.year_weights[stage]
        position = fiscal_year - self.first_year
        return weights[position] if position < len(weights) else 1

    def year_of(self, monday: date) -> int:
        return self.calendar_rules.fiscal_year(monday)

    def to_start(self, offering: Offering) -> tuple[int, int]:
        """The full and half sections of this offering that have yet to start."""
        left = offering.sections - sum(
            start.sections
            for start in self.started
            if (start.course, self.year_of(start.monday)) == (offering.course, offering.fiscal_year)
        )
        return divmod(round(2 * left), 2)

    def start_weeks(self, offering: Offering) -> list[int]:
        """The teaching weeks in which a new section of this offering may start."""
        calendar = self.calendar
        return [
            week
            for week in calendar.weeks(offering.fiscal_year)
            if calendar.may_start(week, offering.length_weeks)
            and calendar.monday(week) not in offering.barred
            and calendar.monday(week) >= (self.as_of or date.min)
        ]
