"""The Static Relocation Problem: solve it, draw it, and test the proofs about it."""

from . import examples, generate
from .api import solve
from .formats import load, load_result, save
from .model import *
from .solvers.exact import route_exactly
from .solvers.flows import solve_flows
from .solvers.insertion import pdp_insert
from .solvers.matching import matching_cost, minimal_matching
from .solvers.network import time_expanded_network
from .solvers.reopt import rematch, reopt_rounds
