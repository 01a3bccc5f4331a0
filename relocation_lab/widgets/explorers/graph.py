"""From a tour in a city to its graphs, and to the walks of Remark 1."""

import re

from ... import proofs
from ...model import InputError
from ...model.summary import show
from ...plots.counters import Unrolled
from ...proofs import Case, Walk
from ...proofs.walks import require_one_closed_tour
from ..editing.case_explorer import CaseExplorer
from ..figures import tour_graphs
from ..runtime import controls
from ..runtime.frames import CHART, MAP, FormulaPart, Frame
from ..runtime.state import LAST

_CITY, _UNIFORM, _TOUR_GRAPH, _TRANSPORT_GRAPH, _WALK = range(5)
_VIEWS = {"tour graph": _TOUR_GRAPH, "transport graph": _TRANSPORT_GRAPH, "walk of Remark 1": LAST}

_LENGTH, _LOAD = FormulaPart("w(α)", "w"), FormulaPart("load(α)", "load", "load")
_COUNTER = FormulaPart("Σ counter(α)", "counter", "counter")
_TAKEN = FormulaPart("transport arcs taken", "requests", "transport")


class GraphExplorer(CaseExplorer):
    """Turn a tour into its tour graph and its transport graph, and walk as in Remark 1.

    Controls, for `set`: `order` lists the pickups for the walk, as in '2 1'. `view` jumps to 'tour
    graph', 'transport graph' or 'walk of Remark 1'. `pattern` (the tours as text), `pickup` and
    `drop` (send the car of that pickup to that drop), and the buttons `add`, `remove`, `shuffle`,
    `fifo` and `undo` edit the case.

    Parameters
    ----------
    case
        One closed tour, as a `Case` or as a pattern such as '++--'. By default,
        `proofs.example_1()`.

    Attributes
    ----------
    case
        The case, with the reader's edits.
    graph
        The tour graph, or the transport graph once the steps have reached it.
    walk
        The walk of Remark 1 of the paper, which serves the pickups in the chosen order.
    """

    _figures = tour_graphs.FIGURES

    def __init__(self, case: Case | str | None = None) -> None:
        super().__init__(case or proofs.example_1())
        self._order: list[int] = []
        self._control("order", controls.text("order of the pickups"), self._read_order)
        view = controls.menu("show", list(_VIEWS))
        self._control("view", view, lambda: _VIEWS[view.value], shown=False)
        self._start(_TOUR_GRAPH)

    def _read_order(self) -> int:
        cars = len(self.case.pickups)
        self._order = [int(word) - 1 for word in re.findall(r"\d+", self._value("order"))]
        if sorted(self._order) != list(range(cars)):
            raise InputError(f"the order must name each of the pickups 1 to {cars} once")
        return LAST

    def _use(self, subject: Case) -> None:
        if subject.pattern == self.case.pattern and subject.assignment != self.case.assignment:
            self.set(step=max(self._value("step"), _TRANSPORT_GRAPH))  # so that the change shows
        super()._use(subject)

    def _explore(self) -> int:
        case = require_one_closed_tour(self.case)
        if len(self._order) != len(case.pickups):
            self._order = list(range(len(case.pickups)))
        self.walk = proofs.free_walk(case, self._order)
        self._example = tour_graphs.TourGraphs(self.walk)
        self._large = tour_graphs.TourGraphs(self.walk, MAP, MAP)
        self._unrolled = Unrolled(case, CHART)
        return _WALK + len(self.walk.steps)

    def _arrive(self, step: int) -> None:
        super()._arrive(step)
        if step <= _TOUR_GRAPH:
            view, self.graph = "tour graph", proofs.tour_graph(self.case)
        else:
            view = "transport graph" if step == _TRANSPORT_GRAPH else "walk of Remark 1"
            self.graph = proofs.transport_graph(self.case)
        self.set(view=view, order=" ".join(str(i + 1) for i in self._order))

    def _frame(self, step: int) -> Frame:
        if step >= _WALK:
            return self._walking(step - _WALK + 1)
        large, case = self._large, self.case
        views = large.city_tour, large.uniform_tour, large.tour_graph, large.transport_graph
        frame, length = views[step](), show(case.schedule.total_length)
        limit = FormulaPart(f"L = {case.convoy_capacity}", "limit", "pickup")
        return frame._replace(
            panels=[frame.panels[0], self._unrolled.stacks(None)],
            formula=["Σ", _LENGTH, f"= {length},", "0 ≤", _LOAD, "≤", limit],
        )

    def _touchable_frame(self, step: int) -> Frame:
        return self._frame(step) if step in (_CITY, _UNIFORM) else super()._touchable_frame(step)

    def _walking(self, done: int) -> Frame:
        frame, length = self._large.step(done), Walk(self.case, self.walk.steps[:done]).length
        panels = [*frame.panels, self._unrolled.stacks(self.walk, done)]
        formula = ("walk so far =", _COUNTER, "·", _LENGTH, "+", _TAKEN, f"= {show(length)}")
        return Frame(frame.sentence, panels, formula)
