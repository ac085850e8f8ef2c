"""Weeks for the half sections of one staff, chosen so that they waste few instructors.

A half section splits a team, and the rest of that team is idle unless another half section runs
beside it. The linear program cannot see this, for it teaches a fraction of a full section with
them. Once the half sections have their weeks the waste is known, and what is left is as easy as
a language without them.

So they are placed first, at the prices that the linear program puts on each start and each idle
instructor. It then judges that placement, which gives new prices. Any mean of such prices
underestimates every placement, so the cheapest placement at that mean is a bound.
"""

import math

import numpy as np

from model.schedule import half_team
from model.solve.formulation import Formulation, Slot
from model.solve.search.engine import Box, Vector
from model.solve.search.pairing import HalfStart, cheapest_pairing
from model.solve.search.space import Space, exact_dot

UNIT = 1e-7  # of the whole numbers in which prices are added up
ROUNDING = 1e-4  # more than that can put a bound out
NO_LIMIT = 1e6
BORROWING = 0.25  # instructor-years for an instructor-week: more than one is ever worth


class Halves:
    """The box fixes the staff."""

    def __init__(self, space: Space, box: Box) -> None:
        f, columns = space.f, space.engine.columns
        self._space, self._box = space, box
        self._idle = columns(f.model.idle.values())
        self._borrowed = columns(f.model.borrowed.values())
        self._left_over = sum(
            (staff - f.committed[week]) // f.new_team % 2 << week
            for year, staff in space.staff(box.lower).items()
            for week in f.problem.calendar.weeks(year)
        )
        self._slots = [own for index in f.weeks_of if (own := _open_to_half(f, index))]
        self._columns = [columns(f.halves[slot] for slot in own) for own in self._slots]
        self._singles = [columns(f.singles[slot] for slot in own) for own in self._slots]
        self._splits = [[_splits_a_team(f, slot) for slot in own] for own in self._slots]
        self._constant, self._prices, self._lessons = 0.0, np.zeros_like(space.costs), 0
        self.bound = -math.inf

    def __len__(self) -> int:
        return len(self._slots)

    def as_in(self, point: Vector, box: Box) -> Box:
        """This part of the box, with the half sections where this schedule has them."""
        return self._placed(box, [int(np.argmax(point[own])) for own in self._columns])

    def next_below(self, value: float) -> Box | None:
        """A box that fixes the half sections and may hold a schedule of no more than this value."""
        if not self._lessons:
            self._learn_from(self._box)
        prices = np.round(self._prices / self._lessons / UNIT).astype(np.int64)
        constant = self._constant / self._lessons
        halves = [
            list(map(HalfStart, (week for _, week in own), prices[at].tolist(), splits))
            for own, at, splits in zip(self._slots, self._columns, self._splits, strict=True)
        ]
        weekly = (self._space.f.new_team * np.maximum(0, prices[self._idle])).tolist()
        limit = min(NO_LIMIT, value + 2 * ROUNDING - constant) / UNIT
        chosen, least = cheapest_pairing(halves, self._left_over, weekly, limit)
        self.bound = max(self.bound, constant + least * UNIT - ROUNDING)
        if chosen is None:
            return None
        box = self._placed(self._box, chosen)
        self._learn_from(box)
        return box

    def _learn_from(self, box: Box) -> None:
        """The linear program may borrow instructors, so that it has prices even where it fails."""
        space = self._space
        costs, upper = space.costs.copy(), box.upper.copy()
        costs[self._borrowed], upper[self._borrowed] = BORROWING * max(1, -costs.min()), np.inf
        space.engine.aim(costs, space.constant)
        if (point := space.relax(Box(box.lower, upper))) is None:
            return
        prices = space.engine.reduced_costs()
        if not space.f.triples_are_open:  # a half section is then one of its week's singles
            for own, singles in zip(self._columns, self._singles, strict=True):
                prices[own] += np.maximum(0, prices[singles])
        priced = np.concatenate([self._idle, *self._columns])
        self._constant += exact_dot(costs, point) + space.constant
        self._constant -= exact_dot(prices[priced], point[priced])
        self._prices += prices
        self._lessons += 1

    def _placed(self, box: Box, chosen: list[int]) -> Box:
        wasted = self._left_over
        for own, splits, position in zip(self._columns, self._splits, chosen, strict=True):
            box = box.at(own, np.arange(len(own)) == position)
            wasted ^= splits[position]
        lower = box.lower.copy()
        lower[self._idle] = [
            self._space.f.new_team * (wasted >> w & 1) for w in range(len(self._idle))
        ]
        return Box(lower, box.upper)


def _splits_a_team(f: Formulation, slot: Slot) -> int:
    """A bit for each of the weeks in which a half section that starts here does."""
    if half_team(f.offering(slot).team_size) // f.new_team % 2 == 0:
        return 0
    held = f.weeks_held(slot)
    return (1 << held.stop) - (1 << held.start)


def _open_to_half(f: Formulation, index: int) -> list[Slot]:
    """The slots in which an offering's half section fits, given its pins and the notice."""
    slots = [(index, week) for week in f.weeks_of[index] if (index, week) in f.halves]
    count, full = dict.fromkeys(slots, 0), dict.fromkeys(slots, 0)
    for pin in f.problem.pins:
        is_firm = not (pin.may_give_way and f.problem.gives_way)
        if is_firm and (slot := f.slot_of.get(pin.slot)) in count:
            count[slot], full[slot] = max(count[slot], pin.count), max(full[slot], pin.full)
    unpinned = sum(f.to_start[index]) > sum(count.values())
    most = {slot: f.most_starts(slot) for slot in slots}
    if frozen_half := [slot for slot in slots if count[slot] > most[slot][1]]:
        return frozen_half
    return [slot for slot in slots if full[slot] < (most[slot][0] if unpinned else count[slot])]
