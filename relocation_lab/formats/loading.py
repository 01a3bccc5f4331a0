"""`load` and `save`: which reader a source needs, and the options that apply to all."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..model import InputError, Instance, Result
from ..model.closure import LISTENER
from ..model.errors import number
from ..model.metric import same_length
from ..progress import progress_line
from .cells.sheets import Sheet, is_workbook, read_sheets
from .cells.text import decode, parse_json
from .distances.routers import distance_sheet, holds_distances
from .distances.tables import read_distances
from .draft import Draft
from .files import naming, read_bytes, write_atomically
from .message_parts import a_few, option, warn
from .native import instance_from_dict, is_native, result_from_dict, to_json
from .pdtsp import read_pdtsp
from .sense import check_distances, check_positions, check_stations
from .stations import gbfs
from .stations.columns import find_header
from .stations.records import is_frame, station_sheets
from .stations.tables import TableOptions, choose_sheet, read_table
from .web import is_url

_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_TSPLIB_HEAD = 10_000  # characters, within which a 1-PDTSP file starts to list its nodes
_TIMEOUTS = 0.001, 86_400  # seconds: from a millisecond to a day


def load(
    source: Any,
    *,
    convoy_capacity: int | None = None,
    drivers: int | Mapping[str, int] | None = None,
    depot: str | None = None,
    horizon: float | None = None,
    near: str | tuple[float, float] | None = None,
    nearest: int | None = None,
    roads: Any = None,
    road_weight: str | None = None,
    distances: Any = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    timeout: float = 20,
    include_closed: bool = False,
    vehicle_type: str | None = None,
) -> Instance:
    """Read an instance from a file, a feed or a table of stations.

    A table has one row for each station. It needs an `id`, the cars there now (`start`), and a
    position (`x` and `y`, or `lat` and `lon`) unless `distances` or `roads` is given. `target` and
    `capacity` are optional, and `surplus` may replace start and target. Many usual headers, such
    as "bikes" or "latitude", are recognised. Without targets, the cars are shared in proportion to
    the stations' room.

    Parameters
    ----------
    source
        The path of an instance file (JSON), a 1-PDTSP file, a table (CSV, TSV, xlsx, JSON or
        GeoJSON), or a GBFS folder or file; the URL of a `gbfs.json`; a DataFrame; a list of
        records; or a dict, such as that of `Instance.to_dict`.
    convoy_capacity
        L, the most cars that a convoy takes. Tables and feeds need it. For other sources it
        replaces the file's value.
    drivers
        The number of drivers, or their number by depot. By default the file's, or else one.
    depot
        The id of the only depot. By default the file's depots, or else the station nearest the
        centre. It cannot be combined with drivers by depot.
    horizon
        T, the time by which every tour must end, in the unit of the distances; `math.inf` for
        none. By default the file's, or else none.
    near
        The middle of the district that `nearest` keeps: a station's id, `(x, y)` or `(lat, lon)`.
        By default the centre of all stations.
    nearest
        Keep only this many stations around `near`, and the named depots. If their pickups and
        drops differ in total, the larger side is cut in proportion. By default all are kept.
    roads
        A networkx graph whose shortest paths give the distances. Each station is the node of its
        id, or else the nearest node. It cannot be combined with `distances`.
    road_weight
        The edge attribute of `roads` that holds lengths. By default "length", or else "weight".
    distances
        A matrix whose rows are origins, rows of from, to and length, or a router's reply; as a
        path, a DataFrame, an array, lists or a dict. A matrix without ids follows the order of the
        stations. By default the source's own distances, or else straight lines from x and y, or
        great circles in metres from lat and lon.
    columns
        The header for each role that is not recognised, as in `{"start": "Tonight"}`. The roles
        are id, name, start, target, surplus, capacity, free (docks), disabled (docks or cars),
        virtual, open, closed, x, y, lat, lon, and for a position in one cell xy, latlon, lonlat.
    sheet
        The sheet of a workbook, or the list in a JSON file, if several hold stations.
    decimal
        The decimal mark, "." or ",", for a file that leaves a number such as 1.250 in doubt.
    encoding
        The code page of a text file, such as "cp1252". By default UTF-8 and UTF-16 are detected,
        and any other is guessed with a warning.
    timeout
        The seconds to wait for each download.
    include_closed
        Whether to keep the stations that a table or a feed marks as closed.
    vehicle_type
        The one vehicle type of a feed to plan. By default the commonest, with all that share its
        docks and form factor.

    Returns
    -------
    Instance
        The instance. Its `notes` state each default that was used, and all that was left out.

    Raises
    ------
    InputError
        If the source cannot be read or is ambiguous, or an option does not apply to it.
    TooLargeError
        If the source is past a limit of size.

    Warns
    -----
    UserWarning
        If something doubtful changes the plan, such as a station at 0°, 0°.

    Examples
    --------
    >>> table = [
    ...     {"id": "a", "Tonight": 4, "x": 0, "y": 0},
    ...     {"id": "b", "Tonight": 0, "x": 3, "y": 4},
    ... ]
    >>> town = load(table, convoy_capacity=2, columns={"start": "Tonight"}, depot="a")
    >>> [station.target for station in town.stations]
    [2, 2]

    Options replace what an instance says:

    >>> from relocation_lab import examples
    >>> load(examples.figure_2().to_dict(), drivers=3).homes
    ('D', 'D', 'D')
    """
    named = isinstance(source, str | Path)
    if not (named or is_frame(source) or isinstance(source, Mapping | list | tuple)):
        what = type(source).__name__
        raise InputError(f"load takes a path, a URL, a DataFrame, a list or a dict, not {what}")
    place = source if named else "instance" if is_native(source) else "stations"
    with _showing_progress(), naming(place):
        if decimal not in (None, ".", ","):
            raise InputError(f"{option('--decimal')} must be . or , and not {decimal!r}")
        if near is not None and nearest is None:
            needed = f"{option('--nearest')}, the number of stations to keep"
            raise InputError(f"{option('--near')} needs {needed}")
        if roads is None and road_weight is not None:
            raise InputError("road_weight needs roads, a networkx graph")
        if roads is not None and distances is not None:
            raise InputError("give either roads or distances, not both")
        if not isinstance(columns or {}, Mapping):
            raise InputError("columns must map roles to headers, as in {'start': 'Bikes'}")
        columns = {str(role): str(name) for role, name in (columns or {}).items()}
        timeout = number(timeout, option("--timeout"), *_TIMEOUTS)
        kind, content = _recognise(source, columns, encoding, timeout)
        for flag, given, kinds in (
            ("--column", columns, ["tables"]),
            ("--sheet", sheet, ["tables"]),
            ("--decimal", decimal and distances is None, ["tables"]),
            ("--include-closed", include_closed, ["tables", "feeds"]),
            ("--vehicle-type", vehicle_type is not None, ["feeds"]),
        ):
            if given and kind not in kinds:
                sources = " and ".join(kinds)
                raise InputError(f"{option(flag)} applies only to {sources}, not to {kind}")
        elsewhere = distances is not None or roads is not None
        if kind == "tables":
            options = TableOptions(columns, sheet, decimal, include_closed)
            draft = _table(content, options, elsewhere)
        elif kind == "feeds":
            chosen = None if vehicle_type is None else str(vehicle_type)
            draft = gbfs.read_stations(content, include_closed, chosen)
            check_stations(draft, elsewhere)
        else:
            draft = Draft.of(content)
        if named and kind != "instance files":
            draft.settings["name"] = _name(source, kind)
        if distances is not None:
            with naming(distances if isinstance(distances, str | Path) else "distances"):
                table = distance_sheet(distances, encoding, draft)
                draft.metric = read_distances(table, draft, decimal)
        saved = kind not in ("tables", "feeds")
        check_distances(draft, saved and distances is None)

        depot = None if depot is None else str(depot)
        if nearest is not None:
            depots = list(drivers) if isinstance(drivers, Mapping) else depot
            draft.cut_district(str(near) if isinstance(near, int) else near, nearest, depots)
        draft.share_vehicles()
        if roads is not None:
            from .distances.road_graphs import use_roads  # networkx is slow to import

            use_roads(draft, roads, road_weight)
        check_positions(draft, saved)
        draft.place_drivers(drivers, depot)
        return _finish(draft, convoy_capacity, horizon)


@contextmanager
def _showing_progress() -> Iterator[None]:
    """Show the progress of a slow closure under shortest paths."""
    with progress_line("loading", None, True) as listener:
        token = LISTENER.set(listener)
        try:
            yield
        finally:
            LISTENER.reset(token)


def _recognise(
    source: Any, columns: Mapping[str, str], encoding: str | None, timeout: float
) -> tuple[str, Any]:
    """Return the kind of source, and its sheets, its feed or its instance."""

    def sheets(content: bytes, encoding: str | None) -> list[Sheet]:
        return read_sheets(content, encoding, lambda one: len(find_header(one, columns).columns))

    if is_url(source):
        return "feeds", gbfs.read_url(source, timeout, encoding)
    if isinstance(source, str | Path):
        if (path := Path(source).expanduser()).is_dir():
            return "feeds", gbfs.read_folder(path, encoding)
        content, suffix = read_bytes(path), path.suffix.lower()
        if suffix in _TABLES or is_workbook(content):
            return "tables", sheets(content, encoding)
        text = decode(content, encoding)
        if suffix in (".jsonl", ".ndjson"):
            text = "[" + ",\n".join(filter(str.strip, text.split("\n"))) + "]"
        if not suffix.endswith("json") and not text.lstrip().startswith(("{", "[")):
            if suffix == ".tsp" or "NODE_COORD_SECTION" in text[:_TSPLIB_HEAD]:
                return "1-PDTSP files", read_pdtsp(text)
            return "tables", sheets(text.encode(), None)
        if gbfs.is_gbfs(source := parse_json(text)):
            return "feeds", gbfs.read_file(path, source, encoding)
    if is_native(source):
        return "instance files", instance_from_dict(dict(source))
    return "tables", station_sheets(source, columns)


def _table(sheets: list[Sheet], options: TableOptions, distances_elsewhere: bool) -> Draft:
    """Return the stations of one sheet, with the distances of a second if its name says so."""
    second = [s for s in sheets if holds_distances(s) and s.name != options.sheet and sheets[1:]]
    others = [sheet for sheet in sheets if sheet not in second]
    first = choose_sheet(others or sheets, options.sheet, options.columns)
    second = [] if distances_elsewhere else second[:1]
    has_distances = distances_elsewhere or bool(second)
    draft = read_table(first, options, has_distances)
    check_stations(draft, has_distances)
    if unused := [one.name for one in sheets if one.rows and one not in (first, *second)]:
        advice = "" if has_distances else " Name one 'Distances' to use it so."
        draft.notes.append(f"Sheets not used: {a_few(unused)}.{advice}")
    for sheet in second:
        with naming(f"sheet {sheet.name!r}"):
            draft.metric = read_distances(sheet, draft, options.decimal)
    return draft


def _name(source: Any, kind: str) -> str:
    """Return the instance's name: a URL's host, a feed's folder, or else the file's stem."""
    if is_url(source):
        return re.split("[/?#]", source)[2].rpartition("@")[2]
    path = Path(source).expanduser().resolve()
    return (path if path.is_dir() else path.parent).name if kind == "feeds" else Path(source).stem


def _finish(draft: Draft, convoy_capacity: int | None, horizon: float | None) -> Instance:
    if convoy_capacity is not None:
        draft.settings["convoy_capacity"] = convoy_capacity
    elif "convoy_capacity" not in draft.settings:
        flag = option("--convoy L (in Python, convoy_capacity=L)", "convoy_capacity=L")
        raise InputError(f"this source does not say how many cars a convoy takes; give {flag}")
    if horizon is not None:
        draft.settings["horizon"] = None if horizon == math.inf else horizon
    elif "horizon" not in draft.settings:
        draft.notes.append(f"No horizon ({option('--horizon')}).")
    if draft.metric is None and (found := draft.points()):
        lines = "great circles in metres" if found[1] else "straight lines"
        draft.notes.append(f"Distances are {lines}.")
    return Instance(draft.stations, notes=draft.notes, _metric=draft.metric, **draft.settings)


def load_result(path: str | Path) -> Result:
    """Read a result file, without checking its schedule.

    To check the schedule, give it to `check` together with the instance.

    Parameters
    ----------
    path
        A JSON file as `save` writes it. Only the keys `format` and `tours` are needed.

    Returns
    -------
    Result
        The result, with the status and the bound that the file states.

    Raises
    ------
    InputError
        If the file cannot be read, or is not a result file.

    Warns
    -----
    UserWarning
        If the file's total length is not the sum of its tours' lengths.
    """
    result, stated = read_result(path)
    if stated is not None and not same_length(stated, result.total_length or 0):
        warn(f"{path}: total_length is {stated}, but the tours add up to {result.total_length}")
    return result


def read_result(path: str | Path) -> tuple[Result, float | None]:
    """Return a result, and the total length that its file states."""
    with naming(path):
        return result_from_dict(parse_json(decode(read_bytes(Path(path)))))


def save(value: Instance | Result, path: str | Path) -> None:
    """Write an instance or a result as JSON, for `load` or `load_result` to read.

    Parameters
    ----------
    value
        The instance or the result.
    path
        The file to write. If writing fails, an existing file stays as it was.

    Raises
    ------
    InputError
        If `value` is neither an instance nor a result, or the file cannot be written.
    """
    if not isinstance(value, Instance | Result):
        raise InputError(f"save takes an Instance or a Result, not {type(value).__name__}")
    write_atomically(path, to_json(value))
