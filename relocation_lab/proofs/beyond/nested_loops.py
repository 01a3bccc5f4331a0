"""A family of instances whose ratio tends to L + 1, for every L. Lesson 13 proves it.

The stations lie on a one-way ring. A *loop* is a drop, then what the loop contains, then a pickup
with a free road back to that drop. The ring holds `branching` loops, each of those holds as many
again, and so on to depth L. Only the road inside an innermost loop has a length. The optimum drives
the ring once; serving the matching drives it once, and each level of loops once more.
"""

from fractions import Fraction

import networkx as nx

from ...model.errors import as_integer
from ...model.limits import require_at_most
from ..case import MAX_PATTERN_CARS, Case
from .worst_case import with_distances


def nested_loops(convoy_capacity: int, branching: int, scale: int = 10**6) -> Case:
    """Build an asymmetric instance whose ratio tends to L + 1 as the branching grows.

    The stations lie on a one-way ring, with loops nested to depth L.

    Parameters
    ----------
    convoy_capacity
        The convoy capacity L, from 1 to 10.
    branching
        The number m of loops directly inside the ring and inside each outer loop, at least 2.
    scale
        The length of an innermost road. Every distance gets 1 or 2 on top, to break ties.

    Returns
    -------
    Case
        One lap of the ring, with the unique minimal matching. The instance is its `instance`.

    Raises
    ------
    InputError
        If an argument is out of range.
    TooLargeError
        If the instance would have more than 200 cars.

    Examples
    --------
    >>> nested_loops(2, 2).pattern
    '+-++--+-++--'
    """
    L = as_integer(convoy_capacity, "convoy_capacity", 1, 10)
    branching = as_integer(branching, "branching", 2)
    require_at_most(sum(branching**depth for depth in range(1, L + 1)), MAX_PATTERN_CARS, "cars")

    def loops(name: tuple[int, ...]) -> list[tuple[str, tuple[int, ...]]]:
        inner = [(*name, i) for i in range(branching)] if len(name) < L else []
        return [action for loop in inner for action in [("-", loop), *loops(loop), ("+", loop)]]

    ring = loops(())
    ring = ring[L:] + ring[:L]  # the depot is inside an innermost loop, where the convoy is empty
    drops = [loop for sign, loop in ring if sign == "-"]
    assignment = [drops.index(loop) for sign, loop in ring if sign == "+"]
    case = Case.from_pattern("".join(sign for sign, _ in ring), assignment, L)

    distances = nx.floyd_warshall_numpy(ring_roads(case), range(len(case.nodes)))
    return with_distances(case, distances, scale, f"nested-loops-L{L}-m{branching}")


def ring_roads(case: Case) -> nx.DiGraph:
    """The ring and the free roads, between the positions of the lap."""
    roads: nx.DiGraph = nx.DiGraph()
    for tail, head in case.tour_arcs:
        roads.add_edge(tail.position, head.position, weight=int(tail.cars <= 0 < head.cars))
    for pickup, drop in case.transport_arcs:
        roads.add_edge(pickup.position, drop.position, weight=0)
    return roads


def nested_loops_bound(convoy_capacity: int, branching: int) -> Fraction:
    """Return the proved lower bound on the ratio of `nested_loops`, as its `scale` grows.

    Parameters
    ----------
    convoy_capacity
        The convoy capacity L.
    branching
        The number m of loops directly inside the ring and inside each outer loop, at least 2.

    Returns
    -------
    Fraction
        1 + L(m − 1)/(m + L − 1).
    """
    L, m = convoy_capacity, branching
    return 1 + Fraction(L * (m - 1), m + L - 1)
