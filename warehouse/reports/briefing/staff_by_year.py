"""The staff and the payroll by year, which is what a budget needs."""

from collections.abc import Sequence

from warehouse.reports.briefing.facts import Briefing, StaffYear
from warehouse.reports.briefing.topic import Topic, scope, some_of
from warehouse.reports.figures import dollars, number
from warehouse.reports.headline import covers_everyone
from warehouse.reports.run_names import planned_scope
from warehouse.reports.savings_wording import marked
from warehouse.reports.tables import Table


def what_happens_to_staff(briefing: Briefing) -> Topic:
    """The table and notes that go with the chart of `briefing.years`."""
    return Topic("The payroll by year", table=_by_year(briefing), notes=_notes(briefing))


def staff_range(staff: Sequence[float]) -> tuple[float, float]:
    """A chart's axis: room for labels, and wide enough that a small step does not look a cliff."""
    margin = max(0.3 * (max(staff) - min(staff)), 0.08 * max(staff), 1)
    return max(0, min(staff) - margin), max(staff) + margin


def staff_in_words(briefing: Briefing) -> str:
    """The chart, for someone who cannot see it."""

    def one(year: StaffYear) -> str:
        by_hand = "" if year.manual_staff is None else f" (manual plan {number(year.manual_staff)})"
        return f"FY{year.fiscal_year} {number(year.staff)}{by_hand}"

    return f"Instructors on the payroll: {'; '.join(map(one, briefing.years))}."


def _by_year(briefing: Briefing) -> Table:
    """Its savings add up to the headline."""
    run, years = briefing.run, briefing.results.budget
    saved = {year.fiscal_year: year.saved_dollars for year in briefing.years}
    rows = [
        [
            f"FY{year.fiscal_year}",
            number(year.instructors),
            number(year.let_go) or "unknown",
            number(year.hired) or "unknown",
            dollars(year.payroll),
            dollars(saved[year.fiscal_year]),
        ]
        for year in years
    ]
    if briefing.lead and run.headline_is_lasting:
        taken_off = briefing.lead.leading_dollars - briefing.lead.saved_dollars
        rows.append(["Left for later", "", "", "", "", dollars(taken_off)])
    payroll = dollars(sum(year.payroll for year in years))
    total = ["In all", "", number(run.fires), number(run.hires), payroll]
    headers = ["Year", "Instructors>", "Let go>", "Hired>", "Payroll>"]
    if all(amount is None for amount in saved.values()):
        return Table(headers, [row[:-1] for row in rows], total)
    saving = f"{marked('Saved', briefing.is_estimate)}>"
    return Table([*headers, saving], rows, [*total, dollars(run.headline_dollars)])


def _notes(briefing: Briefing) -> list[str]:
    run, results, notes = briefing.run, briefing.results, []
    has_savings = any(year.saved_dollars is not None for year in briefing.years)
    if has_savings and not covers_everyone(results):
        notes.append(
            f"The staff and payroll are those of {planned_scope(run)}, and the saving is that of "
            f"{scope(briefing)}."
        )
    if briefing.lead and not has_savings:
        notes.append("The manual plan is only a total, so its saving is not known by year.")
    if results.year_totals and (unknown := results.year_totals[0].hires_unknown_for):
        notes.append(
            f"FY{run.first_year}'s hiring and letting go is not counted where the staff of the "
            f"year before is not given: {some_of(unknown)}."
        )
    return notes
