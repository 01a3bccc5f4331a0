"""An instance of the Static Relocation Problem."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError, as_integer, did_you_mean, number
from .limits import MAX_CARS, MAX_DRIVERS, MAX_STATIONS, require_at_most
from .metric import (
    TOLERANCE,
    Metric,
    metric_from_arcs,
    metric_from_coordinates,
    metric_from_matrix,
)
from .station import Station
from .summary import Summarised, Summary, count, show

FORMAT = 1


@dataclass(frozen=True, init=False, repr=False)
class Instance(Summarised):
    """An instance of the Static Relocation Problem.

    Drivers start at depots, and move cars in convoys until every station has its target. A distance
    is both a length and a driving time. Distances come from `arcs` or from `distances`. With
    neither, they come from the stations' coordinates: straight lines for x/y, or great circles in
    metres for lat/lon.

    An instance cannot be changed; `replace` makes a changed copy. `load` reads one from a file.

    Parameters
    ----------
    stations
        The stations, depots included, with distinct ids. Their `start` and `target` must add up to
        the same total.
    drivers
        The number of drivers at each depot, by station id, such as `{"D": 2}`. The stations named
        here are the depots. One with 0 drivers is only a place where a tour may end.
    convoy_capacity
        The paper's L: the most cars that a driver can move at once.
    horizon
        The paper's T: the time by which every tour must end. By default there is no limit.
    backhaul
        Whether every tour must end at the depot where it began. If not, any depot will do.
    name
        A name to show in summaries and tables.
    arcs
        One-way roads, each as (from, to, length); list both directions for a two-way road. The
        distances are the shortest paths, and every station must be able to reach every other.
    distances
        A square matrix in the order of `stations`, with a row for each origin, and None where there
        is no direct road. Entries that break the triangle inequality are replaced by shortest
        paths, with a warning.
    notes
        Sentences on how the instance was made. They are shown, but not saved.
    _metric
        For the package's own use: distances that are already checked.

    Raises
    ------
    InputError
        If an argument breaks one of these rules, or both `arcs` and `distances` are given.
    TooLargeError
        If there are more than 6,000 stations, 10,000 drivers or 1,000,000 cars to move.

    Examples
    --------
    >>> stations = [Station("D"), Station("a", 3, 1), Station("b", 0, 2)]
    >>> roads = [("D", "a", 5), ("a", "b", 5), ("b", "D", 6)]
    >>> city = Instance(stations, drivers={"D": 2}, convoy_capacity=2, arcs=roads)
    >>> city.tasks, city.distance("b", "a")
    ({'a': 2, 'b': -2}, 11)
    """

    stations: tuple[Station, ...]
    drivers: Mapping[str, int] = field(hash=False)
    convoy_capacity: int
    horizon: float | None
    backhaul: bool
    name: str
    notes: tuple[str, ...] = field(compare=False)
    _metric: Metric

    def __init__(
        self,
        stations: Iterable[Station],
        *,
        drivers: Mapping[str, int],
        convoy_capacity: int,
        horizon: float | None = None,
        backhaul: bool = True,
        name: str = "",
        arcs: Iterable[Sequence[Any]] | None = None,
        distances: Any = None,
        notes: Iterable[str] = (),
        _metric: Metric | None = None,
    ) -> None:
        stations = _checked_stations(tuple(stations))
        ids = [station.id for station in stations]
        if not isinstance(backhaul, bool):
            raise InputError(f"backhaul must be true or false, not {backhaul!r}")
        if arcs is not None and distances is not None:
            raise InputError("give either arcs or distances, not both")
        vars(self).update(
            stations=stations,
            drivers=_checked_drivers(drivers, ids),
            convoy_capacity=as_integer(convoy_capacity, "convoy_capacity", 1, MAX_CARS),
            horizon=None if horizon is None else number(horizon, "horizon", 0),
            backhaul=backhaul,
            name=str(name),
            notes=tuple(notes),
        )
        if arcs is not None:
            _metric = metric_from_arcs(ids, arcs)
        elif distances is not None:
            _metric = metric_from_matrix(ids, distances)
        vars(self)["_metric"] = _metric or metric_from_coordinates(stations)

    def replace(self, **changes: Any) -> "Instance":
        """Make a copy with some of the constructor's arguments changed.

        Parameters
        ----------
        **changes
            The arguments to change, such as `horizon=20`. New `stations` keep their distances, by
            id, unless `arcs` or `distances` are given too. Distances that came from coordinates are
            computed again.

        Returns
        -------
        Instance
            The changed copy.

        Raises
        ------
        InputError
            If the changed instance is invalid.

        Examples
        --------
        >>> from relocation_lab import examples
        >>> examples.high_street().replace(horizon=20).horizon
        20
        """
        arguments = {item.name: getattr(self, item.name) for item in fields(self)} | changes
        if "stations" in changes and not changes.keys() & {"arcs", "distances"}:
            stations = arguments["stations"] = _checked_stations(tuple(changes["stations"]))
            if self._metric.source == "coordinates":
                arguments["_metric"] = None
            elif tuple(station.id for station in stations) != self.ids:
                kept = [self.index(station.id) for station in stations]
                arguments["_metric"] = self._metric.among(kept)
        return Instance(**arguments)

    @cached_property
    def ids(self) -> tuple[str, ...]:
        """The stations' ids, in the order of `stations` and `distances`."""
        return tuple(station.id for station in self.stations)

    @cached_property
    def _index(self) -> dict[str, int]:
        return {station: i for i, station in enumerate(self.ids)}

    def __contains__(self, station: object) -> bool:
        return station in self._index

    def index(self, station: str) -> int:
        """Find the position of a station in `stations` and `distances`.

        Parameters
        ----------
        station
            The station's id.

        Returns
        -------
        int
            The position, counted from 0.

        Raises
        ------
        InputError
            If there is no such station.
        """
        if station not in self._index:
            raise InputError(f"unknown station {station!r}{did_you_mean(station, self.ids)}")
        return self._index[station]

    @property
    def distances(self) -> NDArray[Any]:
        """The read-only matrix of shortest distances, with an integer type if all are integers."""
        return self._metric.matrix

    def distance(self, origin: str, destination: str) -> float:
        """Look up the shortest distance d from one station to another.

        Parameters
        ----------
        origin
            The id of the station to start from.
        destination
            The id of the station to drive to.

        Returns
        -------
        float
            The distance, which is also the driving time. It is an int if all distances are.

        Raises
        ------
        InputError
            If either station is unknown.
        """
        return self.distances.item(self.index(origin), self.index(destination))

    @property
    def arcs(self) -> tuple[tuple[str, str, float], ...]:
        """The roads as (from, to, length), or nothing if the instance was not given by roads."""
        return self._metric.arcs

    @property
    def whole(self) -> bool:
        """Whether every distance is an integer."""
        return self._metric.whole

    @cached_property
    def symmetric(self) -> bool:
        """Whether every distance equals its reverse, so that d is a metric."""
        tolerance = 0 if self.whole else TOLERANCE
        return bool(np.allclose(self.distances, self.distances.T, rtol=tolerance, atol=0))

    @property
    def tasks(self) -> dict[str, int]:
        """The surplus of each unbalanced station, by id: negative where cars are lacking."""
        return {station.id: station.surplus for station in self.stations if station.surplus}

    @cached_property
    def cars_to_move(self) -> int:
        """The total surplus of the overfull stations."""
        return sum(max(station.surplus, 0) for station in self.stations)

    @property
    def depots(self) -> tuple[str, ...]:
        """The ids of the depots, including those without drivers."""
        return tuple(self.drivers)

    @property
    def stations_to_visit(self) -> list[str]:
        """The ids of the unbalanced stations and the depots, the only stops that a tour needs."""
        return [s.id for s in self.stations if s.surplus or s.id in self.drivers]

    @cached_property
    def homes(self) -> tuple[str, ...]:
        """The depot at which each driver starts: driver j at `homes[j - 1]`."""
        return tuple(depot for depot, drivers in self.drivers.items() for _ in range(drivers))

    def ends(self, home: str) -> tuple[str, ...]:
        """List the depots at which a tour may end.

        Parameters
        ----------
        home
            The id of the depot at which the tour starts.

        Returns
        -------
        tuple[str, ...]
            Only `home` if the instance has backhaul, and otherwise all depots.
        """
        return (home,) if self.backhaul else self.depots

    def to_dict(self) -> dict[str, Any]:
        """Convert the instance to plain data.

        Returns
        -------
        dict[str, Any]
            The content of the JSON file that `save` writes.
        """
        content = {
            "format": FORMAT,
            "name": self.name,
            "convoy_capacity": self.convoy_capacity,
            "horizon": self.horizon,
            "backhaul": self.backhaul,
            "drivers": dict(self.drivers),
            "stations": [
                {key: value for key, value in asdict(station).items() if value is not None}
                for station in self.stations
            ],
        }
        if self._metric.source == "arcs":
            content["arcs"] = [list(arc) for arc in self.arcs]
        elif self._metric.source == "distances":
            content["distances"] = self.distances.tolist()
        return content

    @property
    def _sizes(self) -> str:
        sizes = f"{count(len(self.stations), 'station')}, {count(self.cars_to_move, 'car')} to move"
        return f"{sizes}, L = {self.convoy_capacity}"

    @property
    def _in_brief(self) -> str:
        return f"{self.name}: {self._sizes}".removeprefix(": ")

    def __repr__(self) -> str:
        return f"<Instance{f' {self.name!r}' if self.name else ''}: {self._sizes}>"

    def summary(self) -> Summary:
        """Summarise the instance, as it is shown when printed.

        Returns
        -------
        Summary
            The sizes and the rules, and a table of the unbalanced stations.
        """
        overfull = sum(surplus > 0 for surplus in self.tasks.values())
        drivers = ", ".join(f"{how_many} at {depot}" for depot, how_many in self.drivers.items())
        horizon = "no horizon" if self.horizon is None else f"horizon T = {show(self.horizon)}"
        lines = [
            f"{count(len(self.stations), 'station')}: {overfull:,} overfull, "
            f"{len(self.tasks) - overfull:,} underfull; {count(self.cars_to_move, 'car')} to move",
            f"drivers: {drivers}; convoys of L = {self.convoy_capacity}; {horizon}; "
            f"{'with' if self.backhaul else 'no'} backhaul; "
            f"{'symmetric' if self.symmetric else 'asymmetric'} distances",
            *self.notes,
        ]
        rows = [
            (f"{s.id} ({s.name})" if s.name else s.id, s.start, s.target, f"{s.surplus:+}")
            for s in self.stations
            if s.surplus
        ]
        title = f"Instance {self.name}".strip()
        return Summary(title, lines, ("station", "start", "target", "task"), rows, most_rows=12)


def distances_between(instance: Instance, origins: Iterable[str], ends: Iterable[str]) -> NDArray:
    """Return the distances with a row for each of the `origins`, and a column for each end."""
    rows, columns = ([instance.index(v) for v in side] for side in (origins, ends))
    return instance.distances[np.ix_(rows, columns)]


def tours_are_closed(instance: Instance) -> bool:
    """Whether every tour must end where it began: with backhaul, or with only one depot."""
    return instance.backhaul or len(instance.depots) == 1


def require_instance(value: object) -> Instance:
    """Return `value` if it is an instance, and raise otherwise (often it is a file's name)."""
    if not isinstance(value, Instance):
        raise InputError(f"an Instance is needed, not {type(value).__name__}; load reads a file")
    return value


def _checked_stations(stations: tuple[Station, ...]) -> tuple[Station, ...]:
    if not stations:
        raise InputError("there are no stations")
    require_at_most(len(stations), MAX_STATIONS, "stations")
    for station in stations:
        if not isinstance(station, Station):
            raise InputError(f"each station must be a Station, not {station!r}")
    repeated, times = Counter(station.id for station in stations).most_common(1)[0]
    if times > 1:
        raise InputError(f"station id {repeated!r} is repeated: it appears {times} times")
    require_equal_totals(stations)
    require_at_most(sum(max(s.surplus, 0) for s in stations), MAX_CARS, "cars to move")
    return stations


def require_equal_totals(stations: Sequence[Station]) -> None:
    """Raise unless the starts and the targets have the same total, as cars are only moved."""
    start, target = sum(s.start for s in stations), sum(s.target for s in stations)
    if start != target:
        raise InputError(
            f"the totals are unequal: the stations start with {count(start, 'car')}, "
            f"but their targets add up to {target:,}"
        )


def _checked_drivers(drivers: Mapping[str, int], ids: Sequence[str]) -> dict[str, int]:
    if not isinstance(drivers, Mapping):
        raise InputError(f"drivers must map each depot to a count, as in {{{ids[0]!r}: 1}}")
    for depot in drivers:
        if depot not in ids:
            raise InputError(f"drivers: depot {depot!r} is not a station{did_you_mean(depot, ids)}")
    checked = {depot: as_integer(k, f"drivers at {depot!r}") for depot, k in drivers.items()}
    if not any(checked.values()):
        raise InputError("drivers: there must be at least one driver")
    require_at_most(sum(checked.values()), MAX_DRIVERS, "drivers")
    return checked
