"""The thesis extract, rewritten in each form that people use, gives the same rows."""

import csv
from dataclasses import replace
from itertools import groupby

import pytest

from tests.warehouse.reading.extracts import (
    THESIS,
    as_text,
    read,
    rows_of,
    thesis_tables,
    warned,
    write_book,
)
from warehouse.reading.extract import read_extract

CLEAN = read_extract(THESIS)
EXPECTED = rows_of(CLEAN.extract)


def each_table(change):
    return {name: change(rows) for name, rows in thesis_tables().items()}


def with_cells(columns, change):
    def rewrite(rows):
        header, *body = rows
        return [header] + [
            [
                change(cell) if name in columns else cell
                for name, cell in zip(header, row, strict=True)
            ]
            for row in body
        ]

    return each_table(rewrite)


def with_headers(change):
    return each_table(lambda rows: [list(map(change, rows[0])), *rows[1:]])


def groups(rows):
    return [list(group) for _, group in groupby(rows[1:], lambda row: row[0])]


def blank_down(rows):
    body = [[row[0] * (n == 0), *row[1:]] for group in groups(rows) for n, row in enumerate(group)]
    return [rows[0], *body]


def under_headings(rows):
    body = [line for g in groups(rows) for line in ([g[0][0]], *(["", *row[1:]] for row in g))]
    return [rows[0], *body]


def with_totals(rows):
    def total(label, own):
        return [label, *[""] * (len(rows[0]) - 2), f"{sum(float(row[-1]) for row in own):g}"]

    body = [line for g in groups(rows) for line in (*g, total(f"{g[0][0]} Total", g))]
    return [rows[0], *body, total("Grand total:", rows[1:])]


def in_pages(rows):
    top = [["UNCLASSIFIED"], rows[0]]
    return [line for group in groups(rows) for line in (*top, *group, [])]


SYNONYMS = {
    "language": "Lang",
    "course": "Course Title",
    "length_weeks": "Duration (wks)",
    "fiscal_year": "FY",
    "sections": "No. of Classes",
    "weeks_remaining": "Weeks left",
    "instructors": "Teachers",
}
WEEKS = ("length_weeks", "weeks_remaining")
FORMS = {
    "banners": each_table(lambda rows: [["DLI; plans, 1994"], [], ["Run", "4 Oct 93"], *rows]),
    "empty rows": each_table(lambda rows: [x for row in rows for x in (row, [], [""] * len(row))]),
    "totals": each_table(with_totals),
    "pages": each_table(in_pages),
    "extra columns": each_table(
        lambda rows: (
            [["Line", *rows[0], "Notes"]]
            + [[n, *row, 'see "A",\nthen B'] for n, row in enumerate(rows[1:])]
        )
    ),
    "margin": each_table(lambda rows: [["", *row, ""] for row in rows]),
    "reversed columns": each_table(lambda rows: [row[::-1] for row in rows]),
    "blank down": each_table(blank_down),
    "group headings": each_table(under_headings),
    "padded": each_table(lambda rows: [[f" {cell}\xa0" for cell in row] for row in rows]),
    "upper headers": with_headers(str.upper),
    "spaced headers": with_headers(lambda name: name.replace("_", "\n ").title()),
    "synonyms": with_headers(lambda name: SYNONYMS.get(name, name)),
    "FY94": with_cells(["fiscal_year"], lambda year: f"FY{year[2:]}"),
    "FY 1994": with_cells(["fiscal_year"], lambda year: f"FY {year}"),
    "47 wks": with_cells(WEEKS, lambda weeks: f"{weeks} wks"),
    "10.0": with_cells(["sections", "fiscal_year", *WEEKS], lambda number: f"{float(number)}"),
    ".5": with_cells(["sections"], lambda number: number.replace("0.5", ".5")),
}


@pytest.mark.parametrize("form", FORMS)
def test_layouts_as_text(tmp_path, form):
    loaded = read(tmp_path, **FORMS[form])
    assert rows_of(loaded.extract) == EXPECTED
    assert warned(loaded) == ""


@pytest.mark.parametrize("form", FORMS)
def test_layouts_in_one_workbook(tmp_path, form):
    loaded = read_extract(write_book(tmp_path / "plan.xlsx", FORMS[form]))
    assert rows_of(loaded.extract) == EXPECTED
    assert warned(loaded) == ""


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize(
    ("delimiter", "line_end"), [(",", "\r\n"), (";", "\n"), ("\t", "\r"), ("|", "\r\r\n")]
)
def test_encodings_delimiters_and_line_ends(tmp_path, encoding, delimiter, line_end):
    dialect = {"delimiter": delimiter, "lineterminator": line_end}
    files = each_table(lambda rows: as_text([["Résumé"], *rows], **dialect).encode(encoding))
    assert rows_of(read(tmp_path, **files).extract) == EXPECTED


@pytest.mark.parametrize("delimiter", ",;\t")
def test_decimal_commas(tmp_path, delimiter):
    tables = with_cells(["sections"], lambda number: f"{float(number)}".replace(".", ","))
    dialect = {"delimiter": delimiter, "quoting": csv.QUOTE_ALL}
    files = {name: as_text(rows, **dialect) for name, rows in tables.items()}
    assert rows_of(read(tmp_path, **files).extract) == EXPECTED


def test_file_names_and_a_mix_of_formats(tmp_path):
    tables = thesis_tables()
    write_book(tmp_path / "Demand FY94.XLSX", {"Sheet1": tables["requirements"], "Sheet2": []})
    (tmp_path / "Carry-Over.TSV").write_text(as_text(tables["carryover"], delimiter="\t"))
    (tmp_path / "PAYROLL (1).txt").write_text(as_text(tables["staff"]))
    (tmp_path / "Manual Totals.csv.csv").write_text(as_text(tables["manual_totals"]))
    assert rows_of(read_extract(tmp_path).extract) == EXPECTED


def test_names_in_any_case_or_spacing(tmp_path):
    tables = with_cells(["language"], lambda name: f" {name[:3]} {name[3:]}".upper())
    tables["requirements"] = thesis_tables()["requirements"]
    for row in tables["requirements"][1::3]:
        row[:2] = row[0].lower(), row[1].upper()
    assert rows_of(read(tmp_path, **tables).extract) == EXPECTED


@pytest.mark.parametrize(
    "columns", ["{Tongue: language, Qty: sections}", "{language: Tongue, sections: QTY}"]
)
def test_a_sites_own_headers(tmp_path, columns):
    tables = with_headers(lambda name: {"language": "Tongue", "sections": "Qty"}.get(name, name))
    assert rows_of(read(tmp_path, settings=f"columns: {columns}", **tables).extract) == EXPECTED


def test_merged_languages(tmp_path):
    tables = thesis_tables()

    def merge(sheet):
        top = 1
        for group in groups(tables["requirements"]):
            sheet("requirements").merge_range(top, 0, top + len(group) - 1, 0, group[0][0])
            top += len(group)

    loaded = read_extract(write_book(tmp_path / "plan.xlsx", tables, merge))
    assert rows_of(loaded.extract) == EXPECTED


WIDE_HEADERS = {
    "table 3": [
        ["Language", "Course", "Number of Sections to Schedule"],
        ["", "Length", 1994, 1995, 1996],
    ],
    "heading above": [["", "", "Sections"], ["Language", "Length", "FY94", "FY95", "FY96"]],
    "unit below": [["Language", "Length", "FY94", "FY95", "FY96"], ["", "", *["Sections"] * 3]],
    "in each header": [["Language", "Weeks", "FY94 sections", "Sections 1995", "sections_fy96"]],
    "banner": [["Sections to schedule"], ["Language", "Length", 1994, 1995, 1996, "Total"]],
    "setting": [["Language", "Length", "FY 1994", "FY 1995", "FY 1996"]],
}


@pytest.mark.parametrize("form", WIDE_HEADERS)
def test_a_column_per_year(tmp_path, form):
    tables = thesis_tables()
    courses = [list(g) for _, g in groupby(tables["requirements"][1:], lambda row: row[1])]
    body = [[rows[0][0], rows[0][2], *(row[4] for row in rows)] for rows in courses]
    tables["requirements"] = WIDE_HEADERS[form] + blank_down([[], *body])[1:]
    tables["carryover"][0] = ["Language", "Number of Sections", "Length"]
    tables["staff"] = [["Language", "FY93"], ["Arabic", "146"]]
    if form == "setting":
        tables["settings"] = [["wide_numbers", "sections"]]
    assert rows_of(read_extract(write_book(tmp_path / "plan.xlsx", tables)).extract) == EXPECTED


def test_a_row_per_service(tmp_path):
    header, *body = thesis_tables()["requirements"]
    rows = [[*header[:4], "Agency", "Students"]]
    for *course, sections in body:
        rows.append([*course, "Army", 7 * int(sections)])
        rows.append(["", "", "", "", "Navy", 3 * int(sections)])
        rows.append([*course, "Total", 10 * int(sections)])
    loaded = read(tmp_path, requirements=rows)
    assert rows_of(loaded.extract)["requirements"] == [
        replace(row, students=10 * row.sections, sections=None) for row in EXPECTED["requirements"]
    ]
    assert warned(loaded) == ""


def test_the_clean_extract():
    assert sum(row.instructor_years for row in CLEAN.extract.manual_totals) == 673
    assert [len(rows) for rows in EXPECTED.values()] == [33, 23, 1, 0, 3, 0]
    assert CLEAN.settings.given().keys() == {"closed_weeks", "instructor_year_cost"}
    assert CLEAN.files == {path.name: path.read_bytes() for path in THESIS.iterdir()}
