"""The ratio of a reader's instance, which may be too large for the exact methods."""

from contextlib import suppress

from .. import proofs
from ..api import solve
from ..model import Instance, Schedule, TooLargeError, build_schedule
from ..model.metric import at_most
from ..model.summary import show
from ..proofs.inequalities import optimum_of, ratio, routing_of
from ..solvers.insertion import pdp_insert
from ..solvers.matching import minimal_matching
from .marking import Unproved, demand

_SECONDS = 4  # for branch and cut, so that a check does not keep the reader waiting
_INSERTION_ORDERS = 20  # random ones, for a matching that is too large to route exactly


def best_schedule(instance: Instance) -> Schedule:
    """Return an optimum without the horizon, or else a good schedule: it understates a ratio."""
    instance = instance.replace(horizon=None)
    with suppress(TooLargeError):
        return optimum_of(instance)
    try:
        schedule = solve(instance, "branch-and-cut", time_limit=_SECONDS, progress=False).schedule
    except TooLargeError:
        schedule = solve(instance, "search", progress=False).schedule
    assert schedule is not None
    return schedule


def demand_ratio_above(
    least: float, instance: Instance, advice: str = "", drive_home: bool = True
) -> str:
    """Return a sentence with the instance's ratio, or raise `Wrong` unless it exceeds `least`."""
    found, exact = ratio_of(instance, drive_home)
    sentence = f"Its ratio is {show(found)}."
    if not exact:
        sentence = (
            "It is too large to route exactly. The shortest routing that was found has the ratio "
            f"{show(found)}."
        )
    demand(not at_most(found, least), f"{sentence} That is not above {least}. {advice}".strip())
    if not exact:
        raise Unproved(f"{sentence} A shorter one may exist. A smaller instance can be verified.")
    return sentence


def ratio_of(instance: Instance, drive_home: bool = True) -> tuple[float, bool]:
    """The best routing of the matching over the best schedule, and whether it is routed exactly."""
    instance = instance.replace(horizon=None)
    best, requests = best_schedule(instance), minimal_matching(instance)
    with suppress(TooLargeError):
        routed = routing_of(instance, requests, drive_home)
        return ratio(routed.total_length, best.total_length), True
    case = proofs.Case.from_schedule(instance, proofs.close_tours(instance, best), requests)
    routings = [
        pdp_insert(instance, requests, seed=seed).schedule() for seed in range(_INSERTION_ORDERS)
    ]
    routings.append(proofs.algorithm_3(case).schedule())
    stops = ([tour.stops for tour in routing.tours] for routing in routings)
    length = min(build_schedule(instance, one, drive_home=drive_home).total_length for one in stops)
    return ratio(length, best.total_length), False
