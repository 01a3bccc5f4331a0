"""Functions on tour arcs, with the tour unrolled from left to right."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from ..model.summary import show
from ..proofs import Case, Walk, load_function, transport_estimate, traverse_counter
from ..proofs.case import Arc
from ..proofs.counters import path_along_tour
from . import style
from .drawing import Points
from .picture import panels


def _unroll(ax: Axes, case: Case, top: float, name: str) -> dict[Arc, float]:
    """Put the nodes on the x axis, and return the middle of each tour arc."""
    middles, nodes, x = {}, [], -1.0
    for arc in case.tour_arcs:
        if arc[0].position == 0:
            x += 1
            nodes.append((x, arc[0]))
        middles[arc], x = x + 0.5, x + 1
        nodes.append((x, arc[1]))
    for cars, kind in ((1, "pickup"), (-1, "drop"), (0, "depot")):
        marker, colour = style.MARKERS[kind]
        at = [position for position, node in nodes if node.cars == cars]
        ax.scatter(
            at,
            [0] * len(at),
            42,
            colour,
            marker=marker,
            ec="white",
            lw=0.6,
            zorder=5,
            clip_on=False,
        )
    ax.set_xticks([])
    # Plain text is much faster to draw than ticks.
    for position, node in nodes if len(nodes) <= 40 else ():
        ax.annotate(
            show(node.label)[:9],
            (position, 0),
            (0, -7),
            textcoords="offset points",
            ha="center",
            va="top",
            size=8.5 if len(nodes) <= 24 else 7,
            rotation=90 * (len(nodes) > 12),
            parse_math=False,
        )
    ax.set(xlim=(-0.4, x + 0.4), ylim=(0, top))
    ax.set_yticks(range(0, int(top) + 1, 1 + int(top) // 10))
    style.name_axes(ax, "", name)
    ax.set_xlabel("tour arcs, each between its two nodes", fontsize=9.5, labelpad=27)
    return middles


def _bars(
    ax: Axes, x: Sequence[float], bottom: Points, height: Points, colour: str, ink: str
) -> None:
    left, right, top = np.subtract(x, 0.44), np.add(x, 0.44), bottom + height
    corners = np.stack(
        [np.c_[left, bottom], np.c_[left, top], np.c_[right, top], np.c_[right, bottom]], 1
    )
    ax.add_collection(PolyCollection(list(corners), fc=colour, ec="white", lw=0.6), autolim=False)
    for middle, low, value in zip(x, bottom, height, strict=True):
        if value and len(x) <= 30:
            ax.text(middle, low + 0.5, str(value), color=ink, ha="center", va="center", size=8.5)


def plot_counters(walk: Walk | Case, ax: Axes | None = None, *, steps: int | None = None) -> Axes:
    """The traverse counter on top of the given tour's load, under the line L + 1.

    Given only a case, it is the load alone, under the line L.
    """
    case = walk.case if isinstance(walk, Walk) else walk
    ax, L = ax or panels(size=(6.2, 3.8))[0], case.convoy_capacity
    load = np.array(list(load_function(case).values()), int)
    limit, highest, name = L, L, "cars"
    if isinstance(walk, Walk):
        limit, name = L + 1, "load + counter"
        highest = (load + list(traverse_counter(walk).values())).max(initial=limit)
    x = list(_unroll(ax, case, highest + 0.5, name).values())
    _bars(ax, x, 0 * load, load, style.LOAD, style.DEPOT)
    keys: list = [Patch(color=style.LOAD, label="load of the given tour")]
    if isinstance(walk, Walk):
        counter = np.array(list(traverse_counter(walk, steps).values()), int)
        _bars(ax, x, load, counter, style.COUNTER, "white")
        keys.append(Patch(color=style.COUNTER, label="counter"))
    ax.axhline(limit, color=style.PICKUP, linestyle="--", linewidth=1.4)
    keys.append(style.line_key(style.PICKUP, f"L{'+1' * (limit > L)} = {limit}", "--", 1.4))
    style.title(ax, "Counter on top of load" if limit > L else "The load on each tour arc")
    style.legend_below(ax, keys, 3, drop=40)
    return ax


def plot_spans(case: Case, ax: Axes | None = None, *, requests: int | None = None) -> Axes:
    """Each request along the tour arcs that it passes, with the number of actions inside it."""
    ax, arcs = ax or panels(size=(6.2, 3.8))[0], case.transport_arcs
    middles = _unroll(ax, case, len(arcs) + 0.7, "request (actions inside)")
    for row, request in enumerate(arcs[:requests], 1):
        x = np.array([middles[arc] for arc in path_along_tour(case, *request)])
        pieces = np.split(x, np.flatnonzero(np.diff(x) < 0) + 1)  # two, if it passes the depot
        starts, ends = [piece[0] - 0.5 for piece in pieces], [piece[-1] + 0.5 for piece in pieces]
        ax.hlines(
            [row] * len(pieces), starts, ends, style.TRANSPORT, [style.TRANSPORT_LINE], lw=1.8
        )
        for position, kind in ((starts[0], "pickup"), (ends[-1], "drop")):
            marker, colour = style.MARKERS[kind]
            ax.plot(position, row, marker, color=colour, markersize=7)
        ax.annotate(
            f"({len(x) - len(pieces)})",
            (pieces[0].mean(), row),
            (0, 4),
            textcoords="offset points",
            ha="center",
            size=8.5,
        )
    style.title(ax, "The requests along the tour")
    return ax


def plot_estimate(case: Case, ax: Axes | None = None, *, requests: int | None = None) -> Axes:
    """The transport estimate of the first `requests` requests (by default, all) and the load."""
    ax, load = ax or panels(size=(6.2, 3.8))[0], list(load_function(case).values())
    top = max(case.convoy_capacity, *transport_estimate(case).values()) + 0.5
    x = np.array(list(_unroll(ax, case, top, "requests or cars").values()))
    estimate = np.array(list(transport_estimate(case, requests).values()))
    _bars(ax, list(x), 0 * estimate, estimate, "#E3BCD4", style.DEPOT)
    ax.hlines(load, x - 0.5, x + 0.5, style.DROP, lw=2.4, zorder=4)
    keys = [
        Patch(color="#E3BCD4", label="transport estimate"),
        style.line_key(style.DROP, "load", width=2.4),
    ]
    style.title(ax, "How many requests pass each tour arc")
    style.legend_below(ax, keys, drop=40)
    return ax
