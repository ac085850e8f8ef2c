"""The brief's parts. Each knows its height before it is drawn, so a page can be made to fit."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from warehouse.export.brief.paper import (
    BODY,
    INK,
    LEFT,
    QUIET,
    RULE,
    SMALL,
    TINT,
    WIDTH,
    Align,
    Paper,
    leading,
)
from warehouse.reports.savings_wording import Card
from warehouse.reports.tables import Table

MORE = "The Savings page has the rest."
_GAP = 1.2


@dataclass(frozen=True)
class Part:
    height: float
    draw: Callable[[float], None]  # given its top


def beside(*parts: Part) -> Part:
    def draw(top: float) -> None:
        for part in parts:
            part.draw(top)

    return Part(max(part.height for part in parts), draw)


def figure(paper: Paper, chart: Part, description: str) -> Part:
    def draw(top: float) -> None:
        with paper.tags.content("Figure", description):
            chart.draw(top)

    return Part(chart.height, draw)


def heading(paper: Paper, text: str) -> Part:
    def draw(top: float) -> None:
        with paper.tags.content("H2"):
            paper.put(text, LEFT, top + 3.2, 11.5, bold=True)
        paper.line((LEFT, top + 9), (LEFT + WIDTH, top + 9), INK, 0.3)

    return Part(11, draw)


def opening(paper: Paper, sentence: str) -> Part:
    size = 15
    lines = paper.wrapped(sentence, WIDTH, size, bold=True)

    def draw(top: float) -> None:
        with paper.tags.content("H1"):
            paper.put_lines(lines, LEFT, top, size, bold=True)

    return Part(len(lines) * leading(size) + 3, draw)


def paragraphs(
    paper: Paper, texts: Iterable[str], most_lines: int, size: float = BODY, marked: bool = False
) -> Part:
    """What is cut says so. `marked` text is a warning, with a bar beside it."""
    indent = 3.0 * marked
    blocks = [paper.wrapped(text, WIDTH - indent, size) for text in texts if text]
    if sum(map(len, blocks)) > most_lines:
        blocks = blocks[: most_lines - 1]
        while sum(map(len, blocks)) >= most_lines:  # the longest gives way first
            longest = max(blocks, key=len)
            longest.pop()
            longest[-1] = f"{longest[-1].rpartition(' ')[0]} …"
        blocks.append([MORE])
    height = sum(len(lines) * leading(size) + _GAP for lines in blocks)

    def draw(top: float) -> None:
        if marked and blocks:
            paper.box(LEFT, top, 1, height - _GAP, INK)
        for lines in blocks:
            with paper.tags.content("P"):
                shade = QUIET if size < BODY else INK
                paper.put_lines(lines, LEFT + indent, top, size, shade=shade)
            top += len(lines) * leading(size) + _GAP

    return Part(height, draw)


def cards(paper: Paper, figures: Sequence[Card]) -> Part:
    if not figures:
        return Part(0, lambda _: None)
    gap, pad, largest = 2.0, 2.0, 15
    width = (WIDTH + gap) / max(2, len(figures)) - gap
    inner = width - 2 * pad
    labels = [paper.wrapped(label, inner, SMALL, bold=True) for label, _, _ in figures]
    notes = [paper.wrapped(note, inner, 7.5) for _, _, note in figures]
    widest = max(paper.width_of(value, largest, bold=True) for _, value, _ in figures)
    size = largest * min(1, inner / widest)
    to_value = pad + max(map(len, labels)) * leading(SMALL)
    to_note = to_value + leading(largest) + 0.5
    height = to_note + max(map(len, notes)) * leading(7.5) + pad

    def draw(top: float) -> None:
        for position, (_, value, _) in enumerate(figures):
            left = LEFT + position * (width + gap)
            paper.box(left, top, width, height, 255 if position else TINT, RULE)
            with paper.tags.content("P"):
                paper.put_lines(labels[position], left + pad, top + pad, SMALL, bold=True)
                paper.put(value, left + pad, top + to_value + 0.4, size, bold=True)
                paper.put_lines(notes[position], left + pad, top + to_note, 7.5, shade=QUIET)

    return Part(height + 2.5, draw)


def table(paper: Paper, content: Table, left: float = LEFT, width: float = WIDTH) -> Part:
    """The first column holds names, and the others figures."""
    if not content.rows:
        return Part(0, lambda _: None)
    rows = [list(map(str, row)) for row in (*content.rows, content.total) if row]
    titles = [header.removesuffix(">") for header in content.headers]
    needs = [
        2 + max(paper.width_of(text, SMALL, bold=True) for text in (*title.split(), *cells))
        for title, *cells in zip(titles, *rows, strict=True)
    ]
    needs[0] = min(needs[0], width - sum(needs[1:]), 70)
    widths = [need + (width - sum(needs)) / len(needs) for need in needs]
    headers = [paper.wrapped(t, w - 1.5, SMALL, True) for t, w in zip(titles, widths, strict=True)]
    head, step = max(map(len, headers)) * leading(SMALL) + 1, leading(SMALL) + 1.1
    edges = [left, *(left + sum(widths[: column + 1]) for column in range(1, len(widths)))]

    def draw_headers(top: float) -> None:
        for column, lines in enumerate(headers):
            y = top + head - 1 - len(lines) * leading(SMALL)
            align: Align = "right" if column else "left"
            with paper.tags.content("TH", heads="Column"):
                paper.put_lines(lines, edges[column], y, SMALL, True, INK, align)

    def draw_row(row: list[str], y: float, is_total: bool) -> None:
        with paper.tags.content("TH", heads="Row"):
            paper.put(paper.shortened(row[0], widths[0], SMALL), left, y, SMALL, is_total)
        for edge, cell in zip(edges[1:], row[1:], strict=True):
            with paper.tags.content("TD"):
                paper.put(cell, edge, y, SMALL, is_total, INK, "right")

    def draw(top: float) -> None:
        with paper.tags.group("Table"):
            with paper.tags.group("TR"):
                draw_headers(top)
            for position, row in enumerate(rows):
                y, is_total = top + head + position * step, position == len(content.rows)
                paper.line((left, y), (left + width, y), INK if is_total or not position else RULE)
                with paper.tags.group("TR"):
                    draw_row(row, y + 0.6, is_total)

    return Part(head + len(rows) * step + 2, draw)
