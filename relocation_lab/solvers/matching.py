"""Step 1 of ReOpt: a minimal perfect p-matching, which is a transportation problem."""

from collections import Counter
from collections.abc import Iterable, Mapping

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..model import InputError, Instance, Request, distances_between
from ..model.arrays import Floats, Ints
from ..model.errors import as_integer
from .fast.transportation import Pairs, pair_by_lp
from .running.budget import Budget

MOST_CARS_ONE_BY_ONE = 600


def minimal_matching(instance: Instance) -> list[Request]:
    """Match the overfull to the underfull stations: Step 1 of the paper's Algorithm 1.

    Parameters
    ----------
    instance
        The instance whose tasks are matched.

    Returns
    -------
    list of Request
        A minimal perfect p-matching: requests that meet every task, with the least sum of distances
        over all cars.

    Examples
    --------
    >>> from relocation_lab import examples
    >>> [str(request) for request in minimal_matching(examples.example_5())]
    ['a → d', 'c → b']
    """
    return match(*bipartite_graph(instance))


def bipartite_graph(instance: Instance) -> tuple[dict[str, int], dict[str, int], Floats]:
    """Return the paper's graph B: the supply, the demand, and the distances between them."""
    supply = {v: cars for v, cars in instance.tasks.items() if cars > 0}
    demand = {v: -cars for v, cars in instance.tasks.items() if cars < 0}
    return supply, demand, distances_between(instance, supply, demand)


def matching_cost(instance: Instance, requests: Iterable[Request]) -> float:
    """Add up the distance from origin to destination over all cars of some requests.

    Parameters
    ----------
    instance
        The instance that gives the distances.
    requests
        The requests. One with several cars counts once for each car.

    Returns
    -------
    float
        The cost that `minimal_matching` minimises.

    Raises
    ------
    InputError
        If a request names an unknown station.
    """
    return sum(r.cars * instance.distance(r.origin, r.destination) for r in requests)


def match(
    supply: Mapping[str, int],
    demand: Mapping[str, int],
    weights: Floats,
    budget: Budget | None = None,
) -> list[Request]:
    """Return a minimal perfect p-matching. `weights` has a row for each supplying station.

    If the cars are too many to pair one by one and the budget expires, it may not be minimal.
    """
    if not supply:
        return []
    gives, takes = np.array(list(supply.values())), np.array(list(demand.values()))
    if not (allowed := np.isfinite(weights)).all():
        # Such a pair costs more than any matching of the others, and so is a last resort.
        weights = np.where(allowed, weights, (weights[allowed].max(initial=0) + 1) * gives.sum())
    if gives.sum() <= MOST_CARS_ONE_BY_ONE:
        pairs = pair_car_by_car(gives, takes, weights)
    else:
        pairs = pair_by_lp(gives, takes, weights, budget or Budget())
    origins, destinations = list(supply), list(demand)
    return [Request(origins[o], destinations[u], cars) for (o, u), cars in sorted(pairs.items())]


def pair_car_by_car(gives: Ints, takes: Ints, weights: Floats) -> Pairs:
    """Solve the p-matching as an assignment problem, with one node for each car."""
    origin, destination = (np.repeat(np.arange(len(p)), p) for p in (gives, takes))
    rows, columns = linear_sum_assignment(weights[np.ix_(origin, destination)])
    return Counter(zip(origin[rows].tolist(), destination[columns].tolist(), strict=True))


def require_requests(instance: Instance, requests: Iterable[Request]) -> None:
    """Refuse requests that no non-preemptive schedule could serve."""
    left = {station.id: station.surplus for station in instance.stations}
    for request in requests:
        as_integer(request.cars, f"the cars of request {request}", 1)
        for station, sign in ((request.origin, 1), (request.destination, -1)):
            instance.index(station)
            left[station] -= sign * request.cars
            if sign * left[station] < 0:
                verb = "give" if sign > 0 else "take"
                raise InputError(f"request {request}: {station!r} has not that many cars to {verb}")
