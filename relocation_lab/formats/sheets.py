"""From a CSV, TSV or xlsx file to rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ..model import InputError, TooLargeError
from ..model.limits import require_at_most
from .files import MAX_FILE_BYTES
from .spreadsheet import from_cell
from .text import decode

MAX_ROWS = 200_000
MAX_CELLS = 10_000_000

Cell = str | float  # a workbook's numbers stay numbers; an empty cell is ""
Row = tuple[int, list[Cell]]  # the number that the user sees, and the cells


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty. A text file's sheet has a `separator`, a workbook's a `name`."""

    rows: list[Row]
    name: str = ""
    separator: str = ""


def read_sheets(content: bytes, encoding: str | None, rate: Callable[[Sheet], int]) -> list[Sheet]:
    """A workbook's sheets, or a text file split at the separator that `rate(sheet)` likes best."""
    if content.startswith(b"PK\x03\x04"):
        return _read_workbook(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a locked workbook; save it as .xlsx or as CSV")
    text, separators = decode(content, encoding), [",", ";", "\t", "|"]
    if not text.strip():
        raise InputError("the file is empty")
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text):  # Excel's own hint
        text, separators = "\n" + text[declared.end() :], [declared[1]]

    def rating(separator: str) -> tuple[int, int]:
        head = _tidy(islice(_split(text[:200_000], separator, strict=False), 200))
        return rate(Sheet(head)), sum(len(cells) > 1 for _, cells in head)

    separator = max(separators, key=rating)
    return [Sheet(_tidy(_split(text, separator, strict=True)), separator=separator)]


def _split(text: str, separator: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    if text.count(separator) > MAX_CELLS:
        raise TooLargeError(f"the table has too many cells: the limit is {MAX_CELLS:,}")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A quote that is never closed swallows the rows below it.
            later_lines = (part for cell in cells for part in cell.split("\n")[1:])
            if strict and any(part.count(separator) > 1 for part in later_lines):
                raise InputError(f'row {line}: a quote (") is opened and not closed')
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"row {line}: {error}") from None


def _tidy(rows: Iterable[tuple[int, list[Any]]]) -> list[Row]:
    tidy, total = [], 0
    for number, raw in rows:
        cells = [_clean(cell) if isinstance(cell, str) else cell for cell in raw]
        require_at_most(total := total + len(cells), MAX_CELLS, "cells")
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            tidy.append((number, cells))
            require_at_most(len(tidy), MAX_ROWS, "rows")
    return tidy


def _clean(text: str) -> str:
    text = from_cell(re.sub("[\u200b\ufeff]", "", text).strip())
    literal = re.fullmatch(r'="([^"]*)"', text)  # how exports keep the zeros of 007
    return literal[1] if literal else text


def _read_workbook(content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_FILE_BYTES // 4:
            raise TooLargeError(f"the workbook unpacks to over {MAX_FILE_BYTES // 4 // 10**6} MB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            return [Sheet(_tidy(_rows_of(sheet)), sheet.title) for sheet in visible]
    except InputError:
        raise
    except Exception as error:  # a damaged archive can fail anywhere inside openpyxl
        raise InputError(f"this is not a readable .xlsx workbook ({error})") from None


def _rows_of(sheet: Any) -> Iterator[tuple[int, list[Cell]]]:
    sheet.reset_dimensions()  # some writers state a wrong size
    for number, row in enumerate(sheet.iter_rows(), 1):
        require_at_most(number, 2**20, "rows")
        yield number, [_value(cell) for cell in row]


def _value(cell: Any) -> Cell:
    value = cell.value
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # 7 that is shown as 007
    return "" if value is None else value if type(value) in (int, float) else str(value)
