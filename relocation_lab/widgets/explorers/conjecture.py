"""Put a conjecture to Hypothesis, and see where its smallest and its worst case break it."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from hypothesis.strategies import SearchStrategy

from ... import proofs, strategies
from ...conjectures import Statement, put_to_test
from ...plots.evidence import evidence_panel, remark_panel
from ...proofs.evidence import TRUTH
from ..runtime import controls
from ..runtime.explorer import Explorer
from ..runtime.frames import Frame
from ..runtime.state import end_if_stopped

_SIZE = (385, 270)


class ConjectureExplorer(Explorer):
    """Let Hypothesis search for a counterexample to a statement.

    Controls, for `set`: `capacity` is L, `max_cars` limits the size of a case, `examples` is the
    number of cases to try, and `seed` chooses them.

    Parameters
    ----------
    statement
        A claim, or any function of a case that returns whether it holds. By default, Lemma 3 as the
        paper prints it.
    cases
        A function like `strategies.uniform_tours`, which takes `convoy_capacity` and `max_cars` and
        returns a strategy.
    convoy_capacity
        The first value of L.
    max_cars
        The first limit on the number of cars in a case.

    Attributes
    ----------
    trial
        The outcome of the latest search.
    """

    _hint = "Hypothesis searches anew when you let go of a slider. Point at a shape for its values."
    _recorded_values = {
        "capacity": (2, 3),
        "max_cars": (4, 5, 6),
        "examples": (10,),
        "seed": range(4),
    }

    def __init__(
        self,
        statement: Statement = proofs.lemma_3_as_printed,
        cases: Callable[..., SearchStrategy[Any]] = strategies.uniform_tours,
        *,
        convoy_capacity: int = 2,
        max_cars: int = 6,
    ) -> None:
        super().__init__()
        self._statement, self._cases = statement, cases
        self._control("capacity", controls.slider("L", convoy_capacity, 1, 5))
        self._control("max_cars", controls.slider("most cars", max_cars, 1, 8))
        self._control("examples", controls.slider("cases", 200, 10, 1000))
        self._control("seed", controls.slider("seed", 0, 0, 20))
        self._start()

    def _compute(self) -> int:
        @wraps(self._statement)
        def unless_stopped(case: Any) -> Any:
            end_if_stopped()
            return self._statement(case)

        L, cars, examples, seed = map(self._value, self._toolbar)
        cases = self._cases(convoy_capacity=L, max_cars=cars)
        self.trial = put_to_test(unless_stopped, cases, examples=examples, seed=seed)
        return 1

    def _frame(self, step: int) -> Frame:
        trial, panels = self.trial, []
        kept = {"Smallest counterexample": trial.smallest}
        worst = None if trial.worst is None else trial.worst.tightest
        measured = worst is not None and worst.what != TRUTH
        if measured:
            kept["Worst case" if trial.broken else "Tightest case"] = trial.worst
        for name, evidence in kept.items():
            panel = remark_panel("none found", "", _SIZE)
            if evidence is not None:
                panel = evidence_panel(evidence, _SIZE)
            panels.append(panel.titled(f"{name}: {panel.title}").unlinked(name))
        L, cars = self._value("capacity"), self._value("max_cars")
        sentence = f"{trial.summary().title}, with L = {L} and up to {cars} cars."
        if worst is not None and measured:
            if worst.what:
                sentence += f" The claim: {worst.what}."
            place = f", at {worst.where}" if worst.where else ""
            sentence += f" At worst {worst.formula}{place}."
        return Frame(sentence, panels)
