"""Laying a run's answers out on exactly two pages."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from fpdf import ViewerPreferences

from model.names import counted
from warehouse.export.brief import charts, parts
from warehouse.export.brief.paper import BOTTOM, INK, LEFT, QUIET, SMALL, TOP, WIDTH, Paper
from warehouse.export.brief.parts import Part
from warehouse.reports.briefing.assumptions import what_is_assumed
from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.not_taught import what_is_not_taught
from warehouse.reports.briefing.record import saved_so_far, what_changed
from warehouse.reports.briefing.staff_by_year import what_happens_to_staff
from warehouse.reports.briefing.topic import Topic
from warehouse.reports.briefing.what_is_saved import (
    how_it_is_counted,
    what_is_saved,
    where_it_is_saved,
)
from warehouse.reports.cuts import first_of_all
from warehouse.reports.days import day
from warehouse.reports.run_names import SYNTHETIC_WARNING, short_description
from warehouse.reports.tables import Table
from warehouse.views.history import Run

_CHART_WIDTH = 66.0


@dataclass(frozen=True)
class Brief:
    content: bytes
    missing_characters: str  # those that the font lacks, printed as their Unicode numbers


@dataclass(frozen=True)
class _Allowance:
    bars: int
    rows: int  # of the languages that changed
    lines: int  # of any one group of sentences


# Tried in turn. The last fits whatever the run holds.
_ALLOWANCES = [
    _Allowance(*sizes)
    for sizes in (
        (30, 12, 30),
        (24, 8, 20),
        (20, 6, 12),
        (14, 4, 9),
        (10, 3, 6),
        (5, 1, 3),
        (0, 1, 3),
    )
]


def brief_of(briefing: Briefing) -> Brief:
    paper, run = Paper(), briefing.run
    pages = [_fitted(page, paper, briefing) for page in (_first_page, _second_page)]
    for number, page in enumerate(pages, start=1):
        paper.pdf.add_page()
        _head(paper, run)
        top = TOP
        for part in page:
            part.draw(top)
            top += part.height
        _foot(paper, run, number)
    paper.pdf.set_title(f"Savings brief, run {run.run_id}{' (synthetic)' if run.synthetic else ''}")
    paper.pdf.viewer_preferences = ViewerPreferences(display_doc_title=True)
    paper.pdf.set_lang("en-US")
    return Brief(bytes(paper.pdf.output()), "".join(paper.missing))


def _fitted(
    page: Callable[[Paper, Briefing, _Allowance], list[Part]], paper: Paper, briefing: Briefing
) -> list[Part]:
    tries = (page(paper, briefing, allowance) for allowance in _ALLOWANCES)
    return next(laid for laid in tries if TOP + sum(part.height for part in laid) <= BOTTOM)


def _section(paper: Paper, answer: Topic, allowed: _Allowance, *figures: Part) -> list[Part]:
    return [parts.heading(paper, answer.question), *_body(paper, answer, allowed, *figures)]


def _body(paper: Paper, answer: Topic, allowed: _Allowance, *figures: Part) -> list[Part]:
    answer = answer.in_plain_words()
    return [
        parts.cards(paper, answer.cards),
        parts.paragraphs(paper, answer.warnings, allowed.lines, marked=True),
        parts.paragraphs(paper, answer.statements, allowed.lines),
        *figures,
        parts.paragraphs(paper, answer.notes, allowed.lines, SMALL),
    ]


def _first_page(paper: Paper, briefing: Briefing, allowed: _Allowance) -> list[Part]:
    saved = what_is_saved(briefing)
    return [
        parts.paragraphs(paper, [first_of_all(briefing.results.cuts)], allowed.lines, marked=True),
        parts.opening(paper, saved.question),
        *_body(paper, saved, allowed),
        *_payroll(paper, briefing, allowed),
        *_not_taught(paper, briefing, allowed),
        *_by_language(paper, briefing, allowed),
    ]


def _by_language(paper: Paper, briefing: Briefing, allowed: _Allowance) -> list[Part]:
    where = where_it_is_saved(briefing)
    if not allowed.bars:
        return _section(paper, Topic(where.question, notes=[parts.MORE]), allowed)
    return _section(paper, where, allowed, charts.saving_by_language(paper, briefing, allowed.bars))


def _payroll(paper: Paper, briefing: Briefing, allowed: _Allowance) -> list[Part]:
    if not briefing.years:
        return []
    staff, gap = what_happens_to_staff(briefing), _CHART_WIDTH + 6
    chart = charts.staff_by_year(paper, briefing, _CHART_WIDTH)
    by_year = parts.table(paper, staff.table, LEFT + gap, WIDTH - gap)
    return _section(paper, staff, allowed, parts.beside(chart, by_year))


def _not_taught(paper: Paper, briefing: Briefing, allowed: _Allowance) -> list[Part]:
    topic = what_is_not_taught(briefing.results)
    return _with_its_largest_rows(paper, topic, allowed) if topic else []


def _with_its_largest_rows(paper: Paper, topic: Topic, allowed: _Allowance) -> list[Part]:
    if others := len(topic.table.rows[allowed.rows :]):
        rest = f"The table leaves out {counted(others, 'language')} with smaller changes."
        topic = replace(topic, notes=[rest, *topic.notes])
    largest = Table(topic.table.headers, topic.table.rows[: allowed.rows])
    return _section(paper, topic, allowed, parts.table(paper, largest))


def _second_page(paper: Paper, briefing: Briefing, allowed: _Allowance) -> list[Part]:
    counted_how = how_it_is_counted(briefing)
    return [
        *_section(paper, saved_so_far(briefing), allowed),
        *_with_its_largest_rows(paper, what_changed(briefing), allowed),
        *_section(paper, counted_how, allowed, parts.table(paper, counted_how.table)),
        *_section(paper, what_is_assumed(briefing), allowed),
    ]


def _head(paper: Paper, run: Run) -> None:
    """A page may be copied alone, so each says what it is."""
    state = {
        "draft": "DRAFT, not published",
        "published": f"Master schedule, published on {day(run.published_at)}",
        "superseded": "SUPERSEDED by a later plan",
    }[run.state]
    is_plain = run.state == "published" and not run.synthetic
    shade = QUIET if is_plain else 255
    if not is_plain:
        paper.box(LEFT, 10, WIDTH, 6.4, INK)
    inset = 0 if is_plain else 2
    with paper.tags.content("P"):
        paper.put(state, LEFT + inset, 11.4, SMALL, bold=True, shade=shade)
        if run.synthetic:
            paper.put(SYNTHETIC_WARNING, LEFT + WIDTH - 2, 11.4, SMALL, True, shade, "right")


def _foot(paper: Paper, run: Run, number: int) -> None:
    foot = BOTTOM + 3
    paper.line((LEFT, foot), (LEFT + WIDTH, foot))
    which = f"OSI master scheduling, run {run.run_id}: {short_description(run)}."
    by = f"Published by {run.published_by}. " if run.published_at else ""
    lacks = " [U+…] is a character that this font lacks." if paper.missing else ""
    lines = which, f"{by}Brief made on {day(date.today())}.{lacks}"
    with paper.tags.content("P"):
        shown = [paper.shortened(line, WIDTH - 20, 7.5) for line in lines]
        paper.put_lines(shown, LEFT, foot + 1, 7.5, shade=QUIET)
    paper.put(f"Page {number} of 2", LEFT + WIDTH, foot + 1, 7.5, shade=QUIET, align="right")
