"""`load` and `save`: which reader a source needs, and the options that apply to all."""

import math
import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..model import InputError, Instance, Result
from ..model.errors import number
from ..model.metric import same_length
from . import gbfs
from .columns import find_header, plain
from .distances import rate_distances, read_distances
from .draft import Draft, some
from .files import naming, read_bytes, write_atomically
from .native import instance_from_dict, result_from_dict, to_json
from .pdtsp import read_pdtsp
from .sheets import read_sheets
from .tables import choose_sheet, read_table
from .text import decode, parse_json
from .web import is_url

_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


def load(
    source: str | Path | Mapping[str, Any],
    *,
    convoy_capacity: int | None = None,
    drivers: int | Mapping[str, int] | None = None,
    depot: str | None = None,
    horizon: float | None = None,
    near: str | tuple[float, float] | None = None,
    nearest: int | None = None,
    roads: Any = None,
    road_weight: str | None = None,
    distances: str | Path | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    timeout: float = 20,
) -> Instance:
    """Read JSON (a file or a dict), 1-PDTSP, CSV, TSV, xlsx, a GBFS folder or a gbfs.json URL.

    `convoy_capacity`, `drivers`, `depot` and `horizon` (math.inf for none) replace what the source
    says; tables and feeds need the first. `nearest` keeps that many stations around `near`, a point
    or a station. `roads` is a networkx graph whose edges carry `road_weight`. For tables,
    `distances` names a second table, and `columns` maps a role such as 'start' to a header.
    The instance's `notes` state every default that was used, and all that was left out.

    >>> from relocation_lab import examples
    >>> load(examples.figure_2().to_dict(), drivers=3).homes
    ('D', 'D', 'D')
    """
    if not isinstance(source, str | Path | Mapping):
        raise InputError(f"load takes a path, a URL or a dict, not {type(source).__name__}")
    with naming("instance" if isinstance(source, Mapping) else source):
        if decimal not in (None, ".", ","):
            raise InputError(f"--decimal must be . or , and not {decimal!r}")
        if near is not None and nearest is None:
            raise InputError("--near needs --nearest, the number of stations to keep")
        kind, content = _recognise(source, encoding)
        if kind == "table":
            draft = _table(content, columns or {}, sheet, distances, roads, decimal, encoding)
        elif columns or sheet or distances or decimal:
            raise InputError("--column, --sheet, --distances and --decimal apply only to tables")
        elif kind == "feed":
            draft = gbfs.read_feed(content, number(timeout, "--timeout", 0.001, 86_400))
        elif kind == "folder":
            draft = gbfs.read_folder(content, encoding)
        else:
            draft = Draft.of(read_pdtsp(content) if kind == "tsp" else instance_from_dict(content))
        if not draft.stations:
            raise InputError("there are no stations")
        if kind != "json":
            draft.settings["name"] = _name(source, content if kind == "folder" else None)

        depot = None if depot is None else str(depot)
        if nearest is not None:
            depots = list(drivers) if isinstance(drivers, Mapping) else depot
            draft.cut_district(str(near) if isinstance(near, int) else near, nearest, depots)
        draft.share_vehicles()
        if roads is not None:
            from .roads import use_roads  # networkx is slow to import

            use_roads(draft, roads, road_weight)
        draft.place_drivers(drivers, depot)
        return _finish(draft, convoy_capacity, horizon)


def _recognise(source: Any, encoding: str | None) -> tuple[str, Any]:
    """The kind of source, and what its reader takes."""
    if isinstance(source, Mapping):
        return "json", dict(source)
    if is_url(source):
        return "feed", source
    path = Path(source).expanduser()
    if path.is_dir():
        return "folder", path
    content, suffix = read_bytes(path), path.suffix.lower()
    if suffix in _TABLES or content.startswith(b"PK\x03\x04"):
        return "table", content
    text = decode(content, encoding)
    if suffix == ".json" or text.lstrip().startswith(("{", "[")):
        value = parse_json(text)
        is_gbfs = isinstance(value, dict) and "data" in value and "stations" not in value
        return ("folder", path.parent) if is_gbfs else ("json", value)
    if suffix == ".tsp" or "NODE_COORD_SECTION" in text[:10_000]:
        return "tsp", text
    return "table", text.encode("utf-8-sig")


def _table(
    content: bytes,
    columns: Mapping[str, str],
    sheet: str | None,
    distances: str | Path | None,
    roads: Any,
    decimal: str | None,
    encoding: str | None,
) -> Draft:
    sheets = read_sheets(content, encoding, lambda one: len(find_header(one, columns).columns))
    second = [one for one in sheets if plain(one.name).startswith("distance") and len(sheets) > 1]
    first = choose_sheet([one for one in sheets if one not in second] or sheets, sheet, columns)
    draft = read_table(first, columns, decimal, bool(distances or second) or roads is not None)
    if unused := [one.name for one in sheets if one.rows and one not in (first, *second[:1])]:
        draft.notes.append(f"Sheets not used: {some(unused)}. Name one 'Distances' to use it so.")
    if (distances or second) and draft.stations:
        with naming(distances or f"sheet {second[0].name!r}"):
            if distances:
                second = read_sheets(read_bytes(Path(distances)), encoding, rate_distances)
                second.sort(key=lambda one: not plain(one.name).startswith("distance"))
            draft.metric, note = read_distances(second[0], draft.ids, draft.left_out, decimal)
        draft.notes.append(note)
    return draft


def _name(source: Any, folder: Path | None) -> str:
    if is_url(source):
        return re.split("[/?#]", source)[2].rpartition("@")[2]
    return folder.resolve().name if folder else Path(source).stem


def _finish(draft: Draft, convoy_capacity: int | None, horizon: float | None) -> Instance:
    if convoy_capacity is not None:
        draft.settings["convoy_capacity"] = convoy_capacity
    elif "convoy_capacity" not in draft.settings:
        raise InputError(
            "this source does not say how many cars a convoy takes; "
            "give --convoy L (in Python, convoy_capacity=L)"
        )
    if horizon is not None:
        draft.settings["horizon"] = None if horizon == math.inf else horizon
    elif "horizon" not in draft.settings:
        draft.notes.append("No horizon (--horizon).")
    if draft.metric is None and (found := draft.points()):
        draft.notes.append(
            f"Distances are {'great circles in metres' if found[1] else 'straight lines'}."
        )
        draft.note_outliers()
    return Instance(draft.stations, notes=draft.notes, _metric=draft.metric, **draft.settings)


def load_result(path: str | Path) -> Result:
    """Read a result file. Its schedule is not checked: that takes the instance, and `check`."""
    result, stated = read_result(path)
    if stated is not None and not same_length(stated, result.total_length or 0):
        message = f"{path}: total_length is {stated}, but the tours add up to {result.total_length}"
        warnings.warn(message, stacklevel=2)
    return result


def read_result(path: str | Path) -> tuple[Result, float | None]:
    """A result, and the total length that its file states."""
    with naming(path):
        return result_from_dict(parse_json(decode(read_bytes(Path(path)))))


def save(value: Instance | Result, path: str | Path) -> None:
    """Write an instance or a result as JSON. A failure leaves any old file as it was."""
    if not isinstance(value, Instance | Result):
        raise InputError(f"save takes an Instance or a Result, not {type(value).__name__}")
    write_atomically(path, to_json(value))
