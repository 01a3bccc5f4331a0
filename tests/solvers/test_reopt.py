import json
import random
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relocation_lab as rl
from relocation_lab import proofs, strategies
from relocation_lab.solvers import insertion, matching, reopt
from relocation_lab.solvers.fast import bulk_insertion, pricing, transportation
from relocation_lab.solvers.plan import Plan
from relocation_lab.solvers.running.budget import Budget
from tests.support import RELEASED, share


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
@pytest.mark.processor
def test_the_lp_for_many_cars_agrees_with_the_assignment(seed, monkeypatch):
    city = rl.generate.city(120, one_way=0.3, size=300, seed=seed)
    cost = rl.matching_cost(city, rl.minimal_matching(city))
    monkeypatch.setattr(matching, "MOST_CARS_ONE_BY_ONE", 0)
    assert rl.matching_cost(city, rl.minimal_matching(city)) == cost
    supply, demand, weights = matching.bipartite_graph(city)
    sizes = np.array(list(supply.values())), np.array(list(demand.values()))
    assert transportation.least_matching_cost(*sizes, weights, Budget()) == pytest.approx(cost)
    assert transportation.least_matching_cost(*sizes, weights, Budget(0)) <= cost + 1e-6


BUSY = strategies.instances(max_cars=7, horizon=None, shortest=0)


@given(BUSY, st.integers(1, 4))
def test_the_fast_options_are_the_plain_ones_down_to_the_ties(instance, cars):
    *placed, last = rl.minimal_matching(instance)
    plan, request = rl.pdp_insert(instance, placed), replace(last, cars=cars)
    assert pricing.fast_options(plan, request) == insertion.options(plan, request)
    real = rl.pdp_insert(
        instance.replace(distances=instance.distances * 0.37, horizon=None), placed
    )
    fast, plain = (
        {option.driver: option.cost_per_car for option in options(real, request)}
        for options in (pricing.fast_options, insertion.options)
    )
    assert fast == pytest.approx(plain, abs=1e-9)


@share(0.5)
@given(BUSY, st.integers(0, 9))
def test_the_plain_algorithm_1_makes_the_rounds_of_the_fast_one(instance, seed):
    def seen(rounds):
        return [(r.requests, [i.options for i in r.insertions], r.best.schedule()) for r in rounds]

    fast = seen(rl.reopt_rounds(instance, withdraw=3, rounds=5, seed=seed))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reopt, "fast_prices", reopt.prices)
        patch.setattr(insertion, "fast_options", insertion.options)
        assert seen(reopt.algorithm_1(instance, 3, 5, random.Random(seed))) == fast


def test_step_2_prefers_a_request_with_either_station_in_a_tour():
    waiting = [rl.Request("a", "b"), rl.Request("c", "d"), rl.Request("e", "f")]
    assert insertion.next_choices({"D", "a", "f"}, waiting) == [0, 2]
    assert list(insertion.next_choices({"D"}, waiting)) == [0, 1, 2]


@given(BUSY, st.integers(0, 9))
def test_step_2_keeps_to_that_preference_and_to_the_best_option(instance, seed):
    plan, waiting = Plan.empty(instance), rl.minimal_matching(instance)
    for step in insertion.insertions(plan, list(waiting), random.Random(seed)):
        near = [r for r in waiting if {r.origin, r.destination} & plan.stations]
        assert step.request in (near or waiting)
        waiting.remove(step.request)
        if step.options:
            best = min(step.options, key=lambda option: option.cost_per_car)
            assert (step.plan.length - plan.length) / step.options[0].cars == best.cost_per_car
            left = step.request.cars - step.options[0].cars
            if left > 0:
                waiting.append(replace(step.request, cars=left))
        else:
            assert step.plan.unserved == (*plan.unserved, step.request)
        plan = step.plan
    assert not waiting


@given(strategies.instances(max_cars=5, symmetric=False), st.integers(1, 4))
def test_the_rematch_is_the_cheapest_at_the_lengths_that_one_car_adds(instance, withdraw):
    step = rl.rematch(rl.pdp_insert(instance, rl.minimal_matching(instance)), withdraw)

    @cache
    def added(origin, destination):
        return insertion.options(step.plan, rl.Request(origin, destination))[0].added_length

    cars = proofs.uniform_requests(step.requests)
    origins, destinations = [r.origin for r in cars], [r.destination for r in cars]
    costs = [sum(map(added, origins, order)) for order in permutations(destinations)]
    assert costs[0] == min(costs)


def test_a_pair_that_fits_nowhere_is_a_last_resort():
    weights = np.array([[np.inf, 5], [5, 0]])
    requests = matching.match({"a": 1, "b": 1}, {"c": 1, "d": 1}, weights)
    assert requests == [rl.Request("a", "d"), rl.Request("b", "c")]
    assert (
        matching.match({"a": 1, "b": 1}, {"c": 1, "d": 1}, np.where(weights == 5, 0, weights))
        == requests
    )


@pytest.mark.processor
def test_seeds_give_the_schedules_of_the_first_release():
    for row in json.loads((RELEASED / "reopt.json").read_text("utf-8")):
        result = rl.solve(rl.generate.city(**row["city"]), **row["options"])
        assert [tour.describe(99) for tour in result.schedule.busy_tours] == row["tours"]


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
    assert best == sorted(best, reverse=True)
    assert best[-1] < best[0]


def test_rematch_withdraws_the_dearest_and_keeps_the_tasks():
    city = rl.generate.city(20, seed=2)
    plan = rl.pdp_insert(city, rl.minimal_matching(city))
    step = rl.rematch(plan, withdraw=3)
    costs = sorted(cost for route in plan.routes for cost in route.marginal_costs.values())
    assert [cost for _, cost in step.withdrawn] == costs[:-4:-1]
    assert sum(r.cars for r in [*step.requests, *step.plan.requests]) == city.cars_to_move


def test_a_failure_is_unknown_and_not_infeasible():
    result = rl.solve(rl.examples.figure_2().replace(horizon=10))
    assert (result.status, result.schedule) == ("unknown", None)
    assert "horizon" in result.reason


def test_bad_requests_and_orders_are_refused():
    city = rl.examples.figure_2()
    with pytest.raises(rl.InputError, match="'a' has not that many cars to give"):
        rl.pdp_insert(city, [rl.Request("a", "b")])
    with pytest.raises(rl.InputError, match="each of 0 to 3 once"):
        rl.solve(city, order=[0, 0, 1, 2])


@pytest.mark.parametrize("seed", range(6))
def test_convoys_that_were_set_aside_cost_what_insertion_would_add(seed):
    city = rl.generate.city(5, convoy_capacity=1, drivers=2, depots=2, largest_task=30, seed=seed)
    *first, last = rl.minimal_matching(city)
    plan, one = Plan.empty(city), rl.Request(last.origin, last.destination)
    for step in insertion.insertions(plan, [*first, one], None):
        plan = step.plan
    rest = [rl.Request(last.origin, last.destination, last.cars - 1)] if last.cars > 1 else []
    schedule, left = bulk_insertion.with_later_convoys(plan, rest)
    for step in insertion.insertions(plan, rest, None):
        plan = step.plan
    assert rl.check(city, schedule)
    assert (schedule.total_length, left) == (plan.length, 0)


@pytest.mark.parametrize(("drivers", "status"), [(40, "feasible"), (3, "unknown")])
def test_thousands_of_convoys_share_out_within_a_horizon(drivers, status):
    stations = [rl.Station("D", x=0, y=0), rl.Station("a", 4001, 0, x=3, y=0)]
    stations += [rl.Station("b", 0, 3000, x=3, y=4), rl.Station("c", 0, 1001, x=7, y=3)]
    city = rl.Instance(stations, drivers={"D": drivers}, convoy_capacity=2, horizon=500.5)
    result = rl.solve(city, rounds=2)
    assert result.status == status
    assert ("could not fit" in result.reason) == (status == "unknown")
