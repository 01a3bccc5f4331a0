"""A picture as plain data. `paint` draws it with matplotlib, and the explorers as SVG.

A point is a complex number x + yi. Sizes and offsets are in pixels, and y runs upward.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from .styles import STYLES

Size = tuple[float, float]
Line = tuple[complex, ...]

_CURVE_SEGMENTS = 12
_MOST_CARS_DRAWN = 6
_CAR_SPACING, _CAR_ROW = 10, 20j  # pixels from car to car, and from the driver up to the cars
_TICK_LETTER, _TICK_GAP = 7, 3  # pixels for each letter of a tick's label, and between labels


class Shape(NamedTuple):
    """A line, area, marker or text in a panel.

    Shapes with the same `key` are one thing, which moves from picture to picture: along its
    `route`, if it has one. Pointing at a shape shows its `tip`, and lights up all shapes that bear
    its first tag, each with its `value`. `colour` and `scale` vary the style's look.
    """

    key: str
    style: str
    points: Line
    text: str = ""
    colour: str = ""
    scale: float = 1
    offset: complex = 0
    tip: str = ""
    tags: tuple[str, ...] = ()
    value: str = ""
    route: Line = ()
    faded: bool = False


class Axis(NamedTuple):
    """The values from one edge to the other. Without `ticks`, the painter chooses integers."""

    first: float
    last: float
    name: str = ""
    ticks: tuple[tuple[float, str], ...] | None = None


class View(NamedTuple):
    """What a panel shows of the plane, and in how many pixels. Unnamed axes are not drawn."""

    size: Size
    x: Axis
    y: Axis
    to_scale: bool = True  # whether x and y have one scale; only a view without axes heeds it

    @classmethod
    def around(cls, points: Collection[complex], size: Size, margin: float) -> "View":
        """A view to scale, which has `margin` pixels around the points."""
        xs, ys = [p.real for p in points] or [0], [p.imag for p in points] or [0]
        unit = max(
            (max(values) - min(values)) / max(pixels - 2 * margin, pixels / 2)
            for values, pixels in zip((xs, ys), size, strict=True)
        ) or 1 / min(size)
        x, y = (
            Axis((min(v) + max(v) - unit * pixels) / 2, (min(v) + max(v) + unit * pixels) / 2)
            for v, pixels in zip((xs, ys), size, strict=True)
        )
        return cls(size, x, y)

    @property
    def is_map(self) -> bool:
        """Whether it is drawn without axes."""
        return not (self.x.name or self.y.name)

    @property
    def pixel(self) -> complex:
        """The width and the height of one pixel, in the units of the axes."""
        x, y = self.x, self.y
        return complex((x.last - x.first) / self.size[0], (y.last - y.first) / self.size[1])

    @property
    def ticks_are_crowded(self) -> bool:
        """Whether the labels of the x axis must be turned to fit."""
        ticks = self.x.ticks or ()
        return sum(_TICK_LETTER * len(label) + _TICK_GAP for _, label in ticks) > self.size[0]

    def in_pixels(self, point: Any) -> Any:
        """Return where a point lies, or each of an array, in pixels from the lower left corner."""
        x, y = point.real - self.x.first, point.imag - self.y.first
        pixel = self.pixel
        return x / pixel.real + 1j * y / pixel.imag


class Entry(NamedTuple):
    """One entry of a legend. Without a style it is a remark."""

    label: str
    style: str = ""
    colour: str = ""


@dataclass(frozen=True)
class Panel:
    """One picture: a map or a chart."""

    title: str
    view: View
    shapes: Sequence[Shape] = ()
    legend: Sequence[Entry] = ()

    def adding(self, shapes: Iterable[Shape], *legend: Entry) -> "Panel":
        """This panel with more shapes."""
        return replace(self, shapes=[*self.shapes, *shapes], legend=[*self.legend, *legend])

    def titled(self, title: str | None) -> "Panel":
        """This panel with another title, if one is given."""
        return self if title is None else replace(self, title=title)

    def with_y(self, **changes: Any) -> "Panel":
        """This panel with some fields of its y axis changed."""
        return replace(self, view=self.view._replace(y=self.view.y._replace(**changes)))

    def marking(self, tags: Iterable[str], label: str = "", broken: bool = False) -> "Panel":
        """This panel with a halo around the shapes whose first tag is one of these."""
        tags, halos = set(tags), []
        light, strong = ("alarm", "broken") if broken else ("halo", "highlight")
        styles = {"line": ("glow", light), "marker": ("spot", light), "area": ("frame", strong)}
        for shape in self.shapes:
            if shape.tags and shape.tags[0] in tags and STYLES[shape.style].kind in styles:
                style, colour = styles[STYLES[shape.style].kind]
                scale = 1.0
                if style == "spot":  # it must reach beyond even a large marker
                    scale = max(shape.scale * STYLES[shape.style].size / 30, shape.scale, 0.6)
                key = f"{shape.key} halo"
                halos.append(Shape(key, style, shape.points, "", colour, scale, shape.offset))
        legend = [Entry(label, "glow", light)] if label and halos else []
        return self.adding(halos, *legend)

    def without_tag(self, tag: str) -> "Panel":
        """This panel without the shapes that bear a tag."""
        return replace(self, shapes=[shape for shape in self.shapes if tag not in shape.tags])

    def without_style(self, style: str) -> "Panel":
        """This panel without the shapes of a style, and without their entries in the legend."""
        shapes = [shape for shape in self.shapes if shape.style != style]
        return replace(self, shapes=shapes, legend=[e for e in self.legend if e.style != style])

    def unlinked(self, name: str) -> "Panel":
        """This panel with tags of its own, so that pointing at it lights up no other panel."""
        shapes = [s._replace(tags=tuple(f"{name} {tag}" for tag in s.tags)) for s in self.shapes]
        return replace(self, shapes=shapes)

    def focusing(self, tags: Iterable[str]) -> "Panel":
        """This panel with the tagged shapes faded, but for those that bear one of these tags."""
        tags = set(tags)
        shapes = [s._replace(faded=tags.isdisjoint(s.tags)) if s.tags else s for s in self.shapes]
        return replace(self, shapes=shapes)


def box(left: float, right: float, bottom: float, top: float) -> Line:
    """The corners of a rectangle."""
    return complex(left, bottom), complex(left, top), complex(right, top), complex(right, bottom)


def level(view: View, height: float) -> Line:
    """A horizontal line across a chart."""
    return complex(view.x.first, height), complex(view.x.last, height)


def curve_shares(cut: float) -> list[float]:
    """Return evenly spaced shares from `cut` to 1 − `cut`, at which to sample a curve."""
    return [cut + (1 - 2 * cut) * i / _CURVE_SEGMENTS for i in range(_CURVE_SEGMENTS + 1)]


def bow(tail: complex, head: complex, bend: float, trim: float = 0) -> Line:
    """A curve that bows to its right by a share of its length. Each end loses `trim`."""
    shares = curve_shares(min(trim / (abs(head - tail) or 1), 0.35))
    return tuple(tail + (head - tail) * (t - 2j * t * (1 - t) * bend) for t in shares)


def along(line: Line, share: float) -> complex:
    """Return a point on a line: its first for the share 0, and its last for 1."""
    position = share * (len(line) - 1)
    before = min(int(position), len(line) - 2)
    return line[before] + (position - before) * (line[before + 1] - line[before])


def convoy(
    key: str, route: Line, cars: int, colour: str = "", scale: float = 1, above: bool = False
) -> list[Shape]:
    """Return a driver's marker at the end of a route, and a row of cars below or `above` it."""
    here, shown = (route[-1],), min(cars, _MOST_CARS_DRAWN)
    first = _CAR_SPACING * (1 - shown) / 2 + (_CAR_ROW if above else -_CAR_ROW) * scale
    row = [
        Shape(f"{key} car {i}", "car", here, offset=first + _CAR_SPACING * i, route=route)
        for i in range(shown)
    ]
    return [Shape(key, "driver", here, colour=colour, scale=scale, route=route), *row]
