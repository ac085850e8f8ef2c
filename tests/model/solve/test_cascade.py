"""The cascade is called optimal only when a bound for the whole problem proves it."""

from dataclasses import replace

from model.problem import Offering
from model.solve.cascade import cascade
from model.solve.chain import solve_chain
from model.solve.formulation import Formulation
from model.solve.search.budget import budget_for
from tests.model.cases import Y1, Y2, monday, proven, tiny

# One instructor teaches B all through the second year, and A needs two more for a week. The
# first pass may spread A over the four weeks, so it sees a need for two where three are needed.
ALL_YEAR = Offering("B", Y2, 4, 1, team_size=1, barred=tuple(monday(n, Y2) for n in (1, 2, 3)))
LOOSE = tiny(Offering("A", Y2, 1, 1), ALL_YEAR)


def cascaded(problem):
    return cascade(Formulation(problem), budget_for(problem, exact=True))


def test_the_full_model_proves_what_the_cascade_cannot():
    attempt = cascaded(LOOSE)
    assert (sum(attempt.schedule.staff.values()), attempt.bound) == (3, 2)
    osi1 = proven(LOOSE).stages[0]
    assert (osi1.objective, osi1.bound) == (3, 3)


def test_a_later_pass_that_fails_is_no_proof_but_the_full_model_is():
    capped = replace(LOOSE, max_staff={Y2: 2})
    attempt = cascaded(capped)
    assert (attempt.schedule, attempt.impossible) == (None, False)
    assert solve_chain(capped).status == "no_plan"


def test_fractions_of_full_sections_cannot_use_an_odd_instructor():
    # Three sections in two weeks need two teams, not the one and a half that fractions would.
    problem = tiny(Offering("A", Y1, 1, 0.5), Offering("A", Y2, 1, 3), weeks=2)
    assert cascaded(problem).bound == 1 + 4
