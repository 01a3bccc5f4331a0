"""The figures of Theorems 15A and 15B: walks whose counters may be negative (lesson 15)."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import networkx as nx

from ...drawing.scene import Axis, Entry, Panel, Shape, View, along, bow, box, convoy, level
from ...model.summary import count, show
from ...plots.graphs import Rings
from ...plots.shape_tags import arc_tag, node_tag
from ...proofs import Case
from ...proofs.beyond import two_way_walks as walks
from ...solvers.matching import matching_cost, minimal_matching
from ..runtime.frames import SMALL_CHART, DoesNotApply, Figure, Frame

_ONE_RING, _SEVERAL_RINGS = (330, 240), (560, 240)
_NUMBER_GAP, _LANE_GAP, _TRIM = 14, 8, 14  # pixels
_FORWARD, _BACKWARD, _ADDED = "counter", "tour1", "tour0"


class TwoWayRoads:
    """A case and a value of c, with their walk and their figures."""

    def __init__(self, case: Case, c: int) -> None:
        self._case, self._c, self._L = case, c, case.convoy_capacity
        self._counter = walks.signed_counter(case, c)
        self._rings = Rings(case, _ONE_RING if len(case.tours) == 1 else _SEVERAL_RINGS)
        self.walk = walks.closed_walk(case, c) if case.closed or c == 0 else walks.open_walk(case)

    def _ring(self, title: str, *, flow: bool = False, connect: bool = False) -> Panel:
        """Draw each tour arc in the direction of its counter, or with `flow` of its cars."""
        rings, shapes = self._rings, []
        for arc, counter in self._counter.items():
            times, line, tag = -counter if flow else counter, rings.arcs[arc], arc_tag(arc)
            centre, middle = rings.centre[arc[0].driver], along(line, 0.5)
            tip = f"{arc[0]} → {arc[1]}: load {self._c - counter}, counter {counter}"
            arrow = Shape(tag, "arc", line, "", _FORWARD, 0.7 + 0.2 * min(abs(times), 4), tip=tip)
            arrows, text = [arrow], str(times).replace("-", "−")
            if times < 0:
                arrows = [arrow._replace(points=line[::-1], colour=_BACKWARD)]
            elif times == 0 and connect:
                lane = tuple(p - (p - centre) * _LANE_GAP * rings.pixel for p in line[::-1])
                ahead = arrow._replace(colour=_ADDED)
                arrows = [ahead, ahead._replace(key=f"{tag} back", points=lane)]
            elif times == 0:
                arrows = [arrow._replace(style="guide")]
            outward = (middle - centre) * _NUMBER_GAP
            number = Shape(f"{tag} number", "count", (middle,), text, offset=outward)
            shapes += [shape._replace(tags=(tag,)) for shape in (*arrows, number)]
        legend = [Entry("forward", "arc", _FORWARD), Entry("backward", "arc", _BACKWARD)]
        legend.append(Entry("added", "arc", _ADDED) if connect else Entry("unused", "guide"))
        panel = rings.graph(transport=not flow).without_style("arc").adding(shapes, *legend)
        return panel.titled(f"{title}, for c = {self._c}")

    def flow(self) -> Frame:
        if self._c and not self._case.closed:
            raise DoesNotApply("the tours are open, and c is not 0")
        M = matching_cost(self._case.instance, minimal_matching(self._case.instance))
        cost = walks.flow_cost(self._case, self._c)
        sentence = f"Each number is load − c. Here F({self._c}) = {show(cost)}, and M = {show(M)}."
        return Frame(sentence, [self._ring("The flow", flow=True)])

    def one_car(self) -> Frame:
        (panel,), rings = self.flow().panels, self._rings
        graph = walks.balanced_graph(self._case, self._c, connect=False)
        flow = nx.DiGraph([(v, u) for u, v, kind in graph.edges(data="kind") if kind == "tour"])
        paths = nx.shortest_path(flow, self._case.pickups[0])
        path = min((path for end, path in paths.items() if end.cars < 0), key=len)
        used = [arc_tag(a) for a in self._counter if {a, a[::-1]} & set(pairwise(path))]
        line = bow(rings.points[path[0]], rings.points[path[-1]], -0.3, _TRIM * rings.pixel)
        panel = panel.adding([Shape("direct", "request", line)], Entry("direct trip", "request"))
        sentence = f"The direct trip is at most as long as the path {' → '.join(map(str, path))}."
        return Frame(sentence, [panel.marking(used, "path").titled("One car's way in the flow")])

    def counters(self) -> Frame:
        graph = walks.balanced_graph(self._case, self._c, connect=False)
        parts = list(nx.weakly_connected_components(graph))
        cut_off = [node for part in parts if all(v.cars for v in part) for node in part]
        negative = sum(counter < 0 for counter in self._counter.values())
        sentence = (
            f"Each counter is {self._c} − load. It is negative on {count(negative, 'arc')}. The "
            f"graph has {count(len(parts), 'component')}, and {len(cut_off)} nodes are cut off."
        )
        panel = self._ring("The counters").marking(map(node_tag, cut_off), "cut off", broken=True)
        return Frame(sentence, [panel])

    @property
    def lengths(self) -> str:
        """A sentence that adds up the length of the walk."""
        matching = sum(map(self._case.weight, self._case.transport_arcs))
        trips = walks.flow_cost(self._case, self._c)
        added = 2 * sum(self._case.weight(arc) for arc, n in self._counter.items() if n == 0)
        return (
            f"The total length is {show(self.walk.length)}: {show(matching)} for the transport "
            f"arcs, {show(trips)} for the counters, and {show(added)} for the added arcs."
        )

    def connected(self) -> Frame:
        return Frame(self.lengths, [self._ring("The connected graph", connect=True)])

    def after(self, done: int) -> Frame:
        """The drivers after so many steps of the walk."""
        steps, points = self.walk.steps, self._rings.points
        first, start = steps[0].driver, steps[0].tail
        routes = {first: str(start)}
        drivers = {first: convoy(f"driver {first}", (points[start],), 0)}
        for driver, tail, head, kind in steps[:done]:
            sign, cars = ("⇒", 1) if kind == "transport" else ("→", 0)
            routes[driver] = f"{routes.get(driver, tail)} {sign} {head}"
            drivers[driver] = convoy(f"driver {driver}", (points[tail], points[head]), cars)
        sentence = " ".join(f"Driver {driver}: {routes[driver]}." for driver in sorted(routes))
        panel = self._ring("The walk", connect=True)
        return Frame(sentence, [panel.adding(s for shapes in drivers.values() for s in shapes)])

    def walking(self) -> list[Frame]:
        return [self.after(done) for done in range(len(self.walk.steps) + 1)]

    def extra_node(self) -> Frame:
        if self._c != 1 or self._case.closed:
            raise DoesNotApply("it needs open tours, and c = 1")
        rings, shapes = self._rings, []
        for driver, tour in self._case.tours.items():
            start, end = (rings.points[v] for v in (tour[0], tour[0 if tour[-1].cars else -1]))
            hub = (start + end + 2 * rings.centre[driver]) / 4
            shapes.append(Shape(f"X {driver}", "weight", (hub,), "X", "drop", 1.2))
            for key, ends in (("out", (hub, start)), ("in", (end, hub))):
                line = bow(*ends, 0, _TRIM * rings.pixel)
                shapes.append(Shape(f"X {driver} {key}", "arc", line, colour="drop"))
        sentence = "The one extra node X is drawn once for each tour. Every node is balanced."
        return Frame(sentence, [self._ring("With the node X", connect=True).adding(shapes)])

    def prices(self) -> Frame:
        c, loads = self._c, range(self._L + 1)
        flow_c = c if self._case.closed else 0  # no other flow meets the tasks on open tours
        parts = {
            "empty trips": [abs(load - c) or 2 for load in loads],
            "for the matching": [abs(load - flow_c) for load in loads],
        }
        return _price_chart(f"The prices for c = {c}", parts)

    def middle(self) -> Frame:
        middle, loads = walks.middle_constants(self._L), range(self._L + 1)
        share = "half the price" if len(middle) == 2 else "price"
        parts = {
            f"{share} for c = {c}": [2 * max(1, abs(load - c)) // len(middle) for load in loads]
            for c in middle
        }
        return _price_chart(f"With c in the middle, for L = {self._L}", parts)


def _price_chart(title: str, parts: Mapping[str, Sequence[int]]) -> Frame:
    """Stack the parts of the price of each load, under a line at the highest price."""
    totals = [sum(column) for column in zip(*parts.values(), strict=True)]
    loads, highest = Axis(-0.6, len(totals) - 0.4, "load of the arc"), max(totals)
    view = View(SMALL_CHART, loads, Axis(0, highest + 0.6, "price"))
    panel = Panel(title, view, [Shape("highest", "limit", level(view, highest))])
    floors = [0 for _ in totals]
    for (name, heights), colour in zip(parts.items(), ("counter", "estimate"), strict=False):
        bars = []
        for load, height in enumerate(heights):
            corners = box(load - 0.4, load + 0.4, floors[load], floors[load] + height)
            bars.append(Shape(f"{colour} {load}", "bar", corners, "", colour, tip=name))
            floors[load] += height
        panel = panel.adding(bars, Entry(name, "bar", colour))
    listed = f"From load 0 up, the bars are {', '.join(map(str, totals))} high."
    return Frame(f"{listed} The highest gives the factor {highest}.", [panel])


FIGURES = {
    "counters": Figure(TwoWayRoads.counters, ("c",)),
    "connected": Figure(TwoWayRoads.connected, ("c",)),
    "flow": Figure(TwoWayRoads.flow, ("c",)),
    "one car": Figure(TwoWayRoads.one_car, ("c",)),
    "walk": Figure(TwoWayRoads.walking),
    "extra node": Figure(TwoWayRoads.extra_node, editable=False),
    "prices": Figure(TwoWayRoads.prices, ("c",), editable=False),
    "middle": Figure(TwoWayRoads.middle, editable=False),
}
