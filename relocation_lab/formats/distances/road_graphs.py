"""Real one-way distances from a networkx road graph."""

import math
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from ...model import InputError
from ...model.errors import number
from ...model.limits import MAX_DISTANCE, MAX_STATIONS, require_at_most
from ...model.metric import Metric, connected, on_the_globe
from ...model.summary import show
from ..draft import Draft
from ..message_parts import warn

_BLOCK = 64  # stations at a time, because each gives a row as long as the whole road graph
_FAR = 1 / 4  # of the town's width: a station so far from its node is off the road graph


def use_roads(draft: Draft, graph: Any, weight: str | None) -> None:
    """Take the distances from shortest paths. A station is the node of its id, or the nearest."""
    if not isinstance(graph, nx.Graph) or not graph:
        raise InputError("roads must be a networkx graph with nodes")
    require_at_most(len(draft.stations), MAX_STATIONS, "stations")
    edges = list(graph.edges(data=True))
    weight = weight or ("length" if edges and "length" in edges[0][2] else "weight")
    index, lengths = {node: i for i, node in enumerate(graph)}, dict[tuple[int, int], float]()
    for u, v, data in edges:
        what, arc = f"roads: {weight!r} of the edge {u!r} → {v!r}", (index[u], index[v])
        length = number(data.get(weight), what, 0, MAX_DISTANCE)
        lengths[arc] = min(length, lengths.get(arc, length))
    ends = np.array(list(lengths), np.int32).reshape(-1, 2).T
    matrix = csr_array((np.array(list(lengths.values()), float), ends), shape=(len(index),) * 2)

    nodes, how = _station_nodes(draft, graph)
    rows = np.array([index[node] for node in nodes])
    sources = np.split(rows, range(_BLOCK, len(rows), _BLOCK))
    blocks = [dijkstra(matrix, graph.is_directed(), block)[:, rows] for block in sources]
    draft.metric = Metric(connected(draft.ids, np.concatenate(blocks)), "distances")
    draft.notes.append(f"Distances are shortest paths by {weight!r} in the road graph; {how}.")


def _station_nodes(draft: Draft, graph: Any) -> tuple[list[Any], str]:
    """Return each station's node, and words that say how the nodes were chosen."""
    found, keys = draft.points(), (data.keys() for data in graph.nodes.values())
    # Integer nodes with coordinates are junctions, even if a station has the same number.
    located = found and all({"x", "y"} <= known or {"lat", "lon"} <= known for known in keys)
    by_id = {str(node): node for node in graph if isinstance(node, str) or not located}
    missing = [v for v in draft.ids if v not in by_id]
    if not missing:
        return [by_id[v] for v in draft.ids], "each station is the node of its id"
    if not found or not located:
        raise InputError(
            f"roads: station {missing[0]!r} is no node of the graph. To use the nearest node, "
            "stations and nodes all need coordinates (x and y, or lat and lon)."
        )
    # A map that was cut out of a larger one has dead ends at its border.
    parts = nx.strongly_connected_components if graph.is_directed() else nx.connected_components
    largest = max(parts(graph), key=len)
    core = [node for node in graph if node in largest]
    points, on_globe = found
    axes = [("x", "x", math.inf), ("y", "y", math.inf)]
    if on_globe:  # OSMnx calls the longitude x
        axes = [("lat", "y", 90), ("lon", "x", 180)]

    def coordinate(node: Any, key: str, other_key: str, most: float) -> float:
        value = graph.nodes[node].get(key, graph.nodes[node].get(other_key))
        return number(value, f"roads: the {key} of node {node!r}", -most, most)

    places = [[coordinate(node, *axis) for axis in axes] for node in core]
    gaps, nearest = KDTree(on_the_globe(places) if on_globe else places).query(points)
    unit = " m" if on_globe else ""
    worst = f"{show(float(gaps.max()))}{unit} away ({draft.ids[gaps.argmax()]!r})"
    if gaps.max() > _FAR * np.ptp(points, axis=0).max() > 0:
        warn(f"the connected part of the road graph misses a station: one is {worst}")
    return [core[i] for i in nearest], f"each station uses the nearest node, at most {worst}"
