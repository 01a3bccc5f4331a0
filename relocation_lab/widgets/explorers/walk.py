"""Algorithm 2 with its traverse counter."""

from ... import proofs
from ...drawing.scene import Panel
from ...model import InputError
from ...plots.counters import Unrolled
from ...plots.graphs import Rings
from ...proofs import Case
from ...proofs.own_walks import NOT_WRITTEN, WalkOf, own_walk
from ...proofs.walks import require_one_closed_tour
from ..editing.case_explorer import CaseExplorer
from ..figures import lemma_2
from ..figures.walks import last_visits, level_formula, levels, marking_last, narrate
from ..runtime import controls
from ..runtime.frames import CHART, MAP, Frame


class WalkExplorer(CaseExplorer):
    """Step through Algorithm 2 of the paper, and watch its traverse counter.

    Controls, for `set`: `start` chooses the node at which the walk begins, and `end_at_depot` makes
    it end at the depot instead of there. `pattern` (the tours as text), `pickup` and `drop` (send
    the car of that pickup to that drop), and the buttons `add`, `remove`, `shuffle`, `fifo` and
    `undo` edit the case.

    Parameters
    ----------
    case
        One closed tour, as a `Case` or as a pattern such as '++--'. By default,
        `proofs.example_1()`.
    step
        The step to show first.
    walk_of
        Your own function `walk_of(size, drop_of)` from lesson 5, whose walk is then shown. It may
        be any closed walk from the depot that takes each transport arc once. The figures of the
        proof keep to Algorithm 2, as does the explorer while the function returns `...`.

    Attributes
    ----------
    case
        The case, with the reader's edits.
    walk
        The complete walk of Algorithm 2, or that of `walk_of`.
    counter
        The traverse counter of each tour arc, at the step that is shown.
    evidence
        Lemma 2, checked on that walk.

    Examples
    --------
    >>> explorer = WalkExplorer("+-+-")
    >>> explorer.set(drop=1, step=99)
    >>> list(explorer.counter.values()), explorer.evidence.outcome
    ([2, 1, 2, 1, 2], 'holds')
    """

    _figures = lemma_2.FIGURES

    def __init__(
        self, case: Case | str | None = None, *, step: int = 0, walk_of: WalkOf | None = None
    ) -> None:
        super().__init__(case or proofs.example_1())
        self._walk_of = walk_of
        self._control("start", controls.menu("start at"))
        self._control("end_at_depot", controls.switch("end at the depot", False))
        self._start(step)

    def _explore(self) -> int:
        case, menu = require_one_closed_tour(self.case), self.controls["start"]
        same_nodes = [label for label, _ in menu.options] == [node.label for node in case.nodes]
        end = 0 if self._value("end_at_depot") else None
        by_rule = proofs.algorithm_2(case, menu.value if same_nodes else 0, end)
        self.walk, self._whose = by_rule, ""
        if self._walk_of is not None:
            own = own_walk(case, self._walk_of)
            if own and by_rule.steps[0].tail.cars:
                raise InputError("your own walk always starts at the depot")
            self.walk, self._whose = own or by_rule, "This is your walk. " if own else NOT_WRITTEN
        self._by_rule = self.walk == by_rule
        self.evidence = proofs.lemma_2(case, walk=self.walk)
        self._example = lemma_2.Lemma2(by_rule)
        self._rings, self._unrolled = Rings(case, MAP), Unrolled(case, CHART)
        return len(self.walk.steps) + 1

    def _arrive(self, step: int) -> None:
        super()._arrive(step)
        controls.renumber(self.controls["start"], [node.label for node in self.case.nodes])
        self.counter = proofs.traverse_counter(self.walk, step)

    def _panels(self, done: int | None) -> list[Panel]:
        return [self._rings.walk(self.walk, done), self._unrolled.stacks(self.walk, done)]

    def _frame(self, step: int) -> Frame:
        walk, sentence = self.walk, self._whose + narrate(self.walk, step, self._by_rule)
        reached = [arc for arc, done in last_visits(walk).items() if done <= step]
        if step == len(walk.steps):
            values = " and ".join(map(str, sorted(set(levels(walk).values()))))
            level = f"is not level: it takes the values {values}"
            level = f"is {values} on every arc" if values.isdigit() else level
            L = self.case.convoy_capacity
            sentence += f" The walk is over. Counter + load {level}, and L+1 = {L + 1}."
        panels = marking_last(self._panels(step), reached)
        return Frame(sentence, panels, level_formula(self.case))
