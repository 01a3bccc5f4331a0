"""Tours as a flow of drivers through the states (station, load).

A *move* leads from leaving u with some load to arriving at v with that load. An *action* at v leads
from arriving with one load to leaving with another. Each is a column of the load LP, the moves
first. The stations are those with a task, and then all depots as one, at the least distance.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from ...model import Instance
from ...model.arrays import Floats, Ints, Mask
from ...model.horizon import longest_tour
from .quick import links_with_depot


class Moves(NamedTuple):
    """Move i leads from `tail[i]` to `head[i]` with `load[i]` cars."""

    tail: Ints
    head: Ints
    load: Ints


class Actions(NamedTuple):
    """Action i at `station[i]` changes the load from `before[i]` to `after[i]`."""

    station: Ints
    before: Ints
    after: Ints


class Rows(NamedTuple):
    """The constraints matrix · flow ≥ least, or = least if they are `equations`."""

    matrix: csr_array
    least: Floats
    equations: bool = False


class StateGraph:
    """The columns with their costs, and the rows that all tours satisfy."""

    def __init__(self, instance: Instance) -> None:
        self.L = L = min(instance.convoy_capacity, instance.cars_to_move)
        self.tasks: Ints = np.array(list(instance.tasks.values()))
        self.depot = depot = len(self.tasks)
        self.distance = d = links_with_depot(instance)

        # By [station, load]. A convoy is not empty after a pickup and not full before one, the
        # reverse holds for a drop, and it is empty at the depot.
        load, sign = np.arange(L + 1), np.r_[np.sign(self.tasks), 0][:, None]
        may_leave = np.where(sign > 0, load > 0, np.where(sign < 0, load < L, load == 0))
        may_arrive = np.where(sign > 0, load < L, np.where(sign < 0, load > 0, load == 0))
        # By [tail, head].
        in_time = d[depot][:, None] + d + d[:, depot] <= longest_tour(instance) * (1 + 1e-12)
        np.fill_diagonal(in_time, False)
        self.moves = Moves(*np.nonzero(in_time[..., None] & may_leave[:, None] & may_arrive))
        # By [station, before, after].
        cars = (load - load[:, None]) * sign[:depot, None]
        self.actions = Actions(*np.nonzero((cars > 0) & (cars <= abs(self.tasks)[:, None, None])))

        lengths = d[self.moves.tail, self.moves.head]
        self.cost: Floats = np.r_[lengths, np.zeros(len(self.actions.station))]
        self.move_columns, self.action_columns = np.split(np.arange(len(self.cost)), [len(lengths)])

    def _rows(self, row: Ints, column: Ints, value: Ints, least: Ints, equal: bool = False) -> Rows:
        matrix = csr_array((value.astype(float), (row, column)), (len(least), len(self.cost)))
        matrix.eliminate_zeros()
        return Rows(matrix, least.astype(float), equal)

    def conservation(self) -> Iterator[Rows]:
        """Who arrives in a state acts in it, and who leaves a state has just acted."""
        moves, actions, shape = self.moves, self.actions, (self.depot, self.L + 1)
        for end, load in ((moves.head, actions.before), (moves.tail, actions.after)):
            real = end != self.depot
            states = np.r_[end[real], actions.station], np.r_[moves.load[real], load]
            columns = np.r_[self.move_columns[real], self.action_columns]
            signs = np.r_[np.ones(real.sum(), int), -np.ones_like(load)]
            zeros = np.zeros(shape, int).ravel()
            row = np.asarray(np.ravel_multi_index(states, shape))
            yield self._rows(row, columns, signs, zeros, True)

    def task_rows(self) -> Iterator[Rows]:
        """A station's actions add up to its task. They are whole, which gives cuts by rounding."""
        station, columns = self.actions.station, self.action_columns
        cars, task = abs(self.actions.after - self.actions.before), abs(self.tasks)
        yield self._rows(station, columns, cars, task, True)
        for divisor in range(2, min(self.L, 12) + 1):
            yield self._rows(
                station, columns, _rounded_up(cars, divisor), _rounded_up(task, divisor)
            )
            yield self._rows(station, columns, -(cars // divisor), -(task // divisor))
        yield self._rows(station, columns, np.ones_like(cars), _rounded_up(task, self.L))

    def exits(self, sets: Sequence[Mask], needed: Sequence[int]) -> Rows:
        """Each set of stations is left so many times."""
        tail, head = self.moves.tail, self.moves.head
        crossing = [np.flatnonzero(inside[tail] & ~inside[head]) for inside in sets]
        row = np.repeat(np.arange(len(sets)), [len(columns) for columns in crossing])
        return self._rows(row, np.concatenate(crossing), np.ones_like(row), np.array(needed))

    def traffic(self, flow: Floats) -> Floats:
        """By [tail, head]: how often a flow drives there, with any load."""
        traffic, amounts = np.zeros(self.distance.shape), flow[self.move_columns]
        np.add.at(traffic, (self.moves.tail, self.moves.head), amounts.clip(min=0).round(9))
        return traffic

    def promising_columns(self) -> Ints:
        """The actions, and the moves between neighbours or with the depot."""
        tail, head = self.moves.tail, self.moves.head
        ranks = [np.argsort(np.argsort(self.distance, axis=axis), axis=axis) for axis in (0, 1)]
        near = (np.minimum(*ranks) <= 4)[tail, head] | (tail == self.depot) | (head == self.depot)
        return np.r_[self.move_columns[near], self.action_columns]

    def least_total(self, values: Floats) -> float:
        """No tours have a lower values · flow, since a station has at most one visit for each of
        its cars. A visit has an action and a move out, and perhaps a move from the depot."""
        moves, on_moves, total = self.moves, values[self.move_columns], 0.0
        first = moves.tail == self.depot
        for station, own in (
            (self.actions.station, values[self.action_columns]),
            (moves.tail[~first], on_moves[~first]),
            (moves.head[first], on_moves[first]),
        ):
            lowest = np.zeros(len(self.tasks))
            np.minimum.at(lowest, station, own)
            total += float(lowest @ abs(self.tasks))
        return total


def _rounded_up(cars: Ints, divisor: int) -> Ints:
    return -(-cars // divisor)
