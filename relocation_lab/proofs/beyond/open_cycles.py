"""Symmetric instances without backhaul whose ratios tend to 2L and 2L − 1. Lesson 15 proves it.

The roads are those of `long_cycles`. Every place has a depot, and every overfull one has a driver,
who in the optimum takes L cars along a single road and stays there.
"""

from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np

from ...model import Instance, Schedule, Station, build_schedule
from ...solvers.matching import minimal_matching
from ..case import Case
from ..evidence import Comparison, Evidence
from ..inequalities import routing_of
from .long_cycles import long_cycles, road_graph
from .tight_families import Drive, girth_count


def open_cycles(convoy_capacity: int, girth: int) -> Case:
    """Return one short tour for each driver, with the unique minimal matching as its requests.

    Place i of the graph, counted from 0, has the depot D(i + 1) and a station for each of its cars.
    """
    L, lap = convoy_capacity, long_cycles(convoy_capacity, girth)
    cars = lap.instance.stations[1:]
    depots = [Station(f"D{place + 1}") for place in range(len(cars) // L)]
    # A depot is as far from everything as its place's first station, and 2 from that station.
    rows = [*range(1, len(cars) + 1, L), *range(1, len(cars) + 1)]
    distances = lap.instance.distances[np.ix_(rows, rows)]
    of_a_depot = np.arange(len(rows)) < len(depots)
    distances[of_a_depot[:, None] | of_a_depot] += 2
    np.fill_diagonal(distances, 0)
    instance = Instance(
        [*depots, *cars],
        drivers={depot.id: 1 - place % 2 for place, depot in enumerate(depots)},
        convoy_capacity=L,
        backhaul=False,
        distances=distances,
        name=f"open-cycles-L{L}-g{girth}",
    )
    stops = lap.schedule.tours[0].stops
    tours = [stops[first : first + 2 * L] for first in range(0, len(stops), 2 * L)]
    return Case.from_schedule(instance, build_schedule(instance, tours), lap.requests)


def open_cycles_bound(convoy_capacity: int, girth: int, *, drive_home: bool) -> Fraction:
    """Return the proved lower bound on the ratio. It tends to 2L, or else to 2L − 1."""
    L, g = convoy_capacity, girth
    return (2 * L if drive_home else 2 * L - 1) * Fraction(g - 1, g - 1 + 2 * L)


def drives_of(case: Case, girth: int, schedule: Schedule) -> list[Drive]:
    """Follow each tour of a schedule for `open_cycles` road by road."""
    L, ids = case.convoy_capacity, case.instance.ids
    roads = nx.DiGraph(road_graph(L, girth))
    places = dict(zip(ids, [*range(len(roads)), *np.repeat(range(len(roads)), L)], strict=True))
    place = {node: int(places[node.station]) for node in case.nodes}
    return [Drive(case, Schedule((tour,)), roads, place) for tour in schedule.busy_tours]


def tight_open(sizes: tuple[int, int], *, sharpen: float = 0) -> Evidence:
    """For (L, g) and no backhaul, long cycles reach ratios that tend to 2L and 2L − 1.

    The ratio is at least 2L(g−1)/(g−1+2L) if the routing drives home, and (2L−1)(g−1)/(g−1+2L) if
    it may end at any depot. This is Proposition 15C of the course.

    Parameters
    ----------
    sizes
        The convoy capacity L ≥ 2, and the girth g, which is even. The matching is routed exactly,
        so there may be about ten cars: g ≤ 10 for L = 2, or g = 4 for L = 3.
    sharpen
        An amount that is added to both bounds, to see the test fail.

    Returns
    -------
    Evidence
        Each bound compared with the measured ratio. The lines of the count are its `support`.
    """
    L, g = sizes
    case = open_cycles(L, g)
    instance, n = case.instance, len(case.tours)
    shared = set(minimal_matching(instance)) & set(case.requests)
    given = sum(drive.length for drive in drives_of(case, g, case.schedule))
    support = [
        Comparison(len(case.violations), "==", 0, "rules that the given tours break = 0"),
        Comparison(given, "==", n, "the given tours' length = n"),
        Comparison(len(shared), "==", n * L, "requests of the minimal matching = all"),
    ]
    statements = []
    for way, drive_home in (("driving home", True), ("ending anywhere", False)):
        drives = drives_of(case, g, routing_of(instance, case.requests, drive_home))
        lines = girth_count(drives, g, open_ends=0 if drive_home else n)
        support += [replace(line, what=f"{way}: {line.what}") for line in lines]
        bound = float(open_cycles_bound(L, g, drive_home=drive_home)) + sharpen
        reached = sum(drive.length for drive in drives) / n
        statements.append(Comparison(bound, "<=", reached, f"{way}: proved bound ≤ ℓ / n"))
    return Evidence("tight-open", sizes, tuple(statements), tuple(support))
