"""One department's files, and its calendar from run to run."""

import io
import zipfile
from datetime import date

import pytest
import yaml
from icalendar import Calendar

from model.faults import InputError
from tests.offices import QUICK, a_year_on
from tests.support import osi, plan, read_csv, replan, starts, what_if, write_extract
from warehouse.database import reading
from warehouse.export.calendar_file import calendar_files
from warehouse.export.department import department_files
from warehouse.office.labels import label_run
from warehouse.office.publishing import publish

FEB, MAR, APR, MAY, JUN, JUL = (
    date(1994, month, day) for month, day in ((2, 7), (3, 7), (4, 4), (5, 2), (6, 6), (7, 4))
)


def only(*mondays):
    """A scenario that leaves the solver no choice: a section for each Monday given."""
    pinned = {day: mondays.count(day) for day in (FEB, MAR, APR, MAY, JUN, JUL)}
    return yaml.safe_dump(
        {
            "stages": ["osi1"],
            "languages": {"Dutch": {"courses": {"Basic": {"pinned": pinned}}}},
            "demand": [{"language": "Dutch", "fiscal_year": 1994, "sections": len(mondays)}],
        }
    )


def moved_to(base, *mondays):
    return what_if(only(*mondays), base)


def events(run_id, language="Dutch", name="calendar.ics"):
    with reading() as db:
        files = calendar_files(db, run_id, language)
    return Calendar.from_ical(files[name]).events if name in files else []


def identities(run_id, language="Dutch", name="calendar.ics"):
    return {event.start: event.uid for event in events(run_id, language, name)}


@pytest.fixture
def dutch(tmp_path, in_memory):
    return write_extract(tmp_path / "x", [("Dutch", "Basic", 2, 1994, 3)])


@pytest.mark.slow
def test_a_start_keeps_its_event_while_others_come_and_go(dutch):
    runs = [plan(dutch, only(MAR, APR, MAY))]
    first = identities(runs[0])
    for mondays in ((FEB, MAR, APR, JUN), (FEB, APR, JUL), (FEB, MAY, JUL)):
        runs.append(moved_to(runs[-1], *mondays))
    second, third, last = map(identities, runs[1:])
    assert second == {FEB: second[FEB], MAR: first[MAR], APR: first[APR], JUN: first[MAY]}
    assert second[FEB] not in first.values()
    assert third == {FEB: second[FEB], APR: first[APR], JUL: first[MAY]}
    assert last == {FEB: second[FEB], MAY: first[APR], JUL: first[MAY]}
    assert [events(run)[0].sequence for run in runs] == [1, 2, 3, 4]
    [cancelled] = events(runs[-1], name="cancelled.ics")
    assert (cancelled.uid, cancelled["status"]) == (first[MAR], "CANCELLED")

    back = moved_to(runs[-1], FEB, MAR, MAY, JUL)
    assert identities(back) == {**last, MAR: first[MAR]}
    assert events(back, name="cancelled.ics") == []


def test_splitting_and_merging_leave_one_event_a_week(dutch):
    first = identities(plan(dutch, only(MAR, MAR, MAR)))
    split = identities(moved_to(1, MAR, MAR, MAY))
    assert split[MAR] == first[MAR] != split[MAY]
    assert identities(moved_to(2, MAY, MAY, MAY)) == {MAY: split[MAY]}
    assert identities(3, name="cancelled.ics") == first


@pytest.mark.slow
def test_going_back_to_an_earlier_master_schedule_undoes_the_later_one(dutch):
    publish(str(plan(dutch, only(MAR, APR))), "Kim")
    first = identities(1)
    later = moved_to(1, FEB, MAR, MAY)
    draft = events(later)[0]
    assert (draft["status"], draft["summary"][:8]) == ("TENTATIVE", "[Draft] ")
    publish(str(later), "Kim")
    published = events(later)[0]
    publish("1", "Kim")
    assert draft.sequence < published.sequence < events(1)[0].sequence
    assert events(1)[0]["summary"] == "Dutch Basic: start of 1 section"
    assert identities(1) == first
    assert identities(1, name="cancelled.ics") == {FEB: published.uid}


@pytest.mark.slow
def test_events_outlive_renames_and_a_year_end(tmp_path, in_memory):
    needs = [("Dutch", "Basic", 2, year, 2) for year in (1994, 1995)]
    publish(str(plan(write_extract(tmp_path / "x", needs), QUICK)), "Kim")
    kept = {day: uid for day, uid in identities(1).items() if day > date(1994, 10, 1)}
    folder = write_extract(tmp_path / "y", [("Flemish", "Core", 2, 1995, 2)])
    renamed = "renamed: {Dutch: Flemish, Basic: Core}"
    publish(str(replan(folder, date(1994, 10, 1), renamed)), "Kim")
    assert identities(2, "Flemish") == kept != {}
    assert events(2, "Flemish", "cancelled.ics") == []


def test_a_plan_from_scratch_takes_over_the_master_schedule_s_events(dutch):
    publish(str(plan(dutch, only(MAR, MAY))), "Kim")
    assert identities(plan(dutch, only(FEB, MAR, MAY))).items() > identities(1).items()


@pytest.mark.slow
def test_a_department_s_files_hold_nothing_of_the_others(tmp_path, home):
    run = a_year_on(tmp_path / "x")
    label_run(str(run), "Kim", "Fewer in Greek")
    out = tmp_path / "out"
    out.mkdir()
    (out / "cancelled.ics").write_text("from an earlier export")
    assert "Wrote Dutch's" in osi("export", "published", "--language", "dutch", "--out", out).stdout
    assert not (out / "cancelled.ics").exists()
    with zipfile.ZipFile(io.BytesIO((out / "master_schedule.xlsx").read_bytes())) as book:
        sheets = b"".join(book.read(name) for name in book.namelist())
    everything = sheets + b"".join(f.read_bytes() for f in out.iterdir() if f.suffix != ".xlsx")
    assert b"$258,800 lasting" in sheets
    for foreign in (b"Greek", b"582,300", b"582300", b"Compared languages"):
        assert foreign not in everything
    mondays = [monday for monday, _, _ in starts(run, "Dutch")]
    assert [row["start_date"] for row in read_csv(out / "schedule.csv")] == list(map(str, mondays))
    written = Calendar.from_ical((out / "calendar.ics").read_bytes()).events
    assert [event.start for event in written] == mondays


def test_names_stay_text_and_a_language_without_a_plan_is_refused(tmp_path, home):
    name = "한국어; a, b: END:VEVENT " + "я" * 60
    needs = [(name, "Basic", 2, 1994, 1), ("Dutch", "Basic", 2, 1994, 1)]
    scenario = "synthetic: true\nlanguages: {Dutch: {max_instructors: {1994: 0}}}"
    run = plan(write_extract(tmp_path / "x", needs), scenario)
    [event] = events(run, name)
    assert event["summary"] == f"[Synthetic] [Draft] {name} Basic: start of 1 section"
    for asked, fault in (("Dutch", "nothing to hand out"), ("Duch", "Did you mean 'Dutch'")):
        with reading() as db, pytest.raises(InputError, match=fault):
            department_files(db, run, asked)
