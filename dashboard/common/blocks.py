"""The pieces that pages are made of.

Streamlit reads most strings as Markdown, which mangles names and dollar amounts. So any text
that a user or the warehouse supplies goes through here, as escaped HTML.
"""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from html import escape
from typing import Any, Literal

import streamlit as st

from warehouse.reports.days import day as day
from warehouse.reports.figures import number
from warehouse.reports.plain_words import in_plain_words
from warehouse.reports.tables import Table

Tone = Literal["plain", "good", "warn"]
_MOST_COLUMNS_ON_A_PHONE = 5


def heading(title: str) -> None:
    st.html(f'<h1 class="osi-heading">{escape(title)}</h1>')


def lead(sentence: str) -> None:
    """The one thing that a page says first."""
    st.html(f'<p class="osi-lead">{escape(sentence)}</p>')


def script(*sources: str) -> None:
    """Runs OSI's own JavaScript. A user's text may go into it only percent-encoded."""
    with st.container(key="osi-script"):
        st.html(f"<script>{''.join(sources)}</script>", unsafe_allow_javascript=True)


def chart(spec: dict[str, Any], description: str) -> None:
    st.vega_lite_chart(spec=spec, width="stretch", alt=description)


def _paragraphs(lines: Iterable[str], style: str = "") -> str:
    return "".join(f'<p class="osi-text {style}">{escape(line)}</p>' for line in lines if line)


def text(*lines: str, quiet: bool = False) -> None:
    if any(lines):
        st.html(_paragraphs(lines, "osi-quiet" if quiet else ""))


def callout(*lines: str, tone: Tone = "plain") -> None:
    if any(lines):
        st.html(f'<div class="osi-callout {tone}" role="note">{_paragraphs(lines)}</div>')


def messages(*lines: str, quiet: bool = False) -> None:
    """Notes and explanations, which may have been worded for the terminal."""
    text(*map(in_plain_words, lines), quiet=quiet)


def warnings(*lines: str) -> None:
    callout(*map(in_plain_words, lines), tone="warn")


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


def table(
    headers: Sequence[str],
    rows: Iterable[Sequence[object]],
    total: Sequence[object] | None = None,
    scrolls: bool = False,
) -> None:
    """Draws a table without its empty columns. A header that ends in `>` is over figures."""
    body = [[_shown(cell) for cell in row] for row in rows]
    if not body:
        return
    kept = [index for index in range(len(headers)) if any(row[index] for row in body)]
    titles = [escape(header.removesuffix(">")) for header in headers]
    # On a phone, each row of a wide table becomes a card, in which every cell shows its header.
    stacks = len(kept) > _MOST_COLUMNS_ON_A_PHONE

    def line(tag: str, cells: Sequence[str]) -> str:
        def cell(at: int) -> str:
            label = f' data-label="{titles[at]}"' if stacks and tag == "td" else ""
            kind = "figure words" if " " in cells[at] else "figure"
            style = f' class="{kind}"' if headers[at].endswith(">") else ""
            return f"<{tag}{label}{style}>{cells[at]}</{tag}>"

        return f"<tr>{''.join(map(cell, kept))}</tr>"

    is_cut_off = scrolls and len(body) > 10
    more = f"{len(body):,} rows. Scroll the table to see them all." if is_cut_off else ""
    foot = line("td", [_shown(cell) for cell in total]) if total else ""
    styles = f"osi-table{' scrolls' if scrolls else ''}{' stacks' if stacks else ''}"
    name = f"Table of {', '.join(titles[at] for at in kept)}"
    st.html(
        # Any table may have to scroll sideways, and a keyboard scrolls only what has the focus.
        f'<div class="{styles}" tabindex="0" role="group" aria-label="{name}"><table>'
        f"<thead>{line('th', titles)}</thead>"
        f"<tbody>{''.join(line('td', row) for row in body)}</tbody>"
        f"<tfoot>{foot}</tfoot></table></div>{_paragraphs([more], 'osi-quiet')}"
    )


def show(content: Table, scrolls: bool = False) -> None:
    table(content.headers, content.rows, content.total, scrolls)
