"""Where to split a box so that its triples come out whole.

Barring a triple from one week achieves nothing, since the linear program moves it to the next.
Splitting on how many have started by some week halves the weeks that are left to it.
"""

import numpy as np

from model.solve.search.engine import Vector
from model.solve.search.space import Space, is_fractional


def column_to_split(space: Space, point: Vector) -> int | None:
    """A total, or else the middle of the most scattered triples in the earliest year."""
    if (total := space.fractional_total(point)) is not None:
        return total
    scattered = space.running_totals & is_fractional(point)
    if not scattered.any():
        return None
    columns = np.flatnonzero(scattered & (space.year == space.year[scattered].min()))
    off_whole = np.abs(point - np.round(point))
    spread = np.bincount(space.offering[columns], (off_whole * space.length)[columns])
    columns = columns[space.offering[columns] == np.argmax(spread)]
    so_far = np.cumsum(off_whole[columns])
    return int(columns[np.searchsorted(so_far, so_far[-1] / 2)])
