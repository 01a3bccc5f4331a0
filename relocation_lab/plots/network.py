"""The time-expanded network, and flows in it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..drawing.labels import Labeller
from ..drawing.paint import plot
from ..drawing.scene import Axis, Entry, Line, Panel, Shape, Size, View
from ..drawing.styles import role, tour_colours
from ..model import TooLargeError
from ..solvers.flows import Flows
from ..solvers.network import Network
from .shape_tags import station_tag, tour_tag

_MOST_ARCS = 20_000
_MOST_IN_LEGEND = 8
LEAST_FLOW = 1e-6  # a smaller flow is a rounding error, and is not drawn


class Strand(NamedTuple):
    """One driver's flow on one arc, with the cars that it leads."""

    driver: int
    arc: int
    amount: float
    cars: float
    colour: str
    line: Line

    @property
    def tags(self) -> tuple[str, ...]:
        """Its tags, of which the first names this strand alone."""
        return f"flow {self.driver} {self.arc}", tour_tag(self.driver), "flows"


def strands(flows: Flows) -> Iterator[Strand]:
    """The flows of the drivers who leave home, side by side where they share an arc."""
    if flows.driver_flow is None or flows.car_flow is None:
        return
    network = flows.network
    drivers = (np.flatnonzero(network.cost @ flows.driver_flow > LEAST_FLOW) + 1).tolist()
    for position, (driver, colour) in enumerate(tour_colours(drivers).items()):
        shift = 0.11j * (position - (len(drivers) - 1) / 2)
        for arc in np.flatnonzero(flows.driver_flow[:, driver - 1] > LEAST_FLOW).tolist():
            tail = complex(network.departure[arc], network.tail[arc]) + shift
            head = complex(network.arrival[arc], network.head[arc]) + shift
            amount = flows.driver_flow.item(arc, driver - 1)
            cars = flows.car_flow.item(arc, driver - 1)
            yield Strand(driver, arc, amount, cars, colour, (tail, head))


def network_panel(network: Network, size: Size, flows: Flows | None = None) -> Panel:
    """Return the network with time running to the right. A larger flow is a thicker line."""
    if len(network.tail) > _MOST_ARCS:
        raise TooLargeError(f"{len(network.tail):,} arcs are too many to draw")
    instance, T, moves = network.instance, network.horizon, ~network.holdover
    stations = [instance.stations[instance.index(v)] for v in network.stations]
    names = tuple((row, f"{s.id[:22]} ({s.start}→{s.target})") for row, s in enumerate(stations))
    y = Axis(len(stations) - 0.6, -0.5, "station (start → target)", names)
    view = View(size, Axis(-0.4, T + 0.4, "time t"), y)
    ends = np.c_[network.departure + 1j * network.tail, network.arrival + 1j * network.head]
    mesh = tuple(ends[moves].ravel().tolist())
    shapes = [Shape("arcs", "grid", mesh, colour="" if flows else "road")] if mesh else []
    for row, s in enumerate(stations):
        style = "depot" if s.id in instance.drivers else role(s.surplus, "balanced")
        tags = (station_tag(s.id),)
        line, tip = (1j * row, T + 1j * row), f"holdover arcs at {s.id}"
        shapes.append(
            Shape(tags[0], "guide", line, "", "road" if flows else "", tip=tip, tags=tags)
        )
        scale = min(0.5, size[0] / (T + 1) / 40)
        shapes += [Shape(f"{row} {t}", style, (t + 1j * row,), scale=scale) for t in range(T + 1)]
    panel = Panel((flows or network).summary().title, view, shapes)
    if flows is None:
        return panel.adding((), Entry("relocation arc", "road"), Entry("holdover arc", "guide"))
    return _with_flows(panel, flows)


def _with_flows(panel: Panel, flows: Flows) -> Panel:
    shapes, legend, labeller = [], {}, Labeller(panel.view, ())
    who = "all drivers from depot no." if flows.model == "preemptive" else "driver"
    for strand in strands(flows):
        (u, departure), (v, arrival) = flows.network.ends(strand.arc)
        key, value = strand.tags[0], f"x = {strand.amount:.2g}, y = {strand.cars:.2g}"
        tip = f"{who} {strand.driver} from ({u}, {departure}) to ({v}, {arrival}): {value}"
        width = 0.25 + 1.3 * min(strand.amount, 2)
        shapes.append(
            Shape(key, "curve", strand.line, "", strand.colour, width, 0, tip, strand.tags, value)
        )
        legend[strand.driver] = Entry(f"{who} {strand.driver}", "curve", strand.colour)
        text = f"{strand.cars:.2g}" if strand.cars else ""
        if flows.relaxed and strand.amount % 1 and u != v:
            text = f"{strand.amount:.2g} | {strand.cars:.2g}"
        if text:
            tags = (*strand.tags, "cars")
            shapes += labeller.on(
                Shape(f"{key} cars", "weight", strand.line, text, strand.colour, tags=tags),
                (0.38, 0.62, 0.5, 0.25, 0.75),
            )
    meaning = "numbers: driver flow | cars" if flows.relaxed else "numbers: cars in the convoy"
    entries = [*list(legend.values())[:_MOST_IN_LEGEND], Entry(meaning)] if legend else []
    return panel.adding(shapes, *entries)


def plot_network(network: Network | Flows, ax: Axes | None = None) -> Axes:
    """Draw a time-expanded network, with a row for each station and time running to the right.

    Parameters
    ----------
    network
        The network. Given flows instead, each driver's arcs are drawn in their network, with the
        number of cars in the convoy.
    ax
        The axes to draw on. By default, those of a new figure.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Raises
    ------
    TooLargeError
        If the network has more than 20,000 arcs.
    """
    grid, flows = (network.network, network) if isinstance(network, Flows) else (network, None)
    return plot(lambda size: network_panel(grid, size, flows), ax, (8.5, 4.2))
