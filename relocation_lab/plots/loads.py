"""The load along each tour."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..model import Instance, Schedule
from ..model.schedule import require_schedule
from . import style
from .picture import panels

_STOPS_IN_A_BAND = 150


class _Band(NamedTuple):
    label: str
    colour: str
    times: Any  # one more than there are loads
    loads: Any


def plot_loads(instance: Instance, schedule: Schedule, ax: Axes | None = None) -> Axes:
    """One band for each busy driver: the cars in the convoy over time, under a line at L.

    A single very long tour is wrapped over several bands, like a line of text.
    """
    ax, L = ax or panels(size=(6.2, 3.2))[0], instance.convoy_capacity
    tours, bands = require_schedule(schedule).busy_tours, []
    for tour, colour in zip(tours, style.tour_colours([t.driver for t in tours]), strict=True):
        times = [0, *(action.time for action in tour.actions), tour.moves(instance)[-1].arrival]
        bands.append(_Band(str(tour.driver), colour, np.array(times), np.array(tour.loads)))
    names, horizon = ("time", "load of driver"), instance.horizon
    if len(bands) == 1 and len(bands[0].loads) > 2 * _STOPS_IN_A_BAND:
        bands, horizon = _wrapped(bands[0]), None
        names = "time within the part", f"load of driver {tours[0].driver}, part by part"

    low = min([0, *(band.loads.min() for band in bands)])
    high = max([L, *(band.loads.max() for band in bands)])
    floors = 1.45 * (high - low) * np.arange(max(len(bands), 1))[::-1]
    for band, floor in zip(bands, floors, strict=False):
        steps, width = (floor + band.loads, band.times), 1.5 if len(band.times) < 60 else 0.6
        ax.stairs(*steps, baseline=floor, fill=True, color=band.colour, alpha=0.3, linewidth=0)
        ax.stairs(*steps, baseline=None, color=band.colour, linewidth=width)
    span = ax.get_yaxis_transform()
    ax.hlines(floors, 0, 1, style.FAINT, transform=span, linewidth=0.8, zorder=0)
    ax.hlines(floors + L, 0, 1, style.MUTED, ":", transform=span, linewidth=0.9)
    keys = [style.line_key(style.MUTED, f"L = {L}", ":", 1)]
    end = max((band.times[-1] for band in bands), default=0)
    if horizon is not None and (horizon <= 10 * end or not end):
        ax.axvline(horizon, color=style.DEPOT, linestyle="--", linewidth=1)
        keys.append(style.line_key(style.DEPOT, "horizon T", "--", 1))
        end = max(end, horizon)
    ax.set(xlim=(0, 1.04 * (end or 1)), ylim=(low - 0.06 * high, floors[0] + 1.17 * high))
    if len(bands) <= 1:
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))
        names = "time", "cars in the convoy"
    else:
        every = 1 + len(bands) // 21
        ax.set_yticks((floors + L / 2)[::every], [band.label for band in bands[::every]])
    style.name_axes(ax, *names)
    style.title(ax, "The load along each tour")
    style.legend_below(ax, keys, drop=30)
    return ax


def _wrapped(band: _Band) -> list[_Band]:
    cuts = np.linspace(0, band.times[-1], min(len(band.loads) // _STOPS_IN_A_BAND, 20) + 2)
    parts = []
    for number, (begin, end) in enumerate(pairwise(cuts), 1):
        first = np.searchsorted(band.times[:-1], begin, "right") - 1
        last = max(np.searchsorted(band.times[:-1], end), first + 1)
        times = band.times[first : last + 1].clip(begin, end) - begin
        parts.append(_Band(str(number), band.colour, times, band.loads[first:last]))
    return parts
