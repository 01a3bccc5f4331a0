"""Branch and cut as a method: the search finds schedules, and the tree rules out shorter ones."""

import math

from ...model import Instance, Result, Schedule, TooLargeError, build_schedule
from ...model.metric import at_most
from ..bounds.infeasibility import why_infeasible
from ..bounds.quick import quick_bound
from ..running.budget import Budget
from ..search.run import solve_search

NAME = "branch-and-cut"
_ITERATIONS_PER_PIVOT = 3  # gives the search about a quarter of the time
_ITERATIONS_PER_PAIR = 25  # of stations, in the search's first turn
_LONGEST_FIRST_TURN = 100_000  # iterations
_QUICK_SHARE = 1 / 10  # of the time left, for the quick bound
_TURN_SHARE = 1 / 4  # of the time left, for each turn of the search
_UNDECIDED = "a part of the tree stayed undecided, as rounding errors or its size left no proof"


def solve_branch_and_cut(
    instance: Instance, budget: Budget, seed: int = 0, known: Schedule | None = None
) -> Result:
    """An optimal schedule or the proof that there is none; if time runs out, a proved bound.

    It starts from a feasible schedule, if one is `known`.
    """
    from ..bounds.load_lp import lp_fits  # HiGHS loads only when it is needed
    from .branch_and_cut import Tree

    if not instance.tasks:
        return Result(NAME, "optimal", build_schedule(instance, []), 0)
    if not lp_fits(instance):
        raise TooLargeError(
            f"too large for branch and cut: {len(instance.tasks):,} unbalanced stations with "
            f"L = {instance.convoy_capacity:,}. Use method 'search', with a bound for its gap."
        )
    quick = quick_bound(instance, budget.part(budget.remaining * _QUICK_SHARE))
    if reasons := why_infeasible(instance, quick):
        return Result(NAME, "infeasible", reason=reasons[0])
    tree, searched, runs = Tree(instance, budget, quick), 0, 0
    tree.offer(known)
    first_turn = min(_ITERATIONS_PER_PAIR * len(instance.tasks) ** 2, _LONGEST_FIRST_TURN)
    while not tree.finished and not (budget.expired and (runs or known)):
        # Turns go by the work done and not by the clock, so that a run can be repeated.
        if searched <= _ITERATIONS_PER_PIVOT * tree.lp.pivots:
            iterations = first_turn + searched // 2
            turn = budget.part(budget.remaining * _TURN_SHARE)
            found = solve_search(instance, turn, (seed + runs) % 2**32, iterations=iterations)
            tree.offer(found.schedule)
            searched, runs = searched + iterations, runs + 1
        else:
            tree.solve_next_node()
    if tree.best and not at_most(quick, tree.best.total_length):
        return Result(NAME, "feasible", tree.best, quick)  # a bug, which `settled` reports
    if tree.bound == math.inf:
        return Result(NAME, "infeasible", reason="no schedule fits within the horizon")
    if not tree.best and (reasons := why_infeasible(instance, tree.bound)):
        return Result(NAME, "infeasible", reason=reasons[0])
    if tree.best and tree.bound >= tree.best.total_length:
        return Result(NAME, "optimal", tree.best, tree.bound)
    reason = "" if budget.expired else _UNDECIDED
    return Result(
        NAME, "feasible" if tree.best else "unknown", tree.best, tree.bound, reason=reason
    )
