"""Maps: stations, roads, requests and tours."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba

from ..model import Instance, Request, Schedule, Tour
from ..model.metric import EARTH_RADIUS
from ..model.schedule import require_schedule
from ..model.summary import count, show
from . import style
from .drawing import Labeller, Points, arrows, curves, fanned, frame
from .picture import panels

_MOST_LABELS = 26


def positions(instance: Instance) -> Points:
    """Where to draw each station: by x/y, by lat/lon (in km), or else to fit the distances."""
    stations = instance.stations
    if all(s.x is not None for s in stations):
        points = np.array([(s.x, s.y) for s in stations], float)
    elif all(s.lat is not None for s in stations):
        lat, lon = np.radians(np.array([(s.lat, s.lon) for s in stations], float)).T
        east = np.angle(np.exp(1j * (lon - lon[0]))) * math.cos(np.median(lat))
        points = np.c_[east, lat - lat[0]] * EARTH_RADIUS / 1000
    else:
        return _apart(_scaled(instance), 0.6 / math.sqrt(len(stations)))
    return _apart(points, 0.04) if len(points) <= _MOST_LABELS else points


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
        gaps = points[:, None] + nudge[:, None] - points - nudge
        lengths = np.linalg.norm(gaps, axis=2, keepdims=True) + 1e-12 * least
        points = points + (gaps / lengths * np.maximum(least - lengths, 0)).sum(axis=1) / 3
    return points


class CityMap:
    """A map that is drawn in layers. Stations and labels come last, to stay on top and clear."""

    def __init__(self, instance: Instance, ax: Axes) -> None:
        self.instance, self.ax, self.points = instance, ax, positions(instance)
        self.detailed = len(instance.stations) <= _MOST_LABELS
        self.scale = float(np.clip((24 / len(instance.stations)) ** 0.36, 0.26, 1))
        self.lines: list[Points] = []
        self.notes: list[tuple[Points, str, str]] = []
        self.keys: list[Any] = []
        frame(ax, self.points, 0.11 if self.detailed else 0.04)

    def links(self, pairs: Sequence[tuple[str, str]], bends: Any = 0.0) -> Points:
        """The curves between pairs of stations."""
        ends = np.array([[self.instance.index(v) for v in pair] for pair in pairs], int)
        tails, heads = self.points[ends.reshape(-1, 2).T]
        return curves(tails, heads, bends)

    def roads(self, lengths: bool, roads: Sequence[tuple[str, str, float]] = ()) -> None:
        """The roads, faintly. Two directions of equal length are one line without an arrowhead."""
        roads = roads or self.instance.arcs
        length = {(u, v): d for u, v, d in roads if u != v}
        two_way = [(u, v) for u, v in length if length.get((v, u)) == length[u, v] and u < v]
        one_way = [(u, v) for u, v in length if length.get((v, u)) != length[u, v]]
        colour = "#B4BAC2" if lengths else "#E2E4E8"
        for pairs, head in ((two_way, 0), (one_way, 9 * self.scale)):
            lines = self.links(pairs, [0.16 * bool(head and (v, u) in length) for u, v in pairs])
            arrows(self.ax, lines, colour, 1.1 * self.scale, head=head, zorder=1)
            if lengths and len(length) <= 70:
                self.lines.append(lines)
                for line, pair in zip(lines, pairs, strict=True):
                    self.notes.append((line, show(length[pair]), style.COUNTER))

    def measured_roads(self) -> None:
        """The roads with their lengths. For a small matrix, its shortest links instead."""
        roads = list(self.instance.arcs)
        if self.instance._metric.source == "distances" and len(self.points) <= 13:
            roads = direct_links(self.instance)
            lengths = sorted(d for _, _, d in {(min(u, v), max(u, v), d) for u, v, d in roads})
            if len(lengths) > 12:
                roads = [road for road in roads if road[2] < lengths[12]]
                self.keys.append(style.line_key("none", f"not drawn: roads ≥ {show(lengths[12])}"))
        self.roads(True, roads)

    def tours(self, tours: Sequence[Tour], lengths: bool = False) -> None:
        """Solid arrows from stop to stop, with their `lengths` if asked."""
        colours = style.tour_colours([tour.driver for tour in tours])
        legs = [
            (pair, colour)
            for tour, colour in zip(tours, colours, strict=True)
            for pair in pairwise(tour.path)
            if pair[0] != pair[1]
        ]
        pairs = [pair for pair, _ in legs]
        lines = self.links(pairs, fanned(pairs, 0.12) if self.detailed else 0.04)
        # Hundreds of legs are a backdrop for the stations, and too many for arrowheads.
        head, alpha = (10 * self.scale**0.7, 1.0) if len(legs) < 400 else (0, 0.45)
        shades = [to_rgba(colour, alpha) for _, colour in legs]
        arrows(self.ax, lines, shades, 1.8 * self.scale, head=head)
        self.lines.append(lines)
        for line, pair in zip(lines, pairs, strict=True) if lengths else ():
            self.notes.append((line, show(self.instance.distance(*pair)), style.DEPOT))
        if len(tours) <= 8:
            for tour, colour in zip(tours, colours, strict=True):
                label = f"driver {tour.driver}: {show(tour.length)}"
                self.keys.append(style.line_key(colour, label))

    def requests(
        self, requests: Sequence[Request], colour: str = style.TRANSPORT, label: str = "request"
    ) -> None:
        """Dash-dotted arrows from origin to destination."""
        pairs = [(request.origin, request.destination) for request in requests]
        lines = self.links(pairs, -np.array(fanned(pairs, 0.16)))
        arrows(self.ax, lines, colour, 1.8 * self.scale, style.TRANSPORT_LINE, 10 * self.scale, 3)
        self.lines.append(lines)
        for line, request in zip(lines, requests, strict=True):
            if request.cars > 1 and self.detailed:
                self.notes.append((line, f"×{request.cars}", colour))
        if requests:
            self.keys.append(style.line_key(colour, label, style.TRANSPORT_LINE))

    def spotlight(self, stations: Sequence[str]) -> None:
        """A halo around some stations."""
        rows = [self.instance.index(v) for v in stations]
        self.ax.scatter(
            *self.points[rows].T, s=520 * self.scale, color=style.HALO, lw=0, zorder=0.5
        )

    def finish(self, title: str, legend: bool = True) -> Axes:
        """Add the stations, the labels, the title and the legend."""
        instance, ax = self.instance, self.ax
        tasks = np.array([station.surplus for station in instance.stations])
        roles = np.array([style.role(task) for task in tasks])
        is_depot = np.array([v in instance.drivers for v in instance.ids])
        # Without labels, a marker's area shows the size of the task.
        weight = 1 if self.detailed else 0.35 + 1.3 * np.abs(tasks) / max(1, np.abs(tasks).max())
        areas = np.where(tasks == 0, 30, 125 * weight) * self.scale**1.3
        keys = []
        for kind, (marker, colour) in style.MARKERS.items():
            chosen = is_depot if kind == "depot" else (roles == kind) & ~is_depot
            if chosen.any():
                ax.scatter(
                    *self.points[chosen].T,
                    s=max(40, 100 * self.scale) if kind == "depot" else areas[chosen],
                    marker=marker,
                    color=colour,
                    edgecolors="white",
                    linewidths=0.8 * self.scale,
                    zorder=5 if kind == "depot" else 4,
                )
                keys.append(style.marker_key(kind))
        named = np.flatnonzero((is_depot & (len(tasks) <= 200)) | self.detailed)[:_MOST_LABELS]
        labeller = Labeller(ax, self.points[named], self.lines if self.detailed else ())
        for i in named:
            name = (self.detailed and instance.stations[i].name) or instance.ids[i]
            name = name if len(name) <= 22 else name[:21] + "…"
            text = f"{name} {style.signed(tasks[i])}" if tasks[i] else name
            labeller.beside(self.points[i], text, 9.5 if len(named) < 15 else 8)
        for line, text, colour in self.notes:
            labeller.along(line, text, 8.5, color=colour)
        if all(s.x is None and s.lat is not None for s in instance.stations):
            self._scale_bar()
        style.title(ax, title)
        if legend:
            style.legend_below(ax, keys + self.keys, 4 if len(keys + self.keys) <= 4 else 3)
        return ax

    def _scale_bar(self) -> None:
        (left, right), (bottom, top) = self.ax.get_xlim(), self.ax.get_ylim()
        power = 10.0 ** math.floor(math.log10((right - left) / 4))
        km = max(step * power for step in (1, 2, 5) if step * power <= (right - left) / 4)
        x, y = left + 0.02 * (right - left), bottom + 0.015 * (top - bottom)
        self.ax.plot([x, x + km], [y, y], color=style.DEPOT, linewidth=2)
        self.ax.annotate(
            f"{km:g} km", (x + km / 2, y), (0, 3), textcoords="offset points", ha="center", size=8
        )


def plot_instance(instance: Instance, ax: Axes | None = None, *, title: str | None = None) -> Axes:
    """The stations with their tasks, and the roads with their lengths."""
    city = CityMap(instance, ax or panels()[0])
    city.measured_roads()
    return city.finish(instance.name if title is None else title)


def direct_links(instance: Instance) -> list[tuple[str, str, float]]:
    """The fewest roads that give all distances."""
    d, ids = instance.distances, instance.ids
    via = np.where((d[:, :, None] > 0) & (d[None] > 0), d[:, :, None] + d[None], np.inf).min(axis=1)
    return [(ids[i], ids[j], d.item(i, j)) for i, j in np.argwhere(d < via) if i != j]


def plot_requests(
    instance: Instance,
    requests: Sequence[Request],
    ax: Axes | None = None,
    *,
    title: str = "Transport requests",
) -> Axes:
    """A matching, or any other transport requests, on the map."""
    city = CityMap(instance, ax or panels()[0])
    city.roads(False)
    city.requests(requests)
    return city.finish(title)


def plot_schedule(
    instance: Instance, schedule: Schedule, ax: Axes | None = None, *, title: str | None = None
) -> Axes:
    """The tours on the map. An arrow joins two stops; the driver takes a shortest path."""
    city = CityMap(instance, ax or panels()[0])
    city.roads(False)
    city.tours(tours := require_schedule(schedule).busy_tours)
    default = f"{count(len(tours), 'tour')}, total length {show(schedule.total_length)}"
    return city.finish(default if title is None else title)
