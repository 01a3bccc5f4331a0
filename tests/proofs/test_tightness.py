from fractions import Fraction
from itertools import permutations

import pytest

import relocation_lab as rl
from relocation_lab import proofs

# (cars, L): the symmetric and the asymmetric worst ratio, as in docs/tightness.md
TABLE = {
    (2, 1): ("3/2", "2"),
    (2, 2): ("4/3", "2"),
    (3, 1): ("3/2", "2"),
    (3, 2): ("8/5", "2"),
    (3, 3): ("14/9", "2"),
    (4, 1): ("5/3", "2"),
    (4, 2): ("5/3", "8/3"),
    (4, 3): ("8/5", "2"),
}


def has_one_minimal_matching(case, instance):
    others = map(case.with_assignment, permutations(range(len(case.pickups))))
    costs = sorted(rl.matching_cost(instance, other.requests) for other in others)
    return rl.matching_cost(instance, case.requests) == costs[0] < costs[1]


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize(("cars", "L"), TABLE)
def test_the_worst_ratio_and_an_instance_that_comes_close(cars, L, symmetric):
    worst = proofs.worst_case(cars, L, symmetric=symmetric)
    assert worst.ratio == Fraction(TABLE[cars, L][not symmetric])
    instance = worst.instance(within=1e-4)
    assert worst.ratio - Fraction(1, 10**4) <= proofs.chain(instance).ratio <= worst.ratio
    assert instance.whole and (instance.symmetric or not symmetric)
    assert has_one_minimal_matching(worst.case, instance)
    assert rl.load(instance.to_dict()) == instance


def test_one_case_alone():
    assert proofs.worst_metric(
        proofs.Case.from_pattern("++--++--", [2, 3, 0, 1]), symmetric=False
    ).ratio == Fraction(8, 3)
    assert proofs.worst_metric(proofs.Case.from_pattern("+-+-"), symmetric=False).ratio == 1
    with pytest.raises(rl.TooLargeError):
        proofs.worst_case(6, 2, symmetric=True)


@pytest.mark.parametrize(("L", "M"), [(1, 2), (1, 5), (2, 2)])
def test_nested_loops_reach_their_proved_ratio(L, M):
    case = proofs.nested_loops(L, M)
    assert has_one_minimal_matching(case, case.instance)
    assert proofs.nested_loops_bound(L, M) <= proofs.chain(case.instance).ratio < L + 1


@pytest.mark.parametrize(("L", "M"), [(2, 6), (3, 4), (4, 2)])
def test_large_nested_loops_are_as_the_proof_describes(L, M):
    case = proofs.nested_loops(L, M)
    lap = case.schedule.total_length
    assert rl.check(case.instance, case.schedule) and lap == pytest.approx(M**L * 10**6, 1e-4)
    assert set(rl.minimal_matching(case.instance)) == set(case.requests)
    assert proofs.algorithm_2(case).length / lap == pytest.approx(L + 1, 1e-4)


def test_the_bound_of_nested_loops_is_the_one_that_is_proved():
    values = [proofs.nested_loops_bound(L, m) for L, m in [(1, 2), (1, 5), (2, 2), (3, 4)]]
    assert values == [Fraction(3, 2), Fraction(9, 5), Fraction(5, 3), Fraction(5, 2)]
