"""The room that a station really has, and targets that fit into it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_UNLIMITED = 9_999  # what operators report where there is no limit
MAX_PLACES = 2**32  # a stated count of places may be a stand-in, as large as a program can write


class Docks(NamedTuple):
    """What a source says about the vehicles and docks of one station.

    `blocked` counts disabled docks and vehicles, and vehicles of types that are not planned.
    `fitting` is the number of places for the planned type alone.
    """

    vehicles: int
    capacity: int | None = None
    free: int | None = None
    blocked: int = 0
    virtual: bool = False
    fitting: int | None = None


def rooms(stations: Sequence[Docks]) -> list[int | None]:
    """Return the most vehicles that each station can hold, or None where nothing limits them."""
    # A virtual station has no docks. Some operators count its free places, and others write 0.
    counted = any(docks.virtual and docks.free for docks in stations)

    def room(docks: Docks) -> int | None:
        limits = [] if docks.fitting is None else [docks.fitting]
        if docks.free is not None and (not docks.virtual or (counted and docks.free < _UNLIMITED)):
            limits.append(docks.vehicles + max(0, docks.free))
        # Beside any other word on the room, a capacity of 0 stands for "not given".
        if (docks.capacity or 0) > 0 or (docks.capacity == 0 and not limits and not docks.virtual):
            limits.append((docks.capacity or 0) - docks.blocked)
        return max(0, min(limits)) if limits else None

    return [*map(room, stations)]


def fair_targets(vehicles: Sequence[int], room: Sequence[int | None]) -> tuple[list[int], str]:
    """Return targets in proportion to the room, and words that say how they came about.

    No target is above a station's room, unless its vehicles are too, and have nowhere to go.
    """
    start, total = np.array(vehicles), sum(vehicles)
    unknown = np.array([places is None for places in room])
    typical = int(np.median([places for places in room if places] or [1]))
    places = np.array([typical if places is None else places for places in room])
    how = "in proportion to capacity"
    if unknown.all():
        how = "equally, as no station has a capacity"
    elif unknown.any():
        how += f" ({unknown.sum():,} without one counted as {typical})"
    if total <= places.sum():
        return rounded_shares(total, places).tolist() if total else list(vehicles), how
    overflow = unknown.astype(int) if unknown.any() else np.maximum(start - places, 0)
    how += "" if unknown.any() else ", and those that find no room stay where they are"
    return (places + rounded_shares(total - places.sum(), overflow)).tolist(), how


def rounded_shares(total: int, weights: NDArray[Any]) -> NDArray[np.int64]:
    """Return integer shares of the total, in proportion to the weights, by largest remainders."""
    shares, remainders = np.divmod(total * weights, weights.sum())
    shares[np.argsort(-remainders, kind="stable")[: total - shares.sum()]] += 1
    return shares
