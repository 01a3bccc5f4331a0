"""Branch and cut on the load LP: an integer flow that splits into tours is a schedule."""

import heapq
import math
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from ...model import Instance, Schedule
from ...model.arrays import Floats, Ints
from ...model.metric import TOLERANCE
from ...model.summary import count, show
from ..bounds.load_lp import LoadLP
from ..bounds.quick import rounded_up
from ..bounds.states import NO_FLOW, rows_of
from ..bounds.warm_lp import PRICE_MARGIN, Saved
from ..running.budget import Budget, OutOfTime
from .branching import BranchingRule, Count
from .euler_tours import schedule_of

_Demand = tuple[Count, int, int]  # (count, sign, least) demands sign · count ≥ least
_MOST_SAVED = 20_000_000  # coefficients in the saved LPs of all open nodes
# Cutting stops when so many rounds have raised the bound by less than this share of it.
_STALLED_AT_ROOT = 3, 5e-4
_STALLED_BELOW_ROOT = 1, 3e-4
_MARGIN = 1e-6  # by which a bound must pass the longest possible schedule to prove that none exists
_INTEGER_MARGIN = 1e-5  # by which a bound must pass an integer length to rule it out


@dataclass(order=True)
class _TreeNode:
    """The schedules of a `saved` LP that meet some more `demands`."""

    bound: float
    order: int
    saved: Saved = field(compare=False)
    demands: tuple[_Demand, ...] = field(compare=False, default=())


class Tree:
    """The schedules that may still be shorter than the `best`, shared out among open nodes."""

    def __init__(self, instance: Instance, budget: Budget, bound: float = 0) -> None:
        self.instance, self.budget = instance, budget
        self.relaxation = LoadLP(instance, budget)
        self.graph, self.lp = self.relaxation.graph, self.relaxation.lp
        self.lp.add(self.graph.driver_rows(), lasting=True)
        self.rule = BranchingRule(self.graph)
        self.best: Schedule | None = None
        self.open, self.solved = [_TreeNode(bound, 0, self.lp.save())], 0
        self._undecided = math.inf  # the least bound of the nodes that were given up

    def offer(self, schedule: Schedule | None) -> None:
        """Keep a feasible schedule, if it is the shortest so far."""
        if schedule and (not self.best or schedule.total_length < self.best.total_length):
            self.best = schedule

    @property
    def cutoff(self) -> float:
        """The bound above which a node holds no schedule that improves on the best."""
        if not self.best:  # each car needs at most three moves
            longest = 3 * self.instance.cars_to_move * self.instance.distances.max()
            longest = min(longest, self.graph.horizon * len(self.instance.homes))
            return longest * (1 + _MARGIN) + _MARGIN
        length = self.best.total_length
        if self.instance.whole:  # a shorter schedule is shorter by at least 1
            return length - 1 + _INTEGER_MARGIN
        return math.nextafter(length * (1 - TOLERANCE / 2), -math.inf)

    @property
    def bound(self) -> float:
        """A lower bound on every schedule. It is infinite if there is none."""
        # While the first node is solved, its bound may pass those of the next two in the heap.
        least = min([self._undecided, *(node.bound for node in self.open[:3])])
        if least <= self.cutoff:
            return rounded_up(self.instance, least)
        return self.best.total_length if self.best else math.inf

    @property
    def finished(self) -> bool:
        """Whether no node is left to solve."""
        return not self.open or self.open[0].bound > self.cutoff

    def solve_next_node(self) -> None:
        """Raise the least bound by cuts, and then settle its node or branch.

        A node is closed only by its own proved bound, never because HiGHS finds nothing shorter.
        """
        node = self.open[0]
        self._enter(node)
        patience, gain = _STALLED_BELOW_ROOT if self.solved else _STALLED_AT_ROOT
        for solution in self.relaxation.rounds(patience, gain, self.cutoff):
            node.bound = max(node.bound, solution.bound)
            self.report()
        heapq.heappop(self.open)
        self.solved += 1
        if node.bound > self.cutoff:
            return
        if (flow := solution.flow) is None or solution.reduced_cost is None:
            self._give_up(node)
            return
        if self._seems_no_shorter(flow):
            self._look_closer(node)
            return
        useless = solution.bound + solution.reduced_cost > self.cutoff + PRICE_MARGIN * self.lp.unit
        useless &= flow < NO_FLOW
        self.lp.forbid(useless)
        if self.lp.matrix.nnz * len(self.open) < _MOST_SAVED:
            node = _TreeNode(node.bound, 0, self.lp.save())
        if solution.is_integer:
            self._settle(node, flow[~useless].round().astype(int))
        else:
            self._branch(node, flow[~useless])

    def report(self) -> None:
        """Report the best length, the bound and the number of solved nodes."""
        best = f"best {show(self.best.total_length)}, " if self.best else ""
        self.budget.report(f"{best}bound {show(self.bound)}, {count(self.solved, 'node')}")

    def _settle(self, node: _TreeNode, flow: Ints) -> None:
        """Take an integer flow's tours, or else rule out this one flow."""
        try:
            schedule = schedule_of(self.graph, flow, self.budget)
        except OutOfTime:
            self._give_up(node)
            return
        if schedule:
            self.offer(schedule)
            if node.bound <= self.cutoff:
                self._look_closer(node)
            return
        # Any other flow has less on one of this flow's columns.
        at_least: list[_Demand] = []
        for column in np.flatnonzero(flow).tolist():
            uses = Count.of_column(self.graph, column)
            self._open(node, *at_least, (uses, -1, 1 - flow[column]))
            at_least.append((uses, 1, flow[column]))

    def _seems_no_shorter(self, flow: Floats) -> bool:
        """Whether the LP's flow is as long as the best schedule, so that branching cannot help."""
        if not self.best:
            return False
        return bool(flow @ self.graph.columns.cost >= (self.cutoff + self.best.total_length) / 2)

    def _look_closer(self, node: _TreeNode) -> None:
        """Reopen a node in a finer unit if there is one, or else leave it undecided.

        The LP sees nothing shorter there, but its prices do not prove that.
        """
        if self.lp.rescale(self.cutoff, finest=True):
            self._open(_TreeNode(node.bound, 0, self.lp.save()))
        else:
            self._give_up(node)

    def _give_up(self, node: _TreeNode) -> None:
        self._undecided = min(self._undecided, node.bound)

    def _branch(self, node: _TreeNode, flow: Floats) -> None:
        chosen, value = self.rule.best(flow)
        if chosen.kind == "column":  # the roads are settled, so a schedule is near
            traffic, c = self.graph.traffic(flow), self.graph.columns
            nearby = (c.cars > 0) | ((traffic + traffic.T)[c.tail, c.head] > 0)
            if (found := self.lp.integer_flow(nearby, self.cutoff)) is not None:
                with suppress(OutOfTime):
                    self.offer(schedule_of(self.graph, found, self.budget))
        self._open(node, (chosen, -1, -math.floor(value)))
        self._open(node, (chosen, 1, math.ceil(value)))

    def _open(self, parent: _TreeNode, *demands: _Demand) -> None:
        child = _TreeNode(parent.bound, -self.solved, parent.saved, parent.demands + demands)
        heapq.heappush(self.open, child)

    def _enter(self, node: _TreeNode) -> None:
        self.lp.restore(node.saved)
        cuts = [(sign * n.columns(self.graph), least) for n, sign, least in node.demands]
        if cuts:
            self.lp.add(rows_of(cuts), lasting=True)
        if self.graph.columns.cost.max(initial=0) > self.cutoff:
            self.lp.rescale(self.cutoff)
