"""The matching as a linear programme, for more cars than can be matched one by one."""

import math

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

from ...model.arrays import Floats, Ints
from ..running.budget import Budget

Pairs = dict[tuple[int, int], int]  # the cars from each row of the weights to each column
_DUAL_TOLERANCE = 1e-10  # as a share of the largest weight
_BLURRING = 1e4  # a weight of this many times the matching's cost hides differences that matter


def pair_by_lp(gives: Ints, takes: Ints, weights: Floats, budget: Budget) -> Pairs:
    """Return a minimal p-matching, or some perfect one if the budget expires first.

    No minimal matching has a pair that costs more than an entire matching. So huge weights, such as
    those between distant islands, are capped, and the cars are paired again.
    """

    def cost(pairs: Pairs) -> float:
        return sum(cars * float(weights[ends]) for ends, cars in pairs.items())

    best, largest = _solve(gives, takes, weights, budget)[0], weights.max()
    while 0 < _BLURRING * cost(best) < largest:
        largest = 2 * cost(best)
        best = min(best, _solve(gives, takes, np.minimum(weights, largest), budget)[0], key=cost)
    return best


def least_matching_cost(gives: Ints, takes: Ints, weights: Floats, budget: Budget) -> float:
    """The cost of a minimal p-matching; if the budget expires, a lower bound on it."""
    price = _solve(gives, takes, weights, budget)[1]
    parts = np.r_[gives * price, takes * (weights - price[:, None]).min(axis=0)]
    # Huge prices can cancel, and their rounding errors must not raise the bound.
    return max(0.0, math.fsum(parts) - float(2 * np.finfo(float).eps * abs(parts).sum()))


def _solve(gives: Ints, takes: Ints, weights: Floats, budget: Budget) -> tuple[Pairs, Floats]:
    """Solve the transportation LP. Return its integer pairs and the overfull stations' prices.

    Edges join it as the prices ask for them, which is much faster than starting with all.
    """
    unit = weights.max() or 1
    weights = weights / unit
    chosen = np.zeros(weights.shape, bool)
    # Pairing the cars in the order given makes the first programme feasible.
    chosen[np.repeat(np.arange(len(gives)), gives), np.repeat(np.arange(len(takes)), takes)] = True
    reduced = weights
    while True:
        np.put_along_axis(chosen, _cheapest_columns(reduced), True, axis=1)
        np.put_along_axis(chosen, _cheapest_columns(reduced.T).T, True, axis=0)
        o, u = np.nonzero(chosen)
        edges = np.tile(np.arange(len(o)), 2)
        incidence = coo_array((np.ones(len(edges)), (np.r_[o, len(gives) + u], edges)))
        lp = linprog(
            weights[o, u],
            A_eq=incidence,
            b_eq=np.r_[gives, takes],
            method="highs-ds",
            options={"dual_feasibility_tolerance": _DUAL_TOLERANCE, "presolve": False},
        )
        price = lp.eqlin.marginals
        reduced = weights - price[: len(gives), None] - price[None, len(gives) :]
        reduced[chosen] = np.inf
        if reduced.min() > -_DUAL_TOLERANCE or budget.expired:
            cars = np.rint(lp.x).astype(int)
            pairs = {(o[e], u[e]): int(cars[e]) for e in np.flatnonzero(cars)}
            return pairs, price[: len(gives)] * unit


def _cheapest_columns(rows: Floats, how_many: int = 8) -> Ints:
    # np.argpartition would be quicker, but breaks ties by the processor's instruction set.
    return np.argsort(rows, axis=1, kind="stable")[:, :how_many]
