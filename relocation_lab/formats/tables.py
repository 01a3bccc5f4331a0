"""A table with one row for each station."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress

from ..model import InputError, Station
from ..model.errors import did_you_mean, whole_number
from ..model.limits import MAX_CARS
from ..model.summary import count
from .columns import Header, find_header, plain, require_columns
from .draft import Draft, some
from .files import naming
from .numbers import decimal_mark, parse_degrees, parse_number
from .sheets import Cell, Sheet

_COUNTS = ("start", "target", "surplus", "capacity")
_PLACES = ("x", "y", "lat", "lon", "latlon", "lonlat", "xy")
_IN_ONE_CELL = {"latlon": ("lat", "lon"), "lonlat": ("lon", "lat"), "xy": ("x", "y")}
_PAIRS = (("x", "y"), ("lat", "lon"))
_TOTAL = re.compile(
    r"(grand |sub)?(totals?|totaux|totale|sum|summe|somme|suma|gesamt|average|mean)\b.{0,20}", re.I
)
_NOTHING = {"", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"}
_YES = {"yes", "y", "true", "1", "oui", "vrai", "ja", "wahr", "si", "open", ""}
_NO = {"no", "n", "false", "0", "non", "faux", "nein", "falsch", "closed"}


def choose_sheet(sheets: list[Sheet], name: str | None, mapping: Mapping[str, str]) -> Sheet:
    """The sheet of that name, or else the only one that looks like a table of stations."""
    names = [sheet.name for sheet in sheets]
    if name is not None:
        if name not in names:
            raise InputError(f"there is no sheet {name!r}{did_you_mean(name, names)}")
        return sheets[names.index(name)]
    if not any(sheet.rows for sheet in sheets):
        raise InputError("the file is empty")
    roles = [find_header(sheet, mapping).columns.keys() for sheet in sheets]
    fit = [s.name for s, found in zip(sheets, roles, strict=True) if found & {"start", "surplus"}]
    if len(fit) > 1:
        raise InputError(f"the sheets {some(fit)} all hold stations; choose with --sheet NAME")
    return sheets[
        names.index(fit[0]) if fit else max(range(len(sheets)), key=lambda i: len(roles[i]))
    ]


def read_table(
    sheet: Sheet, mapping: Mapping[str, str], decimal: str | None, has_distances: bool
) -> Draft:
    """The stations of a sheet, with a note on everything that was passed over."""
    header = find_header(sheet, mapping)
    require_columns(header, mapping, has_distances)
    table = _Table(sheet, header, decimal)
    if table.needs_pair and "latlon" in table.column and "latlon" not in mapping:
        name = header.names[table.column["latlon"]]
        pairs = " ".join(str(table.cell(cells, "latlon")) for _, cells in table.rows)
        if pairs.strip() and "lat" not in plain(name) and not re.search(r"\d[.,]\d{3}", pairs):
            raise InputError(
                f"the column {name!r} is too coarse for degrees; "
                f"say --column 'xy={name}' or --column 'latlon={name}'"
            )
    stations, closed, row_of, docks = [], [], dict[str, int](), {}
    for number, cells in table.rows:
        with naming(f"row {number}"):
            station_id = table.id(cells)
            if station_id in row_of:
                raise InputError(f"the id {station_id!r} is repeated from row {row_of[station_id]}")
            row_of[station_id] = number
            if table.is_open(cells):
                station, docks[station_id] = table.station(cells)
                if station.x is None and station.lat is None and not has_distances:
                    raise InputError(f"station {station_id!r} has no coordinates")
                stations.append(station)
            else:
                closed.append(station_id)
    used = {i for columns in header.columns.values() for i in columns}
    unused = [name for i, name in enumerate(header.names) if name and i not in used]
    notes = [f"Columns not used: {some(unused, 8)}."] if unused else []
    if table.has_targets and closed and sum(station.surplus for station in stations):
        raise InputError(f"without the closed stations ({some(closed)}), the totals are unequal")
    if unused and not table.has_targets:
        notes.append("If one of them holds the targets, name it with --column target=NAME.")
    if closed:
        notes.append(f"Left out {count(len(closed), 'station')}, closed: {some(closed)}.")
    return Draft(stations, None if table.has_targets else docks, table.notes + notes, closed)


def as_text(cell: Cell) -> str:
    """A cell as an id or a name: a workbook's 7.0 is '7'."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


class _Table:
    def __init__(self, sheet: Sheet, header: Header, decimal: str | None) -> None:
        self.header, self.notes = header, list[str]()
        self.column = {role: columns[0] for role, columns in header.columns.items()}
        self.has_targets = bool(self.column.keys() & {"target", "surplus"})
        self.needs_pair = not any(set(pair) <= self.column.keys() for pair in _PAIRS)
        self.rows = []
        width, title = len(header.names), sheet.rows[header.position][1]
        for number, cells in sheet.rows[header.position + 1 :]:
            if len(cells) > width and sheet.separator and not _is_comment(cells):
                raise InputError(
                    f"row {number} has {len(cells)} cells, but the header has {width}; "
                    f"put quotes around a cell that contains {sheet.separator!r}"
                )
            if cells != title and not (_is_comment(cells) and len(cells) < width):
                self.rows.append((number, cells + [""] * (width - len(cells))))
        numeric = [role for role in _COUNTS + _PLACES[:4] if role in self.column]
        cells_of = {role: [self.cell(cells, role) for _, cells in self.rows] for role in numeric}
        overall = decimal_mark(cell for cells in cells_of.values() for cell in cells)
        self.mark = {role: decimal or decimal_mark(cells_of[role]) or overall for role in numeric}
        if sheet.separator == ",":  # in a file of commas, x = 1.234 has a decimal point
            for role in {"x", "y"} & self.mark.keys():
                if not any("," in str(cell) for cell in cells_of[role]):
                    self.mark[role] = self.mark[role] or "."
        self._drop_footer()

    def cell(self, cells: list[Cell], role: str) -> Cell:
        return cells[self.column[role]] if role in self.column else ""

    def _drop_footer(self) -> None:
        while self.rows:
            number, cells = self.rows[-1]
            filled = [cell for cell in cells if cell != ""]
            if self._is_total(cells):
                self.notes.append(f"Row {number} was read as totals, not as a station.")
            elif len(filled) == 1 and re.search(r"[:\s]|^[-=_*]+$", str(filled[0])):
                self.notes.append(f"Row {number} was read as a remark, not as a station.")
            else:
                return
            self.rows.pop()

    def _is_total(self, cells: list[Cell]) -> bool:
        labelled = any(_TOTAL.fullmatch(str(cell)) for cell in cells)
        if not labelled and (self.cell(cells, "id"), self.cell(cells, "name")) != ("", ""):
            return False
        places = [role for role in _PLACES if role in self.column]
        if labelled and places and all(self.cell(cells, role) == "" for role in places):
            return True
        # A station may well be called Total, so the numbers must agree.
        with suppress(InputError):
            return len(self.rows) > 2 and all(
                math.isclose(
                    self.number(cells, role),
                    sum(
                        self.number(r, role) for _, r in self.rows[:-1] if self.cell(r, role) != ""
                    ),
                    rel_tol=1e-4,
                    abs_tol=0.01,
                )
                for role in self.mark
                if self.cell(cells, role) != ""
                and not _TOTAL.fullmatch(str(self.cell(cells, role)))
            )
        return False

    def id(self, cells: list[Cell]) -> str:
        role = "id" if "id" in self.column else "name"
        if not (text := as_text(self.cell(cells, role))):
            raise InputError(f"the column {self.header.names[self.column[role]]!r} is empty")
        return text

    def is_open(self, cells: list[Cell]) -> bool:
        answers = {i: plain(as_text(cells[i])) for i in self.header.columns.get("open", [])}
        for i, answer in answers.items():
            if answer not in _YES | _NO:
                raise InputError(f"column {self.header.names[i]!r}: {cells[i]!r} is not yes or no")
        return not _NO.intersection(answers.values())

    def number(self, cells: list[Cell], role: str) -> float:
        with naming(f"column {self.header.names[self.column[role]]!r}"):
            cell = self.cell(cells, role)
            value = (
                parse_degrees(cell)
                if role in ("lat", "lon")
                else parse_number(cell, self.mark[role])
            )
            least = -math.inf if role == "surplus" else 0
            if role in _COUNTS:
                return whole_number(value, "the number of cars", least, MAX_CARS)
            return value

    def station(self, cells: list[Cell]) -> tuple[Station, int | None]:
        """The station and its capacity. In a snapshot it may hold more cars than that."""

        def given(role: str) -> bool:
            return str(self.cell(cells, role)).casefold() not in _NOTHING

        cars = {role: int(self.number(cells, role)) for role in _COUNTS[:3] if role in self.column}
        surplus = cars.get("surplus", 0)
        start = cars.get("start", cars.get("target", max(-surplus, 0)) + surplus)
        target = cars.get("target", start - surplus)
        if "surplus" in cars and start - target != surplus:
            raise InputError(f"surplus is {surplus}, but start − target is {start - target}")
        place: dict[str, float] = {}
        for pair in _PAIRS:
            if set(pair) <= self.column.keys() and any(map(given, pair)):
                place |= {role: self.number(cells, role) for role in pair}
        for role, keys in _IN_ONE_CELL.items():
            if self.needs_pair and given(role):
                with naming(f"column {self.header.names[self.column[role]]!r}"):
                    place = _pair(str(self.cell(cells, role)), keys)
        capacity = int(self.number(cells, "capacity")) if given("capacity") else None
        name = as_text(self.cell(cells, "name")) if "id" in self.column else ""
        limit = capacity if self.has_targets else None
        station = Station(self.id(cells), start, target, capacity=limit, name=name or None, **place)
        return station, capacity


def _is_comment(cells: list[Cell]) -> bool:
    return str(cells[0]).startswith("# ")


def _pair(cell: str, keys: tuple[str, str]) -> dict[str, float]:
    text = cell.strip("()[] ")
    for separator in (";", r",\s+", ",", r"\s+"):
        # In degrees, "48,85" is more likely half of a position than the point (48, 85).
        doubtful = separator == "," and "." not in text and "lat" in keys
        if len(parts := re.split(separator, text)) == 2 and not doubtful:
            if "lat" in keys and (side := parts[0].strip()[-1:]) in ("N", "S", "E", "W"):
                keys = ("lat", "lon") if side in "NS" else ("lon", "lat")
            return {key: parse_degrees(part.strip()) for key, part in zip(keys, parts, strict=True)}
    raise InputError(f"{text[:40]!r} is not a pair such as 48.86, 2.35")
