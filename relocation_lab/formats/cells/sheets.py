"""From a CSV, TSV or xlsx file to rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from ...model import InputError, TooLargeError
from ...model.arrays import Floats
from ...model.limits import require_at_most
from ..stop_lists import from_cell
from .numbers import CellValue
from .text import decode

MAX_ROWS = 200_000
MAX_CELLS = 10_000_000
MAX_UNPACKED_BYTES = 50_000_000  # of a workbook
TOP_ROWS = 50  # a header is looked for among these
_SAMPLE = 20_000  # characters, on which the separators are tried
_SAMPLE_ROWS = 200  # the most rows of that sample
_BULK = 100_000  # characters, above which pandas reads a matrix's numbers

Row = tuple[int, list[CellValue]]  # the number that the user sees, and the cells


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty. A text file's sheet has a `separator`, a workbook's a `name`.

    In a large matrix, a row's cells go on with its `tails`, where NaN is an empty cell.
    A router's distances are `one_way`: what is missing there is never the way back's length.
    """

    rows: list[Row]
    name: str = ""
    separator: str = ""
    notes: tuple[str, ...] = ()
    tails: Mapping[int, Floats] = field(default_factory=dict)
    one_way: bool = False


def as_text(cell: CellValue) -> str:
    """Return a cell as an id or a name: a workbook's 7.0 is '7'."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def is_workbook(content: bytes) -> bool:
    """Whether a file begins as workbooks do, new or old."""
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(
    content: bytes, encoding: str | None, rate: Callable[[Sheet], int], numbers: bool = False
) -> list[Sheet]:
    """Return a workbook's sheets, or a text file split at the separator that `rate` likes best.

    A table of `numbers` may be large, and may be split at spaces.
    """
    separators = [",", ";", "\t", "|"]
    if is_workbook(content):
        sheets = _read_workbook(content)
        return [max((_split_again(s, one) for one in separators), key=rate) for s in sheets]
    text, separators = decode(content, encoding), [*separators, " "] if numbers else separators
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text):  # Excel's own hint
        text, separators = "\n" + text[declared.end() :], [declared[1]]

    def rating(separator: str) -> tuple[int, int]:
        head = Sheet(
            clean_rows(islice(_split(text[:_SAMPLE], separator, strict=False), _SAMPLE_ROWS))
        )
        head = _split_again(head, separator)
        return rate(head), sum(len(cells) > 1 for _, cells in head.rows)

    separator = max(separators, key=rating)
    if text.count(separator) > MAX_CELLS:
        raise TooLargeError(f"the table has too many cells: the limit is {MAX_CELLS:,}")
    tails: dict[int, Floats] = {}
    if numbers and len(text) > _BULK:
        from .bulk_numbers import without_tails  # pandas is slow to import

        text, tails = without_tails(text, separator)
    rows = clean_rows(_split(text, separator, strict=True), kept=tails)
    return [_split_again(Sheet(rows, separator=separator, tails=tails), separator)]


def _split(text: str, separator: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    """Yield each row's line number and cells. Unless `strict`, bad quoting is no error."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A quote that is never closed swallows the rows below it.
            later_lines = (part for cell in cells for part in cell.split("\n")[1:])
            several_lines = strict and reader.line_num > line
            if several_lines and any(part.count(separator) > 1 for part in later_lines):
                raise InputError(f'row {line}: a quote (") is opened and not closed')
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"row {line}: {error}") from None


def _split_again(sheet: Sheet, separator: str) -> Sheet:
    """Split the rows that stand in one cell, as saved by a program with another separator."""
    again = {
        n: next(_split(str(cells[0]), separator, strict=False), (n, []))[1]
        for n, cells in sheet.rows
        if len(cells) == 1 and n not in sheet.tails and separator != " "
    }
    widths = Counter(len(again.get(n, cells)) for n, cells in sheet.rows)
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    if not (again := {n: cells for n, cells in again.items() if len(cells) >= usual > 1}):
        return sheet
    rows = clean_rows((n, again.get(n, cells)) for n, cells in sheet.rows)
    note = f"Rows that stood in one cell were split at {separator!r}."
    return replace(sheet, rows=rows, separator=separator, notes=(note,))


def clean_rows(rows: Iterable[tuple[int, list[Any]]], kept: Mapping[int, object] = {}) -> list[Row]:
    """Return rows of clean cells, without the empty ones at a row's end unless it is `kept`."""
    found, total = [], 0
    for number, raw in rows:
        cells = [_clean(cell) if isinstance(cell, str) else cell for cell in raw]
        require_at_most(total := total + len(cells), MAX_CELLS, "cells")
        while cells and cells[-1] == "" and number not in kept:
            cells.pop()
        if cells:
            found.append((number, cells))
            require_at_most(len(found), MAX_ROWS, "rows")
    return found


def _clean(text: str) -> str:
    if text.replace(".", "").isalnum():
        return text
    text = from_cell(re.sub("[\u200b\ufeff]", "", text).strip())
    literal = re.fullmatch(r'="([^"]*)"', text)  # how exports keep the zeros of 007
    return literal[1] if literal else text


def _read_workbook(content: bytes) -> list[Sheet]:
    import openpyxl

    if not content.startswith(b"PK"):
        raise InputError("this is an old .xls or a locked workbook; save it as .xlsx or as CSV")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise TooLargeError(f"the workbook unpacks to over {MAX_UNPACKED_BYTES // 10**6} MB")
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            return [Sheet(clean_rows(_rows_of(sheet)), sheet.title) for sheet in visible]
    except InputError:
        raise
    except Exception as error:  # a damaged archive can fail anywhere inside openpyxl
        raise InputError(f"this is not a readable .xlsx workbook ({error})") from None


def _rows_of(sheet: Any) -> Iterator[tuple[int, list[CellValue]]]:
    sheet.reset_dimensions()  # some writers state a wrong size
    for number, row in enumerate(sheet.iter_rows(), 1):
        require_at_most(number, 2**20, "rows")  # the most that Excel allows
        yield number, [_value(cell) for cell in row]


def _value(cell: Any) -> CellValue:
    value = cell.value
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # 7 that is shown as 007
    return "" if value is None else value if type(value) in (int, float) else str(value)
