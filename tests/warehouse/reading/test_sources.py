"""Which files and sheets are read, what a workbook can hide, and the limits."""

from datetime import date
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest

from model import limits as problem_limits
from tests.warehouse.reading.extracts import (
    BASIC,
    HEADER,
    THESIS,
    demand,
    fault,
    read,
    rows_of,
    thesis_tables,
    warned,
    write,
    write_book,
)
from warehouse.export.template import template_bytes
from warehouse.reading import file_limits
from warehouse.reading.extract import read_extract

ROWS = [line.split(",") for line in BASIC.splitlines()]
SCHEDULE = [
    ["Master schedule"],
    ["Synthetic data"],
    [],
    ["Language", "Course", "Fiscal year", "Start date", "End date", "Sections", "Length (weeks)"],
    ["German", "Basic", 1994, date(1993, 10, 4), date(1994, 6, 10), 2, 34],
]


def only_start(loaded):
    (row,) = loaded.extract.manual_schedule
    return row.course, row.monday, row.sections, row.length_weeks


def test_a_lone_file_takes_only_the_settings_beside_it(tmp_path):
    write(tmp_path, anything=BASIC, staff="broken", settings="section_size: 6")
    loaded = read_extract(tmp_path / "anything.csv")
    assert (loaded.name, set(loaded.files)) == ("anything.csv", {"anything.csv", "settings.yaml"})
    assert loaded.settings.section_size == 6


def test_what_is_not_read_is_named(tmp_path):
    for name in ("carryovr.csv", "~$plan.xlsx", ".DS_Store", "Thumbs.db"):
        (tmp_path / name).write_text("x")
    write_book(tmp_path / "plan.xlsx", {"Requirements": ROWS, "Scratch": [["x"]]})
    loaded = read_extract(tmp_path)
    assert [str(w.place) for w in loaded.warnings] == ["carryovr.csv", "plan.xlsx, sheet Scratch"]
    assert "Did you mean 'carryover'?" in warned(loaded)
    assert set(loaded.files) == {"plan.xlsx"}


@pytest.mark.parametrize(
    "sheets", [{"Demand": ROWS}, {"Settings": [["team_size", 3]]}], ids=["table", "settings"]
)
def test_two_sources_are_refused(tmp_path, sheets):
    write_book(tmp_path / "plan.xlsx", sheets)
    assert "second source" in fault(tmp_path, requirements=BASIC, settings="team_size: 2").message


def test_two_unnamed_sheets_are_not_chosen_between(tmp_path):
    book = write_book(tmp_path / "plan.xlsx", {"Cover": [["Plan"]], "Old": ROWS, "New": ROWS})
    assert fault(book).place.sheet == "New"


def test_nothing_to_read(tmp_path):
    assert "no requirements" in fault(tmp_path).message
    assert "no file or folder" in fault(tmp_path / "absent").message


def test_an_exported_csv_reads_back(tmp_path):
    text = (
        "language,course,fiscal_year,start_date,end_date,sections,length_weeks,data\n"
        "German,'-Basic,1994,1993-10-04,1994-06-10,2,34,real\n"
    )
    loaded = read(tmp_path, requirements=BASIC, manual_schedule=text)
    assert only_start(loaded) == ("-Basic", date(1993, 10, 4), 2, 34)


@pytest.mark.parametrize(
    ("file", "sheets"),
    [
        ("manual_schedule.xlsx", {"Summary": [["x"]], "Schedule": SCHEDULE, "Teams": SCHEDULE}),
        ("plan.xlsx", {"manual_schedule": SCHEDULE}),
    ],
)
def test_an_exported_sheet_reads_back(tmp_path, file, sheets):
    write_book(tmp_path / file, sheets)
    loaded = read(tmp_path, requirements=BASIC)
    assert only_start(loaded) == ("Basic", date(1993, 10, 4), 2, 34)
    assert loaded.extract.manual_schedule[0].place.row == 5
    assert warned(loaded) == ""


@pytest.mark.parametrize(
    ("stored", "words"), [("#DIV/0!", "#DIV/0!"), ("", "calculated"), (0, "calculated")]
)
def test_a_formula_without_a_value_is_not_an_empty_cell(tmp_path, stored, words):
    rows = [["language", "length", "FY94 students"], ["German", 34, 5], ["German", 2]]
    book = write_book(
        tmp_path / "plan.xlsx",
        {"demand": rows},
        lambda sheet: sheet("demand").write_formula("C3", "=C2/D2", None, stored),
    )
    found = fault(book)
    assert words in found.message
    assert str(found.place) == "plan.xlsx, sheet demand, row 3, column FY94 students"


def test_calculated_formulas_and_hidden_rows_count(tmp_path):
    def finish(sheet):
        sheet("demand").write_formula("E2", "=3*7", None, 21)
        sheet("demand").set_row(1, options={"hidden": True})
        sheet("demand").hide()

    loaded = read_extract(write_book(tmp_path / "a.xlsx", {"x": [], "demand": ROWS}, finish))
    assert demand(loaded)[0][4] == 21
    assert "sheet is hidden" in warned(loaded)
    assert "Hidden rows were read like the others: row 2" in warned(loaded)


def test_a_merged_number_is_not_counted_twice(tmp_path):
    rows = [*ROWS, ["German", "Short", 2, 1994]]
    book = write_book(
        tmp_path / "a.xlsx", {"demand": rows}, lambda s: s("demand").merge_range("E2:E3", 20)
    )
    assert fault(book).place.row == 3


def test_a_damaged_workbook(tmp_path):
    book = write_book(tmp_path / "plan.xlsx", {"demand": ROWS})
    book.write_bytes(book.read_bytes()[:-300])
    assert "damaged" in fault(book).message


def test_a_far_cell_is_refused_before_memory_is_reserved_for_it(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save(tmp_path / "a.xlsx")
    place = fault(tmp_path / "a.xlsx").place
    assert (place.row, place.column) == (1_048_576, "XFD")


def test_a_workbook_that_unpacks_too_large(tmp_path):
    book = write_book(tmp_path / "plan.xlsx", {"demand": ROWS})
    with ZipFile(book, "a", ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(file_limits.MAX_UNPACKED_BYTES))
    assert "Unpacked" in fault(book).message


def numbered(pattern, limit):
    return HEADER + "".join(pattern.format(n) + "\n" for n in range(limit + 1))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lambda: "x" * (file_limits.MAX_FILE_BYTES + 1), "10 MB"),
        (lambda: numbered("a,{}", file_limits.MAX_ROWS), "too large"),
        (lambda: BASIC + "x," * file_limits.MAX_COLUMNS, "too large"),
        (lambda: numbered("L{},Basic,2,1994,1", problem_limits.MAX_LANGUAGES), "1,001 languages"),
        (lambda: numbered("Thai,C{},2,1994,1", problem_limits.MAX_COURSES), "201 Thai courses"),
        (lambda: BASIC.replace("34", "261"), "limits for weeks"),
        (lambda: BASIC.replace("20", "50001"), "limits for students"),
        (lambda: BASIC.replace("Basic", "x" * 201), "too long"),
    ],
)
def test_limits(tmp_path, text, words):
    assert words in fault(tmp_path, requirements=text()).message


def test_the_template_holds_nothing_to_plan(tmp_path):
    (tmp_path / "template.xlsx").write_bytes(template_bytes())
    assert "no rows" in fault(tmp_path / "template.xlsx").message


def test_the_filled_template_reads_back(tmp_path):
    path = tmp_path / "template.xlsx"
    path.write_bytes(template_bytes())
    book = openpyxl.load_workbook(path)
    for name, (header, *rows) in thesis_tables().items():
        columns = [cell.value for cell in book[name][1]]
        for row in rows:
            book[name].append([dict(zip(header, row, strict=True)).get(c) for c in columns])
    values = {name.value: value for name, value, *_ in book["settings"].rows}
    values["instructor_year_cost"].value = 70_000
    book.save(path)
    loaded = read_extract(path)
    assert rows_of(loaded.extract) == rows_of(read_extract(THESIS).extract)
    assert loaded.settings.given() == {"goal": "lasting", "instructor_year_cost": 70_000}
    assert warned(loaded) == ""
