"""Cuts on the loads with which tours enter and leave a set S of stations.

Over all passes through S, the loads on leaving less the loads on entering make task(S). A mix of
tours that each do too much or too little there satisfies that equation, but not its roundings.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

import numpy as np

from ...model.arrays import Floats, Mask
from .cuts import ALIKE
from .states import LARGEST_DIVISOR, NO_FLOW, Cut, StateGraph

_LEAST_VIOLATION = 0.05  # these rows are dense, so they must gain more than others
_SIZE_EXPONENT = 0.25  # a violation is divided by this power of the set's size


def load_cuts(graph: StateGraph, flow: Floats, sets: Mask, most: int) -> Iterator[Cut]:
    """The most violated cuts on these sets, which are rows of masks over the stations."""
    c, used = graph.columns.only(flow > NO_FLOW), flow[flow > NO_FLOW]
    by_load = used[:, None] * (c.load[:, None] == np.arange(graph.L + 1))
    tails, heads = sets[:, c.tail], sets[:, c.head]
    # A row for each set: the flow that enters it with each load, and then the flow that leaves.
    passes = np.c_[(heads & ~tails) @ by_load, (tails & ~heads) @ by_load]
    tasks = sets[:, :-1] @ graph.tasks
    weights, least = np.zeros(passes.shape), np.zeros(len(sets))
    for task in np.unique(tasks).tolist():
        alike = np.flatnonzero(tasks == task)
        rows, sides = _roundings(task, graph.L)
        if len(sides):
            worst = (sides - passes[alike] @ rows.T).argmax(axis=1)
            weights[alike], least[alike] = rows[worst], sides[worst]
        if abs(task) <= graph.L:
            once = _one_pass(task, graph.L, passes[alike])
            better = 2 - (once * passes[alike]).sum(1) > (least - (weights * passes).sum(1))[alike]
            weights[alike[better]], least[alike[better]] = once[better], 2
    missing = least - (weights * passes).sum(axis=1)
    # Small sets give sparse rows, and sets that are much alike give much the same cut.
    size = sets.sum(axis=1)
    score = np.where(missing > _LEAST_VIOLATION, missing / size**_SIZE_EXPONENT, 0)
    c = graph.columns
    for _ in range(most):
        if not score.any():
            return
        inside = sets[i := score.argmax()]
        score[sets[:, inside].sum(axis=1) > ALIKE * np.maximum(size, size[i])] = 0
        entering, leaving = weights[i].reshape(2, -1)
        tail, head = inside[c.tail], inside[c.head]
        yield (head & ~tail) * entering[c.load] + (tail & ~head) * leaving[c.load], least[i]


@lru_cache(maxsize=1024)
def _roundings(task: int, L: int) -> tuple[Floats, Floats]:
    """Gomory's mixed-integer cuts from Σ (p·load + shift)/q · (leaving − entering) = p·task/q.

    The shift is free, as S is entered as often as it is left.
    """
    divisors = range(2, min(L + 1, LARGEST_DIVISOR) + 1)
    ratios = {Fraction(p, q) for q in divisors for p in range(1, q // 2 + 1)}
    rows = []
    for p, q in sorted(ratio.as_integer_ratio() for ratio in ratios | {Fraction(1, L)}):
        if rest := p * task % q:
            value = p * np.arange(L + 1) + np.arange(0, q, -(-q // LARGEST_DIVISOR))[:, None]
            part = np.c_[-value, value] % q
            rows += list(np.minimum(part / rest, (q - part) / (q - rest)))
    return np.array(rows), np.ones(len(rows))


def _one_pass(task: int, L: int, passes: Floats) -> Floats:
    """Either S is left twice, or it is entered with some load and left with that load + task.

    So the exits, plus for each such pair of loads one of its two flows, make at least 2.
    """
    entering = np.arange(max(0, -task), L + 1 - max(0, task))
    leaving, weights = L + 1 + entering + task, np.zeros(passes.shape)
    weights[:, entering] = passes[:, entering] <= passes[:, leaving]
    weights[:, leaving] = 1 - weights[:, entering]
    weights[:, L + 1 :] += 1
    return weights
