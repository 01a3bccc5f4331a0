"""Where to draw each station."""

import math
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from ..model import Instance
from ..model.metric import EARTH_RADIUS

Points = NDArray[np.float64]
MOST_LABELS = 26


def positions(instance: Instance) -> dict[str, complex]:
    """By x/y, by lat/lon (in km from the first station), or else so as to fit the distances."""
    stations = instance.stations
    if all(s.x is not None for s in stations):
        points = np.array([(s.x, s.y) for s in stations], float)
    elif on_a_globe(instance):
        lat, lon = np.array([(s.lat, s.lon) for s in stations], float).T
        east, degree = (lon - lon[0] + 180) % 360 - 180, one_degree(instance)
        points = np.c_[east * degree.real, (lat - lat[0]) * degree.imag]
    else:
        places = _by_id(instance, _apart(_scaled(instance), 0.6 / math.sqrt(len(stations))))
        return (
            _on_a_circle(instance) if len(places) <= 6 and _misleads(instance, places) else places
        )
    return _by_id(instance, _apart(points, 0.04) if len(points) <= MOST_LABELS else points)


def _misleads(instance: Instance, places: dict[str, complex]) -> bool:
    """Whether a station is drawn between two others, although it lies far off their way."""
    d = instance.distance
    return any(
        abs(places[u] - places[v]) + abs(places[v] - places[w]) < 1.01 * abs(places[u] - places[w])
        and d(u, v) + d(v, w) > 1.3 * d(u, w)
        for u, v, w in permutations(places, 3)
    )


def _on_a_circle(instance: Instance) -> dict[str, complex]:
    radius, n = float(instance.distances.max()) or 1, len(instance.ids)
    return {v: -radius * 1j ** (-4 * i / n) for i, v in enumerate(instance.ids)}


def on_a_globe(instance: Instance) -> bool:
    """Whether the map is drawn from latitudes and longitudes."""
    stations = instance.stations
    return all(s.lat is not None for s in stations) and any(s.x is None for s in stations)


def one_degree(instance: Instance) -> complex:
    """The kilometres of one degree east, and of one degree north."""
    latitude = np.median([station.lat or 0 for station in instance.stations])
    return complex(math.cos(math.radians(latitude)), 1) * math.radians(EARTH_RADIUS / 1000)


def _by_id(instance: Instance, points: Points) -> dict[str, complex]:
    return dict(zip(instance.ids, (points @ [1, 1j]).tolist(), strict=True))


def _scaled(instance: Instance) -> Points:
    """Classical multidimensional scaling of the mean of the two directions."""
    squares = ((instance.distances + instance.distances.T) / 2.0) ** 2
    centred = squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares
    values, vectors = np.linalg.eigh(centred / 2)
    points = (vectors * np.sqrt(np.maximum(values, 0)))[:, ::-1][:, :2]
    return np.pad(points, [(0, 0), (0, 2 - points.shape[1])])


def _apart(points: Points, share: float) -> Points:
    """Nudge markers that would hide each other, until they are a share of the map apart."""
    if len(points) > 200:
        return points
    least = share * (np.ptp(points, axis=0).max() or 1.0)
    nudge = np.random.default_rng(0).normal(0, least / 20, points.shape)
    for _ in range(60):
        gaps = (points + nudge)[:, None] - (points + nudge)
        lengths = np.linalg.norm(gaps, axis=2, keepdims=True) + 1e-12 * least
        push = (gaps / lengths * np.maximum(least - lengths, 0)).sum(axis=1) / 3
        if not push.any():
            break
        points = points + push
    return points
