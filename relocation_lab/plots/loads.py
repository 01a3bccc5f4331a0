"""The load along each tour."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..model import Instance, Schedule
from ..model.schedule import require_schedule
from . import style
from .picture import panels


def plot_loads(instance: Instance, schedule: Schedule, ax: Axes | None = None) -> Axes:
    """One band for each busy driver: the cars in the convoy over time, under a line at L."""
    ax = ax or panels(size=(6.2, 3.2))[0]
    tours, L = require_schedule(schedule).busy_tours, instance.convoy_capacity
    band = 1.45 * max([L, *(np.ptp(tour.loads) for tour in tours)])
    floors = band * np.arange(len(tours))[::-1]
    colours = style.tour_colours([tour.driver for tour in tours])
    for tour, floor, colour in zip(tours, floors, colours, strict=True):
        times = [0, *(action.time for action in tour.actions), tour.moves(instance)[-1].arrival]
        heights = floor + np.array(tour.loads)
        ax.stairs(heights, times, baseline=floor, fill=True, color=colour, alpha=0.3, linewidth=0)
        width = 1.5 if len(times) < 150 else 0.4
        ax.stairs(heights, times, baseline=None, color=colour, linewidth=width)
    floors = floors if tours else np.zeros(1)
    low = min([0, *(min(tour.loads) for tour in tours)])
    high = max([L, *(max(tour.loads) for tour in tours)])
    ax.set_ylim(low - 0.04 * band, floors[0] + high + 0.12 * band)
    span = ax.get_yaxis_transform()
    ax.hlines(floors, 0, 1, style.FAINT, transform=span, linewidth=0.8, zorder=0)
    ax.hlines(floors + L, 0, 1, style.MUTED, ":", transform=span, linewidth=0.9)
    keys = [style.line_key(style.MUTED, f"L = {L}", ":", 1)]
    end = max([1, *(tour.length for tour in tours)])
    if instance.horizon is not None and (instance.horizon <= 10 * end or not tours):
        ax.axvline(instance.horizon, color=style.DEPOT, linestyle="--", linewidth=1)
        keys.append(style.line_key(style.DEPOT, "horizon T", "--", 1))
    ax.set_xlim(
        left=0, right=1.04 * max(end, instance.horizon or 0) if len(keys) > 1 else 1.04 * end
    )
    if len(tours) <= 1:
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    else:
        every = 1 + len(tours) // 20
        ax.set_yticks((floors + L / 2)[::every], [str(tour.driver) for tour in tours[::every]])
    style.name_axes(ax, "time", "cars in the convoy" if len(tours) <= 1 else "load of driver")
    style.title(ax, "The load along each tour")
    style.legend_below(ax, keys, drop=30)
    return ax
