"""The explorer of the bound on the matching, and of going out and back."""

from dataclasses import replace

from ... import examples
from ...model import InputError, Instance
from ...model.instance import tours_are_closed
from ...proofs.inequalities import optimum_of, ratio
from ...solvers.guarantees.out_and_back import out_and_back
from ...solvers.matching import minimal_matching
from ...solvers.running.budget import Budget
from ..editing.map_explorer import MapExplorer
from ..figures.out_and_back import FIGURES, OutAndBackProofs
from ..runtime import controls
from ..runtime.frames import CHART, SMALL_CHART, Frame

_STEPS = (
    OutAndBackProofs.cars,
    OutAndBackProofs.empty_slots,
    OutAndBackProofs.both_flows,
    OutAndBackProofs.round_trip,
    OutAndBackProofs.excursions,
    OutAndBackProofs.schedule,
)
_LABELS = [f"{name}: {number}" for name in ("Half", "Out and back") for number in (1, 2, 3)]


class OutAndBackExplorer(MapExplorer):
    """Follow the proofs of M ≤ (L/2)·OPT and of the factor of going out and back.

    M is the cost of the matching. Each step is drawn on a true optimum.

    Controls, for `set`: `capacity` is L. The buttons `add` (a station), `undo` and `reset` edit the
    map.

    Parameters
    ----------
    instance
        A small instance with symmetric distances, whose tours end at home. By default,
        `examples.figure_2()`.

    Attributes
    ----------
    instance
        The instance, with the reader's edits.
    schedule
        The schedule that goes out and back.
    ratio
        Its total length, divided by that of the optimum.
    """

    _follows_the_end = False
    _figures = FIGURES
    _proof_buttons = {label: step for step, label in enumerate(_LABELS)}

    def __init__(self, instance: Instance | None = None) -> None:
        super().__init__(instance or examples.figure_2())
        self._control("capacity", controls.slider("L", self.instance.convoy_capacity, 1, 5))
        self._add_map_controls()
        self._start(0)

    def _compute(self) -> int:
        self.instance = city = self._without_horizon()
        if not (city.symmetric and tours_are_closed(city)):
            raise InputError("these proofs need symmetric distances, and tours that end at home")
        optimum, requests = optimum_of(city), minimal_matching(city)
        routing = out_and_back(city, requests, Budget())
        self.schedule = routing.plan.schedule()
        self.ratio = ratio(self.schedule.total_length, optimum.total_length)
        self._lay_out()
        self._large = OutAndBackProofs(self._map, CHART, optimum, requests, routing)
        self._example = replace(self._large, city=self._small_map(), chart=SMALL_CHART)
        return len(_STEPS)

    def _frame(self, step: int) -> Frame:
        return _STEPS[step](self._large)
