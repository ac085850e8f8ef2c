"""Letter paper with the brief's type: text that stays in its place, in any script the font has.

Lengths are in millimetres, type sizes in points, and shades run from 0 (black) to 255.
"""

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, cast

from fpdf import FPDF
from fpdf.fonts import TTFFont

from warehouse.export.brief.tags import Tags

LEFT, WIDTH, TOP, BOTTOM = 16.0, 184.0, 20.0, 261.0
BODY, SMALL = 9.0, 8.0
INK, QUIET, RULE, TINT = 0, 70, 175, 238
Align = Literal["left", "centre", "right"]

_FONTS = Path(__file__).with_name("fonts")
_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_END_OF_RIGHT_TO_LEFT = re.compile(f"(?<=[{_RIGHT_TO_LEFT}])(?! ?[{_RIGHT_TO_LEFT}\u200c\u200d])")
_NEEDS_SHAPING = re.compile(f"[{_RIGHT_TO_LEFT}\u0300-\u036f\u0e80-\u0eff]")


def leading(size: float) -> float:
    return size * 0.46


class Paper:
    def __init__(self) -> None:
        self.pdf = FPDF(format="letter")
        self.tags = Tags(self.pdf)
        self.pdf.set_auto_page_break(False)
        self.pdf.alias_nb_pages("")  # or "{nb}" in a name would become a number
        self.pdf.c_margin = 0
        self.pdf.add_font("text", "", _FONTS / "DejaVuSansCondensed.ttf")
        self.pdf.add_font("text", "B", _FONTS / "DejaVuSansCondensed-Bold.ttf")
        self.missing: dict[str, None] = {}  # the characters that the font lacks, in order

    def _set(self, text: str, size: float, bold: bool) -> str:
        """Chooses the type, and gives the text as it can be printed."""
        self.pdf.set_font("text", "B" if bold else "", size)
        covered = cast(TTFFont, self.pdf.current_font).cmap
        text = unicodedata.normalize("NFC", " ".join(text.split()))
        self.missing |= {character: None for character in text if ord(character) not in covered}
        text = "".join(c if ord(c) in covered else f"[U+{ord(c):04X}]" for c in text)
        # Shaping joins Arabic and reverses Hebrew. It is slow, so other text goes without.
        self.pdf.set_text_shaping(bool(_NEEDS_SHAPING.search(text)), direction="ltr")
        # The mark keeps the figures and commas after such a name from turning round with it.
        return _END_OF_RIGHT_TO_LEFT.sub("\N{LEFT-TO-RIGHT MARK}", text.replace("\u200e", ""))

    def width_of(self, text: str, size: float, bold: bool = False) -> float:
        return self.pdf.get_string_width(self._set(text, size, bold))

    def shortened(self, text: str, width: float, size: float, bold: bool = False) -> str:
        """Cut in the middle, since long names often differ only at the end."""
        shown, keep = text, len(text)
        while keep > 1 and (needed := self.width_of(shown, size, bold)) > width:
            keep = max(1, min(keep - 1, int(keep * width / needed) + 1))
            shown = f"{text[: keep - keep // 3]}…{text[len(text) - keep // 3 :]}"
        return shown

    def put(
        self,
        text: str,
        x: float,
        y: float,
        size: float = BODY,
        bold: bool = False,
        shade: int = INK,
        align: Align = "left",
    ) -> None:
        """One line, whose top is at `y`."""
        text = self._set(text, size, bold)
        width = self.pdf.get_string_width(text)
        self.pdf.set_text_color(shade)
        self.pdf.set_xy(x - width * {"left": 0, "centre": 0.5, "right": 1}[align], y)
        if text:
            with self.tags.decoration():
                # With no space, a screen reader would join the last word to the next line's first.
                self.pdf.cell(width, leading(size), f"{text} ")

    def wrapped(self, text: str, width: float, size: float, bold: bool = False) -> list[str]:
        lines: list[str] = []
        space, used = self.width_of("x x", size, bold) - self.width_of("xx", size, bold), width
        for whole in text.split():
            word = self.shortened(whole, width, size, bold)
            length = self.width_of(word, size, bold)
            if not lines or used + space + length > width:
                lines.append(word)
                used = length
            else:
                lines[-1] += f" {word}"
                used += space + length
        return lines

    def put_lines(
        self,
        lines: Sequence[str],
        x: float,
        y: float,
        size: float,
        bold: bool = False,
        shade: int = INK,
        align: Align = "left",
    ) -> None:
        for position, line in enumerate(lines):
            self.put(line, x, y + position * leading(size), size, bold, shade, align)

    def line(
        self,
        start: tuple[float, float],
        end: tuple[float, float],
        shade: int = RULE,
        weight: float = 0.2,
    ) -> None:
        self.pdf.set_draw_color(shade)
        self.pdf.set_line_width(weight)
        with self.tags.decoration():
            self.pdf.line(*start, *end)

    def box(
        self, x: float, y: float, width: float, height: float, fill: int, edge: int | None = None
    ) -> None:
        self.pdf.set_fill_color(fill)
        self.pdf.set_draw_color(edge or 0)
        self.pdf.set_line_width(0.2)
        with self.tags.decoration():
            self.pdf.rect(x, y, width, height, "F" if edge is None else "DF")
