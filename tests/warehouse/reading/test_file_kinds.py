"""A file is read by its content, with what it shows and its values do not."""

import gzip
from datetime import date
from struct import pack

import pytest
from xlsxwriter import Workbook

from tests.warehouse.reading.extracts import BASIC, demand, fault, read, warned, write_book
from tests.warehouse.reading.file_kinds import (
    HEADER,
    OTHERS,
    REPORTS,
    ROWS,
    excel_xml,
    html,
    open_document,
    parts_of,
    zipped,
)
from warehouse.reading import file_limits
from warehouse.reading.extract import read_extract

THAI = [("Thai", "Basic", 48, 2028, 21, None), ("Thai", "Short", 8, 2028, 12, None)]


def saved(folder, content, name="report.xls"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def with_students(written):
    return [HEADER, [*ROWS[1][:4], written], ROWS[2]]


@pytest.mark.parametrize("kind", REPORTS)
def test_kinds_of_file(tmp_path, kind):
    loaded = read_extract(saved(tmp_path, REPORTS[kind]))
    assert [(a.title(), b.title(), *rest) for a, b, *rest in demand(loaded)] == THAI
    assert warned(loaded) == ""
    assert [path.name for path in tmp_path.iterdir()] == ["report.xls"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("plain.xlsb", []),
        ("hidden.xlsb", ["'Students' is hidden", "row 3"]),
        ("plain.xls", ["old"]),
    ],
)
def test_binary_workbooks(name, words):
    loaded = read_extract(OTHERS / name)
    assert [row[2:5] for row in demand(loaded)] == [
        (26, 2028, 34),
        (26, 2029, 28),
        (48, 2028, 21),
        (48, 2029, 30),
    ]
    assert all(w in warning.message for w, warning in zip(words, loaded.warnings, strict=True))


def test_a_far_cell_in_a_binary_workbook(tmp_path):
    parts = parts_of(OTHERS / "plain.xlsb")
    row = b"\x00\x19" + pack("<I", 4)
    assert parts["xl/worksheets/sheet1.bin"].count(row) == 1
    far = parts["xl/worksheets/sheet1.bin"].replace(row, row[:2] + pack("<I", 1_000_000))
    content = zipped(parts | {"xl/worksheets/sheet1.bin": far})
    assert "too large" in fault(saved(tmp_path, content)).message


@pytest.mark.parametrize(
    "renamed",
    [
        {"workbook.xml": "book2.xml"},
        {"xl/": "spreadsheet/"},
        {"sharedStrings.xml": "SharedStrings1.xml", "worksheets/sheet1.xml": "data.xml"},
    ],
)
def test_a_workbook_with_its_own_part_names(tmp_path, renamed):
    parts = parts_of(write_book(tmp_path / "a.xlsx", {"x": ROWS}))
    for old, new in renamed.items():
        parts = {
            n.replace(old, new): p.replace(old.encode(), new.encode()) for n, p in parts.items()
        }
    assert demand(read_extract(saved(tmp_path, zipped(parts)))) == THAI


@pytest.mark.parametrize(
    "content",
    [
        html(with_students("21<sup>1</sup>")),
        html(with_students("<del>40</del> 21")),
        excel_xml(with_students("21<Sup>1</Sup>")),
        open_document(with_students('21<x:span x:style-name="up">1</x:span>')),
    ],
    ids=range(4),
)
def test_raised_and_struck_out_characters_are_not_part_of_a_number(tmp_path, content):
    loaded = read_extract(saved(tmp_path, content))
    assert demand(loaded) == THAI
    assert "read as '21', without its" in warned(loaded)


@pytest.mark.parametrize(
    "content",
    [
        "<style>.x {text-decoration: line-through}</style>"
        + html().replace("<tr><td>Thai</td><td>Short", "<tr class=x><td>Thai</td><td>Short"),
        excel_xml().replace('<Cell><Data ss:Type="String">Sh', '<Cell ss:StyleID="out"><Data>Sh'),
        open_document(change=lambda xml: xml.replace("><x:p>12", ' t:style-name="out"><x:p>12')),
    ],
    ids=range(3),
)
def test_a_struck_out_row_is_asked_about(tmp_path, content):
    path = saved(tmp_path, content, "requirements.xls")
    assert "struck-out cells in row 3" in fault(path).message
    assert demand(read(tmp_path, settings="struck_out: leave_out")) == THAI[:1]
    assert demand(read(tmp_path, settings="struck_out: count")) == THAI


def test_one_struck_out_year_leaves_the_rest_of_its_row(tmp_path):
    with Workbook(tmp_path / "requirements.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Language", "Length", "FY28 students", "FY29 students"])
        sheet.write_row(1, 0, ["Thai", 48, 21])
        sheet.write(1, 3, 30, book.add_format({"font_strikeout": True}))
    assert [row[4] for row in demand(read(tmp_path, settings="struck_out: leave_out"))] == [21, 0]


def test_dates_of_1904_with_and_without_a_format(tmp_path):
    with Workbook(tmp_path / "manual.xlsx", {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Language", "Course", "Sections", "Start"])
        sheet.write_row(1, 0, ["German", "Basic", 1, 32784])
        sheet.write_row(2, 0, ["German", "Basic", 1])
        sheet.write(2, 3, date(1993, 10, 4), book.add_format({"num_format": "d mmm yy"}))
    rows = read(tmp_path, requirements=BASIC).extract.manual_schedule
    assert [row.monday for row in rows] == [date(1993, 10, 4)] * 2


ENTITY = '<!DOCTYPE x [<!ENTITY e SYSTEM "file:///secret.txt">]>'
OLD_OFFICE = b"\xd0\xcf\x11\xe0" + bytes(600)
REFUSED = [
    (b"%PDF-1.7", "a PDF"),
    (b"\x89PNG\r\n", "a picture"),
    (gzip.compress(b"x", mtime=0), "gzip"),
    ('[{"language": "Thai"}]', "JSON"),
    ("<?xml version='1.0'?><rows><row/></rows>", "XML with no table"),
    (zipped({"[Content_Types].xml": "<a/>", "word/document.xml": "<a/>"}), "a Word document"),
    (zipped({"Index/Document.iwa": "x"}), "Apple Numbers"),
    (zipped({"content.xml": "<a/>", "mimetype": "opendocument.text"}), "OpenDocument text"),
    (OLD_OFFICE + "EncryptedPackage".encode("utf-16-le"), "password"),
    (OLD_OFFICE + "WordDocument".encode("utf-16-le"), "a Word document"),
    (zipped({"requirements.xlsx": zipped({"a.csv": BASIC})}), "inside another"),
    (html()[:-30], "breaks off"),
    (excel_xml().replace("?>", "?>" + ENTITY), "entities"),
    (open_document(change=lambda xml: ENTITY + xml), "entities"),
    (html([["x"] * (file_limits.MAX_COLUMNS + 1)]), "too large"),
    (excel_xml().replace("<Row>", '<Row ss:Index="900000">', 1), "too large"),
    (
        open_document(
            change=lambda x: x.replace("-row>", '-row t:number-rows-repeated="999999999">', 1)
        ),
        "too large",
    ),
]


@pytest.mark.parametrize(("content", "words"), REFUSED, ids=[words for _, words in REFUSED])
def test_what_cannot_be_read_is_named_for_what_it_is(tmp_path, content, words):
    message = fault(saved(tmp_path, content, "report.xlsx")).message
    assert words in message
    assert "damaged" not in message


def test_the_limit_on_a_file_holds_after_unpacking(tmp_path):
    content = zipped({"requirements.csv": bytes(file_limits.MAX_FILE_BYTES + 1)})
    assert "10 MB" in fault(saved(tmp_path, content, "a.zip")).message


def test_a_zipped_folder_brings_its_settings_and_names_what_is_not_read(tmp_path):
    files = {"x/requirements.csv": BASIC, "x/settings.yaml": "team_size: 3", "x/old/a.csv": "x"}
    loaded = read_extract(saved(tmp_path, zipped(files), "a.zip"))
    assert loaded.settings.team_size == 3
    assert set(loaded.files) == {"requirements.csv", "settings.yaml"}
    assert "old: This folder was not read" in warned(loaded)
