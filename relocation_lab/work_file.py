"""The file in which a lesson keeps the reader's edits and guesses."""

import hashlib
import json
import uuid
from collections import Counter
from pathlib import Path
from typing import Any

from IPython import get_ipython

from .formats.cells.text import decode, parse_json
from .formats.files import naming, read_bytes, write_atomically
from .model import InputError

FORMAT = 1
_KEY_DIGITS = 16  # of a description's hash; saved work holds such keys


class WorkFile:
    """Entries by key. The file is read before each write, so two kernels keep each other's."""

    current: "WorkFile | None" = None  # the one that `keep_work` has named

    def __init__(self, path: Path) -> None:
        self.path, self._made = path, Counter[tuple[str, str]]()
        self.link = uuid.uuid4().hex  # by which the page finds its way back here

    def key(self, description: str) -> str:
        """Name a thing that the running cell makes. Every run of the cell gives the same names."""
        cell, run = running_cell()
        self._made[run, description] += 1
        digest = hashlib.sha256(ascii(description).encode()).hexdigest()[:_KEY_DIGITS]
        return f"{cell} {digest} {self._made[run, description]}"

    def read(self) -> tuple[dict[str, Any], str]:
        """Return the entries, and what is wrong with the file if it cannot be read."""
        try:
            with naming(self.path.name):
                if not self.path.exists():
                    return {}, ""
                match parse_json(decode(read_bytes(self.path))):
                    case {"format": number, "work": dict(entries)} if number == FORMAT:
                        return entries, ""
                raise InputError(f"this is not kept work of format {FORMAT}")
        except InputError as error:
            return {}, f"⚠ Work is not kept until you mend this file or start again: {error}"

    def write(self, key: str, entry: Any) -> str:
        """Keep an entry, or forget it if it is None. Return what went wrong, if anything did."""
        entries, problem = self.read()
        if not problem and entries.get(key) != entry:
            work = {k: v for k, v in (entries | {key: entry}).items() if v is not None}
            try:
                write_atomically(self.path, json.dumps({"format": FORMAT, "work": work}))
            except InputError as error:
                return f"⚠ This is not kept: {error}"
        return problem

    def set_aside(self) -> str:
        """Rename the file, so that the lesson starts again. Return what to tell the reader."""
        try:
            if self.path.exists():
                self.path.replace(f"{self.path}.old")
        except OSError as error:
            return f"⚠ {self.path.name} cannot be set aside: {error.strerror}"
        return "Your work is set aside. Choose Run ▸ Run All Cells to start again."


def running_cell() -> tuple[str, str]:
    """The id of the cell that is running, and that of this run of it."""
    kernel = getattr(get_ipython(), "kernel", None)
    request = kernel.get_parent() if kernel else {}
    return request.get("metadata", {}).get("cellId", ""), request.get("msg_id", "")
