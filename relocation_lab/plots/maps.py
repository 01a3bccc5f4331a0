"""A city's map: stations and roads, with tours and requests on top."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..drawing.labels import Labeller
from ..drawing.positions import MOST_LABELS, on_a_globe, positions
from ..drawing.scene import Entry, Line, Panel, Shape, Size, View, bow, convoy
from ..drawing.styles import role, signed, tour_colours
from ..model import Instance, Request, Tour
from ..model.summary import count, show
from .roads import Road, Ways, roads_of, too_many_to_draw
from .shape_tags import move_tag, station_tag, tour_tag

_MOST_LENGTHS = 70
_MOST_TOURS_IN_LEGEND = 8
_FEW_STATIONS = 9  # with so few and no roads, each move shows its length
_SMALL_NAMES_FROM = 15  # stations
_MANY_TRIPS = 400
_LONGEST_NAME = 22  # letters


class Trip(NamedTuple):
    """An arrow on the map. A request goes straight to its end; other trips follow the roads."""

    origin: str
    destination: str
    tags: tuple[str, ...]
    style: str = "arc"
    colour: str = ""
    tip: str = ""
    label: str = ""
    weight: float = 1


def moves_of(tour: Tour, colour: str, layer: str = "") -> list[Trip]:
    """A trip for each move. A `layer` sets it apart from another tour of the same driver."""
    return [
        Trip(
            *ends,
            (layer + move_tag(tour.driver, i), layer + tour_tag(tour.driver), layer + "tours"),
            colour=colour,
            tip=f"driver {tour.driver} with {count(load, 'car')}",
        )
        for i, (ends, load) in enumerate(zip(pairwise(tour.path), tour.loads, strict=True))
    ]


def flights_of(requests: Iterable[Request]) -> list[Trip]:
    """A trip for each request."""
    trips = []
    for r in requests:
        tags = (pair_tag(r), "requests")
        tip, label = f"request for {count(r.cars, 'car')}", f"×{r.cars}" if r.cars > 1 else ""
        trips.append(Trip(r.origin, r.destination, tags, "request", tip=tip, label=label))
    return trips


def pair_tag(request: Request) -> str:
    """Return the tag of all requests from this request's origin to its destination."""
    return f"request {request.origin!r} {request.destination!r}"


def road_tag(road: Road) -> str:
    """Return a road's tag. A two-way road goes by the direction whose ids are in order."""
    return f"road {road[0]!r} {road[1]!r}"


class CityMap:
    """The layout of one instance, for any number of pictures in which the labels stay put.

    The `hidden` roads show only while they are driven.
    """

    def __init__(
        self,
        instance: Instance,
        size: Size,
        points: Mapping[str, complex] | None = None,
        view: View | None = None,
        roads: Mapping[Road, float] | None = None,
        hidden: Set[Road] | None = None,
    ) -> None:
        self.instance, self.points = instance, points or positions(instance)
        self.detailed = len(self.points) <= MOST_LABELS
        self.scale = min(1, max(0.26, (16 / len(self.points)) ** 0.36))
        self.view = view or View.around(self.points.values(), size, 34 if self.detailed else 12)
        self.pixel = self.view.pixel.real * self.scale
        self.roads = roads_of(instance) if roads is None else roads
        self.ways = Ways(self.roads)
        self.hidden = too_many_to_draw(instance, self.roads) if hidden is None else hidden
        self._name_offsets: dict[str, complex] | None = None

    def resized(self, size: Size, view: View | None = None) -> "CityMap":
        """Return a new layout of the same stations and roads, which places the names anew."""
        return CityMap(self.instance, size, self.points, view, self.roads, self.hidden)

    def drawn_as(self, road: Road) -> Road:
        """Return the direction whose line shows this road: a two-way road has only one line."""
        return min(road, road[::-1]) if self.is_two_way(road) else road

    def is_two_way(self, road: Road) -> bool:
        """Whether the way back is the same road."""
        back = road[::-1]
        alike = (back in self.hidden) == (road in self.hidden)
        return alike and self.roads.get(back) == self.roads.get(road)

    def name_offset(self, station: str) -> complex:
        """Where a station's name stands beside it."""
        return (self._name_offsets or {}).get(station, 22j)

    def driver(
        self, key: str, origin: str, destination: str, cars: int, colour: str = ""
    ) -> list[Shape]:
        """A convoy that has just come from one station to another, clear of the station's name."""
        above = self.name_offset(destination).imag < -1
        return convoy(key, self._route(origin, destination), cars, colour, above=above)

    def _route(self, origin: str, destination: str) -> Line:
        if self.roads:
            return tuple(self.points[v] for v in self.ways.between(origin, destination))
        return bow(self.points[origin], self.points[destination], 0.12 if self.detailed else 0.04)

    def tours(
        self,
        title: str,
        tours: Sequence[Tour],
        requests: Sequence[Request] = (),
        more: Sequence[Trip] = (),
        tasks: Mapping[str, int] | None = None,
    ) -> Panel:
        """The map with tours and requests, and their legend."""
        colours = tour_colours([tour.driver for tour in tours])
        trips = [trip for tour in tours for trip in moves_of(tour, colours[tour.driver])]
        legend = [
            Entry(f"driver {tour.driver}: {show(tour.length)}", "arc", colours[tour.driver])
            for tour in (tours if len(tours) <= _MOST_TOURS_IN_LEGEND else ())
        ]
        legend += [Entry("request", "request")] if requests else []
        return self.panel(title, [*trips, *flights_of(requests), *more], tasks).adding((), *legend)

    def panel(
        self, title: str, trips: Sequence[Trip] = (), tasks: Mapping[str, int] | None = None
    ) -> Panel:
        """The map with some trips, and with the `tasks` that are left: by default, all."""
        arrows, driven = self._arrows(trips)
        shapes, labeller = self._background[0] + arrows, self._background[1].fork()
        if self._name_offsets is None:
            self._name_offsets = self._place_names([shape.points for shape in shapes])
        for road in sorted({self.drawn_as(r) for r in driven if r in self.hidden}):
            shapes += self._road(road, labeller)
        shapes += self._stations(self.instance.tasks if tasks is None else tasks, labeller)
        by_key = {arrow.key: arrow for arrow in arrows}
        for trip in trips if self.detailed else ():
            text, key = trip.label, trip.tags[0]
            if not self.roads and trip.style != "request" and len(self.points) <= _FEW_STATIONS:
                text = show(self.instance.distance(trip.origin, trip.destination))
            if text and key in by_key:
                ink = "transport" if trip.style == "request" else "ink"
                style, colour = ("weight", ink) if trip.label else ("length", "")
                label = Shape(f"{key} label", style, by_key[key].points, text, colour)
                shapes += labeller.on(label._replace(tags=trip.tags))
        legend = [Entry(style, style) for style in ("pickup", "drop", "depot")]
        if self.hidden:
            least = show(min(self.roads[road] for road in self.hidden))
            legend.append(Entry(f"other roads: ≥ {least}"))
        return Panel(title, self.view, shapes + self._scale_bar(), legend)

    def _lane(self, road: Road, offset: float) -> Line:
        """A stretch beside a road, some pixels to its right, and clear of its two stations."""
        if road[::-1] in self.roads and not self.is_two_way(road):  # two roads, side by side
            hidden, other_hidden = road in self.hidden, road[::-1] in self.hidden
            if hidden == other_hidden:
                offset += 9
            elif hidden:
                offset += 22
        tail, head = self.points[road[0]], self.points[road[1]]
        forward = (head - tail) / (abs(head - tail) or 1) * self.pixel
        trim, side = min(14, 0.3 * abs(head - tail) / self.pixel) * forward, -1j * offset * forward
        return tail + trim + side, head - trim + side

    def _road(self, road: Road, labeller: Labeller) -> list[Shape]:
        two_way, length = self.is_two_way(road), show(self.roads[road])
        line = self._lane(road, 0)
        if two_way:
            line = self.points[road[0]], self.points[road[1]]
        tags = (road_tag(road),)
        tip = f"road {road[0]} {'↔' if two_way else '→'} {road[1]}: length {length}"
        style, colour = "road" if two_way else "one-way", "" if self.detailed else "faint"
        shapes = [Shape(tags[0], style, line, "", colour, self.scale, tip=tip, tags=tags)]
        if self.detailed and len(self.roads) - len(self.hidden) <= _MOST_LENGTHS:
            label = Shape(f"{tags[0]} length", "length", line, length, tip=tip, tags=tags)
            shapes += labeller.on(label)
        return shapes

    @cached_property
    def _background(self) -> tuple[list[Shape], Labeller]:
        labeller = Labeller(self.view, self.points.values() if self.detailed else ())
        shown = [road for road in self.roads if road not in self.hidden]
        shapes = [s for r in shown if r == self.drawn_as(r) for s in self._road(r, labeller)]
        return shapes, labeller

    def _arrows(self, trips: Sequence[Trip]) -> tuple[list[Shape], Counter[Road]]:
        """Return an arrow for each trip, and how often each road is driven.

        Each drive along a road gets a lane of its own, so that the reader can count them.
        """
        arrows, driven, flown = [], Counter[Road](), Counter[object]()
        keys = Counter[str]()
        for trip in trips:
            if trip.origin == trip.destination:
                continue
            ends = trip.origin, trip.destination
            line: Line = ()
            tags, flies = trip.tags, trip.style == "request"
            if self.roads and not flies:
                for road in pairwise(self.ways.between(*ends)):
                    first_lane = 11 if self.detailed else 3
                    line += self._lane(road, first_lane + 5.5 * min(driven[road], 5))
                    tags += (road_tag(self.drawn_as(road)),)
                    driven[road] += 1
            else:
                bend = 0.14 * min(flown[ends, flies], 5) + (0.12 if self.detailed else 0.04)
                flown[ends, flies] += 1
                tail, head = (self.points[v] for v in ends)
                line = bow(tail, head, -bend - 0.22 if flies else bend, 14 * self.pixel)
            length = f"length {show(self.instance.distance(*ends))}"
            tip = f"{ends[0]} → {ends[1]}, {length}"
            if trip.tip:
                tip += f": {trip.tip}"
            # Hundreds of moves are a backdrop for the stations, and too many for arrowheads.
            style = "curve" if len(trips) >= _MANY_TRIPS and not flies else trip.style
            key = tags[0] + " again" * keys[tags[0]]
            keys[tags[0]] += 1
            arrow = Shape(key, style, line, colour=trip.colour, scale=self.scale * trip.weight)
            arrows.append(arrow._replace(tip=tip, tags=tags, value=length))
        return arrows, driven

    def name(self, station: str) -> str:
        """What the map calls a station."""
        given = self.instance.stations[self.instance.index(station)].name
        name = given if given and self.detailed else station
        return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"

    def _name_label(self, station: str, task: int) -> Shape:
        name = self.name(station)
        text, tags = f"{name} {signed(task)}" if task else name, (station_tag(station), "stations")
        scale = 1 if len(self.points) < _SMALL_NAMES_FROM else 0.85
        return Shape(
            f"{tags[0]} name", "label", (self.points[station],), text, "", scale, tags=tags
        )

    def _place_names(self, lines: Sequence[Line]) -> dict[str, complex]:
        """Return the offset of each station's name for which there is room beside `lines`."""
        instance, taken = self.instance, self._background[1]
        named = [v for v in self.points if self.detailed or v in instance.drivers][:MOST_LABELS]
        drawn = [line for line in lines if len(line) > 1 and self.detailed]
        labeller = Labeller(self.view, [self.points[v] for v in named], drawn)
        labeller.centres, labeller.halves = taken.centres, taken.halves
        tasks = instance.tasks
        placed = {v: labeller.beside(self._name_label(v, tasks.get(v, 0)), gap=13) for v in named}
        return {v: labels[0].offset for v, labels in placed.items() if labels}

    def _stations(self, tasks: Mapping[str, int], labeller: Labeller) -> list[Shape]:
        shapes, largest = [], max(map(abs, self.instance.tasks.values()), default=1)
        for station in self.instance.stations:
            v, task, scale = station.id, station.surplus, self.scale
            style = "depot" if v in self.instance.drivers else role(task, "balanced")
            if not self.detailed:  # without labels, a marker's area shows the size of the task
                scale *= math.sqrt(0.35 + 1.3 * abs(task) / largest) if style != "depot" else 1.3
            # The map shows the name, and sentences the id.
            who = f"{station.name} ({v})" if station.name and station.name != v else v
            tip = f"{who}: starts with {station.start}, target {station.target}"
            tags = (station_tag(v), "stations")
            shapes.append(Shape(tags[0], style, (self.points[v],), scale=scale, tip=tip, tags=tags))
            if self._name_offsets and v in self._name_offsets:
                shapes.append(
                    self._name_label(v, tasks.get(v, 0))._replace(offset=self._name_offsets[v])
                )
                labeller.reserve(shapes[-1])
        return shapes

    def _scale_bar(self) -> list[Shape]:
        if not on_a_globe(self.instance):
            return []
        x, y, pixel = self.view.x, self.view.y, self.view.pixel
        power = 10.0 ** math.floor(math.log10((x.last - x.first) / 4))
        km = max(step * power for step in (1, 2, 5) if step * power <= (x.last - x.first) / 4)
        start = complex(x.first, y.first) + 6 * pixel
        return [
            Shape("scale", "curve", (start, start + km), colour="ink"),
            Shape("scale text", "number", (start + km / 2,), f"{km:g} km", offset=10j),
        ]
