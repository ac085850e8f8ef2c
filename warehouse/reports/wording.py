"""The sentences that go with a run's figures."""

from collections import defaultdict

from warehouse.footing import StandsOn
from warehouse.reports.figures import number
from warehouse.reports.results import RunResults
from warehouse.reports.run_names import SYNTHETIC_WARNING as SYNTHETIC_WARNING
from warehouse.reports.savings_wording import (
    adjustment_sentence,
    borrowing_sentence,
    change_counts,
    horizon_sentences,
    left_out_sentences,
    savings_sentences,
    turnover_sentence,
)
from warehouse.views.history import Run
from warehouse.views.plans import (
    CurvePoint,
)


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
        what = "The instructor-years are"
        if any(row.goal == "lasting" for row in planned):
            what = "For its goal, the staff is"
        said.insert(0, f"{what} proven optimal for every planned language.")
    return said


def note_lines(results: RunResults) -> list[str]:
    """Each begins with Warning or Note."""
    return [
        ": ".join(filter(None, ("Warning" if n.is_warning else "Note", n.language, n.note)))
        for n in sorted(results.notes, key=lambda note: not note.is_warning)
    ]


def verdict(results: RunResults) -> list[str]:
    """The savings, how far to trust them, and why any language has no plan."""
    languages = results.savings_by_language
    sentences = [
        *savings_sentences(results),
        adjustment_sentence(results),
        *left_out_sentences(results),
        *horizon_sentences(results),
        borrowing_sentence(results),
        turnover_sentence(results),
        *look_ahead_sentences(results),
        *proof_sentences(results),
        *(f"{r.language} has no plan. {r.explanation}" for r in languages if r.explanation),
    ]
    return [sentence for sentence in sentences if sentence]


def changes_sentence(results: RunResults) -> str:
    run = results.run
    if not run.has_change_list:
        return ""
    whole = "" if run.planned_languages == run.languages else ", in the languages that have a plan"
    counts = change_counts(results.change_list) if results.change_list else "no start changes"
    return f"Against {changed_from(run)}{whole}: {counts}."


def changed_from(run: Run) -> str:
    """What the run's change list starts from."""
    if run.stands_on is StandsOn.OFFICE_SCHEDULE:
        return "the office's own schedule"
    if run.stands_on is StandsOn.MASTER_SCHEDULE:
        return f"the master schedule (run {run.replanned_from})"
    return f"run {run.base_run_id}"


def tradeoff_caveat(run: Run, points: list[CurvePoint]) -> str:
    looks_ahead = len(points[0].staff) > run.last_year - run.first_year + 1
    return "These figures include the look-ahead years." if looks_ahead else ""
