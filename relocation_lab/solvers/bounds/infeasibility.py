"""Proofs that no schedule fits the horizon."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from ...model import Instance, distances_between
from ...model.arrays import Floats, Ints, Mask
from ...model.horizon import longest_tour
from ...model.instance import require_instance
from ...model.metric import at_most
from ...model.summary import count, show
from ..matching import bipartite_graph
from ..running.budget import Budget
from .cuts import source_side
from .quick import quick_bound

_MOST_NAMES = 5  # of stations in one reason
_MOST_STRANDED = 3  # stations out of reach, each of which gets a reason


def one_car_tours(instance: Instance) -> Floats:
    """The shortest tour that takes a car from each overfull station to each underfull one."""
    over, under, direct = bipartite_graph(instance)
    around = np.full(direct.shape, np.inf)
    for home in set(instance.homes):
        back = distances_between(instance, under, instance.ends(home)).min(axis=1)
        np.minimum(around, distances_between(instance, [home], over).T + back, out=around)
    return around + direct


def why_infeasible(instance: Instance, lower_bound: float | None = None) -> list[str]:
    """Look for proofs that no schedule fits within the horizon.

    Parameters
    ----------
    instance
        The instance to examine.
    lower_bound
        A proved lower bound on the total length. By default a quick one is computed; a better one
        can prove more.

    Returns
    -------
    list of str
        Each proof in words. An empty list does not prove that the instance is feasible.

    Examples
    --------
    >>> from relocation_lab import examples
    >>> why_infeasible(examples.figure_2().replace(horizon=10))[0]
    "any tour that serves station 'd' has length 11 or more, but the horizon is 10"
    """
    T = longest_tour(require_instance(instance))
    if instance.horizon is None or not instance.tasks:
        return []
    reasons = out_of_reach(instance)
    bound = quick_bound(instance, Budget()) if lower_bound is None else lower_bound
    drivers = _drivers_within_reach(instance) or len(instance.homes)
    if not at_most(bound, drivers * T):
        others = "; the others are too far from every task" if drivers < len(instance.homes) else ""
        reasons.append(
            f"the tours need a total length of {show(bound)} or more, but "
            f"{count(drivers, 'driver')} can drive only {show(drivers * T)} within the horizon"
            f"{others}"
        )
    return reasons


def _drivers_within_reach(instance: Instance) -> int:
    """The drivers who can visit some station with a task, and still end in time."""
    tasks, drivers = instance.tasks, 0
    for home, how_many in instance.drivers.items():
        there = distances_between(instance, [home], tasks)[0]
        back = distances_between(instance, tasks, instance.ends(home)).min(axis=1)
        if at_most((there + back).min(), longest_tour(instance)):
            drivers += how_many
    return drivers


def cars_within_reach(instance: Instance, fits: Mask) -> tuple[Ints, Ints]:
    """A maximum flow of cars over the pairs that fit, and the source's side of a minimum cut."""
    supply, demand, _ = bipartite_graph(instance)
    first, source = len(supply), len(supply) + len(demand)
    capacity = np.zeros((source + 2, source + 2), np.int32)
    capacity[:first, first:source] = fits * (instance.cars_to_move + 1)
    capacity[source, :first], capacity[first:source, -1] = [*supply.values()], [*demand.values()]
    flow = maximum_flow(graph := csr_array(capacity), source, source + 1).flow
    reached = np.flatnonzero(source_side(graph, flow, source)[:source])
    return flow[:first, first:source].toarray(), reached


def out_of_reach(instance: Instance) -> list[str]:
    """Why no number of drivers is enough.

    If there is no reason, it is enough that each depot with drivers has one for each car.
    """
    tours, tasks = one_car_tours(instance), instance.tasks
    fits = tours <= longest_tour(instance)
    over, under = ([v for v, task in tasks.items() if sign * task > 0] for sign in (1, -1))
    shortest = dict(zip(over + under, np.r_[tours.min(axis=1), tours.min(axis=0)], strict=True))
    if stranded := [v for v, length in shortest.items() if length > longest_tour(instance)]:
        return [
            f"any tour that serves station {v!r} has length {show(shortest[v])} or more, "
            f"but the horizon is {show(instance.horizon)}"
            for v in sorted(stranded, key=lambda v: -shortest[v])[:_MOST_STRANDED]
        ]
    if fits.all():
        return []
    moved, reached = cars_within_reach(instance, fits)
    if moved.sum() == instance.cars_to_move:
        return []
    # The stations that the flow still reaches break Hall's condition.
    stuck = [over[i] for i in reached if i < len(over)]
    room = -sum(tasks[under[i - len(over)]] for i in reached if i >= len(over))
    more = ", …" if len(stuck) > _MOST_NAMES else ""
    names = ", ".join(map(repr, stuck[:_MOST_NAMES])) + more
    return [
        f"{count(sum(tasks[v] for v in stuck), 'car')} must leave {names}, but the stations "
        f"that a tour can reach from there within the horizon take only {room}"
    ]
