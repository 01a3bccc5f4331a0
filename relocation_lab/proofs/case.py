"""What the lemmas are about: uniform tours, and a drop assigned to each pickup."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from ..model import (
    InputError,
    Instance,
    Request,
    Schedule,
    Station,
    Tour,
    Violation,
    build_schedule,
    check,
)
from ..model.limits import require_at_most
from ..model.schedule import require_schedule
from ..model.spelling import printable
from ..model.summary import Summarised, Summary, count, ordinal
from ..solvers.matching import minimal_matching
from .uniform import uniform_requests, uniform_schedule

MAX_CASE_CARS = 2_000
MAX_PATTERN_CARS = 200
_SUPERSCRIPT_SIGNS = {1: "⁺", -1: "⁻", 0: ""}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Node(NamedTuple):
    """A node of the tour graph: a pickup (`cars` is 1), a drop (−1), or a depot (0)."""

    driver: int
    position: int
    station: str
    cars: int
    label: str

    def __repr__(self) -> str:
        return self.label


Arc = tuple[Node, Node]


@dataclass(frozen=True)
class UniformTours:
    """The nodes of the uniform tours of the busy drivers, in the order of driving."""

    instance: Instance
    schedule: Schedule

    @cached_property
    def nodes(self) -> dict[int, tuple[Node, ...]]:
        """For each driver: the depot, the actions, and the end if it is another depot."""
        stops = {}
        for tour in self.schedule.busy_tours:
            other_depot = [(tour.end, 0)] if tour.end != tour.start else []
            stops[tour.driver] = [(tour.start, 0), *tour.stops, *other_depot]
        times, seen = Counter(stop for row in stops.values() for stop in row), Counter[object]()

        def label(station: str, cars: int) -> str:
            seen[station, cars] += 1
            copy, sign = str(seen[station, cars]), _SUPERSCRIPT_SIGNS[cars]
            if times[station, cars] == 1:
                return station + sign
            # A subscript after p1 is hard to read, and D₂ looks like another depot.
            if station[-1].isdigit() or station in self.instance.drivers:
                return f"{station}{sign}({copy})"
            return station + copy.translate(_SUBSCRIPTS) + sign

        return {
            driver: tuple(Node(driver, i, *stop, label(*stop)) for i, stop in enumerate(row))
            for driver, row in stops.items()
        }

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        """The rules that the schedule breaks. They are found once, for all assignments."""
        return check(self.instance, self.schedule).violations

    @cached_property
    def successor(self) -> dict[Node, Node]:
        """The head of the tour arc that leaves each node."""
        arcs: list[Arc] = []
        for row in self.nodes.values():
            arcs += pairwise([*row, row[0]] if row[-1].cars else row)
        return dict(arcs)


@dataclass(frozen=True, repr=False)
class Case(Summarised):
    """Uniform tours, and a transport request from each pickup to a drop.

    The lemmas of the paper are statements about a case. Build one with `Case.from_pattern` or
    `Case.from_schedule`.

    Pickups and drops are numbered from 0 in the order of driving, tour after tour. A drop may come
    before its pickup, or in another tour. The horizon plays no part.

    Parameters
    ----------
    _tours
        The uniform tours, which cases with different assignments share.
    assignment
        Pickup `i` sends its car to drop `assignment[i]`.

    Raises
    ------
    InputError
        If the assignment does not name each drop exactly once.

    Examples
    --------
    >>> case = Case.from_pattern("++--", [1, 0])
    >>> case.transport_arcs
    [(p1⁺, q2⁻), (p2⁺, q1⁻)]
    """

    _tours: UniformTours = field(repr=False)
    assignment: tuple[int, ...]

    def __post_init__(self) -> None:
        if len(self.pickups) != len(self.drops):
            sizes = f"{count(len(self.pickups), 'pickup')} and {count(len(self.drops), 'drop')}"
            raise InputError(f"the tours have {sizes}, but the convoys must return empty")
        if Counter(self.assignment) != Counter(range(len(self.drops))):
            raise InputError(
                f"the assignment must name each of the drops 0 to {len(self.drops) - 1} once, "
                f"but is {list(self.assignment)}"
            )

    @classmethod
    def from_schedule(
        cls,
        instance: Instance,
        schedule: Schedule | Tour,
        requests: Iterable[Request] | None = None,
    ) -> "Case":
        """Build the case of a schedule, or of one of its tours.

        The case's instance has no horizon, and only the tasks that these tours do.

        Parameters
        ----------
        instance
            The instance that the schedule belongs to.
        schedule
            A schedule or a single tour. It is made uniform: one car in each action.
        requests
            The requests, placed as by `with_requests`. By default, a minimal matching.

        Returns
        -------
        Case
            The uniform tours with these requests.

        Raises
        ------
        InputError
            If a driver has two tours, the tours move cars that the tasks do not call for, or the
            requests do not fit them.
        TooLargeError
            If the tours move more than 2,000 cars.
        """
        if isinstance(schedule, Tour):
            schedule = Schedule((schedule,))
        tours = require_schedule(schedule).tours
        cars = sum(max(action.cars, 0) for tour in tours for action in tour.actions)
        require_at_most(cars, MAX_CASE_CARS, "cars in one case")
        instance = _with_tasks_of(instance, schedule)
        idle = build_schedule(instance, [])
        by_driver = {tour.driver: tour for tour in (*idle.tours, *tours)}
        for tour in tours:
            if tour.actions and tour is not by_driver[tour.driver]:
                raise InputError(f"driver {tour.driver} has several tours, but may have only one")
        uniform = uniform_schedule(Schedule(tuple(by_driver.values())))
        case = cls(UniformTours(instance, uniform), tuple(range(cars)))
        return case.with_requests(minimal_matching(instance) if requests is None else requests)

    @classmethod
    def from_pattern(
        cls,
        pattern: str,
        assignment: Sequence[int] | None = None,
        convoy_capacity: int | None = None,
    ) -> "Case":
        """Build a case from a string of pickups and drops, with all distances equal to 1.

        Parameters
        ----------
        pattern
            `+` for a pickup and `-` for a drop, with `|` between tours, as in `"++--|+-"`. Each
            tour gets its own depot, and each action its own station.
        assignment
            The drop of each pickup, counted from 0. By default, first in, first out.
        convoy_capacity
            The convoy capacity L. By default, the highest load of the pattern.

        Returns
        -------
        Case
            The tours of the pattern with this assignment.

        Raises
        ------
        InputError
            If a load is negative or above L, or a tour does not end empty.
        TooLargeError
            If the pattern has more than 200 pickups.
        """
        tours = "".join(pattern.replace("−", "-").split()).split("|")
        cars = pattern.count("+")
        require_at_most(cars, MAX_PATTERN_CARS, "cars in a pattern")
        highest = max(_highest_load(tour) for tour in tours)
        if convoy_capacity is not None and highest > convoy_capacity:
            raise InputError(f"the pattern reaches a load of {highest}, but L = {convoy_capacity}")
        depots = ["D"] if len(tours) == 1 else [f"D{j + 1}" for j in range(len(tours))]
        pickups = ((f"p{i + 1}", 1) for i in range(cars))
        drops = ((f"q{i + 1}", -1) for i in range(cars))
        stops = [[next(pickups if sign == "+" else drops) for sign in tour] for tour in tours]
        stations = [Station(depot) for depot in depots]
        stations += [Station(v, max(t, 0), max(-t, 0)) for row in stops for v, t in row]
        instance = Instance(
            stations,
            drivers=dict.fromkeys(depots, 1),
            convoy_capacity=convoy_capacity or highest,
            distances=1 - np.eye(len(stations)),
        )
        order = range(cars) if assignment is None else assignment
        return cls(UniformTours(instance, build_schedule(instance, stops)), tuple(order))

    def with_assignment(self, assignment: Iterable[int]) -> "Case":
        """Return the same tours with another assignment.

        Parameters
        ----------
        assignment
            The drop of each pickup, counted from 0.

        Returns
        -------
        Case
            A new case.

        Raises
        ------
        InputError
            If the assignment does not name each drop exactly once.
        """
        return Case(self._tours, tuple(assignment))

    def with_requests(self, requests: Iterable[Request]) -> "Case":
        """Return the same tours with other requests.

        Parameters
        ----------
        requests
            Requests for all the cars. Each car takes the first free pickup at its origin and the
            first free drop at its destination.

        Returns
        -------
        Case
            A new case.

        Raises
        ------
        InputError
            If a request finds no free pickup or drop, or a pickup is left without a request.
        """
        pickups, drops = list(enumerate(self.pickups)), list(enumerate(self.drops))
        assignment = {}
        for request in uniform_requests(requests):
            pickup = next((item for item in pickups if item[1].station == request.origin), None)
            drop = next((item for item in drops if item[1].station == request.destination), None)
            if pickup is None or drop is None:
                raise InputError(f"the tours have no free pickup and drop for request {request}")
            pickups.remove(pickup)
            drops.remove(drop)
            assignment[pickup[0]] = drop[0]
        if pickups:
            raise InputError(f"no request takes the car of pickup {pickups[0][1]}")
        return self.with_assignment(assignment[i] for i in sorted(assignment))

    @property
    def instance(self) -> Instance:
        """The stations, the distances and the drivers."""
        return self._tours.instance

    @property
    def schedule(self) -> Schedule:
        """The given uniform schedule."""
        return self._tours.schedule

    @property
    def convoy_capacity(self) -> int:
        """The convoy capacity L: the most cars that a driver may move at once."""
        return self.instance.convoy_capacity

    @property
    def tours(self) -> dict[int, tuple[Node, ...]]:
        """The nodes of each busy driver's tour, the depot first."""
        return self._tours.nodes

    @property
    def nodes(self) -> list[Node]:
        """All nodes, tour after tour."""
        return [node for row in self.tours.values() for node in row]

    @cached_property
    def pickups(self) -> list[Node]:
        """The pickup nodes in the order of driving: V⁺ in the paper."""
        return [node for node in self.nodes if node.cars > 0]

    @cached_property
    def drops(self) -> list[Node]:
        """The drop nodes in the order of driving: V⁻ in the paper."""
        return [node for node in self.nodes if node.cars < 0]

    @property
    def successor(self) -> dict[Node, Node]:
        """Where the tour arc from each node leads."""
        return self._tours.successor

    @property
    def tour_arcs(self) -> list[Arc]:
        """The tour arcs, one for each move of the given tours: A in the paper."""
        return list(self.successor.items())

    @property
    def transport_arcs(self) -> list[Arc]:
        """The transport arcs, one from each pickup to its drop: Aᵗ in the paper."""
        return [(p, self.drops[j]) for p, j in zip(self.pickups, self.assignment, strict=True)]

    @property
    def requests(self) -> list[Request]:
        """The transport arcs as uniform requests."""
        return [Request(pickup.station, drop.station) for pickup, drop in self.transport_arcs]

    @property
    def closed(self) -> bool:
        """Whether every tour ends where it starts."""
        return all(tour.start == tour.end for tour in self.schedule.tours)

    @property
    def violations(self) -> tuple[Violation, ...]:
        """The rules that the given schedule breaks. With any, the lemmas do not apply."""
        return self._tours.violations

    @property
    def pattern(self) -> str:
        """The actions as + and -, with | between tours."""
        rows, signs = self.tours.values(), {1: "+", -1: "-", 0: ""}
        return "|".join("".join(signs[node.cars] for node in row) for row in rows)

    def weight(self, arc: Arc) -> float:
        """Return the weight of an arc: w(a) in the paper.

        Parameters
        ----------
        arc
            A pair of nodes, the tail first.

        Returns
        -------
        float
            The distance from the tail's station to the head's.
        """
        return self.instance.distance(arc[0].station, arc[1].station)

    @property
    def _in_brief(self) -> str:
        # Ordinals, since `assignment` counts from 0; and minus signs, since hyphens run together.
        drops = ", ".join(ordinal(drop + 1) for drop in self.assignment)
        pattern = self.pattern.replace("-", "−")
        tours = "tour" if len(self.tours) == 1 else "tours"
        return f"{tours} {pattern} with L = {self.convoy_capacity}, cars sent to the {drops} drop"

    def __repr__(self) -> str:
        return printable(f"<Case: {self._in_brief}>")

    def summary(self) -> Summary:
        """Describe the case for display.

        Returns
        -------
        Summary
            The nodes of each tour, and the requests.
        """
        lines = [f"tour {j}: {' → '.join(map(str, row))}" for j, row in self.tours.items()]
        requests = ", ".join(f"{pickup} ⇒ {drop}" for pickup, drop in self.transport_arcs)
        title = f"Case {self.pattern} with L = {self.convoy_capacity}"
        return Summary(title, [*lines, f"requests: {requests}"])


def _highest_load(tour: str) -> int:
    """Return the highest load of one tour's pattern, or raise if it is not a valid tour."""
    if not tour or set(tour) - set("+-"):
        raise InputError(f"write each tour with + and - only, as in '++--', not as {tour!r}")
    loads = list(accumulate(1 if sign == "+" else -1 for sign in tour))
    if min(loads) < 0:
        raise InputError(f"action {loads.index(-1) + 1} of {tour} drops from an empty convoy")
    if loads[-1]:
        raise InputError(f"{tour} ends with {count(loads[-1], 'car')} still in the convoy")
    return max(loads)


def _with_tasks_of(instance: Instance, schedule: Schedule) -> Instance:
    """The instance without a horizon, and without the tasks that the schedule leaves to others."""
    moved = Counter[str]()
    for tour in schedule.tours:
        for action in tour.actions:
            moved[action.station] += action.cars
    if moved.total():
        raise InputError("the tours pick up and drop different numbers of cars")
    for station in instance.stations:
        if not min(station.surplus, 0) <= moved[station.id] <= max(station.surplus, 0):
            raise InputError(
                f"the tours do {moved[station.id]:+} at {station.id!r}, "
                f"whose task is {station.surplus:+}"
            )
    stations = [replace(s, target=s.start - moved[s.id]) for s in instance.stations]
    return instance.replace(stations=stations, horizon=None)
