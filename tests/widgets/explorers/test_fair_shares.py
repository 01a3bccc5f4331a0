import pytest

from relocation_lab.widgets import SharesExplorer
from relocation_lab.widgets.figures.fair_targets import FIGURES
from tests.widgets.checks import (
    check_every_control,
    check_proof,
    move,
)

# A solver gets a few seconds from an explorer, which a busy machine may not have.
pytestmark = pytest.mark.usefixtures("stopped_clock")


def test_every_control_changes_what_is_shown():
    check_every_control(SharesExplorer)


def test_each_step_of_the_proof_states_its_fact():
    facts = {"Fair targets": ["2 vehicles left", "here 5", "at 2 stations"]}
    check_proof(SharesExplorer(), facts)


def test_the_targets_add_up_to_the_vehicles():
    explorer = SharesExplorer()
    move(explorer, vehicles=30)
    assert "the total is 30" in explorer.sentence


def test_rounding_down_leaves_vehicles_over():
    explorer = SharesExplorer()
    explorer.set(vehicles=30)
    move(explorer, step=0)
    assert "left over" in explorer.sentence


def numbers(explorer, figure):
    (chart,) = explorer._draw_figure(figure)[-1].panels
    return [float(shape.text) for shape in chart.shapes if shape.style == "number"]


def test_the_figures_show_the_shares_the_remainders_and_the_targets():
    explorer = SharesExplorer([10, 15, 8, 22, 12], 17)
    assert numbers(explorer, "rounded down") == [2.54, 3.81, 2.03, 5.58, 3.04]
    assert numbers(explorer, "remainders") == [0.54, 0.81, 0.03, 0.58, 0.04]
    assert numbers(explorer, "targets") == [2, 4, 2, 6, 3]


def test_integer_shares_leave_nothing_to_hand_out():
    explorer = SharesExplorer([10, 20, 30], 17)
    explorer.set(vehicles=18)
    assert numbers(explorer, "remainders") == [0, 0, 0]
    assert numbers(explorer, "targets") == [3, 6, 9]


@pytest.mark.parametrize("name", FIGURES)
def test_the_docks_can_be_edited_in_each_figure(name):
    (frame,) = SharesExplorer([1, 2], 0)._draw_figure(name)
    texts = {shape.key: shape.text for shape in frame.panels[0].shapes}
    assert [texts[key] for key in frame.touches] == ["1", "2"]
