"""Laying a run's answers out on exactly two pages."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from model.names import counted
from warehouse.export.brief import charts, parts
from warehouse.export.brief.paper import BODY, BOTTOM, INK, LEFT, QUIET, SMALL, TOP, WIDTH, Paper
from warehouse.export.brief.parts import Part
from warehouse.reports.briefing.assumptions import what_is_assumed
from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.not_taught import what_is_not_taught
from warehouse.reports.briefing.record import saved_so_far, what_changed
from warehouse.reports.briefing.staff_by_year import what_happens_to_staff
from warehouse.reports.briefing.topic import Topic
from warehouse.reports.briefing.what_is_saved import what_is_saved, where_it_is_saved
from warehouse.reports.days import day
from warehouse.reports.run_names import SYNTHETIC_WARNING, horizon, short_description
from warehouse.reports.tables import Table
from warehouse.views.history import Run

_CHART_WIDTH = 80.0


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
    for sizes in ((30, 12, 30), (24, 8, 20), (20, 6, 12), (14, 4, 9), (10, 3, 6), (5, 1, 3))
]


def brief_of(briefing: Briefing) -> Brief:
    paper, run = Paper(), briefing.run
    pages = [_fitted(page, paper, briefing) for page in (_first_page, _second_page)]
    for number, page in enumerate(pages, start=1):
        paper.pdf.add_page()
        top = TOP
        for part in page:
            part.draw(top)
            top += part.height
        _margins(paper, run, number)
    paper.pdf.set_title(f"Savings brief, run {run.run_id}{' (synthetic)' if run.synthetic else ''}")
    paper.pdf.set_lang("en-US")
    return Brief(bytes(paper.pdf.output()), "".join(paper.missing))


def _fitted(
    page: Callable[[Paper, Briefing, _Allowance], list[Part]], paper: Paper, briefing: Briefing
) -> list[Part]:
    tries = (page(paper, briefing, allowance) for allowance in _ALLOWANCES)
    return next(laid for laid in tries if TOP + sum(part.height for part in laid) <= BOTTOM)


def _section(paper: Paper, answer: Topic, allowed: _Allowance, *figures: Part) -> list[Part]:
    return [
        parts.heading(paper, answer.question),
        parts.cards(paper, answer.cards),
        parts.paragraphs(paper, answer.warnings, allowed.lines, marked=True),
        parts.paragraphs(paper, answer.statements, allowed.lines),
        *figures,
        parts.paragraphs(paper, answer.notes, allowed.lines, SMALL),
    ]


def _first_page(paper: Paper, briefing: Briefing, allowed: _Allowance) -> list[Part]:
    bars = charts.saving_by_language(paper, briefing, allowed.bars)
    return [
        _title(paper, briefing.run),
        *_not_taught(paper, briefing, allowed),
        *_section(paper, what_is_saved(briefing), allowed),
        *_section(paper, where_it_is_saved(briefing), allowed, bars),
        *_section(paper, saved_so_far(briefing), allowed),
    ]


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
    page = []
    if briefing.years:
        staff, gap = what_happens_to_staff(briefing), _CHART_WIDTH + 6
        chart = charts.staff_by_year(paper, briefing, _CHART_WIDTH)
        by_year = parts.table(paper, staff.table, LEFT + gap, WIDTH - gap)
        page = _section(paper, staff, allowed, parts.beside(chart, by_year))
    return [
        *page,
        *_with_its_largest_rows(paper, what_changed(briefing), allowed),
        *_section(paper, what_is_assumed(briefing), allowed),
    ]


def _title(paper: Paper, run: Run) -> Part:
    published = f"Published on {day(run.published_at)} by {run.published_by}. "
    lines = [
        f"Run {run.run_id}, made on {day(run.created_at)}: {short_description(run)}.",
        f"{published if run.published_at else ''}Staff proven best in {run.proven_languages} of "
        f"{counted(run.languages, 'language')}.",
    ]

    def draw(top: float) -> None:
        paper.put(f"Instructors and savings, {horizon(run)}", LEFT, top, 18, bold=True)
        about = (
            "Savings are against the manual plan: the class schedule that the office made by hand."
        )
        shown = [about, *(paper.shortened(line, WIDTH, BODY) for line in lines)]
        paper.put_lines(shown, LEFT, top + 9, BODY, shade=QUIET)

    return Part(21, draw)


def _margins(paper: Paper, run: Run, number: int) -> None:
    """A page may be copied alone, so each says what it is."""
    state = {
        "draft": "DRAFT, not published",
        "published": "Published master schedule",
        "superseded": "SUPERSEDED by a later plan",
    }[run.state]
    is_plain = run.state == "published" and not run.synthetic
    shade = QUIET if is_plain else 255
    if not is_plain:
        paper.box(LEFT, 10, WIDTH, 6.4, INK)
    inset = 0 if is_plain else 2
    paper.put(state, LEFT + inset, 11.4, SMALL, bold=True, shade=shade)
    if run.synthetic:
        paper.put(SYNTHETIC_WARNING, LEFT + WIDTH - 2, 11.4, SMALL, True, shade, "right")
    foot = BOTTOM + 3
    paper.line((LEFT, foot), (LEFT + WIDTH, foot))
    made = f"OSI master scheduling, run {run.run_id}. Brief made on {day(date.today())}."
    lacks = " [U+…] is a character that this font lacks." if paper.missing else ""
    paper.put(made + lacks, LEFT, foot + 1, 7.5, shade=QUIET)
    paper.put(f"Page {number} of 2", LEFT + WIDTH, foot + 1, 7.5, shade=QUIET, align="right")
