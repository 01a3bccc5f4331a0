"""What to branch on: a count that is an integer for all tours, but not for the LP's flow."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform

from ...model.arrays import Floats, Mask
from ..bounds.states import StateGraph

_NEARLY_INTEGER = 0.02
_TOURS_FIRST = 1000  # a number of tours weighs so many times the longest drive
_ROADS_LAST = 100  # a road weighs its length divided by this
_LEAST_WEIGHT = 1e-9  # so that counts of drives without length are ranked too


class Count(NamedTuple):
    """How often tours leave a set of stations, leave a home, take a road, or use one column."""

    kind: str
    which: tuple[int, ...]

    @classmethod
    def of_column(cls, graph: StateGraph, column: int) -> "Count":
        """A column is known by its ends, as its number changes when others are taken out."""
        return cls("column", (graph.columns.source.item(column), graph.columns.target.item(column)))

    def columns(self, graph: StateGraph) -> Mask:
        """The columns that it adds up."""
        c = graph.columns
        if self.kind == "column":
            return (c.source == self.which[0]) & (c.target == self.which[1])
        if self.kind == "home":
            return c.source == self.which[0]
        inside = np.isin(np.arange(graph.depot + 1), self.which)
        if self.kind == "road":
            return inside[c.tail] & inside[c.head] & (c.cars == 0)
        return inside[c.tail] & ~inside[c.head]


class BranchingRule:
    """A rule that prefers counts that are far from integer and stand for long drives."""

    def __init__(self, graph: StateGraph) -> None:
        self.graph, d = graph, graph.distance
        self.sets = np.unique(np.array([*_clusters(d[:-1, :-1])]), axis=0)
        self.gaps = [d[s][:, ~s].min() + d[~s][:, s].min() for s in self.sets]

    def best(self, flow: Floats) -> tuple[Count, float]:
        """The count to branch on, and its value."""
        scores = {
            (count, value): (weight + _LEAST_WEIGHT) * (value % 1) * (-value % 1)
            for count, value, weight in self._counts(flow)
            if abs(value - round(value)) > _NEARLY_INTEGER
        }
        if scores:
            return max(scores, key=scores.__getitem__)
        column = int(abs(flow - flow.round()).argmax())
        return Count.of_column(self.graph, column), flow[column]

    def _counts(self, flow: Floats) -> Iterator[tuple[Count, float, float]]:
        graph, traffic = self.graph, self.graph.traffic(flow)
        first = _TOURS_FIRST * graph.distance.max()
        yield Count("exits", (graph.depot,)), traffic[-1].sum(), first
        for home in graph.homes if len(graph.homes) > 1 else ():
            yield Count("home", (home,)), flow @ (graph.columns.source == home), first
        exits = (self.sets @ traffic * ~self.sets).sum(axis=1)
        for inside, value, gap in zip(self.sets, exits, self.gaps, strict=True):
            yield Count("exits", tuple(np.flatnonzero(inside).tolist())), value, gap
        for u, v in np.argwhere(np.triu(traffic + traffic.T)).tolist():
            weight = graph.distance[u, v] / _ROADS_LAST
            yield Count("road", (u, v)), traffic[u, v] + traffic[v, u], weight


def _clusters(d: Floats) -> Iterator[Mask]:
    """Each station, and the groups that hierarchical clustering forms. None holds the depot."""
    for method in ("average", "single", "complete"):
        sets = list(np.eye(len(d), len(d) + 1, dtype=bool))
        for a, b, *_ in linkage(squareform(d + d.T, checks=False), method):
            sets.append(sets[int(a)] | sets[int(b)])
        yield from sets[:-1]
