"""What is saved, how much of it lasts, and where."""

from collections import defaultdict

from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.topic import (
    Card,
    Topic,
    manual_name,
    scope,
    some_of,
    unknown_hiring,
)
from warehouse.reports.figures import dollars, number
from warehouse.reports.run_names import horizon
from warehouse.reports.savings_wording import (
    BORROWS_NOTHING,
    adjustment_sentence,
    borrowing,
    cost_of_a_year,
    scope_of,
)
from warehouse.views.savings import KindOfSaving

LEADING_NAMES = {
    "estimated": "Estimated lasting saving",
    "lasting": "Lasting saving",
    "saved": "Dollars saved",
}


def what_is_saved(briefing: Briefing) -> Topic:
    results, lead = briefing.results, briefing.lead
    borrows = borrowing(results)
    is_borrowed = bool(borrows) and BORROWS_NOTHING not in borrows
    goal = borrows and (
        f"{borrows[0].upper()}{borrows[1:]}. It was made for its own years alone: the scheduling "
        "office can plan for later years too, with goal: lasting."
    )
    notes = [_what_lasts(lead, is_borrowed), adjustment_sentence(results)] if lead else []
    cards = _savings(briefing, lead) if lead else _no_savings(briefing)
    if briefing.run.planned_languages:
        cards += [_work_left(briefing), _turnover(briefing)]
    return Topic(
        "What is saved, and how much of it lasts?",
        cards,
        warnings=[
            *(
                f"{row.language} has no plan. {row.explanation}"
                for row in results.savings_by_language
                if row.explanation
            ),
            goal * is_borrowed,
            *_doubts_about_the_input(briefing),
        ],
        notes=[*notes, goal * (not is_borrowed)],
    )


def _doubts_about_the_input(briefing: Briefing) -> list[str]:
    languages: dict[str, list[str]] = defaultdict(list)
    for note in briefing.results.notes:
        if note.is_warning:
            languages[note.note] += filter(None, [note.language])
    return [": ".join(filter(None, (some_of(names), note))) for note, names in languages.items()]


def _savings(briefing: Briefing, lead: KindOfSaving) -> list[Card]:
    def label(name: str, amount: float) -> str:
        return f"{name} (this plan costs more)" if round(amount) < 0 else name

    rate = cost_of_a_year(briefing.results)
    basis = f"in {scope(briefing)}" + f", at {rate} an instructor-year" * bool(rate)
    years, estimated = horizon(briefing.run), " (estimate)" * briefing.is_estimate
    cards = [
        (
            label(f"Dollars saved{estimated}", lead.saved_dollars),
            dollars(lead.saved_dollars),
            f"in {years}, {basis}" if lead.kind == "saved" else f"in {years} alone",
        ),
        (
            f"Instructor-years saved{estimated}",
            number(lead.saved_instructor_years),
            f"this plan needs {number(lead.model_instructor_years)}, and the manual plan "
            f"{number(lead.manual_instructor_years)}",
        ),
    ]
    if lead.kind == "saved":
        return cards
    lasting = (
        label(LEADING_NAMES[lead.kind], lead.leading_dollars),
        dollars(lead.leading_dollars),
        f"{number(lead.leading_instructor_years)} instructor-years, {basis}",
    )
    return [lasting, *cards]


def _no_savings(briefing: Briefing) -> list[Card]:
    run = briefing.run
    if not run.planned_languages:
        return [("Dollars saved", "Not known", "no language has a plan")]
    return [
        ("Dollars saved", "Not known", "no manual plan can be compared"),
        (
            "Instructor-years",
            number(run.model_instructor_years),
            f"in {horizon(run)}, in {scope(briefing)}",
        ),
    ]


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
    note = "or more, " * bool(unknown_hiring(briefing)) + "not taken off any saving"
    if lead:
        note += f". {manual_name(briefing)}: {dollars(lead.manual_turnover_dollars) or 'not known'}"
    return label, dollars(cost), note


def _what_lasts(lead: KindOfSaving, borrowing_is_told: bool) -> str:
    if lead.kind == "saved":
        return (
            "How much of the saving lasts is not known: the manual plan is only a total, which "
            "does not say what work it leaves. The best guide is the work left against the work "
            "inherited."
        )
    gain = round(lead.leading_instructor_years - lead.saved_instructor_years, 2)
    how = (
        "The lasting saving also counts the work left, which later years must pay for, at 50 "
        "instructor-weeks to the year."
    )
    if not gain or (gain < 0 and borrowing_is_told):
        return how
    less, adds = ("less", "adds") if gain > 0 else ("more", "takes off")
    return (
        f"{how} This plan leaves {less} than the manual plan, which {adds} "
        f"{number(abs(gain))} instructor-years."
    )


def where_it_is_saved(briefing: Briefing) -> Topic:
    """Its chart is of `briefing.languages`."""
    run, lead = briefing.run, briefing.lead
    counted_in = lead.languages if lead else []
    left_out = defaultdict(list)
    for row in briefing.results.savings_by_language:
        if row.language not in counted_in:
            left_out[row.left_out or "the manual plan is only a total"].append(row.language)
    if run.omitted_languages:
        left_out["not planned in this run"] = run.omitted_languages
    notes = [f"Not counted ({why}): {some_of(names)}." for why, names in left_out.items()]
    if not lead and run.kind == "plan" and run.planned_languages:
        notes.append("To see savings, add a manual_schedule or manual_totals table to the extract.")
    told = [counted_in]
    for other in briefing.results.kinds[1:]:
        if other.languages not in told:
            told.append(other.languages)
            notes.append(_other_kind(briefing, other))
    return Topic("Where is it saved?", notes=notes)


def _other_kind(briefing: Briefing, kind: KindOfSaving) -> str:
    run, amount = briefing.run, dollars(kind.leading_dollars)
    if kind.kind == "lasting":
        return (
            f"Of the estimate, {amount} is measured against a manual schedule as it was written, "
            f"in {scope_of(kind, run)}."
        )
    return (
        f"Counting every manual plan as it was given, totals too, {amount} is saved in "
        f"{horizon(run)} alone, in {scope_of(kind, run)}. The two figures cannot be added."
    )
