"""The gestures and controls that edit a case: its tours, and where each pickup's car goes."""

import random
from itertools import combinations, permutations
from typing import Any

from ...drawing.scene import Shape
from ...drawing.styles import STYLES
from ...formats.native import instance_from_dict, result_from_dict
from ...model import InputError, Result, Schedule
from ...model.limits import require_at_most
from ...plots.shape_tags import node_tag, request_tag
from ...proofs import Case, close_distance
from ..runtime import controls
from ..runtime.explorer import Editor, require
from ..runtime.frames import Frame, Touch
from . import case_edits

_MOST_CARS = 30
_MOST_CARS_TO_RECORD_ALL = 5  # they have 120 assignments


class CaseExplorer(Editor[Case]):
    """An explorer of a `case`, which it takes as a Case or as a pattern such as '++--'."""

    _hint = (
        "Drag a ringed arrowhead to another drop. Drag ▲ or ▼ along the tour, or click it to add "
        "or remove a car. Point at anything to see it in all panels."
    )
    _figure_hint = "Drag ▲, ▼ or any ringed arrowhead. All figures follow."
    _recorded_gesture, _recorded_hint = "send", "Drag a ringed arrowhead to another drop."

    def __init__(self, case: Case | str) -> None:
        super().__init__(
            require(Case.from_pattern(case) if isinstance(case, str) else case, Case, self)
        )
        self.case, self._rng = self._subject, random.Random(0)
        self._control("pattern", controls.text("tour", self.case.pattern), self._read_pattern)
        self._control("pickup", controls.menu("send"), shown=False)
        self._control("drop", controls.menu("to"), self._read_menus, shown=False)
        for name, label, action in (
            ("add", "add a car", lambda: self._on_add(len(self.case.nodes) - 1)),
            ("remove", "remove a car", lambda: self._on_remove(len(self.case.nodes) - 1)),
            ("shuffle", "shuffle", self._shuffle),
            ("fifo", "first in, first out", lambda: self._use(close_distance(self.case))),
            ("undo", "undo", self._undo),
        ):
            self._control(name, controls.button(label), action)

    def _explore(self) -> int:
        """Compute what depends on the case, and return the number of steps."""
        raise NotImplementedError

    def _compute(self) -> int:
        self.case = case = self._subject
        if not case.pickups:
            raise InputError("no car is moved in this case")
        require_at_most(len(case.pickups), _MOST_CARS, "cars for one picture")
        self._touches = self._list_touches()
        return self._explore()

    def _arrive(self, step: int) -> None:
        super()._arrive(step)
        for name, nodes in (("pickup", self.case.pickups), ("drop", self.case.drops)):
            controls.renumber(self.controls[name], [node.label for node in nodes])
        self.set(pattern=self.case.pattern, drop=self.case.assignment[self._value("pickup")])

    def _work(self) -> Any:
        tours = Result("", "feasible", self.case.schedule)
        return [self.case.instance.to_dict(), tours.to_dict(), list(self.case.assignment)]

    def _resume(self, work: Any) -> None:
        instance, tours, assignment = work
        schedule = require(result_from_dict(tours)[0].schedule, Schedule, self)
        case = Case.from_schedule(instance_from_dict(instance), schedule)
        if (case := case.with_assignment(assignment)) != self.case:
            self._use(case)

    def _edited_arguments(self) -> dict[str, Any]:
        return {} if self.case == self._first else {"case": self.case}

    def _recordable_edits(self) -> dict[tuple[int, ...], Case]:
        """All assignments of a few cars. Of more cars, those that one gesture reaches."""
        case, cars = self.case, range(len(self.case.pickups))
        if len(cars) <= _MOST_CARS_TO_RECORD_ALL:
            others = [case.with_assignment(order) for order in permutations(cars)]
        else:
            swaps = [(i, case.assignment[j]) for i, j in combinations(cars, 2)]
            others = [close_distance(case), *(case_edits.reassigned(case, *s) for s in swaps)]
        return {tuple(one.assignment): one for one in (case, *others)}

    def _read_pattern(self) -> None:
        text = self._value("pattern")
        self._use(self._first if text == self._first.pattern else Case.from_pattern(text))

    def _read_menus(self) -> None:
        self._on_send(self._value("pickup"), self._value("drop"))

    def _shuffle(self) -> None:
        order = list(self.case.assignment)
        while len(order) > 1 and tuple(order) == self.case.assignment:
            self._rng.shuffle(order)
        self._use(self.case.with_assignment(order))

    def _on_send(self, pickup: int, drop: int) -> None:
        self._use(case_edits.reassigned(self.case, pickup, drop))

    def _on_move(self, node: int, position: int) -> None:
        self._use(case_edits.moved(self.case, self.case.nodes[node], position))

    def _on_add(self, after: int) -> None:
        self._use(case_edits.with_a_car(self.case, self.case.nodes[after]))

    def _on_remove(self, node: int) -> None:
        self._use(case_edits.without_a_car(self.case, self.case.nodes[node]))

    def _list_touches(self) -> dict[str, Touch]:
        case, touches = self.case, {}
        for i, node in enumerate(case.nodes):
            add = ("add a car after this", ("add", i))
            if not node.cars:
                touches[node_tag(node)] = Touch(f"depot {node}: click to add a car", menu=(add,))
                continue
            tour = f"tour {node.driver}"
            slots = [(tour, node.position)]
            slots += [("drops", case.drops.index(node))] if node.cars < 0 else []
            touches[node_tag(node)] = Touch(
                f"{'pickup' if node.cars > 0 else 'drop'} {node}: drag along the tour, or click",
                menu=(add, ("remove this car", ("remove", i))),
                drag=("move", i),
                onto=tour,
                slots=tuple(slots),
            )
        for i, arc in enumerate(case.transport_arcs):
            touches[f"{request_tag(arc)} head"] = Touch(
                f"arrowhead of {arc[0]}: drag to another drop",
                drag=("send", i),
                onto="drops",
                anchor=node_tag(arc[0]),
            )
        return touches

    def _with_touches(self, frame: Frame) -> Frame:
        """The frame, whose first panel shows the case, with a handle on each request's head."""
        first, *others = frame.panels
        handles = [
            Shape(f"{s.key} head", "handle", s.points[-1:], tip=s.tip, tags=s.tags, faded=s.faded)
            for s in first.shapes
            if STYLES[s.style].head and f"{s.key} head" in self._touches
        ]
        return frame._replace(panels=[first.adding(handles), *others], touches=self._touches)
