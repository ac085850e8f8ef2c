"""From one published plan to the next: what changed, and what has been saved so far."""

from collections import Counter, defaultdict
from dataclasses import replace

from model.names import counted
from warehouse.reports.briefing.facts import Briefing, SincePublished
from warehouse.reports.briefing.topic import Topic
from warehouse.reports.days import day
from warehouse.reports.figures import number, round_dollars, round_number, signed
from warehouse.reports.ledger import Tally, ledger_gaps
from warehouse.reports.run_names import horizon
from warehouse.reports.saving_caveats import change_counts
from warehouse.reports.savings_wording import Card, earlier_saving, marked
from warehouse.reports.tables import Table, ledger_by_year
from warehouse.reports.wording import changes_sentence
from warehouse.views.history import Run


def saved_so_far(briefing: Briefing) -> Topic:
    question, ledger = "What has been saved so far?", briefing.ledger
    if not briefing.publications:
        plan = "synthetic plan" if briefing.run.synthetic else "plan for real data"
        return Topic(question, statements=[f"Nothing: no {plan} has been published yet."])

    def card(label: str, tally: Tally | None, nothing: str, why: str) -> Card:
        if tally is None:
            return label, nothing, why
        return (
            marked(label, tally.is_estimate),
            round_dollars(tally.dollars),
            f"{round_number(tally.instructor_years)} instructor-years, in {tally.years}",
        )

    no_figure = "the manual plan is not known by year"
    if any(map(ledger.is_cut, ledger.lines)):
        no_figure = "demand is left out, and a cut is no saving"
    if any(year.state == "paid" for year in ledger.years):
        nothing_paid = "Not known", no_figure
    else:
        nothing_paid = "Nothing yet", "no finished year has its payroll on record"
    if any(year.state == "forecast" for year in ledger.years):
        no_forecast = "Not known", no_figure
    else:
        no_forecast = "Nothing", "every planned year is over"
    table = ledger_by_year([year for year in ledger.years if year.compared_languages])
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
        table=table.without("Instructor-years saved>", "Unfilled>", "First promised>"),
        notes=[
            f"These are the figures of {whose}. Each year counts once, by its payroll or by "
            "what its sections needed if that is more, and without the work left for later.",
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
    shared = [(name, c) for name, c in since.changes if c.fiscal_year <= before.last_year]
    changes = [change for _, change in shared]
    published = day(before.published_at)
    earlier = f"That was run {before.run_id}, for {horizon(before)}, published on {published}."
    differences = [since.comparison.change_in_payroll]
    if changes:
        differences.append(f"In the schedule: {change_counts(changes)}.")
    elif since.comparison.totals:
        differences.append("No start differs.")
    if new := sum(c.sections for _, c in since.changes if c.fiscal_year > before.last_year):
        differences.append(f"It also plans {counted(new, 'section')} after FY{before.last_year}.")
    differences.append(_change_in_the_manual_plan(briefing, before))
    saving = earlier_saving(before, briefing.published_savings[before.run_id].restated)
    statements = [f"{earlier} {saving}".strip(), " ".join(filter(None, differences))]
    if prices := since.comparison.change_in_prices:
        statements.append(prices)
    by_language = _by_language(replace(since, changes=shared))
    return Topic(question, statements=statements, table=by_language, notes=since.comparison.caveats)


def _change_in_the_manual_plan(briefing: Briefing, before: Run) -> str:
    """It moves the saving even where the payroll stays the same."""
    then, lead = briefing.published_savings[before.run_id], briefing.lead
    if not lead or horizon(before) != horizon(briefing.run) or then.languages != {*lead.languages}:
        return ""
    was, now = number(then.manual_instructor_years), number(lead.manual_instructor_years)
    return "" if was == now else f"The manual plan needs {now} instructor-years, and needed {was}."


def _by_language(since: SincePublished) -> Table:
    """The languages that changed, with the largest change in staff first."""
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
                signed(staff[name]),
                *(number(sections[name][kind] / 2) for kind in ("added", "cancelled", "moved")),
            )
            for name in sorted(changed, key=lambda n: (-abs(staff[n]), -sections[n].total(), n))
        ],
    )
