"""A puzzle of triples as a table, and its city with the drivers' roads."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

import networkx as nx

from ..drawing.scene import Axis, Entry, Line, Panel, Shape, Size, View, bow, box, convoy
from ..drawing.styles import role
from ..examples import Triple
from ..model import Instance, Schedule, Tour
from .shape_tags import station_tag

_TRIM = 11  # pixels between a road's end and its station
_COLOUR_OF_DEPOT = {"X": "tour0", "Y": "tour3"}


def puzzle_panel(triples: Sequence[Triple], chosen: Collection[int], size: Size) -> Panel:
    """Return a row for each triple and a column for each element, with how often it is chosen."""
    columns = sorted({(side, str(t[side])) for t in triples for side in range(3)})
    place = {column: i + column[0] / 2 for i, column in enumerate(columns)}
    right, shapes = len(columns) + 0.6, []
    for row, triple in enumerate(triples):
        key, colour = f"triple {row}", "highlight" if row in chosen else "road"
        stripe = box(-2, right, -row - 0.42, -row + 0.42)
        shapes.append(Shape(key, "shade", stripe, colour=colour, tip=f"t{row + 1} = {triple}"))
        shapes.append(Shape(f"{row} name", "number", (complex(-1.2, -row),), f"t{row + 1}"))
        for side, element in enumerate(triple):
            at, ink = complex(place[side, str(element)], -row), "ink" if row in chosen else "muted"
            shapes.append(Shape(f"{row}.{side}", "dot", (at,), colour=ink, scale=1.8))
    times = Counter((side, str(triples[row][side])) for row in chosen for side in range(3))
    for (side, element), x in place.items():
        name, how_often = "xyz"[side] + element, times[side, element]
        below, ink = complex(x, -len(triples)), "tour0" if how_often == 1 else "broken"
        shapes.append(Shape(name, "scale", (x + 0.9j,), name))
        shapes.append(Shape(f"{name} times", "count", (below,), str(how_often), ink))
    shapes.append(Shape("used", "scale", (complex(-1.4, -len(triples)),), "used"))
    view = View(size, Axis(-2.2, right), Axis(-len(triples) - 0.6, 1.5), to_scale=False)
    return Panel("The triples", view, shapes)


class TriplesMap:
    """The city of `examples.from_triples`. The depot E is drawn twice, to save crossings."""

    def __init__(self, instance: Instance, size: Size) -> None:
        self.instance, ids = instance, instance.ids
        self.roads = nx.DiGraph((u, v) for u in ids for v in ids if instance.distance(u, v) == 1)
        self._points = {s.id: complex(s.x or 0, s.y or 0) for s in instance.stations}
        drops = [point for v, point in self._points.items() if v.startswith("Z ")]
        self._second_e = sum(drops) / len(drops) + 1.6
        self._view = View.around([*self._points.values(), self._second_e], size, 22)

    def _line(self, tail: str, head: str, bend: float = 0) -> Line:
        end = self._second_e if tail.startswith("Z ") and head == "E" else self._points[head]
        if self.roads.has_edge(tail, head) and self.roads.has_edge(head, tail):
            bend = 0.25
        return bow(self._points[tail], end, bend, _TRIM * self._view.pixel.real)

    def _stations(self) -> Iterator[Shape]:
        spots = [(s, self._points[s.id]) for s in self.instance.stations]
        for station, point in [*spots, (spots[0][0], self._second_e)]:
            tags, key = (station_tag(station.id),), f"{station.id} at {point}"
            # The drivers come to E from above, and stay there.
            name, offset = station.id.replace("-", "−"), -17j if station.id == "E" else 14j
            if station.id.startswith("Y "):
                name, offset = f"{name} ({self.instance.drivers[station.id]})", 32
            yield Shape(key, role(station.surplus), (point,), scale=0.7, tip=name, tags=tags)
            yield Shape(f"{key} name", "label", (point,), name, "", 0.85, offset, tags=tags)

    def city(self, title: str, bold: Collection[tuple[str, str]] = ()) -> Panel:
        """Return the stations and the short roads. A depot of Y shows its number of drivers."""
        roads = [
            Shape(f"{u} {v}", "arc" if (u, v) in bold else "one-way", self._line(u, v), scale=0.8)
            for u, v in self.roads.edges
        ]
        return Panel(title, self._view, [*roads, *self._stations()])

    def legs(self, tour: Tour) -> list[tuple[str, str]]:
        """Return the roads of a tour, where a pair that no short road joins is a long road."""
        legs: list[tuple[str, str]] = []
        for u, v in pairwise(tour.path):
            is_short = nx.has_path(self.roads, u, v)
            legs += pairwise(nx.shortest_path(self.roads, u, v)) if is_short else [(u, v)]
        return legs

    def tours(self, title: str, schedule: Schedule, roads: int | None = None) -> Panel:
        """Return the city with the tours, or with the drivers after their first so many roads."""
        shapes, legend = [], {}
        for tour in schedule.busy_tours:
            colour, key = _COLOUR_OF_DEPOT[tour.start[0]], f"driver {tour.driver}"
            legend[colour] = Entry(f"driver from {tour.start[0]}", "arc", colour)
            driven = self.legs(tour)[:roads]
            for i, (u, v) in enumerate(driven):
                if self.roads.has_edge(u, v):
                    shapes.append(Shape(f"{key} {i}", "arc", self._line(u, v), colour=colour))
                else:
                    line = self._line(u, v, 0.3)
                    shapes.append(Shape(f"{key} {i}", "arc", line, "", "broken", 1.5))
                    legend["long"] = Entry("long road", "arc", "broken")
            if roads is not None:
                route = self._line(*driven[-1]) if driven else (self._points[tour.start],)
                shapes += convoy(key, route, 0, colour, scale=0.6)
        return self.city(title).adding(shapes, *legend.values())
