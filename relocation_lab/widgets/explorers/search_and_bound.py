"""The search at work, and the lower bound that rises toward it."""

from itertools import compress, product

import numpy as np

from ...drawing.scene import Axis, Entry, Panel, Shape, View
from ...drawing.styles import signed
from ...model import InputError, Instance, Result
from ...model.limits import require_at_most
from ...model.summary import count, show
from ...plots.charts import range_of, stairs
from ...plots.maps import Trip
from ...plots.network import LEAST_FLOW
from ...plots.shape_tags import station_tag
from ...solvers.bounds.certificates import settled
from ...solvers.bounds.cuts import exits_needed
from ...solvers.bounds.load_lp import watch_exit_cuts
from ...solvers.bounds.quick import rounded_up
from ...solvers.running.budget import Budget
from ...solvers.search.run import watch_search
from ..editing.editable_map import small_city
from ..editing.map_explorer import MapExplorer
from ..figures import exits, state_flows
from ..runtime import controls
from ..runtime.frames import CHART, Formula, FormulaPart, Frame

_MOMENTS, _BOUND_SECONDS, _MOST_TASKS = 12, 10, 100


class SearchExplorer(MapExplorer):
    """Watch the search shorten its tours, and then cuts raise the lower bound.

    Controls, for `set`: `iterations` is the length of the search, and `seed` fixes its random
    choices. The buttons `add` (a station), `undo` and `reset` edit the map.

    Parameters
    ----------
    instance
        The instance. By default, a town of about a dozen stations.
    iterations
        The first number of iterations.

    Attributes
    ----------
    instance
        The instance, with the reader's edits.
    result
        The best schedule that was found, with the lower bound.
    """

    _recorded_values = {"iterations": (12, 100, 1000, 3000), "seed": range(4)}
    _figures = exits.FIGURES | state_flows.FIGURES

    def __init__(self, instance: Instance | None = None, *, iterations: int = 300) -> None:
        super().__init__(instance or small_city())
        self._control("iterations", controls.slider("iterations", iterations, 12, 3000))
        self._control("seed", controls.slider("seed", 0, 0, 20))
        self._add_map_controls()
        self._start()

    def _compute(self) -> int:
        self.instance = instance = self._subject.instance()
        if not instance.tasks:
            raise InputError("no car is moved in this city")
        require_at_most(len(instance.tasks), _MOST_TASKS, "unbalanced stations for one picture")
        seed, iterations = self._value("seed"), self._value("iterations")
        self._moments = watch_search(instance, seed, iterations, _MOMENTS)
        relaxations = list(watch_exit_cuts(instance, Budget(_BOUND_SECONDS)))
        self._relaxations = [r._replace(bound=rounded_up(instance, r.bound)) for r in relaxations]
        best, bound = self._moments[-1].best, max([0, *(r.bound for r in self._relaxations)])
        self.result = settled(Result("search", "feasible" if best else "unknown", best, bound))
        self._lay_out()
        self._example = exits.Solved(self._small_map(), best)
        return len(self._moments) + len(relaxations)

    def _frame(self, step: int) -> Frame:
        if step >= len(self._moments):
            return self._bounding(step)
        done, current, best = self._moments[step]
        length, shortest = show(current.total_length), show(best and best.total_length)
        sentence = f"The first tours go to the nearest work each time. Their length is {length}."
        if done:
            sentence = f"After {count(done, 'iteration')} the length is {length}. "
            if not best:
                sentence += "No schedule so far keeps the horizon."
            elif current.total_length > best.total_length:
                sentence += f"That is a setback from {shortest}, accepted to get out of a dead end."
            else:
                sentence += f"The best so far is {shortest}."
        city = self._map.tours(f"The search's current tours: {length}", current.busy_tours)
        formula: Formula = ["OPT ≤", FormulaPart(f"best = {shortest}", "best", "tour0")]
        return Frame(sentence, [city, self._chart(step)], formula)

    def _fractional_tours(self, traffic: np.ndarray) -> list[Trip]:
        """Return a trip for each drive of the LP, which takes whichever depot is nearest."""
        instance, trips = self.instance, []
        places = [*([v] for v in instance.tasks), instance.depots]
        for i, j in np.argwhere(traffic > LEAST_FLOW).tolist():
            u, v = min(product(places[i], places[j]), key=lambda ends: instance.distance(*ends))
            tags, flow = (f"flow {i} {j}", "bound"), traffic.item(i, j)
            tip = f"{flow:.2g} drivers"
            trips.append(Trip(u, v, tags, colour="drop", tip=tip, weight=0.3 + min(flow, 2)))
        return trips

    def _bounding(self, step: int) -> Frame:
        instance, number = self.instance, step - len(self._moments)
        bound, traffic, violated = self._relaxations[number]
        length, trips = self.result.total_length, self._fractional_tours(traffic)
        city = self._map.panel(f"The LP's fractional tours: bound {show(bound)}", trips)
        sentence = f"After {count(number, 'round')} of cuts the LP proves OPT ≥ {show(bound)}. "
        if violated:
            inside = violated[0]
            S, left = list(compress(instance.tasks, inside)), inside @ traffic @ ~inside
            task, L = sum(instance.tasks[v] for v in S), instance.convoy_capacity
            sentence += (
                f"Its drivers leave the marked set {left:.2g} times. Its tasks add up to "
                f"{signed(task) if task else 0} and L = {L}, so real tours must leave it at least "
                f"{count(int(exits_needed(task, L)), 'time')}. Such cuts are added next."
            )
            city = city.marking(map(station_tag, S), "left too seldom")
        elif step + 1 < self._steps or not length:
            sentence += "No set of stations was found that is left too seldom."
        elif self.result.status == "optimal":
            sentence += "The bound meets the search's length, so that schedule is optimal."
        else:
            sentence += f"No further cut was found. The certified gap is {self.result.gap:.1%}."
        formula: Formula = [FormulaPart(f"bound = {show(bound)}", "bound", "drop"), "≤ OPT ≤"]
        formula.append(FormulaPart(f"best = {show(length)}", "best", "tour0"))
        city = city.adding((), Entry("as thick as the flow", "arc", "drop"))
        return Frame(sentence, [city, self._chart(step)], formula)

    def _chart(self, step: int) -> Panel:
        first, last = len(self._moments), len(self._moments) + len(self._relaxations) - 1
        current = [i + 1j * m.current.total_length for i, m in enumerate(self._moments)]
        best = [i + 1j * m.best.total_length for i, m in enumerate(self._moments) if m.best]
        bounds = [i + 1j * r.bound for i, r in enumerate(self._relaxations, first)]
        best += [complex(point.real, best[-1].imag) for point in bounds if best]
        ticks = [(first / 2, "search")]
        if bounds:
            ticks.append(((first + last) / 2, "cuts"))
        y = range_of([point.imag for point in current + best + bounds], "total length")
        view = View(CHART, Axis(-0.5, last + 0.5, "step", tuple(ticks)), y)
        shapes = [
            Shape(f"moment {i}", "dot", (point,), tip=f"current tours: {show(point.imag)}")
            for i, point in enumerate(current[: step + 1])
        ]
        for name, points, colour in (("best", best, "tour0"), ("bound", bounds, "drop")):
            if shown := [point for point in points if point.real <= step]:
                value, line, tags = f"{name} {show(shown[-1].imag)}", stairs(shown), (name,)
                shapes += [
                    Shape(name, "curve", line, "", colour, tip=value, tags=tags, value=value),
                    Shape(f"{name} now", "dot", (shown[-1],), "", colour, 1.6, tags=tags),
                ]
        legend = [Entry("current tours", "dot"), Entry("best so far", "curve", "tour0")]
        legend.append(Entry("bound", "curve", "drop"))
        return Panel("The optimum is squeezed", view, shapes, legend)
