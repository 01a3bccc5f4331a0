"""The factors of the polynomial-time methods, as claims that check each step of lesson 14."""

from collections.abc import Iterator
from itertools import pairwise

from ...model import Instance, Schedule
from ...model.instance import tours_are_closed
from ...solvers.guarantees.out_and_back import out_and_back
from ...solvers.guarantees.segments import Delivery, Segment, both_directions
from ...solvers.matching import matching_cost, minimal_matching
from ...solvers.running.budget import Budget
from ...solvers.running.timed_reopt import solve_reopt
from ..assumptions import broken_assumption, horizon_binds
from ..evidence import Comparison, Evidence, breaks_no_rule
from ..inequalities import optimum_of, ratio


def matching_half(instance: Instance, *, factor: float | None = None) -> Evidence:
    """With symmetric distances and closed tours, the matching costs at most (L/2)·OPT.

    Parameters
    ----------
    instance
        An instance that is small enough to be solved exactly.
    factor
        Another factor, to try in place of L/2.

    Returns
    -------
    Evidence
        The matching's cost M compared with the bound. The steps of the proof are its `support`.
    """
    if outside := broken_assumption(instance, backhaul=True, symmetric=True):
        return Evidence("matching-half", instance, outside=outside)
    optimum, L = optimum_of(instance), instance.convoy_capacity
    M, cars, places = _minimal_cost(instance), *both_flows(instance, optimum)
    name, factor = ("L/2", L / 2) if factor is None else (f"{factor:g}", factor)
    support = (
        Comparison(M, "<=", cars, "M ≤ the cars' flow"),
        Comparison(M, "<=", places, "M ≤ the empty slots' flow, backward"),
        Comparison(cars + places, "==", L * optimum.total_length, "both flows = L·OPT"),
    )
    statement = Comparison(M, "<=", factor * optimum.total_length, f"M ≤ ({name})·OPT")
    return Evidence("matching-half", instance, (statement,), support)


def both_flows(instance: Instance, schedule: Schedule) -> tuple[float, float]:
    """The cost of the cars along the tours, and of the empty slots against their direction."""
    moves, d = [m for tour in schedule.tours for m in tour.moves(instance)], instance.distance
    return (
        sum(m.load * d(m.origin, m.destination) for m in moves),
        sum((instance.convoy_capacity - m.load) * d(m.destination, m.origin) for m in moves),
    )


def guaranteed_routing(instance: Instance, *, factor: float | None = None) -> Evidence:
    """With symmetric distances, out and back is within L + 3/2, L + 2 or 2(L+1), by variant.

    The factors are for one depot, for several depots with backhaul, and for several without.

    Parameters
    ----------
    instance
        An instance that is small enough to be solved exactly.
    factor
        Another factor, to try in place of the stated one.

    Returns
    -------
    Evidence
        The ratio compared with the factor. The steps of the proof are its `support`.
    """
    if outside := broken_assumption(instance, symmetric=True):
        return Evidence("guaranteed-routing", instance, outside=outside)
    routing = out_and_back(instance, minimal_matching(instance), Budget())
    if outside := horizon_binds(instance, schedule := routing.plan.schedule()):
        return Evidence("guaranteed-routing", instance, outside=outside)
    best, L = optimum_of(instance).total_length, instance.convoy_capacity
    M, length = _minimal_cost(instance), routing.plan.length
    result = solve_reopt(instance, Budget(), 0, rounds=3, routing="guaranteed")
    assert result.factor is not None and result.total_length is not None
    share, stretch = L / 2 if tours_are_closed(instance) else L, routing.trips.stretch
    support = (
        Comparison(result.total_length, "<=", length, "ReOpt ≤ out and back"),
        Comparison(length, "<=", routing.trips.length + 2 * M, "out and back ≤ round trips + 2M"),
        Comparison(routing.trips.length, "<=", stretch * best, f"round trips ≤ {stretch:g}·OPT"),
        Comparison(M, "<=", share * best, f"M ≤ {share:g}·OPT"),
        Comparison(result.factor, "==", stretch + 2 * share, "the factor claimed = the one proved"),
        breaks_no_rule(instance, schedule, "the schedule"),
    )
    bound, what = result.factor if factor is None else factor, "out and back / OPT ≤ its factor"
    statement = Comparison(ratio(length, best), "<=", bound, what)
    return Evidence("guaranteed-routing", instance, (statement,), support)


def segments_factor(instance: Instance, *, factor: float = 7) -> Evidence:
    """With symmetric distances and one depot, the method of segments is within 7 for every L.

    Parameters
    ----------
    instance
        An instance that is small enough to be solved exactly.
    factor
        Another factor, to try in place of the stated one.

    Returns
    -------
    Evidence
        The ratio compared with the factor. The steps of the proof are its `support`.
    """
    if outside := broken_assumption(instance, one_depot=True, symmetric=True):
        return Evidence("segments-factor", instance, outside=outside)
    trips, deliveries = both_directions(instance, Budget())
    schedule = min((one.schedule for one in deliveries), key=lambda one: one.total_length)
    if outside := horizon_binds(instance, schedule):
        return Evidence("segments-factor", instance, outside=outside)
    best, L = optimum_of(instance).total_length, instance.convoy_capacity
    support = (
        *segments_count(instance, trips.length, deliveries),
        Comparison(trips.length, "<=", 1.5 * best, "ℓ ≤ (3/2)·OPT"),
        Comparison(_minimal_cost(instance), "<=", L / 2 * best, "M ≤ (L/2)·OPT"),
    )
    measured = ratio(schedule.total_length, best)
    statement = Comparison(measured, "<=", factor, f"segments / OPT ≤ {factor:g}")
    return Evidence("segments-factor", instance, (statement,), support)


def own_flow(segment: Segment, L: int) -> Iterator[tuple[str, str, int]]:
    """Each move within a segment, with the cars on it. Below 0, they flow against the move."""
    load = L if segment.kind == "loses" else 0
    for (u, cars), (v, _) in pairwise(segment.stops):
        load += cars
        yield u, v, load


def segment_lengths(instance: Instance, delivery: Delivery) -> dict[str, float]:
    """The total length of each kind of segment, the links' cost C, and the segments' own flow F."""
    totals = dict.fromkeys(("gains", "loses", "above", "below", "F"), 0.0)
    for segment in delivery.segments:
        for u, v, load in own_flow(segment, instance.convoy_capacity):
            totals[segment.kind] += instance.distance(u, v)
            totals["F"] += abs(load) * instance.distance(u, v)
    return totals | {"C": matching_cost(instance, delivery.links)}


def segments_count(
    instance: Instance, round_trip: float, deliveries: list[Delivery]
) -> Iterator[Comparison]:
    """Yield the proof's inequalities that need no optimum, and so can be tried at any size."""
    M, L = _minimal_cost(instance), instance.convoy_capacity
    totals = [segment_lengths(instance, one) for one in deliveries]
    for way, one, total in zip(("fwd", "bwd"), deliveries, totals, strict=True):
        below = "B" if way == "fwd" else "A"  # the letters are those of the forward segments
        most = round_trip + 2 * (total["below"] + total["loses"] + total["C"])
        what = f"S {way} ≤ ℓ + 2{below} + 2Q + 2C {way}"
        yield Comparison(one.schedule.total_length, "<=", most, what)
        yield Comparison(L * total["C"], "<=", M + total["F"], f"L·C {way} ≤ M + F {way}")
        yield breaks_no_rule(instance.replace(horizon=None), one.schedule, "the schedule")
    ahead, back = totals
    level, sloped = ahead["above"] + ahead["below"], ahead["gains"] + ahead["loses"]
    yield Comparison(ahead["below"] + back["below"], "==", level, "below fwd + below bwd = A + B")
    yield Comparison(ahead["loses"], "==", back["loses"], "Q fwd = Q bwd")
    what = "F fwd + F bwd ≤ L·(G + Q) + 2L·(A + B)"
    yield Comparison(ahead["F"] + back["F"], "<=", L * (sloped + 2 * level), what)
    shorter = min(one.schedule.total_length for one in deliveries)
    yield Comparison(shorter, "<=", 4 * round_trip + 2 * M / L, "S best ≤ 4ℓ + 2M/L")


def _minimal_cost(instance: Instance) -> float:
    return matching_cost(instance, minimal_matching(instance))
