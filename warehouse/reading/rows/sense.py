"""An extract that is sound row by row may still make no sense as a whole."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from model.extract import Extract
from model.faults import Choice, Place
from model.names import lookup, name_key, suggest
from model.prepare.course_rules import CourseRules
from model.prepare.demand import sections_needed
from model.settings import WEEKS_IN_A_YEAR, Settings
from warehouse.reading.fault_log import FaultLog, quoted
from warehouse.reading.formats.grid import text_of
from warehouse.reading.layout.header.header_checks import leaving_out
from warehouse.reading.layout.records import Record
from warehouse.reading.rows.old_names import UnknownLanguage
from warehouse.reading.rows.spelling import Spellings

_THREE_YEARS = 150  # teaching weeks
# How many times too large a figure must be, and by how many people, to be asked about.
_ODD, _GROSS = (3, 10), (10, 100)


def warn_of_unknown_languages(
    required: Sequence[Record], others: Sequence[Record], spellings: Spellings, log: FaultLog
) -> None:
    written = dict.fromkeys(text_of(record.cells["language"]) for record in required)
    known = dict.fromkeys(map(spellings.language, written))
    unknown: dict[tuple[str, str, str], Record] = {}
    for record in others:
        language = text_of(record.cells["language"])
        if language and spellings.language(language) not in known:
            unknown.setdefault((record.place.file, record.place.sheet, name_key(language)), record)
    for count, record in enumerate(unknown.values()):
        language = text_of(record.cells["language"])
        # Finding the nearest name is slow, and a flood of unknown ones has some other cause.
        hint = suggest(language, known) if count < 50 else ""
        warning = UnknownLanguage(
            f"The language {quoted(language)} is not in the requirements.",
            f"Check its spelling, or add its requirements. {hint}".strip(),
            record.at("language"),
            language=spellings.language(language),
        )
        log.warnings.append(warning)


def warn_of_nonsense(extract: Extract, settings: Settings, log: FaultLog) -> None:
    years, required = extract.years, extract.requirements
    span = f"FY{years[0]} to FY{years[-1]}"
    whole = replace(required[0].place, row=None)
    if (shortest := min(row.length_weeks for row in required)) > _THREE_YEARS:
        log.warn(
            f"Every course lasts over three years: the shortest has {shortest} weeks.",
            "If the lengths are days, say so in their header, as in 'Length (teaching days)'.",
            whole,
        )
    elif (longest := max(required, key=lambda row: row.length_weeks)).length_weeks > _THREE_YEARS:
        log.warn(
            f"The {longest.language} course {quoted(longest.course)} lasts over three years: "
            f"{longest.length_weeks} weeks.",
            "If the lengths are days, say so in their header, as in 'Length (teaching days)'.",
            longest.place,
        )
    if not any(row.students or row.sections for row in required):
        log.warn(
            "Every requirement is 0, so there is nothing to start.",
            "Check that the right column was read.",
            whole,
        )
    rules = CourseRules(settings).calendar
    manual = extract.manual_schedule
    if manual and not any(rules(row.language).fiscal_year(row.monday) in years for row in manual):
        days = sorted(row.monday for row in manual)
        log.warn(
            f"No row of the manual schedule falls in the plan's years, {span}: its starts run "
            f"from {days[0]} to {days[-1]}. It can give only carry-over.",
            "Check that it is the schedule for these years.",
            replace(manual[0].place, row=None),
        )
    if (staff := extract.staff) and not any(
        years[0] - 1 <= r.fiscal_year <= years[-1] for r in staff
    ):
        log.warn(
            f"No row of the staff is for the plan's years, {span}, or for the year before.",
            f"Give the payroll of FY{years[0] - 1}.",
            replace(staff[0].place, row=None),
        )


@dataclass(frozen=True)
class _Excess:
    name: str  # by which the `confirmed` setting knows it
    figure: float
    bound: float
    words: str
    place: Place

    def is_beyond(self, times: int, people: int) -> bool:
        return self.figure >= max(times * self.bound, self.bound + people)


def ask_about_excesses(extract: Extract, settings: Settings, log: FaultLog) -> None:
    """The payroll and the manual totals against the teaching, and carry-over against payroll."""
    rules, years = CourseRules(settings), extract.years
    carried: dict[str, float] = defaultdict(float)
    for row in extract.carryover:
        team = row.team_size or rules.of(row.language, row.course).team_size
        carried[row.language] += row.sections * team if row.weeks_remaining else 0
    taught: dict[tuple[str, int], float] = defaultdict(float)
    for wanted in extract.requirements:
        own = rules.of(wanted.language, wanted.course)
        people = sections_needed(wanted, own) * own.team_size
        weeks = own.length_weeks or wanted.length_weeks
        taught[wanted.language, wanted.fiscal_year] += people * weeks / WEEKS_IN_A_YEAR
    need = {
        name: math.ceil(max(carried[name], *(taught[name, year] for year in years)))
        for name in extract.languages
    }
    payrolls, totals, carryovers = [], [], []
    for staff in extract.staff:
        name, count, year = staff.language, staff.instructors, staff.fiscal_year
        if need.get(name) and years[0] - 1 <= year <= years[-1]:
            words = f"{name} has {count:,} on the payroll of FY{year}, and its teaching needs"
            words += f" about {need[name]:,}"
            excess = _Excess(f"{name} payroll", count, need[name], words, staff.place)
            # Only the payroll of the year before decides who is let go.
            if year < years[0] or excess.is_beyond(*_GROSS):
                payrolls.append(excess)
        if year == years[0] - 1 and (people := math.floor(carried[name])) > count:
            words = f"{name}'s carry-over needs {people:,} instructors, and its payroll of"
            words += f" FY{year} has {count:,}"
            place = extract.carryover_rows(name)[0].place
            carryovers.append(_Excess(f"{name} carry-over", people, count, words, place))
    for total in extract.manual_totals:
        name, figure = total.language, total.instructor_years
        if bound := need.get(name, 0) * (1 if total.fiscal_year else len(years)):
            words = f"{name}'s manual total is {figure:,g} instructor-years, and its teaching"
            words += f" needs about {bound:,}"
            totals.append(_Excess(f"{name} manual total", figure, bound, words, total.place))
    counts = "Check that sections were counted, and not students."
    money = "Check that the figures are people, and not dollars or hours."
    for found in (payrolls, totals):
        _ask([each for each in found if each.is_beyond(*_ODD)], money, settings, log)
    _ask(carryovers, counts, settings, log)
    _ask(
        [each for each in _schedules(extract, rules) if each.is_beyond(*_ODD)],
        counts,
        settings,
        log,
    )


def _schedules(extract: Extract, rules: CourseRules) -> Iterator[_Excess]:
    years, started = extract.years, defaultdict(list)
    for start in extract.manual_schedule:
        if rules.calendar(start.language).fiscal_year(start.monday) in years:
            started[start.language].append(start)
    for name, starts in started.items():
        own = (row for row in extract.requirements if row.language == name)
        if wanted := sum(sections_needed(row, rules.of(name, row.course)) for row in own):
            sections = sum(start.sections for start in starts)
            words = (
                f"{name}'s manual schedule has {sections:g} sections, for a demand of {wanted:g}"
            )
            yield _Excess(f"{name} manual schedule", sections, wanted, words, starts[0].place)


def _ask(found: list[_Excess], hint: str, settings: Settings, log: FaultLog) -> None:
    """What is confirmed is a figure, so the answer does not hold for a larger one."""
    found = [
        each for each in found if each.figure > (lookup(each.name[-200:], settings.confirmed) or 0)
    ]
    if not found:
        return
    figures = {each.name[-200:]: each.figure for each in sorted(found, key=lambda e: e.figure)}
    more = f" So too in {len(found) - 3} more." if len(found) > 3 else ""
    place = found[0].place
    log.ask(
        f"{'. '.join(each.words for each in found[:3])}.{more} Is that right? {hint}",
        place,
        [Choice("It is right", {"confirmed": figures}), leaving_out(place)],
        blocks=any(each.is_beyond(*_GROSS) for each in found),
    )
