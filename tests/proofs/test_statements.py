"""Each claim says exactly this: all its parts, with their bounds. A weaker statement fails here.

The numbers were worked out from the definitions, on cases that leave slack.
"""

import pytest

import relocation_lab as rl
from relocation_lab import proofs
from relocation_lab.proofs import CLAIMS, Case

# The arcs have the loads 0 1 2 1 2 1 0, and the counters 2 1 0 1 0 1 2.
TOUR = Case.from_pattern("++-+--", [0, 2, 1], convoy_capacity=4)
TOURS = Case.from_pattern("++--|+-|+-", [2, 1, 0, 3], convoy_capacity=4)
STREET = rl.examples.high_street().replace(convoy_capacity=4)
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
}


def numbers(comparisons):
    return [(one.measured, one.relation, one.bound) for one in comparisons]


@pytest.mark.parametrize("claim", CLAIMS)
def test_the_statement(claim):
    case, expected = STATEMENTS[claim]
    evidence = CLAIMS[claim].check(case)
    assert evidence.claim == claim and evidence.case == case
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
