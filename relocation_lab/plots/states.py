"""The states (station, load), and flows in them."""

from collections.abc import Mapping
from typing import NamedTuple

from matplotlib.axes import Axes

from ..drawing.labels import Labeller
from ..drawing.paint import plot
from ..drawing.scene import Axis, Entry, Panel, Shape, Size, View, bow
from ..drawing.styles import signed
from ..model import InputError, Instance
from ..model.instance import require_instance
from ..model.limits import require_at_most
from ..model.summary import show
from ..solvers.bounds.states import StateGraph
from ..solvers.running.budget import Budget
from .network import LEAST_FLOW

MOST_STATES = 200
_LONGEST_NAME = 22  # letters
_APART = 0.2  # arriving is drawn so far left of its station's tick, and leaving so far right
_LEAST_BOW_SPAN, _BOW_PIXELS, _CLEAR_PIXELS = 480, 80, 7  # shorter moves bow less
_LEFTWARD_SHARES = 0.6, 0.5, 0.7, 0.4, 0.3  # moves that start together part toward their heads


class State(NamedTuple):
    """Arriving at a station with a load, or leaving it. The depot's state has no station."""

    station: str | None = None
    load: int = 0
    leaving: bool = False


StateArc = tuple[State, State]


def state_arcs(graph: StateGraph) -> list[StateArc]:
    """Return the arc of each of the graph's columns."""
    loads, c = range(graph.L + 1), graph.columns
    states = [
        State(v, i, out) for out in (False, True) for v in graph.instance.tasks for i in loads
    ]
    states += [State()] * (graph.nodes - graph.states)
    return [(states[i], states[j]) for i, j in zip(c.source, c.target, strict=True)]


def states_panel(
    title: str, tasks: Mapping[str, int], L: int, labels: Mapping[StateArc, object], size: Size
) -> Panel:
    """Return a chart of these stations' states and some arcs, each tagged with its `str`."""
    stations, loads = [None, *tasks], range(L + 1)
    names = [f"{v[:_LONGEST_NAME]} {signed(task)}" for v, task in tasks.items()]
    x = Axis(-0.3, len(names) + 0.5, "station and task", tuple(enumerate(["depot", *names])))
    view = View(size, x, Axis(-0.4 * L, 1.22 * L, "load", tuple((i, str(i)) for i in loads)))

    def at(state: State) -> complex:
        shift = _APART if state.leaving else -_APART
        return complex(stations.index(state.station) + (shift if state.station else 0), state.load)

    shapes, labeller = [Shape("depot", "depot", (0j,))], Labeller(view, ())
    for state in (State(v, i, out) for v in tasks for i in loads for out in (False, True)):
        tag, colour = str(state), "ink" if state.leaving else ""
        shapes.append(Shape(tag, "balanced", (at(state),), "", colour, tags=(tag, "states")))
    corner = complex(view.x.first, view.y.first)
    # Short arcs come first, since they have the least room for their labels.
    for tail, head in sorted(labels, key=lambda arc: abs(at(arc[1]) - at(arc[0]))):
        # Bowed in pixels, since the two axes have different scales.
        start, end, tag = view.in_pixels(at(tail)), view.in_pixels(at(head)), str((tail, head))
        bend = -_BOW_PIXELS / max(abs(end - start), _LEAST_BOW_SPAN)
        bend, colour = (bend, "tour0") if tail.load == head.load else (0, "transport")
        pixels, unit = bow(start, end, bend, _CLEAR_PIXELS), view.pixel
        line = tuple(corner + complex(p.real * unit.real, p.imag * unit.imag) for p in pixels)
        shapes.append(Shape(tag, "arc", line, "", colour, 0.85, tags=(tag,)))
        if text := str(labels[tail, head]):
            label = Shape(f"{tag} f", "weight", line, text, colour, tags=(tag,))
            leftward = end.real < start.real
            shapes += labeller.on(label, _LEFTWARD_SHARES) if leftward else labeller.on(label)
    legend = [Entry("arrive", "balanced"), Entry("leave", "balanced", "ink")]
    legend += [Entry("move", "arc", "tour0"), Entry("action", "arc", "transport")]
    return Panel(title, view, shapes, legend)


def plot_states(instance: Instance, ax: Axes | None = None) -> Axes:
    """Draw the cheapest flow of drivers through the states (station, load).

    This is an optimal solution of the linear relaxation behind the lower bound, before any cut is
    added. Arcs that no tour within the horizon can use are left out. The number on an arc is its
    flow of drivers.

    Parameters
    ----------
    instance
        A small instance.
    ax
        The axes to draw on. By default, those of a new figure.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If no car has to move, or if the relaxation is infeasible.
    TooLargeError
        If the stations with a task have more than 200 states.
    """
    from ..solvers.bounds.warm_lp import WarmLP  # HiGHS loads only when it is needed

    if not require_instance(instance).tasks:
        raise InputError("no car is moved in this city")
    L = instance.convoy_capacity
    require_at_most(len(instance.tasks) * (L + 1), MOST_STATES, "states for one picture")
    graph = StateGraph(instance)
    value, flow, _ = WarmLP(graph, Budget()).solve()
    if flow is None:
        raise InputError("not even a fractional flow keeps the horizon")
    flows = zip(state_arcs(graph), flow, strict=True)
    labels = {arc: f"{f:.2g}" for arc, f in flows if f > LEAST_FLOW}
    title = f"States (station, load): value {show(value)}"
    return plot(lambda size: states_panel(title, instance.tasks, L, labels, size), ax, (5, 3.6))
