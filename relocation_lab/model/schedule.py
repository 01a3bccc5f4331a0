"""Actions, moves, tours and schedules. They may be infeasible: only `check` tests the rules."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

from .errors import InputError, as_integer
from .instance import Instance
from .metric import at_most
from .spelling import printable
from .summary import Summarised, Summary, count, show

Stop = tuple[str, int]


@dataclass(frozen=True)
class Action:
    """A pickup or a drop: the paper's action (j, v, t, x).

    Parameters
    ----------
    driver
        The driver's number j, counted from 1.
    station
        The id of the station v.
    time
        The time t of the action, which itself takes no time.
    cars
        The change x in the convoy's load: positive for a pickup, negative for a drop.
    """

    driver: int
    station: str
    time: float
    cars: int


@dataclass(frozen=True)
class Move:
    """A drive or a wait: the paper's move (j, v, t, v', t', load).

    Parameters
    ----------
    driver
        The driver's number j, counted from 1.
    origin
        The id of the station v at which the move starts.
    departure
        The time t at which it starts.
    destination
        The id of the station v' at which it ends. For a waiting move this is the origin.
    arrival
        The time t' at which it ends.
    load
        The number of cars in the convoy.
    """

    driver: int
    origin: str
    departure: float
    destination: str
    arrival: float
    load: int


@dataclass(frozen=True)
class Request:
    """A transport request: cars to take from an overfull station to an underfull one.

    Parameters
    ----------
    origin
        The id of the station at which the cars are picked up.
    destination
        The id of the station at which they are dropped.
    cars
        The number of cars.
    """

    origin: str
    destination: str
    cars: int = 1

    def __str__(self) -> str:
        times = "" if self.cars == 1 else f" ×{self.cars}"
        return printable(f"{self.origin} → {self.destination}{times}")


@dataclass(frozen=True, repr=False)
class Tour(Summarised):
    """One driver's actions on the way from a depot to a depot.

    `build_tour` makes one from its stops, and computes the times and the length.

    Parameters
    ----------
    driver
        The driver's number, counted from 1.
    start
        The id of the depot at which the tour starts, at time 0.
    end
        The id of the depot at which it ends.
    length
        The distance driven. Waiting does not count.
    actions
        The pickups and drops, in order. An idle driver has none.
    """

    driver: int
    start: str
    end: str
    length: float
    actions: tuple[Action, ...] = ()

    @property
    def stops(self) -> list[Stop]:
        """The (station, cars) of each action: what `build_tour` takes."""
        return [(action.station, action.cars) for action in self.actions]

    @property
    def path(self) -> list[str]:
        """The start, the station of each action, and the end."""
        return [self.start, *(action.station for action in self.actions), self.end]

    @property
    def loads(self) -> list[int]:
        """The cars in the convoy on the way to each action, and on the way to the end."""
        return list(accumulate((action.cars for action in self.actions), initial=0))

    def moves(self, instance: Instance) -> list[Move]:
        """List the moves that lead from the start through all actions to the end.

        Parameters
        ----------
        instance
            The instance that gives the driving times.

        Returns
        -------
        list[Move]
            The moves in order. An action that is later than the driver's arrival has a waiting move
            before it.
        """
        moves: list[Move] = []
        clock: float = 0
        times = [*(action.time for action in self.actions), None]
        path = self.path
        for here, there, load, time in zip(path[:-1], path[1:], self.loads, times, strict=True):
            arrival = clock + instance.distance(here, there)
            moves.append(Move(self.driver, here, clock, there, arrival, load))
            if time is not None:
                if not at_most(time, arrival):
                    moves.append(Move(self.driver, there, arrival, there, time, load))
                clock = time
        return moves

    def describe(self, most_stops: int = 14) -> str:
        """Write the tour on one line.

        Parameters
        ----------
        most_stops
            The most stops to show in full. A longer tour has its middle left out.

        Returns
        -------
        str
            Text such as 'D → a(+2) → b(-2) → D'.
        """
        stops = [f"{station}({cars:+})" for station, cars in self.stops]
        if len(stops) > most_stops:
            # The last two stops stay, and the gap takes the room of two more.
            stops[most_stops - 4 : -2] = [f"… {len(stops) - most_stops + 2:,} more …"]
        return printable(" → ".join([self.start, *stops, self.end]))

    def summary(self) -> Summary:
        """Summarise the tour, as it is shown when printed.

        Returns
        -------
        Summary
            A table of the actions, each with its time and the load after it.
        """
        rows = [
            (action.station, action.time, f"{action.cars:+}", load)
            for action, load in zip(self.actions, self.loads[1:], strict=True)
        ]
        title = f"Tour of driver {self.driver}, length {show(self.length)}"
        return Summary(title, [self.describe()], ("station", "time", "cars", "load after"), rows)


@dataclass(frozen=True, repr=False)
class Schedule(Summarised):
    """A transportation schedule: one tour for each driver.

    `build_schedule` makes one from the drivers' stops, and `check` tests whether it is feasible.

    Parameters
    ----------
    tours
        The tours, including an empty one for each idle driver.
    """

    tours: tuple[Tour, ...]

    @property
    def total_length(self) -> float:
        """The sum of the tours' lengths."""
        return sum(tour.length for tour in self.tours)

    @property
    def busy_tours(self) -> list[Tour]:
        """The tours of the drivers who do not just stay at home."""
        return [tour for tour in self.tours if tour.actions or tour.start != tour.end]

    def summary(self) -> Summary:
        """Summarise the schedule, as it is shown when printed.

        Returns
        -------
        Summary
            The total length, and a table with a row for each driver who is not idle.
        """
        rows = [(tour.driver, tour.length, tour.describe()) for tour in self.busy_tours]
        idle = len(self.tours) - len(rows)
        lines = [f"{count(len(rows), 'tour')}, {count(idle, 'idle driver')}"] if idle else []
        title = f"Schedule of total length {show(self.total_length)}"
        return Summary(title, lines, ("driver", "length", "tour"), rows)


def require_schedule(value: object) -> Schedule:
    """Return `value` if it is a schedule, and raise otherwise (often it is None or a result)."""
    if value is None:
        raise InputError("there is no schedule; the result's status and reason say why")
    if not isinstance(value, Schedule):
        hint = "; pass its .schedule" if hasattr(value, "schedule") else ""
        raise InputError(f"a Schedule is needed, not {type(value).__name__}{hint}")
    return value


def build_tour(
    instance: Instance, stops: Iterable[Stop], *, driver: int = 1, end: str | None = None
) -> Tour:
    """Build the tour that makes the given stops without waiting.

    The tour need not be feasible: `check` tests a schedule.

    Parameters
    ----------
    instance
        The instance that gives the distances and the driver's depot.
    stops
        Pairs (station id, cars) in order, with positive cars for a pickup and negative for a drop.
    driver
        The driver's number, counted from 1. The tour starts at `instance.homes[driver - 1]`.
    end
        The id of the depot at which to end. By default it is the nearest that the instance allows.

    Returns
    -------
    Tour
        The tour, with its times and its length.

    Raises
    ------
    InputError
        If the driver or a station is unknown, or a number of cars is not an integer.

    Examples
    --------
    >>> from relocation_lab import examples
    >>> build_tour(examples.depot_loan(), [("o", 1), ("u", -1)]).path
    ['D', 'o', 'u', 'D']
    """
    if not 1 <= driver <= len(instance.homes):
        raise InputError(f"there is no driver {driver}: they are 1 to {len(instance.homes)}")
    here = home = instance.homes[driver - 1]
    clock: float = 0
    actions = []
    for station, cars in stops:
        clock += instance.distance(here, station)
        cars = as_integer(cars, f"the cars of the stop at {station!r}", float("-inf"))
        actions.append(Action(driver, station, clock, cars))
        here = station
    if end is None:
        end = min(instance.ends(home), key=lambda v: (instance.distance(here, v), v != home))
    return Tour(driver, home, end, clock + instance.distance(here, end), tuple(actions))


def build_schedule(
    instance: Instance,
    stops: Sequence[Iterable[Stop]] | Mapping[int, Iterable[Stop]],
    *,
    drive_home: bool = False,
) -> Schedule:
    """Build the schedule in which each driver makes the given stops without waiting.

    The schedule need not be feasible: `check` tests that.

    Parameters
    ----------
    instance
        The instance that gives the distances and the drivers.
    stops
        A list with the stops of drivers 1, 2, …, or a mapping from a driver's number to the stops.
        A stop is a pair (station id, cars), with positive cars for a pickup and negative for a
        drop. Drivers who are left out stay at home.
    drive_home
        Whether tours end where they began even if the instance has no backhaul. By default each
        ends at the nearest depot that the instance allows.

    Returns
    -------
    Schedule
        One tour for each driver of the instance.

    Raises
    ------
    InputError
        If a driver or a station is unknown, or a number of cars is not an integer.

    Examples
    --------
    >>> from relocation_lab import examples
    >>> build_schedule(examples.depot_loan(), [[("o", 1), ("u", -1)]]).total_length
    6
    """
    by_driver = dict(stops) if isinstance(stops, Mapping) else dict(enumerate(stops, 1))
    homes = dict(enumerate(instance.homes, 1))
    tours = []
    for driver in sorted(homes.keys() | by_driver.keys()):
        end = homes.get(driver) if drive_home else None
        tours.append(build_tour(instance, by_driver.get(driver, ()), driver=driver, end=end))
    return Schedule(tuple(tours))


def merge_stops(stops: Iterable[Stop]) -> list[Stop]:
    """Return the stops with consecutive ones at one station joined, and empty ones left out."""
    merged: list[Stop] = []
    for station, cars in stops:
        if merged and merged[-1][0] == station:
            cars += merged.pop()[1]
        if cars:
            merged.append((station, cars))
    return merged
