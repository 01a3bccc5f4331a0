"""Algorithm 3 on several tours."""

from ... import proofs
from ...model.summary import count
from ...plots.counters import Unrolled
from ...plots.graphs import Rings, connections_panel
from ...proofs import Case
from ..editing.case_explorer import CaseExplorer
from ..figures import several_tours
from ..figures.walks import level_formula, narrate
from ..runtime import controls
from ..runtime.frames import Frame

_RINGS, _SIDE, _STACKS = (540, 330), (320, 330), (270, 262)


class DepotsExplorer(CaseExplorer):
    """Step through Algorithm 3 of the paper, whose drivers change between several tours.

    Controls, for `set`: `view` chooses the second panel, 'tour connection graph' or 'counter and
    load'. `pattern` (the tours as text), `pickup` and `drop` (send the car of that pickup to that
    drop), and the buttons `add`, `remove`, `shuffle`, `fifo` and `undo` edit the case.

    Parameters
    ----------
    case
        Closed tours, as a `Case` or as a pattern such as '++--|+-'. By default, three tours with
        five cars.
    step
        The step to show first.

    Attributes
    ----------
    case
        The case, with the reader's edits.
    walk
        The complete walk of Algorithm 3.
    counter
        The traverse counter of each tour arc, at the step that is shown.
    evidence
        Lemma 6, checked on that walk.
    """

    _figures = several_tours.FIGURES

    def __init__(self, case: Case | str | None = None, *, step: int = 0) -> None:
        super().__init__(case or Case.from_pattern("++--|+-+-|+-", [2, 0, 4, 3, 1]))
        views = ["tour connection graph", "counter and load"]
        self._control("view", controls.menu("beside it", views), lambda: self._value("step"))
        self._start(step)

    def _explore(self) -> int:
        self.walk = proofs.algorithm_3(self.case)
        self.evidence = proofs.lemma_6(self.case, walk=self.walk)
        self._example = several_tours.Theorem4(self.walk)
        self._rings, self._unrolled = Rings(self.case, _RINGS), Unrolled(self.case, _STACKS)
        return len(self.walk.steps) + 1

    def _arrive(self, step: int) -> None:
        super()._arrive(step)
        self.counter = proofs.traverse_counter(self.walk, step)

    def _frame(self, step: int) -> Frame:
        walk, steps, sentence = self.walk, self.walk.steps, narrate(self.walk, step)
        if step and (step == len(steps) or steps[step].driver != steps[step - 1].driver):
            sentence += f" Driver {steps[step - 1].driver} stops at {steps[step - 1].head}."
        if step == len(steps):
            busy, drivers = len({step.driver for step in steps}), len(self.case.tours)
            sentence += f" All requests are served, by {busy} of {count(drivers, 'driver')}."
        rings = self._rings.walk(walk, step)
        if self._value("view") == "counter and load":
            stacks = self._unrolled.stacks(walk, step)
            return Frame(sentence, [rings, stacks], level_formula(self.case))
        return Frame(sentence, [rings, connections_panel(self.case, _SIDE, walk, step)])
