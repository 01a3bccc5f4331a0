"""What the reader's function returned, in words and in a picture beside the right answer.

Each public function returns the feedback, or raises `InputError` if the result cannot be drawn.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import zip_longest
from numbers import Real
from typing import Any

from matplotlib.axes import Axes

from .. import plots, proofs
from ..drawing.paint import plot
from ..drawing.scene import Axis, Entry, Panel, Shape, Size, bow, box
from ..model import InputError
from ..model.summary import show
from ..plots.counters import Unrolled
from ..plots.graphs import Rings
from ..plots.shape_tags import arc_tag, node_tag
from ..proofs import Case
from ..proofs.case import Arc, Node
from ..proofs.own_walks import read_steps
from .marking import Wrong

RIGHT = "The right answer"
_MISTAKE = "the first mistake"
_LARGEST = 10**6  # to draw
_GAP = 18  # pixels between an arrow and its nodes
_BEND = -0.15  # of an arrow


def is_drawable(number: Any) -> bool:
    """Whether this is a number that fits on an axis."""
    is_real: bool = isinstance(number, Real)
    return is_real and abs(number) < _LARGEST


def with_positions(ax: Axes, case: Case) -> Axes:
    """Write the key to the positions above the figure."""
    key = ",  ".join(f"{node.position} is {node}" for node in case.nodes)
    ax.figure.suptitle(f"Position {key}", size=9.5)
    return ax


def _beside(case: Case, yours: Callable[[Size], Panel], right: Callable[[Size], Panel]) -> Axes:
    first, second = plots.panels(2, (8.4, 3.6))
    plot(yours, first)
    return with_positions(plot(right, second), case)


def _arrow(rings: Rings, tail: Node, head: Node, style: str, colour: str = "") -> list[Shape]:
    if tail == head:
        return []
    line = bow(rings.points[tail], rings.points[head], _BEND, _GAP * rings.pixel)
    return [Shape(f"arrow from {tail.position}", style, line, colour=colour)]


def wrong_walk(case: Case, given: Any) -> Wrong:
    """Explain the first step at which the reader's walk leaves that of Algorithm 2."""
    walk = proofs.algorithm_2(case)
    pairs = enumerate(zip_longest(read_steps(case, given), walk.steps))
    done, (yours, due) = next((i, pair) for i, pair in pairs if pair[0] != pair[1])
    here = due.tail if due else case.nodes[0]
    did = f"Your walk stops at {here}, before step {done + 1}."
    if yours:
        did = f"In step {done + 1} you take a {yours.kind} arc from {yours.tail} to {yours.head}."
    if not due:
        rule = "The driver is back at the depot and all pickups are served, so the walk is over."
    elif due.kind == "transport":
        rule = f"{here} is a new pickup, so the rule takes its transport arc to {due.head}."
    else:
        what = {0: "the depot", 1: "a pickup that is served already", -1: "a drop"}[here.cars]
        rule = f"{here} is {what}, so the rule follows the tour arc to {due.head}."
    if not yours and (waiting := [s.tail for s in walk.steps[done:] if s.kind == "transport"]):
        did += f" But {waiting[0]} is not served yet."
    if yours and yours.tail != here:
        did += f" But the driver is at {here}."

    def draw_yours(size: Size) -> Panel:
        rings = Rings(case, size)
        panel = rings.walk(walk, done).marking([node_tag(here)], broken=True)
        if yours:
            style = "arc" if yours.kind == "tour" else "request"
            arrow = _arrow(rings, yours.tail, yours.head, style, "broken")
            panel = panel.adding(arrow, Entry(f"your step {done + 1}", style, "broken"))
        return panel.titled("Your walk and its counters, up to the mistake")

    def draw_right(size: Size) -> Panel:
        return Rings(case, size).walk(walk).titled(f"{RIGHT}: the whole walk")

    return Wrong(f"{did} {rule}", _beside(case, draw_yours, draw_right))


def wrong_numbers(case: Case, given: Any, truth: list[int], name: str, rule: str) -> Wrong:
    """Explain the first tour arc with a wrong load or counter. `rule` says what is counted."""
    arcs = case.tour_arcs
    if not isinstance(given, list) or len(given) != len(arcs) or not all(map(is_drawable, given)):
        wanted = f"a list of {len(arcs)} numbers, one for each tour arc"
        raise InputError(f"your function must return {wanted}, but gives {given!r:.80}")
    i = next(i for i in range(len(arcs)) if given[i] != truth[i])
    y = Axis(min(0, *given), max(*given, *truth) + 0.6, name)

    def bars(size: Size, heights: Sequence[float], title: str) -> Panel:
        nodes = Unrolled(case, size).stacks(None).without_tag("load").without_tag("limit")
        shapes = list(nodes.shapes)
        for x, (arc, height) in enumerate(zip(arcs, heights, strict=True)):
            corners, top = box(x + 0.06, x + 0.94, 0, height), complex(x + 0.5, max(height, 0))
            shapes.append(Shape(f"bar {x}", "bar", corners, "", name, tags=(arc_tag(arc),)))
            shapes.append(Shape(f"number {x}", "number", (top,), show(height), offset=10j))
        return Panel(title, nodes.view._replace(y=y), shapes)

    picture = _beside(
        case,
        lambda size: bars(size, given, "Yours").marking([arc_tag(arcs[i])], _MISTAKE, broken=True),
        lambda size: bars(size, truth, RIGHT),
    )
    did = f"Your {name} on the tour arc {arcs[i][0]} → {arcs[i][1]} is {show(given[i])}."
    return Wrong(f"{did} It should be {truth[i]}: {rule}.", picture)


def wrong_drops(case: Case, given: Any) -> Wrong:
    """Explain the first pickup whose car does not go first in, first out."""
    nodes, truth = case.nodes, proofs.close_distance(case).transport_arcs
    pickups = [pickup.position for pickup in case.pickups]
    complete = isinstance(given, Mapping) and set(given) == set(pickups)
    if not complete or any(drop not in range(len(nodes)) for drop in given.values()):
        wanted = f"a dictionary from the pickups' positions {pickups} to those of their drops"
        raise InputError(f"your function must return {wanted}, but gives {given!r:.80}")
    yours = [(pickup, nodes[int(given[pickup.position])]) for pickup, _ in truth]
    (pickup, drop), (_, due) = next(p for p in zip(yours, truth, strict=True) if p[0] != p[1])

    def requests(size: Size, arcs: Sequence[Arc], title: str) -> Panel:
        rings = Rings(case, size)
        panel = rings.graph(transport=False).titled(title)
        for arc in arcs:
            panel = panel.adding(_arrow(rings, *arc, "request", "" if arc in truth else "broken"))
        return panel.adding((), Entry("request", "request"))

    picture = _beside(
        case,
        lambda size: requests(size, yours, "Yours").marking([node_tag(pickup)], _MISTAKE, True),
        lambda size: requests(size, truth, RIGHT),
    )
    rule = f"At {due} it is the car that has been on board the longest, so it leaves there."
    return Wrong(f"You send the car of {pickup} to {drop}. {rule}", picture)
