"""The placing of labels, so that they hide little and never each other."""

import copy
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from ..model.summary import show
from .notebook_axes import tolerating_missing_glyphs
from .scene import Line, Shape, View, along
from .styles import STYLES

# The places to try, best first: around a point, and along a line.
_TURNS = np.exp(1j * np.radians([0, -90, 180, 90, -45, -135, 45, 135, -22, 22, -68, 68, 158, -158]))
_SHARES = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74)
_MARKER_REACH = 8 + 8j  # half the size of the box that a marker takes
_FAR_GAP = 22  # pixels from a point to its label, if there is no room nearer
_NEAR_A_MARKER, _NEAR_A_LINE = 18 + 18j, 5 + 5j  # around a label's box
# The costs of a place, where each point of a line that it covers costs 1.
_PER_MARKER, _PER_PIXEL_OUTSIDE, _PER_BETTER_PLACE = 15, 3, 0.2


class Labeller:
    """Puts each label where it covers least, and leaves out one that would hit another."""

    def __init__(self, view: View, markers: Iterable[complex], lines: Iterable[Line] = ()) -> None:
        self.view = view
        self.markers = view.in_pixels(np.array(list(markers), complex))
        # What is taken, as the centres and the half sizes of boxes.
        self.centres, self.halves = self.markers, np.full(len(self.markers), _MARKER_REACH)
        shares = np.linspace(0, 1, 24)
        inked = [np.interp(shares * (len(line) - 1), range(len(line)), line) for line in lines]
        self.ink = view.in_pixels(np.ravel(inked))  # points along the lines

    def fork(self) -> "Labeller":
        """A labeller that knows the labels so far, and keeps its own to itself."""
        return copy.copy(self)

    def beside(self, label: Shape, toward: complex = 1j, gap: float = 11) -> list[Shape]:
        """The label next to its point, by preference in the direction `toward`."""
        half, anchor = half_size(label), self.view.in_pixels(label.points[0])
        square = _TURNS * (toward or 1j)
        square /= np.maximum(abs(square.real), abs(square.imag))
        gaps = np.array([[gap], [_FAR_GAP]])
        offsets = np.ravel(square.real * (half.real + gaps) + 1j * square.imag * (half.imag + gaps))
        # A label that touches another marker would seem to belong to it.
        others = self.markers[abs(self.markers - anchor) > 0.01]
        near = _within(others, anchor + offsets, half + _NEAR_A_MARKER).sum(axis=1)
        inked = _within(self.ink, anchor + offsets, half + _NEAR_A_LINE).sum(axis=1)
        choice = self._choose(anchor + offsets, half, _PER_MARKER * near + inked)
        return [] if choice is None else [label._replace(offset=complex(offsets[choice]))]

    def on(self, label: Shape, shares: Iterable[float] = _SHARES) -> list[Shape]:
        """The label somewhere on the line that its points give."""
        spots = [along(label.points, share) for share in shares]
        choice = self._choose(self.view.in_pixels(np.array(spots)), half_size(label), 0)
        return [] if choice is None else [label._replace(points=(spots[choice],))]

    def reserve(self, label: Shape) -> None:
        """Keep the place of a label that stands already."""
        self._take(self.view.in_pixels(label.points[0]) + label.offset, half_size(label))

    def _take(self, centre: complex, half: complex) -> None:
        self.centres, self.halves = np.append(self.centres, centre), np.append(self.halves, half)

    def _choose(self, centres: Any, half: complex, cost: Any) -> int | None:
        """Take the cheapest free place, and return its index, or None if all are taken.

        To `cost` come a little for being later in the list, and more for leaving the picture.
        """
        cost = cost + _PER_BETTER_PLACE * np.arange(len(centres))
        for middle, reach, most in zip(
            (centres.real, centres.imag), (half.real, half.imag), self.view.size, strict=True
        ):
            cost += _PER_PIXEL_OUTSIDE * np.maximum(abs(middle - most / 2) + reach - most / 2, 0)
        cost[_within(self.centres, centres, half + self.halves).any(axis=1)] = np.inf
        if np.isinf(cost.min()):
            return None
        choice = int(cost.argmin())
        self._take(centres[choice], half)
        return choice


def _within(points: Any, centres: Any, half: Any) -> Any:
    """Return whether each point (a column) lies in the box around each centre (a row)."""
    gaps = points - centres[:, None]
    return (abs(gaps.real) < half.real) & (abs(gaps.imag) < half.imag)


def half_size(label: Shape) -> complex:
    """Half the width and half the height of a label's box."""
    appearance = STYLES[label.style]
    height, padding = appearance.size * label.scale, 3.5 if appearance.box == "framed" else 2
    width = height * sum(map(_width, show(label.text))) * (1.1 if appearance.bold else 1)
    return complex(width / 2 + padding, height / 2 + padding - 0.5)


@lru_cache(maxsize=4000)
def _width(letter: str) -> float:
    """Return a letter's width as a share of the font size.

    It is measured in matplotlib's font, which is as wide as any that a browser is likely to use.
    """
    if unicodedata.east_asian_width(letter) in ("W", "F"):  # square, in whichever font has it
        return 1.0
    with tolerating_missing_glyphs():
        between, without = (
            text_to_path.get_text_width_height_descent(text, FontProperties(size=100), False)[0]
            for text in (f"|{letter}|", "||")
        )
    return (between - without) / 100
