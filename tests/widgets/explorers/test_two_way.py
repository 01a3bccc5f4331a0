import pytest

import relocation_lab as rl
from relocation_lab import proofs
from relocation_lab.exercises.predictions import QUESTIONS
from relocation_lab.plots.shape_tags import arc_tag
from relocation_lab.proofs import Case
from relocation_lab.widgets import TwoWayExplorer
from tests.widgets.checks import check_cannot_start, check_every_control

NESTED = Case.from_pattern("++++----", [3, 2, 1, 0])


def caption(explorer, name):
    return repr(explorer.figure(name))


def open_case():
    closed = Case.from_pattern("++--|+-")
    city = closed.instance.replace(backhaul=False)
    tours = [
        rl.build_tour(city, tour.stops, driver=tour.driver, end=end)
        for tour, end in zip(closed.schedule.tours, ["D2", "D1"], strict=True)
    ]
    return Case.from_schedule(city, rl.Schedule(tuple(tours))).with_assignment([2, 0, 1])


def test_every_control_changes_what_is_shown():
    check_every_control(TwoWayExplorer)


def test_the_prediction_names_the_constant_with_the_shortest_walk():
    lengths = [TwoWayExplorer(NESTED, c).walk.length for c in range(6)]
    assert lengths == [24, 19, 18, 21, 26, 33]
    assert QUESTIONS["best constant"].right == str(lengths.index(min(lengths)))


def test_exactly_the_arcs_with_a_load_above_c_turn_round():
    def lines(c):
        shapes = TwoWayExplorer(NESTED, c)._draw_figure("counters")[0].panels[0].shapes
        return {shape.key: shape.points for shape in shapes if shape.style == "arc"}

    forward = lines(5)
    turned = {key for key, line in lines(2).items() if line == forward[key][::-1]}
    assert turned == {arc_tag(a) for a, load in proofs.load_function(NESTED).items() if load > 2}


@pytest.mark.parametrize(
    ("c", "figure", "words"),
    [
        (4, "counters", "1 component, and 0 nodes"),
        (3, "counters", "2 components, and 2 nodes"),
        (1, "connected", "19: 4 for the transport arcs, 11 for the counters, and 4"),
        (1, "flow", "F(1) = 11"),
        (1, "one car", "p1⁺ → D → q4⁻"),
        (1, "prices", "2, 2, 2, 4, 6 high"),
        (1, "middle", "4, 2, 2, 2, 4 high"),
        (1, "extra node", "because it needs open tours"),
    ],
)
def test_the_figures_state_their_facts(c, figure, words):
    assert words in caption(TwoWayExplorer(NESTED, c), figure)


def test_the_slider_and_the_figures_follow_an_edit():
    explorer = TwoWayExplorer(NESTED, 5)
    explorer.set(pattern="+++---")
    assert explorer.controls["c"].value == 4
    assert "for c = 4" in explorer._shown.panels[0].title
    assert "3, 2, 2, 3 high" in caption(explorer, "middle")


@pytest.mark.parametrize(
    ("c", "ends", "prices"), [(0, ["D1"], "2, 2, 4"), (1, ["D1", "D2"], "1, 3, 3")]
)
def test_open_tours_have_a_walk_for_both_constants(c, ends, prices):
    explorer = TwoWayExplorer(open_case(), c)
    last = {step.driver: step.head.station for step in explorer.walk.steps}
    assert sorted(last.values()) == ends
    assert prices in caption(explorer, "prices")


def test_on_open_tours_the_flow_needs_the_constant_0():
    assert "because the tours are open" in caption(TwoWayExplorer(open_case(), 1), "flow")


def test_one_way_roads_are_refused():
    check_cannot_start(TwoWayExplorer(proofs.nested_loops(1, 2)), "two-way roads")


def test_a_constant_out_of_range_is_refused():
    with pytest.raises(rl.InputError, match="c must"):
        TwoWayExplorer("+-", 3)
