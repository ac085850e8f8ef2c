"""The hand edits of a revision that another run lacks."""

from collections.abc import Iterator
from datetime import date

from model.calendar import monday_of
from model.changes import change_in_words
from model.prepare.overlay import for_course, for_language
from model.reasons import BY_THE_REPAIR
from warehouse.database import Database
from warehouse.office.consequences.run_contents import Aliases, RunContents, stored_contents
from warehouse.views.plans import ListedChange


def lost_edits(
    db: Database, revision: RunContents, holder: RunContents, run: RunContents, aliases: Aliases
) -> Iterator[ListedChange]:
    """The revision's edits, within the run's years, that `holder` still has and the run lacks."""
    base = stored_contents(db, revision.lineage[1].run_id)
    for edit in db.rows(ListedChange, run_id=revision.run_id):
        if edit.fiscal_year not in run.years or edit.fiscal_year not in holder.years:
            continue
        if _is_a_repair(edit, revision):
            continue
        # An edit shows in its week, and one that adds or cancels shows in the year's total too.
        weeks: list[date | None] = [edit.to_date or edit.from_date]
        if edit.change != "moved":
            weeks.append(None)
        for monday in weeks:
            counts = (
                one.sections(
                    *aliases.course(edit.language, edit.course, one), edit.fiscal_year, monday
                )
                for one in (base, revision, holder, run)
            )
            if _is_undone(*counts):
                yield edit
                break


def _is_undone(before: float, edited: float, held: float, in_the_run: float) -> bool:
    if edited > before:
        kept = min(edited, held)
        return kept > before and in_the_run < kept
    kept = max(edited, held)
    return kept < before and in_the_run > kept


def _is_a_repair(change: ListedChange, revision: RunContents) -> bool:
    """Whether OSI made the move. Format 2 gave no reasons, but pinned a person's moves."""
    if change.reason:
        return change.reason == BY_THE_REPAIR
    if change.change != "moved" or change.sections % 1:
        return False
    language, course, year = change.language, change.course, change.fiscal_year
    offerings = revision.offerings(language)
    needed = sum(o.sections for o in offerings if (o.course, o.fiscal_year) == (course, year))
    if revision.sections(language, course, year) > needed:
        return False
    rules = for_course(for_language(revision.settings, language), course)
    return change.to_date not in {monday_of(day) for day in rules.pinned}


def edit_in_words(edit: ListedChange) -> str:
    what = change_in_words(edit.change, edit.sections, edit.from_date, edit.to_date)
    return f"{edit.language}: {edit.course}: {what}"
