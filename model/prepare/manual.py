"""The scheduler's own plan, and whether it can fairly be set beside the model's."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date

from model.audit import Finding, audit
from model.extract import Extract, ManualTotalRow, StartRow
from model.left_out import WORDING, LeftOut
from model.load import still_taught
from model.names import name_key
from model.prepare.build import start_from_row
from model.prepare.estimate import ToAdjust
from model.prepare.manual_past import ManualPast, as_it_started, first_past
from model.prepare.seats import Seating
from model.prepare.written import last_manual_schedule
from model.problem import Problem
from model.schedule import ManualStart, Schedule, Slot, Start
from model.settings import LanguageSettings
from model.staffing import bound, let_go_limits, staffed


@dataclass(frozen=True)
class ManualPlan:
    """A schedule, or totals alone."""

    problem: Problem  # what it is measured against
    instructor_years: float
    schedule: Schedule | None = None
    staff_by_year: dict[int, float] = field(default_factory=dict)
    first_year_triple_starts: int | None = None
    findings: tuple[Finding, ...] = ()
    given: dict[int, float] = field(default_factory=dict)  # the totals, before any floor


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


def manual_side(
    extract: Extract, problem: Problem, as_extracted: Problem, past: ManualPast | None = None
) -> ManualSide:
    """The extract's manual plan, measured on the extract's own demand and on its own past.

    `problem` has the run's demand and the real carry-over.
    """
    pins = tuple(pin for pin in as_extracted.pins if problem.year_of(pin.monday) in problem.horizon)
    if past is None:
        last = last_manual_schedule(problem, extract, None)
        past = first_past(problem, last, Seating({}, LanguageSettings(), ()), {})
    faced = replace(as_extracted, pins=pins)
    own_totals = [row for row in extract.manual_totals if row.language == problem.language]
    totals = _from_totals(own_totals, past.under(faced, started=()))
    # A schedule is held to the run's rules on time out of class, which a total cannot be.
    faced = faced.with_time_out(problem.time_out, problem.earlier_time_out)
    side = _from_schedule(extract, faced, past, totals.plan) or totals
    if side.plan is None:
        return side
    if not as_extracted.offerings:
        return side.left_out_as(LeftOut.NO_REQUIREMENTS)
    if workload(problem) != workload(as_extracted):
        return side.left_out_as(LeftOut.OTHER_DEMAND)
    given, real = still_taught(as_extracted.carryover), still_taught(problem.carryover)
    if side.is_a_total and given not in ((), real):
        return side.left_out_as(LeftOut.OTHER_CARRYOVER)
    if teaching_weeks(problem) != teaching_weeks(as_extracted):
        return side.left_out_as(LeftOut.OTHER_TEACHING_WEEKS)
    if side.is_a_total and years_with_other_time_out(problem, as_extracted):
        return side.left_out_as(LeftOut.OTHER_TIME_OUT)
    if not (side.is_a_total or side.why_left_out or past.is_as_written):
        return side.left_out_as(LeftOut.OTHER_DEMAND)
    return side


def teaching_weeks(problem: Problem) -> list[date]:
    calendar = problem.calendar
    return [calendar.monday(week) for year in problem.horizon for week in calendar.weeks(year)]


def years_with_other_time_out(problem: Problem, other: Problem) -> set[int]:
    """The years of the first problem's horizon in which the two have other rules today."""
    if replace(problem.time_out, away=()) != replace(other.time_out, away=()):
        return set(problem.horizon)

    def away_in(monday: date, of: Problem) -> int:
        return sum(a.instructors for a in of.away if a.first <= monday <= a.last)

    differing = (m for m in teaching_weeks(problem) if away_in(m, problem) != away_in(m, other))
    return set(map(problem.year_of, differing))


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
    notes: tuple[str, ...] = ()
    if missing := tuple(year for year in problem.horizon if year not in by_year):
        if whole is None:
            return ManualSide(None, LeftOut.TOTALS_LACK_YEARS, missing_years=missing)
        given = staff = {}
    else:
        given = {year: by_year[year] for year in problem.horizon}
        staff = bound(given, problem.prior_staff, problem.hired_staff, let_go_limits(problem))
        notes = tuple(
            f"The manual total for FY{year} is {given[year]:g}. It is charged {kept:g}, since "
            "those who were hired already, or may not be let go, count in both plans."
            for year, kept in staff.items()
            if kept != given[year]
        )
        whole = sum(staff.values())
    triples = (
        row.first_year_triple_starts
        for row in rows
        if row.fiscal_year in (None, problem.first_year)
        and row.first_year_triple_starts is not None
    )
    plan = ManualPlan(problem, whole, None, staff, next(triples, None), given=given)
    return ManualSide(plan, notes=notes)


def _from_schedule(
    extract: Extract, demand: Problem, past: ManualPast, totals: ManualPlan | None
) -> ManualSide | None:
    own = [row for row in extract.manual_schedule if row.language == demand.language]
    rows: dict[Slot, list[StartRow]] = defaultdict(list)
    for row in own:
        if row.sections and demand.year_of(row.monday) in demand.horizon:
            rows[row.course, row.monday].append(row)
    if not rows:
        return None
    started: list[Start] = []
    to_come: list[Start] = []
    findings = []
    for written in past.written:
        source = "; ".join(str(row.place) for row in rows[written.slot])
        row = next(iter(rows[written.slot]), StartRow(demand.language, *written.slot, 0))
        if not past.is_to_come(written) and (
            records := as_it_started(written, past.book.starts, demand, past.seating)
        ):
            started += [replace(record, source=source) for record in records]
        elif start := start_from_row(replace(row, sections=written.sections), demand):
            to_come.append(replace(start, source=source))
        else:
            message = f"{row.course} starts on {row.monday}, but is not in the requirements."
            findings.append(Finding("requirement exceeded", message, source))
    problem = replace(past.under(demand, started), pins=demand.pins)
    schedule = staffed(problem, (*started, *to_come))
    # What has started keeps the length and team of its day.
    findings += [found for found in audit(problem, schedule) if found.rule != "length and team"]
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
