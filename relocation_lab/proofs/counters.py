"""Three functions on tour arcs. Each is counted on its own, since the lemmas relate them."""

from ..model import InputError
from .case import Arc, Case, Node
from .walks import Walk


def traverse_counter(walk: Walk, steps: int | None = None) -> dict[Arc, int]:
    """fᵃ: how often the walk, or its first `steps` steps, follows each tour arc.

    >>> from relocation_lab.proofs import algorithm_2
    >>> list(traverse_counter(algorithm_2(Case.from_pattern("+-+-", [1, 0]))).values())
    [2, 1, 2, 1, 2]
    """
    counter = dict.fromkeys(walk.case.tour_arcs, 0)
    for step in walk.steps[:steps]:
        if step.kind == "tour":
            counter[step.tail, step.head] += 1
    return counter


def load_function(case: Case) -> dict[Arc, int]:
    """t: the cars that the *given* tour carries on each of its arcs."""
    loads = [load for tour in case.schedule.busy_tours for load in tour.loads]
    return dict(zip(case.tour_arcs, loads, strict=True))


def transport_estimate(case: Case, requests: int | None = None) -> dict[Arc, int]:
    """fᵀᴿ: for each tour arc, how many of the (first) `requests` pass it along the tour."""
    estimate = dict.fromkeys(case.tour_arcs, 0)
    for pickup, drop in case.transport_arcs[:requests]:
        for arc in path_along_tour(case, pickup, drop):
            estimate[arc] += 1
    return estimate


def path_along_tour(case: Case, pickup: Node, drop: Node) -> list[Arc]:
    """The tour arcs from a pickup to a drop; through the depot if the drop comes first."""
    if pickup.driver != drop.driver or (drop.position < pickup.position and not case.closed):
        raise InputError(f"no path of tour arcs leads from {pickup} to {drop}")
    path, here = [], pickup
    while here != drop:
        path.append((here, here := case.successor[here]))
    return path


def close_distance(case: Case) -> Case:
    """The same tours with close-distance requests: first in, first out.

    Every tour returns empty, so the i-th pickup and the i-th drop lie in the same tour.
    """
    return case.with_assignment(range(len(case.pickups)))
