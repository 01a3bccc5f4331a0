"""The explorer of the method of segments."""

from dataclasses import replace

from ...model import InputError, Instance
from ...solvers.guarantees.segments import both_directions
from ...solvers.running.budget import Budget
from ..editing.editable_map import small_city
from ..editing.map_explorer import MapExplorer
from ..figures.factor_7 import FIGURES, SegmentsProof
from ..runtime import controls
from ..runtime.frames import CHART, SMALL_CHART, Frame

_STEPS = (SegmentsProof.round_trip, SegmentsProof.cuts, SegmentsProof.links, SegmentsProof.schedule)


class SegmentsExplorer(MapExplorer):
    """Cut a tour into segments, match the segments, and deliver the cars.

    Controls, for `set`: `capacity` is L, and `backward` reverses the direction of the tour. The
    buttons `add` (a station), `undo` and `reset` edit the map.

    Parameters
    ----------
    instance
        The instance. By default, a town of about a dozen stations.

    Attributes
    ----------
    instance
        The instance, with the reader's edits.
    schedule
        The schedule for the direction that is shown.
    """

    _follows_the_end = False
    _figures = FIGURES

    def __init__(self, instance: Instance | None = None) -> None:
        super().__init__(instance or small_city())
        self._control("capacity", controls.slider("L", self.instance.convoy_capacity, 1, 8))
        self._control("backward", controls.switch("backward", False))
        self._add_map_controls()
        self._start(1)

    def _compute(self) -> int:
        self.instance = city = self._without_horizon()
        if not city.tasks:
            raise InputError("no car is moved in this city")
        trips, (shown, other) = both_directions(city, Budget())
        if self._value("backward"):
            shown, other = other, shown
        self.schedule = shown.schedule
        self._lay_out()
        self._large = SegmentsProof(self._map, CHART, trips, shown, other)
        self._example = replace(self._large, city=self._small_map(), chart=SMALL_CHART)
        return len(_STEPS)

    def _frame(self, step: int) -> Frame:
        return _STEPS[step](self._large)
