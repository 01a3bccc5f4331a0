"""The ratio of a reader's instance, which may be too large for the exact methods."""

from contextlib import suppress

from .. import proofs
from ..api import solve
from ..model import Instance, Schedule, TooLargeError, build_schedule
from ..model.summary import show
from ..proofs.inequalities import optimum_of, ratio
from ..solvers.exact.optimum import route_exactly
from ..solvers.insertion import pdp_insert
from ..solvers.matching import minimal_matching


def best_schedule(instance: Instance) -> Schedule:
    """An optimum without the horizon, or else a good schedule, which only understates a ratio."""
    instance = instance.replace(horizon=None)
    with suppress(TooLargeError):
        return optimum_of(instance)
    try:
        schedule = solve(instance, "branch-and-cut", time_limit=4, progress=False).schedule
    except TooLargeError:
        schedule = solve(instance, "search", progress=False).schedule
    assert schedule is not None
    return schedule


def ratio_of(instance: Instance, drive_home: bool = True) -> tuple[float, str]:
    """The best routing of the matching over the best schedule, and a sentence that states it."""
    instance = instance.replace(horizon=None)
    best, requests = best_schedule(instance), minimal_matching(instance)
    with suppress(TooLargeError):
        routed = route_exactly(instance, requests, drive_home=drive_home)
        assert routed is not None
        found = ratio(routed.total_length, best.total_length)
        return found, f"Its ratio is {show(found)}."
    case = proofs.Case.from_schedule(instance, proofs.close_tours(instance, best), requests)
    routings = [pdp_insert(instance, requests, seed=seed).schedule() for seed in range(20)]
    length = min(
        build_schedule(
            instance, [tour.stops for tour in one.tours], drive_home=drive_home
        ).total_length
        for one in (*routings, proofs.algorithm_3(case).schedule())
    )
    found = ratio(length, best.total_length)
    return found, (
        f"The shortest routing that was found has the ratio {show(found)}. It is too large to "
        "route exactly, so only a proof like those of lesson 13 can rule out a shorter one."
    )
