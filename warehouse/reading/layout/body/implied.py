"""A language, year or service that no column gives: it is in a heading, or in the sheet's name."""

import re

from model.names import bare_name
from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Row, text_of
from warehouse.reading.layout.header.header_checks import year_choices
from warehouse.reading.layout.office_words import TOTAL_OF, is_language, is_service
from warehouse.reading.layout.sheet import Sheet
from warehouse.reading.layout.vocabulary import YEAR_IN_TEXT, split_year
from warehouse.reading.schema import MANUAL_TOTALS, REQUIREMENTS, STAFF, table_and_part, table_named
from warehouse.reading.values.dates import as_of_in, month_number
from warehouse.reading.values.numbers import year_in, years_spanned

_LABELLED = re.compile(r"(?:language|lang)\s*[:=-]?\s+(.+)", re.IGNORECASE)
_NO_LANGUAGE = re.compile(
    r"(?i)\d|total|summar|\b(all|sheet|tab|data|report|table|export|page|draft|final|old|new|copy"
    r"|backup|plan|notes?|master|combined|overview|revised|original|current|previous|pivot)\b"
)
_DEMAND = re.compile(r"(?i)\b(training|course|language|program|school|by|for)\b")


def part_named(name: str) -> str:
    """What the name of a file or sheet says beside the name of its table."""
    if table_named(name):
        return f"FY{year}" if (year := split_year(name)[0]) else ""
    rest = (table_and_part(name) or ("", name))[1]
    year = split_year(name)[0]
    return f"{rest} FY{year}" if year and not split_year(rest)[0] else rest


def names_a_part(part: str) -> bool:
    """Whether it is a language, a service or a year, and nothing else."""
    year, rest = split_year(part)
    rest = rest.strip(" -_")
    return bool(language_in(rest, False) or is_service(rest) or (year and not rest))


def language_in(name: str, is_one_of_several: bool) -> str | None:
    """The language that a sheet's or file's name stands for."""
    _, rest = split_year(name)
    rest = " ".join(rest.replace("_", " ").split()).strip(" -.,")
    is_likely = is_language(rest) or (is_one_of_several and not is_service(rest))
    return rest if rest and is_likely and not _NO_LANGUAGE.search(rest) else None


def supply_names(sheet: Sheet, part: str, is_one_of_several: bool) -> None:
    """Gives the grid a column for each. `part` is what the source's name says beside its table."""
    header, table = sheet.header, sheet.words.table
    lacking = header.missing(table)
    if not header.candidates.keys() - {"ignore"} and not sheet.is_roster:
        return
    given = {}
    if "language" in lacking and not _has_column_of_languages(sheet):
        given["language"] = language_in(part, is_one_of_several) or ""
    has_year = header.has_years or "fiscal_year" in header.candidates
    if "fiscal_year" in table.columns and not has_year:
        if sheet.stated_year:
            given["fiscal_year"] = str(sheet.stated_year)
        elif not any(_may_hold_years(at, sheet) for at in sheet.unread()):
            given["fiscal_year"] = _years_named(part, sheet)
    takes_service = table is REQUIREMENTS and "service" not in header.candidates
    if takes_service and is_one_of_several and is_service(rest := split_year(part)[1].strip(" -_")):
        given["service"] = rest
    for name, value in given.items():
        _supply(name, value, is_one_of_several, sheet)


def _has_column_of_languages(sheet: Sheet) -> bool:
    return any(
        sum(is_language(text_of(cell)) for cell in sheet.sample(at)) * 2 > len(sheet.sample(at))
        for at in sheet.unread()
    )


def _may_hold_years(position: int, sheet: Sheet) -> bool:
    cells = map(text_of, sheet.sample(position))
    is_titled = re.search(r"(?i)year\b", sheet.header.title(position))
    return bool(is_titled) or any(map(YEAR_IN_TEXT.fullmatch, cells))


def _years_named(part: str, sheet: Sheet) -> str:
    """A total may be of several years. The day of a staff list says more than its title does."""
    header, table = sheet.header, sheet.words.table
    for text in (*header.titles.values(), sheet.title, sheet.name):
        if table is MANUAL_TOTALS and (span := years_spanned(text)):
            return f"FY{span[0]}-{span[-1]}"
    if table is STAFF and (sheet.as_of or "as_of" in sheet.details):
        return ""
    return str(titled_year(part, sheet) or "")


def titled_year(part: str, sheet: Sheet) -> int | None:
    """A bare 2027 beside a month or a day is the date of the report."""
    text = sheet.title
    is_dated = any(map(month_number, re.findall(r"[a-z]+", text.casefold())))
    is_dated = is_dated or bool(re.search(r"\d[/.]\d", text)) or sheet.words.table is REQUIREMENTS
    found = YEAR_IN_TEXT.findall(text)
    written = [each for each in found if each[0] in "Ff"] or ([] if is_dated else found)
    years = {split_year(each)[0] for each in written}
    is_clear = len(years) == 1 and not re.search(r"\d ?(-|to|through) ?\d", text)
    is_a_day = as_of_in(sheet.name) or re.search(r"\d{4}[-_ ]?\d\d[-_ ]?\d\d", sheet.name)
    named = None if is_a_day else split_year(part)[0]
    return named or (years.pop() if is_clear else None)


def _heading_in(row: Row, name: str) -> str | None:
    if len(row.filled()) > 2 or TOTAL_OF.fullmatch(text := bare_name(row.text[:200])):
        return None
    if name == "fiscal_year":
        year, rest = split_year(text)
        is_heading = len(row.filled()) == 1 or text[0] in "Ff"
        return str(year) if year and is_heading and len(text) > 3 and not rest.strip(" :") else None
    if name != "language":
        return None
    if labelled := _LABELLED.fullmatch(text):
        return labelled[1] if ":" in text or is_language(labelled[1]) else None
    text = part_named(text)
    is_heading = len(row.filled()) == 1 and not _DEMAND.search(text)
    return language_in(text, False) if is_heading else None


def _supply(name: str, value: str, is_one_of_several: bool, sheet: Sheet) -> None:
    header = sheet.header
    position = max(len(row.cells) for row in sheet.grid.rows)
    titled = [found for row in header.banners if (found := _heading_in(row, name))]
    current, rows, seen = titled[-1] if titled else value, [], []
    repeats = {row.cells for row in (*header.banners, *header.rows)}
    headings, telling = [], {*sheet.counts, *sheet.details.values()} - {0}
    for row in sheet.below_header:
        if found := _heading_in(row, name):
            current = found
            headings.append(row)
        elif row.cells in repeats or (len(row.filled()) == 1 and telling.isdisjoint(row.filled())):
            rows.append(row)
        else:
            rows.append(row.with_cells({position: current}))
            seen.append(current)
    if not any(seen):
        return
    for row in headings:
        sheet.account.put_aside(row, "heading")
    sheet.keep_below_header(rows)
    header.candidates[name] = [(0, position)]
    noun = name.replace("_", " ")
    source = "the headings" if headings or titled else "the name or title"
    said = f"The {noun} was taken from {source}: {', '.join(map(quoted, dict.fromkeys(seen)))}."
    is_lone_year = name == "fiscal_year" and not (is_one_of_several or headings)
    if is_lone_year and sheet.stated_year:
        sheet.account.notes.append(f"As the settings say, it is all FY{value}.")
    elif is_lone_year and (year := year_in(seen[0])) and seen[0].isdigit():
        choices = year_choices(range(year - 1, year + 2), sheet.heading)
        sheet.log.ask(said, sheet.grid.place, choices)
    elif name == "language" and not all(map(is_language, set(seen))):
        sheet.log.warn(said, "If that is wrong, add a language column.", sheet.grid.place)
    else:
        sheet.account.notes.append(said)
