"""Shortest paths between all stations, in steps whose progress can be heard."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

LISTENER: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)
_AT_ONCE = 400  # so many stations take SciPy a moment


def close_under_shortest_paths(lengths: NDArray[Any]) -> NDArray[np.float64]:
    """The largest quasi metric below `lengths`, in which infinity means no road."""
    d, n = np.array(lengths, float), len(lengths)
    if n > _AT_ONCE and np.isfinite(d).mean() > 0.05:
        return _floyd_warshall(d)
    # SciPy reads a dense 0 as no road, but two stations may coincide.
    roads = csgraph_from_dense(d, null_value=np.inf)
    if n <= _AT_ONCE:
        return shortest_path(roads)
    for first in range(0, n, 200):
        _report(first, n)
        sources = np.arange(first, min(first + 200, n))
        d[sources] = shortest_path(roads, "D", indices=sources)
    return d


def _floyd_warshall(d: NDArray[np.float64]) -> NDArray[np.float64]:
    """A few rows at a time meet a few stations to go via, so that both stay in the cache."""
    n = len(d)
    np.fill_diagonal(d, 0)
    size = max(1, 32_000 // n)
    blocks, detour = [d[first : first + size] for first in range(0, n, size)], np.empty((size, n))
    for turn, own in enumerate(blocks):
        _report(turn, len(blocks))
        for rows in (own, *blocks[:turn], *blocks[turn + 1 :]):
            for k, onward in enumerate(own, turn * size):
                np.minimum(rows, np.add(rows[:, k, None], onward, detour[: len(rows)]), out=rows)
    return d


def _report(done: int, total: int) -> None:
    if listener := LISTENER.get():
        listener(f"shortest paths, {done / total:.0%}")
