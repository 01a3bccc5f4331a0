"""The figures of Proposition 11A: how often tours leave a set S of stations (lesson 11)."""

from itertools import pairwise
from typing import NamedTuple

from ...drawing.labels import Labeller
from ...drawing.scene import Entry, Panel, Shape
from ...drawing.styles import signed
from ...model import Schedule, Tour
from ...model.summary import how_often
from ...plots.bars import Bar, bars_panel
from ...plots.maps import CityMap, Trip
from ...plots.shape_tags import move_tag, station_tag
from ..runtime.frames import SMALL_CHART, DoesNotApply, Figure, Frame

_KINDS = {(True, False): "exit", (False, True): "entry"}  # by whether a move's ends lie in S
_COLOURS = {"exit": "tour0", "entry": "tour3"}


class Solved(NamedTuple):
    """A city's small map, and the best schedule that the search has found in it."""

    city: CityMap
    schedule: Schedule | None

    @property
    def tours(self) -> list[Tour]:
        """The tours of the drivers who have work."""
        if not self.schedule:
            raise DoesNotApply("the search has found no schedule")
        return self.schedule.busy_tours


class _Crossings:
    """The moves across the border of a set S, whose total task s has the given sign.

    S is the station with the largest such task, and its nearest neighbour if that keeps the sign.
    """

    def __init__(self, example: Solved, sign: int = 1) -> None:
        self._city, instance = example.city, example.city.instance
        tasks = {v: task for v, task in instance.tasks.items() if v not in instance.depots}
        if not any(sign * task > 0 for task in tasks.values()):
            raise DoesNotApply(f"only depots are {'overfull' if sign > 0 else 'underfull'}")
        first = max(tasks, key=lambda v: sign * tasks[v])
        pair = sorted(tasks, key=lambda v: (v != first, instance.distance(first, v)))[:2]
        self.S = S = pair if sign * sum(tasks[v] for v in pair) > 0 else [first]
        self.s, self.L = sum(tasks[v] for v in S), instance.convoy_capacity
        self._moves = [
            (Trip(u, v, (move_tag(tour.driver, i), _KINDS.get((u in S, v in S), ""))), load)
            for tour in example.tours
            for i, ((u, v), load) in enumerate(zip(pairwise(tour.path), tour.loads, strict=True))
        ]

    def loads(self, kind: str) -> dict[str, int]:
        """Return the load on each exit or on each entry, by the move's tag."""
        return {trip.tags[0]: load for trip, load in self._moves if kind in trip.tags}

    def map(self, title: str, *kinds: str) -> Panel:
        """Return the tours with S marked, and with the loads on these kinds of crossing."""
        trips = [t._replace(colour=_COLOURS.get(t.tags[1], "road")) for t, _ in self._moves]
        panel, labeller = self._city.panel(title, trips), Labeller(self._city.view, ())
        lines, labels = {shape.key: shape.points for shape in panel.shapes}, []
        for kind in kinds:
            for tag, load in self.loads(kind).items():
                label = Shape(f"{tag} load", "weight", lines[tag], str(load), _COLOURS[kind])
                labels += labeller.on(label, (0.5, 0.25, 0.75))
        legend = [Entry(kind, "arc", colour) for kind, colour in _COLOURS.items()]
        panel = Panel(title, panel.view, [*panel.without_style("length").shapes, *labels], legend)
        return panel.marking(map(station_tag, self.S), "S")


def _crossings(example: Solved) -> Frame:
    border = _Crossings(example)
    exits, entries = (how_often(len(border.loads(kind))) for kind in _COLOURS)
    sentence = f"The tours leave the marked set S {exits}, and they enter it {entries}."
    return Frame(sentence, [border.map("As many exits as entries")])


def _cars_across(example: Solved) -> Frame:
    border = _Crossings(example)
    out, back = (sum(border.loads(kind).values()) for kind in _COLOURS)
    sentence = f"The tasks in S add up to s = {signed(border.s)}, and out − in = {out} − {back}."
    return Frame(sentence, [border.map("The load on each crossing", *_COLOURS)])


def _room(example: Solved, sign: int) -> Frame:
    border, kind = _Crossings(example, sign), "exit" if sign > 0 else "entry"
    loads, L, s = border.loads(kind).values(), border.L, border.s
    bars = [
        Bar(f"|s| = {abs(s)}", [(abs(s), "highlight")]),
        Bar(f"{'out' if sign > 0 else 'in'} = {sum(loads)}", [(n, _COLOURS[kind]) for n in loads]),
        Bar(f"L · exits(S) = {L} · {len(loads)}", [(L, "load") for _ in loads]),
    ]
    chart = bars_panel("Each bar fits into the next", bars, "cars", SMALL_CHART)
    sentence = f"Here s = {signed(s)}, and each {kind} has room for at most L = {L}."
    return Frame(sentence, [border.map(f"The load on each {kind}", kind), chart])


FIGURES = {
    "crossings": Figure(_crossings, button="Exits: 1"),
    "cars across": Figure(_cars_across, button="Exits: 2"),
    "cars to give": Figure(lambda example: _room(example, 1), button="Exits: 3"),
    "cars to get": Figure(lambda example: _room(example, -1)),
}
