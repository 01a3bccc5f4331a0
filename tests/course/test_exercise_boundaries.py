"""Answers on either side of the line between right and wrong."""

import random
from itertools import accumulate

import pytest

import relocation_lab as rl
from relocation_lab import examples, exercises, proofs
from relocation_lab.exercises import measure_ratio

STREET = examples.high_street()
NUMBERS = {
    **{"1.1": 26, "1.3": 11, "2.1": 76, "2.2": 1.5, "3.1": 8, "3.2": 8, "7.1": 20, "8.1": 2},
    **{"9.1": 64, "9.2": 106, "10.1": 192, "11.1": 1.25, "11.3": 5},
    **{"13.1": 16, "13.3": 9, "14.1": 45, "14.2": 6},
}


def outcome(number, answer):
    return exercises.check(number, answer).outcome


@pytest.mark.parametrize(("number", "right"), NUMBERS.items())
def test_a_number_is_right_and_its_neighbours_are_not(number, right):
    assert outcome(number, right) == "right"
    for near in (right - 1, right * 0.998, right * 1.002, right + 1):
        assert outcome(number, near) == "wrong"


@pytest.mark.parametrize(
    ("number", "least"), [("7.2", 2.55), ("9.3", 10), ("10.3", 1), ("13.2", 1.7)]
)
def test_a_ratio_must_be_above_the_one_that_the_lesson_asks_for(number, least, monkeypatch):
    city = STREET.replace(convoy_capacity=3 if number == "10.3" else 2)

    def marked(ratio, exact=True):
        monkeypatch.setattr(measure_ratio, "ratio_of", lambda *_: (ratio, exact))
        return outcome(number, city)

    assert marked(least) == "wrong"
    assert marked(least + 1e-12) == "wrong"
    assert marked(least + 1e-6) == "right"
    assert marked(least, exact=False) == "wrong"
    assert marked(least + 1e-6, exact=False) == "likely"


@pytest.mark.parametrize(
    ("number", "instance", "words"),
    [
        *((n, STREET.replace(drivers={"D": 1, "a": 0}), "one depot") for n in ("7.2", "10.3")),
        *((n, STREET.replace(drivers={"D": 1, "a": 0}), "one depot") for n in ("13.2", "14.3")),
        *((n, examples.depot_loan(), "symmetric") for n in ("2.3", "10.3", "13.2")),
        *(("9.3", STREET.replace(convoy_capacity=L), "L = 2") for L in (1, 3)),
        ("10.3", STREET.replace(convoy_capacity=2), "hold all the cars"),
    ],
)
def test_an_instance_that_just_breaks_a_condition_is_told_which(number, instance, words):
    feedback = exercises.check(number, instance)
    assert feedback.outcome == "wrong"
    assert words in feedback.message


def one_full_convoy(L, there, back):
    """M = L·there, and OPT = there + back."""
    stations = [rl.Station("D", L, 0), rl.Station("a", 0, L)]
    distances = [[0, there], [back, 0]]
    return rl.Instance(stations, drivers={"D": 1}, convoy_capacity=L, distances=distances)


@pytest.mark.parametrize(("back", "expected"), [(999, "right"), (1000, "wrong"), (1001, "wrong")])
def test_the_matching_must_be_strictly_above_half(back, expected):
    assert outcome("14.3", one_full_convoy(3, 1000, back)) == expected


def test_rounding_does_not_lift_the_matching_above_half():
    rng = random.Random(0)
    for _ in range(20):
        # Along a street, one car goes from each station to the next, so M = OPT/2 exactly.
        places = list(accumulate((rng.randint(1, 9) / 10 for _ in range(5)), initial=0))
        stations = [rl.Station(f"from {i}", 1, 0, x=x, y=0) for i, x in enumerate(places[:-1])]
        stations += [rl.Station(f"to {i}", 0, 1, x=x, y=0) for i, x in enumerate(places[1:])]
        street = rl.Instance(stations, drivers={"from 0": 1}, convoy_capacity=1)
        assert outcome("14.3", street) == "wrong"


@pytest.mark.parametrize(
    ("number", "answer", "expected"),
    [
        ("4.3", "++-++-++--+--+--", "right"),
        ("4.3", "++-++--+--", "wrong"),  # the load reaches 3
        ("4.3", "+++-++--+--+--", "wrong"),  # three pickups in a row
        ("12.1", [3, 6, 9], "right"),
        ("12.1", [3, 7, 8], "wrong"),
        ("12.1", [4, 8, 12], "wrong"),
    ],
)
def test_answers_next_to_a_right_one(number, answer, expected):
    assert outcome(number, answer) == expected


def test_of_all_small_cases_those_that_reach_the_bound_are_right():
    seen = set()
    for case in (case for L in (2, 3, 4) for case in proofs.all_cases(4, L)):
        highest = max(proofs.traverse_counter(proofs.algorithm_2(case)).values())
        seen.add((case.convoy_capacity, highest))
        assert bool(exercises.check("5.2", case)) == ((case.convoy_capacity, highest) == (3, 4))
    assert {(3, 3), (3, 4), (4, 4)} <= seen
