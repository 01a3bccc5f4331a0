"""Lengths side by side, each a horizontal bar under its caption."""

from collections.abc import Sequence
from typing import NamedTuple

from ..drawing.scene import Axis, Entry, Panel, Shape, Size, View, box
from ..model.summary import show

MOST_BARS = 7
_LEAST_ROWS, _ROW_HEIGHT = 5, 50  # a low chart has fewer rows, each of this many pixels


class Bar(NamedTuple):
    """A bar with its caption. `parts` are pairs (length, colour), from left to right."""

    caption: str
    parts: Sequence[tuple[float, str]]
    tags: tuple[str, ...] = ()


def sum_bar(name: str, *parts: tuple[float, str]) -> Bar:
    """Return a bar whose caption says what its parts add up to."""
    return Bar(f"{name} = {show(sum(length for length, _ in parts))}", parts)


def bars_panel(
    title: str, bars: Sequence[Bar], axis: str, size: Size, horizon: float | None = None
) -> Panel:
    """Return a chart of the bars from the top down, with a line at the horizon if given."""
    shapes, longest = [], horizon or 0
    for row, (caption, parts, tags) in enumerate(bars):
        left: float = 0
        for i, (length, colour) in enumerate(parts):
            corners, key = box(left, left + length, row + 0.5, row + 0.88), f"bar {row}.{i}"
            shapes.append(Shape(key, "bar", corners, "", colour, 1, 0, caption, tags, show(length)))
            left += length
        longest = max(longest, left)
        at = (complex(0, row + 0.27),)
        shapes.append(Shape(f"bar {row}", "caption", at, caption, offset=5, tags=tags))
    rows = max(len(bars), min(_LEAST_ROWS, size[1] // _ROW_HEIGHT))
    view = View(size, Axis(0, 1.04 * (longest or 1), axis), Axis(rows, 0, "", ()))
    return with_horizon(Panel(title, view, shapes), horizon)


def with_horizon(chart: Panel, horizon: float | None) -> Panel:
    """Return a chart whose x axis is time, with a line at the horizon if there is one."""
    if horizon is None:
        return chart
    y, tip = chart.view.y, f"T = {show(horizon)}"
    line = complex(horizon, y.first), complex(horizon, y.last)
    limit = Shape("T", "limit", line, "", "ink", tip=tip, tags=("horizon",), value=tip)
    return chart.adding([limit], Entry(f"horizon {tip}", "limit", "ink"))
