"""The reader's `walk_of(size, drop_of)`, which names each node by its position in the tour."""

from collections.abc import Callable, Iterator
from typing import Any

from ..model import InputError
from ..model.summary import count
from ..solvers.running.endless import Endless, watched
from .case import Case
from .inequalities import Chain, chain_along
from .walks import Step, Walk, require_one_closed_tour

WalkOf = Callable[[int, dict[int, int]], Any]
NOT_WRITTEN = "Your function still returns ..., so this is the package's walk. "
_MOST_STEPS = 2000


def drop_of(case: Case) -> dict[int, int]:
    """Return the position of each pickup's drop, by the pickup's position."""
    return {pickup.position: drop.position for pickup, drop in case.transport_arcs}


def read_steps(case: Case, listed: Any) -> list[Step]:
    """Return the steps that were listed as (from, to, kind), whether or not they form a walk."""
    if not isinstance(listed, list | tuple | Iterator):
        raise InputError(f"your function must return a list of steps, but gives {listed!r:.60}")
    steps, nodes = [], case.nodes
    positions = range(len(nodes))
    for number, step in enumerate(listed, 1):
        match step:
            case [tail, head, "tour" | "transport" as kind] if (
                tail in positions and head in positions
            ):
                steps.append(Step(nodes[0].driver, nodes[int(tail)], nodes[int(head)], kind))
            case _:
                raise InputError(
                    f"your step {number} is {step!r:.60}, but a step is (from, to, kind), with "
                    f'positions from 0 to {positions[-1]} and the kind "tour" or "transport"'
                )
    return steps


def own_walk(case: Case, walk_of: WalkOf) -> Walk | None:
    """Return the reader's walk, or None if the function still returns `...`.

    It need not follow Algorithm 2, but must be closed and take each transport arc exactly once.
    """
    here = depot = require_one_closed_tour(case).nodes[0]
    if not callable(walk_of):
        raise InputError("walk_of must be the function itself, without calling it")
    try:
        listed = watched(walk_of)(len(case.nodes), drop_of(case))
    except Endless:
        raise InputError("your function does not seem to end") from None
    except Exception as error:
        raise InputError(f"your function raises {type(error).__name__}: {error}") from None
    if listed is Ellipsis:
        return None
    steps, waiting = read_steps(case, listed), dict(case.transport_arcs)
    if len(steps) > _MOST_STEPS:
        raise InputError(f"your walk has {count(len(steps), 'step')}, too many to show")
    for number, (_, tail, head, kind) in enumerate(steps, 1):
        if tail != here:
            raise InputError(f"your step {number} starts at {tail}, but the driver is at {here}")
        if head != (case.successor[tail] if kind == "tour" else waiting.pop(tail, None)):
            arc = "tour arc" if kind == "tour" else "unused transport arc"
            raise InputError(f"your step {number} goes from {tail} to {head}, but no {arc} does")
        here = head
    if waiting:
        raise InputError(f"your walk never takes the transport arc of {next(iter(waiting))}")
    if here != depot:
        raise InputError(f"your walk ends at {here}, and not at the depot")
    return Walk(case, tuple(steps))


def chain_with(chain: Chain, walk: Walk) -> Chain:
    """Return the chain with another walk on the same case in place of that of Algorithm 2."""
    return chain_along(walk, chain.optimum, chain.routed)
