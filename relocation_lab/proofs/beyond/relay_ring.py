"""Symmetric instances with L = 1 whose ratio tends to 2. Lesson 13 proves it.

One car must get half way round a ring, and every other place on the ring has a pickup and a drop.
The optimum hands the car on like a relay baton. The matching sends it straight, and a driver who
carries it can serve nothing on the way.
"""

import numpy as np

from ...model.errors import as_integer
from ..case import MAX_PATTERN_CARS, Case
from .worst_case import with_distances


def relay_ring(half: int, scale: int = 10**6) -> Case:
    """Build a symmetric instance with L = 1 whose ratio tends to 2 as the ring grows.

    The ratio tends to 2 − 1/`half` as `scale`, the length of a road, grows.

    Parameters
    ----------
    half
        Half the number of roads in the ring, from 2 to 100.
    scale
        The length of a road. Every distance gets 1 or 2 on top, to break ties.

    Returns
    -------
    Case
        One lap of the ring, with the unique minimal matching. The instance is its `instance`.

    Raises
    ------
    InputError
        If an argument is out of range.

    Examples
    --------
    >>> relay_ring(2).transport_arcs
    [(p1⁺, q2⁻), (p2⁺, q1⁻), (p3⁺, q3⁻)]
    """
    k = as_integer(half, "half", 2, MAX_PATTERN_CARS // 2)
    case = Case.from_pattern("+-" * (2 * k - 1), [k - 1, *range(k - 1), *range(k, 2 * k - 1)])
    places = np.array([0, 0, *np.repeat(range(1, k), 2), k, *np.repeat(range(k + 1, 2 * k), 2)])
    apart = abs(places - places[:, None])
    return with_distances(case, np.minimum(apart, 2 * k - apart), scale, f"relay-ring-{k}")
