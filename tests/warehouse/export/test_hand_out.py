"""A department's cover note and schedule, from one master schedule to the next."""

import io
from datetime import date

import openpyxl

from tests.support import osi_here, plan, replan, what_if, write_extract
from warehouse.database import reading
from warehouse.export.department import hand_out
from warehouse.office.publishing import publish

NEEDS = [("Dutch", "Basic", 2, 1994, 2), ("Greek", "Basic", 2, 1994, 1)]
PINNED = (
    "stages: [osi1]\nlanguages: {Dutch: {courses: {Basic: {pinned: "
    "{1994-03-07: 1, 1994-07-04: 1}}}}}"
)


def files(run_id, language="Dutch", today=date(1994, 1, 3)):
    with reading() as db:
        return hand_out(db, run_id, language, today)


def note(run_id, language="Dutch"):
    return " ".join(files(run_id, language)["cover_note.txt"].decode("utf-8-sig").split())


def revise(tmp_path, run_id, *mondays):
    rows = "".join(f"Dutch,Basic,{monday},1\n" for monday in mondays)
    (file := tmp_path / "edited.csv").write_text(f"language,course,start_date,sections\n{rows}")
    osi_here("revise", run_id, file)


def test_a_first_hand_out_is_three_files_that_begin_with_what_is_coming(tmp_path, in_memory):
    folder = write_extract(tmp_path / "x", NEEDS, PINNED, carryover=[("Dutch", 1, 40)])
    plan(folder, "{synthetic: true, name: Fewer in Greek}")
    assert "This is a DRAFT (run 1)" in note(1)
    assert "a calendar of its own" in note(1)
    publish("1", "Kim")
    said = note(1)
    for words in (
        "SYNTHETIC DATA",
        "This is the first master schedule for Dutch.",
        "Basic: 1 section runs from Tuesday 5 Jul 1994 to Friday 15 Jul 1994.",
    ):
        assert words in said
    assert not any(word in said for word in ("Greek", "cancelled.ics", "DRAFT"))

    content = files(1, today=date(1994, 7, 5))["schedule.xlsx"]
    [sheet] = openpyxl.load_workbook(io.BytesIO(content))
    assert "SYNTHETIC" in sheet["A3"].value
    rows = sheet.iter_rows(min_row=6, values_only=True)
    assert [(r[0], r[2] and str(r[2].date()), r[4]) for r in rows] == [
        ("Basic", "1994-07-05", "To come"),
        ("Carry-over", None, "Under way"),
        ("Basic", "1994-03-07", "Graduated"),
    ]

    out = tmp_path / "out"
    assert "--language" in osi_here("export", 1, "--hand-out", "--out", out, expect=2).stderr
    osi_here("export", 1, "--language", "dutch", "--hand-out", "--out", out)
    assert {f.name for f in out.iterdir()} == {"cover_note.txt", "schedule.xlsx", "calendar.ics"}


def test_the_note_spans_every_draft_between_two_publications_and_going_back(tmp_path, in_memory):
    extract = write_extract(tmp_path / "x", NEEDS)
    publish(str(plan(extract, "stages: [osi1]")), "Kim")
    revise(tmp_path, 1, "1994-03-07", "1994-07-04")
    publish("2", "Kim")
    revise(tmp_path, 2, "1994-04-04", "1994-07-04")
    revise(tmp_path, 3, "1994-09-05", "1994-07-04", "1994-02-07")
    last = what_if("holidays: none", 4)
    publish(str(last), "Kim")
    said = note(last)
    assert "(run 2)" in said
    assert "1 section is moved from Monday 7 Mar 1994 to Monday 7 Feb 1994. It was moved by" in said
    assert "1 section is added on Monday 5 Sep 1994. It was added by hand." in said
    assert "Tuesday 5 Jul 1994 now begins on Monday 4 Jul 1994. The public holidays" in said
    assert "Apr" not in said

    publish("2", "Kim", allow_stale=True)
    said = note(2)
    assert "1 section is cancelled on Monday 5 Sep 1994. This goes back to an earlier" in said
    assert "cancelled.ics" in said
    assert "SUPERSEDED" in note(last)


def test_a_rename_and_a_year_end_cancel_nothing(tmp_path, in_memory):
    needs = [(name, "Basic", 2, year, 1) for name in ("Dutch", "Greek") for year in (1994, 1995)]
    publish(str(plan(write_extract(tmp_path / "x", needs), "stages: [osi1]")), "Kim")
    later = [("Flemish", "Core", 2, 1995, 1), ("Flemish", "Core", 2, 1996, 1), needs[3]]
    renamed = "{renamed: {Dutch: Flemish}, languages: {Flemish: {renamed: {Basic: Core}}}}"
    publish(str(replan(write_extract(tmp_path / "y", later), date(1994, 10, 1), renamed)), "Kim")
    assert (
        "(run 1). - Dutch is now called Flemish. - Basic is now called Core. "
        "- FY1996 is new in this schedule, with 1 section. The next starts"
    ) in note(2, "Flemish")
    assert "No start of Greek has changed since the master schedule" in note(2, "Greek")

    publish("1", "Kim", allow_missing=True, allow_stale=True)
    said = note(1)
    assert "Flemish is now called Dutch. - Core is now called Basic." in said
    assert ("1 section is cancelled on" in said, "added" in said) == (True, False)
