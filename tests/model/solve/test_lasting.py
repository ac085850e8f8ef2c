"""The lasting goal, on problems whose optimum a comment explains."""

from dataclasses import replace
from datetime import date

import pytest

from model.load import work_left
from model.problem import Carryover, Offering
from model.solve.lasting import tolerance_weeks
from model.solve.tradeoff import tradeoff_curve
from tests.model.brute_force import ORDERS
from tests.model.cases import (
    Y1,
    Y2,
    Y3,
    monday,
    objectives,
    planned,
    problems_of,
    proven,
    staff,
    tiny,
)
from tests.support import plan, replan, select, starts, write_extract
from warehouse.office.publishing import publish


def dip(**fields):
    """Sections that fill their year need 4, 2 and 4 instructors."""
    offerings = (
        Offering("A", year, 4, sections, barred=tuple(monday(week, year) for week in (1, 2, 3)))
        for year, sections in ((Y1, 2), (Y2, 1), (Y3, 2))
    )
    return tiny(*offerings, goal="lasting", **fields)


def test_the_objective_is_staff_and_work_left_and_turnover():
    # 4 instructors, 1 of them hired. Of 4 weeks, the section outlasts 2 and the carry-over 5.
    problem = tiny(Offering("A", Y1, 6, 1), carryover=(Carryover(9, 2),), prior_staff=3)
    outcome = proven(replace(problem, goal="lasting", hiring_price=0.3))
    assert objectives(outcome)["osi1"] == pytest.approx(4 + (2 * 2 + 5 * 2) / 50 + 0.3)


@pytest.mark.parametrize("stages", [("osi1",), ("osi1", "osi2", "osi3", "osi4")])
@pytest.mark.parametrize(("price", "middle"), [(0.25, 2), (0.5, 2), (0.5001, 4)])
def test_idle_staff_is_kept_only_when_that_is_cheaper_than_hiring_again(stages, price, middle):
    outcome = proven(dip(hiring_price=price, letting_go_price=price, stages=stages))
    assert staff(outcome) == [4, middle, 4]


@pytest.mark.parametrize("price", [1e-9, 1e4, 1e9])
def test_any_price_is_proven(price):
    outcome = proven(dip(hiring_price=price, letting_go_price=price, prior_staff=3))
    assert staff(outcome) == [4, 2 if price < 1 else 4, 4]


@pytest.mark.parametrize("goal", ["horizon", "lasting"])
@pytest.mark.parametrize(("extra", "middle"), [(1, 2), (2, 4), (6, 4)])
def test_extra_years_level_the_staff_and_the_outcome_says_so(goal, extra, middle):
    outcome = proven(replace(dip(extra_instructor_years=extra), goal=goal))
    assert staff(outcome) == [4, middle, 4]
    assert outcome.used_extra_years == (middle == 4)


def test_the_trade_off_starts_from_the_lasting_staff():
    curve = [(p.extra_instructor_years, p.turbulence, p.proven) for p in tradeoff_curve(dip())]
    assert curve == [(0, 4, True), (2, 0, True)]
    assert [p.turbulence for p in tradeoff_curve(dip(letting_go_price=0.9))] == [0]


@pytest.mark.parametrize("extra", [0, 2])
@pytest.mark.parametrize("stages", sorted({*ORDERS, ("osi2", "osi1"), ("osi4", "osi2")}))
def test_any_order_of_stages_gives_a_plan_with_no_needless_staff(stages, extra):
    # One team teaches both sections, back to back.
    course = Offering("A", Y1, 2, 2, back_to_back=True)
    problem = tiny(course, goal="lasting", look_ahead_years=1, extra_instructor_years=extra)
    both = course, replace(course, fiscal_year=Y2)
    outcome = proven(replace(problem, offerings=both, stages=stages))
    assert staff(outcome) == ([4, 4] if stages[0] == "osi4" else [2, 2])


@pytest.mark.slow
def test_the_thesis_s_spanish_spends_no_more_than_the_tolerance_on_triples():
    problem = replace(problems_of("thesis")["Spanish"], goal="lasting")
    first, whole = proven(replace(problem, stages=("osi1",))), planned(problem)
    assert staff(first) == staff(whole) == [56, 56, 56]
    least, left = (work_left(problem, outcome.schedule.starts) for outcome in (first, whole))
    assert objectives(whole)["osi1"] == pytest.approx(168 + least / 50)
    assert least < left <= least + tolerance_weeks(problem)


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings", ["", "look_ahead_years: 1, hiring_cost: 32350, letting_go_cost: 32350"]
)
def test_quarterly_replans_with_nothing_changed_change_nothing(tmp_path, in_memory, settings):
    demand = [("Dutch", "Basic", 34, year, n) for year, n in ((1994, 6), (1995, 3), (1996, 6))]
    folder = write_extract(tmp_path / "x", demand, f"{{goal: lasting, effort: quick, {settings}}}")

    def published(run_id):
        publish(str(run_id), by="test")
        years = select("staffing", run_id=run_id, plan="model")
        return starts(run_id, "Dutch"), [year["instructors"] for year in years]

    first = published(plan(folder))
    for as_of in (date(1994, 1, 1), date(1994, 10, 1), date(1996, 1, 1)):
        assert published(replan(folder, as_of)) == first


@pytest.mark.parametrize("stages", [("osi1", "osi2", "osi3", "osi4"), ("osi1", "osi4")])
def test_the_tolerance_is_not_spent_where_it_buys_no_triple(stages):
    # No course has three sections. OSI4 would gladly leave more work to finish short ones early.
    problem = replace(problems_of("institute")["Portuguese"], goal="lasting", stages=stages)
    first, whole = proven(replace(problem, stages=("osi1",))), planned(problem)
    assert work_left(problem, whole.schedule.starts) == work_left(problem, first.schedule.starts)
