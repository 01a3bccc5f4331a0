from itertools import combinations

import numpy as np
import pytest
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

import relocation_lab as rl
from relocation_lab import plots, proofs
from relocation_lab.plots.city import positions
from relocation_lab.plots.picture import snapshot
from tests.support import TRICKY, tiny_set, tricky_instance


def texts(ax):
    return [text.get_text() for text in ax.texts]


def test_a_map_draws_each_leg_on_the_axes_that_it_is_given():
    city, ax = rl.examples.figure_2(), Figure().add_subplot()
    schedule = rl.solve(city, "exact").schedule
    assert plots.plot_schedule(city, schedule, ax) is ax
    legs = [c for c in ax.collections if isinstance(c, LineCollection)][-1].get_segments()
    where = dict(zip(city.ids, positions(city), strict=True))
    assert np.allclose(
        [leg[0] for leg in legs], [where[v] for t in schedule.tours for v in t.path[:-1]]
    )
    assert {"D", "b +2", "a −1"} <= set(texts(ax)) and ax.get_aspect() == 1


@pytest.mark.parametrize(
    "instance",
    [
        rl.examples.figure_2(),
        rl.examples.insertion_trap(),
        rl.generate.city(24),
        *(i for i, _ in tiny_set()[:8]),
    ],
    ids=lambda instance: instance.name,
)
def test_every_station_is_labelled_and_no_labels_collide(instance):
    ax = plots.plot_instance(instance)
    snapshot(ax.figure)
    assert set(instance.ids) <= {text.split()[0] for text in texts(ax)}
    boxes = [text.get_window_extent().padded(-1) for text in ax.texts]
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


def test_a_map_of_the_globe_has_a_true_aspect_ratio(tmp_path):
    town = rl.load(rl.generate.gbfs_feed(tmp_path, 60), convoy_capacity=5)
    points = positions(town)
    assert np.allclose(
        np.linalg.norm(points - points[0], axis=1) * 1000, town.distances[0], rtol=0.01
    )


def test_a_name_stays_text():
    instance = tricky_instance()
    result = rl.solve(instance)
    case = proofs.Case.from_schedule(instance, result.schedule)
    for ax in (
        plots.plot_result(instance, result),
        plots.plot_graph(case),
        plots.plot_network(rl.solve_flows(instance)),
    ):
        snapshot(ax.figure)  # as a formula, the name would not parse
        named = [t for t in [*ax.texts, *ax.get_yticklabels()] if TRICKY in t.get_text()]
        assert named and not any(text.get_parse_math() for text in named)


def test_the_stacks_show_load_and_counter():
    ax = plots.plot_counters(proofs.algorithm_2(proofs.example_1()))
    loads, counters = (
        [np.ptp(p.vertices[:, 1]) for p in bars.get_paths()] for bars in ax.collections[-2:]
    )
    assert (loads, counters) == ([0, 1, 2, 1, 0], [2, 1, 0, 1, 2])


def test_a_long_tour_is_wrapped_without_losing_any_load():
    city = rl.generate.city(250, drivers=1)
    schedule = rl.solve(city, rounds=1).schedule
    parts = [patch.get_data() for patch in plots.plot_loads(city, schedule).patches[::2]]
    carried = sum(m.load * (m.arrival - m.departure) for m in schedule.tours[0].moves(city))
    assert len(parts) > 2
    assert sum((p.values - p.baseline) @ np.diff(p.edges) for p in parts) == pytest.approx(carried)


def test_the_load_chart_steps_at_each_action():
    street = rl.examples.high_street()
    schedule = rl.build_schedule(street, [[("a", 2), ("c", -2)]])
    steps = plots.plot_loads(street, schedule).patches[0].get_data()
    assert (steps.values.tolist(), steps.edges.tolist()) == ([0, 2, 0], [0, 1, 5, 10])
