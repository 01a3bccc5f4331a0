"""Arrows and labels on axes of equal aspect, cheap enough for thousands of them."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from numpy.typing import NDArray

from ..model.summary import show
from .picture import tolerating_missing_glyphs

Points = NDArray[np.float64]
_HEAD = np.array([0.6, -0.5 + 0.42j, -0.25, -0.5 - 0.42j, 0.6])
_ALONG = np.linspace(0, 1, 21)[None, :, None]


def frame(ax: Axes, points: Points, margin: float = 0.1) -> None:
    """Fit the view around the points, at a true aspect ratio and without axes."""
    low, high = points.min(axis=0), points.max(axis=0)
    span = (high - low).max() or 1.0
    pad = margin * span + np.maximum(0, span / 3 - (high - low)) / 2
    ax.set(xlim=(low[0] - pad[0], high[0] + pad[0]), ylim=(low[1] - pad[1], high[1] + pad[1]))
    ax.set_aspect("equal")
    ax.set_axis_off()


def curves(starts: Any, ends: Any, bends: Any = 0.0) -> Points:
    """Points along each arc, which bows to its right by a share of its length."""
    starts, ends = np.reshape(starts, (-1, 1, 2)), np.reshape(ends, (-1, 1, 2))
    right = (ends - starts)[..., ::-1] * [1, -1]
    bow = 2 * _ALONG * (1 - _ALONG) * np.reshape(bends, (-1, 1, 1)) * right
    return starts + _ALONG * (ends - starts) + bow


def fanned(pairs: Sequence[Any], first: float = 0.1, step: float = 0.14) -> list[float]:
    """A bend for each pair that keeps repeated ones apart."""
    seen: Counter[Any] = Counter()
    bends = []
    for pair in pairs:
        bends.append(first + step * min(seen[pair], 5))
        seen[pair] += 1
    return bends


def arrows(
    ax: Axes,
    lines: Points,
    colour: Any,
    width: Any = 1.7,
    style: Any = "-",
    head: float = 10,
    zorder: float = 2,
) -> None:
    """Draw curves, each with a head of `head` points just past its middle."""
    if not len(lines):
        return
    collection = LineCollection(list(lines), colors=colour, linewidths=width, linestyles=[style])
    collection.set_zorder(zorder)
    ax.add_collection(collection, autolim=False)
    if head:
        direction = (lines[:, 13] - lines[:, 11]) @ [1, 1j]
        shapes = _HEAD * np.exp(1j * np.angle(direction))[:, None] * (direction != 0)[:, None]
        heads = ax.scatter(*lines[:, 12].T, s=head**2, color=colour, linewidths=0, zorder=zorder)
        heads.set_paths([Path(np.c_[shape.real, shape.imag], closed=True) for shape in shapes])


class Labeller:
    """Puts each label where it covers least, and leaves out one that would hit another."""

    def __init__(self, ax: Axes, markers: Points, lines: Sequence[Points] = ()) -> None:
        ax.apply_aspect()
        self.ax, self.scale = ax, 72 / ax.figure.dpi
        self.markers = self._in_points(markers)
        self.boxes = [np.r_[point - 6, point + 6] for point in self.markers]
        dense = [np.linspace(line[:, :-1], line[:, 1:], 3).reshape(-1, 2) for line in lines]
        self.ink = self._in_points(np.concatenate([np.empty((0, 2)), *dense]))

    def _in_points(self, data: Any) -> Points:
        return self.ax.transData.transform(np.reshape(data, (-1, 2))) * self.scale

    def beside(
        self, point: Points, text: str, size: float = 9.5, toward: float = np.pi / 2
    ) -> None:
        """A label next to a marker, by preference at the angle `toward`."""
        half, anchor = _half_size(text, size), self._in_points(point)[0]
        angles = toward + np.radians(
            [0, -90, 180, 90, -45, -135, 45, 135, -22, 22, -68, 68, 158, -158]
        )
        unit = np.c_[np.cos(angles), np.sin(angles)]
        square = unit / np.abs(unit).max(axis=1, keepdims=True)
        offsets = np.r_[square * (half + 6.5), square * (half + 15)]
        # A label that touches another marker would seem to belong to it.
        others = self.markers[np.abs(self.markers - anchor).max(axis=1) > 0]
        near = (np.abs(others - (anchor + offsets)[:, None]) < half + 14).all(axis=2).sum(axis=1)
        if (choice := self._choose(anchor + offsets, half, 15 * near)) is not None:
            self._write(point, offsets[choice], text, size, {})

    def along(self, line: Points, text: str, size: float = 8, **style: Any) -> None:
        """A label on a curve, clear of its arrowhead."""
        spots = line[[8, 7, 9, 6, 15, 5, 16, 4]]
        if (choice := self._choose(self._in_points(spots), _half_size(text, size))) is not None:
            self._write(spots[choice], np.zeros(2), text, size, style)

    def _choose(self, centres: Points, half: Points, dislike: Any = 0) -> int | None:
        low, high, boxes = centres - half, centres + half, np.array(self.boxes)
        hits = ((low[:, None] < boxes[:, 2:]) & (high[:, None] > boxes[:, :2])).all(axis=2)
        ink = self.ink[((self.ink > low.min(axis=0)) & (self.ink < high.max(axis=0))).all(axis=1)]
        inked = (np.abs(ink - centres[:, None]) < half + 1).all(axis=2).sum(axis=1)
        view = self.ax.bbox.get_points() * self.scale
        outside = (np.maximum(view[0] - low, 0) + np.maximum(high - view[1], 0)).sum(axis=1)
        cost = np.where(
            np.any(hits, axis=1), np.inf, inked + outside + 0.2 * np.arange(len(centres))
        )
        cost += dislike
        if np.isinf(cost.min()):
            return None
        choice = int(cost.argmin())
        self.boxes.append(np.r_[low[choice], high[choice]])
        return choice

    def _write(self, point: Points, offset: Points, text: str, size: float, style: Any) -> None:
        label = self.ax.annotate(
            show(text),
            tuple(point),
            tuple(offset),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=size,
            parse_math=False,
            zorder=6,
            bbox={"boxstyle": "square,pad=0.18", "fc": "white", "ec": "none", "alpha": 0.9},
            **style,
        )
        label.set_in_layout(False)


@lru_cache(maxsize=1000)
def _half_size(text: str, size: float) -> Points:
    with tolerating_missing_glyphs():
        font = FontProperties(size=size)
        width = text_to_path.get_text_width_height_descent(show(text), font, ismath=False)[0]
    return np.array([width / 2 + 1.5, 0.56 * size])
