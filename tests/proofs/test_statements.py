"""Each claim says exactly this: all its parts, with their bounds. A weaker statement fails here.

The numbers were worked out from the definitions, on cases that leave slack.
"""

from dataclasses import replace

import pytest

import relocation_lab as rl
from relocation_lab import proofs
from relocation_lab.proofs import CLAIMS, Case
from relocation_lab.proofs.beyond.guarantees import segment_lengths, segments_count
from relocation_lab.solvers.guarantees.segments import deliver
from tests.support import ROOT

PRINTED = ROOT / "tests" / "data" / "statements.txt"

# The arcs have the loads 0 1 2 1 2 1 0, and the counters 2 1 0 1 0 1 2.
TOUR = Case.from_pattern("++-+--", [0, 2, 1], convoy_capacity=4)
TOURS = Case.from_pattern("++--|+-|+-", [2, 1, 0, 3], convoy_capacity=4)
STREET = rl.examples.high_street().replace(convoy_capacity=4)
CITY = rl.examples.figure_2().replace(horizon=None)
TWO_DEPOTS = STREET.replace(drivers={"D": 1, "d": 0})


def at_most(values, bounds):
    return [(value, "<=", bound) for value, bound in zip(values, bounds, strict=True)]


def equal(*values):
    return [(value, "==", value) for value in values]


STATEMENTS = {
    "theorem-1": (rl.examples.depot_loan(), equal(6)),
    "theorem-1-as-printed": (rl.examples.depot_loan(), [(3, "==", 6)]),
    "lemma-1": (TOUR, at_most([2, 1, 1, 2], [4] * 4)),
    "claim-2.1": (TOUR, equal(0, -1, -1, 1, -1, 1, 1)),
    "claim-2.2": (TOUR, at_most([2], [4]) + equal(*[2] * 6)),
    "claim-2.3": (TOUR, equal(2) + at_most([1, 0, 1, 0, 1], [1, 1, 2, 1, 2])),
    "lemma-2": (TOUR, at_most([2, 1, 0, 1, 0, 1, 2], [5, 4, 4, 5, 4, 5, 5])),
    "remark-2": (Case.from_pattern("+-", convoy_capacity=4), at_most([1] * 3, [5] * 3)),
    "lemma-3": (TOUR, at_most([1, 2, 1], [6] * 3)),
    "lemma-3-as-printed": (TOUR, at_most([2], [4])),
    "lemma-4": (TOUR, equal(0, 1, 2, 1, 2, 1, 0) + equal(*[2] * 6)),
    "theorem-3": (STREET, at_most([1], [5])),
    "theorem-3-as-printed": (STREET, at_most([1], [5])),
    "reopt-in-practice": (STREET, at_most([1], [5])),
    "example-5": (4, equal(11)),
    # One arc leads each way between tours 1 and 2, and tour 3 is a part of its own.
    "lemma-5": (TOURS, equal(2, 2, 1, 1, 0)),
    "lemma-6": (TOURS, equal(3, 4, 0)),
    "theorem-4": (TWO_DEPOTS, at_most([1], [5])),
    "theorem-5": (TWO_DEPOTS.replace(backhaul=False), at_most([2], [10])),
    # The matching costs 12, and the optimum 12.
    "matching-half": (STREET, at_most([12], [24])),
    "guaranteed-routing": (CITY, at_most([24 / 14], [3.5])),
    "segments-factor": (STREET, at_most([1], [7])),
    "tight-asymmetric": ((2, 2), at_most([5 / 3], [5 / 2])),
    "tight-symmetric": ((3, 4), at_most([1], [2])),
    "reopt-with-rounds": (STREET, at_most([1], [5])),
    "symmetric-factor": (STREET, at_most([1], [4])),
    "symmetric-open-factor": (TWO_DEPOTS.replace(backhaul=False), at_most([2, 1], [8, 7])),
    "tight-open": ((3, 4), at_most([2, 5 / 3], [4, 3])),
    "no-polynomial-factor": ([(1, 1, 1), (2, 2, 2), (1, 2, 1)], equal(13)),
}


def numbers(comparisons):
    return [(one.measured, one.relation, one.bound) for one in comparisons]


@pytest.mark.parametrize("claim", CLAIMS)
def test_the_statement(claim):
    case, expected = STATEMENTS[claim]
    evidence = CLAIMS[claim].check(case)
    assert evidence.claim == claim
    assert evidence.case == case
    assert numbers(evidence.comparisons) == expected


def test_sharpening_lowers_each_bound_by_so_much():
    for lemma in (proofs.lemma_1, proofs.lemma_2, proofs.lemma_3):
        usual, sharp = lemma(TOUR).comparisons, lemma(TOUR, sharpen=3).comparisons
        assert [one.bound - 3 for one in usual] == [one.bound for one in sharp]
        assert all(one.what.endswith(" − 3") for one in sharp)


def test_a_request_that_passes_the_depot_breaks_lemma_3_by_itself():
    backward = Case.from_pattern("+-+-", [1, 0], convoy_capacity=4)
    evidence = proofs.lemma_3(backward, pairing=lambda case: case)
    assert numbers(evidence.comparisons) == [*at_most([2, 2], [6, 6]), (1, "==", 0)]


def test_the_terms_of_the_chain():
    # Four pickups and drops in turn on a ring of length 14, with short cuts of 1 back to the drops.
    stations = [
        rl.Station(v, max(t, 0), max(-t, 0))
        for v, t in zip("Dabcd", (0, 1, -1, 1, -1), strict=True)
    ]
    roads = [("D", "a", 1), ("a", "b", 2), ("b", "c", 8), ("c", "d", 2), ("d", "D", 1)]
    ring = rl.Instance(
        stations, drivers={"D": 1}, convoy_capacity=1, arcs=[*roads, ("a", "d", 1), ("c", "b", 1)]
    )
    chain = proofs.chain(ring)
    assert [term.value for term in chain.terms] == [14, 26, 26, 26, 28, 28, 28]
    assert chain.ratio == 26 / 14
    assert numbers(proofs.theorem_3(ring).support) == [
        *at_most([14, 26, 26, 26, 28, 28], [26, 26, 26, 28, 28, 28]),
        (2, "<=", 2),
        *equal(2, 0),
    ]
    with pytest.raises(rl.InputError, match="not a minimal matching"):
        proofs.chain(ring, [rl.Request("a", "b"), rl.Request("c", "d")])


def test_without_backhaul_the_chain_goes_through_the_closed_optimum():
    terms = proofs.chain(rl.examples.open_road().replace(convoy_capacity=2)).terms
    assert [term.value for term in terms] == [100, *[198] * 5, 3 * 198, 6 * 100]


def test_the_side_conditions_of_theorem_1_and_example_5():
    ring = rl.examples.depot_loan()
    assert numbers(proofs.theorem_1(ring).support) == equal(6, 0)
    assert numbers(proofs.theorem_1_as_printed(ring).support) == [*equal(3), (2, "==", 0)]
    assert numbers(proofs.theorem_1(ring.replace(horizon=5)).comparisons) == equal(0)
    assert numbers(proofs.theorem_1_as_printed(ring.replace(horizon=5)).comparisons) == [
        (1, "==", 0)
    ]
    assert numbers(proofs.example_5(9).support) == equal(7, 2)


@pytest.mark.parametrize(
    ("measured", "relation", "bound", "holds", "slack", "tightness", "formula"),
    [
        (3, "<=", 4, True, 1, 0.75, "3 ≤ 4"),
        (4, "<=", 4, True, 0, 1, "4 ≤ 4"),
        (6, "<=", 4, False, -2, 1.5, "6 > 4"),
        (2, "<=", 0, False, -2, 3, "2 > 0"),
        (-6, "<=", -4, True, 2, 0.5, "-6 ≤ -4"),
        (3, "==", 4, False, -1, 1.25, "3 ≠ 4"),
        (5, "==", 4, False, -1, 1.25, "5 ≠ 4"),
        (0.1 + 0.2, "==", 0.3, True, 0, 1, "0.3 = 0.3"),
        (1 + 1e-8, "<=", 1, False, -1e-8, 1, "1 > 1"),
        (10**12 + 1, "<=", 10**12, False, -1, 1, "1000000000001 > 1000000000000"),
    ],
)
def test_a_comparison(measured, relation, bound, holds, slack, tightness, formula):
    one = proofs.Comparison(measured, relation, bound)
    assert (bool(one), one.formula) == (holds, formula)
    assert (one.slack, one.tightness) == pytest.approx((slack, tightness))


def test_evidence_points_at_the_most_broken_part_or_else_the_tightest():
    loose, tight, bad, worse = (proofs.Comparison(n, "<=", 4) for n in (1, 3, 5, 9))
    for comparisons, support, outcome, tightest in [
        ((loose, tight), (proofs.Comparison(4, "<=", 4),), "holds", tight),
        ((tight,), (loose, bad), "broken", bad),
        ((bad, loose), (worse,), "broken", bad),
        ((worse, bad), (), "broken", worse),
    ]:
        evidence = proofs.Evidence("guess", None, comparisons, support)
        assert (evidence.outcome, evidence.tightest) == (outcome, tightest)
        assert (bool(evidence), evidence.slack) == (outcome == "holds", tightest.slack)
    assert proofs.Evidence("guess", None).outcome == "outside"
    assert proofs.Evidence("guess", None, (bad,), outside="why").outcome == "outside"


def test_the_links_of_half_and_of_out_and_back():
    # The matching costs 8 and the optimum 14. Its cars travel 12, and the round trip is 8 long.
    assert numbers(proofs.matching_half(CITY).support) == at_most([8, 8], [12, 16]) + equal(28)
    links = at_most([24, 8, 8], [8 + 2 * 8, 1.5 * 14, 14]) + equal(3.5, 0)
    first, *others = numbers(proofs.guaranteed_routing(CITY).support)
    assert first[1:] == ("<=", 24)
    assert others == links
    open_ = numbers(proofs.guaranteed_routing(rl.examples.open_road()).support)
    assert open_ == at_most([198, 198, 2, 98], [198, 198, 200, 100]) + equal(4, 0)


def test_the_links_of_segments():
    # Stations at 1 to 6. Forward, with L = 2: a b runs below, c d gains, and e f loses.
    tasks = zip("abcdef", (-1, 1, 1, 1, -1, -1), strict=True)
    stations = [rl.Station(v, max(t, 0), max(-t, 0), x=x, y=0) for x, (v, t) in enumerate(tasks, 1)]
    line = rl.Instance([rl.Station("D", x=0, y=0), *stations], drivers={"D": 1}, convoy_capacity=2)
    ways = [deliver(line, order) for order in ("abcdef", "fedcba")]
    assert segment_lengths(line, ways[0]) == {
        "gains": 1,
        "loses": 1,
        "above": 0,
        "below": 1,
        "F": 3,
        "C": 1,
    }
    assert numbers(segments_count(line, 12, ways)) == [
        *at_most([14, 2], [12 + 2 * 3, 5 + 3]),
        *equal(0),
        *at_most([14, 6], [12 + 2 * 4, 5 + 3]),
        *equal(0, 1, 1),
        *at_most([6, 14], [2 * (2 + 2), 48 + 5]),
    ]
    *_, shorter = segments_count(line.replace(convoy_capacity=4), 12, ways)
    assert shorter.bound == 4 * 12 + 2 * 5 / 4
    assert numbers(proofs.segments_factor(line).support)[-2:] == at_most([12, 5], [1.5 * 12, 12])


def test_the_links_of_the_tight_families():
    # One lap and the loops 2 + 4 · 1. The other outer loop's car goes round the ring.
    assert numbers(proofs.tight_asymmetric((2, 2)).support) == [
        *equal(0, 4, 6),
        (1, "<=", 1),
        *equal(10, 8),
        *at_most([8, 6, 2], [8, 9, 4]),
    ]
    # On a ring of 6, five roads are driven from their overfull end, and one car goes round.
    *given, girth, twice, long_way, rides, convoys = proofs.tight_symmetric((2, 6)).support
    assert numbers(given) == equal(0, 6, 6)
    assert numbers([girth, twice]) == at_most([6, 10], [6, 10])
    assert (long_way.measured, rides.measured, convoys.bound) == (5, 5, 20)
    assert rides.bound == convoys.measured >= long_way.bound + 5


def texts():
    """What each claim prints on its case, and where a broken Lemma 6 leaves its driver."""
    walk = proofs.algorithm_3(TOURS)
    stranded = proofs.lemma_6(TOURS, walk=replace(walk, steps=walk.steps[:2]))
    found = [CLAIMS[claim].check(case) for claim, (case, _) in STATEMENTS.items()]
    return "\n\n".join(map(str, [*found, stranded, proofs.chain(CITY), walk])) + "\n"


def test_each_part_is_named_and_placed():
    assert texts() == PRINTED.read_text("utf-8")


if __name__ == "__main__":
    PRINTED.write_text(texts(), "utf-8")


def test_an_equation_that_holds_has_no_negative_slack():
    assert str(proofs.Comparison(5.5, "==", 5.5).slack) == "0.0"
