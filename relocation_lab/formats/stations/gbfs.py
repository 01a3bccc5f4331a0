"""GBFS 1.x, 2.x and 3.0: station_information and station_status, from a folder or a feed.

Real feeds break the schemas in small ways, so only the fields that we use are checked.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urljoin

from ...model import InputError, Station
from ...model.limits import require_at_most
from ...model.summary import count
from ..cells.sheets import MAX_ROWS
from ..cells.text import decode, parse_json
from ..cells.yes_no_words import yes_or_no
from ..draft import Draft
from ..files import naming, read_bytes
from ..message_parts import a_few
from ..web import fetch
from .gbfs_fleet import Fleet, number_in, types_to_plan

FEEDS = ("station_information", "station_status")
_HEAD = 200  # characters, within which a gbfs.json starts to list its feeds
_Entries = dict[str, list[dict[str, Any]]]


class Feed(NamedTuple):
    """The entries of the two files by station, and the form factor of each vehicle type."""

    information: _Entries
    status: _Entries
    forms: dict[str, Any]
    notes: list[str]


def is_gbfs(document: Any) -> bool:
    """Whether this is one of a feed's files, and not just any list of stations."""
    stations = _data(document).get("stations")
    if isinstance(stations, list) and stations:
        return any(isinstance(entry, dict) and "station_id" in entry for entry in stations)
    return bool(_data(document)) and ("ttl" in document or "feeds" in str(document)[:_HEAD])


def read_folder(folder: Path, encoding: str | None) -> Feed:
    """Read the two files in a folder."""
    return _read_files([folder / f"{feed}.json" for feed in FEEDS], encoding)


def read_file(path: Path, document: Any, encoding: str | None) -> Feed:
    """Read one of the two files with its partner. Any other file stands for its folder."""
    if "stations" not in _data(document):
        feed = read_folder(path.parent, encoding)
        return feed._replace(notes=[f"{path.name} lists no stations; those beside it were read."])
    keys = {key for copies in _entries(document).values() for key in copies[0]}
    has_counts = any(key.startswith(("num_", "vehicle_types_avail", "is_renting")) for key in keys)
    is_status = has_counts or "lat" not in keys
    own, other = ("status", "information") if is_status else ("information", "status")
    # station_status_0600.json goes with station_information_0600.json, if there is one.
    partner = path.with_name(path.name.replace(own, other))
    if "lat" in keys and has_counts:
        partner = path
    elif partner == path or not partner.exists():
        partner = path.with_name(f"station_{other}.json")
    feed = _read_files([partner, path] if is_status else [path, partner], encoding)
    note = f"{path.name} was read with {partner.name}."
    return feed if partner == path else feed._replace(notes=[note])


def _read_files(paths: list[Path], encoding: str | None) -> Feed:
    def document(path: Path) -> Any:
        return parse_json(decode(read_bytes(path), encoding))

    entries = []
    for path, lacks in zip(paths, ("coordinates", "counts of vehicles"), strict=True):
        with naming(path.name):
            if not path.exists():
                raise InputError(f"this file is missing, so the stations have no {lacks}")
            entries.append(_entries(document(path)))
    forms = _forms(lambda: document(paths[0].with_name("vehicle_types.json")))
    return Feed(entries[0], entries[1], forms, [])


def read_url(url: str, timeout: float, encoding: str | None) -> Feed:
    """Fetch the files that a gbfs.json lists."""
    content, url = fetch(url, timeout)
    addresses = _addresses(parse_json(decode(content, encoding)))

    def document(feed: str) -> Any:
        if not isinstance(addresses.get(feed), str):
            raise InputError(f"the feed lists no {feed}; a system without stations cannot be used")
        with naming(f"{feed} at {addresses[feed]}"):
            try:
                address = urljoin(url, addresses[feed])
            except ValueError:
                raise InputError("this is not an address") from None
            found = parse_json(decode(fetch(address, timeout)[0], encoding))
            return _entries(found) if feed in FEEDS else found

    information, status = map(document, FEEDS)
    return Feed(information, status, _forms(lambda: document("vehicle_types")), [])


def _forms(document: Callable[[], Any]) -> dict[str, Any]:
    """Return each vehicle type's form factor, or nothing if the optional file cannot be read."""
    with suppress(InputError, OSError, TypeError, KeyError):
        types = _data(document())["vehicle_types"]
        return {str(kind["vehicle_type_id"]): kind["form_factor"] for kind in types}
    return {}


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


def read_stations(feed: Feed, include_closed: bool, vehicle_type: str | None) -> Draft:
    """Return the stations that can be used, each with its vehicles and its room."""
    draft = Draft([], docks={}, notes=list(feed.notes), listed=list(feed.information))
    found: list[tuple[Station, Fleet]] = []
    for station_id in feed.information | feed.status:
        try:
            facts = _only(feed.information.get(station_id, []), "station_information")
            state = _only(feed.status.get(station_id, []), "station_status")
            _require_open(state, include_closed)
            found.append((_place(station_id, facts), Fleet.of(facts, state)))
        except InputError as error:
            draft.left_out[station_id] = str(error).removeprefix(f"station {station_id!r}: ")
    draft.stations = [station for station, _ in found]
    draft.note_left_out()
    planned = types_to_plan([fleet for _, fleet in found], vehicle_type, feed.forms)
    draft.stated = {station.id: fleet.docks_for(planned) for station, fleet in found}
    cars = {v: docks.vehicles for v, docks in draft.stated.items()}
    draft.stations = [replace(s, start=cars[s.id], target=cars[s.id]) for s in draft.stations]
    if planned:
        others = sum(fleet.docks.vehicles for _, fleet in found) - sum(cars.values())
        stay = f"{count(others, 'other vehicle')} will stay"
        draft.notes.append(f"Only the type {a_few(sorted(planned))} is planned; {stay}.")
    return draft


def _only(copies: list[dict[str, Any]], feed: str) -> dict[str, Any]:
    if len(copies) != 1:
        raise InputError(f"repeated in {feed} with other values" if copies else f"not in {feed}")
    return copies[0]


def _require_open(state: dict[str, Any], include_closed: bool) -> None:
    if yes_or_no(number_in(state, "is_installed")) is False:
        raise InputError("not on the street (is_installed is false)")
    for flag in ("is_renting", "is_returning"):
        if yes_or_no(number_in(state, flag)) is False and not include_closed:
            raise InputError(f"closed ({flag} is false)")


def _place(station_id: str, facts: dict[str, Any]) -> Station:
    lat, lon = number_in(facts, "lat"), number_in(facts, "lon")
    if lat is None or lon is None:
        raise InputError("without coordinates")
    name = facts.get("name")
    if isinstance(name, list):  # version 3 gives the name in several languages
        name = next((item.get("text") for item in name if isinstance(item, dict)), None)
    name = str(name).strip() if type(name) in (str, int) else ""
    return Station(station_id, name=name or None, lat=lat, lon=lon)
