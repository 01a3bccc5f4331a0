"""The figures of the reduction from three-dimensional matching, Theorem 16A (lesson 16)."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, partial

import networkx as nx

from ...drawing.scene import Panel
from ...examples import Triple
from ...model import Instance, Schedule, check
from ...model.summary import count, show
from ...plots.bars import Bar, bars_panel
from ...plots.shape_tags import station_tag
from ...plots.triples import TriplesMap, puzzle_panel
from ...proofs.beyond import hardness
from ..runtime.frames import DoesNotApply, Figure, Frame

_TABLE, _CITY = (215, 190), (400, 245)
_FACTOR = 3  # of the imagined method


class Reduction:
    """A puzzle, a choice of its triples, and its city. Each public method draws one figure."""

    def __init__(self, triples: Sequence[Triple], chosen: Collection[int], city: Instance) -> None:
        self._triples, self._chosen, self._city = triples, sorted(chosen), city
        self._m, self._n = len(triples), len({x for x, _, _ in triples})
        self._table, self._map = puzzle_panel(triples, chosen, _TABLE), TriplesMap(city, _CITY)
        self._is_solved = hardness.is_perfect(triples, chosen)
        self.schedule = hardness.schedule_for(city, triples, chosen)

    def _beside_the_table(self, sentence: str, panel: Panel, marked: Iterable[str] = ()) -> Frame:
        return Frame(sentence, [self._table, panel.marking(map(station_tag, marked))])

    def puzzle(self) -> Frame:
        verdict = "Choose rows so that each element is used exactly once."
        if self._is_solved:
            verdict = "Each element is used exactly once: this is a solution."
        sentence = f"You have chosen {len(self._chosen)} of the {self._m} triples. {verdict}"
        return Frame(sentence, [self._table])

    def following(self, roads: int | None = None) -> Frame:
        """The drivers follow the choice, and the stations whose task is not met are marked."""
        broken = check(self._city, self.schedule).violations
        wrong = [v.station for v in broken if v.rule == "task" and v.station]
        sentence = f"Every task is met, and the total length is {show(self.schedule.total_length)}."
        if wrong:
            sentence = f"With this choice, the task is not met at {count(len(wrong), 'station')}."
        panel = self._map.tours("The drivers follow the choice", self.schedule, roads)
        return Frame(
            sentence, [self._table, panel.marking(map(station_tag, wrong), "not met", True)]
        )

    def _only(self, roads: Collection[tuple[str, str]], title: str) -> Panel:
        return self._map.city(title, roads).focusing(station_tag(v) for road in roads for v in road)

    def one_triple(self) -> Frame:
        (x, y, z), roads = self._triples[0], self._map.roads
        own = [*roads.in_edges(["t1-", "t1+"]), *roads.out_edges(["t1-", "t1+"])]
        sentence = (
            f"The triple t1 = (x{x}, y{y}, z{z}) is entered from car {x} and from Y {y}. It is "
            f"left toward Z {z} or toward E."
        )
        return self._beside_the_table(sentence, self._only(own, "The roads of t1"), ["t1-", "t1+"])

    def _drivers_from(self, depots: str, title: str) -> Panel:
        if not self._is_solved:
            raise DoesNotApply("the chosen triples are not a perfect matching")
        tours = [tour for tour in self.schedule.tours if tour.start[0] in depots]
        return self._map.tours(title, Schedule(tuple(tours)))

    def _names(self, positions: Iterable[int]) -> str:
        return ", ".join(f"t{position + 1}" for position in positions) or "none"

    def from_x(self) -> Frame:
        sentence = (
            f"The drivers from X take the chosen triples ({self._names(self._chosen)}). They drive "
            f"5 roads each, and {5 * self._n} in all."
        )
        return self._beside_the_table(sentence, self._drivers_from("X", "The drivers from X"))

    def from_y(self) -> Frame:
        others = [position for position in range(self._m) if position not in self._chosen]
        sentence = (
            f"The drivers from Y take the other triples ({self._names(others)}). They drive 3 "
            f"roads each, and {3 * len(others)} in all."
        )
        return self._beside_the_table(sentence, self._drivers_from("Y", "The drivers from Y"))

    def dead_end(self) -> Frame:
        roads = self._map.roads.subgraph(nx.descendants(self._map.roads, "t1-") | {"t1-"}).edges
        sentence = (
            f"These are all the short roads that a driver can reach from t1. None leads to another "
            f"triple. There are {count(len(self._city.homes), 'driver')} for {self._m} triples."
        )
        return self._beside_the_table(sentence, self._only(roads, "No way on to another triple"))

    def loaded_through(self) -> Frame:
        panel = self._drivers_from("X", "In with a car, and out with a car")
        x, _, z = self._triples[self._chosen[0]]
        name = self._names(self._chosen[:1])
        sentence = (
            f"The driver from X {x} arrives at {name} with 1 car, drops 1 and picks up 1. The car "
            f"that is left can only go to Z {z}."
        )
        return self._beside_the_table(
            sentence, panel, [f"car {x}", f"{name}-", f"{name}+", f"Z {z}"]
        )

    def different_z(self) -> Frame:
        panel = self._drivers_from("X", "One car for each drop of Z")
        drops = [v for v in self._city.ids if v.startswith("Z ")]
        sentence = (
            f"The {self._n} drivers from X bring one car each to the {self._n} drops of Z, and "
            "each of those needs exactly one."
        )
        return self._beside_the_table(sentence, panel, drops)

    def different_y(self) -> Frame:
        y = self._triples[0][1]
        panel = self._drivers_from("XY", f"The triples with y{y}")
        with_y = [position for position, triple in enumerate(self._triples) if triple[1] == y]
        left = self._names(position for position in with_y if position in self._chosen)
        sentence = (
            f"The triples with y{y} are {self._names(with_y)}, and Y {y} has "
            f"{count(len(with_y) - 1, 'driver')}. That leaves {left} for a driver from X."
        )
        return self._beside_the_table(sentence, panel, [f"Y {y}", *(f"t{i + 1}+" for i in with_y)])

    @cached_property
    def _optimum(self) -> Schedule:
        return hardness.shortest_schedule(self._city)

    def optimum(self) -> Frame:
        legs = [leg for tour in self._optimum.busy_tours for leg in self._map.legs(tour)]
        long = [leg for leg in legs if not self._map.roads.has_edge(*leg)]
        sentence = f"An optimal schedule has length {show(self._optimum.total_length)}."
        sentence += "".join(f" It takes the long road from {u} to {v}." for u, v in long)
        panel = self._map.tours("An optimal schedule", self._optimum)
        return self._beside_the_table(sentence, panel, [v for leg in long for v in leg])

    def gap(self, both_cases: bool = False) -> Frame:
        short = hardness.short_length(self._triples)
        most, W = _FACTOR * short, _FACTOR * short + 1
        bars = [
            Bar(f"solvable: OPT ≤ 3m + 2n = {short}", [(short, "tour0")]),
            Bar(f"solvable: the method's length ≤ {most}", [(most, "load")]),
            Bar(f"one long road: W = {W}", [(W, "broken")]),
        ]
        sentence = f"For m = {self._m}, n = {self._n} and ρ = {_FACTOR}, we choose W = {W}."
        if both_cases:
            bars[2] = Bar(f"not solvable: the method's length ≥ {W}", [(W, "broken")])
            sentence = f"A length of at most {most} means yes, and one of at least {W} means no."
        return Frame(sentence, [bars_panel("The gap", bars, "total length", (380, 170))])


FIGURES = {
    "puzzle": Figure(Reduction.puzzle, ("clear",)),
    "drivers": Figure(Reduction.following, ("clear",)),
    "one triple": Figure(Reduction.one_triple),
    "drivers from X": Figure(Reduction.from_x, button="Theorem 16A: X"),
    "drivers from Y": Figure(Reduction.from_y, button="Theorem 16A: Y"),
    "dead end": Figure(Reduction.dead_end),
    "loaded through": Figure(Reduction.loaded_through),
    "different z": Figure(Reduction.different_z),
    "different y": Figure(Reduction.different_y),
    "optimum": Figure(Reduction.optimum),
    "gap": Figure(Reduction.gap, editable=False),
    "both cases": Figure(partial(Reduction.gap, both_cases=True), editable=False),
}
