"""The ways to change a case by hand. Each keeps every car's request, as far as it can."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate

from ...model import InputError, build_schedule
from ...proofs import Case
from ...proofs.case import Node
from ..runtime.expressions import is_a_pattern

Actions = Mapping[int, list[Node]]  # each driver's actions


def reassigned(case: Case, pickup: int, drop: int) -> Case:
    """Return the case in which `pickup` goes to `drop`, by a swap with the pickup that did."""
    order = list(case.assignment)
    order[order.index(drop)], order[pickup] = order[pickup], drop
    return case.with_assignment(order)


def moved(case: Case, node: Node, position: int) -> Case:
    """Return the case with an action at another position of its tour."""
    rows = _actions(case)
    rows[node.driver].remove(node)
    rows[node.driver].insert(position - 1, node)
    if early := _drop_from_empty_convoy(rows):
        raise InputError(f"in that order the convoy would be empty at the drop {early}")
    return _rebuilt(case, rows, dict(case.transport_arcs))


def with_a_car(case: Case, after: Node) -> Case:
    """Return the case with one more car, picked up right after a node and then dropped.

    In a city it makes the same trip as the last car of that tour.
    """
    rows = _actions(case)
    pickup, drop = (
        next(v for v in reversed(rows[after.driver]) if v.cars == cars)._replace(position=-1)
        for cars in (1, -1)
    )
    rows[after.driver][after.position : after.position] = [pickup, drop]
    return _rebuilt(case, rows, dict(case.transport_arcs) | {pickup: drop})


def without_a_car(case: Case, node: Node) -> Case:
    """Return the case without an action and its partner.

    The partner is the other end of its request, if the tour can do without both, and otherwise its
    partner under first in, first out.
    """
    if len(case.pickups) == 1:
        raise InputError("the last car must stay")
    for arcs in (case.transport_arcs, list(zip(case.pickups, case.drops, strict=True))):
        pickup, drop = next(arc for arc in arcs if node in arc)
        rows = {j: [v for v in row if v not in (pickup, drop)] for j, row in _actions(case).items()}
        if pickup.driver == drop.driver and not _drop_from_empty_convoy(rows):
            break
    requests = dict(case.transport_arcs)
    freed = requests.pop(pickup)
    return _rebuilt(case, rows, {p: freed if q == drop else q for p, q in requests.items()})


def _actions(case: Case) -> dict[int, list[Node]]:
    return {driver: [node for node in tour if node.cars] for driver, tour in case.tours.items()}


def _loads(row: list[Node]) -> list[int]:
    return list(accumulate(node.cars for node in row))


def _highest_load(rows: Actions) -> int:
    return max(load for row in rows.values() for load in _loads(row))


def _drop_from_empty_convoy(rows: Actions) -> Node | None:
    return next((row[_loads(row).index(-1)] for row in rows.values() if -1 in _loads(row)), None)


def _rebuilt(case: Case, rows: Actions, requests: Mapping[Node, Node]) -> Case:
    """Return the case with these actions and requests.

    L follows the highest load, unless it had room to spare.
    """
    highest, before = _highest_load(rows), _highest_load(_actions(case))
    L = highest if case.convoy_capacity == before else max(highest, case.convoy_capacity)
    nodes = [node for row in rows.values() for node in row]
    drops = [node for node in nodes if node.cars < 0]
    assignment = [drops.index(requests[node]) for node in nodes if node.cars > 0]
    if is_a_pattern(case):
        tours = ("".join("+" if v.cars > 0 else "-" for v in row) for row in rows.values() if row)
        return Case.from_pattern("|".join(tours), assignment, L)
    stations = []
    for station in case.instance.stations:
        task = sum(v.cars for v in nodes if v.station == station.id)
        kept = min(station.start, station.target)
        stations.append(
            replace(station, start=kept + max(task, 0), target=kept - min(task, 0), capacity=None)
        )
    instance = case.instance.replace(stations=stations, convoy_capacity=L)
    stops = {driver: [(v.station, v.cars) for v in row] for driver, row in rows.items()}
    schedule = build_schedule(instance, stops, drive_home=True)
    return Case.from_schedule(instance, schedule).with_assignment(assignment)
