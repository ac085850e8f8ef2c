"""What is saved, which leadership reads first, and behind it where and how it is counted."""

from collections import defaultdict
from dataclasses import replace

from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.topic import Topic, manual_name, some_of
from warehouse.reports.figures import dollars, number, round_dollars
from warehouse.reports.headline import default_cost_sentence, headline_sentence
from warehouse.reports.run_names import horizon, planned_scope
from warehouse.reports.saving_caveats import (
    BORROWS_NOTHING,
    NOT_ASKED_FOR,
    adjustment_sentence,
    borrowing,
)
from warehouse.reports.savings_wording import Card, beside_the_lead, saving_card, what_lasts
from warehouse.reports.scenario_answer import scenario_sentence
from warehouse.reports.tables import Table
from warehouse.reports.time_in_class import ON_A_PAGE, no_time_out, what_it_rests_on
from warehouse.reports.wording import grouped_notes, no_plan_sentences

_ESTIMATE = (
    "It is an estimate, since the office's last manual schedule had to be adjusted to this plan's "
    "demand."
)


def what_is_saved(briefing: Briefing) -> Topic:
    """One sentence and one figure, with only the caveats that could change a decision."""
    results = briefing.results
    about_the_input = replace(results, notes=[n for n in results.notes if not n.on_schedule])
    warnings = [
        _against_its_base(briefing),
        *no_plan_sentences(results),
        _borrowed(briefing) if _may_not_last(briefing) else "",
        *grouped_notes(about_the_input, warnings=True),
    ]
    if not briefing.run.planned_languages:
        return Topic(headline_sentence(results), warnings=warnings)
    notes = [
        default_cost_sentence(results),
        _ESTIMATE if briefing.is_estimate else "",
        no_time_out(results.savings_by_language, ON_A_PAGE),
        _how_to_see_a_saving(briefing),
    ]
    return Topic(headline_sentence(results), [_the_figure(briefing)], warnings, notes=notes)


def _against_its_base(briefing: Briefing) -> str:
    """A scenario can raise the saving by making the manual plan dearer still."""
    run, comparison = briefing.run, briefing.against_its_base
    if not (comparison and comparison.cost and run.plans_every_language and briefing.lead):
        return ""
    return (
        f"This is a what-if. {scenario_sentence(briefing.results, comparison)} "
        "Choose between them by that cost, since a larger saving need not be the cheaper plan."
    )


def _the_figure(briefing: Briefing) -> Card:
    run = briefing.run
    if briefing.lead:
        return saving_card(briefing.lead, run)
    payroll = sum(year.payroll for year in briefing.results.budget)
    return f"Payroll, {horizon(run)}", round_dollars(payroll), f"in {planned_scope(run)}"


def _may_not_last(briefing: Briefing) -> bool:
    """Where the lasting saving is known, the headline has already paid for what is borrowed."""
    is_paid_for = briefing.lead is not None and briefing.lead.kind != "saved"
    return not is_paid_for and BORROWS_NOTHING not in borrowing(briefing.results)


def _borrowed(briefing: Briefing) -> str:
    if not (borrows := borrowing(briefing.results)):
        return ""
    return (
        f"{borrows[0].upper()}{borrows[1:]}. It was made for its own years alone, and the "
        "scheduling office can plan for savings that last instead."
    )


def _how_to_see_a_saving(briefing: Briefing) -> str:
    run = briefing.run
    if briefing.lead or run.kind != "plan" or run.unmet_sections:
        return ""
    return "To see a saving, the extract needs the office's own schedule for the same demand."


def how_it_is_counted(briefing: Briefing) -> Topic:
    results, lead = briefing.results, briefing.lead
    told = no_time_out(results.savings_by_language, ON_A_PAGE)
    rests_on = what_it_rests_on(results.savings_by_language, ON_A_PAGE)
    statements = [
        what_lasts(results, lead) if lead else "",
        "" if _may_not_last(briefing) else _borrowed(briefing),
        " ".join(sentence for sentence in rests_on if sentence != told),
        adjustment_sentence(results),
    ]
    notes = ["The cost of hiring and letting go is not taken off any saving."] if lead else []
    return Topic(
        "How is it counted?", statements=statements, table=_both_plans(briefing), notes=notes
    )


def _both_plans(briefing: Briefing) -> Table:
    """Over the languages of the saving, or of the whole plan if there is none."""
    run, lead = briefing.run, briefing.lead
    left = f"Instructor-weeks left after FY{run.last_year}"
    inherited, turnover = "Instructor-weeks inherited", "Cost of hiring and letting go"
    if not run.planned_languages:
        return Table()
    if lead is None:
        own = [
            ("Instructor-years", number(run.model_instructor_years)),
            (inherited, number(run.inherited_weeks)),
            (left, number(run.carried_out_weeks)),
            (turnover, dollars(run.turnover_dollars) or "not known"),
        ]
        return Table(("Measure", "This plan>"), own)
    figures = [
        ("Instructor-years", number, lead.model_instructor_years, lead.manual_instructor_years),
        (left, number, lead.model_carried_out_weeks, lead.manual_carried_out_weeks),
        ("Hired", number, lead.model_hires, lead.manual_hires),
        ("Let go", number, lead.model_fires, lead.manual_fires),
    ]
    if lead.kind == "saved":
        figures.insert(1, (inherited, number, lead.inherited_weeks, lead.inherited_weeks))
    rows = [(label, show(a), show(b)) for label, show, a, b in figures]
    rows.append(
        (turnover, dollars(lead.model_turnover_dollars), dollars(lead.manual_turnover_dollars))
    )
    known = [[cell or "not known" for cell in row] for row in rows]
    return Table(("Measure", "This plan>", f"{manual_name(briefing)}>"), known)


def where_it_is_saved(briefing: Briefing) -> Topic:
    """The notes that go with the chart of `briefing.languages`."""
    run, lead = briefing.run, briefing.lead
    counted_in = lead.languages if lead else []
    left_out = defaultdict(list)
    for row in briefing.results.savings_by_language:
        if row.language not in counted_in:
            left_out[row.left_out or "the manual plan is only a total"].append(row.language)
    if run.omitted_languages:
        left_out[NOT_ASKED_FOR] = run.omitted_languages
    notes = [f"Not counted ({why}): {some_of(names)}." for why, names in left_out.items()]
    told = [counted_in]
    for other in briefing.results.kinds[1:]:
        if other.languages not in told:
            told.append(other.languages)
            notes.append(beside_the_lead(other, run))
    return Topic("Where is it saved?", notes=notes)
