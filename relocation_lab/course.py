"""Find the notebooks, copy them to a folder of the user's, and open JupyterLab on them."""

import json
import os
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from .formats.files import naming, write_atomically
from .model import InputError
from .model.summary import count

START_PAGE = "00-start.ipynb"
_PACKAGE = Path(__file__).parent
# A wheel has the notebooks and the docs inside the package, and a checkout beside it.
HOME = _PACKAGE if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent


def notebooks_for(folder: Path | None, student: bool = False) -> tuple[Path, str]:
    """Copy any missing notebooks into the folder to work in; return it and a short report."""
    originals = HOME / "notebooks"
    in_a_checkout = HOME != _PACKAGE
    if folder is None and in_a_checkout and not student and _can_be_saved(originals):
        return originals, f"The course is in {originals}."
    default_name = "relocation-course-students" if student else "relocation-course"
    folder = folder or _default_folder(default_name)
    texts = {Path(path.name): path.read_text("utf-8") for path in originals.glob("*.ipynb")}
    if student:
        texts = {name: without_solutions(text) for name, text in texts.items()}
    kept = write_missing(folder, texts)
    report = f"Copied {count(len(texts) - len(kept), 'notebook')} to {folder}."
    if kept:
        caution = ", with any solutions in them" if student else ""
        report += f" Left {len(kept)} as they were{caution}."
    return folder, report


def write_missing(folder: Path, files: Mapping[Path, str]) -> list[Path]:
    """Write those of the files that the folder lacks, and return the names of the others."""
    kept = sorted(name for name in files if os.path.lexists(folder / name))
    missing = {folder / name: text for name, text in files.items() if name not in kept}
    for path in missing:
        for parent in path.parents:
            if os.path.lexists(parent) and not os.path.isdir(parent):
                raise InputError(f"{parent} is not a folder; move it, or name another folder")
    for path, text in sorted(missing.items()):
        with naming(f"cannot write {path}"):
            path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text)
    return kept


def _can_be_saved(notebooks: Path) -> bool:
    return all(os.access(path, os.W_OK) for path in (notebooks, *notebooks.glob("*.ipynb")))


def _default_folder(name: str) -> Path:
    """Return the path of `name` in the working folder or, if that is read-only, in the home."""
    here = Path(name)
    return here if os.access(here if here.exists() else ".", os.W_OK) else Path.home() / name


def without_solutions(notebook: str) -> str:
    """Return a notebook's text without the cells that are tagged 'solution'."""
    content = json.loads(notebook)
    cells = content["cells"]
    content["cells"] = [c for c in cells if "solution" not in c["metadata"].get("tags", ())]
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


def launch(folder: Path, options: list[str]) -> None:
    """Run JupyterLab on the start page until the user ends it."""
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in most containers
        options = [*options, "--allow-root"]
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder.resolve()}"]
    command += [f"--LabApp.default_url=/lab/tree/{START_PAGE}", *options]
    if os.name == "nt":  # there, exec would hand the terminal back at once
        sys.exit(subprocess.call(command))
    os.execv(sys.executable, command)
