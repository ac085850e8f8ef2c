"""The empty workbook that `osi template` writes."""

from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from model import limits
from model.setting_info import SETTINGS
from warehouse.reading import schema
from warehouse.reading.file_limits import MAX_ROWS
from warehouse.reading.sources import INSTRUCTIONS
from warehouse.reading.values.numbers import QUANTITIES

_STEPS = (
    "Fill in the requirements sheet. Every other sheet may stay empty.",
    "Keep the names of the sheets and the headers. You may add columns of your own.",
    "Save the workbook, and check it with: osi check NAME.xlsx",
    "Then plan it with: osi plan NAME.xlsx",
)
_STARTS = ("language", "course", "start_date", "sections", "length_weeks")
_SHEETS = {
    schema.REQUIREMENTS.name: (
        "Required. A row for each course and fiscal year, with students or sections.",
        ("language", "course", "length_weeks", "fiscal_year", "students", "sections", "service"),
    ),
    schema.CARRYOVER.name: (
        "The sections that are under way in the first week of the first fiscal year. For a "
        "language with none, write one row of 0 sections and 0 weeks. The course, start date and "
        "team size may stay empty.",
        (*schema.CARRYOVER.columns, "course", "start_date", "team_size"),
    ),
    schema.STAFF.name: (
        "The payroll. Give the year before the first, so that the plan can limit turbulence.",
        schema.STAFF.columns,
    ),
    schema.MANUAL_SCHEDULE.name: ("Your own master schedule, to audit and compare.", _STARTS),
    schema.MANUAL_TOTALS.name: (
        "Your own plan's totals, if you do not have its schedule.",
        ("language", "instructor_years", "fiscal_year", "first_year_triple_starts"),
    ),
    schema.ACTUAL_STARTS.name: (
        "For a re-plan: what really started. Write 0 sections for a start that did not happen.",
        _STARTS,
    ),
}
_COLUMNS = {
    "language": "Such as Arabic. Spell it the same way on every sheet.",
    "course": "Such as Arabic Basic. Spell it the same way on every sheet.",
    "length_weeks": "The course's teaching weeks, such as 63. Beside a start date, needed only "
    "if the requirements do not give the course one length.",
    "fiscal_year": "The year in which the fiscal year ends, such as 2028. In manual_totals, "
    "leave it empty for a total of all the years.",
    "students": "The students who start in the year. OSI works out the sections.",
    "sections": "A whole number, or a half (0.5) for a section with one instructor.",
    "service": "Optional. With a row for each service or agency, the rows are added up.",
    "weeks_remaining": "The teaching weeks left, counting the year's first week.",
    "team_size": "Optional. The instructors of each section, as it started.",
    "instructors": "The instructors on the payroll in that year.",
    "start_date": "Any weekday of the week in which the sections start, or started.",
    "instructor_years": "The instructors of each year, added up.",
    "first_year_triple_starts": "Optional. How often three sections start together in year one.",
}
_CHOSEN = {"goal": "lasting"}  # the default stays as it is for extracts that already exist
_USUAL_SETTINGS = (
    "goal",
    "instructor_year_cost",
    "hiring_cost",
    "letting_go_cost",
    "max_let_go",
    "max_hires",
    "unmet_demand",
    "weeks_out_of_class",
    "weeks_between_sections",
    "away",
    "section_size",
    "team_size",
    "half_sections",
    "max_starts_per_week",
    "closed_weeks",
)


def template_bytes() -> bytes:
    output = BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        header = book.add_format({"bold": True, "font_color": "white", "bg_color": "#1F3864"})
        _add_instructions(book, header)
        for name, (_, columns) in _SHEETS.items():
            _add_table(book, header, name, columns)
        _add_settings(book, header)
    return output.getvalue()


def _add_instructions(book: Any, header: Any) -> None:
    sheet = book.add_worksheet(INSTRUCTIONS)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_column(0, 0, 26, book.add_format({"bold": True, "valign": "top"}))
    sheet.set_column(1, 1, 100, book.add_format({"text_wrap": True, "valign": "top"}))
    sheet.write(0, 0, "OSI extract", book.add_format({"bold": True, "font_size": 16}))
    purposes = {name: purpose for name, (purpose, _) in _SHEETS.items()}
    purposes[schema.SETTINGS] = (
        "Rules that differ from the usual ones. Empty values are ignored. Each holds in every "
        "language. For one alone, add a row with a name such as languages.Arabic.away."
    )
    blocks = {
        ("Step", "What to do"): {f"Step {n}": step for n, step in enumerate(_STEPS, 1)},
        ("Sheet", "What it holds"): purposes,
        ("Column", "What to write"): _COLUMNS,
    }
    row = 2
    for titles, lines in blocks.items():
        sheet.write_row(row, 0, titles, header)
        sheet.write_column(row + 1, 0, list(lines))
        sheet.write_column(row + 1, 1, list(lines.values()))
        row += len(lines) + 2


def _add_table(book: Any, header: Any, name: str, columns: tuple[str, ...]) -> None:
    sheet = book.add_worksheet(name)
    sheet.write_row(0, 0, columns, header)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    # As text, a course such as 1-2 is not turned into a date.
    shown_as = {"language": "@", "course": "@", "service": "@", "start_date": "yyyy-mm-dd"}
    for position, column in enumerate(columns):
        style = book.add_format({"num_format": shown_as.get(column, "General")})
        sheet.set_column(position, position, 30 if column == "course" else len(column) + 8, style)
        rule = _entry_rule(column) | {"input_title": column, "input_message": _COLUMNS[column]}
        sheet.data_validation(1, position, MAX_ROWS - 1, position, rule)


def _entry_rule(column: str) -> dict[str, object]:
    if column == "fiscal_year":
        least, most, whole = limits.FIRST_YEAR, limits.LAST_YEAR, True
    elif quantity := QUANTITIES.get(column):
        least, most, whole = quantity.least, quantity.most, quantity.step == 1
    else:
        return {"validate": "any"}
    return {
        "validate": "integer" if whole else "decimal",
        "criteria": "between",
        "minimum": least,
        "maximum": most,
        "error_message": f"Write a {'whole ' if whole else ''}number from {least} to {most}.",
    }


def _add_settings(book: Any, header: Any) -> None:
    sheet = book.add_worksheet(schema.SETTINGS)
    sheet.write_row(0, 0, ("setting", "value", "if left empty", "meaning"), header)
    sheet.set_column(0, 2, 24)
    sheet.set_column(3, 3, 120)
    for row, key in enumerate(_USUAL_SETTINGS, 1):
        info = SETTINGS[key]
        default = str(info.default).lower()
        if info.default in ((), None):
            default = "" if key.endswith("_cost") else "none"
        sheet.write_row(row, 0, (key, _CHOSEN.get(key, ""), default, info.help))
