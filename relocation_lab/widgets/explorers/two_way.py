"""The walk for symmetric distances, in which the reader chooses the constant counter + load."""

from ...model import InputError
from ...model.errors import as_integer
from ...proofs import Case
from ..editing.case_explorer import CaseExplorer
from ..figures import two_way_roads
from ..runtime import controls
from ..runtime.frames import Frame


class TwoWayExplorer(CaseExplorer):
    """Choose c = counter + load, and follow a walk that drives negative counters backward.

    Controls, for `set`: the slider `c` runs from 0 to L + 1, or to 1 if some tour is open.
    `pattern` (the tours as text), `pickup` and `drop` (send the car of that pickup to that drop),
    and the buttons `add`, `remove`, `shuffle`, `fifo` and `undo` edit the case.

    Parameters
    ----------
    case
        Feasible tours with symmetric distances, as a `Case` or as a pattern such as '++--'.
    c
        The first value of c.

    Attributes
    ----------
    case
        The case, with the reader's edits.
    walk
        The walk of Theorem 15A of the course, or for open tours that of Theorem 15B.

    Examples
    --------
    >>> TwoWayExplorer("++--", c=0).walk.length
    10
    """

    _figures = two_way_roads.FIGURES

    def __init__(self, case: Case | str = "++++----", c: int = 1) -> None:
        super().__init__(case)
        c = as_integer(c, "c", 0, self._highest_c)
        self._control("c", controls.slider("constant c", c, 0, self._highest_c))
        self._start()

    @property
    def _highest_c(self) -> int:
        return self.case.convoy_capacity + 1 if self.case.closed else 1

    def _explore(self) -> int:
        if not self.case.instance.symmetric:
            raise InputError("this walk needs two-way roads, but the distances are not symmetric")
        if self.case.violations:
            raise InputError(f"the given tours are not feasible: {self.case.violations[0]}")
        self._example = two_way_roads.TwoWayRoads(self.case, min(self._value("c"), self._highest_c))
        self.walk = self._example.walk
        return len(self.walk.steps) + 1

    def _arrive(self, step: int) -> None:
        super()._arrive(step)
        self.controls["c"].max = self._highest_c

    def _frame(self, step: int) -> Frame:
        frame = self._example.after(step)
        return Frame(f"{frame.sentence} {self._example.lengths}", frame.panels)
