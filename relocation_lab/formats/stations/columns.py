"""Which column of a table of stations is which."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from itertools import product

from ...model import InputError
from ...model.errors import did_you_mean
from ..cells.numbers import CellValue
from ..cells.sheets import TOP_ROWS, Sheet
from ..cells.text import plain
from ..message_parts import column, option

# Names are compared without case, accents, spaces, punctuation or a unit in brackets.
# "demand" and "change" are left out on purpose: people use them with either sign.
_NAMES = {
    "id": "id, station id, stationid, id station, identifiant station, identifiant, station code, "
    "code station, code, station number, station no, station nr, number, no, nr, node, node id",
    "name": "name, station name, nom, nom station, nombre, label, bezeichnung, stationsname",
    "start": "start, initial, current, now, stock, inventory, cars, bikes, vehicles, available, "
    "start cars, initial cars, current cars, cars now, start stock, initial stock, current stock, "
    "start count, cars available, bikes available, vehicles available, available cars, "
    "available bikes, num bikes available, num vehicles available, num bikes, num cars, z0, ist, "
    "bestand, nombre total velos disponibles, velos disponibles, free bikes, free cars, "
    "available vehicles, nb bikes, dock bikes",
    "target": "target, goal, desired, wanted, final, end, target cars, desired cars, cars wanted, "
    "target stock, target count, target bikes, target level, zt, soll, ziel, cible, objectif",
    "surplus": "surplus, excess, imbalance, task, uberschuss, excedent",
    "capacity": "capacity, cap, docks, total docks, dock count, slots, spaces, parking spaces, "
    "max cars, station capacity, capacite, capacite de la station, kapazitat, capacidad, "
    "bike stands, total slots, total stands, total spaces, nb docks, num docks",
    "x": "x, x coord, x coordinate, coord x, pos x, easting",
    "y": "y, y coord, y coordinate, coord y, pos y, northing",
    "lat": "lat, latitude, station latitude, breite, breitengrad, latitud",
    "lon": "lon, lng, long, longitude, station longitude, lange, langengrad, longitud",
    "latlon": "lat lon, lat lng, lat long, latitude longitude, coordinates, coords, gps, "
    "geo point, geo point 2d, coordonnees, coordonnees geo, coordonnees geographiques, koordinaten",
    "lonlat": "lon lat, lng lat, long lat, longitude latitude, geometry, geom, the geom, wkt",
    "xy": "x y",
    "open": "open, in service, is installed, is renting, is returning, station en fonctionnement, "
    "retour velib possible, is open, active, is active, installed, renting, returning, enabled, "
    "operational, in operation, ouvert, offen, geoffnet, abierto",
    "closed": "closed, is closed, out of service, inactive, ferme, geschlossen, cerrado",
    "free": "free, empty, vacant, frei, libres",
    "disabled": "broken, defekt",
    "virtual": "virtual, is virtual, is virtual station",
}
# These names give way to a column that is named more exactly.
_VAGUE = {
    "id": "station, code, number, no, nr, node",
    "name": "station, label, location",
    "start": "cars, bikes, vehicles, available",
    "capacity": "docks, slots, spaces",
    "latlon": "location, position",
    "status": "status, state, station status, status value, etat, statut, estado",
}
# Two words in either order, as in num_docks_available and empty_slots.
_PLACE = "dock|slot|stand|space|place|spot|rack|lock|bay|bornette|platz|plaza|base|anclaje|capacity"
_WORD_PAIRS = {
    "disabled": ("disabled|broken|defective|blocked|outoforder", f"{_PLACE}|bike|vehicle|car"),
    "free": ("free|empty|avail|vacant|open|remaining|libre|dispo|frei", _PLACE),
}
ROLES = tuple(_NAMES)
SEVERAL = ("open", "closed", "status", "disabled")  # roles that many columns may share
# The ways to give a position, from the most trusted.
PLACES = (("lat", "lon"), ("latlon",), ("lonlat",), ("x", "y"), ("xy",))
PLACE_ROLES = {role for roles in PLACES for role in roles}
_HEADER_CELLS = 1000  # roles are looked for among these
_LONGEST_HEADER = 200  # characters, after which no unit in brackets is looked for
_LONGEST_PAIR = 32  # characters; a longer header is not searched for a pair of words


def _roles_of(name: CellValue, names: Mapping[str, str]) -> list[str]:
    """Return the roles that a header can stand for, by these `names` or by a pair of words."""
    without_unit = re.sub(r"\s*[(\[][^()\[\]]*[)\]]\s*$", "", str(name)[:_LONGEST_HEADER])
    forms = {plain(name), plain(without_unit)}
    roles = [role for role, known in names.items() if forms & _known(known)]
    if roles or names is _VAGUE or len(text := plain(name)) > _LONGEST_PAIR or "type" in text:
        return roles
    return [role for role, words in _WORD_PAIRS.items() if all(re.search(w, text) for w in words)]


@cache
def _known(names: str) -> frozenset[str]:
    return frozenset(map(plain, names.split(",")))


@dataclass(frozen=True)
class Header:
    """The header's place among a sheet's rows, its cells, and the columns of each role."""

    position: int
    names: list[str]
    columns: dict[str, list[int]]


def find_header(sheet: Sheet, mapping: Mapping[str, str]) -> Header:
    """Return the row that names the most roles, which lets titles stand above it."""
    top = [cells[:_HEADER_CELLS] for _, cells in sheet.rows[:TOP_ROWS]]
    headers = [_header(i, cells, mapping) for i, cells in enumerate(top)]
    return max(headers, key=lambda h: (len(h.columns), len(h.names)), default=Header(0, [], {}))


def _header(position: int, cells: list[CellValue], mapping: Mapping[str, str]) -> Header:
    columns: dict[str, list[int]] = {}
    for role, name in mapping.items():
        exact = [i for i, cell in enumerate(cells) if cell == name]
        alike = [i for i, cell in enumerate(cells) if plain(name) and plain(cell) == plain(name)]
        if exact or alike:
            columns[role] = exact or alike
    # A nested value such as position.lat goes by its last name, if no other column has its role.
    last_names = [re.sub(r"^[A-Za-z_][\w.]*\.(?=[A-Za-z_]\w*$)", "", str(cell)) for cell in cells]
    for names, vague in product(([*map(str, cells)], last_names), (False, True)):
        taken = {i for found in columns.values() for i in found}
        settled = {*columns, *mapping}
        for i, cell in enumerate(names):
            roles = _roles_of(cell, _VAGUE if vague else _NAMES)
            if i not in taken and (vague or not _roles_of(cell, _VAGUE)):
                for role in [role for role in roles if role not in settled][:1]:
                    columns.setdefault(role, []).append(i)
    if "open" in mapping or "closed" in mapping:
        for role in {"open", "closed", "status"} - mapping.keys():
            columns.pop(role, None)
    if columns and not columns.keys() & {"id", "name"} and cells[0] == "":
        columns["id"] = [0]  # the index of a DataFrame
    return Header(position, [str(cell) for cell in cells], columns)


def require_columns(header: Header, mapping: Mapping[str, str], has_distances: bool) -> None:
    """Refuse a header that is ambiguous, or that lacks what an instance needs."""
    found, names = header.columns, [name for name in header.names if name]
    listing = f"The columns are: {', '.join(name[:40] for name in names[:30])}"
    for role, name in mapping.items():
        if role not in ROLES:
            raise InputError(f"{column(**{role: name})}: the roles are {', '.join(ROLES)}")
        if role not in found:
            cause = f"there is no such column{did_you_mean(name, names)}"
            raise InputError(f"{column(**{role: name})}: {cause}. {listing}")
    is_placed = any(mapping.keys() >= set(roles) for roles in PLACES)
    for role, columns in found.items():
        unneeded = role in PLACE_ROLES and role not in mapping and is_placed
        if len(columns) > 1 and role not in SEVERAL and not unneeded:
            first, second = (header.names[i] for i in columns[:2])
            advice = "rename one" if first == second else f"choose with {column(**{role: 'NAME'})}"
            cause = f"the columns {first!r} and {second!r} both look like {role}"
            raise InputError(f"{cause}; {advice}")
    if not found.keys() & {"target", "surplus"}:
        used = {i for columns in found.values() for i in columns}
        for name in (name for i, name in enumerate(header.names) if i not in used):
            if "target" in plain(name) or get_close_matches(plain(name), ["target"], cutoff=0.8):
                advice = f"If so, say {column(target=name)}; if not, rename it"
                raise InputError(f"does the column {name!r} hold the targets? {advice}")
    lacking = []
    if not found.keys() & {"id", "name"}:
        lacking.append(f"no station ids ({column(id='NAME')})")
    if not found.keys() & {"start", "surplus"}:
        flag = column(start="NAME")
        lacking.append(f"no counts of cars: a column start or surplus is needed ({flag})")
    named = [roles for roles in PLACES if mapping.keys() & roles]
    if len(named) > 1:
        raise InputError(f"{option('--column')} names positions in {len(named)} ways; choose one")
    for role in sorted(set().union(*named) - found.keys()):
        lacking.append(f"no column {role} to go with the one named ({column(**{role: 'NAME'})})")
    if not (has_distances or named or any(found.keys() >= set(roles) for roles in PLACES)):
        lacking.append(
            f"no coordinates: columns x and y, or lat and lon, are needed ({column(lat='NAME')}), "
            f"or a table of distances ({option('--distances FILE')})"
        )
    if lacking:
        raise InputError(f"the table has {'; and '.join(lacking)}. {listing}")
