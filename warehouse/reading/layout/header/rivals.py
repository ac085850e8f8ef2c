"""One rule for columns that could each be the one meant.

The later truth is read, and that is said. A column that the arithmetic explains needs no word. Any
other is a question.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations, product

from model.faults import Choice
from warehouse.reading.fault_log import listed, quoted
from warehouse.reading.formats.grid import column_letter, text_of
from warehouse.reading.layout.columns import SERIAL
from warehouse.reading.layout.excluded.statuses import is_out
from warehouse.reading.layout.header.header_checks import may_be_demand
from warehouse.reading.layout.office_words import PIVOT_BLANK, is_service, unit_in
from warehouse.reading.layout.sheet import Sheet
from warehouse.reading.schema import (
    ACTUAL_STARTS,
    ANY_TABLE,
    COUNTS,
    DATES,
    IGNORE,
    LOOSE,
    LOOSEST,
    VAGUE,
    standing_of,
)
from warehouse.reading.values.numbers import figure

_OTHER_DAY = re.compile(
    r"(?i)report|as.of|updated|modified|changed|entered|created|printed|approved|birth|dob|arriv"
    r"|test|exam|dlpt|opi"
)
_PART_TIME = re.compile(r"(?i)time|hours|hrs|\bpt\b|%|percent|load")
# A cut and what is left of it add up too, but what is left may be the figure meant.
_A_CUT = re.compile(r"(?i)\b(cut|drop|less|minus|after|reduc|loss|attrit|cancel|vacan|remain)")
_AS_PLANNED = re.compile(r"(?i)on time|on schedule|same|as planned|as scheduled|no change")
_MOST_COMPARED = 30  # columns


def settle_rivals(sheet: Sheet) -> None:
    """Decides which column is read, before any row is."""
    _go_by_the_cells(sheet)
    for name, found in _rivals(sheet).items():
        if len(found) > 1:
            _use_later_truth(name, found, sheet)


def _go_by_the_cells(sheet: Sheet) -> None:
    """'Started' or 'Revised' may head dates or figures. Over yes and no, it heads neither."""
    header, table = sheet.header, sheet.words.table
    for name, found in list(header.candidates.items()):
        fits = sheet.holds_dates if name in DATES else sheet.holds_figures
        found[:] = [
            (r, at) for r, at in found if r < LOOSE or fits(at) or _may_be_either(at, sheet)
        ]
        if not found:
            del header.candidates[name]
    bare = [at for at, t in sheet.unread().items() if sheet.standing(at) and not standing_of(t)[1]]
    day = next((name for name in DATES if name in table.readable), None)
    count = next((name for name in COUNTS[::-1] if name in header.candidates), None)
    if not count and len(table.amounts) == 1 and "actual" in map(sheet.standing, bare):
        count = table.amounts[0]
    for at in bare:
        if day and sheet.holds_dates(at) and not sheet.words.detail(header.title(at)):
            header.candidates.setdefault(day, []).append((LOOSEST, at))
        elif count and not header.years and max(sheet.figures(at), default=0) > 1:
            header.candidates.setdefault(count, []).append((LOOSEST, at))


def _may_be_either(position: int, sheet: Sheet) -> bool:
    """Whether it is empty, or holds what may be dates that have lost their format."""
    return all(figure(c) == 0 or SERIAL.fullmatch(text_of(c)) for c in sheet.sample(position))


def _rivals(sheet: Sheet) -> dict[str, list[tuple[int, int]]]:
    rivals: dict[str, list[tuple[int, int]]] = defaultdict(list, sheet.header.candidates)
    table = sheet.words.table
    for position, dated in sheet.header.years.items():
        amount = table.amounts[0] if len(table.amounts) == 1 else dated.amount
        words = (f"FY{dated.year}" if dated.year else "", dated.service, amount)
        rivals[" ".join(filter(None, words))].append((0, position))
    return {name: found for name, found in rivals.items() if name not in (IGNORE, "service")}


def _use_later_truth(name: str, found: list[tuple[int, int]], sheet: Sheet) -> None:
    header, table = sheet.header, sheet.words.table
    standings = {at: sheet.standing(at) for _, at in sorted(found)}
    later = ["actual", "revised"] if name in DATES else ["actual"] if table.is_of_facts else []
    latest = [at for word in later for at, own in standings.items() if own == word]
    if table is not ACTUAL_STARTS:  # there, an empty column says that nothing has started
        latest = list(filter(sheet.sample, latest))
    chosen = [at for at in standings if sheet.words.mapped(header.setting_name(at))][:1]
    fills_in = any(_has_gaps(at, standings, sheet) for at in chosen)  # only where it changed
    if not latest and (fills_in or (name in DATES and "planned" in standings.values())):
        latest = chosen
    if not latest or chosen not in ([], latest[:1]):
        return
    read, others = latest[0], [at for at in standings if at != latest[0]]
    if not chosen and any(standings[at] == standings[read] for at in others):
        return
    earlier = sorted(others, key=lambda at: at not in latest)
    if not chosen and not all(_adds_nothing(read, at, sheet) for at in others):
        titles = {at: quoted(header.title(at)) for at in standings}
        target = name.split()[-1]
        sheet.log.ask(
            f"{titles[read]} was read, as the later truth, and not "
            f"{listed(titles[at] for at in others)}.",
            sheet.at(read),
            [
                sheet.mapping(f"{header.title(read)} holds", target, read),
                sheet.mapping(f"{header.title(earlier[0])} holds", IGNORE, read),
            ],
        )
    for at in others:
        header.years.pop(at, None)
        sheet.uses[at] = f"what stood before {quoted(header.title(read))}"
    if name in header.candidates:
        header.candidates[name] = [(0, read)]
    if table is ACTUAL_STARTS and name == "start_date":
        sheet.details["planned_start"] = earlier[0]
    if name in DATES or fills_in:
        is_record = table is ACTUAL_STARTS and standings[read] == "actual"
        _take_latest([read, *earlier], is_record, sheet)


def _has_gaps(position: int, others: Iterable[int], sheet: Sheet) -> bool:
    return any(row[position] == "" != row[at] for at in others for row in sheet.sampled_rows)


def _take_latest(positions: list[int], is_record: bool, sheet: Sheet) -> None:
    """An empty revision leaves the earlier value. An empty actual start has not yet happened."""
    rows = []
    for row in sheet.below_header:
        cells = [sheet.grid.shown(row, at) for at in positions]
        dated = [cell for cell in cells if re.search(r"\d|#", text_of(cell))]
        if dated and dated[0] != cells[0]:
            word = text_of(cells[0])
            if is_out(word) or (is_record and not _AS_PLANNED.fullmatch(word)):
                sheet.undated[row.number] = positions[0], word
        rows.append(row.with_cells({positions[0]: dated[0]}) if dated else row)
    sheet.keep_below_header(rows)


def check_rivals(sheet: Sheet) -> None:
    header = sheet.header
    for name, found in _rivals(sheet).items():
        (rank, read), *others = sorted(found)
        others = [(own, at) for own, at in others if not _adds_nothing(at, read, sheet)]
        if name == "course" and rank < VAGUE:  # its number or code is no rival
            others = [(own, at) for own, at in others if own != VAGUE]
        is_of_facts, is_planned = sheet.words.table.is_of_facts, sheet.standing(read) == "planned"
        is_tie = bool(others) and others[0][0] == rank
        if is_tie or (others and rank):
            _ask_which(name, read, [at for _, at in others], is_tie, sheet)
        elif rank and is_of_facts and name in ("instructors", "start_date") and is_planned:
            sheet.log.ask(
                f"{quoted(header.title(read))} speaks of a plan, and was read as a fact.",
                sheet.at(read),
                [sheet.mapping("It is a fact", name, read)],
            )
    for position, title in sheet.unread().items():
        if position not in sheet.details.values():
            _check_unread(position, title, sheet)


def _ask_which(name: str, read: int, others: list[int], is_tie: bool, sheet: Sheet) -> None:
    titles = {at: quoted(sheet.header.title(at)) for at in sorted({read, *others})}
    named = {at: f"{column_letter(at)} ({title})" for at, title in titles.items()}
    message = f"Columns {listed(named.values())} could each be the {name}."
    if not is_tie:
        message += f" {column_letter(read)} was read."
    choices = [_only(at, named, name.split()[-1], sheet) for at in list(named)[:8]]
    sheet.log.ask(message, sheet.at(read), choices, blocks=is_tie)


def _only(position: int, named: dict[int, str], target: str, sheet: Sheet) -> Choice:
    if _has_gaps(position, named, sheet):
        return sheet.mapping(f"Column {named[position]}, where it is filled in", target, position)
    columns = {sheet.key(at): IGNORE for at in named if at != position}
    if not sheet.words.column(sheet.header.title(position)) and position not in sheet.header.years:
        columns[sheet.key(position)] = target
    return Choice(f"Column {named[position]}", {"columns": columns})


def _could_be(position: int, title: str, sheet: Sheet) -> list[str]:
    """What an unread column of figures or dates may stand for."""
    table, named = sheet.words.table, ANY_TABLE.column_for(title)
    if (named and named[1] <= VAGUE) or sheet.words.detail(title):
        return []
    names: tuple[str, ...] = ()
    if sheet.holds_dates(position) and not _OTHER_DAY.search(title):
        names = DATES
    elif sheet.holds_figures(position) and unit_in(title) == "weeks":
        names = ("weeks_remaining", "length_weeks")
    elif sheet.holds_figures(position) and may_be_demand(title):
        names = () if is_service(title) and not table.amounts else COUNTS
    read = sheet.header.columns
    if any(_adds_nothing(position, read[name], sheet) for name in names if name in read):
        return []
    return [name for name in names if name in read] or [n for n in names if n in table.readable]


def _check_unread(position: int, title: str, sheet: Sheet) -> None:
    """Among a column for each year or week, one that is not read would leave a hole."""
    header, table = sheet.header, sheet.words.table
    names, has_figures = _could_be(position, title, sheet), sheet.holds_figures(position)
    choices, blocks = [sheet.mapping("Leave it out", IGNORE, position)], True
    if header.weeks and has_figures and (names or re.search(r"\d", title)):
        message, names = f"The header {quoted(title)} is not a date, but has figures under it.", []
    elif header.has_years and (re.search(r"\d\d", title) or (title == PIVOT_BLANK and has_figures)):
        message, names = (
            f"The header {quoted(title)} is not clearly one fiscal year.",
            [*table.amounts],
        )
    elif sheet.is_roster and _PART_TIME.search(title) and len(set(sheet.sample(position))) > 1:
        message, blocks = f"{quoted(title)} may show who is part-time, and was not read.", False
        names = ["instructors"] if has_figures and max(sheet.figures(position)) <= 1 else []
    elif names and not header.weeks:
        kind, blocks = "dates" if names[0] in DATES else "figures", False
        message = f"The column {quoted(title)} holds {kind}, and was not read. Does it count?"
    else:
        return
    for name in names:
        noun, read = name.replace("_", " "), header.columns.get(name)
        choices.append(sheet.mapping(f"Read it as the {noun} instead", name, position))
        if f"{name}_part" in table.parts:
            added = (position,) if read is None else (position, read)
            choices.append(sheet.mapping(f"Add it to the {noun}", f"{name}_part", *added))
    sheet.log.ask(message, sheet.at(position), choices, blocks)


def explain_by_arithmetic(sheet: Sheet) -> None:
    """Marks the parts of a figure that is read, and the differences between it and another."""
    unread = list(filter(sheet.holds_figures, sheet.unread()))[:_MOST_COMPARED]
    read = sheet.counts[:_MOST_COMPARED] if unread else []
    known = [at for at in sheet.header.titles if at not in unread][:_MOST_COMPARED]
    titles = sheet.header.titles
    figures = {at: sheet.figures(at) for at in (*unread, *read, *known) if read}
    for whole, (first, last) in product(read, combinations(range(len(unread)), 2)):
        parts = unread[first : last + 1]
        sums = [round(sum(row), 6) for row in zip(*(figures[at] for at in parts), strict=True)]
        if sums == figures[whole] and not any(_A_CUT.search(titles[at]) for at in parts):
            sheet.uses |= dict.fromkeys(parts, f"a check on {quoted(sheet.header.title(whole))}")
    for whole, other in product(read, figures):
        gaps = [round(abs(a - b), 6) for a, b in zip(figures[whole], figures[other], strict=True)]
        # Of two unread columns, each is the other's difference. The larger may be meant.
        is_lesser = other not in unread or sum(gaps) < sum(map(abs, figures[other]))
        if not (is_lesser and any(figures[other])):
            continue
        for at in unread:
            if at != other and list(map(abs, figures[at])) == gaps:
                sheet.uses.setdefault(at, "the difference between two others")


def _adds_nothing(position: int, read: int, sheet: Sheet) -> bool:
    return all(row[position] in ("", row[read]) for row in sheet.below_header)
