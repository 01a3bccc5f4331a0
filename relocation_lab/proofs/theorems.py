"""The theorems and Example 5, each as a function from an instance to evidence."""

from collections.abc import Iterator

from .. import examples
from ..model import InputError, Instance, Request, Schedule, TooLargeError
from ..solvers.exact.optimum import solve_exact
from ..solvers.flows import Model, solve_flows
from ..solvers.insertion import insertions, next_choices
from ..solvers.matching import minimal_matching
from ..solvers.network import driving_times
from ..solvers.plan import Plan
from ..solvers.running.budget import Budget
from ..solvers.running.timed_reopt import solve_reopt
from .assumptions import broken_assumption, horizon_binds
from .evidence import Comparison, Evidence, breaks_no_rule
from .inequalities import chain, free_routing, optimum_of, ratio, within_factor
from .lemmas import counter_bounds, serves_feasibly

_MOST_REQUESTS_IN_ALL_ORDERS = 7


def theorem_1(instance: Instance, *, model: Model = "corrected") -> Evidence:
    """The time-expanded ILP gives an optimal non-preemptive schedule, or shows that none exists.

    This is Theorem 1 of the paper, with the constraints against preemption also at times 0 and T.

    Parameters
    ----------
    instance
        A small instance with positive integer distances.
    model
        `"corrected"`, or `"printed"` for the ILP as the paper prints it.

    Returns
    -------
    Evidence
        The ILP's value compared with the optimum, or whether both agree that there is none.
    """
    claim = "theorem-1-as-printed" if model == "printed" else "theorem-1"
    if outside := broken_assumption(instance):
        return Evidence(claim, instance, outside=outside)
    try:
        driving_times(instance, instance.ids)
    except InputError:
        return Evidence(claim, instance, outside="it needs positive integer distances")
    flows, optimum = solve_flows(instance, model), solve_exact(instance, Budget()).total_length
    if flows.status not in ("optimal", "infeasible"):
        raise KeyboardInterrupt  # with no time limit, only Ctrl-C ends the ILP early
    solvable = int(flows.value is not None), int(optimum is not None)
    same = Comparison(solvable[0], "==", solvable[1], "the ILP has a solution = a schedule exists")
    if flows.value is None or optimum is None:
        return Evidence(claim, instance, (same,))
    schedule = flows.schedule()
    support = (
        Comparison(
            schedule.total_length, "==", flows.value, "the flows' schedule = the ILP's value"
        ),
        breaks_no_rule(instance, schedule, "the flows' schedule"),
    )
    value = Comparison(flows.value, "==", optimum, "the ILP's value = the optimum")
    return Evidence(claim, instance, (value,), support)


def theorem_1_as_printed(instance: Instance) -> Evidence:
    """Theorem 1 without the constraints against preemption at times 0 and T. False.

    A driver can then borrow a car from the depot, as on `examples.depot_loan()`.

    Parameters
    ----------
    instance
        A small instance with positive integer distances.

    Returns
    -------
    Evidence
        The printed ILP's value, compared with the optimum.
    """
    return theorem_1(instance, model="printed")


def theorem_3(instance: Instance, *, factor: float | None = None) -> Evidence:
    """With one depot, the best routing of a minimal matching is within L + 1 of the optimum.

    This is Theorem 3 of the paper, with Step 2 solved exactly. The horizon must not bind.

    Parameters
    ----------
    instance
        An instance that is small enough to be solved exactly.
    factor
        Another factor, to try in place of the stated one.

    Returns
    -------
    Evidence
        The ratio compared with the factor. The steps of the proof are its `support`.

    Examples
    --------
    >>> evidence = theorem_3(examples.insertion_trap())
    >>> evidence.outcome, evidence.measured, evidence.bound
    ('holds', 1.0, 2)
    """
    outside = broken_assumption(instance, one_depot=True)
    return _factor_evidence("theorem-3", instance, outside, multiple=1, factor=factor)


def theorem_4(instance: Instance, *, factor: float | None = None) -> Evidence:
    """With backhaul and any number of depots, the factor is L + 1 as well.

    This is Theorem 4 of the paper, with Step 2 solved exactly. The horizon must not bind.

    Parameters
    ----------
    instance
        An instance that is small enough to be solved exactly.
    factor
        Another factor, to try in place of the stated one.

    Returns
    -------
    Evidence
        The ratio compared with the factor. The steps of the proof are its `support`.
    """
    outside = broken_assumption(instance, backhaul=True)
    return _factor_evidence("theorem-4", instance, outside, multiple=1, factor=factor)


def theorem_5(instance: Instance, *, factor: float | None = None) -> Evidence:
    """With symmetric distances and no backhaul, the factor for driving home is 2(L + 1).

    This is Theorem 5 of the paper, with Step 2 solved exactly. The horizon must not bind.

    Parameters
    ----------
    instance
        An instance that is small enough to be solved exactly.
    factor
        Another factor, to try in place of the stated one.

    Returns
    -------
    Evidence
        The ratio compared with the factor. The steps of the proof are its `support`.
    """
    outside = broken_assumption(instance, symmetric=True)
    return _factor_evidence("theorem-5", instance, outside, multiple=2, factor=factor)


def theorem_3_as_printed(instance: Instance) -> Evidence:
    """With one depot, PDP-Insert is within L + 1 in every order that Step 2 allows. False.

    This is Theorem 3 as the paper prints it. `examples.insertion_trap()` is a counterexample.

    Parameters
    ----------
    instance
        An instance that is small enough to be solved exactly.

    Returns
    -------
    Evidence
        The ratio of the worst order, compared with L + 1.

    Raises
    ------
    TooLargeError
        If the minimal matching has more than 7 requests.
    """
    if outside := broken_assumption(instance, one_depot=True):
        return Evidence("theorem-3-as-printed", instance, outside=outside)
    plan, order = max(_first_rounds(instance), key=lambda run: run[0].length)
    where = f"the order {order}"
    return _heuristic_evidence("theorem-3-as-printed", instance, plan.schedule(), where)


def reopt_with_rounds(instance: Instance, *, withdraw: int = 10, rounds: int = 100) -> Evidence:
    """With one depot, enough rounds bring Algorithm 1 within L + 1 from every first order. False.

    It starts from the worst order. If the instance is too large for the exact method, the best
    order stands in for the optimum, which can refute the claim but not confirm it.

    Parameters
    ----------
    instance
        An instance whose minimal matching has at most 7 requests.
    withdraw
        How many requests a round withdraws: N in the paper.
    rounds
        The number of rounds: Δ in the paper.

    Returns
    -------
    Evidence
        The ratio after these rounds, compared with L + 1.

    Raises
    ------
    TooLargeError
        If there are more requests, or the optimum is needed and cannot be computed.
    """
    claim = "reopt-with-rounds"
    if outside := broken_assumption(instance, one_depot=True):
        return Evidence(claim, instance, outside=outside)
    runs = sorted(_first_rounds(instance), key=lambda run: run[0].length)
    free = instance.replace(horizon=None)
    (best, _), (_, order) = runs[0], runs[-1]
    schedule = solve_reopt(
        free, Budget(), 0, withdraw=withdraw, rounds=rounds, order=order
    ).schedule
    assert schedule is not None
    where = f"the order {order}, N = {withdraw}, Δ = {rounds}"
    try:
        return _heuristic_evidence(claim, instance, schedule, where)
    except TooLargeError:
        found = _heuristic_evidence(claim, instance, schedule, where, optimum=best.schedule())
        if found:
            raise
        return found


def reopt_in_practice(instance: Instance, *, factor: float | None = None) -> Evidence:
    """Default ReOpt stays within L + 1 on small random instances. Observed; false in general.

    Parameters
    ----------
    instance
        A small instance whose tours are closed.
    factor
        Another factor, to try in place of the stated one.

    Returns
    -------
    Evidence
        The ratio of ReOpt's schedule to the optimum, compared with the factor.
    """
    if outside := broken_assumption(instance, backhaul=True):
        return Evidence("reopt-in-practice", instance, outside=outside)
    schedule = solve_reopt(instance.replace(horizon=None), Budget(), 0).schedule
    assert schedule is not None
    return _heuristic_evidence("reopt-in-practice", instance, schedule, "", factor)


def example_5(x: float, *, convoy_capacity: int = 1) -> Evidence:
    """The optimum is 7, but serving the matching takes x + 7 wherever the tour ends: no factor.

    This is Example 5 of the paper, with its lengths corrected. `examples.example_5` builds the
    instance that it checks.

    Parameters
    ----------
    x
        The length of the long roads. Below 4, the evidence has the outcome 'outside'.
    convoy_capacity
        The convoy capacity L. The example needs L = 1.

    Returns
    -------
    Evidence
        The length of the best routing of the matching, compared with x + 7.
    """
    if x < 4:
        return Evidence("example-5", x, outside="for x < 4 the long roads are short cuts")
    instance = examples.example_5(x, convoy_capacity=convoy_capacity)
    requests = minimal_matching(instance)
    routed = free_routing(instance)
    expected = len(set(requests) & {Request("a", "d"), Request("c", "b")})
    support = (
        Comparison(optimum_of(instance).total_length, "==", 7, "the optimum = 7"),
        Comparison(expected, "==", len(requests), "requests among a → d, c → b = all requests"),
    )
    grows = Comparison(routed.total_length, "==", x + 7, "best routing of the matching = x + 7")
    return Evidence("example-5", x, (grows,), support)


def _factor_evidence(
    claim: str, instance: Instance, outside: str, multiple: int, factor: float | None
) -> Evidence:
    """Compare the best routing's ratio with `factor`, by default `multiple`·(L + 1)."""
    if outside:
        return Evidence(claim, instance, outside=outside)
    proof = chain(instance)
    if outside := horizon_binds(instance, proof.optimum, proof.routed):
        return Evidence(claim, instance, outside=outside)
    name = "L+1" if multiple == 1 else "2(L+1)"
    proved = multiple * (instance.convoy_capacity + 1)
    statement = within_factor(proof.routed, proof.optimum.total_length, name, proved, factor)
    counter = max(counter_bounds(proof.walk), key=lambda item: item.tightness)
    support = (*proof.links, counter, *serves_feasibly(proof.walk))
    return Evidence(claim, instance, (statement,), support)


def _heuristic_evidence(
    claim: str,
    instance: Instance,
    schedule: Schedule,
    where: str,
    factor: float | None = None,
    optimum: Schedule | None = None,
) -> Evidence:
    """Compare a heuristic schedule's ratio with `factor`, by default L + 1."""
    optimum = optimum or optimum_of(instance)
    if outside := horizon_binds(instance, optimum, schedule):
        return Evidence(claim, instance, outside=outside)
    name, bound = ("L+1", instance.convoy_capacity + 1) if factor is None else (factor, factor)
    measured = ratio(schedule.total_length, optimum.total_length)
    what = f"heuristic / OPT ≤ {name}"
    return Evidence(claim, instance, (Comparison(measured, "<=", bound, what, where),))


def _first_rounds(instance: Instance) -> Iterator[tuple[Plan, list[int]]]:
    """Every plan that round 1 can make without a horizon, with its order."""
    requests = minimal_matching(instance)
    if len(requests) > _MOST_REQUESTS_IN_ALL_ORDERS:
        raise TooLargeError(f"{len(requests)} requests have too many orders to try them all")

    def runs(plan: Plan, order: list[int]) -> Iterator[tuple[Plan, list[int]]]:
        """Finish Step 2 in every order that prefers a request with a station already in a tour."""
        waiting = [i for i in range(len(requests)) if i not in order]
        if not waiting:
            yield plan, order
        for choice in next_choices(plan.stations, [requests[i] for i in waiting]):
            *_, last = insertions(plan, [requests[waiting[choice]]], None)
            yield from runs(last.plan, [*order, waiting[choice]])

    return runs(Plan.empty(instance.replace(horizon=None)), [])
