"""Tour graphs, transport graphs and tour connection graphs, with a walk on them."""

import cmath
import math
from collections import Counter
from functools import cached_property

import numpy as np
from matplotlib.axes import Axes

from ..drawing.labels import Labeller
from ..drawing.paint import plot
from ..drawing.scene import Entry, Line, Panel, Shape, Size, View, bow, convoy, curve_shares
from ..drawing.styles import role
from ..model.summary import count, show
from ..proofs import (
    Case,
    Walk,
    load_function,
    tour_connection_graph,
    transport_schedule_graph,
    traverse_counter,
)
from ..proofs.case import Arc, Node
from .shape_tags import arc_tag, node_tag, request_tag, station_tag, tour_tag

_MOST_LABELS = 60
_SHORT_CHORD = 110  # pixels
_NUMBER_GAP = 14  # pixels from a tour arc to its number
_MOST_IN_A_ROW = 4
_MOST_ARCS_AVOIDED = 4  # more would slow down large pictures, which are crowded anyway
_BENDS = np.linspace(-0.6, 0.6, 25)  # those to try for an arc between two tours
_SHARES = np.linspace(0, 1, 48)  # where such an arc is checked for collisions
_NODE_NAMES = {"depot": "the depot", "pickup": "a pickup", "drop": "a drop"}


class Rings:
    """Each tour of a case on a circle of its own, clockwise from its depot at the top."""

    def __init__(self, case: Case, size: Size) -> None:
        self.case, self.centre = case, _centres(list(case.tours), size)
        corners = [centre + side for centre in self.centre.values() for side in (1 + 1j, -1 - 1j)]
        self.view = View.around(corners, size, 32 if len(self.centre) <= 1 else 42)
        self.pixel = self.view.pixel.real
        longest = max(map(len, case.tours.values()), default=1)
        self.scale = min(1, max(0.45, 2 * math.pi / longest / self.pixel / 52))
        self.points = {node: self._at(node.driver, node.position) for node in case.nodes}
        self.arcs = {arc: self._tour_arc(arc[0], 13 * self.scale) for arc in case.tour_arcs}
        self._numbers = {
            arc: self._at(arc[0].driver, arc[0].position + 0.5, _NUMBER_GAP) for arc in self.arcs
        }
        self._bends: dict[Arc, float] = {}
        for arc in case.transport_arcs:
            if arc[0].driver != arc[1].driver:
                self._bends[arc] = self._clearest_bend(arc)
        self.requests = {arc: self._chord(arc, 22 * self.scale) for arc in case.transport_arcs}

    def _at(self, driver: int, position: float, outward: float = 0) -> complex:
        turn = cmath.exp(-2j * math.pi * position / len(self.case.tours[driver]))
        return self.centre[driver] + (1 + outward * self.pixel) * 1j * turn

    def _tour_arc(self, tail: Node, trim: float) -> Line:
        cut = min(trim * self.pixel * len(self.case.tours[tail.driver]) / (2 * math.pi), 0.3)
        return tuple(self._at(tail.driver, tail.position + share) for share in curve_shares(cut))

    def _clearest_bend(self, arc: Arc) -> float:
        """Return the bend with which an arc between two tours runs into the fewest things."""
        tail, head = self.points[arc[0]], self.points[arc[1]]
        curves = tail + (head - tail) * (_SHARES - 2j * np.outer(_BENDS, _SHARES * (1 - _SHARES)))

        def nearness(points: list[complex], reach: float, radius: float = 0) -> np.ndarray:
            """Return how deep each curve gets within `reach` pixels of circles round `points`."""
            gaps = abs(abs(curves[..., None] - np.array(points)) - radius) / self.pixel
            return np.maximum(1 - gaps / reach, 0).sum(axis=(1, 2))

        others = [at for j, at in self.centre.items() if j not in (arc[0].driver, arc[1].driver)]
        outside = (curves.imag < self.view.y.first) | (curves.imag > self.view.y.last)
        # Worst is to leave the picture, or to touch a node or a third tour. Next come the numbers
        # and other arcs. Some tour arcs must be crossed. All else equal, a slight bend is best.
        cost = abs(_BENDS - 0.1) + 5 * outside.sum(axis=1)
        cost += 5 * nearness([at for node, at in self.points.items() if node not in arc], 26)
        cost += 2 * nearness(list(self._numbers.values()), 14)
        cost += nearness(list(self.centre.values()), 10, radius=1)
        cost += 5 * nearness(others, 1 / self.pixel + 30)
        latest = list(self._bends)[-_MOST_ARCS_AVOIDED:]
        cost += nearness([at for other in latest for at in self._chord(other, 0)], 18)
        return float(_BENDS[cost.argmin()])

    def _chord(self, arc: Arc, trim: float) -> Line:
        """Return a transport arc's line. Within a tour it bows inward, away from the tour arcs."""
        tail, head = self.points[arc[0]], self.points[arc[1]]
        if arc in self._bends:
            return bow(tail, head, self._bends[arc], trim * self.pixel / 1.2)
        side = 1 if ((self.centre[arc[0].driver] - tail) / (head - tail)).imag < 1e-9 else -1
        if abs(head - tail) < _SHORT_CHORD * self.pixel:
            return bow(tail, head, side * 0.75, trim * self.pixel / 1.5)
        return bow(tail, head, side * 0.22, trim * self.pixel)

    @cached_property
    def _nodes(self) -> tuple[list[Shape], Labeller]:
        labeller, shapes = Labeller(self.view, self.points.values()), []
        if len(self.centre) > 1:  # the circles are small, and arcs run between them
            lines = [*self.arcs.values(), *self.requests.values()]
            labeller = Labeller(self.view, self.points.values(), lines)
            for point in self._numbers.values():
                labeller.reserve(Shape("", "count", (point,), "0"))
        for node, point in self.points.items():
            tags = (node_tag(node), station_tag(node.station), tour_tag(node.driver))
            tip = f"{node}: {_NODE_NAMES[role(node.cars)]} at {node.station}"
            marker = Shape(tags[0], role(node.cars), (point,), scale=self.scale, tip=tip, tags=tags)
            shapes.append(marker)
            if len(self.points) <= _MOST_LABELS:
                key, scale = f"{tags[0]} label", max(self.scale, 0.85)
                label = Shape(key, "label", (point,), node.label, scale=scale, tags=tags)
                shapes += labeller.beside(label, point - self.centre[node.driver], 11 * self.scale)
        return shapes, labeller

    def _arc_shapes(self, numbers: dict[Arc, str], counter: dict[Arc, int]) -> list[Shape]:
        shapes, case = [], self.case
        for arc, load in load_function(case).items():
            tags, weight = (arc_tag(arc), tour_tag(arc[0].driver), "w"), show(case.weight(arc))
            tip = f"tour arc {arc[0]} → {arc[1]}: w = {weight}, load {load}"
            shape = Shape(tags[0], "arc", self.arcs[arc], tip=tip, tags=tags, value=f"w = {weight}")
            if counter:
                shape = shape._replace(
                    colour="counter" if counter[arc] else "road",
                    scale=0.75 + 0.3 * min(counter[arc], 4),
                    tip=f"{tip}, counter {counter[arc]}",
                )
            shapes.append(shape)
            if numbers and len(self.points) <= _MOST_LABELS:
                key = f"{tags[0]} number"
                named = (*tags[:2], "counter" if counter else "w")
                shapes.append(Shape(key, "count", (self._numbers[arc],), numbers[arc], tags=named))
        return shapes

    def _request_shapes(self, weights: bool, waiting: set[Arc]) -> list[Shape]:
        shapes, labeller = [], self._nodes[1].fork()
        for arc, line in self.requests.items():
            tags, weight = (request_tag(arc), "requests"), show(self.case.weight(arc))
            tip = f"transport arc {arc[0]} ⇒ {arc[1]}: w = {weight}"
            colour = "estimate" if arc in waiting else ""
            arrow = Shape(tags[0], "request", line, colour=colour, tip=tip, tags=tags)
            shapes.append(arrow._replace(value=f"w = {weight}"))
            if weights:
                key = f"{tags[0]} weight"
                shapes += labeller.on(Shape(key, "weight", line, weight, "transport", tags=tags))
        return shapes

    def graph(self, transport: bool = True, weights: bool = False) -> Panel:
        """Return the transport graph, or without `transport` the tour graph."""
        numbers = {arc: show(self.case.weight(arc)) for arc in self.arcs if weights}
        name = "Transport" if transport else "Tour"
        if len(self.case.tours) != 1:
            name = "Transport schedule" if transport else "Schedule"
        shapes = [*self._nodes[0], *self._arc_shapes(numbers, {})]
        panel = Panel(f"{name} graph", self.view, shapes, [Entry("tour arc", "arc")])
        if not transport:
            return panel
        return panel.adding(self._request_shapes(weights, set()), Entry("transport arc", "request"))

    def walk(self, walk: Walk, steps: int | None = None) -> Panel:
        """The traverse counter after some steps, with the driver; by default, after all."""
        taken, counter = walk.steps[:steps], traverse_counter(walk, steps)
        served = {(step.tail, step.head) for step in taken if step.kind == "transport"}
        shapes = [
            *self._nodes[0],
            *self._arc_shapes({arc: str(times) for arc, times in counter.items()}, counter),
            *self._request_shapes(False, self.requests.keys() - served),
        ]
        if steps is not None and taken:
            driver, tail, head, kind = taken[-1]
            route = self._tour_arc(tail, 0) if kind == "tour" else self._chord((tail, head), 0)
            shapes += convoy(f"driver {driver}", route, 1 if kind == "transport" else 0)
        elif steps is not None and walk.steps:
            first = walk.steps[0]
            shapes += convoy(f"driver {first.driver}", (self.points[first.tail],), 0)
        legend = [Entry("tour arc", "arc"), Entry("transport arc", "request")]
        if steps is not None:
            legend.append(Entry("driver", "driver"))
        return Panel("The walk, and the counter of each tour arc", self.view, shapes, legend)


def _centres(drivers: list[int], size: Size) -> dict[int, complex]:
    """Return the centre of each driver's circle.

    Two tours stand in a row, as do a few in a flat picture. More stand on a circle; three are
    spread out in a wide picture.
    """
    if len(drivers) <= 2 or (len(drivers) <= _MOST_IN_A_ROW and size[0] > 2 * size[1]):
        return {j: complex(3.2 * i) for i, j in enumerate(drivers)}
    if len(drivers) == 3 and size[0] > 1.25 * size[1]:
        return dict(zip(drivers, (-2.9 + 0j, 2.9 + 0j, -2.2j), strict=True))
    first = -1.55 / math.sin(math.pi / len(drivers)) * cmath.exp(-1j * math.pi / len(drivers))
    return {j: first * cmath.exp(-2j * math.pi * i / len(drivers)) for i, j in enumerate(drivers)}


def connections_panel(case: Case, size: Size, walk: Walk | None, steps: int | None) -> Panel:
    """The tour connection graph. Given a walk, the arcs that it has not yet taken are pale."""
    graph = tour_connection_graph(transport_schedule_graph(case))
    centre = _centres(list(graph), size)
    view, shapes, seen = View.around(centre.values(), size, 75), [], Counter[object]()
    taken = walk.steps[:steps] if walk else ()
    served = {step.tail for step in taken if step.kind == "transport"}
    scale = min(1, 3 / (len(centre) or 1) ** 0.75)
    route: Line = ()
    for u, v, arc in graph.edges(data="request"):
        bend, tags = 0.25 + 0.3 * seen[u, v], (request_tag(arc), "requests")
        seen[u, v] += 1
        if len({point.imag for point in centre.values()}) == 1 and abs(u - v) > 1:
            bend += 0.25  # in a row, it must clear the tours in between
        line = bow(centre[u], centre[v], bend, 40 * scale * view.pixel.real)
        colour = "estimate" if walk and arc[0] not in served else ""
        tip = f"{arc[0]} ⇒ {arc[1]}, from tour {u} to tour {v}"
        shapes.append(Shape(tags[0], "request", line, colour=colour, tip=tip, tags=tags))
        if taken and taken[-1][1:] == (*arc, "transport"):
            route = bow(centre[u], centre[v], bend)
    for j, point in centre.items():
        into, out, tags = graph.in_degree(j), graph.out_degree(j), (tour_tag(j), "tours")
        tip = f"tour {j}: {count(into, 'request')} in, and {out} out"
        shapes.append(Shape(tags[0], "hub", (point,), scale=scale, tip=tip, tags=tags))
        for key, text, rise in (("name", f"tour {j}", 8j), ("arcs", f"{into} in, {out} out", -8j)):
            shapes.append(Shape(f"{j} {key}", "number", (point,), text, "", 0.9, rise, tags=tags))
    if steps is not None and walk and walk.steps:
        driver = (taken[-1] if taken else walk.steps[0]).driver
        tour = taken[-1].head.driver if taken else driver
        shapes += convoy(f"driver {driver}", route or (centre[tour],), 0, scale=3 * scale)
    return Panel("Tour connection graph", view, shapes, [Entry("arc between tours", "request")])


def plot_graph(
    case: Case | Walk,
    ax: Axes | None = None,
    *,
    transport: bool = True,
    weights: bool = False,
    steps: int | None = None,
    title: str | None = None,
) -> Axes:
    """Draw the transport graph or the tour graph of a case, with each tour on a circle.

    Parameters
    ----------
    case
        The case. Given a walk instead, its case is drawn, and the number on each tour arc is its
        traverse counter.
    ax
        The axes to draw on. By default, those of a new figure.
    transport
        Whether to draw the transport arcs. Without them, this is the tour graph.
    weights
        Whether to write the weight w on each arc. It has no effect on a walk.
    steps
        How many steps of a walk to take; the driver is then drawn too. By default, all.
    title
        The title. By default, it says which graph this is.

    Returns
    -------
    Axes
        The axes that were drawn on.
    """

    def draw(size: Size) -> Panel:
        if isinstance(case, Case):
            return Rings(case, size).graph(transport, weights).titled(title)
        panel = Rings(case.case, size).walk(case, steps).titled(title)
        return panel if transport else panel.without_tag("requests")

    return plot(draw, ax, (5.4, 4.2))


def plot_connections(
    case: Case | Walk, ax: Axes | None = None, *, steps: int | None = None
) -> Axes:
    """Draw the tour connection graph, whose nodes are the tours.

    Each request that leads from one tour to another is an arc.

    Parameters
    ----------
    case
        The case. Given a walk instead, its case is drawn, and the arcs that the walk has not taken
        are pale.
    ax
        The axes to draw on. By default, those of a new figure.
    steps
        How many steps of a walk to take; the driver is then drawn too. By default, all.

    Returns
    -------
    Axes
        The axes that were drawn on.
    """
    walk = case if isinstance(case, Walk) else None
    given = case.case if isinstance(case, Walk) else case
    return plot(lambda size: connections_panel(given, size, walk, steps), ax, (4.6, 3.8))
