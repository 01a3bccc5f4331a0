"""Checks for the lessons on the problem and its methods: 1 to 3, 11 and 12."""

import math
from typing import Any

from .. import examples, generate
from ..api import lower_bound, solve
from ..model import Instance, Request, Schedule, check
from ..model.summary import show
from ..proofs import theorem_1_as_printed
from ..solvers.bounds.planning import shortest_horizon
from ..solvers.flows import solve_flows
from ..solvers.insertion import pdp_insert
from ..solvers.matching import matching_cost, minimal_matching
from ..solvers.network import time_expanded_network
from .marking import a_list, a_number, an_instance, choice, define, demand, equals, of_type

_FIRST_ROUND = 22  # the length that exercise 3.3 asks the reader to beat


def _feasible(instance: Instance, answer: Any) -> Schedule:
    schedule = of_type(getattr(answer, "schedule", answer), Schedule, "a Schedule")
    for broken in check(instance, schedule).violations:
        who = f"driver {broken.driver}" if broken.driver else f"station {broken.station}"
        demand(False, f"The schedule breaks the rule '{broken.rule}' ({who}): {broken.message}.")
    return schedule


@define("1.1")
def _street_with_single_cars(answer: Any) -> str:
    slips = {
        12: "That is one trip out and back, which needs room for all three cars.",
        18: "That is the optimum for L = 2. With L = 1, a convoy takes only one car.",
        20: "Did you count the way back to D?",
    }
    truth = solve(examples.high_street().replace(convoy_capacity=1), "exact").total_length
    equals(answer, truth, slips, "For each road, count the cars that must cross it.")
    return "A road that n cars must cross is driven 2·⌈n/L⌉ times, and each road at least twice."


@define("1.2")
def _optimal_schedule(answer: Any) -> str:
    city = examples.figure_2()
    length, best = _feasible(city, answer).total_length, solve(city, "exact").total_length
    demand(length == best, f"It is feasible, but has length {length}. Two drivers may share f.")
    return f"It is feasible, and no schedule is shorter than {best}."


@define("1.3")
def _shortest_horizon(answer: Any) -> str:
    city = examples.figure_2()
    if not solve(tight := city.replace(horizon=a_number(answer)), "exact").schedule:
        demand(False, f"With T = {show(tight.horizon)}, {solve(tight, 'exact').reason}.")
    equals(answer, shortest_horizon(city).upper, {}, "There is a schedule for a shorter horizon.")
    return "Station d determines it: its car comes from b or f, and the driver must get home."


@define("2.1")
def _relocation_arcs(answer: Any) -> str:
    truth = (~time_expanded_network(examples.high_street().replace(horizon=10)).holdover).sum()
    slips = {
        truth / 2: "Each road can be driven in both directions.",
        truth + 50: "That includes the holdover arcs.",  # 10 at each of 5 stations
        truth - 8: "A driver may also leave at time 0.",  # on 4 roads, both ways
        8 * 11: "An arc must arrive by time T, so it cannot leave at every time.",
    }
    equals(answer, truth, slips, "A road of length w has one copy for each t with t + w ≤ T.")
    return "Each direction of a road of length w has T − w + 1 copies."


@define("2.2")
def _fractional_driver(answer: Any) -> str:
    ring = examples.depot_loan().replace(convoy_capacity=4)
    slips = {6: "That is the integer optimum. The relaxation allows a fraction of a driver."}
    advice = "What fraction of a driver does one car need, and how far must it drive?"
    equals(answer, solve_flows(ring, relaxed=True).value, slips, advice)
    return "One car needs only 1/L of a driver, so the LP relaxation weakens as L grows."


@define("2.3")
def _symmetric_loan(answer: Any) -> str:
    instance = an_instance(answer)
    demand(instance.symmetric, "Your distances are not symmetric: give each road both ways.")
    demand(len(instance.stations) <= 7, "Use at most 7 stations, or the plain ILP takes too long.")
    evidence = theorem_1_as_printed(instance)
    demand(evidence.outcome != "outside", f"Theorem 1 does not apply: {evidence.outside}.")
    cheaper = not evidence.comparisons[0]
    demand(cheaper, "The printed model is correct here. Could a borrowed car shorten a tour?")
    return "So the flaw has nothing to do with one-way roads."


@define("3.1")
def _matching_cost(answer: Any) -> str:
    city = examples.figure_2()
    slips = {17: "That is the optimal schedule. The matching adds dist(o, u) over the cars."}
    advice = "Give each of a, c, d and e one car, with two from b and two from f."
    equals(answer, matching_cost(city, minimal_matching(city)), slips, advice)
    return "Two different matchings have this cost, so Step 1 has a choice here."


@define("3.2")
def _added_length(answer: Any) -> str:
    street, requests = examples.high_street(), [Request("a", "c", 2), Request("b", "d")]
    before, after = (pdp_insert(street, requests[:n], order=range(n)).length for n in (1, 2))
    slips = {2: "On the way from a to c the convoy is full.", after: "That is the total length."}
    equals(answer, after - before, slips, "The car cannot ride between a and c.")
    return "The convoy is full from a to c, so the new car needs a trip of its own."


@define("3.3")
def _better_order(answer: Any) -> str:
    city = examples.figure_2()
    requests = minimal_matching(city)
    plan = pdp_insert(city, requests, order=a_list(answer, len(requests), "positions"))
    demand(not plan.unserved, "In this order a request fits into no tour within the horizon.")
    shorter = plan.length < _FIRST_ROUND
    demand(shorter, f"This order gives {plan.length}. Which requests could share a tour?")
    return f"This order gives {plan.length}, from the same matching."


@define("11.1")
def _certified_ratio(answer: Any) -> str:
    slips = {0.2: "That is the gap, (length − bound) / length.", 0.8: "Divide the other way round."}
    equals(answer, 500 / 400, slips, "The optimum is at least the bound.")
    return "The schedule is at most 25 % longer than the optimum, whatever L is."


@define("11.2")
def _within_ten_percent(answer: Any) -> str:
    city = generate.city(50, 20, convoy_capacity=10, horizon=100, seed=7)
    gap = 1 - lower_bound(city, progress=False) / _feasible(city, answer).total_length
    demand(gap <= 0.1, f"It is feasible, but its certified gap is {gap:.1%}. Try another method.")
    return f"Its certified gap is {gap:.1%}."


@define("11.3")
def _drivers_from_bound(answer: Any) -> str:
    slips = {4: "Four drivers can drive 400 at most.", 4.31: "Round up to an integer."}
    equals(answer, math.ceil(431 / 100), slips, "Use only the bound and the horizon.")
    return "That many are necessary, but may not suffice: the work cannot always be split evenly."


@define("12.1")
def _shared_targets(answer: Any) -> str:
    targets, docks = [a_number(item) for item in a_list(answer, 3, "targets")], [10, 20, 30]
    demand(sum(targets) == 18, f"Your targets add up to {show(sum(targets))}, not to 18 vehicles.")
    fills = [target / capacity for target, capacity in zip(targets, docks, strict=True)]
    shown = ", ".join(f"{fill:.0%}" for fill in fills)
    demand(math.isclose(min(fills), max(fills)), f"That fills the stations unequally: {shown}.")
    return "Every station ends 30 % full."


@define("12.2")
def _own_column_names(answer: Any) -> str:
    instance = of_type(answer, Instance, "the Instance that rl.load returns")
    tasks = {"Mill": 4, "Quay": -3, "Park": -1}
    demand(instance.tasks != {v: -t for v, t in tasks.items()}, "Start and target are swapped.")
    demand(instance.tasks == tasks, f"The tasks came out as {instance.tasks}. Read instance.notes.")
    demand(instance.convoy_capacity == 2, "The convoys should take two cars.")
    return "Only the column names needed an option. Semicolons and decimal commas are detected."


@define("12.3")
def _horizon_in_metres(answer: Any) -> str:
    replies = {
        "a": "The horizon has the unit of the distances, which are not hours here.",
        "b": "The horizon has the unit of the distances, which are not minutes here.",
        "c": "That is the distance in kilometres. Look at the instance's notes for its unit.",
        "d": "Two hours at 15 km/h are 30,000 m. Leave room for real roads and for loading.",
    }
    return choice(answer, "d", replies)
