"""Lesson 2's ILP for one driver, in six pieces: the objective, and (C1) to (C5)."""

from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..drawing.labels import Labeller
from ..drawing.paint import plot
from ..drawing.scene import Entry, Panel, Shape, Size
from ..model import Instance, Station
from ..plots.network import network_panel
from ..solvers.flows import Flows, flow_constraints
from ..solvers.network import time_expanded_network
from .marking import Unanswered, Wrong, define, demand
from .stand_ins import STAND_INS

# Where each constraint is in the list of `flow_constraints`, for one driver.
_ROWS = {"C1": slice(0, 1), "C2": slice(1, 4), "C3": slice(4, 5), "C4": slice(5, 7)}
_LARGEST_FLOW = 9  # more than the test network needs; it keeps a wrong model bounded
_TILTS = 8
_STEEPEST_TILT = 5  # the most that a tilt adds to a variable's cost, or takes from it
_COST_DECIMALS = 3  # further ones are the solver's noise
_VERBS = ("wrongly allows", "wrongly forbids")


def plain_network(instance: Instance) -> SimpleNamespace:
    """Return the time-expanded network of an instance with one driver, as lists and numbers."""
    graph = time_expanded_network(instance)
    network = SimpleNamespace(graph=graph, arcs=range(len(graph.tail)), w=graph.cost.tolist())
    network.home, network.L, network.T = instance.homes[0], instance.convoy_capacity, graph.horizon
    network.nodes = [(v, t) for v in instance.ids for t in range(network.T + 1)]
    network.tail, network.head = zip(*map(graph.ends, network.arcs), strict=True)
    network.start = {station.id: station.start for station in instance.stations}
    network.target = {station.id: station.target for station in instance.stations}
    return network


def _constraint(rows: slice, network: Any, x: Any, y: Any, s: Any) -> list:
    return flow_constraints(network.graph, "corrected", x[:, None], y[:, None], s)[rows]


def _flow(network: Any) -> Any:
    import cvxpy as cp

    return cp.Variable(len(network.arcs), integer=True, bounds=[0, None])


STAND_INS.update({name: partial(_constraint, rows) for name, rows in _ROWS.items()})
STAND_INS.update({"objective": lambda network, x: network.graph.cost @ x, "C5": _flow})


def plot_flows(network: Any, flows: Any, title: str, ax: Axes | None = None) -> Axes:
    """Draw the values of x, y and s, whichever constraints they break."""
    graph, (x, y, s) = network.graph, np.round([flow.value for flow in flows], 2)
    tail, head = graph.departure + 1j * graph.tail, graph.arrival + 1j * graph.head
    driver = Entry("driver (x=1 unless written)", "curve", "tour0")
    legend = [driver, Entry("cars without a driver", "span", "transport")]

    def panel(size: Size) -> Panel:
        grid = network_panel(graph, size, Flows(graph, "corrected", False, "unknown"))
        shapes, labeller = list(grid.shapes), Labeller(grid.view, ())
        for a in np.flatnonzero(abs(x) + abs(y) + abs(s)):
            style, colour = ("curve", "tour0") if x[a] else ("span", "transport")
            shapes.append(Shape(f"flow {a}", style, (tail[a], head[a]), colour=colour))
            values = {"x": 0 if x[a] == 1 else x[a], "y": y[a], "s": s[a]}
            text = " ".join(f"{name}={value:g}" for name, value in values.items() if value)
            label = Shape(f"values {a}", "length", (tail[a], head[a]), text, colour)
            shapes += labeller.on(label, (0.5, 0.25, 0.75)) if text else []
        return Panel(title, grid.view, shapes, legend)

    return plot(panel, ax, (8, 3))


def _solutions(network: Any, model: dict[str, Any]) -> Any:
    """Yield the least cost and the flows; first as they are, then under randomly tilted costs."""
    import cvxpy as cp

    flows = [model["C5"](network) for _ in "xys"]
    values = cp.hstack(flows)
    tilt, rng = cp.Parameter(values.size, value=np.zeros(values.size)), np.random.default_rng(0)
    cost = cp.Minimize(model["objective"](network, flows[0]) + tilt @ values)
    rows = [row for name in _ROWS for row in model[name](network, *flows)]
    problem = cp.Problem(cost, [*rows, values <= _LARGEST_FLOW, values >= -_LARGEST_FLOW])
    for _ in range(1 + _TILTS):
        yield round(problem.solve(solver="HIGHS"), _COST_DECIMALS), flows
        tilt.value = rng.integers(-_STEEPEST_TILT, _STEEPEST_TILT + 1, values.size)


def _mark(name: str, answer: Any) -> str:
    """Compare the ILP that has the reader's piece with the right one, so any form of it passes."""
    demand(callable(answer), "Answer with the function itself, without calling it.")
    stations = [Station("D", 1, 1), Station("a", 5, 1), Station("b", 1, 5)]
    roads = [("D", "a", 1), ("a", "b", 1), ("b", "a", 1), ("b", "D", 2), ("a", "D", 1)]
    shuttle = Instance(stations, drivers={"D": 1}, convoy_capacity=3, horizon=10, arcs=roads)
    network = plain_network(shuttle)
    own = _solutions(network, STAND_INS | {name: answer})
    for tilted, (least, right_flows) in enumerate(_solutions(network, STAND_INS)):
        try:
            cost, flows = next(own)
        except (Wrong, Unanswered):
            raise
        except Exception as error:
            raise Wrong(f"No ILP can be built with it: {error!r:.250}") from None
        if cost != least:
            fault = f"has the least cost {cost:g}, but OPT is {least:g}"
            fault = "has no solution" if cost == np.inf else fault
            lax, strict = ("underprices", "overprices") if name == "objective" else _VERBS
            title = f"Your model {lax} these flows"
            if cost > least:
                flows, title = right_flows, f"Your model {strict} this solution"
            if tilted:
                fault = "finds OPT, but differs from the lesson's on other flows"
            picture = plot_flows(network, flows, title)
            raise Wrong(f"On a shuttle with L = 3, your model {fault}. {title}.", picture)
    return "With your piece, the ILP agrees with the lesson's in every test."


for _name in ("objective", *_ROWS, "C5"):
    define(_name)(partial(_mark, _name))
