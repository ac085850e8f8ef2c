"""What rows mean, and the ways in which a table could be misread."""

from datetime import date

import pytest

from tests.warehouse.reading.extracts import BASIC, HEADER, demand, fault, faults, read, warned

SERVICES = "language,course,length_weeks,fiscal_year,service,students\n"
BOTH = "language,course,length_weeks,fiscal_year,service,students,sections\n"
WIDE = "language,length,FY94,FY95\nGerman,34,10,8\n"
STARTS = "language,course,start_date,sections,length_weeks\n"


def test_every_fault_is_reported_with_its_place(tmp_path):
    found = faults(
        tmp_path,
        requirements="Title\n\n" + HEADER + "German,Basic,long,1994,many\nGerman,,,,4\n",
        carryover="Language,Sections,Weeks left\nGerman,0.3,4\n",
        settings="\nsection_sise: 8",
    )
    assert [(f.place.file, f.place.row, f.place.column) for f in found] == [
        ("carryover.csv", 2, "Sections"),
        ("requirements.csv", 4, "length_weeks"),
        ("requirements.csv", 4, "students"),
        ("requirements.csv", 5, "length_weeks"),
        ("requirements.csv", 5, "fiscal_year"),
        ("requirements.csv", 5, "course"),
        ("settings.yaml", 2, ""),
    ]
    assert all(f.remedy for f in found)


@pytest.mark.parametrize(
    ("text", "row", "words"),
    [
        (BASIC + "GERMAN,basic,34,FY94,7", 3, "repeats row 2"),
        (SERVICES + "German,Basic,34,1994,Army,4\nGerman,Basic,34,1994,army,5", 3, "repeats"),
        (SERVICES + "German,B,3,94,Army,4\nGerman,B,3,94,Navy,5\nGerman,B,3,94,,9", 4, "sum"),
        (BOTH + "German,Basic,34,1994,Army,4,\nGerman,Basic,34,1994,Navy,,1", 2, "only sections"),
        (BASIC + "German,Short,2,1994,1,200", 3, "6 cells"),
        (HEADER.strip() + ",notes\nGerman,Basic,34,1994,1,200,", 2, "7 cells"),
        (BASIC + 'German,"Short,2,1994,1\nGerman,Long,9,1994,1', 3, "quotation"),
        (BASIC + 'German,"Short,2,1994,1\nGerman,Long",9,1994,1', 3, "quotation"),
        (BASIC + "German;Short;2;1994;1", 3, "not divided"),
        (BASIC + "German,Short,2,1994,1\n,Long,9,1994,1", 4, "language is empty"),
        (BASIC + "SECRET\n,Long,9,1994,1", 4, "language is empty"),
        (BASIC + "German,Basic,34,1995,1\nGerman,,34,1996,1", 4, "course is empty"),
        (BASIC + "German,Total Immersion,,1994,1", 3, "length is empty"),
        (BASIC + "language,course,fiscal_year,length_weeks,students", 3, "second header"),
        (BASIC + "German,Basic,34,1996,1", 3, "nothing for FY1995"),
        (BASIC + "German,Basic,34,2004,1", 3, "at most 6 years"),
        (HEADER.strip() + ",Students\nGerman,Basic,34,1994,1,2", 1, "could each be"),
        (BASIC.replace("length_weeks", "Length (days)"), 1, "no column for length_weeks"),
        (BASIC.replace("students", "Section No"), 1, "no column for students or sections"),
        (WIDE, 1, "students or sections"),
        ("Sections, from student input\n" + WIDE, 2, "students or sections"),
        ("Up to 10 students\n" + WIDE, 2, "students or sections"),
        ("Sections\n" + WIDE.replace("FY95", "1994-95"), 2, "not clearly one fiscal year"),
        ("Sections\n" + WIDE.replace("FY95", "1994"), 2, "could each be"),
        (HEADER, None, "no rows"),
        ("", None, "no rows"),
        ("German,Basic,34,1994,20", None, "No header"),
        ("<html><table>", None, "web page"),
        ("%PDF\x01\x02", 1, "other than text"),
    ],
)
def test_doubtful_requirements_are_refused(tmp_path, text, row, words):
    found = fault(tmp_path, requirements=text)
    assert words in found.message
    assert found.place.row == row


def test_students_add_up_before_sections_are_counted(tmp_path):
    loaded = read(tmp_path, requirements=BOTH + "German,B,3,94,Army,4,1\nGerman,B,3,94,Navy,4,1")
    assert demand(loaded) == [("German", "B", 3, 1994, 8, None)]
    assert "says 2 sections" in warned(loaded)


def test_sections_that_agree_with_the_settings_pass(tmp_path):
    settings = "half_sections: true\nlanguages: {german: {courses: {b: {section_size: 6}}}}"
    loaded = read(tmp_path, requirements=BOTH + "German,B,3,94,,15,2.5", settings=settings)
    assert warned(loaded) == ""


def test_an_unknown_column_tells_rows_apart_aloud_and_notes_do_not(tmp_path):
    rows = "German,Basic,34,1994,a,4\nGerman,Basic,34,1994,b,5"
    loaded = read(tmp_path, requirements=SERVICES.replace("service", "Quarter") + rows)
    assert demand(loaded)[0][4] == 9
    assert "'Quarter'" in warned(loaded)
    assert (
        "repeats"
        in fault(tmp_path, requirements=SERVICES.replace("service", "Notes") + rows).message
    )


def test_totals_in_the_course_column_are_left_out(tmp_path):
    totals = "German,Subtotal,34,1994,20\n,Basic total,,,20\nGerman,Total for German,,1994,20"
    assert len(demand(read(tmp_path, requirements=BASIC + totals))) == 1


def test_a_note_is_left_out_aloud(tmp_path):
    loaded = read(tmp_path, requirements=BASIC + ",,-,,-\nSource: the registrar, October")
    assert len(demand(loaded)) == 1
    assert [warning.place.row for warning in loaded.warnings] == [4]


def test_empty_cells_under_years_are_zero_aloud(tmp_path):
    text = "language,length,FY94,FY95,FY96\nGerman,34,10,8,\nGerman,2,,1,\n"
    loaded = read(tmp_path, requirements=text, settings="wide_numbers: students")
    assert [row[3:5] for row in demand(loaded)] == [(1994, 10), (1995, 8), (1994, 0), (1995, 1)]
    assert [(w.place.row, w.place.column) for w in loaded.warnings] == [(1, "FY96"), (3, "FY94")]


def test_students_and_sections_under_each_year(tmp_path):
    text = "language,length,FY94,,FY95,\n,,Students,Sections,Students,Sections\nThai,9,20,2,,3"
    assert [row[3:] for row in demand(read(tmp_path, requirements=text))] == [
        (1994, 20, None),
        (1995, None, 3),
    ]


def test_headers_that_contradict_the_setting_are_refused(tmp_path):
    found = fault(tmp_path, requirements=",,Sections\n" + WIDE, settings="wide_numbers: students")
    assert "wide_numbers" in found.message


def test_a_column_can_be_ignored(tmp_path):
    text = HEADER.strip() + ",sections\nGerman,Basic,34,1994,20,5"
    loaded = read(tmp_path, requirements=text, settings="columns: {students: ignore}")
    assert demand(loaded)[0][4:] == (None, 5)


def test_two_lengths_in_different_years(tmp_path):
    loaded = read(tmp_path, requirements=BASIC + "German,Basic,36,1995,20")
    assert [row[1:3] for row in demand(loaded)] == [("Basic", 34), ("Basic", 36)]
    assert "34 and 36 weeks" in warned(loaded)


def test_two_lengths_in_one_year_are_two_courses(tmp_path):
    manual = STARTS + "german,BASIC,1993-10-04,1,36\nGerman,basic (34 weeks),1993-10-04,1,\n"
    loaded = read(tmp_path, requirements=BASIC + "German,Basic,36,1994,5", manual_schedule=manual)
    assert [row[1] for row in demand(loaded)] == ["Basic (34 weeks)", "Basic (36 weeks)"]
    assert [row.course for row in loaded.extract.manual_schedule] == [
        "Basic (36 weeks)",
        "Basic (34 weeks)",
    ]
    assert fault(tmp_path, manual_schedule=manual + "German,Basic,1993-10-04,1,").place.row == 4


@pytest.mark.parametrize("slip", ["Gemran", "Germann", "Gérman", "German."])
def test_near_duplicate_languages(tmp_path, slip):
    loaded = read(tmp_path, requirements=f"{BASIC}{slip},Basic,34,1994,1\nKorean,Basic,9,1994,1")
    (warning,) = loaded.warnings
    assert f"'{slip}' looks like 'German'" in warning.message


def test_optional_rows_are_kept_as_they_are(tmp_path):
    loaded = read(
        tmp_path,
        requirements=BASIC,
        carryover="language,sections,weeks_remaining\n" + "Germen,2,3\n" * 2,
        manual_schedule=STARTS + "German,Unheard of,1993-12-06,1,\n" * 2,
        actual_starts=STARTS + "German,Basic,1993-10-04,0,30\n",
    )
    assert len(loaded.extract.carryover) == len(loaded.extract.manual_schedule) == 2
    assert [row.place.row for row in loaded.extract.manual_schedule] == [2, 3]
    assert [(r.sections, r.length_weeks) for r in loaded.extract.actual_starts] == [(0, 30)]
    (warning,) = loaded.warnings
    assert "Did you mean 'German'?" in warning.remedy


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("staff", "language,fiscal_year,instructors\nGerman,1993,4\ngerman,FY93,4"),
        ("manual_totals", "language,instructor_years\nGerman,4\n,4"),
        ("manual_totals", "language,instructor_years,fiscal_year\nGerman,4,1994\nGerman,4,"),
    ],
)
def test_a_figure_given_twice_is_refused(tmp_path, table, text):
    assert fault(tmp_path, requirements=BASIC, **{table: text}).place.row == 3


def test_a_courses_length_is_not_taken_for_its_weeks_remaining(tmp_path):
    text = "language,sections,length,until\nGerman,2,34,1993-11-05"
    assert "whole length" in fault(tmp_path, requirements=BASIC, carryover=text).message


NAMED = "language,course,start_date,sections,weeks_remaining,team_size,data\n"


def classes(loaded):
    return [
        (row.course, row.monday, row.sections, row.weeks_remaining, row.team_size)
        for row in loaded.extract.carryover
    ]


def test_carry_over_keeps_its_course_start_and_team(tmp_path):
    rows = (
        "German,BASIC.,1993-06-09,1,10,3",
        "German,Old course,1993-08-02,1,20,2",
        "German,,,2,30,2",
        "German,Basic,1993-03-01,0,0,",
        "German,Basic,1993-03-08,1,0,",
        "German,,,0,0,",
    )
    text = NAMED + "".join(f"{row},synthetic\n" for row in rows)
    loaded = read(tmp_path, requirements=BASIC, carryover=text)
    assert classes(loaded) == [
        ("Basic", date(1993, 6, 7), 1, 10, 3),
        ("Old course", date(1993, 8, 2), 1, 20, 2),
        (None, None, 2, 30, 2),
        ("Basic", date(1993, 3, 1), 0, 0, None),
        ("Basic", date(1993, 3, 8), 1, 0, None),
        (None, None, 0, 0, None),
    ]
    assert not loaded.warnings


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("course,start_date,team_size", "?,last spring,two or three"),
        ("course,start_date,team_size", ",1993-10-04,0"),
        ("course,start_date,team_size", ",03/04/1993,2.5"),
        ("title,date,instructors", "Basic,1993-06-07,3"),
        ("course,Course,start,begin date", "Basic,Short,1993-06-07,1993-06-14"),
    ],
)
def test_carry_over_details_in_doubt_are_unknown_and_no_fault(tmp_path, headers, cells):
    text = f"language,sections,weeks_remaining,{headers}\nGerman,2,5,{cells}\n"
    loaded = read(tmp_path, requirements=BASIC, carryover=text)
    assert classes(loaded) == [(None, None, 2, 5, None)]
    assert not loaded.warnings


def test_carry_over_details_follow_the_offices_headers_and_date_order(tmp_path):
    loaded = read(
        tmp_path,
        requirements=BASIC,
        carryover="language,Kurs,Convene date,sections,weeks left\nGerman,basic,07/06/1993,2,5",
        settings="columns: {Kurs: course}\ndate_order: day_first",
    )
    assert classes(loaded) == [("Basic", date(1993, 6, 7), 2, 5, None)]


def test_a_class_that_is_yet_to_start_is_not_said_to_have_ended(tmp_path):
    text = "language,course,start_date,end_date,sections\nGerman,Basic,1993-11-01,1994-07-01,1"
    assert classes(read(tmp_path, requirements=BASIC, carryover=text)) == [(None, None, 1, 0, None)]


def test_a_complete_total_row_is_left_out_aloud(tmp_path):
    text = "language,service,sections,weeks_remaining\nGerman,Army,2,3\nGerman,Total,2,3"
    loaded = read(tmp_path, requirements=BASIC, carryover=text)
    assert len(loaded.extract.carryover) == 1
    assert "taken for a total" in warned(loaded)
