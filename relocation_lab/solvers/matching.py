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
from .machinery.budget import Budget

_MOST_CARS_ONE_BY_ONE = 600


def minimal_matching(instance: Instance) -> list[Request]:
    """The requests that meet every task with the least total distance per car.

    >>> from relocation_lab import examples
    >>> [str(request) for request in minimal_matching(examples.example_5())]
    ['a → d', 'c → b']
    """
    return match(*bipartite_graph(instance))


def bipartite_graph(instance: Instance) -> tuple[dict[str, int], dict[str, int], NDArray[Any]]:
    """The paper's B: p on the overfull stations, p on the underfull ones, and the weights."""
    supply = {v: cars for v, cars in instance.tasks.items() if cars > 0}
    demand = {v: -cars for v, cars in instance.tasks.items() if cars < 0}
    rows, columns = ([instance.index(v) for v in side] for side in (supply, demand))
    return supply, demand, instance.distances[np.ix_(rows, columns)]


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
    supply: Mapping[str, int],
    demand: Mapping[str, int],
    weights: NDArray[Any],
    budget: Budget | None = None,
) -> list[Request]:
    """A minimal perfect p-matching, for weights with a row for each station of `supply`.

    If the budget expires, the matching is perfect but need not be minimal.
    """
    if not supply:
        return []
    gives, takes = np.array(list(supply.values())), np.array(list(demand.values()))
    if gives.sum() <= _MOST_CARS_ONE_BY_ONE:
        pairs = _match_car_by_car(gives, takes, weights)
    else:
        pairs = _match_by_lp(gives, takes, weights, budget or Budget())[0]
    origins, destinations = list(supply), list(demand)
    return [Request(origins[o], destinations[u], cars) for (o, u), cars in sorted(pairs.items())]


def least_matching_cost(
    gives: NDArray[Any], takes: NDArray[Any], weights: NDArray[Any], budget: Budget
) -> float:
    """The cost of a minimal p-matching; if the budget expires, a lower bound on it."""
    price = _match_by_lp(gives, takes, weights, budget)[1]
    return float(gives @ price + takes @ (weights - price[:, None]).min(axis=0))


def _match_car_by_car(
    gives: NDArray[Any], takes: NDArray[Any], weights: NDArray[Any]
) -> dict[tuple[int, int], int]:
    """With one node for each car, the p-matching is an assignment problem."""
    origin, destination = (np.repeat(np.arange(len(p)), p) for p in (gives, takes))
    rows, columns = linear_sum_assignment(weights[np.ix_(origin, destination)])
    return Counter(zip(origin[rows].tolist(), destination[columns].tolist(), strict=True))


def _match_by_lp(
    gives: NDArray[Any], takes: NDArray[Any], weights: NDArray[Any], budget: Budget
) -> tuple[dict[tuple[int, int], int], NDArray[Any]]:
    """The paper's programme, whose vertices are whole, and the prices of the overfull stations.

    Edges join it as the prices ask for them, which is much faster than starting with all.
    """
    unit = weights.max() or 1
    weights = weights / unit
    chosen = np.zeros(weights.shape, bool)
    # Pairing the cars in the order given makes the first programme feasible.
    chosen[np.repeat(np.arange(len(gives)), gives), np.repeat(np.arange(len(takes)), takes)] = True
    reduced = weights
    while True:
        np.put_along_axis(chosen, _least(reduced), True, axis=1)
        np.put_along_axis(chosen, _least(reduced.T).T, True, axis=0)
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
        if reduced.min() > -1e-10 or budget.expired:
            cars = np.rint(lp.x).astype(int)
            pairs = {(o[e], u[e]): int(cars[e]) for e in np.flatnonzero(cars)}
            return pairs, price[: len(gives)] * unit


def _least(rows: NDArray[Any], how_many: int = 8) -> NDArray[Any]:
    return np.argpartition(rows, min(how_many, rows.shape[1]) - 1, axis=1)[:, :how_many]
