"""Explorers of the factor: its proof on a live instance, and the variant that has none."""

import ipywidgets as w
import numpy as np
from matplotlib.axes import Axes

from .. import examples, plots, proofs
from ..model import InputError, Instance
from ..model.instance import tours_are_closed
from ..model.metric import close_under_shortest_paths
from ..model.summary import show
from ..plots.city import CityMap, direct_links
from ..proofs.inequalities import optimum_of, ratio
from ..solvers.exact import route_exactly
from ..solvers.matching import minimal_matching
from .form import TWO_MAPS, Explorer, require


class ChainExplorer(Explorer):
    """Go down the chain of inequalities, and change L or a distance. State: `instance`, `chain`."""

    def __init__(self, instance: Instance | None = None) -> None:
        super().__init__([(0.01, 0.13, 0.48, 0.79), (0.54, 0.13, 0.44, 0.79)], 4.1)
        self._given = require(instance or examples.figure_2(), Instance, self).replace(horizon=None)
        self.instance, self._roads = self._given, dict[tuple[int, int], float]()
        names = [(show(v), i) for i, v in enumerate(self._given.ids)]
        length = w.FloatText(description="is", layout={"width": "110px"})
        row = [
            self._slider("capacity", "L", self._given.convoy_capacity, (1, 5), self._solve),
            self._menu("origin", "the road from", names, self._show_length),
            self._menu("destination", "to", names[1:] + names[:1], self._show_length),
            self._control("length", length, self._set_length),
            self._button("reset", "reset roads", self._reset),
        ]
        self._start(row, self._stepper("term"), action=self._solve)

    def _road(self) -> tuple[int, int]:
        return self._value("origin"), self._value("destination")

    def _show_length(self) -> None:
        self.set(length=self.instance.distances.item(self._road()))

    def _set_length(self) -> None:
        (i, j), length = self._road(), self._value("length")
        if i == j or length < 0:
            raise InputError("a road joins two different stations, and its length is not negative")
        self._roads |= dict.fromkeys(
            [(i, j), (j, i)] if self._given.symmetric else [(i, j)], length
        )
        self._solve()

    def _reset(self) -> None:
        self._roads.clear()
        self._solve()

    def _solve(self) -> None:
        given = self._given
        lengths = np.where(given.distances == 0, 0, np.inf)
        for u, v, _ in (given.arcs or direct_links(given)) if self._roads else ():
            lengths[given.index(u), given.index(v)] = given.distance(u, v)
        for road, length in self._roads.items():
            lengths[road] = length
        changes = {"distances": close_under_shortest_paths(lengths)} if self._roads else {}
        instance = self._given.replace(convoy_capacity=self._value("capacity"), **changes)
        self.chain, self.instance = proofs.chain(instance), instance
        self.controls["step"].max = len(self.chain.terms) - 1
        self._frames.clear()
        self._show_length()

    def _update(self) -> str:
        if not hasattr(self, "chain"):
            self._solve()
        chain, position = self.chain, self._value("step")
        case, term = chain.walk.case, chain.terms[position]

        def draw(left: Axes, right: Axes) -> None:
            schedule, requests, title = [
                (chain.optimum, [], "An optimal schedule"),
                (chain.routed, case.requests, "The best routing of the matching"),
                (chain.walk.schedule(), case.requests, "The walk, with its corners cut"),
                (case.schedule, case.requests, "The given tours and the matching"),
                (case.schedule, proofs.close_distance(case).requests, "Close-distance requests"),
            ][min(position, 4)]
            if position == 3:
                plots.plot_graph(chain.walk, left)
            elif position > 4:
                left.set_position((0.06, 0.25, 0.43, 0.67))
                plots.plot_counters(chain.walk, left)
            else:
                city = CityMap(self.instance, left)
                city.tours(schedule.busy_tours)
                city.requests(requests)
                city.finish(title)
            plots.plot_chain(chain, right, term=position)

        self._draw(draw, position)
        factor = f"The ratio of this instance is {chain.ratio:.3g}."
        if not position:
            return f"The optimum has length {show(term.value)}. {factor}"
        link = chain.links[position - 1]
        verdict = f"because {term.reason}" if link else f"fails: it needs that {term.reason}"
        return f"{link.what} ({link.formula}) {verdict}. {factor}"


class CounterexampleExplorer(Explorer):
    """Example 5, or any instance whose longest distances become x. State: `instance`, `ratio`."""

    def __init__(self, instance: Instance | None = None) -> None:
        super().__init__(TWO_MAPS, 3.9)
        self._given = given = require(instance or examples.example_5(), Instance, self)
        x = max(1, int(np.ceil(given.distances.max())))
        self._start(
            [
                self._slider("x", "x", x, (1, max(100, 2 * x))),
                self._slider("capacity", "L", given.convoy_capacity, (1, 3)),
                self._switch("symmetric", "symmetric", given.symmetric),
                self._switch("backhaul", "backhaul", given.backhaul),
            ]
        )

    def _update(self) -> str:
        settings = x, L, symmetric, backhaul = tuple(map(self._value, self.controls))
        d = self._given.distances
        lengths = np.where(d == d.max(), x, d)
        distances = close_under_shortest_paths(
            np.minimum(lengths, lengths.T) if symmetric else lengths
        )
        self.instance = instance = self._given.replace(
            distances=distances, convoy_capacity=L, backhaul=backhaul, horizon=None
        )
        requests, optimum = minimal_matching(instance), optimum_of(instance)
        routed = route_exactly(instance, requests, drive_home=False)
        assert routed is not None
        self.ratio = ratio(routed.total_length, optimum.total_length)

        def draw(left: Axes, right: Axes) -> None:
            for ax, schedule, name in (
                (left, optimum, "Optimum"),
                (right, routed, "Serving the matching"),
            ):
                city = CityMap(instance, ax)
                city.tours(schedule.busy_tours, lengths=True)
                city.requests(requests if ax is right else [])
                city.finish(f"{name}: {show(schedule.total_length)}")

        self._draw(draw, settings)
        promise = "No theorem covers this variant."
        if tours_are_closed(instance):
            promise = f"Theorem 4 promises at most L+1 = {L + 1}."
        elif symmetric:
            promise = f"Theorem 5 promises at most 2(L+1) = {2 * L + 2}."
        return (
            f"The optimum is {show(optimum.total_length)}, and serving the matching takes "
            f"{show(routed.total_length)}: a ratio of {self.ratio:.3g}. {promise}"
        )
