"""Step 1 of ReOpt: a minimal perfect p-matching, which is a transportation problem."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment, linprog
from scipy.sparse import coo_array

from ..model import InputError, Instance, Request
from ..model.errors import whole_number

_MOST_CARS_ONE_BY_ONE = 600


def minimal_matching(instance: Instance) -> list[Request]:
    """The requests that meet every task with the least total distance per car.

    >>> from relocation_lab import examples
    >>> [str(request) for request in minimal_matching(examples.example_5())]
    ['a → d', 'c → b']
    """
    supply = {v: cars for v, cars in instance.tasks.items() if cars > 0}
    demand = {v: -cars for v, cars in instance.tasks.items() if cars < 0}
    rows, columns = ([instance.index(v) for v in side] for side in (supply, demand))
    return match(supply, demand, instance.distances[np.ix_(rows, columns)])


def matching_cost(instance: Instance, requests: Iterable[Request]) -> float:
    """The sum of d(origin, destination) over all cars."""
    return sum(r.cars * instance.distance(r.origin, r.destination) for r in requests)


def require_requests(instance: Instance, requests: Iterable[Request]) -> None:
    """Refuse requests that no non-preemptive schedule could serve."""
    left = {station.id: station.surplus for station in instance.stations}
    for request in requests:
        whole_number(request.cars, f"the cars of request {request}", 1)
        for station, sign in ((request.origin, 1), (request.destination, -1)):
            instance.index(station)
            left[station] -= sign * request.cars
            if sign * left[station] < 0:
                verb = "give" if sign > 0 else "take"
                raise InputError(f"request {request}: {station!r} has not that many cars to {verb}")


def match(
    supply: Mapping[str, int], demand: Mapping[str, int], weights: NDArray[Any]
) -> list[Request]:
    """A minimal perfect p-matching, for weights with a row for each station of `supply`."""
    if not supply:
        return []
    gives, takes = np.array(list(supply.values())), np.array(list(demand.values()))
    method = _match_car_by_car if gives.sum() <= _MOST_CARS_ONE_BY_ONE else _match_by_lp
    origins, destinations = list(supply), list(demand)
    pairs = sorted(method(gives, takes, weights).items())
    return [Request(origins[o], destinations[u], cars) for (o, u), cars in pairs]


def _match_car_by_car(
    gives: NDArray[Any], takes: NDArray[Any], weights: NDArray[Any]
) -> dict[tuple[int, int], int]:
    """With one node for each car, the p-matching is an assignment problem."""
    origin, destination = (np.repeat(np.arange(len(p)), p) for p in (gives, takes))
    rows, columns = linear_sum_assignment(weights[np.ix_(origin, destination)])
    return Counter(zip(origin[rows].tolist(), destination[columns].tolist(), strict=True))


def _match_by_lp(
    gives: NDArray[Any], takes: NDArray[Any], weights: NDArray[Any]
) -> dict[tuple[int, int], int]:
    """The paper's programme, whose vertices are whole. Edges join it as the duals ask for them."""
    weights = weights / (weights.max() or 1)
    chosen = np.zeros(weights.shape, bool)
    # Pairing the cars in the order given makes the first programme feasible.
    chosen[np.repeat(np.arange(len(gives)), gives), np.repeat(np.arange(len(takes)), takes)] = True
    reduced = weights
    while True:
        np.put_along_axis(chosen, np.argsort(reduced, axis=1)[:, :8], True, axis=1)
        np.put_along_axis(chosen, np.argsort(reduced, axis=0)[:8], True, axis=0)
        o, u = np.nonzero(chosen)
        edges = np.tile(np.arange(len(o)), 2)
        incidence = coo_array((np.ones(len(edges)), (np.r_[o, len(gives) + u], edges)))
        lp = linprog(
            weights[o, u],
            A_eq=incidence,
            b_eq=np.r_[gives, takes],
            method="highs-ds",
            options={"dual_feasibility_tolerance": 1e-10, "presolve": False},
        )
        price = lp.eqlin.marginals
        reduced = weights - price[: len(gives), None] - price[None, len(gives) :]
        reduced[chosen] = np.inf
        if reduced.min() > -1e-10:
            cars = np.rint(lp.x).astype(int)
            return {(o[e], u[e]): int(cars[e]) for e in np.flatnonzero(cars)}
