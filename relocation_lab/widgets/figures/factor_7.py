"""The figures of the method of segments, and of its factor 7 (Theorem 14C)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from string import digits

from ...drawing.scene import Axis, Entry, Panel, Shape, Size, View, box, level
from ...drawing.styles import signed
from ...model import Request
from ...model.summary import count, show
from ...plots.bars import Bar, bars_panel, sum_bar
from ...plots.charts import range_of
from ...plots.maps import CityMap, Trip, flights_of
from ...plots.shape_tags import station_tag
from ...proofs.beyond.guarantees import own_flow, segment_lengths
from ...solvers.guarantees.round_trips import RoundTrips
from ...solvers.guarantees.segments import Delivery
from ...solvers.matching import matching_cost, minimal_matching
from ..runtime.frames import DoesNotApply, Figure, Frame
from .car_flows import arrows, driven, map_with, there_and_back

_COLOURS = {"gains": "pickup", "loses": "drop", "above": "tour0", "below": "tour3"}
_SYMBOLS = {"gains": "G", "loses": "Q", "above": "A", "below": "B"}
_KINDS = [Entry(kind, "curve", colour) for kind, colour in _COLOURS.items()]
_LINK, _OWN = Entry("link", "request"), Entry("one car of the own flow", "arc", "tour2")
_REVERSED = Entry("own flow, reversed", "arc", "tour2")
_WITHOUT_LINKS = "2ℓ + 2G + 6Q + 6A + 6B + 4M/L"
_WIDE_CHART = (480, 150)
_MOST_TICKS = 12


@dataclass
class SegmentsProof:
    """A round trip, cut in both directions. Each public method draws one figure of it."""

    city: CityMap
    chart: Size
    trips: RoundTrips
    forward: Delivery
    backward: Delivery

    def __post_init__(self) -> None:
        self._L = self.city.instance.convoy_capacity

    @cached_property
    def _matching(self) -> Sequence[Request]:
        instance = self.city.instance
        if not instance.symmetric or len(instance.depots) > 1:
            raise DoesNotApply("the proof needs symmetric distances and one depot")
        return minimal_matching(instance)

    @cached_property
    def _terms(self) -> dict[str, tuple[float, str]]:
        """The value and the colour of each symbol in the proof."""
        instance, L = self.city.instance, self._L
        M = matching_cost(instance, self._matching)
        ahead, back = (segment_lengths(instance, way) for way in (self.forward, self.backward))
        lengths = self.forward.schedule.total_length, self.backward.schedule.total_length
        return {_SYMBOLS[kind]: (ahead[kind], colour) for kind, colour in _COLOURS.items()} | {
            "ℓ": (self.trips.length, "road"),
            "M": (M, "counter"),
            "M/L": (M / L, "counter"),
            "S fwd": (lengths[0], "highlight"),
            "S bwd": (lengths[1], "tour4"),
            "S best": (min(lengths), "highlight"),
            "L·C fwd": (L * ahead["C"], "transport"),
            "C fwd": (ahead["C"], "transport"),
            "C bwd": (back["C"], "estimate"),
            "F fwd": (ahead["F"], "load"),
            "(F fwd)/L": (ahead["F"] / L, "load"),
            "(F bwd)/L": (back["F"] / L, "tour2"),
        }

    def _chain(self, title: str, *sums: str, size: Size = _WIDE_CHART) -> Panel:
        """Return a bar for each sum, such as 'ℓ + 2B'. Each is said to be at most the next."""
        bars: list[Bar] = []
        legend = {}
        for text in sums:
            parts = []
            for term in text.split(" + "):
                symbol = term.lstrip(digits)
                value, colour = self._terms[symbol]
                parts.append((int(term.removesuffix(symbol) or 1) * value, colour))
                legend[symbol] = Entry(symbol, "bar", colour)
            bars.append(sum_bar(f"≤ {text}" if bars else text, *parts))
        return bars_panel(title, bars, "length", size).adding((), *legend.values())

    def _lap(self, way: Delivery, cut: bool = True) -> list[Trip]:
        """Return the moves of the round trip. If it is `cut`, each segment has its colour."""
        home, trips = (self.city.instance.homes[0], None), []
        stops = [(v, i) for i, segment in enumerate(way.segments) for v, _ in segment.stops]
        for move, ((u, i), (v, j)) in enumerate(pairwise([home, *stops, home])):
            trip = Trip(u, v, (f"move {move}",), colour="road")
            if cut and i is not None and i == j:
                kind = way.segments[i].kind
                trip = Trip(u, v, (f"segment {i}",), "arc", _COLOURS[kind], kind, weight=1.5)
            trips.append(trip)
        return trips

    def _links(self, title: str, way: Delivery) -> Panel:
        return map_with(self.city, title, self._lap(way) + flights_of(way.links), _LINK)

    def _along(self, way: Delivery, y: Axis) -> View:
        """Return a chart's view with one unit for each stop, so that moves lie at the integers."""
        names = [v for segment in way.segments for v, _ in segment.stops]
        ticks = tuple((x + 0.5, v) for x, v in enumerate(names) if len(names) <= 2 * _MOST_TICKS)
        return View(self.chart, Axis(0, len(names), "stops of the round trip", ticks), y)

    def _totals(self, title: str, way: Delivery, cut: bool = True) -> Panel:
        parts = [(i, *stop) for i, segment in enumerate(way.segments) for stop in segment.stops]
        L, totals = self._L, list(accumulate((cars for *_, cars in parts), initial=0))
        multiples = range(min(totals) // L * L, max(totals) + L, L)
        ticks = tuple((n, str(n)) for n in multiples[:: 1 + len(multiples) // _MOST_TICKS])
        view = self._along(way, range_of(multiples, "running total")._replace(ticks=ticks))
        shapes = [Shape(f"cut {n}", "guide", level(view, n)) for n in multiples]
        for x, (i, station, cars) in enumerate(parts):
            line = complex(x, totals[x]), complex(x + 1, totals[x + 1])
            colour = _COLOURS[way.segments[i].kind] if cut else ""
            tip, tags = f"{signed(cars)} at {station}", (station_tag(station),)
            shapes.append(Shape(f"stop {x}", "curve", line, "", colour, 1.4, tip=tip, tags=tags))
        cuts = [complex(x, total) for x, total in enumerate(totals) if cut and total % L == 0]
        shapes += [Shape(f"start {i}", "dot", (at,), colour="ink") for i, at in enumerate(cuts)]
        return Panel(title, view, shapes, _KINDS if cut else [])

    def _loads(self, title: str, both: bool = False) -> Panel:
        """Return the load on each move inside a segment, with the backward one on top if `both`."""
        view = self._along(self.forward, Axis(0, (2 if both else 1) * self._L + 0.3, "load"))
        shapes, x = [Shape("L", "limit", level(view, self._L), colour="ink", tip="L")], 0
        turned_round = self.backward.segments[::-1]
        for segment, turned in zip(self.forward.segments, turned_round, strict=True):
            ahead = [abs(cars) for *_, cars in own_flow(segment, self._L)]
            back = [abs(cars) for *_, cars in own_flow(turned, self._L)]
            for load, other in zip(ahead, reversed(back), strict=True):
                x += 1
                stack = [(0, load, _COLOURS[segment.kind]), (load, load + other, "road")]
                for low, high, colour in stack if both else stack[:1]:
                    corners = box(x - 0.45, x + 0.45, low, high)
                    shapes.append(Shape(f"load {x} {low}", "bar", corners, "", colour))
            x += 1
        return Panel(title, view, shapes, _KINDS)

    def _own_flow(self) -> list[tuple[str, str, int]]:
        moves = [move for one in self.forward.segments for move in own_flow(one, self._L)]
        return [(u, v, cars) if cars > 0 else (v, u, -cars) for u, v, cars in moves]

    def _flow_map(self, title: str, trips: Sequence[Trip], *legend: Entry) -> Panel:
        """Return a flow with its balances, and with a halo at both ends of each link."""
        ends = [station_tag(v) for r in self.forward.links for v in (r.origin, r.destination)]
        return map_with(self.city, title, trips, *legend, flow=True).marking(ends)

    def round_trip(self) -> Frame:
        sentence = f"The round trip is {self.trips.name}, of length ℓ = {show(self.trips.length)}."
        city = map_with(self.city, "The round trip", self._lap(self.forward, cut=False))
        return Frame(sentence, [city, self._totals("Its running total", self.forward, cut=False)])

    def cuts(self) -> Frame:
        sentence = f"The cuts, shown as dots, leave {count(len(self.forward.segments), 'segment')}."
        chart = self._totals("Cut at every multiple of L", self.forward)
        return Frame(
            sentence, [map_with(self.city, "The segments", self._lap(self.forward)), chart]
        )

    def links(self) -> Frame:
        sentence = "A link leads from the end of each gaining segment to the start of a losing one."
        city = self._links("The links", self.forward)
        return Frame(sentence, [city, self._totals("The segments", self.forward)])

    def schedule(self) -> Frame:
        one, other = (show(way.schedule.total_length) for way in (self.forward, self.backward))
        path = self.forward.schedule.busy_tours[0].path
        sentence = f"The schedule {' → '.join(path)} has length {one}, the other one {other}."
        city = map_with(self.city, "The schedule", driven([path], "highlight"))
        return Frame(sentence, [city, self._loads("Loads in the segments (dashed: L)")])

    def detours(self) -> Frame:
        sentence = "The walk drives twice more along each segment below, losing segment and link."
        links = [(r.origin, r.destination, r.cars) for r in self.forward.links]
        trips = self._lap(self.forward, cut=False) + there_and_back(links, "transport")
        for kind in ("below", "loses"):
            rows = [one.stops for one in self.forward.segments if one.kind == kind]
            moves = [(u, v, 1) for stops in rows for (u, _), (v, _) in pairwise(stops)]
            trips += there_and_back(moves, _COLOURS[kind])
        chart = self._chain("Schedule and walk", "S fwd", "ℓ + 2B + 2Q + 2C fwd", size=self.chart)
        return Frame(
            sentence, [map_with(self.city, "The walk: round trip and detours", trips), chart]
        )

    def own_flow(self) -> Frame:
        sentence = "The balances differ from the tasks only at the halos, and there by L."
        trips = arrows(self._own_flow(), "tour2")
        tasks = map_with(self.city, "The tasks", trips, _OWN)
        return Frame(sentence, [tasks, self._flow_map("The own flow's balances", trips, _OWN)])

    def combined_flow(self) -> Frame:
        sentence = f"Combined, a gaining end has the balance L = {self._L}, and a losing start −L."
        matching = arrows([(r.origin, r.destination, r.cars) for r in self._matching], "counter")
        undone = arrows([(v, u, cars) for u, v, cars in self._own_flow()], "tour2")
        alone = self._flow_map("The matching", matching, Entry("one car", "arc", "counter"))
        both = self._flow_map("The combined flow", undone + matching, _REVERSED)
        return Frame(sentence, [alone, both])

    def cheap_links(self) -> Frame:
        sentence = "L cars on each link have the same balances, and no flow does that more cheaply."
        flow = [(r.origin, r.destination, r.cars * self._L) for r in self.forward.links]
        city = self._flow_map("L cars on each link", arrows(flow, "transport"))
        chart = self._chain("The two costs", "L·C fwd", "M + F fwd", size=self.chart)
        return Frame(sentence, [city, chart])

    def both_totals(self) -> Frame:
        sentence = "The cuts stay where they were. Level segments swap above and below."
        charts = [self._totals("Forward", self.forward), self._totals("Backward", self.backward)]
        return Frame(sentence, charts)

    def both_maps(self) -> Frame:
        sentence = "Backward, starts and ends change places, so the links are new."
        ways = {"Forward": self.forward, "Backward": self.backward}
        return Frame(sentence, [self._links(title, way) for title, way in ways.items()])

    def both_loads(self) -> Frame:
        sentence = "Each grey backward load stands on the forward one. The dashed line is L."
        return Frame(sentence, [self._loads("The loads of both directions", both=True)])

    def both_links(self) -> Frame:
        sums = "C fwd + C bwd", "2M/L + (F fwd)/L + (F bwd)/L", "2M/L + G + Q + 2A + 2B"
        sentence = "In the last bar, the own flows are replaced by their bound."
        return Frame(sentence, [self._chain("The links of both directions", *sums)])

    def both_schedules(self) -> Frame:
        sums = "S fwd + S bwd", "2ℓ + 4Q + 2A + 2B + 2C fwd + 2C bwd", _WITHOUT_LINKS
        sentence = "In the last bar, the links are replaced by their bound."
        return Frame(sentence, [self._chain("The schedules of both directions", *sums)])

    def the_shorter(self) -> Frame:
        sums = "S best + S best", _WITHOUT_LINKS, "2ℓ + 6ℓ + 4M/L"
        sentence = "No segment counts more than 6 times, so the coloured parts fit into 6ℓ."
        return Frame(sentence, [self._chain("Twice the shorter schedule", *sums)])

    def the_factor(self) -> Frame:
        (lap, grey), (share, dark) = self._terms["ℓ"], self._terms["M/L"]
        stretch, factor = self.trips.stretch, 4 * self.trips.stretch + 1
        least = max(lap / stretch, 2 * share)
        bars = [
            sum_bar("S best", self._terms["S best"]),
            sum_bar("≤ 4ℓ + 2M/L", (4 * lap, grey), (2 * share, dark)),
            sum_bar(f"≤ {factor:g} · the larger bound on OPT", (factor * least, "load")),
        ]
        sentence = (
            f"OPT is at least ℓ/{stretch:g} = {show(lap / stretch)}, and at least 2M/L = "
            f"{show(2 * share)}. These two give the {factor:g} of the bound."
        )
        return Frame(
            sentence, [bars_panel("Compared with the optimum", bars, "length", _WIDE_CHART)]
        )


FIGURES = {
    "round trip": Figure(SegmentsProof.round_trip),
    "cuts": Figure(SegmentsProof.cuts, ("capacity",)),
    "links": Figure(SegmentsProof.links),
    "schedule": Figure(SegmentsProof.schedule),
    "detours": Figure(SegmentsProof.detours, button="Factor 7: 1"),
    "own flow": Figure(SegmentsProof.own_flow),
    "combined flow": Figure(SegmentsProof.combined_flow),
    "cheap links": Figure(SegmentsProof.cheap_links, button="Factor 7: 2"),
    "both totals": Figure(SegmentsProof.both_totals, ("capacity",), editable=False),
    "both maps": Figure(SegmentsProof.both_maps),
    "both loads": Figure(SegmentsProof.both_loads, ("capacity",), editable=False),
    "both links": Figure(SegmentsProof.both_links, editable=False),
    "both schedules": Figure(SegmentsProof.both_schedules, editable=False),
    "the shorter": Figure(SegmentsProof.the_shorter, editable=False, button="Factor 7: 3"),
    "the factor": Figure(
        SegmentsProof.the_factor, ("capacity",), editable=False, button="Factor 7: 4"
    ),
}
