"""Run a CVXPY problem on HiGHS, with a clock, progress and Ctrl-C.

`Problem.solve` cannot be interrupted, and at a time limit without a solution it fills the variables
with zeros. So CVXPY compiles and unpacks, and we call HiGHS in between.
"""

import math
from dataclasses import dataclass
from typing import Any

import cvxpy as cp
import highspy
import numpy as np

from ...model.result import Status
from ...model.summary import show
from .budget import Budget

_NEGLIGIBLE = 0.01  # of a car, or of a unit of length
_DEFAULT_TOLERANCE = 1e-6  # HiGHS's own, for integer variables
_FINEST_TOLERANCE = 1e-10  # the least that it accepts

# On a small model with a weak relaxation, HiGHS's heuristics and restarts double the time.
PLAIN_BRANCHING = {
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


@dataclass(frozen=True)
class Outcome:
    """How a run ended. The variables hold values if the status is 'optimal' or 'feasible'."""

    status: Status
    value: float | None = None
    lower_bound: float | None = None


def minimise(problem: cp.Problem, budget: Budget, **options: Any) -> Outcome:
    """Solve a linear problem whose objective is bounded below and has no constant term.

    With integer variables the objective must be integer. Their values are checked after rounding.
    """
    if budget.expired:
        return Outcome("unknown")
    budget.report("building the model")
    data, chain, inverse = problem.get_problem_data(cp.HIGHS)
    highs, is_mip = _load(data), problem.is_mixed_integer()
    # By default HiGHS calls a gap of 0.01 % optimal. It also takes a millionth of a driver for
    # none, though with a large L that is enough to carry a car.
    largest = max(abs(data["A"].data).max(initial=1), abs(data["c"]).max())
    tolerance = float(np.clip(_NEGLIGIBLE / largest, _FINEST_TOLERANCE, _DEFAULT_TOLERANCE))
    exactness = {"mip_rel_gap": 0.0, "mip_feasibility_tolerance": tolerance}
    for name, value in {**exactness, "time_limit": budget.remaining, **options}.items():
        highs.setOptionValue(name, value)

    def poll(event: Any) -> None:
        if budget.expired:
            event.interrupt()

    def tell(event: Any) -> None:
        best, bound = event.data_out.mip_primal_bound, event.data_out.mip_dual_bound
        found = f"best {show(best)}, " if math.isfinite(best) else ""
        budget.report(f"{found}bound {show(max(bound, 0.0))}")
        poll(event)

    highs.cbMipInterrupt += tell
    highs.cbSimplexInterrupt += poll
    highs.cbIpmInterrupt += poll
    highs.run()

    state, info, states = highs.getModelStatus(), highs.getInfo(), highspy.HighsModelStatus
    if state in (states.kInfeasible, states.kUnboundedOrInfeasible):
        return Outcome("infeasible")
    if is_mip:
        outcome = _checked_outcome(highs, data)
    elif state == states.kOptimal:
        outcome = Outcome("optimal", info.objective_function_value, info.objective_function_value)
    else:
        outcome = Outcome("unknown")
    if outcome.value is None:
        return outcome
    results = {"solution": highs.getSolution(), "info": info, "model_status": "kOptimal"}
    problem.unpack_results(results | {"run_time": highs.getRunTime()}, chain, inverse)
    return outcome


def _checked_outcome(highs: highspy.Highs, data: dict[str, Any]) -> Outcome:
    """Round the integer variables of HiGHS's answer, and return what is still proved."""
    info, bound = highs.getInfo(), None
    if math.isfinite(info.mip_dual_bound):
        bound = max(0, math.ceil(info.mip_dual_bound - _NEGLIGIBLE))
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Outcome("unknown", None, bound)
    values, integer = np.array(highs.getSolution().col_value), _integer_columns(data)
    values[integer] = values[integer].round()
    excess = data["A"] @ values - data["b"]
    if np.r_[excess, -excess[: data["dims"].zero]].max() > _NEGLIGIBLE:
        return Outcome("unknown", None, bound)
    value = round(data["c"] @ values)
    if bound is not None and bound >= value:
        return Outcome("optimal", value, value)
    return Outcome("feasible", value, bound)


def _integer_columns(data: dict[str, Any]) -> np.ndarray:
    return np.array([*data["bool_vars_idx"], *data["int_vars_idx"]], np.int32)


def _load(data: dict[str, Any]) -> highspy.Highs:
    """Pass CVXPY's form to HiGHS: A x = b in the first rows, and A x ≤ b in the others."""
    A, upper = data["A"].tocsc(), data["b"]
    rows, columns = A.shape
    least = np.full(columns, -np.inf if data["lower_bounds"] is None else data["lower_bounds"])
    most = np.full(columns, np.inf if data["upper_bounds"] is None else data["upper_bounds"])
    binary = data["bool_vars_idx"]
    least[binary], most[binary] = np.maximum(least[binary], 0), np.minimum(most[binary], 1)
    lower = np.where(np.arange(rows) < data["dims"].zero, upper, -np.inf)
    highs = highspy.Highs()
    highs.silent()
    highs.addRows(rows, lower, upper, 0, [], [], [])
    highs.addCols(columns, data["c"], least, most, A.nnz, A.indptr, A.indices, A.data)
    integer = _integer_columns(data)
    highs.changeColsIntegrality(len(integer), integer, np.ones(len(integer), np.uint8))
    return highs
