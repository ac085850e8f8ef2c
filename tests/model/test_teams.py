"""Any schedule can be taught by as many instructors as each year's busiest week."""

from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from model.audit import audit_teams
from model.load import peak_by_year
from model.problem import Carryover
from model.schedule import Schedule, Start
from model.teams import assign_teams
from tests.model.cases import Y3, tiny

WEEKS = 6


@st.composite
def schedules(draw):
    """Three short years with mixed team sizes, half sections, carry-over and pairs."""
    carried = st.builds(Carryover, st.integers(1, 9), st.integers(1, 3))
    carryover = tuple(sorted(draw(st.lists(carried, max_size=4))))
    problem = tiny(weeks=WEEKS, last_year=Y3, carryover=carryover)
    starts = []
    for course in "ABC":
        length, team = draw(st.integers(1, 8)), draw(st.integers(1, 4))
        amounts = st.sampled_from([0.5, 1, 1.5, 2, 3])
        sections = Counter(
            draw(st.dictionaries(st.integers(0, 3 * WEEKS - 1), amounts, max_size=5))
        )
        paired = Counter(draw(st.lists(st.integers(0, 3 * WEEKS - 1 - length), max_size=3)))
        for week, pairs in paired.items():
            sections.update({week: pairs, week + length: pairs})
        starts += [
            Start(problem.calendar.monday(week), course, count, length, team, paired[week])
            for week, count in sections.items()
        ]
    staff = {year: n + draw(st.integers(0, 1)) for year, n in peak_by_year(problem, starts).items()}
    return problem, Schedule(tuple(sorted(starts)), staff)


@settings(max_examples=150, derandomize=True, database=None, deadline=None)
@given(schedules())
def test_the_staff_can_teach_the_schedule_and_a_pair_keeps_its_team(case):
    problem, schedule = case
    sections = assign_teams(problem, schedule)
    assert audit_teams(problem, schedule, sections) == []

    waiting, pairs = set(), Counter()
    for section in (section for section in sections if section.paired):
        week = problem.calendar.week(section.monday)
        if (section.course, week, section.posts) in waiting:
            waiting.remove((section.course, week, section.posts))
        else:
            waiting.add((section.course, week + section.length_weeks, section.posts))
            pairs[section.course, section.monday] += 1
    assert not waiting
    assert pairs == {(s.course, s.monday): s.paired for s in schedule.starts if s.paired}
