"""A language, year or service that no column gives: it is in a heading, or in the sheet's name."""

import re
from dataclasses import replace

from model.names import bare_name
from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Row, text_of
from warehouse.reading.layout.office_words import TOTAL_OF, is_language, is_service
from warehouse.reading.layout.sheet import Sheet
from warehouse.reading.layout.vocabulary import YEAR_IN_TEXT, split_year
from warehouse.reading.schema import REQUIREMENTS, STAFF, table_and_part, table_named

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
    if not header.candidates.keys() - {"ignore"}:
        return
    is_by_year = is_one_of_several and "fiscal_year" in table.optional and not header.has_years
    given = {}
    if "language" in lacking and not _has_column_of_languages(sheet):
        given["language"] = language_in(part, is_one_of_several) or ""
    needs_year = "fiscal_year" in lacking or (is_by_year and "fiscal_year" not in header.candidates)
    if needs_year and not any(_may_hold_years(at, sheet) for at in sheet.unread()):
        given["fiscal_year"] = str(split_year(part)[0] or _year_of_title(sheet) or "")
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
    return "year" in sheet.header.title(position).casefold() or any(
        map(YEAR_IN_TEXT.fullmatch, cells)
    )


def _year_of_title(sheet: Sheet) -> int | None:
    """A bare 2027 in a title is more likely the day of the report."""
    text = " | ".join(row.text for row in sheet.header.banners)
    years = {split_year(found)[0] for found in YEAR_IN_TEXT.findall(text) if found[0] in "Ff"}
    is_clear = len(years) == 1 and not re.search(r"\d ?(-|to|through) ?\d", text)
    return years.pop() if is_clear and sheet.words.table is not STAFF else None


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
    headings = []
    for row in sheet.below_header:
        if found := _heading_in(row, name):
            current = found
            headings.append(row)
        elif row.cells in repeats or len(row.filled()) == 1:
            rows.append(row)
        else:
            rows.append(row.with_cells({position: current}))
            seen.append(current)
    if not any(seen):
        return
    for row in headings:
        sheet.account.put_aside(row, "heading")
    sheet.grid = replace(sheet.grid, rows=(*sheet.grid.rows[: header.height], *rows))
    header.candidates[name] = [(0, position)]
    noun = name.replace("_", " ")
    source = "the headings" if headings or titled else "the name or title"
    said = f"The {noun} was taken from {source}: {', '.join(map(quoted, dict.fromkeys(seen)))}."
    is_lone_year = name == "fiscal_year" and not (is_one_of_several or headings)
    if is_lone_year or (name == "language" and not all(map(is_language, set(seen)))):
        sheet.log.warn(said, f"If that is wrong, add a {noun} column.", sheet.grid.place)
    else:
        sheet.account.notes.append(said)
