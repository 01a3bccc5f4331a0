"""Numbers that stand for others: huge ones for no road, and tiny negative ones for 0."""

import re
from collections.abc import Sequence

import numpy as np
from scipy.sparse.csgraph import connected_components

from ...model import InputError
from ...model.arrays import Floats
from ...model.limits import MAX_DISTANCE
from ..message_parts import a_few, warn

_BEYOND_DOUBT = 2e8  # a tenth of the largest 32-bit number
_NEGLIGIBLE = 0.01  # as a share of the longest distance
_PAST_ANY_INT = 2.0**70  # no program's largest integer is as large
# How many times the next longest distance a number must be, to stand for no road.
_MARKER_FACTOR = 5  # for 9999 or a largest integer
_POWER_OF_TEN_FACTOR = 50
_OTHER_FACTOR = 1000


def is_connected(lengths: Floats) -> bool:
    """Whether every station can reach every other."""
    return connected_components(np.isfinite(lengths), connection="strong")[0] == 1


def without_stand_ins(lengths: Floats, ids: Sequence[str], notes: list[str]) -> Floats:
    """Return the lengths with infinity for a stand-in, and with 0 for a negligible negative."""
    roads = np.isfinite(lengths)
    top = float(lengths.max(where=roads, initial=0))
    rest = float(lengths.max(where=lengths < top, initial=0))
    if lengths.min() < 0:  # OSRM's rounding, between neighbours
        i, j = divmod(int(lengths.argmin()), lengths.shape[1])
        lowest = f"from {ids[i]!r} to {ids[j]!r} it is {lengths[i, j]:g}"
        if lengths[i, j] < -_NEGLIGIBLE * top:
            raise InputError(f"a distance must not be negative, but {lowest}")
        notes.append(f"A distance just below 0 was read as 0: {lowest}.")
        lengths = np.maximum(lengths, 0)
    integer, digits = round(min(top, _PAST_ANY_INT)), f"{top:.1f}".replace(".", "")
    all_bits_set = integer & (integer + 1) == 0
    is_largest_int = integer >= 2**15 - 1 and (all_bits_set or digits == str(2**31 - 1))
    is_marker = is_largest_int or bool(re.fullmatch("9{3,}0?", digits))
    stands_out = is_marker and top >= _MARKER_FACTOR * rest and (rest or top >= _BEYOND_DOUBT)
    factor = _POWER_OF_TEN_FACTOR if re.fullmatch("10{4,}", digits) else _OTHER_FACTOR
    if not (top > MAX_DISTANCE or stands_out or top >= factor * rest > 0):
        return lengths
    cleared = np.where(lengths == top, np.inf, lengths)
    parts, part = connected_components(np.isfinite(cleared), connection="strong")
    if parts == 1:
        if is_marker or top > _BEYOND_DOUBT:
            notes.append(f"The distance {top:.10g} was read as no road.")
            return cleared
        return lengths  # the shortest paths will go round it
    apart = [repr(ids[i]) for i in np.flatnonzero(part != np.bincount(part).argmax()).tolist()]
    doubt = f"there seems to be no road to or from {a_few(apart)}: the distance there is {top:.10g}"
    if top > MAX_DISTANCE or (is_marker and top >= _BEYOND_DOUBT):
        raise InputError(f"{doubt}, which stands for no road. Mend the table, or leave it out")
    warn(f"{doubt}, and all others are at most {rest:.10g}")
    return lengths
