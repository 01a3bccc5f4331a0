"""Checks of the functions that the reader writes, which work on plain lists and numbers.

A node of a tour is its position: the depot is 0, and tour arc i leaves node i.
"""

from collections.abc import Callable
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

from hypothesis import strategies as st
from matplotlib.axes import Axes

from .. import plots, proofs, strategies
from ..drawing.paint import plot
from ..drawing.scene import Axis, Entry, Panel, Shape, Size, View, box, level
from ..drawing.styles import STYLES
from ..model import InputError, Instance, Request, Station
from ..model.summary import show
from ..proofs import Case
from ..proofs.own_walks import drop_of
from ..solvers.insertion import options
from ..solvers.plan import Option, Plan, Ride, Route, Visit
from .compare_functions import agrees
from .marking import Wrong, define, demand
from .own_results import RIGHT, is_drawable, with_positions, wrong_drops, wrong_numbers, wrong_walk

_PATTERNS = st.integers(1, 4).flatmap(lambda L: strategies.patterns(L, max_cars=6))
_TOURS = _PATTERNS.map(Case.from_pattern)
_CASES = _TOURS.flatmap(strategies.assignments)
_MARKER_SIZE = 14
_NEW_REQUEST = Request("o", "u")
_CARS_ON_THE_STREET = 4  # at most, before the new request
_PLACES = range(2 * _CARS_ON_THE_STREET + 3)  # for their pickups and drops, the depot, o and u


def _steps(case: Case) -> list[tuple[int, int, str]]:
    return [(s.tail.position, s.head.position, s.kind) for s in proofs.algorithm_2(case).steps]


def final_counters(case: Case) -> list[int]:
    """Return the counter of each tour arc in the walk of Algorithm 2."""
    return list(proofs.traverse_counter(proofs.algorithm_2(case)).values())


def draw_walk(case: Case) -> Axes:
    """Draw the walk and its counters, with the key to the positions."""
    walk, (left, right) = proofs.algorithm_2(case), plots.panels(2, (8.4, 3.6))
    plots.plot_graph(walk, left, title="The right walk, by Algorithm 2")
    return with_positions(plots.plot_counters(walk, right), case)


def draw_loads(case: Case) -> Axes:
    """Draw the loads of the tour."""
    return plots.plot_counters(case, plots.panels(size=(5.5, 2.8))[0])


def draw_spans(case: Case) -> Axes:
    """Draw the requests along the tour, with the key to the positions."""
    return with_positions(plots.plot_spans(case, plots.panels(size=(6, 3.2))[0]), case)


def _as_right(draw: Callable[[Case], Axes]) -> Callable[[Case], Axes]:
    def titled(case: Case) -> Axes:
        (ax := draw(case)).title.set_text(RIGHT)
        return ax

    return titled


@define("load")
def _load(answer: Any) -> str:
    def truth(case: Case) -> list[int]:
        return list(proofs.load_function(case).values())

    def explain(case: Case, given: Any) -> Wrong:
        rule = "the number of pickups before that arc, less the number of drops"
        return wrong_numbers(case, given, truth(case), "load", rule)

    draw = _as_right(draw_loads)
    return agrees(answer, _TOURS, lambda case: (case.pattern,), truth, draw, explain=explain)


@define("walk")
def _walk(answer: Any) -> str:
    def read(steps: Any) -> Any:
        if not isinstance(steps, list):
            return steps
        return [tuple(step) if isinstance(step, list) else step for step in steps]

    def arguments(case: Case) -> tuple[int, dict[int, int]]:
        return len(case.nodes), drop_of(case)

    return agrees(answer, _CASES, arguments, _steps, draw_walk, read, explain=wrong_walk)


@define("counter")
def _counter(answer: Any) -> str:
    def explain(case: Case, given: Any) -> Wrong:
        rule = 'the number of steps of the kind "tour" that leave its first node'
        return wrong_numbers(case, given, final_counters(case), "counter", rule)

    def arguments(case: Case) -> tuple[int, list[tuple[int, int, str]]]:
        return len(case.nodes), _steps(case)

    call = "On the steps of Algorithm 2 for this case, your function"
    return agrees(answer, _CASES, arguments, final_counters, draw_walk, call=call, explain=explain)


@define("first in, first out")
def _first_in_first_out(answer: Any) -> str:
    def truth(case: Case) -> dict[int, int]:
        return drop_of(proofs.close_distance(case))

    draw = _as_right(draw_spans)
    return agrees(answer, _TOURS, lambda case: (case.pattern,), truth, draw, explain=wrong_drops)


class _InsertionCase(NamedTuple):
    """A tour on a street, and one more car to take from o to u by the `best` option."""

    before: Plan
    best: Option

    @property
    def after(self) -> Plan:
        return self.before.taking(_NEW_REQUEST, self.best)

    @classmethod
    def of(cls, L: int, pattern: str, places: list[int]) -> "_InsertionCase":
        case = Case.from_pattern(pattern, convoy_capacity=L)
        tasks = {"o": 1, "u": -1} | {node.station: node.cars for node in case.nodes}
        at = dict(zip(["D", *(v for v in tasks if v != "D")], places, strict=False))
        stations = [
            Station(v, max(t, 0), max(-t, 0), x=at[v], y=0, name=f"{v} (at {at[v]})")
            for v, t in tasks.items()
        ]
        street = Instance(stations, drivers={"D": 1}, convoy_capacity=L)
        rides = zip(map(Ride, case.requests), case.transport_arcs, strict=True)
        ride_of = {node: ride for ride, ends in rides for node in ends}
        visits = tuple(Visit(street.index(n.station), n.cars, ride_of[n]) for n in case.nodes[1:])
        plan = Plan(street, (Route(street, street.index("D"), visits),))
        return cls(plan, options(plan, _NEW_REQUEST)[0])

    def arguments(self) -> tuple[Any, ...]:
        instance, route = self.before.instance, self.before.routes[0]
        x = [station.x for station in instance.stations]
        return [x[v] for v in route.path], route.loads.tolist(), *x[:2], instance.convoy_capacity

    def draw(self, *charts: Callable[[Size], Panel]) -> Axes:
        axes, instance = plots.panels(2 + len(charts), (10.5, 3.2)), self.before.instance
        for ax, name, plan in zip(axes, ("Before", RIGHT), (self.before, self.after), strict=False):
            title = f"{name}: length {plan.length}"
            plots.plot_schedule(instance, plan.schedule(), ax, title=title)
        for ax, chart in zip(axes[2:], charts, strict=True):
            plot(chart, ax)
        return axes[0]

    def added_lengths(self) -> dict[tuple[int, int], float]:
        """Return what each choice of moves for the pickup and the drop adds, with room or not."""
        route = self.before.routes[0]
        moves = combinations_with_replacement(range(len(route.loads)), 2)
        return {(i, j): route.inserting(_NEW_REQUEST, i, j).length - route.length for i, j in moves}

    def explain(self, given: Any) -> Wrong:
        if not is_drawable(given):
            raise InputError(f"your function must return a number, but gives {given!r:.80}")
        _, loads, _, _, L = self.arguments()
        added = self.added_lengths()
        fitting = [(i, j) for i, j in added if max(loads[i : j + 1]) < L]
        best = self.best.pickup_move, self.best.drop_move
        same = [moves for moves in added if added[moves] == given]
        why = "No insertion adds that much."
        if same:
            i, j = next((moves for moves in same if moves in fitting), same[0])
            flaw = "another adds less" if (i, j) in fitting else "the convoy has no room there"
            why = f"A pickup in move {i} with a drop in move {j} adds that much, but {flaw}."

        def chart(size: Size) -> Panel:
            ticks = tuple((x, f"{i},{j}") for x, (i, j) in enumerate(added))
            x = Axis(-0.6, len(added) - 0.4, "moves of the pickup and the drop, from 0", ticks)
            y = Axis(min(0, given) - 0.5, max(given, *added.values()) + 1, "added length")
            view = View(size, x, y)
            shapes = [Shape("yours", "limit", level(view, given), colour="broken")]
            for at, (moves, length) in enumerate(added.items()):
                corners = box(at - 0.4, at + 0.4, -0.2, length)  # so that 0 shows too
                colour = "tour0" if moves in fitting else "road"
                shapes.append(Shape(f"bar {at}", "bar", corners, "", colour))
            legend = [Entry("has room", "bar", "tour0"), Entry("has none", "bar", "road")]
            legend.append(Entry(f"yours: {show(given)}", "limit", "broken"))
            return Panel("Your answer, and all insertions", view, shapes, legend)

        rule = f"The best with room picks up in move {best[0]} and drops in move {best[1]}"
        sentence = f"It gives {show(given)}, not {show(added[best])}. {why} {rule}."
        return Wrong(sentence, self.draw(chart))


@st.composite
def _insertions(draw: st.DrawFn) -> _InsertionCase:
    L = draw(st.integers(1, 3))
    pattern = draw(strategies.patterns(L, max_cars=_CARS_ON_THE_STREET))
    return _InsertionCase.of(L, pattern, draw(st.permutations(_PLACES)))


@define("insertion")
def _insertion(answer: Any) -> str:
    def truth(case: _InsertionCase) -> float:
        return case.after.length - case.before.length

    arguments, draw = _InsertionCase.arguments, _InsertionCase.draw
    return agrees(answer, _insertions(), arguments, truth, draw, explain=_InsertionCase.explain)


@define("coupling")
def _coupling(answer: Any) -> str:
    import cvxpy as cp

    def allows(x: int, y: int, L: int) -> Any:
        drivers, cars = cp.Variable(name="x", value=x), cp.Variable(name="y", value=y)
        rows = answer(drivers, cars, L)
        rows = rows if isinstance(rows, list | tuple) else [rows]
        demand(
            all(isinstance(row, cp.Constraint) for row in rows),
            "Return an inequality in x and y, or a list of them. Both are variables of the ILP.",
        )
        linear = all(side.is_affine() for row in rows for side in row.args)
        demand(linear, "That is not linear: a variable may only be multiplied by a number.")
        return "allowed" if all(row.value() for row in rows) else "forbidden"

    def truth(point: tuple[int, int, int]) -> str:
        x, y, L = point
        return "allowed" if y == 0 or (x and y <= L) else "forbidden"

    def draw(point: tuple[int, int, int]) -> Axes:
        return plot(lambda size: _feasible_region(point, truth, size), None, (5.2, 3))

    demand(callable(answer), "Answer with the function itself, without calling it.")
    points = st.integers(1, 5).flatmap(
        lambda L: st.tuples(st.integers(0, 1), st.integers(0, L + 1), st.just(L))
    )
    call = "With x = {}, y = {} and L = {}, your constraint"
    praise = agrees(allows, points, lambda point: point, truth, draw, call=call)
    return f"{praise} A linear inequality is enough to express this implication."


def _feasible_region(point: tuple[int, int, int], truth: Any, size: Size) -> Panel:
    x, y, L = point
    view = View(size, Axis(-0.5, L + 1.5, "cars y"), Axis(-0.5, 1.5, "driver x"))
    styles = {"allowed": ("dot", "tour0"), "forbidden": ("depot", "road")}
    shapes = []
    for i in (0, 1):
        for j in range(L + 2):
            style, colour = styles[truth((i, j, L))]
            scale = _MARKER_SIZE / STYLES[style].size
            key = f"{i} {j}"
            shapes.append(Shape(key, style, (j + 1j * i,), "", colour, scale, tags=(key,)))
    legend = [Entry(f"must be {name}", *look) for name, look in styles.items()]
    panel = Panel(f"One relocation arc, with L = {L}", view, shapes, legend)
    return panel.marking([f"{x} {y}"], "yours is wrong here", broken=True)
