from collections import Counter
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relocation_lab as rl
from relocation_lab import proofs, strategies
from relocation_lab.solvers import matching
from relocation_lab.solvers.insertion import Places
from relocation_lab.solvers.machinery.budget import Budget


@given(strategies.instances(max_cars=5, shortest=0))
def test_the_matching_is_perfect_and_minimal(instance):
    requests, moved = proofs.uniform_requests(rl.minimal_matching(instance)), Counter()
    for request in requests:
        moved.update({request.origin: 1, request.destination: -1})
    assert dict(moved) == instance.tasks
    assert rl.matching_cost(instance, requests) == min(
        sum(instance.distance(r.origin, v) for r, v in zip(requests, order, strict=True))
        for order in permutations(r.destination for r in requests)
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_lp_for_many_cars_agrees_with_the_assignment(seed, monkeypatch):
    city = rl.generate.city(120, one_way=0.3, size=300, seed=seed)
    cost = rl.matching_cost(city, rl.minimal_matching(city))
    monkeypatch.setattr(matching, "_MOST_CARS_ONE_BY_ONE", 0)
    assert rl.matching_cost(city, rl.minimal_matching(city)) == cost
    supply, demand, weights = matching.bipartite_graph(city)
    sizes = np.array(list(supply.values())), np.array(list(demand.values()))
    assert matching.least_matching_cost(*sizes, weights, Budget()) == pytest.approx(cost)
    assert matching.least_matching_cost(*sizes, weights, Budget(0)) <= cost + 1e-6


@given(strategies.instances(max_cars=7, horizon=None, shortest=0), st.integers(1, 4))
def test_each_option_is_the_cheapest_of_all_places_and_amounts(instance, cars):
    *placed, last = rl.minimal_matching(instance)
    plan, request = rl.pdp_insert(instance, placed), replace(last, cars=cars)
    places = Places(plan)
    options = {option.driver: option for option in places.options(request)}
    for driver in places.drivers:
        route, costs = plan.routes[driver - 1], []
        for amount in range(1, cars + 1):
            for j in range(len(route.loads)):
                for i in range(j + 1):
                    new = route.inserting(replace(request, cars=amount), i, j)
                    in_time = instance.horizon is None or new.length <= instance.horizon
                    if in_time and new.loads.max() <= instance.convoy_capacity:
                        costs.append((new.length - route.length) / amount)
        assert (options[driver].cost_per_car if driver in options else None) == min(
            costs, default=None
        )


@given(strategies.instances(max_cars=7))
def test_a_marginal_cost_is_the_length_saved_per_car(instance):
    for route in rl.pdp_insert(instance, rl.minimal_matching(instance)).routes:
        for ride, cost in route.marginal_costs.items():
            assert cost == (route.length - route.without({ride}).length) / ride.request.cars


def test_figure_2_has_the_numbers_of_the_captions():
    city = rl.examples.figure_2()
    first, second = rl.reopt_rounds(city, rounds=2)
    assert (first.plan.length, second.plan.length, rl.solve(city, "exact").total_length) == (
        22,
        19,
        17,
    )
    tours = [[(a.station, a.time, a.cars) for a in t.actions] for t in second.plan.schedule().tours]
    assert [("b", 4, 2), ("d", 6, -1), ("a", 8, -1)] in tours


def test_the_insertion_trap():
    trap = rl.examples.insertion_trap()
    unlucky = {"order": [5, 4, 3, 2, 1, 0]}
    assert rl.minimal_matching(trap) == [rl.Request(f"p{i}", f"q{i}") for i in range(1, 7)]
    assert rl.solve(trap, rounds=1, **unlucky).total_length == 391
    assert rl.solve(trap, **unlucky).total_length <= 2 * 167
    assert rl.solve(trap, rounds=1, routing="exact").total_length == 167


@given(strategies.instances())
def test_reopt_drives_home_and_exact_routing_is_its_first_round(instance):
    routed = rl.route_exactly(instance, rl.minimal_matching(instance)).total_length
    assert rl.solve(instance, rounds=1, routing="exact").total_length == routed
    result = rl.solve(instance, rounds=4, routing="exact")
    assert result.total_length <= routed
    assert all(tour.start == tour.end for tour in result.schedule.tours)


def test_a_round_that_gains_nothing_does_not_repeat_itself():
    rounds = list(rl.reopt_rounds(rl.generate.city(30, seed=1), withdraw=4, rounds=40))
    assert len({r.rematch.withdrawn for r in rounds[1:]}) > 30
    best = [r.best.length for r in rounds]
    assert best == sorted(best, reverse=True) and best[-1] < best[0]


def test_rematch_withdraws_the_dearest_and_keeps_the_tasks():
    city = rl.generate.city(20, seed=2)
    plan = rl.pdp_insert(city, rl.minimal_matching(city))
    step = rl.rematch(plan, withdraw=3)
    costs = sorted(cost for route in plan.routes for cost in route.marginal_costs.values())
    assert [cost for _, cost in step.withdrawn] == costs[:-4:-1]
    assert sum(r.cars for r in [*step.requests, *step.plan.requests]) == city.cars_to_move


def test_a_failure_is_unknown_and_not_infeasible():
    result = rl.solve(rl.examples.figure_2().replace(horizon=10))
    assert (result.status, result.schedule) == ("unknown", None) and "horizon" in result.reason


def test_bad_requests_and_orders_are_refused():
    city = rl.examples.figure_2()
    with pytest.raises(rl.InputError, match="'a' has not that many cars to give"):
        rl.pdp_insert(city, [rl.Request("a", "b")])
    with pytest.raises(rl.InputError, match="each of 0 to 3 once"):
        rl.solve(city, order=[0, 0, 1, 2])
