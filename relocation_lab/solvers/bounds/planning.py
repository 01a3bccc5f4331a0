"""The fewest drivers for a horizon, and the shortest horizon for the drivers."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ...model import Instance, Request, Schedule, TooLargeError, build_schedule
from ...model.errors import number
from ...model.horizon import longest_tour
from ...model.instance import require_instance
from ...model.limits import MAX_DRIVERS
from ...model.metric import at_most, same_length
from ...model.schedule import Stop
from ...model.summary import Summarised, Summary, show
from ..exact.dynamic_programme import DynamicProgramme, useful_drivers
from ..matching import bipartite_graph, match
from ..running.budget import Budget, OutOfTime
from ..search.run import solve_search
from .certificates import best_bound, require_below
from .infeasibility import cars_within_reach, one_car_tours, out_of_reach
from .quick import rounded_up

_Tours = Sequence[tuple[str, list[Stop]]]  # the home and the stops of each busy driver
_CLOSE_ENOUGH = 0.995  # bisection starts anew when a failed horizon is this share of the best
_LONGEST_STEP = 1.5  # the next horizon is at most so many times the one that failed
# The shares of the time left that these phases get.
_EXACT_SHARE = 1 / 2
_BOUND_SHARE = 1 / 4
_MATCHING_SHARE = 1 / 10
# The time limit is split into so many runs of the search.
_CREW_TRIES = 8
_HORIZON_TRIES = 12
_MORE_TIME = 1.5  # after a crew has failed, the next run is so many times as long


@dataclass(frozen=True, repr=False)
class Bracket(Summarised):
    """The answer to a planning question, which lies between two proved ends.

    Parameters
    ----------
    question
        The name of what was asked for.
    lower
        A lower bound on the answer. It is infinite if there is no answer.
    upper
        A value that `schedule` reaches. It is infinite if there is no answer.
    instance
        The instance with `upper` as its number of drivers or as its horizon, or None if there is no
        answer.
    schedule
        A feasible schedule for that instance, or None if there is no answer.
    reason
        Why there is no answer; otherwise empty.
    """

    question: str
    lower: float
    upper: float
    instance: Instance | None = None
    schedule: Schedule | None = None
    reason: str = ""

    def __post_init__(self) -> None:
        require_below(self.lower, self.upper)

    @property
    def exact(self) -> bool:
        """Whether the two ends meet."""
        return at_most(self.upper, self.lower)

    def summary(self) -> Summary:
        """Describe the bracket for display.

        Returns
        -------
        Summary
            The answer, or its two ends.
        """
        answer = show(self.upper) if self.exact else f"{show(self.lower)} to {show(self.upper)}"
        if self.lower == math.inf:
            answer = "there is no answer"
        return Summary(f"{self.question}: {answer}", [self.reason] if self.reason else [])


def fewest_drivers(instance: Instance, time_limit: float = 10, seed: int = 0) -> Bracket:
    """Find the fewest drivers who can finish within the horizon.

    Parameters
    ----------
    instance
        The instance. Any number of drivers may start from each depot that has a driver in it.
    time_limit
        The seconds to spend. Small instances are answered exactly, and large ones by a lower bound
        and the search.
    seed
        The seed of the search.

    Returns
    -------
    Bracket
        A lower and an upper bound on the number, and a schedule with `upper` drivers. Both are
        infinite if no number is enough.

    Raises
    ------
    InputError
        If `time_limit` is not a number of at least 0.
    TooLargeError
        If the first schedule, with a tour for each convoy, needs more drivers than an instance may
        have.

    Examples
    --------
    >>> from relocation_lab import examples
    >>> print(fewest_drivers(examples.figure_2()))
    Fewest drivers: 2
    """
    question, budget = "Fewest drivers", Budget(number(time_limit, "time_limit", 0))
    if not require_instance(instance).tasks:
        return Bracket(question, 0, 0, instance, build_schedule(instance, []))
    if reasons := out_of_reach(instance):
        return Bracket(question, math.inf, math.inf, reason=reasons[0])
    with budget.ending_on_ctrl_c():
        with suppress(TooLargeError, OutOfTime):
            tours = _fewest_exactly(instance, budget.part(budget.remaining * _EXACT_SHARE))
            return Bracket(question, len(tours), len(tours), *_staffed(instance, tours))
        tours, lower = _one_tour_for_each_convoy(instance, budget), 1
        if len(tours) > MAX_DRIVERS:
            raise TooLargeError(f"the question would start from more than {MAX_DRIVERS:,} drivers")
        if 0 < longest_tour(instance) < math.inf and not budget.expired:
            # The bound does not depend on the number of drivers.
            bound = best_bound(instance, budget.part(budget.remaining * _BOUND_SHARE))
            lower = max(1, math.ceil(bound / longest_tour(instance)))
        crew, seconds = Counter(home for home, _ in tours), time_limit / _CREW_TRIES
        while len(tours) > lower and not budget.expired:
            attempt = instance.replace(drivers={v: crew[v] for v in instance.depots})
            seed += 1
            if found := solve_search(attempt, budget.part(seconds), seed).schedule:
                tours = [(tour.start, tour.stops) for tour in found.busy_tours]
                shortest = min(found.busy_tours, key=lambda tour: tour.length)
                crew = Counter(home for home, _ in tours) - Counter([shortest.start])
            else:
                seconds *= _MORE_TIME
    return Bracket(question, lower, len(tours), *_staffed(instance, tours))


def shortest_horizon(instance: Instance, time_limit: float = 10, seed: int = 0) -> Bracket:
    """Find the shortest horizon within which the instance's drivers can finish.

    Parameters
    ----------
    instance
        The instance. Its own horizon is ignored.
    time_limit
        The seconds to spend. Small instances are answered exactly, and large ones by a lower bound
        and the search.
    seed
        The seed of the search.

    Returns
    -------
    Bracket
        A lower and an upper bound on the horizon, and a schedule that ends at `upper`.

    Raises
    ------
    InputError
        If `time_limit` is not a number of at least 0.

    Examples
    --------
    >>> from relocation_lab import examples
    >>> print(shortest_horizon(examples.figure_2()))
    Shortest horizon: 11
    """
    budget = Budget(number(time_limit, "time_limit", 0))
    free = require_instance(instance).replace(horizon=None)

    def answer(lower: float | None, schedule: Schedule) -> Bracket:
        upper = _longest(schedule)
        lower = upper if lower is None or same_length(lower, upper) else lower
        return Bracket("Shortest horizon", lower, upper, instance.replace(horizon=upper), schedule)

    if not instance.tasks:
        return answer(None, build_schedule(instance, []))
    with budget.ending_on_ctrl_c():
        with suppress(TooLargeError, OutOfTime):
            earliest = _earliest_exactly(free, budget.part(budget.remaining * _EXACT_SHARE))
            return answer(None, earliest)
        tours = one_car_tours(free)
        shared = best_bound(free, budget.part(budget.remaining * _BOUND_SHARE)) / len(free.homes)
        lower = rounded_up(free, max(shared, tours.min(axis=0).max(), tours.min(axis=1).max()))
        best, failed = _dealt_out(free, _one_tour_for_each_convoy(free, budget)), lower
        while not at_most(_longest(best), lower) and not budget.expired:
            # A failed search proves nothing, so it only steers the next try.
            if failed >= _longest(best) * _CLOSE_ENOUGH - (1 if free.whole else 0):
                failed = lower
            horizon = min((failed + _longest(best)) / 2, _LONGEST_STEP * failed)
            seed += 1
            attempt = free.replace(horizon=horizon)
            found = solve_search(attempt, budget.part(time_limit / _HORIZON_TRIES), seed).schedule
            best, failed = (found, failed) if found else (best, horizon)
    return answer(lower, best)


def _fewest_exactly(instance: Instance, budget: Budget) -> _Tours:
    jobs, cars = list(instance.tasks.items()), instance.cars_to_move
    dp = DynamicProgramme(instance, jobs, budget, drivers=cars, drive_home=instance.backhaul)
    homes, lengths = list(dp.lengths), np.array(list(dp.lengths.values()))
    drivers = 1
    while (states := dp.share_out([lengths.min(axis=0)] * drivers, np.add)) is None:
        drivers += 1
    nearest = lengths.argmin(axis=0)[np.searchsorted(dp.empty, states)]
    return [(homes[i], dp.stops(homes[i], s)) for i, s in zip(nearest, states, strict=True)]


def _earliest_exactly(instance: Instance, budget: Budget) -> Schedule:
    # Any horizon keeps `useful_drivers` from chaining the tours.
    drivers = useful_drivers(instance.replace(horizon=0), instance.backhaul)
    homes, jobs = [instance.homes[j - 1] for j in drivers], list(instance.tasks.items())
    dp = DynamicProgramme(instance, jobs, budget, drivers=len(homes), drive_home=instance.backhaul)
    states = dp.share_out([dp.lengths[home] for home in homes], np.maximum) or []
    stops = map(dp.stops, homes, states)
    return build_schedule(instance, dict(zip(drivers, stops, strict=True)))


def _one_tour_for_each_convoy(instance: Instance, budget: Budget) -> _Tours:
    """Tours of one pickup and one drop, which fit the horizon if any tours do."""
    lengths, L = one_car_tours(instance), instance.convoy_capacity
    supply, demand, _ = bipartite_graph(instance)
    if (fits := lengths <= longest_tour(instance)).all():
        requests = match(supply, demand, lengths, budget.part(budget.remaining * _MATCHING_SHARE))
    else:
        moved, over, under = cars_within_reach(instance, fits)[0], list(supply), list(demand)
        requests = [Request(over[o], under[u], moved.item(o, u)) for o, u in np.argwhere(moved)]

    def nearest_home(r: Request) -> str:
        def around(home: str) -> float:
            back = min(instance.distance(r.destination, end) for end in instance.ends(home))
            return instance.distance(home, r.origin) + back

        return min(dict.fromkeys(instance.homes), key=around)

    return [
        (nearest_home(r), [(r.origin, cars), (r.destination, -cars)])
        for r in requests
        for cars in (min(L, r.cars - taken) for taken in range(0, r.cars, L))
    ]


def _dealt_out(instance: Instance, tours: _Tours) -> Schedule:
    """Some schedule without a horizon: the drivers take the tours in turn."""
    k = len(instance.homes)
    return build_schedule(instance, [[s for _, t in tours[j::k] for s in t] for j in range(k)])


def _staffed(instance: Instance, tours: _Tours) -> tuple[Instance, Schedule]:
    """The instance with just the drivers of these tours, and their schedule."""
    crew = Counter(home for home, _ in tours)
    staffed = instance.replace(drivers={depot: crew[depot] for depot in instance.depots})
    ordered = sorted(tours, key=lambda tour: instance.depots.index(tour[0]))
    return staffed, build_schedule(staffed, [stops for _, stops in ordered])


def _longest(schedule: Schedule) -> float:
    return max(tour.length for tour in schedule.tours)
