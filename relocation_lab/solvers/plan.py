"""Tours that remember which request each action serves, as Steps 2 and 3 of ReOpt need."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..model import Instance, Request, Schedule, build_schedule
from ..model.arrays import Ints
from ..model.schedule import merge_stops


@dataclass(frozen=True, eq=False)
class Ride:
    """The cars of a request that travel together. Equal requests make distinct rides."""

    request: Request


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


class Visit(NamedTuple):
    """The pickup or the drop of a ride, at a station given by its index."""

    station: int
    cars: int
    ride: Ride


@dataclass(frozen=True, eq=False)
class Route:
    """One driver's visits, from home and back. Move i leads from `path[i]` to `path[i + 1]`."""

    instance: Instance
    home: int
    visits: tuple[Visit, ...] = ()

    @cached_property
    def path(self) -> Ints:
        """The stations in the order of driving."""
        return np.array([self.home, *[visit.station for visit in self.visits], self.home])

    @cached_property
    def loads(self) -> Ints:
        """The load on each move."""
        return np.cumsum([0, *[visit.cars for visit in self.visits]])

    @cached_property
    def length(self) -> float:
        """The distance driven."""
        return self.instance.distances[self.path[:-1], self.path[1:]].sum().item()

    @cached_property
    def marginal_costs(self) -> dict[Ride, float]:
        """The paper's CM: the length saved by removing a ride, per car."""
        d = self.instance.distances.item
        path = self.path.tolist()

        def saving(first: int, last: int) -> float:
            legs = sum(d(path[i], path[i + 1]) for i in range(first - 1, last + 1))
            return legs - d(path[first - 1], path[last + 1])

        picked_at, costs = {}, {}
        for j, (_, cars, ride) in enumerate(self.visits, 1):
            if cars > 0:
                picked_at[ride] = j
            else:
                i = picked_at[ride]
                costs[ride] = (saving(i, j) if j == i + 1 else saving(i, i) + saving(j, j)) / -cars
        return costs

    def inserting(self, request: Request, pickup_move: int, drop_move: int) -> "Route":
        """This route with the request's pickup on one move, and its drop on that or a later one."""
        ride, old = Ride(request), self.visits
        pickup = Visit(self.instance.index(request.origin), request.cars, ride)
        drop = Visit(self.instance.index(request.destination), -request.cars, ride)
        visits = (*old[:pickup_move], pickup, *old[pickup_move:drop_move], drop, *old[drop_move:])
        return Route(self.instance, self.home, visits)

    def without(self, rides: Collection[Ride]) -> "Route":
        """This route without some rides."""
        kept = tuple(visit for visit in self.visits if visit.ride not in rides)
        return self if len(kept) == len(self.visits) else Route(self.instance, self.home, kept)


@dataclass(frozen=True, eq=False)
class Plan:
    """A route for each driver, and the requests that fitted into none within the horizon."""

    instance: Instance
    routes: tuple[Route, ...]
    unserved: tuple[Request, ...] = ()

    @classmethod
    def empty(cls, instance: Instance) -> "Plan":
        """Every driver at home."""
        return cls(instance, tuple(Route(instance, instance.index(v)) for v in instance.homes))

    @property
    def length(self) -> float:
        """The total tour length."""
        return sum(route.length for route in self.routes if route.visits)

    @property
    def requests(self) -> list[Request]:
        """The requests that the routes serve, ride by ride."""
        return [v.ride.request for route in self.routes for v in route.visits if v.cars > 0]

    @property
    def stations(self) -> set[str]:
        """The stations that are in some tour."""
        return {self.instance.ids[v] for route in self.routes for v in route.path.tolist()}

    @property
    def distinct_drivers(self) -> list[int]:
        """The busy drivers, and the first idle one of each depot, who stands for the others."""
        first: dict[object, int] = {}
        for driver, route in enumerate(self.routes, 1):
            first.setdefault(route if route.visits else route.home, driver)
        return list(first.values())

    @property
    def merit(self) -> tuple[int, float]:
        """Less is better: first the cars that are left unserved, and then the length."""
        return sum(request.cars for request in self.unserved), self.length

    def taking(self, request: Request, option: Option) -> "Plan":
        """This plan with some cars of a request where an option puts them."""
        route, part = self.routes[option.driver - 1], replace(request, cars=option.cars)
        longer = route.inserting(part, option.pickup_move, option.drop_move)
        return self.with_route(option.driver, longer)

    def with_route(self, driver: int, route: Route) -> "Plan":
        """This plan with another route for one driver."""
        return replace(self, routes=(*self.routes[: driver - 1], route, *self.routes[driver:]))

    def schedule(self) -> Schedule:
        """The routes as a schedule, in which every driver returns home."""
        ids = self.instance.ids
        stops = [merge_stops((ids[v.station], v.cars) for v in r.visits) for r in self.routes]
        return build_schedule(self.instance, stops, drive_home=True)
