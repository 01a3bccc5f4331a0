"""Sets of stations that fractional tours leave too seldom.

Tours must leave a set S at least max(1, ⌈|task(S)| / L⌉) times. `traffic[u, v]` is how often a
fractional solution drives from u to v; its last row and column are the depot.
"""

from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from ..machinery.budget import Budget

_WORTHWHILE = 0.02
_MOST_WORK = 10**7  # each step of growing costs n², so the sets of a large city stay small
_UNIT = 10_000  # maximum_flow needs whole capacities


def exits_needed(total_task: Any, capacity: int) -> Any:
    """The right-hand side, for one set or for an array of sets."""
    return np.maximum(1, -(-np.abs(total_task) // capacity))


def violated_sets(
    traffic: NDArray[Any], tasks: NDArray[Any], capacity: int, most: int, budget: Budget
) -> list[NDArray[np.bool_]]:
    """Up to `most` violated sets, as masks over the stations and the depot; the worst first."""
    tasks, found = np.r_[tasks, 0], {}
    for inside in chain(_grown_sets(traffic, tasks, capacity), _cut_off_sets(traffic)):
        if budget.expired:
            return []
        missing = exits_needed(tasks @ inside, capacity) - inside @ traffic @ ~inside
        if missing > _WORTHWHILE:
            found[inside.tobytes()] = (missing, inside)
    return [inside for _, inside in sorted(found.values(), key=lambda item: -item[0])[:most]]


def _grown_sets(
    traffic: NDArray[Any], tasks: NDArray[Any], capacity: int
) -> Iterator[NDArray[np.bool_]]:
    """From each station at once, keep adding the station that leaves the cut most violated."""
    n, both = len(traffic) - 1, traffic + traffic.T
    out, seeds = traffic.sum(axis=1), np.arange(n)
    for rounded in (1.0, 0.5, 0.0):  # from greedy in the violation to greedy in the traffic alone
        inside = np.eye(n, n + 1, dtype=bool)
        exits, total, links = out[:n].copy(), tasks[:n].copy(), both[:n].copy()
        worst, worst_set = np.zeros(n), inside.copy()
        for _ in range(min(n - 1, _MOST_WORK // n**2)):
            new_exits = exits[:, None] + out - links
            needed = exits_needed(total[:, None] + tasks, capacity)
            score = rounded * needed - new_exits - 100 * (links <= 0)
            score[inside], score[:, n] = -np.inf, -np.inf
            added = score.argmax(axis=1)
            inside[seeds, added] = True
            exits, total, links = new_exits[seeds, added], total + tasks[added], links + both[added]
            missing = needed[seeds, added] - exits
            better = missing > worst + 1e-6
            worst[better], worst_set[better] = missing[better], inside[better]
        yield from worst_set[worst > 0]


def _cut_off_sets(traffic: NDArray[Any]) -> Iterator[NDArray[np.bool_]]:
    """Minimum cuts between each station and the depot."""
    depot, graph = len(traffic) - 1, csr_array(np.ceil(traffic * _UNIT).astype(np.int32))
    covered = np.zeros(len(traffic), bool)
    for station in range(depot):
        if (
            not covered[station]
            and (flow := maximum_flow(graph, station, depot)).flow_value < _UNIT
        ):
            inside = np.zeros(len(traffic), bool)
            inside[
                breadth_first_order((graph - flow.flow) > 0, station, return_predecessors=False)
            ] = 1
            covered |= inside
            yield inside
