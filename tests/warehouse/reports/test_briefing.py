"""The answers that the Savings page and the brief share."""

from datetime import date

import pytest

from tests.offices import BY_HAND, NEEDS, QUICK, a_year_on, first_plan
from tests.support import plan, replan, what_if, write_extract
from warehouse.database import reading
from warehouse.office.publishing import publish
from warehouse.reports.briefing.facts import briefing_of
from warehouse.reports.briefing.record import saved_so_far, what_changed
from warehouse.reports.briefing.staff_by_year import what_happens_to_staff
from warehouse.reports.briefing.what_is_saved import (
    how_it_is_counted,
    what_is_saved,
    where_it_is_saved,
)


def briefing(run_id):
    with reading() as db:
        return briefing_of(db, run_id)


def figures(answer):
    return [(label, value) for label, value, _ in answer.cards]


def test_one_figure_leads_and_turnover_stands_behind_it(tmp_path, home):
    facts = briefing(first_plan(tmp_path / "x"))
    saved = what_is_saved(facts)
    # 10 instructors by hand and 4 by the model, for two years. Six go, at $16,175 each.
    assert figures(saved) == [("Saved, FY1994 to FY1995", "$776K")]
    [doubt] = filter(None, saved.warnings)
    assert doubt.startswith("Dutch, Greek: It was taught in FY1993, but has no carry-over")
    assert ["Cost of hiring and letting go", "$97,050", "$0"] in how_it_is_counted(facts).table.rows
    assert what_happens_to_staff(facts).table.rows == [
        ["FY1994", "4", "6", "0", "$258,800", "$388,200"],
        ["FY1995", "4", "0", "0", "$258,800", "$388,200"],
    ]


def test_an_estimate_says_so_and_what_is_paid_stands_apart(tmp_path, home):
    facts = briefing(a_year_on(tmp_path / "x"))
    # Greek paid 3 in FY1994. Its manual FY1995 loses a section, and so needs 4.
    assert figures(what_is_saved(facts)) == [("Saved, FY1994 to FY1995 (estimate)", "$582K")]
    assert [(row.language, row.adjusted) for row in facts.languages] == [
        ("Greek", True),
        ("Dutch", False),
    ]
    assert figures(saved_so_far(facts)) == [
        ("Saved so far (estimate)", "$324K"),
        ("Still forecast (estimate)", "$259K"),
    ]
    changed = what_changed(facts)
    assert "Its saving was $776K, in 2 languages." in changed.statements[0]
    assert "The manual plan needs 18 instructor-years, and needed 20." in changed.statements[1]
    assert changed.table.rows == [("Greek", "+1", "0", "1", "0")]
    assert briefing(1).since is None


def test_a_total_is_never_added_to_a_lasting_saving(tmp_path, home):
    tables = {"manual_schedule": BY_HAND[:2], "manual_totals": [("Greek", 12, "")]}
    facts = briefing(first_plan(tmp_path / "x", **tables))
    saved = what_is_saved(facts)
    assert figures(saved) == [("Saved, FY1994 to FY1995", "$259K")]
    assert "saves $259K over FY1994 to FY1995 in 1 of 2 languages" in saved.question
    left_out, other = where_it_is_saved(facts).notes
    assert left_out == "Not counted (the manual plan is only a total): Greek."
    assert "$776K is saved in FY1994 to FY1995 alone, in all 2 languages" in other
    assert "and the saving is that of 1 of 2 languages" in what_happens_to_staff(facts).notes[0]


@pytest.mark.slow
def test_a_draft_is_set_against_the_master_schedule_of_its_own_kind_of_data(tmp_path, home):
    folder = write_extract(tmp_path / "x", [("Dutch", "Basic", 4, 1994, 1)])
    publish(str(plan(folder, QUICK)), "Kim")
    draft = briefing(what_if("fixed_instructors: {1994: 5}"))
    assert "needs 5 instructor-years against 2 (+3)" in what_changed(draft).statements[1]
    assert "up to run 1, not this run's" in saved_so_far(draft).notes[0]
    made_up = briefing(what_if("synthetic: true"))
    assert (made_up.since, made_up.ledger.lines) == (None, [])


def test_a_new_years_sections_are_not_counted_as_changes(tmp_path, in_memory):
    publish(str(plan(write_extract(tmp_path / "x", NEEDS[:1], QUICK))), "Kim")
    run = replan(write_extract(tmp_path / "x", NEEDS[:2], QUICK), date(1993, 10, 1))
    changed = what_changed(briefing(run))
    assert changed.statements[1].endswith(
        "No start differs. It also plans 2 sections after FY1994."
    )
    assert changed.table.rows == []
