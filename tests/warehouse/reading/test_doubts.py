"""Tables whose columns or rows could be read two ways, beyond the office's example files."""

import pytest
from xlsxwriter import Workbook

from tests.warehouse.reading.extracts import (
    answered,
    faults,
    read,
    says_only,
    warned,
    write,
    write_book,
)
from warehouse.reading.answers import Answer, keep
from warehouse.reading.extract import read_extract, review_extract
from warehouse.state.inbox import newest_extract

REQUIRED = "Language,Course,Length,FY,Students\nThai,Basic,48,2028,20\nThai,Basic,48,2029,20"
ROSTER = "\n".join(f"Teacher {n},Thai,2027,{{{n}}}" for n in range(4))

# The table, its sections by weeks left, and words of its one warning.
CARRYOVER = [
    (
        "Sections,Grad,Revised Grad\n@2,2028-01-21,2028-02-18\n@1,2027-12-10,n/a",
        {18: 2, 10: 1},
        "later",
    ),
    ("Sections,Grad Date,Revised Grad Date\n@2,2028-02-18,", {18: 2}, ""),
    ("Sections,Length (wks),Weeks Completed\n@2,48,30", {18: 2}, ""),
    ("Sections,Course Length,Current Week\n@2,48,31", {18: 2}, ""),
    ("Sections,Start Date,Length (days)\n@2,2027-03-08,240", {18: 2}, "240 days is 48 weeks"),
    ("Sections,Start Date\n@2,2027-03-08", {18: 2}, "its course's length was used"),
    ("Sections,Weeks left,Grad Date\n@2,27,2028-02-18", {18: 2}, "18 by 'Grad Date' and 27 by"),
    ("Sections,Weeks left,As of\n@2,27,2027-08-02", {18: 2}, "made 9 fewer"),
    ("Class,Service,Students,Sections,Weeks left\n@7,Army,12,2,18\n@7,Navy,7,2,18", {18: 2}, ""),
    ("Class,Section,Weeks left\n@27-1,1,18\n@27-1,2,18", {18: 2}, "one section"),
    ("Sections,Weeks left,Classroom,DLPT Date\n@2,18,114,2028-02-07", {18: 2}, ""),
]


@pytest.mark.parametrize(("text", "expected", "words"), CARRYOVER)
def test_carryover(tmp_path, text, expected, words):
    loaded = read(
        tmp_path, requirements=REQUIRED, carryover="Language," + text.replace("@", "Thai,")
    )
    found = {}
    for row in loaded.extract.carryover:
        found[row.weeks_remaining] = found.get(row.weeks_remaining, 0) + row.sections
    assert found == expected
    assert says_only(loaded, words)


def test_an_actual_start_may_be_cancelled_on_time_or_still_to_come(tmp_path):
    text = (
        "Language,Course,Planned Start,Actual Start,Sections\n"
        "@2027-10-04,Cancelled,1\n@2027-10-11,on time,1\n@2027-10-18,2027-10-25,2\n@2028-03-06,,1"
    )
    loaded = read(tmp_path, requirements=REQUIRED, actuals=text.replace("@", "Thai,Basic,"))
    starts = {row.monday.day: row.sections for row in loaded.extract.actual_starts}
    assert starts == {4: 0, 11: 1, 18: 0, 25: 2}


@pytest.mark.parametrize(
    ("header", "cells", "label", "right"),
    [
        ("% Time", ("50%", "50%", "100%", "100%"), "Read it as the instructors", 3),
        ("Position", ("Instructor", "Instructor", "Professor", "Secretary"), "Leave them out", 3),
        ("Separation Date", ("", "", "", "2026-06-30"), "Leave them out", 3),
    ],
)
def test_a_roster_names_who_may_not_count(tmp_path, header, cells, label, right):
    staff = f"Name,Language,FY,{header}\n{ROSTER.format(*cells)}"
    loaded = read(tmp_path, requirements=REQUIRED, staff=staff)
    (question,) = loaded.warnings
    assert (loaded.extract.payroll("Thai"), header in question.message) == ({2027: 4}, True)
    assert answered(tmp_path, question, label).extract.payroll("Thai") == {2027: right}


def test_a_revised_count_holds_where_it_is_filled_in(tmp_path):
    staff = "Language,FY,Instructors,Revised Instructors\nThai,2026,5,\nThai,2027,8,6"
    (question,) = read(tmp_path, requirements=REQUIRED, staff=staff).warnings
    loaded = answered(tmp_path, question, "Revised")
    assert (loaded.extract.payroll("Thai"), loaded.warnings) == ({2026: 5, 2027: 6}, ())


def test_rows_of_staff_add_up_by_school_but_not_by_quarter(tmp_path):
    staff = "Language,FY,Quarter,Instructors\nThai,2027,Q3,5\nThai,2027,Q4,4"
    question = faults(tmp_path, requirements=REQUIRED, staff=staff)[0]
    assert answered(tmp_path, question, "Only Q4").extract.payroll("Thai") == {2027: 4}


def test_a_confirmed_payroll_does_not_confirm_a_larger_one(tmp_path):
    staff = "Language,FY,Instructors\nThai,2027,{}"
    (question,) = faults(tmp_path, requirements=REQUIRED, staff=staff.format(280))
    assert not answered(tmp_path, question, "It is right").warnings
    assert "is 300 instructors" in faults(tmp_path, staff=staff.format(300))[0].message


def test_carryover_that_the_payroll_could_not_have_taught(tmp_path):
    carryover, staff = "Language,Sections,Weeks left\nThai,3,18", "Language,FY27\nThai,4"
    loaded = read(tmp_path, requirements=REQUIRED, carryover=carryover, staff=staff)
    assert says_only(loaded, "needs 6 instructors, and its payroll of FY2027 has 4")


def test_a_schedule_whose_sections_are_students(tmp_path):
    manual = "Language,Course,Start,Sections\nThai,Basic,2027-10-18,20"
    assert says_only(
        read(tmp_path, requirements=REQUIRED, manual=manual), "20 sections, for a demand of 4"
    )


def test_leaving_out_one_unnamed_sheet_leaves_the_others(tmp_path):
    write_book(tmp_path / "staff.xlsx", {"Sheet1": [["Language", "FY27"], ["Thai", 280]]})
    carried = [["Language", "Sections", "Weeks left"], ["Thai", 2, 18]]
    write_book(tmp_path / "carryover.xlsx", {"Sheet1": carried})
    (question,) = faults(tmp_path, requirements=REQUIRED)
    answered(tmp_path, question, "Do not read")
    extract = read_extract(tmp_path).extract
    assert (extract.staff, len(extract.carryover)) == ((), 1)


def test_an_answer_that_the_command_prints_can_be_pasted(tmp_path):
    staff = "Payroll: head count for FY27\nLanguage,Required,Assigned\nThai,5,4"
    (question,) = (
        w for w in read(tmp_path, requirements=REQUIRED, staff=staff).warnings if "FY" in w.remedy
    )
    setting = question.remedy.split("'")[1]
    assert read(tmp_path, settings=setting).extract.payroll("Thai") == {2026: 4}


def test_a_week_with_a_class_still_to_come_is_not_cancelled(tmp_path):
    text = (
        "Language,Course,Planned Start,Actual Start,Sections,Status\n"
        "@2027-10-04,,1,Cancelled\n@2028-03-06,,1,Cancelled\n@2028-03-06,,1,Planned"
    )
    loaded = read(tmp_path, requirements=REQUIRED, actuals=text.replace("@", "Thai,Basic,"))
    assert [(row.monday.month, row.sections) for row in loaded.extract.actual_starts] == [(10, 0)]
    assert "week of 2028-03-06, so that week stands" in warned(loaded)


def test_a_list_made_in_mid_year_leaves_out_the_classes_of_that_year(tmp_path):
    text = "As of 13 Dec 2027\nLanguage,Sections,Grad Date\nThai,2,2028-02-18\nThai,1,2028-09-29"
    rows = read(tmp_path, requirements=REQUIRED, carryover=text).extract.carryover_rows("Thai")
    assert [(row.sections, row.weeks_remaining) for row in rows] == [(2, 18)]


def test_last_years_list_stops_the_plan(tmp_path):
    text = "As of 14 Sep 2026\nLanguage,Sections,Grad Date\nThai,2,2027-02-19\nThai,1,2027-03-19"
    (question,) = faults(tmp_path, requirements=REQUIRED, carryover=text)
    assert "last year's" in question.message


def test_a_year_that_was_chosen_does_not_hold_for_the_next_list(tmp_path):
    staff = "Language,Instructors\nThai,{}"
    (question,) = read(tmp_path, requirements=REQUIRED, staff=staff.format(4)).warnings
    assert answered(tmp_path, question, "FY2026").extract.payroll("Thai") == {2026: 4}
    assert read(tmp_path, staff=staff.format(5)).extract.payroll("Thai") == {2027: 5}


def test_what_is_left_after_a_cut_is_no_mere_part(tmp_path):
    text = "Language,Course,Length,FY,Students,Cut,Seats after cut\nThai,Basic,48,2028,30,6,24"
    assert "'Seats after cut'" in warned(read(tmp_path, requirements=text))


def test_the_inbox_knows_a_file_by_the_answer_that_was_kept(tmp_path, home):
    (inbox := tmp_path / "inbox").mkdir()
    (inbox / "Our people.csv").write_text("Language,FY27\nThai,4")
    review = review_extract(write(inbox, requirements=REQUIRED))
    (asked,) = review.warnings
    keep(review.shape_for(asked.place), Answer(asked.message, asked.choices, 2))
    assert read_extract(newest_extract(inbox)).extract.payroll("Thai") == {2027: 4}


def test_a_column_of_sizes_counts_the_carryover_too_and_sets_no_rule(tmp_path):
    required = "Language,Course,Length,FY,Students,section_size\nThai,Core,48,2028,20,6"
    carryover = "Language,Course,Students,Weeks left\nThai,Basic,10,18"
    loaded = read(tmp_path, requirements=required, carryover=carryover)
    assert [row.sections for row in (*loaded.extract.requirements, *loaded.extract.carryover)] == [
        4,
        2,
    ]
    assert loaded.settings.given() == {}


def test_a_format_that_changes_no_meaning_leaves_the_number(tmp_path):
    with Workbook(tmp_path / "plan.xlsx") as book:
        demand, settings = book.add_worksheet("requirements"), book.add_worksheet("settings")
        demand.write_row(0, 0, ["Language", "Length", "FY", "Students"])
        demand.write_row(1, 0, ["Thai", 48, 2028])
        demand.write(1, 3, 20, book.add_format({"num_format": '0 "pax"'}))
        settings.write(0, 0, "hiring_cost")
        settings.write(0, 1, 5000, book.add_format({"num_format": "$#,##0"}))
    loaded = read_extract(tmp_path / "plan.xlsx")
    assert (loaded.extract.requirements[0].students, loaded.settings.hiring_cost) == (20, 5000)


def test_a_workbook_named_for_its_table_is_not_passed_over(tmp_path):
    odd = [["Language", "Teams", "To run"], ["Thai", 2, 18]]
    write_book(tmp_path / "carryover.xlsx", {"Now": odd, "Before": odd})
    assert "no column for" in faults(tmp_path, requirements=REQUIRED)[0].message
