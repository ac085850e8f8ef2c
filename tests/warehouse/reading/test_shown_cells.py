"""A cell is what Excel shows: its format's unit, a month with no day, one value for a merge."""

from datetime import date
from io import BytesIO
from struct import pack
from unicodedata import normalize

import pytest
from xlsxwriter import Workbook

from model.faults import InputError, Place
from tests.warehouse.reading.file_kinds import OTHERS, excel_xml, open_document, parts_of, zipped
from warehouse.reading.formats.archive import Archive
from warehouse.reading.formats.kinds import opened
from warehouse.reading.formats.looks import Scan

DOLLARS = '_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"_);_(@_)'
SIGNLESS = '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)'
FIRST, MIDDLE, LAST = date(2028, 2, 1), date(2028, 2, 28), date(2028, 2, 29)
NUMBERS = [
    ('0 "days"', 120, "120 days"),
    ('0 "days"', 2.75, "2.75 days"),
    ('0 "days"', -3, "-3 days"),
    ('0 "days"', 0, "0 days"),
    ('0 "days"', "TBD", "TBD"),
    ("0\\ \\d", 120, "120 d"),
    ("0\\ \\w\\k\\s", 24, "24 wks"),
    ('#,##0" hrs"', 1200, "1,200 hrs"),
    ('0.0 "months"', 6, "6.0 months"),
    ('General" days"', 1.5, "1.5 days"),
    ('#\\ ?/?" days"', 1.5, "1.5 days"),
    ('"FY"00', 28, "FY28"),
    ('"FY"00', 5, "FY05"),
    ("0%", 0.07, "7%"),
    ("0%", 0.125, "12.5%"),
    ('0"%"', 50, "50%"),
    ('$0.0,,"M"', 1_250_000, "$1.25M"),
    ("0\\ [$€-407]", 420, "420 €"),
    ("[$-409]0", 420, 420.0),
    ('[Blue]0 "a;b"', 2, "2 a;b"),
    ('[=1]0 "day";0 "days"', 1, "1 day"),
    ('[=1]0 "day";0 "days"', 2, "2 days"),
    ('0 "days";@', -2, "-2 days"),
    ('0 "days";;"none"', 0, 0.0),
    ("$0;[Red]$0", -420, "-$420"),
    (DOLLARS, 420, "$420"),
    (DOLLARS, -420, "$(420)"),
    (DOLLARS, 0, 0.0),
    (SIGNLESS, -420, -420.0),
    (SIGNLESS, 0, 0.0),
    ("#,##0", 1200, 1200.0),
    ("0.00E+00", 1200, 1200.0),
    ('"Yes";;"No"', 1, 1.0),
    ('0"h"00', 130, 130.0),
]
DATES = [
    ("mmm\\-yy", FIRST, "Feb 2028"),
    ("mmm\\-yy", LAST, "Feb 2028"),
    ("mmm\\-yy", MIDDLE, MIDDLE),
    ("[$-409]mmmm\\ yyyy;@", FIRST, "Feb 2028"),
    ('mmmm "de" yyyy', FIRST, "Feb 2028"),
    ("MM/YYYY", FIRST, "Feb 2028"),
    ("yyyy-mm", FIRST, "Feb 2028"),
    ("mmmm", FIRST, "Feb 2028"),
    ("d-mmm-yy", FIRST, FIRST),
    ("yyyy", FIRST, FIRST),
    ("h:mm", FIRST, FIRST),
]


def grid_of(content):
    book = opened("plan", content)
    return book.grid(book.sheets[0])


def cells_of(content):
    return [row.cells for row in grid_of(content).rows]


def xlsx(write):
    content = BytesIO()
    with Workbook(content) as book:
        write(book, book.add_worksheet())
    return content.getvalue()


@pytest.mark.parametrize(
    ("code", "value", "expected"),
    [
        *NUMBERS,
        *DATES,
        (5, 420, "$420"),
        (9, 0.5, "50%"),
        (17, FIRST, "Feb 2028"),
        (14, FIRST, FIRST),
        (41, 420, 420.0),
        (44, 420, "$420.00"),
    ],
)
def test_a_workbook_cell_is_what_its_format_shows(code, value, expected):
    def write(book, sheet):
        sheet.write(0, 0, value, book.add_format({"num_format": code}))

    assert cells_of(xlsx(write)) == [(expected,)]


@pytest.mark.parametrize(
    ("code", "kind", "value", "expected"),
    [
        ('0\\ "days"', "Number", 120, "120 days"),
        ("Percent", "Number", 0.5, "50.00%"),
        ("General Number", "Number", 120, 120.0),
        ("mmm\\-yy", "DateTime", "2028-02-01T00:00:00.000", "Feb 2028"),
        ("Medium Date", "DateTime", "2028-02-01T00:00:00.000", FIRST),
    ],
)
def test_an_xml_spreadsheet_has_formats_that_a_style_inherits(code, kind, value, expected):
    styles = f"<Style ss:ID='a'><NumberFormat ss:Format='{code}'/></Style>"
    styles += "<Style ss:ID='b' ss:Parent='a'/></Styles>"
    xml = excel_xml([[value]]).replace("</Styles>", styles).replace("String", kind)
    assert cells_of(xml.replace("<Cell>", '<Cell ss:StyleID="b">').encode()) == [(expected,)]


@pytest.mark.parametrize(
    ("kind", "parts", "value", "expected"),
    [
        ("number", "<number/><text> days</text>", 2.5, "2.5 days"),
        ("number", "<number/>", 2.5, 2.5),
        ("number", '<number display-factor="1000"/><text>K</text>', 2000, 2000.0),
        ("percentage", "<number/><text> %</text>", 0.5, "50 %"),
        ("text", '<text-content/><map condition="value()>0" apply-style-name="P"/>', 4, "$4"),
        ("date", "<month/><text>-</text><year/>", FIRST, "Feb 2028"),
        ("date", "<day/><month/><year/>", FIRST, FIRST),
    ],
)
def test_an_open_document_has_formats(kind, parts, value, expected):
    styles = (
        '<o:automatic-styles xmlns="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0">'
        '<currency-style s:name="P"><currency-symbol>$</currency-symbol><number/></currency-style>'
        f'<{kind}-style s:name="N">{parts}</{kind}-style>'
        '<s:style s:name="c" s:data-style-name="N"/></o:automatic-styles><o:body>'
    )
    typed = '"date" o:date-value' if kind == "date" else '"float" o:value'
    cell = f'{typed}="{value}" t:style-name="c"'
    content = open_document(
        [["x"]], lambda x: x.replace("<o:body>", styles).replace('"string"', cell)
    )
    assert cells_of(content) == [(expected,)]


def test_a_binary_workbook_has_formats():
    def record(kind, body):
        return bytes([kind, len(body)]) + body

    code = '0 "days"'
    own = record(44, pack("<HI", 164, len(code)) + code.encode("utf-16-le"))
    style = record(47, pack("<HH", 0, 164) + bytes(12))
    formats, styles = b"\xe7\x04\x04" + pack("<I", 1), b"\xe9\x04\x04" + pack("<I", 1)
    parts = parts_of(OTHERS / "plain.xlsb") | {"xl/styles.bin": formats + own + styles + style}
    assert "48 days" in {cell for row in cells_of(zipped(parts)) for cell in row}


@pytest.mark.parametrize("first", [30.0, ""])
def test_what_is_kept_beneath_a_merged_block_is_dropped(first):
    def write(book, sheet):
        sheet.merge_range("A1:B2", first, book.add_format())
        sheet.write("B1", 7, book.add_format({"font_strikeout": True}))
        sheet.write("A2", 30)
        sheet.write_formula("B2", "=1/0", None, "#DIV/0!")
        sheet.write_column("C1", ["x", "y"])

    grid = grid_of(xlsx(write))
    assert [row.cells for row in grid.rows] == [(first, "", "x"), ("", "", "y")]
    assert not grid.struck
    assert (grid.merged, grid.spans) == (({(2, 0): 30}, {(1, 0): 1}) if first else ({}, {}))


@pytest.mark.parametrize("first", ["30", ""])
def test_an_xml_spreadsheet_has_one_value_for_a_merged_block(first):
    xml = excel_xml([[first, "x"], ["30", "y"]]).replace("<Cell>", '<Cell ss:MergeDown="1">', 1)
    assert cells_of(xml.encode()) == [(first, "x"), ("", "y")]


def test_a_block_costs_only_what_lies_within_the_table():
    scan = Scan(blocks=[(1, 0, 10**12, 10**12)])
    assert [row.cells for row in scan.grid(Place("a"), {1: ["a"], 2: ["b"]}).rows] == [("a",)]


def test_blocks_that_overlap_beyond_the_limit_are_refused():
    with pytest.raises(InputError, match="too large"):
        Scan(blocks=[(1, 0, 600_000, 0)] * 2).grid(Place("a"), {1: ["a"], 600_000: ["b"]})


@pytest.mark.parametrize(
    "written",
    ["Français".encode(), normalize("NFD", "Français").encode(), "Français".encode("cp437")],
)
def test_a_zipped_name_with_no_flag(written):
    stand_in = "x" * len(written)
    archive = Archive("a.zip", zipped({stand_in: "text"}).replace(stand_in.encode(), written))
    assert archive.names == ["Français"]
    assert archive.read("Français") == b"text"


def test_a_flagged_name_is_not_decoded_again():
    assert Archive("a.zip", zipped({"├⌐": "", "c\u0327": ""})).names == ["├⌐", "ç"]
