"""What a reader found in a file, and the stated defaults that make an instance of it."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model import InputError, Instance, Station
from ..model.errors import did_you_mean, number, whole_number
from ..model.instance import require_equal_totals
from ..model.metric import Metric, on_the_globe
from ..model.summary import count, show


@dataclass
class Draft:
    """Stations that may still lack targets, a depot and a convoy capacity.

    A snapshot without targets has `docks`: each station's capacity, or None if that is unknown.
    """

    stations: list[Station]
    docks: dict[str, int | None] | None = None
    notes: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    metric: Metric | None = None
    settings: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, instance: Instance) -> "Draft":
        """A whole instance, to be changed by options."""
        keys = ("drivers", "convoy_capacity", "horizon", "backhaul", "name")
        settings = {key: getattr(instance, key) for key in keys}
        notes = list(instance.notes)
        return cls(list(instance.stations), None, notes, [], instance._metric, settings)

    @property
    def ids(self) -> list[str]:
        """The stations' ids."""
        return [station.id for station in self.stations]

    def points(self) -> tuple[NDArray[np.float64], bool] | None:
        """Points whose straight distances rank nearness, and whether they lie on the globe."""
        if all(s.x is not None for s in self.stations):
            return np.array([(s.x, s.y) for s in self.stations], float), False
        if all(s.lat is not None for s in self.stations):
            return on_the_globe([(s.lat, s.lon) for s in self.stations]), True
        return None

    def cut_district(self, near: Any, nearest: int, depots: str | list[str] | None) -> None:
        """Keep the stations nearest a point, a station or the centre, and the named depots."""
        require_equal_totals(self.stations)
        nearest, ids = whole_number(nearest, "--nearest", 1), self.ids
        away = self._distances_from(near)
        if away.min() > np.ptp(away) > 0:
            message = f"--near {near} is far from all stations; the order is LAT,LON or X,Y"
            warnings.warn(message, stacklevel=3)
        order = np.argsort(away, kind="stable")
        depots = [depots] if isinstance(depots, str) else depots or self.settings.get("drivers", [])
        kept = sorted({*order[:nearest].tolist(), *(ids.index(v) for v in depots if v in ids)})
        self.notes.append(f"District: {len(kept):,} of {count(len(ids), 'station')} were kept.")
        self.stations = [self.stations[i] for i in kept]
        self.metric = self.metric and self.metric.among(kept)
        tasks = np.array([station.surplus for station in self.stations])
        if excess := int(tasks.sum()):
            side = np.maximum(tasks * np.sign(excess), 0)
            change = np.sign(excess) * whole_shares(abs(excess), side)
            pairs = zip(self.stations, change.tolist(), strict=True)
            self.stations = [replace(s, target=s.target + cars) for s, cars in pairs]
            too, actions = ("many", "pickups") if excess > 0 else ("few", "drops")
            self.notes.append(
                f"The district has {count(abs(excess), 'car')} too {too}, "
                f"so its {actions} were cut in proportion."
            )

    def share_vehicles(self) -> None:
        """Without targets, share the vehicles in proportion to capacity."""
        if self.docks is None:
            return
        docks = [self.docks[v] for v in self.ids]
        typical = int(np.median([d for d in docks if d] or [1]))
        if not any(docks):
            weights, how = [1] * len(docks), "equally, as no station has a capacity"
        else:
            weights, how = [typical if d is None else d for d in docks], "in proportion to capacity"
            if unknown := docks.count(None):
                how += f" ({count(unknown, 'station')} without one counted as {typical})"
        total = sum(station.start for station in self.stations)
        self.notes.append(f"No targets were given: {count(total, 'vehicle')} shared {how}.")
        crowded = []
        for i, target in enumerate(whole_shares(total, np.array(weights)).tolist()):
            station, capacity = self.stations[i], docks[i]
            if capacity is not None and capacity < max(station.start, target):
                crowded.append(station.id)
                capacity = max(station.start, target)
            self.stations[i] = replace(station, target=target, capacity=capacity)
        if crowded:
            what = f"{count(len(crowded), 'station')} with more vehicles than docks"
            self.notes.append(f"The capacity was raised at {what}: {some(crowded)}.")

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
        total = sum(old.values()) or 1 if drivers is None else whole_number(drivers, "--drivers", 1)
        if drivers is None and not old:
            self.notes.append("One driver (--drivers).")
        if depot is None and not old:
            depot = self.ids[int(self._distances_from(None).argmin())]
            self.notes.append(f"The depot is {depot!r}, the station nearest the centre (--depot).")
        if depot is not None:
            self.settings["drivers"] = {self._station(depot, "--depot"): total}
            return
        shares = whole_shares(total, np.array(list(old.values()))).tolist()
        self.settings["drivers"] = dict(zip(old, shares, strict=True))
        if len(old) > 1:
            self.notes.append("The drivers were shared among the depots as in the file.")

    def note_outliers(self) -> None:
        """A feed can span several towns, or hold a mistyped position."""
        if (found := self.points()) and found[1]:
            far = self._distances_from(None)
            if remote := [self.ids[i] for i in np.flatnonzero(far > max(5e4, 5 * np.median(far)))]:
                self.notes.append(
                    f"Far from the rest, up to {far.max() / 1000:,.0f} km: "
                    f"{count(len(remote), 'station')} ({some(remote)}). See --nearest."
                )

    def _station(self, station: str, option: str) -> str:
        if station not in self.ids:
            why = "was left out" if station in self.left_out else "is not a station"
            raise InputError(f"{option}: {station!r} {why}{did_you_mean(station, self.ids)}")
        return station

    def _distances_from(self, near: Any) -> NDArray[Any]:
        """How far each station is from a point, from a station, or (None) from the centre."""
        row = self.ids.index(self._station(near, "--near")) if isinstance(near, str) else None
        if not (found := self.points()):
            if self.metric is None or not (near is None or row is not None):
                raise InputError("--near and --nearest need coordinates for every station")
            both_ways = self.metric.matrix + self.metric.matrix.T
            return both_ways[both_ways.sum(axis=0).argmin() if row is None else row]
        points, on_globe = found
        if near is None:
            away = np.linalg.norm(points - np.median(points, axis=0), axis=1)
            point = points[away <= 5 * np.median(away)].mean(axis=0)  # a remote town has no say
        elif row is not None:
            point = points[row]
        elif not isinstance(near, Sequence | np.ndarray) or len(near) != 2:
            raise InputError(f"--near takes a station's id or two coordinates, not {near!r}")
        elif on_globe:
            lat, lon = number(near[0], "--near: lat", -90, 90), number(near[1], "--near: lon")
            point = on_the_globe([(lat, lon)])[0]
        else:
            point = np.array([number(value, "--near") for value in near])
        return np.linalg.norm(points - point, axis=1)


def some(names: Sequence[str], most: int = 4) -> str:
    """The first few of many names."""
    return ", ".join(show(name)[:40] for name in names[:most]) + ", …" * (len(names) > most)


def whole_shares(total: int, weights: NDArray[Any]) -> NDArray[np.int64]:
    """Whole shares in proportion to the weights, by largest remainders."""
    shares, remainders = np.divmod(total * weights, weights.sum())
    shares[np.argsort(-remainders, kind="stable")[: total - shares.sum()]] += 1
    return shares
