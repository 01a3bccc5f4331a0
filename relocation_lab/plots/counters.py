"""Charts of the load, the counter and the estimate, with the tour unrolled from left to right."""

from collections.abc import Mapping

from matplotlib.axes import Axes

from ..drawing.paint import plot
from ..drawing.scene import Axis, Entry, Panel, Shape, Size, View, box, level
from ..drawing.styles import role
from ..model.summary import count
from ..proofs import Case, Walk, load_function, transport_estimate, traverse_counter
from ..proofs.case import Arc, Node
from ..proofs.counters import path_along_tour
from .shape_tags import arc_tag, node_tag, request_tag, station_tag, tour_tag

_MOST_TICKS, _MOST_NUMBERS = 40, 30
_INCHES = (6.2, 3.8)


class Unrolled:
    """The circles cut open at their depots, and laid along the x axis. Each arc is 1 wide."""

    def __init__(self, case: Case, size: Size) -> None:
        self.case, self.size = case, size
        self.left: dict[Arc, int] = {}
        self.nodes: list[tuple[int, Node]] = []
        for arc in case.tour_arcs:
            if arc[0].position == 0:
                self.nodes.append((len(self.nodes), arc[0]))
            self.left[arc] = len(self.nodes) - 1
            self.nodes.append((len(self.nodes), arc[1]))

    def _empty(self, title: str, y: Axis) -> Panel:
        labelled = self.nodes if len(self.nodes) <= _MOST_TICKS else []
        ticks = tuple((x, node.label[:9]) for x, node in labelled)
        x = Axis(-0.4, len(self.nodes) - 0.6, "tour arcs, each between its two nodes", ticks)
        shapes, scale = [], min(0.72, self.size[0] / (len(self.nodes) or 1) / 20)
        for at, node in self.nodes:
            tags = (node_tag(node), station_tag(node.station), tour_tag(node.driver))
            closes_tour = node.position == 0 and at not in self.left.values()
            key = f"{tags[0]} again" if closes_tour else tags[0]
            shapes.append(
                Shape(key, role(node.cars), (at,), scale=scale, tip=node.label, tags=tags)
            )
        return Panel(title, View(self.size, x, y), shapes)

    def _bars(
        self, name: str, heights: Mapping[Arc, int], floors: Mapping[Arc, int], colour: str = ""
    ) -> list[Shape]:
        shapes = []
        for arc, height in heights.items():
            x, floor = self.left[arc], floors.get(arc, 0)
            tags, value = (arc_tag(arc), tour_tag(arc[0].driver), name), f"{name} {height}"
            key, tip = f"{tags[0]} {name}", f"{arc[0]} → {arc[1]}: {value}"
            corners = box(x + 0.06, x + 0.94, floor, floor + height)
            shapes.append(
                Shape(key, "bar", corners, "", colour or name, tip=tip, tags=tags, value=value)
            )
            if height and len(heights) <= _MOST_NUMBERS:
                middle, ink = complex(x + 0.5, floor + 0.5), "paper" if name == "counter" else ""
                shapes.append(
                    Shape(f"{key} text", "number", (middle,), str(height), ink, tags=tags)
                )
        return shapes

    def stacks(self, walk: Walk | None, steps: int | None = None, on_load: bool = True) -> Panel:
        """The load under the line L; given a walk, its counter on top, under the line L + 1."""
        load, L = load_function(self.case), self.case.convoy_capacity
        limit, label = (L, f"L = {L}") if walk is None else (L + 1, f"L+1 = {L + 1}")
        final = traverse_counter(walk) if walk else {}
        top = max([limit, *(cars + final.get(arc, 0) for arc, cars in load.items())]) + 0.5
        title, name = "The load on each tour arc", "cars"
        if walk:
            title, name = "Counter on top of load", "load + counter"
        if not on_load:
            title, name, load = "The counter alone", "counter", {}
        panel = self._empty(title, Axis(0, top, name))
        if on_load:
            entry = Entry("load of the given tour", "bar", "load")
            panel = panel.adding(self._bars("load", load, {}), entry)
        if walk:
            bars = self._bars("counter", traverse_counter(walk, steps), load)
            panel = panel.adding(bars, Entry("counter", "bar"))
        line = Shape("limit", "limit", level(panel.view, limit), tip=label, tags=("limit",))
        return panel.adding([line._replace(value=label)], Entry(label, "limit"))

    def naming(self, panel: Panel, names: Mapping[Arc, str]) -> Panel:
        """One of these charts, with some tour arcs boxed and a name at the top of each."""
        shapes, top = [], panel.view.y.last
        for arc, name in names.items():
            x = self.left[arc]
            shapes.append(Shape(f"{name} column", "outline", box(x, x + 1, 0, top), scale=0.7))
            shapes.append(Shape(name, "count", (complex(x + 0.5, top),), name, "ink", offset=-8j))
        return panel.adding(shapes)

    def spans(self, requests: int | None = None) -> Panel:
        """Each of the first requests along the tour arcs that it passes."""
        arcs, shapes = self.case.transport_arcs, []
        for row, request in enumerate(arcs[:requests], 1):
            path, (pickup, drop) = path_along_tour(self.case, *request), request
            inside = sum(head.cars != 0 for _, head in path[:-1])
            start, end = self.left[path[0]], self.left[path[-1]] + 1
            tags = (request_tag(request), "requests", *map(arc_tag, path))
            tip = f"{pickup} ⇒ {drop} passes {count(len(path), 'tour arc')}"
            tip += f", with {count(inside, 'action')} inside"
            pieces = {tags[0]: (start, end)}
            if end <= start:  # it passes the depot
                own = [x for x, node in self.nodes if node.driver == pickup.driver]
                pieces = {f"{tags[0]} out": (start, own[-1]), tags[0]: (own[0], end)}
            for key, ends in pieces.items():
                line = tuple(complex(x, row) for x in ends)
                style = "request" if key == tags[0] else "span"
                shapes.append(Shape(key, style, line, tip=tip, tags=tags))
            first_piece = next(iter(pieces.values()))
            at, middle = complex(start, row), complex(sum(first_piece) / 2, row)
            shapes.append(Shape(f"{tags[0]} start", "pickup", (at,), scale=0.65, tags=tags))
            shapes.append(Shape(f"{tags[0]} drop", "guide", (complex(end, row), end), tags=tags))
            key = f"{tags[0]} inside"
            shapes.append(Shape(key, "number", (middle,), f"({inside})", offset=11j, tags=tags))
        panel = self._empty("The requests along the tour", Axis(0, len(arcs) + 0.7, "request"))
        return panel.adding(shapes, Entry("request (with the actions inside it)", "request"))

    def estimate(self, requests: int | None = None) -> Panel:
        """The estimate of the first requests, and the load. Any excess is marked."""
        case, load = self.case, load_function(self.case)
        estimate = transport_estimate(case, requests)
        top = max([case.convoy_capacity, *transport_estimate(case).values()]) + 0.5
        y = Axis(0, top, "requests or cars")
        panel = self._empty("How many requests pass each tour arc", y)
        passing: dict[str, list[str]] = {}
        for request in case.transport_arcs[:requests]:
            for arc in path_along_tour(case, *request):
                passing.setdefault(arc_tag(arc), []).append(request_tag(request))
        shapes = [
            bar._replace(tags=(*bar.tags, *passing.get(bar.tags[0], ())))
            for bar in self._bars("estimate", estimate, {})
        ]
        legend = [Entry("transport estimate", "bar", "estimate"), Entry("load", "curve", "drop")]
        for arc, cars in load.items():
            x, tags, value = self.left[arc], (arc_tag(arc), "load"), f"load {cars}"
            line, tip = (complex(x, cars), complex(x + 1, cars)), f"{arc[0]} → {arc[1]}: {value}"
            key = f"{tags[0]} level"
            shapes.append(Shape(key, "curve", line, "", "drop", tip=tip, tags=tags, value=value))
            if estimate[arc] > cars:
                excess = box(x + 0.1, x + 0.9, cars + 0.04, estimate[arc])
                shapes.append(Shape(f"{tags[0]} excess", "frame", excess, "", "broken", 0.6))
                legend[2:] = [Entry("above the load", "frame", "broken")]
        return panel.adding(shapes, *legend)


def plot_counters(walk: Walk | Case, ax: Axes | None = None, *, steps: int | None = None) -> Axes:
    """Draw the traverse counter of each tour arc, stacked on the load of the given tour.

    A line marks L + 1, the bound on the counter in Lemma 2 of the paper.

    Parameters
    ----------
    walk
        A walk, such as `proofs.algorithm_2(case)`. Given a case instead, the load is drawn alone,
        with a line at L.
    ax
        The axes to draw on. By default, those of a new figure.
    steps
        How many steps of the walk to take. By default, all.

    Returns
    -------
    Axes
        The axes that were drawn on.
    """
    case, walked = (walk.case, walk) if isinstance(walk, Walk) else (walk, None)
    return plot(lambda size: Unrolled(case, size).stacks(walked, steps), ax, _INCHES)


def plot_spans(case: Case, ax: Axes | None = None, *, requests: int | None = None) -> Axes:
    """Draw each request along the tour arcs that it passes.

    The number on a request counts the actions inside it, which Lemma 3 of the paper is about.

    Parameters
    ----------
    case
        The tours and their requests.
    ax
        The axes to draw on. By default, those of a new figure.
    requests
        How many requests to include, in the order of `case.transport_arcs`. By default, all.

    Returns
    -------
    Axes
        The axes that were drawn on.
    """
    return plot(lambda size: Unrolled(case, size).spans(requests), ax, _INCHES)


def plot_estimate(case: Case, ax: Axes | None = None, *, requests: int | None = None) -> Axes:
    """Draw the transport estimate and the load of each tour arc.

    The estimate counts the requests that pass the arc. Lemma 4 of the paper compares it with the
    load, and any excess over the load is marked.

    Parameters
    ----------
    case
        The tours and their requests.
    ax
        The axes to draw on. By default, those of a new figure.
    requests
        How many requests to include, in the order of `case.transport_arcs`. By default, all.

    Returns
    -------
    Axes
        The axes that were drawn on.
    """
    return plot(lambda size: Unrolled(case, size).estimate(requests), ax, _INCHES)
