import math

import pytest
from hypothesis import given

import relocation_lab as rl
from relocation_lab import strategies
from relocation_lab.solvers.bounds import planning
from tests.support import optimum, share


@given(strategies.instances(depots=1, horizon=True))
def test_fewest_drivers_is_exact_on_small_instances(instance):
    enough = [k for k in range(1, 5) if optimum(instance.replace(drivers={"D": k})) is not None]
    answer = rl.fewest_drivers(instance)
    assert answer.lower == answer.upper == min(enough, default=math.inf)
    assert not enough or rl.check(answer.instance, answer.schedule)


@given(strategies.instances())
def test_shortest_horizon_is_exact_on_small_instances(instance):
    answer = rl.shortest_horizon(instance)
    assert answer.exact and rl.check(answer.instance, answer.schedule)
    assert optimum(instance.replace(horizon=answer.upper - 1)) is None


@share(0.3)
@given(strategies.instances(max_cars=5, horizon=True))
def test_the_brackets_for_large_instances_contain_the_exact_answers(instance):
    def refuse(*_, **__):
        raise rl.TooLargeError

    for question in (rl.fewest_drivers, rl.shortest_horizon):
        truth = question(instance).upper
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(planning, "Programme", refuse)
            bracket = question(instance, time_limit=0.1)
        assert bracket.lower <= truth <= bracket.upper
        assert truth == math.inf or rl.check(bracket.instance, bracket.schedule)
