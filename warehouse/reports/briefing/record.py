"""From one published plan to the next: what changed, and what has been saved so far."""

from collections import Counter, defaultdict

from model.names import counted
from warehouse.reports.briefing.facts import Briefing, SincePublished
from warehouse.reports.briefing.topic import Card, Table, Topic
from warehouse.reports.days import day
from warehouse.reports.figures import dollars, number
from warehouse.reports.ledger import STATES, Tally, ledger_gaps
from warehouse.reports.run_names import horizon
from warehouse.reports.savings_wording import KIND_NAMES, change_counts
from warehouse.reports.wording import changes_sentence


def saved_so_far(briefing: Briefing) -> Topic:
    question, ledger = "What has been saved so far?", briefing.ledger
    if not briefing.publications:
        plan = "synthetic plan" if briefing.run.synthetic else "plan for real data"
        return Topic(question, statements=[f"Nothing: no {plan} has been published yet."])

    def card(label: str, tally: Tally | None, nothing: str, why: str) -> Card:
        if tally is None:
            return label, nothing, why
        return (
            label + " (estimate)" * tally.is_estimate,
            dollars(tally.dollars),
            f"{number(tally.instructor_years)} instructor-years, in {tally.years}",
        )

    no_figure = "the manual plan is not known by year"
    if any(year.state == "paid" for year in ledger.years):
        nothing_paid = "Not known", no_figure
    else:
        nothing_paid = "Nothing yet", "no finished year has its payroll on record"
    if any(year.state == "forecast" for year in ledger.years):
        no_forecast = "Not known", no_figure
    else:
        no_forecast = "Nothing", "every planned year is over"
    money = "Year", "Status", "Saved so far>", "Forecast>"
    staff = "Manual staff>", "First promised>", "Last promised>", "Paid>"
    rows = [
        (
            f"FY{year.fiscal_year}",
            STATES[year.state] + " (estimate)" * year.is_estimate,
            dollars(year.saved_so_far_dollars),
            dollars(year.forecast_dollars),
            number(year.manual_instructors),
            number(year.first_promised),
            number(year.last_promised),
            number(year.paid_instructors),
            number(year.compared_languages),
        )
        for year in ledger.years
        if year.compared_languages
    ]
    master = briefing.publications[-1].run_id
    whose = "the published plans"
    if master != briefing.run.run_id:
        whose += f" up to run {master}, not this run's"
    return Topic(
        question,
        [
            card("Saved so far", ledger.tally("paid"), *nothing_paid),
            card("Still forecast", ledger.tally("forecast"), *no_forecast),
        ],
        table=Table([*money, *staff, "Languages>"], rows),
        notes=[
            f"These are the figures of {whose}. Each year counts once, by its payroll alone, "
            "without the work left for later.",
            *ledger_gaps(ledger),
        ],
    )


def what_changed(briefing: Briefing) -> Topic:
    question, since = "What changed since the last published plan?", briefing.since
    if since is None:
        if not briefing.run.planned_languages:
            return Topic(question, statements=["This run has no plan to compare."])
        first = "There is no earlier published plan to compare with."
        return Topic(question, statements=[first, changes_sentence(briefing.results)])
    before = since.before
    changes = [change for _, change in since.changes]
    saving = before.leading_kind and (
        f"Its saving was {dollars(before.leading_dollars)} ({KIND_NAMES[before.leading_kind]}), in "
        f"{counted(before.leading_languages, 'language')}."
    )
    return Topic(
        question,
        statements=[
            f"That was run {before.run_id}, for {horizon(before)}, published on "
            f"{day(before.published_at)}. {saving or ''}".strip(),
            " ".join(
                (
                    _staff_change(since),
                    f"In the schedule: {change_counts(changes)}." if changes else "",
                    "No start differs." * (not changes and bool(since.comparison.totals)),
                )
            ).strip(),
        ],
        table=_by_language(since),
        notes=since.comparison.caveats,
    )


def _staff_change(since: SincePublished) -> str:
    totals = {total.measure: total.texts() for total in since.comparison.totals}
    if "instructor-years" not in totals:
        return ""
    before, after, rise = totals["instructor-years"]
    who = "In the languages and years compared, this" if since.comparison.caveats else "This"
    cost = f", and its payroll changes by {totals['cost'][2]}" if "cost" in totals else ""
    return f"{who} plan needs {after} instructor-years against {before} ({rise}){cost}."


def _by_language(since: SincePublished) -> Table:
    """The largest change in staff first."""
    staff: dict[str, float] = defaultdict(float)
    for figure in since.comparison.figures:
        if figure.measure == "staff":
            staff[figure.language] += figure.after - figure.before
    sections: dict[str, Counter[str]] = defaultdict(Counter)  # in halves
    for language, change in since.changes:
        sections[language][change.change] += round(2 * change.sections)
    changed = [name for name in {*staff, *sections} if staff[name] or sections[name]]
    return Table(
        ("Language", "Instructor-years>", "Sections added>", "Cancelled>", "Moved>"),
        [
            (
                name,
                "+" * (staff[name] > 0) + number(staff[name]),
                *(number(sections[name][kind] / 2) for kind in ("added", "cancelled", "moved")),
            )
            for name in sorted(changed, key=lambda n: (-abs(staff[n]), -sections[n].total(), n))
        ],
    )
