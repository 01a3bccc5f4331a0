"""The time-expanded network, and flows in it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from ..model import TooLargeError
from ..model.summary import show
from ..solvers.flows import Flows
from ..solvers.network import Network
from . import style
from .drawing import Labeller, curves
from .picture import panels

_MOST_ARCS = 20_000


def plot_network(network: Network | Flows, ax: Axes | None = None) -> Axes:
    """Time runs to the right. Given flows, each driver's arcs are drawn with the convoy's load."""
    flows = network if isinstance(network, Flows) else None
    network = network.network if isinstance(network, Flows) else network
    if len(network.tail) > _MOST_ARCS:
        raise TooLargeError(f"{len(network.tail):,} arcs are too many to draw")
    ax = ax or panels(size=(8.5, 4.2))[0]
    lines = draw_grid(ax, network, faint=flows is not None)
    if flows:
        draw_flows(ax, flows, lines)
    else:
        keys = [style.line_key("#9AA1AB", "relocation arc", width=1)]
        style.legend_below(ax, [*keys, style.line_key(style.MUTED, "holdover arc", ":")], drop=30)
    style.title(ax, (flows or network).summary().title)
    return ax


def draw_grid(ax: Axes, network: Network, faint: bool) -> np.ndarray:
    """Draw the nodes and arcs, and return each arc's curve."""
    instance, rows, T = network.instance, len(network.stations), network.horizon
    lines = curves(np.c_[network.departure, network.tail], np.c_[network.arrival, network.head])
    straight, holds = lines[:, [0, -1]], network.holdover
    colour = "#E6E8EB" if faint else "#9AA1AB"
    ax.add_collection(LineCollection(list(straight[~holds]), colors=colour, linewidths=0.6))
    ax.hlines(range(rows), 0, T, style.FAINT if faint else style.MUTED, ":", linewidth=1.2)
    kinds = [
        "depot" if v in instance.drivers else style.role(instance.tasks.get(v, 0))
        for v in network.stations
    ]
    for kind, (marker, colour) in style.MARKERS.items():
        nodes = np.meshgrid(range(T + 1), [row for row in range(rows) if kinds[row] == kind])
        ax.scatter(*nodes, s=min(22, 500 / (T + 1)), marker=marker, color=colour, lw=0, zorder=4)
    states = [instance.stations[instance.index(v)] for v in network.stations]
    names = [f"{show(s.id)} ({s.start}→{s.target})" for s in states]
    ax.set_yticks(range(rows), names, parse_math=False)
    ax.xaxis.set_major_locator(MaxNLocator(16, integer=True))
    ax.set(xlim=(-0.4, T + 0.4), ylim=(rows - 0.6, -0.5))
    style.name_axes(ax, "time t", "station (start → target)")
    return lines


def draw_flows(ax: Axes, flows: Flows, lines: np.ndarray) -> None:
    """Draw each driver flow as thick as it is large, with the cars that it leads."""
    if flows.driver_flow is None or flows.car_flow is None:
        return
    keys, notes = [], []
    columns = np.flatnonzero(flows.network.cost @ flows.driver_flow > 1e-6)
    colours = style.tour_colours((columns + 1).tolist())
    for position, column in enumerate(columns):
        colour, amount = colours[position], flows.driver_flow[:, column]
        used = np.flatnonzero(amount > 1e-6)
        shifted = lines[used] + [0, 0.09 * (position - (len(columns) - 1) / 2)]
        widths = 0.4 + 2.4 * np.minimum(amount[used], 2)
        ax.add_collection(LineCollection(list(shifted), colors=colour, linewidths=widths, zorder=3))
        who = "drivers of depot" if flows.model == "preemptive" else "driver"
        keys.append(style.line_key(colour, f"{who} {column + 1}", width=2.6))
        for line, arc in zip(shifted, used, strict=True):
            cars = flows.car_flow[arc, column]
            if flows.relaxed and amount[arc] % 1 and not flows.network.holdover[arc]:
                notes.append((line, f"{amount[arc]:.2g} | {cars:.2g}"))
            elif cars:
                notes.append((line, f"{cars:.2g}"))
    labeller = Labeller(ax, np.zeros((1, 2)))
    for line, text in notes:
        labeller.along(line, text, 8.5, weight="bold")
    meaning = "numbers: driver flow | cars" if flows.relaxed else "numbers: cars in the convoy"
    style.legend_below(ax, [*keys[:8], style.line_key("none", meaning)], 5, drop=30)
