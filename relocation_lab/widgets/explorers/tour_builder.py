"""Build a schedule by hand."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any

from ... import examples
from ...drawing.styles import tour_colour
from ...model import Instance, Schedule, TooLargeError, Tour, Violation, build_schedule, check
from ...model.horizon import in_time
from ...model.limits import require_at_most
from ...model.schedule import Stop, merge_stops
from ...model.summary import count, show
from ...plots.loads import loads_panel
from ...plots.maps import CityMap
from ...plots.shape_tags import move_tag, station_tag, tour_tag
from ...solvers.exact.optimum import solve_exact
from ...solvers.running.budget import Budget
from ...solvers.running.timed_reopt import solve_reopt
from ..figures import one_driver
from ..runtime import controls
from ..runtime.explorer import Explorer, require
from ..runtime.frames import CHART, MAP, SMALL_RING, Formula, FormulaPart, Frame, Proof, Touch
from ..runtime.state import LAST

Clicks = tuple[tuple[int, Stop], ...]  # each with its driver
_MINE = "my tours"
_MOST_TASKS, _RIVAL_SECONDS = 100, 3


class TourBuilder(Explorer):
    """Build tours by hand, moving one car with each click on a station.

    Controls, for `set`: `station ID` clicks a station that has a task, `driver` chooses whose tour
    grows, `undo` takes back a click, and `clear` all of them. `show` chooses between the reader's
    schedule and those of the solvers.

    Parameters
    ----------
    instance
        An instance in which at most 100 stations have a task. By default, `examples.figure_2()`.
    schedule
        A schedule to start from. By default, all drivers are at home.

    Attributes
    ----------
    instance
        The instance as it was given.
    schedule
        The schedule that the clicks have built.
    feasibility
        Whether that schedule is feasible, and which rules it breaks.

    Examples
    --------
    >>> builder = TourBuilder(examples.depot_loan())
    >>> builder.set(**{"station o": True, "station u": True})
    >>> builder.schedule.total_length, builder.feasibility.feasible
    (6, True)
    """

    _hint = "Click ▲ to pick up one car, and ▼ to drop one. The way home is added for you."
    _figure_hint = "Click ▲ or ▼ to move one car."
    _recorded_values = {"driver": ()}  # it only says whose tour a click extends
    _figures = one_driver.FIGURES

    def __init__(self, instance: Instance | None = None, schedule: Schedule | None = None) -> None:
        super().__init__()
        self.instance = instance = require(instance or examples.figure_2(), Instance, self)
        require_at_most(len(instance.tasks), _MOST_TASKS, "stations to click")
        self._clicks, self._cleared = _clicks_of(schedule), _clicks_of(None)
        rivals = {
            name: solve_reopt(instance, Budget(_RIVAL_SECONDS), 0, rounds=rounds).schedule
            for name, rounds in (("ReOpt's first round", 1), ("ReOpt", 100))
        }
        with suppress(TooLargeError):
            rivals["the optimum"] = solve_exact(instance, Budget(_RIVAL_SECONDS)).schedule
        self._rivals = {name: rival for name, rival in rivals.items() if rival}
        self._map = CityMap(instance, MAP)
        self._small_map = self._map.resized(SMALL_RING)
        self._after = lru_cache(300)(self._draw)  # a click leaves the earlier frames as they were
        drivers = [(f"{j}, from {show(home)}", j) for j, home in enumerate(instance.homes, 1)]
        if instance.tasks.keys() & instance.depots:
            self._hint += " Here ■ has a task too, so click it like the others."
        if len(drivers) > 1:
            self._hint += " For another tour, choose another driver."
        self._control("driver", controls.menu("driver", drivers), lambda: LAST, len(drivers) > 1)
        self._control(
            "undo",
            controls.button("undo"),
            lambda: self._keep(self._clicks[:-1] if self._clicks else self._cleared),
        )
        self._control("clear", controls.button("start again"), lambda: self._keep((), self._clicks))
        self._control("show", controls.menu("show", [_MINE, *self._rivals]), lambda: LAST)
        for v, task in instance.tasks.items():
            self._control(
                f"station {v}", controls.button(show(v)), partial(self._on_click, v), False
            )
            name = f"station {v}: click to {'pick up' if task > 0 else 'drop'} one car"
            self._touches[station_tag(v)] = Touch(name, click=("click", v))
        self._start()

    def _on_click(self, station: str) -> int:
        cars = 1 if self.instance.tasks[station] > 0 else -1
        return self._keep((*self._clicks, (self._value("driver"), (station, cars))))

    def _work(self) -> Any:
        return [(driver, *stop) for driver, stop in self._clicks]

    def _resume(self, work: Any) -> None:
        self._clicks = tuple((driver, (station, cars)) for driver, station, cars in work)

    def _keep(self, clicks: Clicks, cleared: Clicks = ()) -> int:
        self._clicks, self._cleared = clicks, cleared
        self.set(show=_MINE)
        return LAST

    def _built(self, clicks: Clicks) -> Schedule:
        stops: dict[int, list[Stop]] = {}
        for driver, stop in clicks:
            stops.setdefault(driver, []).append(stop)
        return build_schedule(self.instance, {j: merge_stops(row) for j, row in stops.items()})

    def _compute(self) -> int:
        self.schedule = self._built(self._clicks)
        self.feasibility = check(self.instance, self.schedule)
        self._example = one_driver.Built(self.instance, self.schedule, self._small_map)
        self._replayed = _clicks_of(self._rivals.get(self._value("show"))) or self._clicks
        return len(self._replayed) + 1

    def _frame(self, step: int) -> Frame:
        clicks, name = self._replayed[:step], self._value("show")
        driver = clicks[-1][0] if clicks else 1
        if clicks == self._replayed and name == _MINE:
            driver = self._value("driver")
        return self._after(clicks, driver, name)

    def _draw(self, clicks: Clicks, driver: int, name: str) -> Frame:
        instance, schedule, left = self.instance, self._built(clicks), self.instance.tasks
        if name != _MINE and clicks == _clicks_of(self._rivals[name]):
            schedule = self._rivals[name]  # it may drive home where a nearer depot would do
        for _, (station, cars) in clicks:
            left[station] = left.get(station, 0) - cars
        tour, found = schedule.tours[driver - 1], check(instance, schedule)
        # Work that is still to do breaks no rule yet; doing too much does.
        broken = [v for v in found.violations if v.rule not in ("task", "empty-return")]
        overdone = {v for v, task in instance.tasks.items() if left[v] * task < 0}
        broken += [v for v in found.violations if v.rule == "task" and v.station in overdone]
        measure = "total length" if found else "length so far"
        title = f"{name[0].upper()}{name[1:]}: {measure} {show(schedule.total_length)}"
        city = self._map.tours(title, schedule.busy_tours, tasks=left)
        here = tour.path[-2]
        just_came = clicks and clicks[-1][0] == driver and tour.stops[-1:] == [clicks[-1][1]]
        origin, cars = tour.path[-3] if just_came else here, max(tour.loads[-1], 0)
        city = city.adding(
            self._map.driver(f"driver {driver}", origin, here, cars, tour_colour(driver - 1))
        )
        city = city.marking((station_tag(v.station or "") for v in broken), "breaks a rule", True)
        panels = [city, loads_panel(instance, schedule.busy_tours, CHART)]
        sentence = self._verdict(schedule, name) if found else self._narrate(tour, broken)
        problems = [self._describe(violation) for violation in broken[:2]]
        return Frame(sentence, panels, self._gauges(tour), problems=problems)

    def _gauges(self, tour: Tour) -> Formula:
        L, T = self.instance.convoy_capacity, self.instance.horizon
        colour = tour_colour(tour.driver - 1)
        now = tour.actions[-1].time if tour.actions else 0
        home = move_tag(tour.driver, len(tour.actions))
        load_colour = colour if 0 <= tour.loads[-1] <= L else "broken"
        gauges: Formula = [
            f"Driver {tour.driver}:",
            FormulaPart(f"load {tour.loads[-1]} of L = {L}", "load", load_colour),
            FormulaPart(f"time {show(now)}", tour_tag(tour.driver), colour),
            FormulaPart(f"way back {show(tour.length - now)}", home, colour),
        ]
        if T is not None:
            left = f"time left {show(T - tour.length)} of T = {show(T)}".replace("-", "−")
            time_colour = "ink" if in_time(tour.length, self.instance) else "broken"
            gauges.append(FormulaPart(left, "horizon", time_colour))
        return gauges

    def _verdict(self, schedule: Schedule, name: str) -> str:
        if name != _MINE:
            return f"This is {name}, of length {show(schedule.total_length)}."
        rivals = ", ".join(f"{who} has {show(r.total_length)}" for who, r in self._rivals.items())
        own = f"Feasible, with total length {show(schedule.total_length)}"
        return f"{own}; {rivals}." if rivals else f"{own}."

    def _narrate(self, tour: Tour, broken: Sequence[Violation]) -> str:
        if not tour.actions:
            return f"Driver {tour.driver} is at home. Each click on a station moves one car."
        last = tour.actions[-1]
        sentence = (
            f"Driver {tour.driver} {'picks up' if last.cars > 0 else 'drops'} "
            f"{count(abs(last.cars), 'car')} at {self._map.name(last.station)} at time "
            f"{show(last.time)}, and the load is {tour.loads[-1]}. With the way back, the "
            f"length is {show(tour.length)}."
        )
        return sentence if broken else f"{sentence} There is more to do."

    def _describe(self, violation: Violation) -> str:
        who = f"driver {violation.driver} " if violation.driver else ""
        where = violation.station and self._map.name(violation.station)
        return f"Broken rule: {violation.message} ({who}at {where})."

    def _prove(self) -> Proof:
        """Draw the proof on the reader's tours if they are feasible, or else on ReOpt's first."""
        given = self.schedule if self.feasibility else next(iter(self._rivals.values()), None)
        return one_driver.proof(one_driver.Built(self.instance, given, self._map)) if given else {}


def _clicks_of(schedule: Schedule | None) -> Clicks:
    """Return the clicks that would build a schedule."""
    return tuple((t.driver, stop) for t in (schedule.tours if schedule else ()) for stop in t.stops)
