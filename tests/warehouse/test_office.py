"""What is entered in the browser feeds the next re-plan, once."""

from datetime import date

import pytest

from model.extract import StartRow
from model.faults import InputError
from model.prepare.rule_list import rules_in
from tests.support import (
    TWO_LANGUAGES,
    notes,
    plan,
    replan,
    result,
    scenario,
    select,
    starts,
    what_if,
    write_extract,
)
from warehouse.office.entries import Content, enter, withdraw
from warehouse.office.labels import label_run
from warehouse.office.publishing import publish

JANUARY, APRIL = date(1994, 1, 1), date(1994, 4, 1)
FIXED = "languages: {Greek: {fixed_instructors: {1995: 6}}}"


def states():
    return [row["state"] for row in select("office_log")]


@pytest.mark.slow
def test_a_slip_and_a_price_wait_until_a_re_plan_is_published(small, tmp_path):
    master = publish(str(plan(small)), "test")
    was, _, sections = starts(master, "Greek")[0]
    slip = (
        StartRow("greek", "Basic", was, 0),
        StartRow("greek", "Basic", date(1993, 11, 15), sections),
    )
    enter("A slip", Content(starts=slip), "Office")
    enter("A price", Content(settings={"instructor_year_cost": 5}), "Office")
    withdraw(enter("A mistake", Content(settings={"instructor_year_cost": 6}), "Office"), "Office")
    publish(str(what_if("effort: quick")), "test")
    assert states() == ["waiting", "waiting", "withdrawn"]

    other = write_extract(tmp_path / "x", TWO_LANGUAGES, actual_starts=[("Greek", "Basic", was, 9)])
    with pytest.raises(InputError, match=r"actual_starts.csv, row 2.*Entered by Office"):
        replan(other, JANUARY)
    for as_of in (JANUARY, APRIL):
        run = publish(str(replan(small, as_of)), "test")
        assert (date(1993, 11, 15), "Basic", sections) in starts(run, "Greek")
        assert result(run, "Greek")["instructor_year_cost"] == 5
        assert ("Entered by Office" in notes(run)) == (as_of == JANUARY)
    with pytest.raises(InputError, match="no longer waiting"):
        withdraw(1, "Office")
    publish(str(master), "test")
    assert states() == ["waiting", "waiting", "withdrawn"]


def test_a_decision_is_lifted(small):
    publish(str(plan(small, FIXED)), "test")
    enter("Lifted", Content(lifted=tuple(rules_in(scenario(FIXED)))), "Office")
    assert result(replan(small, JANUARY), "Greek")["staff"] == [2, 2]


@pytest.mark.slow
def test_runs_are_renamed_and_hidden_and_nothing_is_lost(small):
    first, second = plan(small, "name: old"), plan(small)
    label_run(str(first), "test", name="  The  plan ")
    label_run(str(second), "test", archived=True)
    assert [(run["name"], run["archived"]) for run in select("run_list")] == [
        ("The plan", False),
        (None, True),
    ]
    assert select("runs", run_id=first)[0]["name"] == "old"
    assert select("runs", run_id=what_if("effort: quick"))[0]["base_run_id"] == first
    publish(str(second), "test")
    assert not select("run_list", archived=True)
    with pytest.raises(InputError, match="stays in view"):
        label_run("published", "test", archived=True)
