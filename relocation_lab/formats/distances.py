"""A table of distances: a matrix with ids around it, or rows of from, to and distance."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..model import InputError
from ..model.errors import did_you_mean, number
from ..model.limits import MAX_STATIONS, require_at_most
from ..model.metric import Metric, metric_from_arcs, metric_from_matrix
from .columns import plain
from .draft import some
from .files import naming
from .numbers import decimal_mark, parse_number
from .sheets import Cell, Row, Sheet
from .tables import as_text

_LIST_COLUMNS = (
    {"from", "origin", "source", "fromid", "von", "de"},
    {"to", "destination", "target", "toid", "nach", "vers"},
    {"distance", "length", "time", "minutes", "duration", "cost", "weight", "km", "entfernung"},
)


def rate_distances(sheet: Sheet) -> int:
    """How many rows look split at the right separator: several cells, and none with another."""
    return sum(len(cells) > 1 and not set(str(cells[0])) & set(";\t|") for _, cells in sheet.rows)


def read_distances(
    sheet: Sheet, ids: Sequence[str], left_out: Sequence[str], decimal: str | None
) -> tuple[Metric, str]:
    """The metric on `ids`, and a note on how the table was read."""
    require_at_most(len(ids), MAX_STATIONS, "stations")
    for position, (_, cells) in enumerate(sheet.rows[:50]):
        names, body = [plain(str(cell).split("(")[0]) for cell in cells], sheet.rows[position + 1 :]
        matches = [[i for i, n in enumerate(names) if n in known] for known in _LIST_COLUMNS]
        if all(matches):
            if "distance" in names:
                matches[2] = [names.index("distance")]
            if len(matches[2]) > 1:
                rivals = some([str(cells[i]) for i in matches[2]])
                raise InputError(f"the columns {rivals} could all be meant; name one 'distance'")
            found = [columns[0] for columns in matches]
            rows = [(n, [(row + [""] * len(names))[i] for i in found]) for n, row in body]
            mark = decimal or _mark(sheet, [row[2] for _, row in rows])
            note = f"Each row of distances is a one-way road, of length {cells[found[2]]!r}."
            return _from_list(rows, ids, left_out, mark), note
        if len(set(map(as_text, cells)) & set(ids)) >= max(len(ids) / 2, min(2, len(ids))):
            mark = decimal or _mark(sheet, [cell for _, row in body for cell in row[1:]])
            return _from_matrix(cells, body, ids, mark)
    raise InputError(
        "the distances need a header: either from, to, distance, or the stations' ids "
        f"({some(ids)}) above a matrix whose rows start with an id"
    )


def _mark(sheet: Sheet, cells: list[Cell]) -> str | None:
    no_commas = sheet.separator == "," and not any("," in str(cell) for cell in cells)
    return "." if no_commas else decimal_mark(cells)


def _distance(cell: Cell, mark: str | None) -> float | None:
    if str(cell).casefold() in ("", "-", "–", "x", "inf", "∞", "na", "n/a"):
        return None
    return number(parse_number(cell, mark), "the distance", 0)


def _known(cell: Cell, known: set[str]) -> str:
    if (station := as_text(cell)) not in known:
        raise InputError(f"unknown station {station!r}{did_you_mean(station, known)}")
    return station


def _from_list(
    rows: list[Row], ids: Sequence[str], left_out: Sequence[str], mark: str | None
) -> Metric:
    arcs, known, kept = [], {*ids, *left_out}, set(ids)
    for line, (tail, head, cell) in rows:
        with naming(f"row {line}"):
            ends, length = (_known(tail, known), _known(head, known)), _distance(cell, mark)
        if length is not None and kept.issuperset(ends):
            arcs.append((*ends, length))
    return metric_from_arcs(ids, arcs)


def _from_matrix(
    header: list[Cell], rows: list[Row], ids: Sequence[str], mark: str | None
) -> tuple[Metric, str]:
    """Other rows and columns, such as totals, are passed over. A missing one is an error."""
    names, wanted = [as_text(cell) for cell in header], set(ids)
    if wanted.issuperset(names) and any(len(cells) == len(names) + 1 for _, cells in rows):
        names = ["", *names]  # as R writes it, without a corner cell
    for line, cells in rows:
        if len(cells) > len(names):
            raise InputError(f"row {line} has more cells than the header")
    rows = [(line, cells + [""] * (len(names) - len(cells))) for line, cells in rows]
    others = [j for j, name in enumerate(names) if name not in wanted] or [0]
    label = max(others, key=lambda j: sum(as_text(cells[j]) in wanted for _, cells in rows))
    column_of = _positions(names, ids, "column")
    row_of = _positions([as_text(cells[label]) for _, cells in rows], ids, "row")
    matrix = np.full((len(ids), len(ids)), np.nan)
    for i, (line, cells) in enumerate(rows[position] for position in row_of):
        for j, column in enumerate(column_of):
            with naming(f"row {line}, column {ids[j]!r}"):
                matrix[i, j] = (
                    np.nan if (length := _distance(cells[column], mark)) is None else length
                )
    given = matrix[np.ix_(np.argsort(row_of), np.argsort(row_of))] > 0  # zeros may be padding
    note = "Each row of the distance matrix is an origin."
    if not (np.triu(given, 1).any() and np.tril(given, -1).any()):
        matrix, note = np.fmax(matrix, matrix.T), "Half a matrix was given, so roads are two-way."
    lengths = [[None if math.isnan(d) else d for d in row] for row in matrix.tolist()]
    return metric_from_matrix(ids, lengths), note


def _positions(names: list[str], ids: Sequence[str], side: str) -> list[int]:
    times, position = Counter(names), {name: i for i, name in enumerate(names)}
    if missing := [v for v in ids if not times[v]]:
        raise InputError(f"the matrix has no {side} for {some(missing)}")
    if repeated := [v for v in ids if times[v] > 1]:
        raise InputError(f"the matrix has more than one {side} for {some(repeated)}")
    return [position[v] for v in ids]
