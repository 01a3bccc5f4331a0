"""The reduction from three-dimensional matching, as a claim that checks each step of lesson 16."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from ...examples import Triple, from_triples
from ...model import Instance, Schedule, build_schedule
from ...solvers.exact.branch_and_cut import Tree
from ...solvers.running.budget import Budget
from ..evidence import Comparison, Evidence, breaks_no_rule


def is_perfect(triples: Sequence[Triple], chosen: Iterable[int]) -> bool:
    """Say whether the triples at these positions use every element exactly once."""
    picked = [triples[position] for position in chosen]
    return all(
        sorted(str(triple[side]) for triple in picked) == sorted({str(t[side]) for t in triples})
        for side in range(3)
    )


def perfect_matching(triples: Sequence[Triple]) -> tuple[int, ...] | None:
    """Try all choices, and return the positions of a perfect one if there is any."""
    choices = combinations(range(len(triples)), len({x for x, _, _ in triples}))
    return next((chosen for chosen in choices if is_perfect(triples, chosen)), None)


def short_length(triples: Sequence[Triple]) -> int:
    """Return 3m + 2n, for m triples and n elements in each set."""
    return 3 * len(triples) + 2 * len({x for x, _, _ in triples})


def schedule_for(instance: Instance, triples: Sequence[Triple], chosen: Iterable[int]) -> Schedule:
    """Send the drivers from X through the chosen triples, and those from Y through the others.

    A triple whose depot has no driver left stays unserved. So the schedule is feasible exactly if
    the choice is perfect.
    """
    chosen, stops = set(chosen), {}
    for position, (x, y, z) in enumerate(triples):
        drop, pickup = (f"t{position + 1}-", -1), (f"t{position + 1}+", 1)
        if position in chosen:
            home, tour = f"X {x}", [(f"car {x}", 1), drop, pickup, (f"Z {z}", -1)]
        else:
            home, tour = f"Y {y}", [pickup, drop]
        free = (j for j, at in enumerate(instance.homes, 1) if at == home and j not in stops)
        if driver := next(free, None):
            stops[driver] = tour
    return build_schedule(instance, stops)


def shortest_schedule(instance: Instance) -> Schedule:
    """Prove an optimum by the tree of branch and cut, which needs no compiled search here."""
    tree = Tree(instance, Budget())
    while not tree.finished:
        tree.solve_next_node()
    if tree.best is None or tree.bound < tree.best.total_length:
        raise RuntimeError("branch and cut proved no optimum; make the long roads shorter")
    return tree.best


def no_polynomial_factor(triples: Sequence[Triple], *, long: int = 1000) -> Evidence:
    """A city of triples has a short schedule exactly if the triples have a perfect matching.

    The city is `examples.from_triples`. So with asymmetric distances and no backhaul, a polynomial
    method with a constant factor would decide three-dimensional matching, which is NP-complete.
    This is Theorem 16A of the course, and answers the question after Example 5 of the paper.

    Parameters
    ----------
    triples
        The m triples (x, y, z), with n different elements in each of the three places. Keep n at
        most 3 and m at most 7, since both sides are solved exactly.
    long
        The length W of the long roads. The proof needs W > 3m + 2n; with less, the test can fail.

    Returns
    -------
    Evidence
        OPT = 3m + 2n if there is a perfect matching, and W ≤ OPT if there is none. The steps of the
        proof are its `support`.

    Examples
    --------
    >>> print(no_polynomial_factor([(1, 1, 1), (2, 2, 2), (1, 2, 1)]).tightest)
    OPT = 3m + 2n: 13 = 13
    """
    instance, short = from_triples(triples, long=long), short_length(triples)
    optimum, solution = shortest_schedule(instance), perfect_matching(triples)
    support: list[Comparison] = []
    if optimum.total_length < long:
        support += _read_the_solution(triples, optimum)
    if solution is None:
        statement = Comparison(long, "<=", optimum.total_length, "without a solution, W ≤ OPT")
    else:
        statement = Comparison(optimum.total_length, "==", short, "OPT = 3m + 2n")
        built = schedule_for(instance, triples, solution)
        support += [
            breaks_no_rule(instance, built, "the solution's schedule"),
            Comparison(built.total_length, "==", short, "the solution's schedule = 3m + 2n"),
        ]
    return Evidence("no-polynomial-factor", triples, (statement,), tuple(support))


def _read_the_solution(triples: Sequence[Triple], schedule: Schedule) -> Iterator[Comparison]:
    """Yield the steps by which a schedule without long roads gives a perfect matching."""
    chosen = []
    for position in range(len(triples)):
        own = {f"t{position + 1}-", f"t{position + 1}+"}
        visitors = [tour for tour in schedule.tours if own.intersection(tour.path)]
        yield Comparison(len(visitors), "==", 1, "drivers at a triple = 1", f"t{position + 1}")
        if any(tour.start.startswith("X ") for tour in visitors):
            chosen.append(position)
    for side, name in enumerate("XYZ"):
        used = sorted(str(triples[position][side]) for position in chosen)
        elements = {str(triple[side]) for triple in triples}
        once = sum(used.count(element) == 1 for element in elements)
        yield Comparison(once, "==", len(elements), "elements chosen once = n", name)
