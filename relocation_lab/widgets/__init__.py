"""The explorers. Each is one call, and keeps its state in attributes for the next cell."""

from .builder import TourBuilder
from .depots import DepotsExplorer
from .estimate import EstimateExplorer
from .graph import GraphExplorer
from .walk import WalkExplorer
from .conjecture import ConjectureExplorer
from .factor import ChainExplorer, CounterexampleExplorer
from .flows import FlowExplorer
from .reopt import ReOptExplorer
from .source import show_source

__all__ = [
    "ChainExplorer",
    "ConjectureExplorer",
    "CounterexampleExplorer",
    "DepotsExplorer",
    "EstimateExplorer",
    "FlowExplorer",
    "GraphExplorer",
    "ReOptExplorer",
    "TourBuilder",
    "WalkExplorer",
    "show_source",
]
