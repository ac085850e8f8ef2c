"""The Pyomo model as HiGHS holds it, from the first stage to the last.

Pyomo's own interface re-reads the model and redirects the process's output on every call, which
costs several times what a warm linear program does. Here each rule is handed over once.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyomo.repn.standard_repn import generate_standard_repn

from model.solve.search.budget import UNLIMITED, Budget, Clock
from model.solve.search.interrupting import run_interruptibly
from model.solve.search.restating import restate

Vector = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Status = highspy.HighsModelStatus
# No objective here is unbounded, so "infeasible or unbounded" is infeasible.
INFEASIBLE = Status.kInfeasible, Status.kUnboundedOrInfeasible
STOPPED_EARLY = Status.kSolutionLimit, Status.kTimeLimit, Status.kObjectiveTarget
STALLED = 20_000  # simplex iterations in one linear program
# On models this small, each of these costs more time than it saves.
SWITCHED_OFF = (
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_root_reduced_cost",
    "mip_find_analytic_centre",
    "mip_detect_symmetry",
    "mip_allow_restart",
)


class OutOfTime(Exception):
    """The clock stopped a linear program."""


@dataclass(frozen=True)
class Box:
    """A lower and an upper bound for every column."""

    lower: Vector
    upper: Vector

    def at(self, columns: Indices, values: ArrayLike) -> "Box":
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[columns] = upper[columns] = values
        return Box(lower, upper)

    def fixing(self, columns: Mask, values: Vector) -> "Box":
        return Box(np.where(columns, values, self.lower), np.where(columns, values, self.upper))

    def below(self, column: int, value: float) -> "Box":
        upper = self.upper.copy()
        upper[column] = math.floor(value)
        return Box(self.lower, upper)

    def above(self, column: int, value: float) -> "Box":
        lower = self.lower.copy()
        lower[column] = math.ceil(value)
        return Box(lower, self.upper)

    def split(self, column: int, value: float) -> tuple["Box", "Box"]:
        """The two boxes that leave out a fractional value, the nearer one first."""
        up, down = self.above(column, value), self.below(column, value)
        return (up, down) if value % 1 >= 0.5 else (down, up)


class Engine:
    """It always minimises. Rules may be added and bounds changed between searches."""

    def __init__(self) -> None:
        self.variables: list[Any] = []
        self.pivots = 0  # simplex iterations so far: the measure of work
        self.found_on_the_way: list[Vector] = []  # by the last branch and cut, if given options
        self._column_of: dict[int, int] = {}
        self._highs = _new_highs()
        self._highs.setOptionValue("presolve", "off")
        self._held = Box(np.empty(0), np.empty(0))

    def read(self, rules: Any, objective: Any) -> tuple[Box, Vector, float]:
        """Takes in the new rules. Gives the bounds, and the objective's costs and constant."""
        highs = self._highs
        lower, upper, starts = [], [], []
        columns: list[int] = []
        coefficients: list[float] = []
        for number in range(highs.getNumRow() + 1, len(rules) + 1):
            least, body, most = rules[number].to_bounded_expression(evaluate_bounds=True)
            used, factors, constant = self._terms(body)
            lower.append(-math.inf if least is None else least - constant)
            upper.append(math.inf if most is None else most - constant)
            starts.append(len(columns))
            columns += used
            coefficients += factors
        used, factors, constant = self._terms(objective)
        costs = np.zeros(len(self.variables))
        costs[used] = factors

        new = np.zeros(len(self.variables) - highs.getNumCol())
        _checked(highs.addVars(len(new), new, new))
        self._held = Box(np.append(self._held.lower, new), np.append(self._held.upper, new))
        _checked(
            highs.addRows(len(lower), lower, upper, len(columns), starts, columns, coefficients)
        )
        bounds = np.array([variable.bounds for variable in self.variables], dtype=float).T
        box = Box(*np.where(np.isnan(bounds), [[-math.inf], [math.inf]], bounds))
        return box, costs, constant

    def columns(self, variables: Iterable[Any]) -> Indices:
        return np.array([self._column_of[id(variable)] for variable in variables], dtype=np.intp)

    def aim(self, costs: Vector, constant: float) -> None:
        _checked(self._highs.changeColsCost(len(costs), np.arange(len(costs)), costs))
        self._highs.changeObjectiveOffset(constant)

    def perturb_costs(self, wanted: bool) -> None:
        """HiGHS does so against stalling, and undoing it takes two fifths of a dive's pivots."""
        self._highs.setOptionValue("dual_simplex_cost_perturbation_multiplier", float(wanted))
        self._highs.setOptionValue("simplex_iteration_limit", UNLIMITED if wanted else STALLED)

    def relax(self, box: Box, clock: Clock) -> Vector | None:
        """The linear program's optimum, from the last basis. None if the box has no solution."""
        highs = self._highs
        self._hold(box)
        # The limit is on all the time that this instance has ever run.
        highs.setOptionValue("time_limit", highs.getRunTime() + clock.seconds_left())
        status = _run(highs) if clock.seconds_left() else Status.kTimeLimit
        if status not in (Status.kOptimal, Status.kTimeLimit, *INFEASIBLE):
            highs.clearSolver()  # an old basis can be too ill-conditioned to start from
            self.perturb_costs(True)
            status = _run(highs)
        if status == Status.kTimeLimit:
            clock.fired = True
            raise OutOfTime
        self.pivots += highs.getInfoValue("simplex_iteration_count")[1]
        if status in INFEASIBLE:
            return None
        _expect(status, Status.kOptimal)
        return np.array(highs.getSolution().col_value)

    def reduced_costs(self) -> Vector:
        """Of the last linear program."""
        return np.array(self._highs.getSolution().col_dual)

    def branch_and_cut(
        self,
        box: Box,
        whole: Mask,
        start: Vector | None,
        budget: Budget,
        close_enough: float,
        worst: float,
        series: Sequence[Indices],
        more_options: Mapping[str, Any] | None = None,
    ) -> tuple[Vector | None, float]:
        """HiGHS's best integer solution in the box, and its bound: infinite if there is none."""
        self._hold(box)
        highs, columns = _new_highs(), np.flatnonzero(whole).astype(np.int32)
        lp = self._highs.getLp()
        if series:
            restate(lp, series, whole)
        _checked(highs.passModel(lp))
        _checked(
            highs.changeColsIntegrality(len(columns), columns, np.ones_like(columns, np.uint8))
        )
        options = dict.fromkeys(() if budget.plain else SWITCHED_OFF, False) | {
            "mip_max_nodes": budget.nodes,
            "mip_rel_gap": budget.gap,
            "mip_abs_gap": close_enough,
            "objective_bound": worst,
            "time_limit": budget.clock.seconds_left(),
        }
        if more_options:
            options |= {**more_options, "mip_improving_solution_save": True}
        for name, value in options.items():
            _checked(highs.setOptionValue(name, value))
        if start is not None:
            start = start.copy()
            for own in series:
                start[own] = np.cumsum(start[own])
            _checked(highs.setSolution(len(columns), columns, start[columns]))
        status = run_interruptibly(highs)
        self.found_on_the_way = [np.array(s.col_value) for s in highs.getSavedMipSolutions()]
        if status in INFEASIBLE:
            return None, math.inf
        _expect(status, Status.kOptimal, *STOPPED_EARLY)
        budget.clock.fired |= status == Status.kTimeLimit
        info = highs.getInfo()
        bound = info.mip_dual_bound if info.valid and info.mip_node_count >= 0 else -math.inf
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return None, bound
        point = np.array(highs.getSolution().col_value)
        for own in series:
            point[own] = np.diff(point[own], prepend=0)
        return point, bound

    def _terms(self, expression: Any) -> tuple[list[int], list[float], float]:
        linear = generate_standard_repn(expression, quadratic=False)
        for variable in linear.linear_vars:
            if id(variable) not in self._column_of:
                self._column_of[id(variable)] = len(self.variables)
                self.variables.append(variable)
        columns = [self._column_of[id(variable)] for variable in linear.linear_vars]
        return columns, list(linear.linear_coefs), linear.constant

    def _hold(self, box: Box) -> None:
        moved = np.flatnonzero((box.lower != self._held.lower) | (box.upper != self._held.upper))
        _checked(
            self._highs.changeColsBounds(len(moved), moved, box.lower[moved], box.upper[moved])
        )
        self._held = box


def _new_highs() -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    highs.setOptionValue("threads", 1)
    return highs


def _run(highs: Any) -> Any:
    highs.run()
    return highs.getModelStatus()


def _checked(answer: Any) -> None:
    if answer == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a part of the model.")


def _expect(status: Any, *usual: Any) -> None:
    if status not in usual:
        raise RuntimeError(f"HiGHS stopped with the status {status.name}.")
