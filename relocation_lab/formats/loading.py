"""`load` and `save`."""

import warnings
from pathlib import Path

from ..model import InputError, Instance, Result
from ..model.errors import whole_number
from ..model.metric import same_length
from .files import naming, read_bytes, write_atomically
from .native import instance_from_dict, result_from_dict, to_json
from .pdtsp import read_pdtsp
from .text import decode, parse_json


def load(source, *, convoy_capacity=None, drivers=None, depot=None, horizon=None) -> Instance:
    """Read an instance."""
    path = Path(source)
    with naming(source):
        text = decode(read_bytes(path))
        if path.suffix.lower() == ".tsp":
            instance = read_pdtsp(text, path.stem)
        else:
            instance = instance_from_dict(parse_json(text))
        changes = {"convoy_capacity": convoy_capacity, "horizon": horizon}
        if depot is not None or drivers is not None:
            total = len(instance.homes) if drivers is None else whole_number(drivers, "drivers", 1)
            homes = list(dict.fromkeys(instance.homes)) if depot is None else [depot]
            shares = {v: len(range(i, total, len(homes))) for i, v in enumerate(homes)}
            changes["drivers"] = dict(instance.drivers) | shares if depot is None else shares
        return instance.replace(**{k: v for k, v in changes.items() if v is not None})


def load_result(path: str | Path) -> Result:
    """Read a result file. Its schedule is not checked: that takes the instance, and `check`."""
    result, stated = read_result(path)
    if stated is not None and not same_length(stated, result.total_length or 0):
        message = f"{path}: total_length is {stated}, but the tours add up to {result.total_length}"
        warnings.warn(message, stacklevel=2)
    return result


def read_result(path: str | Path) -> tuple[Result, float | None]:
    """A result, and the total length that its file states."""
    with naming(path):
        return result_from_dict(parse_json(decode(read_bytes(Path(path)))))


def save(value: Instance | Result, path: str | Path) -> None:
    """Write an instance or a result as JSON. A failure leaves any old file as it was."""
    if not isinstance(value, Instance | Result):
        raise InputError(f"save takes an Instance or a Result, not {type(value).__name__}")
    write_atomically(path, to_json(value))
