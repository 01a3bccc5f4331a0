"""Stations from DataFrames, GeoJSON and other lists of records, as sheets for the table reader."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

from ...model import InputError
from ...model.limits import require_at_most
from ..cells.numbers import CellValue
from ..cells.sheets import MAX_CELLS, Sheet, clean_rows
from ..files import naming
from ..message_parts import a_few
from .columns import find_header

# EPSG numbers geographic systems from 4000, and a few newer ones elsewhere. The projected
# systems among the 4000s give themselves away by their large values.
_GEOGRAPHIC = re.compile(r"CRS:?(84|83|27)|WGS ?84'|\b(4\d{3}|6318|6668|6706|7844)\b", re.I)
_PROJECTED = 1000  # a coordinate above this is no angle, not even a mistyped one
_PLANAR: dict[CellValue, CellValue] = {"geometry.lon": "geometry.x", "geometry.lat": "geometry.y"}


def is_frame(value: Any) -> bool:
    """Whether this is a DataFrame. Asking pandas would mean loading it."""
    return hasattr(value, "columns") and hasattr(value, "itertuples")


def _cell_of(value: Any) -> CellValue:
    """Return a value of Python's, NumPy's or pandas' as a cell. What is missing is empty."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, Real) and not isinstance(value, bool):
        finite = isinstance(value, int) or math.isfinite(value)
        return value if finite else "" if value != value else str(value)  # type: ignore[return-value]
    return str(value)


def sheet_of(rows: Iterable[Iterable[Any]], name: str = "", first: int = 0) -> Sheet:
    """Return rows of values as a sheet. They count from `first`, so a header is usually row 0."""
    return Sheet(clean_rows((n, [*map(_cell_of, row)]) for n, row in enumerate(rows, first)), name)


def frame_sheet(frame: Any) -> Sheet:
    """Return a DataFrame as a sheet, with its index in front unless that only counts the rows."""
    counts = frame.index.names == [None] and frame.index.dtype.kind in "iu"
    names = [*([] if counts else frame.index.names), *frame.columns]
    names = [" ".join(map(str, name)) if isinstance(name, tuple) else name for name in names]
    rows = (frame if counts else frame.reset_index(allow_duplicates=True)).itertuples(False, None)
    return sheet_of([names, *rows])


def records_sheet(records: Sequence[Any], name: str = "") -> Sheet:
    """Return a sheet with a row for each record. A nested value is named like 'position.lat'."""
    rows = []
    for number, record in enumerate(records, 1):
        with naming(f"record {number}"):
            if not isinstance(record, Mapping):
                raise InputError(f"this is not an object like the others, but {record!r:.40}")
            rows.append(_flat(record))
    names = list(dict.fromkeys(key for row in rows for key in row))
    require_at_most(len(names) * len(rows), MAX_CELLS, "cells")
    return sheet_of([names, *([row.get(key) for key in names] for row in rows)], name)


def _flat(record: Mapping[Any, Any], prefix: str = "") -> dict[str, Any]:
    """Return a record's values by dotted names. Those of a GeoJSON feature are its properties."""
    row = {}
    if {"geometry", "properties"} <= record.keys():
        row = _flat(record["properties"]) if isinstance(record["properties"], Mapping) else {}
        record = {"feature": {"id": record.get("id")}, "geometry": record.get("geometry")}
    for key, value in record.items():
        if isinstance(value, Mapping) and {"type", "coordinates"} <= value.keys():
            row |= _point(value, f"{prefix}{key}", needed=key == "geometry")
        elif isinstance(value, Mapping):
            row |= _flat(value, f"{prefix}{key}.")
        elif value is not None:
            row[f"{prefix}{key}"] = value
    return row


def _point(geometry: Mapping[str, Any], key: str, needed: bool) -> dict[str, Any]:
    """Return a GeoJSON point as two values. Another shape is refused only if it is `needed`."""
    place = geometry["coordinates"]
    if geometry["type"] == "MultiPoint" and isinstance(place, list) and len(place) == 1:
        place = place[0]
    elif geometry["type"] != "Point" and needed:
        raise InputError(f"its geometry is a {geometry['type']!s:.30}, but a station is a Point")
    elif geometry["type"] != "Point":
        return {}
    if not isinstance(place, list | tuple) or len(place) < 2:
        raise InputError(f"{key} needs the coordinates [longitude, latitude]")
    return {f"{key}.lon": place[0], f"{key}.lat": place[1]}


def station_sheets(content: Any, mapping: Mapping[str, str]) -> list[Sheet]:
    """Return each list of records in a document, named by its path; or the table that it is."""
    if hasattr(content, "__geo_interface__"):
        content = content.__geo_interface__
    if is_frame(content):
        return [frame_sheet(content)]
    if isinstance(content, Mapping) and content.get("type") == "FeatureCollection":
        return [_geojson_sheet(content)]
    if isinstance(content, Mapping) and {"columns", "data"} <= content.keys():  # pandas' "split"
        content = [content["columns"], *content["data"]] if type(content["data"]) is list else []
    if isinstance(content, list | tuple) and all(isinstance(r, list | tuple) for r in content):
        return [sheet_of(content, first=1)]
    sheets = [records_sheet(records, path) for path, records in _lists(content, "")]
    if isinstance(content, Mapping) and not sheets:
        sheets = [max(_keyed(content), key=lambda s: len(find_header(s, mapping).columns))]
    if not any(sheet.rows for sheet in sheets):
        cause = "this is neither an instance nor a list of stations"
        if isinstance(content, Mapping):
            cause += f"; its keys are {a_few([*map(str, content)], 8)}"
        raise InputError(cause)
    return sheets


def _lists(content: Any, path: str) -> Iterator[tuple[str, Sequence[Any]]]:
    if isinstance(content, Mapping):
        for key, value in content.items():
            yield from _lists(value, f"{path}.{key}".lstrip("."))
    elif isinstance(content, list | tuple) and any(isinstance(item, Mapping) for item in content):
        yield path, content
        if len(content) == 1:  # a wrapper, as in {"networks": [{"stations": […]}]}
            yield from _lists(content[0], path)


def _keyed(content: Mapping[Any, Any]) -> Iterator[Sheet]:
    """Yield the readings of an object of objects or lists: none, by station, and by column."""
    yield Sheet([])
    parts = {
        k: dict(enumerate(v)) if isinstance(v, list | tuple) else v for k, v in content.items()
    }
    if parts and all(isinstance(part, Mapping) for part in parts.values()):
        yield records_sheet([{"": key, **part} for key, part in parts.items()])
        keys = dict.fromkeys(key for part in parts.values() for key in part)
        yield records_sheet([{"": k} | {name: parts[name].get(k) for name in parts} for k in keys])


def _geojson_sheet(collection: Mapping[str, Any]) -> Sheet:
    """Return the features as a sheet: in degrees, unless they name a projection or just use one."""
    features = collection.get("features")
    sheet = records_sheet(features if isinstance(features, list) else [])
    if not sheet.rows or "geometry.lat" not in (names := sheet.rows[0][1]):
        return sheet
    system, column = str(collection.get("crs") or "CRS84"), names.index("geometry.lat")
    values = [cells[column] for _, cells in sheet.rows[1:] if len(cells) > column]
    too_large = all(not isinstance(value, str) and abs(value) > _PROJECTED for value in values)
    if too_large or not _GEOGRAPHIC.search(system):
        rows = [(0, [_PLANAR.get(name, name) for name in names]), *sheet.rows[1:]]
        return replace(sheet, rows=rows, notes=("The points are projected, and not in degrees.",))
    return sheet
