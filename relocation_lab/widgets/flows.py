"""The time-expanded network with its flows."""

from functools import cache

from .. import examples
from ..model import Instance, check
from ..model.summary import show
from ..plots import plot_network
from ..solvers.flows import Flows, Model, solve_flows
from ..solvers.network import horizon_of
from .form import Explorer, require

_SECONDS = 10


class FlowExplorer(Explorer):
    """Change the horizon and the model, or relax it. State: `flows`."""

    def __init__(self, instance: Instance | None = None) -> None:
        super().__init__([(0.12, 0.19, 0.87, 0.73)], 4.2)
        self.instance = require(instance or examples.figure_2(), Instance, self)
        self._solve = cache(self._solve_anew)
        horizon = max(1, horizon_of(self.instance))
        self._start(
            [
                self._slider("horizon", "horizon T", horizon, (1, horizon + max(4, horizon // 2))),
                self._menu("model", "model", ["corrected", "printed", "preemptive"]),
                self._switch("relaxed", "LP relaxation", False),
            ]
        )

    def _solve_anew(self, horizon: int, model: Model, relaxed: bool) -> Flows:
        self._text.value = "Solving …"
        instance = self.instance.replace(horizon=horizon)
        return solve_flows(instance, model, relaxed=relaxed, time_limit=_SECONDS)

    def _update(self) -> str:
        settings = tuple(self._value(name) for name in ("horizon", "model", "relaxed"))
        self.flows = flows = self._solve(*settings)
        self._draw(lambda ax: plot_network(flows, ax), settings)
        T, arcs = flows.network.horizon, len(flows.network.tail)
        start = f"With T = {T} the network has {arcs:,} arcs"
        if flows.status == "infeasible":
            return f"{start}, and no {'fractional ' * flows.relaxed}flow meets all tasks in time."
        if flows.value is None or flows.driver_flow is None:
            return f"{start}, and the solver found no flow within {_SECONDS} s."
        best = "cheapest flow" if flows.status == "optimal" else f"best flow after {_SECONDS} s"
        start += f", and the {best} costs {show(flows.value)}."
        if flows.relaxed:
            split = int((flows.driver_flow % 1 > 0).any(axis=1).sum())
            return f"{start} On {split} arcs a driver is split into fractions."
        if flows.model == "preemptive":
            return f"{start} Cars may be parked on the way, so this is a lower bound."
        if broken := check(flows.network.instance, flows.schedule()).violations:
            where = f"driver {broken[0].driver} at {broken[0].station}"
            return f"{start} Its tours are not feasible: {where} {broken[0].message}."
        tours = "; ".join(tour.describe() for tour in flows.schedule().busy_tours)
        return f"{start} Its tours pass the check: {tours}."
