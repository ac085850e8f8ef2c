"""`osi revise`: a run's schedule as someone edited it, stored as a draft."""

from argparse import Namespace

from flows.commands.printing import show_run
from flows.commands.stored_runs import exit_code, export_run, require_folder
from flows.commands.terminal import say
from model.desk.from_rows import edits_in
from model.faults import refusal
from warehouse.database import reading
from warehouse.office.editable import editable_run
from warehouse.office.revisions import effects_of, require_no_broken_rule
from warehouse.reading.extract import read_starts
from warehouse.reports.edit_wording import effect_sentence
from warehouse.reports.results import results_of
from warehouse.request import require_likely
from warehouse.state import unsaved
from warehouse.storage.runs import resolve


def revise(args: Namespace) -> int:
    require_folder(args.out)
    with reading() as db:
        editable = editable_run(db, resolve(db, args.run))
    run, token = editable.run, None
    if args.as_of:
        require_likely(args.as_of)
        if run.as_of and args.as_of < run.as_of:
            raise refusal(
                f"Run {run.run_id}'s starts before {run.as_of} are facts, and {args.as_of} would "
                "reopen them.",
                "Use that date or a later one.",
            )
        editable = editable.on(args.as_of)
    if args.file.suffix == unsaved.SUFFIX:
        from_the_page = unsaved.read_unsaved(args.file)
        edits, token = from_the_page.edits, from_the_page.token
    else:
        rows, warnings = read_starts(args.file)
        say(*(f"Warning: {warning}" for warning in warnings), error=True)
        edits = edits_in(rows, editable.bases)
    effects = effects_of(editable, edits)
    if not effects:
        say(f"{args.file.name} changes nothing in run {run.run_id}, so no run was stored.")
        say(export_run(run.run_id, args.out) if args.out else "")
        return 0
    require_no_broken_rule(effects, will_repair=args.repair)
    from flows.storing_edits import (
        save_revision,  # only now, so that bad input does not wait for Pyomo
    )

    run_id, final = save_revision(editable, effects, args.repair, token)
    with reading() as db:
        results = results_of(db, run_id)
    try:
        written = export_run(run_id, args.out) if args.out else ""
    finally:
        show_run(results)
    say(*map(effect_sentence, final))
    if not args.repair and any(effect.needs_more_staff for effect in final):
        say("With --repair, OSI keeps the edits and tries to win the staff back by other moves.")
    say(f"Stored as run {run_id}, a draft. To publish it: osi publish {run_id}", written)
    return exit_code(results)
