"""The dynamic programme over (cars moved, position).

A *job* is a station with some cars to pick up, or to drop. A *state* says how many cars of each job
are done, written as one mixed-radix number; the convoy's load follows from it. The programme first
finds the shortest single tour for every state with an empty convoy, then shares the work out among
the drivers. Routing fixed requests is the same programme with two jobs for each request.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model import Instance, TooLargeError, distances_between
from ...model.horizon import longest_tour
from ...model.schedule import Stop, merge_stops
from ..running.budget import Budget

# These limits also keep integer lengths below 2⁵³, so that floats add them up exactly.
MAX_TABLE = 30_000_000  # entries of the tables (state, last job): 240 MB
MAX_LAYERS = 200_000  # passes over a layer of states, one for each car and job
MAX_SHARING = 2_000_000_000  # comparisons while sharing the work out
_BLOCK = 50_000  # table entries that are computed at once, which bounds the memory

_ADVICE = "Use method 'branch-and-cut' for a proof, or 'search' for a good schedule."


class DynamicProgramme:
    """The shortest tour from each home for each state, for up to `drivers` to share out.

    With `paired`, job 2i + 1 drops the cars that job 2i picks up. There must be a job.
    """

    def __init__(
        self,
        instance: Instance,
        jobs: Sequence[Stop],
        budget: Budget,
        *,
        drivers: int,
        drive_home: bool,
        paired: bool = False,
    ) -> None:
        self.instance, self.jobs, self.budget = instance, jobs, budget
        self.drive_home, self.paired = drive_home, paired
        homes = list(dict.fromkeys(instance.homes))
        self._refuse_if_too_large(len(homes), drivers)
        self._list_states()
        self.tables = {home: self._shortest_paths(home) for home in homes}
        self.lengths = {home: self._tour_lengths(home, self.tables[home]) for home in homes}

    def _refuse_if_too_large(self, homes: int, drivers: int) -> None:
        sizes = [abs(cars) for _, cars in self.jobs]
        table = math.prod(size + 1 for size in sizes) * len(sizes) * homes
        if table > MAX_TABLE or sum(sizes) * len(sizes) * homes > MAX_LAYERS:
            raise TooLargeError(
                f"too large to solve exactly: {sum(sizes) // 2:,} cars in {len(sizes):,} pickups "
                f"and drops need about 10^{math.log10(table):.0f} table entries. {_ADVICE}"
            )
        # Count the states with an empty convoy, without listing them.
        ways = np.ones(1)
        for size in sizes:
            ways = np.convolve(ways, np.ones(size + 1))
        empty = math.prod(s + 1 for s in sizes[::2]) if self.paired else ways[len(ways) // 2]
        if empty**2 * (drivers - 2) > MAX_SHARING:
            raise TooLargeError(
                f"too large to solve exactly: {drivers} drivers could share out {empty:,.0f} "
                f"possible tours in too many ways. {_ADVICE}"
            )

    def _list_states(self) -> None:
        cars = np.array([cars for _, cars in self.jobs])
        self.size = np.abs(cars)
        self.stride = np.cumprod([1, *(self.size[:-1] + 1)])
        self.where = [station for station, _ in self.jobs]
        self.between = distances_between(self.instance, self.where, self.where)
        self.count = int(np.prod(self.size + 1))
        load = actions = np.zeros(1, int)
        for size, sign in zip(self.size, np.sign(cars), strict=True):
            load = np.add.outer(sign * np.arange(size + 1), load).ravel()
            actions = np.add.outer(np.arange(size + 1), actions).ravel()
        states = np.flatnonzero((load >= 0) & (load <= self.instance.convoy_capacity))
        if self.paired:
            done = self._done(states)
            states = states[(done[:, ::2] >= done[:, 1::2]).all(axis=1)]
        self.empty = states[load[states] == 0]
        states = states[np.argsort(actions[states], kind="stable")]
        self.layers = np.split(states, np.flatnonzero(np.diff(actions[states])) + 1)

    def _done(self, states: Any) -> NDArray[np.int64]:
        return np.asarray(states)[..., None] // self.stride % (self.size + 1)

    def _shortest_paths(self, home: str) -> NDArray[np.float64]:
        """table[state, job]: the shortest drive from home that does `state`, and `job` last."""
        table = np.full((self.count, len(self.jobs)), np.inf)
        first = distances_between(self.instance, [home], self.where)[0]
        for depth, layer in enumerate(self.layers[1:]):
            self.budget.report_or_stop(f"cars moved: {depth // 2}")
            rows, jobs = np.nonzero(self._done(layer))
            for block in range(0, len(rows), _BLOCK):
                state, job = layer[rows[block : block + _BLOCK]], jobs[block : block + _BLOCK]
                before = table[state - self.stride[job]] + self.between.T[job]
                table[state, job] = before.min(axis=1) if depth else first[job]
        return table

    def _last_legs(self, home: str) -> NDArray[Any]:
        ends = [home] if self.drive_home else self.instance.depots
        return distances_between(self.instance, self.where, ends).min(axis=1)

    def _tour_lengths(self, home: str, table: NDArray[np.float64]) -> NDArray[np.float64]:
        """The shortest tour for each of the `empty` states; infinite past the horizon."""
        lengths = (table[self.empty] + self._last_legs(home)).min(axis=1)
        lengths[0] = 0
        return np.where(lengths <= longest_tour(self.instance), lengths, np.inf)

    def share_out(self, lengths: Sequence[NDArray[np.float64]], combine: Any) -> list[int] | None:
        """The state that each driver does, given each one's tour lengths; None if none fit.

        `combine` is np.add for the least total length, and np.maximum for the earliest finish.
        """
        empty, done = self.empty, self._done(self.empty).T.astype(np.int32, order="C")
        best = [lengths[0]]  # best[j][s]: the first j + 1 drivers do state s

        def splits(goal: int, j: int) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
            own = np.flatnonzero((done[:, : goal + 1] <= done[:, goal, None]).all(axis=0))
            rest = own[::-1]  # taking the complement within the goal reverses the order
            return own, rest, combine(lengths[j][own], best[j - 1][rest])

        for j in range(1, len(lengths) - 1):
            best.append(np.empty(len(empty)))
            for goal in range(len(empty)):
                self.budget.report_or_stop(f"driver {j + 1} of {len(lengths)}")
                best[j][goal] = splits(goal, j)[2].min()
        goal, shares = len(empty) - 1, []
        for j in range(len(lengths) - 1, 0, -1):
            own, rest, totals = splits(goal, j)
            if totals.min() == np.inf:
                return None
            shares.append(int(empty[own[totals.argmin()]]))
            goal = rest[totals.argmin()]
        return None if lengths[0][goal] == np.inf else [int(empty[goal]), *reversed(shares)]

    def job_order(self, home: str, state: int) -> list[int]:
        """The job of each car in turn, in the shortest tour from `home` that does `state`."""
        order, onward, table = [], self._last_legs(home), self.tables[home]
        while state:
            job = int((table[state] + onward).argmin())
            order.append(job)
            state, onward = state - self.stride[job], self.between[:, job]
        return order[::-1]

    def stops(self, home: str, state: int) -> list[Stop]:
        """Return the stops of the shortest tour from `home` that does `state`."""
        one_car = [(station, 1 if cars > 0 else -1) for station, cars in self.jobs]
        return merge_stops(one_car[job] for job in self.job_order(home, state))


def useful_drivers(instance: Instance, drive_home: bool) -> list[int]:
    """Drivers who suffice for an optimal schedule.

    A busy driver moves a car. Without a horizon, one driver can chain a depot's round trips.
    """
    chained = instance.horizon is None and (drive_home or len(instance.depots) == 1)
    most = 1 if chained else max(1, instance.cars_to_move)
    first, drivers = 1, list[int]()
    for how_many in instance.drivers.values():
        drivers += range(first, first + min(how_many, most))
        first += how_many
    return drivers
