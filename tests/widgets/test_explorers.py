import gc

import ipywidgets
import pytest
from matplotlib.figure import Figure

import relocation_lab as rl
from relocation_lab import proofs, widgets
from relocation_lab.proofs import Case
from tests.support import TRICKY, tricky_instance

STEPPER = [
    ({"step": 2}, None),
    ({"forward": True}, None),
    ({"back": True}, None),
    ({"play": 1}, None),
]
EDITOR = [
    ({"pattern": "+-+-+-"}, None),
    ({"pickup": 1, "drop": 0}, None),
    ({"shuffle": True}, None),
    ({"fifo": True}, None),
]


def stations(*ids):
    return [({f"station {v}": True}, f"at {v} at time") for v in ids]


# For each explorer: moves of its controls, and words that its sentence must then contain.
SCRIPTS = {
    widgets.TourBuilder: [
        *stations(*"febbda"),
        ({"driver": 2, "station f": True}, "Driver 2 picks up 1 car at f at time 1"),
        ({"station c": True}, "Feasible, with total length 17"),
        ({"station c": True}, "Broken rule: drops 1 car that the convoy does not have"),
        ({"undo": True}, "Feasible"),
        ({"clear": True}, "at home"),
        ({"show": "the optimum"}, "the optimum, of length 17"),
    ],
    widgets.FlowExplorer: [
        ({"horizon": 10}, "no flow meets all tasks"),
        ({"horizon": 11, "relaxed": True}, "costs 10.5"),
        ({"model": "preemptive"}, "split into fractions"),
    ],
    widgets.ReOptExplorer: [
        *STEPPER,
        ({"step": 5}, "Round 1 ends with total length 22"),
        ({"step": 6}, "withdraws 4 requests"),
        ({"withdraw": 2}, "withdraws 2 requests"),
        ({"rounds": 1}, "Round 1 ends"),
        ({"seed": 3}, None),
    ],
    widgets.GraphExplorer: [
        ({"view": "transport graph"}, "0 of 2 point backward"),
        ({"order": "2 1"}, "b₂⁺, b₁⁺ in this order takes a walk of length 20"),
        *EDITOR,
    ],
    widgets.WalkExplorer: [
        ({"step": 1}, "follows the tour arc to b₁⁺. Its counter is now 1"),
        *STEPPER,
        ({"step": 99}, "Counter + load is 2 on every arc, and L+1 = 3"),
        ({"start": 2}, "on every arc"),
        ({"end_at_depot": True}, "is not level"),
        *EDITOR,
    ],
    widgets.EstimateExplorer: [
        *STEPPER,
        *EDITOR,
        ({"pickup": 1, "drop": 0}, "exceeds the load by 1 on every arc"),
        ({"fifo": True}, "equals the load"),
    ],
    widgets.DepotsExplorer: [
        ({"step": 2}, "takes its car to q3⁻ in tour 2"),
        *STEPPER[1:],
        ({"step": 99}, "Driver 1 stops at D1. All requests are served, by 1 of 3 drivers"),
        ({"view": "counter and load"}, None),
        ({"fifo": True}, "by 3 of 3 drivers"),
        *EDITOR,
    ],
    widgets.ChainExplorer: [
        *STEPPER,
        ({"step": 3}, "Σ counter·w + matching"),
        ({"step": 6}, "≤ (L+1)·OPT (28 ≤ 42)"),
        ({"step": 0, "origin": 0, "destination": 3, "length": 9}, None),
        ({"reset": True}, "length 14"),
        ({"capacity": 1}, None),
    ],
    widgets.CounterexampleExplorer: [
        ({"x": 63}, "takes 70: a ratio of 10. No theorem"),
        ({"capacity": 2}, "takes 9"),
        ({"capacity": 1, "symmetric": True}, "Theorem 5"),
        ({"symmetric": False, "backhaul": True}, "Theorem 4"),
    ],
    widgets.ConjectureExplorer: [
        ({"max_cars": 2}, "up to 2 cars"),
        ({"examples": 10, "seed": 4, "capacity": 1}, "No counterexample in 10 cases, with L = 1"),
    ],
}


def test_every_explorer_has_a_script():
    assert {kind.__name__ for kind in SCRIPTS} == set(widgets.__all__) - {"show_source"}


@pytest.mark.parametrize("kind", SCRIPTS)
def test_every_control_changes_what_is_shown(kind):
    explorer, moved = kind(), set()
    for values, words in SCRIPTS[kind]:
        before = explorer.picture
        explorer.set(**values)
        assert not explorer.error, values
        assert explorer.picture != before and explorer.picture.startswith(b"\x89PNG"), values
        assert (words or "") in explorer.sentence
        moved |= values.keys()
    assert moved == explorer.controls.keys()


@pytest.mark.parametrize("kind", SCRIPTS)
def test_only_precomputed_steps_follow_a_drag(kind):
    for name, control in kind().controls.items():
        if isinstance(control, ipywidgets.IntSlider):
            assert control.continuous_update == (name == "step")


@pytest.mark.parametrize("kind", [widgets.ReOptExplorer, widgets.ChainExplorer])
def test_a_picture_keeps_nothing_of_the_one_before(kind):
    stepped, direct = kind(), kind()
    for step in (5, 6, 3, 1, 5):
        stepped._frames.clear()
        stepped.set(step=step)
    direct.set(step=5)
    assert stepped.picture == direct.picture


def test_state_is_there_for_the_next_cell():
    explorer = widgets.WalkExplorer("+-+-+-")
    explorer.set(pickup=2, drop=0, step=99)
    assert explorer.case == Case.from_pattern("+-+-+-", [2, 1, 0])
    assert explorer.counter == proofs.traverse_counter(proofs.algorithm_2(explorer.case))


def test_an_error_shows_inside_and_goes_away():
    explorer = widgets.WalkExplorer()
    for pattern, words in (("+--", "empty convoy"), ("+-|+-", "one tour")):
        explorer.set(pattern=pattern)
        assert words in explorer.error and words in explorer._text.value
    explorer.set(pattern="+-")
    assert not explorer.error and explorer.case.pattern == "+-"
    assert "too large" in widgets.ChainExplorer(rl.generate.city(40)).error
    assert "ZeroDivisionError" in widgets.ConjectureExplorer(lambda case: 1 / 0).error
    street = rl.examples.high_street()
    assert (
        "whole numbers"
        in widgets.FlowExplorer(street.replace(distances=street.distances / 2)).error
    )


def test_a_counterexample_is_drawn():
    explorer = widgets.ConjectureExplorer(lambda case: proofs.lemma_1(case, sharpen=2), max_cars=3)
    assert "Refuted" in explorer.sentence
    assert explorer._axes[0].get_title() == "Smallest counterexample: 1 > 0"


def test_stepping_leaks_no_figure():
    def figures():
        gc.collect()
        return sum(type(thing) is Figure for thing in gc.get_objects())

    explorer = widgets.WalkExplorer()
    before = figures()
    for step in range(6):
        explorer.set(step=step)
    assert figures() <= before


@pytest.mark.parametrize(
    "kind", [widgets.TourBuilder, widgets.FlowExplorer, widgets.ReOptExplorer, widgets.WalkExplorer]
)
def test_a_readers_own_instance_with_a_tricky_name(kind):
    instance = tricky_instance()
    case = Case.from_schedule(instance, rl.solve(instance).schedule)
    explorer = kind(case if kind is widgets.WalkExplorer else instance)
    explorer.set(**{name: 1 for name in ("step", f"station {TRICKY}") if name in explorer.controls})
    assert not explorer.error and TRICKY in explorer.sentence
    assert "&lt;b&gt;<span>$</span>" in explorer._text.value
    assert explorer._repr_mimebundle_()[0]["image/png"].startswith(b"\x89PNG")
