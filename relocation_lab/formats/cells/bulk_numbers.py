"""The numbers of a large matrix, read by pandas in one go and not cell by cell."""

import io
from contextlib import suppress

import pandas as pd

from ...model.arrays import Floats
from .numbers import BULK_COLUMNS, NO_ROAD_WORDS, decimal_mark

_HEAD, _LABELS = 2, 2  # the lines and the columns that may hold ids, and so stay text
_TOP = 50  # lines, among which a matrix must begin


def without_tails(text: str, separator: str) -> tuple[str, dict[int, Floats]]:
    """Return the text with its long lines cut short, and by line number the numbers cut off.

    If anything in them is not plainly a number, nothing is cut, and the careful reader says why.
    """
    lines = text.split("\n")
    top = lines[:_TOP]
    long = [i for i, line in enumerate(top) if line.count(separator) > BULK_COLUMNS][_HEAD:]
    if not long or (separator == " " and "  " in lines[long[0]]):
        return text, {}
    width, heads, tails = lines[long[0]].count(separator), {}, []
    for i in range(long[0], len(lines)):
        *head, tail = lines[i].split(separator, _LABELS)
        paired_quotes = all(cell.count('"') % 2 == 0 for cell in head)
        plain = '"' not in tail and not (separator == " " and "  " in tail)
        if tail.count(separator) == width - _LABELS and paired_quotes and plain:
            heads[i] = separator.join(head)
            tails.append(tail)
    sample = (cell for tail in tails[:2] for cell in tail.split(separator))
    mark = decimal_mark(sample, assume_point=separator in ", ")
    with suppress(ValueError):
        numbers = _parse(tails, separator, mark)
        short = "\n".join(heads.get(i, line) for i, line in enumerate(lines))
        return short, dict(zip((i + 1 for i in heads), numbers, strict=True))
    return text, {}


def _parse(lines: list[str], separator: str, mark: str | None) -> Floats:
    """Return the lines' numbers. They are read as one long column, which pandas reads faster."""
    column = pd.read_csv(
        io.BytesIO(b"".join(f"{line}\n".replace(separator, "\n").encode() for line in lines)),
        sep=separator,
        names=["distance"],
        decimal=mark or "'",  # without a sure mark, only integers are plain
        dtype=float,
        na_values=[form for word in NO_ROAD_WORDS for form in (word, word.upper())],
        skipinitialspace=True,
        skip_blank_lines=False,
    )
    return column["distance"].to_numpy().reshape(len(lines), -1)
