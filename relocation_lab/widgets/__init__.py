"""The explorers. Each is one call, and keeps its state in attributes for the next cell."""

from .builder import TourBuilder
from .chain import ChainExplorer
from .conjecture import ConjectureExplorer
from .counterexample import CounterexampleExplorer
from .depots import DepotsExplorer
from .estimate import EstimateExplorer
from .flows import FlowExplorer
from .girth import GirthExplorer
from .graph import GraphExplorer
from .nesting import NestingExplorer
from .out_and_back import OutAndBackExplorer
from .reopt import ReOptExplorer
from .search import SearchExplorer
from .segments import SegmentsExplorer
from .shares import SharesExplorer
from .source import show_source
from .walk import WalkExplorer

__all__ = [
    "ChainExplorer",
    "ConjectureExplorer",
    "CounterexampleExplorer",
    "DepotsExplorer",
    "EstimateExplorer",
    "FlowExplorer",
    "GirthExplorer",
    "GraphExplorer",
    "NestingExplorer",
    "OutAndBackExplorer",
    "ReOptExplorer",
    "SearchExplorer",
    "SegmentsExplorer",
    "SharesExplorer",
    "TourBuilder",
    "WalkExplorer",
    "show_source",
]
