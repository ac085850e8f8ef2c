"""Printing for people. Users' text is never read as markup or as terminal codes."""

import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from datetime import datetime

from warehouse.reports.figures import number
from warehouse.reports.plain_text import plain


def say(*lines: str, error: bool = False) -> None:
    stream = sys.stderr if error else sys.stdout
    for line in filter(None, lines):
        if stream.isatty():
            width = shutil.get_terminal_size().columns
            line = textwrap.fill(line, width, break_long_words=False, break_on_hyphens=False)
        print(plain(line), file=stream, flush=True)


def _shown(cell: object) -> str:
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M}"
    if isinstance(cell, float):
        return number(cell)
    return "" if cell is None else plain(str(cell))


def table(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a table without its empty columns. A header that ends in `>` is over figures."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = [[_shown(cell) for cell in row] for row in rows]
    if not cells:
        return
    shown = [index for index in range(len(headers)) if any(row[index] for row in cells)]
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index in shown:
        header = headers[index]
        figures = header.endswith(">")
        # A figure is never cut short: text gives way first, and a line that is too long wraps.
        widest = max(len(part) for part in (*header.split(), *(row[index] for row in cells)))
        grid.add_column(
            header.removesuffix(">"),
            justify="right" if figures else "left",
            overflow="fold",
            min_width=widest if figures else min(widest, 10),
        )
    for row in cells:
        grid.add_row(*(Text(row[index]) for index in shown))
    print()
    say(title)
    Console(width=None if sys.stdout.isatty() else 200).print(grid, crop=False)
    print()
