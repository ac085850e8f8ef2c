import io
import shutil
from datetime import date, datetime

import openpyxl
import pytest

from tests.support import AWKWARD_NAME, plan, read_csv, replan, select, write_extract
from warehouse.export.folder import WORKBOOK_NAME, export_files, write_files
from warehouse.office.publishing import publish
from warehouse.samples import THESIS

QUICK = "stages: [osi1]"


@pytest.fixture
def exported(thesis, tmp_path):
    write_files(export_files(thesis), tmp_path / "out")
    return tmp_path / "out"


def workbook(run_id):
    return openpyxl.load_workbook(io.BytesIO(export_files(run_id)[WORKBOOK_NAME]))


def cells(sheet):
    return [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]


def load(run_id, plan):
    rows = select("weekly_load", run_id=run_id, plan=plan)
    return [(row["language"], row["monday"], row["in_class"]) for row in rows]


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("schedule.csv", "language course fiscal_year start_date end_date sections"),
        ("staffing.csv", "language fiscal_year instructors"),
        ("stages.csv", "language stage objective bound status seconds"),
    ],
)
def test_the_contracted_columns_come_first(exported, name, columns):
    assert " ".join(read_csv(exported / name)[0]).startswith(columns)


@pytest.mark.parametrize("name", ["schedule.csv", WORKBOOK_NAME])
def test_an_export_reads_back_as_the_manual_schedule(thesis, exported, tmp_path, name):
    folder = shutil.copytree(THESIS, tmp_path / "again")
    shutil.copy(exported / name, (folder / "manual_schedule").with_suffix((exported / name).suffix))
    run = plan(folder, QUICK)
    assert select("findings", run_id=run) == []
    assert load(run, "manual") == load(thesis, "model")
    assert select("run_totals", run_id=run)[0]["saved_dollars"] == 0


def test_a_start_moved_into_december_is_named_by_row(exported, tmp_path):
    folder = shutil.copytree(THESIS, tmp_path / "again")
    lines = (exported / "schedule.csv").read_text().splitlines()
    fields = lines[4].split(",")
    lines[4] = ",".join([*fields[:3], "1993-12-06", *fields[4:]])
    (folder / "manual_schedule.csv").write_text("\n".join(lines))
    findings = select("findings", run_id=plan(folder, QUICK))
    assert ("no-start season", "manual_schedule.csv, row 5") in [
        (finding["rule"], finding["source"]) for finding in findings
    ]


def test_the_workbook_has_the_run_and_prints(thesis):
    book = workbook(thesis)
    assert book.sheetnames == ["Summary", "Schedule", "Grid", "Staffing", "Teams", "Stages"]
    assert {673, 634, 39, 2_523_300} <= {cell.value for cell in cells(book["Summary"])}
    required = sum(row["sections"] for row in select("demand"))
    assert sum(c.value for c in cells(book["Grid"]) if c.data_type == "n") == required
    assert sum(c.value for c in book["Schedule"]["F"][4:]) == required
    assert isinstance(book["Schedule"]["D5"].value, datetime)
    for sheet in book:
        assert sheet.page_setup.orientation == "landscape"
        assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_names_stay_text_there_and_back(tmp_path, home):
    names = ["=1+1", "+1", "-x", "@SUM(A1)", "'=a", "{=A1}", AWKWARD_NAME, "x'); --"]
    folder = write_extract(tmp_path / "x", [("L", "C", 4, 1994, 1)])
    added = (f"{{language: {n!r}, course: {n!r}, length_weeks: 4, sections: 1}}" for n in names)
    run = plan(folder, f"demand: [{', '.join(added)}]")
    every_cell = [cell for sheet in workbook(run) for cell in cells(sheet)]
    for name in names:
        assert {cell.data_type for cell in every_cell if cell.value == name} == {"s"}, name
    assert not any(cell.data_type == "f" for cell in every_cell)
    write_files(export_files(run), tmp_path / "out")
    written = {row["course"] for row in read_csv(tmp_path / "out" / "schedule.csv")}
    assert not any(course.startswith(tuple("=+-@")) for course in written)
    shutil.copy(tmp_path / "out" / "schedule.csv", folder / "requirements.csv")
    assert {row["language"] for row in select("languages", run_id=plan(folder))} == {"L", *names}


def test_every_file_and_sheet_of_synthetic_data_says_so(small, tmp_path):
    run = plan(small, "synthetic: true")
    write_files(export_files(run), tmp_path / "out")
    for file in (tmp_path / "out").glob("*.csv"):
        assert file.read_text().splitlines()[0].endswith(",data")
        assert all(row["data"] == "synthetic" for row in read_csv(file))
    assert all("SYNTHETIC" in sheet["A3"].value for sheet in workbook(run))


def test_a_re_plan_exports_its_change_list(small):
    publish(str(plan(small)), "test")
    more = "demand: [{language: Greek, fiscal_year: 1995, sections: 3}]"
    sheet = workbook(replan(small, date(1994, 1, 1), more))["Changes"]
    assert {"Greek", "added"} <= {cell.value for cell in cells(sheet)}


def test_look_ahead_years_are_not_exported_as_plan(small, tmp_path):
    write_files(export_files(plan(small, "look_ahead_years: 1")), tmp_path / "out")
    for name in ("schedule.csv", "staffing.csv", "weekly_load.csv"):
        assert {row["fiscal_year"] for row in read_csv(tmp_path / "out" / name)} == {"1994", "1995"}
