"""GBFS 1.x, 2.x and 3.0: station_information and station_status, from a folder or a feed.

Real feeds break the schemas in small ways, so only the fields that we use are checked.
"""

from collections import defaultdict
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

from ..model import InputError, Station
from ..model.errors import whole_number
from ..model.limits import MAX_CARS, require_at_most
from ..model.summary import count
from .draft import Draft, some
from .files import naming, read_bytes
from .sheets import MAX_ROWS
from .text import decode, parse_json
from .web import fetch

FEEDS = ("station_information", "station_status")
_Entries = dict[str, list[dict[str, Any]]]


def read_folder(folder: Path, encoding: str | None) -> Draft:
    """The two files in a folder."""
    documents = []
    for feed in FEEDS:
        with naming(f"{feed}.json"):
            if not (folder / f"{feed}.json").exists():
                lacks = "coordinates" if feed == FEEDS[0] else "counts of vehicles"
                raise InputError(f"this file is missing, so the stations have no {lacks}")
            text = decode(read_bytes(folder / f"{feed}.json"), encoding)
            documents.append(_entries(parse_json(text)))
    return _join(*documents)


def read_feed(url: str, timeout: float) -> Draft:
    """The two files that a gbfs.json lists."""
    content, url = fetch(url, timeout)
    addresses, documents = _addresses(parse_json(decode(content))), []
    for feed in FEEDS:
        if not isinstance(addresses.get(feed), str):
            raise InputError(f"the feed lists no {feed}; a system without stations cannot be used")
        with naming(f"{feed} at {addresses[feed]}"):
            try:
                address = urljoin(url, addresses[feed])
            except ValueError:
                raise InputError("this is not an address") from None
            documents.append(_entries(parse_json(decode(fetch(address, timeout)[0]))))
    return _join(*documents)


def _data(document: Any) -> dict[str, Any]:
    data = document.get("data") if isinstance(document, dict) else None
    return data if isinstance(data, dict) else {}


def _addresses(document: Any) -> dict[str, Any]:
    data = _data(document)
    # Version 3 has one list of feeds; earlier ones have one for each language.
    for holder in (data, data.get("en"), *data.values()):
        if isinstance(holder, dict) and isinstance(holder.get("feeds"), list):
            feeds = [feed for feed in holder["feeds"] if isinstance(feed, dict)]
            return {str(feed.get("name")).removesuffix(".json"): feed.get("url") for feed in feeds}
    raise InputError("this lists no feeds; give the address of the system's gbfs.json")


def _entries(document: Any) -> _Entries:
    stations = _data(document).get("stations")
    if not isinstance(stations, list):
        raise InputError("this is not GBFS: there is no list data.stations")
    require_at_most(len(stations), MAX_ROWS, "stations")
    entries: _Entries = {}
    for position, entry in enumerate(stations, 1):
        station_id = entry.get("station_id") if isinstance(entry, dict) else None
        if type(station_id) is float and station_id.is_integer():
            station_id = int(station_id)
        if type(station_id) not in (str, int) or not str(station_id).strip():
            raise InputError(f"station {position} has no station_id")
        copies = entries.setdefault(str(station_id).strip(), [])
        if entry not in copies[:2]:
            copies.append(entry)
    return entries


def _join(information: _Entries, status: _Entries) -> Draft:
    stations, docks, reasons = [], {}, defaultdict(list)
    for station_id in information | status:
        try:
            facts, state = (
                _only(entries.get(station_id, []), feed)
                for entries, feed in zip((information, status), FEEDS, strict=True)
            )
            station, docks[station_id] = _station(station_id, facts, state)
            stations.append(station)
        except InputError as error:
            reasons[str(error).removeprefix(f"station {station_id!r}: ")].append(station_id)
    notes = [
        f"Left out {count(len(ids), 'station')}, {why}: {some(ids)}."
        for why, ids in sorted(reasons.items(), key=lambda item: -len(item[1]))
    ]
    if not stations:
        raise InputError(" ".join(["no station can be used.", *notes[:3]]))
    if inferred := [
        s.id for s in stations if docks[s.id] and not information[s.id][0].get("capacity")
    ]:
        where = f"{count(len(inferred), 'station')} without one"
        notes.append(f"Capacity is vehicles plus free docks at {where}: {some(inferred)}.")
    return Draft(stations, docks, notes, [v for ids in reasons.values() for v in ids])


def _only(copies: list[dict[str, Any]], feed: str) -> dict[str, Any]:
    if len(copies) != 1:
        raise InputError(f"repeated in {feed} with other values" if copies else f"not in {feed}")
    return copies[0]


def _station(
    station_id: str, facts: dict[str, Any], state: dict[str, Any]
) -> tuple[Station, int | None]:
    for flag in ("is_installed", "is_renting", "is_returning"):
        if str(state.get(flag)).casefold() in ("0", "0.0", "false"):
            raise InputError(f"closed ({flag} is false)")
    lat, lon = _number(facts, "lat"), _number(facts, "lon")
    if lat is None or lon is None or lat == lon == 0:
        raise InputError("without coordinates")
    vehicles = _count(state, "num_vehicles_available")
    vehicles = _count(state, "num_bikes_available") if vehicles is None else vehicles
    if vehicles is None:
        raise InputError("without a count of vehicles")
    capacity, free = _count(facts, "capacity"), _count(state, "num_docks_available")
    if not capacity and free is not None:
        capacity = vehicles + free
    name = facts.get("name")
    if isinstance(name, list):  # version 3 gives the name in several languages
        name = next((item.get("text") for item in name if isinstance(item, dict)), None)
    name = str(name).strip() if type(name) in (str, int) else ""
    return Station(station_id, vehicles, vehicles, name=name or None, lat=lat, lon=lon), capacity


def _number(entry: dict[str, Any], key: str) -> Any:
    value = entry.get(key)
    try:
        return float(value) if isinstance(value, str) else value  # some feeds quote numbers
    except ValueError:
        return value or None


def _count(entry: dict[str, Any], key: str) -> int | None:
    value = _number(entry, key)
    return None if value is None else whole_number(value, key, 0, MAX_CARS)
