"""Ground truth for small instances, and Step 2 of ReOpt done exactly."""

from collections.abc import Sequence

import numpy as np

from ...model import Instance, Request, Result, Schedule, TooLargeError, build_schedule
from ...model.schedule import Stop, merge_stops
from ..matching import require_requests
from ..plan import Plan, Ride, Route, Visit
from ..running.budget import Budget, OutOfTime
from .dynamic_programme import DynamicProgramme, useful_drivers
from .one_tour import best_job_order, is_within_reach


def solve_exact(instance: Instance, budget: Budget, seed: int = 0) -> Result:
    """An optimal schedule, or the proof that there is none."""
    jobs = list(instance.tasks.items())
    try:
        work = _best_work(instance, jobs, budget, instance.backhaul, paired=False)
    except OutOfTime:
        return Result("exact", "unknown")
    if work is None:
        return Result("exact", "infeasible", reason="no schedule fits within the horizon")
    schedule = _schedule(instance, jobs, work, drive_home=False)
    return Result("exact", "optimal", schedule, schedule.total_length)


def route_exactly(
    instance: Instance, requests: Sequence[Request], *, drive_home: bool = True
) -> Schedule | None:
    """Find the shortest schedule that serves given requests: Step 2 of ReOpt done exactly.

    The factors of Theorems 3 to 5 of the paper hold for this routing of a minimal matching.

    Parameters
    ----------
    instance
        The instance to solve.
    requests
        The requests to serve, such as those of `minimal_matching`.
    drive_home
        Whether every driver returns home, as in ReOpt. If it is false and the instance has no
        backhaul, a tour may end at any depot.

    Returns
    -------
    Schedule or None
        The shortest such schedule, or None if none fits within the horizon.

    Raises
    ------
    InputError
        If the requests name an unknown station or exceed a task.
    TooLargeError
        If there are too many requests or drivers for the dynamic programme.

    Examples
    --------
    >>> from relocation_lab import examples, minimal_matching
    >>> city = examples.example_5(x=10)
    >>> route_exactly(city, minimal_matching(city), drive_home=False).total_length
    17
    """
    require_requests(instance, requests)
    jobs = _jobs_of(requests)
    work = _best_work(instance, jobs, Budget(), drive_home or instance.backhaul, paired=True)
    return None if work is None else _schedule(instance, jobs, work, drive_home)


def exact_plan(instance: Instance, requests: Sequence[Request], budget: Budget) -> Plan | None:
    """`route_exactly` in the form that Step 3 continues from: one ride for each car."""
    jobs = _jobs_of(requests)
    try:
        work = _best_work(instance, jobs, budget, drive_home=True, paired=True)
    except OutOfTime:
        return None
    if work is None:
        return None
    plan = Plan.empty(instance)
    aboard: list[list[Ride]] = [[] for _ in requests]
    for driver, sequence in work.items():
        visits = []
        for job in sequence:
            (position, is_drop), station = divmod(job, 2), instance.index(jobs[job][0])
            if is_drop:
                visits.append(Visit(station, -1, aboard[position].pop(0)))
            else:
                aboard[position].append(Ride(Request(jobs[job][0], jobs[job + 1][0])))
                visits.append(Visit(station, 1, aboard[position][-1]))
        plan = plan.with_route(driver, Route(instance, plan.routes[driver - 1].home, tuple(visits)))
    return plan


def _best_work(
    instance: Instance, jobs: Sequence[Stop], budget: Budget, drive_home: bool, paired: bool
) -> dict[int, list[int]] | None:
    """Return each driver's job for each car in turn, in an optimum; None if nothing fits."""
    if not jobs:
        return {}
    homes = {j: instance.homes[j - 1] for j in useful_drivers(instance, drive_home)}
    try:
        dp = DynamicProgramme(
            instance, jobs, budget, drivers=len(homes), drive_home=drive_home, paired=paired
        )
    except TooLargeError:
        closed, cars = drive_home or len(instance.depots) == 1, sum(n for _, n in jobs[::2])
        alone = len(homes) == 1 and closed and instance.horizon is None
        if not (paired and alone and is_within_reach(cars, instance.convoy_capacity)):
            raise
        one_by_one = [
            job + drop for job, (_, n) in enumerate(jobs) for _ in range(n) for drop in (0, 1)
        ]
        order = best_job_order(instance, homes[1], [jobs[job][0] for job in one_by_one], budget)
        return {1: [one_by_one[position] for position in order]}
    shares = dp.share_out([dp.lengths[home] for home in homes.values()], np.add)
    if shares is None:
        return None
    return {j: dp.job_order(homes[j], state) for j, state in zip(homes, shares, strict=True)}


def _jobs_of(requests: Sequence[Request]) -> list[Stop]:
    return [job for r in requests for job in ((r.origin, r.cars), (r.destination, -r.cars))]


def _schedule(
    instance: Instance, jobs: Sequence[Stop], work: dict[int, list[int]], drive_home: bool
) -> Schedule:
    one_car = [(station, 1 if cars > 0 else -1) for station, cars in jobs]
    stops = {driver: merge_stops(one_car[job] for job in order) for driver, order in work.items()}
    return build_schedule(instance, stops, drive_home=drive_home)
