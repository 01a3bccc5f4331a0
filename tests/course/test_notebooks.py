import json
import re
from itertools import pairwise

import cvxpy as cp
import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

import relocation_lab as rl
from relocation_lab import course, exercises, proofs
from relocation_lab.exercises.marking import CHECKS
from relocation_lab.exercises.predictions import QUESTIONS
from relocation_lab.proofs import Case
from tests.support import ROOT, optimum, run

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
QUICK = ("00", "16")  # the start page, and the lesson that runs fastest
CHECK_CALL = re.compile(r'exercises\.check\("([^"]+)", .*\)')


def is_solution(cell):
    return "solution" in cell.metadata.get("tags", ())


@pytest.mark.parametrize(
    "path",
    [
        pytest.param(p, id=p.stem, marks=() if p.stem[:2] in QUICK else pytest.mark.slow)
        for p in NOTEBOOKS
    ],
)
def test_it_runs_and_its_solutions_pass(path, tmp_path):
    notebook, cells = nbformat.read(path, as_version=4), []
    for cell in notebook.cells:
        if is_solution(cell) and "model answer" not in cell.source:
            code = re.search(r"```python\n(.*?)```", cell.source, re.DOTALL)[1]
            check = CHECK_CALL.search(cells[-1].source)[0]
            cell = nbformat.v4.new_code_cell(
                f"{code}\nfeedback = {check}\nassert feedback, feedback"
            )
        cells.append(cell)
    notebook.cells = cells
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert not [o.text for o in outputs if o.get("name") == "stderr"]
    shown = " ".join(str(output.get("data", {}).get("text/html", "")) for output in outputs)
    assert not re.findall(r"&lt;(?:Case|Instance)|\d[₀-₉]|(?<!var)\(--[a-z]+", shown)
    assert not [o for o in outputs if "⚠" in o.get("data", {}).get("text/plain", "")]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not any(tmp_path.iterdir())
    notebook.metadata.pop("widgets", None)  # which JupyterLab does not save
    assert len(nbformat.writes(notebook).encode()) < 1_200_000


@each_notebook
def test_it_reads_well_without_running(path):
    text = path.read_text("utf-8")
    notebook = nbformat.reads(text, as_version=4)
    assert path.stat().st_size < 1_200_000
    assert "widgets" not in notebook.metadata
    assert "widget-view" not in text
    assert not re.search(r"site-packages|ipykernel_\d|/tmp/|/home/", text)
    for cell in notebook.cells:
        assert cell.cell_type != "code" or cell.execution_count
        assert not [
            o
            for o in cell.get("outputs", [])
            if o.output_type == "error" or o.get("name") == "stderr"
        ]
        if re.search(r"widgets\.[A-Z]\w+\(", cell.source) and cell.cell_type == "code":
            assert "image/png" in cell.outputs[-1].data
    for link in re.findall(r"\]\(([\w-]+\.ipynb)\)", text):
        assert (path.parent / link).exists()


def test_each_lesson_has_three_exercises_with_hint_solution_and_check():
    numbers = []
    for path in NOTEBOOKS[1:]:
        cells = nbformat.read(path, as_version=4).cells
        found = [number for cell in cells for number in CHECK_CALL.findall(cell.source)]
        hints = sum("<summary>Hint" in cell.source for cell in cells)
        written = sum("(write a proof)" in cell.source for cell in cells)
        assert len(found) + written == hints == sum(map(is_solution, cells)) >= 3
        numbers += found
    assert sorted(numbers) == sorted(CHECKS)


CITY, RING = rl.examples.figure_2(), rl.examples.depot_loan()
TOWN = rl.generate.city(50, 20, convoy_capacity=10, horizon=100, seed=7)

# A plausible wrong answer to each exercise, and words of its explanation.
WRONG = {
    "1.1": (18, "L = 2"),
    "1.2": (rl.solve(CITY, rounds=2).schedule, "has length 19"),
    "1.3": (10, "station 'd'"),
    "2.1": (38, "both directions"),
    "2.2": (6, "integer optimum"),
    "2.3": (RING, "not symmetric"),
    "3.1": (17, "optimal schedule"),
    "3.2": (2, "convoy is full"),
    "3.3": ([0, 0, 1, 2], "each of 0 to 3"),
    "4.1": ("++++----", "in their order"),
    "4.2": (lambda pattern: pattern.count("+"), "gives 2, not 1"),
    "4.3": ("++++----", "4 like actions"),
    "5.1": ([2, 1, 1, 1, 2, 1, 2], "q1⁻ → p2⁺"),
    "5.2": (Case.from_pattern("+++---"), "reaches 3"),
    "5.3": ("a", "any order"),
    "6.1": ("++++----", "3 actions inside"),
    "6.2": (lambda pattern, assignment: assignment[9], "raises IndexError"),
    "6.3": ("a", "long requests"),
    "7.1": (19, "paper prints 19"),
    "7.2": (rl.examples.insertion_trap(), "needs L ≥ 2"),
    "7.3": ("a", "every assignment"),
    "8.1": (5, "stays at home"),
    "8.2": (Case.from_pattern("+-|+-"), "No request leads"),
    "8.3": ("c", "counts steps"),
    "9.1": (63, "exactly 10"),
    "9.2": (7, "ends at D2"),
    "9.3": (rl.examples.example_5(100, convoy_capacity=2), "all the cars"),
    "10.1": (8, "tours alone"),
    "10.2": (lambda case: True, "gives True, not False"),
    "10.3": (rl.examples.high_street().replace(convoy_capacity=3), "is optimal"),
    "11.1": (0.2, "the gap"),
    "11.2": (rl.solve(TOWN, rounds=1).schedule, "certified gap"),
    "11.3": (4, "400 at most"),
    "12.1": ([6, 6, 6], "unequally"),
    "12.2": (RING, "tasks came out"),
    "12.3": ("c", "kilometres"),
    "13.1": (17, "need only reach"),
    "13.2": (RING, "not symmetric"),
    "13.3": (10, "one of the cycle's"),
    "14.1": (22.5, "lesson 3"),
    "14.2": (4, "within a stop"),
    "14.3": (CITY, "never is"),
    "15.1": (12, "counter 0"),
    "15.2": (Case.from_pattern("+-+-", [1, 0]), "2 components"),
    "15.3": ("d", "2L − 1 = 5"),
    "16.1": (50, "only 3"),
    "16.2": ([(1, 1, 1), (2, 2, 2), (1, 2, 1), (2, 1, 2)], "t1, t2 form a perfect matching"),
    "16.3": ("b", "digits"),
    "3.4": ("dfcaeb", "(c) is false"),
    "4.4": ("caeb", "(e) rests on a line that is missing"),
    "5.4": ("bfead", "(f) rests on a line that comes later"),
    "5.5": ((3, Case.from_pattern("+-+-")), "on your case it holds"),
    "6.4": ((3, "++-+--"), "Line 3 is sound"),
    "7.4": ((3, RING), "here M = 2"),
    "load": (
        lambda pattern: [0, *(int(s == "+") for s in pattern)],
        "p2⁺ → q1⁻ is 1. It should be 2",
    ),
    "walk": (lambda size, drop_of: [*iter(lambda: 0, 1)], "(3, {1: 2}) does not seem to end"),
    "counter": (
        lambda size, steps: [sum(step[0] == i for step in steps) for i in range(size)],
        "p1⁺ → q1⁻ is 1. It should be 0",
    ),
    "first in, first out": (
        lambda pattern: {
            i: pattern.index("-", i) + 1 for i, s in enumerate(pattern, 1) if s == "+"
        },
        "You send the car of p2⁺ to q1⁻. At q2⁻",
    ),
    "insertion": (lambda path, loads, o, u, L: 0, "gives 0, not"),
    "match": (lambda origins, ends, cost: [*zip(origins, ends, strict=True)], "is possible"),
    "insert": (lambda tour, o, u, dist, task, L: [*tour[:-1], o, u, "D"], "Try every option"),
    "loop": (lambda origins, ends, *_: ["D", *origins, *ends, "D"], "With L = 1"),
    "objective": (lambda network, x: sum(x), "but OPT is"),
    "C1": (lambda network, x, y, s: [], "least cost 0"),
    "C2": (lambda network, x, y, s: [y <= network.L * x], "least cost 0"),
    "C3": (lambda network, x, y, s: [x <= 1], "but OPT is"),
    "C4": (lambda network, x, y, s: [], "allows"),
    "C5": (lambda network: cp.Variable(len(network.arcs), nonneg=True), "but OPT is"),
    "coupling": (
        lambda x, y, L: y <= L,
        "x = 0, y = 1 and L = 1, your constraint gives allowed, not forbidden",
    ),
}


@pytest.mark.parametrize("number", CHECKS)
def test_a_wrong_answer_fails_and_is_explained(number):
    answer, words = WRONG[number]
    feedback = exercises.check(number, answer)
    assert feedback.outcome == "wrong"
    assert words in feedback.message
    assert ("<img" in feedback._repr_html_()) == (callable(answer) or number == "5.5")
    assert exercises.check(number, ...).outcome == exercises.check(number, "...").outcome == "open"
    for nonsense in (None, "?", [], -1):
        assert exercises.check(number, nonsense).outcome == "wrong"


@pytest.mark.parametrize(
    ("number", "answer"),
    [
        ("1.1", "26"),
        ("1.2", rl.solve(CITY, "exact")),
        ("2.2", "3/2"),
        ("4.4", "(c), (f), (a), (e), (b)"),
        ("5.1", np.array([2, 1, 2, 1, 2, 1, 2])),
        ("5.3", "C."),
        ("7.2", proofs.nested_loops(2, 3)),
        ("7.2", proofs.worst_case(4, 2, symmetric=False)),
        ("3.4", "dfabe"),
        ("coupling", lambda x, y, L: [y / L <= x, y >= 0]),
        ("load", lambda pattern: np.cumsum([0, *(1 if s == "+" else -1 for s in pattern)])),
    ],
)
def test_a_right_answer_may_be_large_or_written_otherwise(number, answer):
    assert (feedback := exercises.check(number, answer)).outcome == "right", feedback


@pytest.mark.parametrize(
    ("number", "case"), [("7.2", proofs.nested_loops(2, 5)), ("13.2", proofs.long_cycles(3, 6))]
)
def test_an_answer_that_is_too_large_to_verify_is_accepted_as_unproved(number, case):
    feedback = exercises.check(number, case.instance)
    assert feedback
    assert feedback.outcome == "likely"
    assert "not proved" in str(feedback)


def test_bad_input_shows_the_readers_line_and_the_message_alone(tmp_path):
    source = "import relocation_lab as rl\nrl.load([{'id': 'a'}], convoy_capacity=1)"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    NotebookClient(notebook, allow_errors=True).execute()
    line, message = notebook.cells[0].outputs[0].traceback
    assert line.startswith("line 2: rl.load(")
    assert message.startswith("InputError: ")


def test_a_large_instance_does_not_pass_for_being_large():
    feedback = exercises.check("7.2", rl.examples.one_way_grid(4).replace(convoy_capacity=2))
    assert not feedback
    assert "too large to route exactly" in feedback.message


def test_no_prediction_gives_its_answer_away_in_the_saved_notebook():
    asked = []
    for path in NOTEBOOKS:
        cells = nbformat.read(path, as_version=4).cells
        for cell, following in pairwise(cells):
            if "> **Predict.**" in cell.source:
                asked.append(name := re.search(r'predict\("([^"]+)"', following.source)[1])
                (output,) = following.outputs
                assert output.data == {"text/plain": repr(exercises.predict(name))}
    assert sorted(asked) == sorted(QUESTIONS)


def test_the_predictions_answers_are_what_the_package_computes():
    def listed(function):
        return ", ".join(map(str, function.values()))

    uniform = proofs.uniform_tour(rl.build_tour(CITY, [("b", 2), ("d", -1), ("a", -1)]))
    walk = proofs.algorithm_2(Case.from_pattern("+-+-", [1, 0]))
    computed = {
        "street": optimum(rl.examples.high_street()),
        "ring": optimum(RING),
        "uniform": f"{len(uniform.moves(CITY))} moves, length {uniform.length}",
        "counters": listed(proofs.traverse_counter(walk)),
        "estimate": listed(proofs.transport_estimate(Case.from_pattern("++-+--"))),
        "nested": round(4 * proofs.chain(proofs.nested_loops(2, 2).instance).ratio),
    }
    assert {name: QUESTIONS[name].right for name in computed} == {
        name: str(value) for name, value in computed.items()
    }
    d = CITY.distance
    assert d("b", "a") + d("f", "c") == d("f", "a") + d("b", "c")


def test_in_a_notebook_messages_name_arguments_and_not_flags(monkeypatch):
    monkeypatch.setattr("relocation_lab.formats.message_parts.in_a_notebook", lambda: True)
    table = [{"id": "a", "x": 0, "y": 0, "Tonight": 0}]
    with pytest.raises(rl.InputError, match=re.escape('columns={"start": "NAME"}')):
        rl.load(table)
    notes = str(rl.load(table, columns={"start": "Tonight"}, convoy_capacity=1))
    assert "(drivers=…)" in notes
    assert "--" not in notes


def test_student_copies_have_no_solutions(tmp_path):
    assert run("lab", tmp_path, "--student", "--copy-only").exit_code == 0
    for path in NOTEBOOKS:
        original, copy = (json.loads(p.read_text("utf-8")) for p in (path, tmp_path / path.name))
        nbformat.validate(copy)
        assert copy["cells"] == [
            c for c in original["cells"] if "<summary>Solution" not in "".join(c["source"])
        ]


def test_lab_never_overwrites_a_notebook(tmp_path, monkeypatch):
    (mine := tmp_path / course.START_PAGE).write_text("my work")
    opened = []
    monkeypatch.setattr("relocation_lab.cli.launch", lambda folder, _: opened.append(folder))
    assert "Left 1 as they were" in run("lab", tmp_path).stderr
    assert mine.read_text() == "my work"
    assert len(list(tmp_path.iterdir())) == len(NOTEBOOKS)
    assert opened == [tmp_path]
    assert run("lab", mine).exit_code == 2
