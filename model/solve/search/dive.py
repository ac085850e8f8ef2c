"""Rounding the linear program's starts week by week, and solving it again after each.

HiGHS's branch and cut spends seconds on cuts before it looks for a schedule. The linear program
is nearly whole already, so a dive gets a good schedule out of it in a fraction of that time.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from model.schedule import TRIPLE
from model.solve.search.engine import Box, Mask, Vector
from model.solve.search.space import Space, exact_dot, is_fractional

DEAD_ENDS = 8  # before a dive gives up
BULKY_WEEKS = 20  # of all the sections that a column starts
WINDOW = 1 / 3  # of the weeks, which a further dive places again
WINDOWS_IN_A_ROUND = 8  # then one dive places everything again
# Where the goal is a count, a slight pull toward early starts leaves room for the later weeks.
PULL_PER_WEEK = 0.008


@dataclass(frozen=True)
class Route:
    """Starts of a higher tier are rounded first, and within a tier the earliest."""

    tiers: Vector
    costs: Vector  # that steer the linear program


def routes(space: Space, rng: random.Random) -> Iterator[Route]:
    """The route that most often does best, and then variations without end."""
    triple = 1.0 * (space.sections == TRIPLE)
    bulky = space.sections * space.length >= BULKY_WEEKS
    by_year = triple - 2 * space.year
    if not space.step:
        yield from cycle(Route(tiers, space.costs) for tiers in (triple, by_year, 0 * triple))
    size = space.sections * np.sqrt(space.length)
    usual = np.sqrt(space.length.max()) * space.sections_to_place
    pull = PULL_PER_WEEK * size * space.week / max(1, usual)
    yield Route(by_year, space.costs + pull)
    for tiers in cycle((triple, by_year, bulky * (1 + triple), by_year, 0 * triple)):
        urgency = np.array([4 * rng.random() ** 2 for _ in range(space.offering.max() + 2)])
        yield Route(tiers, space.costs + pull * urgency[space.offering])


def parts_to_keep(space: Space, rng: random.Random) -> Iterator[Mask]:
    """The starts that each further dive leaves as the best schedule has them."""
    while True:
        for _ in range(WINDOWS_IN_A_ROUND):
            first = (rng.random() - 0.3) * space.weeks  # the first weeks weigh most
            last = max(0, first) + WINDOW * space.weeks
            yield space.starts & ((space.week < first) | (space.week > last))
        yield np.zeros_like(space.starts)


@dataclass(frozen=True)
class _Node:
    box: Box
    point: Vector
    cost: float  # on the route


def dive(
    space: Space, box: Box, route: Route, worst: float, pivots: float = math.inf
) -> Vector | None:
    """A whole point in the box whose value is no more than `worst`, if the dive finds one.

    Past its `pivots` it gives up at its next dead end, and past three times as many at once.
    """
    space.engine.aim(route.costs, space.constant)

    def solved(box: Box) -> _Node | None:
        point = space.relax(box)
        if point is None or space.attainable(space.value(point)) > worst:
            return None
        return _Node(box, point, exact_dot(route.costs, point))

    untried, stop = [box], space.engine.pivots + pivots
    for _ in range(DEAD_ENDS):
        node = solved(untried.pop()) if untried and space.engine.pivots < stop else None
        while node and space.engine.pivots < stop + 2 * pivots:
            choices = _choices(space, node, route)
            if not choices:
                return node.point
            no_loss = node.cost + (0.02 if space.step else 1e-5 * abs(node.cost))
            node = solved(choices[0])
            if node and node.cost <= no_loss:
                untried += choices[1:]
            else:
                both = filter(None, [node, *map(solved, choices[1:])])
                ranked = sorted(both, key=lambda node: node.cost)
                node = ranked[0] if ranked else None
                untried += [other.box for other in ranked[1:]]
    return None


def _choices(space: Space, node: _Node, route: Route) -> tuple[Box, ...]:
    """The ways to round the next fraction, the nearer first. Empty if the point is whole."""
    point = node.point
    if (total := space.fractional_total(point)) is not None:
        # Rounding a gain up would promise what the weeks still to round may not deliver.
        gain = space.costs[total] < 0
        return (
            (node.box.below(total, point[total]),) if gain else node.box.split(total, point[total])
        )
    fractions = is_fractional(point)
    columns = np.flatnonzero(space.starts & fractions)
    if not len(columns):
        return ()
    size = space.sections[columns] * space.length[columns]
    column = columns[np.lexsort((-size, space.week[columns], -route.tiers[columns]))[0]]
    behind = (space.week < space.week[column]) & (route.tiers >= route.tiers[column])
    box = node.box.fixing(space.starts & behind, np.round(point))
    return box.split(column, point[column])
