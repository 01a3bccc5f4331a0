"""Small charts: the chain of inequalities, ReOpt's rounds, and experiments."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from matplotlib.axes import Axes

from ..drawing.notebook_axes import panels
from ..drawing.paint import BELOW_AXIS, colour, legend_below, name_axes, plot
from ..drawing.scene import Axis, Entry, Line, Panel, Shape, Size, View
from ..drawing.styles import tour_colour
from ..model.summary import count, show
from ..proofs import Chain
from ..solvers.reopt import Round
from .bars import bars_panel, sum_bar

if TYPE_CHECKING:
    import pandas as pd

# The lines of Theorem 3's proof that lead to each term. Two terms make up line (1).
LINES = {2: 1, 3: 1, 4: 2, 5: 3, 6: 4}
_SUPERSCRIPTS = "⁰¹²³⁴"
_MARKERS = "oDsPX*"


def sign_before(chain: Chain, term: int) -> str:
    """The relation to the term before, with the number that the proof gives it."""
    if not term:
        return ""
    number = f"⁽{_SUPERSCRIPTS[LINES[term]]}⁾" if term in LINES else ""
    return ("≤" if chain.links[term - 1] else "✗ >") + number


def plot_chain(chain: Chain, ax: Axes | None = None, *, term: int | None = None) -> Axes:
    """Draw the terms in the proof of Theorem 3 of the paper as bars, from the top down.

    Where the chain of inequalities holds, no bar is shorter than the one above it.

    Parameters
    ----------
    chain
        The terms, as `proofs.chain` returns them.
    ax
        The axes to draw on. By default, those of a new figure.
    term
        The position in `chain.terms` of a bar to highlight. By default, none.

    Returns
    -------
    Axes
        The axes that were drawn on.
    """
    bars = []
    for i, t in enumerate(chain.terms):
        part = t.value, "highlight" if i == term else "road"
        bars.append(sum_bar(f"{sign_before(chain, i)} {t.name}".strip(), part))
    return plot(lambda size: bars_panel("The chain of inequalities", bars, "length", size), ax)


def stairs(points: Sequence[complex]) -> Line:
    """A line that keeps each point's height until the next."""
    steps = [(old, complex(new.real, old.imag)) for old, new in pairwise([*points, points[-1]])]
    return tuple(point for step in steps for point in step)


def range_of(values: Sequence[float], name: str) -> Axis:
    """An axis with some room around the values."""
    low, high = min(values, default=0), max(values, default=1)
    room = 0.08 * (high - low) or 1
    return Axis(low - room, high + room, name)


def rounds_panel(rounds: Sequence[Round], size: Size, upto: int | None = None) -> Panel:
    """The length after each round, and the best so far. Rounds that left cars are gaps."""
    lengths = [r.plan.length for r in rounds if not r.plan.unserved]
    view = View(size, Axis(0.5, len(rounds) + 0.5, "round"), range_of(lengths, "total length"))
    shown = list(enumerate(rounds[:upto], 1))
    shapes = [
        Shape(
            f"round {n}", "dot", (n + 1j * r.plan.length,), tip=f"round {n}: {show(r.plan.length)}"
        )
        for n, r in shown
        if not r.plan.unserved
    ]
    if best := [n + 1j * r.best.length for n, r in shown if not r.best.unserved]:
        shapes.append(Shape("best", "curve", stairs(best), colour="tour0"))
    legend = [Entry("this round", "dot"), Entry("best so far", "curve", "tour0")]
    return Panel(f"ReOpt after {count(len(shown), 'round')}", view, shapes, legend)


def plot_rounds(
    rounds: Sequence[Round], ax: Axes | None = None, *, upto: int | None = None
) -> Axes:
    """Draw the total length after each round of ReOpt, and the best so far.

    A round that left some cars unserved has no dot.

    Parameters
    ----------
    rounds
        The rounds of one run, in order.
    ax
        The axes to draw on. By default, those of a new figure.
    upto
        How many rounds to draw. By default, all. The axes have room for all in any case.

    Returns
    -------
    Axes
        The axes that were drawn on.
    """
    return plot(lambda size: rounds_panel(rounds, size, upto), ax, (6.2, 3.4))


def plot_runs(
    runs: "pd.DataFrame", x: str, y: str, ax: Axes | None = None, *, log_x: bool = False
) -> Axes:
    """Draw one column of a table of runs against another, with each method's median.

    Each run is a faint marker. Methods whose labels agree up to the first comma, such as 'search, 1
    s' and 'search, 5 s', share a colour, and a line joins their medians.

    Parameters
    ----------
    runs
        A table from `experiments.run`. Rows without a value in `x` or `y` are left out.
    x
        The column for the horizontal axis.
    y
        The column for the vertical axis.
    ax
        The axes to draw on. By default, those of a new figure.
    log_x
        Whether the horizontal axis is logarithmic.

    Returns
    -------
    Axes
        The axes that were drawn on.
    """
    ax, keys = ax or panels()[0], []
    runs = runs.dropna(subset=[x, y])
    families = runs.groupby(runs["method"].str.split(",").str[0], sort=False)
    for position, (family, rows) in enumerate(families):
        marker = _MARKERS[position % len(_MARKERS)]
        style: dict = {"color": colour(tour_colour(position)), "marker": marker}
        ax.plot(rows[x], rows[y], linestyle="", alpha=0.3, markersize=4, mew=0, **style)
        medians = rows.groupby("method")[[x, y]].median().sort_values(x)
        keys += ax.plot(medians[x], medians[y], markersize=7, label=f"{family} (median)", **style)
    ax.set_xscale("log" if log_x else "linear")
    name_axes(ax, x, y)
    legend_below(ax, keys, BELOW_AXIS)
    return ax
