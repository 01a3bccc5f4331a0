"""The (quasi) metric d, from roads, from a matrix or from coordinates."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from .closure import close_under_shortest_paths
from .errors import InputError, did_you_mean, number
from .limits import MAX_DISTANCE
from .station import Station
from .summary import show

RoadWithLength = tuple[str, str, float]

EARTH_RADIUS = 6_371_008.8  # the mean radius, in metres
TOLERANCE = 1e-9  # the relative difference up to which real lengths count as equal
ROUNDING = 1e-12  # a difference this small is floating-point noise


def at_most(value: float, bound: float) -> bool:
    """Return whether value ≤ bound: exactly for two ints, and otherwise up to rounding."""
    if isinstance(value, int) and isinstance(bound, int):
        return value <= bound
    return bool(value <= bound + TOLERANCE * abs(bound) + ROUNDING)


def same_length(first: float, second: float) -> bool:
    """Return whether two lengths are equal: exactly for two ints, and otherwise up to rounding."""
    return at_most(first, second) and at_most(second, first)


@dataclass(frozen=True, eq=False)
class Metric:
    """Shortest distances in station order, and what they were made from.

    `zeros` counts each station's given lengths of 0, from it or to it, whichever are more.
    Shortest paths spread such zeros, and hide where they came from.
    """

    matrix: NDArray[Any] = field(repr=False)
    source: Literal["arcs", "distances", "coordinates"]
    arcs: tuple[RoadWithLength, ...] = field(default=(), repr=False)
    zeros: tuple[int, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        # Integer distances stay ints, so that lengths compare exactly and print as typed.
        whole = all(np.array_equal(row, np.rint(row)) for row in self.matrix)
        object.__setattr__(self, "matrix", self.matrix.astype(int if whole else float, copy=False))
        self.matrix.setflags(write=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Metric) and np.array_equal(self.matrix, other.matrix)

    def __hash__(self) -> int:
        return hash(self.matrix.tobytes())

    def among(self, rows: Sequence[int]) -> "Metric":
        """Return the metric restricted to the stations at these positions."""
        source: Any = "coordinates" if self.source == "coordinates" else "distances"
        return Metric(self.matrix[np.ix_(rows, rows)], source)

    @property
    def whole(self) -> bool:
        """Whether every distance is an integer."""
        return self.matrix.dtype.kind == "i"


def metric_from_arcs(ids: Sequence[str], arcs: Iterable[Sequence[Any]]) -> Metric:
    """Return the metric of shortest paths over one-way roads (from, to, length)."""
    index = {station: i for i, station in enumerate(ids)}
    lengths = np.full((len(ids), len(ids)), np.inf)
    checked = []
    for position, arc in enumerate(arcs, 1):
        if not isinstance(arc, list | tuple) or len(arc) != 3:
            raise InputError(f"arc {position} must be [from, to, length], not {arc!r}")
        tail, head, length = arc
        for end in (tail, head):
            if not isinstance(end, str) or end not in index:
                raise InputError(f"arc {position}: unknown station {end!r}{did_you_mean(end, ids)}")
        what = f"arc {position}: the distance from {tail!r} to {head!r}"
        checked.append((tail, head, number(length, what, 0, MAX_DISTANCE)))
        lengths[index[tail], index[head]] = min(lengths[index[tail], index[head]], length)
    zeros = _count_zeros(lengths)
    closed = connected(ids, close_under_shortest_paths(lengths))
    return Metric(closed, "arcs", tuple(checked), zeros)


def metric_from_matrix(ids: Sequence[str], rows: Any) -> Metric:
    """Return the metric of shortest paths for a user's matrix, in which None means no road."""
    size = len(ids)
    if hasattr(rows, "columns"):
        raise InputError("a DataFrame has its own order; give it to load(..., distances=frame)")
    if not hasattr(rows, "__len__") or len(rows) != size:
        raise InputError(f"distances must be a matrix with one row for each of {size} stations")
    matrix = np.empty((size, size))
    for i, row in enumerate(rows):
        if not hasattr(row, "__len__") or len(row) != size:
            raise InputError(f"distances: the row of station {ids[i]!r} must have {size} entries")
        for j, value in enumerate(row.tolist() if isinstance(row, np.ndarray) else row):
            if value is None:
                value = 0 if i == j else np.inf
            elif type(value) not in (int, float) or not 0 <= value <= MAX_DISTANCE:
                what = f"the distance from {ids[i]!r} to {ids[j]!r}"
                value = number(value, what, 0, MAX_DISTANCE)
            matrix[i, j] = value
        if matrix[i, i]:
            raise InputError(
                f"the distance from {ids[i]!r} to itself must be 0, not {show(matrix[i, i])}"
            )
    return metric_from_lengths(ids, matrix)


def metric_from_lengths(ids: Sequence[str], given: NDArray[np.float64]) -> Metric:
    """Return the metric of shortest paths for an array in which infinity means no road.

    It warns if a given length breaks the triangle inequality.
    """
    # The first length past the limit, if any, gets the usual error from `number`.
    for i, j in np.argwhere(np.isfinite(given) & (given > MAX_DISTANCE))[:1]:
        number(given.item(i, j), f"the distance from {ids[i]!r} to {ids[j]!r}", 0, MAX_DISTANCE)
    closed = connected(ids, close_under_shortest_paths(given))
    shortened = closed < given * (1 - ROUNDING)
    broken = shortened & np.isfinite(given)
    if broken.any():
        i, j = np.argwhere(broken)[0]
        warnings.warn(
            f"the distances break the triangle inequality, so {broken.sum():,} of them were "
            f"replaced by shortest paths: from {ids[i]!r} to {ids[j]!r}, {show(given[i, j])} "
            f"became {show(closed[i, j])}",
            stacklevel=5,
        )
    # Leaving mere rounding alone lets a saved matrix load unchanged.
    return Metric(np.where(shortened, closed, given), "distances", zeros=_count_zeros(given))


def _count_zeros(given: NDArray[np.float64]) -> tuple[int, ...]:
    zero = given == 0
    np.fill_diagonal(zero, False)
    return tuple(np.maximum(zero.sum(axis=0), zero.sum(axis=1)).tolist())


def metric_from_coordinates(stations: Sequence[Station]) -> Metric:
    """Return Euclidean distances from x/y, or else great circles in metres from lat/lon."""
    if all(station.x is not None for station in stations):
        points = np.array([(station.x, station.y) for station in stations], float)
        return Metric(cdist(points, points), "coordinates")
    if all(station.lat is not None for station in stations):
        points = on_the_globe([(station.lat, station.lon) for station in stations])
        matrix = cdist(points, points)
        matrix /= 2 * EARTH_RADIUS  # half the chord is the sine of half the angle
        np.arcsin(np.minimum(matrix, 1, out=matrix), out=matrix)
        matrix *= 2 * EARTH_RADIUS
        return Metric(matrix, "coordinates")
    key, pair = ("lat", "lat/lon") if any(s.lat is not None for s in stations) else ("x", "x/y")
    lacking = next(station for station in stations if getattr(station, key) is None)
    raise InputError(
        f"there are no distances: station {lacking.id!r} has no {pair} coordinates; "
        "give arcs, distances, or coordinates for every station"
    )


def on_the_globe(degrees: Any) -> NDArray[np.float64]:
    """Return the point in space of each pair (lat, lon), in metres from the Earth's centre."""
    lat, lon = np.radians(np.array(degrees, float)).T
    return EARTH_RADIUS * np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]


def connected(ids: Sequence[str], closed: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return these shortest distances if the roads are strongly connected, and raise otherwise."""
    cut = np.isinf(closed)
    if not cut.any():
        return closed
    # Blame the station that is cut off from the most others; of several, the last.
    cut_off = cut.sum(axis=0) + cut.sum(axis=1)
    worst = np.flatnonzero(cut_off == cut_off.max())[-1]
    if cut[:, worst].any():
        other = ids[int(np.argmax(cut[:, worst]))]
        raise InputError(
            f"station {ids[worst]!r} is unreachable: no road leads to it from {other!r}"
        )
    other = ids[int(np.argmax(cut[worst]))]
    raise InputError(
        f"station {ids[worst]!r} is a dead end: {other!r} is unreachable from it "
        "(a road is one-way; list both directions for a two-way road)"
    )
