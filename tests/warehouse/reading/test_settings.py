from datetime import date

import pytest

from model.faults import InputError
from tests.warehouse.reading.extracts import BASIC, fault, faults, read, write_book
from warehouse.reading.settings import parse_settings, read_settings


def scenario(tmp_path, text, encoding="utf-8"):
    (tmp_path / "scenario.yaml").write_bytes(text.encode(encoding))
    return read_settings(tmp_path / "scenario.yaml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_only_what_is_written_is_set(tmp_path, encoding):
    text = "name: Été\r\nlanguages:\r\n  No: {team_size: 010, half_sections: yes}\r\n"
    assert scenario(tmp_path, text, encoding).given() == {
        "name": "Été",
        "languages": {"No": {"team_size": 10, "half_sections": True}},
    }


def test_an_empty_file_sets_nothing(tmp_path):
    assert scenario(tmp_path, "# nothing yet\n").given() == {}


def test_a_file_may_name_its_own_encoding(tmp_path):
    assert scenario(tmp_path, "name: Русский\nencoding: cp1251", "cp1251").name == "Русский"


def test_references_share_settings(tmp_path):
    text = "languages:\n  A: &a {team_size: 3, section_size: 6}\n  B: {<<: *a, team_size: 1}"
    assert scenario(tmp_path, text).languages["B"].given() == {"team_size": 1, "section_size": 6}


BOMB = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("text", "row", "words"),
    [
        ("name: a\nsection_sise: 8", 2, "Did you mean 'section_size'?"),
        ("languages:\n  Thai:\n    courses:\n      B:\n        pined: {}", 5, "'pinned'?"),
        ("demand:\n- {scale: 2}\n- {scale: 2, langauge: Thai}", 3, "'language'?"),
        ("languages:\n  Thai:\n    demand: []", 3, "top level"),
        ("team_size: 2\nteam_size: 3", 2, "twice"),
        ("languages:\n  Thai: {}\n  THAI: {}", 3, "twice"),
        ("max_instructors:\n  2028: 4\n  FY2028: 5", 3, "twice"),
        ("max_instructors:\n  soon: 4", 2, "'soon' cannot stand under"),
        ("closed_weeks:\n- 1996-09-30\n- 1996-02-30", 3, "real date"),
        ("closed_weeks: [19960930]", 1, "YYYY-MM-DD"),
        ("closed_weeks:\n- 1996-09-02 to 1996-09-30\n- soon", 3, "item 2"),
        ("closed_weeks:\n- 1996-09-02\n- {first: 1996-09-30, last: 1996-09-02}", 3, "earlier date"),
        ("closed_weeks:\n- {first: 1996-09-02, last: 1996-09-30, lst: 1}", 2, "'last'?"),
        ("closed_weeks: [1996-09-02 to 2096-09-02]", 1, "at most 500"),
        ("away:\n- {first: 1996-09-02, last: 1996-09-30}", 2, "lacks 'instructors'"),
        ("away:\n- {first: 1996-09-02, last: 1996-09-30, instructors: 1, why: x}", 2, "reason"),
        ("weeks_out_of_class: 4.25", 1, "one decimal"),
        ("weeks_out_of_class: 50", 1, "26 or less"),
        ("weeks_between_sections: 1.5", 1, "whole number"),
        ("section_size: yes", 1, "whole number"),
        ("section_size: 0", 1, "1 or more"),
        ("section_size:", 1, "no value"),
        ("instructor_year_cost: 64,700", 1, "figures alone"),
        ("stages: [osi9]", 1, "'osi1'"),
        ("demand:\n- language: Thai", 2, "exactly one"),
        ("columns: {Qty: studnets}", 1, "'students'?"),
        ("encoding: klingon", 1, "not a known encoding"),
        ("languages:\n\tThai: {}", 2, "tabs"),
        ("name: 'open\nteam_size: 2", 1, "quotation mark"),
        ("name: a\n---\nname: b", 2, "one set"),
        ("name: !!python/name:int", 1, "special meaning"),
        ("team_size=2", None, "name: value"),
        ("name: &a [*a]", None, "nest"),
        pytest.param("[" * 2000, None, "nest", id="deep"),
        pytest.param(BOMB, None, "references", id="bomb"),
    ],
)
def test_a_fault_names_its_line_and_remedy(tmp_path, text, row, words):
    with pytest.raises(InputError) as caught:
        scenario(tmp_path, text)
    (found,) = caught.value.faults
    assert (found.place.file, found.place.row) == ("scenario.yaml", row)
    assert words in str(found)


def test_a_range_closes_each_of_its_weeks(tmp_path):
    text = "closed_weeks: [1995-07-05, {first: 1996-09-18, last: 1996-09-30}]"
    closed = ["1995-07-05", "1996-09-16", "1996-09-23", "1996-09-30"]
    assert scenario(tmp_path, text).given() == {"closed_weeks": closed}


def test_absences_of_the_same_weeks_and_reason_add_up_within_one_list(tmp_path):
    one = "- {first: 1996-09-02, last: 1996-09-30, instructors: 1, reason: Leave}\n"
    away = scenario(tmp_path, f"away:\n{one}{one.lower()}{one.replace('Leave', 'Lent')}").away
    assert [(a.reason, a.instructors) for a in away] == [("Leave", 2), ("Lent", 1)]


def test_settings_from_a_form():
    assert parse_settings({"max_instructors": {2028: 4}}).given() == {
        "max_instructors": {"2028": 4}
    }
    with pytest.raises(InputError) as caught:
        parse_settings({"team_size": True, 7: 1, "languages": {"Thai": {}, "thai": {}}}, "form")
    assert [found.place.file for found in caught.value.faults] == ["form"] * 3


def test_one_bad_setting_does_not_unsettle_the_others(tmp_path):
    text = "columns: {Qty: students}\nteam_size: many"
    found = fault(tmp_path, requirements=BASIC.replace("students", "Qty"), settings=text)
    assert "team_size" in found.message


def test_settings_on_a_sheet(tmp_path):
    rows = [
        ["Our rules"],
        ["Setting", "Value", "Why"],
        ["Instructor year cost", "$70,000", "new contract"],
        ["half_sections", True],
        ["team_size", ""],
        ["no_start_from", date(2027, 11, 20)],
        ["closed_weeks", date(1996, 9, 30)],
        ["closed_weeks", "1995-07-03, 1995-07-10 to 1995-07-17"],
        ["languages.German.max_instructors.1994", 20],
        ["languages.German.stages", "osi1"],
        ["languages.German.away", "{first: 1995-03-01, last: 1995-06-30, instructors: 3}"],
        ["Weeks out of class", 4.5],
        ["columns.No. booked", "students"],
        ["demand", "{language: German, scale: 1.5}"],
    ]
    write_book(tmp_path / "plan.xlsx", {"settings": rows})
    assert read(tmp_path, requirements=BASIC).settings.given() == {
        "instructor_year_cost": 70_000,
        "half_sections": True,
        "no_start_from": "11-20",
        "closed_weeks": ["1996-09-30", "1995-07-03", "1995-07-10", "1995-07-17"],
        "weeks_out_of_class": 4.5,
        "languages": {
            "German": {
                "max_instructors": {"1994": 20},
                "stages": ["osi1"],
                "away": [{"first": "1995-03-01", "last": "1995-06-30", "instructors": 3}],
            }
        },
        "columns": {"No. booked": "students"},
        "demand": [{"language": "German", "scale": 1.5}],
    }


def test_faults_on_a_sheet_name_their_rows(tmp_path):
    rows = [["team_size", 2], ["Team size", 3], ["colour", "red"], ["stages", "osi1", "osi2"]]
    write_book(tmp_path / "plan.xlsx", {"Settings": rows})
    found = faults(tmp_path, requirements=BASIC)
    assert [(f.place.sheet, f.place.row) for f in found] == [("Settings", n) for n in (2, 3, 4)]
