"""A table of distances: a matrix, with or without ids around it, or rows of from, to, distance."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...model import InputError
from ...model.errors import did_you_mean, number
from ...model.limits import MAX_STATIONS, require_at_most
from ...model.metric import Metric, metric_from_arcs, metric_from_lengths
from ..cells.numbers import NO_ROAD_WORDS, CellValue, decimal_mark, is_number, parse_number
from ..cells.sheets import TOP_ROWS, Row, Sheet, as_text
from ..cells.text import plain
from ..draft import Draft
from ..files import naming
from ..message_parts import a_few
from .no_road import is_connected, without_stand_ins

_END = "(station|node|stop)?(id|name|code|index)?"
_FROM = re.compile(f"(from|origin|orig|source|src|start|input|von|de|u|i){_END}")
_TO = re.compile(f"(to|destination|dest|target|dst|end|nach|vers|v|j){_END}")
# The names of a column of lengths, in order of preference.
_DISTANCE = "dist|length|km$|meter|metre|miles|entfernung"
_LENGTHS = ("^distance$", _DISTANCE, "time|minute|second|duration|cost|weight|km", "")
_PAIR_COLUMNS = 100  # from, to and length are looked for among these


def read_distances(sheet: Sheet, draft: Draft, decimal: str | None) -> Metric:
    """Return the metric on the draft's stations. Its notes say how the table was read."""
    require_at_most(len(draft.stations), MAX_STATIONS, "stations")
    draft.notes += sheet.notes
    return _Reader(sheet, draft, decimal).read()


class _Reader:
    """Finds which layout a sheet of distances has, and reads it."""

    def __init__(self, sheet: Sheet, draft: Draft, decimal: str | None) -> None:
        self.sheet, self.decimal, self.notes = sheet, decimal, draft.notes
        self.ids, self.listed = draft.ids, draft.listed or draft.ids
        # A label is an id, or else a name that only one station has.
        names = Counter(station.name for station in draft.stations)
        self.id_of = {s.name: s.id for s in draft.stations if s.name and names[s.name] == 1}
        self.id_of |= {v: v for v in self.listed}
        for case in (str.upper, str.lower):
            cased = Counter(map(case, self.listed))
            self.id_of = {case(v): v for v in self.listed if cased[case(v)] == 1} | self.id_of

    def read(self) -> Metric:
        rows, n = self.sheet.rows, len(self.ids)
        body = rows[next((i for i, row in enumerate(rows) if self._width(row) > 1), 0) :]
        width = max(map(self._width, body), default=0)
        if self._is_bare(body, n):
            return self._matrix(self.ids, self.ids, body, "without ids")
        for position, (_, cells) in enumerate(rows[:TOP_ROWS]):
            if columns := self._pair_columns(cells, rows[position + 1 :]):
                if all(plain(cells[i]).endswith("index") for i in columns[:2]):
                    self._count_stations(rows[position + 1 :], columns[:2])
                return self._pairs(rows[position + 1 :], columns, repr(cells[columns[2]]))
        if width == 3 and all(self._is_pair(self._cells(row, 3)) for row in body):
            return self._pairs(body, [0, 1, 2], "in the third column")
        for position, (_, cells) in enumerate(rows[:TOP_ROWS]):
            names, below = [*map(as_text, cells)], rows[position + 1 :]
            if self._only_counts(names) and len(below) == len(self.listed):
                across = [""] * (self._width(below[0]) - len(below)) + self.listed
                return self._matrix(across, self.listed, below, "with row numbers for ids")
            across = [self.id_of.get(name, "") for name in names]
            has_ids = len({*across} & {*self.ids}) >= max(n / 2, min(2, n))
            if has_ids and (len(below) >= n or not self._is_bare(body, len(self.listed))):
                return self._labelled(across, below)
        if self._is_bare(body, len(self.listed)):
            return self._matrix(self.listed, self.listed, body, "without ids")
        down = [self._label(cells, 0) for _, cells in body]
        if all(down) and {*down} >= {*self.ids} and width in (len(body), len(body) + 1):
            return self._matrix(["", *down], down, body)
        raise InputError(
            "the distances need the columns from, to and distance; or a matrix with the stations' "
            f"ids ({a_few(self.ids)}) around it; or a bare matrix of {n:,} × {n:,} numbers. "
            f"This has {len(body):,} rows of up to {width:,} cells"
        )

    def _width(self, row: Row) -> int:
        return len(row[1]) + len(self.sheet.tails.get(row[0], ()))

    def _cells(self, row: Row, width: int) -> list[CellValue]:
        tail = self.sheet.tails.get(row[0], np.zeros(0)).tolist()
        return [*row[1], *("" if d != d else d for d in tail), *[""] * width][:width]

    def _label(self, cells: list[CellValue], column: int) -> str:
        return self.id_of.get(as_text(cells[column]), "") if column < len(cells) else ""

    def _is_bare(self, body: list[Row], size: int) -> bool:
        """Whether the rows are a square of numbers of this size, with no ids around it."""
        if len(body) != size or max(map(self._width, body)) != size:
            return False
        edge = [*body[0][1], *(cell for _, cells in body for cell in cells[:1])]
        return sum(not is_number(c) and str(c).casefold() not in NO_ROAD_WORDS for c in edge) < 2

    def _only_counts(self, names: list[str]) -> bool:
        """Whether a header only numbers the columns, as pandas does from 0 and R from 1."""
        names, n = [name.removeprefix("V") for name in names if name], len(self.listed)
        if names == [*map(str, range(n))]:
            return {*names} != {*self.listed}
        return names == [*map(str, range(1, n + 1))] and not {*names} & {*self.listed}

    def _is_pair(self, cells: list[CellValue]) -> bool:
        return bool(self._label(cells, 0) and self._label(cells, 1) and cells[2] != "")

    def _count_stations(self, body: list[Row], columns: list[int]) -> None:
        """Read indices from 0 as places in the stations' order, even where ids are numbers too."""
        labels = {as_text(self._cells(row, j + 1)[j]) for row in body for j in columns}
        if labels == {*map(str, range(len(labels)))}:
            order = self.ids if len(labels) <= len(self.ids) else self.listed
            self.id_of = {str(i): v for i, v in enumerate(order)}
            self.notes.append("The indices count the stations in their order, from 0.")

    def _pair_columns(self, cells: list[CellValue], body: list[Row]) -> list[int]:
        """Return the columns of from, to and length, or nothing if this row is no such header."""
        names = [plain(str(cell).split("(")[0]) for cell in cells[:_PAIR_COLUMNS]]
        ends = [[i for i, n in enumerate(names) if end.fullmatch(n)] for end in (_FROM, _TO)]
        if not all(ends) or all(as_text(cells[i]) in self.id_of for i in ends[0] + ends[1]):
            return []
        rest = [i for i, name in enumerate(names) if name and i not in ends[0] + ends[1]]
        if not rest:
            raise InputError("no column has lengths; name one 'distance'")
        choices = ([i for i in rest if re.search(pattern, names[i])] for pattern in _LENGTHS)
        lengths = next(filter(None, choices))
        if lengths[1:]:
            rivals = a_few([str(cells[i]) for i in lengths])
            raise InputError(f"the columns {rivals} could all be meant; name one 'distance'")

        def known(column: int) -> int:
            return sum(bool(self._label(row, column)) for _, row in body[:TOP_ROWS])

        return [max(ends[0], key=known), max(ends[1], key=known), lengths[0]]

    def _mark(self, cells: Sequence[CellValue]) -> str | None:
        return decimal_mark(cells, self.decimal, self.sheet.separator in (",", " "))

    def _pairs(self, body: list[Row], columns: list[int], measure: str) -> Metric:
        rows = [(row[0], self._cells(row, max(columns) + 1)) for row in body]
        mark = self._mark([cells[columns[2]] for _, cells in rows])
        index = {v: i for i, v in enumerate(self.ids)}
        lengths = np.full((len(index), len(index)), np.inf)
        for line, cells in rows:
            with naming(f"row {line}"):
                tail, head = (self._station(as_text(cells[i])) for i in columns[:2])
                length = _distance(cells[columns[2]], mark)
            if tail in index and head in index and tail != head:
                lengths[index[tail], index[head]] = min(length, lengths[index[tail], index[head]])
        given, kind = np.isfinite(lengths), "one-way"
        if not (self.sheet.one_way or (given & given.T).any() or is_connected(lengths)):
            lengths, kind = np.minimum(lengths, lengths.T), "two-way"
        self.notes.append(f"Each row of distances is a {kind} road, of length {measure}.")
        lengths = without_stand_ins(lengths, self.ids, self.notes)
        ends = np.argwhere(np.isfinite(lengths)).tolist()
        roads = [(self.ids[i], self.ids[j], lengths.item(i, j)) for i, j in ends]
        return metric_from_arcs(self.ids, roads)

    def _station(self, label: str) -> str:
        if label not in self.id_of:
            raise InputError(f"unknown station {label!r}{did_you_mean(label, self.id_of)}")
        return self.id_of[label]

    def _labelled(self, across: list[str], rows: list[Row]) -> Metric:
        """Read a matrix under a header of ids. Other rows and columns, as totals, are ignored."""
        if all(across) and any(self._width(row) == len(across) + 1 for row in rows):
            # Without a corner cell, as R writes it; or else the ids stand in the last column.
            first, last = ({self._label(c, j) for _, c in rows} for j in (0, len(across)))
            across = ["", *across] if len(first) >= len(last) else [*across, ""]
        for row in rows:
            if self._width(row) > len(across):
                raise InputError(f"row {row[0]} has more cells than the header")
        if all(across) and len(rows) == len(across):
            self.notes.append("The matrix's rows have no ids, and follow the order of its columns.")
            return self._matrix(across, across, rows)
        labels = [j for j, v in enumerate(across) if not v] or [0]
        downs = ([self._label(cells, j) for _, cells in rows] for j in labels)
        return self._matrix(across, max(downs, key=lambda down: len({*down})), rows)

    def _matrix(
        self, across: list[str], down: list[str], rows: list[Row], bare: str = ""
    ) -> Metric:
        """Read a matrix with these ids of columns and rows. `bare` says why it states none."""
        ids, tails = self.ids, self.sheet.tails
        column_of, row_of = _positions(across, ids, "column"), _positions(down, ids, "row")
        columns, wanted = np.array(column_of), set(column_of)
        rows = [rows[position] for position in row_of]
        used = [cell for _, cells in rows for j, cell in enumerate(cells) if j in wanted]
        mark = self._mark(used)
        matrix, parsed = np.empty((len(ids), len(ids))), dict[CellValue, float]()
        for i, (line, cells) in enumerate(rows):
            row, tail = np.full(len(across), np.inf), tails.get(line, np.zeros(0))
            row[len(cells) : len(cells) + len(tail)] = np.fmin(tail, np.inf)  # NaN is no road
            for j, cell in enumerate(cells):
                if j in wanted and j != column_of[i]:
                    if cell not in parsed:
                        with naming(f"row {line}, column {across[j]!r}"):
                            parsed[cell] = _distance(cell, mark)
                    row[j] = parsed[cell]
                elif j in wanted and is_number(cell):
                    # Of the diagonal, only this matters. The number may be too large for a float.
                    row[j] = 0 < abs(parse_number(cell, mark or ".")) < np.inf
            matrix[i] = row[columns]
        if bare:
            self.notes.append(f"The matrix is {bare}, so it was read in the order of the stations.")
        if matrix.diagonal().any(where=np.isfinite(matrix.diagonal())):
            self.notes.append("The matrix's diagonal is not 0, and was passed over.")
        np.fill_diagonal(matrix, 0)
        for i, j in np.argwhere(matrix <= -1)[:1]:
            with naming(f"row {rows[i][0]}, column {ids[j]!r}"):
                _distance(matrix.item(i, j), None)
        given = (matrix > 0) & np.isfinite(matrix)  # zeros may be padding
        halves = (given & side.outer(row_of, row_of) for side in (np.less, np.greater))
        if self.sheet.one_way or not matrix.any() or all(half.any() for half in halves):
            self.notes.append("Each row of the distance matrix is an origin.")
        else:
            half = np.where(np.isfinite(matrix), matrix, np.nan)
            matrix = np.nan_to_num(np.fmax(half, half.T), nan=np.inf, posinf=np.inf)
            self.notes.append("Half a matrix was given, so roads are two-way.")
        return metric_from_lengths(ids, without_stand_ins(matrix, ids, self.notes))


def _distance(cell: CellValue, mark: str | None) -> float:
    if str(cell).casefold() in NO_ROAD_WORDS or (value := parse_number(cell, mark)) == np.inf:
        return np.inf
    if value == -1:
        raise InputError("the distance is -1; if that means no road, leave the cell empty")
    return value if -1 < value < 0 else number(value, "the distance", 0)  # it may be rounding


def _positions(names: list[str], ids: Sequence[str], side: str) -> list[int]:
    times, position = Counter(names), {name: i for i, name in enumerate(names)}
    if missing := [v for v in ids if not times[v]]:
        raise InputError(f"the matrix has no {side} for {a_few(missing)}")
    if repeated := [v for v in ids if times[v] > 1]:
        raise InputError(f"the matrix has more than one {side} for {a_few(repeated)}")
    return [position[v] for v in ids]
