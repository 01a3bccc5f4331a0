"""Algorithm 1 with its options checked, under a clock, and with progress."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from ...model import InputError, Instance, Request, Result
from ...model.errors import whole_number
from ...model.summary import count, show
from ..exact.optimum import exact_plan
from ..insertion import in_order, insertions
from ..matching import bipartite_graph, match
from ..plan import Plan
from ..reopt import Round, Routing, algorithm_1
from .budget import Budget, OutOfTime
from .transportation import pair_by_lp


def reopt_rounds(
    instance: Instance,
    *,
    withdraw: int = 10,
    rounds: int = 100,
    seed: int = 0,
    order: Sequence[int] | None = None,
    routing: Literal["insertion", "exact"] = "insertion",
    keep_insertions: bool = True,
    budget: Budget | None = None,
) -> Iterator[Round]:
    """Algorithm 1 with N = `withdraw` and Δ = `rounds`, one round at a time.

    `order` fixes the first round's insertion order. With `routing="exact"` the first round routes
    the matching as well as possible: that is the version for which the factor L+1 is proved.

    >>> from relocation_lab import examples
    >>> run = reopt_rounds(examples.insertion_trap(), rounds=1, routing="exact")
    >>> [round_.plan.length for round_ in run]
    [167]
    """
    withdraw, rounds = whole_number(withdraw, "withdraw (N)"), whole_number(rounds, "rounds (Δ)", 1)
    if routing not in ("insertion", "exact"):
        raise InputError(f"routing must be 'insertion' or 'exact', not {routing!r}")
    run = _Run(budget or Budget(), order, routing, keep_insertions)
    with suppress(OutOfTime):
        for round_ in algorithm_1(
            instance, withdraw, rounds, random.Random(seed), run.step_1, run.step_2
        ):
            run.best = round_.best
            yield round_


@dataclass
class _Run:
    """Steps 1 and 2 as the options want them. Only the first round's differ from the paper's."""

    budget: Budget
    order: Sequence[int] | None
    routing: str
    keep_insertions: bool
    number: int = 0
    best: Plan | None = None

    def step_1(self, instance: Instance) -> list[Request]:
        self.budget.report("matching")
        # Under a time limit, tours for a good matching are worth more than a minimal one alone.
        hurried = partial(pair_by_lp, budget=self.budget.part(self.budget.remaining / 3))
        return in_order(match(*bipartite_graph(instance), hurried), self.order)

    def step_2(self, plan: Plan, requests: Sequence[Request], rng: random.Random) -> Routing:
        self.number += 1
        if self.number == 1 and self.routing == "exact":
            routed = exact_plan(plan.instance, requests, self.budget)
            return (), routed or replace(plan, unserved=tuple(requests))
        steps, in_given_order = [], self.number == 1 and self.order is not None
        activity = f"round {self.number}" + (
            f", best {show(self.best.length)}" if self.best else ""
        )
        for step in insertions(plan, requests, None if in_given_order else rng):
            self.budget.keep(activity)
            plan = step.plan
            steps += [step] * self.keep_insertions
        return tuple(steps), plan


def solve_reopt(
    instance: Instance,
    budget: Budget,
    seed: int,
    *,
    withdraw: int = 10,
    rounds: int = 100,
    order: Sequence[int] | None = None,
    routing: Literal["insertion", "exact"] = "insertion",
) -> Result:
    """The best schedule of all rounds."""
    best = None
    for round_ in reopt_rounds(
        instance,
        withdraw=withdraw,
        rounds=rounds,
        seed=seed,
        order=order,
        routing=routing,
        keep_insertions=False,
        budget=budget,
    ):
        best = round_.best
    if best and not best.unserved:
        return Result("reopt", "feasible", best.schedule())
    reason = "" if best else "the first round was not finished; method 'search' is quicker"
    if best and not budget.expired:
        reason = f"ReOpt could not fit {count(best.merit[0], 'car')} within the horizon"
    return Result("reopt", "unknown", reason=reason)
