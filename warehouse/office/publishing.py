"""Making a run the master schedule, and saying first what that would undo or leave out."""

from dataclasses import dataclass, field, replace

from model.faults import Fault, InputError
from warehouse.database import Database, now, reading, writing
from warehouse.office.consequences import notices, omissions
from warehouse.office.consequences.other_past import disagreement
from warehouse.office.consequences.run_contents import Aliases, RunContents, stored_contents
from warehouse.office.consequences.undone_decisions import undone_decisions
from warehouse.office.entries import add_withdrawal
from warehouse.storage import calendar_issues, runs
from warehouse.views.ledger import LedgerYear
from warehouse.views.plans import Staffing


@dataclass(frozen=True, kw_only=True)
class Consequences:
    """What publishing a run would do. All but `missing` are whole sentences."""

    missing: list[str]  # languages, for which it needs `allow_missing`
    stale: list[str]  # what it undoes, for which it needs `allow_stale`
    undone: list[str]  # what it undoes with no need of a flag
    remarks: list[str]  # what it leaves out, and whatever else the publisher should know
    closed_years: list[int] = field(default_factory=list)  # which `reopen` would open again

    @property
    def on_closed_years(self) -> str:
        years = ", ".join(f"FY{year}" for year in self.closed_years)
        return years and f"The ledger has closed {years}, and this run does not change that."


def consequences_of(db: Database, run: RunContents) -> Consequences:
    master_id = runs.published_id(db)
    master = stored_contents(db, master_id) if master_id else None
    if master and master.synthetic and not run.synthetic:
        master = None  # made-up data has no claim on a real plan
    missing = _missing_languages(db, run, master)
    stale, undone = _what_it_undoes(db, run, master) if master else ([], [])
    remarks = [
        *notices.starts_at_short_notice(db, run, master),
        *notices.year_closed_early(run, master, now().date()),
        *omissions.entries_not_applied(db, run),
        *omissions.entries_withdrawn(db, run, master),
        *omissions.saved_edits(db, run, master),
        *omissions.years_given_up(run, master),
        *omissions.years_short_of_demand(run),
        *omissions.staff_above_the_ceiling(run),
    ]
    closed = _closed_years_it_plans(db, run) if master else []
    found = Consequences(
        missing=missing, stale=stale, undone=undone, remarks=remarks, closed_years=closed
    )
    if not _was_published(db, run.run_id):
        return found
    # Going back is how a mistake is put right, so nothing holds it up.
    if missing:
        remarks = [f"{run.title} has no plan for {', '.join(missing)}.", *remarks]
    return replace(found, missing=[], stale=[], undone=[*undone, *stale], remarks=remarks)


def _closed_years_it_plans(db: Database, run: RunContents) -> list[int]:
    """The years that the ledger has closed, though the run is dated before their end."""
    problem = next(iter(run.problems.values()))
    under_way = problem.year_of(run.as_of) if run.as_of else run.years[0]
    lines = db.rows(LedgerYear, synthetic=run.synthetic)
    closed = {line.fiscal_year for line in lines if line.state != "forecast"}
    return sorted(year for year in closed if year >= under_way and year in run.years)


def consequences_of_stored(db: Database, run_id: int) -> Consequences:
    return consequences_of(db, stored_contents(db, run_id))


def _was_published(db: Database, run_id: int | None) -> bool:
    return run_id is not None and bool(db.select("publications", run_id=run_id))


def _missing_languages(db: Database, run: RunContents, master: RunContents | None) -> list[str]:
    """The languages that the run lacks, though its extract or the master schedule has them."""
    expected = {*run.problems, *run.omitted_languages}
    if master:
        aliases = Aliases(run, master)
        expected |= {
            aliases.language(year.language, run)
            for year in db.rows(Staffing, run_id=master.run_id, plan="model")
            if year.instructors and year.fiscal_year >= run.years[0]
        }
    return sorted(expected - run.starts.keys())


def _what_it_undoes(
    db: Database, run: RunContents, master: RunContents
) -> tuple[list[str], list[str]]:
    """What holds a draft back, and what is only said."""
    aliases = Aliases(run, master)
    decisions = undone_decisions(db, run, master, aliases)
    stale = [decision.sentence for decision in decisions if decision.was_unseen]
    undone = [decision.sentence for decision in decisions if not decision.was_unseen]
    if run.builds_on(master.run_id):
        return stale, undone
    sets_aside = (
        f"{run.title} does not build on run {master.run_id}, so it sets aside what that run "
        f"recorded as started by {master.as_of}."
    )
    if run.as_of and master.as_of and run.as_of < master.as_of:
        stale.append(sets_aside)
    elif any(_was_published(db, record.run_id) for record in run.lineage):
        if other_past := disagreement(db, run, master, aliases):
            stale.append(other_past)
    elif master.as_of:
        undone.append(sets_aside)
    return stale, undone


def require_publishable(
    db: Database, run: RunContents, allow_missing: bool, allow_stale: bool
) -> None:
    found, faults = consequences_of(db, run), []
    if found.missing and not allow_missing:
        message = (
            f"{run.title} has no plan for {', '.join(found.missing)}, so it was not published."
        )
        faults.append(
            Fault(message, "Plan every language, or publish it as it is with --allow-missing.")
        )
    if found.stale and not allow_stale:
        *others, last = found.stale
        remedy = "Re-plan from today's master schedule, or publish it as it is with --allow-stale."
        faults += [Fault(sentence, "") for sentence in others]
        faults.append(Fault(f"{last} It was not published.", remedy))
    if faults:
        raise InputError(faults)


def add_publication(db: Database, run_id: int, run: RunContents, by: str, note: str | None) -> None:
    for entry in omissions.lapsing_entries(db, run):
        add_withdrawal(db, entry.entry_id, by)
    publication = {
        "publication_id": db.highest("publications", "publication_id") + 1,
        "run_id": run_id,
        "published_at": now(),
        "published_by": by,
        "note": note,
    }
    db.insert("publications", [publication])
    calendar_issues.issue(db, run_id)


def publish(
    run: str,
    by: str,
    note: str | None = None,
    allow_missing: bool = False,
    allow_stale: bool = False,
) -> int:
    with reading() as db:
        run_id = runs.resolve(db, run)
    with writing() as db:
        if runs.published_id(db) != run_id:
            contents = stored_contents(db, run_id)
            require_publishable(db, contents, allow_missing, allow_stale)
            add_publication(db, run_id, contents, by, note)
    return run_id


def reopen_years() -> None:
    """Opens again the ledger's years from the master schedule's date on."""
    with writing() as db:
        db.insert("reopenings", [{"publication_id": db.highest("publications", "publication_id")}])
