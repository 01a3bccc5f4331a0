"""Step 2 of ReOpt: PDP-Insert."""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model import InputError, Instance, Request
from ..model.horizon import longest_tour
from .matching import require_requests
from .plan import Plan


@dataclass(frozen=True)
class Option:
    """The cheapest way to put some cars of a request into one driver's tour."""

    driver: int
    cars: int
    added_length: float
    pickup_move: int
    drop_move: int

    @property
    def cost_per_car(self) -> float:
        """The marginal cost per load unit, CM."""
        return self.added_length / self.cars


@dataclass(frozen=True)
class Insertion:
    """One step: a request, its options from best to worst, and the plan after taking the best."""

    request: Request
    options: tuple[Option, ...]
    plan: Plan


class Places:
    """The moves of all tours side by side, to price many insertions in one pass."""

    def __init__(self, plan: Plan) -> None:
        # Idle drivers of one depot are alike, so the first stands for all of them.
        distinct: dict[object, int] = {}
        for driver, route in enumerate(plan.routes, 1):
            distinct.setdefault(route if route.visits else route.home, driver)
        self.instance, self.drivers = plan.instance, list(distinct.values())
        routes = [plan.routes[driver - 1] for driver in self.drivers]
        sizes = [len(route.loads) for route in routes]
        self.first_move = np.cumsum([0, *sizes])
        self.tail = np.concatenate([route.path[:-1] for route in routes])
        self.head = np.concatenate([route.path[1:] for route in routes])
        self.room = self.instance.convoy_capacity - np.concatenate([r.loads for r in routes])
        self.tour = np.repeat(np.arange(len(routes)), sizes)
        self.slack = longest_tour(self.instance) - np.repeat(
            [route.length for route in routes], sizes
        )

    def price(self, origin: Any, destination: Any, cars: Any) -> tuple[NDArray[Any], NDArray[Any]]:
        """For each row of (origin, destination, cars) and each move: the least added length of
        an insertion that drops on this move, and the move on which it picks up."""
        d, tail, head = self.instance.distances, self.tail, self.head
        o, u, cars = (np.reshape(column, (-1, 1)) for column in (origin, destination, cars))
        moves, direct, fits = np.arange(len(tail)), d[tail, head], self.room >= cars
        together = d[tail, o] + d[o, u] + d[u, head] - direct
        pickup = np.where(fits, d[tail, o] + d[o, head] - direct, np.inf)
        # The cars ride along a stretch of moves with room, within one tour. NumPy orders complex
        # numbers by their real part first, so this running minimum starts anew on each stretch.
        keys = np.empty(pickup.shape, complex)
        keys.real, keys.imag = -(np.cumsum(~fits, axis=1) + self.tour), pickup
        cheapest = np.minimum.accumulate(keys, axis=1).imag
        cheapest_at = np.maximum.accumulate(np.where(cheapest == pickup, moves, 0), axis=1)
        apart = cheapest[:, moves - 1] + (d[tail, u] + d[u, head] - direct)
        apart[:, self.first_move[:-1]] = np.inf
        added = np.minimum(together, apart)
        added[~fits | (added > self.slack)] = np.inf
        return added, np.where(together <= apart, moves, cheapest_at[:, moves - 1])

    def options(self, request: Request) -> list[Option]:
        """The best option in each tour that can take some of the request, best first."""
        # Only the most cars that a stretch has room for can have the least cost per car.
        amounts = np.unique(np.minimum(self.room[self.room > 0], request.cars))[::-1]
        index = self.instance.index
        added, pickup_move = self.price(index(request.origin), index(request.destination), amounts)
        per_car = added / amounts[:, None]
        options = []
        for tour, driver in enumerate(self.drivers):
            first, end = self.first_move[tour : tour + 2].tolist()
            row, move = divmod(int(per_car[:, first:end].argmin()), end - first)
            if (cost := added.item(row, first + move)) < np.inf:
                pickup = pickup_move.item(row, first + move) - first
                options.append(Option(driver, amounts.item(row), cost, pickup, move))
        return sorted(options, key=lambda option: (option.cost_per_car, -option.cars))


def next_choices(touched: set[str], waiting: Sequence[Request]) -> Sequence[int]:
    """The requests that may come next: those with a station in a tour, or else all."""
    near = [i for i, r in enumerate(waiting) if r.origin in touched or r.destination in touched]
    return near or range(len(waiting))


def insertions(
    plan: Plan, requests: Iterable[Request], rng: random.Random | None
) -> Iterator[Insertion]:
    """PDP-Insert, step by step. Without `rng` the requests are taken in the order given."""
    waiting = list(requests)
    touched = plan.stations
    while waiting:
        position = rng.choice(next_choices(touched, waiting)) if rng else 0
        request = waiting.pop(position)
        options = Places(plan).options(request)
        if options:
            best = options[0]
            route = plan.routes[best.driver - 1].inserting(
                replace(request, cars=best.cars), best.pickup_move, best.drop_move
            )
            plan = plan.with_route(best.driver, route)
            touched |= {request.origin, request.destination}
            if best.cars < request.cars:
                waiting.insert(position, replace(request, cars=request.cars - best.cars))
        else:
            plan = replace(plan, unserved=(*plan.unserved, request))
        yield Insertion(request, tuple(options), plan)


def pdp_insert(
    instance: Instance,
    requests: Sequence[Request],
    *,
    order: Sequence[int] | None = None,
    seed: int = 0,
) -> Plan:
    """Insert the requests into empty tours, in the paper's random order or in a given one.

    `order` lists positions in `requests`, from 0.

    >>> from relocation_lab import examples, minimal_matching
    >>> trap = examples.insertion_trap()
    >>> pdp_insert(trap, minimal_matching(trap), order=[5, 4, 3, 2, 1, 0]).length
    391
    """
    require_requests(instance, requests)
    plan = Plan.empty(instance)
    rng = random.Random(seed) if order is None else None
    for step in insertions(plan, in_order(requests, order), rng):
        plan = step.plan
    return plan


def in_order(requests: Sequence[Request], order: Sequence[int] | None) -> list[Request]:
    """The requests, rearranged if an order is given."""
    if order is None:
        return list(requests)
    if sorted(order) != list(range(len(requests))):
        raise InputError(f"order must list each of 0 to {len(requests) - 1} once, not {order}")
    return [requests[position] for position in order]
