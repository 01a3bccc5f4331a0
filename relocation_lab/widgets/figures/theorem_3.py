"""The figures of Theorem 3's proof (lesson 7): the chain of inequalities, one line at a time."""

from collections.abc import Sequence
from functools import cached_property

from ...drawing.scene import Entry, Panel
from ...model.summary import show
from ...plots.areas import OPTIMUM, RECTANGLE, ROUTED, STRETCHED, SWAPPED, WALK, Areas
from ...plots.bars import Bar, bars_panel
from ...plots.counters import Unrolled
from ...plots.graphs import Rings
from ...plots.maps import CityMap
from ...plots.shape_tags import arc_tag, request_tag
from ...proofs import Chain
from ...proofs.case import Arc
from ...proofs.counters import path_along_tour
from ..runtime.frames import SMALL_CHART, DoesNotApply, Figure, Frame
from .walks import levels, narrate

_RING, _AREA, _BARS = (250, 240), (300, 170), (270, 190)  # pixels


class Theorem3:
    """The chain on one instance. Each public method draws one figure of it."""

    def __init__(self, chain: Chain, city: CityMap) -> None:
        self._chain, self._city, self._case = chain, city, chain.walk.case
        self._values = [show(term.value) for term in chain.terms]

    @cached_property
    def _areas(self) -> Areas:
        if len(self._case.instance.depots) > 1 or len(self._case.tours) != 1:
            raise DoesNotApply("it needs one depot, and an optimum that is one tour with some cars")
        return Areas(self._chain, _AREA)

    @cached_property
    def _rings(self) -> Rings:
        return Rings(self._areas.case, _RING)

    @cached_property
    def _close_rings(self) -> Panel:
        rings = Rings(self._areas.close, _RING).graph(weights=True)
        pale = [s._replace(colour="estimate") if s.style == "request" else s for s in rings.shapes]
        legend = [Entry("tour arc", "arc"), Entry("close request", "request", "estimate")]
        return Panel("Close requests, and all lengths", rings.view, pale, legend)

    def _added(self, arcs: Sequence[Arc]) -> str:
        """Return the arcs' lengths as a sum with its result, such as '3 + 5 = 8'."""
        lengths = [self._case.weight(arc) for arc in arcs]
        terms = " + ".join(map(show, lengths))
        return f"{terms} = {show(sum(lengths))}" if len(lengths) > 1 else terms

    def _tour_graph(self) -> Panel:
        return self._rings.graph(transport=False, weights=True).titled("The tour arcs, with w(α)")

    def _routing(self) -> Panel:
        title = f"The best routing: {self._values[ROUTED]}"
        return self._city.tours(title, self._chain.routed.busy_tours)

    def optimal_tour(self) -> Frame:
        sentence = (
            "The optimal tour has a node for each car that it picks up or drops. Its tour arcs "
            f"add up to OPT: {self._added(self._case.tour_arcs)}."
        )
        city = self._city.tours("An optimal tour", self._chain.optimum.busy_tours)
        return Frame(sentence, [city, self._tour_graph()])

    def one_row(self) -> Frame:
        sentence = (
            "The optimal tour pays for each tour arc once, so its blocks make one row. The area is "
            f"{self._values[OPTIMUM]} · 1 = OPT. An arc of length 0 has no block."
        )
        row = self._areas.stacks(dict.fromkeys(self._case.tour_arcs, 1))
        return Frame(sentence, [self._tour_graph(), row.titled("One lap is one row")])

    def matching(self) -> Frame:
        sentence = (
            "Each car of the matching becomes a transport arc, with its length in a box. Together "
            f"they cost M = {self._added(self._case.transport_arcs)}."
        )
        city = self._city.tours("The matching", (), self._case.requests)
        return Frame(sentence, [city, self._rings.graph(weights=True).titled("Its transport arcs")])

    def walking(self) -> list[Frame]:
        walk, frames = self._chain.walk, []
        for done in range(len(walk.steps) + 1):
            rings = self._rings.walk(walk, done).titled("The walk, with its counters")
            paid = show(sum(self._case.weight((s.tail, s.head)) for s in walk.steps[:done]))
            sentence = narrate(walk, done)
            if done == len(walk.steps):
                sentence = f"Each stack is as high as its counter. All blocks add up to {paid}."
            frames.append(Frame(sentence, [rings, self._areas.walk(done).titled(f"Paid: {paid}")]))
        return frames

    def line_1(self) -> Frame:
        area = self._areas.walk().titled(f"The walk: {self._values[WALK]}")
        sentence = (
            f"The best routing is {self._chain.routed.busy_tours[0].describe()}. The walk also "
            f"serves the matching, hence {self._values[ROUTED]} ≤ {self._values[WALK]}."
        )
        return Frame(sentence, [self._routing(), area])

    def line_2(self) -> Frame:
        sentence = (
            f"The close-distance requests cost F = {self._added(self._areas.close.transport_arcs)}."
            f" The line under them has length M = {self._added(self._case.transport_arcs)}."
        )
        title = f"Requests swapped: {self._values[WALK]} ≤ {self._values[SWAPPED]}"
        return Frame(sentence, [self._close_rings, self._areas.swapped().titled(title)])

    def one_request(self) -> Frame:
        """Stretch the request that gains the most by it."""
        close, w = self._areas.close, self._case.weight
        paths = {arc: path_along_tour(close, *arc) for arc in close.transport_arcs}
        request = max(paths, key=lambda arc: sum(map(w, paths[arc])) - w(arc))
        sentence = (
            f"The request {request[0]} ⇒ {request[1]} has length {show(w(request))}. Its block "
            f"gives way to one on each tour arc that it passes: {self._added(paths[request])}."
        )
        rings = self._close_rings.marking([request_tag(request), *map(arc_tag, paths[request])])
        area = self._areas.stretched([request]).marking([request_tag(request)])
        return Frame(sentence, [rings, area.titled("One request, stretched")])

    def line_3(self) -> Frame:
        sentence = "Each tour arc has a pale block for each request that passes it: its estimate."
        area = self._areas.stretched(self._areas.close.transport_arcs)
        title = f"All stretched: {self._values[SWAPPED]} ≤ {self._values[STRETCHED]}"
        return Frame(sentence, [self._close_rings, area.titled(title)])

    def line_4(self) -> Frame:
        title = f"In the rectangle: {self._values[STRETCHED]} ≤ {self._values[RECTANGLE]}"
        area = self._areas.panel(RECTANGLE).titled(title)
        sentence = (
            "Each arc of positive length has as many pale blocks as its load. Stacks have height "
            f"{max(levels(self._chain.walk).values())}, and L+1 is {self._areas.height}."
        )
        loads = Unrolled(self._case, SMALL_CHART).stacks(None).without_style("limit")
        return Frame(sentence, [loads, area])

    def whole_chain(self) -> Frame:
        names = {OPTIMUM: "OPT", ROUTED: "best routing", WALK: "(1) the walk"}
        names |= {SWAPPED: "(2) swapped", STRETCHED: "(3) stretched", RECTANGLE: "(4) (L+1)·OPT"}
        bars = [
            Bar(f"{name}: {self._values[i]}", [(self._chain.terms[i].value, "road")])
            for i, name in names.items()
        ]
        sentence = (
            "No bar is shorter than the one above it. The ratio, second bar over first, is "
            f"{self._chain.ratio:.3g}. The factor, last bar over first, is {self._areas.height}."
        )
        return Frame(sentence, [self._routing(), bars_panel("The chain", bars, "length", _BARS)])


FIGURES = {
    "optimal tour": Figure(Theorem3.optimal_tour, ("reset",)),
    "one row": Figure(Theorem3.one_row, editable=False),
    "matching": Figure(Theorem3.matching),
    "walk": Figure(Theorem3.walking, editable=False),
    "line 1": Figure(Theorem3.line_1),
    "line 2": Figure(Theorem3.line_2, editable=False),
    "one request": Figure(Theorem3.one_request, editable=False),
    "line 3": Figure(Theorem3.line_3, editable=False),
    "line 4": Figure(Theorem3.line_4, editable=False),
    "the chain": Figure(Theorem3.whole_chain, ("capacity", "reset")),
}
