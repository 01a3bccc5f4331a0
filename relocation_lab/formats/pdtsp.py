"""1-PDTSP files in TSPLIB's layout.

The `vrplib` reader drops the node numbers and names no line in its errors, hence this one.
"""

import re

import numpy as np

from ..model import InputError, Instance, Station
from ..model.closure import close_under_shortest_paths
from ..model.errors import as_integer, number
from ..model.limits import MAX_STATIONS, require_at_most
from ..model.metric import Metric, metric_from_coordinates
from .files import naming

_COLUMNS = {"NODE_COORD_SECTION": 2, "DEMAND_SECTION": 1}
_DEPOTS = "DEPOT_SECTION"


def read_pdtsp(text: str) -> Instance:
    """Return the instance in a 1-PDTSP file.

    A depot has one driver and keeps its demand. A positive demand is a pickup.
    """
    header, sections, depots = _split(text)
    for key in ("DIMENSION", "CAPACITY", *_COLUMNS):
        if key not in header and key not in sections:
            raise InputError(f"{key} is missing")
    if (kind := header.get("EDGE_WEIGHT_TYPE", "EUC_2D")).upper() != "EUC_2D":
        raise InputError(f"EDGE_WEIGHT_TYPE is {kind}, but only EUC_2D can be read")
    size = as_integer(_number(header["DIMENSION"], "DIMENSION"), "DIMENSION", 1)
    require_at_most(size, MAX_STATIONS, "stations")
    for key, rows in sections.items():
        for node in sorted(rows.keys() ^ set(range(1, size + 1))):
            verb = "has a" if node in rows else "lacks"
            raise InputError(f"{key} {verb} node {node}, but DIMENSION is {size}")
    for node in depots:
        if not 1 <= node <= size:
            raise InputError(f"{_DEPOTS} has a node {node}, but DIMENSION is {size}")
    stations = []
    for node in range(1, size + 1):
        x, y = sections["NODE_COORD_SECTION"][node]
        task = as_integer(sections["DEMAND_SECTION"][node][0], f"node {node}: demand", -np.inf)
        stations.append(Station(str(node), max(task, 0), max(-task, 0), x=x, y=y))
    rounded = np.floor(metric_from_coordinates(stations).matrix + 0.5)  # TSPLIB rounds a half up
    return Instance(
        stations,
        drivers={str(node): 1 for node in depots or [1]},
        convoy_capacity=as_integer(_number(header["CAPACITY"], "CAPACITY"), "CAPACITY", 1),
        notes=["Distances are rounded as in TSPLIB, then closed under shortest paths."],
        _metric=Metric(close_under_shortest_paths(rounded), "distances"),
    )


def _split(text: str) -> tuple[dict[str, str], dict[str, dict[int, list[float]]], list[int]]:
    """Return the header's values, each section's numbers by node, and the depots."""
    header: dict[str, str] = {}
    sections: dict[str, dict[int, list[float]]] = {}
    section, depots = None, list[int]()
    for line_number, line in enumerate(text.split("\n"), 1):
        with naming(f"line {line_number}"):
            if keyword := re.match(r"\s*([A-Za-z]\w*)\s*:?(.*)", line):
                key = keyword[1].upper()
                if key == "EOF":
                    break
                if key in sections or (key in header and key != "COMMENT"):
                    raise InputError(f"{key} is repeated")
                section = key if key.endswith("_SECTION") else None
                if section in _COLUMNS:
                    sections[key] = {}
                else:
                    header[key] = keyword[2].strip()
                    depots += _depots(keyword[2]) if key == _DEPOTS else []
            elif not line.strip() or line.lstrip().startswith("#"):
                continue
            elif section is None:
                raise InputError(f"{line.strip()[:40]!r} is in no section")
            elif section == _DEPOTS:
                depots += _depots(line)
            elif section in _COLUMNS:
                node, *values = (_number(word, section) for word in line.split())
                if len(values) != _COLUMNS[section]:
                    raise InputError(f"a line of {section} needs {_COLUMNS[section] + 1} numbers")
                if node in sections[section]:
                    raise InputError(f"node {node} is repeated in {section}")
                sections[section][as_integer(node, "a node's number", 1)] = values
    return header, sections, depots


def _depots(line: str) -> list[int]:
    nodes = (as_integer(_number(word, _DEPOTS), "a depot's number", -1) for word in line.split())
    return [node for node in nodes if node != -1]  # which ends the list


def _number(word: str, place: str) -> float:
    try:
        value = float(word)
    except ValueError:
        raise InputError(f"{place}: {word[:40]!r} is not a number") from None
    return number(value, place)
