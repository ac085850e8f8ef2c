"""One language's plan: its starts, staff, teams and proofs."""

from dataclasses import dataclass
from datetime import date, datetime

from warehouse.views.row import ViewRow


@dataclass(frozen=True)
class PlanTotals(ViewRow):
    VIEW = "plan_totals"

    run_id: int
    language: str
    plan: str
    has_schedule: bool
    instructor_years: float
    first_year_triple_starts: int | None
    look_ahead_staff: list[int]
    following_year_staff: int | None
    following_year_proven: bool | None
    staff: list[int] | None
    hires: int | None
    fires: int | None
    turbulence: int | None
    triple_starts: int | None
    pairs: int | None
    downtime_weeks: int | None
    utilisation: float | None
    carried_in_weeks: int | None
    carried_out_weeks: int | None
    prior_staff_known: bool | None
    cost: float
    instructor_years_with_look_ahead: float | None
    used_extra_years: bool | None


@dataclass(frozen=True)
class Staffing(ViewRow):
    VIEW = "staffing"

    run_id: int
    language: str
    plan: str
    fiscal_year: int
    instructors: int
    peak_instructors: int
    hires: int | None
    fires: int | None
    triple_starts: int
    pairs: int
    teaching_weeks: int
    taught_weeks: int
    carried_in_weeks: int
    carried_out_weeks: int
    turbulence: int | None
    downtime_weeks: int
    utilisation: float | None
    cost: float


@dataclass(frozen=True)
class ManualYearTotal(ViewRow):
    VIEW = "manual_staffing_totals"

    run_id: int
    language: str
    fiscal_year: int
    instructors: float
    cost: float


@dataclass(frozen=True)
class ScheduledStart(ViewRow):
    VIEW = "schedule"

    run_id: int
    language: str
    plan: str
    course: str
    fiscal_year: int
    start_date: date
    end_date: date
    sections: float
    length_weeks: int
    team_size: int
    paired: int
    already_started: bool


@dataclass(frozen=True)
class WeekLoad(ViewRow):
    VIEW = "weekly_load"

    run_id: int
    language: str
    plan: str
    monday: date
    fiscal_year: int
    week_kind: str
    in_class: int | None
    on_payroll: int
    is_peak: bool


@dataclass(frozen=True)
class TeamSection(ViewRow):
    VIEW = "teams"

    run_id: int
    language: str
    plan: str
    section: int
    team: int
    posts: list[int]
    course: str | None
    start_date: date
    end_date: date
    paired: bool
    instructors: int


@dataclass(frozen=True)
class StageEnd(ViewRow):
    VIEW = "stages"

    run_id: int
    language: str
    position: int
    stage: str
    objective: float
    bound: float | None
    status: str
    seconds: float


@dataclass(frozen=True)
class ListedChange(ViewRow):
    VIEW = "change_list"

    run_id: int
    language: str
    course: str
    fiscal_year: int
    change: str
    from_date: date | None
    to_date: date | None
    sections: float


@dataclass(frozen=True)
class ManualFinding(ViewRow):
    VIEW = "findings"

    run_id: int
    language: str
    rule: str
    message: str
    source: str


@dataclass(frozen=True)
class CurvePoint(ViewRow):
    VIEW = "tradeoffs"

    tradeoff_id: int
    created_at: datetime
    run_id: int
    language: str
    extra_instructor_years: int
    staff: list[int]
    turbulence: int
    weighted_turbulence: float
    proven: bool
    instructor_years: int
    cost: float


@dataclass(frozen=True)
class CourseWait(ViewRow):
    VIEW = "course_waits"

    run_id: int
    language: str
    plan: str
    course: str
    longest_wait_weeks: int
    longest_between_starts: int | None


@dataclass(frozen=True)
class Adjustment(ListedChange):
    VIEW = "adjustments"
