"""Looking after the warehouse's file."""

from argparse import Namespace

from flows.commands.terminal import say
from model.names import counted
from warehouse.database import reading
from warehouse.storage import restoring
from warehouse.storage.runs import published_id
from warehouse.views.history import Run


def restore(args: Namespace) -> int:
    kept = restoring.restore(args.file)
    with reading() as db:
        runs, master = db.rows(Run), published_id(db)
    published = f"Run {master} is the master schedule." if master else "None is published."
    say(f"Restored {counted(len(runs), 'run')} from {args.file}. {published}")
    say(f"The warehouse that it replaces is kept as {kept}" if kept else "")
    if master:
        say("If departments have imported calendars since the backup, hand them new ones.")
    if master and not kept:
        say("They must delete any events that were added since, for OSI has no record of those.")
    return 0
