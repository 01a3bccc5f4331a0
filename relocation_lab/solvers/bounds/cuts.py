"""Sets of stations that fractional tours leave too seldom.

Tours must leave a set S at least max(1, ⌈|task(S)| / L⌉) times. `traffic[u, v]` is how often a
fractional solution drives from u to v; its last row and column are the depot.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from ...model.arrays import Floats, Ints, Mask

LEAST_VIOLATION = 0.02  # a cut that is violated by less is not worth a row
ALIKE = 0.8  # two sets that share more than this part of the larger give much the same cut
_NEARLY = 0.9  # sets with so many exits to spare may still violate a cut on their loads
_SIZE_PENALTY = 1e-4  # for each station, so that the smaller of two equally violated sets wins
_NO_CONTACT = 100  # the penalty for growing a set by a station that has no traffic with it
_MOST_WORK = 10**7  # each step of growing costs n², so the sets of a large city stay small
_UNIT = 10_000  # maximum_flow needs integer capacities


def exits_needed(total_task: int | Ints, capacity: int) -> Ints:
    """Return how often tours must leave a set with this total task, or each of many sets."""
    return np.maximum(1, -(-np.abs(total_task) // capacity))


def suspect_sets(traffic: Floats, tasks: Ints, capacity: int) -> Mask:
    """Sets that are seldom left, as rows of masks over the stations and the depot."""
    sets = np.vstack([*_grown_sets(traffic, np.r_[tasks, 0], capacity), *_cut_off_sets(traffic)])
    packed = np.packbits(sets, axis=1)
    return sets[np.unique(packed.view(f"V{packed.shape[1]}"), return_index=True)[1]]


def violated_sets(traffic: Floats, tasks: Ints, capacity: int, sets: Mask) -> list[Mask]:
    """Those of the sets that are violated and not much alike; the worst first."""
    missing = exits_needed(sets[:, :-1] @ tasks, capacity) - (sets @ traffic * ~sets).sum(axis=1)
    size, found = sets.sum(axis=1), list[Mask]()
    while len(found) < len(tasks) and missing.max() > LEAST_VIOLATION:
        found.append(inside := sets[(missing - _SIZE_PENALTY * size).argmax()])
        missing[sets[:, inside].sum(axis=1) > ALIKE * np.maximum(size, inside.sum())] = 0
    return found


def _grown_sets(traffic: Floats, tasks: Ints, capacity: int) -> Iterator[Mask]:
    """From each station at once, keep adding the station that leaves the cut most violated."""
    n, either_way = len(traffic) - 1, traffic + traffic.T
    leaving, seeds, depot = traffic.sum(axis=1), np.arange(n), n
    yield np.eye(n, n + 1, dtype=bool)
    for rounded in (1.0, 0.5, 0.0):  # from greedy in the violation to greedy in the traffic alone
        # Each array has a row for each set. `contact` is its traffic with each station.
        inside = np.eye(n, n + 1, dtype=bool)
        exits, task, contact = leaving[:n].copy(), tasks[:n].copy(), either_way[:n].copy()
        for _ in range(min(n - 1, _MOST_WORK // n**2)):
            exits_with = exits[:, None] + leaving - contact
            needed_with = exits_needed(task[:, None] + tasks, capacity)
            score = rounded * needed_with - exits_with - _NO_CONTACT * (contact <= 0)
            score[inside], score[:, depot] = -np.inf, -np.inf
            added = score.argmax(axis=1)
            inside[seeds, added] = True
            exits, task = exits_with[seeds, added], task + tasks[added]
            contact += either_way[added]
            yield inside[exits < needed_with[seeds, added] + _NEARLY]


def _cut_off_sets(traffic: Floats) -> Iterator[Mask]:
    """Minimum cuts between each station and the depot."""
    depot, graph = len(traffic) - 1, csr_array(np.ceil(traffic * _UNIT).astype(np.int32))
    covered = np.zeros(len(traffic), bool)
    for station in range(depot):
        if covered[station]:
            continue
        if (flow := maximum_flow(graph, station, depot)).flow_value < _UNIT:
            inside = source_side(graph, flow.flow, station)
            covered |= inside
            yield inside


def source_side(capacity: csr_array, flow: csr_array, source: int) -> Mask:
    """Return the source's side of a minimum cut, given a maximum flow."""
    reached = breadth_first_order((capacity - flow) > 0, source, return_predecessors=False)
    return np.isin(np.arange(capacity.shape[0]), reached)
