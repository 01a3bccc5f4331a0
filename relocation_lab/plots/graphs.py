"""Tour graphs, transport graphs and tour connection graphs, with a walk on them."""

import math

import numpy as np
from matplotlib.axes import Axes

from ..model.summary import show
from ..proofs import (
    Case,
    Walk,
    tour_connection_graph,
    transport_schedule_graph,
    traverse_counter,
)
from ..proofs.case import Arc, Node
from . import style
from .drawing import Labeller, Points, arrows, curves, fanned, frame
from .picture import panels


class _Rings:
    """Each tour on a circle of its own, clockwise from its depot at the top."""

    def __init__(self, case: Case) -> None:
        self.case, self.centre = case, _tour_centres(list(case.tours))
        self.radius = {j: 1.0 if len(case.tours) == 1 else 0.8 for j in case.tours}

    def at(self, driver: int, position: float | Points, outward: float = 0) -> Points:
        angle = math.pi / 2 - 2 * math.pi * np.asarray(position) / len(self.case.tours[driver])
        direction = np.stack([np.cos(angle), np.sin(angle)], axis=-1)
        return self.centre[driver] + (self.radius[driver] + outward) * direction

    def point(self, node: Node) -> Points:
        return self.at(node.driver, node.position)

    def tour_arcs(self, arcs: list[Arc]) -> Points:
        along = np.linspace(0, 1, 21)
        return np.array([self.at(tail.driver, tail.position + along) for tail, _ in arcs])

    def transport_arcs(self, arcs: list[Arc]) -> Points:
        starts, ends = (
            np.array([self.point(arc[i]) for arc in arcs]).reshape(-1, 2) for i in (0, 1)
        )
        # A chord bows toward its circle's centre, away from a parallel tour arc.
        inward = np.array([self.centre[p.driver] for p, _ in arcs]).reshape(-1, 2) - starts
        side = np.sign(((ends - starts)[:, ::-1] * [1, -1] * inward).sum(axis=1) + 1e-9)
        return curves(
            starts, ends, side * [0.22 if p.driver == q.driver else 0.24 for p, q in arcs]
        )


def _tour_centres(drivers: list[int]) -> dict[int, Points]:
    if len(drivers) <= 2:
        return {j: np.array([2.7 * i, 0.0]) for i, j in enumerate(drivers)}
    angles = math.pi * (1 - 1 / len(drivers)) - 2 * math.pi * np.arange(len(drivers)) / len(drivers)
    angles += math.pi / 6 * (len(drivers) == 3)
    points = 1.3 / math.sin(math.pi / len(drivers)) * np.c_[np.cos(angles), np.sin(angles)]
    return dict(zip(drivers, points, strict=True))


def plot_graph(
    case: Case | Walk,
    ax: Axes | None = None,
    *,
    transport: bool = True,
    weights: bool = False,
    steps: int | None = None,
    title: str | None = None,
) -> Axes:
    """The transport graph of a case, or without `transport` its tour graph; `weights` adds w.

    Given a walk, the numbers are the traverse counter after `steps` steps (by default, all).
    """
    walk = case if isinstance(case, Walk) else None
    case = case.case if isinstance(case, Walk) else case
    ax, rings = ax or panels(size=(5.4, 4.2))[0], _Rings(case)
    centres = np.array(list(rings.centre.values()) or [np.zeros(2)])
    reach = 1.27 if len(case.tours) == 1 else 1.17
    frame(ax, np.r_[centres - reach, centres + reach], 0.015)
    tour_lines = rings.tour_arcs(case.tour_arcs).reshape(-1, 21, 2)
    requests = case.transport_arcs if transport else []
    request_lines = rings.transport_arcs(requests)
    keys = [style.line_key(style.COUNTER, "tour arc")]
    keys += [style.line_key(style.TRANSPORT, "transport arc", style.TRANSPORT_LINE)] * transport
    notes: list[tuple[Points, str, str]] = []
    # A tour arc's number stands just outside its middle, clear of the arrowhead.
    outside = 0.13 if len(case.tours) == 1 else 0.19
    middles = [
        rings.at(v.driver, np.full(21, v.position + 0.5), outside) for v, _ in case.tour_arcs
    ]
    if walk:
        taken, counter = walk.steps[:steps], list(traverse_counter(walk, steps).values())
        served = {step.tail for step in taken if step.kind == "transport"}
        shades = [style.COUNTER if times else "#C3C8CF" for times in counter]
        arrows(ax, tour_lines, shades, [1.2 + 0.5 * min(times, 4) for times in counter], head=11)
        shades = [style.TRANSPORT if pickup in served else "#E3BCD4" for pickup, _ in requests]
        arrows(ax, request_lines, shades, 1.8, style.TRANSPORT_LINE)
        notes = [(line, str(n), style.COUNTER) for line, n in zip(middles, counter, strict=True)]
        if steps is not None and walk.steps:
            here = taken[-1].head if taken else walk.steps[0].tail
            ax.scatter(*rings.point(here), s=480, color=style.HALO, lw=0, zorder=0.5)
            for step in taken[-1:]:
                draw = rings.tour_arcs if step.kind == "tour" else rings.transport_arcs
                arrows(ax, draw([(step.tail, step.head)]), style.HALO, 9, head=0, zorder=0.5)
            keys.append(style.line_key(style.HALO, "last step", width=6))
    else:
        arrows(ax, tour_lines, style.COUNTER)
        arrows(ax, request_lines, style.TRANSPORT, 1.8, style.TRANSPORT_LINE)
        for arcs, lines, colour in (
            (case.tour_arcs, middles, style.COUNTER),
            (requests, request_lines, style.TRANSPORT),
        ) * weights:
            notes += [
                (line, show(case.weight(a)), colour) for a, line in zip(arcs, lines, strict=True)
            ]
    _draw_nodes(ax, rings, notes, [tour_lines, request_lines])
    kind = (
        ("Transport" if transport else "Tour")
        if len(case.tours) == 1
        else ("Transport schedule" if transport else "Schedule")
    )
    default = "The walk, and the counter of each tour arc" if walk else f"{kind} graph"
    style.title(ax, default if title is None else title)
    style.legend_below(ax, keys, 3)
    return ax


def _draw_nodes(
    ax: Axes, rings: _Rings, notes: list[tuple[Points, str, str]], lines: list[Points]
) -> None:
    nodes = rings.case.nodes
    if not nodes:
        return
    points = np.array([rings.point(node) for node in nodes])
    crowded = len(nodes) > 22 or len(rings.case.tours) > 2
    for cars, kind in ((1, "pickup"), (-1, "drop"), (0, "depot")):
        marker, colour = style.MARKERS[kind]
        chosen = points[[node.cars == cars for node in nodes]]
        ax.scatter(
            *chosen.T, s=60 if crowded else 120, marker=marker, c=colour, ec="white", zorder=4
        )
    if len(nodes) > 60:
        return
    labeller = Labeller(ax, points, lines)
    for node, point in zip(nodes, points, strict=True):
        outward = point - rings.centre[node.driver]
        labeller.beside(point, node.label, 8.5 if crowded else 10, math.atan2(*outward[::-1]))
    for line, text, colour in notes:
        labeller.along(line, text, 8 if crowded else 9.5, color=colour, weight="bold")


def plot_connections(
    case: Case | Walk, ax: Axes | None = None, *, steps: int | None = None
) -> Axes:
    """The tour connection graph. Given a walk, the arcs that it has taken are dark."""
    walk = case if isinstance(case, Walk) else None
    case = case.case if isinstance(case, Walk) else case
    ax = ax or panels(size=(4.6, 3.8))[0]
    graph = tour_connection_graph(transport_schedule_graph(case))
    centre = _tour_centres(list(graph))
    points = np.array(list(centre.values()))
    frame(ax, np.r_[points - 0.9, points + 0.9], 0.02)
    edges = list(graph.edges(data="request"))
    pairs = [(u, v) for u, v, _ in edges]
    lines = curves(
        [centre[u] for u, _ in pairs], [centre[v] for _, v in pairs], fanned(pairs, 0.2, 0.3)
    )
    taken = walk.steps[:steps] if walk else ()
    served = {step.tail for step in taken if step.kind == "transport"}
    shades = [style.TRANSPORT if not walk or arc[0] in served else "#E3BCD4" for _, _, arc in edges]
    arrows(ax, lines, shades, 1.8, style.TRANSPORT_LINE, 12)
    here = taken[-1].head.driver if taken else None
    fills = [style.HALO if j == here and steps is not None else "white" for j in graph]
    ax.scatter(*points.T, s=2100, c=fills, ec=style.COUNTER, lw=1.6, zorder=4)
    for j, point in centre.items():
        text = f"tour {j}\n{graph.in_degree(j)} in, {graph.out_degree(j)} out"
        ax.text(point[0], point[1], text, ha="center", va="center", size=7.5, zorder=5)
    style.title(ax, "Tour connection graph")
    key = style.line_key(style.TRANSPORT, "request between tours", style.TRANSPORT_LINE)
    style.legend_below(ax, [key])
    return ax
