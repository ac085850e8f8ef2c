"""Commands over stored runs. They need no Prefect server."""

from argparse import Namespace
from pathlib import Path

from flows.commands.printing import (
    show_comparison,
    show_ledger,
    show_outcome,
    show_run,
    show_runs,
)
from flows.commands.terminal import say
from model.faults import Place, refusal
from model.names import counted, listed
from warehouse import store
from warehouse.database import back_up, reading
from warehouse.former_names import language_meant
from warehouse.office import publishing
from warehouse.office.adopting import consequences_of_manual, publish_manual
from warehouse.reports import compare as comparing
from warehouse.reports.briefing.facts import briefing_of
from warehouse.reports.cuts import first_of_all, turned_away
from warehouse.reports.ledger import ledger_of
from warehouse.reports.results import cuts_of, results_of
from warehouse.reports.run_names import SYNTHETIC_WARNING, describe_run
from warehouse.storage.runs import inputs_of, published_id, resolve
from warehouse.views.history import Publication, Run

NO_PLAN = 3


def require_folder(out: Path | None) -> None:
    if out and not next(path for path in (out, *out.parents) if path.exists()).is_dir():
        raise refusal(
            "--out names a file, or a place inside one.", "Name a folder.", Place(str(out))
        )


def export_run(run_id: int, out: Path) -> str:
    from warehouse.export.folder import WORKBOOK_NAME, export_files, write_files

    files = export_files(run_id)
    write_files(files, out)
    return f"Wrote {WORKBOOK_NAME} and {len(files) - 1} CSV files to {out}"


def show_and_export(run_id: int, out: Path | None, *closing: str) -> int:
    """Ends a command that has stored a run, and gives its exit code."""
    with reading() as db:
        results = results_of(db, run_id)
    # Written before anything is printed, so that a closed pipe cannot lose the files.
    try:
        written = export_run(run_id, out) if out else ""
    finally:
        show_outcome(results)
    say(*closing, written)
    return 0 if results.run.plans_every_language else NO_PLAN


def runs(_: Namespace) -> int:
    with reading() as db:
        stored, publications = db.rows(Run), db.rows(Publication)
    show_runs(stored, publications)
    say("" if stored else "The warehouse has no runs yet. Make one with: osi plan EXTRACT")
    if pending := store.pending_files():
        say(f"Solved but not stored: {counted(len(pending), 'result')}. Run: osi recover")
    return 0


def show(args: Namespace) -> int:
    with reading() as db:
        results = results_of(db, resolve(db, args.run))
    show_run(results)
    return 0


def ledger(args: Namespace) -> int:
    with reading() as db:
        master = db.one(Run, run_id=resolve(db, "published"))
        book = ledger_of(db, master.synthetic)
        known = sorted({line.language for line in book.lines})
        language = (
            language_meant(db, master.run_id, args.language, known) if args.language else None
        )
    show_ledger(book, language)
    return 0


def compare(args: Namespace) -> int:
    with reading() as db:
        comparison = comparing.compare(db, args.before, args.after)
    show_comparison(comparison)
    return 0


def export(args: Namespace) -> int:
    require_folder(args.out)
    if args.language is not None:
        return _export_language(
            args.run, args.language, args.out, args.cancellations, args.hand_out
        )
    if args.cancellations or args.hand_out:
        flag = "--hand-out" if args.hand_out else "--cancellations"
        raise refusal(f"{flag} is for one department.", "Name it with --language.")
    with reading() as db:
        results = results_of(db, resolve(db, args.run))
    written = export_run(results.run.run_id, args.out)
    say(first_of_all(results.cuts), written)
    for row in results.savings_by_language:
        say(row.explanation and f"{row.language} has no plan in this run, so no schedule.")
    return 0


def _export_language(
    run: str, name: str, out: Path, only_cancellations: bool, only_hand_out: bool
) -> int:
    from warehouse.export import department

    with reading() as db:
        run_id = resolve(db, run)
        dropped = department.dropped_language(db, run_id, name)
        # One that is only unplanned may well go on being taught, so nothing is cancelled unasked.
        if dropped and (only_cancellations or dropped not in inputs_of(db, run_id)):
            language = dropped
        else:
            language = department.planned_language(db, run_id, name)
    if dropped:
        say(f"Run {run_id} has no plan for {language}, so its earlier starts are cancelled.")
        say("Any cover note, workbook or CSV files from an earlier export of it are out of date.")
    if dropped or only_cancellations:
        return _export_cancellations(run_id, language, out)
    return _export_department(run_id, language, out, only_hand_out)


def _export_cancellations(run_id: int, language: str, out: Path) -> int:
    from warehouse.export.calendar_file import CANCELLED_NAME, calendar_files
    from warehouse.export.department import write_cancellations

    with reading() as db:
        calendars = calendar_files(db, run_id, language)
    write_cancellations(calendars, out)
    if CANCELLED_NAME in calendars:
        say(f"Wrote {language}'s {CANCELLED_NAME} to {out}")
    else:
        say(f"Run {run_id} cancels no start of {language}, so no file was written.")
    return 0


def _export_department(run_id: int, language: str, out: Path, only_hand_out: bool) -> int:
    from warehouse.export import department
    from warehouse.export.calendar_file import CALENDAR_NAME, CANCELLED_NAME
    from warehouse.export.department_schedule import SCHEDULE_NAME, standing_of
    from warehouse.export.folder import WORKBOOK_NAME

    make = department.hand_out if only_hand_out else department.department_files
    with reading() as db:
        files = make(db, run_id, language)
        run, cuts = db.one(Run, run_id=run_id), cuts_of(db, run_id).of(language)
    department.write_department(files, out)
    say(turned_away(cuts))
    written = [name for name in files if not name.endswith(".csv")]
    if tables := len(files) - len(written):
        written.append(f"{tables} CSV files")
    say(f"Wrote {language}'s {listed(written)} to {out}")
    say(SYNTHETIC_WARNING if run.synthetic else "")
    say("" if run.state == "published" else standing_of(run))
    for name in (SCHEDULE_NAME, WORKBOOK_NAME):
        if name not in files and (out / name).exists():
            say(f"Warning: {name} in that folder is not of this export, and may be out of date.")
    if CALENDAR_NAME not in files:
        say(f"{language} has no starts in run {run_id}, so it has no {CALENDAR_NAME}.")
    if CANCELLED_NAME in files:
        say(f"Anyone who imported an earlier calendar should import {CANCELLED_NAME} too.")
    return 0


def brief(args: Namespace) -> int:
    from warehouse.export.brief.document import brief_of
    from warehouse.export.folder import write_files

    if args.out.is_dir() or args.out.suffix.lower() != ".pdf":
        raise refusal(
            "--out must name a PDF file.", "Give a name such as brief.pdf.", Place(str(args.out))
        )
    require_folder(args.out.parent)
    with reading() as db:
        briefing = briefing_of(db, resolve(db, args.run))
    made = brief_of(briefing)
    write_files({args.out.name: made.content}, args.out.parent)
    say(describe_run(briefing.run), f"Wrote its brief to {args.out}")
    say(SYNTHETIC_WARNING if briefing.run.synthetic else "")
    if made.missing_characters:
        say(
            f"Warning: the brief's font lacks {made.missing_characters}, so each is printed as "
            "its Unicode number."
        )
    return 0


def publish(args: Namespace) -> int:
    by = args.by or store.current_user()
    with reading() as db:
        run_id, old_master = resolve(db, args.run), published_id(db)
    if args.manual:
        found = consequences_of_manual(str(run_id))
        run_id = publish_manual(str(run_id), by, args.note, args.allow_missing, args.allow_stale)
    else:
        with reading() as db:
            found = publishing.consequences_of_stored(db, run_id)
        publishing.publish(str(run_id), by, args.note, args.allow_missing, args.allow_stale)
    if args.reopen:
        publishing.reopen_years()
    with reading() as db:
        run, cuts = db.one(Run, run_id=run_id), cuts_of(db, run_id)
    say(describe_run(run), first_of_all(cuts), f"Run {run_id} is the master schedule.")
    say(SYNTHETIC_WARNING if run.synthetic else "")
    say(*(f"Warning: {line}" for line in (*found.stale, *found.undone, *found.remarks)))
    if found.closed_years and args.reopen:
        say(f"Open again in the ledger: {', '.join(f'FY{year}' for year in found.closed_years)}.")
    elif found.closed_years:
        remedy = f"If a mistyped date closed it: osi publish {run_id} --reopen"
        say(f"Note: {found.on_closed_years} {remedy}")
    if found.stale or found.undone:
        say(f"To undo this: osi publish {old_master}")
    return 0


def recover(args: Namespace) -> int:
    files = [args.file] if args.file else store.pending_files()
    for file in files:  # a refusal must come before anything is stored
        store.read_set_aside(file)
    for file in files:
        say(f"Stored as {store.recover(file)}.")
    say("" if files else "No result is waiting to be stored.")
    return 0


def backup(args: Namespace) -> int:
    back_up(args.file.absolute())
    say(f"Copied the warehouse to {args.file}")
    return 0
