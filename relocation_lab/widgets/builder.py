"""Build a schedule by hand."""

from contextlib import suppress
from functools import partial

from matplotlib.axes import Axes

from .. import examples
from ..model import Instance, Schedule, TooLargeError, build_schedule, check
from ..model.limits import require_at_most
from ..model.schedule import Stop, merge_stops
from ..model.summary import count, show
from ..plots import plot_loads, style
from ..plots.city import CityMap
from ..solvers.budget import Budget
from ..solvers.exact import solve_exact
from ..solvers.reopt import solve_reopt
from .form import MAP_AND_CHART, Explorer, require


class TourBuilder(Explorer):
    """Click stations to move cars, one for each click. State: `schedule` and `feasibility`.

    >>> builder = TourBuilder(examples.depot_loan())
    >>> builder.set(**{"station o": True, "station u": True})
    >>> builder.schedule.total_length, builder.feasibility.feasible
    (6, True)
    """

    def __init__(self, instance: Instance | None = None, schedule: Schedule | None = None) -> None:
        super().__init__(MAP_AND_CHART, 4.1)
        self.instance = instance = require(instance or examples.figure_2(), Instance, self)
        require_at_most(len(instance.tasks), 100, "buttons for stations")
        tours = schedule.tours if schedule else ()
        self._clicks: list[tuple[int, Stop]] = [(t.driver, s) for t in tours for s in t.stops]
        self._rivals = {
            name: solve_reopt(instance, Budget(3), 0, rounds=rounds).schedule
            for name, rounds in (("ReOpt's first round", 1), ("ReOpt", 100))
        }
        with suppress(TooLargeError):
            self._rivals["the optimum"] = solve_exact(instance, Budget(3)).schedule
        self._rivals = {name: rival for name, rival in self._rivals.items() if rival}
        stations = [
            self._button(f"station {v}", show(v), partial(self._click, v)) for v in instance.tasks
        ]
        drivers = [(f"{j}, from {show(home)}", j) for j, home in enumerate(instance.homes, 1)]
        top = [
            self._menu("driver", "driver", drivers),
            self._button("undo", "undo", lambda: self._keep(len(self._clicks) - 1)),
            self._button("clear", "start again", lambda: self._keep(0)),
            self._menu("show", "show", ["my tours", *self._rivals]),
        ]
        self._start(top, stations)

    def _click(self, station: str) -> None:
        cars = 1 if self.instance.tasks[station] > 0 else -1
        self._clicks.append((self._value("driver"), (station, cars)))
        self.set(show="my tours")

    def _keep(self, clicks: int) -> None:
        del self._clicks[max(clicks, 0) :]
        self.set(show="my tours")

    def _update(self) -> str:
        instance, left = self.instance, self.instance.tasks
        stops: dict[int, list[Stop]] = {}
        for driver, stop in self._clicks:
            stops.setdefault(driver, []).append(stop)
            left[stop[0]] = left.get(stop[0], 0) - stop[1]
        self.schedule = build_schedule(instance, {j: merge_stops(row) for j, row in stops.items()})
        self.feasibility = check(instance, self.schedule)
        for v, task in instance.tasks.items():
            label = instance.stations[instance.index(v)].name or v
            arrow = "▲ pick up at" if task > 0 else "▼ drop at"
            self.controls[
                f"station {v}"
            ].description = f"{arrow} {show(label)} ({style.signed(left[v])})"
        name = self._value("show")
        shown = self._rivals.get(name) or self.schedule

        def draw(map_ax: Axes, chart_ax: Axes) -> None:
            city = CityMap(instance, map_ax)
            city.tours(shown.busy_tours)
            city.measured_roads()
            city.finish(f"{name[0].upper()}{name[1:]}: total length {show(shown.total_length)}")
            plot_loads(instance, shown, chart_ax)

        self._draw(draw)
        mine = shown is self.schedule
        self._show_details(
            (self.feasibility if mine else shown).summary() if shown.busy_tours else None
        )
        return self._verdict() if mine else f"This is {name}, of length {show(shown.total_length)}."

    def _verdict(self) -> str:
        length, tour = self.schedule.total_length, self.schedule.tours[self._value("driver") - 1]
        if self.feasibility:
            rivals = ", ".join(
                f"{name} has {show(rival.total_length)}"
                for name, rival in self._rivals.items()
                if rival
            )
            return f"Feasible, with total length {show(length)}" + (
                f"; {rivals}." if rivals else "."
            )
        if not tour.actions:
            return f"Driver {tour.driver} is at home. Each click on a button moves one car."
        broken = [v for v in self.feasibility.violations if v.rule not in ("task", "empty-return")]
        last = tour.actions[-1]
        return (
            f"Driver {tour.driver} {'picks up' if last.cars > 0 else 'drops'} "
            f"{count(abs(last.cars), 'car')} at {last.station} at time {show(last.time)}, and the "
            f"load is {tour.loads[-1]}. With the way back, the length is {show(tour.length)}. "
        ) + (f"Broken rule: {broken[0].message}." if broken else "There is more to do.")
