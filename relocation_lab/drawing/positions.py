"""Where to draw each station, alike on every processor."""

import math
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from ..model import Instance
from ..model.metric import EARTH_RADIUS

Points = NDArray[np.float64]
MOST_LABELS = 26
_MOST_ON_A_CIRCLE, _MOST_NUDGED = 6, 200  # stations
_ON_THE_WAY, _FAR_OFF = 1.01, 1.3  # the way by a third station, as a multiple of the direct one
# The least distance between markers: as a share of the map, and of the spacing of an even grid.
_GIVEN_SPACING, _FITTED_SPACING = 0.04, 0.6
_NUDGES = 60  # at most
_TIE = 1e-6  # eigenvalues count as equal if they differ by this share of the largest
# Fitted points are rounded to this share of the longest distance. It is irrational, so that no
# point with simple coordinates lies half way between two steps, where processors could disagree.
_GRID = math.pi * 1e-6


def positions(instance: Instance) -> dict[str, complex]:
    """Return the point at which to draw each station.

    It comes from x and y, or from latitude and longitude (in km from the first station). Without
    either, the points are chosen to fit the distances.
    """
    stations = instance.stations
    if all(s.x is not None for s in stations):
        points = np.array([(s.x, s.y) for s in stations], float)
    elif on_a_globe(instance):
        lat, lon = np.array([(s.lat, s.lon) for s in stations], float).T
        east, degree = (lon - lon[0] + 180) % 360 - 180, one_degree(instance)
        points = np.c_[east * degree.real, (lat - lat[0]) * degree.imag]
    elif len(stations) > 3 and _equally_far(instance):
        return _on_a_circle(instance)
    else:
        spacing = _FITTED_SPACING / math.sqrt(len(stations))
        places = _by_id(instance, _nudged_apart(_multidimensional_scaling(instance), spacing))
        if len(places) <= _MOST_ON_A_CIRCLE and _misleads(instance, places):
            return _on_a_circle(instance)
        return places
    if len(points) <= MOST_LABELS:
        points = _nudged_apart(points, _GIVEN_SPACING)
    return _by_id(instance, points)


def _equally_far(instance: Instance) -> bool:
    between = instance.distances[~np.eye(len(instance.ids), dtype=bool)]
    return bool(between.min() == between.max())


def _misleads(instance: Instance, places: dict[str, complex]) -> bool:
    """Whether a station is drawn between two others, although it lies far off their way."""

    def drawn(u: str, v: str) -> float:
        return abs(places[u] - places[v])

    d = instance.distance
    return any(
        drawn(u, v) + drawn(v, w) < _ON_THE_WAY * drawn(u, w)
        and d(u, v) + d(v, w) > _FAR_OFF * d(u, w)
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
    narrowing = round(math.cos(math.radians(latitude)), 9)  # libraries differ in the last digit
    return complex(narrowing, 1) * math.radians(EARTH_RADIUS / 1000)


def _by_id(instance: Instance, points: Points) -> dict[str, complex]:
    return dict(zip(instance.ids, (points @ [1, 1j]).tolist(), strict=True))


def _multidimensional_scaling(instance: Instance) -> Points:
    """Classical multidimensional scaling of the mean of the two directions."""
    squares = ((instance.distances + instance.distances.T) / 2.0) ** 2
    centred = squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares
    values, vectors = np.linalg.eigh(centred / 2)
    tie, points = _TIE * values[-1], np.zeros((len(values), 2))
    taken = np.zeros(len(values))
    for column, value in enumerate(values[values > tie][::-1][:2]):
        space = vectors[:, abs(values - value) <= tie]
        taken = _axis_in(space - np.outer(taken, taken @ space))
        points[:, column] = taken * math.sqrt(value)
    # The last digits depend on the processor, and `_nudged_apart` would magnify them.
    step = _GRID * (float(instance.distances.max()) or 1)
    return np.rint(points / step) * step


def _axis_in(space: Points) -> Points:
    """A unit vector that depends on an eigenspace alone, whichever basis and signs `eigh` chose.

    It is the projection of the first of these that is not about perpendicular to the space: the x
    and the y of the stations in order round a circle, and then each station's unit vector.
    """
    angles = np.linspace(0, 2 * math.pi, len(space), endpoint=False)
    projections = [-np.cos(angles) @ space, np.sin(angles) @ space, *space]
    axis = space @ next(one for one in projections if np.linalg.norm(one) > 1e-3)
    return axis / np.linalg.norm(axis)


def _nudged_apart(points: Points, share: float) -> Points:
    """Nudge markers that would hide each other, until they are a share of the map apart.

    This is chaotic, so it keeps to arithmetic that every processor rounds alike: no `@`, no hypot.
    """
    if len(points) > _MOST_NUDGED:
        return points
    least = share * (np.ptp(points, axis=0).max() or 1.0)
    nudge = np.random.default_rng(0).normal(0, least / 20, points.shape)
    for _ in range(_NUDGES):
        gaps = (points + nudge)[:, None] - (points + nudge)
        lengths = np.linalg.norm(gaps, axis=2, keepdims=True) + 1e-12 * least
        push = (gaps / lengths * np.maximum(least - lengths, 0)).sum(axis=1) / 3
        if not push.any():
            break
        points = points + push
    return points
