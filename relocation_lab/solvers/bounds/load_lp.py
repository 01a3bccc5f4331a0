"""A lower bound from an LP over (station, load) states, tightened by cuts.

Tours are flows of drivers. A *move* leads from leaving u with load l to arriving at v with load l.
An *action* at v leads from arriving with load l to leaving with another load. All depots are one
node, at the least distance. The LP gains cuts as it goes, so it calls HiGHS directly, for the sake
of warm starts.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

from ...model import Instance
from ...model.horizon import longest_tour
from ...model.summary import show
from ..machinery.budget import Budget
from .cuts import exits_needed, violated_sets
from .quick import links_with_depot

MAX_MOVES = 1_500_000


class Relaxation(NamedTuple):
    """The LP before a round of cuts: its bound, its drives, and the sets that it leaves too seldom.

    The stations are those with a task, in their order, and then all depots as one.
    """

    bound: float
    traffic: NDArray[np.float64]
    violated: list[NDArray[np.bool_]]


def load_lp_bound(
    instance: Instance, budget: Budget, watch: Callable[[Relaxation], None] = lambda _: None
) -> float:
    """A proved bound, as good as the time allows; 0 if the LP would be too large."""
    n, L = len(instance.tasks), min(instance.convoy_capacity, instance.cars_to_move)
    if not n or budget.expired or n * (L + 1) * max(n, L) > MAX_MOVES:
        return 0
    return _LoadLP(instance, L).run(budget, watch)


class _LoadLP:
    """All columns and rows are kept in `matrix`; HiGHS sees only the columns that have mattered."""

    def __init__(self, instance: Instance, L: int) -> None:
        self.instance, self.L = instance, L
        self.tasks = np.array(list(instance.tasks.values()))
        self.n = len(self.tasks)
        self._list_columns()
        self.lp = highspy.Highs()
        self.lp.silent()
        self.lp.setOptionValue("presolve", "off")
        self.active = np.zeros(0, int)
        self.matrix = csr_array((0, len(self.cost)))
        self.low, self.high = np.zeros(0), np.zeros(0)
        self._add_first_rows()

    def _list_columns(self) -> None:
        instance, n, L, tasks = self.instance, self.n, self.L, self.tasks
        distance = links_with_depot(instance)
        # A convoy is not empty after a pickup and not full before one; the reverse for a drop.
        load, sign = np.arange(L + 1), np.r_[np.sign(tasks), 0][:, None]
        leaves = np.where(sign > 0, load > 0, np.where(sign < 0, load < L, load == 0))
        arrives = np.where(sign > 0, load < L, np.where(sign < 0, load > 0, load == 0))
        in_time = distance[n][:, None] + distance + distance[:, n] <= longest_tour(instance)
        np.fill_diagonal(in_time, False)
        self.tail, self.head, self.load = np.nonzero(in_time[..., None] & leaves[:, None] & arrives)
        change = (load - load[:, None]) * sign[:n, None]
        possible = (change > 0) & (change <= np.abs(tasks)[:, None, None])
        self.station, self.before, self.after = np.nonzero(possible)
        self.moves = len(self.tail)
        self.cost = np.r_[distance[self.tail, self.head], np.zeros(len(self.station))]
        self.unit = self.cost.max() or 1.0
        self.cost /= self.unit
        # A station is visited at most once for each car, which bounds the columns that it owns.
        self.owner = np.r_[np.where(self.tail < n, self.tail, self.head + n), self.station + 2 * n]
        ranks = [np.argsort(np.argsort(distance, axis=axis), axis=axis) for axis in (0, 1)]
        self.near = (np.minimum(*ranks) <= 4)[self.tail, self.head] | (
            self.owner[: self.moves] >= n
        )
        self.near |= self.head == n

    def _add_first_rows(self) -> None:
        n, L, size = self.n, self.L, np.abs(self.tasks)
        moves, actions = np.arange(self.moves), self.moves + np.arange(len(self.station))
        for ends, loads in ((self.head, self.before), (self.tail, self.after)):
            real = ends < n
            rows = np.r_[(ends * (L + 1) + self.load)[real], self.station * (L + 1) + loads]
            signs = np.r_[np.ones(real.sum()), -np.ones(len(actions))]
            self._add_rows(rows, np.r_[moves[real], actions], signs, np.zeros(n * (L + 1)), True)
        cars = np.abs(self.after - self.before)
        self._add_rows(self.station, actions, cars, size, True)
        # The visits add up to the task in whole numbers, which gives cuts by rounding.
        for divisor in range(2, min(L, 12) + 1):
            self._add_rows(self.station, actions, -(-cars // divisor), -(-size // divisor))
            self._add_rows(self.station, actions, -(cars // divisor), -(size // divisor))
        self._add_rows(self.station, actions, np.ones(len(actions)), -(-size // L))
        self._activate(np.r_[moves[self.near], actions])

    def _add_rows(
        self, rows: Any, columns: Any, values: Any, low: Any, equal: bool = False
    ) -> None:
        block = csr_array((values.astype(float), (rows, columns)), shape=(len(low), len(self.cost)))
        block.eliminate_zeros()
        high = low.astype(float) if equal else np.full(len(low), np.inf)
        part = block[:, self.active]
        self.lp.addRows(len(low), low, high, part.nnz, part.indptr, part.indices, part.data)
        self.matrix = vstack([self.matrix, block], format="csr")
        self.low, self.high = np.r_[self.low, low], np.r_[self.high, high]

    def _activate(self, columns: NDArray[Any]) -> None:
        part, count = self.matrix[:, columns].tocsc(), len(columns)
        bounds = np.zeros(count), np.full(count, np.inf)
        self.lp.addCols(
            count, self.cost[columns], *bounds, part.nnz, part.indptr, part.indices, part.data
        )
        self.active = np.r_[self.active, columns]

    def _add_cuts(self, sets: list[NDArray[np.bool_]], needed: Any) -> None:
        crossing = [np.flatnonzero(inside[self.tail] & ~inside[self.head]) for inside in sets]
        rows = np.repeat(np.arange(len(sets)), [len(columns) for columns in crossing])
        self._add_rows(rows, np.concatenate(crossing), np.ones(len(rows)), np.array(needed))

    def _dual_bound(self, prices: NDArray[Any]) -> tuple[float, NDArray[Any]]:
        """Weak duality gives a bound for any prices, so tolerances and early stops do no harm."""
        prices = np.where(np.isinf(self.high), np.maximum(prices, 0), prices)
        reduced = self.cost - prices @ self.matrix
        worst = np.zeros(3 * self.n)
        np.minimum.at(worst, self.owner, reduced)
        return (prices @ self.low + worst @ np.tile(np.abs(self.tasks), 3)) * self.unit, reduced

    def run(self, budget: Budget, watch: Callable[[Relaxation], None]) -> float:
        """Solve, bring in the columns that the prices ask for, add violated cuts, and repeat."""
        bound, tours, horizon = 0.0, 0, longest_tour(self.instance)
        everything = np.arange(self.n + 1) < self.n
        self.lp.cbSimplexInterrupt += lambda event: event.interrupt(budget.expired)
        while not budget.expired:
            budget.report(f"lower bound {show(bound)}")
            self.lp.run()
            solution, status = self.lp.getSolution(), self.lp.getModelStatus()
            if status == highspy.HighsModelStatus.kInfeasible and len(self.active) < len(self.cost):
                self._activate(np.setdiff1d(np.arange(len(self.cost)), self.active))
                continue
            if status != highspy.HighsModelStatus.kOptimal:
                break
            value, reduced = self._dual_bound(np.array(solution.row_dual))
            bound = max(bound, value)
            reduced[self.active] = 0
            wanted = np.flatnonzero(reduced < -1e-7)
            if len(wanted):
                self._activate(wanted[np.argsort(reduced[wanted])[: 10 * self.n]])
                continue
            flow = np.zeros(len(self.cost))
            flow[self.active] = solution.col_value
            traffic = np.zeros((self.n + 1, self.n + 1))
            np.add.at(traffic, (self.tail, self.head), flow[: self.moves].clip(min=0).round(9))
            sets = violated_sets(traffic, self.tasks, self.L, self.n, budget)
            watch(Relaxation(bound, traffic, sets))
            needed = [exits_needed(self.tasks @ inside[:-1], self.L) for inside in sets]
            # A total length above (k − 1)·T takes at least k tours.
            if horizon and (least := math.ceil(bound / horizon - 1e-6)) > tours:
                tours = min(least, self.instance.cars_to_move)
                if tours == least:
                    sets, needed = [*sets, everything], [*needed, tours]
            if not sets:
                break
            self._add_cuts(sets, needed)
        return bound
