"""What is said beside a saving: what it leaves out, what was adjusted, and the work left."""

from collections import defaultdict
from collections.abc import Iterable

from model.changes import Change
from model.names import counted, share
from warehouse.reports.figures import dollars, number
from warehouse.reports.results import RunResults
from warehouse.reports.run_names import languages_in_all, planned_scope
from warehouse.reports.savings_wording import KINDS, scope_of
from warehouse.views.plans import ChangedStart

BORROWS_NOTHING = "happens to borrow nothing"
NOT_ASKED_FOR = "not planned in this run"


def change_counts(changes: Iterable[Change | ChangedStart]) -> str:
    sections: dict[str, float] = defaultdict(float)
    for change in changes:
        sections[change.change] += change.sections
    return (
        f"{counted(sections['added'], 'section')} added, {sections['cancelled']:g} cancelled "
        f"and {sections['moved']:g} moved"
    )


def adjustment_sentence(results: RunResults) -> str:
    if not results.run.adjusted_languages:
        return ""
    years = sorted({year.fiscal_year for year in results.repeated_years})
    repeated = f"its last year's weeks repeated in {', '.join(f'FY{y}' for y in years)}, and "
    return (
        "The estimate is against the last manual schedule, adjusted to this run in "
        f"{counted(results.run.adjusted_languages, 'language')}: {repeated if years else ''}"
        f"{change_counts(results.adjustments)}. Each choice was made in its favour."
    )


def assumed_turnover(results: RunResults) -> str:
    """The price of hiring or letting go in words, if OSI had to assume it."""
    rows = (row for row in results.savings_by_language if row.turnover_cost_assumed)
    return next((f"{share(row.assumed_turnover_price)} of a year's cost" for row in rows), "")


def turnover_sentence(results: RunResults) -> str:
    """Both plans' hiring and letting go, over the languages of the leading figure."""

    def plan(name: str, hires: float | None, fires: float | None, cost: float | None) -> str:
        return f"{name} hires {number(hires)} and lets {number(fires)} go, for {dollars(cost)}"

    run, kind = results.run, results.lead
    if kind and kind.manual_hires is not None:
        name = f"the {KINDS[kind.kind].manual_plan}"
        model = plan("the model", kind.model_hires, kind.model_fires, kind.model_turnover_dollars)
        manual = plan(name, kind.manual_hires, kind.manual_fires, kind.manual_turnover_dollars)
        scope, plans = scope_of(kind, run), f"{model}; {manual}"
    elif run.hires is not None:
        scope = planned_scope(run)
        plans = plan("the model", run.hires, run.fires, run.turnover_dollars)
    else:
        return ""
    said = f"Hiring and letting go, which no saving includes, in {scope}: {plans}."
    if price := assumed_turnover(results):
        said += f" OSI assumes {price} a person unless hiring_cost and letting_go_cost are set."
    return said


def left_out_sentences(results: RunResults) -> list[str]:
    by_reason = defaultdict(list)
    for row in results.savings_by_language:
        if row.left_out:
            how = "Only in the estimate" if row.manual_adjusted else "Left out of savings"
            by_reason[how, row.left_out].append(row.language)
    if omitted := results.run.omitted_languages:
        by_reason["Left out of savings", NOT_ASKED_FOR] = omitted
    everything = languages_in_all(results.run)
    return [
        f"{how} ({reason}): "
        f"{'every language' if len(names) == everything > 3 else ', '.join(names)}."
        for (how, reason), names in by_reason.items()
    ]


def horizon_sentences(results: RunResults) -> list[str]:
    """The work that each plan leaves, since a saving can be borrowed from the year after."""
    run = results.run

    def sentence(scope: str, weeks: str, needs: str) -> str:
        after = f" If demand repeats, FY{run.last_year + 1} then needs {needs} instructors."
        return f"Work pushed past FY{run.last_year} in {scope}: {weeks}.{after if needs else ''}"

    said, both = [], results.lead
    if both and both.manual_carried_out_weeks is not None:
        with_both = both.languages
        if len(with_both) == run.planned_languages:
            scope = planned_scope(run)
        elif len(with_both) <= 4:
            scope = ", ".join(with_both)
        else:
            scope = f"the {len(with_both)} compared languages with a manual schedule"
        weeks = (
            f"{number(both.model_carried_out_weeks)} instructor-weeks by the model, "
            f"{number(both.manual_carried_out_weeks)} by the {KINDS[both.kind].manual_plan}"
        )
        # The following year's staff borrows from its own next year, so it compares nothing.
        said.append(sentence(scope, weeks, ""))
        if both.model_instructor_years == run.model_instructor_years:
            return said
    if run.planned_languages:
        weeks = f"{number(run.carried_out_weeks)} instructor-weeks by the model"
        if run.inherited_weeks:
            weeks += f", which inherited {number(run.inherited_weeks)}"
        if any(row.leading_kind == "saved" for row in results.savings_by_language):
            weeks += "; unknown for a manual plan given as totals"
        said.append(sentence(planned_scope(run), weeks, number(run.following_year_staff)))
    return said


def borrowing_sentence(results: RunResults) -> str:
    borrows = borrowing(results)
    advice = "set goal: lasting to plan for those years too"
    return f"With goal: horizon, {borrows}; {advice}." if borrows else ""


def borrowing(results: RunResults) -> str:
    """A clause about the languages that were planned for the horizon alone."""
    planned = [
        row for row in results.savings_by_language if row.fewest not in (None, "set by hand")
    ]
    rows = [row for row in planned if row.goal == "horizon"]
    if not rows:
        return ""
    names = ", ".join(row.language for row in rows)
    who = "this plan" if len(rows) == len(planned) else f"the plan for {names}"
    after = f"the years after FY{results.run.last_year}"
    known = [
        row.borrowed_instructor_years for row in rows if row.borrowed_instructor_years is not None
    ]
    left = sum(row.model_carried_out_weeks or 0 for row in rows)
    if left and not known:
        how_much = f"leaves {number(left)} instructor-weeks to {after} without paying for them"
    elif round(sum(known)) > 0:
        measures = {
            "the manual plan leaves" if row.estimated_saved_dollars is not None else "it inherited"
            for row in rows
            if row.borrowed_instructor_years is not None
        }
        how_much = (
            f"borrows about {counted(round(sum(known)), 'instructor-year')} from {after}, by "
            f"leaving more work than {' or '.join(sorted(measures, reverse=True))}"
        )
    else:
        how_much = f"{BORROWS_NOTHING} from {after}"
    return f"{who} {how_much}"
