"""Answers are kept by the shape of a file, and what `osi check` says of an extract."""

import os
from datetime import date

import openpyxl
import pytest
import yaml

from tests.support import INSTITUTE, osi, plan, select, starts, write_extract
from tests.warehouse.reading.extracts import BASIC, THESIS, demand, faults, read, warned, write
from tests.warehouse.reading.file_kinds import zipped
from warehouse.reading.answers import Answer, answers_file, as_settings_file, forget, keep
from warehouse.reading.extract import read_extract, read_starts, review_extract
from warehouse.state.inbox import newest_extract

OWN = "Language,Course,Length,FY28 Qty,Version\nThai,Basic,8,30,Draft\nThai,Basic,8,20,Final"
ODD = BASIC.replace("students", "Qty")


def answer(folder, label):
    review = review_extract(folder)
    question = review.faults[0]
    (index,) = (n for n, choice in enumerate(question.choices) if label in choice.label)
    keep(review.tables[0].shape, Answer(question.message, question.choices, index))
    return review.tables[0].shape, question.message


@pytest.fixture
def folder(tmp_path, home):
    (tmp_path / "x").mkdir()
    return tmp_path / "x"


def test_the_next_file_of_the_same_shape_reads_without_questions(folder):
    asked = answer(write(folder, requirements=ODD), "as students")
    loaded = read(folder, requirements="Title\n" + ODD.replace("20", "31"))
    assert demand(loaded)[0][4] == 31
    assert "kept for these headers were used: columns (Qty: students)" in warned(loaded)
    assert "requirements/Qty" in select("runs", run_id=plan(folder))[0]["extract_settings"]

    assert faults(folder, requirements=ODD.replace("Qty", "Qty,Other"))
    forget(*asked)
    assert faults(folder, requirements=ODD)


def test_an_answer_holds_for_its_own_table_only(folder):
    answer(write(folder, requirements=ODD), "as students")
    (found,) = faults(folder, manual="language,course,start_date,Qty\nGerman,Basic,1993-10-04,2")
    assert found.place.file == "manual.csv"


def test_the_extracts_own_settings_win(folder):
    answer(write(folder, requirements=ODD), "as students")
    loaded = read(folder, settings="columns: {qty: sections}")
    assert (demand(loaded)[0][4:], warned(loaded)) == ((None, 20), "")


def test_a_new_version_is_asked_about_again(folder):
    text = OWN.replace("Qty", "students")
    answer(write(folder, requirements=text), "Only Final")
    assert demand(read(folder, requirements=text.replace("FY28", "FY29")))[0][3:5] == (2029, 20)
    (question,) = faults(folder, requirements=text + "\nThai,Basic,8,25,Revised")
    assert "'Revised'" in question.message


def test_downloaded_answers_read_the_file_alike(folder):
    answer(write(folder, requirements=ODD, settings="team_size: 3"), "as sections")
    before = read_extract(folder)
    answers_file().unlink()
    after = read(folder, settings=as_settings_file(before.settings))
    assert (after.extract, after.settings) == (before.extract, before.settings)
    assert yaml.safe_load(as_settings_file(after.settings))["team_size"] == 3


def test_damaged_answers_are_said_and_set_aside(folder, home):
    home.mkdir()
    answers_file().write_text("{")
    assert "kept answers cannot be read" in warned(read(folder, requirements=BASIC))
    answer(write(folder, requirements=ODD), "as students")
    assert demand(read_extract(folder))[0][4] == 20
    assert (home / "answers.damaged.json").read_text() == "{"


def test_the_inbox_takes_archives_and_a_file_for_each_language(folder):
    answer(write(folder, requirements=ODD), "as students")
    os.utime(folder / "requirements.csv", (0, 0))
    (folder / "Q2.zip").write_bytes(zipped({"Q2/requirements.csv": ODD.replace("20", "7")}))
    assert demand(read_extract(newest_extract(folder)))[0][4] == 7
    for old in list(folder.iterdir()):
        old.unlink()
    write(folder, **{"demand German": BASIC, "demand Thai": BASIC.replace("German", "Thai")})
    assert read_extract(newest_extract(folder)).extract.languages == ("German", "Thai")


@pytest.mark.parametrize("clean", [THESIS, INSTITUTE])
def test_a_clean_extract_has_no_warning_and_no_unused_column(home, clean):
    review = review_extract(clean)
    assert (review.faults, review.warnings) == ((), ())
    assert "not used" not in {column.use for table in review.tables for column in table.columns}


@pytest.mark.slow
def test_check_prints_the_account_and_what_differs(folder, home):
    write(folder, requirements=BASIC.replace("students", "students,Room"))
    printed = osi("check", folder).stdout
    assert "requirements.csv is the requirements: 1 row of data, 1 heading." in printed
    assert "Not used: Room." in printed
    assert "German: FY1994 20 students in 2 sections." in printed
    assert not home.exists()
    plan(folder)
    printed = osi("check", write(folder, requirements=BASIC.replace("20", "31"))).stdout
    assert "Basic in FY1994: 31 students, 34 weeks (was 20 students, 34 weeks)" in printed
    assert printed.splitlines()[-1].endswith(
        "4 sections to start, 0 carried over, a manual plan for 0. It can be planned."
    )


@pytest.mark.slow
def test_a_synthetic_runs_exports_read_back(folder, tmp_path):
    rows = [("Thai", course, 10, year, 4) for course in ("A", "B") for year in (2028, 2029)]
    run = plan(write_extract(folder, rows, "synthetic: true"))
    osi("export", run, "--out", tmp_path / "out")
    (workbook,) = (tmp_path / "out").glob("*.xlsx")
    expected = sorted(starts(run, "Thai"))
    for path in (workbook, tmp_path / "out" / "schedule.csv"):
        read_back, warnings = read_starts(path)
        assert (sorted((r.monday, r.course, r.sections) for r in read_back), warnings) == (
            expected,
            (),
        )

    book = openpyxl.load_workbook(workbook)
    for name in set(book.sheetnames) - {"Grid"}:
        del book[name]
    book.save(tmp_path / "grid.xlsx")
    for source in (workbook, tmp_path / "grid.xlsx", tmp_path / "out" / "schedule.csv"):
        target = source.rename(folder / f"manual_schedule{source.suffix}")
        loaded = read_extract(folder)
        read_back = sorted((r.monday, r.course, r.sections) for r in loaded.extract.manual_schedule)
        assert (read_back, warned(loaded)) == (expected, "")
        target.unlink()


def test_starts_keep_their_rows_of_nothing(folder):
    write(folder, edited="Language,Course,Start,Sections\nThai,A,2027-10-05,0\nthai,a,2027-10-11,2")
    rows, _ = read_starts(folder / "edited.csv")
    assert [(r.language, r.monday, r.sections) for r in rows] == [
        ("Thai", date(2027, 10, 4), 0),
        ("Thai", date(2027, 10, 11), 2),
    ]
