"""The model restated in running totals, which is how branch and cut does best on it.

A column then counts a course's starts so far in its year, so a branch halves the weeks that are
left to a section instead of barring one. Each week's rule counts those in class outright, not
their change from the week before, so a cut can round it. The linear program is the same one.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

Row = tuple[dict[int, float], float, float]  # factors by column, least and most


def restate(lp: Any, series: Sequence[NDArray[np.intp]], whole: NDArray[np.bool_]) -> None:
    """Each series is columns in date order. Each comes to hold the sum up to and including it."""
    lower, upper, costs = np.array(lp.col_lower_), np.array(lp.col_upper_), np.array(lp.col_cost_)
    before = {later: earlier for own in series for earlier, later in pairwise(own.tolist())}
    rows = _rows(lp) + [({column: 1.0}, lower[column], upper[column]) for column in before]
    for factors, _, _ in rows:
        _add(factors, {before[c]: factor for c, factor in factors.items() if c in before}, -1)
    rows = _summed(rows, set(np.flatnonzero(~whole & (lower < upper)).tolist()))
    for own in series:
        lower[own], upper[own] = np.cumsum(lower[own]), np.cumsum(upper[own])
        costs[own[:-1]] -= costs[own[1:]]

    lp.col_lower_, lp.col_upper_, lp.col_cost_ = lower, upper, costs
    matrix = lp.a_matrix_
    lp.num_row_ = matrix.num_row_ = len(rows)
    lp.row_lower_, lp.row_upper_ = [row[1] for row in rows], [row[2] for row in rows]
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = np.cumsum([0, *(len(row[0]) for row in rows)])
    matrix.index_ = [column for row in rows for column in row[0]]
    matrix.value_ = [factor for row in rows for factor in row[0].values()]


def _rows(lp: Any) -> list[Row]:
    rows: list[Row] = [({}, *limits) for limits in zip(lp.row_lower_, lp.row_upper_, strict=True)]
    matrix = lp.a_matrix_
    by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    outer = np.repeat(np.arange(len(matrix.start_) - 1), np.diff(matrix.start_)).tolist()
    places = (matrix.index_, outer) if by_column else (outer, matrix.index_)
    for row, column, factor in zip(*places, matrix.value_, strict=True):
        rows[row][0][column] = factor
    return rows


def _summed(rows: list[Row], levels: set[int]) -> list[Row]:
    """The first equation that names a level, such as a week's idle staff, stands in for it."""
    equation_of: dict[int, Row] = {}
    summed = []
    for factors, least, most in rows:
        for level in [column for column in factors if column in equation_of]:
            equation, constant, _ = equation_of[level]
            times = -factors[level] / equation[level]
            _add(factors, equation, times)
            least, most = least + times * constant, most + times * constant
        summed.append((factors, least, most))
        if least == most and len(named := levels & factors.keys()) == 1:
            equation_of[named.pop()] = summed[-1]
    return summed


def _add(factors: dict[int, float], others: dict[int, float], times: float) -> None:
    for column, factor in others.items():
        if total := factors.get(column, 0) + times * factor:
            factors[column] = total
        else:
            factors.pop(column, None)
