"""Progress of a flow, for whoever is watching: the terminal, the dashboard or Prefect's UI."""

import logging
import os
from contextlib import suppress
from pathlib import Path

from flows.runtime import runs_in_hand
from warehouse.reports.progress_lines import progress_line
from warehouse.state.events import EVENTS_FILE, Event, Stored, append_event

PROGRESS = logging.getLogger("osi.progress")
PROGRESS.setLevel(logging.INFO)
PROGRESS.propagate = False


def announce(event: Event) -> None:
    """Tells the terminal, and the page that started the command."""
    PROGRESS.info("%s", progress_line(event))
    if file := os.environ.get(EVENTS_FILE):
        with suppress(OSError):  # a full disk must not cost the solve
            append_event(Path(file), event)


def report(event: Event) -> None:
    """Announces an event from inside a flow, and writes it to the flow's log in Prefect."""
    from prefect import get_run_logger  # not before the command has found its server
    from prefect.runtime import flow_run

    if isinstance(event, Stored):
        runs_in_hand.release(flow_run.id)
    else:
        runs_in_hand.take(flow_run.id)
    announce(event)
    get_run_logger().info("%s", progress_line(event))
