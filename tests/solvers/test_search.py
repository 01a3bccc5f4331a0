import pytest
from hypothesis import given

import relocation_lab as rl
from relocation_lab import strategies
from tests.support import optimum, tiny_set

EVERY_VARIANT = strategies.instances(max_cars=6, horizon=None, shortest=0)


def test_search_finds_the_optima_of_the_tiny_set():
    for instance, best in tiny_set():
        result = rl.solve(instance, "search")
        assert (result.total_length, result.status) == (
            best,
            "unknown" if best is None else "feasible",
        )


@given(EVERY_VARIANT)
def test_search_is_feasible_in_every_variant(instance):
    best, result = optimum(instance), rl.solve(instance, "search", iterations=300)
    assert result.schedule or instance.horizon is not None
    assert not result.schedule or (
        rl.check(instance, result.schedule) and result.total_length >= best
    )


@pytest.mark.parametrize(
    "options", [{"horizon": 100}, {"depots": 3, "backhaul": False, "one_way": 0.4}]
)
def test_search_is_repeatable_and_shorter_than_reopt(options):
    city = rl.generate.city(40, drivers=20, seed=5, **options)
    first, again, other = (rl.solve(city, "search", seed, iterations=5000) for seed in (1, 1, 2))
    assert first.schedule == again.schedule != other.schedule
    assert first.total_length < 0.9 * rl.solve(city).total_length
