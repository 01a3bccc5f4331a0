"""Step 2 for requests of very many convoys, which insertion one by one would make quadratic.

ReOpt runs on the first convoys of each request, and the others are inserted at the end. A full
convoy fits only into an empty move. Once there, it opens a move on which each further one costs
the way there and back. So cheapest insertion fills the cheaper moves first, and then repeats.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model import Instance, Request, Schedule, build_schedule
from ...model.arrays import Ints
from ...model.horizon import longest_tour
from ...model.schedule import merge_stops
from ..plan import Plan

_MANY_CONVOYS = 1_000
_FEWEST_KEPT = 20  # convoys of each request
_KEPT_IN_ALL = 250  # convoys, which few requests share among them


def set_aside(requests: Sequence[Request], L: int) -> tuple[list[Request], list[Request]]:
    """The first convoys of each request, and the full convoys beyond them if there are many."""
    kept = max(_FEWEST_KEPT, _KEPT_IN_ALL // max(1, len(requests)))
    later = [L * max(0, request.cars // L - kept) for request in requests]
    if sum(later) < _MANY_CONVOYS * L:
        return list(requests), []
    pairs = list(zip(requests, later, strict=True))
    first = [replace(request, cars=request.cars - cars) for request, cars in pairs]
    return first, [replace(request, cars=cars) for request, cars in pairs if cars]


def with_later_convoys(plan: Plan, later: Sequence[Request]) -> tuple[Schedule, int]:
    """The plan's schedule with these requests, and the cars of them that did not fit."""
    instance, left = plan.instance, 0
    tours = [
        [(route.home, 0), *((v.station, v.cars) for v in route.visits), (route.home, 0)]
        for route in plan.routes
    ]
    # All tours in a row, with the columns station, cars and driver.
    visits = np.array([(*visit, j) for j, tour in enumerate(tours) for visit in tour])
    for request in later:
        visits, convoys = _insert(instance, visits, request)
        left += convoys * instance.convoy_capacity
    stops: list[list[tuple[str, int]]] = [[] for _ in tours]
    for station, cars, j in visits[visits[:, 1] != 0].tolist():
        stops[j].append((instance.ids[station], cars))
    return build_schedule(instance, [*map(merge_stops, stops)], drive_home=True), left


def _insert(instance: Instance, visits: Ints, request: Request) -> tuple[Ints, int]:
    """Insert a request of full convoys. Return the visits, and the convoys that did not fit."""
    d, L, (station, cars, driver) = instance.distances, instance.convoy_capacity, visits.T
    o, u = instance.index(request.origin), instance.index(request.destination)
    tail, head, is_move = station[:-1], station[1:], driver[:-1] == driver[1:]
    slack = longest_tour(instance) - np.bincount(driver[:-1], d[tail, head] * is_move)
    cost = d[tail, o] + d[o, u] + d[u, head] - d[tail, head]
    round_trip = d.item(o, u) + d.item(u, o)
    empty = np.flatnonzero(is_move & (cars.cumsum()[:-1] == 0) & (cost <= slack[driver[:-1]]))
    moves, left = empty[np.argsort(cost[empty], kind="stable")], request.cars // L
    taken = Counter[int]()
    for candidates, repeating in ((moves[cost[moves] < round_trip], False), (moves, True)):
        for move in map(int, candidates):
            j = driver[move]
            if not left:
                break
            if not taken[move] and cost[move] <= slack[j]:
                taken[move], left, slack[j] = 1, left - 1, slack[j] - cost[move]
            if repeating and taken[move]:
                more = (
                    left if left * round_trip <= slack[j] else max(0, int(slack[j] // round_trip))
                )
                taken[move], left = taken[move] + more, left - more
                slack[j] -= more * round_trip
    at = np.repeat(np.array([*taken], int), 2 * np.array([*taken.values()], int))
    new = np.c_[np.tile([[o, L], [u, -L]], (len(at) // 2, 1)), driver[at]]
    return np.insert(visits, at + 1, new, axis=0), left
