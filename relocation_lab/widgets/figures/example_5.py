"""The figures of Example 5, in which no factor exists (lesson 9)."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ... import examples
from ...drawing.scene import Entry, Panel, Shape, along, bow
from ...model import Request, Tour, build_schedule
from ...model.summary import show
from ...plots.maps import CityMap, Trip, flights_of, moves_of
from ...plots.shape_tags import station_tag
from ...solvers.matching import matching_cost
from ..runtime.frames import SMALL_MAP, DoesNotApply, Figure, Frame

_LEAST_X = 4  # a shorter long road would be a short cut from D1 to c
_HALF_WIDTH = (300, SMALL_MAP[1])
_BETWEEN_REQUESTS = 2  # the position of that move in a tour


class Example5:
    """The map of Example 5 for one x. An `order` lists the stations of a tour, as in 'adcb'."""

    def __init__(self, city: CityMap, x: int) -> None:
        self._city, self._instance, self._x = city, city.instance, x

    def _tour(self, order: str) -> Tour:
        """Return the tour that serves the stations in this order, and ends at the nearest depot."""
        instance, original = self._instance, examples.example_5(self._x)
        if self._x < _LEAST_X or instance.convoy_capacity != 1 or instance.backhaul:
            raise DoesNotApply(f"it needs x ≥ {_LEAST_X}, L = 1 and no backhaul")
        if instance.replace(name=original.name) != original:
            raise DoesNotApply("the stations or the roads are not those of Example 5")
        return build_schedule(instance, [[(v, instance.tasks[v]) for v in order]]).tours[0]

    def _map(self, title: str, trips: Sequence[Trip], *legend: Entry) -> Panel:
        return replace(self._city.resized(_HALF_WIDTH).panel(title, trips), legend=legend)

    def _driven(self, order: str, colour: str) -> Panel:
        """Return the map of a tour. Its title adds up the moves, and a long road is marked."""
        tour = self._tour(order)
        lengths = map(show, map(self._instance.distance, tour.path, tour.path[1:]))
        title, trips = f"{' + '.join(lengths)} = {show(tour.length)}", moves_of(tour, colour, order)
        between = order[1], order[2]
        long = [trips.pop(_BETWEEN_REQUESTS)] if between in self._city.hidden else []
        panel = self._map(title, trips, Entry(f"order {', '.join(order)}", "arc", colour))
        for trip in long:
            tail, head = self._city.points[trip.origin], self._city.points[trip.destination]
            # It bows to where there is room: below a level road, and outside a slanted one.
            bend = -0.35 if tail.imag == head.imag else 0.7
            line = bow(tail, head, bend, 14 * panel.view.pixel.real)
            arrow = Shape("long road", "arc", line, colour=colour, tags=trip.tags)
            panel = panel.adding([arrow, Shape("x", "weight", (along(line, 0.5),), "x", "ink")])
        return panel.marking([trip.tags[0] for trip in long], "long road", broken=True)

    def _matching(self, name: str, order: str) -> Panel:
        stops = self._tour(order).path[1:-1]
        requests = [Request(stops[0], stops[1]), Request(stops[2], stops[3])]
        title = f"The {name} matching costs {show(matching_cost(self._instance, requests))}"
        return self._map(title, flights_of(requests), Entry("request", "request"))

    def matchings(self) -> Frame:
        panels = [self._matching("minimal", "adcb"), self._matching("other", "abcd")]
        return Frame("The minimal matching sends the car of a to d, and that of c to b.", panels)

    def routing(self, order: str) -> Frame:
        drop, pickup = order[1], order[2]
        sentence = f"Between the requests, no path of short roads leads from {drop} to {pickup}."
        return Frame(sentence, [self._matching("minimal", order), self._driven(order, "tour1")])

    def optimum(self) -> Frame:
        panels = [self._driven("abcd", "tour0"), self._driven("cdab", "tour1")]
        routed, best = self._tour("adcb").length, self._tour("abcd").length
        formula = [f"ratio = {show(routed)} / {show(best)} = {routed / best:.3g}"]
        return Frame("The left tour keeps to short roads, and is optimal.", panels, formula)

    def stuck(self) -> Frame:
        arcs = moves_of(self._tour("abcd"), "counter")
        walk = [arcs[0], *flights_of([Request("a", "d")]), arcs[-1]]
        path = self._map("The optimal tour is a path", arcs, Entry("tour arc", "arc"))
        stuck = self._map("The walk is stuck at D2", walk, Entry("transport arc", "request"))
        sentence = "The walk is D1 → a ⇒ d → D2. No tour arc leaves D2, and c is not yet served."
        return Frame(sentence, [path, stuck.marking([station_tag("c")], "unserved", broken=True)])


FIGURES = {
    "two matchings": Figure(Example5.matchings, editable=False),
    "a first": Figure(
        partial(Example5.routing, order="adcb"), ("x",), editable=False, button="Example 5: 1"
    ),
    "c first": Figure(
        partial(Example5.routing, order="cbad"), ("x",), editable=False, button="Example 5: 2"
    ),
    "optimum": Figure(Example5.optimum, ("x",), editable=False, button="Example 5: 3"),
    "stuck": Figure(Example5.stuck, editable=False),
}
