"""Lower bounds that need no search. None of them uses the horizon."""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import minimum_spanning_tree

from ...model import Instance
from ...model.arrays import Floats
from ...model.instance import tours_are_closed
from ...model.metric import ROUNDING
from ..fast.transportation import least_matching_cost
from ..running.budget import Budget

INTEGER_NOISE = 1e-6  # a computed value so close to an integer counts as that integer
_NOISE_NEAR_ZERO = 1e-15  # taken off a real bound as well
_MOST_TREE_STATIONS = 2_000  # the spanning tree takes a second at this size


def quick_bound(instance: Instance, budget: Budget) -> float:
    """The best of the three bounds below."""
    if not instance.tasks:
        return 0
    bounds = [places_bound(instance, budget), entries_bound(instance)]
    if len(instance.tasks) <= _MOST_TREE_STATIONS and not budget.expired:
        bounds.append(tree_bound(instance))
    return rounded_up(instance, max(bounds))


def places_bound(instance: Instance, budget: Budget) -> float:
    """Bound the length by the places in convoys, of which each unit of length offers L.

    The cars fill at least the matching's cost of them. On closed tours the free places also flow
    back from the underfull to the overfull stations.
    """
    d, tasks = instance.distances, np.array([station.surplus for station in instance.stations])
    pairs = np.ix_(tasks > 0, tasks < 0)
    sizes = tasks[tasks > 0], -tasks[tasks < 0]
    places = least_matching_cost(*sizes, d[pairs], budget)
    if tours_are_closed(instance):
        places += places if instance.symmetric else least_matching_cost(*sizes, d.T[pairs], budget)
    return places / min(instance.convoy_capacity, instance.cars_to_move)


def entries_bound(instance: Instance) -> float:
    """Bound the length by ⌈|task| / L⌉ entries into each station, by its shortest link."""
    links = links_with_depot(instance)
    np.fill_diagonal(links, np.inf)
    visits = np.ceil(np.abs(list(instance.tasks.values())) / instance.convoy_capacity)
    return float(links.min(axis=0)[:-1] @ visits)


def tree_bound(instance: Instance) -> float:
    """Bound the length by a minimum spanning tree of the tasks, with all depots as one node."""
    links, tiny = links_with_depot(instance), np.finfo(float).tiny  # SciPy reads 0 as no link
    return minimum_spanning_tree(csr_array(np.triu(np.minimum(links, links.T) + tiny, 1))).sum()


def rounded_up(instance: Instance, bound: float) -> float:
    """A bound made safe against float noise, and integer if the distances are."""
    if instance.whole:
        return max(0, math.ceil(bound * (1 - ROUNDING) - INTEGER_NOISE))
    return max(0.0, float(bound) * (1 - ROUNDING) - _NOISE_NEAR_ZERO)


def links_with_depot(instance: Instance) -> Floats:
    """The distances among the stations with a task, and last those to the nearest depot."""
    rows = [instance.index(v) for v in instance.tasks]
    d, homes = instance.distances, [instance.index(v) for v in set(instance.homes)]
    ends = homes if instance.backhaul else [instance.index(v) for v in instance.depots]
    links = np.pad(d[np.ix_(rows, rows)].astype(float), (0, 1))
    links[-1, :-1], links[:-1, -1] = d[homes][:, rows].min(0), d[:, ends][rows].min(1)
    return links
