"""The tags by which shapes in different panels know that they show the same thing."""

from ..proofs.case import Arc, Node


def node_tag(node: Node) -> str:
    """An action of a uniform tour, or its depot."""
    return f"node {node.driver}.{node.position}"


def arc_tag(arc: Arc) -> str:
    """A tour arc."""
    return f"arc {arc[0].driver}.{arc[0].position}"


def request_tag(arc: Arc) -> str:
    """A transport arc. It keeps its tag when it is sent to another drop."""
    return f"request {arc[0].driver}.{arc[0].position}"


def station_tag(station: str) -> str:
    """A station."""
    return f"station {station!r}"


def tour_tag(driver: int) -> str:
    """All of one driver's tour."""
    return f"tour {driver}"


def move_tag(driver: int, position: int) -> str:
    """A move of a tour; in a uniform tour that is the same as a tour arc."""
    return f"arc {driver}.{position}"
