"""What a run leaves out and whom it cuts, in words and tables. They come before any saving."""

import math

from model.ceiling import Lowest
from model.ceiling_wording import lowest_for_everyone, staff_in_years
from model.names import counted, listed
from warehouse.reports.figures import by_year, dollars, number, signed
from warehouse.reports.results import Cuts
from warehouse.reports.tables import Columns, Table, table_of
from warehouse.views.cuts import CutLanguage, UnmetDemand

_MOST_NAMES = 5


def turned_away(cuts: Cuts) -> str:
    if not cuts.unmet:
        return ""
    names = [row.language for row in cuts.short]
    where = listed(names) if len(names) <= _MOST_NAMES else counted(len(names), "language")
    said = (
        f"This plan turns away {counted(cuts.students, 'student')}: it leaves out "
        f"{counted(cuts.sections, 'section')}, in {where}."
    )
    if any(row.counted_as_full for row in cuts.unmet):
        said += " Demand that is given in sections counts as full."
    return said


def cut_in_payroll(cuts: Cuts) -> str:
    if not cuts.unmet:
        return ""
    years = sum(row.cut_instructor_years for row in cuts.short)
    money = sum(row.cut_dollars for row in cuts.short)
    there = "In those languages" if len(cuts.short) > 1 else f"In {cuts.short[0].language}"
    if years <= 0:
        return f"{there} the payroll is no lower than it would be without the limits."
    return (
        f"{there} the payroll is {counted(years, 'instructor-year')} ({dollars(money)}) lower "
        "than it would be without the limits. That is a cut, and not a saving."
    )


def work_put_off(cuts: Cuts) -> str:
    """A ceiling that turns nobody away may only have put the teaching off."""
    more = sum(row.more_work_left or 0 for row in cuts.languages)
    if cuts.unmet or more <= 0:
        return ""
    return (
        f"Nobody is turned away, but the ceiling puts teaching off: about {more:,} more "
        f"instructor-weeks are left after FY{cuts.last_year}, which later years must pay for."
    )


def first_of_all(cuts: Cuts) -> str:
    """What stands first wherever the run is shown. Empty if the limits have done no harm."""
    if any((year.instructors or 0) > year.ceiling for year in cuts.ceiling):
        return " ".join(ceiling_sentences(cuts))
    return turned_away(cuts) or work_put_off(cuts)


def ceiling_sentences(cuts: Cuts) -> list[str]:
    years = cuts.ceiling
    if not years or any(year.instructors is None for year in years):
        return []
    said = f"The ceiling is {staff_in_years({y.fiscal_year: y.ceiling for y in years})}."
    if above := {y.fiscal_year: n for y in years if (n := y.instructors or 0) > y.ceiling}:
        return [f"{said} This schedule is above it, with {staff_in_years(above)}."]
    if years[0].binds is False:
        return [f"{said} The plan is within it anyway."]
    lowest = {year.fiscal_year: year.lowest for year in years if year.lowest is not None}
    if not lowest:
        return [said]
    found = Lowest(lowest, bool(years[0].lowest_is_proven), bool(years[0].lowest_is_for_all))
    least = lowest_for_everyone(found)
    if all(lowest[year.fiscal_year] <= year.ceiling for year in years):
        least = f"Lowered alike in every year, {least[0].lower()}{least[1:]}"
    elif found.is_for_all and any(row.most_work_left is not None for row in cuts.languages):
        least += " That plan may put teaching off past its last year, and this one may not."
    return [said, least]


def bound_sentence(cuts: Cuts) -> str:
    """How near the choice is to the best. A schedule that was set by hand has no bound."""
    bounds = cuts.bounds
    if bounds and cuts.unmet and bounds.loss_bound is not None:
        weeks = sum(row.student_weeks for row in cuts.unmet)
        loss = counted(weeks, "student-week")
        if abs(bounds.loss - weeks) > 1e-6:
            loss += f", or {number(bounds.loss)} once they are weighed"
        held = " that keeps the frozen and hand-placed starts" if cuts.is_dated else ""
        if bounds.loss_is_proven:
            return f"What is left out comes to {loss}, which is proven the least{held}."
        least, gap = number(bounds.loss_bound), _gap(bounds.loss, bounds.loss_bound)
        return (
            f"What is left out comes to {loss}. That is not proven the least, but is within {gap} "
            f"of it: no plan within the limits{held} is below {least}."
        )
    if bounds and bounds.cost and bounds.cost_bound is not None and not cuts.unmet:
        if bounds.proven:
            return "The sharing of the ceiling is proven the best."
        gap = _gap(bounds.cost, bounds.cost_bound)
        return f"The sharing of the ceiling is not proven the best, but is within {gap} of it."
    return ""


def _gap(value: float, bound: float) -> str:
    """Rounded up, so that it never claims too much."""
    return f"{math.ceil(1000 * (value - bound) / value) / 10:g}%"


def cut_sentences(cuts: Cuts) -> list[str]:
    first = turned_away(cuts), cut_in_payroll(cuts), work_put_off(cuts)
    return list(filter(None, (*first, " ".join(ceiling_sentences(cuts)), bound_sentence(cuts))))


def classes_not_taught(cuts: Cuts) -> Table:
    columns: Columns[UnmetDemand] = {
        "Language": lambda row: row.language,
        "Course": lambda row: row.course,
        "Year": lambda row: f"FY{row.fiscal_year}",
        "Sections not taught>": lambda row: row.sections,
        "Students turned away>": lambda row: row.students,
    }
    return table_of(cuts.unmet, columns)


def staff_cut(cuts: Cuts) -> Table:
    """Each language whose staff or teaching the limits change."""
    columns: Columns[CutLanguage] = {
        "Language": lambda row: row.language,
        "Students turned away>": lambda row: number(row.students),
        "Staff without the limits>": lambda row: by_year(row.staff_otherwise),
        "Staff in this plan>": lambda row: by_year(row.staff),
        "Instructor-years>": lambda row: signed(-row.cut_instructor_years),
        "Payroll>": lambda row: signed(-row.cut_dollars or 0, dollars),
    }
    changed = (row for row in cuts.languages if row.sections or row.staff != row.staff_otherwise)
    return table_of(changed, columns)
