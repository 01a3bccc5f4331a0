"""Programs written against a release keep working. tests/data/release-* is never edited."""

import json

import nbformat
import pytest
from nbclient import NotebookClient

from tests.interface import describe, programs
from tests.support import ROOT

RELEASES = sorted((ROOT / "tests" / "data").glob("release-*"))
CURRENT = programs(ROOT / "notebooks")


def read(release, name):
    return json.loads((release / name).read_text("utf-8"))


def accepts_the_calls_of(now, released):
    """Released parameters keep their places and defaults, and new ones are optional."""
    by_place = [p for p in released if not p.startswith("*")]
    added = set(now) - set(released)
    return (
        now[: len(by_place)] == by_place
        and set(released) <= set(now)
        and all("=" in p or p.startswith("**") for p in added)
    )


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_released_name_argument_and_flag_is_still_there(release):
    now, released = describe(), read(release, "interface.json")
    assert not released.keys() - now.keys()
    assert not [name for name in released if not accepts_the_calls_of(now[name], released[name])]


@pytest.mark.parametrize(
    ("now", "fine"),
    [
        (["a", "b=1", "d=0", "*c=2", "*e=3"], True),
        (["b=1", "a", "*c=2"], False),
        (["a", "b=5", "*c=2"], False),
        (["a", "b=1"], False),
        (["a", "b=1", "*c=2", "*e"], False),
    ],
)
def test_what_counts_as_a_break(now, fine):
    assert accepts_the_calls_of(now, ["a", "b=1", "*c=2"]) == fine


@pytest.mark.slow
@pytest.mark.parametrize(
    "cells",
    [
        pytest.param(cells, id=f"{release.name}-{name}")
        for release in RELEASES
        for name, cells in read(release, "notebooks.json").items()
        if cells != CURRENT.get(name)  # which the course's own tests run
    ],
)
def test_a_students_copy_of_a_released_notebook_runs(cells, tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    assert not [o for o in outputs if "⚠" in o.get("data", {}).get("text/plain", "")]
    assert any("image/png" in output.get("data", {}) for output in outputs)
