"""What a row is, where no column counts its sections or instructors."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Cell, text_of
from warehouse.reading.layout.header.header_checks import row_choices
from warehouse.reading.layout.office_words import is_class_number, is_service
from warehouse.reading.layout.sheet import Line, Sheet
from warehouse.reading.schema import STAFF, label_key
from warehouse.reading.values.numbers import figure

_PERSON = r"({}|person|member|full|last)(name|id|no|nr|number)?s?|surname|ssn|edipi|dodid"
_STUDENT = re.compile(_PERSON.format("student|trainee|learner"))
_INSTRUCTOR = re.compile(_PERSON.format("instructor|teacher|faculty|staff|employee") + "|names?")
_MOST_ALIKE = 6  # sections of one course in one week. More rows alike are more likely people.


def find_roster(sheet: Sheet) -> None:
    """Among the staff, a column of people's names makes each row an instructor."""
    header = sheet.header
    if sheet.words.table is not STAFF or header.years:
        return
    count = header.columns.get("instructors")
    if count is not None and _INSTRUCTOR.fullmatch(label_key(header.title(count))):
        names = {text_of(cell) for cell in sheet.sample(count) if figure(cell) is None}
        if len(names) > 2 and not sheet.is_numeric(count):
            header.candidates["instructors"].remove(min(header.candidates["instructors"]))
        if not header.candidates["instructors"]:
            del header.candidates["instructors"]
    for position, title in sheet.unread().items():
        cells = sheet.sample(position)
        if _INSTRUCTOR.fullmatch(label_key(title)) and all(
            figure(cell) is None or len(text_of(cell)) > 3 for cell in cells
        ):
            sheet.details.setdefault("person", position)


def meaning_of_rows(lines: Sequence[Line], sheet: Sheet) -> str:
    """One of the table's row meanings, or none. A row that is one of something gets that count."""
    header, table = sheet.header, sheet.words.table
    stated = sheet.stated_meaning
    if table is STAFF and "instructors" not in header.candidates and not header.years:
        sheet.account.notes.append("Each row was counted as one instructor.")
        meaning = "instructor"
    elif "sections" in table.presumed and not header.weeks and lines:
        meaning = _meaning_of_classes(lines, sheet)
    else:
        meaning = stated or ("part" if "person" in sheet.details else "")
    count = {"student": "students", "instructor": "instructors"}.get(meaning)
    if count and not header.years:
        for _, cells in lines:
            cells[count] = 1.0
    return meaning


def _meaning_of_classes(lines: Sequence[Line], sheet: Sheet) -> str:
    header, unread = sheet.header, sheet.unread()
    counted = {*header.columns, *(column.amount for column in header.years.values())}
    sheet.numbered = [at for at, title in unread.items() if is_class_number(title)]
    services = [at for at in unread if any(is_service(text_of(c)) for c in sheet.sample(at))]
    cause = "No column counts the sections"
    if (at := header.columns.get("sections")) is not None and _are_class_numbers(at, lines, sheet):
        examples = ", ".join(text_of(row[at]) for row, _ in lines[:3])
        cause = f"{quoted(header.title(at))} holds class numbers ({examples})"
        sheet.numbered.append(at)
        counted.remove("sections")
        for row, cells in lines:
            if cells["sections"] == row[at] != 0.0:
                del cells["sections"]
    sheet.uses |= dict.fromkeys(services, "service") | dict.fromkeys(sheet.numbered, "class number")
    if sheet.stated_meaning:
        return sheet.stated_meaning
    if "sections" in counted:
        return "part" if services and sheet.numbered else ""
    if "students" in counted:
        sheet.account.notes.append("Students were added up, and then counted into sections.")
        return "part" if services or header.years else "class"
    return _ask_what_a_row_is(cause, bool(services), lines, sheet)


def _ask_what_a_row_is(cause: str, has_services: bool, lines: Sequence[Line], sheet: Sheet) -> str:
    numbered, titles = sheet.numbered, sheet.unread().values()
    place, choices = sheet.grid.at(sheet.header.rows[-1].number), row_choices(sheet.words.table)
    if people := [title for title in titles if _STUDENT.fullmatch(label_key(title))]:
        message = f"{quoted(people[0])} names students, so each row was counted as one."
        sheet.log.ask(message, place, choices)
        return "student"
    apart = [*sheet.details.values(), *numbered]
    alike = Counter((*cells.values(), *(row[at] for at in apart)) for row, cells in lines)
    most = max((n for key, n in alike.items() if not numbered or key[-1] != ""), default=0)
    may_be_people = has_services or numbered or "name" in map(label_key, titles)
    if len(numbered) == 1 and _may_be_counts(numbered[0], lines):
        counts = sheet.mapping("It counts the sections", "sections", numbered[0])
        message = f"Does {quoted(sheet.header.title(numbered[0]))} count sections, or number them?"
        sheet.log.ask(message, place, [counts, *choices], blocks=True)
    elif most > (1 if may_be_people else _MOST_ALIKE):
        message = f"Up to {most} rows are of the same class, so a row is not always one section."
        sheet.log.ask(message, place, choices, blocks=True)
    elif any(classes_in(row[at]) > 1 for row, _ in lines for at in numbered):
        sheet.log.ask(f"{cause}, so each class named was read as one section.", place, choices)
    else:
        sheet.log.ask(f"{cause}, so each row was read as one section.", place, choices)
    return "section"


def classes_in(number: Cell) -> int:
    """Classes that start together may share a cell: '40 & 41' or 001/002, but not 28/001."""
    text = text_of(number).rpartition("|")[2]  # the last of the columns that number it
    if len({len(part) for part in text.split("/")}) == 1:
        text = text.replace("/", ",")
    names = re.split(r"\s*(?:[&,;+]|\band\b)\s*", text)
    return len(names) if all(re.fullmatch(r"\S*\d\S*|\w", name) for name in names) else 1


def _may_be_counts(position: int, lines: Sequence[Line]) -> bool:
    is_small = all(re.fullmatch(r"\d", text_of(row[position])) for row, _ in lines)
    return is_small and not _runs_on(position, lines, 0)


def _are_class_numbers(position: int, lines: Sequence[Line], sheet: Sheet) -> bool:
    """Letters, or 001 and 002 unless the header is a count. Under 'Class', also 28-A or 1, 2."""
    title = sheet.header.title(position)
    texts = [text_of(row[position]) for row, _ in lines]
    if all(re.fullmatch(r"[A-W]( ?[,&/] ?[A-W])*", text) for text in texts):
        return True
    if not is_class_number(title):
        is_padded = any(re.fullmatch(r"00\d+", text) for text in texts)
        is_plain = sheet.words.table.column_for(title)
        return is_padded and not is_plain and _runs_on(position, lines, 1)
    is_code = any(re.fullmatch(r"0\d+|\w+-\w+|\d*[A-Z]\d*|\d{3,}", text) for text in texts)
    return is_code or _runs_on(position, lines, 2)


def _runs_on(position: int, lines: Sequence[Line], least_steps: int) -> bool:
    courses: dict[tuple[Cell, Cell], list[float]] = defaultdict(list)
    for row, own in lines:
        courses[own["language"], own.get("course", "")].append(figure(row[position]) or 0)
    steps = [step for own in courses.values() for step in pairwise(own)]
    return sum(b == a + 1 for a, b in steps) >= least_steps and all(
        b in (a + 1, 1) for a, b in steps
    )
