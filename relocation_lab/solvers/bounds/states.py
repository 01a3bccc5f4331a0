"""Tours as a flow of drivers through the states (station, load).

A *move* leads from leaving u with some load to arriving at v with that load. An *action* at v leads
from arriving with one load to leaving with another. Each is a column of the load LP.

The stations are those with a task, and one more number stands for any depot. The *nodes* are the
states of arriving, the states of leaving, the homes, and without backhaul the end of all tours.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import dijkstra

from ...model import Instance
from ...model.arrays import Floats, Ints, Mask
from ...model.horizon import longest_tour
from ...model.instance import tours_are_closed
from ...model.metric import ROUNDING
from .quick import links_with_depot

NO_FLOW = 1e-9  # a column with no more flow than this counts as unused
LARGEST_DIVISOR = 12  # beside L itself, of the rows that are divided and rounded into cuts
_LEAST_VIOLATION = 0.01  # of a cut on visits, for it to be worth a row
_NEIGHBOURS = 4  # the first LP has the moves between each station and so many of the nearest


class Columns(NamedTuple):
    """Column i leads from node `source[i]` at station `tail[i]` to `target[i]` at `head[i]`."""

    source: Ints
    target: Ints
    tail: Ints
    head: Ints
    load: Ints  # at its start
    cars: Ints  # picked up or dropped; 0 for a move
    cost: Floats

    def only(self, kept: Mask | Ints) -> "Columns":
        """Some of the columns."""
        return Columns._make(values[kept] for values in self)


class Rows(NamedTuple):
    """The constraints matrix · flow ≥ least, or = least if they are `equations`."""

    matrix: csr_array
    least: Floats
    equations: bool = False


Cut = tuple[Floats | Ints | Mask, float]  # one row in full: coefficients · flow ≥ least


def rows_of(cuts: Sequence[Cut]) -> Rows:
    """One or more cuts as sparse rows."""
    matrix = vstack([csr_array(np.asarray(row, float)[None]) for row, _ in cuts], format="csr")
    return Rows(matrix, np.array([least for _, least in cuts], float))


class StateGraph:
    """The columns with their costs, and the rows that all tours satisfy."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.horizon = instance, longest_tour(instance)
        # Real lengths depend on the order in which they are added up. Integer ones get no slack.
        self.latest = self.horizon if instance.whole else self.horizon * (1 + ROUNDING)
        self.L = min(instance.convoy_capacity, instance.cars_to_move)
        self.tasks: Ints = np.array(list(instance.tasks.values()))
        self.depot, self.distance = len(self.tasks), links_with_depot(instance)
        self.closed, self.states = tours_are_closed(instance), 2 * self.depot * (self.L + 1)
        self.homes = dict(enumerate(dict.fromkeys(instance.homes), self.states))  # by node
        self.nodes = self.states + len(self.homes) + (not self.closed)
        parts = zip(*self._moves_and_actions(), strict=True)
        self.columns = c = Columns._make(np.concatenate(part) for part in parts)
        # The least time from a home to each node, and from there to the end of a tour.
        self.earliest = self._from_depots(c.source, c.target)
        self.way_back = self._from_depots(c.target, c.source)
        through = self.earliest[c.source] + c.cost + self.way_back[c.target]
        self.columns = c.only(through <= self.latest)

    def _moves_and_actions(self) -> Iterator[Columns]:
        instance, depot, L = self.instance, self.depot, self.L
        arriving, leaving = np.arange(self.states).reshape(2, depot, L + 1)
        # By [station, before, after].
        cars = (np.arange(L + 1) - np.arange(L + 1)[:, None]) * np.sign(self.tasks)[:, None, None]
        possible = (cars > 0) & (cars <= abs(self.tasks)[:, None, None])
        v, before, after = np.nonzero(possible)
        free = np.zeros(len(v))
        yield Columns(arriving[v, before], leaving[v, after], v, v, before, cars[possible], free)

        may_arrive, may_leave = possible.any(axis=2), possible.any(axis=1)
        distinct = ~np.eye(depot, dtype=bool)[..., None]
        u, v, load = np.nonzero(distinct & may_leave[:, None] & may_arrive)
        yield Columns(leaving[u, load], arriving[v, load], u, v, load, 0 * v, self.distance[u, v])

        # Convoys leave and return empty.
        d, rows = instance.distances, np.array([instance.index(v) for v in instance.tasks])
        first, last = np.flatnonzero(may_arrive[:, 0]), np.flatnonzero(may_leave[:, 0])
        back = {self.nodes - 1: self.distance[last, depot]}
        for node, home in self.homes.items():
            zero, length = 0 * first, d[instance.index(home), rows[first]]
            yield Columns(zero + node, arriving[first, 0], zero + depot, first, zero, zero, length)
            if self.closed:
                back[node] = d[rows[last], instance.index(home)]
        for node, length in back.items():
            zero = 0 * last
            yield Columns(leaving[last, 0], zero + node, last, zero + depot, zero, zero, length)

    def _from_depots(self, source: Ints, target: Ints) -> Floats:
        # The matrix stores the zeros of the free columns, so Dijkstra's algorithm takes them.
        links = csr_array((self.columns.cost, (source, target)), (self.nodes, self.nodes))
        return dijkstra(links, indices=np.arange(self.states, self.nodes), min_only=True)

    def _rows(self, row: Ints, column: Ints, value: Ints, least: Ints, equal: bool = False) -> Rows:
        shape = len(least), len(self.columns.cost)
        matrix = csr_array((value.astype(float), (row, column)), shape)
        matrix.eliminate_zeros()
        return Rows(matrix, least.astype(float), equal)

    def conservation(self) -> Rows:
        """Return the rows of flow conservation: at each state, and with closed tours each home."""
        c, every = self.columns, np.arange(len(self.columns.cost))
        ends, signs = np.r_[c.target, c.source], np.repeat([1, -1], len(every))
        rows = self._rows(ends, np.tile(every, 2), signs, np.zeros(self.nodes, int))
        used = np.unique(ends)
        used = used if self.closed else used[used < self.states]
        return Rows(rows.matrix[used], rows.least[used], True)

    def task_rows(self) -> Rows:
        """Return the rows by which a station's actions add up to its task."""
        c = self.columns.only(actions := np.flatnonzero(self.columns.cars))
        return self._rows(c.tail, actions, c.cars, abs(self.tasks), True)

    def visit_cuts(self, flow: Floats) -> Iterator[Cut]:
        """Yield the violated cuts that come from dividing a task's row and rounding it.

        They hold, rounded up or down, because each action is taken an integer number of times.
        """
        c, used = self.columns, self.columns.only(flow > NO_FLOW)
        divisors = np.array(sorted({*range(2, min(self.L, LARGEST_DIVISOR) + 1), self.L}))
        divisors = np.r_[divisors, -divisors]
        reached = np.zeros((self.depot + 1, len(divisors)))
        rounded = -(-used.cars[:, None] // divisors)
        np.add.at(reached, used.tail, flow[flow > NO_FLOW, None] * rounded)
        needed = -(-abs(self.tasks)[:, None] // divisors)
        missing = needed - reached[:-1]
        for station, i in enumerate(missing.argmax(axis=1)):
            if missing[station, i] > _LEAST_VIOLATION:
                yield -(-c.cars // divisors[i]) * (c.tail == station), needed[station, i]

    def driver_rows(self) -> Rows:
        """Return the rows by which no more tours leave a home than it has drivers."""
        starts = np.flatnonzero(self.columns.source >= self.states)
        drivers = np.array([self.instance.drivers[home] for home in self.homes.values()])
        home = self.columns.source[starts] - self.states
        return self._rows(home, starts, -np.ones_like(starts), -drivers)

    def traffic(self, flow: Floats) -> Floats:
        """By [tail, head]: how often a flow drives there, with any load."""
        traffic, used = np.zeros(self.distance.shape), (flow > NO_FLOW) & (self.columns.cars == 0)
        np.add.at(traffic, (self.columns.tail[used], self.columns.head[used]), flow[used].round(9))
        return traffic

    def promising_columns(self) -> Ints:
        """The actions, and the moves between neighbours or with a depot."""
        tail, head = self.columns.tail, self.columns.head
        ranks = [np.argsort(np.argsort(self.distance, axis=axis), axis=axis) for axis in (0, 1)]
        near = (np.minimum(*ranks) <= _NEIGHBOURS)[tail, head] | (tail == head)
        return np.flatnonzero(near | (tail == self.depot) | (head == self.depot))

    def least_total(self, values: Floats) -> float:
        """Return a lower bound on values · flow over all tours.

        A station has at most one visit for each of its cars. A visit has an action and a move out,
        and perhaps a move from a home.
        """
        c, lowest = self.columns.only(values < 0), np.zeros((3, len(self.tasks)))
        first = c.tail == self.depot
        kind, station = np.where(first, 2, np.sign(c.cars)), np.where(first, c.head, c.tail)
        np.minimum.at(lowest, (kind, station), values[values < 0])
        return float(lowest.sum(axis=0) @ abs(self.tasks))
