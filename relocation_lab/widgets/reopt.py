"""Algorithm 1, one step at a time."""

from collections.abc import Callable, Sequence
from functools import partial

from matplotlib.axes import Axes

from .. import examples
from ..model import Instance, Request
from ..model.summary import count, show
from ..plots import plot_rounds, style
from ..plots.charts import ranked_bars
from ..plots.city import CityMap
from ..solvers.insertion import Insertion
from ..solvers.matching import matching_cost
from ..solvers.plan import Plan
from ..solvers.reopt import Rematch, reopt_rounds
from .form import MAP_AND_CHART, Explorer, require

_MOST_BARS = 7


class ReOptExplorer(Explorer):
    """Step through the matching, each insertion and each rematch. State: `rounds` and `plan`.

    `order` fixes the first round's insertion order, as positions in the matching.
    """

    def __init__(
        self,
        instance: Instance | None = None,
        *,
        withdraw: int = 10,
        rounds: int = 3,
        order: Sequence[int] | None = None,
    ) -> None:
        super().__init__(MAP_AND_CHART, 4.1)
        self.instance = require(instance or examples.figure_2(), Instance, self)
        self._order = order
        self._steps: list[Callable[[], str]] = []
        settings = [
            self._slider("withdraw", "withdraw N", withdraw, (1, 12), self._run),
            self._slider("rounds", "rounds Δ", rounds, (1, 30), self._run),
            self._slider("seed", "seed", 0, (0, 20), self._run),
        ]
        self._start(settings, self._stepper(), action=self._run)

    def _run(self) -> None:
        options = {name: self._value(name) for name in ("withdraw", "rounds", "seed")}
        self.rounds = list(reopt_rounds(self.instance, order=self._order, **options))
        self._steps = [self._matching]
        for number, round_ in enumerate(self.rounds, 1):
            if round_.rematch:
                self._steps.append(partial(self._rematch, number, round_.rematch))
            self._steps += [partial(self._insertion, number, step) for step in round_.insertions]
            self._steps.append(partial(self._round_end, number))
        self._frames.clear()
        self.controls["step"].max = len(self._steps) - 1

    def _update(self) -> str:
        if not self._steps:
            self._run()
        return self._steps[self._value("step")]()

    def _show(
        self, plan: Plan, requests: Sequence[Request], title: str, chart: Callable[[Axes], object]
    ) -> None:
        self.plan = plan

        def draw(map_ax: Axes, chart_ax: Axes) -> None:
            city, tours = CityMap(self.instance, map_ax), plan.schedule().busy_tours
            city.roads(False)
            city.tours(tours)
            city.requests(requests)
            if len(requests) == 1:
                city.spotlight([requests[0].origin, requests[0].destination])
            city.finish(title)
            chart(chart_ax)

        self._draw(draw, self._value("step"))

    def _matching(self) -> str:
        requests, cost = self.rounds[0].requests, self.instance.distance
        rows = [(str(r), cost(r.origin, r.destination)) for r in requests]
        chart = _bars(rows, [], "distance", "The requests of the matching")
        self._show(Plan.empty(self.instance), requests, "Step 1: the matching", chart)
        return (
            f"Step 1 pairs the stations into {count(len(requests), 'request')}. Their distances "
            f"add up to {show(matching_cost(self.instance, requests))}, the least possible."
        )

    def _insertion(self, number: int, step: Insertion) -> str:
        rows = [
            (
                f"driver {o.driver}: +{show(o.added_length)} for {count(o.cars, 'car')}",
                o.cost_per_car,
            )
            for o in step.options
        ]
        chart = _bars(rows, [0], "added length per car", "The best place in each tour")
        self._show(step.plan, [step.request], f"Round {number}: insert {step.request}", chart)
        if not step.options:
            return f"{step.request} fits into no tour within the horizon, and waits for a rematch."
        best, left = step.options[0], step.request.cars - step.options[0].cars
        others = "no other tour can take it"
        if len(step.options) > 1:
            others = f"the next best tour asks {show(step.options[1].cost_per_car)}"
        return (
            f"Step 2 gives {count(best.cars, 'car')} of {step.request} to driver {best.driver}, at "
            f"{show(best.cost_per_car)} per car; {others}."
        ) + (f" The other {left} stay in the queue." if left else "")

    def _rematch(self, number: int, step: Rematch) -> str:
        rows = [(str(request), cost) for request, cost in step.withdrawn]
        chart = _bars(rows, [], "length saved per car", "What Step 3 withdrew")
        self._show(step.plan, step.requests, f"Round {number}: the new requests", chart)
        new = ", ".join(map(str, step.requests[:8])) + ", …" * (len(step.requests) > 8)
        return (
            f"Step 3 withdraws {count(len(rows), 'request')} from the best tours so far, and "
            f"matches their stations anew: {new}."
        )

    def _round_end(self, number: int) -> str:
        plan, best = self.rounds[number - 1].plan, self.rounds[number - 1].best
        title = f"After round {number}: length {show(plan.length)}"
        self._show(plan, (), title, lambda ax: plot_rounds(self.rounds, ax, upto=number))
        if plan.unserved:
            return f"Round {number} leaves {count(len(plan.unserved), 'request')} unserved."
        verdict = (
            "the best so far" if plan is best else f"so ReOpt goes back to {show(best.length)}"
        )
        return f"Round {number} ends with total length {show(plan.length)}, {verdict}."


def _bars(
    rows: list[tuple[str, float]], marked: list[int], axis: str, title: str
) -> Callable[[Axes], None]:
    def chart(ax: Axes) -> None:
        ranked_bars(ax, rows[:_MOST_BARS], marked, axis)
        style.title(ax, title + f" (first {_MOST_BARS})" * (len(rows) > _MOST_BARS))

    return chart
