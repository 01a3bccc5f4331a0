"""Algorithm 1, one step at a time."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ... import examples
from ...drawing.scene import Entry, Panel
from ...drawing.styles import tour_colour
from ...model import Instance, Request
from ...model.summary import count, show
from ...plots.bars import MOST_BARS, Bar, bars_panel
from ...plots.charts import rounds_panel
from ...plots.maps import Trip, pair_tag
from ...plots.shape_tags import tour_tag
from ...solvers.insertion import Insertion, options
from ...solvers.matching import matching_cost
from ...solvers.plan import Option, Plan
from ...solvers.reopt import Rematch
from ...solvers.running.timed_reopt import reopt_rounds
from ..editing.map_explorer import MapExplorer
from ..figures import matching_bound, reopt_steps
from ..runtime import controls
from ..runtime.frames import CHART, FormulaPart, Frame


class ReOptExplorer(MapExplorer):
    """Step through the matching, each insertion and each rematching of ReOpt.

    Controls, for `set`: `withdraw` is N, `rounds` is Δ, and `seed` fixes the random choices. The
    buttons `add` (a station), `undo` and `reset` edit the map.

    Parameters
    ----------
    instance
        The instance. By default, `examples.figure_2()`.
    withdraw
        The first value of N, which limits how many rides a round withdraws.
    rounds
        The first value of Δ, the number of rounds.
    order
        The first round's order of insertion, as positions in the matching. It holds until the map
        is edited. By default, ReOpt chooses.

    Attributes
    ----------
    instance
        The instance, with the reader's edits.
    rounds
        The rounds of the run.
    plan
        The plan at the step that is shown. At the last step it is the best plan of the run.
    """

    _follows_the_end = False
    _recorded_values = {"withdraw": (1, 2, 3, 4, 6), "rounds": range(1, 5), "seed": range(4)}
    _figures = reopt_steps.FIGURES | matching_bound.FIGURES

    def __init__(
        self,
        instance: Instance | None = None,
        *,
        withdraw: int = 10,
        rounds: int = 3,
        order: Sequence[int] | None = None,
    ) -> None:
        super().__init__(instance or examples.figure_2())
        self._order = order
        self._control("withdraw", controls.slider("withdraw N", withdraw, 1, 12))
        self._control("rounds", controls.slider("rounds Δ", rounds, 1, 30))
        self._control("seed", controls.slider("seed", 0, 0, 20))
        self._add_map_controls()
        self._start(0)

    def _compute(self) -> int:
        self.instance = self._subject.instance()
        settings = {name: self._value(name) for name in ("withdraw", "rounds", "seed")}
        order = self._order if self._subject is self._first else None
        self.rounds = list(reopt_rounds(self.instance, order=order, **settings))
        plan = Plan.empty(self.instance)
        steps: list[tuple[Plan, Callable[[], Frame]]] = [(plan, self._matching)]
        for number, round_ in enumerate(self.rounds, 1):
            if round_.rematch:
                steps.append((round_.rematch.plan, partial(self._rematch, number, round_.rematch)))
            for step in round_.insertions:
                steps.append((step.plan, partial(self._insertion, number, steps[-1][0], step)))
            shown = round_.best if number == len(self.rounds) else round_.plan
            steps.append((shown, partial(self._round_end, number, shown)))
        self._story = steps
        self._lay_out()
        self._example = reopt_steps.ReOptRun(self.rounds, self._map, self._small_map())
        return len(steps)

    def _arrive(self, step: int) -> None:
        super()._arrive(step)
        self.plan = self._story[step][0]

    def _frame(self, step: int) -> Frame:
        return self._story[step][1]()

    def _city(self, title: str, plan: Plan, requests: Sequence[Request] = ()) -> Panel:
        return self._map.tours(title, plan.schedule().busy_tours, requests)

    def _matching(self) -> Frame:
        requests, dist = self.rounds[0].requests, self.instance.distance
        costs = [(request, dist(request.origin, request.destination)) for request in requests]
        M = show(matching_cost(self.instance, requests))
        chart = _request_bars("The requests of the matching", costs, "distance")
        return Frame(
            f"The matching pairs the stations into {count(len(requests), 'request')}. Their "
            f"distances add up to {M}, the least possible.",
            [self._map.tours("The matching", (), requests), chart],
            [FormulaPart(f"M = {M}", "requests", "transport")],
        )

    def _insertion(self, number: int, before: Plan, step: Insertion) -> Frame:
        request, horizon, refused = step.request, self.instance.horizon, _refused(before, step)
        detour = _detour(before, request, refused[0]) if refused else []
        title, tours = f"Round {number}: insert {request}", step.plan.schedule().busy_tours
        city = self._map.tours(title, tours, [request], detour)
        bars = [_option_bar(before, option, "transport") for option in step.options[:1]]
        bars += [_option_bar(before, option, "road") for option in step.options[1:]]
        bars += [_option_bar(before, option, "broken") for option in refused]
        chart = bars_panel(
            "The best place in each tour", bars[:MOST_BARS], "tour length", CHART, horizon
        )
        sentence = f"{request} fits into no tour within the horizon, and waits for a rematch."
        if step.options:
            best, others = step.options[0], ""
            if len(step.options) > 1:
                others = f"; the next best tour asks {show(step.options[1].cost_per_car)}"
            sentence = (
                f"Insertion gives {count(best.cars, 'car')} of {request} to driver {best.driver}, "
                f"at {show(best.cost_per_car)} per car{others}."
            )
            if request.cars > best.cars:
                sentence += f" The other {request.cars - best.cars} stay in the queue."
            key = f"ride {number} {len(step.plan.requests)}"
            ends, colour = (request.origin, request.destination), tour_colour(best.driver - 1)
            city = city.adding(self._map.driver(key, *ends, best.cars, colour))
        for option in refused[:1]:
            length = before.routes[option.driver - 1].length
            sentence += (
                f" Driver {option.driver} would need {show(length)} + {show(option.added_length)}, "
                f"which is more than T = {show(horizon)}."
            )
            city = city.adding((), Entry(f"driver {option.driver}'s best detour", "trial"))
        return Frame(sentence, [city, chart])

    def _rematch(self, number: int, step: Rematch) -> Frame:
        city = self._city(f"Round {number}: the new requests", step.plan, step.requests)
        return Frame(
            f"The rematch withdraws {count(len(step.withdrawn), 'ride')} from the best tours "
            f"so far, and matches their stations anew: {reopt_steps.listed(step.requests)}.",
            [city, _request_bars("What was withdrawn", step.withdrawn, "length saved per car")],
        )

    def _round_end(self, number: int, shown: Plan) -> Frame:
        plan, best = self.rounds[number - 1].plan, self.rounds[number - 1].best
        kept = show(best.length)
        verdict = "the best so far" if plan is best else f"so ReOpt goes back to {kept}"
        sentence = f"Round {number} ends with total length {show(plan.length)}, {verdict}."
        if plan.unserved:
            sentence = f"Round {number} leaves {count(len(plan.unserved), 'request')} unserved."
        title = f"After round {number}" if shown is plan else "What ReOpt keeps"
        city = self._city(f"{title}: length {show(shown.length)}", shown, shown.unserved)
        city = city.marking(map(pair_tag, shown.unserved), "unserved", broken=True)
        chart = rounds_panel(self.rounds, CHART, number)
        if best.unserved:
            chart = chart.titled("No round has served every request yet")
        return Frame(sentence, [city, chart])


def _request_bars(title: str, costs: Sequence[tuple[Request, float]], axis: str) -> Panel:
    bars = [
        Bar(f"{r}: {show(cost)}", [(cost, "transport")], (pair_tag(r), "requests"))
        for r, cost in costs
    ]
    if len(bars) > MOST_BARS:
        title += f" (first {MOST_BARS})"
    return bars_panel(title, bars[:MOST_BARS], axis, CHART)


def _refused(before: Plan, step: Insertion) -> list[Option]:
    """What one car of the request would add to each tour that has no time for it."""
    if before.instance.horizon is None:
        return []
    endless = replace(before, instance=before.instance.replace(horizon=None))
    able = {option.driver for option in step.options}
    found = options(endless, replace(step.request, cars=1))
    return [option for option in found if option.driver not in able]


def _option_bar(before: Plan, option: Option, colour: str) -> Bar:
    """Return a bar of a tour's length, followed in `colour` by what an option adds."""
    length, added = before.routes[option.driver - 1].length, option.added_length
    caption = (
        f"driver {option.driver}: {show(length)} + {show(added)} for {count(option.cars, 'car')}"
    )
    parts = [(length, tour_colour(option.driver - 1)), (added, colour)]
    if colour == "broken":
        caption += ", too late"
    return Bar(caption, parts, (tour_tag(option.driver),))


def _detour(before: Plan, request: Request, option: Option) -> list[Trip]:
    """The new moves of a tour that takes an option."""
    old, ids = before.routes[option.driver - 1], before.instance.ids
    new = old.inserting(request, option.pickup_move, option.drop_move).path.tolist()
    moves = sorted(
        {option.pickup_move + i for i in (0, 1)} | {option.drop_move + i for i in (1, 2)}
    )
    tags, tip = ("detour", tour_tag(option.driver)), f"driver {option.driver} has no time for this"
    return [Trip(ids[new[i]], ids[new[i + 1]], tags, "trial", tip=tip) for i in moves]
