"""The chain of inequalities behind Theorems 3, 4 and 5, on a true optimum."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..model import InputError, Instance, Request, Schedule
from ..model.instance import tours_are_closed
from ..model.metric import at_most
from ..model.summary import Summarised, Summary
from ..solvers.exact.optimum import route_exactly, solve_exact
from ..solvers.matching import matching_cost, minimal_matching
from ..solvers.running.budget import Budget
from .case import Arc, Case
from .counters import close_distance, transport_estimate, traverse_counter
from .evidence import Comparison
from .uniform import close_tours
from .walks import Walk, algorithm_2, algorithm_3


@dataclass(frozen=True)
class Term:
    """One quantity of the chain, and why the one before it is no larger."""

    name: str
    value: float
    reason: str


@dataclass(frozen=True, repr=False)
class Chain(Summarised):
    """The chain of inequalities that proves Theorems 3 to 5, evaluated on one instance.

    Parameters
    ----------
    optimum
        An optimal schedule.
    routed
        The shortest schedule that serves the minimal matching and drives home.
    walk
        The walk that Algorithm 2 or 3 constructs from the optimum and the matching.
    terms
        The quantities of the chain, from the optimum up to the proved bound. Each has a `name`, a
        `value`, and the `reason` why the one before it is no larger.
    """

    optimum: Schedule
    routed: Schedule
    walk: Walk
    terms: tuple[Term, ...]

    @property
    def ratio(self) -> float:
        """The best routing of the matching over the optimum; 1 if both are 0."""
        return ratio(self.routed.total_length, self.optimum.total_length)

    @property
    def links(self) -> tuple[Comparison, ...]:
        """The inequalities between each term and the next."""
        return tuple(
            Comparison(low.value, "<=", high.value, f"{low.name} ≤ {high.name}")
            for low, high in pairwise(self.terms)
        )

    def summary(self) -> Summary:
        """Describe the chain for display.

        Returns
        -------
        Summary
            A table of the terms and their reasons, with ✗ at any inequality that fails.
        """
        signs = ["", *("≤" if link else "✗" for link in self.links)]
        rows = [
            (sign, t.name, t.value, t.reason) for sign, t in zip(signs, self.terms, strict=True)
        ]
        return Summary(f"Chain, ratio {self.ratio:.3g}", (), ("", "term", "value", "why"), rows)


def ratio(length: float, optimum: float) -> float:
    """Return length / optimum, where 0 / 0 is 1 and any other x / 0 is infinite."""
    if optimum:
        return length / optimum
    return float("inf") if length else 1.0


def within_factor(
    routed: Schedule, optimum: float, name: str, proved: int, other: float | None
) -> Comparison:
    """Compare a routing's ratio with the proved factor, or with another if one is given."""
    name, factor = (name, proved) if other is None else (f"{other:g}", other)
    measured = ratio(routed.total_length, optimum)
    return Comparison(measured, "<=", factor, f"best routing / OPT ≤ {name}")


def optimum_of(instance: Instance) -> Schedule:
    """An optimal schedule when the horizon is taken away."""
    schedule = solve_exact(instance.replace(horizon=None), Budget()).schedule
    assert schedule is not None, "without a horizon every instance has a schedule"
    return schedule


def routing_of(
    instance: Instance, requests: Sequence[Request], drive_home: bool = True
) -> Schedule:
    """The best routing of some requests when the horizon is taken away."""
    schedule = route_exactly(instance.replace(horizon=None), requests, drive_home=drive_home)
    assert schedule is not None, "without a horizon all requests can be served"
    return schedule


def free_routing(instance: Instance) -> Schedule:
    """The best routing of the matching, if its tours may end wherever the optimum's may."""
    return routing_of(instance, minimal_matching(instance), drive_home=False)


def chain(instance: Instance, requests: Sequence[Request] | None = None) -> Chain:
    """Evaluate each term in the proof of Theorems 3 to 5 of the paper.

    The terms are computed independently, from an exact optimum. The horizon is ignored.

    Parameters
    ----------
    instance
        An instance that is small enough to be solved exactly.
    requests
        One of several minimal matchings. By default, that of `minimal_matching`.

    Returns
    -------
    Chain
        The terms, and the schedules and the walk that they measure.

    Raises
    ------
    InputError
        If the requests are not a minimal matching.
    TooLargeError
        If the instance is too large for the exact methods.

    Examples
    --------
    >>> from relocation_lab import examples
    >>> all(chain(examples.figure_2()).links)
    True
    """
    minimal = minimal_matching(instance)
    requests = minimal if requests is None else requests
    if not at_most(matching_cost(instance, requests), matching_cost(instance, minimal)):
        raise InputError("these requests are not a minimal matching")
    optimum, routed = optimum_of(instance), routing_of(instance, requests)
    case = Case.from_schedule(instance, close_tours(instance, optimum), requests)
    walk = algorithm_2(case) if len(case.tours) == 1 else algorithm_3(case)
    return chain_along(walk, optimum, routed)


def chain_along(walk: Walk, optimum: Schedule, routed: Schedule) -> Chain:
    """Evaluate the terms for any walk that serves the matching on the closed optimum."""
    case, instance = walk.case, walk.case.instance
    L, close = case.convoy_capacity, close_distance(case)

    def weighted(times: dict[Arc, int]) -> float:
        return sum(how_often * case.weight(arc) for arc, how_often in times.items())

    empty = weighted(traverse_counter(walk))
    terms = [
        Term("OPT", optimum.total_length, ""),
        Term(
            "best routing of the matching",
            routed.total_length,
            "that routing is a feasible schedule",
        ),
        Term(
            "constructed schedule",
            walk.schedule().total_length,
            "the constructed schedule serves the matching too",
        ),
        Term(
            "Σ counter·w + matching",
            empty + matching_cost(instance, case.requests),
            "the schedule only cuts corners of the walk",
        ),
        Term(
            "Σ counter·w + close requests",
            empty + matching_cost(instance, close.requests),
            "the matching is minimal",
        ),
        Term(
            "Σ (counter + estimate)·w",
            empty + weighted(transport_estimate(close)),
            "no request is longer than the tour arcs that it passes",
        ),
    ]
    bound = (L + 1) * case.schedule.total_length
    if tours_are_closed(instance):
        terms.append(Term("(L+1)·OPT", bound, "counter + estimate ≤ L+1 on every arc"))
    else:
        terms.append(Term("(L+1)·closed optimum", bound, "counter + estimate ≤ L+1 on every arc"))
        doubled = 2 * (L + 1) * optimum.total_length
        terms.append(Term("2(L+1)·OPT", doubled, "the way home is no longer than the way out"))
    return Chain(optimum, routed, walk, tuple(terms))
