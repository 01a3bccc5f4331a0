"""The gestures and controls that edit a city on its map."""

from collections.abc import Mapping, Set
from dataclasses import replace
from typing import Any

from ...drawing.scene import View
from ...model import Instance
from ...plots.maps import CityMap, road_tag
from ...plots.roads import Road, too_many_to_draw
from ...plots.shape_tags import station_tag
from ..runtime import controls
from ..runtime.explorer import Editor, require
from ..runtime.frames import MAP, SMALL_MAP, Touch
from ..runtime.state import LAST, Callback
from .editable_map import EditableMap

_MOST_STATIONS = 60
_ON_A_STATION = "Drag a station, or click it to change its task; the depot makes up the difference."


class MapExplorer(Editor[EditableMap]):
    """An explorer of an `instance`, which follows the edits on its map."""

    _figure_hint = "Drag a station. All figures follow."

    def __init__(self, instance: Instance) -> None:
        super().__init__(EditableMap.of(require(instance, Instance, self)))
        self.instance, self._named_at = instance, 0
        # The view stays as it is, so that nothing slides away under the pointer.
        self._view = View.around(self._subject.points.values(), MAP, 36)

    def _start(self, step: int = LAST, action: Callback | None = None) -> None:
        self._opening_step = step
        super()._start(step, action)

    def _go(self, step: int, proof: str = "") -> None:
        # The first frame on a map places the names for all. So that their places do not depend on
        # the step at which the reader made an edit, that frame is always the same.
        if self._steps and self._named_at != self._edits:
            self._named_at = self._edits
            if step != self._opening_step:
                self._frame(min(self._opening_step, self._steps - 1))
        super()._go(step, proof)

    def _add_map_controls(self) -> None:
        editable = len(self.instance.stations) <= _MOST_STATIONS
        for name, label, action in (
            ("add", "add a station", lambda: self._apply("add")),
            ("undo", "undo", self._undo),
            ("reset", "reset map", lambda: self._use(self._first)),
        ):
            self._control(name, controls.button(label), action, shown=editable)

    def _without_horizon(self) -> Instance:
        """The edited instance as the proofs need it, with L from the control `capacity`."""
        return self._subject.instance(convoy_capacity=self._value("capacity"), horizon=None)

    def _lay_out(
        self, roads: Mapping[Road, float] | None = None, hidden: Set[Road] | None = None
    ) -> None:
        """Draw the map of the current instance, and say what can be touched on it."""
        instance, city_map = self.instance, self._subject
        if roads is None and city_map.roads:
            roads, hidden = city_map.roads, too_many_to_draw(city_map.given, city_map.roads)
        self._map = city = CityMap(instance, MAP, city_map.points, self._view, roads, hidden)
        touches = {}
        for v in instance.ids if len(instance.ids) <= _MOST_STATIONS else ():
            menu = (
                ("+1: a car more to give", ("task", v, 1)),
                ("−1: a car more to get", ("task", v, -1)),
            )
            remove = () if v in instance.drivers else (("remove this station", ("remove", v)),)
            touch = Touch(
                f"station {v}: drag, or click to change its task",
                menu=menu + remove,
                drag=("move", v),
            )
            if v == instance.depots[0]:
                touch = Touch(f"depot {v}: drag to move it", drag=touch.drag)
            touches[station_tag(v)] = touch
        for road in map(city.drawn_as, city.roads if touches else ()):
            both = city.is_two_way(road)
            name = f"road {road[0]} {'and' if both else 'to'} {road[1]}: click to edit its length"
            touches[f"{road_tag(road)} length"] = Touch(name, edit=("length", *road, both))
        self._touches, self._hint = touches, "Point at anything to see it in all panels."
        if touches:
            lengths = "Click a boxed length to edit it. " if city.roads else ""
            self._hint = f"{_ON_A_STATION} {lengths}{self._hint}"

    def _apply(self, name: str, *arguments: Any) -> None:
        gestures = self._subject.gestures
        if name == "move" and gestures and gestures[-1][:2] == (name, arguments[0]):
            gestures = gestures[:-1]  # only the end of a drag counts
        super()._apply(name, *arguments)
        self._subject = replace(self._subject, gestures=(*gestures, (name, *arguments)))

    def _work(self) -> Any:
        return list(self._subject.gestures)

    def _resume(self, work: Any) -> None:
        if self._subject.gestures:
            self._use(self._first)
        for gesture in work:
            self._apply(*gesture)

    def _on_add(self) -> None:
        self._use(self._subject.adding(self._view))

    def _on_move(self, station: str, x: float, y: float) -> None:
        self._use(self._subject.moving(station, complex(x, y)))

    def _on_remove(self, station: str) -> None:
        self._use(self._subject.removing(station))

    def _on_task(self, station: str, change: int) -> None:
        self._use(self._subject.with_task(station, change))

    def _on_length(self, origin: str, destination: str, both_ways: bool, length: float) -> None:
        self._use(self._subject.with_length((origin, destination), length, both_ways))

    def _small_map(self) -> CityMap:
        """The map as `_lay_out` drew it, at the size of a proof's figure."""
        view = View.around(self._first.points.values(), SMALL_MAP, 28)
        return self._map.resized(SMALL_MAP, view)
