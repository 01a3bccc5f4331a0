"""A lower bound from the LP over (station, load) states, tightened by cuts."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ...model import Instance
from ...model.arrays import Floats, Mask
from ...model.summary import show
from ..running.budget import Budget
from .cuts import exits_needed, suspect_sets, violated_sets
from .load_cuts import load_cuts
from .path_cuts import homeward_cuts, horizon_cuts, loose_cuts
from .quick import INTEGER_NOISE
from .states import Cut, StateGraph, rows_of
from .warm_lp import Solution, WarmLP

MAX_MOVES = 1_500_000
_FEW_CUTS = 10  # the cuts on loads are dense, so they wait until the others run short
_LEAST_VIOLATION = 1e-3  # of the cut on the number of tours


class Relaxation(NamedTuple):
    """The LP before a round of cuts: its bound, its drives, and the sets that it leaves too seldom.

    The stations are those of the `StateGraph`.
    """

    bound: float
    traffic: Floats
    violated: list[Mask]


def lp_fits(instance: Instance) -> bool:
    """Whether the LP is small enough to be built."""
    n, L = len(instance.tasks), min(instance.convoy_capacity, instance.cars_to_move)
    return n * ((L + 1) * max(n, L) + 2 * len(set(instance.homes))) <= MAX_MOVES


def load_lp_bound(instance: Instance, budget: Budget) -> float:
    """A proved bound for any number of drivers, as good as the time allows; 0 without an LP."""
    if not instance.tasks or budget.expired or not lp_fits(instance):
        return 0
    relaxation, bound = LoadLP(instance, budget), 0.0
    for solution in relaxation.rounds():
        if solution.bound < math.inf:
            bound = max(bound, solution.bound)
        budget.report(f"lower bound {show(bound)}")
    return bound


def watch_exit_cuts(instance: Instance, budget: Budget) -> Iterator[Relaxation]:
    """The LP round by round, with only the cuts that a map can show."""
    if not lp_fits(instance):
        return
    relaxation = LoadLP(instance, budget)
    graph, lp = relaxation.graph, relaxation.lp
    while (solution := lp.solve()).flow is not None:
        if cuts := list(graph.visit_cuts(solution.flow)):
            lp.add(rows_of(cuts))
            continue
        traffic = graph.traffic(solution.flow)
        sets = violated_sets(traffic, graph.tasks, graph.L, relaxation.suspects(traffic))
        yield Relaxation(solution.bound, traffic, sets)
        if not sets:
            return
        lp.add(rows_of([relaxation.exit_cut(inside) for inside in sets]))


class LoadLP:
    """The LP, and the cuts that it gains. Every cut holds for all schedules."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self.graph = StateGraph(instance)
        self.lp = WarmLP(self.graph, budget)

    def rounds(
        self, patience: int = 6, gain: float = 2e-4, cutoff: float = math.inf
    ) -> Iterator[Solution]:
        """Solve and cut, until `patience` rounds have raised the bound by less than `gain`."""
        bounds: list[float] = []
        while True:
            yield (solution := self.lp.solve(cutoff))
            if solution.flow is None:
                return
            bounds.append(solution.bound)
            stalled = len(bounds) > patience and bounds[-1] <= bounds[-1 - patience] * (1 + gain)
            tours = self._more_tours(solution.flow, solution.bound)
            if stalled and not (solution.is_integer or tours):
                return
            cuts = tours + self.cuts(solution.flow)
            self.lp.tidy(solution)
            if not cuts:
                return
            self.lp.add(rows_of(cuts))

    def cuts(self, flow: Floats) -> list[Cut]:
        """Rows that this flow violates."""
        graph, traffic = self.graph, self.graph.traffic(flow)
        sets = self.suspects(traffic)
        cuts = [*map(self.exit_cut, violated_sets(traffic, graph.tasks, graph.L, sets))]
        cuts += graph.visit_cuts(flow)
        if len(cuts) < _FEW_CUTS:
            cuts += load_cuts(graph, flow, sets, graph.depot // 2)
        for find in (loose_cuts, homeward_cuts, horizon_cuts):
            cuts += find(graph, flow)
        return cuts

    def _more_tours(self, flow: Floats, bound: float) -> list[Cut]:
        """Return the cut, if violated, that a length above (k − 1)·T takes at least k tours."""
        T, starts = self.graph.horizon, self.graph.columns.source >= self.graph.states
        needed = math.ceil(bound / T - INTEGER_NOISE) if T else 0
        return [(starts, needed)] if flow @ starts < needed - _LEAST_VIOLATION else []

    def suspects(self, traffic: Floats) -> Mask:
        """The sets of stations on which cuts are sought."""
        return suspect_sets(traffic, self.graph.tasks, self.graph.L)

    def exit_cut(self, inside: Mask) -> Cut:
        """Return the cut by which tours leave a set of stations as often as its task needs."""
        c, task = self.graph.columns, inside[:-1] @ self.graph.tasks
        return inside[c.tail] & ~inside[c.head], int(exits_needed(task, self.graph.L))
