"""Numbers as people type them: 1.5 and 1,5; 1 234 and 1,234.5; −3 and (3)."""

import re
from collections.abc import Iterable

from ...model import InputError
from ..message_parts import option

CellValue = str | float  # a workbook's numbers stay numbers; an empty cell is ""

BULK_COLUMNS = 20  # a wider matrix has its numbers read together, and not cell by cell
MISSING_WORDS = {"", "-", "–", "—", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"}
NO_ROAD_WORDS = MISSING_WORDS | {"x", "inf", "infinity", "∞"}
_OTHER = {".": ",", ",": "."}
_PLAIN = re.compile(r"[0-9]+\.?[0-9]*")


def decimal_mark(
    cells: Iterable[CellValue], named: str | None = None, assume_point: bool = False
) -> str | None:
    """Return the decimal mark, if some cells show it beyond doubt and none shows the other.

    A mark that the user has `named` holds unless a cell contradicts it. With `assume_point`, cells
    without any comma are taken to have a decimal point, although 1.234 could mean 1234.
    """
    texts = {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)}
    if assume_point and not named and not any("," in text for text in texts):
        return "."
    shown = {marks[0]: text for text in texts if len(marks := list(_readings(_bare(text)))) == 1}
    if named and _OTHER[named] in shown:
        raise InputError(f"{_naming_mark(named)} does not fit the number {shown[_OTHER[named]]!r}")
    return named or (shown.popitem()[0] if len(shown) == 1 else None)


def is_number(cell: CellValue) -> bool:
    """Whether the cell is a number under some decimal mark."""
    return not isinstance(cell, str) or bool(_readings(_bare(cell)))


def parse_number(cell: CellValue, mark: str | None, grouped: bool = True) -> float:
    """Return a cell's number. The decimal `mark` settles 1.234; degrees are never `grouped`."""
    if not isinstance(cell, str):
        return cell
    if not cell:
        raise InputError(
            "the cell is empty; type a number, even 0, or save a formula with its value"
        )
    if mark == "." and _PLAIN.fullmatch(cell):
        return float(cell)
    text = _bare(cell)
    readings = _readings(text)
    if not readings:
        raise InputError(f"{cell[:40]!r} is not a number")
    if not grouped or len(set(readings.values())) == 1:
        return min(readings.values(), key=abs)
    if mark is None:
        advice = f"name the decimal mark with {_naming_mark('.')} or {_naming_mark(',')}"
        raise InputError(f"{cell!r} can mean {readings['.']:g} or {readings[',']:g}; {advice}")
    return readings[mark]


def parse_degrees(cell: CellValue) -> float:
    """Return the latitude or longitude in a cell, which may be written as 48.86° N."""
    if isinstance(cell, str) and (found := re.fullmatch(r"(.*\d)\s*°?\s*([NSEW]?)", cell)):
        degrees = parse_number(found[1], None, grouped=False)
        return -abs(degrees) if found[2] in ("S", "W") else degrees
    return parse_number(cell, None, grouped=False)


def _naming_mark(mark: str) -> str:
    return option(f"--decimal {mark}", f'decimal="{mark}"')


def _bare(text: str) -> str:
    """Return the text with a plain leading minus, and without spaces between the thousands."""
    text = re.sub("[−–‐]", "-", text.removeprefix("'"))
    text = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", text)
    text = re.sub(r"^([-+])\s+", r"\1", text)
    return re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", text)


def _readings(text: str) -> dict[str, float]:
    """Return the value for each decimal mark under which the text is a number."""
    readings = {}
    for mark, group in _OTHER.items():
        integer = rf"\d+|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+"
        mantissa = rf"(?:{integer})(?:[{mark}]\d*)?|[{mark}]\d+"
        if re.fullmatch(rf"[-+]?(?:{mantissa})(?:[eE][-+]?\d+)?", text):
            readings[mark] = float(text.replace(group, "").replace(mark, "."))
    return readings
