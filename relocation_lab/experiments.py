"""Run instances × methods × seeds into a tidy table that survives an interruption."""

import hashlib
import json
import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from contextlib import ExitStack, nullcontext, suppress
from itertools import count
from pathlib import Path
from typing import Any

import pandas as pd

from .api import find_solver, solve
from .formats.files import naming, write_atomically
from .formats.stop_lists import as_cell, from_cell
from .model import InputError, Instance
from .model.instance import require_instance
from .progress import progress_line
from .solvers.running.budget import INTERRUPTED, Budget
from .workers import ctrl_c_held_back, local_workers

__all__ = ["run"]

_POLL_SECONDS = 0.1  # how soon Ctrl-C is noticed
_KEY_DIGITS = 16  # of a run's hash; saved tables hold such keys
_TEXT = ["instance", "method", "status", "reason", "key"]
_COLUMNS = ["instance", "unbalanced", "cars", "convoy_capacity", "method", "seed", "status"]
_COLUMNS += ["total_length", "lower_bound", "tours", "seconds", "reason", "key"]


def run(
    instances: Iterable[Instance],
    methods: Iterable[str] | Mapping[str, Mapping[str, Any]] = ("reopt",),
    seeds: Iterable[int] = (0,),
    *,
    csv: str | Path | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Solve every instance by every method with every seed, and tabulate the runs.

    Ctrl-C ends all runs, and returns the finished ones with a warning.

    Parameters
    ----------
    instances
        The instances to solve. One without a name is called 'instance-1' and so on, by its
        position.
    methods
        Names of methods of `solve`, such as 'reopt', 'search' and 'exact', or a mapping from a
        label to keyword arguments of `solve`. Where those arguments have no 'method', the label is
        the method. A heuristic's `lower_bound` is NaN unless they include ``"bound": True``.
    seeds
        The seeds with which each method runs on each instance.
    csv
        A file that is updated after each run. Runs that it already holds are not repeated, so an
        interrupted experiment can be resumed. By default nothing is saved.
    executor
        Any `concurrent.futures` executor. The default is local processes; in a script these need
        the guard `if __name__ == "__main__"`.
    progress
        Whether an experiment of more than two seconds shows a progress line.

    Returns
    -------
    pandas.DataFrame
        One row for each run. The columns `instance`, `unbalanced`, `cars` (to move) and
        `convoy_capacity` describe the instance; `method` (the label) and `seed` the run; and
        `status`, `total_length`, `lower_bound`, `tours` (of busy drivers), `seconds` and `reason`
        its result. The status is 'refused' where `solve` raised an `InputError`. `key` identifies
        the run: it is a hash of the instance's content, the label, the arguments and the seed.

    Raises
    ------
    InputError
        If a method or an option is unknown, or `csv` cannot be written or is not a table of runs.

    Examples
    --------
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> from relocation_lab import examples
    >>> methods = {"one round": {"method": "reopt", "rounds": 1}, "best": {"method": "exact"}}
    >>> run([examples.figure_2()], methods, executor=ThreadPoolExecutor(1)).total_length.tolist()
    [22.0, 17.0]
    """
    if not isinstance(instances, Iterable) or not isinstance(seeds, Iterable):
        raise InputError("instances and seeds must be lists, also of one item")
    planned = _plan(instances, methods, list(seeds))
    rows = _read(Path(csv)) if csv and Path(csv).exists() else {}
    runs_file = _RunsFile(Path(csv), rows) if csv else None
    stop = Budget()
    with stop.ending_on_ctrl_c(), ExitStack() as stack:
        pool = executor or stack.enter_context(local_workers())
        with nullcontext() if executor else ctrl_c_held_back():
            waiting = {pool.submit(_one_run, *planned[k]): k for k in planned if k not in rows}
        if executor:  # local workers are terminated instead
            for future in waiting:
                stack.callback(future.cancel)
        listener = stack.enter_context(progress_line("experiment", None, progress))
        with suppress(KeyboardInterrupt):
            while waiting and not stop.expired:
                done = wait(waiting, _POLL_SECONDS, FIRST_COMPLETED).done
                # In the order of the plan, so that an interrupted run drops none before it.
                for future in [one for one in waiting if one in done]:
                    key = waiting.pop(future)
                    if (row := future.result())["reason"].startswith(INTERRUPTED):
                        raise KeyboardInterrupt
                    rows[key] = row | {"key": key}
                    if runs_file:
                        runs_file.save()
                if listener:
                    listener(f"{len(planned) - len(waiting)} of {len(planned)} runs")
    if (finished := len(rows.keys() & planned.keys())) < len(planned):
        warnings.warn(f"interrupted after {finished} of {len(planned)} runs", stacklevel=2)
    return _table(rows[key] for key in planned if key in rows)


class _RunsFile:
    """Saves the rows. While a spreadsheet locks the file, they go to a copy beside it."""

    def __init__(self, path: Path, rows: dict[str, dict[str, Any]]) -> None:
        self.path, self.rows = path, rows
        self.copy: Path | None = None
        self.save()  # an unwritable path should fail before the work, not after it

    def save(self) -> None:
        try:
            _write(self.path, self.rows)
        except InputError as error:
            if not self.path.is_file():
                raise
            if not self.copy:
                names = (self.path.with_stem(f"{self.path.stem}-copy-{i}") for i in count(1))
                self.copy = next(name for name in names if not name.exists())
                message = f"{error}. Is it open in a spreadsheet? The runs go to {self.copy.name}."
                warnings.warn(message, stacklevel=3)
            _write(self.copy, self.rows)
        else:
            if self.copy:
                self.copy.unlink(missing_ok=True)
            self.copy = None


def _plan(instances: Iterable[Instance], methods: Any, seeds: list[int]) -> dict[str, tuple]:
    """Return the arguments of `_one_run` for every run, by the run's key."""
    if not isinstance(methods, Mapping):
        methods = {name: {} for name in ([methods] if isinstance(methods, str) else methods)}
    settings = {str(label): {"method": label, **arguments} for label, arguments in methods.items()}
    for arguments in settings.values():
        find_solver(arguments["method"], arguments.keys() - {"method", "time_limit", "bound"})
    planned = {}
    for position, instance in enumerate(instances, 1):
        content = json.dumps(require_instance(instance).to_dict()).encode()
        instance = instance if instance.name else instance.replace(name=f"instance-{position}")
        for label, arguments in settings.items():
            for seed in map(int, seeds):
                details = json.dumps([label, arguments, seed], sort_keys=True, default=str).encode()
                # The letter keeps a spreadsheet from reading the key as a number.
                key = "k" + hashlib.sha256(content + details).hexdigest()[:_KEY_DIGITS]
                planned[key] = (instance, label, arguments, seed)
    return planned


def _one_run(
    instance: Instance, label: str, arguments: dict[str, Any], seed: int
) -> dict[str, Any]:
    """Solve one instance, and return its row of the table without the key."""
    row = {"instance": instance.name, "method": label, "seed": seed}
    row |= {"unbalanced": len(instance.tasks), "cars": instance.cars_to_move}
    row |= {"convoy_capacity": instance.convoy_capacity}
    try:
        result = solve(instance, seed=seed, progress=False, **arguments)
    except InputError as error:
        return row | {"status": "refused", "reason": str(error)}
    tours = len(result.schedule.busy_tours) if result.schedule else None
    fields = ("status", "total_length", "lower_bound", "seconds", "reason")
    return row | {"tours": tours} | {field: getattr(result, field) for field in fields}


def _table(rows: Iterable[dict[str, Any]]) -> pd.DataFrame:
    numbers = dict.fromkeys(["total_length", "lower_bound", "seconds"], "float64")
    return pd.DataFrame(list(rows), columns=_COLUMNS).astype(numbers | {"tours": "Int64"})


def _write(path: str | Path, rows: dict[str, dict[str, Any]]) -> None:
    safe = (row | {column: as_cell(row[column]) for column in _TEXT} for row in rows.values())
    write_atomically(path, _table(safe).to_csv(index=False))


def _read(path: Path) -> dict[str, dict[str, Any]]:
    with naming(path):
        try:
            blank = {column: [""] for column in _COLUMNS if column not in _TEXT}
            types = dict.fromkeys(_TEXT, str)
            table = pd.read_csv(path, dtype=types, keep_default_na=False, na_values=blank)
            if list(table.columns) != _COLUMNS:
                raise ValueError(f"its columns must be {', '.join(_COLUMNS)}")
            table[_TEXT] = table[_TEXT].map(from_cell)
            return {row["key"]: row for row in _table(table.to_dict("records")).to_dict("records")}
        except (ValueError, TypeError) as error:
            message = f"this is not a table of runs ({error}). It was left as it is; name another."
            raise InputError(message) from None
