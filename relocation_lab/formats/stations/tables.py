"""A table with one row for each station."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from ...model import InputError, Station
from ...model.errors import as_integer, did_you_mean
from ...model.limits import MAX_CARS
from ..cells.numbers import MISSING_WORDS, CellValue, decimal_mark, parse_degrees, parse_number
from ..cells.sheets import Sheet, as_text
from ..cells.text import plain
from ..cells.yes_no_words import says_open, yes_or_no
from ..draft import Draft
from ..files import naming
from ..message_parts import a_few, column, option
from ..room_for_targets import MAX_PLACES, Docks, rooms
from .columns import PLACE_ROLES, PLACES, Header, find_header, require_columns

_COUNTS = ("start", "target", "surplus", "capacity", "free")
_IN_ONE_CELL = {"latlon": ("lat", "lon"), "lonlat": ("lon", "lat"), "xy": ("x", "y")}
_TOTAL = re.compile(
    r"(grand |sub)?(totals?|totaux|totale|sum|summe|somme|suma|gesamt|average|mean)\b.{0,20}", re.I
)
_LONGEST_NAME = 5  # words; a longer text that stands alone in its row is a remark


class TableOptions(NamedTuple):
    """The options of `load` that say how a table is read."""

    columns: Mapping[str, str]
    sheet: str | None
    decimal: str | None
    include_closed: bool


def choose_sheet(sheets: list[Sheet], name: str | None, mapping: Mapping[str, str]) -> Sheet:
    """Return the sheet of that name, or else the only one that looks like a table of stations."""
    names = [sheet.name for sheet in sheets]
    if name is not None:
        if name not in names:
            hint = did_you_mean(name, names) if any(names) else "; this source has only one table"
            raise InputError(f"there is no sheet {name!r}{hint}")
        return sheets[names.index(name)]
    if not any(sheet.rows for sheet in sheets):
        raise InputError("the file is empty")
    roles = [find_header(sheet, mapping).columns.keys() for sheet in sheets]
    fit = [s.name for s, found in zip(sheets, roles, strict=True) if found & {"start", "surplus"}]
    if len(fit) > 1:
        advice = f"choose with {option('--sheet NAME')}"
        raise InputError(f"the sheets {a_few(fit)} all hold stations; {advice}")
    return sheets[names.index(fit[0]) if fit else roles.index(max(roles, key=len))]


def read_table(sheet: Sheet, options: TableOptions, has_distances: bool) -> Draft:
    """Return the stations of a sheet, with a note on everything that was passed over."""
    header = find_header(sheet, options.columns)
    for role in header.columns.keys() & PLACE_ROLES:
        rows = [cells for _, cells in sheet.rows[header.position + 1 :]]
        copies = {str([cells[i : i + 1] for cells in rows]): i for i in header.columns[role][::-1]}
        header.columns[role] = sorted(copies.values())  # a position may be given twice
    require_columns(header, options.columns, has_distances)
    table, row_of = _Table(sheet, header, options), dict[str, int]()
    draft = Draft([], None if table.has_targets else {}, table.notes, named=set(options.columns))
    draft.titles, kept = {role: table.title(role) for role in table.column}, {}
    for number, cells in table.rows:
        with naming(f"row {number}"):
            station_id = table.id(cells)
            if station_id in row_of:
                raise InputError(f"the id {station_id!r} is repeated from row {row_of[station_id]}")
            row_of[station_id] = number
            if why := table.why_left_out(cells, options.include_closed):
                draft.left_out[station_id] = why
                continue
            draft.stations.append(station := table.station(cells))
            draft.stated[station_id], kept[station_id] = table.docks(cells, station.start), cells
            if station.x is None and station.lat is None and not has_distances:
                raise InputError(f"station {station_id!r} has no coordinates")
    used = {i for role, columns in header.columns.items() if role in table.column for i in columns}
    if unused := [name for i, name in enumerate(header.names) if name and i not in used]:
        draft.notes.append(f"Columns not used: {a_few(unused, 8)}.")
        if not table.has_targets:
            flag = column(target="NAME")
            draft.notes.append(f"If one of them holds the targets, name it with {flag}.")
    # A column that lost its role to one that the user named is left unread on purpose.
    known = used.union(*find_header(sheet, {}).columns.values())
    for i, name in enumerate(header.names):
        values = {v: cells[i] for v, cells in kept.items()}
        if i in header.columns.get("status", []) and not options.include_closed:
            draft.unread[name] = {v: c for v, c in values.items() if says_open(c, "status") is None}
        elif i not in known:
            draft.unread[name] = values
    draft.listed = list(row_of)
    draft.note_left_out()
    if table.has_targets:
        _require_room(draft, row_of)
    return draft


def _require_room(draft: Draft, row_of: Mapping[str, int]) -> None:
    """Refuse a table's own targets if they need a closed station, or more room than there is."""
    if draft.left_out and sum(station.surplus for station in draft.stations):
        cause = f"without the closed stations ({a_few([*draft.left_out])}), the totals are unequal"
        raise InputError(f"{cause}; {option('--include-closed')} keeps them")
    for station, room in zip(draft.stations, rooms([*draft.stated.values()]), strict=True):
        if room is not None and station.target > max(room, station.start):
            raise InputError(
                f"row {row_of[station.id]}: station {station.id!r} is to get {-station.surplus} "
                f"more, but has room for only {max(0, room - station.start)}"
            )


class _Table:
    """A sheet's rows of stations, without remarks and totals, and their cells by role."""

    def __init__(self, sheet: Sheet, header: Header, options: TableOptions) -> None:
        self.header, self.notes = header, list(sheet.notes)
        self.column = {role: columns[0] for role, columns in header.columns.items()}
        self.has_targets = bool(self.column.keys() & {"target", "surplus"})
        self.rows = []
        width, title = len(header.names), sheet.rows[header.position][1]
        for number, cells in sheet.rows[header.position + 1 :]:
            if _is_comment(cells) and len(cells) < width and not _holds_numbers(cells):
                self.notes.append(f"Row {number} was read as a remark, not as a station.")
            elif len(cells) > width and sheet.separator and not _is_comment(cells):
                raise InputError(
                    f"row {number} has {len(cells)} cells, but the header has {width}; "
                    f"put quotes around a cell that contains {sheet.separator!r}"
                )
            elif len(cells) == 1 < width and _holds_numbers(cells):
                raise InputError(f"row {number} did not split into cells as the header did")
            elif cells != title:
                self.rows.append((number, cells + [""] * (width - len(cells))))
        numeric = [role for role in (*_COUNTS, "x", "y", "lat", "lon") if role in self.column]
        cells_of = {role: [self.cell(cells, role) for _, cells in self.rows] for role in numeric}
        overall = decimal_mark(cell for cells in cells_of.values() for cell in cells)
        self.mark: dict[str, str | None] = {}
        for role, cells in cells_of.items():
            # In a file of commas, x = 1.234 has a decimal point. Degrees need no mark.
            named = None if role in ("lat", "lon") else options.decimal
            point = role in ("x", "y") and sheet.separator == ","
            self.mark[role] = decimal_mark(cells, named, point) or overall
        self._drop_footer()
        self.place = self._choose_place(options.columns)

    def title(self, role: str) -> str:
        return self.header.names[self.column[role]]

    def given(self, cells: list[CellValue], role: str) -> bool:
        return str(self.cell(cells, role)).casefold() not in MISSING_WORDS

    def _choose_place(self, mapping: Mapping[str, str]) -> tuple[str, ...]:
        """Return the roles that give the position: those named, else the fullest, degrees first."""

        def merit(roles: tuple[str, ...]) -> tuple[bool, int]:
            filled = sum(self.given(cells, roles[0]) for _, cells in self.rows)
            vague = plain(self.title(roles[0])) in ("location", "position") and len(ways) > 1
            return bool(mapping.keys() & roles), -1 if vague else filled

        ways = [roles for roles in PLACES if self.column.keys() >= set(roles)]
        place = max(ways, key=merit, default=())
        if len(ways) > 1 and not mapping.keys() & place:
            titles = " and ".join(repr(self.title(role)) for role in place)
            flag = option("--column")
            self.notes.append(f"Of several positions, {titles} was used ({flag} names another).")
        for role in PLACE_ROLES - set(place):
            self.column.pop(role, None)
        if place == ("latlon",) and "latlon" not in mapping:
            self._check_pairs(self.title("latlon"))
        return place

    def _check_pairs(self, name: str) -> None:
        """Refuse a column of pairs unless its header or its cells suggest latitude, longitude."""
        if "lat" in plain(name):
            return
        pairs = " ".join(str(self.cell(cells, "latlon")) for _, cells in self.rows)
        if pairs.strip() and not re.search(r"\d[.,]\d{3}|POINT", pairs):
            advice = f"say {column(xy=name)} or {column(latlon=name)}"
            raise InputError(f"the column {name!r} is too coarse for degrees; {advice}")
        if "[" in pairs:  # in JSON, both orders are common
            cause = f"the column {name!r} does not say which number is the latitude"
            raise InputError(f"{cause}; say {column(latlon=name)} or {column(lonlat=name)}")
        self.notes.append(f"{name!r} was read as latitude, longitude ({column(lonlat='NAME')}).")

    def cell(self, cells: list[CellValue], role: str) -> CellValue:
        return cells[self.column[role]] if role in self.column else ""

    def _drop_footer(self) -> None:
        while self.rows:
            number, cells = self.rows[-1]
            filled = [cell for cell in cells if cell != ""]
            if self._is_total(cells):
                self.notes.append(f"Row {number} was read as totals, not as a station.")
            elif len(filled) == 1 and self._is_remark(str(filled[0]), cells.index(filled[0])):
                self.notes.append(f"Row {number} was read as a remark, not as a station.")
            else:
                return
            self.rows.pop()

    def _is_remark(self, text: str, position: int) -> bool:
        """Whether a row's only cell is a remark, and not a station's id or name."""
        if re.search(r":\s|^[-=_*]+$", text) or len(text.split()) > _LONGEST_NAME:
            return True
        above = [cells[position] for _, cells in self.rows[:-1] if len(cells) - cells.count("") > 1]
        has_words = re.compile(r"[:\s]").search
        return bool(has_words(text)) and not any(has_words(str(cell)) for cell in above)

    def _is_total(self, cells: list[CellValue]) -> bool:
        labelled = any(_TOTAL.fullmatch(str(cell)) for cell in cells)
        if not labelled and (self.cell(cells, "id"), self.cell(cells, "name")) != ("", ""):
            return False
        places = PLACE_ROLES & self.column.keys()
        if labelled and places and all(self.cell(cells, role) == "" for role in places):
            return True
        # A station may well be called Total, so the numbers must agree.
        texts = {role: str(self.cell(cells, role)) for role in self.mark}
        summed = [role for role, text in texts.items() if text and not _TOTAL.fullmatch(text)]
        with suppress(InputError):
            return len(self.rows) > 2 and all(self._is_sum(cells, role) for role in summed)
        return False

    def _is_sum(self, cells: list[CellValue], role: str) -> bool:
        """Whether this cell of the last row is the sum of those above it, up to rounding."""
        above = [self.number(row, role) for _, row in self.rows[:-1] if self.cell(row, role) != ""]
        return math.isclose(self.number(cells, role), sum(above), rel_tol=1e-4, abs_tol=0.01)

    def id(self, cells: list[CellValue]) -> str:
        role = "id" if "id" in self.column else "name"
        if not (text := as_text(self.cell(cells, role))):
            raise InputError(f"the column {self.title(role)!r} is empty")
        return text

    def why_left_out(self, cells: list[CellValue], include_closed: bool) -> str:
        for role in ("open", "closed", "status"):
            for i in self.header.columns.get(role, ()):
                name, is_open = self.header.names[i], says_open(cells[i], role)
                if is_open is None and role != "status":  # `sense` warns of an unknown status
                    raise InputError(f"column {name!r}: {cells[i]!r} is not yes or no")
                if is_open is False and "installed" in plain(name):
                    return "not installed"
                if is_open is False and not include_closed:
                    return "closed"
        return ""

    def number(self, cells: list[CellValue], role: str, position: int | None = None) -> float:
        """Return a row's number for a role; `position` picks one of the role's several columns."""
        position = self.column[role] if position is None else position
        with naming(f"column {self.header.names[position]!r}"):
            if role in ("lat", "lon"):
                return parse_degrees(cells[position])
            value = parse_number(cells[position], self.mark.get(role))
            if role in ("capacity", "free"):
                return as_integer(value, "the number of docks", -MAX_PLACES, MAX_PLACES)
            if role in ("x", "y"):
                return value
            least = -math.inf if role == "surplus" else 0
            return as_integer(value, "the number of cars", least, MAX_CARS)

    def station(self, cells: list[CellValue]) -> Station:
        """Return a row's station. Without targets it may be overfull, so its capacity waits."""
        cars = {role: int(self.number(cells, role)) for role in _COUNTS[:3] if role in self.column}
        surplus = cars.get("surplus", 0)
        start = cars.get("start", cars.get("target", max(-surplus, 0)) + surplus)
        target = cars.get("target", start - surplus)
        if "surplus" in cars and start - target != surplus:
            raise InputError(f"surplus is {surplus}, but start − target is {start - target}")
        place: dict[str, float] = {}
        if any(self.given(cells, role) for role in self.place):
            if keys := _IN_ONE_CELL.get(role := self.place[0]):
                with naming(f"column {self.title(role)!r}"):
                    place = _pair(str(self.cell(cells, role)), keys)
            else:
                place = {role: self.number(cells, role) for role in self.place}
        name = as_text(self.cell(cells, "name")) if "id" in self.column else ""
        limit = self._count(cells, "capacity") if self.has_targets else None
        return Station(self.id(cells), start, target, capacity=limit, name=name or None, **place)

    def docks(self, cells: list[CellValue], vehicles: int) -> Docks:
        disabled = self.header.columns.get("disabled", [])
        filled = [i for i in disabled if str(cells[i]).casefold() not in MISSING_WORDS]
        blocked = sum(int(self.number(cells, "disabled", i)) for i in filled)
        capacity, free = self._count(cells, "capacity"), self._count(cells, "free")
        virtual = bool(yes_or_no(self.cell(cells, "virtual")))
        return Docks(vehicles, capacity, free, blocked, virtual)

    def _count(self, cells: list[CellValue], role: str) -> int | None:
        return int(self.number(cells, role)) if self.given(cells, role) else None


def _holds_numbers(cells: list[CellValue]) -> bool:
    """Whether a row holds several numbers, as a station's does, even if it was not split."""
    text = ";".join(map(str, cells))
    spaced = re.search(r"(\s+-?\d[\d.]*){3}$", text)
    return bool(spaced) or len(re.findall(r"[,;\t|]-?\d[\d.]*(?=[,;\t|]|$)", text)) > 1


def _is_comment(cells: list[CellValue]) -> bool:
    return str(cells[0]).startswith("# ")


def _pair(cell: str, keys: tuple[str, str]) -> dict[str, float]:
    """Return the two coordinates in one cell, in the order of `keys` unless the cell says."""
    if point := re.fullmatch(r"POINT ?Z? ?\((\S+ \S+)( \S+)?\)", cell, re.I):
        cell, keys = point[1], ("lon", "lat") if "lat" in keys else keys
    text = cell.strip("()[] ")
    for separator in (";", r",\s+", ",", r"\s+"):
        # In degrees, "48,85" is more likely half of a position than the point (48, 85).
        doubtful = separator == "," and "." not in text and "lat" in keys
        if len(parts := re.split(separator, text)) == 2 and not doubtful:
            if "lat" in keys and (side := parts[0].strip()[-1:]) in ("N", "S", "E", "W"):
                keys = ("lat", "lon") if side in "NS" else ("lon", "lat")
            return {key: parse_degrees(part.strip()) for key, part in zip(keys, parts, strict=True)}
    raise InputError(f"{text[:40]!r} is not a pair such as 48.86, 2.35")
