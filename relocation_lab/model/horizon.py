"""What it means to keep the horizon. Every method and the check ask here, so that they agree.

A horizon such as 0.7 / 0.1 is a rounding error short of 7, and a tour of length 7 keeps it.
"""

import math

from .instance import Instance
from .metric import TOLERANCE


def longest_tour(instance: Instance) -> float:
    """The length that a tour may have: whole if the distances are, and infinite with no horizon."""
    latest = _with_tolerance(instance)
    return math.floor(latest) if instance.whole and latest < math.inf else latest


def in_time(finish: float, instance: Instance) -> bool:
    """Whether a tour that ends at this time keeps the horizon."""
    # A solver may have added the same real lengths in another order.
    return finish <= _with_tolerance(instance) * (1 if instance.whole else 1 + 1e-12)


def _with_tolerance(instance: Instance) -> float:
    if instance.horizon is None:
        return math.inf
    slack = TOLERANCE * instance.horizon + 1e-12
    return instance.horizon + (min(slack, 0.01) if instance.whole else slack)
