"""`solve`, which runs any method and checks its schedule, and the functions for lower bounds."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from .model import InputError, Instance, Result, check
from .model.errors import as_integer, did_you_mean, number
from .model.instance import require_instance
from .model.result import Status
from .progress import progress_line
from .solvers.bounds.certificates import BOUND_SECONDS, best_bound, settled, with_bound
from .solvers.bounds.infeasibility import why_infeasible
from .solvers.bounds.quick import quick_bound
from .solvers.exact.branch_and_cut_method import solve_branch_and_cut
from .solvers.exact.ilp_method import solve_ilp
from .solvers.exact.optimum import solve_exact
from .solvers.guarantees.segments import solve_segments
from .solvers.running.budget import INTERRUPTED, Budget
from .solvers.running.timed_reopt import solve_reopt
from .solvers.search.run import solve_search

METHODS: dict[str, Callable[..., Result]] = {
    "reopt": solve_reopt,
    "ilp": solve_ilp,
    "exact": solve_exact,
    "branch-and-cut": solve_branch_and_cut,
    "search": solve_search,
    "segments": solve_segments,
}


def solve(
    instance: Instance,
    method: str = "reopt",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    bound: bool = False,
    progress: bool = True,
    **options: Any,
) -> Result:
    """Find a short schedule for an instance, by a heuristic or by an exact method.

    Every schedule passes `check` before it is returned. At the time limit, or on the first Ctrl-C,
    the best schedule so far is returned.

    Parameters
    ----------
    instance
        The instance to solve.
    method
        The algorithm to use.

        - 'reopt': the paper's heuristic (Algorithm 1). It matches overfull with underfull stations,
          inserts the resulting requests into tours, and then rematches the most expensive ones in
          each further round.
        - 'search': ruin and recreate under simulated annealing. It usually gives the shortest tours
          on large instances, but proves nothing. Its first use compiles code, which the time limit
          does not cover.
        - 'segments': one tour, made from pieces of a round trip through all stations. With one
          depot and symmetric distances it is at most 7 times the optimum, whatever L is (9 times,
          if Christofides' round trip would take too long).
        - 'exact': a dynamic programme. It proves optimality or infeasibility, for up to about 20
          unbalanced stations of one car each.
        - 'branch-and-cut': an exact method for up to about 60 unbalanced stations. If time runs
          out, it gives its best schedule and lower bound. With a horizon it can take very long, so
          give it a time limit.
        - 'ilp': the paper's time-expanded integer programme (Theorem 1), corrected and tightened.
          It is exact, needs positive integer distances, and suits up to about eight stations.
    seed
        The seed of all random choices, from 0 to 2³² − 1. The same seed gives the same schedule,
        unless a time limit ends or paces the run. Branch and cut may also break ties differently on
        another processor.
    time_limit
        The most seconds to run. By default there is no limit.
    bound
        Whether to add a proved lower bound and gap, as `certify` does. That takes at most 18
        seconds, which come out of the time limit; the method keeps at least half of the limit.
        'branch-and-cut' gives a bound in any case.
    progress
        Whether a run of more than two seconds shows a progress line: on standard error, or below
        the cell in a notebook.
    **options
        The method's own settings. Only 'reopt' and 'search' have any.

        - `withdraw` ('reopt', default 10): the paper's N, the number of requests that each later
          round takes out of the tours and rematches.
        - `rounds` ('reopt', default 100): the paper's Δ, the number of rounds, including the first.
        - `order` ('reopt'): the order in which the first round inserts the requests, as positions
          (from 0) in `minimal_matching(instance)`. By default it is random.
        - `routing` ('reopt'): how the first round turns the matching into tours. 'insertion', the
          default, is the paper's PDP-Insert and has no guarantee. 'exact' finds the shortest
          routing, for up to about ten requests: this is the version for which the paper's factors
          are proved. 'guaranteed' keeps the better of insertion and serving each request out and
          back from a round trip, which has a factor for symmetric distances.
        - `iterations` ('search'): a fixed amount of work, which makes a run repeatable. Without it,
          the search spreads its work over the time limit or, if there is none, chooses a number
          from the size of the instance.

    Returns
    -------
    Result
        The status, the schedule and what is proved about it. Finding no schedule is not an error:
        `schedule` is then None, and `status` and `reason` say why.

    Raises
    ------
    InputError
        If an argument is invalid, the method has no such option, or the distances do not suit the
        method.
    TooLargeError
        If the instance is too large for an exact method or for exact routing.

    Examples
    --------
    >>> from relocation_lab import examples
    >>> result = solve(examples.figure_2(), "exact")
    >>> result.status, result.total_length
    ('optimal', 17)
    >>> solve(examples.figure_2(), "reopt", rounds=1).total_length
    22
    """
    require_instance(instance)
    solver = find_solver(method, options)
    seed = as_integer(seed, "seed", 0, 2**32 - 1)
    bound = bound and method != "branch-and-cut"  # which proves a bound anyway
    with _running(method, time_limit, progress) as budget:
        solver_budget = budget
        if bound:
            solver_budget = budget.part(max(budget.remaining / 2, budget.remaining - BOUND_SECONDS))
        result = solver(instance, solver_budget, seed, **options)
        cut_short = solver_budget.expired
        if result.schedule and not (feasibility := check(instance, result.schedule)):
            raise RuntimeError(f"a bug: method {method!r} made a wrong schedule.\n{feasibility}")
        if result.status == "infeasible":
            reasons = why_infeasible(instance, quick_bound(instance, budget))
            result = replace(result, reason=(reasons or [result.reason])[0])
        if bound:
            result = with_bound(instance, result, budget.part(BOUND_SECONDS))
    if (cut_short or budget.reason == INTERRUPTED) and result.status in ("feasible", "unknown"):
        result = replace(result, reason="; ".join(filter(None, [budget.reason, result.reason])))
    return replace(settled(result), seconds=round(budget.elapsed, 6))


def certify(
    instance: Instance,
    result: Result,
    time_limit: float | None = BOUND_SECONDS,
    *,
    progress: bool = True,
) -> Result:
    """Add a proved lower bound to a result, to show how far from optimal it can be.

    It tries the exact methods first, and relaxations if those do not apply. It runs until the
    optimum is known, or to the time limit.

    Parameters
    ----------
    instance
        The instance that the result is meant to solve.
    result
        A result from any source. Its status, bound and factor are not trusted, and are dropped.
    time_limit
        The most seconds to run, or None for no limit.
    progress
        Whether a run of more than two seconds shows a progress line.

    Returns
    -------
    Result
        A copy with the same schedule, and with a proved `lower_bound` and `gap`. Its status is
        'optimal' if the schedule meets the bound. A result without a schedule becomes 'infeasible'
        if that can be proved.

    Raises
    ------
    InputError
        If an argument is invalid, or the schedule is not feasible for this instance.

    Examples
    --------
    >>> from relocation_lab import examples
    >>> city = examples.figure_2()
    >>> result = certify(city, solve(city, rounds=1))
    >>> result.total_length, result.lower_bound, round(result.gap, 2)
    (22, 17, 0.23)
    """
    require_instance(instance)
    if not isinstance(result, Result):
        raise InputError(f"certify takes a Result, not {type(result).__name__}")
    # What the result claims may have been true of another instance, or of none.
    status: Status = "feasible" if result.schedule else "unknown"
    result = replace(result, status=status, lower_bound=None, factor=None, guarantee="")
    if result.schedule and not (feasibility := check(instance, result.schedule)):
        problem = feasibility.violations[0]
        raise InputError(f"the schedule is not feasible here ({problem.rule}: {problem.message})")
    with _running("bound", time_limit, progress) as budget:
        return with_bound(instance, result, budget)


def lower_bound(
    instance: Instance, time_limit: float | None = BOUND_SECONDS, *, progress: bool = True
) -> float:
    """Compute a lower bound on the optimal total length, from relaxations alone.

    It is the best of three bounds: from the matching, from a spanning tree, and from a linear
    programme over stations and loads, which a large instance does without. Unlike `certify`, it
    does not branch.

    Parameters
    ----------
    instance
        The instance to bound.
    time_limit
        The most seconds to run, or None for no limit. A bound that is cut short is still valid.
    progress
        Whether a run of more than two seconds shows a progress line.

    Returns
    -------
    float
        A length that no feasible schedule undercuts.

    Raises
    ------
    InputError
        If an argument is invalid.

    Examples
    --------
    >>> from relocation_lab import examples
    >>> lower_bound(examples.high_street())
    18
    """
    with _running("bound", time_limit, progress) as budget:
        return best_bound(require_instance(instance), budget)


@contextmanager
def _running(title: str, time_limit: float | None, progress: bool) -> Iterator[Budget]:
    """Yield the budget of a run that shows its progress and ends cleanly on Ctrl-C."""
    time_limit = None if time_limit is None else number(time_limit, "time_limit", 0)
    with progress_line(title, time_limit, progress, lambda: budget.elapsed) as listener:
        budget = Budget(time_limit, listener)
        with budget.ending_on_ctrl_c():
            yield budget


def find_solver(method: str, options: Iterable[str]) -> Callable[..., Result]:
    """Return the function behind a method; raise if the method or an option is unknown."""
    if not isinstance(method, str) or method not in METHODS:
        hint = did_you_mean(method, METHODS)
        raise InputError(f"unknown method {method!r}{hint}; choose from {', '.join(METHODS)}")
    solver = METHODS[method]
    parameters = inspect.signature(solver).parameters.values()
    known = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    if unknown := set(options) - set(known):
        option = min(unknown)
        raise InputError(
            f"method {method!r} has no option {option!r}{did_you_mean(option, known)}; "
            f"its options are: {', '.join(known) or 'none'}"
        )
    return solver
