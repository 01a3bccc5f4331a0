"""What a solver returns."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from .instance import FORMAT
from .schedule import Schedule
from .summary import Summarised, Summary, show

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True, repr=False)
class Result(Summarised):
    """A schedule, if one was found, and what is proved about it.

    `status` is 'optimal' (proved), 'feasible', 'infeasible' (proved) or 'unknown' (nothing found,
    nothing proved). `reason` says why there is no schedule, or why the run was cut short.
    A method with a guarantee proves length ≤ `factor` · OPT. `guarantee` says how, or why not.
    """

    method: str
    status: Status
    schedule: Schedule | None = None
    lower_bound: float | None = None
    seconds: float = 0.0
    reason: str = ""
    factor: float | None = None
    guarantee: str = ""

    @property
    def total_length(self) -> float | None:
        """The schedule's length, or None without a schedule."""
        return None if self.schedule is None else self.schedule.total_length

    @property
    def gap(self) -> float | None:
        """(length − lower bound) / length: the most that could still be saved."""
        if self.total_length is None or self.lower_bound is None:
            return None
        return max(0.0, 1 - self.lower_bound / self.total_length) if self.total_length else 0.0

    def to_dict(self) -> dict[str, Any]:
        """The content of a result file."""
        tours = [
            {
                "driver": tour.driver,
                "start": tour.start,
                "end": tour.end,
                "length": tour.length,
                "stops": [
                    {"station": action.station, "time": action.time, "cars": action.cars}
                    for action in tour.actions
                ],
            }
            for tour in (self.schedule.tours if self.schedule else ())
        ]
        return {
            "format": FORMAT,
            "method": self.method,
            "status": self.status,
            "total_length": self.total_length,
            "lower_bound": self.lower_bound,
            "seconds": self.seconds,
            **({"reason": self.reason} if self.reason else {}),
            **({"factor": self.factor, "guarantee": self.guarantee} if self.guarantee else {}),
            "tours": tours,
        }

    def summary(self) -> Summary:
        """The status, the length, the bound and the tours."""
        title = f"{self.method}: {self.status}"
        if self.schedule:
            title += f", total length {show(self.total_length)}"
        title += f" ({self.seconds:.2f} s)"
        lines = [self.reason] if self.reason else []
        if self.lower_bound is not None and self.status != "optimal":
            gap = "" if self.gap is None else f", gap {self.gap:.1%}"
            lines.append(f"lower bound {show(self.lower_bound)}{gap}")
        if self.guarantee:
            claim = "no factor" if self.factor is None else f"factor {show(self.factor)}"
            lines.append(f"{claim} is proved: {self.guarantee}")
        if self.schedule is None:
            return Summary(title, lines)
        tours = self.schedule.summary()
        return replace(tours, title=title, lines=[*lines, *tours.lines])
