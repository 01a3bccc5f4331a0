"""Parts of messages: an option as its reader would type it, a list of names, and warnings.

An option is spelt as a flag of the command line, or in a notebook as an argument of `load`.
"""

import json
import warnings
from collections.abc import Sequence
from shlex import quote

from ..model.summary import show
from ..progress import in_a_notebook

_IRREGULAR = {"--column": "columns=…", "--include-closed": "include_closed=True"}


def option(flag: str, argument: str = "") -> str:
    """Return a flag such as `--distances FILE`, or in a notebook the argument of `load` for it."""
    name = flag.split()[0].removeprefix("--").replace("-", "_")
    return (argument or _IRREGULAR.get(flag, f"{name}=…")) if in_a_notebook() else flag


def column(**headers: str) -> str:
    """Return the option that gives each role to the column with that header."""
    flags = " ".join("--column " + quote(f"{role}={name}") for role, name in headers.items())
    return f"columns={json.dumps(headers, ensure_ascii=False)}" if in_a_notebook() else flags


def a_few(names: Sequence[str], most: int = 4) -> str:
    """Return the first few names, each cut to a readable length, and an ellipsis for the rest."""
    shown = ", ".join(show(name)[:40] for name in names[:most])
    return f"{shown}, …" if len(names) > most else shown


def warn(text: str) -> None:
    """Give a `UserWarning` that points at the caller of the function that warns."""
    warnings.warn(text, stacklevel=3)
