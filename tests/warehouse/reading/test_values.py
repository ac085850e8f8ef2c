"""Numbers, dates and text: read rightly, or refused."""

from datetime import date, datetime

import pytest

from tests.warehouse.reading.extracts import (
    BASIC,
    HEADER,
    demand,
    fault,
    read,
    warned,
    write,
    write_book,
)
from warehouse.reading.extract import read_extract


def students(*numbers, delimiter=","):
    rows = [f'German,C{n},34,1994,"@"' for n in range(len(numbers))]
    text = (HEADER + "\n".join(rows)).replace(",", delimiter)
    return text.replace("@", "{}").format(*numbers)


def starts(*dates):
    rows = [["German", "Basic", day, 1] for day in dates]
    return [["language", "course", "start_date", "sections"], *rows]


def mondays(loaded):
    return [row.monday.isoformat() for row in loaded.extract.manual_schedule]


@pytest.mark.parametrize(
    "written", ["1,200", "1 200", "1'200", "1,200.00", "1.200,0", "+1200", "1.2E+03", "1200 seats"]
)
@pytest.mark.parametrize("delimiter", ",;")
def test_thousands(tmp_path, written, delimiter):
    assert demand(read(tmp_path, requirements=students(written, delimiter=delimiter)))[0][4] == 1200


@pytest.mark.parametrize(
    "written",
    ["", "ten", "1.200", "12,00,0", "-3", "(3)", "10%", "1-2", "nan", "inf", "10²", "#REF!"],
)
def test_what_is_not_a_count_is_refused(tmp_path, written):
    place = fault(tmp_path, requirements=students(written)).place
    assert (place.file, place.row, place.column) == ("requirements.csv", 2, "students")


def test_a_separator_that_could_be_either_is_settled_by_the_file_or_refused(tmp_path):
    assert "2 or 2000" in fault(tmp_path, requirements=students("2.000", delimiter=";")).message
    loaded = read(tmp_path, requirements=students("2.000", "7,0", delimiter=";"))
    assert [row[4] for row in demand(loaded)] == [2000, 7]


@pytest.mark.parametrize(
    "row", ["Basic,6 months,1994", "Basic,34,1993-95", "Basic,34,1", "Basic,0,94"]
)
def test_other_units_and_years_are_refused(tmp_path, row):
    assert fault(tmp_path, requirements=f"{HEADER}German,{row},5").place.row == 2


@pytest.mark.parametrize(
    "written",
    [
        *("1993-10-04", "10/4/1993", "10/04/93", "04OCT93", "4 Oct 1993", "19931004", "34246"),
        *("4-Oct-93", "October 4th, 1993", "Mon, 4 Oct 1993", "1993-10-04T08:00:00", "1993/10/8"),
        "10/6/1993 12:00 AM",
    ],
)
def test_dates_move_to_their_monday(tmp_path, written):
    loaded = read(tmp_path, requirements=BASIC, manual_schedule=starts(written))
    assert mondays(loaded) == ["1993-10-04"]


def test_excel_dates(tmp_path):
    rows = starts(date(1993, 10, 5), datetime(1993, 10, 8, 16), 34246, 19931004)
    write_book(tmp_path / "manual_schedule.xlsx", {"Sheet1": rows})
    assert mondays(read(tmp_path, requirements=BASIC)) == ["1993-10-04"] * 4


@pytest.mark.parametrize("written", ["2/30/1994", "Oct 1993", "1994", "041093", "4 Ocx 93", "TBD"])
def test_what_is_not_a_date_is_refused(tmp_path, written):
    found = fault(tmp_path, requirements=BASIC, manual_schedule=starts(written))
    assert found.place.column == "start_date"


def test_a_weekend_is_warned_of(tmp_path):
    loaded = read(tmp_path, requirements=BASIC, manual_schedule=starts("1993-10-10"))
    assert mondays(loaded) == ["1993-10-04"]
    assert "Sunday" in warned(loaded)


def test_one_day_first_date_decides_its_column(tmp_path):
    loaded = read(tmp_path, requirements=BASIC, manual_schedule=starts("4/10/93", "18/10/93"))
    assert mondays(loaded) == ["1993-10-04", "1993-10-18"]
    assert "day first" in warned(loaded)


@pytest.mark.parametrize(
    "dates", [("10/18/93", "18/10/93"), ("4/10/93", "10/1/94"), ("05.10.1993",)]
)
def test_dates_in_doubt_are_refused(tmp_path, dates):
    assert "first" in str(fault(tmp_path, requirements=BASIC, manual_schedule=starts(*dates)))


def test_the_setting_settles_the_order(tmp_path):
    write(tmp_path, requirements=BASIC, manual_schedule=starts("4/10/93", "10/1/94"))
    assert mondays(read(tmp_path, settings="date_order: day_first")) == ["1993-10-04", "1994-01-10"]


def test_dates_that_excel_half_converted_are_refused(tmp_path):
    write_book(tmp_path / "manual.xlsx", {"Sheet1": starts(date(1993, 4, 10), "18/10/1993")})
    assert "swapped" in fault(tmp_path, requirements=BASIC).message


def test_a_western_code_page_is_presumed_aloud(tmp_path):
    loaded = read(tmp_path, requirements=BASIC.replace("German", "Français").encode("cp1252"))
    assert loaded.extract.languages == ("Français",)
    assert "'Français'" in warned(loaded)


@pytest.mark.parametrize(
    ("name", "encoding"), [("Русский", "cp1251"), ("Français", "cp850"), ("한국어", "cp949")]
)
def test_another_code_page_must_be_named(tmp_path, name, encoding):
    content = BASIC.replace("German", name).encode(encoding)
    assert "encoding" in fault(tmp_path, requirements=content).remedy
    assert read(tmp_path, settings=f"encoding: {encoding}").extract.languages == (name,)


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("<b>x</b>  $1 *a* [b](c)", "<b>x</b> $1 *a* [b](c)"),
        ("'=1+1", "=1+1"),
        ("''@home", "'@home"),
        ("'Tis", "'Tis"),
        ("007", "007"),
        ("Total Immersion", "Total Immersion"),
        ("Total German", "Total German"),
        ("Note Taking", "Note Taking"),
    ],
)
def test_names_stay_as_typed(tmp_path, written, name):
    assert demand(read(tmp_path, requirements=BASIC.replace("Basic", written)))[0][1] == name


def test_a_workbook_keeps_its_apostrophes(tmp_path):
    rows = [HEADER.strip().split(","), ["German", "'=1", 34, 1994, 5]]
    assert demand(read_extract(write_book(tmp_path / "a.xlsx", {"x": rows})))[0][1] == "'=1"


def test_damaged_utf8_is_not_taken_for_a_code_page(tmp_path):
    content = BASIC.replace("German", "Français").encode() + b"Thai,B\xff,3,1994,1"
    assert fault(tmp_path, requirements=content).place.row == 3
