"""The figures of Algorithm 2 and of Lemma 2's proof (lesson 5)."""

from ... import proofs
from ...drawing.scene import Entry, Panel, Shape, View, level
from ...drawing.styles import role, signed
from ...model.summary import count, how_often
from ...plots.counters import Unrolled
from ...plots.graphs import Rings
from ...plots.shape_tags import arc_tag, node_tag, request_tag
from ...proofs import Walk
from ...proofs.case import Arc, Node
from ..runtime.frames import SMALL_CHART, SMALL_RING, DoesNotApply, Figure, Frame
from .walks import STACK, last_visits, levels, narrate, require_feasible


class Lemma2:
    """The walk of Algorithm 2 on one tour. Each public method draws one figure of it."""

    def __init__(self, walk: Walk) -> None:
        self._walk, self._case, self._L = walk, walk.case, walk.case.convoy_capacity
        self._counter, self._load = proofs.traverse_counter(walk), proofs.load_function(walk.case)
        self._rings = Rings(walk.case, SMALL_RING)
        self._unrolled = Unrolled(walk.case, SMALL_CHART)

    def _require_closed_walk(self) -> None:
        require_feasible(self._case)
        first, last = self._walk.steps[0].tail, self._walk.steps[-1].head
        if first != last:
            raise DoesNotApply(f"the walk is not closed: it starts at {first} and ends at {last}")

    @property
    def _c(self) -> int:
        """The common value of counter + load."""
        self._require_closed_walk()
        return max(levels(self._walk).values())

    def graph(self) -> Frame:
        pickups = count(len(self._case.pickups), "pickup")
        sentence = (
            f"The given tour is the circle, with L = {self._L}. Each of its {pickups} has one "
            "transport arc, which leads to a drop."
        )
        rings = self._rings.graph().titled("A tour and its requests")
        return Frame(sentence, [rings, self._unrolled.stacks(None)])

    def walking(self) -> list[Frame]:
        walk, frames = self._walk, []
        moves = [f"{'→' if step.kind == 'tour' else '⇒'} {step.head}" for step in walk.steps]
        route = " ".join([str(walk.steps[0].tail), *moves])
        for done in range(len(walk.steps) + 1):
            sentence = narrate(walk, done)
            if done == len(walk.steps):
                sentence = f"The whole walk is {route}, where ⇒ is a transport arc."
            frames.append(Frame(sentence, [self._rings.walk(walk, done).titled("The walk")]))
        return frames

    def _at(self, node: Node, sentence: str) -> Frame:
        """The counters on the circle, and a close-up of one node."""
        self._require_closed_walk()
        (into,) = (arc for arc in self._counter if arc[1] == node)
        out = node, self._case.successor[node]
        own = [node_tag(node), arc_tag(into), arc_tag(out)]
        own += [request_tag(arc) for arc in self._case.transport_arcs if node in arc]
        rings = self._rings.walk(self._walk).focusing(own).marking(own[:1]).titled("The counters")
        before, after = self._counter[into], self._counter[out]
        entries = f"{before} + 1" if node.cars < 0 else f"{before}"
        exits = f"{after} + 1" if node.cars > 0 else f"{after}"
        formula = [f"entries: {entries}", "=", f"exits: {exits}"]
        sentence = sentence.format(node=node, before=how_often(before), after=how_often(after))
        return Frame(sentence, [rings, _close_up(node, before, after, own)], formula)

    def at_the_depot(self) -> Frame:
        return self._at(
            self._case.nodes[0],
            "The walk enters the depot {before} and leaves it {after}, always on a tour arc.",
        )

    def at_a_pickup(self) -> Frame:
        return self._at(
            self._case.pickups[0],
            "The walk arrives {before} at {node}. It leaves once by the transport arc, and so "
            "{after} by the tour arc.",
        )

    def at_a_drop(self) -> Frame:
        return self._at(
            self._case.drops[-1],
            "At {node}, the walk arrives {before} by the tour arc and once by the transport arc. "
            "So it leaves {after}.",
        )

    def _with_changes(self, panel: Panel, values: dict[Arc, int]) -> Panel:
        """A chart of these values, with their change written above each node."""
        arcs, shapes = list(values), []
        for x, (before, after) in enumerate(zip([arcs[-1], *arcs], arcs, strict=False)):
            node, change = after[0], values[after] - values[before]
            at = (complex(x, max(values[before], values[after])),)
            text, colour = signed(change) if change else "0", role(node.cars, "ink")
            tags = (node_tag(node), "changes")
            shapes.append(Shape(f"change {x}", "count", at, text, colour, offset=10j, tags=tags))
        return panel.adding(shapes)

    def _counter_alone(self) -> Panel:
        return self._unrolled.stacks(self._walk, on_load=False)

    def changes(self) -> Frame:
        """Claim 2.1 at all nodes at once. It is also drawn for a walk that is not closed."""
        require_feasible(self._case)
        chart = self._with_changes(self._counter_alone(), self._counter)
        panels = [self._rings.walk(self._walk).titled("The counters"), chart]
        ends = self._walk.steps[0].tail, self._walk.steps[-1].head
        if ends[0] == ends[1]:
            sentence = (
                "The counter falls by 1 at each pickup, rises by 1 at each drop, and does not "
                "change at the depot."
            )
            return Frame(sentence, panels)
        sentence = (
            f"This walk is not closed, so Claim 2.1 fails at its ends, {ends[0]} and {ends[1]}. "
            f"Its highest counter is {max(self._counter.values())}, and L+1 = {self._L + 1}."
        )
        tags = [*map(node_tag, ends)]
        return Frame(sentence, [p.marking(tags, "breaks the claim", True) for p in panels])

    def opposite(self) -> Frame:
        self._require_closed_walk()
        counter = self._with_changes(self._counter_alone(), self._counter)
        load = self._with_changes(self._unrolled.stacks(None), self._load)
        load = load.with_y(last=counter.view.y.last, name="load")
        panels = [counter.without_style("limit"), load.without_style("limit")]
        return Frame("At every node, the counter and the load change by opposite amounts.", panels)

    def _stacks(self, title: str) -> Panel:
        """The counters on the loads, under a line at the height c."""
        panel, label = self._unrolled.stacks(self._walk).without_style("limit"), f"c = {self._c}"
        line = Shape("c", "limit", level(panel.view, self._c), "", "ink", tip=label)
        return panel.adding([line], Entry(label, "limit", "ink")).titled(title)

    def level_stacks(self) -> Frame:
        sentence = f"Each counter stands on its arc's load. The sum is c = {self._c} on every arc."
        panels = [self._rings.walk(self._walk).titled("The counters"), self._stacks("Level stacks")]
        return Frame(sentence, panels, [*STACK, f"= {self._c}"])

    def highest_counter(self) -> Frame:
        arcs = [arc_tag(arc) for arc in self._case.tour_arcs if self._case.nodes[0] in arc]
        sentence = (
            "The two arcs at the depot have load 0, so there the counter is the whole stack: "
            f"{self._c}. Other arcs with load 0 tie with them."
        )
        return Frame(sentence, [self._stacks("The arcs at the depot").marking(arcs)])

    def after_a_pickup(self) -> Frame:
        arcs = [arc_tag(arc) for arc in self._case.tour_arcs if arc[0].cars > 0]
        sentence = (
            "On an arc that leaves a pickup, the load takes up at least 1 of the stack. So the "
            f"counter is at most {self._c - 1}."
        )
        return Frame(sentence, [self._stacks("The arcs that leave a pickup").marking(arcs)])

    def _last_visit(self) -> tuple[Arc, int]:
        """The arc β after the pickup that is served last, and the steps until that pickup."""
        self._require_closed_walk()
        ((arc, done),) = last_visits(self._walk).items()
        return arc, done

    def _marking_beta(self, panel: Panel) -> Panel:
        beta, _ = self._last_visit()
        return panel.marking([node_tag(beta[0]), arc_tag(beta)], "the pickup p and the arc β")

    def before_the_last_pickup(self) -> Frame:
        (p, after), done = self._last_visit()
        sentence = (
            f"{p} is the pickup served last. The driver stands there for the first time, so the "
            f"counter of β = {p} → {after} is still 0."
        )
        rings = self._rings.walk(self._walk, done).titled(f"The walk until it reaches {p}")
        return Frame(sentence, [self._marking_beta(rings)])

    def the_way_home(self) -> Frame:
        beta, done = self._last_visit()
        rest = Walk(self._case, self._walk.steps[done:])
        arcs = [arc_tag((step.tail, step.head)) for step in rest.steps[1:]]
        shown = [*arcs, arc_tag(beta), request_tag(beta), *map(node_tag, self._case.nodes)]
        times = how_often(proofs.traverse_counter(rest)[beta])
        sentence = (
            f"The driver takes the car of {beta[0]} to {rest.steps[0].head}, and goes home along "
            f"{count(len(arcs), 'tour arc')}, each once. This follows β {times}. The numbers "
            "count only these passages."
        )
        rings = self._rings.walk(rest).focusing(shown).titled("Only the rest of the walk")
        return Frame(sentence, [self._marking_beta(rings)])

    def one_stack(self, sharp: bool = False) -> Frame:
        """The stack on β. Its counter is bounded by 1 or, if `sharp`, by its own value."""
        beta, _ = self._last_visit()
        counter, load = self._counter[beta], self._load[beta]
        most = counter if sharp else 1
        sentence = (
            f"The stack on β has counter {counter} and load {load}, so it is at most {most} + L "
            "high. All other stacks have the same height."
        )
        chart = self._unrolled.stacks(self._walk).marking([arc_tag(beta)]).titled("The stack on β")
        bound = f"= {counter} + {load} ≤ {most} + L = {most + self._L}"
        return Frame(sentence, [chart], ["c =", *STACK, bound])

    def the_bound(self) -> Frame:
        sentence = (
            f"The highest counter is c = {self._c}, and L+1 = {self._L + 1}. The framed bars leave "
            f"a pickup, and are at most L = {self._L}."
        )
        rings = self._rings.walk(self._walk).titled("The counters")
        leaving = [arc_tag(arc) for arc in self._case.tour_arcs if arc[0].cars > 0]
        return Frame(sentence, [rings, self._counter_alone().marking(leaving)])


def _close_up(node: Node, before: int, after: int, tags: list[str]) -> Panel:
    """One node, with an arrow for each time that the walk enters or leaves it.

    `tags` are those of the node, of its two tour arcs, and of its transport arc if it has one.
    """
    shapes = [
        Shape("node", role(node.cars), (0,), scale=1.7, tip=node.label, tags=(tags[0],)),
        Shape("name", "label", (0,), node.label, offset=-30j),
    ]
    for side, times, tail, head, tag in (
        ("in", before, -1, -0.2, tags[1]),
        ("out", after, 0.2, 1, tags[2]),
    ):
        gap = min(0.12, 0.6 / (times or 1))
        for i in range(times):
            lane = 1j * gap * (i - (times - 1) / 2)
            shapes.append(Shape(f"{side} {i}", "arc", (tail + lane, head + lane), tags=(tag,)))
        below = ((tail + head) / 2 - 0.48j,)
        shapes.append(Shape(side, "count", below, f"α {side}: {times}", tags=(tag,)))
    if node.cars:
        ends = (0.1 + 0.18j, 0.55 + 0.75j) if node.cars > 0 else (-0.55 + 0.75j, -0.1 + 0.18j)
        shapes.append(Shape("transport", "request", ends, tags=(tags[3],)))
    view = View.around([-1 - 0.55j, 1 + 0.8j], (210, 190), 8)
    return Panel(f"Every passage through {node}", view, shapes)


FIGURES = {
    "tour and requests": Figure(Lemma2.graph, ("shuffle",)),
    "walk": Figure(Lemma2.walking),
    "at the depot": Figure(Lemma2.at_the_depot),
    "at a pickup": Figure(Lemma2.at_a_pickup),
    "at a drop": Figure(Lemma2.at_a_drop),
    "changes of the counter": Figure(
        Lemma2.changes, ("start", "end_at_depot"), button="Claim: 2.1"
    ),
    "opposite changes": Figure(Lemma2.opposite),
    "level stacks": Figure(Lemma2.level_stacks, ("shuffle",), button="Claim: 2.2"),
    "highest counter": Figure(Lemma2.highest_counter, button="Claim: 2.3"),
    "after a pickup": Figure(Lemma2.after_a_pickup),
    "before the last pickup": Figure(Lemma2.before_the_last_pickup, button="Last step: 1"),
    "the way home": Figure(Lemma2.the_way_home, button="Last step: 2"),
    "one stack": Figure(Lemma2.one_stack, button="Last step: 3"),
    "one stack, sharply": Figure(lambda example: example.one_stack(sharp=True)),
    "the bound": Figure(Lemma2.the_bound, ("shuffle", "fifo")),
}
