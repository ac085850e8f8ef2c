"""Each explanation names a change. The change works, and one step less does not."""

import pytest

from tests.support import plan, result, write_extract


def outcome(folder, rules):
    return result(plan(folder, f"languages: {{Dutch: {{{rules}}}}}"), "Dutch")


@pytest.fixture
def dutch(tmp_path, in_memory):
    def write(length, sections, **tables):
        return write_extract(tmp_path / "x", [("Dutch", "Basic", length, 1994, sections)], **tables)

    return write


@pytest.mark.parametrize("setting", ["max_instructors", "fixed_instructors"])
def test_a_staff_limit(dutch, setting):
    # 52 weeks outlast the year, so all four sections meet in its last week.
    folder = dutch(52, 4)
    explanation = outcome(folder, f"{setting}: {{1994: 3}}")["explanation"]
    assert "8 is the least that works" in explanation
    assert "confirms a plan, of 8 instructor-years" in explanation
    assert outcome(folder, f"{setting}: {{1994: 7}}")["status"] == "no_plan"
    assert outcome(folder, f"{setting}: {{1994: 8}}")["status"] == "planned"


def test_sections_under_way(dutch):
    folder = dutch(4, 1, carryover=[("Dutch", 2.5, 6)])
    explanation = outcome(folder, "max_instructors: {1994: 4}")["explanation"]
    assert "sections already under way need 5" in explanation


def test_too_many_starts(dutch):
    folder = dutch(1, 200)
    explanation = outcome(folder, "stages: [osi1]")["explanation"]
    assert "46 open weeks at 3 a week hold only 138" in explanation
    assert "Raise max_starts_per_week to 5, or lower that year's demand to 138" in explanation
    assert outcome(folder, "stages: [osi1], max_starts_per_week: 4")["status"] == "no_plan"
    assert outcome(folder, "stages: [osi1], max_starts_per_week: 5")["status"] == "planned"


@pytest.mark.parametrize(
    ("course", "expected"),
    [
        ("pinned: {1993-12-06: 1}", "Remove the pin; the nearest open week is 1993-11-15"),
        ("pinned: {1994-03-07: 3, 1994-04-04: 3}", "Lower the pin to 1"),
        ("pinned: {1994-03-07: 4}", "Raise max_starts_per_week to 4"),
        ("barred: [{first: 1993-10-01, last: 1994-09-30}]", "Lift the bar from 2 weeks"),
    ],
)
def test_pins_and_bars(dutch, course, expected):
    explanation = outcome(dutch(20, 4), f"courses: {{Basic: {{{course}}}}}")["explanation"]
    assert expected in explanation
    assert "confirms a plan" in explanation


def test_two_causes_are_both_named(dutch):
    rules = "max_instructors: {1994: 2}, courses: {Basic: {pinned: {1993-12-06: 1}}}"
    explanation = outcome(dutch(52, 2), rules)["explanation"]
    assert "Remove the pin" in explanation
    assert "4 is the least that works" in explanation
    assert "those changes" in explanation


def test_running_out_of_time_is_not_called_infeasible(dutch):
    found = outcome(dutch(20, 4), "time_limit_seconds: 0.000000001")
    assert found["status"] == "out_of_time"
    assert "One may well exist" in found["explanation"]
