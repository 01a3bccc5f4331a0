"""The figures of ReOpt's result, of one insertion and of one rematch (start page, lesson 3)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from ...drawing.scene import Axis, Panel, Shape, View
from ...model import Request
from ...model.summary import count, show
from ...plots.bars import MOST_BARS, Bar, bars_panel
from ...plots.maps import CityMap, pair_tag
from ...plots.shape_tags import station_tag
from ...solvers.insertion import all_options
from ...solvers.matching import matching_cost
from ...solvers.plan import Plan
from ...solvers.reopt import Rematch, Round, prices
from ..runtime.frames import SMALL_CHART, DoesNotApply, Figure, Frame

_TABLE = (240, 200)  # pixels
_BARS_IN_A_FIGURE = 5


@dataclass(frozen=True)
class ReOptRun:
    """The rounds of one run, and its maps. A method that returns a frame draws a figure."""

    rounds: Sequence[Round]
    large_map: CityMap
    small_map: CityMap

    def city(self, title: str, plan: Plan, requests: Sequence[Request]) -> Panel:
        """The small map with a plan's tours and some requests."""
        return self.small_map.tours(title, plan.schedule().busy_tours, requests)

    def result(self) -> Frame:
        plan = self.rounds[-1].best
        city = self.large_map.tours("Tonight's drive", plan.schedule().busy_tours, plan.unserved)
        sentence = f"This drive is {show(plan.length)} long."
        if plan.unserved:
            sentence += f" It leaves {count(len(plan.unserved), 'request')} unserved."
        return Frame(sentence, [city.without_style("length")])

    def insertion(self) -> Frame:
        """The last insertion of the first round, with its best options in the chosen tour."""
        steps = self.rounds[0].insertions
        if len(steps) < 2 or not steps[-1].options:
            raise DoesNotApply("the first round does not end by adding a ride to earlier ones")
        before, request, driver = steps[-2].plan, steps[-1].request, steps[-1].options[0].driver
        stops = [before.instance.ids[v] for v in before.routes[driver - 1].path]
        moves = [f"{tail} → {head}" for tail, head in pairwise(stops)]
        found = list(all_options(before, driver, request))
        found.sort(key=lambda option: (option.cost_per_car, -option.cars))
        places = [f"▲ on {moves[o.pickup_move]}, ▼ on {moves[o.drop_move]}" for o in found]
        costs = [(place, option.cost_per_car) for place, option in zip(places, found, strict=True)]
        sentence = (
            f"The tour is {', '.join(stops)}. The best of its {count(len(found), 'option')} for "
            f"{request} is {places[0]}, which adds {show(found[0].cost_per_car)} per car."
        )
        chart = small_bars("The cheapest options", costs, "added length per car", range(1))
        return Frame(sentence, [self.city(f"Where does {request} fit?", before, [request]), chart])

    def _rematch(self) -> Rematch:
        if len(self.rounds) < 2 or not self.rounds[1].rematch:
            raise DoesNotApply("this run has no second round, and so no rematch")
        return self.rounds[1].rematch

    def withdrawal(self) -> Frame:
        step, plan = self._rematch(), self.rounds[0].plan
        rides = [item for route in plan.routes for item in route.marginal_costs.items()]
        costs = [(str(ride.request), cost) for ride, cost in sorted(rides, key=lambda r: -r[1])]
        ends = [station_tag(v) for r, _ in step.withdrawn for v in (r.origin, r.destination)]
        city = self.city("After the first round", plan, ()).marking(ends, "withdrawn")
        sentence = (
            f"Step 3 withdraws {count(len(step.withdrawn), 'ride')} of {len(costs)}. The length "
            f"falls from {show(plan.length)} to {show(step.plan.length)}."
        )
        chart = small_bars("Marginal costs", costs, "saving per car", range(len(step.withdrawn)))
        return Frame(sentence, [city, chart])

    def _totals(self, requests: Sequence[Request]) -> tuple[float, float]:
        """The distances and the prices of some requests, each added up over their cars."""
        rest = self._rematch().plan
        price = sum(r.cars * prices(rest, [r.origin], [r.destination]).item() for r in requests)
        return matching_cost(rest.instance, requests), price

    def pricing(self) -> Frame:
        """The prices of the first few pairs, of which the best bargain is on the map."""
        step = self._rematch()
        origins = sorted({request.origin for request in step.requests})
        destinations = sorted({request.destination for request in step.requests})
        pairs = [Request(o, u) for o, u in product(origins, destinations)][:MOST_BARS]
        rows = {pair: self._totals([pair]) for pair in pairs}
        bargain = min(rows, key=lambda pair: rows[pair][1] / (rows[pair][0] or 1))
        city = self.city("What remains, and a cheap pair", step.plan, [bargain])
        sentence = (
            f"The pair {bargain} has the distance {show(rows[bargain][0])}, and the price "
            f"{show(rows[bargain][1])}. No pair in the table has a lower price for its distance."
        )
        table = _table("One car for each pair", {str(p): rows[p] for p in rows}, str(bargain))
        return Frame(sentence, [city.marking([pair_tag(bargain)]), table])

    def new_matching(self) -> Frame:
        step, (first, second) = self._rematch(), self.rounds[:2]
        old = [*(request for request, _ in step.withdrawn), *first.plan.unserved]
        rows = {"old requests": self._totals(old), "new requests": self._totals(step.requests)}
        city = self.city("The new requests, inserted", second.plan, step.requests)
        sentence = (
            f"The new requests are {listed(step.requests)}. Inserting them gives the length "
            f"{show(second.plan.length)}, against {show(first.plan.length)} before."
        )
        return Frame(sentence, [city, _table("The sums over all cars", rows, "new requests")])


def small_bars(title: str, rows: Sequence[tuple[str, float]], axis: str, marked: range) -> Panel:
    """Return a chart of the first few named values, with the `marked` positions highlighted."""
    bars = [
        Bar(f"{name}: {show(value)}", [(value, "highlight" if i in marked else "road")])
        for i, (name, value) in enumerate(rows[:_BARS_IN_A_FIGURE])
    ]
    return bars_panel(title, bars, axis, SMALL_CHART)


def listed(requests: Sequence[Request]) -> str:
    """Return the first few requests as text, with an ellipsis if there are more."""
    text = ", ".join(map(str, requests[:MOST_BARS]))
    return f"{text}, …" if len(requests) > MOST_BARS else text


def _table(title: str, rows: dict[str, tuple[float, float]], marked: str) -> Panel:
    """A table with a distance and a price in each named row, and a halo on the `marked` row."""
    shapes = []
    for y, row in enumerate([("", "distance", "price"), *((name, *rows[name]) for name in rows)]):
        for x, value in enumerate(row):
            text = "no room" if value == math.inf else show(value)
            shapes.append(Shape(f"{x} {y}", "number" if y else "count", (complex(x, -y),), text))
        if row[0] == marked:
            shapes.append(Shape("marked", "glow", (complex(-0.5, -y), complex(2.2, -y)), scale=1.6))
    view = View(_TABLE, Axis(-0.7, 2.4), Axis(-MOST_BARS - 0.5, 0.5), to_scale=False)
    return Panel(title, view, shapes)


FIGURES = {
    "result": Figure(ReOptRun.result),
    "one insertion": Figure(ReOptRun.insertion),
    "withdraw": Figure(ReOptRun.withdrawal, ("withdraw",)),
    "price": Figure(ReOptRun.pricing, ("withdraw",)),
    "match anew": Figure(ReOptRun.new_matching),
}
