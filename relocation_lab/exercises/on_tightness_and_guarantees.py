"""Checks for the lessons beyond the paper: 13 and 14."""

from itertools import count
from typing import Any

from .. import proofs
from ..model.metric import at_most
from ..model.summary import show
from ..solvers.guarantees.segments import cut
from ..solvers.matching import matching_cost, minimal_matching
from .marking import an_instance, define, demand, equals
from .measure_ratio import best_schedule, demand_ratio_above


@define("13.1")
def _enough_loops(answer: Any) -> str:
    truth = next(m for m in count(2) if proofs.nested_loops_bound(3, m) >= 3.5)
    slips = {truth + 1: "The ratio need only reach 3.5."}
    equals(answer, truth, slips, "Solve 1 + 3(m − 1)/(m + 2) ≥ 3.5 for m.")
    return "That instance has over four thousand cars."


@define("13.2")
def _hard_symmetric_instance(answer: Any) -> str:
    instance = an_instance(answer)
    demand(len(instance.depots) == 1, "Use one depot.")
    demand(instance.symmetric, "Its distances are not symmetric.")
    return demand_ratio_above(1.7, instance)


@define("13.3")
def _the_long_way(answer: Any) -> str:
    slips = {10: "The car's own road is one of the cycle's roads, and is not part of its ride."}
    equals(answer, 10 - 1, slips, "The car's ride and its own road contain a cycle.")
    return "A car whose own road is not direct has a ride of at least g − 1."


@define("14.1")
def _half_the_matching(answer: Any) -> str:
    slips = {90 / 4: "That is the bound of lesson 3, which does not use the empty slots."}
    equals(answer, 2 * 90 / 4, slips, "Solve M ≤ (L/2)·OPT for OPT.")
    return "Symmetry and closed tours double the bound of lesson 3."


@define("14.2")
def _count_the_segments(answer: Any) -> str:
    truth = len(cut([(str(i), cars) for i, cars in enumerate([2, 2, -3, -2, 4, -3])], 3))
    equals(answer, truth, {}, "A cut may fall within a stop, and 0 is a multiple of 3.")
    return "Two segments gain, two lose, and two are level."


@define("14.3")
def _half_needs_symmetry(answer: Any) -> str:
    instance = an_instance(answer)
    demand(len(instance.depots) == 1, "Use one depot.")
    M = matching_cost(instance, minimal_matching(instance))
    half = instance.convoy_capacity / 2 * best_schedule(instance).total_length
    why = " With symmetric distances it never is." if instance.symmetric else ""
    demand(not at_most(M, half), f"M = {show(M)} is not above (L/2)·OPT = {show(half)}.{why}")
    return f"M = {show(M)}, and (L/2)·OPT = {show(half)}."
