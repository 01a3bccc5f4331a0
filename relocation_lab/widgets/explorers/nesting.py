"""Nested loops: the asymmetric family whose ratio tends to L + 1."""

from ... import proofs
from ...drawing.scene import Panel, convoy
from ...proofs.beyond.tight_families import on_the_ring
from ..figures import nested_loops, tight_routing
from ..figures.flat_ring import FlatRing
from ..runtime import controls
from ..runtime.explorer import Explorer
from ..runtime.frames import Formula, FormulaPart, Frame

_RING, _CHART = (540, 300), (230, 250)
_MOST_BRANCHING = 5


class NestingExplorer(Explorer):
    """Add levels of nested loops, and watch the ratio climb.

    Controls, for `set`: `capacity` is L, which is also the number of levels, and `branching` is m.

    Parameters
    ----------
    convoy_capacity
        The first value of L.
    branching
        The first value of m, the number of loops into which each level branches.

    Attributes
    ----------
    case
        The case, from `proofs.nested_loops`.
    bound
        The lower bound on the ratio, from `proofs.nested_loops_bound`.
    ratio
        The length of the best routing of the matching, in laps of the case's own tour. It is
        None if the case is too large to route exactly.
    """

    _hint = "The ring runs from left to right. Point at a road to see how often it is driven."
    _figures = nested_loops.FIGURES

    def __init__(self, convoy_capacity: int = 1, branching: int = 2) -> None:
        super().__init__()
        self._control("capacity", controls.slider("levels L", convoy_capacity, 1, 3))
        self._control("branching", controls.slider("loops m", branching, 2, _MOST_BRANCHING))
        self._start()

    def _compute(self) -> int:
        L, m = self._value("capacity"), self._value("branching")
        self.case, self.bound = proofs.nested_loops(L, m), proofs.nested_loops_bound(L, m)
        self._drive = drive = on_the_ring(self.case, tight_routing.shown_routing(self.case))
        self._lap = m**L
        exact = tight_routing.is_routed_exactly(self.case)
        self.ratio = drive.length / self._lap if exact else None
        self._example = nested_loops.NestedLoops(drive, m)
        self._ring = FlatRing(drive, _RING)
        self._roads = self._ring.panel(tight_routing.routing_title(self.case), {})
        self._chart = tight_routing.with_ratio(self._example.chart(), _CHART, m, self.ratio)
        return len(drive.nodes) if self.ratio else 1

    def _after(self, moves: int) -> Panel:
        """Return the ring with the drives so far, and the driver."""
        drive, ring = self._drive, self._ring
        roads = drive.moves[moves - 1] if moves else []
        route = [point for road in roads for point in ring.line(road)]
        here, load = ring.x[drive.nodes[moves].position], tight_routing.load_after(drive, moves)
        driver = convoy("driver", (*route, here), load, "tour0", 0.8, above=True)
        return ring.with_drives(self._roads, moves).adding(driver)

    def _frame(self, step: int) -> Frame:
        moves = step if self.ratio else len(self._drive.moves)
        formula: Formula = [
            FormulaPart(f"proved {float(self.bound):.3g}", "bound", "counter"),
            "≤",
            FormulaPart(f"ratio {self.ratio:.3g}" if self.ratio else "ratio", "ratio", "highlight"),
            "≤",
            FormulaPart(f"L+1 = {self.case.convoy_capacity + 1}", "limit", "pickup"),
        ]
        station = self._drive.nodes[moves].station
        sentence = tight_routing.narrate_drive(self._drive, moves, station, self._lap, self.bound)
        return Frame(sentence, [self._after(moves), self._chart], formula)
