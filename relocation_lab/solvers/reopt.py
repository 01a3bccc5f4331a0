"""Algorithm 1, ReOpt: match, insert, and rematch the dearest requests.

docs/methods.md lists the choices that the paper leaves open, and ours.
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..model import InputError, Instance, Request, Result
from ..model.errors import whole_number
from ..model.summary import count, show
from .exact.optimum import exact_plan
from .insertion import Insertion, Places, in_order, insertions
from .machinery.budget import Budget
from .matching import bipartite_graph, match
from .plan import Plan


@dataclass(frozen=True)
class Rematch:
    """Step 3: what was withdrawn at which cost per car, the plan without it, and new requests."""

    withdrawn: tuple[tuple[Request, float], ...]
    plan: Plan
    requests: tuple[Request, ...]


@dataclass(frozen=True)
class Round:
    """One pass of the loop. The first has no rematch: its requests come from Step 1."""

    rematch: Rematch | None
    requests: tuple[Request, ...]
    insertions: tuple[Insertion, ...]
    plan: Plan
    best: Plan


def rematch(plan: Plan, withdraw: int = 10, rng: random.Random | None = None) -> Rematch:
    """Withdraw the N rides of highest marginal cost, and match their stations anew.

    With `rng` the rides are drawn at random, the dear ones more likely.
    """
    costs = {ride: cost for route in plan.routes for ride, cost in route.marginal_costs.items()}
    rank = costs
    if rng and costs:
        mean = sum(costs.values()) / len(costs) or 1
        rank = {ride: (cost + mean) / rng.expovariate(1) for ride, cost in costs.items()}
    rides = sorted(rank, key=lambda ride: -rank[ride])[:withdraw]
    rest = Plan(plan.instance, tuple(route.without(set(rides)) for route in plan.routes))

    supply, demand = Counter[str](), Counter[str]()
    for request in [*(ride.request for ride in rides), *plan.unserved]:
        supply[request.origin] += request.cars
        demand[request.destination] += request.cars
    places, index = Places(rest), plan.instance.index
    destinations = [index(station) for station in demand]
    one_car = [1] * len(demand)
    weights = np.array(
        [places.price(index(origin), destinations, one_car)[0].min(axis=1) for origin in supply]
    )
    # A pair that fits into no tour costs more than any matching of pairs that do.
    fits = np.isfinite(weights)
    weights[~fits] = (weights[fits].max(initial=0) + 1) * supply.total()
    withdrawn = tuple((ride.request, costs[ride]) for ride in rides)
    return Rematch(withdrawn, rest, tuple(match(supply, demand, weights)))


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
    budget, rng = budget or Budget(), random.Random(seed)
    budget.report("matching")
    # Under a time limit, tours for a good matching are worth more than a minimal one alone.
    matching = match(*bipartite_graph(instance), budget.part(budget.remaining / 3))
    requests = tuple(in_order(matching, order))
    plan = Plan.empty(instance)
    if routing == "exact":
        plan = exact_plan(instance, requests, budget) or replace(plan, unserved=requests)
    best, step_3, improved = None, None, True

    for number in range(1, rounds + 1):
        if best:
            # After a round that gained nothing, the same N rides would come up again.
            step_3 = rematch(best, withdraw, None if improved else rng)
            plan, requests = step_3.plan, step_3.requests
        steps = []
        if best or routing == "insertion":
            for step in insertions(plan, requests, rng if best or order is None else None):
                if budget.expired:
                    return
                plan = step.plan
                steps += [step] * keep_insertions
                budget.report(f"round {number}" + (f", best {show(best.length)}" if best else ""))
        improved = not best or _merit(plan) < _merit(best)
        if not best or _merit(plan) <= _merit(best):
            best = plan
        yield Round(step_3, requests, tuple(steps), plan, best)
        if not requests:
            return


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
        reason = f"ReOpt could not fit {count(_merit(best)[0], 'car')} within the horizon"
    return Result("reopt", "unknown", reason=reason)


def _merit(plan: Plan) -> tuple[int, float]:
    return sum(request.cars for request in plan.unserved), plan.length
