"""What a reader found in a file, and the stated defaults that make an instance of it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model import InputError, Instance, Station
from ..model.errors import as_integer, did_you_mean, number
from ..model.instance import require_equal_totals
from ..model.metric import Metric, on_the_globe
from ..model.summary import count
from .cells.numbers import CellValue
from .message_parts import a_few, option, warn
from .room_for_targets import Docks, fair_targets, rounded_shares

REMOTE = 5  # a station this many times farther out than the median does not move the centre


@dataclass
class Draft:
    """Stations that may still lack targets, a depot and a convoy capacity.

    A snapshot without targets has `docks`: each station's room, or None if that is unknown.
    `listed` has the ids in the source's order, with those that were `left_out`, each for a reason.
    `stated` is what the source says of the docks. A table also gives the `titles` of its columns
    by role, the roles that the user `named`, and the cells that stayed `unread`, by title and id.
    """

    stations: list[Station]
    docks: dict[str, int | None] | None = None
    notes: list[str] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)
    listed: list[str] = field(default_factory=list)
    metric: Metric | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    stated: dict[str, Docks] = field(default_factory=dict)
    titles: dict[str, str] = field(default_factory=dict)
    named: set[str] = field(default_factory=set)
    unread: dict[str, dict[str, CellValue]] = field(default_factory=dict)

    @classmethod
    def of(cls, instance: Instance) -> "Draft":
        """Return the draft of a complete instance, so that options can change it."""
        keys = ("drivers", "convoy_capacity", "horizon", "backhaul", "name")
        settings = {key: getattr(instance, key) for key in keys}
        notes = list(instance.notes)
        return cls(list(instance.stations), notes=notes, metric=instance._metric, settings=settings)

    @property
    def ids(self) -> list[str]:
        """The stations' ids."""
        return [station.id for station in self.stations]

    def points(self) -> tuple[NDArray[np.float64], bool] | None:
        """Return the positions as points in a plane or in space, and whether on the globe."""
        if all(s.x is not None for s in self.stations):
            return np.array([(s.x, s.y) for s in self.stations], float), False
        if all(s.lat is not None for s in self.stations):
            return on_the_globe([(s.lat, s.lon) for s in self.stations]), True
        return None

    def note_stations(self, text: str, ids: Sequence[str]) -> None:
        """Add a note that names these stations, if any. The `{}` in the text is their number."""
        if ids:
            self.notes.append(f"{text.replace('{}', count(len(ids), 'station'), 1)}: {a_few(ids)}.")

    def note_left_out(self) -> None:
        """Say which stations are left out, and why. Refuse a source that has no other."""
        first, by_reason = len(self.notes), defaultdict(list)
        for station, why in self.left_out.items():
            by_reason[why].append(station)
        for why, ids in sorted(by_reason.items(), key=lambda item: -len(item[1])):
            self.note_stations("Left out {}, " + why, ids)
        if any(why.startswith("closed") for why in by_reason):
            self.notes.append(f"{option('--include-closed')} keeps the closed stations.")
        if not self.stations:
            notes = self.notes[first:]
            cause = "no station can be used." if notes else "there are no stations"
            raise InputError(" ".join([cause, *notes[:-1][:3], *notes[-1:]]))

    def cut_district(self, near: Any, nearest: int, depots: str | list[str] | None) -> None:
        """Keep the stations nearest a point, a station or the centre, and the named depots."""
        require_equal_totals(self.stations)
        nearest, ids = as_integer(nearest, option("--nearest"), 1), self.ids
        away = self.distances_from(near)
        if away.min() > np.ptp(away) > 0:
            warn(f"{option('--near')} {near} is far from all stations; the order is LAT,LON or X,Y")
        order = np.argsort(away, kind="stable")
        depots = [depots] if isinstance(depots, str) else depots or self.settings.get("drivers", [])
        kept = sorted({*order[:nearest].tolist(), *(ids.index(v) for v in depots if v in ids)})
        self.notes.append(f"District: {len(kept):,} of {count(len(ids), 'station')} were kept.")
        self.stations = [self.stations[i] for i in kept]
        self.metric = self.metric and self.metric.among(kept)
        tasks = np.array([station.surplus for station in self.stations])
        if excess := int(tasks.sum()):
            side = np.maximum(tasks * np.sign(excess), 0)
            change = np.sign(excess) * rounded_shares(abs(excess), side)
            pairs = zip(self.stations, change.tolist(), strict=True)
            self.stations = [replace(s, target=s.target + cars) for s, cars in pairs]
            too, actions = ("many", "pickups") if excess > 0 else ("few", "drops")
            cause = f"The district has {count(abs(excess), 'car')} too {too}"
            self.notes.append(f"{cause}, so its {actions} were cut in proportion.")

    def share_vehicles(self) -> None:
        """Without targets, share the vehicles in proportion to capacity."""
        if self.docks is None:
            return
        docks, vehicles = [self.docks[v] for v in self.ids], [s.start for s in self.stations]
        targets, how = fair_targets(vehicles, docks)
        self.notes.append(f"No targets were given: {count(sum(vehicles), 'vehicle')} shared {how}.")
        crowded = []
        for i, (station, capacity) in enumerate(zip(self.stations, docks, strict=True)):
            if capacity is not None and capacity < station.start:
                crowded.append(station.id)
                capacity = station.start
            self.stations[i] = replace(station, target=targets[i], capacity=capacity)
        self.note_stations("The capacity was raised at {} with more vehicles than docks", crowded)

    def place_drivers(self, drivers: int | Mapping[str, int] | None, depot: str | None) -> None:
        """Put the drivers where asked, or as the file has them, or one at the centre."""
        if isinstance(drivers, Mapping):
            if depot is not None:
                raise InputError("give either drivers by depot, or one depot, not both")
            self.settings["drivers"] = drivers
            return
        old = self.settings.get("drivers", {})
        if old and drivers is None and depot is None:
            return
        if drivers is None and not old:
            self.notes.append(f"One driver ({option('--drivers')}).")
        total = (sum(old.values()) or 1) if drivers is None else drivers
        total = as_integer(total, option("--drivers"), 1)
        if depot is None and not old:
            depot = self.ids[int(self.distances_from(None).argmin())]
            why = f"the station nearest the centre ({option('--depot')})"
            self.notes.append(f"The depot is {depot!r}, {why}.")
        if depot is not None:
            self.settings["drivers"] = {self._station(depot, option("--depot")): total}
            return
        shares = rounded_shares(total, np.array(list(old.values()))).tolist()
        self.settings["drivers"] = dict(zip(old, shares, strict=True))
        if len(old) > 1:
            self.notes.append("The drivers were shared among the depots as in the file.")

    def _station(self, station: str, flag: str) -> str:
        """Return the id that an option names, or refuse it with the reason."""
        if station not in self.ids:
            why = f"is not a station{did_you_mean(station, self.ids)}"
            if station in self.left_out:
                why = f"was left out: {self.left_out[station]}"
            raise InputError(f"{flag}: {station!r} {why}")
        return station

    def distances_from(self, near: Any) -> NDArray[Any]:
        """Return how far each station is from a point, a station, or (for None) the centre."""
        flag = option("--near")
        row = self.ids.index(self._station(near, flag)) if isinstance(near, str) else None
        if not (found := self.points()):
            if self.metric is None or (near is not None and row is None):
                both = f"{flag} and {option('--nearest')}"
                raise InputError(f"{both} need coordinates for every station")
            both_ways = self.metric.matrix + self.metric.matrix.T
            return both_ways[both_ways.sum(axis=0).argmin() if row is None else row]
        points, on_globe = found
        if near is None:
            away = np.linalg.norm(points - np.median(points, axis=0), axis=1)
            point = points[away <= REMOTE * np.median(away)].mean(axis=0)
        elif row is not None:
            point = points[row]
        elif not isinstance(near, Sequence | np.ndarray) or len(near) != 2:
            raise InputError(f"{flag} takes a station's id or two coordinates, not {near!r}")
        elif on_globe:
            lat, lon = number(near[0], f"{flag}: lat", -90, 90), number(near[1], f"{flag}: lon")
            point = on_the_globe([(lat, lon)])[0]
        else:
            point = np.array([number(value, flag) for value in near])
        return np.linalg.norm(points - point, axis=1)
