"""The figures of a tour's graphs, and of the proofs of Lemma 1 and Remark 1 (lesson 4)."""

from functools import cached_property
from itertools import groupby

from ... import proofs
from ...drawing.scene import Axis, Entry, Panel, Shape, Size, View
from ...drawing.styles import role, signed
from ...model.schedule import merge_stops
from ...model.summary import count, show
from ...plots.counters import Unrolled
from ...plots.graphs import Rings
from ...plots.maps import CityMap, moves_of
from ...plots.shape_tags import arc_tag, node_tag, request_tag, station_tag
from ...proofs import Walk
from ...proofs.counters import path_along_tour
from ..runtime.frames import SMALL_CHART, SMALL_MAP, SMALL_RING, Figure, Frame
from .walks import narrate, require_feasible

_STRIP = (480, 130)  # the size of a tour or a walk that is laid flat
_MARKER_GAP, _NAME_GAP = 18, 25  # pixels


class TourGraphs:
    """A tour, its requests, and a walk that serves them. Each public method draws one figure."""

    def __init__(
        self, walk: Walk, ring_size: Size = SMALL_RING, map_size: Size = SMALL_MAP
    ) -> None:
        self._walk, self._case = walk, walk.case
        self._rings, self._map_size = Rings(walk.case, ring_size), map_size
        self._tour = walk.case.schedule.busy_tours[0]

    @cached_property
    def _city(self) -> CityMap:
        return CityMap(self._case.instance, self._map_size)

    def _in_the_city(self, split: bool) -> Panel:
        """The tour on its map, with a marker for each station or, if `split`, for each car.

        The nodes and the arcs have the keys that they have on the circle, and so fly there.
        """
        case, city, shapes = self._case, self._city, []
        trips = [trip._replace(tags=(*trip.tags, "w")) for trip in moves_of(self._tour, "")]
        panel = city.panel("One car at a time" if split else "The tour in the city", trips)
        for node in case.nodes:
            here = [other for other in case.nodes if other.station == node.station]
            at, tags = (city.points[node.station],), (node_tag(node), station_tag(node.station))
            apart, name = 0j, city.name_offset(node.station)
            if split and len(here) > 1:  # they stand in a column, the first at the bottom
                apart = 1j * _MARKER_GAP * (here.index(node) - (len(here) - 1) / 2)
                name = apart + _NAME_GAP
            tip = node.label if split else node.station
            shapes.append(Shape(tags[0], role(node.cars), at, offset=apart, tip=tip, tags=tags))
            if split:
                shapes.append(Shape(f"{tags[0]} label", "label", at, tip, offset=name, tags=tags))
                panel = panel.without_tag(tags[1])
        return panel.adding(shapes, Entry("the tour", "arc"))

    def city_tour(self) -> Frame:
        stops = ", ".join(f"{signed(cars)} at {v}" for v, cars in merge_stops(self._tour.stops))
        sentence = f"This tour has length {show(self._tour.length)}. It does {stops}."
        return Frame(sentence, [self._in_the_city(split=False)])

    def uniform_tour(self) -> Frame:
        sentence = f"Split each stop into single cars. The pattern is then {self._case.pattern}"
        return Frame(f"{sentence}, and the tour is uniform.", [self._in_the_city(split=True)])

    def tour_graph(self) -> Frame:
        lengths = " + ".join(show(self._case.weight(arc)) for arc in self._case.tour_arcs)
        sentence = (
            f"The numbers round the circle are the lengths w(α): {lengths} = "
            f"{show(self._tour.length)}. The chart has a bar for the load of each arc."
        )
        loads = Unrolled(self._case, SMALL_CHART).stacks(None)
        return Frame(sentence, [self._rings.graph(transport=False, weights=True), loads])

    def run(self, cars: int) -> Frame:
        """The longest run of pickups (`cars` is 1) or of drops (−1), between two loads."""
        case, unrolled = self._case, Unrolled(self._case, _STRIP)
        require_feasible(case)
        runs = [list(run) for sign, run in groupby(case.nodes, lambda v: v.cars) if sign == cars]
        run, load = max(reversed(runs), key=len), proofs.load_function(case)
        alpha, beta = case.tour_arcs[run[0].position - 1], case.tour_arcs[run[-1].position]
        sentence = f"Over the run the load goes from {load[alpha]} on α to {load[beta]} on β."
        low, high = sorted((load[alpha], load[beta]))
        chart = unrolled.naming(unrolled.stacks(None), {alpha: "α", beta: "β"})
        chart = chart.marking(map(node_tag, run), "the run")
        title = "A run of pickups climbs" if cars > 0 else "A run of drops descends"
        return Frame(sentence, [chart.titled(title)], [f"n = {high} − {low} = {len(run)} ≤ L"])

    def transport_graph(self) -> Frame:
        arcs = self._case.transport_arcs
        backward = sum(drop.position < pickup.position for pickup, drop in arcs)
        sentence = f"Each pickup has one transport arc; {backward} of {len(arcs)} point backward."
        return Frame(sentence, [self._rings.graph(weights=True)])

    def step(self, done: int) -> Frame:
        """The walk after `done` steps."""
        walk, sentence = self._walk, narrate(self._walk, done, by_rule=False)
        if done == len(walk.steps):
            served = ", ".join(str(step.tail) for step in walk.steps if step.kind == "transport")
            sentence = (
                f"Serving {served} in this order takes a walk of length {show(walk.length)}. "
                "The numbers say how often it follows each tour arc."
            )
        return Frame(sentence, [self._rings.walk(walk, done).titled("The walk and its counters")])

    def walking(self) -> list[Frame]:
        return [self.step(done) for done in range(len(self._walk.steps) + 1)]

    def legs(self) -> list[Frame]:
        """For each request in its turn, the way to its pickup and then its transport arc."""
        case, frames, here = self._case, [], self._case.nodes[0]
        for _, pickup, drop, kind in self._walk.steps:
            if kind == "transport":
                way = path_along_tour(case, here, pickup)
                shown = [*map(arc_tag, way), request_tag((pickup, drop))]
                rings = self._rings.graph().focusing([*shown, *map(node_tag, case.nodes)])
                sentence = (
                    f"From {here}, the circle leads to the next pickup {pickup} in "
                    f"{count(len(way), 'tour arc')}. Its transport arc then leads to {drop}."
                )
                frames.append(Frame(sentence, [rings.titled(f"The leg from {here} to {drop}")]))
                here = drop
        return frames

    def new_load(self) -> Frame:
        """The walk laid flat, with each arc as high as the number of cars carried on it."""
        steps, shapes = self._walk.steps, []
        for x, (_, tail, head, kind) in enumerate(steps):
            if kind == "tour":
                shapes.append(Shape(f"step {x}", "arc", (x + 0.1, x + 0.9)))
            else:
                shapes.append(Shape(f"step {x}", "request", (x + 0.15 + 1j, x + 0.85 + 1j)))
                for at, node in ((x, tail), (x + 1, head)):
                    shapes.append(Shape(f"guide {at}", "guide", (at, at + 1j)))
                    shapes.append(Shape(f"action {at}", role(node.cars), (at + 1j,), scale=0.8))
        ticks = tuple(enumerate([steps[0].tail.label, *(step.head.label for step in steps)]))
        x_axis = Axis(-0.3, len(steps) + 0.3, "the nodes of the walk, in order", ticks)
        view = View(_STRIP, x_axis, Axis(-0.3, 1.5, "cars carried"))
        legend = [Entry("tour arc", "arc"), Entry("transport arc", "request")]
        sentence = "The driver picks up at ▲, drops at ▼, and does nothing at the other nodes."
        return Frame(sentence, [Panel("The walk, read as a tour", view, shapes, legend)])

    def length(self) -> Frame:
        case, counter = self._case, proofs.traverse_counter(self._walk)
        empty = " + ".join(f"{times}·{show(case.weight(arc))}" for arc, times in counter.items())
        loaded = " + ".join(show(case.weight(arc)) for arc in case.transport_arcs)
        sentence = "Each tour arc is paid as often as its counter says, each transport arc once."
        counters = self._rings.walk(self._walk).titled("The counters")
        panels = [counters, self._rings.graph(weights=True).titled("The lengths w")]
        return Frame(sentence, panels, [f"({empty}) + ({loaded}) = {show(self._walk.length)}"])


FIGURES = {
    "tour in the city": Figure(TourGraphs.city_tour, editable=False),
    "uniform tour": Figure(TourGraphs.uniform_tour, editable=False),
    "tour graph": Figure(TourGraphs.tour_graph),
    "run of pickups": Figure(lambda example: example.run(1), ("pattern",), button="Lemma 1"),
    "run of drops": Figure(lambda example: example.run(-1), ("pattern",)),
    "transport graph": Figure(TourGraphs.transport_graph, ("shuffle",)),
    "walk": Figure(TourGraphs.walking, ("order",)),
    "legs of the walk": Figure(TourGraphs.legs),
    "load of the new tour": Figure(TourGraphs.new_load, editable=False),
    "length of the walk": Figure(TourGraphs.length, ("order",)),
}
