"""People get notice, held starts give way when they must, and every change has its reason."""

from datetime import date, timedelta

import pytest

from tests.support import notes, osi_here, select, starts, what_if
from tests.years.korean import (
    APRIL,
    BASIC,
    JULY,
    REFRESHER,
    changes,
    figures,
    moved_by_hand,
    own_schedule,
)
from warehouse.office.publishing import publish

pytestmark = pytest.mark.slow

FEBRUARY, MAY = date(2027, 2, 15), date(2027, 5, 3)


def reasons(run):
    return {(row["change"], row["from_date"]): row["reason"] for row in changes(run)}


def test_nothing_new_or_moved_starts_within_the_freeze(office):
    office.kept()
    day, none = date(2027, 2, 20), [(BASIC, FEBRUARY, 0)]
    soonest = {
        weeks: min(
            row["to_date"]
            for row in changes(
                office.draft(
                    day, f"{{freeze_weeks: {weeks}, stability_first: false}}", actual_starts=none
                )
            )
            if row["to_date"]
        )
        for weeks in (0, 8)
    }
    assert soonest[0] < day + timedelta(weeks=8) <= soonest[8]


def test_a_start_at_short_notice_is_flagged_when_there_is_no_other_plan(office):
    office.kept()
    run = office.draft(date(2027, 9, 10), students={(REFRESHER, 2027): 60})
    [added] = changes(run)
    assert (added["short_notice"], added["to_date"]) == (True, date(2027, 9, 27))  # the latest week
    assert added["reason"] == (
        "FY2027 needs 6 sections, and 5 were planned. It starts at short notice, since there is "
        "no plan otherwise."
    )
    assert "of notice, since there is no plan otherwise" in notes(run)
    edited = moved_by_hand(run, BASIC, date(2028, 2, 14), date(2028, 2, 21))
    assert f"on {added['to_date']} at short notice" in osi_here("publish", edited).stdout


def test_a_frozen_start_gives_way_to_a_closed_week(office):
    office.kept()
    run = office.draft(JULY, "closed_weeks: [2027-07-05]")
    assert reasons(run)["moved", date(2027, 7, 5)] == "It cannot stay, since that week is closed."
    assert all(row["to_date"] >= JULY + timedelta(weeks=4) for row in changes(run))


def test_the_fewest_frozen_starts_give_way_to_a_cap(office):
    office.kept()
    day, frozen = date(2027, 8, 20), date(2027, 8, 23)
    run = office.draft(day, "max_instructors: {2027: 24}", staff=[(2027, 24)])
    [moved] = [row for row in changes(run) if row["from_date"] == frozen]
    assert (moved["sections"], figures(run)["staff"][0]) == (1, 24)
    assert f"{REFRESHER} on {frozen} was frozen or placed by hand, but gives way" in notes(run)
    too_few = office.draft(day, "max_instructors: {2027: 18}", staff=[(2027, 18)])
    assert "is the least that works" in figures(too_few)["explanation"]


@pytest.mark.parametrize(
    ("scenario", "extract", "reason"),
    [
        ("closed_weeks: [2027-05-03]", {}, "that week is closed"),
        ("", {"students": {(BASIC, 2027): 30}}, "demand leaves 0 sections to start"),
    ],
)
def test_a_start_that_was_placed_by_hand_gives_way_for_good(office, scenario, extract, reason):
    edited = publish(str(moved_by_hand(office.kept(), BASIC, date(2027, 7, 5), MAY)), "test")
    assert list(reasons(edited).values()) == ["It was moved by hand."]
    assert MAY in {s[0] for s in starts(office.draft(APRIL, "stability_first: false"), "Korean")}
    run = office.replan(APRIL, scenario, **extract)
    assert MAY in {row["from_date"] for row in changes(run)}
    assert all(row["reason"] for row in changes(run))
    assert f"{BASIC} on {MAY} was placed by hand, but gives way" in notes(run)
    assert reason in notes(run)
    assert str(MAY) + "): 1" not in notes(office.draft(APRIL))


def test_it_gives_way_in_a_what_if_too_but_a_written_pin_does_not(office):
    edited = moved_by_hand(office.kept(), BASIC, date(2027, 7, 5), MAY)
    assert "gives way: that week is closed" in notes(what_if("closed_weeks: [2027-05-03]", edited))
    pinned = f"languages: {{Korean: {{courses: {{{BASIC}: {{pinned: {{{MAY}: 1}}}}}}}}}}"
    run = what_if("closed_weeks: [2027-05-03]", what_if(pinned, edited))
    assert "Remove the pin" in figures(run)["explanation"]


@pytest.mark.parametrize("students", [85, 90, 95])
def test_half_sections_get_notice_and_give_way_too(office, students):
    halves = {"settings": "half_sections: true"}
    was = [(BASIC, "2027-07-12", 2.5) if row[1] == "2027-07-12" else row for row in own_schedule()]
    office.kept(students={(BASIC, 2027): 85}, manual_schedule=was, **halves)
    scenario = "{stability_first: false, max_instructors: {2027: 22}}"
    run = office.draft(
        JULY, scenario, students={(BASIC, 2027): students}, staff=[(2027, 22)], **halves
    )
    assert figures(run)["staff"][0] == 22
    soon = [c for c in changes(run) if c["to_date"] and c["to_date"] < JULY + timedelta(weeks=4)]
    assert all(change["short_notice"] for change in soon)


def test_each_kind_of_change_says_why_it_is_there(office):
    office.kept()
    slip = [(BASIC, FEBRUARY, 0), (BASIC, "2027-02-22", 1)]
    students = {(REFRESHER, 2028): 40, (REFRESHER, 2029): 0}
    run = office.draft(APRIL, "max_instructors: {2028: 22}", actual_starts=slip, students=students)
    said = {row["reason"] for row in select("change_list", run_id=run)}
    assert {
        "This is what really started.",
        "FY2028 needs 4 sections, and 5 were planned.",
        "The course has no demand in FY2029.",
    } < said
    assert any(reason.endswith("not 22, and its limit is 22.") for reason in said)
