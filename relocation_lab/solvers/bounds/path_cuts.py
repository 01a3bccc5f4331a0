"""Cuts on sets W of states, which make a flow look like tours: connected, closed, and in time.

Each is found by a minimum cut in the part of the state graph that the flow uses.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, maximum_flow

from ...model.arrays import Floats, Ints, Mask
from .cuts import LEAST_VIOLATION, source_side
from .states import NO_FLOW, Cut, StateGraph

_TINY = 1e-6  # a smaller flow or coefficient is lost in the LP's tolerances
_TIME_MARGIN = 1e-9  # the share of the horizon that is added against rounding errors
_LEAST_LATENESS = LEAST_VIOLATION / 4  # the violation, in horizons, that is worth a row
_TOTAL_CAPACITY = 1e9  # maximum_flow needs integers, whose sum fits into 32 bits


def loose_cuts(graph: StateGraph, flow: Floats) -> Iterator[Cut]:
    """Yield cuts that connect each W to a depot: |task| · entries ≥ the cars moved there."""
    c, used = graph.columns, flow > _TINY
    part = _parts(graph, c.source[used], c.target[used])
    for loose in np.setdiff1d(part[c.source[used]], part[graph.states :]):
        inside = part == loose
        cars = c.cars * inside[c.source]
        share = np.bincount(c.tail, cars * flow, graph.depot + 1)[:-1] / abs(graph.tasks)
        station = share.argmax()
        entries = inside[c.target] & ~inside[c.source]
        yield entries - cars * (c.tail == station) / abs(graph.tasks[station]), 0


def homeward_cuts(graph: StateGraph, flow: Floats) -> Iterator[Cut]:
    """Yield cuts for backhaul: a tour from a home into W leaves W, and not for another home."""
    if not graph.closed or len(graph.homes) == 1:
        return
    c = graph.columns
    for home in graph.homes:
        starts, allowed = c.source == home, (c.target < graph.states) | (c.target == home)
        supply = np.bincount(c.target, flow * starts, graph.nodes)
        for inside in _bottlenecks(graph, flow, supply, flow * allowed):
            row = 1.0 * (allowed & inside[c.source] & ~inside[c.target]) - starts * inside[c.target]
            if row @ flow < -LEAST_VIOLATION:
                yield row, 0


def horizon_cuts(graph: StateGraph, flow: Floats) -> Iterator[Cut]:
    """Yield cuts by which tours lose no more time in W than they have to spare on leaving it.

    A column *loses* the time by which it arrives after the earliest arrival at its target. It has
    to *spare* what the shortest tour through it leaves of the horizon.
    """
    if not 0 < (T := graph.horizon) < math.inf:
        return
    c = graph.columns
    arrival = graph.earliest[c.source] + c.cost
    lost = (arrival - graph.earliest[c.target]) / T * (c.target < graph.states)
    spare = (1 + _TIME_MARGIN - (arrival + graph.way_back[c.target]) / T).clip(min=_TINY)
    lost[lost < _TINY] = 0
    supply = np.bincount(c.target, lost * flow, graph.nodes)
    for inside in _bottlenecks(graph, flow, supply, spare * flow):
        wide = _widened(graph, flow, inside)
        row = spare * (wide[c.source] & ~wide[c.target]) - lost * wide[c.target]
        if row @ flow < -_LEAST_LATENESS:
            yield row, 0


def _widened(graph: StateGraph, flow: Floats, inside: Mask) -> Mask:
    """Extend a set to the unused states, each of which goes with the others of its station."""
    arrivals = np.bincount(graph.columns.target, flow, graph.nodes)
    through, own = (a[: graph.states].reshape(2, graph.depot, -1) for a in (arrivals, inside))
    mostly = 2 * (through * own).sum(axis=(0, 2)) >= through.sum(axis=(0, 2))
    wide = np.where(through > NO_FLOW, own, mostly[:, None])
    return np.r_[wide.ravel(), inside[graph.states :]]


def _bottlenecks(
    graph: StateGraph, flow: Floats, supply: np.ndarray, room: Floats
) -> Iterator[Mask]:
    """The connected sets of states whose supply cannot all flow to the depots."""
    c, used, states = graph.columns, flow > NO_FLOW, graph.states
    used &= c.source < states
    source, target = c.source[used], np.minimum(c.target[used], states)
    ends = np.r_[source, np.full(states, states + 1)], np.r_[target, np.arange(states)]
    amounts = np.r_[room[used], supply[:states]]
    integers = (amounts * (_TOTAL_CAPACITY / max(1, amounts.sum()))).astype(np.int32)
    network = csr_array((integers, ends), (states + 2, states + 2))
    stuck = source_side(network, maximum_flow(network, states + 1, states).flow, states + 1)
    within = stuck[source] & stuck[target]
    part = _parts(graph, source[within], target[within])
    for label in np.unique(part[source[within]]):
        yield part == label


def _parts(graph: StateGraph, source: Ints, target: Ints) -> Ints:
    links = csr_array((np.ones(len(source)), (source, target)), (graph.nodes, graph.nodes))
    return connected_components(links, directed=False)[1]
