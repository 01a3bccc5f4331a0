"""Paint a panel with matplotlib."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from ..model.summary import show
from .fonts import add_fallback_fonts
from .notebook_axes import SCREEN_DPI, panels
from .scene import Axis, Entry, Panel, Shape, Size, View
from .styles import COLOURS, FADED, STYLES, Appearance

PIXEL = 72 / SCREEN_DPI  # in matplotlib's points
BELOW_AXIS, _BELOW_TURNED_TICKS = 32, 46  # points from the axes down to the legend
_MOST_NAMES_IN_WORDS = 15  # in the description for a screen reader
_MAP_MARGIN = 44  # pixels
_FORMS = {"circle": "o", "square": "s", "up": "^", "down": "v"}
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}
_ARROWHEAD = np.array([0.3, -0.8 + 0.42j, -0.55, -0.8 - 0.42j, 0.3])


def plot(draw: Callable[[Size], Panel], ax: Axes | None, inches: Size | None = None) -> Axes:
    """Paint what `draw` makes for the size of `ax`, or of new axes on a figure of `inches`."""
    ax = ax or panels(size=inches)[0]
    width, height = ax.bbox.size * SCREEN_DPI / ax.figure.dpi
    return paint(draw((float(width), float(height))), ax)


def paint(panel: Panel, ax: Axes) -> Axes:
    """Paint a panel on `ax`. The axes keep its coordinates, so that a reader can add to it."""

    def batch(shape: Shape) -> tuple[str, str, bool]:
        return shape.style, shape.colour, shape.faded

    for (style, name, faded), group in groupby(sorted(panel.shapes, key=batch), batch):
        appearance = STYLES[style]
        opacity = appearance.opacity * (FADED if faded else 1)
        shared = {"alpha": opacity, "zorder": appearance.layer + 0.5}
        _PAINTERS[appearance.kind](
            ax, list(group), appearance, colour(name or appearance.colour), panel.view, shared
        )
    _set_view(ax, _cropped(panel) if panel.view.is_map and panel.view.to_scale else panel.view)
    ax.set_title(show(panel.title), fontsize=10.5, y=1, parse_math=False)
    if names := [shape.text for shape in panel.shapes if shape.style == "label"]:
        more = ", and more" if len(names) > _MOST_NAMES_IN_WORDS else ""
        ax.set_label(f"Labels: {show(', '.join(names[:_MOST_NAMES_IN_WORDS]))}{more}")
    if panel.legend:
        below = _BELOW_TURNED_TICKS if panel.view.ticks_are_crowded else BELOW_AXIS
        below = 0 if panel.view.is_map else below
        legend_below(ax, [_handle(entry) for entry in panel.legend], below, panel.view.size[0])
    add_fallback_fonts(ax)  # now, since the reader may save the figure without us
    return ax


def colour(name: str) -> str:
    """Return the hex code that a named colour has on a light page."""
    return COLOURS[name][0]


def name_axes(ax: Axes, x: str, y: str) -> None:
    """Label both axes, and remove the top and right sides of their box."""
    ax.set_xlabel(x, fontsize=9.5, labelpad=4)
    ax.set_ylabel(y, fontsize=9.5)
    ax.tick_params(labelsize=8.5)
    ax.spines[["top", "right"]].set_visible(False)


def legend_below(ax: Axes, handles: Sequence[Any], drop: float, width: float = 480) -> None:
    """Put a legend `drop` points under the axes, in as many columns as fit `width` pixels."""
    widths = np.array([38 + 6 * len(handle.get_label()) for handle in handles])
    columns = len(widths)
    while columns > 1 and sum(map(max, np.array_split(widths, columns))) > 1.1 * width:
        columns -= 1
    legend = ax.legend(
        handles=handles,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=0.2 + drop / 8.5,
        ncols=max(columns, 1),
        frameon=False,
        fontsize=8.5,
        columnspacing=1.1,
        handletextpad=0.4,
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def _cropped(panel: Panel) -> View:
    """A map without its empty sides, so that a figure's layout can enlarge it."""
    view, points = panel.view, _xy([p for shape in panel.shapes for p in shape.points] or [0])
    margin = _MAP_MARGIN * view.pixel.real
    low, high = points.min(axis=0) - margin, points.max(axis=0) + margin
    x, y = (
        Axis(max(low[i], a.first), min(high[i], a.last)) for i, a in enumerate((view.x, view.y))
    )
    return view._replace(x=x, y=y)


def _set_view(ax: Axes, view: View) -> None:
    if view.is_map:
        ax.set_aspect("equal" if view.to_scale else "auto")
        ax.set_axis_off()
    else:
        name_axes(ax, view.x.name, view.y.name)
        for painted, axis in ((ax.xaxis, view.x), (ax.yaxis, view.y)):
            if axis.ticks is None:
                painted.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
            else:
                labels = [show(label) for _, label in axis.ticks]
                painted.set_ticks([at for at, _ in axis.ticks], labels, parse_math=False)
        if view.x.ticks:
            ax.tick_params("x", length=0, pad=8, labelrotation=90 if view.ticks_are_crowded else 0)
    ax.set(xlim=view.x[:2], ylim=view.y[:2])


def _xy(points: Any) -> Any:
    points = np.asarray(points, complex)
    return np.stack([points.real, points.imag], axis=-1)


def _dashes(appearance: Appearance) -> Any:
    if not appearance.dash:
        return "-"
    return 0, tuple(length / appearance.size for length in appearance.dash)


def _lines(
    ax: Axes, shapes: list[Shape], appearance: Appearance, ink: str, view: View, shared: Any
) -> None:
    lines = [_xy(shape.points) for shape in shapes]
    widths = [PIXEL * appearance.size * shape.scale for shape in shapes]
    if appearance.kind == "mesh":
        lines, widths = [pair for line in lines for pair in line.reshape(-1, 2, 2)], widths[:1]
    cap = "butt" if appearance.dash else "round"
    collection = LineCollection(
        lines,
        colors=ink,
        linewidths=widths,
        linestyles=[_dashes(appearance)],
        capstyle=cap,
        **shared,
    )
    ax.add_collection(collection, autolim=False)
    if appearance.head:
        ends = view.in_pixels(np.array([shape.points[-2:] for shape in shapes]))
        turns = np.exp(1j * np.angle(np.diff(ends)))
        sizes = [(PIXEL * appearance.head) ** 2 * shape.scale for shape in shapes]
        tips = _xy([shape.points[-1] for shape in shapes])
        heads = ax.scatter(*tips.T, s=sizes, color=ink, linewidths=0, **shared)
        heads.set_paths([Path(_xy(head), closed=True) for head in _ARROWHEAD * turns])


def _areas(
    ax: Axes, shapes: list[Shape], appearance: Appearance, ink: str, _: View, shared: Any
) -> None:
    edge: dict[str, Any] = {"fc": ink, "ec": "white", "lw": 0.6 if appearance.opacity == 1 else 0}
    if appearance.hollow:
        edge = {"fc": "none", "ec": ink, "lw": PIXEL * appearance.size}
        edge["linestyles"] = [_dashes(appearance)]
    areas = PolyCollection([_xy(shape.points) for shape in shapes], **edge, **shared)
    ax.add_collection(areas, autolim=False)


def _markers(
    ax: Axes, shapes: list[Shape], appearance: Appearance, ink: str, view: View, shared: Any
) -> None:
    points = _xy([s.points[0] for s in shapes]) + _xy([s.offset for s in shapes]) * _xy(view.pixel)
    sizes = [(PIXEL * appearance.size * shape.scale) ** 2 for shape in shapes]
    fill, edge, width = ("none", ink, 1.7) if appearance.hollow else (ink, "white", 0.6)
    form = _FORMS[appearance.form]
    ax.scatter(*points.T, sizes, marker=form, fc=fill, ec=edge, lw=width, clip_on=False, **shared)


def _texts(
    ax: Axes, shapes: list[Shape], appearance: Appearance, ink: str, _: View, shared: Any
) -> None:
    boxes = {
        "": None,
        "plain": {"boxstyle": "square,pad=0.12", "fc": "white", "ec": "none", "alpha": 0.85},
        "framed": {"boxstyle": "round,pad=0.22", "fc": "white", "ec": colour("road"), "lw": 0.6},
    }
    for shape in shapes:
        label = ax.annotate(
            show(shape.text),
            tuple(_xy(shape.points[0])),
            tuple(_xy(shape.offset * PIXEL)),
            textcoords="offset points",
            ha=_ALIGNMENTS[appearance.align],
            va="center_baseline",
            fontsize=PIXEL * appearance.size * shape.scale,
            weight="bold" if appearance.bold else "normal",
            color=ink,
            parse_math=False,
            bbox=boxes[appearance.box],
            **shared,
        )
        label.set_in_layout(False)


_PAINTERS = {"line": _lines, "mesh": _lines, "area": _areas, "marker": _markers, "text": _texts}


def _handle(entry: Entry) -> Any:
    """Return the artist that stands for an entry in matplotlib's legend."""
    label = show(entry.label)
    if not entry.style:
        return Line2D([], [], linestyle="", label=label)
    appearance = STYLES[entry.style]
    ink = colour(entry.colour or appearance.colour)
    if appearance.kind == "area":
        return Patch(color=ink, fill=not appearance.hollow, alpha=appearance.opacity, label=label)
    if appearance.kind == "marker":
        fill = "none" if appearance.hollow else ink
        return Line2D(
            [], [], marker=_FORMS[appearance.form], color=ink, mfc=fill, ls="", label=label
        )
    width, dashes = PIXEL * min(appearance.size, 8), _dashes(appearance)
    return Line2D([], [], color=ink, ls=dashes, lw=width, solid_capstyle="butt", label=label)
