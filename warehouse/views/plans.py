"""One language's plan: its starts, staff, teams and proofs."""

from datetime import date, datetime

from warehouse.views.row import LanguageRow, PlanRow, ViewRow

NOT_FREE_AS = {"held": "Held between sections", "away": "Away"}


class PlanTotals(PlanRow, view="plan_totals"):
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
    taught_weeks: int | None
    paid_weeks: int | None


class Staffing(PlanRow, view="staffing"):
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
    charged_instructors: int
    needed_instructors: int
    weeks_out_of_class: float


class ManualYearTotal(LanguageRow, view="manual_staffing_totals"):
    fiscal_year: int
    instructors: float
    cost: float


class ScheduledStart(PlanRow, view="schedule"):
    course: str
    fiscal_year: int
    start_date: date
    end_date: date
    sections: float
    length_weeks: int
    team_size: int
    paired: int
    already_started: bool


class LostStart(ScheduledStart, view="lost_starts"):
    identity: str
    synthetic: bool
    names: list[str]


class WeekLoad(PlanRow, view="weekly_load"):
    monday: date
    fiscal_year: int
    week_kind: str
    in_class: int | None
    on_payroll: int
    is_peak: bool
    held: int | None
    away: int | None


class TeamSection(PlanRow, view="teams"):
    section: int
    team: int
    posts: list[int]
    course: str | None
    start_date: date
    end_date: date
    paired: bool
    instructors: int
    carried_over: bool


class TeamTimeOut(PlanRow, view="out_of_class"):
    team: int
    posts: list[int]
    kind: str  # 'held' or 'away'
    reason: str
    start_date: date
    end_date: date
    instructors: int

    @property
    def label(self) -> str:
        return ": ".join(filter(None, (NOT_FREE_AS[self.kind], self.reason)))


class CarriedSections(LanguageRow, view="carryover"):
    course: str | None
    start_date: date | None
    sections: float
    weeks_remaining: int
    team_size: int | None


class StageEnd(LanguageRow, view="stages"):
    position: int
    stage: str
    objective: float
    bound: float | None
    status: str
    seconds: float


class ChangedStart(LanguageRow):
    course: str
    fiscal_year: int
    change: str
    from_date: date | None
    to_date: date | None
    sections: float


class ListedChange(ChangedStart, view="change_list"):
    reason: str | None  # None in runs of formats 1 and 2
    short_notice: bool


class ManualFinding(LanguageRow, view="findings"):
    rule: str
    message: str
    source: str


class CurvePoint(ViewRow, view="tradeoffs"):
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


class CourseWait(PlanRow, view="course_waits"):
    course: str
    longest_wait_weeks: int
    longest_between_starts: int | None


class Adjustment(ChangedStart, view="adjustments"):
    """A change that the estimate made to the manual schedule."""
