"""A run's savings in words. The three kinds are never added up, and the most cautious leads."""

from collections import defaultdict
from collections.abc import Iterable

from model.changes import Change
from model.names import counted
from warehouse.reports.figures import by_year, dollars, number
from warehouse.reports.results import RunResults
from warehouse.reports.run_names import horizon, languages_in_all, planned_scope
from warehouse.views.history import Run
from warehouse.views.plans import ListedChange
from warehouse.views.savings import KindOfSaving, LanguageSavings

# What the leading figure of each kind is called.
KIND_NAMES = {
    "estimated": "estimated lasting",
    "lasting": "lasting",
    "saved": "in the plan's years",
}
BORROWS_NOTHING = "happens to borrow nothing"
_SYNTHETIC = "Synthetic figures: "
ASSUMED_TURNOVER = (
    "OSI assumes a quarter of a year's cost a person unless hiring_cost and letting_go_cost are set"
)


def scope_of(kind: KindOfSaving, run: Run) -> str:
    everything = languages_in_all(run)
    if len(kind.languages) < everything:
        return f"{len(kind.languages)} of {everything} languages"
    return planned_scope(run)


def run_saving(run: Run) -> str:
    """The leading figure with its kind, for a list of runs."""
    return (
        f"{dollars(run.leading_dollars)} {KIND_NAMES[run.leading_kind]}" if run.leading_kind else ""
    )


def language_saving(row: LanguageSavings) -> str:
    if row.manual_adjusted:
        return f"{dollars(row.estimated_lasting_saved_dollars)} {KIND_NAMES['estimated']}"
    if row.lasting_saved_dollars is not None:
        return f"{dollars(row.lasting_saved_dollars)} {KIND_NAMES['lasting']}"
    return (
        "" if row.saved_dollars is None else f"{dollars(row.saved_dollars)} {KIND_NAMES['saved']}"
    )


def language_sentences(results: RunResults) -> list[str]:
    """For results that hold one language."""
    [row] = results.savings_by_language
    saving = language_saving(row)
    return [
        f"{_SYNTHETIC * results.run.synthetic}{row.language} needs {by_year(row.staff)} "
        f"instructors in {horizon(results.run)}.",
        f"Saving: {saving}." if saving else f"No saving is shown: {row.left_out}.",
        "The estimate is against the last manual schedule, adjusted to this run."
        * row.manual_adjusted,
        borrowing_sentence(results),
    ]


def cost_of_a_year(results: RunResults) -> str:
    """Empty if the languages' instructors do not all cost the same."""
    costs = {row.instructor_year_cost for row in results.savings_by_language}
    return dollars(costs.pop()) if len(costs) == 1 else ""


def savings_sentence(results: RunResults) -> str:
    """Manual less model staff in the plan's own years."""
    run = results.run
    if not run.compared_languages:
        return "No savings are shown, since no language has two plans that can be compared."
    rate = cost_of_a_year(results) and f" at {cost_of_a_year(results)} each"
    return (
        f"{_SYNTHETIC * run.synthetic}"
        f"{number(run.compared_manual_instructor_years)} manual against "
        f"{number(run.compared_model_instructor_years)} model instructor-years: "
        f"{number(run.saved_instructor_years)} saved, {dollars(run.saved_dollars)}{rate}."
        f"{' The model costs more than the manual plan.' if (run.saved_dollars or 0) < 0 else ''}"
    )


def savings_sentences(results: RunResults) -> list[str]:
    run, said = results.run, []
    label = " (synthetic)" * run.synthetic
    for kind in results.kinds:
        figure = (
            f"{number(kind.leading_instructor_years)} instructor-years, "
            f"{dollars(kind.leading_dollars)}, in {scope_of(kind, run)}"
        )
        if kind.kind == "estimated":
            said.append(
                f"Estimated lasting savings{label}: {figure}. The estimate for the plan's years "
                f"alone is {number(kind.saved_instructor_years)}, {dollars(kind.saved_dollars)}."
            )
        elif kind.kind == "lasting":
            said.append(f"Lasting savings{label}: {figure}.")
        else:
            has_others = len(results.kinds) > 1
            scope = f"In the plan's years alone, in {scope_of(kind, run)}: " * has_others
            said.append(scope + savings_sentence(results).removeprefix(_SYNTHETIC * has_others))
    return said or [savings_sentence(results)]


def change_counts(changes: Iterable[Change | ListedChange]) -> str:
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
        f"{counted(results.run.adjusted_languages, 'language')}: {repeated * bool(years)}"
        f"{change_counts(results.adjustments)}. Each choice was made in its favour, so the "
        "estimate errs low."
    )


def _manual_name(kind: KindOfSaving) -> str:
    return "adjusted manual plan" if kind.kind == "estimated" else "manual plan"


def turnover_sentence(results: RunResults) -> str:
    """Over the languages of the leading figure, so that the two plans can be set side by side."""

    def plan(name: str, hires: float | None, fires: float | None, cost: float | None) -> str:
        return f"{name} hires {number(hires)} and lets {number(fires)} go, for {dollars(cost)}"

    run, kind = results.run, next(iter(results.kinds), None)
    if kind and kind.manual_hires is not None:
        name = f"the {_manual_name(kind)}"
        model = plan("the model", kind.model_hires, kind.model_fires, kind.model_turnover_dollars)
        manual = plan(name, kind.manual_hires, kind.manual_fires, kind.manual_turnover_dollars)
        scope, plans = scope_of(kind, run), f"{model}; {manual}"
    elif run.hires is not None:
        scope = planned_scope(run)
        plans = plan("the model", run.hires, run.fires, run.turnover_dollars)
    else:
        return ""
    is_assumed = any(row.turnover_cost_assumed for row in results.savings_by_language)
    assumed = f" {ASSUMED_TURNOVER}." * is_assumed
    return f"Hiring and letting go, which no saving includes, in {scope}: {plans}.{assumed}"


def left_out_sentences(results: RunResults) -> list[str]:
    by_reason = defaultdict(list)
    for row in results.savings_by_language:
        if row.left_out:
            how = "Only in the estimate" if row.manual_adjusted else "Left out of savings"
            by_reason[how, row.left_out].append(row.language)
    if omitted := results.run.omitted_languages:
        by_reason["Left out of savings", "not planned in this run"] = omitted
    everything = languages_in_all(results.run)
    return [
        f"{how} ({reason}): "
        f"{'every language' if len(names) == everything > 3 else ', '.join(names)}."
        for (how, reason), names in by_reason.items()
    ]


def horizon_sentences(results: RunResults) -> list[str]:
    """Savings can be borrowed from the year after the horizon, so this goes beside them."""
    run = results.run

    def sentence(scope: str, weeks: str, needs: str) -> str:
        after = f" If demand repeats, FY{run.last_year + 1} then needs {needs} instructors."
        return f"Work pushed past FY{run.last_year} in {scope}: {weeks}.{after if needs else ''}"

    said, with_both, covered = [], [], None
    for both in [kind for kind in results.kinds[:1] if kind.manual_carried_out_weeks is not None]:
        with_both, covered = both.languages, both.model_instructor_years
        model, manual = (
            number(both.model_following_year_staff),
            number(both.manual_following_year_staff),
        )
        if len(with_both) == run.planned_languages:
            scope = planned_scope(run)
        elif len(with_both) <= 4:
            scope = ", ".join(with_both)
        else:
            scope = f"the {len(with_both)} compared languages with a manual schedule"
        weeks = (
            f"{number(both.model_carried_out_weeks)} instructor-weeks by the model, "
            f"{number(both.manual_carried_out_weeks)} by the {_manual_name(both)}"
        )
        said.append(
            sentence(scope, weeks, model and manual and f"{model} (model) or {manual} (manual)")
        )
    if len(with_both) < run.planned_languages and covered != run.model_instructor_years:
        weeks = f"{number(run.carried_out_weeks)} instructor-weeks by the model"
        weeks += f", which inherited {number(run.inherited_weeks)}" * bool(run.inherited_weeks)
        if any(
            row.saved_dollars is not None and row.lasting_saved_dollars is None
            for row in results.savings_by_language
        ):
            weeks += "; unknown for a manual plan given as totals"
        said.append(sentence(planned_scope(run), weeks, number(run.following_year_staff)))
    return said


def borrowing_sentence(results: RunResults) -> str:
    borrows = borrowing(results)
    return (
        borrows and f"With goal: horizon, {borrows}; set goal: lasting to plan for those years too."
    )


def borrowing(results: RunResults) -> str:
    """A clause about the languages that were planned for the horizon alone."""
    planned = [
        row for row in results.savings_by_language if row.fewest not in (None, "set by hand")
    ]
    rows = [row for row in planned if row.goal == "horizon"]
    if not rows:
        return ""
    who = (
        "this plan"
        if len(rows) == len(planned)
        else f"the plan for {', '.join(r.language for r in rows)}"
    )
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
