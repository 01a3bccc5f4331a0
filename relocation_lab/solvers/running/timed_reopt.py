"""Algorithm 1 with its options checked, under a clock, and with progress."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, get_args

from ...model import InputError, Instance, Request, Result
from ...model.errors import as_integer
from ...model.metric import at_most
from ...model.summary import count, show
from ..exact.optimum import exact_plan
from ..fast.bulk_insertion import set_aside, with_later_convoys
from ..guarantees import factors
from ..guarantees.factors import Guarantee
from ..guarantees.out_and_back import out_and_back
from ..insertion import in_order, insertions
from ..matching import MOST_CARS_ONE_BY_ONE, bipartite_graph, match
from ..plan import Plan
from ..reopt import Round, Routing, algorithm_1
from .budget import Budget, OutOfTime

FirstRouting = Literal["insertion", "exact", "guaranteed"]
ROUTINGS = get_args(FirstRouting)
# Under a time limit, tours for a good matching are worth more than a minimal one alone.
_MATCHING_SHARE = 1 / 3


def reopt_rounds(
    instance: Instance,
    *,
    withdraw: int = 10,
    rounds: int = 100,
    seed: int = 0,
    order: Sequence[int] | None = None,
    routing: FirstRouting = "insertion",
    keep_insertions: bool = True,
    budget: Budget | None = None,
) -> Iterator[Round]:
    """Run ReOpt, the paper's Algorithm 1, one round at a time.

    Parameters
    ----------
    instance
        The instance to solve.
    withdraw
        The paper's N: how many rides Step 3 withdraws in each round.
    rounds
        The paper's Δ: the most rounds to run, including the first.
    seed
        The seed of the random choices.
    order
        The first round's order of insertion. It lists each position in `minimal_matching(instance)`
        once, counting from 0. By default it is random.
    routing
        How the first round routes the matching. 'insertion' is PDP-Insert. 'exact' routes it
        optimally: that is the version for which the factor L+1 of Theorems 3 and 4 is proved.
        'guaranteed' keeps the better of insertion and going out and back.
    keep_insertions
        Whether each round keeps the steps of PDP-Insert, which takes memory.
    budget
        The package's own clock, by which `solve` ends a run. To set a time limit yourself, call
        `solve`, or stop asking for rounds.

    Yields
    ------
    Round
        Each finished round. The last one's `best` is the result of ReOpt.

    Raises
    ------
    InputError
        If `withdraw`, `rounds`, `order` or `routing` is not valid.
    TooLargeError
        If `routing` is 'exact' and the instance is too large for that.

    Examples
    --------
    >>> from relocation_lab import examples
    >>> run = reopt_rounds(examples.insertion_trap(), rounds=1, routing="exact")
    >>> [round_.plan.length for round_ in run]
    [167]
    """
    run = _Run(budget or Budget(), order, routing, keep_insertions)
    yield from run.rounds(instance, withdraw, rounds, seed)


def solve_reopt(
    instance: Instance,
    budget: Budget,
    seed: int,
    *,
    withdraw: int = 10,
    rounds: int = 100,
    order: Sequence[int] | None = None,
    routing: FirstRouting = "insertion",
) -> Result:
    """The best schedule of all rounds. It is no longer than the first, and so keeps its factor."""
    run = _Run(budget, order, routing, keep_insertions=False)
    run.may_set_aside = routing == "insertion"
    for _ in run.rounds(instance, withdraw, rounds, seed):
        pass
    reason = "the first round was not finished; method 'search' is quicker"
    if best := run.best:
        schedule, left = with_later_convoys(best, run.later) if run.later else (best.schedule(), 0)
        if not (left := left + best.merit[0]):
            return run.guarantee.on(Result("reopt", "feasible", schedule))
        misfit = f"ReOpt could not fit {count(left, 'car')} within the horizon"
        reason = "" if budget.expired else misfit
    return run.guarantee.on(Result("reopt", "unknown", reason=reason))


@dataclass
class _Run:
    """Steps 1 and 2 as the options want them. Only the first round's differ from the paper's."""

    budget: Budget
    order: Sequence[int] | None
    routing: FirstRouting
    keep_insertions: bool
    best: Plan | None = None
    number: int = 0
    matching_is_minimal: bool = True
    may_set_aside: bool = False
    later: Sequence[Request] = ()
    guarantee = Guarantee(None, "")

    def rounds(self, instance: Instance, withdraw: int, rounds: int, seed: int) -> Iterator[Round]:
        N, delta = as_integer(withdraw, "withdraw (N)"), as_integer(rounds, "rounds (Δ)", 1)
        if self.routing not in ROUTINGS:
            raise InputError(f"routing must be one of {', '.join(ROUTINGS)}, not {self.routing!r}")
        with suppress(OutOfTime):
            for one in algorithm_1(
                instance, N, delta, random.Random(seed), self.step_1, self.step_2
            ):
                self.best = one.best
                yield one

    def step_1(self, instance: Instance) -> list[Request]:
        part = self.budget.part(self.budget.remaining * _MATCHING_SHARE)
        self.budget.report("matching")
        requests = in_order(match(*bipartite_graph(instance), part), self.order)
        self.matching_is_minimal = instance.cars_to_move <= MOST_CARS_ONE_BY_ONE or not part.expired
        if self.may_set_aside:
            requests, self.later = set_aside(requests, instance.convoy_capacity)
        return requests

    def step_2(self, plan: Plan, requests: Sequence[Request], rng: random.Random) -> Routing:
        self.number += 1
        if self.number > 1 or self.routing == "insertion":
            return self._insert(plan, requests, rng)
        if self.routing == "exact":
            return (), self._route_exactly(plan, requests)
        self.budget.report("out and back")
        sure = out_and_back(plan.instance, requests, self.budget)
        self.guarantee = sure.guarantee if self.matching_is_minimal else factors.NOT_MINIMAL
        if not sure.keeps_the_horizon:
            return self._insert(plan, requests, rng)
        with suppress(OutOfTime):
            steps, inserted = self._insert(plan, requests, rng)
            if inserted.merit <= sure.plan.merit:
                return steps, inserted
        return (), sure.plan

    def _insert(self, plan: Plan, requests: Sequence[Request], rng: random.Random) -> Routing:
        steps, in_given_order = [], self.number == 1 and self.order is not None
        best = f", best {show(self.best.length)}" if self.best else ""
        for step in insertions(plan, requests, None if in_given_order else rng):
            self.budget.report_or_stop(f"round {self.number}{best}")
            plan = step.plan
            if self.keep_insertions:
                steps.append(step)
        return tuple(steps), plan

    def _route_exactly(self, empty: Plan, requests: Sequence[Request]) -> Plan:
        instance = empty.instance
        routed = free = exact_plan(instance, requests, self.budget)
        if routed and instance.horizon is not None:
            free = exact_plan(instance.replace(horizon=None), requests, self.budget)
        if routed and free and at_most(routed.length, free.length) and self.matching_is_minimal:
            self.guarantee = factors.of_the_best_routing(instance)
        elif not self.budget.expired:
            too_long = factors.too_long("the best routing")
            self.guarantee = too_long if self.matching_is_minimal else factors.NOT_MINIMAL
        return routed or replace(empty, unserved=tuple(requests))
