"""The explorers. Each is one call, and keeps its state in attributes for the next cell."""

from .explorers.chain import ChainExplorer
from .explorers.conjecture import ConjectureExplorer
from .explorers.counterexample import CounterexampleExplorer
from .explorers.depots import DepotsExplorer
from .explorers.estimate import EstimateExplorer
from .explorers.fair_shares import SharesExplorer
from .explorers.flows import FlowExplorer
from .explorers.girth import GirthExplorer
from .explorers.graph import GraphExplorer
from .explorers.nesting import NestingExplorer
from .explorers.out_and_back import OutAndBackExplorer
from .explorers.reopt import ReOptExplorer
from .explorers.search_and_bound import SearchExplorer
from .explorers.segments import SegmentsExplorer
from .explorers.tour_builder import TourBuilder
from .explorers.triples import TriplesExplorer
from .explorers.two_way import TwoWayExplorer
from .explorers.walk import WalkExplorer
from .runtime.keep_work import keep_work
from .source_code import show_source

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
    "TriplesExplorer",
    "TwoWayExplorer",
    "WalkExplorer",
    "keep_work",
    "show_source",
]
