"""A proved lower bound for any result."""

from contextlib import suppress
from dataclasses import replace

from ...model import Instance, Result, TooLargeError
from ...model.metric import at_most
from ..exact.optimum import solve_exact
from ..machinery.budget import Budget
from .quick import quick_bound, rounded_up, why_infeasible

BOUND_SECONDS = 18.0


def best_bound(instance: Instance, budget: Budget) -> float:
    """The better of the quick bound and the LP's."""
    from .load_lp import load_lp_bound  # HiGHS loads only when a bound is asked for

    quick = quick_bound(instance, budget)
    return max(quick, rounded_up(instance, load_lp_bound(instance, budget)))


def with_bound(instance: Instance, result: Result, budget: Budget) -> Result:
    """The result with the best bound that the time allows, and with the status that follows."""
    if result.status in ("optimal", "infeasible"):
        return result
    exact = Result("exact", "unknown")
    with suppress(TooLargeError):
        exact = solve_exact(instance, budget.part(min(2.0, budget.remaining / 4)))
    bound = best_bound(instance, budget) if exact.status == "unknown" else exact.lower_bound
    if result.schedule is None:
        reasons = why_infeasible(instance, bound)
        if reasons or exact.status == "infeasible":
            reason = (reasons or [exact.reason])[0]
            return replace(result, status="infeasible", lower_bound=None, reason=reason)
    return settled(replace(result, lower_bound=max(bound or 0, result.lower_bound or 0)))


def settled(result: Result) -> Result:
    """A schedule that meets its bound is optimal."""
    length = result.total_length
    if length is not None and at_most(length, result.lower_bound or 0):
        return replace(result, status="optimal", lower_bound=length, reason="")
    return result
