"""What the explorers and figures of walks share: words for a step, and the pickup served last."""

from collections.abc import Iterable

from ... import proofs
from ...drawing.scene import Panel
from ...plots.shape_tags import arc_tag, node_tag
from ...proofs import Case, Walk
from ...proofs.case import Arc
from ..runtime.frames import DoesNotApply, Formula, FormulaPart

STACK = FormulaPart("counter", "counter", "counter"), "+", FormulaPart("load", "load", "load")


def require_feasible(case: Case) -> None:
    """The lemmas are about feasible tours."""
    if case.violations:
        raise DoesNotApply(f"the given tour is not feasible: {case.violations[0]}")


def narrate(walk: Walk, done: int, by_rule: bool = True) -> str:
    """What the last of `done` steps did; `by_rule` adds why Algorithms 2 and 3 take it."""
    if not done:
        return f"The walk starts at {walk.steps[0].tail}. Every counter is 0."
    step = walk.steps[done - 1]
    who = f"driver {step.driver}" if len(walk.case.tours) > 1 else "the driver"
    if step.kind == "transport":
        where = "" if step.head.driver == step.tail.driver else f" in tour {step.head.driver}"
        why = "is a new pickup" if by_rule else "is next in the order"
        return f"{step.tail} {why}, so {who} takes its car to {step.head}{where}."
    visited = "has been visited" if by_rule else "is not next in the order"
    why = {0: "is a depot", 1: visited, -1: "is a drop"}[step.tail.cars]
    times = proofs.traverse_counter(walk, done)[step.tail, step.head]
    return (
        f"{step.tail} {why}, so {who} follows the tour arc to {step.head}. That arc's counter is "
        f"now {times}."
    )


def last_visits(walk: Walk) -> dict[Arc, int]:
    """For each tour: the arc after the pickup that is served last, and the steps until then."""
    last = {s.tail.driver: (s.tail, i) for i, s in enumerate(walk.steps) if s.kind == "transport"}
    return {(pickup, walk.case.successor[pickup]): done for pickup, done in last.values()}


def marking_last(panels: Iterable[Panel], arcs: Iterable[Arc]) -> list[Panel]:
    """The panels with a mark on such arcs, and on their pickups."""
    tags = [tag for arc in arcs for tag in (node_tag(arc[0]), arc_tag(arc))]
    label = "the pickup served last, and the arc after it"
    return [panel.marking(tags, "" if i else label) for i, panel in enumerate(panels)]


def levels(walk: Walk) -> dict[Arc, int]:
    """Counter + load on each arc."""
    load = proofs.load_function(walk.case)
    return {arc: times + load[arc] for arc, times in proofs.traverse_counter(walk).items()}


def level_formula(case: Case) -> Formula:
    """What Lemma 2's proof shows."""
    limit = FormulaPart(f"L+1 = {case.convoy_capacity + 1}", "limit", "pickup")
    return [*STACK, "≤", limit]
