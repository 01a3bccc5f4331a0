"""The figures of a schedule, and of the proof that one driver is enough (lesson 1)."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ...drawing.styles import signed, tour_colour
from ...model import Instance, Schedule, Tour, build_tour, check
from ...model.summary import count, show
from ...plots.bars import Bar, bars_panel
from ...plots.loads import loads_panel
from ...plots.maps import CityMap
from ...plots.shape_tags import move_tag, station_tag
from ..runtime.frames import SMALL_CHART, SMALL_MAP, DoesNotApply, Figure, Frame, Proof


class Built(NamedTuple):
    """A schedule for an instance. It is what the figures of lesson 1 are drawn from."""

    instance: Instance
    schedule: Schedule
    city: CityMap

    def feasible_tours(self) -> list[Tour]:
        """Return the busy tours, or raise `DoesNotApply` with the first rule that they break."""
        if broken := check(self.instance, self.schedule).violations:
            where, what = broken[0].station, broken[0].message
            raise DoesNotApply(f"the schedule is not feasible yet (at {where}: {what})")
        if not self.schedule.busy_tours:
            raise DoesNotApply("no driver leaves the depot")
        return self.schedule.busy_tours


def _moves_and_actions(built: Built) -> list[Frame]:
    tour, frames = built.feasible_tours()[0], []
    city = built.city.tours(f"The tour of driver {tour.driver}", [tour])
    chart = loads_panel(built.instance, [tour], SMALL_CHART).titled("Its load on each move")
    then = [f"The action there is {signed(cars)}" for _, cars in tour.stops]
    then.append(f"That ends the tour, whose length is {show(tour.length)}")
    for i, (u, v) in enumerate(pairwise(tour.path)):
        sentence = f"Move {i + 1} leads from {u} to {v}, with load {tour.loads[i]}. {then[i]}."
        panels = [p.marking([move_tag(tour.driver, i)], "this move") for p in (city, chart)]
        frames.append(Frame(sentence, panels))
    return frames


def _joined(built: Built) -> tuple[list[Tour], Tour, Tour]:
    """Return the tours, one tour that drives them in a row, and that tour with shortcuts."""
    tours = built.feasible_tours()
    if len(built.instance.depots) > 1:
        raise DoesNotApply("there are several depots")
    if len(tours) == 1:
        raise DoesNotApply("only one driver leaves the depot, so there is nothing to join")
    via_depot = [stop for tour in tours for stop in [(tour.start, 0), *tour.stops]][1:]
    straight = [stop for tour in tours for stop in tour.stops]
    return tours, build_tour(built.instance, via_depot), build_tour(built.instance, straight)


def _in_a_row(built: Built) -> Frame:
    tours, in_a_row, _ = _joined(built)
    joint, depot = len(tours[0].actions), in_a_row.start
    chart = loads_panel(built.instance.replace(horizon=None), [in_a_row], SMALL_CHART)
    chart = chart.marking([move_tag(1, joint), move_tag(1, joint + 1)], f"to {depot} and on, empty")
    sentence = (
        f"Each of the {len(tours)} tours starts and ends empty at {depot}. Without a horizon, one "
        f"driver can drive them in a row with the same loads, in time {show(in_a_row.length)}."
    )
    city = built.city.tours(count(len(tours), "tour"), tours).marking([station_tag(depot)])
    return Frame(sentence, [city, chart.titled("One driver does them in a row")])


def _shortcut(built: Built) -> Frame:
    tours, in_a_row, straight = _joined(built)
    joint, dist = len(tours[0].actions), built.instance.distance
    u, depot, v = in_a_row.path[joint : joint + 3]
    via, direct = show(dist(u, depot) + dist(depot, v)), show(dist(u, v))
    sentence = f"The way {u} → {depot} → {v}, of length {via}, becomes one move of length {direct}."
    before = built.city.tours(f"From u = {u} by way of the depot", [in_a_row])
    before = before.marking([move_tag(1, joint), move_tag(1, joint + 1)])
    after = built.city.tours(f"Straight on to v = {v}", [straight]).marking([move_tag(1, joint)])
    # Of each legend, only the tour's length is kept: two full ones would crowd out the caption.
    return Frame(sentence, [replace(p, legend=p.legend[-1:]) for p in (before, after)])


def _no_longer(built: Built) -> Frame:
    tours, in_a_row, straight = _joined(built)
    several, one = show(in_a_row.length), show(straight.length)
    parts = [(tour.length, tour_colour(tour.driver - 1)) for tour in tours]
    bars = [
        Bar(f"the {len(tours)} tours: {several}", parts),
        Bar(f"in a row (step 1): {several}", [(in_a_row.length, tour_colour(0))]),
        Bar(f"with shortcuts (step 2): {one}", [(straight.length, tour_colour(0))]),
    ]
    sentence = f"One driver does the work of {len(tours)}, and drives no more: {one} ≤ {several}."
    return Frame(sentence, [bars_panel("No step adds length", bars, "length", SMALL_MAP)])


def proof(built: Built) -> Proof:
    """Return the steps of the proof by the labels of their buttons."""
    steps = _in_a_row, _shortcut, _no_longer
    return {f"One driver is enough: {n}": draw(built) for n, draw in enumerate(steps, 1)}


FIGURES = {
    "moves and actions": Figure(_moves_and_actions, editable=False),
    "in a row": Figure(_in_a_row, ("clear",), editable=False),
    "shortcut": Figure(_shortcut, editable=False),
    "no longer": Figure(_no_longer, editable=False),
}
