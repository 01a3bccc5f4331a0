"""Hypothesis strategies. Each builds a valid case directly, and shrinks to one that can be drawn.

An argument that is None is drawn too.

>>> from relocation_lab import conjectures, proofs
>>> conjectures.put_to_test(proofs.lemma_2, uniform_tours(), examples=20).broken
0
"""

from collections.abc import Sequence
from itertools import count
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np
from hypothesis import strategies as st
from numpy.typing import NDArray

from .model import Instance, Station, build_tour
from .model.errors import as_integer
from .model.metric import Metric, close_under_shortest_paths
from .model.schedule import Schedule
from .proofs import Case

__all__ = [
    "assignments",
    "instances",
    "metrics",
    "patterns",
    "quasi_metrics",
    "uniform_schedules",
    "uniform_tours",
]


# All choices about one car are drawn together, so that the shrinker can delete a car in one piece.
_DROPS_BEFORE = st.sampled_from([0, 0, 0, 0, 0, 1, 1, 2, 99])  # 99: empty the convoy
_STATION = st.sampled_from([0] * 9 + [1, 2, 3, 4])  # 0: a new one; k: the k-th last that suits
_CARS = {"+": 1, "-": -1}
_HORIZON_TENTHS = st.integers(0, 40)  # of the longest distance


class _Car(NamedTuple):
    drops_before: int
    new_tour: int  # 0: no; 1: from the same depot; 2: from a new depot
    origin: int
    destination: int
    rank: int  # pickups take the drops in the order of their ranks


@st.composite
def quasi_metrics(
    draw: st.DrawFn, size: int, *, shortest: int = 1, longest: int = 30
) -> NDArray[np.int64]:
    """Draw distance matrices that need not be symmetric.

    Parameters
    ----------
    size
        The number of rows and of columns.
    shortest
        The lower limit for a distance between two stations.
    longest
        The upper limit for a distance.

    Returns
    -------
    SearchStrategy[NDArray[np.int64]]
        Integer matrices that satisfy the triangle inequality.
    """
    return _distances(draw, size, False, shortest, longest)


@st.composite
def metrics(
    draw: st.DrawFn, size: int, *, shortest: int = 1, longest: int = 30
) -> NDArray[np.int64]:
    """Draw symmetric distance matrices.

    Parameters
    ----------
    size
        The number of rows and of columns.
    shortest
        The lower limit for a distance between two stations.
    longest
        The upper limit for a distance.

    Returns
    -------
    SearchStrategy[NDArray[np.int64]]
        Symmetric integer matrices that satisfy the triangle inequality.
    """
    return _distances(draw, size, True, shortest, longest)


def _distances(
    draw: st.DrawFn, size: int, symmetric: bool, shortest: int, longest: int
) -> NDArray[np.int64]:
    """Draw road lengths, and return the matrix of shortest-path distances."""
    # Worst cases have a few very short roads among long ones, so half the draws are of that kind.
    any_length = st.integers(shortest, longest)
    road = st.sampled_from([shortest, longest, longest]) if draw(st.booleans()) else any_length
    lengths = np.zeros((size, size))
    for i in range(size):
        for j in range(i):
            lengths[i, j] = draw(road)
            lengths[j, i] = lengths[i, j] if symmetric else draw(road)
    return close_under_shortest_paths(lengths).astype(int)


def patterns(convoy_capacity: int, *, max_cars: int = 8) -> st.SearchStrategy[str]:
    """Draw the pickups and drops of a uniform tour.

    Parameters
    ----------
    convoy_capacity
        The convoy capacity L, which no load exceeds.
    max_cars
        The largest number of cars to move.

    Returns
    -------
    SearchStrategy[str]
        Patterns such as `"++-+--"`, for `Case.from_pattern`.
    """
    drops = st.lists(_DROPS_BEFORE, min_size=1, max_size=max_cars)
    return drops.map(lambda wishes: _pattern(wishes, convoy_capacity))


def _pattern(drops_before: Sequence[int], capacity: int) -> str:
    """Build a pattern, with as nearly the given drops before each pickup as the load allows."""
    pattern, load = "", 0
    for wish in drops_before:
        drops = min(max(wish, load + 1 - capacity), load)
        pattern, load = pattern + "-" * drops + "+", load - drops + 1
    return pattern + "-" * load


def assignments(case: Case) -> st.SearchStrategy[Case]:
    """Draw requests for the tours of a case, which may be those that it has.

    Parameters
    ----------
    case
        The case whose tours are kept.

    Returns
    -------
    SearchStrategy[Case]
        The same tours, with any one-to-one assignment of drops to pickups.
    """
    return st.permutations(range(len(case.pickups))).map(case.with_assignment)


def uniform_tours(
    *, convoy_capacity: int | None = None, max_cars: int = 8, symmetric: bool | None = None
) -> st.SearchStrategy[Case]:
    """Draw cases with one closed uniform tour, as Lemmas 2 to 4 of the paper need.

    Parameters
    ----------
    convoy_capacity
        The convoy capacity L. By default it is drawn from 1 to 4.
    max_cars
        The largest number of cars to move.
    symmetric
        True for symmetric distances; False to draw each direction separately. None draws either
        kind.

    Returns
    -------
    SearchStrategy[Case]
        Cases with any assignment, and distances from 1 to 9.
    """
    return uniform_schedules(
        convoy_capacity=convoy_capacity, max_cars=max_cars, max_tours=1, symmetric=symmetric
    )


@st.composite
def uniform_schedules(
    draw: st.DrawFn,
    *,
    convoy_capacity: int | None = None,
    max_cars: int = 8,
    max_tours: int = 4,
    symmetric: bool | None = None,
    backhaul: bool | None = True,
) -> Case:
    """Draw cases with one or more uniform tours, as Lemmas 5 and 6 of the paper need.

    Parameters
    ----------
    convoy_capacity
        The convoy capacity L. By default it is drawn from 1 to 4.
    max_cars
        The largest number of cars to move.
    max_tours
        The largest number of tours.
    symmetric
        True for symmetric distances; False to draw each direction separately. None draws either
        kind.
    backhaul
        Whether each driver must return to the depot of departure. None draws either.

    Returns
    -------
    SearchStrategy[Case]
        Cases whose tours may share stations and depots, with any assignment across the tours.
    """
    L = _capacity(draw, convoy_capacity, most=4)
    new_tour = st.sampled_from([0, 0, 0, 1, 2] if max_tours > 1 else [0])
    car = st.builds(_Car, _DROPS_BEFORE, new_tour, _STATION, _STATION, st.integers(0, max_cars))
    cars = draw(st.lists(car, min_size=1, max_size=max_cars))
    groups, homes = [[cars[0]]], [0]
    for one in cars[1:]:
        if one.new_tour and len(groups) < max_tours:
            groups.append([])
            homes.append(homes[-1] + one.new_tour - 1)
        groups[-1].append(one)
    depots = _depot_names(homes[-1] + 1)
    tasks, stops = dict.fromkeys(depots, 0), []
    for group in groups:
        choices = {"+": (c.origin for c in group), "-": (c.destination for c in group)}
        pattern = _pattern([c.drops_before for c in group], L)
        stops.append([_one_car(tasks, _CARS[sign], next(choices[sign])) for sign in pattern])
    # Letters, as in the paper's example, leave room for a subscript where a station recurs.
    letters = (letter * times for times in count(1) for letter in ascii_lowercase)
    names = {v: v if v in depots else next(letters) for v in tasks}
    tasks = {names[v]: task for v, task in tasks.items()}
    stops = [[(names[v], cars) for v, cars in row] for row in stops]
    backhaul = _either(draw, backhaul)
    matrix = _distances(draw, len(tasks), _either(draw, symmetric), shortest=1, longest=9)
    instance = Instance(
        [Station(v, max(task, 0), max(-task, 0)) for v, task in tasks.items()],
        drivers={depot: homes.count(i) for i, depot in enumerate(depots)},
        convoy_capacity=L,
        backhaul=backhaul,
        _metric=Metric(matrix, "distances"),
    )
    tours = tuple(
        build_tour(instance, row, driver=j, end=None if backhaul else draw(st.sampled_from(depots)))
        for j, row in enumerate(stops, 1)
    )
    assignment = np.argsort([one.rank for one in cars], kind="stable").argsort().tolist()
    return Case.from_schedule(instance, Schedule(tours)).with_assignment(assignment)


@st.composite
def instances(
    draw: st.DrawFn,
    *,
    convoy_capacity: int | None = None,
    max_cars: int = 4,
    depots: int | None = None,
    max_drivers: int = 3,
    symmetric: bool | None = None,
    backhaul: bool | None = None,
    horizon: bool | None = False,
    shortest: int = 1,
    longest: int = 30,
) -> Instance:
    """Draw small instances of every variant of the problem.

    Parameters
    ----------
    convoy_capacity
        The convoy capacity L. By default it is drawn from 1 to 3.
    max_cars
        The largest number of cars to move.
    depots
        The number of depots. By default it is drawn from 1 to 3.
    max_drivers
        The largest number of drivers at each depot.
    symmetric
        True for symmetric distances; False to draw each direction separately. None draws either
        kind.
    backhaul
        Whether each driver must return to the depot of departure. None draws either.
    horizon
        Whether the instance has a horizon, which may make it infeasible. None draws either.
    shortest
        The lower limit for a distance between two stations.
    longest
        The upper limit for a distance.

    Returns
    -------
    SearchStrategy[Instance]
        Instances with integer distances. A depot may hold cars, have a task, or have no driver, and
        a station may be balanced.
    """
    L = _capacity(draw, convoy_capacity, most=3)
    backhaul, symmetric, horizon = (_either(draw, flag) for flag in (backhaul, symmetric, horizon))
    horizon_tenths = draw(_HORIZON_TENTHS) if horizon else 0
    cars = draw(st.lists(st.tuples(_STATION, _STATION), min_size=1, max_size=max_cars))
    fewest, most = (1, 3) if depots is None else (as_integer(depots, "depots", 1),) * 2
    crews = draw(st.lists(st.integers(0, max_drivers), min_size=fewest, max_size=most))
    drivers = dict(zip(_depot_names(len(crews)), [max(crews[0], 1), *crews[1:]], strict=True))
    tasks = dict.fromkeys(drivers, 0)
    for origin, destination in cars:
        _one_car(tasks, 1, origin)
        _one_car(tasks, -1, destination)
    if draw(st.integers(0, 3)) == 3:  # now and then, a balanced station
        tasks["s"] = 0
    spare = draw(st.integers(0, 1))  # cars that every station starts and ends with
    matrix = _distances(draw, len(tasks), symmetric, shortest, longest)
    return Instance(
        [Station(v, spare + max(t, 0), spare + max(-t, 0)) for v, t in tasks.items()],
        drivers=drivers,
        convoy_capacity=L,
        horizon=horizon_tenths * matrix.max().item() // 10 if horizon else None,
        backhaul=backhaul,
        _metric=Metric(matrix, "distances"),
    )


def _one_car(tasks: dict[str, int], cars: int, choice: int) -> tuple[str, int]:
    """Add a pickup or a drop: mostly at a new station, sometimes at an old one or at a depot."""
    letter, old = "p" if cars > 0 else "q", [v for v, task in tasks.items() if task * cars >= 0]
    new = f"{letter}{1 + sum(v[0] == letter for v in tasks)}"
    station = old[-choice] if 0 < choice <= len(old) else new
    tasks[station] = tasks.get(station, 0) + cars
    return station, cars


def _capacity(draw: st.DrawFn, given: int | None, most: int) -> int:
    if given is None:
        return draw(st.integers(1, most))
    return as_integer(given, "convoy_capacity", 1)


def _depot_names(how_many: int) -> list[str]:
    return ["D"] if how_many == 1 else [f"D{i + 1}" for i in range(how_many)]


def _either(draw: st.DrawFn, given: Any) -> bool:
    """Return the given truth value, or draw one if it is None."""
    return not draw(st.booleans()) if given is None else bool(given)
