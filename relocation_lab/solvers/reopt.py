"""Algorithm 1, ReOpt: match, insert, and rematch the most expensive requests.

docs/methods.md lists the choices that the paper leaves open, and ours.
"""

import random
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..model import Instance, Request
from ..model.arrays import Floats
from .fast.pricing import fast_prices
from .insertion import Insertion, insertions, options
from .matching import match, minimal_matching
from .plan import Plan, Ride

Routing = tuple[tuple[Insertion, ...], Plan]  # the steps of Step 2, and where they lead


@dataclass(frozen=True)
class Rematch:
    """The outcome of Step 3 of ReOpt.

    Parameters
    ----------
    withdrawn
        Each withdrawn request, with its marginal cost per car.
    plan
        The plan without them.
    requests
        The new requests, which Step 2 inserts next.
    """

    withdrawn: tuple[tuple[Request, float], ...]
    plan: Plan
    requests: tuple[Request, ...]


@dataclass(frozen=True)
class Round:
    """One pass of the loop of ReOpt.

    Parameters
    ----------
    rematch
        The outcome of Step 3. It is None in the first round.
    requests
        The requests that this round routes. In the first round they come from Step 1.
    insertions
        The steps of PDP-Insert. It is empty if they were not kept, or if the plan was routed in
        another way.
    plan
        The plan at the end of this round.
    best
        The best plan of all rounds so far.
    """

    rematch: Rematch | None
    requests: tuple[Request, ...]
    insertions: tuple[Insertion, ...]
    plan: Plan
    best: Plan


def insert_all(plan: Plan, requests: Sequence[Request], rng: random.Random) -> Routing:
    """Run Step 2, and return its steps and the plan that they lead to."""
    steps = tuple(insertions(plan, requests, rng))
    return steps, steps[-1].plan if steps else plan


def algorithm_1(
    instance: Instance,
    withdraw: int,
    rounds: int,
    rng: random.Random,
    step_1: Callable[[Instance], Sequence[Request]] = minimal_matching,
    step_2: Callable[[Plan, Sequence[Request], random.Random], Routing] = insert_all,
) -> Iterator[Round]:
    """ReOpt with N = `withdraw` and Δ = `rounds`. Its result is the last round's `best`."""
    requests = tuple(step_1(instance))
    steps, best = step_2(Plan.empty(instance), requests, rng)
    yield Round(None, requests, steps, best, best)

    improved = True
    for _ in range(rounds - 1):
        if not requests:
            return
        # After a round that gained nothing, the same N rides would come up again.
        step_3 = rematch(best, withdraw, None if improved else rng)
        requests = step_3.requests
        steps, plan = step_2(step_3.plan, requests, rng)
        improved = plan.merit < best.merit
        best = plan if plan.merit <= best.merit else best
        yield Round(step_3, requests, steps, plan, best)


def rematch(plan: Plan, withdraw: int = 10, rng: random.Random | None = None) -> Rematch:
    """Withdraw the most expensive rides and match their stations anew: Step 3 of ReOpt.

    The weight of a pair of stations is the least length that one car between them adds to the
    remaining plan. The plan's unserved requests are matched anew as well.

    Parameters
    ----------
    plan
        The plan to improve, such as that of `pdp_insert`.
    withdraw
        The paper's N: how many rides of highest marginal cost are withdrawn.
    rng
        If given, the rides are drawn at random, and the expensive ones are more likely. By default
        the most expensive are taken, as in the paper.

    Returns
    -------
    Rematch
        The withdrawn requests, the plan without them, and the new requests.
    """
    costs = {ride: cost for route in plan.routes for ride, cost in route.marginal_costs.items()}
    rides = most_expensive_first(costs, rng)[:withdraw]
    rest = Plan(plan.instance, tuple(route.without(set(rides)) for route in plan.routes))

    supply, demand = Counter[str](), Counter[str]()
    for request in [*(ride.request for ride in rides), *plan.unserved]:
        supply[request.origin] += request.cars
        demand[request.destination] += request.cars
    # The same weights as prices(rest, supply, demand), computed with arrays.
    requests = match(supply, demand, fast_prices(rest, supply, demand))
    return Rematch(tuple((ride.request, costs[ride]) for ride in rides), rest, tuple(requests))


def most_expensive_first(costs: dict[Ride, float], rng: random.Random | None) -> list[Ride]:
    """Sort the rides by marginal cost, or draw them in turn with weight cost + mean cost."""
    if rng and costs:  # our addition: the paper always takes the most expensive
        # Sorting by weight / (an exponential random number) is the same as drawing by weight.
        mean = sum(costs.values()) / len(costs) or 1
        costs = {ride: (cost + mean) / rng.expovariate(1) for ride, cost in costs.items()}
    return sorted(costs, key=lambda ride: -costs[ride])


def prices(plan: Plan, origins: Collection[str], destinations: Collection[str]) -> Floats:
    """Return for each pair the least length that one car adds; infinite if it cannot fit.

    This is the definition, which tries every insertion. `rematch` calls `fast_prices`.
    """

    def price(origin: str, destination: str) -> float:
        found = options(plan, Request(origin, destination, 1))
        return found[0].added_length if found else np.inf

    return np.array([[price(o, u) for u in destinations] for o in origins], float)
