"""New tours from old: Remark 1, Algorithm 2 and Algorithm 3, as walks along the graph's arcs."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..model import InputError, Schedule, build_schedule
from ..model.summary import Summarised, Summary, show
from .case import Case, Node
from .graphs import require_one_tour


class Step(NamedTuple):
    """A driver follows a tour arc with no car, or a transport arc with one."""

    driver: int
    tail: Node
    head: Node
    kind: Literal["tour", "transport"]


@dataclass(frozen=True, repr=False)
class Walk(Summarised):
    """The steps of a construction, driver after driver."""

    case: Case
    steps: tuple[Step, ...]

    @property
    def length(self) -> float:
        """The total weight of the steps."""
        return sum(self.case.weight((step.tail, step.head)) for step in self.steps)

    def schedule(self) -> Schedule:
        """A real schedule that serves the requests in the walk's order, cutting its corners.

        A closed walk that starts elsewhere is driven from the point where it passes the depot.
        """
        stops = {}
        for driver in self.case.tours:
            steps = [step for step in self.steps if step.driver == driver]
            first = next((i for i, step in enumerate(steps) if not step.tail.cars), 0)
            carried = [step for step in steps[first:] + steps[:first] if step.kind == "transport"]
            stops[driver] = [
                (v.station, v.cars) for step in carried for v in (step.tail, step.head)
            ]
        return build_schedule(self.case.instance, stops, drive_home=True)

    def summary(self) -> Summary:
        """Each driver's nodes, with → for a tour arc and ⇒ for a transport arc."""
        lines: dict[int, str] = {}
        for step in self.steps:
            lines.setdefault(step.driver, f"driver {step.driver}: {step.tail}")
            lines[step.driver] += f" {'→' if step.kind == 'tour' else '⇒'} {step.head}"
        title = f"Walk of {len(self.steps)} steps and length {show(self.length)}"
        return Summary(title, list(lines.values()))


def algorithm_2(case: Case, start: int = 0, end: int | None = None) -> Walk:
    """Follow the tour; at a pickup not yet visited, take its transport arc instead.

    `start` and `end` are positions in the tour, and 0 is the depot. By default the walk ends where
    it starts, as Remark 2 needs.

    >>> print(algorithm_2(Case.from_pattern("+-+-", [1, 0])))
    Walk of 10 steps and length 10
    driver 1: D → p1⁺ ⇒ q2⁻ → D → p1⁺ → q1⁻ → p2⁺ ⇒ q1⁻ → p2⁺ → q2⁻ → D
    """
    here, goal = node_at(case, start), node_at(case, start if end is None else end)
    unvisited = dict(case.transport_arcs)  # pickup → its drop
    steps = []
    while unvisited or here != goal:
        if here in unvisited:
            steps.append(Step(here.driver, here, unvisited.pop(here), "transport"))
        else:
            steps.append(Step(here.driver, here, case.successor[here], "tour"))
        here = steps[-1].head
    return Walk(case, tuple(steps))


def algorithm_3(case: Case) -> Walk:
    """Algorithm 2 for several tours. Each driver goes on until the tour that it is in is done.

    Nothing here sends a driver back to its own tour: that it gets there is Lemma 6.
    """
    require_closed(case)
    unvisited = dict(case.transport_arcs)  # pickup → its drop
    steps = []
    for driver, tour in case.tours.items():
        here = tour[0]
        while here.cars or any(node in unvisited for node in case.tours[here.driver]):
            if here in unvisited:
                steps.append(Step(driver, here, unvisited.pop(here), "transport"))
            else:
                steps.append(Step(driver, here, case.successor[here], "tour"))
            here = steps[-1].head
    return Walk(case, tuple(steps))


def free_walk(case: Case, order: Iterable[int]) -> Walk:
    """Remark 1: serve the pickups in any `order` (numbered from 0), along tour arcs in between.

    >>> free_walk(Case.from_pattern("+-+-"), [1, 0]).length
    10
    """
    here = depot = node_at(case, 0)
    arcs, order = case.transport_arcs, list(order)
    if sorted(order) != list(range(len(arcs))):
        raise InputError(f"order must name each of the pickups 0 to {len(arcs) - 1} once")
    steps = []
    for goal, drop in [*(arcs[i] for i in order), (depot, None)]:
        while here != goal:
            steps.append(Step(here.driver, here, case.successor[here], "tour"))
            here = steps[-1].head
        if drop:
            steps.append(Step(here.driver, here, drop, "transport"))
            here = drop
    return Walk(case, tuple(steps))


def node_at(case: Case, position: int) -> Node:
    """A node of a single closed tour."""
    nodes = require_one_closed_tour(case).nodes
    if position not in range(len(nodes)):
        raise InputError(f"the tour has the positions 0 to {len(nodes) - 1}, not {position!r}")
    return nodes[position]


def require_one_closed_tour(case: Case) -> Case:
    """The case, if it is what Algorithm 2 takes."""
    return require_closed(require_one_tour(case))


def require_closed(case: Case) -> Case:
    """The case, if all its tours return home."""
    if not case.closed:
        raise InputError("this needs tours that end where they start; see close_tours")
    return case
