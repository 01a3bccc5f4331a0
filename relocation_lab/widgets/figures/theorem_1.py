"""The figures of the time-expanded ILP and of Theorem 1's proof (lesson 2)."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...drawing.scene import Entry, Panel, Shape
from ...drawing.styles import role, signed
from ...model import Schedule, check
from ...model.arrays import Ints
from ...model.summary import show
from ...plots.maps import CityMap
from ...plots.network import network_panel
from ...plots.shape_tags import station_tag
from ...solvers.flows import Flows
from ..runtime.frames import DoesNotApply, Figure, Frame

_NETWORK, _MAP = (430, 190), (150, 190)
_BESIDE_A_NODE = 13 + 15j  # pixels, clear of the arc by which a driver arrives from above


class Theorem1:
    """A solution of the flow model. Each public method draws one figure of it.

    The figures of the direction from a schedule to flows start from this solution's schedule.
    """

    def __init__(self, flows: Flows) -> None:
        self._flows, self._network = flows, flows.network
        self._instance, self._T = flows.network.instance, flows.network.horizon

    @cached_property
    def _schedule(self) -> Schedule:
        if self._flows.relaxed or self._flows.model == "preemptive":
            raise DoesNotApply("relaxed or preemptive flows give a bound, and no schedule")
        if not self._flows.value:
            raise DoesNotApply(f"the solver found no flow that moves a car by T = {self._T}")
        return self._flows.schedule()

    def _require_feasible(self) -> None:
        if not check(self._instance, self._schedule):
            raise DoesNotApply("the printed model's tours borrow a car, and are not feasible")

    @cached_property
    def _city(self) -> CityMap:
        return CityMap(self._instance, _MAP)

    @cached_property
    def _rebuilt(self) -> Flows:
        """The flows that the proof makes from the schedule: no driver waits until the tour ends."""
        self._require_feasible()
        arcs = {self._network.ends(arc): arc for arc in range(len(self._network.tail))}
        x, y = np.zeros((2, len(arcs), len(self._schedule.tours)))
        for j, tour in enumerate(self._schedule.tours):
            time = 0
            for (origin, destination), load in zip(pairwise(tour.path), tour.loads, strict=True):
                way = self._city.ways.between(origin, destination) if origin != destination else []
                for u, v in pairwise(way):
                    departure, time = time, time + round(self._instance.distance(u, v))
                    arc = arcs[(u, departure), (v, time)]
                    x[arc, j], y[arc, j] = 1, load
            for t in range(time, self._T):
                x[arcs[(tour.end, t), (tour.end, t + 1)], j] = 1
        return replace(self._flows, driver_flow=x, car_flow=y)

    def _map(self, title: str) -> Panel:
        return replace(self._city.tours(title, self._schedule.busy_tours), legend=[])

    def path(self) -> Frame:
        tour = self._schedule.busy_tours[0]
        sentence = (
            f"From a schedule to flows: driver {tour.driver} goes {' → '.join(tour.path)} by "
            f"shortest paths, is back at time {show(tour.length)}, and rests until T = {self._T}."
        )
        return Frame(sentence, [self._map("A schedule"), _paths(self._rebuilt, "Its path: x = 1")])

    def loads(self) -> Frame:
        tour, L = self._schedule.busy_tours[0], self._instance.convoy_capacity
        loads = ", ".join(map(str, tour.loads))
        sentence = f"The moves of driver {tour.driver} have the loads {loads}, and L = {L}."
        panel = _loads(self._rebuilt, "The loads become y, which changes by the actions")
        return Frame(sentence, [_with_actions(panel, self._rebuilt)])

    def parked(self) -> Frame:
        station = max(self._instance.stations, key=lambda station: station.surplus)
        parked = [station.start, *_parked(self._rebuilt)[self._instance.index(station.id)]]
        stages = " → ".join(map(str, dict.fromkeys(parked)))
        sentence = f"The cars parked at {station.id} go {stages}, from its start to its target."
        panel = _with_parked(_paths(self._rebuilt, "The parked cars become s"), self._rebuilt)
        return Frame(sentence, [_with_actions(panel, self._rebuilt)])

    def balance(self) -> list[Frame]:
        flows, frames = self._rebuilt, []
        panel = _with_parked(_loads(flows, "Cars are conserved at each node"), flows)
        for t, row in np.argwhere(_actions(flows).T).tolist():
            cars, after = _actions(flows)[row, t], _parked(flows)[row, t]
            sentence = (
                f"At the node ({self._network.stations[row]}, {t}), the cars in convoys change by "
                f"{signed(cars)}, and the parked cars go from {after + cars} to {after}."
            )
            frames.append(Frame(sentence, [panel.adding([Shape("at", "spot", (t + row * 1j,))])]))
        return frames

    def one_path(self) -> Frame:
        tour = self._schedule.busy_tours[0]
        sentence = (
            f"The solver's x for driver {tour.driver} is one path, from ({tour.start}, 0) to "
            f"({tour.end}, {self._T}). Where it is level, the driver waits."
        )
        return Frame(sentence, [_paths(self._flows, "One unit of flow is one path")])

    def actions(self) -> Frame:
        tour = self._schedule.busy_tours[0]
        sentence = (
            f"From flows to a schedule: the actions of driver {tour.driver} are "
            f"{', '.join(signed(cars) for _, cars in tour.stops)}. Their running sums, "
            f"{', '.join(map(str, tour.loads[1:]))}, are the values of y."
        )
        panel = _loads(self._flows, "An action is a change of y")
        return Frame(sentence, [_with_actions(panel, self._flows)])

    def signs(self) -> Frame:
        broken = check(self._instance, self._schedule).violations
        sentence = "Each pickup is in a row of ▲, and each drop in a row of ▼: no preemption."
        if broken:
            sentence = (
                f"This step fails: driver {broken[0].driver} at {broken[0].station} "
                f"{broken[0].message}. The printed model lacks that rule at the times 0 and T."
            )
        panel = _with_actions(_paths(self._flows, "The sign of each action"), self._flows)
        wrong = [station_tag(violation.station or "") for violation in broken]
        return Frame(sentence, [panel.marking(wrong, "breaks a rule", True)])

    def tasks(self) -> Frame:
        self._require_feasible()
        station = max(self._instance.stations, key=lambda station: station.surplus)
        row = _actions(self._flows)[self._instance.index(station.id)]
        sentence = (
            f"In the row of {station.id}, each s leaves one node and enters the next. The actions "
            f"remain: {' + '.join(map(str, row[row != 0]))} = {station.start} − {station.target}."
        )
        panel = _with_parked(_paths(self._flows, "Add up along one row"), self._flows)
        panel = panel.marking([station_tag(station.id)])
        return Frame(sentence, [_with_actions(panel, self._flows)])

    def length(self) -> Frame:
        length, cost = show(self._schedule.total_length), show(self._flows.value)
        sentence = f"The flows cost {cost}, and their schedule has length {length}."
        return Frame(sentence, [self._map("The schedule"), _paths(self._flows, "Its flows")])


def _loads(flows: Flows, title: str) -> Panel:
    """Return the network with the drivers' paths, and y written on their arcs."""
    panel = network_panel(flows.network, _NETWORK, flows)
    return replace(panel, title=title, legend=[*panel.legend[:-1], Entry("unsigned boxes: y")])


def _paths(flows: Flows, title: str) -> Panel:
    """Return the network with the drivers' paths alone."""
    panel = _loads(flows, title).without_tag("cars")
    return replace(panel, legend=panel.legend[:-1])


def _actions(flows: Flows) -> Ints:
    """Return the net outflow of all convoys, by [station, time]."""
    leaving, entering = flows.network.incidence()
    net = ((leaving - entering) @ flows.car_flow).sum(axis=1)
    return net.astype(int).reshape(-1, flows.network.horizon + 1)


def _parked(flows: Flows) -> Ints:
    """Return the parked cars just after each time, by [station, time]."""
    start = np.array([[station.start] for station in flows.network.instance.stations])
    return start - _actions(flows).cumsum(axis=1)


def _with_actions(panel: Panel, flows: Flows) -> Panel:
    """Return the panel with each pickup above its node, and each drop below."""
    shapes = []
    for row, t in np.argwhere(actions := _actions(flows)).tolist():
        cars, at = int(actions[row, t]), (complex(t, row),)
        side = _BESIDE_A_NODE if cars > 0 else -_BESIDE_A_NODE
        shapes.append(Shape(f"action {row} {t}", "weight", at, signed(cars), role(cars), 1, side))
    return panel.adding(shapes, Entry("signed boxes: actions"))


def _with_parked(panel: Panel, flows: Flows) -> Panel:
    """Return the panel with s written on each holdover arc that has parked cars."""
    shapes = [
        Shape(f"s {row} {t}", "label", (complex(t + 0.5, row),), str(cars), "transport")
        for (row, t), cars in np.ndenumerate(_parked(flows)[:, :-1])
        if cars
    ]
    return panel.adding(shapes, Entry("numbers in the rows: s"))


FIGURES = {
    "tour to path": Figure(Theorem1.path, ("horizon",), button="Theorem 1: 1"),
    "loads": Figure(Theorem1.loads),
    "parked cars": Figure(Theorem1.parked),
    "balance": Figure(Theorem1.balance),
    "one path": Figure(Theorem1.one_path, ("horizon",)),
    "actions": Figure(Theorem1.actions, button="Theorem 1: 2"),
    "signs": Figure(Theorem1.signs, ("model",), button="Theorem 1: 3"),
    "tasks": Figure(Theorem1.tasks),
    "length": Figure(Theorem1.length),
}
