"""Checks for the lessons on two-way roads and on the paper's open question: 15 and 16."""

from collections import Counter
from typing import Any

import networkx as nx

from ..examples import from_triples
from ..model.summary import count
from ..proofs.beyond.hardness import perfect_matching
from ..proofs.beyond.two_way_walks import balanced_graph
from .marking import Wrong, a_case, choice, define, demand, equals

_MOST_TRIPLES = 16  # all choices are tried


@define("15.1")
def _the_length_of_a_walk(answer: Any) -> str:
    slips = {
        12: "Each arc with counter 0 is driven once in each direction.",
        14: "The transport arcs count too.",
        16: "A negative counter adds to the length, like a positive one.",
    }
    equals(answer, 4 + 8 + 6, slips, "Write down 2 − load for each of the nine tour arcs.")
    return "The transport arcs take 4, the counters 8, and the added arcs 6."


@define("15.2")
def _three_components(answer: Any) -> str:
    case = a_case(answer)
    demand(len(case.tours) == 1 and case.closed, "Use a single closed tour.")
    components = nx.number_weakly_connected_components(balanced_graph(case, 1, connect=False))
    demand(components >= 3, f"For c = 1 your graph has {count(components, 'component')}.")
    return "Without the added arcs, the driver would reach only one of the components."


@define("15.3")
def _where_a_ratio_can_occur(answer: Any) -> str:
    replies = {
        "a": "With one depot all tours are closed, and Theorem 15A gives the factor 3.",
        "b": "Theorem 15A holds for any number of depots, and gives the factor 3.",
        "c": "The factor is 2L = 6, and Proposition 15C comes as close to it as we like.",
        "d": "Theorem 15B then gives the factor 2L − 1 = 5.",
    }
    return choice(answer, "c", replies)


@define("16.1")
def _the_short_length(answer: Any) -> str:
    slips = {
        5 * 10: "A driver from Y drives only 3 roads.",
        3 * 10: "A driver from X drives 5 roads.",
    }
    equals(answer, 3 * 10 + 2 * 4, slips, "Count the drivers from X and those from Y.")
    return "Four drivers drive 5 roads each, and six drive 3."


@define("16.2")
def _a_puzzle_without_a_solution(answer: Any) -> str:
    from_triples(answer)  # refuses what is no puzzle
    triples = list(dict.fromkeys(map(tuple, answer)))
    demand(len(triples) <= _MOST_TRIPLES, f"Use at most {_MOST_TRIPLES} triples.")
    times = Counter(
        f"{name}{e}" for triple in triples for name, e in zip("xyz", triple, strict=True)
    )
    rarest = min(times, key=times.__getitem__)
    demand(times[rarest] >= 2, f"The element {rarest} is in only one triple.")
    if solution := perfect_matching(triples):
        raise Wrong(f"{', '.join(f't{i + 1}' for i in solution)} form a perfect matching.")
    return "With pairs in place of triples, equal counts would guarantee a perfect matching."


@define("16.3")
def _what_stays_possible(answer: Any) -> str:
    replies = {
        "a": "Theorem 16A excludes every constant factor, however large.",
        "b": "The proof still works: W then has only about m more binary digits.",
        "c": "The city of a puzzle has a driver for each triple, so it says nothing about this.",
        "d": "Theorem 16A holds for every L: no step of its proof uses the capacity.",
    }
    return choice(answer, "c", replies)
