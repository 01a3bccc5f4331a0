"""A reader's function: endless, wrong or malformed, in a check and in the explorers."""

import itertools
import re
import sys
import time

import pytest
from jupyter_client.manager import start_new_kernel

import relocation_lab as rl
from relocation_lab import exercises, proofs, widgets
from relocation_lab.exercises.coding_tasks import _InsertionCase
from relocation_lab.exercises.marking import CHECKS
from relocation_lab.solvers.running.endless import Endless, watched

STREET = rl.examples.high_street()
LOOPS = {
    "one line": "while True: pass",
    "helper": "def helper():\n  while True: pass\n helper()",
    "comprehension": "[n for n in itertools.count() if n < 0]",
    "generator": "while True: yield 0",
    "library": "while True: sorted(range(10**5))",
    "sleep": "while True: time.sleep(0.05)",
    "print": "while True: print('again')",
    "swallowed": "while True:\n  try:\n   while True: time.sleep(0.01)\n  except: pass",
    "swallowed once": "try:\n  while True: time.sleep(0.01)\n except: return 0",
}


def function_with(body):
    names = {"itertools": itertools, "time": time}
    exec(f"def function(*_):\n {body}", names)
    return names["function"]


def walk_of(size, drop_of):
    here, unvisited, steps = 0, dict(drop_of), []
    while unvisited or here != 0:
        kind = "transport" if here in unvisited else "tour"
        steps.append((here, unvisited.pop(here, (here + 1) % size), kind))
        here = steps[-1][1]
    return steps


def lap(size, drop_of):
    return [(i, (i + 1) % size, "tour") for i in range(size)]


def wasteful(size, drop_of):
    return walk_of(size, drop_of) + 3 * lap(size, drop_of)


@pytest.fixture
def own_exercise():
    yield exercises.define("mine", seconds=0.1)(lambda answer: f"It gives {answer(1)}.")
    del CHECKS["mine"]


@pytest.mark.parametrize("body", LOOPS.values(), ids=LOOPS)
def test_an_endless_loop_is_answered_in_a_lecturers_check(body, own_exercise, capsys):
    before = sys.gettrace(), sys.stdout
    assert "does not seem to end" in exercises.check("mine", function_with(body)).message
    assert (sys.gettrace(), sys.stdout) == before
    assert len(capsys.readouterr().out) <= 2000


def test_an_error_in_the_students_function_is_the_students(own_exercise):
    feedback = exercises.check("mine", lambda n: n / 0)
    assert feedback.outcome == "wrong"
    assert "Your function raises ZeroDivisionError" in feedback.message
    assert exercises.check("mine", lambda n: ...).outcome == "open"


def test_time_in_which_the_process_gets_no_processor_does_not_count(monkeypatch):
    def starved():
        time.sleep(0.4)
        return "done"

    with pytest.raises(Endless):
        watched(function_with(LOOPS["sleep"]), 0.1)()
    monkeypatch.setattr(time, "process_time", lambda: 0)
    assert watched(starved, 0.1)() == "done"


@pytest.mark.slow
def test_an_interrupted_check_shows_one_line():
    code = (
        "import time; from relocation_lab import exercises\n"
        "@exercises.define('mine')\n"
        "def _(answer): print('started', flush=True); time.sleep(60)\n"
        "exercises.check('mine', 0)"
    )
    manager, client = start_new_kernel()

    def interrupt(message):
        if message["content"].get("name") == "stdout":
            manager.interrupt_kernel()

    try:
        reply = client.execute_interactive(code, output_hook=interrupt, timeout=120)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert reply["content"]["traceback"] == [
        "The check was interrupted, so the answer is not marked."
    ]


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("walk", lap, "In step 2 you take a tour arc from p1⁺ to q1⁻. p1⁺ is a new pickup"),
        ("walk", wasteful, "so the walk is over"),
        ("walk", lambda *_: [], "stops at D, before step 1. But p1⁺ is not served"),
        ("walk", lambda *_: [(1, 1, "tour")], "But the driver is at D"),
        ("walk", lambda *_: [(0, 9, "tour")], "positions from 0 to 2"),
        ("walk", lambda *_: None, "a list of steps"),
        ("load", lambda _: [0, float("nan"), 0], "a list of 3 numbers"),
        ("counter", lambda *_: [1], "a list of 3 numbers"),
        ("first in, first out", lambda _: {0: 1}, "pickups' positions [1]"),
        ("first in, first out", lambda _: {1: 1}, "You send the car of p1⁺ to p1⁺"),
        ("insertion", lambda *_: -1, "No insertion adds that much"),
        ("insertion", lambda *_: "2", "must return a number"),
    ],
)
def test_feedback_names_the_mistake_and_labels_the_right_answer(name, answer, words):
    feedback = exercises.check(name, answer)
    assert words in feedback.message
    assert any("The right" in ax.get_title() for ax in feedback.picture.figure.axes)


def test_the_readers_algorithm_2_gives_the_packages_walk_and_chain():
    explorer = widgets.WalkExplorer("++-+--", walk_of=walk_of)
    explorer.set(drop=2)
    assert explorer.walk == proofs.algorithm_2(explorer.case)
    assert "your walk" in explorer.sentence
    assert widgets.ChainExplorer(STREET, walk_of=walk_of).chain.terms == proofs.chain(STREET).terms


def test_a_wasteful_walk_breaks_lemma_2_and_only_the_last_line():
    assert widgets.WalkExplorer("+-", walk_of=wasteful).evidence.outcome == "broken"
    explorer = widgets.ChainExplorer(STREET, walk_of=wasteful)
    assert [bool(link) for link in explorer.chain.links] == [True] * 5 + [False]
    assert explorer.chain.terms[3].value == explorer.chain.walk.length
    assert "line (4) breaks" in explorer.sentence


EXPLORERS = [(widgets.WalkExplorer, "+-+-"), (widgets.ChainExplorer, STREET)]
each_explorer = pytest.mark.parametrize(("explorer", "subject"), EXPLORERS)


@each_explorer
def test_the_proofs_figures_keep_to_algorithm_2(explorer, subject):
    own, plain = explorer(subject, walk_of=wasteful), explorer(subject)
    for name in explorer._figures:
        assert own._draw_figure(name)[-1].sentence == plain._draw_figure(name)[-1].sentence


@each_explorer
def test_a_skipped_walk_is_the_packages(explorer, subject):
    assert "the package's walk" in explorer(subject, walk_of=lambda *_: ...).sentence


@each_explorer
def test_the_code_rebuilds_an_explorer_with_the_readers_walk(explorer, subject):
    own = explorer(subject, walk_of=wasteful).showing(step=3)
    names = {"rl": rl, "proofs": proofs, "widgets": widgets, "wasteful": wasteful}
    assert eval(own.code, names).sentence == own.sentence


@each_explorer
@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lap, "never takes the transport arc"),
        (lambda *given: walk_of(*given)[:-1], "not at the depot"),
        (lambda *given: walk_of(*given)[1:], "but the driver is at D"),
        (lambda *given: 2 * walk_of(*given), "no unused transport arc"),
        (lambda *_: [(0, 2, "tour")], "no tour arc"),
        (lambda *given: 1000 * lap(*given), "too many"),
        (lambda *_: [0], "a step is (from, to, kind)"),
        (lambda *_: 1 / 0, "raises ZeroDivisionError"),
        (function_with(LOOPS["generator"]), "does not seem to end"),
        ([], "the function itself"),
    ],
)
def test_an_explorer_says_why_it_cannot_show_a_walk(explorer, subject, function, words):
    assert words in explorer(subject, walk_of=function).error


def test_a_slow_import_does_not_count(tmp_path, monkeypatch):
    names = [f"slow_part_{n}" for n in range(20)]
    for name in names:
        (tmp_path / f"{name}.py").write_text("import time; time.sleep(0.04)")
    monkeypatch.syspath_prepend(tmp_path)
    assert watched(function_with(f"import {', '.join(names)}; return 1"), 0.3)() == 1


def test_the_best_insertion_in_words_is_the_one_that_is_drawn():
    # On this street, the new car can be picked up and dropped in several equally short ways.
    case = _InsertionCase.of(2, "+-", [0, 2, 1, 3, 4])
    pickup, drop = map(int, re.findall(r"move (\d+)", str(case.explain(-1))))
    in_words = case.before.routes[0].inserting(rl.Request("o", "u"), pickup, drop)
    assert in_words.path.tolist() == case.after.routes[0].path.tolist()
