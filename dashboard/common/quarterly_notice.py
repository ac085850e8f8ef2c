"""A failed quarterly run, which nobody was there to see."""

from textwrap import shorten

from dashboard.common import blocks
from model.names import counted
from warehouse.state.quarterly_failure import last_failure

MOST_LINES = 4


def show_quarterly_failure() -> None:
    if failure := last_failure():
        lines = [shorten(line, 400) for line in failure.why.splitlines() if line.strip()]
        more = len(lines) - MOST_LINES
        blocks.callout(
            f"The last quarterly run, on {blocks.day(failure.when.astimezone())}, failed.",
            *lines[:MOST_LINES],
            f"Prefect's page for the run has {counted(more, 'more line')}." if more > 0 else "",
            tone="warn",
        )
