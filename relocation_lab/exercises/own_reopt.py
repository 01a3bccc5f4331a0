"""Lesson 3's ReOpt in three pieces, for one driver, no horizon and one car at each station."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, combinations_with_replacement, pairwise, product
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from .. import plots
from ..model import Instance, Request, Station, build_schedule, check
from .marking import Wrong, define, demand
from .stand_ins import STAND_INS

_TOWN_WIDTH = 1000


def _length(tour: list, dist: dict) -> float:
    return sum(dist[move] for move in pairwise(tour))


def _match(origins: list, destinations: list, cost: dict) -> list:
    # Sorted, so that the order in which a loop lists the stations breaks no tie.
    origins, destinations = sorted(origins), sorted(destinations)
    _, columns = linear_sum_assignment([[cost[o, u] for u in destinations] for o in origins])
    return [(o, destinations[column]) for o, column in zip(origins, columns, strict=True)]


def _insert(tour: list, o: str, u: str, dist: dict, task: dict, L: int) -> list:
    moves = combinations_with_replacement(range(1, len(tour)), 2)
    options = ([*tour[:i], o, *tour[i:j], u, *tour[j:]] for i, j in moves)
    feasible = (new for new in options if max(accumulate(task[v] for v in new)) <= L)
    return min(feasible, key=partial(_length, dist=dist))


def _without(tour: list, rides: list) -> list:
    return [v for v in tour if not any(v in ride for ride in rides)]


def _loop(origins: Any, destinations: Any, dist: dict, sizes: Any, match: Any, insert: Any) -> list:
    def serving(tour: list, requests: list) -> list:
        for o, u in requests:
            tour = insert(tour, o, u)
        return tour

    length, rides = partial(_length, dist=dist), list(match(origins, destinations, dist))
    best = serving(["D", "D"], rides)
    for N in sizes:
        ranked = sorted(rides, key=lambda ride: length(_without(best, [ride])))
        rest = _without(best, ranked[:N])
        givers, takers = [o for o, _ in ranked[:N]], [u for _, u in ranked[:N]]
        price = {
            pair: length(insert(rest, *pair)) - length(rest) for pair in product(givers, takers)
        }
        requests = list(match(givers, takers, price))
        if length(tour := serving(rest, requests)) < length(best):
            best, rides = tour, ranked[N:] + requests
    return best


STAND_INS.update({"match": _match, "insert": _insert, "loop": _loop})


def _towns(answer: Any) -> Iterator[tuple[Instance, list, list, dict, dict]]:
    """Yield the test towns, smallest first. Their distances are large, so that ties are rare."""
    demand(callable(answer), "Answer with the function itself, without calling it.")
    for cars, L, seed in product(range(1, 7), (1, 2, 3), (0, 1)):
        origins, destinations = ([f"{kind}{i + 1}" for i in range(cars)] for kind in "ou")
        task = {"D": 0} | dict.fromkeys(origins, 1) | dict.fromkeys(destinations, -1)
        at = np.random.default_rng([cars, L, seed]).integers(_TOWN_WIDTH, size=(len(task), 2))
        stations = [Station(v, 1, 1 - task[v], x=at[i, 0], y=at[i, 1]) for i, v in enumerate(task)]
        rounded_up = np.ceil(np.linalg.norm(at[:, None] - at, axis=2))
        town = Instance(stations, drivers={"D": 1}, convoy_capacity=L, distances=rounded_up)
        yield town, origins, destinations, {p: town.distance(*p) for p in product(task, task)}, task


def _mark_tour(town: Instance, tour: Any, least: float, advice: str) -> None:
    """Mark a tour wrong, with its picture, unless it is feasible and short enough."""
    given = f"With L = {town.convoy_capacity} you return {tour}"
    has_all = isinstance(tour, list) and sorted(tour[1:-1], key=str) == sorted(town.tasks)
    demand(has_all and tour[0] == tour[-1] == "D", f"{given}. List each station once, from D to D.")
    schedule = build_schedule(town, [[(v, town.tasks[v]) for v in tour[1:-1]]])
    faults = [broken.message for broken in check(town, schedule).violations]
    if faults or schedule.total_length > least:
        faults.append(f"its length is {schedule.total_length}, but {least} is possible. {advice}")
        raise Wrong(
            f"{given}: {faults[0]}.", plots.plot_schedule(town, schedule, title="Your tour")
        )


@define("match")
def _mark_match(answer: Any) -> str:
    for town, origins, destinations, dist, _ in _towns(answer):
        pairs = answer(list(origins), list(destinations), dict(dist))
        form = f"You return {pairs}. List tuples (o, u), using {origins + destinations} once each."
        allowed = list(product(origins, destinations))
        demand(isinstance(pairs, list) and all(pair in allowed for pair in pairs), form)
        demand(sorted(v for pair in pairs for v in pair) == origins + destinations, form)
        least = sum(dist[pair] for pair in _match(origins, destinations, dist))
        if (cost := sum(dist[pair] for pair in pairs)) > least:
            picture = plots.plot_requests(town, [Request(*p) for p in pairs], title="Your matching")
            raise Wrong(f"Your pairs {pairs} cost {cost}, but {least} is possible.", picture)
    return "Your matching has the least cost in every town that was tried."


@define("insert")
def _mark_insert(answer: Any) -> str:
    for town, origins, destinations, dist, task in _towns(answer):
        right, L = ["D", "D"], town.convoy_capacity
        for o, u in zip(origins, destinations, strict=True):
            before, right = right, _insert(right, o, u, dist, task, L)
        tour = answer(given := list(before), o, u, dict(dist), task, L)
        demand(given == before, "Return a new list: the loop still needs the tour as it was.")
        _mark_tour(town, tour, _length(right, dist), f"Try every option for {o} → {u} in {before}")
        in_order = _without(tour, [(o, u)]) == before and tour.index(o) < tour.index(u)
        demand(in_order, f"You return {tour}. Keep the order of {before}, and put {o} before {u}.")
    return "Your insertion is feasible and as short as possible in every town that was tried."


@define("loop")
def _mark_loop(answer: Any) -> str:
    for town, origins, destinations, dist, task in _towns(answer):
        insert = partial(_insert, dist=dist, task=task, L=town.convoy_capacity)
        arguments = (origins, destinations, dist, [2, 3, 1, 4, 2], _match, insert)
        advice = (
            f"The five rules reach that with the sizes {arguments[3]}. Check what you withdraw, "
            "that you price by insertion, and that you keep the rides of the best tour"
        )
        _mark_tour(town, answer(*arguments), _length(_loop(*arguments), dist), advice)
    return "In every town that was tried, your loop finds as short a tour as the five rules do."
