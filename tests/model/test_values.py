"""Values are frozen, say what they hold, and are refused exactly past their limits."""

import dataclasses
import importlib
import inspect
import pkgutil

import pytest

import relocation_lab as rl
from relocation_lab import proofs
from relocation_lab.model import limits
from relocation_lab.model.errors import as_integer, number
from relocation_lab.model.metric import at_most
from relocation_lab.model.summary import Summarised, Summary, count, show

STREET, RING = rl.examples.high_street(), rl.examples.depot_loan()
LAP = rl.build_schedule(RING.replace(drivers={"D": 3}), [[("o", 1), ("u", -1)]])


def test_every_public_dataclass_is_frozen_and_shows_its_summary_if_it_has_one():
    for found in pkgutil.walk_packages(rl.__path__, "relocation_lab."):
        if found.name.split(".")[1] in ("model", "solvers", "proofs"):
            for name, kind in inspect.getmembers(
                importlib.import_module(found.name), inspect.isclass
            ):
                if dataclasses.is_dataclass(kind) and not name.startswith("_"):
                    assert kind.__dataclass_params__.frozen, name
                    assert not (issubclass(kind, Summarised) and kind.__dataclass_params__.repr)


def test_plans_and_flows_are_compared_by_identity():
    first, second = (rl.pdp_insert(RING, rl.minimal_matching(RING)) for _ in range(2))
    empty = [rl.pdp_insert(RING, []).routes[0] for _ in range(2)]
    assert first != second
    assert empty[0] != empty[1]
    assert first.routes[0].visits[0].ride != second.routes[0].visits[0].ride
    assert rl.time_expanded_network(RING) != rl.time_expanded_network(RING)


TEXTS = [
    (
        STREET,
        """Instance high-street
        5 stations: 2 overfull, 2 underfull; 3 cars to move
        drivers: 1 at D; convoys of L = 2; no horizon; with backhaul; symmetric distances
        station start target task
        a 2 0 +2
        b 1 0 +1
        c 0 2 -2
        d 0 1 -1""",
    ),
    (
        LAP.tours[0],
        """Tour of driver 1, length 6
        D → o(+1) → u(-1) → D
        station time cars load after
        o 2 +1 1
        u 4 -1 0""",
    ),
    (
        rl.Result("search", "feasible", LAP, 4.5, 1.234, "why"),
        """search: feasible, total length 6 (1.23 s)
        why
        lower bound 4.5, gap 25.0%
        1 tour, 2 idle drivers
        driver length tour
        1 6 D → o(+1) → u(-1) → D""",
    ),
    (rl.Result("ilp", "unknown", None, 3), "ilp: unknown (0.00 s)\nlower bound 3"),
    (rl.Result("exact", "optimal", None, 3), "exact: optimal (0.00 s)"),
    (
        rl.check(RING, rl.build_schedule(RING, [[("u", -2)]])),
        """Not feasible: 3 broken rules
        rule driver station time what is wrong
        load 1 u 1 drops 2 cars that the convoy does not have
        task – u – ends with 2 cars, but its target is 1
        task – o – ends with 1 car, but its target is 0""",
    ),
    (
        proofs.Case.from_pattern("++--|+-", [2, 0, 1]),
        """Case ++--|+- with L = 2
        tour 1: D1 → p1⁺ → p2⁺ → q1⁻ → q2⁻
        tour 2: D2 → p3⁺ → q3⁻
        requests: p1⁺ ⇒ q3⁻, p2⁺ ⇒ q1⁻, p3⁺ ⇒ q2⁻""",
    ),
    (
        proofs.lemma_2(proofs.Case.from_pattern("+-"), sharpen=2),
        """lemma-2: broken
        case: tour +− with L = 1, cars sent to the 1st drop
        worst: counter ≤ L+1 − 2 at D → p1⁺: 1 > 0
        statement where values slack
        ✗ counter ≤ L+1 − 2 D → p1⁺ 1 > 0 -1
        ✗ counter ≤ L − 2 p1⁺ → q1⁻ 0 > -1 -1
        ✗ counter ≤ L+1 − 2 q1⁻ → D 1 > 0 -1""",
    ),
    (
        proofs.Evidence("guess", 4, (proofs.Comparison(1, "<=", 3, "x"),)),
        "guess: holds\ncase: 4\ntightest: x: 1 ≤ 3\nstatement values slack\n✓ x 1 ≤ 3 2",
    ),
    (Summary("T", ["a"], ["n"], [[1], [2], [3]], 2), "T\na\nn\n1\n2\n… and 1 more"),
    (Summary("T", [], ["n"], [[1], [2]], 2), "T\nn\n1\n2"),
]


@pytest.mark.parametrize(("value", "text"), TEXTS, ids=lambda value: type(value).__name__)
def test_what_a_value_prints(value, text):
    def words(lines):
        return [line.split() for line in lines.splitlines()]

    assert words(str(value)) == words(text)
    assert all(word in value._repr_html_() for word in text.split() if word.isalnum())


def test_numbers_in_words():
    assert [*map(show, (None, 99.9949, 100.04, 1234.56, -250.0))] == [
        "–",
        "99.99",
        "100",
        "1234.6",
        "-250",
    ]
    assert [count(n, "car") for n in (0, 1, 1200)] == ["0 cars", "1 car", "1,200 cars"]
    tour = rl.build_tour(RING, [("o", n) for n in range(1, 16)])
    assert tour.describe(15).count("→") == 16
    assert tour.describe().endswith("o(+10) → … 3 more … → o(+14) → o(+15) → D")


def test_a_gap_is_a_share_of_the_length():
    nothing = rl.build_schedule(RING, [])
    gaps = [
        rl.Result("", "feasible", s, b).gap
        for s, b in [(LAP, 3), (LAP, 7), (nothing, 0), (LAP, None), (None, 1)]
    ]
    assert gaps == [0.5, 0, 0, None, None]


def test_tolerances():
    assert at_most(1 + 0.9e-9, 1.0)
    assert not at_most(1 + 1.1e-9, 1.0)
    assert at_most(-1 + 0.9e-9, -1.0)
    assert at_most(0.9e-12, 0)
    assert not at_most(1.1e-12, 0)
    assert at_most(10**12 + 1, 1e12)
    assert at_most(1e12 + 1, 10**12)
    assert not at_most(10**12 + 1, 10**12)
    assert [type(number(x, "x")) for x in (2.0, 2.5, 2.0**53 - 1, 2.0**53)] == [
        int,
        float,
        int,
        float,
    ]


def one_station(**changes):
    return rl.Instance(
        [rl.Station("D", x=0, y=0)], **{"drivers": {"D": 1}, "convoy_capacity": 1} | changes
    )


def one_road(length):
    return RING.replace(arcs=[("D", "u", length), *RING.arcs[1:]])


# What is made of a number, the last number that it takes, and the first that it refuses.
EDGES = [
    (lambda n: as_integer(n, "n"), 0, -1),
    (lambda n: number(n, "n", 1, 5), 5, 5.01),
    (lambda n: rl.Station("a", n), 10**6, 10**6 + 1),
    (lambda n: rl.Station("a", 0, n, capacity=3), 3, 4),
    (lambda n: rl.Station("a", lat=n, lon=0), -90, -90.1),
    (lambda n: rl.Station("a", lat=0, lon=n), 180, 180.1),
    (lambda n: rl.Station("a", x=n, y=0), 25 * 10**10, 25 * 10**10 + 1),
    (lambda n: rl.Station("a", x=0, y=n), 25 * 10**10, 25 * 10**10 + 1),
    (lambda n: one_station(drivers={"D": n}), 10_000, 10_001),
    (lambda n: one_station(convoy_capacity=n), 1, 0),
    (lambda n: one_station(horizon=n), 0, -0.1),
    (lambda n: limits.require_at_most(n, limits.MAX_STATIONS, "stations"), 6000, 6001),
    (one_road, 10**12, 10**12 + 1),
    (one_road, 0, -1),
    (lambda n: rl.build_tour(RING, [], driver=n), 1, 2),
    (lambda n: rl.build_tour(RING, [], driver=n), 1, 0),
    (lambda n: rl.pdp_insert(RING, [rl.Request("o", "u", n)]), 1, 0),
    (lambda n: rl.pdp_insert(RING, [rl.Request("o", "u", n)]), 1, 2),
    (lambda n: proofs.Case.from_pattern("+-" * n), 200, 201),
    (lambda n: proofs.algorithm_2(proofs.example_1(), n), 4, 5),
]


@pytest.mark.parametrize(("make", "last", "first_refused"), EDGES)
def test_a_limit_is_where_the_docs_say(make, last, first_refused):
    make(last)
    with pytest.raises(rl.InputError):
        make(first_refused)
