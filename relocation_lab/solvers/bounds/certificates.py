"""A proved lower bound for any result."""

import math
from contextlib import suppress
from dataclasses import replace

from ...model import Instance, Result, TooLargeError
from ...model.metric import TOLERANCE, at_most
from ..exact.branch_and_cut_method import solve_branch_and_cut
from ..exact.optimum import solve_exact
from ..running.budget import Budget
from .infeasibility import why_infeasible
from .quick import quick_bound, rounded_up

BOUND_SECONDS = 18.0
_EXACT_SECONDS = 2.0  # the most that the dynamic programme gets
_EXACT_SHARE = 1 / 4  # and the most, as a share of the time left
_BRANCHING_SECONDS = 2.0  # with less, the LP needs all of it


def best_bound(instance: Instance, budget: Budget) -> float:
    """The better of the quick bound and the LP's."""
    from .load_lp import load_lp_bound  # HiGHS loads only when a bound is asked for

    quick = quick_bound(instance, budget)
    return max(quick, rounded_up(instance, load_lp_bound(instance, budget)))


def with_bound(instance: Instance, result: Result, budget: Budget) -> Result:
    """The result with the best bound that the time allows, and with the status that follows."""
    if result.status in ("optimal", "infeasible"):
        return result
    proof = Result("exact", "unknown")
    seconds = min(_EXACT_SECONDS, budget.remaining * _EXACT_SHARE)
    with suppress(TooLargeError):
        proof = solve_exact(instance, budget.part(seconds))
    if proof.status == "unknown" and budget.remaining >= _BRANCHING_SECONDS:
        with suppress(TooLargeError):
            proof = solve_branch_and_cut(instance, budget, known=result.schedule)
    bound = math.inf if proof.status == "infeasible" else proof.lower_bound
    if bound is None:
        bound = best_bound(instance, budget)
    if result.schedule is None:
        reasons = why_infeasible(instance, bound if bound < math.inf else None)
        if reasons or bound == math.inf:
            reason = (reasons or [proof.reason])[0]
            return replace(result, status="infeasible", lower_bound=None, reason=reason)
    return settled(replace(result, lower_bound=max(bound, result.lower_bound or 0)))


def settled(result: Result) -> Result:
    """Return the result as 'optimal' if its schedule meets its bound, else as 'feasible'."""
    if (length := result.total_length) is None:
        return result
    require_below(bound := result.lower_bound or 0, length)
    if length <= (bound if isinstance(length, int) else bound * (1 + TOLERANCE)):
        return replace(result, status="optimal", lower_bound=length, reason="")
    return replace(result, status="feasible")


def require_below(bound: float, reached: float) -> None:
    """Raise an error if a lower bound is above what a checked schedule reaches."""
    if not at_most(bound, reached):
        raise RuntimeError(f"a bug: the lower bound {bound} is above {reached}, which is reached")
