"""Short round trips from the depots through given stations, regardless of their tasks."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import depth_first_order, minimum_spanning_tree

from ...model import Instance, distances_between
from ..running.budget import Budget

# networkx matches n stations in about n³ / 10⁶ seconds, and cannot be interrupted.
MOST_ODD_STATIONS = 320
_CUBES_PER_SECOND = 10**6
_MATCHING_SHARE = 1 / 2  # of the time left
_GRACE_SECONDS = 0.05  # so that a small matching is made even when no time is left


class RoundTrips(NamedTuple):
    """The stations that each home visits, in order.

    Their `length` is at most `stretch` times that of any tours that reach them all from those
    homes. The stretch is 3/2 if closed tours are meant, and else 2.
    """

    stations: dict[str, list[str]]
    length: float
    stretch: float

    @property
    def name(self) -> str:
        """The name of the construction that made the trips."""
        return "Christofides' tour" if self.stretch < 2 else "a doubled spanning tree"


def round_trips(
    instance: Instance, homes: Sequence[str], stations: Sequence[str], budget: Budget | None
) -> RoundTrips:
    """Return short round trips from the homes through all the stations.

    They come from Christofides' algorithm if there is one home and a `budget` that allows it, and
    otherwise from a spanning forest. Asymmetric distances count as the sum of both directions.
    """
    places = [*homes, *stations]
    d = distances_between(instance, places, places)
    d = d + d.T
    # Node 0 is all homes in one, so a spanning tree is a forest with a home in each part.
    nearest = d[: len(homes), len(homes) :].argmin(axis=0)
    links = np.pad(d[len(homes) :, len(homes) :].astype(float), (1, 0))
    links[0, 1:] = links[1:, 0] = d[: len(homes), len(homes) :].min(axis=0)
    tiny = np.finfo(float).tiny  # SciPy reads 0 as no link
    tree = minimum_spanning_tree(csr_array(np.triu(links + tiny, 1)))
    edges = list(zip(*(ends.tolist() for ends in tree.nonzero()), strict=True))
    odd = np.flatnonzero(np.bincount(np.array(edges, int).ravel()) % 2).tolist()

    visits: dict[str, list[str]] = {home: [] for home in homes}
    if christofides := len(homes) == 1 and budget is not None and _can_match(len(odd), budget):
        pairs = {(u, v): links.item(u, v) for u, v in combinations(odd, 2)}
        visits[homes[0]] = [stations[node - 1] for node in _christofides(edges, pairs)]
    else:
        order, parent = depth_first_order(tree, 0, directed=False)
        for node in order[1:].tolist():
            if parent[node] == 0:  # depth first, all of a branch follows its first station
                home = homes[nearest[node - 1]]
            visits[home].append(stations[node - 1])
    length = sum(
        sum(map(instance.distance, [home, *row], [*row, home])) for home, row in visits.items()
    )
    return RoundTrips(visits, length, 1.5 if christofides else 2)


def _can_match(odd: int, budget: Budget) -> bool:
    seconds = budget.remaining * _MATCHING_SHARE + _GRACE_SECONDS
    return odd <= MOST_ODD_STATIONS and odd**3 / _CUBES_PER_SECOND <= seconds


def _christofides(tree: list[tuple[int, int]], odd: dict[tuple[int, int], float]) -> list[int]:
    """Match the nodes of odd degree, take an Euler tour from node 0, and skip what was visited."""
    import networkx as nx

    pairs: nx.Graph = nx.Graph()
    pairs.add_weighted_edges_from((*pair, length) for pair, length in odd.items())
    graph: nx.MultiGraph = nx.MultiGraph([*tree, *sorted(nx.min_weight_matching(pairs))])
    walk = nx.eulerian_circuit(graph, source=0) if tree else ()
    return [node for node in dict.fromkeys(head for _, head in walk) if node]
