"""The sentences that go with a run's figures."""

from collections import defaultdict

from model.names import listed
from warehouse.footing import StandsOn
from warehouse.reports.cuts import cut_in_payroll, cut_sentences, turned_away
from warehouse.reports.figures import by_year, number
from warehouse.reports.results import RunResults
from warehouse.reports.run_names import horizon
from warehouse.reports.saving_caveats import (
    adjustment_sentence,
    borrowing_sentence,
    change_counts,
    horizon_sentences,
    left_out_sentences,
    turnover_sentence,
)
from warehouse.reports.savings_wording import SYNTHETIC_FIGURES, leading_saving, savings_sentences
from warehouse.reports.time_in_class import IN_A_TERMINAL, ON_A_PAGE, what_it_rests_on
from warehouse.views.history import Run
from warehouse.views.plans import CurvePoint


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
    "set by hand": "The schedule was set by hand, so its staff is not proven the fewest",
    "within its share": (
        "The staff is the best within its share of the ceiling, but a cheaper sharing may exist"
    ),
    "for what it teaches": (
        "The staff is the best for what is taught, and it is not proven that the least is left out"
    ),
    "not asked for": "The instructor-years were not minimised",
    "after other goals": "The instructor-years are the fewest that other goals, put first, allow",
    "with look-ahead": (
        "Only the total with the look-ahead is proven optimal. Steady staff decides how it is "
        "split, so the plan's own years may hold more than they must"
    ),
    "extra allowed": "Extra instructor-years were allowed and used, above the proven fewest",
}


def doubts_about_proofs(results: RunResults) -> list[str]:
    doubts = defaultdict(list)
    for row in results.savings_by_language:
        if row.status != "planned":
            continue
        if row.fewest and not row.proven:
            doubts[_FEWEST[row.fewest]].append(row.language)
        if row.following_year_proven is False:
            following = "The following year's staff is the fewest found, not proven"
            doubts[following].append(row.language)
        if row.stopped_by_clock:
            clock = "The clock stopped a search, so another run may give another schedule"
            doubts[clock].append(row.language)
    return [f"{doubt}: {', '.join(names)}." for doubt, names in doubts.items()]


def proof_sentences(results: RunResults) -> list[str]:
    planned = [row for row in results.savings_by_language if row.status == "planned"]
    if not planned or not all(row.proven for row in planned):
        return doubts_about_proofs(results)
    is_lasting = any(row.goal == "lasting" for row in planned)
    what = "For its goal, the staff is" if is_lasting else "The instructor-years are"
    return [f"{what} proven optimal for every planned language.", *doubts_about_proofs(results)]


def grouped_notes(results: RunResults, warnings: bool) -> list[str]:
    """The run's warnings, or its other notes. Each is said once, after the languages it is for."""
    languages: dict[str, list[str]] = defaultdict(list)
    for note in results.notes:
        if note.is_warning == warnings:
            languages[note.note] += filter(None, [note.language])

    def who(names: list[str]) -> str:
        is_everyone = len(set(names)) == results.run.languages > 3
        return "Every language" if is_everyone else ", ".join(dict.fromkeys(names))

    return [": ".join(filter(None, (who(names), note))) for note, names in languages.items()]


def note_lines(results: RunResults) -> list[str]:
    """The run's warnings and then its notes, each beginning with Warning or Note."""
    warnings = [f"Warning: {line}" for line in grouped_notes(results, warnings=True)]
    return warnings + [f"Note: {line}" for line in grouped_notes(results, warnings=False)]


def no_plan_sentences(results: RunResults) -> list[str]:
    return [f"{who}. {why}" for who, why in without_a_plan(results)]


def without_a_plan(results: RunResults) -> list[tuple[str, str]]:
    """Who has no plan, and why. Under a ceiling, many share one reason."""
    rows = results.savings_by_language
    by_reason = defaultdict(list)
    for row in rows:
        if row.explanation:
            by_reason[row.explanation].append(row.language)

    def who(names: list[str]) -> str:
        if len(names) == 1:
            return f"{names[0]} has no plan"
        return (
            "No language has a plan" if len(names) == len(rows) else f"{listed(names)} have no plan"
        )

    return [(who(names), why) for why, names in by_reason.items()]


def verdict(results: RunResults) -> list[str]:
    """What is left out, and then the savings."""
    return [*cut_sentences(results.cuts), *verdict_on_savings(results)]


def verdict_on_savings(results: RunResults) -> list[str]:
    """The savings, how far to trust them, and why any language has no plan."""
    sentences = [
        *savings_sentences(results),
        adjustment_sentence(results),
        *left_out_sentences(results),
        *what_it_rests_on(results.savings_by_language, IN_A_TERMINAL),
        *horizon_sentences(results),
        borrowing_sentence(results),
        turnover_sentence(results),
        *look_ahead_sentences(results),
        *proof_sentences(results),
        *no_plan_sentences(results),
    ]
    return [sentence for sentence in sentences if sentence]


def language_verdict(results: RunResults) -> list[str]:
    """The verdict on results that hold one language."""
    [row], run = results.savings_by_language, results.run
    needs = f"{row.language} needs {by_year(row.staff)} instructors in {horizon(run)}."
    saving = leading_saving(row)
    estimate = "The estimate is against the last manual schedule, adjusted to this run."
    return [
        turned_away(results.cuts),
        cut_in_payroll(results.cuts),
        SYNTHETIC_FIGURES + needs if run.synthetic else needs,
        f"Saving: {saving}." if saving else f"No saving is shown: {row.left_out}.",
        estimate if row.manual_adjusted else "",
        *what_it_rests_on([row], ON_A_PAGE),
        borrowing_sentence(results),
    ]


def changes_sentence(results: RunResults) -> str:
    run = results.run
    if not run.has_change_list:
        return ""
    whole = "" if run.plans_every_language else ", in the languages that have a plan"
    counts = change_counts(results.change_list) if results.change_list else "no start changes"
    return f"Against {changed_from(run, results.master_id)}{whole}: {counts}."


def changed_from(run: Run, master_id: int | None = None) -> str:
    """What the run's change list starts from."""
    if run.stands_on is StandsOn.OFFICE_SCHEDULE:
        return "the office's own schedule"
    if run.stands_on is StandsOn.MASTER_SCHEDULE:
        # A what-if on a re-plan starts where that did, even once the re-plan is published.
        which = "the master schedule"
        if run.kind == "what-if" and run.base_run_id != run.replanned_from:
            which += f" that run {run.base_run_id} revises"
        elif run.state != "draft" or master_id not in (None, run.replanned_from):
            which = "an earlier master schedule"
        return f"{which} (run {run.replanned_from})"
    return f"run {run.base_run_id}"


def tradeoff_caveat(run: Run, points: list[CurvePoint]) -> str:
    looks_ahead = len(points[0].staff) > run.last_year - run.first_year + 1
    return "These figures include the look-ahead years." if looks_ahead else ""
