"""Long cycles: the symmetric family whose ratio tends to L."""

from ... import proofs
from ...drawing.scene import convoy
from ...proofs.beyond.tight_families import on_the_graph
from ..figures import long_cycles, tight_routing
from ..figures.road_graph import RoadGraph, station_name
from ..runtime import controls
from ..runtime.explorer import Explorer
from ..runtime.frames import CHART, MAP, Frame

_SIZES = [(2, 4), (2, 6), (2, 8), (2, 12), (2, 30), (3, 4), (3, 6), (4, 4), (4, 6)]


class GirthExplorer(Explorer):
    """Watch a graph without short cycles make the matching expensive to serve.

    Controls, for `set`: `graph` is a pair (L, g) from its menu.

    Parameters
    ----------
    convoy_capacity
        The first value of L.
    girth
        The first value of g, the length of the graph's shortest cycle.

    Attributes
    ----------
    case
        The case, from `proofs.long_cycles`.
    bound
        The lower bound on the ratio, from `proofs.long_cycles_bound`.
    ratio
        The length of the best routing of the matching, in laps of the case's own tour. It is
        None if the case is too large to route exactly.
    """

    _hint = "Every road has length 1, and is one request. Point at a road to see how it is driven."
    _figures = long_cycles.FIGURES

    def __init__(self, convoy_capacity: int = 2, girth: int = 6) -> None:
        super().__init__()
        sizes = sorted({*_SIZES, (convoy_capacity, girth)})
        graph = controls.menu("graph", [(f"L = {L}, g = {g}", (L, g)) for L, g in sizes])
        graph.value = convoy_capacity, girth
        self._control("graph", graph)
        self._start()

    def _compute(self) -> int:
        L, g = self._value("graph")
        self.case, self.bound = proofs.long_cycles(L, g), proofs.long_cycles_bound(L, g)
        self._drive = drive = on_the_graph(self.case, g, tight_routing.shown_routing(self.case))
        self._lap, self._graph = len(drive.roads), RoadGraph(drive.roads, MAP)
        exact = tight_routing.is_routed_exactly(self.case)
        self.ratio = drive.length / self._lap if exact else None
        self._example = long_cycles.LongCycles(drive, g)
        (chart,) = self._example.limit().panels
        self._chart = tight_routing.with_ratio(chart, CHART, g, self.ratio)
        return len(drive.nodes) if self.ratio else 1

    def _frame(self, step: int) -> Frame:
        drive, title = self._drive, tight_routing.routing_title(self.case)
        moves = step if self.ratio else len(drive.moves)
        here = drive.place[drive.nodes[moves]]
        sentence = tight_routing.narrate_drive(
            drive, moves, station_name(here), self._lap, self.bound
        )
        passed = [tail for tail, _ in drive.moves[moves - 1]] if moves else []
        route = tuple(self._graph.points[station] for station in (*passed, here))
        driver = convoy("driver", route, tight_routing.load_after(drive, moves))
        panel = self._graph.panel(title, drive.times(moves)).adding(driver)
        return Frame(sentence, [panel, self._chart])
