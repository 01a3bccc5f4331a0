"""Proofs to put in order, and flawed proofs to refute. Their lines stand in the lessons."""

import re
from collections.abc import Mapping
from typing import Any

from .. import proofs
from ..model.summary import show
from ..proofs import Case
from ..solvers.matching import matching_cost, minimal_matching
from .coding_tasks import draw_spans, draw_walk
from .marking import Missed, Unanswered, Wrong, a_case, an_instance, define, demand
from .measure_ratio import best_schedule


def _in_order(answer: Any, needs: Mapping[str, str], false: str, why: str) -> None:
    """Accept any order that omits the `false` line, and puts each after those that it `needs`."""
    demand(isinstance(answer, str | list | tuple), "Answer with the letters in quotes, in order.")
    text = "".join(map(str, answer)).lower()
    letters, known = re.findall(r"\w", text), sorted([*needs, false])
    if not letters or not {*letters} <= {*known}:
        raise Missed(f"Answer with letters from {', '.join(known)}.", "order", known)
    demand(false not in letters, f"Line ({false}) is false. {why}")
    for position, letter in enumerate(letters):
        demand(letter not in letters[:position], f"Line ({letter}) is there twice.")
        for earlier in needs[letter]:
            where = "comes later" if earlier in letters else "is missing"
            demand(earlier in letters[:position], f"Line ({letter}) rests on a line that {where}.")
    demand(len(letters) == len(needs), "These lines are true, but the proof is not complete.")


def _wrong_line(answer: Any, wrong: int, replies: Mapping[int, str]) -> Any:
    """Return the reader's counterexample, or raise `Wrong` if the reader blames a sound line."""
    demand(isinstance(answer, list | tuple) and len(answer) == 2, "Answer with (line, example).")
    line, example = answer
    if line is Ellipsis:
        raise Unanswered
    number = int(found[0]) if (found := re.fullmatch(r"\d", str(line).strip("(). "))) else 0
    demand(number in (wrong, *replies), f"The lines are 1 to {len(replies) + 1}.")
    if number != wrong:
        raise Wrong(f"Line {number} is sound: {replies[number]}")
    if example is Ellipsis or (isinstance(example, str) and example == "..."):
        raise Wrong(f"Yes, it is line {wrong}. Now give an example on which that line is false.")
    return example


@define("3.4")
def _insertion_costs_a_round_trip(answer: Any) -> str:
    why = "A move on which the convoy is full has no room, as in exercise 3.2."
    _in_order(answer, {"d": "", "f": "d", "a": "f", "e": "a", "b": "a"}, "c", why)
    return "It is a poor bound, but the only one that insertion has in general."


@define("4.4")
def _runs_of_pickups(answer: Any) -> str:
    why = "In ++-+-- the second run starts with a car on board."
    _in_order(answer, {"c": "", "a": "c", "f": "c", "e": "af", "b": "e"}, "d", why)
    return "Lines (a) and (f) may come in either order."


@define("5.4")
def _no_walk_does_much_better(answer: Any) -> str:
    why = "In +- the walk visits both ends of α, but goes between them by the transport arc."
    _in_order(answer, {"e": "", "b": "", "f": "eb", "a": "b", "d": "af"}, "c", why)
    return "So no rule for the order can beat Algorithm 2 by more than 1."


@define("5.5")
def _the_way_home(answer: Any) -> str:
    replies = {
        1: "it only gives names, and every tour has a pickup.",
        2: "to follow that arc, the walk must have stood at p.",
        4: "it follows from lines 2 and 3, by Claim 2.2. The fault lies earlier.",
    }
    case = a_case(_wrong_line(answer, 3, replies))
    walk = proofs.algorithm_2(case)
    last = [step.tail for step in walk.steps if step.kind == "transport"][-1]
    if not proofs.traverse_counter(walk)[last, case.successor[last]]:
        why = f"You found the line, but on your case it holds: the arc after {last} is never used."
        raise Wrong(f"{why} Where must the drop of {last} lie?", draw_walk(case))
    return f"The request of {last} points backward, so the way home passes {last} again."


@define("6.4")
def _cars_come_and_go(answer: Any) -> str:
    replies = {
        1: "it only chooses a car.",
        2: "a car that is picked up or dropped then is on board just after or just before.",
        3: "the convoy holds at most L cars, and ours is one.",
        5: "a car that joins after ours also leaves after it. The count comes from line 4.",
    }
    case: Case = proofs.close_distance(a_case(_wrong_line(answer, 4, replies)))
    others, L = proofs.lemma_3(case).measured, case.convoy_capacity
    if others < L:
        why = f"You found the line, but on your tour it holds: {others} ≤ L − 1 = {L - 1}."
        raise Wrong(f"{why} Let a car leave, and another take its place.", draw_spans(case))
    return f"{others} other cars travel with one car, although only {L - 1} at a time."


@define("7.4")
def _the_matching_has_no_convoys(answer: Any) -> str:
    replies = {
        1: "it is line (1) of the real proof.",
        2: "each counter is at most L + 1, and the weights add up to OPT.",
        4: "it only adds lines 2 and 3.",
    }
    instance = an_instance(_wrong_line(answer, 3, replies))
    demand(len(instance.depots) == 1, "You found the line. Use one depot.")
    M, best = matching_cost(instance, minimal_matching(instance)), best_schedule(instance)
    values = f"M = {show(M)}, and the best tours have length {show(best.total_length)}"
    demand(best.total_length < M, f"You found the line, but here {values}. Fill a convoy.")
    return f"{values}: the matching pays for each car, and the tour for each convoy."
