"""What a run leaves out. Publishing says each of these, and refuses none."""

from collections.abc import Iterator

from model.audit import audit_ceiling
from model.ceiling import ceiling_in_force
from model.names import counted, listed
from model.variants import as_taught
from warehouse.database import Database
from warehouse.office.consequences.lost_edits import edit_in_words, lost_edits
from warehouse.office.consequences.run_contents import Aliases, RunContents, stored_contents
from warehouse.office.entries import applied_by, made_on_synthetic_data
from warehouse.storage import runs
from warehouse.views.history import OfficeEntry, Run, RunRecord


def lapsing_entries(db: Database, run: RunContents) -> list[OfficeEntry]:
    """Entries about made-up data, which would otherwise wait for a re-plan of real data."""
    return [
        entry
        for entry in db.rows(OfficeEntry)
        if not run.synthetic
        and entry.state != "withdrawn"
        and entry.entry_id > run.entries_seen
        and made_on_synthetic_data(db, entry)
    ]


def entries_not_applied(db: Database, run: RunContents) -> Iterator[str]:
    applied = [entry for record in run.lineage for entry in applied_by(db, record)]
    lapsing = lapsing_entries(db, run)
    for entry in db.rows(OfficeEntry):
        if entry.state == "withdrawn" or entry in applied:
            continue
        if entry in lapsing:
            fate = "It was made on a synthetic master schedule, so publishing withdraws it."
        elif entry.entry_id > run.entries_seen:
            fate = "It waits for the next re-plan."
        elif entry.state == "waiting":
            fate = "Publishing marks it as done, so enter it again if you need it."
        else:
            continue
        yield f"{run.title} has not applied an Office entry ({entry.sentence}). {fate}"


def entries_withdrawn(db: Database, run: RunContents, master: RunContents | None) -> Iterator[str]:
    for record in reversed(run.lineage):
        if master and master.builds_on(record.run_id):
            continue  # this was said when it was published
        for entry in applied_by(db, record):
            if entry.state == "withdrawn":
                yield (
                    f"{run.title} has applied an Office entry that {entry.withdrawn_by} has "
                    f"withdrawn since ({entry.sentence})."
                )


def saved_edits(db: Database, run: RunContents, master: RunContents | None) -> Iterator[str]:
    """Drafts that edit the master schedule, or a run that this one builds on."""
    for draft in db.rows(Run, kind="revision", state="draft", archived=False):
        if run.builds_on(draft.run_id) or (master and master.builds_on(draft.run_id)):
            continue
        edited = _edited_runs(db, draft.run_id)
        if not (any(map(run.builds_on, edited)) or (master and master.run_id in edited)):
            continue
        revision = stored_contents(db, draft.run_id)
        if lost := list(lost_edits(db, revision, revision, run, Aliases(run, revision))):
            yield (
                f"{run.title} leaves out what {draft.created_by} edited by hand and saved as "
                f"draft run {draft.run_id} ({'; '.join(map(edit_in_words, lost))}). "
                "Make the edit again, or archive that draft."
            )


def _edited_runs(db: Database, revision_id: int) -> list[int]:
    """The run that a revision edits, by way of any revisions in between."""
    edited = []
    for record in runs.lineage(db, db.one(RunRecord, run_id=revision_id))[1:]:
        edited.append(record.run_id)
        if record.kind != "revision":
            break
    return edited


def years_given_up(run: RunContents, master: RunContents | None) -> Iterator[str]:
    later = [f"FY{year}" for year in master.years if year > run.years[-1]] if master else []
    if later:
        yield (
            f"{run.title} ends with FY{run.years[-1]}, so it drops the starts that are published "
            f"for {listed(later)}."
        )


def staff_above_the_ceiling(run: RunContents) -> Iterator[str]:
    """Only the office's own schedule can be."""
    ceiling = ceiling_in_force(run.settings, run.problems.values())
    yield from (finding.message for finding in audit_ceiling(ceiling, run.staffs))


def years_short_of_demand(run: RunContents) -> Iterator[str]:
    for language in sorted(run.starts):
        empty, short = [], []
        # What the plan says that it leaves out is told before anything else.
        taught = as_taught(run.problems[language]).offerings
        for year in run.years:
            offerings = [offering for offering in taught if offering.fiscal_year == year]
            needed = sum(offering.sections for offering in offerings)
            # One course's extra sections seat nobody of another course.
            met = sum(min(o.sections, run.sections(language, o.course, year)) for o in offerings)
            if needed and not any(run.sections(language, c, year) for c in run.courses(language)):
                empty.append(f"FY{year}")
            elif met < needed:
                short.append(f"{met:g} of the {counted(needed, 'section')} that FY{year} needs")
        if empty:
            yield f"{language} has demand but no start in {', '.join(empty)}."
        if short:
            yield f"{language} starts only {', and '.join(short)}."
