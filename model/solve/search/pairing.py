"""The cheapest weeks for the half sections, when a lone one leaves an instructor idle at a price.

A sweep through the weeks keeps the cheapest way to each state. A state is an integer: a bit for
each half section that has started, then a bit for each week to come in which someone is left over.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

MOST_STATES = 1_000  # past it the dearest are dropped, and the bound allows for that
DIGIT = 64  # more than a year has weeks


@dataclass(frozen=True)
class HalfStart:
    """A start that is open to a half section."""

    week: int
    price: int
    splits_a_team: int  # a bit for each such week


def cheapest_pairing(
    halves: Sequence[Sequence[HalfStart]], left_over: int, weekly: Sequence[int], limit: float
) -> tuple[list[int] | None, float]:
    """Each half section's option, if any choice costs less than `limit`, and a bound on the cost.

    `left_over` has a bit for each week in which someone is idle while no half section runs.
    """
    # A cost carries the options chosen in its last digits.
    scale, shift = DIGIT ** len(halves), len(halves)
    priced = sum(1 << week for week, price in enumerate(weekly) if price)
    least = sum(min(option.price for option in options) for options in halves) * scale
    too_dear = math.ceil(limit) * scale
    moves: list[list[tuple[int, int, int, int]]] = [[] for _ in weekly]
    for number, options in enumerate(halves):
        # Passing an option by costs what it adds to the cheapest one still open.
        cheapest = options[-1].price + abs(too_dear - least) // scale + 1  # to take none
        for position, option in reversed(list(enumerate(options))):
            later, cheapest = cheapest, min(cheapest, option.price)
            flips = (option.splits_a_team & priced) << shift | 1 << number
            to_take = (option.price - cheapest) * scale + position * DIGIT**number
            to_pass = (later - cheapest) * scale
            moves[option.week].append((1 << number, flips, to_take, to_pass))

    states, dropped = {(left_over & priced) << shift: least}, too_dear
    for week, price in enumerate(weekly):
        for started, flips, to_take, to_pass in moves[week]:
            for state, cost in [item for item in states.items() if not item[0] & started]:
                if cost + to_take < states.get(state ^ flips, too_dear):
                    states[state ^ flips] = cost + to_take
                if to_pass:
                    if cost + to_pass < too_dear:
                        states[state] = cost + to_pass
                    else:
                        del states[state]
            if len(states) > 2 * MOST_STATES:
                ranked = sorted(states.items(), key=lambda item: item[1])
                states, dropped = dict(ranked[:MOST_STATES]), min(dropped, ranked[MOST_STATES][1])
        idle = 1 << week + shift
        for state in [state for state in states if state & idle] if price else ():
            cost = states.pop(state) + price * scale
            if cost < states.get(state ^ idle, too_dear):
                states[state ^ idle] = cost
    best = min(states.values(), default=too_dear)
    chosen = [best // DIGIT**number % DIGIT for number in range(shift)]
    return chosen if best < too_dear else None, min(best, dropped) // scale
