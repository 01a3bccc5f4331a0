import math
from itertools import pairwise, permutations

import networkx as nx
import pytest
from hypothesis import given

import relocation_lab as rl
from relocation_lab import proofs, strategies
from relocation_lab.solvers.exact.tightened import solve_tightened
from relocation_lab.solvers.machinery.budget import Budget
from tests.support import optimum, share, tiny_set


@pytest.mark.parametrize("method", ["exact", "ilp"])
def test_every_optimum_and_infeasibility_of_the_tiny_set(method):
    for instance, best in tiny_set():
        result = rl.solve(instance, method)
        status = "infeasible" if best is None else "optimal"
        assert (result.status, result.total_length, result.lower_bound) == (status, best, best)


def test_the_tightened_model_finds_each_optimum_without_reopts_help():
    for instance, best in tiny_set():
        result = solve_tightened(instance, math.inf if best is None else best + 2, Budget())
        assert result.total_length == best
        assert best is None or rl.check(instance, result.schedule)


@given(strategies.instances(horizon=None, longest=5))
def test_exact_equals_ilp_and_reopt_is_no_shorter(instance):
    exact, ilp = rl.solve(instance, "exact"), rl.solve(instance, "ilp")
    reopt = rl.solve(instance, rounds=10)
    assert (exact.status, exact.total_length) == (ilp.status, ilp.total_length)
    assert reopt.status == "unknown" or exact.total_length <= reopt.total_length
    assert reopt.schedule or instance.horizon is not None


@given(strategies.instances(depots=1, max_cars=3, shortest=0))
def test_exact_routing_equals_brute_force(instance):
    requests = proofs.uniform_requests(rl.minimal_matching(instance))
    stops = [stop for r in requests for stop in ((r.origin, 1), (r.destination, -1))]
    lengths = []
    for order in permutations(range(len(stops))):
        if all(order.index(i) < order.index(i + 1) for i in range(0, len(stops), 2)):
            tour = rl.build_tour(instance, [stops[i] for i in order])
            lengths += [tour.length] * (max(tour.loads) <= instance.convoy_capacity)
    assert rl.route_exactly(instance, rl.minimal_matching(instance)).total_length == min(lengths)


@given(strategies.instances(depots=2, symmetric=False))
def test_exact_routing_ends_at_home_unless_it_may_and_is_told_to_end_anywhere(instance):
    requests = rl.minimal_matching(instance)
    home, free = (rl.route_exactly(instance, requests, drive_home=flag) for flag in (True, False))
    assert all(tour.start == tour.end for tour in home.tours) and rl.check(instance, free)
    assert free.total_length <= home.total_length
    assert not instance.backhaul or free.total_length == home.total_length


def test_with_backhaul_the_routing_is_not_tempted_by_another_depot():
    # Ending at D2 would favour p → q last. The way home from there is long.
    roads = [("D1", "p", 1), ("p", "q", 1), ("q", "D2", 1), ("D2", "D1", 50), ("q", "r", 3)]
    roads += [("D1", "r", 1), ("r", "s", 1), ("s", "p", 1), ("s", "D1", 9)]
    tasks = {"D1": 0, "D2": 0, "p": 1, "q": -1, "r": 1, "s": -1}
    stations = [rl.Station(v, max(t, 0), max(-t, 0)) for v, t in tasks.items()]
    city = rl.Instance(stations, drivers={"D1": 1, "D2": 0}, convoy_capacity=1, arcs=roads)
    requests = [rl.Request("p", "q"), rl.Request("r", "s")]
    assert rl.route_exactly(city, requests, drive_home=False).total_length == 15
    assert (
        rl.route_exactly(city.replace(backhaul=False), requests, drive_home=False).total_length == 5
    )
    assert rl.route_exactly(city.replace(backhaul=False), requests).total_length == 15


@pytest.mark.parametrize(("room", "value"), [(None, 7), (1, 7), (0, None)])
def test_the_preemptive_model_parks_cars_only_where_there_is_room(room, value):
    # The first driver must leave m at time 1 to get home, and the second gets there at time 2.
    stations = [rl.Station("o", 1, 0), rl.Station("m", capacity=room), rl.Station("u", 0, 1)]
    roads = [("o", "m", 1), ("m", "o", 3), ("u", "m", 2), ("m", "u", 1)]
    city = rl.Instance(stations, drivers={"o": 1, "u": 1}, convoy_capacity=1, horizon=4, arcs=roads)
    assert rl.solve_flows(city, "preemptive").value == value
    assert rl.solve_flows(city).status == "infeasible"


@given(strategies.instances(horizon=None))
def test_scaling_to_real_distances_scales_the_optimum(instance):
    horizon = None if instance.horizon is None else instance.horizon * 0.1
    scaled, best = (
        instance.replace(distances=instance.distances * 0.1, horizon=horizon),
        optimum(instance),
    )
    assert optimum(scaled) == (None if best is None else pytest.approx(best * 0.1))


@share(0.2)
@given(strategies.instances(max_cars=2, max_drivers=2, horizon=None, longest=3))
def test_relaxations_are_lower_bounds(instance):
    best = optimum(instance)
    for model, relaxed in (("corrected", True), ("preemptive", False), ("preemptive", True)):
        assert best is None or rl.solve_flows(instance, model, relaxed=relaxed).value <= best + 1e-6


def test_the_plain_model_on_the_tiny_instances_with_a_short_horizon():
    short = [(i, best) for i, best in tiny_set() if i.horizon is not None and i.horizon <= 7]
    assert len(short) == 19
    for instance, best in short:
        flows = rl.solve_flows(instance)
        assert flows.value == best
        assert best is None or rl.check(instance, flows.schedule())


def test_the_depot_loan_and_the_fractional_driver():
    ring = rl.examples.depot_loan()
    assert [rl.solve_flows(ring, m).value for m in ("printed", "preemptive", "corrected")] == [
        3,
        3,
        6,
    ]
    assert not rl.check(ring, rl.solve_flows(ring, "printed").schedule())
    half = rl.solve_flows(ring.replace(convoy_capacity=2), relaxed=True)
    assert half.value == 3
    with pytest.raises(rl.InputError, match="a bound, not a schedule"):
        half.schedule()


def test_the_network_is_acyclic_and_holds_each_tour_as_a_path():
    graph = rl.time_expanded_network(rl.examples.depot_loan()).to_networkx()
    assert nx.is_directed_acyclic_graph(graph)
    assert all(graph.has_edge(*arc) for arc in pairwise(zip("DuoDuoD", range(7), strict=True)))


def test_the_ilp_says_what_it_needs():
    street = rl.examples.high_street()
    with pytest.raises(rl.InputError, match=r"positive whole numbers.* 0\.5"):
        rl.solve(street.replace(distances=street.distances / 2), "ilp")
    with pytest.raises(rl.TooLargeError, match=r"variables.*search"):
        rl.solve(street.replace(distances=street.distances * 10**9), "ilp")


def test_exact_refuses_a_large_instance_with_advice():
    with pytest.raises(rl.TooLargeError, match="search"):
        rl.solve(rl.generate.city(40), "exact")


def test_the_ilp_at_its_time_limit_gives_a_schedule_and_a_valid_bound():
    city = rl.generate.city(12, drivers=3, horizon=90, seed=3)
    result = rl.solve(city, "ilp", time_limit=2)
    assert result.status == "feasible" and "time limit" in result.reason
    assert result.lower_bound <= rl.solve(city, "search", iterations=5000).total_length
    assert rl.solve(city, "ilp", time_limit=0).status == "unknown"
    assert rl.solve_flows(city, time_limit=0.5).value is None
