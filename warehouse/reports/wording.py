"""The sentences that go with a run's figures."""

from collections import Counter, defaultdict

from model.names import counted
from warehouse.reports.figures import dollars, number
from warehouse.reports.results import RunResults
from warehouse.views.history import Run
from warehouse.views.plans import (
    CurvePoint,
)

SYNTHETIC_WARNING = "SYNTHETIC DATA: the figures are made up, and its savings are not a result."


def horizon(run: Run) -> str:
    first, last = run.first_year, run.last_year
    return f"FY{first}" if first == last else f"FY{first} to FY{last}"


def languages_in_all(run: Run) -> int:
    """Those of the run, and those of its extract that were not asked for."""
    return run.languages + len(run.omitted_languages)


def describe_run(run: Run) -> str:
    what = {
        "plan": "plan",
        "what-if": f"what-if on run {run.base_run_id}",
        "replan": f"re-plan of run {run.replanned_from} as of {run.as_of}",
    }[run.kind]
    name = f" '{run.name}'" if run.name else ""
    data = "synthetic extract" if run.synthetic else "extract"
    return (
        f"Run {run.run_id}{name} ({run.state}): {what}, {data} '{run.extract_name}', {horizon(run)}"
    )


def cost_of_a_year(results: RunResults) -> str:
    """Empty if the languages' instructors do not all cost the same."""
    costs = {row.instructor_year_cost for row in results.savings_by_language}
    return dollars(costs.pop()) if len(costs) == 1 else ""


def savings_sentence(results: RunResults) -> str:
    run = results.run
    if not run.compared_languages:
        return "No savings are shown, since no language has two plans that can be compared."
    saved, money = run.saved_instructor_years, run.saved_dollars or 0
    rate = cost_of_a_year(results) and f" at {cost_of_a_year(results)} each"
    return (
        f"{'Synthetic figures: ' if run.synthetic else ''}"
        f"{number(run.compared_manual_instructor_years)} manual against "
        f"{number(run.compared_model_instructor_years)} model instructor-years: "
        f"{number(saved)} saved, {dollars(money)}{rate}."
        f"{' The model costs more than the manual plan.' if money < 0 else ''}"
    )


def left_out_sentences(results: RunResults) -> list[str]:
    by_reason = defaultdict(list)
    for row in results.savings_by_language:
        if row.left_out:
            by_reason[row.left_out].append(row.language)
    if omitted := results.run.omitted_languages:
        by_reason["not planned in this run"] = omitted
    everything = languages_in_all(results.run)
    return [
        f"Left out of savings ({reason}): "
        f"{'every language' if len(names) == everything > 3 else ', '.join(names)}."
        for reason, names in by_reason.items()
    ]


def planned_scope(run: Run) -> str:
    """Which languages a total of the model's plan covers."""
    everything = languages_in_all(run)
    if run.planned_languages < everything:
        return f"{run.planned_languages} of {everything} languages"
    return f"all {everything} languages" if everything > 1 else "the one language"


def horizon_sentences(results: RunResults) -> list[str]:
    """Savings can be borrowed from the year after the horizon, so this goes beside them."""
    run = results.run

    def sentence(scope: str, weeks: str, needs: str) -> str:
        after = f" If demand repeats, FY{run.last_year + 1} then needs {needs} instructors."
        return f"Work pushed past FY{run.last_year} in {scope}: {weeks}.{after if needs else ''}"

    said, with_both = [], []
    for both in results.past_the_horizon:
        with_both = both.languages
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
            f"{number(both.manual_carried_out_weeks)} by the manual plan"
        )
        said.append(
            sentence(scope, weeks, model and manual and f"{model} (model) or {manual} (manual)")
        )
    if len(with_both) < run.planned_languages:
        weeks = f"{number(run.carried_out_weeks)} instructor-weeks by the model"
        if len(with_both) < run.compared_languages:
            weeks += "; unknown for a manual plan given as totals"
        said.append(sentence(planned_scope(run), weeks, number(run.following_year_staff)))
    return said


def look_ahead_sentences(results: RunResults) -> list[str]:
    totals = [
        f"{row.language} {number(total)}"
        for row in results.savings_by_language
        if (total := row.instructor_years_with_look_ahead) is not None
    ]
    label = "Instructor-years with the look-ahead years added"
    return [f"{label}: {', '.join(totals)}."] if totals else []


_FEWEST = {
    "not proven": "The instructor-years are the fewest found, not proven optimal",
    "not asked for": "The instructor-years were not minimised",
    "after other goals": "The instructor-years are the fewest that other goals, put first, allow",
    "with look-ahead": (
        "Only the total with the look-ahead is proven optimal. Steady staff decides how it is "
        "split, so the plan's own years may hold more than they must"
    ),
    "extra allowed": "Extra instructor-years were allowed and used, above the proven fewest",
}


def proof_sentences(results: RunResults) -> list[str]:
    planned = [row for row in results.savings_by_language if row.status == "planned"]
    doubts = defaultdict(list)
    for row in planned:
        applies = {
            _FEWEST.get(row.fewest or ""): not row.proven,
            "The following year's staff is the fewest found, not proven": (
                row.following_year_proven is False
            ),
            "The clock stopped a search, so another run may give another schedule": (
                row.stopped_by_clock
            ),
        }
        for doubt in filter(applies.get, applies):
            doubts[doubt].append(row.language)
    said = [f"{doubt}: {', '.join(names)}." for doubt, names in doubts.items()]
    if planned and all(row.proven for row in planned):
        said.insert(0, "The instructor-years are proven optimal for every planned language.")
    return said


def note_lines(results: RunResults) -> list[str]:
    return [f"{n.language}: {n.note}" if n.language else n.note for n in results.notes]


def verdict(results: RunResults) -> list[str]:
    """The savings, how far to trust them, and why any language has no plan."""
    languages = results.savings_by_language
    sentences = [
        savings_sentence(results),
        *left_out_sentences(results),
        *horizon_sentences(results),
        *look_ahead_sentences(results),
        *proof_sentences(results),
        *(f"{r.language} has no plan. {r.explanation}" for r in languages if r.explanation),
    ]
    return [sentence for sentence in sentences if sentence]


def changes_sentence(results: RunResults) -> str:
    if results.run.replanned_from is None:
        return ""
    halves: Counter[str] = Counter()
    for change in results.change_list:
        halves[change.change] += round(2 * change.sections)
    counts = (
        f"{counted(halves['added'] / 2, 'section')} added, {halves['cancelled'] / 2:g} cancelled "
        f"and {halves['moved'] / 2:g} moved"
    )
    whole = results.run.planned_languages == results.run.languages
    return (
        f"Against the master schedule (run {results.run.replanned_from})"
        f"{'' if whole else ', in the languages that have a plan'}: "
        f"{counts if results.change_list else 'no start changes'}."
    )


def short_description(run: Run) -> str:
    what = {
        "plan": f"plan of {run.extract_name}",
        "what-if": f"what-if on run {run.base_run_id}",
        "replan": f"re-plan as of {run.as_of}",
    }[run.kind]
    return f"{what}{': ' + run.name if run.name else ''}{' (synthetic)' * run.synthetic}"


def tradeoff_caveat(run: Run, points: list[CurvePoint]) -> str:
    looks_ahead = len(points[0].staff) > run.last_year - run.first_year + 1
    return "These figures include the look-ahead years." if looks_ahead else ""
