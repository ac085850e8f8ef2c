"""Rules that every schedule keeps anyway, but that help the search with fractions of triples."""

from collections.abc import Mapping

import pyomo.core as pyo

from model.schedule import TRIPLE, half_team
from model.solve.formulation import Expression, Formulation, weekly_change

MOST_SECTIONS_TO_TRACK = 120  # past it, the rows slow every dive and the branching never ends


def triples_are_counted_week_by_week(f: Formulation) -> None:
    """Each course's triples so far in its year, for the search to branch on."""
    if sum(map(sum, f.to_start)) > MOST_SECTIONS_TO_TRACK:
        return
    before: dict[int, Expression] = {}
    for slot, triples in f.triples.items():
        so_far = f.model.triples_so_far[slot]
        f.require(before.get(slot[0], 0) + triples - so_far == 0)
        before[slot[0]] = so_far


def only_whole_triples_fit(f: Formulation, staff: Mapping[int, int]) -> None:
    """A week has room for a whole number of triples: 16 free instructors teach two, not 2.67."""
    if not f.triples:
        return
    teams = {(f.offering(slot).team_size, slot in f.halves) for slot in f.triples}
    smallest = min((TRIPLE - 1) * n + (half_team(n) if has_half else n) for n, has_half in teams)
    change = weekly_change(f, f.triples)
    f.model.triples_in_class = in_class = pyo.Var(pyo.Any, dense=False)
    before: Expression = 0
    for year, instructors in staff.items():
        for week in f.problem.calendar.weeks(year):
            room = (instructors - f.committed[week]) // smallest
            if week in change:
                f.require(change[week] + before - in_class[week] == 0)
                before = in_class[week]
                before.bounds = 0, room
            elif len(in_class):
                before.setub(min(before.ub, room))
