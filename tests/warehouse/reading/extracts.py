"""Writing small extracts, and comparing what is read."""

import csv
from dataclasses import replace
from io import StringIO
from pathlib import Path

import pytest
import yaml
from xlsxwriter import Workbook

import warehouse
from model.faults import NOWHERE, InputError
from warehouse.reading.extract import read_extract

THESIS = Path(warehouse.__file__).parent / "samples" / "thesis"
FILES = Path(__file__).parent / "office_files"
HEADER = "language,course,length_weeks,fiscal_year,students\n"
BASIC = HEADER + "German,Basic,34,1994,20\n"


def thesis_tables():
    return {
        path.stem: list(csv.reader(path.read_text().splitlines()))
        for path in sorted(THESIS.glob("*.csv"))
    }


def as_text(rows, **dialect):
    text = StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def write(folder, **files):
    """Each keyword is a table's CSV file, or the settings."""
    for name, content in files.items():
        if isinstance(content, list):
            content = as_text(content)
        path = folder / (name + (".yaml" if name == "settings" else ".csv"))
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def write_book(path, sheets, finish=None):
    options = {"strings_to_numbers": True, "default_date_format": "d-mmm-yy"}
    with Workbook(path, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if finish:
            finish(book.get_worksheet_by_name)
    return path


def read(folder, **files):
    return read_extract(write(folder, **files))


def faults(path, **files):
    with pytest.raises(InputError) as caught:
        read_extract(write(path, **files))
    return caught.value.faults


def fault(path, **files):
    (only,) = faults(path, **files)
    return only


def rows_of(extract):
    return {
        name: [replace(row, place=NOWHERE) for row in rows] for name, rows in vars(extract).items()
    }


def demand(loaded):
    return [
        (r.language, r.course, r.length_weeks, r.fiscal_year, r.students, r.sections)
        for r in loaded.extract.requirements
    ]


def warned(loaded):
    return "\n".join(map(str, loaded.warnings))


def says_only(loaded, words):
    return len(loaded.warnings) == bool(words) and words in warned(loaded)


def answered(folder, question, label):
    (choice,) = (choice for choice in question.choices if label in choice.label)
    return read(folder, settings=yaml.safe_dump(choice.settings))
