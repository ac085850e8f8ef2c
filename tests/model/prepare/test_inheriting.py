"""Decisions last from one plan to the next."""

from datetime import date

import pytest

from model.extract import Extract, RequirementRow
from model.prepare.inheriting import Layers, inherited
from model.prepare.overlay import overlay
from model.prepare.rule_list import rules_in
from model.settings import Settings
from tests.model.prepare.replans import JANUARY, basic, changes
from tests.support import notes, plan, replan, result, scenario
from warehouse.office.publishing import publish

CAP = "languages: {Dutch: {max_instructors: {1994: 6, 1995: 8}}}"
CAPS = ["Dutch: staff cap (FY1994): 6", "Dutch: staff cap (FY1995): 8"]
COST = "instructor_year_cost: {}".format
BARRED = "languages: {{Dutch: {{courses: {{Basic: {{barred: [{}]}}}}}}}}".format


def handed_on(was_own="", decided="", own="", asked="", as_of=JANUARY, rows=None):
    old, new = (scenario(text) or Settings() for text in (was_own, own))
    required = (RequirementRow(*row[:4], sections=row[4]) for row in rows or basic(2, 2))
    master = Layers(old, overlay(old, scenario(decided)))
    layers, said = inherited(master, Extract(tuple(required)), new, scenario(asked), as_of)
    return layers, " ".join(said)


@pytest.mark.parametrize(
    ("given", "rules", "says"),
    [
        ({"decided": CAP}, CAPS, "kept: Dutch: staff cap (FY1994): 6; Dutch"),
        ({"was_own": CAP}, CAPS, "kept"),
        (
            {"was_own": COST(1), "decided": COST(2), "own": COST(1)},
            ["cost of an instructor-year: $2"],
            "kept",
        ),
        (
            {"was_own": COST(1), "decided": COST(2), "own": COST(3)},
            ["cost of an instructor-year: $3"],
            "extract's settings wins: cost of an instructor-year: $3, in place of $2",
        ),
        (
            {"decided": COST(2), "own": COST(3), "asked": COST(4)},
            ["cost of an instructor-year: $4"],
            "in the scenario wins",
        ),
        ({"decided": CAP, "as_of": date(1994, 10, 1)}, CAPS[1:], "time has passed: " + CAPS[0]),
        ({"decided": CAP, "rows": basic(2)}, CAPS[:1], "beyond the extract's years"),
        ({"decided": CAP, "rows": basic(2, 2, language="Thai")}, [], "no longer has"),
        (
            {"decided": CAP, "rows": basic(2, 2, language="Thai"), "own": "renamed: {dutch: Thai}"},
            [cap.replace("Dutch", "Thai") for cap in CAPS],
            "kept: Thai",
        ),
        (
            {"decided": BARRED("1993-11-01, 1994-05-02")},
            ["Dutch: Basic: barred weeks 1994-05-02"],
            "passed",
        ),
        ({"decided": BARRED("1994-05-02"), "asked": BARRED("")}, [], "leave it out"),
        (
            {"was_own": "closed_weeks: [1994-05-02]", "own": "closed_weeks: [1994-05-09]"},
            ["closed weeks 1994-05-09"],
            "leave it out: closed weeks 1994-05-02",
        ),
        ({"decided": "closed_weeks: [1993-11-01]"}, ["closed weeks 1993-11-01"], "kept"),
        ({"decided": "demand: [{scale: 2}]"}, [], "has the new demand: all scaled by 2"),
    ],
)
def test_what_is_kept_replaced_and_dropped(given, rules, says):
    layers, said = handed_on(**given)
    assert [str(rule) for rule in rules_in(layers.whole)] == rules
    assert not layers.whole.demand
    assert says in said


def test_settings_that_the_extract_repeats_are_not_worth_a_word():
    assert handed_on(was_own=CAP, own=CAP)[1] == ""


def test_the_manual_plan_was_made_under_the_old_extracts_settings():
    layers, _ = handed_on(was_own="section_size: 8", decided="team_size: 3")
    assert (layers.own.section_size, layers.own.team_size, layers.whole.team_size) == (8, 2, 3)


def test_a_section_added_by_hand_stands_until_demand_moves():
    added = (
        "demand: [{language: Dutch, course: Basic, fiscal_year: 1995, sections: 3, in_place_of: 2}]"
    )
    assert [change.sections for change in handed_on(decided=added)[0].whole.demand] == [3]
    assert handed_on(decided=added, rows=basic(2, 4))[0].whole.demand == ()


@pytest.mark.slow
def test_a_cap_and_a_price_outlive_two_re_plans(extract):
    folder = extract(basic(2, 4), "instructor_year_cost: 60000")
    decided = "{instructor_year_cost: 120000, languages: {Dutch: {fixed_instructors: {1995: 6}}}}"
    publish(str(plan(folder, decided)), "test")
    for as_of in (JANUARY, date(1994, 4, 1)):
        run = publish(str(replan(folder, as_of)), "test")
        row = result(run, "Dutch")
        assert (row["staff"], row["instructor_year_cost"], changes(run)) == ([2, 6], 120_000, [])
        assert "Dutch: fixed staff (FY1995): 6" in notes(run)
    fresh = result(replan(folder, date(1994, 4, 1), fresh=True), "Dutch")
    assert (fresh["staff"], fresh["instructor_year_cost"]) == ([2, 4], 60_000)
