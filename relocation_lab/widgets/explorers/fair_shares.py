"""Integer targets in proportion to capacity, and the proof that each is near its fair share."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...formats.room_for_targets import rounded_shares
from ...model.errors import as_integer
from ...model.limits import require_at_most
from ..figures.fair_targets import FIGURES, FairTargets
from ..runtime import controls
from ..runtime.explorer import Explorer
from ..runtime.frames import Frame, Touch

_MOST_STATIONS, _MOST_DOCKS = 12, 1000


class SharesExplorer(Explorer):
    """Share vehicles among stations in proportion to their docks, and round to integers.

    Controls, for `set`: `vehicles` is the number to share.

    Parameters
    ----------
    docks
        The number of docks of each station, for at most 12 stations.
    vehicles
        The first number of vehicles.

    Attributes
    ----------
    docks
        The numbers of docks, with the reader's edits.
    targets
        The number of vehicles that each station gets.
    """

    _hint = _figure_hint = "Click a boxed number of docks to edit it."
    _figures = FIGURES
    _proof_buttons = {"Fair targets: 1": 0, "Fair targets: 2": 1, "Fair targets: 3": 2}

    def __init__(self, docks: Sequence[int] = (10, 15, 8, 22, 12), vehicles: int = 17) -> None:
        super().__init__()
        require_at_most(len(docks), _MOST_STATIONS, "stations for one picture")
        self.docks = [as_integer(n, "a station's docks", 1) for n in docks]
        self._control("vehicles", controls.slider("vehicles V", vehicles, 0, sum(self.docks)))
        self._start()

    def _on_docks(self, station: int, docks: float) -> None:
        self.docks = [*self.docks]
        self.docks[station] = as_integer(docks, "a station's docks", 1, _MOST_DOCKS)

    def _work(self) -> Any:
        return self.docks

    def _resume(self, work: Any) -> None:
        self.docks = [as_integer(n, "a station's docks", 1) for n in work]

    def _edited_arguments(self) -> dict[str, Any]:
        return {"docks": self.docks, "vehicles": self._value("vehicles")}

    def _compute(self) -> int:
        self.targets = rounded_shares(self._value("vehicles"), np.array(self.docks)).tolist()
        self._example = FairTargets(self.docks, self.targets)
        self._touches = {
            f"{i} docks": Touch(f"docks of station {i + 1}: click to edit", edit=("docks", i))
            for i in range(len(self.docks))
        }
        return len(FIGURES)

    def _frame(self, step: int) -> Frame:
        return self._draw_figure(list(FIGURES)[step])[-1]
