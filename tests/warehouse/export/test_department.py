"""One department's files, and its calendar from run to run."""

import io
import zipfile
from datetime import date, datetime

import pytest
import yaml
from icalendar import Calendar

from model.calendar import monday_of
from model.faults import InputError
from tests.dashboard.pages import open_page, words
from tests.offices import QUICK, a_year_on
from tests.support import osi_here, plan, read_csv, replan, select, starts, what_if, write_extract
from tests.warehouse.database_files import install, scrambled
from warehouse.database import back_up, reading
from warehouse.export.calendar_file import calendar_files
from warehouse.export.department import department_files
from warehouse.home import warehouse_path
from warehouse.office.labels import label_run
from warehouse.office.publishing import publish
from warehouse.reports.start_history import dropped_languages
from warehouse.storage import calendar_issues
from warehouse.storage.restoring import restore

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
    return {monday_of(event.start): event.uid for event in events(run_id, language, name)}


def export(language, out, *flags, expect=0):
    done = osi_here(
        "export", "published", "--language", language, "--out", out, *flags, expect=expect
    )
    return done.stdout + done.stderr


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
    sequences = [events(run)[0].sequence for run in runs]
    assert sequences == sorted(set(sequences))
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
    with reading() as db:
        assert dropped_languages(db, 2) == []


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
    assert "Wrote Dutch's" in export("dutch", out)
    assert not (out / "cancelled.ics").exists()
    with zipfile.ZipFile(io.BytesIO((out / "master_schedule.xlsx").read_bytes())) as book:
        sheets = b"".join(book.read(name) for name in book.namelist())
    everything = sheets + b"".join(f.read_bytes() for f in out.iterdir() if f.suffix != ".xlsx")
    assert b"$258,800 lasting" in sheets
    assert b"master_schedule.xlsx has the schedule" in (out / "cover_note.txt").read_bytes()
    for foreign in (b"Greek", b"582,300", b"582300", b"Compared languages"):
        assert foreign not in everything
    mondays = [monday for monday, _, _ in starts(run, "Dutch")]
    assert [row["start_date"] for row in read_csv(out / "schedule.csv")] == list(map(str, mondays))
    written = Calendar.from_ical((out / "calendar.ics").read_bytes()).events
    assert [monday_of(event.start) for event in written] == mondays


def test_names_stay_text_and_a_language_without_a_plan_is_refused(tmp_path, in_memory):
    name = "한국어; a, b: END:VEVENT " + "я" * 60
    needs = [(name, "Basic", 2, 1994, 1), ("Dutch", "Basic", 2, 1994, 1)]
    scenario = "synthetic: true\nlanguages: {Dutch: {max_instructors: {1994: 0}}}"
    run = plan(write_extract(tmp_path / "x", needs), scenario)
    [event] = events(run, name)
    assert event["summary"] == f"[Synthetic] [Draft] {name} Basic: start of 1 section"
    for asked, fault in (("Dutch", "nothing to hand out"), ("Duch", "Did you mean 'Dutch'")):
        with reading() as db, pytest.raises(InputError, match=fault):
            department_files(db, run, asked)


@pytest.mark.slow
def test_a_restored_schedule_wins_and_cancels_what_only_the_lost_runs_had(tmp_path, home, caplog):
    needs = [("Dutch", "Basic", 2, 1994, 2)]
    publish(str(plan(write_extract(tmp_path / "x", needs), only(MAR, APR))), "Kim")
    first = identities(1)
    back_up(tmp_path / "backup")
    more = write_extract(tmp_path / "y", [*needs, ("Thai", "Basic", 2, 1995, 1)])
    publish(str(plan(more, only(FEB, MAR, MAY))), "Kim")
    [lost, *_], [thai] = events(2), events(2, "Thai")

    restore(tmp_path / "backup")
    [cancelled] = events(1, name="cancelled.ics")
    assert (identities(1), cancelled.uid) == (first, lost.uid)
    assert lost.sequence < cancelled.sequence == events(1)[0].sequence
    export("Thai", tmp_path / "out")
    [written] = Calendar.from_ical((tmp_path / "out" / "cancelled.ics").read_bytes()).events
    assert written.uid == thai.uid

    scrambled(warehouse_path())
    restore(tmp_path / "backup")
    assert cancelled.sequence < events(1)[0].sequence < 2**31
    assert "cannot cancel calendar events" in caplog.text


def test_starts_after_the_last_year_are_cancelled_too(tmp_path, in_memory):
    needs = [("Dutch", "Basic", 2, year, 1) for year in (1994, 1995)]
    for folder, rows in (("x", needs), ("y", needs[:1])):
        publish(str(plan(write_extract(tmp_path / folder, rows), "stages: [osi1]")), "Kim")
    assert [event.uid for event in events(2, name="cancelled.ics")] == [events(1)[1].uid]


def test_the_sequence_rises_though_the_clock_goes_back(dutch, monkeypatch):
    draft = events(plan(dutch, only(MAR)))[0]
    monkeypatch.setattr(calendar_issues, "now", lambda: datetime(2001, 1, 1))
    publish("1", "Kim")
    assert events(1)[0].sequence == draft.sequence + 1


@pytest.mark.slow
def test_an_upgraded_warehouse_outranks_the_files_of_its_release(home):
    install(2, home)
    counted_then = len(select("runs")) + len(select("publications"))
    assert counted_then < events(1, "German")[0].sequence < 2**31


@pytest.mark.slow
def test_a_dropped_language_and_one_with_no_starts(tmp_path, in_memory):
    needs = [(language, "Basic", 2, 1994, 1) for language in ("Dutch", "Greek", "Thai")]
    publish(str(plan(write_extract(tmp_path / "x", needs), "stages: [osi1]")), "Kim")
    fewer = write_extract(tmp_path / "y", [("Dutch", "Basic", 2, 1994, 0), needs[2]])
    capped = "{stages: [osi1], languages: {Thai: {max_instructors: {1994: 0}}}}"
    publish(str(plan(fewer, capped)), "Kim", allow_missing=True)
    out = tmp_path / "out"

    def cancelled():
        return {
            monday_of(e.start): e.uid
            for e in Calendar.from_ical((out / "cancelled.ics").read_bytes()).events
        }

    out.mkdir()
    (out / "calendar.ics").write_text("from an earlier export")
    assert "no plan for Greek" in export("greek", out)
    assert ([file.name for file in out.iterdir()], cancelled()) == (
        ["cancelled.ics"],
        identities(1, "Greek"),
    )
    assert "add --cancellations" in export("Thai", out, expect=2)
    export("Thai", out, "--cancellations")
    assert cancelled() == identities(1, "Thai")
    (out / "calendar.ics").write_text("from an earlier export")
    assert "Dutch has no starts in run 2" in export("Dutch", out)
    assert ((out / "calendar.ics").exists(), cancelled()) == (False, identities(1))

    app = open_page("quarter")
    offered = [button.proto.label for button in app.get("download_button")]
    assert offered[2:] == ["Download its cancellations", "Download the cancellations"]
    assert app.selectbox[-1].options == ["Greek", "Thai"]
    assert "so it has no calendar" in words(app)
