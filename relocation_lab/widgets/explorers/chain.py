"""The chain of inequalities behind Theorem 3, on a city that the reader edits."""

from dataclasses import replace

import ipywidgets as w

from ... import examples, proofs
from ...drawing.scene import Entry, Panel
from ...model import Instance
from ...model.summary import show
from ...plots.areas import CONSTRUCTED, LAYERS, RECTANGLE, ROUTED, STRETCHED, SWAPPED, WALK, Areas
from ...plots.charts import LINES, sign_before
from ...plots.maps import Trip, moves_of
from ...plots.shape_tags import arc_tag, request_tag
from ...proofs import Case
from ...proofs.own_walks import NOT_WRITTEN, WalkOf, chain_with, own_walk
from ..editing.map_explorer import MapExplorer
from ..figures import theorem_3
from ..figures.walks import levels
from ..runtime import controls
from ..runtime.frames import CHART, Formula, FormulaPart, Frame

# The tag of the shapes that make up each term.
_TAGS = [*(f"{layer}tours" for layer in LAYERS), "walk", "swapped", "stacks", *["rectangle"] * 2]
_SCHEDULES = ("An optimal schedule", "The best routing of the matching", "The walk, corners cut")
_HALVES = {CONSTRUCTED: "(1), first half:", WALK: "(1), second half:"}
_IN_THE_PICTURE = {
    ROUTED: "Its moves lie end to end, in rows.",
    WALK: "This is the walk: the stacks are its empty trips, and its loaded trips wait above.",
    SWAPPED: "Above, the close-distance requests reach at least as far as the matching's cost M.",
    STRETCHED: "Stretched over those arcs, the requests fall onto the stacks.",
    RECTANGLE: "Everything fits into the rectangle.",
}


class ChainExplorer(MapExplorer):
    """Go down the chain of inequalities of Theorem 3 of the paper, with each term as an area.

    Controls, for `set`: `capacity` is L. `origin` and `destination` choose a road by the positions
    of its stations, and `length` sets its length. The buttons `add` (a station), `undo` and `reset`
    edit the map.

    Parameters
    ----------
    instance
        An instance that is small enough to solve exactly. By default, `examples.figure_2()`.
    walk_of
        Your own function `walk_of(size, drop_of)` from lesson 5, whose walk then gives the chain.
        The optimum must be a single tour. The figures of the proof keep to Algorithm 2, as does the
        explorer while the function returns `...`.

    Attributes
    ----------
    instance
        The instance, with the reader's edits.
    chain
        The terms of the chain for that instance.
    """

    _follows_the_end = False
    _figures = theorem_3.FIGURES
    _proof_buttons = {f"Theorem 3: ({line})": step for step, line in LINES.items() if step >= WALK}

    def __init__(self, instance: Instance | None = None, *, walk_of: WalkOf | None = None) -> None:
        super().__init__(instance or examples.figure_2())
        self._walk_of = walk_of
        names = [(show(v), i) for i, v in enumerate(self.instance.ids)]
        self._control("capacity", controls.slider("L", self.instance.convoy_capacity, 1, 5))
        self._control("origin", controls.menu("the road from", names), shown=False)
        self._control("destination", controls.menu("to", names[1:] + names[:1]), shown=False)
        self._control("length", w.FloatText(description="is"), self._read_length, shown=False)
        self._add_map_controls()
        self._start(0)

    def _road(self) -> tuple[str, str]:
        ids = self._first.given.ids
        return ids[self._value("origin")], ids[self._value("destination")]

    def _read_length(self) -> None:
        self.instance.distance(*self._road())  # which refuses a station that was removed
        self._apply("length", *self._road(), self._first.given.symmetric, self._value("length"))

    def _compute(self) -> int:
        self.instance = self._without_horizon()
        by_rule = proofs.chain(self.instance)
        self._own = None if self._walk_of is None else own_walk(by_rule.walk.case, self._walk_of)
        self.chain = chain_with(by_rule, self._own) if self._own else by_rule
        self._areas = Areas(self.chain, CHART)
        self._lay_out()
        self._example = theorem_3.Theorem3(by_rule, self._small_map())
        return len(self.chain.terms)

    def _arrive(self, step: int) -> None:
        super()._arrive(step)
        if all(station in self.instance for station in self._road()):
            self.set(length=self.instance.distance(*self._road()))

    def _frame(self, step: int) -> Frame:
        chain = self.chain
        remarks = [self._inequality(step), _IN_THE_PICTURE.get(step)]
        if step == RECTANGLE and self._excess():
            remarks[-1] = "The stacks rise above the rectangle."
        sentence = self._whose_walk() + " ".join(filter(None, remarks))
        sentence += f" The ratio of this instance is {chain.ratio:.3g}."
        formula: Formula = []
        for i, term in enumerate(chain.terms):
            part = FormulaPart(f"{term.name} = {show(term.value)}", _TAGS[i])
            formula += [sign_before(chain, i)] if i else []
            formula.append(part._replace(colour="highlight") if i == step else part)
        return Frame(sentence, [self._city(step), self._area(step)], formula)

    def _whose_walk(self) -> str:
        if not self._own:
            return "" if self._walk_of is None else NOT_WRITTEN
        if not self.chain.links[RECTANGLE - 1]:  # the other lines hold for every walk
            return f"With your walk, line ({LINES[RECTANGLE]}) breaks. "
        return "With your walk, every line holds. "

    def _excess(self) -> int:
        """Return how far the stacks of the reader's walk rise above L + 1."""
        return max(0, max(levels(self._own).values()) - self._areas.height) if self._own else 0

    def _area(self, step: int) -> Panel:
        """Return the term as an area, with the waiting requests lifted clear of the stacks."""
        panel, lift = self._areas.panel(step), self._excess()
        shapes = [
            shape._replace(points=tuple(point + lift * 1j for point in shape.points))
            if {"matching", "close"} & set(shape.tags)
            else shape
            for shape in panel.shapes
        ]
        return replace(panel, shapes=shapes).with_y(last=panel.view.y.last + lift)

    def _inequality(self, step: int) -> str:
        """Say how the term at this step compares with the one before it, and why."""
        term = self.chain.terms[step]
        if not step:
            return f"The optimum has length {show(term.value)}."
        link = self.chain.links[step - 1]
        verdict = f"because {term.reason}" if link else f"fails: it needs that {term.reason}"
        sentence = f"{link.what} ({link.formula}) {verdict}."
        return f"{_HALVES.get(step, f'({LINES[step]})')} {sentence}" if step in LINES else sentence

    def _city(self, step: int) -> Panel:
        """Return the map with the trips that make up the term at this step."""
        chain, matching = self.chain, _flights(self.chain.walk.case, "matching", "walk")
        if step < WALK:
            tours = [chain.optimum, chain.routed, chain.walk.schedule()][step].busy_tours
            trips = [trip for tour in tours for trip in moves_of(tour, "tour0", LAYERS[step])]
            legend = [Entry("tours", "arc", "tour0")]
            if step:
                trips, legend = trips + matching, [*legend, Entry("the matching", "request")]
            return self._map.panel(_SCHEDULES[step], trips).adding((), *legend)
        tags = ("walk", "swapped", "stacks")
        empty = [
            Trip(u.station, v.station, (arc_tag((u, v)), *tags), tip=f"tour arc {u} → {v}")
            for (u, v), times in self._areas.counter.items()
            for _ in range(times)
        ]
        title, name, requests = "The walk of Algorithm 2", "the matching", matching
        if self._own:
            title = "Your walk"
        if step > WALK:
            title, name = "Its empty trips, and the tour's own requests", "close-distance requests"
            requests = _flights(self._areas.close, "close", "swapped", "stacks")
        panel = self._map.panel(title, empty + requests)
        return panel.adding((), Entry("empty, along a tour arc", "arc"), Entry(name, "request"))


def _flights(case: Case, *tags: str) -> list[Trip]:
    """Return a straight arrow on the map for each transport arc of the case."""
    return [
        Trip(p.station, q.station, (request_tag((p, q)), *tags), "request", tip=f"{p} ⇒ {q}")
        for p, q in case.transport_arcs
    ]
