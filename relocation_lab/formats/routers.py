"""Distances from files, arrays, DataFrames and routers' replies, as sheets for their reader."""

import io
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..model import InputError
from .columns import plain
from .draft import some
from .files import read_bytes
from .records import frame_sheet, is_frame, records_sheet, sheet_of
from .sheets import Sheet, is_workbook, read_sheets
from .text import decode, parse_json

# In order of preference. OSRM, openrouteservice, GraphHopper, Valhalla and Google use these.
_MEASURES = ("distances", "distance", "durations", "duration", "times", "time", "weights")
_WRAPPERS = ("matrix", "sources_to_targets", "rows", "data")


def distance_sheet(source: Any, encoding: str | None) -> Sheet:
    """The table of distances in a file, or in a value."""
    if not isinstance(source, str | Path):
        return _from_value(source)
    content = read_bytes(Path(source).expanduser())
    if content.startswith(b"\x93NUMPY"):
        try:
            return _from_value(np.load(io.BytesIO(content), allow_pickle=False))
        except (ValueError, EOFError, MemoryError) as error:
            raise InputError(f"this is not a readable array ({error})") from None
    if not is_workbook(content) and b"[" in content[:2000] + b"[" * (b"{" in content[:16]):
        text = decode(content, encoding)
        if text.lstrip().startswith(("{", "[")):
            return _from_value(parse_json(text))
        content, encoding = text.encode(), None
    sheets = read_sheets(content, encoding, _rate, numbers=True)
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise InputError("the file is empty")
    chosen = next((sheet for sheet in sheets if holds_distances(sheet)), sheets[0])
    note = f"The distances are those of the sheet {chosen.name!r}."
    return replace(chosen, notes=(note,)) if len(sheets) > 1 else chosen


def holds_distances(sheet: Sheet) -> bool:
    """Whether its name says so."""
    return plain(sheet.name).startswith("distance")


def _rate(sheet: Sheet) -> int:
    """How many rows look split at the right separator: several cells, and none with another."""
    return sum(
        len(c) > 1 and not set("".join(map(str, c[:3]))) & set(";\t|") for _, c in sheet.rows
    )


def _from_value(value: Any) -> Sheet:
    if hasattr(value, "to_frame"):  # a Series by (from, to)
        value = value.to_dict()
    if is_frame(value):
        if value.shape[1] > 20 and all(kind.kind in "iuf" for kind in value.dtypes):
            return _numbers(value.to_numpy(float, na_value=np.nan), value.index, value.columns)
        # Whole labels are ids too, if the columns have the same.
        square = set(map(str, value.index)) == set(map(str, value.columns))
        return frame_sheet(value.rename(index=str) if square else value)
    if isinstance(value, Mapping):
        return _from_mapping(value)
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind in "iuf":
        return _numbers(np.ma.filled(value.astype(float), np.nan).view(np.ndarray))
    rows = value.tolist() if isinstance(value, np.ndarray) else value
    if not isinstance(rows, list | tuple) or not rows:
        raise InputError(f"a matrix or a list of pairs is needed, not {value!r:.40}")
    rows = [row.get("elements", row) if isinstance(row, Mapping) else row for row in rows]
    if isinstance(rows[0], Mapping):
        return records_sheet(rows)
    if not all(isinstance(row, list | tuple | np.ndarray) for row in rows):
        raise InputError("each row of the matrix must be a list")
    if key := _measure(
        {key for row in rows[:2] for c in row if isinstance(c, Mapping) for key in c}
    ):
        rows = [[_inside(_inside(cell, key), "value") for cell in row] for row in rows]
        return replace(_from_value(rows), notes=(f"The distances are each entry's {key!r}.",))
    plain_numbers = all({*map(type, row)} <= {int, float, type(None)} for row in rows)
    if plain_numbers and len({*map(len, rows)}) == 1:
        try:
            return _numbers(np.array(rows, float))
        except OverflowError:
            raise InputError("a distance is too large a number") from None
    return sheet_of(rows, first=1)


def _from_mapping(value: Mapping[Any, Any]) -> Sheet:
    if value and all(isinstance(key, tuple) and len(key) == 2 for key in value):
        return sheet_of([("from", "to", "distance"), *((*key, d) for key, d in value.items())])
    if all(isinstance(value.get(key), list) for key in ("columns", "index", "data")):
        rows = zip(value["index"], value["data"], strict=False)  # pandas' "split"
        labelled = ([v, *row] if isinstance(row, list) else [v] for v, row in rows)
        return sheet_of([["", *value["columns"]], *labelled])
    if key := _measure({key for key in value if isinstance(value[key], list)}):
        others = [other for other in _MEASURES if other != key and value.get(other)]
        note = f"The distances are the reply's {key!r}" + f", not its {some(others)}" * bool(others)
        sheet = _from_value(value[key])
        return replace(sheet, notes=(*sheet.notes, f"{note}."))
    if key := next((key for key in _WRAPPERS if value.get(key)), ""):
        return _from_value(value[key])
    if value and all(isinstance(row, Mapping) for row in value.values()):
        pairs = {(u, v): d for u, row in value.items() for v, d in row.items()}
        if any(pairs.get((v, u), d) != d for (u, v), d in pairs.items()):
            message = (
                "each outer key was read as an origin; pandas writes them so with orient='index'"
            )
            warnings.warn(message, stacklevel=2)
        return _from_mapping(pairs)
    said = value.get("message") or value.get("error") or value.get("error_message")
    why = f"it says {said!s:.200}" if said else f"its keys are {some([*map(str, value)], 8)}"
    raise InputError(f"this holds no matrix under 'distances' or 'durations'; {why}")


def _measure(keys: set[Any]) -> str:
    return next((key for key in _MEASURES if key in keys), "")


def _inside(cell: Any, key: str) -> Any:
    return cell.get(key) if isinstance(cell, Mapping) else cell


def _numbers(matrix: np.ndarray, down: Any = None, across: Any = None) -> Sheet:
    if down is None:
        return Sheet([(n, []) for n in range(1, len(matrix) + 1)], tails=dict(enumerate(matrix, 1)))
    sheet = sheet_of([["", *across], *([label] for label in down)])
    return replace(sheet, tails=dict(enumerate(matrix, 1)))
