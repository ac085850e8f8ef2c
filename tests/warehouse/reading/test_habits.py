"""Each habit in other words and shapes: read rightly, or asked about with a choice that works."""

import pytest

from tests.warehouse.reading.extracts import (
    answered,
    demand,
    faults,
    read,
    warned,
    write,
    write_book,
)
from tests.warehouse.reading.habits import (
    ASKED,
    HEAD,
    PLAIN,
    READ,
    SERVICES,
    by_service,
    lengths,
    with_column,
)
from warehouse.reading.extract import read_extract, review_extract

RIGHT = [
    ("Dutch", "Basic", 26, 2028, 34, None),
    ("Dutch", "Basic", 26, 2029, 28, None),
    ("Thai", "Basic", 48, 2028, 21, None),
]


@pytest.mark.parametrize("habit", READ)
def test_what_is_read(tmp_path, habit):
    text, words = READ[habit]
    loaded = read(tmp_path, requirements=text)
    assert sorted(demand(loaded)) == RIGHT
    assert len(loaded.warnings) == bool(words)
    assert words in warned(loaded)


@pytest.mark.parametrize("habit", ASKED)
def test_what_is_asked(tmp_path, habit):
    text, words, label = ASKED[habit]
    (question,) = faults(tmp_path, requirements=text)
    assert words in question.message
    assert sorted(demand(answered(tmp_path, question, label))) == RIGHT


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lengths("Length (hours)", 780, 1440), "is in hours"),
        (lengths("Length,Unit", "6,months", "11,months"), "not a number of weeks or days"),
        (PLAIN.replace("\n", "\n,,,,(hundreds)\n", 1), "no column for students"),
        (PLAIN.replace("Students", "Count of Students"), "no column for students"),
        (PLAIN + "Thai,Short,,2028,21", "length is empty"),
        (PLAIN + "#REF!,#REF!,#REF!,#REF!,#REF!", "#REF!"),
        (PLAIN + "Thai,(blank),8,2028,4", "not a name"),
        (by_service("Army,Navy", "1,2", "1,1", "2,0"), "students or sections"),
    ],
)
def test_what_is_refused(tmp_path, text, words):
    assert words in faults(tmp_path, requirements=text)[0].message


def test_a_service_that_equals_the_others_by_chance_counts(tmp_path):
    rows = [f"Thai,B,8,2028,{name},{n}" for name, n in (("Army", 20), ("Navy", 10), ("USAF", 10))]
    loaded = read(tmp_path, requirements="\n".join([SERVICES + "Who,Students", *rows]))
    assert (demand(loaded)[0][4], warned(loaded)) == (40, "")


@pytest.mark.parametrize(
    "text",
    [
        ",,,FY28,,,FY29\nLanguage,Course,Length,Army,Navy,Total,Army,Navy,Total\n@10,24,34,20,8,28",
        "Language,Course,Length,FY28,,FY29,\n,,,Army,Navy,Army,Navy\n@10,24,20,8",
        ",,,Army,,Navy,,Total\nLanguage,Course,Length,FY28,FY29,FY28,FY29,FY28,FY29\n"
        "@10,20,24,8,34,28",
        "Language,Course,Length,FY28 Army,FY28 Navy,FY29 Army,FY29 Navy,Total\n@10,24,20,8,62",
        "Language,Course,Length,FY28 students,FY29 students\n,,-,-,-\n@34,28",
        "Language,Course,Length,FY28 students,FY29 students\n,,(weeks),(seats),(projected)\n@34,28",
        ",,,FY28,FY29\nLanguage,Course,Length,Students,Students,Notes\n@34,28,none",
        ",,,Students\nLanguage,Course,Length,2027-28,2028-29\n@34,28",
    ],
)
def test_headers_that_span_columns(tmp_path, text):
    loaded = read(tmp_path, requirements=text.replace("@", "Dutch,Basic,26,"))
    assert (demand(loaded), warned(loaded)) == (RIGHT[:2], "")


def test_a_unit_says_whether_a_row_is_students_or_sections(tmp_path):
    loaded = read(tmp_path, requirements=with_column("Unit", "seats", "classes"))
    assert demand(loaded) == [*RIGHT, ("Thai", "Short", 8, 2028, None, 40)]


def test_names_that_a_sign_or_a_point_sets_apart_stay_apart(tmp_path):
    names = ["Level 2", "Level 2+", "Unit 1.1", "Unit 11"]
    rows = [f"Thai,{name},8,{2028 + n},5" for n, name in enumerate(names)]
    assert [
        row[1] for row in demand(read(tmp_path, requirements="\n".join([HEAD, *rows])))
    ] == names


@pytest.mark.parametrize(
    ("title", "dutch", "words"), [("Length", 180, "Every course"), ("Weeks", 40, "The Thai course")]
)
def test_lengths_of_over_three_years_are_said_aloud(tmp_path, title, dutch, words):
    assert words in warned(read(tmp_path, requirements=lengths(title, dutch, 240)))


def table(text):
    return [line.split(",") for line in text.splitlines()]


def test_a_sheet_for_each_language_beside_a_summary(tmp_path):
    head = "Course,Length,FY,Students\n"
    sheets = {
        "Summary": table(head + "Basic,26,2028,55"),
        "Dutch": table(head + "Basic,26,2028,34\nBasic,26,2029,28"),
        "Thai requirements": table(head + "Basic,48,2028,21"),
        "Thai staff": table("Instructors,FY\n6,2027"),
    }
    loaded = read_extract(write_book(tmp_path / "plan.xlsx", sheets))
    assert (sorted(demand(loaded)), loaded.extract.payroll("Thai")) == (RIGHT, {2027: 6})
    assert [str(warning.place) for warning in loaded.warnings] == ["plan.xlsx, sheet Summary"]


def test_a_languages_sheet_that_cannot_be_read_is_not_passed_over(tmp_path):
    sheets = {"Dutch": table(PLAIN)[:3], "Thai": table("Course,Span,FY,Students\nBasic,48,2028,21")}
    (found,) = faults(write_book(tmp_path / "plan.xlsx", sheets))
    assert (found.place.sheet, "length_weeks" in found.message) == ("Thai", True)


def test_a_file_for_each_year_or_service(tmp_path):
    head = "Language,Course,Length,Students\n"
    files = {
        "Army demand FY28": head + "Dutch,Basic,26,30\nThai,Basic,48,21",
        "demand_FY28_Navy": head + "Dutch,Basic,26,4",
        "requirements 2029": head + "Dutch,Basic,26,28",
        "requirements old": PLAIN,
    }
    loaded = read(tmp_path, **files)
    assert sorted(demand(loaded)) == RIGHT
    assert [str(warning.place) for warning in loaded.warnings] == ["requirements old.csv"]
    assert "requirements old.csv" not in loaded.files


@pytest.mark.parametrize(
    "other",
    [
        {"requirements 2026": PLAIN.replace("2028", "2026").replace("2029", "2027")},
        {"requirements Army": PLAIN},
    ],
)
def test_an_earlier_extract_or_one_services_share_is_not_added_in_silence(tmp_path, other):
    assert "second source" in faults(tmp_path, requirements=PLAIN, **other)[0].message


def test_notes_beside_the_tables_are_passed_over(tmp_path):
    loaded = read(tmp_path, requirements=PLAIN, **{"staff notes": 'He said, "soon'})
    assert (demand(loaded), "was not read" in warned(loaded)) == (RIGHT, True)


def test_two_sheets_for_the_same_courses_are_asked_about(tmp_path):
    sheets = {"Draft": table(PLAIN.replace("34", "50")), "Final": table(PLAIN)}
    write_book(tmp_path / "requirements.xlsx", sheets)
    (question,) = faults(tmp_path)
    assert demand(answered(tmp_path, question, "only 'Final'")) == RIGHT
    assert demand(answered(tmp_path, question, "Both"))[0][4] == 84


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("Class No,Start,Students\n@1,2027-10-04,12\n@2,2027-10-04,8\n@3,2027-10-18,9", ""),
        (
            "Section,Start\n@1,2027-10-04\n@2,2027-10-04\n@3,2027-10-18",
            "columns: {Section: sections}",
        ),
        ("Start,Seats\n@2027-10-04,12\n@2027-10-18,6", "languages: {Thai: {section_size: 6}}"),
        ("4-Oct-27,11-Oct-27,18-Oct-27,Total\n@2,,1,3\nTotal,,2,0,1,3", ""),
        ("46664,46678\n@2,1", ""),
        ("Week of 10/4/2027,Week of 10/18/2027\n@2,1", ""),
        ("Start (dd/mm/yy),Sections\n@04/10/27,2\n@18/10/27,1\n,,,3", ""),
    ],
)
def test_manual_schedules(tmp_path, text, settings):
    text = "Language,Course," + text.replace("@", "Thai,Basic,")
    rows = read(
        tmp_path, requirements=PLAIN, manual=text, settings=settings
    ).extract.manual_schedule
    weeks = [sum(row.sections for row in rows if row.monday.day == day) for day in (4, 18)]
    assert (weeks, sum(row.sections for row in rows)) == ([2, 1], 3)


def test_a_number_that_may_count_the_sections_is_asked_about(tmp_path):
    manual = "Language,Course,Start,Qty\nThai,Basic,2027-10-04,3"
    (question,) = faults(tmp_path, requirements=PLAIN, manual=manual)
    for label, sections in (("Qty (3), as students", 1), ("row is one section", 1)):
        assert answered(tmp_path, question, label).extract.manual_schedule[0].sections == sections


def test_a_cancelled_actual_start_says_that_nothing_started(tmp_path):
    actual = "Language,Course,Start,Sections,Status\nThai,Basic,2027-10-04,3,Cancelled"
    (row,) = read(tmp_path, requirements=PLAIN, actuals=actual).extract.actual_starts
    assert row.sections == 0


@pytest.mark.parametrize(
    ("dates", "settings", "weeks"),
    [
        ("3/1/2027,10/4/2027", "", 1),
        ("3/1/2027,12/24/2027", "", 11),  # in the break
        ("3/1/2027,2/18/2028", "closed_weeks: [2027-11-22]", 17),
        ("3/1/2027,9/24/2027", "", 0),
        ("1/10/2028,12/15/2028", "", 0),
    ],
)
def test_carryover_by_its_dates(tmp_path, dates, settings, weeks):
    text = f"Language,Sections,Length,Start date,Grad date\nThai,2,48,{dates}"
    loaded = read(tmp_path, requirements=PLAIN, carryover=text, settings=settings)
    assert [row.weeks_remaining for row in loaded.extract.carryover] == [weeks]
    assert ("left out" in warned(loaded)) == (weeks == 0)


def test_every_row_and_column_is_accounted_for(tmp_path):
    text = "Report\n" + with_column("Status,Room", ",B4", "Void,") + "\nTotal,,,,83\nSource: x"
    (account,) = review_extract(write(tmp_path, requirements=text)).tables
    assert account.counts == "3 rows of data, 2 headings, 1 note, 1 excluded row, 1 total"
    assert [column.use for column in account.columns][4:] == [
        "students",
        "whether the row counts",
        "not used",
    ]
