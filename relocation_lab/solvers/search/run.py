"""The search as a method, and as a run to watch."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...model import Instance, Result, Schedule, build_schedule
from ...model.errors import as_integer
from ...model.summary import show
from ..running.budget import Budget

if TYPE_CHECKING:
    from .annealing import Annealing

_ITERATIONS_PER_STATION = 2_000  # without a time limit
_MOST_ITERATIONS = 200_000
_CLOCK_CAP = 100  # under a time limit, n stations get at most so many times n⁴ iterations
# With more convoys than both of these allow, the iterations fall in proportion.
_MANY_CONVOYS = 1_000
_CONVOYS_PER_STATION = 20
_FURTHER_CUT = 10  # they are then divided by this
_FEWEST_ITERATIONS = 20


def solve_search(
    instance: Instance, budget: Budget, seed: int = 0, *, iterations: int | None = None
) -> Result:
    """Anneal over the time limit, or over `iterations`, which makes a run repeatable."""
    if iterations is not None:
        iterations = as_integer(iterations, "iterations")
    if not instance.tasks:
        return Result("search", "optimal", build_schedule(instance, []), 0)
    search = _start(instance, seed, budget)
    stations = len(instance.tasks)
    by_clock = iterations is None and budget.remaining < np.inf
    if iterations is None:
        # The cap under a clock keeps a tiny instance from sitting out a long limit.
        usual = min(_ITERATIONS_PER_STATION * stations, _MOST_ITERATIONS)
        iterations = _CLOCK_CAP * stations**4 if by_clock else usual
        # An iteration passes over all visits, and most of very many are mere trips to and fro.
        convoys = instance.cars_to_move // instance.convoy_capacity
        if convoys > max(_MANY_CONVOYS, _CONVOYS_PER_STATION * stations):
            in_proportion = iterations * _CONVOYS_PER_STATION * stations // convoys
            iterations = max(_FEWEST_ITERATIONS, in_proportion // _FURTHER_CUT)
    if not search.run(budget, iterations, by_clock):
        return Result("search", "unknown")
    if late := search.overtime:
        reason = f"the best tours that the search found run {show(late)} over the horizon"
        return Result("search", "unknown", reason=reason)
    return Result("search", "feasible", search.schedule(search.best))


class Moment(NamedTuple):
    """The search after some iterations. Only `best` is known to keep the horizon."""

    iterations: int
    current: Schedule
    best: Schedule | None


def watch_search(instance: Instance, seed: int, iterations: int, moments: int) -> list[Moment]:
    """The run of `solve_search`, seen at its start and at even intervals until its end."""
    search, seen = _start(instance, seed, Budget()), list[Moment]()

    def watch(done: int) -> None:
        if done * moments >= len(seen) * iterations:
            best = None if search.overtime else search.schedule(search.best)
            seen.append(Moment(done, search.schedule(search.current), best))

    search.run(Budget(), iterations, False, watch)
    return seen


def _start(instance: Instance, seed: int, budget: Budget) -> "Annealing":
    with budget.clock_stopped():
        from .annealing import Annealing, compile_kernels  # Numba takes a second to load

        compile_kernels()
    return Annealing(instance, seed)
