"""What a command says of the run that it has just made. `osi show` has the rest."""

from dataclasses import replace

from model.names import counted
from model.prepare.inheriting import RULES_KEPT
from model.prepare.old_extract import DEMAND_KEPT
from warehouse.database import reading
from warehouse.office.entries import ENTERED_BY, LAPSES
from warehouse.reports import cuts, wording
from warehouse.reports.compare import Comparison, compare
from warehouse.reports.headline import default_cost_sentence, headline_sentence
from warehouse.reports.results import RunResults
from warehouse.reports.saving_caveats import (
    BORROWS_NOTHING,
    borrowing_sentence,
    change_counts,
    left_out_sentences,
)
from warehouse.reports.savings_wording import savings_sentence
from warehouse.views.history import Note, Run
from warehouse.views.savings import ComparedLanguage

# The openings of notes that only confirm what was asked. Any other note is printed, so that a new
# kind cannot vanish.
_ROUTINE = (
    RULES_KEPT,
    DEMAND_KEPT,
    "A newer value in the scenario wins",
    "Scaled demand is rounded up",
    "The plan starts from the staff table's",
    "The plan is not held to the staff table's",
)


def against_its_base(run: Run) -> Comparison | None:
    """Only a what-if has one."""
    if run.what_if_on is None:
        return None
    with reading() as db:
        return compare(db, str(run.what_if_on), str(run.run_id))


def what_leads(results: RunResults, comparison: Comparison | None) -> list[str]:
    """Who is turned away, and then the whole cost of a what-if."""
    own = results.cuts
    said = [*dict.fromkeys((cuts.turned_away(own), cuts.first_of_all(own)))]
    said.append(cuts.cut_in_payroll(own))
    if comparison and comparison.headline:
        said += [comparison.headline, comparison.change_in_prices, *comparison.caveats]
    return said


def parts_of_the_headline(results: RunResults) -> dict[str, ComparedLanguage]:
    with reading() as db:
        rows = db.rows(ComparedLanguage, run_id=results.run.run_id, leads=True)
    return {row.language: row for row in rows}


def the_result(results: RunResults) -> list[str]:
    """Where there are several kinds of saving, `osi show` sets them side by side."""
    has_one_kind = results.lead is not None and results.lead.kind == "saved"
    return [headline_sentence(results), savings_sentence(results) if has_one_kind else ""]


def what_changed(results: RunResults, comparison: Comparison | None) -> list[str]:
    starts = wording.changes_sentence(results)
    if comparison and comparison.changes and not starts:
        counts = change_counts(change for _, change in comparison.changes)
        starts = f"Against run {results.run.what_if_on}: {counts}."
    entries = sum(map(_is_an_applied_entry, results.notes))
    are = "entry is" if entries == 1 else "entries are"
    return [starts, f"{entries} Office {are} taken in." if entries else ""]


def warnings_on(results: RunResults) -> list[str]:
    planned = [row for row in results.savings_by_language if row.status == "planned"]
    with_no_saving = [row for row in planned if not row.manual_adjusted]
    # The following year's staff is not printed, so neither is a doubt about it.
    own_years = [replace(row, following_year_proven=None) for row in planned]
    notes = [note for note in results.notes if not _is_routine(note)]
    borrowing = borrowing_sentence(results)
    return [
        *wording.no_plan_sentences(results),
        *left_out_sentences(replace(results, savings_by_language=with_no_saving)),
        "" if BORROWS_NOTHING in borrowing else borrowing,
        *wording.doubts_about_proofs(replace(results, savings_by_language=own_years)),
        *(_on_a_first_plan(results) if results.run.kind == "plan" else ()),
        *wording.note_lines(replace(results, notes=notes)),
    ]


def _on_a_first_plan(results: RunResults) -> list[str]:
    said = []
    if default_cost := default_cost_sentence(results):
        said.append(f"Warning: {default_cost} Give it as instructor_year_cost in the settings.")
    if results.findings:
        findings = counted(len(results.findings), "finding")
        said.append(f"Warning: The manual schedule's audit has {findings}.")
    return said


def _is_an_applied_entry(note: Note) -> bool:
    return note.note.startswith(ENTERED_BY) and not note.note.endswith(LAPSES)


def _is_routine(note: Note) -> bool:
    return note.note.startswith(_ROUTINE) or _is_an_applied_entry(note)


def next_steps(run_id: int) -> list[str]:
    with reading() as db:
        run = db.one(Run, run_id=run_id)
    steps = [f"For the details: osi show {run_id}"]
    if run.what_if_on:
        steps.insert(0, f"For all that differs: osi compare {run.what_if_on} {run_id}")
    if run.plans_every_language:
        steps.append(f"To publish it: osi publish {run_id}")
    return steps
