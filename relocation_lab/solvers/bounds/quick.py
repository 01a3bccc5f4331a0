"""Lower bounds and signs of infeasibility that need no search."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow, minimum_spanning_tree

from ...model import Instance
from ...model.instance import require_instance, tours_are_closed
from ...model.metric import at_most, latest_finish
from ...model.summary import count, show
from ..machinery.budget import Budget
from ..matching import bipartite_graph, least_matching_cost


def quick_bound(instance: Instance, budget: Budget) -> float:
    """The best of three bounds on the total length. None of them uses the horizon."""
    if not instance.tasks:
        return 0
    d, L = instance.distances, min(instance.convoy_capacity, instance.cars_to_move)
    tasks = np.array([station.surplus for station in instance.stations])
    over, under = np.flatnonzero(tasks > 0), np.flatnonzero(tasks < 0)
    # Each unit of length offers L places. The cars fill at least the matching's cost of them, and
    # on closed tours the free places flow back from the underfull to the overfull stations.
    sizes = tasks[over], -tasks[under]
    places = least_matching_cost(*sizes, d[np.ix_(over, under)], budget)
    if tours_are_closed(instance):
        back = d.T[np.ix_(over, under)]
        places += places if instance.symmetric else least_matching_cost(*sizes, back, budget)

    # Every station is entered ⌈|task| / L⌉ times, and the tours connect it to some depot.
    rows = np.flatnonzero(tasks)
    links = links_with_depot(instance, rows)
    np.fill_diagonal(links, np.inf)
    entering = links.min(axis=0)[:-1] @ np.ceil(np.abs(tasks[rows]) / L)
    tree = 0.0
    if len(rows) <= 2_000 and not budget.expired:  # the tree takes a second at that size
        tiny = np.finfo(float).tiny  # SciPy reads 0 as no link
        tree = minimum_spanning_tree(csr_array(np.triu(np.minimum(links, links.T) + tiny, 1))).sum()
    return rounded_up(instance, max(places / L, entering, tree))


def rounded_up(instance: Instance, bound: float) -> float:
    """A bound made safe against float noise, and whole if the distances are."""
    if instance.whole:
        return max(0, math.ceil(bound * (1 - 1e-12) - 1e-6))
    return max(0.0, float(bound) * (1 - 1e-12) - 1e-15)


def links_with_depot(instance: Instance, rows: Any) -> NDArray[np.float64]:
    """The distances among some stations, with a last row and column for the nearest depot."""
    d, homes = instance.distances, [instance.index(v) for v in set(instance.homes)]
    ends = homes if instance.backhaul else [instance.index(v) for v in instance.depots]
    links = np.pad(d[np.ix_(rows, rows)].astype(float), (0, 1))
    links[-1, :-1], links[:-1, -1] = d[homes][:, rows].min(0), d[:, ends][rows].min(1)
    return links


def one_car_tours(instance: Instance) -> NDArray[Any]:
    """The shortest tour that takes a car from each overfull station to each underfull one."""
    d, tasks = instance.distances, np.array([station.surplus for station in instance.stations])
    over, under = np.flatnonzero(tasks > 0), np.flatnonzero(tasks < 0)
    around = np.full((len(over), len(under)), np.inf)
    for home in set(instance.homes):
        back = d[:, [instance.index(end) for end in instance.ends(home)]][under].min(axis=1)
        np.minimum(around, d[instance.index(home), over][:, None] + back, out=around)
    return around + d[np.ix_(over, under)]


def why_infeasible(instance: Instance, lower_bound: float | None = None) -> list[str]:
    """Proofs, in words, that no schedule fits the horizon. An empty list proves nothing.

    A `lower_bound` on the total length that is better than the quick one can prove more.

    >>> from relocation_lab import examples
    >>> why_infeasible(examples.figure_2().replace(horizon=10))[0]
    "any tour that serves station 'd' has length 11 or more, but the horizon is 10"
    """
    T, drivers = require_instance(instance).horizon, len(instance.homes)
    if T is None or not instance.tasks:
        return []
    reasons = out_of_reach(instance)
    bound = quick_bound(instance, Budget()) if lower_bound is None else lower_bound
    if not at_most(bound, drivers * T):
        reasons.append(
            f"the tours need a total length of {show(bound)} or more, but "
            f"{count(drivers, 'driver')} can drive only {show(drivers * T)} within the horizon"
        )
    return reasons


def cars_within_reach(instance: Instance, fits: NDArray[np.bool_]) -> tuple[Any, list[int]]:
    """A maximum flow of cars over the pairs that fit, and the source's side of a minimum cut."""
    supply, demand, _ = bipartite_graph(instance)
    first, source = len(supply), len(supply) + len(demand)
    capacity = np.zeros((source + 2, source + 2), np.int32)
    capacity[:first, first:source] = fits * (instance.cars_to_move + 1)
    capacity[source, :first], capacity[first:source, -1] = [*supply.values()], [*demand.values()]
    flow = maximum_flow(graph := csr_array(capacity), source, source + 1).flow
    reached = breadth_first_order((graph - flow) > 0, source, return_predecessors=False)
    return flow[:first, first:source].toarray(), sorted(set(reached.tolist()) - {source})


def out_of_reach(instance: Instance) -> list[str]:
    """Why no number of drivers is enough. If there is no reason, one driver for each car is."""
    tours, tasks = one_car_tours(instance), instance.tasks
    fits = tours <= latest_finish(instance.horizon)
    over, under = ([v for v, task in tasks.items() if sign * task > 0] for sign in (1, -1))
    shortest = dict(zip(over + under, np.r_[tours.min(axis=1), tours.min(axis=0)], strict=True))
    stranded = [
        v for v, can in zip(shortest, np.r_[fits.any(1), fits.any(0)], strict=True) if not can
    ]
    if stranded:
        return [
            f"any tour that serves station {v!r} has length {show(shortest[v])} or more, "
            f"but the horizon is {show(instance.horizon)}"
            for v in sorted(stranded, key=lambda v: -shortest[v])[:3]
        ]
    if fits.all():
        return []
    moved, reached = cars_within_reach(instance, fits)
    if moved.sum() == instance.cars_to_move:
        return []
    # The stations that the flow still reaches break Hall's condition.
    stuck = [over[i] for i in reached if i < len(over)]
    room = -sum(tasks[under[i - len(over)]] for i in reached if i >= len(over))
    names = ", ".join(map(repr, stuck[:5])) + ", …" * (len(stuck) > 5)
    return [
        f"{count(sum(tasks[v] for v in stuck), 'car')} must leave {names}, but the stations "
        f"that a tour can reach from there within the horizon take only {room}"
    ]
