"""The figures of the transport estimate: Proposition 6A, and Lemmas 3 and 4 (lesson 6)."""

from dataclasses import replace
from functools import cached_property

from ... import proofs
from ...drawing.scene import Entry, Panel, Shape
from ...model.summary import count, show
from ...plots.counters import Unrolled
from ...plots.graphs import Rings
from ...plots.shape_tags import arc_tag, node_tag, request_tag
from ...proofs import Case
from ...proofs.case import Arc, Node
from ...proofs.counters import path_along_tour
from ..runtime.frames import SMALL_CHART, SMALL_RING, Figure, Frame
from .walks import levels, require_feasible


def _spans(unrolled: Unrolled) -> Panel:
    """Return the requests along the tour, without the numbers of actions inside them."""
    return replace(unrolled.spans().without_style("number"), legend=[Entry("request", "request")])


def _bars(case: Case) -> Panel:
    """Return the estimate of a case's requests, without the load."""
    return Unrolled(case, SMALL_CHART).estimate().without_style("curve").without_style("frame")


class Estimates:
    """A tour and its requests. Each public method draws one figure.

    Those of Lemmas 3 and 4 pair the tour first in, first out, whatever the case's requests are.
    """

    def __init__(self, case: Case) -> None:
        self._case, self._L = case, case.convoy_capacity
        self._unrolled = Unrolled(case, SMALL_CHART)

    def estimate(self) -> Frame:
        sentence = "Each bar on the right counts the requests that lie above its arc on the left."
        return Frame(sentence, [_spans(self._unrolled), _bars(self._case)])

    def detours(self) -> list[Frame]:
        """For each request, its transport arc beside its way along the tour."""
        case, frames = self._case, []
        graph = Rings(case, SMALL_RING).graph(weights=True)
        for p, q in case.transport_arcs:
            way = path_along_tour(case, p, q)
            shown = [request_tag((p, q)), *map(arc_tag, way), *map(node_tag, case.nodes)]
            rings = graph.focusing(shown).marking(map(arc_tag, way), "the way along the tour")
            lengths = " + ".join(show(case.weight(arc)) for arc in way)
            sentence = f"The request {p} ⇒ {q} is no longer than the tour arcs that it passes."
            formula = [f"{show(case.weight((p, q)))} ≤ {lengths}"]
            frames.append(Frame(sentence, [rings.titled("Direct, or along the tour")], formula))
        return frames

    def charges(self) -> Frame:
        """A table with a row for each request, which holds the length of each arc it passes."""
        case, entries = self._case, []
        for row, request in enumerate(case.transport_arcs, 1):
            for arc in path_along_tour(case, *request):
                at, tags = (complex(self._unrolled.left[arc] + 0.5, row),), (arc_tag(arc),)
                key, length = f"charge {row} {tags[0]}", show(case.weight(arc))
                entries.append(Shape(key, "count", at, length, offset=13j, tags=tags))
        table = _spans(self._unrolled).adding(entries).titled("w(α), once for each passage")
        estimate = proofs.transport_estimate(case)
        terms = " + ".join(f"{times}·{show(case.weight(arc))}" for arc, times in estimate.items())
        total = sum(times * case.weight(arc) for arc, times in estimate.items())
        cost = sum(map(case.weight, case.transport_arcs))
        sentence = f"The requests cost {show(cost)}. The formula adds up their ways by columns."
        return Frame(sentence, [table, _bars(case)], [f"{terms} = {show(total)}"])

    @cached_property
    def _close(self) -> Case:
        require_feasible(self._case)
        return proofs.close_distance(self._case)

    @cached_property
    def _own(self) -> Panel:
        """First in, first out. Its arrows have keys of their own, so they cannot be dragged."""
        panel = _spans(Unrolled(self._close, SMALL_CHART)).titled("First in, first out")
        arrows = [s._replace(key=f"own {s.key}") for s in panel.shapes if "requests" in s.tags]
        return panel.without_tag("requests").adding(arrows)

    def _inside(self, request: Arc) -> list[Node]:
        return self._close.nodes[request[0].position + 1 : request[1].position]

    @cached_property
    def _longest(self) -> Arc:
        return max(self._close.transport_arcs, key=lambda request: len(self._inside(request)))

    def _at(self, arc: Arc, name: str, spans: Panel) -> list[Panel]:
        """The requests beside the load, with one tour arc named in both."""
        return [self._unrolled.naming(p, {arc: name}) for p in (spans, self._unrolled.stacks(None))]

    def forward(self) -> Frame:
        p, q = self._longest
        i, alpha = self._close.drops.index(q) + 1, self._close.tour_arcs[q.position]
        pickups = sum(v.position < q.position for v in self._close.pickups)
        sentence = f"Take i = {i}. Before α lie {count(i, 'drop')} and {count(pickups, 'pickup')}."
        spans = self._own.marking([node_tag(p), node_tag(q)], "the i-th pickup and drop")
        return Frame(sentence, self._at(alpha, "α", spans), [f"pickups(α) = {pickups} ≥ i = {i}"])

    def other_cars(self, cars: int) -> Frame:
        """The drops (`cars` is −1) or the pickups (1) inside the longest request."""
        (p, q), arcs = self._longest, self._close.tour_arcs
        nodes = [v for v in self._inside((p, q)) if v.cars == cars]
        kind, age, name, arc = "drops", "earlier", "α", arcs[p.position]
        if cars > 0:
            kind, age, name, arc = "pickups", "later", "β", arcs[q.position - 1]
        others = [r for r in self._close.transport_arcs if r[0] in nodes or r[1] in nodes]
        shown = [*map(request_tag, [(p, q), *others]), *map(node_tag, self._close.nodes)]
        spans = self._own.focusing(shown).marking(map(node_tag, nodes), f"{kind} inside")
        sentence = (
            f"Our car goes {p} ⇒ {q}. The {kind} inside this request belong to the {age} cars "
            f"that are on board with ours on {name}."
        )
        formula = [f"{len(nodes)} = load({name}) − 1 ≤ L − 1 = {self._L - 1}"]
        return Frame(sentence, self._at(arc, name, spans.titled(f"The {age} cars")), formula)

    def longest(self, printed: bool = False) -> Frame:
        """The longest request, against the bound of Lemma 3 or against the `printed` one."""
        (p, q), inside = self._longest, self._inside(self._longest)
        sentence = (
            f"Follow {p} ⇒ {q}, the longest request, with {count(len(inside), 'action')} inside."
        )
        name, bound = "2(L−1)", 2 * (self._L - 1)
        if printed:
            name, bound = "L", self._L
            sentence += " No pairing does better. To break the printed bound L, try +++-+-+---."
        fails = len(inside) > bound
        spans = self._own.focusing([request_tag((p, q)), *map(node_tag, [p, q, *inside])])
        spans = spans.marking(map(node_tag, inside), "inside", fails).titled(f"At most {name}?")
        return Frame(sentence, [spans], [f"{len(inside)} {'>' if fails else '≤'} {name} = {bound}"])

    @property
    def _alpha(self) -> Arc:
        """The arc of Lemma 4's proof. Midway, requests tend to lie on both sides of it."""
        return self._close.tour_arcs[self._close.pickups[len(self._close.pickups) // 2].position]

    def passing(self) -> Frame:
        passing = count(proofs.transport_estimate(self._close)[self._alpha], "request")
        spans = self._own.focusing([arc_tag(self._alpha), *map(node_tag, self._close.nodes)])
        sentence = f"The arc α is passed by {passing}. A pale request has both ends on one side."
        return Frame(sentence, [self._unrolled.naming(spans, {self._alpha: "α"})])

    def counting(self) -> Frame:
        before = self._close.nodes[1 : self._alpha[0].position + 1]
        pickups, drops = sum(v.cars > 0 for v in before), sum(v.cars < 0 for v in before)
        sentence = f"Before α lie {count(pickups, 'pickup')} and {count(drops, 'drop')}."
        spans = self._own.marking(map(node_tag, before), "before α")
        bars = Unrolled(self._close, SMALL_CHART).estimate().titled("The estimate is the load")
        panels = [self._unrolled.naming(panel, {self._alpha: "α"}) for panel in (spans, bars)]
        return Frame(sentence, panels, [f"estimate(α) = {pickups} − {drops} = load(α)"])

    def level(self) -> Frame:
        walk = proofs.algorithm_2(self._case)
        bars = [shape for shape in _bars(self._close).shapes if "estimate" in shape.tags]
        stacks = self._unrolled.stacks(walk).without_tag("load").adding(bars)
        legend = [Entry("estimate", "bar", "estimate"), *stacks.legend[1:]]
        stacks = replace(stacks, title="The stacks are level", legend=legend)
        sentence = (
            "The counters come from the requests in the circle, and the estimate from first in, "
            f"first out. Their sum is level, at c = {max(levels(walk).values())}."
        )
        rings = Rings(self._case, SMALL_RING).walk(walk).titled("Any requests, and their counters")
        return Frame(sentence, [rings, stacks.with_y(name="estimate + counter")])


FIGURES = {
    "estimate": Figure(Estimates.estimate, ("shuffle",)),
    "one request": Figure(Estimates.detours),
    "all requests": Figure(Estimates.charges),
    "pickup before drop": Figure(Estimates.forward, button="Lemma 3: 1"),
    "earlier cars": Figure(lambda example: example.other_cars(-1)),
    "later cars": Figure(lambda example: example.other_cars(1)),
    "longest request": Figure(Estimates.longest, ("pattern",), button="Lemma 3: 2"),
    "printed bound": Figure(
        lambda example: example.longest(printed=True), button="Lemma 3: as printed"
    ),
    "passing an arc": Figure(Estimates.passing, button="Lemma 4: 1"),
    "estimate is load": Figure(Estimates.counting, button="Lemma 4: 2"),
    "level stacks": Figure(Estimates.level, ("shuffle",), button="Lemma 4: 3"),
}
