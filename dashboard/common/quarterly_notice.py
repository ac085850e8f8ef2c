"""A failed quarterly run, which nobody was there to see."""

from textwrap import shorten

from dashboard.common import access, blocks
from model.names import counted
from warehouse.state.quarterly_failure import QuarterlyFailure, last_failure

MOST_LINES = 4


def _that_it_failed(failure: QuarterlyFailure) -> str:
    return f"The last quarterly run, on {blocks.day(failure.when.astimezone())}, failed."


def mention_quarterly_failure() -> None:
    """On every page, since the scheduler may not begin with their own."""
    if failure := last_failure():
        where = "The This week page says why." if access.may_edit() else ""
        blocks.callout(_that_it_failed(failure), where, tone="warn")


def explain_quarterly_failure(failure: QuarterlyFailure) -> None:
    lines = [shorten(line, 400) for line in failure.why.splitlines() if line.strip()]
    more = len(lines) - MOST_LINES
    blocks.text(
        _that_it_failed(failure),
        *lines[:MOST_LINES],
        f"Prefect's page for the run has {counted(more, 'more line')}." if more > 0 else "",
    )
