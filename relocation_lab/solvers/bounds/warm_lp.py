"""The load LP inside HiGHS, kept small and warm while its rows change.

`matrix` has all columns. HiGHS sees only the `active` ones, which the prices have asked for.
"""

import math
from typing import NamedTuple

import highspy
import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import csr_array, vstack

from ...model.arrays import Floats, Ints, Mask
from ...model.metric import ROUNDING
from ..running.budget import Budget
from .quick import INTEGER_NOISE
from .states import Columns, Rows, StateGraph

_STATUS = highspy.HighsModelStatus
_CHOOSE, _PRIMAL = 0, 4  # HiGHS chooses the primal simplex after new columns, and else the dual
_PATIENCE = 3  # a cut goes when so many tidyings in a row have found it slack
_SLACK = 1e-6  # a cut is slack if the flow exceeds it by more
_NEW_COLUMNS = 10  # for each station, the most that join the LP at once
_FAR = 0.25  # a column is hidden if its reduced cost is above this share of the bound per station
# The most that the search for an integer flow gets.
_MIP_NODES = 50
_MIP_SECONDS = 2
# HiGHS's tolerances are absolute, near 1e-7, so the longest column gets a set number of units.
_USUAL_UNITS, _MOST_UNITS = 1e3, 1e7  # with more, rounding errors would reach the tolerances
_TOLERANCE = 1e-7
_CUTOFF_MARGIN = 1e-3  # units by which HiGHS passes a cutoff, so that the proved bound does too
PRICE_MARGIN = 1e-4  # units by which a reduced cost must pass a limit for its column to go
_SPELL_SECONDS = 0.5
_EPSILON = float(np.finfo(float).eps)


class Solution(NamedTuple):
    """A proved bound. Any tours that use column i are at least `reduced_cost[i]` longer."""

    bound: float
    flow: Floats | None = None  # none if the LP was not solved to its end
    reduced_cost: Floats | None = None

    @property
    def is_integer(self) -> bool:
        """Whether there is a flow, and it is integer."""
        return self.flow is not None and np.allclose(self.flow, self.flow.round(), 0, INTEGER_NOISE)


class Saved(NamedTuple):
    """A solved LP to come back to. `WarmLP` replaces its arrays, and never changes them."""

    columns: Columns
    matrix: csr_array
    least: Floats
    is_equation: Mask
    idle: Floats
    unit: float
    active: Ints
    basis: highspy.HighsBasis


class WarmLP:
    """Minimise the length of a flow in the state graph."""

    def __init__(self, graph: StateGraph, budget: Budget) -> None:
        self.graph, self.budget = graph, budget
        self.unit = self._fitting_unit()
        self.active: Ints = np.zeros(0, int)
        self.matrix = csr_array((0, len(graph.columns.cost)))
        self.least: Floats = np.zeros(0)
        self.is_equation: Mask = np.zeros(0, bool)
        self.idle: Floats = np.zeros(0)
        self.pivots = 0  # a measure of the work done, which does not depend on the clock
        self.highs = highspy.Highs()
        self.highs.silent()
        self.highs.setOptionValue("presolve", "off")
        self.highs.setOptionValue("simplex_dual_edge_weight_strategy", 2)  # steepest edge
        for rows in (graph.conservation(), graph.task_rows()):
            self.add(rows, lasting=True)
        self._activate(graph.promising_columns())

    def solve(self, cutoff: float = math.inf) -> Solution:
        """Solve, or stop at a bound above `cutoff`. The bound is infinite if there is no flow."""
        estimate, best_prices, failures = 0.0, np.zeros(len(self.least)), 0
        cost = self.graph.columns.cost
        self.highs.setOptionValue("simplex_strategy", _CHOOSE)
        while not self.budget.expired:
            status = self._run(cutoff + _CUTOFF_MARGIN * self.unit)
            prices = self._allowed(np.array(self.highs.getSolution().row_dual))
            if status in (_STATUS.kOptimal, _STATUS.kObjectiveBound):
                reduced_cost = cost / self.unit - prices @ self.matrix
                value = float(prices @ self.least + self.graph.least_total(reduced_cost))
                value, prices = value * self.unit, prices * self.unit
                if value > estimate:
                    estimate, best_prices = value, prices
                if value > cutoff and (bound := self._proved(prices, cost)[0]) > cutoff:
                    return Solution(bound)
            elif self.budget.expired:
                break
            else:
                # A ray is a set of prices under which even free columns cost something.
                ray = self.highs.getDualRay()[2] if len(self.active) else self.least  # type: ignore[attr-defined]
                ray = self._allowed(ray / (abs(ray).max() or 1))
                reduced_cost = -ray @ self.matrix
                if self._proved(ray, 0)[0] > _TOLERANCE:
                    return Solution(math.inf)
            asked = reduced_cost < -_TOLERANCE
            asked[self.active] = False
            if len(wanted := np.flatnonzero(asked)):
                most = _NEW_COLUMNS * self.graph.depot
                self._activate(wanted[np.argsort(reduced_cost[wanted])[:most]])
            elif status == _STATUS.kOptimal:
                flow = np.zeros(len(reduced_cost))
                flow[self.active] = self.highs.getSolution().col_value
                bound, reduced_cost = self._proved(prices, cost)
                return Solution(bound, flow, reduced_cost)
            elif status == _STATUS.kObjectiveBound:
                cutoff = math.inf
            elif failures == 2:
                break
            else:  # numerical trouble: start afresh, and then by another algorithm
                failures += 1
                self.highs.clearSolver()
                self.highs.setOptionValue("simplex_strategy", _PRIMAL if failures == 2 else _CHOOSE)
        return Solution(max(0.0, self._proved(best_prices, cost)[0]))

    def _run(self, cutoff: float) -> highspy.HighsModelStatus:
        self.highs.setOptionValue("objective_bound", cutoff / self.unit)
        # Short spells, because Python hears of Ctrl-C only between them.
        while True:
            spell = min(self.budget.remaining, _SPELL_SECONDS)
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + spell)
            self.highs.run()
            self.pivots += max(0, self.highs.getInfo().simplex_iteration_count)
            if (status := self.highs.getModelStatus()) != _STATUS.kTimeLimit or self.budget.expired:
                return status

    def _allowed(self, prices: Floats) -> Floats:
        """Return the prices with those of the inequalities raised to at least 0."""
        return np.where(self.is_equation, prices, np.maximum(prices, 0))

    def _proved(self, prices: Floats, cost: Floats | float) -> tuple[float, Floats]:
        """A bound and reduced costs, each lowered by the most that rounding can have added.

        Weak duality holds for any prices, so HiGHS's tolerances and early stops do no harm.
        """
        priced = np.flatnonzero(prices)
        prices, rows, least = prices[priced], self.matrix[priced], self.least[priced]
        reduced_cost = cost - prices @ rows
        # A sum of k products is off by less than k·ε times the sum of their sizes.
        terms = np.bincount(rows.indices, minlength=rows.shape[1]) + 1
        np.abs(rows.data, out=rows.data)
        reduced_cost -= terms * _EPSILON * (cost + abs(prices) @ rows)
        parts = np.r_[prices * least, self.graph.least_total(reduced_cost) * (1 + ROUNDING)]
        return math.fsum(parts) - 2 * _EPSILON * float(abs(parts).sum()), reduced_cost

    def _fitting_unit(self, finest: bool = False) -> float:
        """The length that HiGHS sees as 1. Remote places must not blur the short links."""
        longest, d = self.graph.columns.cost.max(initial=0), self.graph.distance
        short = 0 if finest else np.median(np.where(d > 0, d, np.inf).min(axis=1))
        return float(np.clip(short, longest / _MOST_UNITS, longest / _USUAL_UNITS)) or 1.0

    def rescale(self, longest: float, finest: bool = False) -> bool:
        """Forbid the columns that cost over `longest`. Say whether a much finer unit results."""
        self.forbid(self.graph.columns.cost > longest)
        if (unit := self._fitting_unit(finest)) > self.unit / 2:
            return False
        self.unit, cost = unit, self.graph.columns.cost[self.active] / unit
        self.highs.changeColsCost(len(cost), np.arange(len(cost)), cost)
        return True

    def add(self, rows: Rows, lasting: bool = False) -> None:
        """Add rows. `tidy` may take them out again, unless they are `lasting`."""
        part, count = rows.matrix[:, self.active], len(rows.least)
        most = rows.least if rows.equations else np.full(count, np.inf)
        self.highs.addRows(count, rows.least, most, part.nnz, part.indptr, part.indices, part.data)
        self.matrix = vstack([self.matrix, rows.matrix], format="csr")
        self.least = np.r_[self.least, rows.least]
        self.is_equation = np.r_[self.is_equation, [rows.equations] * count]
        self.idle = np.r_[self.idle, np.full(count, -np.inf if lasting else 0)]

    def save(self) -> Saved:
        """The LP as it is now."""
        rows = self.matrix, self.least, self.is_equation, self.idle
        return Saved(self.graph.columns, *rows, self.unit, self.active, self.highs.getBasis())

    def restore(self, saved: Saved) -> None:
        """Go back to a saved LP."""
        self.graph.columns, self.matrix, self.least, self.is_equation, self.idle, *_ = saved
        self.unit = saved.unit
        self.highs.clearModel()
        self.active, most = np.zeros(0, int), np.where(self.is_equation, self.least, np.inf)
        self.highs.addRows(len(most), self.least, most, 0, [], [], [])
        self._activate(saved.active)
        if saved.basis.valid:
            self.highs.setBasis(saved.basis)

    def integer_flow(self, columns: Mask, cutoff: float) -> Ints | None:
        """A short integer flow on a few columns, if a brief run of HiGHS's MIP solver finds one."""
        part, cost = self.matrix[:, columns], self.graph.columns.cost[columns] / self.unit
        rows = LinearConstraint(part, self.least, np.where(self.is_equation, self.least, np.inf))
        shorter = LinearConstraint(cost, 0, cutoff / self.unit)
        options = {"node_limit": _MIP_NODES, "time_limit": min(self.budget.remaining, _MIP_SECONDS)}
        found = milp(cost, integrality=1, constraints=[rows, shorter], options=options).x
        if found is None:
            return None
        flow = np.zeros(len(columns), int)
        flow[columns] = found.round()
        return flow

    def tidy(self, solution: Solution) -> None:
        """Take out the cuts that stay slack, and hide the columns that are far from being used."""
        assert solution.flow is not None and solution.reduced_cost is not None
        slack = self.matrix @ solution.flow > self.least + _SLACK
        self.idle = np.where(slack, self.idle + 1, np.minimum(self.idle, 0))
        if (old := self.idle >= _PATIENCE).any():
            self.highs.deleteRows(old.sum(), np.flatnonzero(old))
            self.matrix, self.least = self.matrix[~old], self.least[~old]
            self.is_equation, self.idle = self.is_equation[~old], self.idle[~old]
        far = _FAR * solution.bound / self.graph.depot + PRICE_MARGIN * self.unit
        self._hide(solution.reduced_cost > far)

    def forbid(self, columns: Mask) -> None:
        """Take columns out of the graph."""
        self._hide(columns)
        self.active = (np.cumsum(~columns) - 1)[self.active]
        self.matrix = self.matrix[:, ~columns]
        self.graph.columns = self.graph.columns.only(~columns)

    def _hide(self, columns: Mask) -> None:
        if (hidden := columns[self.active]).any():
            self.highs.deleteCols(hidden.sum(), np.flatnonzero(hidden))
            self.active = self.active[~hidden]

    def _activate(self, columns: Ints) -> None:
        part, count = self.matrix[:, columns].tocsc(), len(columns)
        cost = self.graph.columns.cost[columns] / self.unit
        bounds = np.zeros(count), np.full(count, np.inf)
        self.highs.addCols(count, cost, *bounds, part.nnz, part.indptr, part.indices, part.data)
        self.active = np.r_[self.active, columns]
