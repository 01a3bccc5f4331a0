"""Copy the course for nbgrader, with its settings and source assignments, to a user's folder."""

from pathlib import Path

from .course import HOME, write_missing
from .model.summary import count

# In a wheel, the folder needs another name than this module beside it.
_IN_A_WHEEL = HOME / "homework-course"
_ORIGINALS = _IN_A_WHEEL if _IN_A_WHEEL.is_dir() else HOME / "homework"


def write_homework(folder: Path) -> list[str]:
    """Write the files of the course that the folder lacks, and return the lines of a report."""
    originals = [*_ORIGINALS.glob("*.py"), *_ORIGINALS.glob("source/*/*.ipynb")]
    texts = {path.relative_to(_ORIGINALS): path.read_text("utf-8") for path in originals}
    kept = write_missing(folder, texts)
    return [
        f"Wrote {count(len(texts) - len(kept), 'file')} to {folder}.",
        *(f"Left {name} as it was." for name in kept),
        "Do not hand out the notebooks in source/: they hold the solutions.",
        'For a student copy, install the extra "homework", and run this in that folder:',
        "nbgrader generate_assignment methods",
    ]
