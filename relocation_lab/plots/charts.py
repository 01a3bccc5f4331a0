"""Small charts: the chain of inequalities, ReOpt's rounds, and experiments."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..model.summary import count, show
from ..proofs import Chain
from ..solvers.reopt import Round
from . import style
from .picture import panels

if TYPE_CHECKING:
    import pandas as pd


def ranked_bars(
    ax: Axes, rows: Sequence[tuple[str, float]], marked: Sequence[int], axis: str, slots: int = 6
) -> None:
    """Horizontal bars from the top down, each under its own caption."""
    values, y = [value for _, value in rows], np.arange(len(rows))
    colours = [style.HIGHLIGHT if i in marked else "#B9C0C9" for i in y]
    ax.barh(y + 0.62, values, 0.4, color=colours)
    longest = max([*values, 0]) or 1
    for i, (caption, _) in enumerate(rows):
        weight = "bold" if i in marked else "normal"
        ax.text(0.012 * longest, i + 0.33, show(caption), size=8.5, weight=weight, parse_math=False)
    ax.set(xlim=(0, 1.02 * longest), ylim=(max(len(rows), slots), -0.1), yticks=[])
    ax.xaxis.set_major_locator(MaxNLocator(5))
    style.name_axes(ax, axis, "")


def plot_chain(chain: Chain, ax: Axes | None = None, *, term: int | None = None) -> Axes:
    """The terms of the proof from the top down. No bar may be shorter than the one above it."""
    ax = ax or panels()[0]
    signs = ["", *("≤ " if link else "✗ > " for link in chain.links)]
    rows = [
        (f"{s}{t.name} = {show(t.value)}", t.value) for s, t in zip(signs, chain.terms, strict=True)
    ]
    ranked_bars(ax, rows, [] if term is None else [term], "length")
    style.title(ax, "The chain of inequalities")
    return ax


def plot_rounds(
    rounds: Sequence[Round], ax: Axes | None = None, *, upto: int | None = None
) -> Axes:
    """The length after each round of ReOpt, and the best so far. Rounds that left cars are gaps."""
    ax = ax or panels(size=(6.2, 3.4))[0]
    own, best = (
        [np.nan if plan.unserved else plan.length for plan in plans]
        for plans in ([r.plan for r in rounds], [r.best for r in rounds])
    )
    x = np.arange(1, len(rounds) + 1)
    ax.plot(x, own, " ")  # fixes the scale, so that stepping does not move the axes
    dots = ax.plot(x[:upto], own[:upto], "o", color=style.MUTED, markersize=4, label="this round")
    colour = style.tour_colour(0)
    line = ax.step(x[:upto], best[:upto], where="post", color=colour, lw=2, label="best so far")
    ax.set_xlim(0.5, len(rounds) + 0.5)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    ax.yaxis.set_major_locator(MaxNLocator(5))
    style.name_axes(ax, "round", "total length")
    style.title(ax, f"ReOpt after {count(len(x[:upto]), 'round')}")
    style.legend_below(ax, [*dots, *line], drop=30)
    return ax


def plot_runs(
    runs: "pd.DataFrame", x: str, y: str, ax: Axes | None = None, *, log_x: bool = False
) -> Axes:
    """Two columns of a table from `experiments.run`: each run faintly, and each method's median.

    A label such as 'search, 1 s' shares its colour and its line with the others before the comma.
    """
    ax, keys = ax or panels()[0], []
    runs = runs.dropna(subset=[x, y])
    families = runs.groupby(runs["method"].str.split(",").str[0], sort=False)
    for position, (family, rows) in enumerate(families):
        look: dict = {"color": style.tour_colour(position), "marker": "oDsPX*"[position % 6]}
        ax.plot(rows[x], rows[y], linestyle="", alpha=0.3, markersize=4, mew=0, **look)
        medians = rows.groupby("method")[[x, y]].median().sort_values(x)
        keys += ax.plot(medians[x], medians[y], markersize=7, label=f"{family} (median)", **look)
    ax.set_xscale("log" if log_x else "linear")
    style.name_axes(ax, x, y)
    style.legend_below(ax, keys, drop=32)
    return ax
