"""Tours from an integer flow in the state graph."""

from collections import defaultdict
from collections.abc import Iterable

import networkx as nx
import numpy as np

from ...model import Schedule, build_schedule
from ...model.arrays import Ints
from ...model.schedule import merge_stops
from ..bounds.states import StateGraph
from ..running.budget import Budget, OutOfTime

_MOST_STEPS = 200_000

_TourColumns = list[int]  # the columns of one tour


def schedule_of(graph: StateGraph, flow: Ints, budget: Budget) -> Schedule | None:
    """Tours that drive this flow or less, if there are any. Raise OutOfTime if that stays open."""
    walks = _euler_tours(graph, flow)
    if walks and any(graph.columns.cost[walk].sum() > graph.latest for walk in walks):
        walks = _short_tours(graph, flow, budget)
    if walks is None:
        return None
    instance, c = graph.instance, graph.columns
    stations, signs = list(instance.tasks), np.sign(graph.tasks).tolist()
    idle, stops = dict(enumerate(instance.homes, 1)), {}
    for walk in walks:
        driver = next(j for j, home in idle.items() if home == graph.homes[c.source[walk[0]]])
        del idle[driver]
        actions = zip(c.tail[walk].tolist(), c.cars[walk].tolist(), strict=True)
        stops[driver] = merge_stops((stations[v], signs[v] * cars) for v, cars in actions if cars)
    return build_schedule(instance, stops)


def _euler_tours(graph: StateGraph, flow: Ints) -> list[_TourColumns] | None:
    """Split the flow into Euler tours; None if a part of it is connected to no home."""
    c, roads = graph.columns, nx.MultiDiGraph()
    last = graph.nodes if graph.closed else graph.states  # without backhaul, all depots are one
    for column in np.repeat(np.arange(len(flow)), flow).tolist():
        roads.add_edge(min(c.source[column], last), min(c.target[column], last), column=column)
    walks: list[_TourColumns] = []
    for part in nx.weakly_connected_components(roads):
        if (home := max(part)) < graph.states:
            return None
        # A closed tour drives on past other depots, so that it ends where it began.
        for u, v, key in nx.eulerian_circuit(roads.subgraph(part).copy(), home, keys=True):
            if u == home:
                walks.append([])
            walks[-1].append(roads.edges[u, v, key]["column"])
    return walks


def _short_tours(graph: StateGraph, flow: Ints, budget: Budget) -> list[_TourColumns] | None:
    """Try every way to walk the flow, until all tours keep the horizon."""
    c, left = graph.columns.only(used := np.flatnonzero(flow)), flow[flow > 0]
    onward: dict[int, list[int]] = defaultdict(list)
    for i, source in enumerate(c.source.tolist()):
        onward[source].append(i)
    starts = np.flatnonzero(c.source >= graph.states).tolist()

    def choices(node: int, home: int, time: float) -> Iterable[tuple[int, int, float]]:
        if node >= graph.states:  # the order of the tours does not matter
            home, time, ahead = -1, 0, [i for i in starts if left[i]][:1]
        else:
            ahead = [i for i in onward[node] if left[i]]
        for i in ahead:
            arrival, target = time + c.cost[i], c.target[i]
            astray = graph.closed and target >= graph.states and target != home
            if not astray and arrival + graph.way_back[target] <= graph.latest:
                yield i, c.source[i] if home < 0 else home, arrival

    path: list[int] = []
    stack, seen = [iter(choices(graph.states, -1, 0))], set[object]()
    while left.any():
        if budget.expired or len(seen) > _MOST_STEPS:
            raise OutOfTime
        if (step := next(stack[-1], None)) is None:
            if not path:
                return None
            stack.pop()
            left[path.pop()] += 1
        elif (key := (step, left.tobytes())) not in seen:
            seen.add(key)
            path.append(step[0])
            left[step[0]] -= 1
            stack.append(iter(choices(c.target[step[0]], *step[1:])))
    cuts = np.flatnonzero(c.source[path] >= graph.states)[1:]
    return [walk.tolist() for walk in np.split(used[path], cuts)]
