"""Building a site: read a folder of notebooks, run them, and write their pages."""

import copy
import os
import threading
from collections.abc import Iterable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbconvert.preprocessors import ClearOutputPreprocessor

from ..course import HOME, without_solutions
from ..formats.cells.text import decode, parse_json
from ..formats.files import naming, read_bytes
from ..model import InputError
from ..model.summary import count
from ..progress import progress_line
from .folder import SiteFolder
from .pages import Site
from .recorded import Recorded, read_recording, recording_cell

_MAX_KERNELS = 4
_SECONDS_BETWEEN_REPORTS = 0.5


def build_site(folder: Path, notebooks: Path | None, student: bool) -> str:
    """Run the notebooks, write their pages, and return a sentence that says what was built."""
    notebooks = notebooks or HOME / "notebooks"
    with naming(notebooks):
        if not (paths := sorted(p for p in notebooks.iterdir() if p.suffix == ".ipynb")):
            raise InputError("there are no notebooks in this folder")
    lessons = {path: _read(path) for path in paths}
    copies = {path: _for_download(lesson) for path, lesson in lessons.items()}
    if student:
        copies = {path: without_solutions(text) for path, text in copies.items()}
    downloads = {f"notebooks/{path.name}": text.encode() for path, text in copies.items()}
    target = SiteFolder(folder)
    # Find what is in the way before the long run, as far as that can be known.
    target.require_free([*Site(lessons, {}).files(), *downloads])
    recordings = _run_all(lessons)
    if student:
        lessons = {
            path: nbformat.reads(without_solutions(nbformat.writes(lesson)), 4)
            for path, lesson in lessons.items()
        }
    target.write(Site(lessons, recordings).files() | downloads)
    return f"Built {count(len(lessons), 'notebook')} and the docs. Open {folder / 'index.html'}."


def _for_download(lesson: nbformat.NotebookNode) -> str:
    """Return a notebook's text, without its outputs if they may show the lecturer's kept work."""
    if "<rl-kept-work" in nbformat.writes(lesson):
        lesson, _ = ClearOutputPreprocessor().preprocess(copy.deepcopy(lesson), {})
    return nbformat.writes(lesson) + "\n"


def _read(path: Path) -> nbformat.NotebookNode:
    with naming(path):
        parse_json(text := decode(read_bytes(path)))  # for a message that names the line
        try:
            notebook = nbformat.reads(text, 4)
            nbformat.validate(notebook)
        except (ValueError, TypeError, AttributeError, nbformat.ValidationError) as error:
            raise InputError(f"this is not a notebook: {error!s:.200}") from None
    return notebook


def _run_all(lessons: dict[Path, nbformat.NotebookNode]) -> dict[Path, Recorded]:
    """Run the notebooks in place, since a saved one has only a still picture of each explorer."""
    stop = threading.Event()
    with ThreadPoolExecutor(min(_MAX_KERNELS, os.cpu_count() or 1)) as pool:
        runs = {path: pool.submit(_run, path, lesson, stop) for path, lesson in lessons.items()}
        waiting: Iterable = runs.values()
        try:
            with progress_line("site", None, True) as listener:
                while waiting:
                    done, waiting = wait(waiting, _SECONDS_BETWEEN_REPORTS, FIRST_EXCEPTION)
                    for future in done:
                        future.result()
                    if listener:
                        listener(f"{count(len(waiting), 'notebook')} still to run")
        finally:
            stop.set()
    return {path: run.result() for path, run in runs.items()}


def _run(path: Path, notebook: nbformat.NotebookNode, stop: threading.Event) -> Recorded:
    """Run one notebook in place, and record it. It ends before its next cell once `stop` is set."""
    if stop.is_set() or not any(cell.cell_type == "code" for cell in notebook.cells):
        return Recorded()
    notebook.cells.append(recording_cell(notebook))
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
        resources={"metadata": {"path": path.parent}},
        store_widget_state=False,
        record_timing=False,
    )
    with client.setup_kernel():
        for index, cell in enumerate(notebook.cells):
            if stop.is_set():
                return Recorded()
            place = "its recording" if cell is notebook.cells[-1] else f"cell {index + 1}"
            failure = f"{path}: {place} fails, so nothing was written"
            try:
                client.execute_cell(cell, index)
            except CellExecutionError as error:
                raise InputError(f"{failure}: {error.ename}: {error.evalue}") from None
            except DeadKernelError:
                raise InputError(f"{failure}: Python died") from None
    return read_recording(notebook.cells.pop())
