"""Distances from files, arrays, DataFrames and routers' replies, as sheets for their reader."""

import io
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from ...model import InputError
from ...model.metric import on_the_globe
from ..cells.numbers import BULK_COLUMNS
from ..cells.sheets import Sheet, is_workbook, read_sheets
from ..cells.text import decode, parse_json, plain
from ..draft import Draft
from ..files import read_bytes
from ..message_parts import a_few, warn
from ..stations.records import frame_sheet, is_frame, records_sheet, sheet_of

# In order of preference. OSRM, openrouteservice, GraphHopper, Valhalla and Google use these.
_MEASURES = ("distances", "distance", "durations", "duration", "times", "time", "weights")
_WRAPPERS = ("matrix", "sources_to_targets", "rows", "data")
_SIGNS_OF_A_ROUTER = {"code", "status", "sources", "sources_to_targets", "metadata", "info"}
_COMPLAINTS = ("message", "error", "error_message", "errors", "status", "code", "hints")
# A router moves each station to the nearest road. In metres: a doubtful move, and an unlikely one.
_FAR, _TOO_FAR = 250, 2000
_LIST_WITHIN = 2000  # bytes, within which a JSON file opens its first list
_OBJECT_WITHIN = 16  # or else its outer object


def distance_sheet(source: Any, encoding: str | None, draft: Draft) -> Sheet:
    """Return the table of distances in a file, or in a value."""
    if isinstance(source, Mapping) and source.keys() & _SIGNS_OF_A_ROUTER:
        return _from_reply(source, draft)
    if not isinstance(source, str | Path):
        return _from_value(source)
    content = read_bytes(Path(source).expanduser())
    if content.startswith(b"\x93NUMPY"):
        try:
            return _from_value(np.load(io.BytesIO(content), allow_pickle=False))
        except (ValueError, EOFError, MemoryError) as error:
            raise InputError(f"this is not a readable array ({error})") from None
    may_be_json = b"[" in content[:_LIST_WITHIN] or b"{" in content[:_OBJECT_WITHIN]
    if may_be_json and not is_workbook(content):
        text = decode(content, encoding)
        if text.lstrip().startswith(("{", "[")):
            return distance_sheet(parse_json(text), None, draft)
        content, encoding = text.encode(), None
    sheets = [sheet for sheet in read_sheets(content, encoding, _rate, numbers=True) if sheet.rows]
    if not sheets:
        raise InputError("the file is empty")
    chosen = next((sheet for sheet in sheets if holds_distances(sheet)), sheets[0])
    note = f"The distances are those of the sheet {chosen.name!r}."
    return replace(chosen, notes=(note,)) if len(sheets) > 1 else chosen


def holds_distances(sheet: Sheet) -> bool:
    """Whether a sheet's name says that it holds distances."""
    return plain(sheet.name).startswith("distance")


def _rate(sheet: Sheet) -> int:
    """Count the rows that look split at this separator: several cells, and none with another."""
    return sum(
        len(c) > 1 and not set("".join(map(str, c[:3]))) & set(";\t|") for _, c in sheet.rows
    )


def _from_reply(reply: Mapping[str, Any], draft: Draft) -> Sheet:
    """Return a router's matrix, matched to the stations by its own positions if it has any."""
    unit = reply.get("units") or _inside(reply, "metadata", "query", "units") or "metres"
    sheet = _from_mapping(reply, f"{unit!s:.20}")
    down = _places(reply.get("sources"))
    across = _places(reply.get("destinations") or reply.get("targets") or reply.get("sources"))
    matrix = np.array([*sheet.tails.values()])
    rows = columns = dict(enumerate(draft.listed if len(matrix) > len(draft.ids) else draft.ids))
    if matrix.shape == (len(down), len(across)) and all(s.lat is not None for s in draft.stations):
        rows, columns = _match(draft, down), _match(draft, across)
        matched = _numbers(matrix[np.ix_([*rows], [*columns])], draft.ids, draft.ids)
        sheet = replace(matched, notes=(*sheet.notes, "The reply was matched by its positions."))
    elif len(down) == len(across) and (abs(down - across) > _FAR).any():
        raise InputError("its sources differ from its destinations, so stations need lat and lon")
    elif reply.get("sources") and any(s.lat is not None for s in draft.stations):
        warn("the reply could not be matched by position, so it was read in the stations' order")
    with suppress(KeyError, TypeError, ValueError):  # only OSRM lists them
        cells = reply["fallback_speed_cells"]
        if pairs := [f"{rows[i]} → {columns[j]}" for i, j in cells if i in rows and j in columns]:
            warn(f"the router found no route, and gave straight-line estimates, for {a_few(pairs)}")
    return replace(sheet, one_way=True)


def _places(waypoints: Any) -> np.ndarray:
    """Return the waypoints on the globe, or none. One that the router could not find is NaN."""
    try:  # older versions of Valhalla put the list into another
        points = [point or {"location": [None, None]} for point in np.ravel(waypoints or [])]
        degrees = [(p["lat"], p["lon"]) if "lat" in p else p["location"][::-1] for p in points]
        return on_the_globe(degrees)
    except (LookupError, TypeError, ValueError, OverflowError):
        return np.zeros((0, 3))


def _match(draft: Draft, places: np.ndarray) -> dict[int, str]:
    """Return each station's id by the index of its place, in an assignment of least total gap."""
    gaps = np.fmin(cdist(on_the_globe([(s.lat, s.lon) for s in draft.stations]), places), _TOO_FAR)
    rows, chosen = linear_sum_assignment(gaps)
    gap_of = {draft.stations[i].id: gaps[i, j] for i, j in zip(rows, chosen, strict=True)}
    if missing := [v for v in draft.ids if gap_of.get(v, _TOO_FAR) == _TOO_FAR]:
        raise InputError(f"the reply has no position within {_TOO_FAR:,} m for {a_few(missing)}")
    if far := [f"{v} ({gap:,.0f} m)" for v, gap in gap_of.items() if gap > _FAR]:
        warn(f"the router's position is far from the station at {a_few(far)}; check the request")
    return dict(zip(chosen.tolist(), draft.ids, strict=True))


def _from_records(records: list[Any]) -> Sheet:
    """Return a sheet of pairs of stations.

    Google's Routes omits each index and length that is 0, and may end in an error.
    """
    if isinstance(last := records[-1], Mapping) and last.keys() == {"error"}:
        return _from_mapping(last)
    sheet = records_sheet(records)
    keys = {plain(name) for _, names in sheet.rows[:1] for name in names}
    in_seconds = str(last.get("duration")).endswith("s")
    if "originindex" not in keys or not ("distancemeters" in keys or in_seconds):
        return sheet
    measure = "distanceMeters" if "distancemeters" in keys else "duration"
    rows = [("originIndex", "destinationIndex", measure.replace("duration", "duration (seconds)"))]
    for record in records:
        pair = {plain(key): value for key, value in record.items()}
        length = pair.get(plain(measure), 0 if "condition" in pair else None)
        if failure := isinstance(pair.get("status"), Mapping) and pair["status"]:
            warn(f"the router left a pair of stations without a road; it says {failure!s:.200}")
        # Its client libraries write the condition as a number.
        exists = not failure and pair.get("condition", 1) in ("ROUTE_EXISTS", 1)
        ends = pair.get("originindex", 0), pair.get("destinationindex", 0)
        rows.append((*ends, str(length).removesuffix("s") if exists else ""))
    return replace(sheet_of(rows), one_way=True)


def _from_value(value: Any, unit: str = "") -> Sheet:
    """Return the sheet of a DataFrame, a Series, a mapping, an array or a list of rows."""
    if hasattr(value, "to_frame"):  # a Series by (from, to)
        value = value.to_dict()
    if is_frame(value):
        if value.shape[1] > BULK_COLUMNS and all(kind.kind in "iuf" for kind in value.dtypes):
            return _numbers(value.to_numpy(float, na_value=np.nan), value.index, value.columns)
        # Integer labels are ids too, if the columns have the same.
        square = set(map(str, value.index)) == set(map(str, value.columns))
        return frame_sheet(value.rename(index=str) if square else value)
    if isinstance(value, Mapping):
        return _from_mapping(value, unit)
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind in "iuf":
        return _numbers(np.ma.filled(value.astype(float), np.nan).view(np.ndarray))
    rows = value.tolist() if isinstance(value, np.ndarray) else value
    if not isinstance(rows, list | tuple) or not rows:
        raise InputError(f"a matrix or a list of pairs is needed, not {value!r:.40}")
    rows = [row.get("elements", row) if isinstance(row, Mapping) else row for row in rows]
    if isinstance(rows[0], Mapping):
        return _from_records(rows)
    if not all(isinstance(row, list | tuple | np.ndarray) for row in rows):
        raise InputError("each row of the matrix must be a list")
    keys = {key for row in rows[:2] for cell in row if isinstance(cell, Mapping) for key in cell}
    if measures := [key for key in _MEASURES if key in keys]:
        rows = [[_inside(cell, measures[0], "value") for cell in row] for row in rows]
        return _measured(rows, measures, unit)
    plain_numbers = all({*map(type, row)} <= {int, float, type(None)} for row in rows)
    if plain_numbers and len({*map(len, rows)}) == 1:
        try:
            return _numbers(np.array(rows, float))
        except OverflowError:
            raise InputError("a distance is too large a number") from None
    return sheet_of(rows, first=1)


def _from_mapping(value: Mapping[Any, Any], unit: str = "") -> Sheet:
    """Return the sheet of a mapping by pair or by origin, or of the matrix that it wraps."""
    if value and all(isinstance(key, tuple) and len(key) == 2 for key in value):
        return sheet_of([("from", "to", "distance"), *((*key, d) for key, d in value.items())])
    if all(isinstance(value.get(key), list) for key in ("columns", "index", "data")):
        rows = zip(value["index"], value["data"], strict=False)  # pandas' "split"
        labelled = ([v, *row] if isinstance(row, list) else [v] for v, row in rows)
        return sheet_of([["", *value["columns"]], *labelled])
    if measures := [key for key in _MEASURES if isinstance(value.get(key), list) and value[key]]:
        return _measured(value[measures[0]], measures, unit)
    if key := next((key for key in _WRAPPERS if value.get(key)), ""):
        return _from_value(value[key], unit)
    said = [_inside(value[key], "message") or value[key] for key in _COMPLAINTS if value.get(key)]
    if complaint := "; ".join(str(part) for part in said if part not in ("Ok", "OK")):
        raise InputError(f"the router sent no matrix; it says {complaint:.400}")
    if value and all(isinstance(row, Mapping) for row in value.values()):
        pairs = {(u, v): d for u, row in value.items() for v, d in row.items()}
        if any(pairs.get((v, u), d) != d for (u, v), d in pairs.items()):
            warn("each outer key was read as an origin; pandas writes them so with orient='index'")
        return _from_mapping(pairs)
    keys = a_few([*map(str, value)], 8)
    raise InputError(f"this holds no matrix under 'distances' or 'durations'; its keys are {keys}")


def _measured(rows: list[Any], measures: list[str], unit: str) -> Sheet:
    """Return the first measure's sheet. Only a router's reply has a `unit` of length."""
    with suppress(ValueError, TypeError, OverflowError):  # a reply's numbers may be in quotes
        rows = np.array(rows, float).tolist() if unit and str in map(type, rows[0]) else rows
    sheet, note = _from_value(rows), f"The distances are the reply's {measures[0]!r}"
    if unit and measures[0] != "weights":
        note += f", in {unit if measures[0].startswith('distance') else 'seconds'}"
    note += f", not its {a_few(measures[1:])}." if measures[1:] else "."
    return replace(sheet, notes=(*sheet.notes, note))


def _inside(value: Any, *keys: str) -> Any:
    for key in keys:
        value = value.get(key) if isinstance(value, Mapping) else value
    return value


def _numbers(matrix: np.ndarray, down: Any = None, across: Any = None) -> Sheet:
    """Return an array as a sheet, with the labels of its rows and columns if they are given."""
    if down is None:
        return Sheet([(n, []) for n in range(1, len(matrix) + 1)], tails=dict(enumerate(matrix, 1)))
    sheet = sheet_of([["", *across], *([label] for label in down)])
    return replace(sheet, tails=dict(enumerate(matrix, 1)))
