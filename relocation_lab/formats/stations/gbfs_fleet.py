"""The vehicles and docks of a GBFS station, by vehicle type."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ...model import InputError
from ...model.errors import as_integer, did_you_mean
from ...model.limits import MAX_CARS
from ..cells.yes_no_words import yes_or_no
from ..message_parts import a_few, option, warn
from ..room_for_targets import MAX_PLACES, Docks

# Each field's name in GBFS 3.0, in 2.x, and in the release candidates of 3.0.
_AREAS = ["vehicle_types_capacity", "vehicle_capacity", "vehicle_type_area_capacity"]
_DOCKS = ["vehicle_docks_capacity", "vehicle_type_capacity", "vehicle_type_dock_capacity"]

_Groups = list[tuple[frozenset[str], int]]  # places, and the types that each may take


class Fleet(NamedTuple):
    """A station's vehicles and places: of all types together in `docks`, and then by type."""

    docks: Docks
    by_type: Counter[str]
    installed: _Groups
    free: _Groups

    @classmethod
    def of(cls, facts: Mapping[str, Any], state: Mapping[str, Any]) -> "Fleet":
        """Read a station's entries in the two files."""
        by_type = Counter[str]()
        listed = state.get("vehicle_types_available") or state.get("num_bikes_available_types")
        for types, how_many in _groups(listed):
            by_type[min(types)] += how_many
        vehicles = _count(state, "num_vehicles_available", "num_bikes_available")
        if vehicles is None and not by_type:
            raise InputError("without a count of vehicles")
        virtual = yes_or_no(number_in(facts, "is_virtual_station"))
        docks = Docks(
            by_type.total() if vehicles is None else vehicles,
            _places(facts, "capacity"),
            _places(state, "num_docks_available"),
            (_count(state, "num_docks_disabled") or 0)
            + (_count(state, "num_vehicles_disabled", "num_bikes_disabled") or 0),
            bool(facts.get("station_area")) if virtual is None else virtual,
        )
        # The lists describe the same places: an area's for a virtual station, or else the docks'.
        keys = _AREAS + _DOCKS if docks.virtual else _DOCKS + _AREAS
        installed = next((groups for key in keys if (groups := _groups(facts.get(key)))), [])
        fleet = cls(docks, by_type, installed, _groups(state.get("vehicle_docks_available")))
        if not by_type and len(fleet.types) == 1:  # only one type can stand here
            by_type[min(fleet.types)] = docks.vehicles
        if yes_or_no(number_in(facts, "is_valet_station")):  # its room is unlimited
            return cls(Docks(docks.vehicles), by_type, [], [])
        return fleet

    @property
    def types(self) -> set[str]:
        """The types that its entries name."""
        return set(self.by_type).union(*(types for types, _ in self.installed + self.free))

    def docks_for(self, planned: frozenset[str] | None) -> Docks:
        """Return the vehicles and room of some types, or of all. The others stay, and take room."""

        def fitting(groups: _Groups) -> _Groups:
            return [group for group in groups if planned is None or planned <= group[0]]

        docks, shared = self.docks, fitting(self.installed)
        own = docks.vehicles if planned is None else sum(self.by_type[kind] for kind in planned)
        free, limit = docks.free, None
        if self.free:
            places = sum(places for _, places in fitting(self.free))
            free = places if free is None else min(free, places)
        if self.installed:
            limit = sum(places for _, places in shared)
            if not self.free or docks.virtual:  # a place that others may take counts as taken
                barred = set(self.by_type).difference(*(types for types, _ in shared))
                others = docks.vehicles - own - sum(self.by_type[kind] for kind in barred)
                limit -= docks.blocked + max(0, others)
        blocked = docks.blocked + max(0, docks.vehicles - own)
        return docks._replace(vehicles=own, free=free, blocked=blocked, fitting=limit)


def types_to_plan(
    fleets: Sequence[Fleet], named: str | None, forms: Mapping[str, Any]
) -> frozenset[str] | None:
    """Return the named type, or else the commonest and all that are like it. None means all."""
    known = sorted(set[str]().union(*(fleet.types for fleet in fleets)))
    if named is not None:
        if named not in known:
            hint = f"the types are {a_few(known, 12)}" if known else "this feed names no types"
            cause = f"no station has the type {named!r}{did_you_mean(named, known)}"
            raise InputError(f"{option('--vehicle-type')}: {cause}; {hint}")
        return frozenset([named]) if len(known) > 1 else None
    if len(known) < 2:
        return None
    present = sum((fleet.by_type for fleet in fleets), Counter[str]())
    groups = {types for fleet in fleets for types, _ in fleet.installed + fleet.free}
    first = max(known, key=present.__getitem__)
    alike = [
        kind
        for kind in known
        if forms.get(kind) == forms.get(first)
        and all((kind in types) == (first in types) for types in groups)
    ]
    apart = present and alike != known
    how = f"only {a_few(alike)} is planned" if apart else "they count alike"
    advice = f"choose one with {option('--vehicle-type ID')}"
    warn(f"the feed mixes the vehicle types {a_few(known, 8)}, and {how}; {advice}")
    return frozenset(alike) if apart else None


def _groups(listed: Any) -> _Groups:
    """Read a list of counts with their types, or an object with a count for each type."""
    groups = []
    for item in listed if isinstance(listed, list) else [listed]:
        if isinstance(item, dict) and "count" in item:
            types = item.get("vehicle_type_ids") or item.get("vehicle_type_id") or []
            types = types if isinstance(types, list) else [types]
            groups.append((frozenset(map(str, types)), _count(item, "count") or 0))
        elif isinstance(item, dict):
            groups += [(frozenset([kind]), _count(item, kind) or 0) for kind in item]
    return [group for group in groups if group[0]]


def number_in(entry: Mapping[str, Any], key: str) -> Any:
    """Return the value of a key, as a number if the feed has put quotes around one."""
    value = entry.get(key)
    try:
        return float(value) if isinstance(value, str) else value
    except ValueError:
        return value or None


def _places(entry: Mapping[str, Any], key: str) -> int | None:
    value = number_in(entry, key)
    return None if value is None else as_integer(value, key, -MAX_PLACES, MAX_PLACES)


def _count(entry: Mapping[str, Any], *keys: str) -> int | None:
    for key in keys:
        if (value := number_in(entry, key)) is not None:
            return as_integer(value, key, 0, MAX_CARS)
    return None
