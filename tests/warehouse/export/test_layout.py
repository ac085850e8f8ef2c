"""All of a workbook's text can be read, and its grid prints a year to a page."""

import io

import openpyxl
import pytest
import xlsxwriter

from tests.support import plan, write_extract
from warehouse.export.sheets import Column, ExportBook, ExportSheet
from warehouse.export.workbook import workbook_bytes

EXCEL_POINTS = 409
TEXTS = {
    "words": " ".join(f"word{n}" for n in range(5000)),  # more than a cell holds, too
    "one word": "W" * 3000,
    "lines": "\n".join(f"line {n}" for n in range(70)),
    "wide": "語" * 2000,
    "markup": "<r><t>bold & </t></r>",
}


def written(write):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        write(ExportSheet(ExportBook(workbook, "Run 1", False), "S", "Title"))
    return openpyxl.load_workbook(content)["S"]


def least_lines(text, width):
    """No font fits more than this, whatever OSI reckons."""
    each = 1 if text[0].islower() or text[0] == "<" else 1.7
    return sum(-(-len(line) * each // width) for line in text.splitlines())


@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
def test_a_paragraph_is_whole_and_has_room(text):
    sheet = written(lambda sheet: sheet.paragraph(text, across=10))
    cells = sheet["A"][3:]
    assert "".join(cell.value for cell in cells) == text
    for cell in cells:
        height = sheet.row_dimensions[cell.row].height
        assert 15 * least_lines(cell.value, 130) <= height <= EXCEL_POINTS


@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
def test_a_long_text_in_a_table_goes_on_in_the_rows_below(text):
    columns = (Column("Number", lambda row: row[0]), Column("Text", lambda row: row[1]))
    sheet = written(lambda sheet: sheet.only_table(columns, [(1, text), (2, "next")]))
    *parts, last = sheet.iter_rows(min_row=5, values_only=True)
    assert ("".join(part for _, part in parts), last) == (text, (2, "next"))
    assert [number for number, _ in parts if number] == [1]
    assert max(15 * least_lines(part, 70) for _, part in parts) <= EXCEL_POINTS
    assert sheet.auto_filter.ref == f"A4:B{sheet.max_row}"


def test_each_year_of_the_grid_starts_a_page_and_every_page_has_its_dates(home, tmp_path):
    long_name = "A course with a name that is far wider than the column " * 3
    courses = [long_name.strip(), *(f"Course {n}" for n in range(60))]
    rows = [("Dutch", course, 2, year, 1) for course in courses for year in (1994, 1995)]
    run = plan(write_extract(tmp_path / "x", rows), "stages: [osi1]")
    grid = openpyxl.load_workbook(io.BytesIO(workbook_bytes(run)))["Grid"]
    areas = [grid[area.split("!")[1].replace("$", "")] for area in grid.print_area.split(",")]
    years = [[r[0].value for r in area if str(r[0].value).startswith("FY")] for area in areas]
    assert years == [["FY1994"], ["FY1995"]]
    assert sum(map(len, areas)) == grid.max_row
    tops = [grid.cell(row=mark.id + 1, column=1).value for mark in grid.row_breaks.brk]
    assert tops == ["Language", None, "Language"]  # the second is the blank row above a year
    named = next(cell for cell in grid["B"] if cell.value == courses[0])
    assert named.alignment.wrap_text
    assert grid.row_dimensions[named.row].height >= 15 * len(courses[0]) / 40
