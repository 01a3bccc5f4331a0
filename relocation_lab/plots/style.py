"""One visual language: Okabe and Ito's colour-blind-safe palette, and a shape for each role."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

PICKUP, DROP, DEPOT = "#D55E00", "#0072B2", "#222222"
TRANSPORT, HIGHLIGHT, COUNTER, LOAD = "#B0458A", "#E69F00", "#4D5866", "#56B4E9"
FAINT, MUTED, HALO = "#D5D8DC", "#6B7280", "#FFE08A"
TRANSPORT_LINE = (0, (5, 1.6, 1, 1.6))

MARKERS = {
    "pickup": ("^", PICKUP),
    "drop": ("v", DROP),
    "depot": ("s", DEPOT),
    "balanced": ("o", "#A9AFB8"),
}
_TOURS = ["#009E73", "#E69F00", "#56B4E9", "#332288", "#999933", "#882255", "#4D5866", "#CC6677"]


def tour_colour(position: int) -> str:
    """The colour of the first, second, … tour in a picture."""
    return _TOURS[position % len(_TOURS)]


def tour_colours(drivers: Sequence[int]) -> list[str]:
    """Each driver keeps a colour from picture to picture, unless two would then share one."""
    own = [tour_colour(driver - 1) for driver in drivers]
    return own if len(set(own)) == len(own) else [tour_colour(i) for i in range(len(drivers))]


def role(cars: int) -> str:
    """The key in MARKERS for a task or an action."""
    return "pickup" if cars > 0 else "drop" if cars < 0 else "balanced"


def signed(cars: int) -> str:
    """+2 or −2."""
    return f"{cars:+}".replace("-", "−")


def marker_key(kind: str, label: str | None = None) -> Line2D:
    """A legend entry for a kind of station."""
    marker, colour = MARKERS[kind]
    return Line2D([], [], marker=marker, color=colour, linestyle="", label=label or kind)


def line_key(colour: str, label: str, style: Any = "-", width: float = 1.8) -> Line2D:
    """A legend entry for a kind of arc."""
    return Line2D([], [], color=colour, linestyle=style, linewidth=width, label=label)


def legend_below(ax: Axes, keys: Sequence[Any], columns: int = 4, drop: float = 0) -> None:
    """A legend `drop` points under the axes, where it hides nothing."""
    legend = ax.legend(
        handles=keys,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=0.2 + drop / 8.5,
        ncols=columns,
        frameon=False,
        fontsize=8.5,
        columnspacing=1.1,
        handletextpad=0.4,
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def title(ax: Axes, text: str) -> None:
    """A title in which a dollar sign is a dollar sign."""
    ax.set_title(text, fontsize=10.5, y=1, parse_math=False)  # a fixed y saves measuring the axes


def name_axes(ax: Axes, x: str, y: str) -> None:
    """Named axes without a box around them."""
    ax.set_xlabel(x, fontsize=9.5, labelpad=4)
    ax.set_ylabel(y, fontsize=9.5)
    ax.tick_params(labelsize=8.5)
    ax.spines[["top", "right"]].set_visible(False)
