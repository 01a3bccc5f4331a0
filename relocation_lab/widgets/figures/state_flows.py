"""The figures of Theorem 11B: schedules are integer connected flows in the states (lesson 11)."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import pairwise

from ...drawing.scene import Panel
from ...drawing.styles import signed
from ...model.schedule import Stop, merge_stops
from ...model.summary import count
from ...plots.states import MOST_STATES, State, StateArc, states_panel
from ..runtime.frames import DoesNotApply, Figure, Frame
from .exits import Solved

_WIDE, _NARROW = (520, 190), (250, 170)


def _arcs(stops: Iterable[Stop], load: int = 0) -> list[StateArc]:
    """Return the closed walk through these stops: from the depot, unless it starts with a load."""
    states = [] if load else [State()]
    for v, cars in stops:
        states += [State(v, load), State(v, load + cars, leaving=True)]
        load += cars
    return list(pairwise([*states, states[0]]))


def _walk(example: Solved) -> list[StateArc]:
    return [arc for tour in example.tours for arc in _arcs(merge_stops(tour.stops))]


def _chart(example: Solved, title: str, labels: Mapping[StateArc, object]) -> Panel:
    instance, L = example.city.instance, example.city.instance.convoy_capacity
    if len(instance.depots) > 1 or len(instance.tasks) * (L + 1) > MOST_STATES:
        raise DoesNotApply(f"it needs one depot, and at most {MOST_STATES} pairs (station, load)")
    return states_panel(title, instance.tasks, L, labels, _WIDE)


def _merged_stops(example: Solved) -> Frame:
    tasks, L = example.city.instance.tasks, example.city.instance.convoy_capacity
    v = max(tasks, key=tasks.__getitem__)
    if min(tasks[v], L) < 2:
        raise DoesNotApply("no stop can pick up two cars")
    first, move, second = _arcs([(v, 1), (v, 1)])[1:-1]
    split, merged = {first: "+1", move: "", second: "+1"}, {(first[0], second[1]): "+2"}
    two = states_panel("Two stops in a row", {v: tasks[v]}, 2, split, _NARROW)
    one = states_panel("One stop", {v: tasks[v]}, 2, merged, _NARROW)
    sentence = f"Two stops in a row at {v} would need the red move. The merged stop does not."
    return Frame(sentence, [two.marking([str(move)], "no such arc", broken=True), one])


def _traced(example: Solved) -> Frame:
    labels = {(a, b): signed(b.load - a.load) if b.leaving else "" for a, b in _walk(example)}
    sentence = f"These are the arcs of {'; '.join(tour.describe() for tour in example.tours)}."
    return Frame(sentence, [_chart(example, "Each stop is an action arc", labels)])


def _flow(example: Solved) -> Frame:
    flow = Counter(walk := _walk(example))
    ((state, visits),) = Counter(head for _, head in walk if head.station).most_common(1)
    chart = _chart(example, "The flow f on each arc", flow).marking([str(state)])
    return Frame(f"A flow of {visits} enters the marked state, and the same leaves it.", [chart])


def _work(example: Solved) -> Frame:
    flow, tasks = Counter(_walk(example)), example.city.instance.tasks
    v = max(tasks, key=lambda v: abs(tasks[v]))
    actions = [arc for arc in flow if arc[0].station == arc[1].station == v]
    terms = " + ".join(f"{count(abs(b.load - a.load), 'car')} · {flow[a, b]}" for a, b in actions)
    sentence = f"At {v}, the sum of cars · f over the marked actions is {terms} = {abs(tasks[v])}."
    return Frame(sentence, [_chart(example, f"The task of {v}", flow).marking(map(str, actions))])


def _euler_tour(example: Solved) -> list[Frame]:
    walk, frames = _walk(example), [_flow(example)]
    labels = dict.fromkeys(walk, "")
    for number, arc in enumerate(walk, 1):
        labels[arc] += f", {number}" if labels[arc] else str(number)
        chart = _chart(example, "An Euler tour", labels).focusing(
            ["states", *map(str, walk[:number])]
        )
        sentence = f"The Euler tour has taken {number} of the {len(walk)} copies of arcs."
        frames.append(Frame(f"{sentence} The numbers give their order.", [chart]))
    return frames


def _loose_loop(example: Solved) -> Frame:
    """A tour that moves one car at a time, but leaves one of its round trips to a loop above it."""
    instance = example.city.instance
    pickups, drops = Counter(instance.tasks), Counter({v: -n for v, n in instance.tasks.items()})
    pairs = Counter(zip(pickups.elements(), drops.elements(), strict=True))
    (((o, u), cars),) = pairs.most_common(1)
    if min(cars, instance.convoy_capacity) < 2:
        raise DoesNotApply("it needs L ≥ 2, and two cars that go between the same stations")
    pairs[o, u] -= 1
    tour = _arcs(stop for ends in pairs.elements() for stop in zip(ends, (1, -1), strict=True))
    loop = _arcs([(o, 1), (u, -1)], load=1)
    chart = _chart(example, "A flow that is not connected", Counter(tour + loop))
    sentence = f"The red loop takes a car from {o} to {u}. It shares no state with the tour."
    return Frame(sentence, [chart.marking(map(str, loop), "the loop", broken=True)])


FIGURES = {
    "merged stops": Figure(_merged_stops, editable=False),
    "arcs of a tour": Figure(_traced, editable=False),
    "flow": Figure(_flow, editable=False),
    "task of a station": Figure(_work, editable=False),
    "Euler tour": Figure(_euler_tour, editable=False),
    "loose loop": Figure(_loose_loop, editable=False),
}
