"""The load LP's columns, rows and cuts, against plain loops over their definitions."""

from itertools import combinations, pairwise, product
from math import ceil

import numpy as np
import pytest
from hypothesis import given

import relocation_lab as rl
from relocation_lab import strategies
from relocation_lab.solvers.bounds import cuts, load_lp
from relocation_lab.solvers.bounds.states import StateGraph
from relocation_lab.solvers.machinery.budget import Budget
from tests.support import share


@share(0.5)
@given(strategies.instances(max_cars=6, horizon=None))
def test_the_columns_are_the_moves_and_actions_that_a_tour_can_make(instance):
    graph, T = StateGraph(instance), np.inf if instance.horizon is None else instance.horizon
    tasks, L, d, depot = [*instance.tasks.values(), 0], graph.L, graph.distance, graph.depot
    actions = [
        (v, before, after)
        for v, before, after in product(range(depot), range(L + 1), range(L + 1))
        if 0 < (after - before) / tasks[v] <= 1
    ]
    leaves = {(v, after) for v, _, after in actions} | {(depot, 0)}
    arrives = {(v, before) for v, before, _ in actions} | {(depot, 0)}
    moves = [
        (u, v, load)
        for u, v, load in product(range(depot + 1), range(depot + 1), range(L + 1))
        if u != v and (u, load) in leaves and (v, load) in arrives
        if d[depot, u] + d[u, v] + d[v, depot] <= T
    ]
    assert list(zip(*graph.actions, strict=True)) == actions
    assert list(zip(*graph.moves, strict=True)) == moves
    assert graph.cost.tolist() == [d[u, v] for u, v, _ in moves] + [0] * len(actions)


@pytest.mark.parametrize("L", [1, 3, 13])
def test_the_rows_of_a_task(L):
    stations = [rl.Station("D", 14, 0, x=0, y=0), rl.Station("u", 0, 14, x=1, y=0)]
    graph = StateGraph(rl.Instance(stations, drivers={"D": 1}, convoy_capacity=L))
    one = [i for i, action in enumerate(zip(*graph.actions, strict=True)) if action[:2] == (0, 0)]
    found = [
        (r.matrix.toarray()[0, graph.action_columns[one]].tolist(), r.least[0], r.equations)
        for r in graph.task_rows()
    ]
    cars, expected = range(1, L + 1), [(list(range(1, L + 1)), 14, True)]
    for k in range(2, min(L, 12) + 1):
        expected += [([ceil(x / k) for x in cars], ceil(14 / k), False)]
        expected += [([-(x // k) for x in cars], -(14 // k), False)]
    assert found == [*expected, ([1] * L, ceil(14 / L), False)]
    assert all(rows.equations for rows in graph.conservation())
    assert graph.least_total(-np.ones(len(graph.cost))) == -14 * 5
    assert graph.least_total(np.ones(len(graph.cost))) == 0


def driven(*cycles):
    """The traffic of (share, stations) cycles among six stations and the depot, which is 6."""
    traffic = np.zeros((7, 7))
    for amount, cycle in cycles:
        for u, v in pairwise([*cycle, cycle[0]]):
            traffic[u, v] += amount
    return traffic


TASKS = np.array([2, 2, 1, -2, -2, -1])


@pytest.mark.parametrize(
    "traffic",
    [
        driven((1, [6, 0, 1, 2, 3, 4, 5])),
        driven((1, [6, 0, 3]), (1, [1, 4, 2, 5])),
        driven((0.9, [6, 0, 3, 1, 4, 2, 5]), (0.1, [0, 3, 1, 4, 2, 5])),
        driven((0.5, [6, 0, 1, 3, 2, 4, 5]), (0.5, [6, 0, 3, 1, 2, 5, 4])),
    ],
)
def test_the_most_violated_set_is_found_first_and_no_set_that_is_not_violated(traffic):
    def missing(inside):
        return max(1, ceil(abs(TASKS @ inside[:6]) / 2)) - inside @ traffic @ ~inside

    every = [np.isin(range(7), S) for size in range(1, 7) for S in combinations(range(6), size)]
    found = [missing(inside) for inside in cuts.violated_sets(traffic, TASKS, 2, 99, Budget())]
    assert found == sorted(found, reverse=True) and found[-1] > 0.02
    assert found[0] == pytest.approx(max(map(missing, every)))
    assert all(missing(inside) > 0 for inside in cuts._grown_sets(traffic, np.r_[TASKS, 0], 2))
    assert len(cuts.violated_sets(traffic, TASKS, 2, 1, Budget())) == 1


def test_a_real_tour_violates_no_cut_and_a_loose_cycle_is_cut_off():
    tour = driven((1, [6, 0, 3, 1, 4, 2, 5]))
    assert not cuts.violated_sets(tour, TASKS, 2, 99, Budget())
    assert not [*cuts._cut_off_sets(tour), *cuts._grown_sets(tour, np.r_[TASKS, 0], 2)]
    (loose,) = cuts._cut_off_sets(driven((1, [6, 0, 3]), (1, [1, 4, 2, 5])))
    assert np.flatnonzero(loose).tolist() == [1, 2, 4, 5]


def test_sets_grow_only_as_far_as_the_work_allows(monkeypatch):
    monkeypatch.setattr(cuts, "_MOST_WORK", 36)  # one step, for six stations
    sets = cuts._grown_sets(driven((1, [6, 0, 1, 2, 3, 4, 5])), np.r_[TASKS, 0], 2)
    assert {inside.sum() for inside in sets} == {2}


def test_the_lp_is_skipped_past_its_size_and_needs_few_of_its_columns(monkeypatch):
    street = rl.examples.high_street()  # 4 stations · 3 loads · 4 stations
    for most, bound in ((48, 18), (47, 0)):
        monkeypatch.setattr(load_lp, "MAX_MOVES", most)
        assert load_lp.load_lp_bound(street, Budget()) == pytest.approx(bound)
    lp = load_lp._LoadLP(rl.generate.city(30, convoy_capacity=2, seed=1))
    lp.run(Budget(), lambda _: None)
    assert len(set(lp.active)) == len(lp.active) < len(lp.cost) / 2
