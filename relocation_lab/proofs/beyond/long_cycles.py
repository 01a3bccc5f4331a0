"""Symmetric instances whose ratio tends to L. Lesson 13 proves it.

Take a bipartite graph in which every station has L roads of length 1, one cycle passes all
stations, and no cycle is short. The optimum takes L cars along every other road of that cycle. The
matching sends one car along each road, and a convoy that carries several must go a long way round.
"""

from fractions import Fraction
from functools import cache
from itertools import pairwise

import networkx as nx
import numpy as np

from ...model import InputError, TooLargeError
from ...model.errors import as_integer
from ..case import MAX_PATTERN_CARS, Case
from .worst_case import with_distances

_MAX_CONVOY_CAPACITY = 14  # the smallest graph has L² cars, which must fit into a pattern
_PRIMES, _TRIES = (2, 3, 5, 7, 11), 50_000


def long_cycles(convoy_capacity: int, girth: int, scale: int = 10**6) -> Case:
    """Build a symmetric instance whose ratio tends to L as the girth grows.

    The roads form a bipartite graph with L roads at each station. Each station is split into one
    for each of its cars.

    Parameters
    ----------
    convoy_capacity
        The convoy capacity L, from 2 to 14.
    girth
        The fewest roads in any cycle of the graph: g, an even number of at least 4.
    scale
        The length of a road. Every distance gets 1 or 2 on top, to break ties.

    Returns
    -------
    Case
        One lap through all stations, with the unique minimal matching. The instance is its
        `instance`.

    Raises
    ------
    InputError
        If an argument is out of range, or the girth is odd.
    TooLargeError
        If no such graph is found with at most 200 cars.

    Examples
    --------
    >>> long_cycles(2, 4).pattern
    '++--++--'
    """
    L, graph = convoy_capacity, road_graph(convoy_capacity, girth)
    ends = [(u, v) for u in range(len(graph)) for v in sorted(graph[u])]  # one for each action
    drops = [end for end in ends if end[0] % 2]
    assignment = [drops.index((v, u)) for u, v in ends if u % 2 == 0]
    case = Case.from_pattern(("+" * L + "-" * L) * (len(graph) // 2), assignment, L)
    places = [0, *(u for u, _ in ends)]
    distances = nx.floyd_warshall_numpy(graph, range(len(graph)))[np.ix_(places, places)]
    return with_distances(case, distances, scale, f"long-cycles-L{L}-g{girth}")


def long_cycles_bound(convoy_capacity: int, girth: int) -> Fraction:
    """Return the proved lower bound on the ratio of `long_cycles`, as its `scale` grows.

    Parameters
    ----------
    convoy_capacity
        The convoy capacity L.
    girth
        The fewest roads in any cycle of the graph: g, an even number of at least 4.

    Returns
    -------
    Fraction
        L(g − 1)/(g − 1 + 2L).
    """
    L, g = convoy_capacity, girth
    return Fraction(L * (g - 1), g - 1 + 2 * L)


@cache
def road_graph(convoy_capacity: int, girth: int) -> nx.Graph:
    """Return an L-regular bipartite graph with no cycle shorter than `girth`.

    One cycle passes the stations 0, 1, 2, … in turn. The even stations are overfull.
    """
    L = as_integer(convoy_capacity, "convoy_capacity", 2, _MAX_CONVOY_CAPACITY)
    if as_integer(girth, "girth", 4, MAX_PATTERN_CARS) % 2:
        raise InputError(
            f"every cycle of a bipartite graph is even, so the girth cannot be {girth}"
        )
    if L == 2:
        return nx.freeze(nx.cycle_graph(girth))
    graph = nx.Graph((u, v) for u in range(0, 2 * L, 2) for v in range(1, 2 * L, 2))
    while nx.girth(graph) < girth:
        graph = _lift(graph)
    return nx.freeze(graph)


def _lift(graph: nx.Graph) -> nx.Graph:
    """Make p copies of each station. A road leads from copy i to copy i + its shift, modulo p.

    A cycle whose shifts do not add up to 0 no longer closes after one lap. The proof takes powers
    of 2 and a huge p; here random shifts are tried for small p.
    """
    roads = [(u, v) if u % 2 == 0 else (v, u) for u, v in graph.edges]
    cycles = [list(range(len(graph))), *nx.simple_cycles(graph, length_bound=nx.girth(graph))]
    arcs = [set(pairwise([*cycle, cycle[0]])) for cycle in cycles]
    signs = np.array([[(r in cycle) - (r[::-1] in cycle) for cycle in arcs] for r in roads])
    for p in (p for p in _PRIMES if p * len(roads) <= MAX_PATTERN_CARS):
        shifts = np.random.default_rng(0).integers(p, size=(_TRIES, len(roads)))
        for found in shifts[(shifts @ signs % p).all(axis=1)][:1].tolist():
            shift = dict(zip(roads, found, strict=True))
            shift |= {(v, u): -s for (u, v), s in shift.items()}
            # Number the copies along the long cycle, which now takes p laps.
            number, u, copy = dict[tuple[int, int], int](), 0, 0
            while (u, copy) not in number:
                number[u, copy], v = len(number), (u + 1) % len(graph)
                u, copy = v, (copy + shift[u, v]) % p
            return nx.Graph(
                (number[u, i], number[v, (i + shift[u, v]) % p]) for u, v in roads for i in range(p)
            )
    raise TooLargeError(f"no such graph was found with at most {MAX_PATTERN_CARS} cars")
