"""Pipes that are not UTF-8, folders that cannot be written to, locked files, and Ctrl-C."""

import gc
import json
import os
import signal
import subprocess
import sys
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pytest

import relocation_lab as rl
from relocation_lab import experiments, widgets
from tests.support import run


def test_a_windows_pipe_gets_readable_signs_and_the_folder_stays_clean(tmp_path):
    code = """
import relocation_lab as rl
from relocation_lab import cli, exercises, proofs
city = rl.examples.figure_2()
print(rl.solve(city, "exact").schedule.tours[0].describe(), rl.minimal_matching(city)[0])
print(rl.solve(city), proofs.theorem_3(city.replace(horizon=None)).tightest, proofs.example_1())
print([proofs.example_1()], exercises.predict("street"))
cli.main(["claims", "lemma-2", "--examples", "5"])
"""
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    output = subprocess.check_output([sys.executable, "-c", code], env=environment, cwd=tmp_path)
    assert b"D -> " in output and b"counter <= L+1" in output
    assert b"?" not in output and b"\\u" not in output and not any(tmp_path.iterdir())


def test_json_on_standard_output_is_ascii_and_only_large_instances_get_a_hint(tmp_path):
    (tmp_path / "a.csv").write_text("id,surplus,x,y\nŁódź,1,0,0\nb,-1,1,0", "utf-8")
    solved = run("solve", tmp_path / "a.csv", "--convoy", 1, "--json")
    assert solved.stdout.isascii() and "hint" not in solved.stderr
    assert json.loads(solved.stdout)["tours"][0]["stops"][0]["station"] == "Łódź"
    rl.save(rl.generate.city(100, largest_task=1), path := tmp_path / "large.json")
    assert "--method search" in run("solve", path, "--rounds", 1).stderr
    assert not run("solve", path, "--rounds", 1, "--method", "reopt").stderr


def test_a_kernel_runs_where_numba_cannot_cache_it():
    from relocation_lab.solvers.search.kernels import kernel

    # Numba finds no folder for a function without a file, just as in a read-only package.
    exec(compile("def twice(x): return 2 * x", "nowhere.py", "exec"), names := {})
    assert kernel(names["twice"])(21) == 42


def test_a_locked_csv_loses_no_run(tmp_path, monkeypatch):
    path, replace = tmp_path / "runs.csv", Path.replace

    def locked(draft, target):
        if target == path:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    with ThreadPoolExecutor(1) as pool:
        cities, options = [rl.examples.figure_2()], {"csv": path, "executor": pool}
        experiments.run(cities, ["exact"], [0], **options)
        monkeypatch.setattr(Path, "replace", locked)
        with pytest.warns(UserWarning, match=r"open in a spreadsheet.*runs-copy-1\.csv"):
            assert len(experiments.run(cities, ["exact"], range(3), **options)) == 3
    assert [len(pd.read_csv(p)) for p in (path, tmp_path / "runs-copy-1.csv")] == [1, 3]


@pytest.mark.skipif(os.name == "nt", reason="needs process groups")
@pytest.mark.parametrize("delay", [0.1, 1.5])
def test_ctrl_c_ends_an_experiment_while_its_workers_start_or_run(tmp_path, delay):
    (tmp_path / "long.py").write_text("""
import multiprocessing, signal
import relocation_lab as rl
from relocation_lab import experiments
def cities():
    print(flush=True)
    yield rl.generate.city(30)
if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    table = experiments.run(cities(), {"reopt": {"rounds": 10**9}}, range(9))
    print(len(table), len(multiprocessing.active_children()))
""")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, tmp_path / "long.py"], process_group=0, **pipes) as job:
        try:
            job.stdout.readline()
            time.sleep(delay)
            os.killpg(job.pid, signal.SIGINT)
            output, errors = job.communicate(timeout=60)
        finally:
            if job.poll() is None:
                os.killpg(job.pid, signal.SIGKILL)
    assert output.split() == ["0", "0"] and "interrupted after 0 of 9" in errors
    assert "Traceback" not in errors


def test_a_discarded_explorer_is_freed():
    explorer = widgets.WalkExplorer()
    explorer._repr_mimebundle_()
    explorer.set(step=2)
    parts = [*map(weakref.ref, (explorer, explorer.widget, explorer.controls["step"]))]
    del explorer
    gc.collect(), gc.collect()
    assert not any(part() for part in parts)
