"""How tight is L + 1? For a fixed tour and matching, the worst metric is a linear programme.

The variables are the distances and z. The triangle inequalities hold, the tour has length 1, the
matching costs no more than any other, and z is at most the length of each tour that serves the
matching. Maximise z. The tours are too many to list, so the exact router adds them as needed.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, permutations
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from ...model import Instance, TooLargeError, build_schedule
from ...model.errors import as_integer, number
from ...model.metric import Metric
from ...model.summary import Summarised, Summary
from ..case import Case
from ..exhaustive import all_patterns
from ..inequalities import chain, routing_of
from ..walks import algorithm_2, require_one_closed_tour

MAX_CARS_IN_ALL_CASES = 5
MAX_CARS_IN_ONE_CASE = 7
_LP_TOLERANCE = 1e-7
_MAX_DENOMINATOR = 10_000
_MAX_SCALE = 10**9  # so that scaled distances stay well within the model's limit
# The larger the scale, the less the amounts that break ties take from the ratio.
_SCALES_TO_TRY = [digit * 10**power for power in range(11) for digit in (1, 2, 5)]
_LEAST_SHORTFALL = 1e-8  # the nearest to the ratio that a user may ask these scales to come


@dataclass(frozen=True, repr=False)
class WorstCase(Summarised):
    """The distances that make the best routing of a matching longest, relative to a tour.

    The linear programme is solved in floating point, and read as the nearest fractions. `instance`
    confirms the ratio from below in integers.

    Parameters
    ----------
    ratio
        The supremum of the ratio.
    case
        The tour and the matching that reach it.
    distances
        The distances that reach it, scaled so that the tour has length 1. Some may be 0.
    """

    ratio: Fraction
    case: Case
    distances: tuple[tuple[Fraction, ...], ...]

    def instance(self, within: float = 0.01) -> Instance:
        """Build an instance that nearly reaches the ratio.

        Parameters
        ----------
        within
            How far the instance's ratio may fall short of `ratio`.

        Returns
        -------
        Instance
            An instance with positive integer distances and a unique minimal matching.
        """
        within = number(within, "within", _LEAST_SHORTFALL)
        plain = self.case.instance
        common = math.lcm(*(d.denominator for row in self.distances for d in row))
        integers = np.array([[int(d * common) for d in row] for row in self.distances])
        nudge = tie_breaker(self.case)
        name = f"worst-{len(self.case.pickups)}-cars-L{plain.convoy_capacity}"
        for scale in _SCALES_TO_TRY:
            instance = plain.replace(distances=scale * integers + nudge, name=name)
            if chain(instance).ratio >= self.ratio - Fraction(within):
                return instance
        raise RuntimeError(f"a bug: no instance comes within {within} of {self.ratio}")

    def summary(self) -> Summary:
        """Describe the worst case for display.

        Returns
        -------
        Summary
            The ratio, the case, and the distances in units of the tour's length.
        """
        ids = self.case.instance.ids
        rows = [(v, *row) for v, row in zip(ids, self.distances, strict=True)]
        title = f"Worst ratio {self.ratio}, against L+1 = {self.case.convoy_capacity + 1}"
        return Summary(title, self.case.summary().lines, ("from \\ to", *ids), rows)


def tie_breaker(case: Case) -> NDArray[np.int64]:
    """A metric of 1s and 2s on a pattern's stations, whose only minimal matching is the case's."""
    nudge = 2 - 2 * np.eye(len(case.nodes), dtype=int)
    for pickup, drop in case.transport_arcs:
        nudge[pickup.position, drop.position] = nudge[drop.position, pickup.position] = 1
    return nudge


def with_distances(case: Case, distances: NDArray[Any], scale: int, name: str) -> Case:
    """A pattern's case with these distances times `scale`, and ties broken for its requests."""
    scaled = as_integer(scale, "scale", 1, _MAX_SCALE) * distances + tie_breaker(case)
    instance = case.instance.replace(_metric=Metric(scaled, "distances"), name=name)
    lap = build_schedule(instance, [case.schedule.tours[0].stops])
    return Case.from_schedule(instance, lap, case.requests)


def worst_case(cars: int, convoy_capacity: int, *, symmetric: bool) -> WorstCase:
    """Find the worst ratio over all instances with one depot and a given number of cars.

    The ratio is that of the best routing of a minimal matching to the optimum. Theorem 3 of the
    paper bounds it by L + 1.

    Parameters
    ----------
    cars
        The number of cars to move.
    convoy_capacity
        The convoy capacity L.
    symmetric
        Whether each distance must be the same in both directions.

    Returns
    -------
    WorstCase
        The worst result of `worst_metric` over all patterns and assignments.

    Raises
    ------
    TooLargeError
        If there are more than 5 cars.

    Examples
    --------
    >>> worst = worst_case(2, 1, symmetric=True)
    >>> worst.ratio, chain(worst.instance(within=0.01)).ratio >= 1.49
    (Fraction(3, 2), True)
    """
    cars, L = as_integer(cars, "cars", 1), as_integer(convoy_capacity, "convoy_capacity", 1)
    if cars > MAX_CARS_IN_ALL_CASES:
        raise TooLargeError(
            f"all cases of {cars} cars are too many: the limit is {MAX_CARS_IN_ALL_CASES} cars. "
            "Use worst_metric on cases of your choice."
        )
    worst = None
    for pattern in all_patterns(cars, L):
        tour = Case.from_pattern(pattern, None, L)
        for case in map(tour.with_assignment, permutations(range(cars))):
            worst = _solve(case, symmetric, worst.ratio if worst else 0) or worst
    assert worst is not None
    return worst


def worst_metric(case: Case, *, symmetric: bool) -> WorstCase:
    """Find the worst distances for one tour and matching, by linear programming.

    Parameters
    ----------
    case
        A case with one closed tour. Only its pattern, its assignment and L are used.
    symmetric
        Whether each distance must be the same in both directions.

    Returns
    -------
    WorstCase
        The largest ratio of the best routing to the tour, over all distances for which the
        assignment is a minimal matching.

    Raises
    ------
    InputError
        If the case is not one closed tour.
    TooLargeError
        If it has more than 7 cars.
    """
    require_one_closed_tour(case)
    if len(case.pickups) > MAX_CARS_IN_ONE_CASE:
        raise TooLargeError(f"the worst-case LP takes at most {MAX_CARS_IN_ONE_CASE} cars")
    worst = _solve(
        Case.from_pattern(case.pattern, case.assignment, case.convoy_capacity), symmetric
    )
    assert worst is not None
    return worst


def _solve(case: Case, symmetric: bool, to_beat: Fraction | int = 0) -> WorstCase | None:
    """The LP of one case, or None as soon as it cannot beat a known ratio."""
    instance, size = case.instance, len(case.nodes)
    variable = np.arange(size * size).reshape(size, size)
    variable = np.minimum(variable, variable.T) if symmetric else variable
    z = size * size
    lp = highspy.Highs()
    lp.silent()
    upper = np.r_[1 - np.eye(size).ravel(), len(case.nodes)]
    lp.addVars(z + 1, np.zeros(z + 1), upper)
    lp.changeColCost(z, -1)

    def row(pairs: Iterable[tuple[str, str]]) -> NDArray[Any]:
        used = [variable[instance.index(u), instance.index(v)] for u, v in pairs]
        return np.bincount(used, minlength=z + 1).astype(float)

    def require(low: float, terms: NDArray[Any], high: float = np.inf) -> None:
        columns = np.flatnonzero(terms)
        lp.addRow(low, high, len(columns), columns, terms[columns])

    def matching(assigned: Case) -> NDArray[Any]:
        return row((request.origin, request.destination) for request in assigned.requests)

    i, j, k = np.transpose(list(permutations(range(size), 3)))
    sides = np.c_[variable[i, j], variable[j, k], variable[i, k]]
    n = len(sides)
    signs = np.tile([1.0, 1.0, -1.0], n)
    lp.addRows(n, np.zeros(n), np.full(n, np.inf), 3 * n, 3 * np.arange(n), sides.ravel(), signs)
    require(1, row(pairwise(case.schedule.tours[0].path)), 1)
    for other in permutations(case.assignment):
        require(0, matching(case.with_assignment(other)) - matching(case))

    serving = algorithm_2(case).schedule()
    while True:
        require(0, row(pairwise(serving.tours[0].path)) - np.eye(z + 1)[z])
        lp.run()
        values = np.maximum(lp.getSolution().col_value, 0)
        if values[z] <= to_beat + _LP_TOLERANCE:
            return None
        distances = values[variable]
        candidate = instance.replace(_metric=Metric(distances, "distances"))
        serving = routing_of(candidate, case.requests)
        if serving.total_length >= values[z] - _LP_TOLERANCE:
            break
    exact = tuple(tuple(_fraction(d) for d in line) for line in distances)
    return WorstCase(_fraction(values[z]), case, exact)


def _fraction(value: float) -> Fraction:
    return Fraction(value).limit_denominator(_MAX_DENOMINATOR)
