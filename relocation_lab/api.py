"""`solve`: one way in to every method, and one check on the way out."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from typing import Any

from .model import InputError, Instance, Result, check
from .model.errors import did_you_mean, number, whole_number
from .model.metric import at_most
from .progress import progress_line
from .solvers.budget import Budget

METHODS = ("reopt", "ilp", "exact")


def solve(
    instance: Instance,
    method: str = "reopt",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    progress: bool = True,
    **options: Any,
) -> Result:
    """Solve an instance by 'reopt', 'ilp', 'exact' or 'search'. The schedule is always checked.

    At `time_limit` seconds, or on Ctrl-C, the best schedule so far is returned. A run of more than
    two seconds shows its `progress` on standard error. ReOpt's `options` are `withdraw` (N),
    `rounds` (Δ), `order` and `routing`, as in `reopt_rounds`.

    >>> from relocation_lab import examples
    >>> result = solve(examples.figure_2(), "exact")
    >>> result.status, result.total_length
    ('optimal', 17)
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve needs an Instance, not {type(instance).__name__}; see load")
    solver = _solver(method, options)
    seed = whole_number(seed, "seed", 0, 2**32 - 1)
    if time_limit is not None:
        time_limit = number(time_limit, "time_limit", 0)
    with progress_line(method, time_limit, progress) as listener:
        budget = Budget(time_limit, listener)
        with budget.ending_on_ctrl_c():
            result = solver(instance, budget, seed, **options)
            if budget.expired and result.status in ("feasible", "unknown") and not result.reason:
                result = replace(result, reason=budget.reason)
    if result.schedule:
        if not (feasibility := check(instance, result.schedule)):
            raise RuntimeError(f"a bug: method {method!r} made a wrong schedule.\n{feasibility}")
        if at_most(length := result.schedule.total_length, result.lower_bound or 0):
            result = replace(result, status="optimal", lower_bound=length, reason="")
    return replace(result, seconds=round(budget.elapsed, 6))


def _solver(method: str, options: dict[str, Any]) -> Callable[..., Result]:
    if method not in METHODS:
        hint = did_you_mean(method, METHODS)
        raise InputError(f"unknown method {method!r}{hint}; choose from {', '.join(METHODS)}")
    # Imported on demand: CVXPY and Numba each take a second to load.
    solver = getattr(import_module(f".solvers.{method}", __package__), f"solve_{method}")
    parameters = inspect.signature(solver).parameters.values()
    known = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    for option in options.keys() - known:
        raise InputError(
            f"method {method!r} has no option {option!r}{did_you_mean(option, known)}; "
            f"its options are: {', '.join(known) or 'none'}"
        )
    return solver
