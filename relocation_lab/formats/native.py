"""Our own JSON files, format 1: instances and results.

This module checks a file's shape. The model checks the values, for Python users too.
"""

import json
from collections.abc import Collection, Mapping
from dataclasses import fields
from typing import Any, get_args

from ..model import Action, InputError, Instance, Result, Schedule, Station, Tour
from ..model.errors import as_integer, did_you_mean, number
from ..model.instance import FORMAT
from ..model.limits import MAX_STATIONS, require_at_most
from ..model.result import Status
from .files import naming

_ANY = float("-inf")


def is_native(content: Any) -> bool:
    """Whether this is meant as one of our own files."""
    if not isinstance(content, Mapping):
        return False
    ours = content.keys() & {"convoy_capacity", "drivers", "tours", "arcs", "horizon", "backhaul"}
    return bool(ours) or isinstance(content.get("format"), int | float)


def instance_from_dict(content: Any) -> Instance:
    """Return the instance that the content of an instance file describes."""
    _require_format(content)
    if "tours" in content and "stations" not in content:
        raise InputError("this is a result file, not an instance")
    required = ["format", "convoy_capacity", "drivers", "stations"]
    _keys(content, required, ["name", "horizon", "backhaul", "arcs", "distances"])
    arguments = {key: value for key, value in content.items() if value is not None}
    arguments |= {key: content[key] for key in required}
    del arguments["format"]
    require_at_most(len(_list(content, "stations")), MAX_STATIONS, "stations")
    arguments["stations"] = [_station(item, i) for i, item in enumerate(content["stations"], 1)]
    if "arcs" in arguments:
        arguments["arcs"] = [
            [*map(_id, arc[:2]), *arc[2:]] if isinstance(arc, list) else arc
            for arc in _list(content, "arcs")
        ]
    for key, kind, noun in (("distances", list, "a list of rows"), ("name", str, "text")):
        if not isinstance(arguments.get(key, kind()), kind):
            raise InputError(f"{key} must be {noun}")
    return Instance(**arguments)


def result_from_dict(content: Any) -> tuple[Result, float | None]:
    """Return a result, and the total length that its file states. Only `tours` must be given."""
    _require_format(content)
    if "stations" in content and "tours" not in content:
        raise InputError("this is an instance file, not a result")
    optional = ["method", "status", "total_length", "lower_bound", "seconds", "reason"]
    _keys(content, ["format", "tours"], [*optional, "factor", "guarantee"])
    tours = tuple(_tour(item, i) for i, item in enumerate(_list(content, "tours"), 1))
    status = content.get("status", "feasible" if tours else "unknown")
    if status not in get_args(Status):
        raise InputError(f"status must be one of {', '.join(get_args(Status))}, not {status!r}")
    total, bound, seconds, factor = (
        None if content.get(key) is None else number(content[key], key)
        for key in ("total_length", "lower_bound", "seconds", "factor")
    )
    method, reason, guarantee = (
        _text(content, key) if key in content else "" for key in ("method", "reason", "guarantee")
    )
    schedule = Schedule(tours) if tours else None
    return Result(method, status, schedule, bound, seconds or 0.0, reason, factor, guarantee), total


def to_json(value: Instance | Result, only_ascii: bool = False) -> str:
    """Return the text of a file, with one station, arc, row or tour on each line."""
    dump = json.JSONEncoder(ensure_ascii=only_ascii, allow_nan=False).encode

    def entry(key: str, item: Any) -> str:
        if isinstance(item, list) and item:
            return f' "{key}": [\n  ' + ",\n  ".join(map(dump, item)) + "\n ]"
        return f' "{key}": {dump(item)}'

    text = "{\n" + ",\n".join(entry(*item) for item in value.to_dict().items()) + "\n}\n"
    return text.encode(errors="backslashreplace").decode()  # a lone surrogate stays an escape


def _require_format(content: Any) -> None:
    if not isinstance(content, dict):
        raise InputError('the file must hold one JSON object, such as {"format": 1, …}')
    if "format" in content and as_integer(content["format"], "format", 1) > FORMAT:
        raise InputError(
            f"the file has format {content['format']}, which is newer than format {FORMAT} "
            "that this version reads; upgrade relocation_lab"
        )


def _keys(content: Any, required: Collection[str], optional: Collection[str] = ()) -> None:
    """Refuse an object that lacks a required key, or that has an unknown one."""
    if not isinstance(content, dict):
        raise InputError(f"must be an object with the keys {', '.join(required)}")
    known = [*required, *optional]
    for key in content:
        if key not in known:
            hint = did_you_mean(key, known) or f"; the keys are {', '.join(known)}"
            raise InputError(f"unknown key {key!r}{hint}")
    for key in required:
        if key not in content:
            raise InputError(f"the key {key!r} is missing")


def _list(content: dict[str, Any], key: str) -> list[Any]:
    if not isinstance(content[key], list):
        raise InputError(f"{key} must be a list")
    return content[key]


def _id(value: Any) -> Any:
    return str(value) if type(value) is int else value


def _text(content: dict[str, Any], key: str) -> str:
    if not isinstance(text := _id(content[key]), str):
        raise InputError(f"{key} must be text, not {text!r}")
    return text


def _station(content: Any, position: int) -> Station:
    known_as = f" ({content['id']!r})" if isinstance(content, dict) and "id" in content else ""
    with naming(f"station {position}{known_as}"):
        _keys(content, ["id", "start", "target"], [item.name for item in fields(Station)][3:])
    return Station(**content | {"id": _id(content["id"])})


def _tour(content: Any, position: int) -> Tour:
    with naming(f"tour {position}"):
        _keys(content, ["driver", "start", "end", "length", "stops"])
        driver, actions = as_integer(content["driver"], "driver", _ANY), []
        for i, stop in enumerate(_list(content, "stops"), 1):
            with naming(f"stop {i}"):
                _keys(stop, ["station", "time", "cars"])
                time, cars = number(stop["time"], "time"), as_integer(stop["cars"], "cars", _ANY)
                actions.append(Action(driver, _text(stop, "station"), time, cars))
        start, end = _text(content, "start"), _text(content, "end")
        return Tour(driver, start, end, number(content["length"], "length"), tuple(actions))
