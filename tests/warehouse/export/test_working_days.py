"""Public holidays: the setting, the days in the files, and reading those files back."""

import csv
from datetime import date, timedelta

import openpyxl
import pytest
from icalendar import Calendar

from model.faults import InputError
from model.working_days import WorkingDays
from tests.support import osi_here, plan, read_csv, replan, scenario, write_extract
from warehouse.database import reading
from warehouse.export.calendar_file import calendar_files
from warehouse.follow_up import what_if_request
from warehouse.office.publishing import publish
from warehouse.reading.extract import read_extract, read_starts
from warehouse.reading.settings import parse_settings, read_settings
from warehouse.reports.quarters import calendar_of

# Ten weeks from Labor Day end on Veterans Day.
LABOR_DAY = date(1994, 9, 5)
NEEDS = [("Dutch", "Basic", 10, 1994, 1)]
PINNED = "stages: [osi1]\nlanguages: {Dutch: {courses: {Basic: {pinned: {1994-09-05: 1}}}}}"
EXPORTED = {
    "language": "Dutch",
    "course": "Basic",
    "fiscal_year": "1994",
    "start_date": "1994-09-05",
    "end_date": "1994-11-11",
    "sections": "1",
    "length_weeks": "10",
    "first_working_day": "1994-09-06",
    "last_working_day": "1994-11-10",
}


def edited(path, **cells):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([EXPORTED, (EXPORTED | cells).values()])
    return path


def test_the_default_is_the_federal_holidays_on_their_observed_days():
    days = WorkingDays()
    mondays = [date(2027, 1, 4) + timedelta(weeks=n) for n in range(52)]
    late = [f"{day:%m-%d}" for day in mondays if days.first(day) != day]
    early = [f"{days.last(day):%m-%d}" for day in mondays if days.last(day).weekday() != 4]
    assert late == ["01-18", "02-15", "05-31", "07-05", "09-06", "10-11"]
    assert early == ["06-17", "12-23", "12-30"]  # each before a Saturday's holiday
    assert days.first(date(2029, 1, 1)) == date(2029, 1, 2)


@pytest.mark.parametrize(
    ("written", "monday", "first"),
    [
        ("none", date(2027, 9, 6), 6),
        ("us-ca", date(2025, 3, 31), 1),  # Cesar Chavez Day
        ("NO", date(2027, 5, 17), 18),
        ("CN", date(2018, 10, 1), 1),  # the whole week is off
    ],
)
def test_the_setting_names_a_region(tmp_path, written, monday, first):
    (file := tmp_path / "settings.yaml").write_text(f"holidays: {written}")
    assert WorkingDays(read_settings(file).holidays).first(monday).day == first


@pytest.mark.parametrize(
    ("written", "advice"),
    [("XX", "such as US-CA"), ("US-ZZ", "AK, AL"), ("no", "for Norway"), (False, "for Norway")],
)
def test_an_unknown_region_is_refused(written, advice):
    with pytest.raises(InputError, match=advice):
        parse_settings({"holidays": written})


def test_holidays_solve_nothing_again_and_re_plans_inherit_them(tmp_path, in_memory):
    folder = write_extract(tmp_path / "x", NEEDS, PINNED)
    publish(str(plan(folder, "holidays: none")), "Kim")
    assert not what_if_request(scenario("holidays: DE"), "1").to_solve
    run = replan(folder, date(1994, 1, 3))
    with reading() as db:
        [cohort] = calendar_of(db, run).cohorts
    assert (cohort.first_day, cohort.last_day) == (LABOR_DAY, date(1994, 11, 11))


def test_the_files_give_working_days_and_read_back_in_silence(tmp_path, in_memory):
    folder, out = write_extract(tmp_path / "x", NEEDS), tmp_path / "out"
    plan(folder, PINNED)
    osi_here("export", 1, "--out", out)
    assert read_csv(out / "schedule.csv") == [EXPORTED]
    with reading() as db:
        [event] = Calendar.from_ical(calendar_files(db, 1, "Dutch")["calendar.ics"]).events
    assert event.start == date(1994, 9, 6)
    assert "graduation on 10 Nov 1994" in event["description"]
    done = osi_here("revise", 1, out / "schedule.csv")
    assert ("changes nothing" in done.stdout, done.stderr) == (True, "")

    book = openpyxl.load_workbook(out / "master_schedule.xlsx")
    sheet = book["Schedule"]
    assert [str(sheet[at].value.date()) for at in ("D5", "H5", "I5")] == [
        EXPORTED[name] for name in ("start_date", "first_working_day", "last_working_day")
    ]
    for monday in (LABOR_DAY, date(1994, 3, 7)):
        sheet["D5"] = monday
        book.save(file := folder / "manual_schedule.xlsx")
        loaded = read_extract(folder)
        [row], warnings = read_starts(file)
        assert (row.monday, warnings) == (monday, ())
        assert (loaded.extract.manual_schedule[0].monday, loaded.warnings) == (monday, ())


@pytest.mark.parametrize("monday", ["1994-09-05", "1994-09-12", "1994-08-29", "1993-10-04"])
def test_a_start_date_is_changed_alone_with_no_warning(tmp_path, home, monday):
    folder = write_extract(tmp_path / "x", NEEDS)
    file = edited(folder / "manual_schedule.csv", start_date=monday)
    for settings in (None, parse_settings({})):
        [row], warnings = read_starts(file, settings)
        assert (str(row.monday), warnings) == (monday, ())
    assert read_extract(folder).warnings == ()


@pytest.mark.parametrize(
    ("column", "written", "settings"),
    [
        ("first_working_day", "1994-09-12", None),
        ("first_working_day", "1994-03-07", None),
        ("first_working_day", "next week", None),
        ("last_working_day", "1994-11-18", None),
        ("first_working_day", "1994-09-07", {}),  # in the same week
    ],
)
def test_an_edit_to_a_working_day_alone_is_pointed_out(tmp_path, home, column, written, settings):
    file = edited(tmp_path / "schedule.csv", **{column: written})
    [row], [warning] = read_starts(file, None if settings is None else parse_settings(settings))
    assert row.monday == LABOR_DAY
    assert column in str(warning)
    assert "change its start date" in str(warning)


def test_a_closed_week_does_not_hide_which_date_was_edited(tmp_path, home):
    settings = parse_settings({"closed_weeks": ["1994-10-03"]})
    longer = {"end_date": "1994-11-18", "last_working_day": "1994-11-18"}
    for column, count in (("start_date", 0), ("first_working_day", 1)):
        file = edited(tmp_path / "schedule.csv", **longer, **{column: "1994-09-12"})
        assert len(read_starts(file, settings)[1]) == count
