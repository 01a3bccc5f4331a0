import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relocation_lab as rl
from relocation_lab import proofs, strategies
from relocation_lab.proofs import Case


def test_example_1_the_uniform_tour():
    city = rl.examples.figure_2()
    tour = proofs.uniform_tour(rl.build_tour(city, [("b", 2), ("d", -1), ("a", -1)]))
    assert [
        (m.origin, m.departure, m.destination, m.arrival, m.load) for m in tour.moves(city)
    ] == [
        ("D", 0, "b", 4, 0),
        ("b", 4, "b", 4, 1),
        ("b", 4, "d", 6, 2),
        ("d", 6, "a", 8, 1),
        ("a", 8, "D", 11, 0),
    ]


def test_example_2_the_graphs():
    case = proofs.example_1()
    assert [w for *_, w in proofs.tour_graph(case).edges(data="weight")] == [4, 0, 2, 2, 3]
    assert set(proofs.transport_graph(case)[case.pickups[1]][case.drops[0]]) == {
        "tour",
        "transport",
    }


def test_examples_3_and_4_the_constructed_tour_and_its_counter():
    walk = proofs.free_walk(proofs.example_1(), [1, 0])
    assert list(proofs.traverse_counter(walk).values()) == [2, 1, 0, 1, 2]
    assert walk.length == 20  # the paper's 19 takes 2 for the last move, whose length is 3
    assert walk.schedule().tours[0].stops == [("b", 1), ("d", -1), ("b", 1), ("a", -1)]


@given(strategies.uniform_tours(), st.data())
def test_walks_follow_arcs_and_give_feasible_schedules(case, data):
    start = data.draw(st.integers(0, len(case.nodes) - 1))
    order = data.draw(st.permutations(range(len(case.pickups))))
    graph = proofs.transport_graph(case)
    for walk in (proofs.algorithm_2(case, start), proofs.free_walk(case, order)):
        assert all(graph.has_edge(step.tail, step.head, step.kind) for step in walk.steps)
        assert [s.head for s in walk.steps] == [s.tail for s in walk.steps[1:] + walk.steps[:1]]
        schedule = walk.schedule()
        assert rl.check(case.instance, schedule)
        assert schedule.total_length <= walk.length
        stops = [station for station, _ in schedule.tours[0].stops]
        trips = sorted(zip(stops[::2], stops[1::2], strict=True))
        assert trips == sorted((r.origin, r.destination) for r in case.requests)
    assert proofs.algorithm_3(case).steps == proofs.algorithm_2(case).steps


@given(strategies.uniform_schedules())
def test_algorithm_3_keeps_the_bound_of_lemma_2_on_every_tour(case):
    counter, load = proofs.traverse_counter(proofs.algorithm_3(case)), proofs.load_function(case)
    for driver in case.tours:
        (level,) = {counter[arc] + load[arc] for arc in counter if arc[0].driver == driver}
        assert level <= case.convoy_capacity + 1


@given(strategies.uniform_schedules(backhaul=None))
def test_merging_and_closing_tours(case):
    instance, schedule = case.instance, case.schedule
    closed = proofs.close_tours(instance, schedule)
    assert rl.check(instance.replace(backhaul=True), closed)
    assert not instance.symmetric or closed.total_length <= 2 * schedule.total_length
    if len(instance.depots) == 1:
        merged = proofs.merge_tours(instance, schedule)
        assert rl.check(instance, merged)
        assert len(merged.busy_tours) == 1
        assert merged.total_length <= schedule.total_length
    else:
        with pytest.raises(rl.InputError, match="one depot"):
            proofs.merge_tours(instance, schedule)


def test_the_open_tour_of_example_5_is_connected_but_not_strongly():
    city = rl.examples.example_5()
    graph = proofs.transport_schedule_graph(
        Case.from_schedule(city, rl.solve(city, "exact").schedule)
    )
    assert nx.is_weakly_connected(graph)
    assert not nx.is_strongly_connected(graph)


def test_the_tour_connection_graph_keeps_parallel_arcs_and_has_no_loops():
    case = Case.from_pattern("++--+-|++--", [3, 4, 2, 0, 1])
    graph = proofs.tour_connection_graph(proofs.transport_schedule_graph(case))
    assert sorted(graph.edges()) == [(1, 2), (1, 2), (2, 1), (2, 1)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["+--+"], "action 3 .* empty convoy"),
        (["++-"], "1 car still in the convoy"),
        (["+x"], "with . and - only"),
        (["++--", [0, 0]], "each of the drops 0 to 1 once"),
        (["++--", None, 1], "load of 2, but L = 1"),
    ],
)
def test_bad_patterns(arguments, message):
    with pytest.raises(rl.InputError, match=message):
        Case.from_pattern(*arguments)


def test_all_instances_have_one_driver_and_the_tasks_asked_for():
    found = list(proofs.all_instances([2, -2], 3, [1, 2], symmetric=False))
    assert len(found) == 2**6
    assert {(i.homes, i.convoy_capacity, *i.tasks.values()) for i in found} == {(("D",), 3, 2, -2)}


def test_no_path_leads_into_another_tour_or_back_along_an_open_one():
    with pytest.raises(rl.InputError, match="no path of tour arcs"):
        proofs.transport_estimate(Case.from_pattern("+-|+-", [1, 0]))
    city = rl.examples.example_5()
    with pytest.raises(rl.InputError, match="from c⁺ to b⁻"):
        proofs.transport_estimate(Case.from_schedule(city, rl.solve(city, "exact").schedule))


def test_bad_schedules_and_requests_for_a_case():
    city, case = rl.examples.figure_2(), proofs.example_1()
    for make, message in [
        (lambda: Case.from_schedule(city, rl.build_tour(city, [("b", 1)])), "different numbers"),
        (lambda: Case.from_schedule(city, rl.build_tour(city, [("b", 2), ("d", -2)])), "-2 at 'd'"),
        (lambda: Case.from_schedule(city, rl.build_tour(city, [("b", -1), ("f", 1)])), "-1 at 'b'"),
        (lambda: case.with_requests([rl.Request("b", "a", 2)]), "no free pickup and drop"),
        (lambda: case.with_requests([rl.Request("b", "a")]), "pickup b₂⁺"),
        (lambda: proofs.free_walk(case, [0, 0]), "pickups 0 to 1 once"),
        (lambda: proofs.algorithm_2(case, 7), "positions 0 to 4, not 7"),
    ]:
        with pytest.raises(rl.InputError, match=message):
            make()


def test_a_case_refuses_two_tours_of_one_driver():
    street = rl.examples.high_street()
    first, second = (rl.build_tour(street, [(o, 1), (u, -1)]) for o, u in ("ac", "bd"))
    with pytest.raises(rl.InputError, match="driver 1 has several tours"):
        Case.from_schedule(street, rl.Schedule((first, second)))
