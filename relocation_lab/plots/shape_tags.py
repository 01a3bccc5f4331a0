"""The tags by which shapes in different panels know that they show the same thing."""

from ..proofs.case import Arc, Node


def node_tag(node: Node) -> str:
    """Return the tag of an action of a uniform tour, or of its depot."""
    return f"node {node.driver}.{node.position}"


def arc_tag(arc: Arc) -> str:
    """Return the tag of a tour arc."""
    return f"arc {arc[0].driver}.{arc[0].position}"


def request_tag(arc: Arc) -> str:
    """Return the tag of a transport arc, which stays when it is sent to another drop."""
    return f"request {arc[0].driver}.{arc[0].position}"


def station_tag(station: str) -> str:
    """Return the tag of a station."""
    return f"station {station!r}"


def tour_tag(driver: int) -> str:
    """Return the tag that all shapes of one driver's tour bear."""
    return f"tour {driver}"


def move_tag(driver: int, position: int) -> str:
    """Return the tag of a tour's move. In a uniform tour it is that of the tour arc."""
    return f"arc {driver}.{position}"
