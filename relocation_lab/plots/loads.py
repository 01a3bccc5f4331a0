"""The load along each tour."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..drawing.paint import plot
from ..drawing.scene import Axis, Entry, Panel, Shape, Size, View, box, level
from ..drawing.styles import tour_colours
from ..model import Instance, Schedule, Tour
from ..model.schedule import require_schedule
from ..model.summary import count, show
from .bars import with_horizon
from .shape_tags import move_tag, tour_tag

_STOPS_IN_A_BAND = 150
_MANY_MOVES = 60  # from here on, a band is one shape, without a tooltip for each move


class _Band(NamedTuple):
    tour: Tour
    label: str
    times: Any  # one more than there are loads
    loads: Any


def loads_panel(instance: Instance, tours: Sequence[Tour], size: Size) -> Panel:
    """One band for each tour: the cars in the convoy over time, under a line at L."""
    L, horizon, bands = instance.convoy_capacity, instance.horizon, []
    for tour in tours:
        times = [0, *(action.time for action in tour.actions), tour.moves(instance)[-1].arrival]
        bands.append(_Band(tour, f"driver {tour.driver}", np.array(times), np.array(tour.loads)))
    names = ("time", "cars in the convoy")
    if len(bands) == 1 and len(bands[0].loads) > 2 * _STOPS_IN_A_BAND:
        bands, horizon = _wrapped(bands[0]), None
        names = "time within the part", f"load of driver {tours[0].driver}, part by part"

    low = min([0, *(int(band.loads.min()) for band in bands)])
    high = max([L, *(int(band.loads.max()) for band in bands)])
    floors = [1.45 * (high - low) * i for i in range(max(len(bands), 1))][::-1]
    end = max((float(band.times[-1]) for band in bands), default=0)
    if horizon is not None and horizon > 10 * end > 0:
        horizon = None  # it would squeeze the tours into a corner
    ticks = tuple((floor + L / 2, band.label) for floor, band in zip(floors, bands, strict=False))
    ticks = ticks[:: 1 + len(bands) // 21]
    several = len(floors) > 1
    y = Axis(low - 0.06 * high, floors[0] + 1.17 * high, names[1], ticks if several else None)
    view = View(size, Axis(0, 1.04 * (max(end, horizon or 0) or 1), names[0]), y)

    shapes, legend = [], [Entry(f"L = {L}", "guide")]
    for i, floor in enumerate(floors):
        shapes.append(Shape(f"floor {i}", "road", level(view, floor), colour="faint"))
        shapes.append(Shape(f"L {i}", "guide", level(view, floor + L), tags=("limit",)))
    colours = tour_colours([tour.driver for tour in tours])
    for band, floor in zip(bands, floors, strict=False):
        shapes += _stairs(band, floor, colours[band.tour.driver])
    return with_horizon(Panel("The load along each tour", view, shapes, legend), horizon)


def _stairs(band: _Band, floor: float, colour: str) -> list[Shape]:
    moves = list(zip(pairwise(band.times.tolist()), band.loads.tolist(), strict=True))
    line = tuple(complex(time, floor + load) for times, load in moves for time in times)
    driver, key = band.tour.driver, f"band {band.label}"
    if len(moves) >= _MANY_MOVES:
        outline = (complex(0, floor), *line, complex(line[-1].real, floor))
        return [
            Shape(key, "curve", line, "", colour, 0.3),
            Shape(f"{key} shade", "shade", outline, "", colour),
        ]
    shapes = []
    for i, ((begin, end), load) in enumerate(moves):
        tags, value = (move_tag(driver, i), tour_tag(driver), "load"), count(load, "car")
        tip = f"driver {driver} from time {show(begin)} to {show(end)}: {value}"
        stair, area = line[max(2 * i - 1, 0) : 2 * i + 2], box(begin, end, floor, floor + load)
        shapes.append(
            Shape(f"{key} {i}", "curve", stair, "", colour, tip=tip, tags=tags, value=value)
        )
        shapes.append(Shape(f"{key} {i} shade", "shade", area, "", colour, tip=tip, tags=tags))
    return shapes


def _wrapped(band: _Band) -> list[_Band]:
    """Cut a long band into parts of equal duration, each of which starts at time 0."""
    cuts = np.linspace(0, band.times[-1], min(len(band.loads) // _STOPS_IN_A_BAND, 20) + 2)
    parts = []
    for number, (begin, end) in enumerate(pairwise(cuts), 1):
        first = np.searchsorted(band.times[:-1], begin, "right") - 1
        last = max(np.searchsorted(band.times[:-1], end), first + 1)
        times = band.times[first : last + 1].clip(begin, end) - begin
        parts.append(_Band(band.tour, str(number), times, band.loads[first:last]))
    return parts


def plot_loads(instance: Instance, schedule: Schedule, ax: Axes | None = None) -> Axes:
    """Draw the number of cars in each convoy over time, under a line at L.

    Each busy driver has a band. A single very long tour is wrapped over several bands, like a line
    of text.

    Parameters
    ----------
    instance
        The instance, which gives L and the horizon.
    schedule
        A schedule for that instance.
    ax
        The axes to draw on. By default, those of a new figure.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If `schedule` is not a schedule.
    """
    tours = require_schedule(schedule).busy_tours
    return plot(lambda size: loads_panel(instance, tours, size), ax, (6.2, 3.2))
