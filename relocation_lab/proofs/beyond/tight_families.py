"""The two tight families as claims, with each line of their counts measured on an exact routing.

Lengths are in roads: the tiny amounts that break ties are left out.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import networkx as nx

from ...model import Schedule
from ...solvers.matching import minimal_matching
from ..case import Case, Node
from ..evidence import Comparison, Evidence, breaks_no_rule
from ..inequalities import routing_of
from .long_cycles import long_cycles, long_cycles_bound, road_graph
from .nested_loops import nested_loops, nested_loops_bound, ring_roads

Road = tuple[int, int]


@dataclass(frozen=True)
class Drive:
    """A tour that serves a case's requests, road by road.

    `place` gives each node's station. A road without a weight has length 1, as in networkx.
    """

    case: Case
    schedule: Schedule
    roads: nx.DiGraph
    place: dict[Node, int]

    @cached_property
    def nodes(self) -> list[Node]:
        """The depot, the actions in the order of driving, and the depot."""
        by_station = {node.station: node for node in self.case.nodes}
        return [by_station[station] for station in self.schedule.tours[0].path]

    @cached_property
    def moves(self) -> list[list[Road]]:
        """The roads from each of those nodes to the next."""
        ends = pairwise(self.place[node] for node in self.nodes)
        return [list(pairwise(nx.dijkstra_path(self.roads, u, v))) for u, v in ends]

    def _driven(self, start: int, stop: int | None) -> list[Road]:
        """The roads of the moves from `start` up to `stop`, in the order of driving."""
        return [road for move in self.moves[start:stop] for road in move]

    def times(self, moves: int | None = None) -> Counter[Road]:
        """How often the first moves, by default all, drive each road."""
        return Counter(self._driven(0, moves))

    def length_of(self, moves: int | None) -> int:
        """The length of the first moves."""
        return sum(self.roads.edges[road].get("weight", 1) for road in self._driven(0, moves))

    @property
    def length(self) -> int:
        """The total length of the tour."""
        return self.length_of(None)

    @cached_property
    def rides(self) -> dict[Road, list[Road]]:
        """For the own road of each request that the tour serves: the roads that its car travels."""
        return {
            (self.place[p], self.place[q]): self._driven(self.nodes.index(p), self.nodes.index(q))
            for p, q in self.case.transport_arcs
            if p in self.nodes
        }


def on_the_ring(case: Case, schedule: Schedule) -> Drive:
    """Trace a routing of `nested_loops` along its roads. A station is its position on the lap."""
    return Drive(case, schedule, ring_roads(case), {node: node.position for node in case.nodes})


def on_the_graph(case: Case, girth: int, schedule: Schedule) -> Drive:
    """Trace a routing of `long_cycles` along its roads."""
    L = case.convoy_capacity
    roads = nx.DiGraph(road_graph(L, girth))
    return Drive(case, schedule, roads, {v: max(v.position - 1, 0) // L for v in case.nodes})


def best_routing(case: Case) -> Schedule:
    """Return the shortest schedule that serves the case's own requests."""
    return routing_of(case.instance, case.requests)


def loop_lengths(drive: Drive) -> dict[Road, int]:
    """For each free road of `nested_loops`: the length of the loop that it leads back over."""
    size, roads = len(drive.case.nodes), drive.roads.edges
    return {
        (p, q): sum(roads[i % size, (i + 1) % size]["weight"] for i in range(q, q + (p - q) % size))
        for p, q in drive.rides
    }


def between_outer_loops(drive: Drive) -> Road:
    """A road of the ring that no free road leads back over."""
    loops = loop_lengths(drive)
    outer = max(loops, key=loops.__getitem__)
    return outer[0], (outer[0] + 1) % len(drive.case.nodes)


def nested_count(drive: Drive, branching: int) -> list[Comparison]:
    """Return the inequalities behind `nested_loops_bound`, for any routing of the matching."""
    L, m, loops, times = drive.case.convoy_capacity, branching, loop_lengths(drive), drive.times()
    n, gate = m**L, between_outer_loops(drive)
    r, J = times[gate], sum(times[road] * length for road, length in loops.items())
    size = len(drive.case.nodes)

    def is_around(own: Road, road: Road) -> bool:
        """Whether a road is the free road of this loop, or of a loop around it."""
        return road in loops and (own[1] - road[1]) % size <= (road[0] - road[1]) % size

    by_road = sum(
        loops[own]
        for own, ride in drive.rides.items()
        if any(is_around(own, road) for road in ride)
    )
    by_gate = sum(loops[own] for own, ride in drive.rides.items() if gate in ride)
    return [
        Comparison(1, "<=", r, "1 ≤ laps r"),
        Comparison(drive.length, "==", r * n + J, "length = rn + J"),
        Comparison(sum(loops.values()), "==", L * n, "all loops = Ln"),
        Comparison(L * n, "<=", by_road + by_gate, "Ln ≤ all charges"),
        Comparison(by_road, "<=", J * (1 + (L - 1) / m), "charges to free roads ≤ J(1 + (L−1)/m)"),
        Comparison(by_gate, "<=", r * L * n / m, "charges to laps ≤ rLn/m"),
    ]


def girth_count(drives: list[Drive], g: int, open_ends: int | None = None) -> Iterator[Comparison]:
    """Yield the inequalities behind `long_cycles_bound`, for any routing of the matching.

    Without backhaul, `open_ends` is the most tours that do not return home.
    """
    L, length = drives[0].case.convoy_capacity, sum(drive.length for drive in drives)
    times = sum((drive.times() for drive in drives), Counter[Road]())
    rides = {own: ride for drive in drives for own, ride in drive.rides.items()}
    the_long_way = [ride for own, ride in rides.items() if not times[own]]
    F, travelled = len(rides) - len(the_long_way), sum(map(len, rides.values()))
    what = "2F ≤ ℓ" if open_ends is None else "2F ≤ ℓ + open ends"
    yield Comparison(2 * F, "<=", length + (open_ends or 0), what)
    for ride in the_long_way:
        yield Comparison(g - 1, "<=", len(ride), "g − 1 ≤ the long way")
    least = len(the_long_way) * (g - 1)
    yield Comparison(least, "<=", travelled, "(nL − F)(g − 1) ≤ all rides")
    yield Comparison(travelled, "<=", L * length, "all rides ≤ L·ℓ")


def tight_asymmetric(sizes: tuple[int, int], *, sharpen: float = 0) -> Evidence:
    """For (L, m), nested loops reach the ratio 1 + L(m−1)/(m+L−1), which tends to L + 1.

    Parameters
    ----------
    sizes
        The convoy capacity L and the branching m of `nested_loops`.
    sharpen
        Raise the lower bound by this much, to see when it fails.

    Returns
    -------
    Evidence
        The lower bound compared with the ratio. The steps of the proof are its `support`.

    Raises
    ------
    TooLargeError
        If the instance is too large to be routed exactly.
    """
    L, m = sizes
    case = nested_loops(L, m)
    drive, bound = on_the_ring(case, best_routing(case)), nested_loops_bound(L, m) + sharpen
    return _evidence("tight-asymmetric", sizes, drive, m**L, float(bound), nested_count(drive, m))


def tight_symmetric(sizes: tuple[int, int], *, sharpen: float = 0) -> Evidence:
    """For (L, g), long cycles reach the ratio L(g−1)/(g−1+2L), which tends to L.

    Parameters
    ----------
    sizes
        The convoy capacity L and the girth g of `long_cycles`.
    sharpen
        Raise the lower bound by this much, to see when it fails.

    Returns
    -------
    Evidence
        The lower bound compared with the ratio. The steps of the proof are its `support`.

    Raises
    ------
    TooLargeError
        If the instance is too large to be routed exactly.
    """
    L, g = sizes
    case = long_cycles(L, g)
    drive, bound = on_the_graph(case, g, best_routing(case)), long_cycles_bound(L, g) + sharpen
    girth = Comparison(g, "<=", nx.girth(drive.roads.to_undirected()), "g ≤ the shortest cycle")
    lines = [girth, *girth_count([drive], g)]
    return _evidence("tight-symmetric", sizes, drive, len(drive.roads), float(bound), lines)


def _evidence(
    claim: str, sizes: object, drive: Drive, lap: int, bound: float, lines: list[Comparison]
) -> Evidence:
    """Compare the proved bound with the ratio of the best routing to one lap.

    The lap is feasible, so using it for the optimum can only understate the ratio.
    """
    case = drive.case
    given = Drive(case, case.schedule, drive.roads, drive.place)
    shared = len(set(minimal_matching(case.instance)) & set(case.requests))
    support = (
        breaks_no_rule(case.instance, case.schedule, "the lap"),
        Comparison(given.length, "==", lap, "the lap's length"),
        Comparison(shared, "==", len(case.pickups), "requests of the minimal matching = all"),
        *lines,
    )
    statement = Comparison(bound, "<=", drive.length / lap, "proved bound ≤ best routing / lap")
    return Evidence(claim, sizes, (statement,), support)
