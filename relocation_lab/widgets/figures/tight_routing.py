"""What the pictures of the two tight families share: a routing, its story, and a chart."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from ...drawing.scene import Axis, Entry, Panel, Shape, Size, View, level
from ...model import Schedule
from ...proofs import Case
from ...proofs.beyond.tight_families import Drive, best_routing
from ...solvers.exact.one_tour import is_within_reach
from ...solvers.insertion import pdp_insert
from ..runtime.frames import SMALL_CHART

_MOST_CARS_ROUTED_EXACTLY = 14


def is_routed_exactly(case: Case) -> bool:
    """Return whether the best routing of a case can be found within a few seconds."""
    cars = len(case.pickups)
    return cars <= _MOST_CARS_ROUTED_EXACTLY and is_within_reach(cars, case.convoy_capacity)


@lru_cache(maxsize=16)
def shown_routing(case: Case) -> Schedule:
    """Return the best routing, or one by insertion if the case is too large.

    The steps of the proofs hold for either, but only the best routing gives a ratio.
    """
    if is_routed_exactly(case):
        return best_routing(case)
    return pdp_insert(case.instance, case.requests).schedule()


def routing_title(case: Case) -> str:
    """Return the title of a picture of `shown_routing(case)`."""
    return f"{'The best' if is_routed_exactly(case) else 'Some'} routing of the matching"


def load_after(drive: Drive, moves: int) -> int:
    """Return the number of cars on board after so many moves, and the action that ends them."""
    return sum(node.cars for node in drive.nodes[: moves + 1])


def narrate_drive(drive: Drive, moves: int, station: str, lap: int, bound: Fraction) -> str:
    """Say what the driver does at `station` after so many moves, or at the end give the ratio."""
    if not is_routed_exactly(drive.case):
        return (
            f"{len(drive.rides)} cars are too many to route exactly. The tour shown is by "
            f"insertion. By the proof, every routing is at least {float(bound):.3g} times one lap."
        )
    if moves == len(drive.moves):
        return (
            f"One lap, of length {lap}, serves every station. Serving the matching takes "
            f"{drive.length}, so the ratio is {drive.length / lap:.3g}. The proved bound is "
            f"{float(bound):.3g}."
        )
    doing = {0: "is at the depot", 1: f"picks up at {station}", -1: f"drops at {station}"}
    return (
        f"The driver {doing[drive.nodes[moves].cars]}, with {load_after(drive, moves)} on board. "
        f"The length so far is {drive.length_of(moves)}."
    )


def bound_chart(
    title: str, name: str, bounds: Mapping[int, Fraction], here: int, limit: int
) -> Panel:
    """Return a chart of a lower bound against the parameter `name`, with a dot at `here`."""
    x = Axis(min(bounds) - 0.5, max(bounds) + 0.5, name)
    highest = max(limit, float(max(bounds.values())))
    view = View(SMALL_CHART, x, Axis(0, highest + 0.4, "ℓ / one lap"))
    curve, tags = tuple(complex(*point) for point in bounds.items()), ("bound",)
    dot, tip = (complex(here, bounds[here]),), f"at least {float(bounds[here]):.3g}"
    shapes = [
        Shape("limit", "limit", level(view, limit), tags=("limit",)),
        Shape("bounds", "curve", curve, tags=tags),
        Shape("bound", "dot", dot, colour="counter", scale=1.6, tip=tip, tags=tags),
    ]
    return Panel(title, view, shapes, [Entry("proved", "curve"), Entry(f"ratio {limit}", "limit")])


def with_ratio(chart: Panel, size: Size, here: int, ratio: float | None) -> Panel:
    """Return a `bound_chart` in another size, with a dot for the exact ratio if that is known."""
    chart = replace(chart, view=chart.view._replace(size=size))
    if ratio is None:
        return chart
    at, tip = (complex(here, ratio),), f"exactly {ratio:.3g}"
    dot = Shape("ratio", "dot", at, "", "highlight", 2, tip=tip, tags=("ratio",))
    return chart.adding([dot], Entry("exact", "dot", "highlight"))
