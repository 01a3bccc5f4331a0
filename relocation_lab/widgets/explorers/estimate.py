"""The transport estimate, and the proofs of Lemmas 3 and 4."""

from ... import proofs
from ...model.summary import count
from ...plots.counters import Unrolled
from ...plots.shape_tags import request_tag
from ...proofs import Case
from ...proofs.counters import path_along_tour
from ...proofs.walks import require_one_closed_tour
from ..editing.case_explorer import CaseExplorer
from ..figures import lemmas_3_and_4
from ..runtime.frames import CHART, FormulaPart, Frame
from ..runtime.state import LAST

_ESTIMATE = FormulaPart("estimate", "estimate", "estimate")
_LOAD = FormulaPart("load", "load", "drop")


class EstimateExplorer(CaseExplorer):
    """Lay the requests along the tour one by one, as in Lemmas 3 and 4 of the paper.

    Controls, for `set`: `pattern` (the tours as text), `pickup` and `drop` (send the car of that
    pickup to that drop), and the buttons `add`, `remove`, `shuffle`, `fifo` and `undo` edit the
    case.

    Parameters
    ----------
    case
        One closed tour, as a `Case` or as a pattern such as '++--'. By default, '++-+--+-'.

    Attributes
    ----------
    case
        The case, with the reader's edits.
    estimate
        The transport estimate of each tour arc, for the requests that are laid so far.
    """

    _figures = lemmas_3_and_4.FIGURES

    def __init__(self, case: Case | str | None = None) -> None:
        super().__init__(case or "++-+--+-")
        self._start()

    def _use(self, subject: Case) -> None:
        super()._use(subject)
        self.set(step=LAST)

    def _explore(self) -> int:
        self._unrolled = Unrolled(require_one_closed_tour(self.case), CHART)
        self._example = lemmas_3_and_4.Estimates(self.case)
        return len(self.case.pickups) + 1

    def _arrive(self, step: int) -> None:
        super()._arrive(step)
        self.estimate = proofs.transport_estimate(self.case, step)

    def _frame(self, step: int) -> Frame:
        case, laid = self.case, self.case.transport_arcs[:step]
        backward = [request_tag(arc) for arc in laid if arc[1].position < arc[0].position]
        spans = self._unrolled.spans(step).marking(backward, "passes the depot", broken=True)
        sentence, sign = "No request is laid yet, so the estimate is 0 on every arc.", "and"
        if laid:
            pickup, drop = laid[-1]
            arcs = count(len(path_along_tour(case, pickup, drop)), "tour arc")
            sentence = f"{pickup} ⇒ {drop} passes {arcs}"
            sentence += " and the depot." if drop.position < pickup.position else "."
        if step == len(case.pickups):
            estimate = proofs.transport_estimate(case)
            excess = max(estimate[arc] - cars for arc, cars in proofs.load_function(case).items())
            relation = f"exceeds the load by {excess}" if excess else "equals the load"
            sentence += f" With all requests laid, the estimate {relation} on every arc."
            sign = ">" if excess else "="
        panels = [spans, self._unrolled.estimate(step)]
        return Frame(sentence, panels, [_ESTIMATE, sign, _LOAD])
