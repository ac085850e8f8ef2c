"""One tiny case for each stage, and for what it hands on to the next."""

from dataclasses import replace

import pytest

from model.problem import Carryover, Offering
from model.result import FollowingYear
from model.schedule import Schedule
from model.solve.following_year import following_year
from tests.model.cases import (
    Y1,
    Y2,
    Y3,
    Y4,
    monday,
    objectives,
    proven,
    staff,
    start,
    tiny,
    weeks_of,
)


def weighted(problem, **weights):
    return replace(problem, year_weights={**problem.year_weights, **weights})


# Four instructor-years either way: side by side (4, 0), or in a row into the next year (2, 2).
TWO_WAYS = tiny(Offering("A", Y1, 3, 2), last_year=Y2)
# One-week sections that need one team, then none, then one again.
DIP = tiny(Offering("A", Y1, 1, 4), Offering("A", Y3, 1, 4))


@pytest.mark.parametrize(
    ("prior", "instructors", "turbulence"), [(None, [2, 2], 0), (4, [4, 0], 40), (0, [2, 2], 200)]
)
def test_osi2_stays_nearest_to_the_prior_staff(prior, instructors, turbulence):
    outcome = proven(replace(TWO_WAYS, prior_staff=prior))
    assert (staff(outcome), objectives(outcome)["osi2"]) == (instructors, turbulence)


def test_osi2_follows_its_weights():
    # With the second year weighing most, firing two now beats firing four later.
    outcome = proven(weighted(replace(TWO_WAYS, prior_staff=4), osi2=(1, 10)))
    assert (staff(outcome), objectives(outcome)["osi2"]) == ([2, 2], 2)


def test_years_past_the_weights_weigh_one():
    outcome = proven(tiny(Offering("A", Y4, 1, 3, team_size=1), weeks=1))
    assert objectives(outcome) == {"osi1": 3, "osi2": 3, "osi3": 1, "osi4": 0}


@pytest.mark.parametrize(
    ("extra", "instructors"), [(0, [2, 0, 2]), (1, [2, 0, 2]), (2, [2, 2, 2]), (20, [2, 2, 2])]
)
def test_extra_instructor_years_are_spent_only_on_a_level_staff(extra, instructors):
    outcome = proven(replace(DIP, extra_instructor_years=extra))
    assert (staff(outcome), objectives(outcome)["osi1"]) == (instructors, 4)


def test_a_re_plan_does_not_grant_the_extra_years_twice():
    # From a clean slate the fewest is 4, so 6 are allowed, and the 4 already hired use them up.
    problem = replace(DIP, extra_instructor_years=2, as_of=monday(0), hired_staff={Y1: 4})
    assert staff(proven(problem)) == [4, 0, 2]


def test_osi3_gathers_threes_when_the_staff_allows():
    # A week each for three carried teams, and then they are free to start together.
    course = Offering("A", Y1, 1, 4)
    outcome = proven(tiny(course, carryover=(Carryover(1, 2),) * 3))
    assert objectives(outcome)["osi3"] == 100
    assert sorted(weeks_of(outcome, course).values()) == [1, 3]


def test_osi3_may_not_add_staff():
    outcome = proven(tiny(Offering("A", Y1, 1, 3)))
    assert (staff(outcome), objectives(outcome)["osi3"]) == ([2], 0)


def test_osi3_first_gets_its_triple_and_osi1_pays_for_it():
    outcome = proven(tiny(Offering("A", Y1, 1, 3), stages=("osi3", "osi1", "osi2", "osi4")))
    assert (staff(outcome), objectives(outcome)["osi3"]) == ([6], 100)


def test_osi4_first_starts_at_once_and_osi1_pays_for_it():
    outcome = proven(tiny(Offering("A", Y1, 3, 2), stages=("osi4", "osi1")))
    assert objectives(outcome) == {"osi4": pytest.approx(200), "osi1": 4}


def test_without_osi1_the_staff_is_what_the_schedule_needs():
    assert staff(proven(tiny(Offering("A", Y1, 1, 3), stages=("osi3",)))) == [6]


def test_osi2_alone_keeps_the_prior_staff():
    assert staff(proven(replace(DIP, prior_staff=6, stages=("osi2",)))) == [6, 6, 6]


def test_six_starts_in_a_week_are_two_triples():
    course = Offering("A", Y1, 9, 7, max_starts_per_week=6)
    assert objectives(proven(tiny(course)))["osi3"] == 200


def test_a_half_section_completes_a_triple():
    assert objectives(proven(tiny(Offering("A", Y1, 9, 2.5))))["osi3"] == 100


@pytest.mark.parametrize(("weights", "course"), [((100, 10), "A"), ((1, 10), "B")])
def test_osi3_follows_its_weights(weights, course):
    # Three teams, and a carried one busy for two weeks. A triple of A must wait for it, and
    # then runs through the only two weeks open to B. So only one of them can be a triple.
    a = Offering("A", Y1, 4, 3)
    b = Offering("B", Y2, 1, 3, barred=(monday(2, Y2), monday(3, Y2)))
    problem = tiny(a, b, carryover=(Carryover(2, 2),), fixed_staff={Y1: 6, Y2: 10})
    outcome = proven(weighted(problem, osi3=weights))
    assert [o.course for o in (a, b) if 3 in weeks_of(outcome, o).values()] == [course]


def test_osi4_counts_the_share_taught_in_the_starting_year():
    # One team. Short first: 1 + 2/8. Long first would leave the short one no week at all.
    short, long = Offering("A", Y1, 1, 1), Offering("B", Y1, 8, 1)
    outcome = proven(tiny(short, long))
    assert objectives(outcome)["osi4"] == pytest.approx(125)
    assert weeks_of(outcome, long) == {1: 1}


def test_osi4_keeps_the_triples():
    # Two of the three teams are free in week 0, but the triple waits for the third.
    course = Offering("A", Y1, 9, 3)
    problem = tiny(course, carryover=(Carryover(1, 2),))
    assert weeks_of(proven(problem), course) == {1: 3}
    assert weeks_of(proven(replace(problem, stages=("osi1", "osi4"))), course) == {0: 2, 1: 1}


@pytest.mark.parametrize(("weights", "week"), [((100, 10), 1), ((1, 100), 0)])
def test_osi4_follows_its_weights(weights, week):
    # One team. A, then C, runs a week into the next year and delays B. C, then A, is open to
    # A only in week 3, where it is worth nothing, but leaves B the first week.
    a = Offering("A", Y1, 1, 1, barred=(monday(0), monday(2)))
    c = Offering("C", Y1, 3, 1, barred=(monday(1), monday(3)))
    b = Offering("B", Y2, 9, 1)
    outcome = proven(weighted(tiny(a, b, c), osi4=weights))
    assert weeks_of(outcome, b) == {week: 1}


def test_a_look_ahead_year_is_planned_with_the_rest():
    # Alone, the year ends with a section just begun. A second year like it would then need
    # a second team, so with the look-ahead the total is 6, not 2 + 2.
    first = Offering("A", Y1, 3, 2)
    ahead = tiny(first, replace(first, fiscal_year=Y2), last_year=Y1, look_ahead_years=1)
    assert staff(proven(tiny(first))) == [2]
    assert staff(proven(replace(ahead, prior_staff=4))) == [4, 2]


def test_pairs_start_one_section_as_another_ends():
    # Two teams are there anyway, and OSI4 alone would start both sections in week 0.
    course = Offering("A", Y1, 2, 2, back_to_back=True)
    problem = tiny(course, fixed_staff={Y1: 4}, stages=("osi1", "pairs", "osi2", "osi3", "osi4"))
    outcome = proven(problem)
    assert outcome.schedule.starts == (start(course, 0, paired=1), start(course, 2))


def test_a_section_is_in_one_pair_only():
    course = Offering("A", Y1, 1, 3, back_to_back=True)
    assert objectives(proven(tiny(course, stages=("osi1", "pairs"))))["pairs"] == 1


def test_pairs_do_not_spend_extra_instructor_years():
    # The only pair starts in weeks 0 and 3 and runs into a year that otherwise needs nobody.
    course = Offering("A", Y1, 3, 2, back_to_back=True)
    problem = tiny(course, last_year=Y2, fixed_staff={Y1: 4}, extra_instructor_years=2)
    assert objectives(proven(replace(problem, stages=("osi1", "pairs"))))["pairs"] == 0
    assert objectives(proven(replace(problem, stages=("pairs", "osi1"))))["pairs"] == 1


def re_plan(course, published, stages):
    starts = tuple(start(course, week, sections) for week, sections in published.items())
    return proven(tiny(course, as_of=monday(0), published=starts, stages=stages))


def test_stability_keeps_published_weeks_against_later_stages():
    course = Offering("A", Y1, 9, 3)
    outcome = re_plan(course, {2: 1, 3: 2}, ("osi1", "osi2", "stability", "osi3", "osi4"))
    assert (weeks_of(outcome, course), objectives(outcome)["stability"]) == ({2: 1, 3: 2}, 0)


def test_stability_comes_after_staff_unless_it_is_put_first():
    course = Offering("A", Y1, 2, 2)
    after = re_plan(course, {0: 2}, ("osi1", "osi2", "stability"))
    first = re_plan(course, {0: 2}, ("stability", "osi1", "osi2"))
    assert (staff(after), int(objectives(after)["stability"])) == ([2], 1)
    assert (staff(first), int(objectives(first)["stability"])) == ([4], 0)


def test_stability_gives_up_the_later_of_two_starts():
    course = Offering("A", Y1, 1, 1)
    published = start(course, 1), start(course, 18)
    problem = tiny(course, weeks=20, as_of=monday(0), published=published, stages=("stability",))
    assert weeks_of(proven(problem), course) == {1: 1}


@pytest.mark.parametrize(("weeks", "instructors"), [((0, 1), 2), ((0, 3), 4), ((3, 3), 4)])
def test_the_following_year_is_for_this_very_schedule(weeks, instructors):
    # One team teaches next year's two sections only if it is free in the first week.
    course = Offering("A", Y1, 3, 2)
    schedule = Schedule(tuple(start(course, week) for week in weeks), {Y1: 4})
    assert following_year(tiny(course), schedule) == FollowingYear(instructors, proven=True)
