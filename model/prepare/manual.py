"""The scheduler's own plan, and whether it can fairly be set beside the model's."""

from dataclasses import dataclass, field, replace
from datetime import date

from model.audit import Finding, audit
from model.extract import Extract, ManualTotalRow
from model.left_out import WORDING, LeftOut
from model.names import name_key
from model.prepare.build import start_from_row
from model.prepare.estimate import ToAdjust
from model.problem import Problem
from model.schedule import ManualStart, Schedule, Start
from model.staffing import staffed
from model.variants import need_alone


@dataclass(frozen=True)
class ManualPlan:
    """A schedule, or totals alone."""

    problem: Problem  # what it is measured against
    instructor_years: float
    schedule: Schedule | None = None
    staff_by_year: dict[int, float] = field(default_factory=dict)
    first_year_triple_starts: int | None = None
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class ManualSide:
    plan: ManualPlan | None
    why_left_out: LeftOut | None = None  # of savings
    notes: tuple[str, ...] = ()
    last_schedule: tuple[ManualStart, ...] = ()  # as the office last wrote it
    to_adjust: ToAdjust | None = None  # where that schedule cannot be compared as it is
    missing_years: tuple[int, ...] = ()  # of its totals

    @property
    def left_out(self) -> str | None:
        years = ", ".join(f"FY{year}" for year in self.missing_years)
        return WORDING[self.why_left_out].format(years=years) if self.why_left_out else None

    @property
    def is_a_total(self) -> bool:
        return bool(self.plan and not self.plan.schedule)

    def left_out_as(self, why: LeftOut | None) -> "ManualSide":
        return replace(self, why_left_out=why)


def manual_side(extract: Extract, problem: Problem, as_extracted: Problem) -> ManualSide:
    """The extract's manual plan, measured on the problem before any scenario or re-plan."""
    same_demand = workload(problem) == workload(as_extracted)
    same_facts = same_demand and as_extracted.carryover in ((), problem.carryover)
    pins = tuple(pin for pin in as_extracted.pins if problem.year_of(pin.monday) in problem.horizon)
    faced = replace(need_alone(as_extracted), pins=pins)
    if same_facts:
        faced = replace(faced, carryover=problem.carryover, prior_staff=problem.prior_staff)
    totals = _from_totals([r for r in extract.manual_totals if r.language == faced.language], faced)
    side = _from_schedule(extract, faced, totals.plan) or totals
    if side.plan is None:
        return side
    if not as_extracted.offerings:
        return side.left_out_as(LeftOut.NO_REQUIREMENTS)
    if not same_facts:
        return side.left_out_as(LeftOut.OTHER_CARRYOVER if same_demand else LeftOut.OTHER_DEMAND)
    if teaching_weeks(problem) != teaching_weeks(as_extracted):
        return side.left_out_as(LeftOut.OTHER_TEACHING_WEEKS)
    return side


def teaching_weeks(problem: Problem) -> list[date]:
    calendar = problem.calendar
    return [calendar.monday(week) for year in problem.horizon for week in calendar.weeks(year)]


def workload(problem: Problem) -> tuple[str, set[tuple[str, int, int, float, int]]]:
    return problem.calendar_rules.fiscal_year_start, {
        (name_key(o.course), o.fiscal_year, o.length_weeks, o.sections, o.team_size)
        for o in problem.offerings
        if o.sections and o.fiscal_year in problem.horizon
    }


def _from_totals(rows: list[ManualTotalRow], problem: Problem) -> ManualSide:
    if not rows:
        return ManualSide(None, LeftOut.NO_MANUAL_PLAN)
    by_year = {r.fiscal_year: r.instructor_years for r in rows if r.fiscal_year is not None}
    whole = next((r.instructor_years for r in rows if r.fiscal_year is None), None)
    if missing := tuple(year for year in problem.horizon if year not in by_year):
        if whole is None:
            return ManualSide(None, LeftOut.TOTALS_LACK_YEARS, missing_years=missing)
        staff = {}
    else:
        staff = {year: by_year[year] for year in problem.horizon}
        whole = sum(staff.values())
    triples = (
        row.first_year_triple_starts
        for row in rows
        if row.fiscal_year in (None, problem.first_year)
        and row.first_year_triple_starts is not None
    )
    return ManualSide(ManualPlan(problem, whole, None, staff, next(triples, None)))


def _from_schedule(
    extract: Extract, problem: Problem, totals: ManualPlan | None
) -> ManualSide | None:
    own = [row for row in extract.manual_schedule if row.language == problem.language]
    rows = [row for row in own if row.sections and problem.year_of(row.monday) in problem.horizon]
    if not rows:
        return None
    starts: list[Start] = []
    findings = []
    for row in rows:
        if start := start_from_row(row, problem):
            starts.append(start)
        else:
            message = f"{row.course} starts on {row.monday}, but is not in the requirements."
            findings.append(Finding("requirement exceeded", message, str(row.place)))
    schedule = staffed(problem, starts)
    findings += audit(problem, schedule)
    plan = ManualPlan(problem, sum(schedule.staff.values()), schedule, findings=tuple(findings))

    notes = []
    if later := sum(problem.year_of(row.monday) > problem.last_year for row in own):
        notes.append(
            f"Manual schedule rows after FY{problem.last_year} are not measured ({later})."
        )
    if totals and totals.instructor_years != plan.instructor_years:
        notes.append(
            f"The manual totals say {totals.instructor_years:g} instructor-years. The manual "
            f"schedule needs {plan.instructor_years:g}, and that figure is used."
        )
    mismatched = any(finding.rule.startswith("requirement") for finding in findings)
    reason = LeftOut.MISSES_REQUIREMENTS if mismatched else None
    return ManualSide(plan, reason, tuple(notes))
