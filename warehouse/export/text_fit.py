"""How much room text takes in a sheet. Widths are in digits, as Excel measures columns."""

import re
from unicodedata import east_asian_width

LINE_POINTS = 15.5
MOST_LINES = 20  # in one row: Excel allows 409 points, and a reader's font may be wider
_WIDTHS = {
    **dict.fromkeys(" .,:;'ijl", 0.6),
    **dict.fromkeys("ABCDGHKNOQRUVXmw%&", 1.5),
    **dict.fromkeys("MW@", 2),
}


def width_of(text: str) -> float:
    """On the generous side, since too much room hides nothing."""
    return sum(_WIDTHS.get(c, 1) if c.isascii() else _beyond_ascii(c) for c in text)


def _beyond_ascii(character: str) -> float:
    return 2 if east_asian_width(character) in "WF" else 1.5


def wrapped(text: str, width: float) -> list[str]:
    """The lines as a cell would break them. Joined, they are the text again."""
    lines, used = [""], 0.0
    for word in re.findall(r"\S+[^\S\n]?|\s", text):
        for piece in [word] if width_of(word) <= width else word:
            if lines[-1].endswith("\n") or used + width_of(piece.rstrip()) > width:
                lines, used = [*lines, ""], 0
            lines[-1] += piece
            used += width_of(piece)
    return lines


def row_by_row(text: str, width: float) -> list[list[str]]:
    """The lines, in as many rows as it takes to show them all."""
    lines = wrapped(text, width)
    return [lines[first : first + MOST_LINES] for first in range(0, len(lines), MOST_LINES)]
