"""The scheduler's own plan, and whether it can fairly be set beside the model's."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date

from model.audit import Finding, audit
from model.extract import Extract, ManualTotalRow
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
    left_out: str | None = None  # why the language does not count toward savings
    notes: tuple[str, ...] = ()
    last_schedule: tuple[ManualStart, ...] = ()  # as the office last wrote it
    to_adjust: ToAdjust | None = None  # where that schedule cannot be compared as it is


def manual_side(extract: Extract, problem: Problem, as_extracted: Problem) -> ManualSide:
    """`as_extracted` is the problem before any scenario or re-plan: the one the scheduler faced."""
    same_demand = workload(problem) == workload(as_extracted) and (
        as_extracted.carryover in ((), problem.carryover)
    )
    pins = tuple(pin for pin in as_extracted.pins if problem.year_of(pin.monday) in problem.horizon)
    faced = replace(need_alone(as_extracted), pins=pins)
    if same_demand:
        faced = replace(faced, carryover=problem.carryover, prior_staff=problem.prior_staff)
    totals = _from_totals([r for r in extract.manual_totals if r.language == faced.language], faced)
    side = _from_schedule(extract, faced, totals.plan) or totals
    if side.plan and not as_extracted.offerings:
        return replace(side, left_out="the extract has no requirements for it")
    if side.plan and not same_demand:
        other = "carry-over" if workload(problem) == workload(as_extracted) else "demand"
        return replace(side, left_out=f"the manual plan was made for other {other} than this run's")
    if side.plan and teaching_weeks(problem) != teaching_weeks(as_extracted):
        return replace(side, left_out="the manual plan was made for other teaching weeks")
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


def _years(years: Iterable[int]) -> str:
    return ", ".join(f"FY{year}" for year in sorted(years))


def _from_totals(rows: list[ManualTotalRow], problem: Problem) -> ManualSide:
    if not rows:
        return ManualSide(None, "no manual plan")
    by_year = {r.fiscal_year: r.instructor_years for r in rows if r.fiscal_year is not None}
    whole = next((r.instructor_years for r in rows if r.fiscal_year is None), None)
    if missing := set(problem.horizon) - set(by_year):
        if whole is None:
            return ManualSide(None, f"the manual totals lack {_years(missing)}")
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
    reason = "the manual schedule misses or exceeds requirements" if mismatched else None
    return ManualSide(plan, reason, tuple(notes))
