"""Figures that are far larger than the rest of the extract allows, such as dollars for people."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from model.extract import Extract
from model.faults import Choice, Place
from model.names import lookup
from model.prepare.course_rules import CourseRules
from model.prepare.demand import sections_needed
from model.settings import WEEKS_IN_A_YEAR, Settings
from warehouse.reading.fault_log import FaultLog
from warehouse.reading.layout.header.header_checks import leaving_out

# How many times too large a figure is, and by how much, for a warning and for a stop.
_ODD, _GROSS = (3, 10), (10, 100)
_PEOPLE = "Check that the figures are people, and not dollars or hours."
_SECTIONS = "Check that sections were counted, and not students."


@dataclass(frozen=True)
class _Excess:
    language: str
    figure: float
    bound: float
    place: Place

    def is_beyond(self, times: int, more: int) -> bool:
        return self.figure >= max(times * self.bound, self.bound + more)


def ask_about_excesses(extract: Extract, settings: Settings, log: FaultLog) -> None:
    rules, years = CourseRules(settings), extract.years
    carried: dict[str, float] = defaultdict(float)
    for row in extract.carryover:
        team = row.team_size or rules.of(row.language, row.course).team_size
        carried[row.language] += row.sections * team if row.weeks_remaining else 0
    need = _people_needed(extract, carried, rules)

    def ask(what: str, words: str, hint: str, found: Iterable[_Excess]) -> None:
        """What is confirmed is a figure, so the answer does not hold for a larger one."""
        named = {f"{e.language[:150]} {what}": e for e in sorted(found, key=lambda e: e.figure)}
        named = {n: e for n, e in named.items() if e.figure > (lookup(n, settings.confirmed) or 0)}
        if worst := list(named.values())[::-1]:
            said = (f"{e.language}'s {what} {words.format(e.figure, e.bound)}." for e in worst[:3])
            more = f" So too in {len(worst) - 3} more." if worst[3:] else ""
            right = Choice("It is right", {"confirmed": {n: e.figure for n, e in named.items()}})
            choices = right, leaving_out(worst[0].place)
            blocks = any(each.is_beyond(*_GROSS) for each in worst)
            log.ask(f"{' '.join(said)}{more} {hint}", worst[0].place, choices, blocks)

    taught = "and its teaching needs about {:,g}"
    ask("payroll", f"is {{:,g}} instructors, {taught}", _PEOPLE, _payrolls(extract, need))
    ask("manual total", f"is {{:,g}} instructor-years, {taught}", _PEOPLE, _totals(extract, need))
    words = f"needs {{:,g}} instructors, and its payroll of FY{years[0] - 1} has {{:,g}}"
    ask("carry-over", words, _SECTIONS, _carryovers(extract, carried))
    words = "has {:,g} sections, for a demand of {:,g}"
    ask("manual schedule", words, _SECTIONS, _schedules(extract, rules))


def _people_needed(
    extract: Extract, carried: Mapping[str, float], rules: CourseRules
) -> dict[str, int]:
    """In each language's busiest year, if its teaching were spread evenly."""
    taught: dict[tuple[str, int], float] = defaultdict(float)
    for row in extract.requirements:
        own = rules.of(row.language, row.course)
        weeks = sections_needed(row, own) * own.team_size * (own.length_weeks or row.length_weeks)
        taught[row.language, row.fiscal_year] += weeks / WEEKS_IN_A_YEAR
    years = extract.years
    return {
        name: math.ceil(max(carried[name], *(taught[name, year] for year in years)))
        for name in extract.languages
    }


def _payrolls(extract: Extract, need: Mapping[str, int]) -> Iterator[_Excess]:
    """The year before the plan decides who is let go, so it is held more strictly."""
    limits = dict.fromkeys(extract.years, _GROSS) | {extract.years[0] - 1: _ODD}
    for row in extract.staff:
        excess = _Excess(row.language, row.instructors, need.get(row.language, 0), row.place)
        if (
            excess.bound
            and row.fiscal_year in limits
            and excess.is_beyond(*limits[row.fiscal_year])
        ):
            yield excess


def _totals(extract: Extract, need: Mapping[str, int]) -> Iterator[_Excess]:
    years = len(extract.years)
    for row in extract.manual_totals:
        bound = need.get(row.language, 0) * (1 if row.fiscal_year else years)
        excess = _Excess(row.language, row.instructor_years, bound, row.place)
        if bound and excess.is_beyond(*_ODD):
            yield excess


def _carryovers(extract: Extract, carried: Mapping[str, float]) -> Iterator[_Excess]:
    before = extract.years[0] - 1
    for row in extract.staff:
        if row.fiscal_year == before and carried[row.language] >= row.instructors + 1:
            place = extract.carryover_rows(row.language)[0].place
            yield _Excess(row.language, carried[row.language], row.instructors, place)


def _schedules(extract: Extract, rules: CourseRules) -> Iterator[_Excess]:
    years, started = extract.years, defaultdict(list)
    for start in extract.manual_schedule:
        if rules.calendar(start.language).fiscal_year(start.monday) in years:
            started[start.language].append(start)
    for name, starts in started.items():
        own = (row for row in extract.requirements if row.language == name)
        wanted = sum(sections_needed(row, rules.of(name, row.course)) for row in own)
        excess = _Excess(name, sum(start.sections for start in starts), wanted, starts[0].place)
        if wanted and excess.is_beyond(*_ODD):
            yield excess
