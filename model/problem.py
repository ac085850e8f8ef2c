"""One language's scheduling problem, frozen."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from model.calendar import Calendar, CalendarRules, calendar_from
from model.names import counted
from model.schedule import Schedule, Slot, Start
from model.settings import (
    ASSUMED_TURNOVER_PRICE,
    WEEKS_IN_A_YEAR,
    Aim,
    Effort,
    Stage,
    UnmetDemand,
    YearWeights,
)
from model.time_out import Absence, EarlierTimeOut, TimeOut
from model.unmet import Cut, Waiting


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

    def start(self, monday: date, sections: float) -> Start:
        return Start(monday, self.course, sections, self.length_weeks, self.team_size)


@dataclass(frozen=True, order=True)
class Carryover:
    """One section under way in the horizon's first week. Its name makes no other problem.

    With no weeks remaining, or fewer than none, it has ended and its team is still kept free.
    """

    weeks_remaining: int
    instructors: int
    course: str | None = field(default=None, compare=False)
    start: Start | None = field(default=None, compare=False)  # of this one section

    @property
    def overrun(self) -> int:
        return self.start.overrun if self.start else 0


@dataclass(frozen=True, order=True)
class Pin:
    """At least `count` sections start in this week, at least `full` of them full ones."""

    course: str
    monday: date
    count: int
    full: int = 0
    frozen: bool = False  # held by a re-plan's freeze, not by a setting
    by_hand: bool = field(default=False, compare=False)  # left by an edit of the schedule

    @property
    def slot(self) -> Slot:
        return self.course, self.monday

    @property
    def may_give_way(self) -> bool:
        """Nobody wrote it as a rule, so it is never the reason why there is no plan."""
        return self.frozen or self.by_hand


@dataclass(frozen=True)
class Reason:
    """Why something is not allowed."""

    rule: str  # as the audit names it
    why: str  # a clause, in lower case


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

    notice_until: date | None = None  # nothing new or moved starts before it
    gives_way: int = 0  # sections that may lose a frozen or hand-placed week, or get no notice
    least_notice_weeks: int = 0  # that even those get

    max_hires: int | None = None
    weeks_out_of_class: float = 0
    weeks_between_sections: int = 0
    away: tuple[Absence, ...] = ()
    earlier_time_out: tuple[EarlierTimeOut, ...] = ()  # the oldest first
    # By year, the instructor-weeks that were taught by people who have left since.
    taught_by_leavers: Mapping[int, int] = field(default_factory=dict)

    unmet_demand: UnmetDemand = "refuse"
    waiting: tuple[Waiting, ...] = ()  # only where demand may be left out, or has been
    cut: Cut = field(default_factory=Cut)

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

    @property
    def weeks_in_a_year(self) -> float:
        """The instructor-weeks of work left that count as one instructor-year."""
        return WEEKS_IN_A_YEAR - self.weeks_out_of_class

    @property
    def time_out(self) -> TimeOut:
        """Today's rules on time out of class."""
        return TimeOut(self.weeks_out_of_class, self.weeks_between_sections, self.away)

    @property
    def every_time_out(self) -> list[TimeOut]:
        return [*(earlier.rules for earlier in self.earlier_time_out), self.time_out]

    def with_time_out(self, rules: TimeOut, earlier: tuple[EarlierTimeOut, ...]) -> "Problem":
        return replace(self, **vars(rules), earlier_time_out=earlier)

    def time_out_on(self, day: date) -> TimeOut:
        return next((e.rules for e in self.earlier_time_out if day < e.until), self.time_out)

    def time_out_in(self, week: int) -> TimeOut:
        """The rules of a teaching week. The weeks before the first year count down from -1."""
        if week >= 0:
            return self.time_out_on(self.calendar.monday(week))
        year_before = calendar_from(self.calendar_rules, self.first_year - 1)
        opens = year_before.weeks(self.first_year).start
        return self.time_out_on(year_before.monday(max(0, opens + week)))

    def weeks_out_in(self, fiscal_year: int) -> float:
        """The year's weeks out of class. A rule of only a part of the year counts by its share.

        That share is in whole weeks, so that nobody is hired for a year's last days.
        """
        weeks = self.calendar.weeks(fiscal_year)
        if not (self.earlier_time_out and weeks):
            return self.weeks_out_of_class
        in_force = [self.time_out_in(week).weeks_out_of_class for week in weeks]
        tenths = sum(round(10 * weeks_out) for weeks_out in in_force)
        return max(min(in_force), tenths // (10 * len(weeks)))

    def most_weeks_in_class(self, fiscal_year: int) -> float | None:
        """For an instructor, on average. None if there is no such rule, or the year is over."""
        weeks_out = self.weeks_out_in(fiscal_year)
        if not (weeks_out and self.weeks_to_staff(fiscal_year)):
            return None
        return len(self.calendar.weeks(fiscal_year)) - weeks_out

    def weight(self, stage: Stage, fiscal_year: int) -> int:
        weights = self.year_weights[stage]
        position = fiscal_year - self.first_year
        return weights[position] if position < len(weights) else 1

    def year_of(self, monday: date) -> int:
        return self.calendar_rules.fiscal_year(monday)

    def year_of_demand(self, start: Start) -> int:
        """The year whose students it has, which is the year before if it slipped out of that."""
        year, calendar = self.year_of(start.monday), self.calendar
        published = calendar.week(start.monday) - start.weeks_late
        return year - 1 if published < calendar.weeks(year).start else year

    def in_horizon(self, starts: Iterable[Start]) -> tuple[Start, ...]:
        return tuple(start for start in starts if self.year_of(start.monday) in self.horizon)

    def without_look_ahead(self, schedule: Schedule) -> Schedule:
        staff = {year: schedule.staff[year] for year in self.horizon}
        return Schedule(self.in_horizon(schedule.starts), staff)

    def to_start(self, offering: Offering) -> tuple[int, int]:
        """The full and half sections of this offering that have yet to start."""
        left = offering.sections - sum(
            start.sections
            for start in self.started
            if (start.course, self.year_of(start.monday)) == (offering.course, offering.fiscal_year)
        )
        return divmod(round(2 * left), 2)

    def weeks_held(self, first_week: int, length_weeks: int) -> range:
        """The teaching weeks in which a section keeps its team from any other section."""
        end = first_week + length_weeks
        rules = self.time_out_in(end) if self.earlier_time_out else self
        return range(first_week, end + rules.weeks_between_sections)

    def weeks_held_after(self, overrun: int, first_week: int, length_weeks: int) -> range:
        """The same for a section that ends so many weeks late, and uses up its weeks between."""
        as_published = self.weeks_held(first_week, length_weeks - overrun)
        return range(first_week, max(as_published.stop, first_week + length_weeks))

    def team_is_free_on(self, monday: date, length_weeks: int, overrun: int = 0) -> date:
        """The Monday on which the team of a section that starts on this one can start another."""
        held = self.weeks_held_after(overrun, self.calendar.week(monday), length_weeks)
        return self.calendar.monday(held.stop)

    def weeks_to_staff(self, fiscal_year: int) -> range:
        """The year's teaching weeks that are still to come. Its earlier ones have been taught."""
        weeks = self.calendar.weeks(fiscal_year)
        return range(max(weeks.start, self.calendar.week(self.as_of or date.min)), weeks.stop)

    def why_settled(self, monday: date) -> Reason | None:
        """Why nothing in this week may change, if it is in the past."""
        if self.as_of and monday < self.as_of:
            return Reason("the past", f"starts before {self.as_of} are in the past")
        return None

    def reasons_against_start(
        self, offering: Offering, monday: date, sections: float = 1
    ) -> Iterator[Reason]:
        """Every rule that so many sections would break by starting in this week."""
        rules, calendar = self.calendar_rules, self.calendar
        if settled := self.why_settled(monday):
            yield settled
        if rules.is_break(monday):
            yield Reason("teaching week", "that week is in the December break")
        elif monday.weekday() or not rules.is_teaching(monday):
            yield Reason("teaching week", "that week is closed")
        if rules.in_no_start_season(monday):
            yield Reason("no-start season", f"no section starts from {rules.no_start_season}")
        if calendar.ends_just_after_the_break(calendar.week(monday), offering.length_weeks):
            soon = counted(rules.weeks_after_break, "week")
            yield Reason(
                "end after the break", f"it would end within {soon} after the December break"
            )
        if monday in offering.barred:
            yield Reason("barred week", "the course is barred from that week")
        if math.ceil(sections) > offering.max_starts_per_week:
            most = counted(offering.max_starts_per_week, "section")
            yield Reason("starts per week", f"at most {most} of the course may start in one week")

    def why_no_start(self, offering: Offering, monday: date, sections: float = 1) -> Reason | None:
        return next(self.reasons_against_start(offering, monday, sections), None)

    def start_weeks(self, offering: Offering) -> list[int]:
        """The teaching weeks in which a new section of this offering may start."""
        calendar = self.calendar
        weeks = calendar.weeks(offering.fiscal_year)
        return [week for week in weeks if not self.why_no_start(offering, calendar.monday(week))]
