"""The pieces that pages are made of.

Streamlit reads most strings as Markdown, which mangles names and dollar amounts. So any text
that a user or the warehouse supplies goes through here, as escaped HTML.
"""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from html import escape
from typing import Literal

import streamlit as st

from warehouse.reports.days import day as day
from warehouse.reports.figures import number
from warehouse.reports.tables import Table

Tone = Literal["plain", "good", "warn"]


def heading(title: str) -> None:
    st.html(f'<h1 class="osi-heading">{escape(title)}</h1>')


def _paragraphs(lines: Iterable[str], style: str = "") -> str:
    return "".join(f'<p class="osi-text {style}">{escape(line)}</p>' for line in lines if line)


def text(*lines: str, quiet: bool = False) -> None:
    if any(lines):
        st.html(_paragraphs(lines, "osi-quiet" if quiet else ""))


def callout(*lines: str, tone: Tone = "plain") -> None:
    if any(lines):
        st.html(f'<div class="osi-callout {tone}" role="note">{_paragraphs(lines)}</div>')


def chips(labels: Iterable[tuple[str, Tone]]) -> None:
    spans = (f'<span class="osi-chip {tone}">{escape(label)}</span>' for label, tone in labels)
    st.html(f'<div class="osi-chips">{"".join(spans)}</div>')


def cards(*figures: tuple[str, str, str]) -> None:
    """Draws a row of cards, each with a label, a figure and a line of explanation."""
    boxes = (
        f'<div class="osi-card"><div class="label">{escape(label)}</div>'
        f'<div class="value">{escape(value)}</div><div class="osi-quiet">{escape(note)}</div></div>'
        for label, value, note in figures
    )
    st.html(f'<div class="osi-cards">{"".join(boxes)}</div>')


def _shown(value: object) -> str:
    if isinstance(value, datetime):
        return f"{_shown(value.date())} {value:%H:%M}"
    if isinstance(value, date):
        return day(value).replace(" ", "\N{NO-BREAK SPACE}")
    if isinstance(value, int | float):
        return number(value)
    return "" if value is None else escape(str(value))


def _group_titles(groups: Sequence[tuple[str, int]], kept: Sequence[int]) -> str:
    cells, first = [], 0
    for title, span in groups:
        if shown := sum(first <= index < first + span for index in kept):
            cells.append(f'<th colspan="{shown}" class="group">{escape(title)}</th>')
        first += span
    return f"<tr>{''.join(cells)}</tr>"


def table(
    headers: Sequence[str],
    rows: Iterable[Sequence[object]],
    total: Sequence[object] | None = None,
    scrolls: bool = False,
    groups: Sequence[tuple[str, int]] = (),
) -> None:
    """Draws a table without its empty columns. A header that ends in `>` is over figures.

    `groups` are titles above the headers, each with the number of columns that it spans.
    """
    body = [[_shown(cell) for cell in row] for row in rows]
    if not body:
        return
    kept = [index for index in range(len(headers)) if any(row[index] for row in body)]

    def line(tag: str, cells: Sequence[str]) -> str:
        styles = {i: ' class="figure"' if headers[i].endswith(">") else "" for i in kept}
        return f"<tr>{''.join(f'<{tag}{styles[i]}>{cells[i]}</{tag}>' for i in kept)}</tr>"

    head = line("th", [escape(header.removesuffix(">")) for header in headers])
    if groups:
        head = _group_titles(groups, kept) + head
    is_cut_off = scrolls and len(body) > 10
    more = f"{len(body):,} rows. Scroll the table to see them all." if is_cut_off else ""
    foot = line("td", [_shown(cell) for cell in total]) if total else ""
    st.html(
        f'<div class="osi-table{" scrolls" if scrolls else ""}"><table><thead>{head}</thead>'
        f"<tbody>{''.join(line('td', row) for row in body)}</tbody>"
        f"<tfoot>{foot}</tfoot></table></div>{_paragraphs([more], 'osi-quiet')}"
    )


def show(content: Table, scrolls: bool = False) -> None:
    table(content.headers, content.rows, content.total, scrolls, content.groups)
