"""Staff, hiring and letting go by year, for both plans."""

from warehouse.reports.briefing.facts import Briefing, PlanYear, StaffYear
from warehouse.reports.briefing.topic import (
    THIS_PLAN,
    Topic,
    manual_name,
    scope,
    some_of,
    unknown_hiring,
)
from warehouse.reports.figures import number
from warehouse.reports.run_names import planned_scope
from warehouse.reports.tables import Table


def what_happens_to_staff(briefing: Briefing) -> Topic:
    """The table and notes that go with the chart of `briefing.years`."""
    return Topic("What happens to staff?", table=_by_year(briefing), notes=_notes(briefing))


def staff_range(years: list[StaffYear]) -> tuple[float, float]:
    """A chart's axis: room for labels, and wide enough that a small step does not look a cliff."""
    staff = [p.staff for year in years for p in (year.model, year.manual) if p.staff is not None]
    margin = max(0.3 * (max(staff) - min(staff)), 0.08 * max(staff), 1)
    return max(0, min(staff) - margin), max(staff) + margin


def _by_year(briefing: Briefing) -> Table:
    run, lead = briefing.run, briefing.lead
    has_manual = any(year.manual.staff is not None for year in briefing.years)

    def cells(plan: PlanYear, is_planned: bool) -> list[str]:
        blank = "unknown" if is_planned else ""
        return [number(plan.staff), number(plan.hires) or blank, number(plan.fires) or blank]

    each = ["Staff>", "Hired>", "Let go>"]
    headers, groups = ["Year", *each], [("", 1), (THIS_PLAN, len(each))]
    totals = [lead.model_hires, lead.model_fires] if lead else [run.hires, run.fires]
    total = ["In all", "", *map(number, totals)]
    if lead and has_manual:
        headers += each
        groups.append((manual_name(briefing), len(each)))
        total += ["", number(lead.manual_hires), number(lead.manual_fires)]
    rows = [
        [
            f"FY{year.fiscal_year}{'' if year.is_planned else '*'}",
            *cells(year.model, year.is_planned),
            *(cells(year.manual, year.is_planned) if has_manual else ()),
        ]
        for year in briefing.years
    ]
    return Table(headers, rows, total if any(total[1:]) else None, groups)


def _notes(briefing: Briefing) -> list[str]:
    run, lead, years, notes = briefing.run, briefing.lead, briefing.years, []
    if years and not years[-1].is_planned:
        notes.append(
            f"* FY{run.last_year + 1} is not planned. It shows the fewest instructors who could "
            f"finish the work left and meet FY{run.last_year}'s demand again."
        )
    if lead and years[0].manual.staff is None:
        notes.append("The manual plan has no line, since a total does not give its staff by year.")
    if unknown := unknown_hiring(briefing):
        notes.append(
            f"FY{run.first_year}'s hiring and letting go is not counted where the staff of the "
            f"year before is not given: {some_of(unknown)}."
        )
    if lead and lead.model_instructor_years != run.model_instructor_years:
        staff = ", ".join(number(year.model_instructors) for year in briefing.results.year_totals)
        turnover = f", with {number(run.hires)} hired and {number(run.fires)} let go"
        notes.append(
            f"Like the saving, these figures cover {scope(briefing)}. In "
            f"{planned_scope(run)}, this plan's staff by year is {staff}"
            f"{'' if run.hires is None else turnover}."
        )
    return notes
