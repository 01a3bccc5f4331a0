"""The pace and the temperature of the search; `kernels` does the work."""

import logging
from collections.abc import Callable
from functools import cache
from itertools import compress
from typing import Any

import numpy as np
from numba.core import event

from ...model import Instance, Schedule, Station, build_schedule, distances_between
from ...model.horizon import longest_tour
from ...model.summary import show
from ..exact.dynamic_programme import useful_drivers
from ..running.budget import Budget
from . import kernels
from .kernels import VISIT, City, Prices, Scratch, TourArrays

# Temperatures, as shares of the mean length of a move in the first solution.
HOT, COLD = 0.7, 0.08
ON_TIME = 0.06  # the share of iterations that the penalty tries to keep within the horizon
SPARE_DRIVERS = 2  # at each depot, beyond all that the first solution uses
MOST_RIVALS = 5
ITERATIONS_PER_RIVAL = 400  # for each station; with fewer, one solution needs them all
RACE_BEGINS = 0.1  # the share of the run at which the rivals are made
DROPOUTS_END, DROPOUTS_SPAN = 0.8, 0.5  # as shares of the run
SMOOTHING = 0.2  # the weight of a rival's latest cost in its score
# The penalty for each unit of overtime, and the factors by which it adapts after each batch.
FIRST_PENALTY, LEAST_PENALTY, MOST_PENALTY = 2.0, 0.1, 1e4
EASING, TIGHTENING = 0.95, 1.1
# Python looks at the clock between batches of work.
INSERTIONS_PER_BATCH = 2_000
VISITS_PER_BATCH = 200_000
LONGEST_BATCH = 500  # iterations
FEWEST_BATCHES = 200  # so that the temperature falls smoothly

# Searching this instance loads or compiles every kernel.
_SMALLEST = Instance(
    [Station("a", 1, 0, x=0, y=0), Station("b", 0, 1, x=1, y=0)],
    drivers={"a": 1},
    convoy_capacity=1,
)


@cache
def compile_kernels() -> None:
    """Load the kernels, or compile them and say so."""
    with event.install_listener("numba:compile", _CompileNotice()):
        Annealing(_SMALLEST, 0).run(Budget(), 1, by_clock=False)


class _CompileNotice(event.Listener):
    compiled = False

    def on_start(self, _: Any) -> None:
        if not self.compiled:
            message = "Compiling the search, the first time only. The clock starts after that."
            logging.getLogger("relocation_lab").warning(message)
        self.compiled = True

    def on_end(self, _: Any) -> None:
        pass


def _copy(tours: TourArrays) -> TourArrays:
    return TourArrays._make(map(np.copy, tours))


class _Race:
    """Rival solutions take turns. From 30 % to 80 % of the run, the worst drop out one by one."""

    def __init__(self, first: TourArrays) -> None:
        self.runners, self.scores, self.width, self.turn = [first], [0.0], 1, 0

    def widen(self, width: int) -> None:
        self.width = min(max(width, 1), MOST_RIVALS)
        self.runners += [_copy(self.runners[0]) for _ in range(self.width - 1)]
        self.scores *= self.width

    def next_runner(self, share: float) -> TourArrays:
        rivals_allowed = (self.width - 1) * (DROPOUTS_END - share) / DROPOUTS_SPAN
        if len(self.runners) > 1 and len(self.runners) - 2 >= rivals_allowed:
            worst = int(np.argmax(self.scores))
            del self.runners[worst], self.scores[worst]
        self.turn = (self.turn + 1) % len(self.runners)
        return self.runners[self.turn]

    def record(self, cost: float) -> None:
        self.scores[self.turn] += SMOOTHING * (cost - self.scores[self.turn])


class Annealing:
    """One run of the search, with its `current` and its `best` tours."""

    def __init__(self, instance: Instance, seed: int) -> None:
        self.instance, self.drivers = instance, useful_drivers(instance, instance.backhaul)
        self.stations = stations = instance.stations_to_visit
        # One more column stands for "the nearest depot", where a tour without backhaul ends.
        distance = np.pad(distances_between(instance, stations, stations).astype(float), (0, 1))
        distance[:-1, -1] = distances_between(instance, stations, instance.depots).min(axis=1)
        horizon = float(longest_tour(instance))
        tasks = np.array([instance.stations[instance.index(v)].surplus for v in stations])
        self.city = City(distance, distance.T.copy(), instance.convoy_capacity, horizon, abs(tasks))
        self.current, self.trial, self.best = (self._empty_tours() for _ in range(3))
        self.current.pending[:], size = tasks, len(self.current.visits)
        self.scratch = Scratch(np.zeros_like(tasks), np.zeros(size), np.zeros((2, size), np.int64))
        kernels.seed_random(seed)

    def _empty_tours(self) -> TourArrays:
        tours = len(self.drivers)
        visits = np.zeros(2 * self.instance.cars_to_move + 2 * tours, VISIT)
        starts, ends = visits[0 : 2 * tours : 2], visits[1 : 2 * tours : 2]
        starts["station"] = [self.stations.index(self.instance.homes[j - 1]) for j in self.drivers]
        ends["station"] = starts["station"] if self.instance.backhaul else len(self.stations)
        starts["tour"] = ends["tour"] = range(tours)
        pending = np.zeros(len(self.stations), np.int64)
        return TourArrays(visits, np.array([2 * tours]), np.zeros(tours), pending)

    def _without_spare_drivers(self, tours: TourArrays) -> TourArrays:
        """Drop most idle drivers of each depot, since every iteration passes over all tours."""
        visits = tours.visits[: tours.size[0]]
        busy = np.isin(range(len(self.drivers)), visits["tour"][visits["cars"] != 0])
        kept, homes = busy.copy(), np.array([self.instance.homes[j - 1] for j in self.drivers])
        for home in set(homes):
            idle = np.flatnonzero((homes == home) & ~busy)
            kept[idle[: np.count_nonzero(busy & (homes != home)) + SPARE_DRIVERS]] = True
        visits = visits[kept[visits["tour"]]]
        visits["tour"] = np.cumsum(kept)[visits["tour"]] - 1
        tours.visits[: len(visits)], tours.size[0] = visits, len(visits)
        self.drivers = list(compress(self.drivers, kept))
        return tours._replace(length=tours.length[kept])

    def run(
        self,
        budget: Budget,
        iterations: int,
        by_clock: bool,
        watch: Callable[[int], None] = lambda done: None,
    ) -> bool:
        """Build a first solution and anneal it. Return whether there was time for a solution."""
        city, current, penalty = self.city, self.current, FIRST_PENALTY
        kernels.drive_greedily(city, self.trial, current)
        while not kernels.recreate(
            city, current, Prices(penalty, 0.0, 0.0), INSERTIONS_PER_BATCH, np.inf, self.scratch
        ):
            if budget.expired:
                return False
            budget.report("building first tours")
        # Late tours may need any number of further drivers, and so may tours that end elsewhere.
        if self.instance.backhaul and not kernels.totals(city, current)[1]:
            current = self._without_spare_drivers(current)
        self.current, self.trial, self.best = current, _copy(current), _copy(current)
        watch(0)
        scale = float(current.length.sum() / max(1, np.count_nonzero(current.visits["leg"])))
        batch = min(VISITS_PER_BATCH // current.size[0], iterations // FEWEST_BATCHES)
        batch = int(np.clip(batch, 1, LONGEST_BATCH))
        seconds, began, done, share = budget.remaining, budget.elapsed, 0, 0.0
        race = _Race(current)
        while done < iterations and not budget.expired:
            self.current = race.next_runner(share)
            steps, temperature = min(batch, iterations - done), scale * HOT * (COLD / HOT) ** share
            solutions = self.current, self.trial, self.best
            on_time = kernels.anneal(
                city, *solutions, steps, temperature, penalty, scale, self.scratch
            )
            total, late = kernels.totals(city, self.current)
            race.record(total + penalty * late)
            penalty *= EASING if on_time > ON_TIME * steps else TIGHTENING
            penalty = min(max(penalty, LEAST_PENALTY), MOST_PENALTY)
            done += steps
            watch(done)
            before = share
            share = max(done / iterations, (budget.elapsed - began) / seconds if by_clock else 0)
            if before < RACE_BEGINS <= share:
                race.widen(int(done / share / len(self.stations) / ITERATIONS_PER_RIVAL))
            total, late = kernels.totals(city, self.best)
            budget.report(f"{done:,} iterations" + ("" if late else f", best {show(total)}"))
        return True

    @property
    def overtime(self) -> float:
        """By how much the best tours pass the horizon, in all."""
        return kernels.totals(self.city, self.best)[1]

    def schedule(self, found: TourArrays) -> Schedule:
        """The kernels' arrays as a schedule."""
        tours: list[list[tuple[str, int]]] = [[] for _ in self.drivers]
        for station, cars, tour, *_ in found.visits[: found.size[0]].tolist():
            if cars:
                tours[tour].append((self.stations[station], cars))
        # At each depot, the drivers with the lowest numbers get the work.
        depots = [self.instance.depots.index(self.instance.homes[j - 1]) for j in self.drivers]
        order = sorted(range(len(tours)), key=lambda i: (depots[i], not tours[i]))
        stops = {driver: tours[i] for driver, i in zip(self.drivers, order, strict=True)}
        return build_schedule(self.instance, stops)
