"""Theorem 3 as areas. A trip is a block of height 1 that is as wide as the trip is long."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..drawing.scene import Axis, Entry, Line, Panel, Shape, Size, View, box
from ..model import Schedule
from ..model.summary import show
from ..proofs import Chain, close_distance, traverse_counter
from ..proofs.case import Arc
from ..proofs.counters import path_along_tour
from .shape_tags import arc_tag, move_tag, request_tag

# Positions in the chain. The first three terms are the lengths of schedules.
OPTIMUM, ROUTED, CONSTRUCTED, WALK, SWAPPED, STRETCHED, RECTANGLE = range(7)
# What sets the moves of those three schedules apart, in their tags.
LAYERS = ("optimum ", "routed ", "constructed ")
_GAP = 0.35  # between the rectangle and the requests that wait above it
_LETTER_WIDTH = 6.5  # pixels
_MOST_TICKS = 8


class _Block(NamedTuple):
    length: float
    name: str
    tags: tuple[str, ...]  # the first one identifies the block


class Areas:
    """Each term of a chain as an area. The tour arcs lie side by side, and are OPT wide in all."""

    def __init__(self, chain: Chain, size: Size) -> None:
        self.chain, self.case = chain, chain.walk.case
        self.close, self.counter = close_distance(self.case), traverse_counter(chain.walk)
        edges = list(accumulate(map(self.case.weight, self.counter), initial=0))
        self.edges = dict(zip(self.counter, pairwise(edges), strict=True))
        self.width, self.height = edges[-1] or 1, self.case.convoy_capacity + 1
        rows = math.ceil(sum(map(self.case.weight, self.close.transport_arcs)) / self.width)
        widest = max(self.width, chain.terms[-1].value / self.height)
        self.name = "OPT" if len(chain.terms) == RECTANGLE + 1 else "closed optimum"
        x = Axis(0, 1.02 * widest, f"length ({self.name} = {show(edges[-1])})")
        ticks = tuple(
            (n, str(n)) for n in range(0, self.height + 1, 1 + self.height // _MOST_TICKS)
        )
        self.view = View(size, x, Axis(0, self.height + _GAP + rows + 0.1, "times paid", ticks))

    def panel(self, position: int) -> Panel:
        """Return the picture of the term at this position of the chain, in the rectangle."""
        chain, term = self.chain, self.chain.terms[position]
        if position <= CONSTRUCTED:
            schedule = [chain.optimum, chain.routed, chain.walk.schedule()][position]
            shapes = list(self._in_rows(self._moves(schedule, LAYERS[position]), 0, "tour0"))
            panel = Panel("", self.view, shapes, [Entry("its moves, end to end", "bar", "tour0")])
        elif position == WALK:
            panel = self.walk()
        elif position == SWAPPED:
            panel = self.swapped()
        else:
            panel = self.stretched(self.close.transport_arcs)
        width, label = self.width, f"(L+1)·{self.name} = {show(self.height * self.width)}"
        if position > RECTANGLE:
            width, label = term.value / self.height, f"{term.name} = {show(term.value)}"
        corners, tags = box(0, width, 0, self.height), ("rectangle",)
        shapes = [Shape("rectangle", "outline", corners, "", "pickup", tags=tags, value=label)]
        if position >= RECTANGLE:
            shapes.append(Shape("room", "shade", corners, "", "pickup", tip=label, tags=tags))
        panel = panel.adding(shapes, Entry(label, "outline", "pickup"))
        return panel.titled(f"Area: {term.name} = {show(term.value)}")

    def stacks(self, times: Mapping[Arc, int]) -> Panel:
        """Return a stack of so many blocks on each tour arc, with the stations along the axis."""
        shapes: list[Shape] = []
        stations: dict[float, str] = {}
        for arc, (left, right) in self.edges.items():
            stations |= {left: arc[0].station, right: arc[1].station}
            tags = (arc_tag(arc), "counter", "walk", "swapped", "stacks")
            block = _Block(self.case.weight(arc), f"{arc[0].station}→{arc[1].station}", tags)
            for row in range(times[arc] if block.length else 0):
                corners = box(left, right, row, row + 1)
                shapes += self._piece(f"{tags[0]} counter {row}", corners, "counter", block)
        x = self.view.x._replace(
            name="width = length of the tour arc", ticks=tuple(stations.items())
        )
        return Panel("", self.view._replace(x=x), shapes, [Entry("tour arc", "bar")])

    def walk(self, steps: int | None = None) -> Panel:
        """Return a block for each of the first steps of the walk; by default, for all."""
        walk = self.chain.walk
        served = [(s.tail, s.head) for s in walk.steps[:steps] if s.kind == "transport"]
        blocks = self._in_rows(self._requests(served, "matching"), self.height + _GAP, "transport")
        panel = self.stacks(traverse_counter(walk, steps))
        return panel.adding(blocks, Entry("matching", "bar", "transport"))

    def swapped(self) -> Panel:
        """Return the walk with the close-distance requests in place of the matching.

        A line under the requests is as long as the matching's cost.
        """
        cost = sum(map(self.case.weight, self.case.transport_arcs))
        lines = [
            Shape(f"M {row}", "curve", (left, right), "", "transport", 2, tags=("matching",))
            for row, (left, _, _, right) in enumerate(self._wrapped(0, cost, self.height + _GAP))
        ]
        return self.stretched(()).adding(lines, Entry("M", "curve", "transport"))

    def stretched(self, requests: Sequence[Arc]) -> Panel:
        """Return the stacks, with these close-distance requests laid on the arcs that they pass.

        The other close-distance requests wait above.
        """
        waiting = [arc for arc in self.close.transport_arcs if arc not in requests]
        shapes = [*self._in_rows(self._requests(waiting, "close"), self.height + _GAP, "estimate")]
        top = dict(self.counter)
        for request, direct in zip(requests, self._requests(requests, "close"), strict=True):
            passed = path_along_tour(self.close, *request)
            for i, arc in enumerate(filter(self.case.weight, passed)):
                tags = (direct.tags[0], arc_tag(arc), "estimate", "stacks")
                block = direct._replace(length=self.case.weight(arc), tags=tags)
                corners = box(*self.edges[arc], top[arc], top[arc] + 1)
                shapes += self._piece(f"{tags[0]} {i}", corners, "estimate", block)
                top[arc] += 1
        return self.stacks(self.counter).adding(shapes, Entry("close request", "bar", "estimate"))

    def _moves(self, schedule: Schedule, layer: str) -> Iterator[_Block]:
        for tour in schedule.busy_tours:
            for i, (u, v) in enumerate(pairwise(tour.path)):
                tag = layer + move_tag(tour.driver, i)
                length = self.case.instance.distance(u, v)
                yield _Block(length, f"{u}→{v}", (tag, f"{layer}tours"))

    def _requests(self, arcs: Iterable[Arc], kind: str) -> Iterator[_Block]:
        for arc in arcs:
            tags = (request_tag(arc), kind, "walk" if kind == "matching" else "swapped")
            yield _Block(self.case.weight(arc), f"{arc[0].station}⇒{arc[1].station}", tags)

    def _in_rows(self, blocks: Iterable[_Block], floor: float, colour: str) -> Iterator[Shape]:
        """Yield the blocks end to end, from the height `floor` upward."""
        start: float = 0
        for block in blocks:
            for i, corners in enumerate(self._wrapped(start, block.length, floor)):
                yield from self._piece(f"{block.tags[0]} {i}", corners, colour, block)
            start += block.length

    def _wrapped(self, start: float, length: float, floor: float) -> Iterator[Line]:
        """Yield the rectangles of a strip that wraps at the picture's edge, like a line of text."""
        end = start + length
        for row in range(int(start // self.width), math.ceil(end / self.width)) if length else ():
            left, right = max(start - row * self.width, 0), min(end - row * self.width, self.width)
            yield box(left, right, floor + row, floor + row + 1)

    def _piece(self, key: str, corners: Line, colour: str, block: _Block) -> Iterator[Shape]:
        """Yield one rectangle, with the longest of its labels that fits inside."""
        value, diagonal = show(block.length), corners[2] - corners[0]
        tip = f"{value} ({block.name})"
        yield Shape(key, "bar", corners, "", colour, tip=tip, tags=block.tags, value=value)
        letters = diagonal.real / self.view.pixel.real / _LETTER_WIDTH
        labels = [value] if colour == "counter" else [tip, value]  # the axis names the tour arcs
        if fitting := [label for label in labels if len(label) < letters]:
            ink, middle = "ink" if colour == "estimate" else "paper", corners[0] + diagonal / 2
            yield Shape(f"{key} text", "number", (middle,), fitting[0], ink, tags=block.tags)
