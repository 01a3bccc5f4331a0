"""The controls that edit a case: its tours, and where each pickup's car goes."""

import random
from collections.abc import Sequence
from typing import Any

import ipywidgets as w

from ..model import InputError
from ..model.limits import require_at_most
from ..proofs import Case, close_distance
from .explorer import Explorer, require

_MOST_CARS = 30


class CaseExplorer(Explorer):
    """An explorer of a `case`, which it takes as a Case or as a pattern such as '++--'."""

    case: Case

    def _editor(self, case: Case | str) -> list[Any]:
        self._given = require(
            Case.from_pattern(case) if isinstance(case, str) else case, Case, self
        )
        self._rng = random.Random(0)
        self.case = self._given
        pattern = w.Text(self._given.pattern, description="tour", continuous_update=False)
        pattern.layout.width = "270px"
        pattern.add_class("relocation-pattern")  # in a proportional font, "--" is hard to count
        font = "<style>.relocation-pattern input {font: 15px monospace !important}</style>"
        return [
            w.HTML(font, layout={"display": "none"}),
            self._control("pattern", pattern, self._read_pattern),
            self._menu("pickup", "send", [], self._show_drop),
            self._menu("drop", "to", [], self._reassign),
            self._button("shuffle", "shuffle", self._shuffle),
            self._button(
                "fifo", "first in, first out", lambda: self._use(close_distance(self.case))
            ),
        ]

    def _case_changed(self, case: Case) -> None:
        """Compute what depends on the case alone, or raise if the explorer cannot take it."""

    def _use(self, case: Case) -> None:
        if not case.pickups:
            raise InputError("no car is moved in this case")
        require_at_most(len(case.pickups), _MOST_CARS, "cars for one picture")
        self._case_changed(case)
        self.case = case
        self._frames.clear()
        for name, nodes in (("pickup", case.pickups), ("drop", case.drops)):
            self._set_options(name, [node.label for node in nodes])
        self._show_drop()

    def _set_options(self, name: str, labels: Sequence[str]) -> None:
        """A menu of labels with the values 0, 1, …, which keeps its choice if it can."""
        menu, options = self.controls[name], tuple((label, i) for i, label in enumerate(labels))
        if menu.options != options:
            menu.options = options
            menu.value = 0

    def _read_pattern(self) -> None:
        text = self._value("pattern")
        self._use(self._given if text == self._given.pattern else Case.from_pattern(text))

    def _show_drop(self) -> None:
        self.set(drop=self.case.assignment[self._value("pickup")])

    def _reassign(self) -> None:
        """The pickup that had this drop gets the other's."""
        order, pickup, drop = list(self.case.assignment), self._value("pickup"), self._value("drop")
        order[order.index(drop)], order[pickup] = order[pickup], drop
        self._use(self.case.with_assignment(order))

    def _shuffle(self) -> None:
        order = list(self.case.assignment)
        while len(order) > 1 and tuple(order) == self.case.assignment:
            self._rng.shuffle(order)
        self._use(self.case.with_assignment(order))
