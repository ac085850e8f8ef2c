"""`osi revise`: a run's schedule as someone edited it, stored as a draft."""

from argparse import Namespace
from collections.abc import Sequence

from flows.commands.outcome import next_steps
from flows.commands.stored_runs import export_run, require_folder, show_and_export
from flows.commands.terminal import say
from model.desk.from_rows import edits_in
from model.extract import StartRow
from model.faults import Place, refusal
from warehouse.database import reading
from warehouse.follow_up import require_not_before
from warehouse.office.editable import EditableRun, editable_run
from warehouse.office.edited_files import FileOnRun
from warehouse.office.revisions import effects_of, require_no_broken_rule
from warehouse.reading.extract import read_starts
from warehouse.reports.edit_wording import effect_sentence, older_export_lines
from warehouse.state import unsaved
from warehouse.storage.runs import resolve

_TRY_A_REPAIR = "With --repair, OSI keeps the edits and tries to win the staff back by other moves."


def _as_meant(
    rows: Sequence[StartRow], editable: EditableRun, args: Namespace
) -> Sequence[StartRow]:
    """Refuses a file from an older run, until the user says what is to be taken from it."""
    run_id = editable.run.run_id
    with reading() as db:
        file = FileOnRun(db, editable, rows)
        if args.edited_from is not None:
            return file.rows_if_from(resolve(db, args.edited_from))
        if older := file.older_export():
            raise refusal(
                " ".join(older_export_lines(older, run_id)),
                f"To take only your own edits, add --edited-from {older.run_id}. To take the file "
                f"as it is, add --edited-from {run_id}.",
                Place(args.file.name),
            )
        return file.rows_if_from(run_id)


def revise(args: Namespace) -> int:
    require_folder(args.out)
    with reading() as db:
        editable = editable_run(db, resolve(db, args.run))
    run, token = editable.run, None
    if args.as_of:
        require_not_before(args.as_of, run, f"Run {run.run_id}")
        editable = editable.on(args.as_of)
    if args.file.suffix == unsaved.SUFFIX:
        from_the_page = unsaved.read_unsaved(args.file)
        edits, token = from_the_page.edits, from_the_page.token
    else:
        rows, warnings = read_starts(args.file, editable.settings)
        say(*(f"Warning: {warning}" for warning in warnings), error=True)
        edits = edits_in(_as_meant(rows, editable, args), editable.bases)
    effects = effects_of(editable, edits)
    if not effects:
        say(f"{args.file.name} changes nothing in run {run.run_id}, so no run was stored.")
        say(export_run(run.run_id, args.out) if args.out else "")
        return 0
    require_no_broken_rule(effects, will_repair=args.repair)
    from flows.storing_edits import save_revision  # only now: bad input need not wait for Pyomo

    run_id, final = save_revision(editable, effects, args.repair, token)
    closing = [effect_sentence(effect) for effect in final]
    if not args.repair and any(effect.needs_more_staff for effect in final):
        closing.append(_TRY_A_REPAIR)
    closing.append(f"Stored as run {run_id}, a draft.")
    return show_and_export(run_id, args.out, *closing, *next_steps(run_id))
