"""The check of a finished draft, whatever its source: does it look like a real town?

A doubt that changes the plan is a warning. What came as a complete instance is never changed.
"""

import re
from dataclasses import replace

import numpy as np

from ..model import InputError
from ..model.arrays import Floats
from ..model.limits import MAX_CARS
from ..model.summary import count
from .cells.numbers import is_number, parse_number
from .cells.text import plain
from .cells.yes_no_words import says_open
from .draft import REMOTE, Draft
from .message_parts import a_few, column, option, warn
from .room_for_targets import rooms

_STAND_INS = {99, 255, 999, 9999, 32767, 65535, 99999, 999999}
_STATUS = re.compile("status|statut|zustand|open|clos|activ|aktiv|servic|operat|enabl|betrieb")
_COUNT = re.compile(
    "bike|bici|velo|cycle|^cars|cars?$|vehic|fahrz|rader|scooter|dock|slot|stands|spaces|places|"
    "plaza|platze|[ck]apa[cz]i|count$|anzahl|stock|demand|avail|free|occup|qty|quantity"
)
_TOWN = 50_000  # metres from its centre
_ICE_FREE = -60, 79  # the latitudes between which there are towns
_NEAR_NULL_ISLAND = 3  # degrees, within which a town around 0°, 0° is taken as made up
_REMOTE_ON_A_PLANE = 100  # times the median distance from the centre
_MOST_STATES = 19  # a column with more different values is no status
_WELL_ABOVE = 5  # a usual stand-in this many times the median room is taken for one
_FAR_ABOVE = 20  # a value this many times another is of a different order
_NEXT_DOOR = 300  # metres, within which a router may take two stations for one
_USUAL_ROOM = 99  # places, if no station states a room that can be trusted
_OVERFULL_ONE_IN = 10  # if more stations exceed their capacity, it is probably something else
_REMOTE_ONE_IN = 20  # if more stations are remote, they are another town
_TOWN_IN_DEGREES = 5  # points that span less may be degrees
_HUDDLED = 5  # times their span, at which such points must lie from the origin
_VARIED = 1.5  # the longest over the shortest, from which distances can show a trend


def check_stations(draft: Draft, has_distances: bool) -> None:
    """Check a table's or a feed's own values, and settle the rooms. Distances are read later."""
    _check_unread_columns(draft)
    _leave_out_null_island(draft, has_distances)
    _check_counts(draft)


def _check_unread_columns(draft: Draft) -> None:
    """Warn of each unread column that looks like a status or a count."""
    counts = {}
    for name, cells in draft.unread.items():
        values = {value: v for v, value in reversed(cells.items()) if value != ""}
        if plain(name) == "state" and all(re.fullmatch("[A-Z]{2}", str(c)) for c in values):
            continue  # part of an address
        if values and _COUNT.search(plain(name)) and all(map(is_number, values)):
            counts[name] = {v: parse_number(cell or 0, ".") for v, cell in cells.items()}
        elif 0 < len(values) <= _MOST_STATES and (
            any(says_open(value, "status") is False for value in values)
            or (_STATUS.search(plain(name)) and any(says_open(c, "open") is False for c in values))
            or re.search("status$|^(state|etat|statut|estado)$", plain(name))
        ):
            warn(
                f"the column {name!r} looks like a status, but these stations were kept whatever "
                f"it says: {a_few([f'{value!r} at {v}' for value, v in values.items()][::-1])}. "
                f"With open/closed, yes/no or 1/0 in it, say {column(open=name)}"
            )
    # Counts by type add up to the count that was read, and so say nothing new.
    totals = [sum(cells.get(v, 0) for cells in counts.values()) for v in draft.ids]
    if counts and totals != [s.start for s in draft.stations]:
        warn(
            f"these columns look like counts, but were not used: {a_few(list(counts), 8)}. If one "
            f"matters, say {column(ROLE='NAME')}, with the role start, target, capacity or free"
        )


def _leave_out_null_island(draft: Draft, has_distances: bool) -> None:
    """Read 0°, 0° as an unknown position, unless a made-up town lies around it."""
    lost = [s for s in draft.stations if s.lat == s.lon == 0]
    offsets = (abs(s.lat or 0) + abs(s.lon or 0) for s in draft.stations)
    if not lost or any(0 < offset < _NEAR_NULL_ISLAND for offset in offsets):
        return
    ids, flag = [s.id for s in lost], option("--distances FILE")
    cause = f"0°, 0° is no real position, so these stations have none: {a_few(ids)}"
    if has_distances:
        unplaced = {s.id: replace(s, lat=None, lon=None) for s in lost}
        draft.stations = [unplaced.get(s.id, s) for s in draft.stations]
        return
    if lost == draft.stations or sum(s.surplus for s in lost) != 0:
        raise InputError(f"{cause}. Mend the positions, or give {flag}")
    warn(f"{cause}. They were left out; mend the positions, or give {flag}")
    draft.left_out |= dict.fromkeys(ids, "without coordinates")
    draft.note_stations("Left out {}, without coordinates", ids)
    draft.stations = [s for s in draft.stations if s.id not in draft.left_out]


def _check_counts(draft: Draft) -> None:
    """Warn of stand-ins and of capacities that many stations exceed, and settle the rooms."""
    docks = {v: draft.stated[v] for v in draft.ids}
    usual = np.median([s.start for s in draft.stations if s.start not in _STAND_INS] or [0])
    suspect = {value for value in _STAND_INS if value > _FAR_ABOVE * usual + min(_STAND_INS)}
    if where := a_few([f"{s.start} at {s.id}" for s in draft.stations if s.start in suspect]):
        warn(f"a count of vehicles looks like a stand-in, but was used: {where}. Mend the file")
    negative = [v for v, d in docks.items() if (d.free or 0) < 0]
    if len(negative) == len(docks):  # then it stands for "not known"
        docks = {v: d._replace(free=None) for v, d in docks.items()}
        draft.notes.append("Every count of free docks is negative, and was read as unknown.")
    elif negative:
        draft.notes.append(f"A negative count of free docks was read as 0 at {a_few(negative)}.")
    if draft.docks is None:
        return  # the targets are given, so the room shapes no plan
    draft.docks = room = dict(zip(docks, rooms(list(docks.values())), strict=True))
    # A stand-in is suspect sooner than any other large number.
    marked = {v for v, d in docks.items() if {d.free, d.capacity, d.fitting} & _STAND_INS}
    trusted = [places for v, places in room.items() if places and v not in marked]
    usual = np.median(trusted or [_USUAL_ROOM])
    most = {v: usual * (_WELL_ABOVE if v in marked else _FAR_ABOVE) for v in room}
    if vast := [v for v in room if (room[v] or 0) > min(MAX_CARS, most[v])]:
        where = a_few([f"{room[v]} at {v}" for v in vast])
        unknown = [v for v in vast if v in marked or (room[v] or 0) > MAX_CARS]
        room |= dict.fromkeys(unknown)
        effect = "it counts as unknown" if unknown == vast else "it draws most of the vehicles"
        warn(
            f"a room far above the usual {usual:g} may be a stand-in: {where}. So {effect}; "
            f"mend the file, or give targets (in a table, {column(target='NAME')})"
        )
    over = [v for v, d in docks.items() if d.capacity is not None and room[v] is not None]
    over = [v for v in over if max(docks[v].capacity or 0, room[v] or 0) < docks[v].vehicles]
    if len(over) > max(1, len(docks) / _OVERFULL_ONE_IN) and "capacity" not in draft.named:
        title = draft.titles.get("capacity")
        advice = f"If it counts the free docks, say {column(free=str(title))}"
        warn(
            f"{len(over):,} of {len(docks):,} stations hold more than {title or 'capacity'!r} "
            f"allows: {a_few(over)}. {advice if title else 'The targets rest on it; mend the feed'}"
        )
    inferred = [v for v, d in docks.items() if room[v] and not d.capacity and d.fitting is None]
    draft.note_stations("Capacity is vehicles plus free docks at {} without one", inferred)
    cut = [v for v, size in room.items() if size is not None and size < (docks[v].capacity or 0)]
    why = "where docks are disabled or taken"
    draft.note_stations("The room is below the capacity at {}, " + why, cut)


def check_positions(draft: Draft, saved: bool) -> None:
    """Check the geography of the stations that are planned. A `saved` x and y is only a drawing."""
    if not (found := draft.points()) or (saved and not found[1]):
        return
    (points, on_globe), away = found, draft.distances_from(None)
    usual = np.median(away)
    reach = max(_TOWN, REMOTE * usual) if on_globe else (_REMOTE_ON_A_PLANE * usual or np.inf)
    if remote := [draft.stations[i].id for i in np.flatnonzero(away > reach)]:
        most = f"{away.max() / 1000:,.0f} km" if on_globe else f"{away.max():,.0f}"
        where = f"from the rest, up to {most}: {count(len(remote), 'station')} ({a_few(remote)})"
        if len(remote) > max(2, len(away) / _REMOTE_ONE_IN):
            draft.notes.append(f"Far {where}. See {option('--nearest')}.")
        else:
            advice = f"Mend the positions, or keep only the others with {option('--nearest')}"
            warn(f"far {where}. {advice}")
    latitude = np.median([s.lat or 0 for s in draft.stations])
    if on_globe and not _ICE_FREE[0] < latitude < _ICE_FREE[1]:
        advice = f"swap lat and lon (in a table, with {option('--column')})"
        warn(f"the stations lie in polar ice; {advice}")
    if on_globe or draft.metric or draft.named & {"x", "y", "xy"}:
        return
    # Points that huddle far from the plane's origin are probably degrees.
    span, extent = np.ptp(points, axis=0).max(), abs(points).max(axis=0)
    in_range = extent.max() <= 180 and extent.min() <= 90 and (points % 1).any()
    if in_range and 0 < span < _TOWN_IN_DEGREES and extent.max() > 1 + _HUDDLED * span:
        x, y = (draft.titles.get(axis) or draft.titles["xy"] for axis in "xy")
        lon, lat = (x, y) if extent[1] <= 90 else (y, x)
        flags = column(lat=lat, lon=lon) if x != y else column(lonlat=x)
        cause = "the coordinates look like degrees, but were read as points on a plane"
        warn(f"{cause}; if they are degrees, say {flags}")


def check_distances(draft: Draft, saved: bool) -> None:
    """Check that the distances have not collapsed, and that they agree with the positions."""
    ids, metric, found = draft.ids, draft.metric, draft.points()
    flag = option("--distances")
    if metric is None or metric.source == "coordinates":
        if len(ids) > 2 and found and not np.ptp(found[0], axis=0).any():
            advice = f"give {option('--distances FILE')}"
            warn(f"all stations have one position, so every distance is 0; {advice}")
        return
    nowhere = np.zeros((len(ids), 1)), False
    points, on_globe = found if found and (found[1] or not saved) else nowhere
    near = max(_NEXT_DOOR if on_globe else 0, np.ptp(points, axis=0).max() / _FAR_ABOVE)
    zeros, at_odds = np.array(metric.zeros), []
    for i, lengths in enumerate(metric.matrix if points.any() else []):
        straight = np.linalg.norm(points - points[i], axis=1)
        if _contradicts(lengths[straight > near], straight[straight > near]):
            at_odds.append(ids[i])
    advice = f"Mend the table of {flag}; where there is no road, leave the cell empty"
    hubs = [ids[i] for i in np.flatnonzero(zeros == len(ids) - 1)]
    if len(ids) > 1 and (not metric.matrix.any() or (hubs and at_odds)):
        cause = f"distance 0 from or to every other station collapses the map at {a_few(hubs)}"
        cause = cause if 0 < len(hubs) < len(ids) else "every distance is 0"
        if at_odds and not saved:
            raise InputError(f"{cause}, though the stations lie apart. {advice}")
        warn(f"{cause}. {advice}")
    elif at_odds:
        warn(
            f"the distances contradict the positions at {a_few(at_odds)}: far stations are nearer "
            f"than close ones, or at 0. Check the order, the units and the zeros of {flag}"
        )


def _contradicts(lengths: Floats, straight: Floats) -> bool:
    """Whether one station's lengths, in whatever unit, cannot go with its straight distances."""
    if len(lengths) < 3:
        return not lengths.all()
    shortcut = (lengths / straight).min() <= lengths.sum() / straight.sum() / _FAR_ABOVE
    varied = straight.max() > _VARIED * straight.min() and lengths.max() > _VARIED * lengths.min()
    return bool(shortcut or (varied and (straight - straight.mean()) @ lengths < 0))
