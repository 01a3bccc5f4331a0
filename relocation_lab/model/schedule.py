"""Actions, moves, tours and schedules. They can hold broken rules: `check` finds those."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

from .errors import InputError, whole_number
from .instance import Instance
from .metric import at_most
from .spelling import printable
from .summary import Summarised, Summary, count, show

Stop = tuple[str, int]


@dataclass(frozen=True)
class Action:
    """The paper's (j, v, t, x): a pickup if `cars` is positive, a drop if it is negative."""

    driver: int
    station: str
    time: float
    cars: int


@dataclass(frozen=True)
class Move:
    """The paper's (j, v, t, v', t', load). A waiting move has origin = destination."""

    driver: int
    origin: str
    departure: float
    destination: str
    arrival: float
    load: int


@dataclass(frozen=True)
class Request:
    """A transport request: take `cars` from an overfull station to an underfull one."""

    origin: str
    destination: str
    cars: int = 1

    def __str__(self) -> str:
        return printable(
            f"{self.origin} → {self.destination}" + f" ×{self.cars}" * (self.cars != 1)
        )


@dataclass(frozen=True, repr=False)
class Tour(Summarised):
    """One driver's actions between two depots. The moves follow from the actions."""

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
        """The moves around the actions. An action later than the arrival adds a waiting move."""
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
        """The tour on one line, such as 'D → a(+2) → b(-2) → D'."""
        stops = [f"{station}({cars:+})" for station, cars in self.stops]
        if len(stops) > most_stops:
            stops[most_stops - 4 : -2] = [f"… {len(stops) - most_stops + 2:,} more …"]
        return printable(" → ".join([self.start, *stops, self.end]))

    def summary(self) -> Summary:
        """Each action with its time, and the load after it."""
        rows = [
            (action.station, action.time, f"{action.cars:+}", load)
            for action, load in zip(self.actions, self.loads[1:], strict=True)
        ]
        title = f"Tour of driver {self.driver}, length {show(self.length)}"
        return Summary(title, [self.describe()], ("station", "time", "cars", "load after"), rows)


@dataclass(frozen=True, repr=False)
class Schedule(Summarised):
    """A transportation schedule: one tour for each driver."""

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
        """One row for each driver who leaves home."""
        rows = [(tour.driver, tour.length, tour.describe()) for tour in self.busy_tours]
        idle = len(self.tours) - len(rows)
        lines = [f"{count(len(rows), 'tour')}, {count(idle, 'idle driver')}"] if idle else []
        title = f"Schedule of total length {show(self.total_length)}"
        return Summary(title, lines, ("driver", "length", "tour"), rows)


def require_schedule(value: object) -> Schedule:
    """`value`, if it is a schedule. A result without one is the usual way to get this wrong."""
    if value is None:
        raise InputError("there is no schedule; the result's status and reason say why")
    if not isinstance(value, Schedule):
        hint = "; pass its .schedule" if hasattr(value, "schedule") else ""
        raise InputError(f"a Schedule is needed, not {type(value).__name__}{hint}")
    return value


def build_tour(
    instance: Instance, stops: Iterable[Stop], *, driver: int = 1, end: str | None = None
) -> Tour:
    """The tour that makes these (station, cars) stops without waiting. It is not checked.

    By default it ends at the nearest depot that the instance allows.
    """
    if not 1 <= driver <= len(instance.homes):
        raise InputError(f"there is no driver {driver}: they are 1 to {len(instance.homes)}")
    here = home = instance.homes[driver - 1]
    clock: float = 0
    actions = []
    for station, cars in stops:
        clock += instance.distance(here, station)
        cars = whole_number(cars, f"the cars of the stop at {station!r}", float("-inf"))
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
    """A schedule from the stops of drivers 1, 2, … (or by driver); the others stay at home.

    With `drive_home`, tours end where they began even if the instance has no backhaul.

    >>> from relocation_lab import examples
    >>> build_schedule(examples.depot_loan(), [[("o", 1), ("u", -1)]]).total_length
    6
    """
    by_driver = dict(stops) if isinstance(stops, Mapping) else dict(enumerate(stops, 1))
    homes = dict(enumerate(instance.homes, 1))
    return Schedule(
        tuple(
            build_tour(
                instance, by_driver.get(j, ()), driver=j, end=homes.get(j) if drive_home else None
            )
            for j in sorted(homes.keys() | by_driver.keys())
        )
    )


def merge_stops(stops: Iterable[Stop]) -> list[Stop]:
    """Join stops in a row at one station, and leave out empty ones."""
    merged: list[Stop] = []
    for station, cars in stops:
        if merged and merged[-1][0] == station:
            cars += merged.pop()[1]
        if cars:
            merged.append((station, cars))
    return merged
