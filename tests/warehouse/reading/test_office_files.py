"""Small made-up extracts, as offices really save them. Each gives its right reading."""

import shutil
from datetime import date

import pytest

from tests.warehouse.reading.extracts import FILES, demand, faults, read, says_only, warned
from tests.warehouse.reading.office_tables import BLOCKED, EXAMPLES
from warehouse.reading.extract import read_extract
from warehouse.request import plan_request


def courses(*lines):
    return sorted(
        (language, course, weeks, year, students, None)
        for language, course, weeks, *by_year in lines
        for year, students in enumerate(by_year, 2028)
    )


GREEK = ("Greek", "Basic", 48, 21, 30)
CLEAN = courses(("Dutch", "Basic", 26, 34, 28), ("Dutch", "Refresher", 8, 12, 9), GREEK)
GERMAN = ("German", "Basic", 36, 60, 50), ("German", "Refresher", 12, 20, 10)
FOUR = courses(*GERMAN, ("Korean", "Basic", 64, 90, 100), ("Korean", "Refresher", 16, 10, 20))

# The requirements, and what must be said of them. With nothing to say, there is no warning.
READ = {
    "clean": (CLEAN, ""),
    "cancelled-row": (CLEAN, "Left out, because 'Status' is 'Cancelled': row 8"),
    "length-beside-its-unit": (CLEAN, "130 days is 26 weeks of five days"),
    "length-in-weeks-and-days": (CLEAN, ""),
    "total-that-disagrees": (CLEAN, "total is 199, and its rows add up to 134"),
    "web-page-named-xls": (CLEAN, ""),
    "xml-spreadsheet-named-xls": (CLEAN, ""),
    "text-named-xlsx": (CLEAN, ""),
    "opendocument": (CLEAN, ""),
    "zipped-folder": (CLEAN, ""),
    "fixed-width-report": (CLEAN, ""),
    "sheet-per-language": (CLEAN, ""),
    "sheet-per-year": (CLEAN, ""),
    "file-per-language": (CLEAN, ""),
    "column-per-service": (CLEAN, ""),
    "unlabelled-subtotals": (CLEAN, ""),
    "units-under-the-header": (CLEAN, ""),
    "year-as-a-span": (CLEAN, ""),
    "footnote-mark": (CLEAN, "includes 4 civilians"),
    "length-as-words": (CLEAN, ""),
    "workbook-with-backslashes": (CLEAN, ""),
    "subtotal-by-service": (courses(("German", "Basic", 36, 80), ("Korean", "Basic", 64, 10)), ""),
    "students-over-services-total": (FOUR, ""),
    "wide-total-input": (FOUR, ""),
    "length-days-two-row": (courses(*GERMAN), "180 days is 36 weeks"),
    "length-days-mapped": (courses(*GERMAN), "180 days is 36 weeks"),
    "superscript-footnote": (FOUR, "read as '60', without its raised '1'"),
    "class-banner-groups": (FOUR, ""),
    "course-dash": (courses(("German", "Basic - Phase 1", 36, 60, 50)), ""),
    "manual-all-outside": (FOUR, "No row of the manual schedule falls in the plan's years"),
    "pivot-sum-of": (FOUR, ""),
    "pivot-outline": (FOUR, ""),
    "pivot-blank": (FOUR, ""),
    "pivot-service-first-blank": (
        courses(("German", "Basic", 36, 80), ("Korean", "Basic", 64, 30)),
        "",
    ),
    "formula-dragged-down": (FOUR, ""),
}
MANUAL = {
    "manual-clean": "",
    "manual-cancelled-row": "'Cancelled': row 4",
    "manual-row-per-class": "each row was read as one section",
    "manual-in-students": "",
    "manual-as-a-grid": "",
}
# What is asked, the setting that answers it, and the requirements then.
ASKED = {
    "struck-out-row": ("struck-out cells in row 8", "struck_out: leave_out", CLEAN),
    "draft-and-final": (
        "'Version' holds 'Draft' and 'Final'. Which",
        "row_values: {Version: {Draft: leave_out, Final: count}}",
        CLEAN,
    ),
    "service-total-dod": (
        "'DoD' under 'Service', equals the sum",
        "row_values: {Service: {DoD: leave_out}}",
        courses(("German", "Basic", 36, 60)),
    ),
}
ON_THEIR_OWN = {
    *("carryover-by-graduation-date", "staff-without-a-year", "class-rows-mapped"),
    *("hidden-year-column", "date1904-general", "pivot-compact"),
}


def by_week(loaded):
    weeks = {}
    for row in loaded.extract.manual_schedule:
        weeks[str(row.monday)] = weeks.get(str(row.monday), 0) + row.sections
    return weeks


def test_every_example_has_a_test():
    tested = {*READ, *MANUAL, *ASKED, *ON_THEIR_OWN, *EXAMPLES, *BLOCKED}
    assert {path.name for path in FILES.glob("*/")} == tested


@pytest.mark.parametrize("name", READ)
def test_requirements(name):
    expected, words = READ[name]
    files = list((FILES / name).iterdir())
    for path in [FILES / name, *files * (len(files) == 1)]:
        loaded = read_extract(path)
        assert sorted(demand(loaded)) == expected
        assert says_only(loaded, words)


@pytest.mark.parametrize("name", MANUAL)
def test_manual_schedules(name):
    loaded = read_extract(FILES / name)
    assert by_week(loaded) == {"2027-10-04": 3, "2028-10-02": 3}
    assert says_only(loaded, MANUAL[name])
    (job,) = plan_request(loaded).jobs
    assert (job.manual.plan.findings, job.problem.carryover) == ((), ())


@pytest.mark.parametrize("name", ASKED)
def test_questions_and_the_settings_that_they_name(tmp_path, name):
    words, setting, expected = ASKED[name]
    (question,) = faults(FILES / name)
    assert words in question.message
    assert setting in question.remedy
    shutil.copytree(FILES / name, tmp_path, dirs_exist_ok=True)
    loaded = read(tmp_path, settings=setting)
    assert (sorted(demand(loaded)), warned(loaded)) == (expected, "")


def test_carryover_by_graduation_date():
    (row,) = read_extract(FILES / "carryover-by-graduation-date").extract.carryover
    assert (row.sections, row.weeks_remaining) == (2, 18)


def test_staff_without_a_year():
    loaded = read_extract(FILES / "staff-without-a-year")
    assert loaded.extract.payroll("Greek") == {2027: 6}
    assert says_only(loaded, "FY2027, the year before the plan")


def test_class_numbers_mapped_to_sections():
    loaded = read_extract(FILES / "class-rows-mapped")
    assert by_week(loaded) == {"2027-10-04": 2, "2028-01-10": 1}
    assert says_only(loaded, "class numbers (001, 002, 003)")


def test_a_hidden_year():
    assert says_only(read_extract(FILES / "hidden-year-column"), "'FY27 students' is hidden")


def test_dates_of_the_1904_system():
    rows = read_extract(FILES / "date1904-general").extract.manual_schedule
    assert (sum(row.sections for row in rows), rows[0].monday) == (14, date(2027, 10, 4))


def test_a_compact_pivot_table():
    (fault,) = faults(FILES / "pivot-compact")
    assert "compact layout" in fault.message
    assert "Tabular Form" in fault.remedy
