"""The time-expanded network G_T."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ..model import InputError, Instance, TooLargeError
from ..model.horizon import longest_tour
from ..model.summary import Summarised, Summary, show
from .machinery.budget import Budget
from .reopt import solve_reopt

if TYPE_CHECKING:
    import networkx as nx

MAX_VARIABLES = 400_000
Node = tuple[str, int]


@dataclass(frozen=True, eq=False, repr=False)
class Network(Summarised):
    """A node (v, t) for each station and time, and arcs as parallel arrays.

    `tail` and `head` are positions in `stations`. An arc that stays at its station is a holdover
    arc; the others are relocation arcs.
    """

    instance: Instance
    stations: tuple[str, ...]
    horizon: int
    tail: NDArray[np.int64]
    departure: NDArray[np.int64]
    head: NDArray[np.int64]
    arrival: NDArray[np.int64]

    @property
    def holdover(self) -> NDArray[np.bool_]:
        """Which arcs are holdover arcs."""
        return self.tail == self.head

    @property
    def cost(self) -> NDArray[np.int64]:
        """The distance driven on each arc."""
        return np.where(self.holdover, 0, self.arrival - self.departure)

    @property
    def node_count(self) -> int:
        """|V_T|."""
        return len(self.stations) * (self.horizon + 1)

    def node(self, station: Any, time: Any) -> Any:
        """The number of the node (position of a station, time), or of an array of them."""
        return station * (self.horizon + 1) + time

    def ends(self, arc: int) -> tuple[Node, Node]:
        """The two nodes of an arc."""
        return (
            (self.stations[self.tail[arc]], int(self.departure[arc])),
            (self.stations[self.head[arc]], int(self.arrival[arc])),
        )

    def incidence(self) -> tuple[csr_array, csr_array]:
        """Two node-by-arc matrices: which arcs leave each node, and which enter it."""
        arcs = np.arange(len(self.tail))
        leaving, entering = (
            csr_array((np.ones(len(arcs)), (nodes, arcs)), shape=(self.node_count, len(arcs)))
            for nodes in (self.node(self.tail, self.departure), self.node(self.head, self.arrival))
        )
        return leaving, entering

    def keeping(self, arcs: NDArray[Any]) -> "Network":
        """The network with only some of its arcs."""
        columns = ("tail", "departure", "head", "arrival")
        return replace(self, **{name: getattr(self, name)[arcs] for name in columns})

    def to_networkx(self) -> "nx.DiGraph":
        """The network with nodes (station, time), and a `kind` and a `cost` on each arc."""
        import networkx as nx

        graph = nx.DiGraph()
        graph.add_nodes_from((v, t) for v in self.stations for t in range(self.horizon + 1))
        for arc, cost in enumerate(self.cost.tolist()):
            graph.add_edge(*self.ends(arc), kind="relocation" if cost else "holdover", cost=cost)
        return graph

    def summary(self) -> Summary:
        """The numbers of nodes and arcs."""
        holdover = int(self.holdover.sum())
        sizes = f"{holdover:,} holdover arcs, {len(self.tail) - holdover:,} relocation arcs"
        title = f"Time-expanded network, T = {self.horizon}"
        return Summary(title, [f"{self.node_count:,} nodes, {sizes}"])


def time_expanded_network(instance: Instance) -> Network:
    """The paper's network, over the instance's roads, or over all pairs if it has none.

    Without a horizon, a safe one is derived.

    >>> from relocation_lab import examples
    >>> print(time_expanded_network(examples.depot_loan()))
    Time-expanded network, T = 6
    21 nodes, 18 holdover arcs, 18 relocation arcs
    """
    lengths = driving_times(instance, instance.ids)
    if instance.arcs:
        is_road = np.zeros(lengths.shape, bool)
        for tail, head, _ in instance.arcs:
            is_road[instance.index(tail), instance.index(head)] = True
        lengths = lengths * is_road
    np.fill_diagonal(lengths, 1)
    horizon = horizon_of(instance)
    return expand(instance, instance.ids, horizon, lengths, 0, horizon - lengths)


def horizon_of(instance: Instance) -> int:
    """T, or without one the total length of a ReOpt schedule: no optimal tour is longer."""
    if instance.horizon is None:
        return math.ceil(solve_reopt(instance, Budget(), 0, rounds=20).total_length or 0)
    return math.floor(longest_tour(instance))


def driving_times(instance: Instance, stations: Sequence[str]) -> NDArray[np.int64]:
    """The distances among some stations, which must be positive whole numbers."""
    rows = [instance.index(station) for station in stations]
    lengths = instance.distances[np.ix_(rows, rows)]
    bad = ((lengths == 0) | (lengths != np.rint(lengths))) & ~np.eye(len(rows), dtype=bool)
    if bad.any():
        i, j = np.argwhere(bad)[0]
        raise InputError(
            "the time-expanded ILP needs distances that are positive whole numbers, but from "
            f"{stations[i]!r} to {stations[j]!r} it is {show(lengths[i, j].item())}. "
            "Round the distances, or use method 'exact' or 'search'."
        )
    return lengths.astype(int)


def expand(
    instance: Instance,
    stations: Sequence[str],
    horizon: int,
    lengths: NDArray[np.int64],
    earliest: Any,
    latest: NDArray[np.int64],
) -> Network:
    """A copy of each link (positive entry of `lengths`) for each departure in its time window."""
    earliest = np.broadcast_to(earliest, lengths.shape)
    tail, head = np.nonzero((lengths > 0) & (earliest <= latest))
    copies = (latest - earliest + 1)[tail, head]
    require_small_model(max(int(copies.sum(dtype=float)), len(stations) * (horizon + 1)))
    delay = np.arange(copies.sum()) - np.repeat(np.cumsum(copies) - copies, copies)
    tail, head = np.repeat(tail, copies), np.repeat(head, copies)
    departure = earliest[tail, head] + delay
    arrival = departure + lengths[tail, head]
    return Network(instance, tuple(stations), horizon, tail, departure, head, arrival)


def require_small_model(variables: int) -> None:
    """Refuse a model before it is built."""
    if variables > MAX_VARIABLES:
        raise TooLargeError(
            f"the time-expanded ILP would have at least {variables:,} variables; the limit is "
            f"{MAX_VARIABLES:,}. Use method 'search' with a bound, or a shorter horizon, "
            "fewer drivers or a coarser unit of time."
        )
