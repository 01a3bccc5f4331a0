"""The figures of Algorithm 3, of Lemmas 5 and 6, and of Theorem 4's proof (lesson 8)."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

import networkx as nx

from ... import proofs
from ...drawing.scene import Entry, Panel, Shape, bow
from ...model.summary import count, how_often, show
from ...plots.counters import Unrolled
from ...plots.graphs import Rings, connections_panel
from ...plots.shape_tags import arc_tag, node_tag, request_tag, tour_tag
from ...proofs import Case, Walk
from ...proofs.case import Arc
from ...proofs.walks import Step
from ..runtime.frames import SMALL_CHART, SMALL_RING, DoesNotApply, Figure, Frame
from .walks import last_visits, levels, narrate, require_feasible

_TWO_RINGS, _MORE_RINGS = (500, SMALL_RING[1]), (620, SMALL_RING[1])
_WIDE_CHART = (470, SMALL_CHART[1])


def _listed(things: Iterable[object]) -> str:
    return ", ".join(map(str, things))


def _cost(case: Case) -> str:
    return show(sum(map(case.weight, case.transport_arcs)))


def _crossing(arcs: Iterable[Arc], tours: Collection[int]) -> tuple[list[Arc], list[Arc]]:
    """Return the arcs that enter a set of tours, and those that leave it."""
    border = [arc for arc in arcs if (arc[0].driver in tours) != (arc[1].driver in tours)]
    into = [arc for arc in border if arc[1].driver in tours]
    return into, [arc for arc in border if arc not in into]


class Theorem4:
    """The walks of Algorithm 3 on several tours. Each public method draws one figure of them."""

    def __init__(self, walk: Walk) -> None:
        self._walk, self._case, self._counter = walk, walk.case, proofs.traverse_counter(walk)
        self._size = _TWO_RINGS if len(walk.case.tours) <= 2 else _MORE_RINGS

    @cached_property
    def _rings(self) -> Rings:
        require_feasible(self._case)
        return Rings(self._case, self._size)

    @cached_property
    def _stacks(self) -> Panel:
        require_feasible(self._case)
        return Unrolled(self._case, _WIDE_CHART).stacks(self._walk)

    @cached_property
    def _connections(self) -> "nx.MultiDiGraph[int]":
        require_feasible(self._case)
        return proofs.tour_connection_graph(proofs.transport_schedule_graph(self._case))

    @property
    def _busiest(self) -> int:
        """The first of the tours that the most transport arcs leave."""
        return max(self._connections, key=self._connections.out_degree)

    def _shrunk(self, title: str, tours: Iterable[int]) -> Panel:
        """Return the tour connection graph, with a mark on the tours of the set S."""
        panel = connections_panel(self._case, self._size, None, None)
        return panel.titled(title).marking(map(tour_tag, tours), "the set S")

    def pickups_and_drops(self) -> Frame:
        i = self._busiest
        actions = [node_tag(node) for node in self._case.tours[i] if node.cars]
        sentence = f"Tour {i} has {count(len(actions) // 2, 'pickup')}, and as many drops."
        rings = self._rings.graph().focusing([tour_tag(i)]).marking(actions)
        return Frame(sentence, [rings.titled(f"The pickups and drops of tour {i}")])

    def in_and_out(self) -> Frame:
        i = self._busiest
        into, out = _crossing(self._case.transport_arcs, [i])
        sentence = f"Tour {i} is entered by {count(len(into), 'arc')}, and left by {len(out)}."
        rings = self._rings.graph().marking(map(request_tag, into + out), "enters or leaves")
        return Frame(sentence, [rings.titled(f"Into and out of tour {i}")])

    def set_of_tours(self) -> Frame:
        tours = list(self._connections)[:2]
        into, out = _crossing(self._case.transport_arcs, tours)
        sentence = f"The set S is entered by {count(len(into), 'arc')}, and left by {len(out)}."
        panel = self._shrunk("Into and out of a set of tours", tours)
        return Frame(sentence, [panel.focusing(["tours", *map(request_tag, into + out)])])

    def reachable(self) -> Frame:
        i = self._busiest
        reached = sorted({i} | nx.descendants(self._connections, i))
        sentence = f"No arc leaves S = {{{_listed(reached)}}}, so no arc can enter it."
        panel = self._shrunk(f"The tours that can be reached from tour {i}", reached)
        if outside := [j for j in self._connections if j not in reached]:
            at = {shape.key: shape.points[0] for shape in panel.shapes}
            ends = at[tour_tag(outside[0])], at[tour_tag(reached[-1])]
            arrow = Shape("impossible", "trial", bow(*ends, 0.25, 42 * panel.view.pixel.real))
            panel = panel.adding([arrow], Entry("no such arc can exist", "trial"))
        return Frame(sentence, [panel])

    def node_to_node(self) -> Frame:
        case, start = self._case, self._case.tours[self._busiest][0]
        tags = {arc: request_tag(arc) for arc in case.transport_arcs}
        tags |= {arc: arc_tag(arc) for arc in case.tour_arcs}
        path = max(nx.single_source_shortest_path(nx.DiGraph(list(tags)), start).values(), key=len)
        rings = self._rings.graph().marking(tags[arc] for arc in nx.utils.pairwise(path))
        sentence = f"The marked path is {_listed(path)}. Within a tour, it can follow the circle."
        return Frame(sentence, [rings.titled(f"A path from {start} to {path[-1]}")])

    def _until(self, done: int, title: str) -> Panel:
        return self._rings.walk(self._walk, done).titled(title)

    def walking(self) -> list[Frame]:
        moments = range(len(self._walk.steps) + 1)
        return [Frame(narrate(self._walk, n), [self._until(n, "The walks")]) for n in moments]

    def _visit(self) -> tuple[int, int, int]:
        """Return the last entry into a foreign tour: the steps until then, driver and tour."""
        for done, (j, tail, head, _) in reversed(list(enumerate(self._walk.steps, 1))):
            if head.driver not in (j, tail.driver):
                return done, j, head.driver
        raise DoesNotApply("no driver enters a foreign tour; send a car to another tour")

    def _taken(self, done: int) -> list[Arc]:
        return [(s.tail, s.head) for s in self._walk.steps[:done] if s.kind == "transport"]

    def one_entry_more(self) -> Frame:
        done, j, i = self._visit()
        into, out = _crossing(self._taken(done), [i])
        sentence = f"Tour {i} was entered {how_often(len(into))}, and left {how_often(len(out))}."
        rings = self._until(done, f"Driver {j} in tour {i}")
        return Frame(sentence, [rings.marking(map(request_tag, into + out), "entry or exit")])

    def unserved_pickup(self) -> Frame:
        done, _, i = self._visit()
        served = dict(self._taken(done))
        waiting = [node for node in self._case.tours[i] if node.cars > 0 and node not in served]
        sentence = (
            f"In tour {i}, the unserved pickups are those still unvisited: {_listed(waiting)}."
        )
        rings = self._until(done, f"Work is left in tour {i}")
        return Frame(sentence, [rings.marking(map(node_tag, waiting), "unserved")])

    def home_again(self) -> Frame:
        _, j, i = self._visit()
        done = max(n for n, step in enumerate(self._walk.steps, 1) if step.driver == j)
        home = self._walk.steps[done - 1].head
        sentence = f"Driver {j} could not stop in tour {i}, and stops at {home}."
        return Frame(sentence, [self._until(done, f"Driver {j} stops").marking([node_tag(home)])])

    def level(self) -> Frame:
        constants = {arc[0].driver: height for arc, height in levels(self._walk).items()}
        listed = _listed(f"{c} in tour {i}" for i, c in constants.items())
        chart = self._stacks.without_style("limit").titled("Level stacks in each tour")
        return Frame(f"Counter + load is constant along each tour: {listed}.", [chart])

    @cached_property
    def _last_visit(self) -> tuple[Arc, int]:
        """The arc β of the tour whose β is followed most, and the steps until p is reached."""
        return max(last_visits(self._walk).items(), key=lambda visit: self._counter[visit[0]])

    def _marking_beta(self, panel: Panel) -> Panel:
        beta, _ = self._last_visit
        return panel.marking([node_tag(beta[0]), arc_tag(beta)], "p and β")

    def before_the_last_pickup(self) -> Frame:
        (p, after), done = self._last_visit
        sentence = (
            f"In tour {p.driver}, p = {p} is served last. So far, β = {p} → {after} is unused."
        )
        return Frame(sentence, [self._marking_beta(self._until(done, f"Until {p} is reached"))])

    def _part(self, who: str, steps: Iterable[Step]) -> Frame:
        """Return a figure that counts only these steps, and gives their count on β."""
        part = Walk(self._case, tuple(steps))
        shown = [(arc_tag if s.kind == "tour" else request_tag)(s[1:3]) for s in part.steps]
        rings = self._rings.walk(part).focusing([*shown, *map(node_tag, self._case.nodes)])
        times = proofs.traverse_counter(part)[self._last_visit[0]]
        sentence = f"The numbers count only the steps of {who}. On β, the count is {times}."
        return Frame(sentence, [self._marking_beta(rings.titled(f"Only {who}"))])

    def foreign_drivers(self) -> Frame:
        (p, _), _ = self._last_visit
        steps = [step for step in self._walk.steps if step.driver != p.driver]
        return self._part(f"the drivers who are foreign to tour {p.driver}", steps)

    def own_driver(self) -> Frame:
        (p, _), done = self._last_visit
        steps = [step for step in self._walk.steps[done:] if step.driver == p.driver]
        return self._part(f"driver {p.driver} from the moment when {p} is served", steps)

    def one_stack(self) -> Frame:
        arcs, load = sorted(last_visits(self._walk)), proofs.load_function(self._case)
        sums = _listed(f"{self._counter[a]} + {load[a]} in tour {a[0].driver}" for a in arcs)
        chart = self._stacks.marking(map(arc_tag, arcs)).titled("The stack on each tour's arc β")
        return Frame(f"On the arc after the pickup served last, counter + load is {sums}.", [chart])

    def _weighted(self, times: Mapping[Arc, int]) -> float:
        return sum(number * self._case.weight(arc) for arc, number in times.items())

    def length(self) -> Frame:
        empty, loaded = self._weighted(self._counter), _cost(self._case)
        sentence = f"The walks drive {show(empty)} on tour arcs, and {loaded} on transport arcs."
        return Frame(sentence, [self._rings.walk(self._walk).titled("What the walks drive")])

    def first_in_first_out(self) -> Frame:
        require_feasible(self._case)
        close = proofs.close_distance(self._case)
        bound = show(self._weighted(proofs.load_function(close)))
        sentence = f"Each tour's own requests cost {_cost(close)} in all, and Σ load·w is {bound}."
        return Frame(sentence, [Unrolled(close, _WIDE_CHART).estimate()])

    def total(self) -> Frame:
        bound = show((self._case.convoy_capacity + 1) * self._case.schedule.total_length)
        area = show(self._weighted(levels(self._walk)))
        sentence = f"Σ (counter + load)·w is {area}. Stacks of height L+1 would give {bound}."
        return Frame(sentence, [self._stacks.titled("All stacks fit under L+1")])


FIGURES = {
    "pickups and drops": Figure(Theorem4.pickups_and_drops, button="Lemma 5: 1"),
    "in and out": Figure(Theorem4.in_and_out, button="Lemma 5: 2"),
    "a set of tours": Figure(Theorem4.set_of_tours, ("shuffle",), editable=False),
    "reachable tours": Figure(
        Theorem4.reachable, ("shuffle",), editable=False, button="Lemma 5: 3"
    ),
    "from node to node": Figure(Theorem4.node_to_node, button="Lemma 5: 4"),
    "walks": Figure(Theorem4.walking),
    "one entry more": Figure(Theorem4.one_entry_more, button="Lemma 6: 1"),
    "an unserved pickup": Figure(Theorem4.unserved_pickup, button="Lemma 6: 2"),
    "home again": Figure(Theorem4.home_again, button="Lemma 6: 3"),
    "level in each tour": Figure(Theorem4.level, ("shuffle",), button="Theorem 4: 1"),
    "before the last pickup": Figure(Theorem4.before_the_last_pickup),
    "foreign drivers": Figure(Theorem4.foreign_drivers),
    "own driver": Figure(Theorem4.own_driver),
    "one stack in each tour": Figure(Theorem4.one_stack, ("shuffle",), button="Theorem 4: 2"),
    "length of the walks": Figure(Theorem4.length),
    "first in, first out": Figure(
        Theorem4.first_in_first_out, editable=False, button="Theorem 4: 3"
    ),
    "all stacks": Figure(Theorem4.total, ("shuffle",)),
}
