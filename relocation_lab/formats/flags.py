"""Messages name the command line's flags. In a notebook they name `load`'s arguments instead."""

import re
import warnings

from ..progress import in_a_notebook

_ARGUMENTS = {
    r"--convoy L \(in Python, convoy_capacity=L\)": "convoy_capacity=L",
    r"--column (\w+)=(\S+) --column (\w+)=(\S+)": r'columns={"\1": "\2", "\3": "\4"}',
    r"--column '(\w+)=([^']*)'": r'columns={"\1": "\2"}',
    r"--column (\w+)=([^\s):]*[^\s):.;])": r'columns={"\1": "\2"}',
    r"--column\b": "columns=…",
    r"--decimal ([.,])(?!\w)": r'decimal="\1"',
    r"--include-closed": "include_closed=True",
    r"--vehicle-type( ID)?": "vehicle_type=…",
    r"--(drivers|depot|horizon|nearest|near|distances|sheet|decimal|encoding|timeout)\b"
    r"( NAME| FILE)?": r"\1=…",
}


def for_the_reader(text: str) -> str:
    """The text in the terms of where it will be read."""
    for flag, argument in _ARGUMENTS.items() if in_a_notebook() else ():
        text = re.sub(flag, argument, text)
    return text


def warn(text: str) -> None:
    """A warning that names flags."""
    warnings.warn(for_the_reader(text), stacklevel=3)
