"""What is saved, how much of it lasts, and where."""

from collections import defaultdict

from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.topic import Topic, manual_name, some_of, unknown_hiring
from warehouse.reports.figures import dollars, number
from warehouse.reports.saving_caveats import (
    BORROWS_NOTHING,
    NOT_ASKED_FOR,
    adjustment_sentence,
    borrowing,
)
from warehouse.reports.savings_wording import Card, beside_the_lead, saving_cards, what_lasts
from warehouse.reports.time_in_class import ON_A_PAGE, what_it_rests_on
from warehouse.reports.wording import no_plan_sentences


def what_is_saved(briefing: Briefing) -> Topic:
    results, lead = briefing.results, briefing.lead
    borrows = borrowing(results)
    is_borrowed = bool(borrows) and BORROWS_NOTHING not in borrows
    cards, warnings = saving_cards(results), no_plan_sentences(results)
    notes = [what_lasts(results, lead, is_borrowed), adjustment_sentence(results)] if lead else []
    if briefing.run.planned_languages:
        cards += [_work_left(briefing), _turnover(briefing)]
    if borrows:
        said_among = warnings if is_borrowed else notes
        said_among.append(
            f"{borrows[0].upper()}{borrows[1:]}. It was made for its own years alone: the "
            "scheduling office can plan for later years too, with goal: lasting."
        )
    warnings += _doubts_about_the_input(briefing)
    rests_on = " ".join(what_it_rests_on(results.savings_by_language, ON_A_PAGE))
    question = "What is saved, and how much of it lasts?"
    return Topic(question, cards, warnings, statements=[rests_on], notes=notes)


def _doubts_about_the_input(briefing: Briefing) -> list[str]:
    languages: dict[str, list[str]] = defaultdict(list)
    for note in briefing.results.notes:
        if note.is_warning:
            languages[note.note] += filter(None, [note.language])
    return [": ".join(filter(None, (some_of(names), note))) for note, names in languages.items()]


def _work_left(briefing: Briefing) -> Card:
    run, lead = briefing.run, briefing.lead
    left = lead.model_carried_out_weeks if lead else run.carried_out_weeks
    if lead and lead.manual_carried_out_weeks is not None:
        against = f"{manual_name(briefing)}: {number(lead.manual_carried_out_weeks)}"
    else:
        inherited = lead.inherited_weeks if lead else run.inherited_weeks
        against = f"Inherited at the start: {number(inherited)}"
    return f"Work left after FY{run.last_year}", number(left), f"instructor-weeks. {against}"


def _turnover(briefing: Briefing) -> Card:
    run, lead, label = briefing.run, briefing.lead, "Cost of hiring and letting go"
    cost = lead.model_turnover_dollars if lead else run.turnover_dollars
    if cost is None:
        return label, "Not known", f"the staff of FY{run.first_year - 1} is not given"
    note = "not taken off any saving"
    if unknown_hiring(briefing):
        note = f"or more, {note}"
    if lead:
        note += f". {manual_name(briefing)}: {dollars(lead.manual_turnover_dollars) or 'not known'}"
    return label, dollars(cost), note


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
    if not lead and run.kind == "plan" and run.planned_languages and not run.unmet_sections:
        notes.append("To see savings, add a manual_schedule or manual_totals table to the extract.")
    told = [counted_in]
    for other in briefing.results.kinds[1:]:
        if other.languages not in told:
            told.append(other.languages)
            notes.append(beside_the_lead(other, run))
    return Topic("Where is it saved?", notes=notes)
