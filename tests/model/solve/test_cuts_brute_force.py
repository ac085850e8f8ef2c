"""Demand that is left out, and a ceiling on all languages, against a list of every schedule."""

import math
from collections import Counter
from dataclasses import replace

import pytest

from model.jobs import prepare_jobs
from model.solve import lasting
from model.solve.cutting import fitting, together
from model.solve.cutting.sharing import share_out
from model.solve.planner import plan_alone, plan_language
from tests.model.brute_force import FIRST_YEAR
from tests.model.brute_force_cuts import (
    WEEKS,
    Case,
    Course,
    Language,
    Option,
    exact,
    monday_of,
    random_case,
    random_case_with_a_cap_that_cuts,
    whole,
    without_the_limits,
)

pytestmark = pytest.mark.slow

NEAR = 1e-5
SEEDS_ALONE = [*range(12), 23]  # few only move work, as the last does
SEEDS_OF_TWO = [*range(12), 114, 143]  # few are cut further, as the last two are
SEEDS_OF_MANY = range(13, 16)


def as_for_a_large_run(monkeypatch):
    monkeypatch.setattr(together, "MOST_IN_ONE_MODEL", 1)
    monkeypatch.setattr(together, "MOST_SLOTS_IN_ONE_MODEL", 0)
    monkeypatch.setattr(fitting, "MOST_SECTIONS_WITH_WHOLE_STARTS", 0)


def jobs_of(case, monkeypatch):
    monkeypatch.setattr(lasting, "LEAST_TOLERANCE_WEEKS", case.least_tolerance)
    settings = case.settings()
    jobs = {job.problem.language: job for job in prepare_jobs(case.extract(), settings, settings)}
    return [jobs[language.name] for language in case.languages]


def measured(case, language, report):
    """The plan, which must keep its own rules. Its cost is from before any tolerance is spent."""
    assert report.outcome.status == "planned"
    schedule, blocks, loss, unmet = report.outcome.schedule, [], 0, set()
    week_of = {monday_of(week): week for week in range(WEEKS * len(language.years))}
    for course in language.courses:
        own = (start for start in schedule.starts if start.course == course.name)
        starts = Counter({week_of[start.monday]: exact(start.sections) for start in own})
        assert starts in course.schedules(), "The starts break a rule."
        blocks += language.blocks(course, starts)
        loss += language.loss(course, starts)
        for year in language.years:
            taught = course.taught(starts, year)
            if sections := course.sections(year) - taught:
                away = course.turned_away(year, taught)
                unmet.add((course.name, FIRST_YEAR + year, sections, away))
    said = report.job.problem.cut.unmet
    assert {(u.course, u.fiscal_year, u.sections, u.students) for u in said} == unmet
    assert language.unmet_demand == "least" or not unmet
    staff = tuple(schedule.staff.values())
    needs, left = language.needs_and_work_left(blocks)
    assert language.allows(staff)
    assert all(has >= need for has, need in zip(staff, needs, strict=True))
    cost = report.outcome.stages[0].objective
    spare = language.tolerance(case.least_tolerance)
    assert language.cost(staff, left - spare) - NEAR <= cost <= language.cost(staff, left) + NEAR
    return Option(staff, loss, left, cost)


def work_left_otherwise(language, uncut):
    """Where the best plans without the limits tie, the model's choice among them stands."""
    possible = {option.work_left for option in without_the_limits(language)}
    if language.goal == "horizon" or uncut.work_left is None:
        return max(possible)
    assert uncut.work_left in possible, "The measure is not that of a best plan."
    return uncut.work_left


def check_no_borrowing(case, plans, otherwise):
    if any(plan.loss for plan in plans):
        for language, plan in zip(case.languages, plans, strict=True):
            assert plan.work_left <= case.most_work_left(language, otherwise), "It borrows."


def check_for_everyone(case, lowest, must_be_proven):
    if lowest is None:
        return
    assert lowest.is_for_all == all(map(whole, case.languages))
    if not lowest.is_for_all:
        return
    staffs = case.staffs_for_everyone()
    found = [lowest.ceiling[FIRST_YEAR + year] for year, _ in case.ceiling]
    asked = [most for _, most in case.ceiling]

    def rises(staff, above):
        return [n - most for n, most in zip(staff, above, strict=True)]

    def size(staff):
        return max(rises(staff, asked)), sum(max(0, n) for n in rises(staff, asked))

    assert any(max(rises(s, found)) <= 0 for s in staffs), "That ceiling turns people away."
    assert lowest.proven or not must_be_proven
    if lowest.proven:
        least = min(map(size, staffs))
        if least[0] > 0:
            assert size(found) == least, "A smaller rise would do."
        else:
            assert size(found)[0] <= least[0], "The ceiling could be lowered further."


def kind_of_cut(case, best):
    """Whether borrowing from the year after the plan would have left out less."""
    borrowing = case.optimum({language.name: math.inf for language in case.languages})
    return "cut" if borrowing[0] == best[0] else "cut further"


def checked_alone(case, monkeypatch):
    """One language under its own caps. Gives the kind of case."""
    [language], [job] = case.languages, jobs_of(case, monkeypatch)
    report = plan_language(job)
    cut = report.job.problem.cut
    otherwise = {language.name: work_left_otherwise(language, cut.otherwise)}
    if (best := case.optimum(otherwise)) is None:
        assert report.outcome.status == "no_plan"
        return "no plan"
    plan = measured(case, language, report)
    check_no_borrowing(case, [plan], otherwise)
    assert plan.loss == best[0], "It is not the least loss."
    assert plan.cost == pytest.approx(best[1], abs=NEAR), "It is not the least cost."
    if plan.loss:
        assert cut.loss_bound == pytest.approx(float(plan.loss), abs=1e-3)
        return kind_of_cut(case, best)
    is_dearer = plan.cost > without_the_limits(language.uncapped())[0].cost + NEAR
    return "moved" if is_dearer else "room"


def checked_together(case, monkeypatch, is_exact=True):
    """Some languages under a ceiling. Gives the kind of case."""
    jobs = jobs_of(case, monkeypatch)
    alones = [plan_alone(job) for job in jobs]
    sharing = share_out(alones, case.settings().ceiling)
    otherwise = {
        language.name: work_left_otherwise(language, alone.otherwise)
        for language, alone in zip(case.languages, alones, strict=True)
    }
    if sharing.binds and all(map(whole, case.languages)):
        assert sharing.for_everyone
    check_for_everyone(case, sharing.for_everyone, is_exact)
    if (best := case.optimum(otherwise)) is None:
        assert sharing.status == "no_plan" or (sharing.status == "out_of_time" and not is_exact)
        return "no plan"
    assert sharing.status == "planned"
    plans = [
        measured(case, own, plan_language(replace(job, allotment=sharing.allotments[own.name])))
        for own, job in zip(case.languages, jobs, strict=True)
    ]
    assert all(sum(plan.staff[year] for plan in plans) <= most for year, most in case.ceiling)
    check_no_borrowing(case, plans, otherwise)
    loss, cost = sum(plan.loss for plan in plans), sum(plan.cost for plan in plans)
    assert loss >= best[0]
    if sharing.loss_bound is not None:
        assert sharing.loss_bound <= best[0] + NEAR, "The bound on the loss is too high."
    if sharing.cost_bound is not None:
        assert sharing.cost_bound <= best[1] + NEAR, "The bound on the cost is too high."
    if is_exact or (sharing.loss_bound or 0) >= loss - NEAR:
        assert loss == best[0], "It is not the least loss."
    if is_exact or (sharing.cost_bound or 0) >= cost - NEAR:
        assert cost == pytest.approx(best[1], abs=NEAR), "It is not the least cost."
    if loss:
        return kind_of_cut(case, best)
    return "moved" if sharing.binds else "room"


def kinds_of(seeds, check):
    kinds = set()
    for seed in seeds:
        try:
            kinds.add(check(seed))
        except Exception as error:
            error.add_note(f"The seed is {seed}.")
            raise
    return kinds


def test_one_language_under_its_own_caps(monkeypatch):
    kinds = kinds_of(SEEDS_ALONE, lambda seed: checked_alone(random_case(seed, 1), monkeypatch))
    assert kinds >= {"moved", "cut", "cut further", "no plan"}


def test_two_languages_under_a_ceiling(monkeypatch):
    kinds = kinds_of(SEEDS_OF_TWO, lambda seed: checked_together(random_case(seed, 2), monkeypatch))
    assert kinds >= {"moved", "cut", "cut further", "no plan"}


def test_a_ceiling_beside_a_cap_that_cuts(monkeypatch):
    def check(seed):
        return checked_together(random_case_with_a_cap_that_cuts(seed), monkeypatch)

    assert "cut" in kinds_of(range(3), check)


def test_the_method_for_large_runs_keeps_the_ceiling_and_claims_no_more_than_is_true(monkeypatch):
    def check(seed):
        return checked_together(random_case(seed, 4 + seed % 2), monkeypatch, is_exact=False)

    as_for_a_large_run(monkeypatch)
    assert kinds_of(SEEDS_OF_MANY, check) >= {"moved", "cut", "no plan"}


def alpha(*courses, **rules):
    return Language("Alpha", courses, **rules)


def beta(*courses, **rules):
    return Language("Beta", courses, **rules)


CORNERS = {
    "a wait holds through a year that is left out": Case(
        (alpha(Course("A", 3, (0, 1))), beta(Course("A", 1, (1, 3), team=3, wait=5))),
        ceiling=((1, 4),),
    ),
    "the lowest ceiling rises from one that splits a team": Case(
        (
            alpha(Course("A", 2, (1, 1), team=3), carried=((4, 3),)),
            beta(
                Course("A", 6, (1, 0), team=3),
                Course("B", 5, (0, 1), team=3),
                carried=((2, 3), (4, 3)),
            ),
        ),
        ceiling=((0, 14), (1, 7)),
    ),
    "the lowest ceiling falls from one that splits a team": Case(
        (
            alpha(
                Course("A", 6, (1, 1)),
                Course("B", 5, (0, 2)),
                goal="lasting",
                carried=((3, 2),),
                prices=(0, 1),
            ),
            beta(Course("A", 2, (2, 1))),
        ),
        ceiling=((0, 10), (1, 9)),
    ),
    "a post that makes up no team saves dear hiring": Case(
        (
            alpha(Course("A", 2, (0, 3)), goal="lasting", prices=(1.5, 0.125)),
            beta(Course("A", 4, (2, 1), team=1), carried=((6, 3),)),
        ),
        ceiling=((0, 6), (1, 8)),
    ),
    "another cut under a cap makes room more cheaply": Case(
        (
            alpha(
                Course("A", 8, (1, 0), team=1),
                Course("B", 4, (0, 1), team=3, priority=2),
                caps=((1, 3),),
            ),
            beta(Course("A", 2, (1, 0), team=3), carried=((3, 1),)),
        ),
        ceiling=((0, 4),),
    ),
    "nobody borrows beside a cap that cuts": Case(
        (
            alpha(Course("A", 4, (2,)), caps=((0, 2),)),
            beta(Course("A", 3, (2,)), goal="lasting", prior_staff=4, prices=(0, 1.5)),
        ),
        ceiling=((0, 4),),
    ),
}


@pytest.mark.parametrize("name", CORNERS)
def test_a_case_that_is_seldom_drawn(name, monkeypatch):
    checked_together(CORNERS[name], monkeypatch)
