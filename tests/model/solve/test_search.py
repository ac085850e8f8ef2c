"""Where the search spends its work at the default effort."""

from dataclasses import replace

import pytest

from model.problem import Offering, Problem
from model.solve.search import engine
from tests.model.cases import Y1, Y3, objectives, planned, problems_of, proven, triples


def lasting(language):
    return replace(problems_of("institute")[language], goal="lasting")


def test_a_first_year_triple_that_no_dive_finds_is_won():
    sections = {
        47: (1, 2, 3),
        24: (3, 3, 2),
        50: (2, 2, 4),
        25: (2, 1, 3),
        4: (1, 4, 3),
        8: (4, 1, 2),
    }
    offerings = tuple(
        Offering(f"{length} weeks", year, length, count)
        for length, counts in sections.items()
        for year, count in enumerate(counts, Y1)
    )
    problem = Problem("Testish", Y1, Y3, offerings, goal="lasting", stages=("osi1", "osi2", "osi3"))
    found = triples(problem, planned(problem).schedule)
    assert (found["24 weeks", Y1], found["8 weeks", Y1]) == (1, 1)


@pytest.mark.parametrize("language", ["Japanese", "Thai"])
def test_a_tiny_language_gets_what_full_effort_would_give(language):
    problem = lasting(language)
    best = objectives(proven(replace(problem, effort="prove")))
    assert objectives(proven(problem)) == pytest.approx(best)


def test_a_linear_program_that_stalls_is_solved_again(monkeypatch):
    problem = lasting("Thai")
    expected = objectives(proven(problem))
    monkeypatch.setattr(engine, "STALLED", 1)
    assert objectives(proven(problem)) == pytest.approx(expected)
