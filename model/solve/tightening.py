"""Rules that every schedule keeps anyway, but that help the search with fractions of triples."""

from collections.abc import Mapping

import pyomo.core as pyo

from model.schedule import TRIPLE, half_team
from model.solve.formulation import Expression, Formulation, weekly_change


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
