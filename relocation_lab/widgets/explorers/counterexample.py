"""The variant without a factor: the paper's Example 5."""

import numpy as np

from ... import examples
from ...drawing.scene import Panel
from ...model import Instance, Request, Schedule
from ...model.instance import tours_are_closed
from ...model.metric import close_under_shortest_paths
from ...model.summary import show
from ...plots.maps import Trip, flights_of, moves_of
from ...plots.roads import direct_links
from ...proofs.inequalities import free_routing, optimum_of, ratio
from ...solvers.matching import minimal_matching
from ..editing.map_explorer import MapExplorer
from ..figures import example_5
from ..runtime import controls
from ..runtime.frames import Formula, FormulaPart, Frame


class CounterexampleExplorer(MapExplorer):
    """Lengthen the long roads of Example 5 of the paper, and watch the ratio grow.

    Controls, for `set`: `x` is the length of the long roads, and `capacity` is L. The switches
    `symmetric` and `backhaul` add an assumption under which the ratio is bounded. The buttons `add`
    (a station), `undo` and `reset` edit the map.

    Parameters
    ----------
    instance
        An instance whose longest distances become x. By default, `examples.example_5()`.

    Attributes
    ----------
    instance
        The instance, with the reader's edits.
    ratio
        The length of the routed matching, divided by that of the optimum.
    """

    _figures = example_5.FIGURES
    _recorded_values = {"x": (1, 2, 3, 5, 10, 20, 50, 100)}
    _figure_hint = "All figures share the value of x."

    def __init__(self, instance: Instance | None = None) -> None:
        super().__init__(instance or examples.example_5())
        given, longest = self.instance, self.instance.distances.max()
        short = {road: d for road, d in direct_links(given).items() if d < longest}
        self._subject = self._first = self._subject.with_roads(short)
        x = max(1, int(np.ceil(longest)))
        self._control("x", controls.slider("x", x, 1, max(100, 2 * x)))
        self._control("capacity", controls.slider("L", given.convoy_capacity, 1, 3))
        self._control("symmetric", controls.switch("symmetric", given.symmetric))
        self._control("backhaul", controls.switch("backhaul", given.backhaul))
        self._add_map_controls()
        self._start()

    def _compute(self) -> int:
        city_map, x = self._subject, self._value("x")
        short, ids = city_map.roads, list(city_map.points)
        if self._value("symmetric"):
            short = {
                way: min(d, short.get(road[::-1], d))
                for road, d in short.items()
                for way in (road, road[::-1])
            }
        roads = {(u, v): x for u in ids for v in ids if u != v} | short
        lengths = np.array([[roads.get((u, v), 0) for v in ids] for u in ids])
        self.instance = instance = city_map.given.replace(
            stations=city_map.stations,
            distances=close_under_shortest_paths(lengths),
            convoy_capacity=self._value("capacity"),
            backhaul=self._value("backhaul"),
            horizon=None,
        )
        self._requests, self._optimum = minimal_matching(instance), optimum_of(instance)
        routed = free_routing(instance)
        self._routed, self.ratio = routed, ratio(routed.total_length, self._optimum.total_length)
        self._lay_out(roads, roads.keys() - short.keys())
        self._example = example_5.Example5(self._map, x)
        return 1 + max(len(_moves(one)) for one in (self._optimum, routed))

    def _on_length(self, origin: str, destination: str, both_ways: bool, length: float) -> None:
        """Change a road's length, without adding a direction that only `symmetric` gave it."""
        city_map, road = self._subject, (origin, destination)
        ways = [road, road[::-1]] if both_ways else [road]
        for way in [way for way in ways if way in city_map.roads] or ways:
            city_map = city_map.with_length(way, length, False)
        self._use(city_map)

    def _driving(
        self, name: str, schedule: Schedule, done: int, colour: str, requests: list[Request]
    ) -> Panel:
        """Return the map with the first `done` moves of a schedule, and with its driver."""
        moves = _moves(schedule, name)[:done]
        trips = [trip._replace(colour=colour, tags=(*trip.tags, name)) for trip, _ in moves]
        length = sum(self.instance.distance(t.origin, t.destination) for t in trips)
        panel = self._map.panel(f"{name}: {show(length)}", trips + flights_of(requests))
        if not moves:
            home = (schedule.busy_tours or schedule.tours)[0].start
            return panel.adding(self._map.driver("driver", home, home, 0, colour))
        last, load = moves[-1]
        return panel.adding(self._map.driver("driver", last.origin, last.destination, load, colour))

    def _frame(self, step: int) -> Frame:
        instance, L = self.instance, self.instance.convoy_capacity
        optimum, routed = (show(one.total_length) for one in (self._optimum, self._routed))
        promise = "No theorem covers this variant."
        if tours_are_closed(instance):
            promise = f"Theorem 4 promises at most L+1 = {L + 1}."
        elif self._value("symmetric"):
            promise = f"Theorem 5 promises at most 2(L+1) = {2 * L + 2}."
        sentence = (
            f"The optimum is {optimum}, and serving the matching takes {routed}: "
            f"a ratio of {self.ratio:.3g}. {promise}"
        )
        panels = [
            self._driving("Serving the matching", self._routed, step, "tour1", self._requests),
            self._driving("Optimum", self._optimum, step, "tour0", []),
        ]
        formula: Formula = ["ratio =", FormulaPart(routed, "Serving the matching", "tour1"), "/"]
        formula += [FormulaPart(optimum, "Optimum", "tour0"), f"= {self.ratio:.3g}"]
        return Frame(sentence, panels, formula)


def _moves(schedule: Schedule, layer: str = "") -> list[tuple[Trip, int]]:
    """Return each move with its load, tour after tour."""
    tours = schedule.busy_tours
    return [pair for t in tours for pair in zip(moves_of(t, "", layer), t.loads, strict=True)]
