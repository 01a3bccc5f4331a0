"""Checks for the lessons on the proof: 4 to 10."""

from itertools import count
from typing import Any

import networkx as nx

from .. import examples, proofs
from ..proofs import Case
from ..proofs.inequalities import optimum_of
from .coding_tasks import draw_loads, draw_spans, draw_walk, final_counters
from .compare_functions import agrees
from .marking import a_case, a_list, an_instance, choice, define, demand, equals
from .measure_ratio import demand_ratio_above, ratio_of


def _pattern(answer: Any) -> Case:
    demand(isinstance(answer, str | Case), "Answer with a pattern in quotes, such as '+-'.")
    case = a_case(answer)
    demand(len(case.tours) == 1, "Answer with one tour.")
    return case


@define("4.1")
def _uniform_pattern(answer: Any) -> str:
    pattern = _pattern(answer).pattern
    demand(len(pattern) == 8, f"The tour moves 4 cars, so it has 8 actions, not {len(pattern)}.")
    truth = "".join(("+" if cars > 0 else "-") * abs(cars) for cars in (3, -2, 1, -2))
    demand(pattern == truth, "Keep the stops in their order, and write one sign for each car.")
    return "Its loads are 1, 2, 3, 2, 1, 2, 1, 0."


@define("4.2")
def _highest_load(answer: Any) -> str:
    cases = [Case.from_pattern(p) for cars in range(1, 6) for p in proofs.all_patterns(cars, cars)]
    return agrees(answer, cases, lambda c: (c.pattern,), lambda c: c.convoy_capacity, draw_loads)


@define("4.3")
def _converse_of_lemma_1(answer: Any) -> str:
    case = _pattern(answer)
    run = proofs.lemma_1(case).tightest
    demand(run.measured <= 2, f"It has {run.measured} like actions in a row: {run.where}.")
    demand(case.convoy_capacity >= 4, f"Its load reaches only {case.convoy_capacity}.")
    return "So short runs do not limit the load. The later proofs use the load, not Lemma 1."


@define("5.1")
def _predict_counter(answer: Any) -> str:
    case = Case.from_pattern("+-+-+-", [2, 0, 1])
    given = a_list(answer, len(case.tour_arcs), "counters")
    for (tail, head), mine, truth in zip(case.tour_arcs, given, final_counters(case), strict=True):
        why = f"By Claim 2.1, what happens to the counter at {tail}?"
        why = why if tail.cars else "Count the start, and each later pass through D."
        demand(mine == truth, f"The first mistake is on {tail} → {head}. {why}")
    return "Every tour arc α has counter(α) + load(α) = 2, so the constant is c = 2."


@define("5.2")
def _reach_the_bound(answer: Any) -> str:
    case = a_case(answer)
    demand(case.convoy_capacity == 3, f"Your case has L = {case.convoy_capacity}, not 3.")
    highest = max(final_counters(case))
    demand(highest == 4, f"The counter reaches {highest}. Must the walk pass a load of 3 again?")
    return "So L+1 in Lemma 2 cannot be lowered to L."


@define("5.3")
def _why_the_last_pickup(answer: Any) -> str:
    replies = {
        "a": "The walk can serve the pickups in any order. Shuffle the requests to see this.",
        "b": "The arc after the first pickup can be followed up to L times.",
        "c": "Its tour arc β is unused until it is served, and then less than one lap is left.",
        "d": "The load of that arc β can be anything from 1 to L. The proof uses load(β) ≤ L.",
    }
    return choice(answer, "c", replies)


@define("6.1")
def _longest_request(answer: Any) -> str:
    case = _pattern(answer)
    demand(case.convoy_capacity == 4, f"Its highest load is {case.convoy_capacity}, not 4.")
    inside = proofs.lemma_3(case).measured
    demand(inside == 6, f"Its longest request has {inside} actions inside. Keep the convoy full.")
    return "So the bound 2(L−1) is reached."


@define("6.2")
def _estimate_by_hand(answer: Any) -> str:
    def truth(case: Case) -> list[int]:
        return list(proofs.transport_estimate(case).values())

    cases = proofs.all_cases(4, 4)
    return agrees(answer, cases, lambda c: (c.pattern, list(c.assignment)), truth, draw_spans)


@define("6.3")
def _which_part_is_used(answer: Any) -> str:
    replies = {
        "a": "Last in, first out can have long requests, yet its estimate equals the load.",
        "b": "A request through the depot would add 1 to arcs on which the tour carries nothing.",
        "c": "Try another forward assignment in the explorer: the estimate does not change.",
    }
    return choice(answer, "b", replies)


@define("7.1")
def _length_of_the_walk(answer: Any) -> str:
    slips = {
        16: "That is the tour arcs alone. Add the two transport arcs.",
        19: "The paper prints 19, but the last move, from a to D, takes 3.",
        33: "That is the bound (L+1)·11.",
    }
    truth = proofs.algorithm_2(proofs.example_1()).length
    equals(answer, truth, slips, "Multiply each weight by its counter, and add the requests.")
    return "It is well below the bound (L+1)·11 = 33."


@define("7.2")
def _hard_instance(answer: Any) -> str:
    instance = an_instance(answer)
    demand(len(instance.depots) == 1, "Use one depot.")
    demand(instance.convoy_capacity > 1, "By Theorem 3, a ratio above 2 needs L ≥ 2.")
    return demand_ratio_above(2.55, instance)


@define("7.3")
def _where_minimality_is_used(answer: Any) -> str:
    replies = {
        "a": "Lemma 2 holds for every assignment, minimal or not.",
        "b": "That holds for any requests: no routing is shorter than the best routing.",
        "c": "It is used only there, so any requests that cost at most the optimum's would do.",
        "d": "That is the triangle inequality, applied to the close-distance requests.",
    }
    return choice(answer, "c", replies)


@define("8.1")
def _busy_drivers(answer: Any) -> str:
    walk = proofs.algorithm_3(Case.from_pattern("+-|+-|+-|+-|+-", [1, 2, 0, 4, 3]))
    slips = {5: "A driver whose pickups were all served by others stays at home."}
    advice = "Draw the tour connection graph, and follow driver 1 until it is home."
    equals(answer, len(walk.schedule().busy_tours), slips, advice)
    return "Driver 1 serves tours 1 to 3, and driver 4 serves tours 4 and 5."


@define("8.2")
def _connected_but_two_drivers(answer: Any) -> str:
    case = a_case(answer)
    demand(len(case.tours) == 2, f"Your case has {len(case.tours)} tours, not 2.")
    connections = proofs.tour_connection_graph(proofs.transport_schedule_graph(case))
    demand(nx.is_weakly_connected(connections), "No request leads from one tour to the other.")
    busy = len(proofs.algorithm_3(case).schedule().busy_tours)
    demand(busy == 2, "Driver 1 serves everything. Make the walk leave tour 2 unfinished.")
    return "So Algorithm 3 needs its outer loop even in a connected graph."


@define("8.3")
def _where_symmetry_is_used(answer: Any) -> str:
    replies = {
        "a": "Lemma 5 only counts requests. It does not look at any distance.",
        "b": "The way home is bounded by the reversed tour, which needs dist(v, u) = dist(u, v).",
        "c": "Lemma 2 only counts steps. It does not look at any distance.",
        "d": "The matching minimises the sum of dist(o, u), with or without symmetry.",
    }
    return choice(answer, "b", replies)


@define("9.1")
def _ratio_above_ten(answer: Any) -> str:
    truth = next(x for x in count(1) if ratio_of(examples.example_5(x), drive_home=False)[0] > 10)
    slips = {truth - 1: "That gives exactly 10.", 47: "That uses the paper's lengths x + 4 and 5."}
    equals(answer, truth, slips, "Write the ratio as a function of x.")
    return "The ratio is (x + 7) / 7."


@define("9.2")
def _optimum_with_backhaul(answer: Any) -> str:
    truth = optimum_of(examples.example_5(100, backhaul=True)).total_length
    slips = {7: "That tour ends at D2.", 107: "There is no need to pass D2 on the way home."}
    equals(answer, truth, slips, "Every road into D1 has length x.")
    return "Now the optimum pays x too, and the ratio stays below 2."


@define("9.3")
def _no_factor_for_larger_convoys(answer: Any) -> str:
    instance = an_instance(answer)
    demand(instance.convoy_capacity == 2, "Use L = 2.")
    advice = "Can one convoy still take all the cars?"
    sentence = demand_ratio_above(10, instance, advice, drive_home=False)
    return f"{sentence} The same idea works for every L."


@define("10.1")
def _count_cases(answer: Any) -> str:
    truth = sum(len(case.pickups) == 4 for case in proofs.all_cases(4, 2))
    slips = {8: "That counts the tours alone.", 336: "Some of those 14 tours need more than L = 2."}
    equals(answer, truth, slips, "Count the patterns, then the assignments of each.")
    return "There are 8 patterns, each with 4! = 24 assignments."


@define("10.2")
def _state_a_conjecture(answer: Any) -> str:
    def truth(case: Case) -> bool:
        return min(final_counters(case)) > 0

    praise = agrees(answer, proofs.all_cases(4, 3), lambda c: (c,), truth, draw_walk, bool)
    return f"{praise} Now put it to the test: it is false."


@define("10.3")
def _symmetric_counterexample(answer: Any) -> str:
    instance = an_instance(answer)
    one_depot = len(instance.depots) == 1
    demand(instance.symmetric and one_depot, "Use symmetric distances and one depot.")
    demand(instance.convoy_capacity >= instance.cars_to_move, "One convoy must hold all the cars.")
    sentence = demand_ratio_above(1, instance, "Here the best routing of the matching is optimal.")
    return f"{sentence} The matching fixes an order that the optimum avoids."
