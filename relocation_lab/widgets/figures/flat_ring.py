"""A picture of the ring of `proofs.nested_loops`, laid flat from the gate to the gate."""

import cmath
from collections.abc import Collection, Iterable, Mapping
from itertools import pairwise

from ...drawing.scene import Axis, Entry, Line, Panel, Shape, Size, View, along, box
from ...drawing.styles import role
from ...model.summary import how_often
from ...proofs.beyond.tight_families import Drive, Road, between_outer_loops, loop_lengths

_LEVEL_HEIGHT, _BOX_HEIGHT = 1.1, 0.45
_HALF_CIRCLE = [cmath.exp(1j * cmath.pi * i / 16) for i in range(17)]
_FULL_SIZE_ROAD, _NUMBERED_ROAD = 32, 9  # the pixels that a road needs for each


class FlatRing:
    """Draws the roads of a drive on nested loops. A loop goes by its free road (pickup, drop)."""

    def __init__(self, drive: Drive, size: Size) -> None:
        self._drive, self._size, self._times = drive, size, drive.times()
        self.gate, stations = between_outer_loops(drive), len(drive.case.nodes)
        order = [(self.gate[1] + i) % stations for i in range(stations)]
        self.roads = list(pairwise(order))
        self._long = [road for road in self.roads if drive.roads.edges[road]["weight"]]
        self.x = {station: x for x, station in enumerate(order)}
        self.loops = dict(sorted(loop_lengths(drive).items(), key=lambda item: self.x[item[0][1]]))
        self._width, self.top = len(self.roads), _LEVEL_HEIGHT * (drive.case.convoy_capacity + 1)

    def around(self, road: Road) -> list[Road]:
        """Return the loops that contain a road. A free road lies in its own loop."""
        left, right = sorted(self.x[station] for station in road)
        return [(p, q) for p, q in self.loops if self.x[q] <= left and right <= self.x[p]]

    def line(self, road: Road) -> Line:
        """Return a road's points. Free roads arch back, and the gate leads back above them all."""
        start, end = self.x[road[0]], self.x[road[1]]
        if road == self.gate:
            top, right, left = self.top * 1j, start + 1.2, -1.5
            return start, right, right + top, start / 2 + top, left + top, left, -0.5
        if road not in self.loops:
            return start, end
        height = self.top - _LEVEL_HEIGHT * len(self.around(road)) - 0.4
        middle, radius = (start + end) / 2, (start - end) / 2
        return tuple(complex(middle + radius * t.real, 0.2 + height * t.imag) for t in _HALF_CIRCLE)

    def panel(
        self, title: str, numbers: Mapping[Road, object], only: Collection[Road] = ()
    ) -> Panel:
        """Return the ring with numbers on its roads. Given `only`, the other free roads fade."""
        shapes, pixels = [], self._size[0] / self._width
        scale = min(0.9, pixels / _FULL_SIZE_ROAD)
        for road in [*self.roads, self.gate, *self.loops]:
            if road in self.loops:
                style, colour, width = "request", "", max(0.8 * scale, 0.5)
            elif road in self._long:
                style, colour, width = "curve", "ink", 2.2
            else:
                style, colour, width = "one-way" if road == self.gate else "road", "", 1.3
            tags = tuple(f"road {one}" for one in (road, *self.around(road)))
            tip = f"driven {how_often(self._times[road])}"
            faded = bool(only) and road in self.loops and road not in only
            line = self.line(road)
            shape = Shape(tags[0], style, line, "", colour, width, tip=tip, tags=tags, faded=faded)
            shapes.append(shape)
            if road in numbers and pixels >= _NUMBERED_ROAD:
                at, side = (along(line, 0.5),), -19j if road in self.roads else 14j
                shapes.append(Shape(f"on {road}", "count", at, str(numbers[road]), offset=side))
        for node in self._drive.case.nodes:
            at = (complex(self.x[node.position]),)
            shapes.append(Shape(node.label, role(node.cars), at, scale=scale, tip=node.station))
        shapes.append(Shape("gate", "label", (complex(0.8 * self._width, self.top),), "the gate"))
        view = View(self._size, Axis(-2, self._width + 1.7), Axis(-1, self.top + 0.6), False)
        legend = [Entry("length 1", "curve", "ink"), Entry("length 0", "road")]
        return Panel(title, view, shapes, [*legend, Entry("free road", "request")])

    def marking(self, panel: Panel, roads: Iterable[Road]) -> Panel:
        """Return the panel with a halo around these roads."""
        return panel.marking(f"road {road}" for road in roads)

    def car(self, loop: Road) -> Shape:
        """Return a label under the pickup of a loop."""
        return Shape("car", "label", (complex(self.x[loop[0]]),), "car", offset=5 - 20j)

    def with_drives(self, panel: Panel, moves: int | None = None) -> Panel:
        """Return the panel with a box for each drive of length 1 in the first moves, or in all."""
        shapes, times = [], self._drive.times(moves)
        for road in self._long:
            for i in range(times[road]):
                top = -_BOX_HEIGHT * (i + 1)
                corners = box(self.x[road[0]], self.x[road[1]], top, top - _BOX_HEIGHT)
                colour = "counter" if i < self._times[self.gate] else "highlight"
                shapes.append(Shape(f"drive {road} {i}", "bar", corners, colour=colour))
        bottom = -_BOX_HEIGHT * (max(self._times[road] for road in self._long) + 1.2)
        panel = panel.with_y(first=bottom)
        return panel.adding(shapes, Entry("lap", "bar"), Entry("extra drive", "bar", "highlight"))
