"""Seeded random cities, after the design of the paper's experiments, and a made-up feed."""

import json
import math
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree
from scipy.spatial.distance import cdist

from .formats.files import naming, write_atomically
from .formats.stations.gbfs import FEEDS
from .model import InputError, Instance, Station
from .model.errors import as_integer, number
from .model.limits import MAX_CARS, MAX_STATIONS

__all__ = ["city", "gbfs_feed"]

_NEIGHBOURS = 4  # each station has roads to so many nearest others
_SPACING = 0.45  # the least distance between stations, as a share of that in an even grid
_MOST_KEPT = 3  # cars that a station holds besides those of its task
_CENTRE_LAT, _CENTRE_LON = 50, -30  # the feed's town lies in the Atlantic, far from any real one
_LAT_SPAN, _LON_SPAN = 0.045, 0.09  # in degrees: about 5 km by 6 km
_DOCKS = 10, 30  # the fewest and the most at a station
_FILL = 0.05, 0.95  # the least and the greatest chance that a dock holds a vehicle
_FILL_SLOPE = 1.5  # that chance falls by so much per town's width from the centre
_CLOSED_EVERY, _FIRST_CLOSED = 40, 3  # stations 3, 43, 83, … are closed
_FEED_TIME = 1_700_000_000  # any fixed time keeps a seeded feed the same
_WITHOUT_CAPACITY, _WITHOUT_STATUS = 7, 9  # the numbers of the feed's two faulty stations


def city(
    stations: int = 50,
    unbalanced: int | None = None,
    *,
    convoy_capacity: int = 5,
    drivers: int = 10,
    depots: int = 1,
    horizon: float | None = None,
    backhaul: bool = True,
    one_way: float = 0.0,
    largest_task: int = 10,
    size: float = 32.0,
    seed: int = 0,
) -> Instance:
    """Generate a random city, after the design of the paper's experiments.

    The stations are scattered over a square. Roads of integer length join each to its four nearest
    neighbours, and a spanning tree keeps the city connected.

    Parameters
    ----------
    stations
        The number of stations, at least 2, not counting the depots.
    unbalanced
        How many of the stations have a task; by default all. Half of these, rounded down, are
        overfull, and the others are underfull.
    convoy_capacity
        The paper's L: the most cars that a driver can move at once.
    drivers
        The number of drivers, who are shared among the depots as evenly as possible.
    depots
        The number of depots, which hold no cars. One lies at the centre, and several on a ring
        around it.
    horizon
        The paper's T: the time by which every tour must end. By default there is no limit.
    backhaul
        Whether every tour must end at the depot where it began.
    one_way
        The probability that a road is made one-way. A road stays two-way where the city would
        otherwise not be strongly connected.
    largest_task
        The most cars that one station has too many or too few.
    size
        The length of the square's side.
    seed
        The seed of all random choices. The same arguments give the same city.

    Returns
    -------
    Instance
        The city, with depots 'D1', 'D2', … and stations 's1', 's2', … as its ids.

    Raises
    ------
    InputError
        If an argument is out of range, or `largest_task` is too small for the tasks to cancel.

    Examples
    --------
    >>> city(50, 20, convoy_capacity=5, drivers=10, horizon=100, seed=1).symmetric
    True
    >>> city(12, one_way=0.5, depots=2, backhaul=False).depots
    ('D1', 'D2')
    """
    stations = as_integer(stations, "stations", 2, MAX_STATIONS)
    unbalanced = stations if unbalanced is None else unbalanced
    unbalanced = as_integer(unbalanced, "unbalanced", 2, stations)
    depots = as_integer(depots, "depots", 1, MAX_STATIONS)
    drivers = as_integer(drivers, "drivers", 1)
    largest_task = as_integer(largest_task, "largest_task", 1, MAX_CARS)
    one_way, size = number(one_way, "one_way", 0, 1), number(size, "size", 1)
    rng = np.random.default_rng(as_integer(seed, "seed"))

    angles = 2 * math.pi * np.arange(depots) / depots
    radius = size / 4 if depots > 1 else 0
    ring = size / 2 + radius * np.c_[np.cos(angles), np.sin(angles)]
    points = np.concatenate([ring, _scatter(rng, stations, ring, size)]).round(2)
    ids = [f"D{i + 1}" for i in range(depots)] + [f"s{i + 1}" for i in range(stations)]
    tasks = _tasks(rng, unbalanced, largest_task) + [0] * (stations - unbalanced)
    surplus = np.r_[np.zeros(depots, int), rng.permutation(tasks)]
    kept = np.r_[np.zeros(depots, int), rng.integers(0, _MOST_KEPT + 1, stations)]
    return Instance(
        [
            Station(v, stays + max(task, 0), stays + max(-task, 0), x=x, y=y)
            for v, task, stays, (x, y) in zip(ids, surplus, kept, points, strict=True)
        ],
        drivers={ids[i]: drivers // depots + (i < drivers % depots) for i in range(depots)},
        convoy_capacity=convoy_capacity,
        horizon=horizon,
        backhaul=backhaul,
        name=f"city-{unbalanced}-L{convoy_capacity}-seed{seed}",
        arcs=[(ids[i], ids[j], length) for i, j, length in _roads(rng, points, one_way)],
    )


def gbfs_feed(folder: str | Path, stations: int = 120, *, seed: int = 0) -> Path:
    """Write the station information and status of a made-up town, as a GBFS 2.3 feed.

    It is evening: the vehicles have gathered in the centre. As in real feeds, some stations are
    closed, one has no capacity, and one is missing from the status file.

    Parameters
    ----------
    folder
        The folder for the two JSON files. It is made if it does not exist.
    stations
        The number of stations, at least 10.
    seed
        The seed of all random choices. The same arguments give the same files.

    Returns
    -------
    Path
        The folder, which `load` can read.

    Raises
    ------
    InputError
        If an argument is out of range, or the folder cannot be written or holds another feed.
    """
    stations = as_integer(stations, "stations", 10, MAX_STATIONS)
    rng, folder = np.random.default_rng(as_integer(seed, "seed")), Path(folder)
    information, status = [], []
    for i, (east, north) in enumerate(_scatter(rng, stations, np.full((1, 2), 0.5), 1) - 0.5, 1):
        docks = int(rng.integers(*_DOCKS, endpoint=True))
        fill = np.clip(1 - _FILL_SLOPE * math.hypot(east, north), *_FILL)
        vehicles = int(rng.binomial(docks, fill))
        lat, lon = _CENTRE_LAT + _LAT_SPAN * north, _CENTRE_LON + _LON_SPAN * east
        place = {"lat": round(lat, 6), "lon": round(lon, 6)}
        facts = {"station_id": f"{i:03}", "name": f"Generated {i}", **place}
        information.append(facts | ({} if i == _WITHOUT_CAPACITY else {"capacity": docks}))
        counts = {"num_bikes_available": vehicles, "num_docks_available": docks - vehicles}
        is_open = i % _CLOSED_EVERY != _FIRST_CLOSED
        flags = {"is_installed": True, "is_renting": is_open, "is_returning": is_open}
        if i != _WITHOUT_STATUS:
            status.append({"station_id": f"{i:03}", **counts, **flags, "last_reported": _FEED_TIME})
    head = {"_generated": "made up by relocation_lab", "last_updated": _FEED_TIME, "ttl": 0}
    files = {
        folder / f"{name}.json": json.dumps(head | {"version": "2.3", "data": {"stations": rows}})
        for name, rows in zip(FEEDS, (information, status), strict=True)
    }
    with naming(folder):
        if any(path.exists() and path.read_bytes() != files[path].encode() for path in files):
            raise InputError("it already holds another feed; name another folder")
        folder.mkdir(parents=True, exist_ok=True)
    for path, content in files.items():
        write_atomically(path, content)
    return folder


def _scatter(rng: np.random.Generator, how_many: int, taken: np.ndarray, size: float) -> np.ndarray:
    """Return random points in a square, apart from each other and from `taken` for legible maps."""
    points, apart = taken, _SPACING * size / math.sqrt(how_many + len(taken))
    while len(points) < how_many + len(taken):
        point = rng.uniform(0, size, (1, 2))
        if cdist(point, points).min() >= apart:
            points = np.r_[points, point]
    return points[len(taken) :]


def _tasks(rng: np.random.Generator, how_many: int, largest: int) -> list[int]:
    """Return random non-zero surpluses that add up to 0, the positive half first."""
    give, take = (rng.integers(1, largest + 1, n) for n in (how_many // 2, (how_many + 1) // 2))
    if len(take) > largest * len(give):
        raise InputError(f"{how_many} tasks of at most {largest} cannot cancel; raise largest_task")
    while give.sum() != take.sum():
        more, less = (give, take) if give.sum() > take.sum() else (take, give)
        moves = [(more, i, -1) for i in np.flatnonzero(more > 1)]
        moves += [(less, i, 1) for i in np.flatnonzero(less < largest)]
        side, i, change = moves[rng.integers(len(moves))]
        side[i] += change
    return [*give.tolist(), *(-take).tolist()]


def _roads(
    rng: np.random.Generator, points: np.ndarray, one_way: float
) -> list[tuple[int, int, int]]:
    """Return arcs (from, to, length) to the nearest neighbours and along a spanning tree."""
    straight = cdist(points, points)
    road = minimum_spanning_tree(straight + 1).toarray() > 0
    nearest = np.argsort(straight, axis=1, kind="stable")[:, 1 : _NEIGHBOURS + 1]
    np.put_along_axis(road, nearest, True, axis=1)
    road |= road.T
    for pair in rng.permutation(np.argwhere(np.triu(road, 1))):
        if rng.random() < one_way:
            i, j = rng.permutation(pair)
            # Close one direction, and open it again if that disconnects the city.
            road[i, j] = False
            road[i, j] = connected_components(road, connection="strong")[0] > 1
    return [(i, j, max(1, round(straight[i, j]))) for i, j in np.argwhere(road)]
