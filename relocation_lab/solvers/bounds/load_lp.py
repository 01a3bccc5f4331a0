"""A lower bound from the LP over (station, load) states, tightened by cuts.

The LP gains columns and cuts as it goes, so it calls HiGHS directly, for the sake of warm starts.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array, vstack

from ...model import Instance
from ...model.arrays import Floats, Ints, Mask
from ...model.horizon import longest_tour
from ...model.summary import show
from ..machinery.budget import Budget
from .cuts import exits_needed, violated_sets
from .states import Rows, StateGraph

MAX_MOVES = 1_500_000


class Relaxation(NamedTuple):
    """The LP before a round of cuts: its bound, its drives, and the sets that it leaves too seldom.

    The stations are those of the `StateGraph`.
    """

    bound: float
    traffic: Floats
    violated: list[Mask]


def load_lp_bound(
    instance: Instance, budget: Budget, watch: Callable[[Relaxation], None] = lambda _: None
) -> float:
    """A proved bound, as good as the time allows; 0 if the LP would be too large."""
    n, L = len(instance.tasks), min(instance.convoy_capacity, instance.cars_to_move)
    if not n or budget.expired or n * (L + 1) * max(n, L) > MAX_MOVES:
        return 0
    return _LoadLP(instance).run(budget, watch)


class _LoadLP:
    """`matrix` has all columns. HiGHS sees only the `active` ones, which have mattered so far."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.graph = instance, StateGraph(instance)
        self.unit = self.graph.cost.max() or 1.0  # HiGHS's tolerances suit costs near 1
        self.cost: Floats = self.graph.cost / self.unit
        self.active: Ints = np.zeros(0, int)
        self.matrix = csr_array((0, len(self.cost)))
        self.least: Floats = np.zeros(0)
        self.is_equation: Mask = np.zeros(0, bool)
        self.highs = highspy.Highs()
        self.highs.silent()
        self.highs.setOptionValue("presolve", "off")
        for rows in (*self.graph.conservation(), *self.graph.task_rows()):
            self._add(rows)
        self._activate(self.graph.promising_columns())

    def run(self, budget: Budget, watch: Callable[[Relaxation], None]) -> float:
        """Solve, bring in the columns that the prices ask for, add violated cuts, and repeat."""
        graph, bound, tours = self.graph, 0.0, 0
        all_stations = np.arange(graph.depot + 1) != graph.depot
        self.highs.cbSimplexInterrupt += lambda event: event.interrupt(budget.expired)
        while not budget.expired:
            budget.report(f"lower bound {show(bound)}")
            self.highs.run()
            solution, status = self.highs.getSolution(), self.highs.getModelStatus()
            if status == highspy.HighsModelStatus.kInfeasible and len(self.active) < len(self.cost):
                self._activate(np.setdiff1d(np.arange(len(self.cost)), self.active))
                continue
            if status != highspy.HighsModelStatus.kOptimal:
                break
            value, reduced_cost = self._dual_bound(np.array(solution.row_dual))
            bound = max(bound, value)
            reduced_cost[self.active] = 0
            if len(wanted := np.flatnonzero(reduced_cost < -1e-7)):
                self._activate(wanted[np.argsort(reduced_cost[wanted])[: 10 * len(graph.tasks)]])
                continue
            flow = np.zeros(len(self.cost))
            flow[self.active] = solution.col_value
            traffic = graph.traffic(flow)
            sets = violated_sets(traffic, graph.tasks, graph.L, len(graph.tasks), budget)
            watch(Relaxation(bound, traffic, sets))
            needed = [int(exits_needed(graph.tasks @ inside[:-1], graph.L)) for inside in sets]
            if tours < self._fewest_tours(bound) <= self.instance.cars_to_move:
                tours = self._fewest_tours(bound)
                sets, needed = [*sets, all_stations], [*needed, tours]
            if not sets:
                break
            self._add(graph.exits(sets, needed))
        return bound

    def _fewest_tours(self, total_length: float) -> int:
        """A total length above (k − 1)·T takes at least k tours."""
        T = longest_tour(self.instance)
        return math.ceil(total_length / T - 1e-6) if T else 0

    def _dual_bound(self, prices: Floats) -> tuple[float, Floats]:
        """Weak duality gives a bound for any prices, so tolerances and early stops do no harm."""
        prices = np.where(self.is_equation, prices, np.maximum(prices, 0))
        reduced_cost = self.cost - prices @ self.matrix
        bound = prices @ self.least + self.graph.least_total(reduced_cost)
        return float(bound * self.unit), reduced_cost

    def _add(self, rows: Rows) -> None:
        part, count = rows.matrix[:, self.active], len(rows.least)
        most = rows.least if rows.equations else np.full(count, np.inf)
        self.highs.addRows(count, rows.least, most, part.nnz, part.indptr, part.indices, part.data)
        self.matrix = vstack([self.matrix, rows.matrix], format="csr")
        self.least = np.r_[self.least, rows.least]
        self.is_equation = np.r_[self.is_equation, [rows.equations] * count]

    def _activate(self, columns: Ints) -> None:
        part, count = self.matrix[:, columns].tocsc(), len(columns)
        bounds = np.zeros(count), np.full(count, np.inf)
        self.highs.addCols(
            count, self.cost[columns], *bounds, part.nnz, part.indptr, part.indices, part.data
        )
        self.active = np.r_[self.active, columns]
