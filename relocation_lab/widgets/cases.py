"""Explorers of the lemmas: graphs, Algorithms 2 and 3, and the transport estimate."""

import re

import ipywidgets as w
from matplotlib.axes import Axes

from .. import plots, proofs
from ..model import InputError
from ..model.summary import count, show
from ..proofs import Case, Walk
from ..proofs.counters import path_along_tour
from ..proofs.walks import require_one_closed_tour
from .editor import CaseExplorer
from .explorer import MAP_AND_CHART, TWO_CHARTS


class GraphExplorer(CaseExplorer):
    """A tour graph, its transport graph, and Remark 1's walk. State: `case`, `graph` and `walk`."""

    def __init__(self, case: Case | str | None = None) -> None:
        super().__init__(MAP_AND_CHART, 4.1)
        editor = self._editor(case or proofs.example_1())
        views = ["tour graph", "transport graph", "walk of Remark 1"]
        order = w.Text(description="order of the pickups", continuous_update=False)
        row = [self._menu("view", "show", views), self._control("order", order, self._show_walk)]
        self._start(editor, row, action=self._read_pattern)

    def _case_changed(self, case: Case) -> None:
        require_one_closed_tour(case)
        if len(re.findall(r"\d+", self._value("order"))) != len(case.pickups):
            self.set(order=" ".join(str(i + 1) for i in range(len(case.pickups))))
        if (
            case.pattern == self.case.pattern
            and case != self.case
            and self._value("view") == "tour graph"
        ):
            self.set(view="transport graph")

    def _show_walk(self) -> None:
        self.set(view="walk of Remark 1")

    def _update(self) -> str:
        case, view, cars = self.case, self._value("view"), len(self.case.pickups)
        order = [int(word) - 1 for word in re.findall(r"\d+", self._value("order"))]
        if sorted(order) != list(range(cars)):
            raise InputError(f"the order must name each of the pickups 1 to {cars} once")
        self.walk = proofs.free_walk(case, order)
        self.graph = (proofs.tour_graph if view == "tour graph" else proofs.transport_graph)(case)
        shown = self.walk if view == "walk of Remark 1" else case

        def draw(left: Axes, right: Axes) -> None:
            plots.plot_graph(shown, left, transport=view != "tour graph", weights=True)
            plots.plot_counters(shown, right)

        self._draw(draw, (view, *order))
        if view == "tour graph":
            run = proofs.lemma_1(case)
            return (
                f"The tour graph has {len(case.nodes)} nodes and as many arcs, of total weight "
                f"{show(case.schedule.total_length)}. The longest run of like actions is "
                f"{run.tightest.where}: {run.measured}, with L = {run.bound}."
            )
        if view == "transport graph":
            backward = sum(drop.position < pickup.position for pickup, drop in case.transport_arcs)
            return f"Each pickup has one transport arc; {backward} of {cars} point backward."
        served = ", ".join(str(case.pickups[i]) for i in order)
        return (
            f"Serving {served} in this order takes a walk of "
            f"length {show(self.walk.length)}. It follows the busiest tour arc "
            f"{count(max(proofs.traverse_counter(self.walk).values()), 'time')}."
        )


class _WalkingExplorer(CaseExplorer):
    walk: Walk

    def _set_walk(self, walk: Walk) -> None:
        """A reader who was at the end of the old walk sees the end of the new one."""
        slider = self.controls["step"]
        at_end = slider.value == slider.max
        self.walk, slider.max = walk, len(walk.steps)
        if at_end:
            slider.value = slider.max
        self._frames.clear()

    def _last_step(self) -> str:
        """Update the counter, and say what the current step did."""
        done = self._value("step")
        self.counter = proofs.traverse_counter(self.walk, done)
        if not done:
            return f"The walk starts at {self.walk.steps[0].tail}. Every counter is 0."
        step = self.walk.steps[done - 1]
        who = f"driver {step.driver}" if len(self.case.tours) > 1 else "the driver"
        if step.kind == "transport":
            where = f" in tour {step.head.driver}" * (step.head.driver != step.tail.driver)
            return f"{step.tail} is a new pickup, so {who} takes its car to {step.head}{where}."
        why = ["is a depot", "has been visited", "is a drop"][step.tail.cars]
        return (
            f"{step.tail} {why}, so {who} follows the tour arc to {step.head}. "
            f"Its counter is now {self.counter[step.tail, step.head]}."
        )


class WalkExplorer(_WalkingExplorer):
    """Algorithm 2 with its traverse counter. State: `case`, `walk`, `counter` and `evidence`.

    >>> explorer = WalkExplorer("+-+-")
    >>> explorer.set(drop=1, step=99)
    >>> list(explorer.counter.values()), explorer.evidence.outcome
    ([2, 1, 2, 1, 2], 'holds')
    """

    def __init__(self, case: Case | str | None = None, *, step: int = 0) -> None:
        super().__init__(MAP_AND_CHART, 4.1)
        editor = self._editor(case or proofs.example_1())
        ends = [
            self._menu("start", "start at", [], self._restart),
            self._switch(
                "end_at_depot", "end at the depot, wherever the start is", False, self._restart
            ),
        ]
        self._start(editor, ends, self._stepper(), action=self._read_pattern)
        self.set(step=step)

    def _case_changed(self, case: Case) -> None:
        require_one_closed_tour(case)
        self._set_options("start", [node.label for node in case.nodes])
        end = 0 if self._value("end_at_depot") else None
        self._set_walk(proofs.algorithm_2(case, self._value("start"), end))
        self.evidence = proofs.lemma_2(case, walk=self.walk)

    def _restart(self) -> None:
        self._case_changed(self.case)

    def _update(self) -> str:
        if not hasattr(self, "walk"):
            self._read_pattern()
        done, sentence = self._value("step"), self._last_step()

        def draw(left: Axes, right: Axes) -> None:
            plots.plot_graph(self.walk, left, steps=done)
            plots.plot_counters(self.walk, right, steps=done)

        self._draw(draw, done)
        if done < len(self.walk.steps):
            return sentence
        load = proofs.load_function(self.case)
        levels = sorted({times + load[arc] for arc, times in self.counter.items()})
        level = "is {} on every arc" if len(levels) == 1 else "is not level: it takes the values {}"
        level = level.format(" and ".join(map(str, levels)))
        return (
            f"{sentence} The walk is over. Counter + load {level}, "
            f"and L+1 = {self.case.convoy_capacity + 1}."
        )


class DepotsExplorer(_WalkingExplorer):
    """Algorithm 3 on several tours. State: `case`, `walk`, `counter` and `evidence`."""

    def __init__(self, case: Case | str | None = None, *, step: int = 0) -> None:
        super().__init__([(0.0, 0.08, 0.52, 0.85), (0.58, 0.25, 0.41, 0.67)], 4.6)
        editor = self._editor(case or Case.from_pattern("++--|+-+-|+-", [2, 0, 4, 3, 1]))
        view = self._menu("view", "beside it", ["tour connection graph", "counter and load"])
        self._start(editor, [view], self._stepper(), action=self._read_pattern)
        self.set(step=step)

    def _case_changed(self, case: Case) -> None:
        self._set_walk(proofs.algorithm_3(case))
        self.evidence = proofs.lemma_6(case, walk=self.walk)

    def _update(self) -> str:
        if not hasattr(self, "walk"):
            self._read_pattern()
        done, sentence, view = self._value("step"), self._last_step(), self._value("view")
        second = plots.plot_counters if view == "counter and load" else plots.plot_connections

        def draw(left: Axes, right: Axes) -> None:
            plots.plot_graph(self.walk, left, steps=done)
            second(self.walk, right, steps=done)

        self._draw(draw, (view, done))
        steps = self.walk.steps
        if done and (done == len(steps) or steps[done].driver != steps[done - 1].driver):
            sentence += f" Driver {steps[done - 1].driver} stops at {steps[done - 1].head}."
        if done == len(steps):
            busy, drivers = len({step.driver for step in steps}), len(self.case.tours)
            sentence += f" All requests are served, by {busy} of {count(drivers, 'driver')}."
        return sentence


class EstimateExplorer(CaseExplorer):
    """Lay the requests along the tour, one by one. State: `case` and `estimate`."""

    def __init__(self, case: Case | str | None = None) -> None:
        super().__init__(TWO_CHARTS, 4.0)
        editor = self._editor(case or "++-+--+-")
        self._start(editor, self._stepper("requests laid"), action=self._read_pattern)

    def _case_changed(self, case: Case) -> None:
        require_one_closed_tour(case)
        self.controls["step"].max = self.controls["step"].value = len(case.pickups)

    def _update(self) -> str:
        case, laid = self.case, self._value("step")
        self.estimate = proofs.transport_estimate(case, laid)

        def draw(left: Axes, right: Axes) -> None:
            plots.plot_spans(case, left, requests=laid)
            plots.plot_estimate(case, right, requests=laid)

        self._draw(draw, laid)
        if not laid:
            return "No request is laid yet, so the estimate is 0 on every arc."
        pickup, drop = case.transport_arcs[laid - 1]
        arcs = len(path_along_tour(case, pickup, drop))
        sentence = f"{pickup} ⇒ {drop} passes {count(arcs, 'tour arc')}"
        sentence += " and the depot." if drop.position < pickup.position else "."
        if laid < len(case.pickups):
            return sentence
        load = proofs.load_function(case)
        excess = max(self.estimate[arc] - cars for arc, cars in load.items())
        relation = f"exceeds the load by {excess}" if excess else "equals the load"
        return f"{sentence} With all requests laid, the estimate {relation} on every arc."
