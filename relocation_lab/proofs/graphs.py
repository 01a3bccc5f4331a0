"""The paper's graphs, as networkx multigraphs: a tour arc and a transport arc can be parallel.

An arc's key is 'tour' or 'transport', and its `weight` is a distance.
"""

import networkx as nx

from ..model import InputError
from .case import Case


def schedule_graph(case: Case) -> nx.MultiDiGraph:
    """A node for each action and for each tour's depot, and a tour arc for each move."""
    graph: nx.MultiDiGraph = nx.MultiDiGraph()
    graph.add_nodes_from(case.nodes)
    for arc in case.tour_arcs:
        graph.add_edge(*arc, key="tour", weight=case.weight(arc))
    return graph


def transport_schedule_graph(case: Case) -> nx.MultiDiGraph:
    """The schedule graph, with a transport arc for each request."""
    graph = schedule_graph(case)
    for arc in case.transport_arcs:
        graph.add_edge(*arc, key="transport", weight=case.weight(arc))
    return graph


def tour_graph(case: Case) -> nx.MultiDiGraph:
    """The schedule graph of a single tour."""
    return schedule_graph(require_one_tour(case))


def transport_graph(case: Case) -> nx.MultiDiGraph:
    """The transport schedule graph of a single tour.

    >>> list(transport_graph(Case.from_pattern("+-")).edges)
    [(D, p1⁺, 'tour'), (p1⁺, q1⁻, 'tour'), (p1⁺, q1⁻, 'transport'), (q1⁻, D, 'tour')]
    """
    return transport_schedule_graph(require_one_tour(case))


def tour_connection_graph(graph: nx.MultiDiGraph) -> nx.MultiDiGraph:
    """Shrink each tour of a transport schedule graph to a node: its driver."""
    connections: nx.MultiDiGraph = nx.MultiDiGraph()
    connections.add_nodes_from(node.driver for node in graph)
    for tail, head in graph.edges():
        if tail.driver != head.driver:
            connections.add_edge(tail.driver, head.driver, request=(tail, head))
    return connections


def require_one_tour(case: Case) -> Case:
    """The case, if exactly one driver is busy in it."""
    if len(case.tours) != 1:
        raise InputError(
            f"this needs one tour, but the case has {len(case.tours)}; see merge_tours"
        )
    return case
