"""Small instances, each named for what it shows."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from .model import InputError, Instance, Station
from .model.errors import as_integer, number
from .model.metric import Metric, close_under_shortest_paths
from .model.summary import ordinal

__all__ = [
    "depot_loan",
    "example_5",
    "figure_2",
    "from_triples",
    "high_street",
    "insertion_trap",
    "lasting_trap",
    "one_way_grid",
    "open_road",
    "two_laps",
]

Triple = tuple[str | int, str | int, str | int]


def high_street() -> Instance:
    """Build an instance with five stations along one street, to solve by eye.

    Returns
    -------
    Instance
        One driver, L = 2, three cars to move and no horizon.
    """
    roads = [("D", "a", 1), ("a", "b", 1), ("b", "c", 3), ("c", "d", 1)]
    stations = _stations(D=(0, 0, 0), a=(2, 1, 0), b=(1, 2, 0), c=(-2, 5, 0), d=(-1, 6, 0))
    return _with_one_driver("high-street", stations, convoy_capacity=2, arcs=_two_way(roads))


def figure_2() -> Instance:
    """Build a reconstruction of the paper's Figure 2, from its captions and examples.

    ReOpt's first round has length 22 and its second 19; the optimum is 17.

    Returns
    -------
    Instance
        Six stations and a depot with two drivers, L = 2 and the horizon T = 11.
    """
    stations = _stations(
        D=(0, 0, 0),
        a=(-1, 2.2, 2.4),
        b=(2, 4.4, -0.2),
        c=(-1, 2.1, -1.5),
        d=(-1, 4.9, 2.0),
        e=(-1, 2.7, 0.2),
        f=(2, 1.4, 0.1),
    )
    roads = {"Da": 3, "Dc": 2, "Df": 1, "ab": 2, "ad": 2, "ae": 3, "af": 3}
    roads |= {"bc": 2, "bd": 2, "be": 2, "ef": 1}
    arcs = _two_way([(road[0], road[1], length) for road, length in roads.items()])
    return Instance(
        stations, drivers={"D": 2}, convoy_capacity=2, horizon=11, name="figure-2", arcs=arcs
    )


def example_5(
    x: float = 10, *, convoy_capacity: int = 1, symmetric: bool = False, backhaul: bool = False
) -> Instance:
    """Build Example 5 of the paper, on which serving the minimal matching is arbitrarily bad.

    Eight one-way roads are short, and every other pair of stations is joined by a road of length
    `x`. With the default rules and x ≥ 10, the optimum is 7, but the shortest tour that serves the
    minimal matching has length x + 7.

    Parameters
    ----------
    x
        The length of the long roads, at least 1.
    convoy_capacity
        The convoy capacity L. The example needs L = 1.
    symmetric
        Whether the short roads are two-way.
    backhaul
        Whether the driver must return to the first depot.

    Returns
    -------
    Instance
        Four unbalanced stations, two depots and one driver.

    Raises
    ------
    InputError
        If `x` or `convoy_capacity` is less than 1.
    """
    stations = _stations(
        D1=(0, 0, 0), a=(1, 0.6, 1.7), b=(-1, 1.7, 3), c=(1, 3.3, 3), d=(-1, 4.4, 1.7), D2=(0, 5, 0)
    )
    ids = [station.id for station in stations]
    short = [("D1", "a", 1), ("a", "b", 2), ("b", "c", 1), ("c", "d", 2), ("d", "D2", 1)]
    short += [("c", "b", 1), ("a", "d", 1), ("D1", "D2", 1)]
    lengths = np.full((6, 6), float(number(x, "x", 1)))
    for tail, head, length in _two_way(short) if symmetric else short:
        lengths[ids.index(tail), ids.index(head)] = length
    return Instance(
        stations,
        drivers={"D1": 1, "D2": 0},
        convoy_capacity=convoy_capacity,
        backhaul=backhaul,
        name=f"example-5 (x = {x})",
        distances=close_under_shortest_paths(lengths),
    )


def depot_loan() -> Instance:
    """Build a one-way ring on which the ILP, as printed in the paper, borrows the depot's car.

    That model gives length 3, but the optimum without preemption is 6.

    Returns
    -------
    Instance
        Three stations, one driver, L = 1 and the horizon T = 6.
    """
    stations = [Station("D", 1, 1, x=0, y=0), *_stations(u=(-1, 1, 1.7), o=(1, 2, 0))]
    ring = [("D", "u", 1), ("u", "o", 1), ("o", "D", 1)]
    return _with_one_driver("depot-loan", stations, horizon=6, arcs=ring)


def insertion_trap() -> Instance:
    """Build an instance on which insertion can exceed the factor L+1.

    The optimum is 167, yet inserting the requests from last to first gives 391.

    Returns
    -------
    Instance
        Six requests of one car, one driver, L = 1 and asymmetric distances.
    """
    # From the depot or pair i (rows) to the depot or pair j (columns); p_i and q_i are 1 apart.
    between = np.array(
        [
            [0, 2, 4, 6, 8, 87, 81],
            [98, 1, 2, 4, 6, 85, 157],
            [145, 138, 1, 2, 4, 83, 155],
            [143, 145, 77, 1, 2, 81, 153],
            [147, 149, 75, 4, 1, 79, 151],
            [73, 74, 76, 2, 2, 1, 72],
            [2, 2, 4, 6, 8, 6, 1],
        ]
    )
    pair = (np.arange(13) + 1) // 2  # the row in `between` of D, p1, q1, …, p6, q6
    distances = between[np.ix_(pair, pair)] * (1 - np.eye(13, dtype=int))
    # For the map only: the depot and the six pairs lie evenly on a circle of radius 5.
    places = {"D": (0, -5.0, 0.0)}
    for i in range(1, 7):
        for name, task, shift in (("p", 1, -0.17), ("q", -1, 0.17)):
            angle = 2 * np.pi * (i + shift) / 7
            places[f"{name}{i}"] = (task, round(-5 * np.cos(angle), 1), round(5 * np.sin(angle), 1))
    return _with_one_driver("insertion-trap", _stations(**places), distances=distances)


def lasting_trap(withdraw: int = 10) -> Instance:
    """Build a version of `insertion_trap` that no number of ReOpt's rounds gets out of.

    Each drop lies at its pickup, and each request has N + 1 cars. Every other distance is 1 longer
    than in `insertion_trap`, so no place lies on the way between two others. From last to first the
    requests give 392, and in the best order 168.

    Parameters
    ----------
    withdraw
        The largest N, the number of requests withdrawn in a round, for which the trap holds.

    Returns
    -------
    Instance
        Six requests, one driver, L = 1 and asymmetric distances.

    Raises
    ------
    InputError
        If `withdraw` is negative or not an integer.
    """
    trap, cars = insertion_trap(), as_integer(withdraw, "withdraw (N)") + 1
    pickups = [0, *(1 + i // 2 * 2 for i in range(12))]  # q_i moves to the place of p_i
    distances = trap.distances[np.ix_(pickups, pickups)]
    distances[distances > 0] += 1
    stations = [replace(s, start=cars * s.start, target=cars * s.target) for s in trap.stations]
    return trap.replace(stations=stations, distances=distances, name="lasting-trap")


def one_way_grid(side: int, cars: int = 1) -> Instance:
    """Build a one-way grid on which ReOpt falls further behind the optimum as the grid grows.

    The grid wraps around, with roads of length 1 to the east and the north. Each crossing has a
    pickup and a drop. The optimum is side².

    Parameters
    ----------
    side
        The number of crossings along each side, from 2 to 50.
    cars
        The number of cars at each pickup and each drop.

    Returns
    -------
    Instance
        A depot with one driver, 2·side² unbalanced stations, and L = 1.

    Raises
    ------
    InputError
        If `side` or `cars` is out of range.
    """
    side, cars = as_integer(side, "side", 2, 50), as_integer(cars, "cars", 1)
    places = {"D": (0, 0.0, 0.0)}
    for x, y in product(range(side), repeat=2):
        places |= {f"p{x}.{y}": (cars, x, y), f"q{x}.{y}": (-cars, x, y)}
    _, east, north = np.transpose(list(places.values()))
    distances = (east - east[:, None]) % side + (north - north[:, None]) % side
    metric = Metric(distances, "distances")
    return _with_one_driver(f"one-way-grid-{side}", _stations(**places), _metric=metric)


def two_laps(ratio: int = 3, cars: int = 1) -> Instance:
    """Build a one-way ring on which insertion gives `ratio` times the optimum, in every order.

    Each of 6·ratio − 1 places has a pickup and a drop. The road to the next place has length
    `ratio`, and the road to the next but one has length 1. The optimum takes two laps, and
    insertion never begins a second.

    Parameters
    ----------
    ratio
        The length that insertion gives, divided by the optimum: an integer from 2 to 100.
    cars
        The number of cars at each pickup and each drop. With more than ReOpt's N, no rematch helps
        either.

    Returns
    -------
    Instance
        The ring, with one driver and L = 1.

    Raises
    ------
    InputError
        If `ratio` or `cars` is out of range.
    """
    ratio, cars = as_integer(ratio, "ratio", 2, 100), as_integer(cars, "cars", 1)
    size, places, roads = 6 * ratio - 1, {"D": (0, 0.0, 11.5)}, [("D", "p0", 0), ("p0", "D", 0)]
    for i in range(size):
        for name, task, turn in (("p", cars, i - 0.2), ("q", -cars, i + 0.2)):
            # For the map only: the places alternate between an outer and an inner circle.
            point = (10 - 3.5 * (i % 2)) * np.exp(2j * np.pi * turn / size)
            places[f"{name}{i}"] = (task, round(point.imag, 2), round(point.real, 2))
        roads += _two_way([(f"p{i}", f"q{i}", 0)])
        roads += [(f"q{i}", f"p{(i + 1) % size}", ratio), (f"q{i}", f"p{(i + 2) % size}", 1)]
    return _with_one_driver(f"two-laps-{ratio}", _stations(**places), arcs=roads)


def open_road() -> Instance:
    """Build a road with a depot at each end, on which driving home almost doubles the tour.

    Returns
    -------
    Instance
        One car to move, one driver, L = 1 and no backhaul.
    """
    roads = [("D1", "p", 1), ("p", "q", 98), ("q", "D2", 1)]
    return Instance(
        _stations(D1=(0, 0, 0), p=(1, 1, 0.6), q=(-1, 5, 0.6), D2=(0, 6, 0)),
        drivers={"D1": 1, "D2": 0},
        convoy_capacity=1,
        backhaul=False,
        name="open-road",
        arcs=_two_way(roads),
    )


def _two_way(roads: list[tuple[str, str, int]]) -> list[tuple[str, str, int]]:
    return [*roads, *((v, u, length) for u, v, length in roads)]


def from_triples(triples: Sequence[Triple], convoy_capacity: int = 1, long: int = 1000) -> Instance:
    """Build a city that has a short schedule exactly if some triples have a perfect matching.

    This is the reduction of lesson 16, from three-dimensional matching. With m triples and n
    elements in each of the sets X, Y and Z, the optimum is 3m + 2n if n of the triples use every
    element once. Otherwise it is at least `long`.

    Parameters
    ----------
    triples
        The triples (x, y, z). Their elements are names or numbers, and the three places must hold
        equally many different ones.
    convoy_capacity
        The convoy capacity L. The reduction works for every L.
    long
        The length W of all roads but the short one-way roads, which have length 1.

    Returns
    -------
    Instance
        A city without backhaul. An element x has the depot `X x` and the pickup `car x`, an element
        y has the depot `Y y`, and an element z has the drop `Z z`. The first triple has the drop
        `t1-` and the pickup `t1+`, and so on. All short roads lead toward the depot `E`.

    Raises
    ------
    InputError
        If an entry is no triple, or if the three sets are empty or differ in size.

    Examples
    --------
    >>> from relocation_lab import solve
    >>> solve(from_triples([("a", "p", "u"), ("b", "q", "v")]), "exact").total_length
    10
    """
    rows = _as_text(triples)
    X, Y, Z = (sorted(set(side)) for side in zip(*rows, strict=True))
    if not len(X) == len(Y) == len(Z):
        sizes = f"{len(X)}, {len(Y)} and {len(Z)}"
        raise InputError(f"the triples' three places need equally many elements, but have {sizes}")
    # Each station's task and its place. The drivers from X go right, and those from Y go left.
    places = {"E": (0, 1.5, -len(X) / 2)}
    for i, (x, y, z) in enumerate(zip(X, Y, Z, strict=True)):
        height = len(X) - i - 0.5
        places |= {f"X {x}": (0, 0, height), f"car {x}": (1, 1.5, height)}
        places |= {f"Y {y}": (0, 8, height - len(X)), f"Z {z}": (-1, 8, height)}
    short = [(f"X {x}", f"car {x}") for x in X] + [(f"Z {z}", "E") for z in Z]
    for i, (x, y, z) in enumerate(rows):
        drop, pickup = f"t{i + 1}-", f"t{i + 1}+"
        height = len(X) * (1 - (2 * i + 1) / len(rows))
        places |= {drop: (-1, 4, height), pickup: (1, 5.5, height)}
        short += [(f"car {x}", drop), (f"Y {y}", pickup), (drop, pickup), (pickup, drop)]
        short += [(pickup, f"Z {z}"), (drop, "E")]
    ids = list(places)
    lengths = np.full((len(ids), len(ids)), float(as_integer(long, "long", 1)))
    for tail, head in short:
        lengths[ids.index(tail), ids.index(head)] = 1
    drivers = {f"X {x}": 1 for x in X}
    drivers |= {f"Y {y}": sum(row[1] == y for row in rows) - 1 for y in Y}
    return Instance(
        _stations(**places),
        drivers=drivers | {"E": 0},
        convoy_capacity=convoy_capacity,
        backhaul=False,
        name=f"triples (m = {len(rows)}, n = {len(X)})",
        distances=close_under_shortest_paths(lengths),
    )


def _as_text(triples: Sequence[Triple]) -> list[tuple[str, ...]]:
    """Return the triples with their elements as text, and refuse anything that is no triple."""
    if not isinstance(triples, Collection) or not len(triples):
        raise InputError(f"give a list of triples such as [(1, 1, 1)], not {triples!r}")
    for place, triple in enumerate(triples, 1):
        if not isinstance(triple, Collection) or len(triple) != 3:
            raise InputError(f"the {ordinal(place)} triple must have 3 elements, but is {triple!r}")
    return [tuple(map(str, triple)) for triple in triples]


def _with_one_driver(
    name: str, stations: list[Station], convoy_capacity: int = 1, **others: Any
) -> Instance:
    """Return the instance with one driver at the depot D. `others` go to `Instance`."""
    return Instance(
        stations, drivers={"D": 1}, convoy_capacity=convoy_capacity, name=name, **others
    )


def _stations(**places: tuple[int, float, float]) -> list[Station]:
    """Return a station for each argument of the form id=(surplus, x, y)."""
    return [Station(v, max(t, 0), max(-t, 0), x=x, y=y) for v, (t, x, y) in places.items()]
