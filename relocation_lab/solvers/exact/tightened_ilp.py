"""The time-expanded ILP in a tightened form. `flows` has the plain one, for reading.

By the triangle inequality some optimal schedule never waits, and stops only to pick up or drop.
Every cut below keeps such a schedule.
"""

import math
from itertools import combinations, islice
from typing import Any

import cvxpy as cp
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from ...model import Instance, Result
from ...model.horizon import longest_tour
from ..bounds.cuts import exits_needed
from ..flows import read_schedule
from ..network import Network, driving_times, require_small_model
from ..running.budget import Budget
from ..running.highs import minimise
from .dynamic_programme import useful_drivers

_MOST_CUTS = 1024
_MOST_STATIONS_FOR_CUTS = 30


def solve_tightened(instance: Instance, longest: float, budget: Budget) -> Result:
    """The best schedule of total length at most `longest`, for an instance with cars to move."""
    if budget.expired:
        return Result("ilp", "unknown")
    infeasible = Result("ilp", "infeasible", reason="no schedule fits within the horizon")
    horizon = math.floor(min(longest, longest_tour(instance)))
    network = _reachable_part(_direct_network(instance, horizon))
    if not len(network.tail):
        return infeasible
    drivers = useful_drivers(instance, instance.backhaul)
    require_small_model(2 * len(network.tail) * len(drivers))
    problem, driver_flow, car_flow = _tightened_model(network, drivers, longest)
    outcome = minimise(problem, budget)
    if outcome.status == "infeasible":
        return infeasible
    if outcome.value is None:
        return Result("ilp", "unknown", None, outcome.lower_bound)
    schedule = read_schedule(network, drivers, driver_flow.value, car_flow.value)
    return Result("ilp", outcome.status, schedule, outcome.lower_bound)


def _direct_network(instance: Instance, T: int) -> Network:
    """The complete graph without holdover arcs, at the times when a tour can use each link."""
    stations = instance.stations_to_visit
    lengths = driving_times(instance, stations)
    homes = [stations.index(home) for home in set(instance.homes)]
    ends = homes if instance.backhaul else [stations.index(end) for end in instance.depots]
    earliest = lengths[homes].min(axis=0)[:, None]
    latest = T - lengths - lengths[:, ends].min(axis=1)
    idle = ~np.isin(stations, list(instance.tasks))
    latest[idle] = np.minimum(latest[idle], 0)  # a depot without a task is left only at the start
    # Each link has a copy for each departure in its time window.
    tail, head = np.nonzero((lengths > 0) & (earliest <= latest))
    copies = (latest - earliest + 1)[tail, head]
    require_small_model(max(int(copies.sum(dtype=float)), len(stations) * (T + 1)))
    delay = np.arange(copies.sum()) - np.repeat(np.cumsum(copies) - copies, copies)
    tail, head = np.repeat(tail, copies), np.repeat(head, copies)
    departure = earliest[tail, 0] + delay
    arrival = departure + lengths[tail, head]
    return Network(instance, tuple(stations), T, tail, departure, head, arrival)


def _reachable_part(network: Network) -> Network:
    """The arcs that a driver can reach from home without waiting."""
    homes = [network.stations.index(home) for home in set(network.instance.homes)]
    leaving, entering = network.incidence()
    steps = dijkstra(leaving @ entering.T, indices=network.node(np.array(homes), 0), min_only=True)
    return network.keeping(steps[network.node(network.tail, network.departure)] < np.inf)


def _tightened_model(
    network: Network, drivers: list[int], longest: float
) -> tuple[cp.Problem, Any, Any]:
    instance, L = network.instance, network.instance.convoy_capacity
    tasks = instance.tasks
    task = np.array([tasks.get(v, 0) for v in network.stations])
    is_depot = np.array([v in instance.drivers for v in network.stations])
    station, time = np.divmod(np.arange(network.node_count), network.horizon + 1)
    leaving, entering = network.incidence()
    net_outflow = leaving - entering
    at_station = csr_array((np.ones(len(station)), (station, np.arange(len(station)))))

    # The load after a pickup or before a drop is at least 1; a depot may also be passed empty.
    tail, head = network.tail, network.head
    first = network.departure == 0
    after_pickup = (task[tail] > 0) & ~(is_depot[tail] & first)
    least = after_pickup | ((task[head] < 0) & ~is_depot[head])
    # After a drop, or before a pickup, at least one place is free.
    most = np.where((task[tail] < 0) | (task[head] > 0), L - 1, L)
    most[(task[tail] == 0) | (task[head] == 0)] = 0
    most[first] = np.minimum(most[first], np.maximum(task[tail[first]], 0))

    shape = len(tail), len(drivers)
    driving = cp.Variable(shape, boolean=True)
    cars = cp.Variable(shape, integer=True, bounds=[0, L])
    # One product for each driver: a dense row times a matrix can take gigabytes to compile.
    tour_lengths = [network.cost @ driving[:, j] for j in range(len(drivers))]
    visits = cp.sum(driving, axis=1)
    constraints = [
        cars <= cp.multiply(most[:, None], driving),
        cars >= cp.multiply(least[:, None], driving),
        net_outflow[task[station] <= 0] @ cars <= 0,
        net_outflow[task[station] >= 0] @ cars >= 0,
        (at_station @ net_outflow) @ cp.sum(cars, axis=1) == task,
        (at_station @ leaving)[task > 0] @ visits >= np.ceil(task[task > 0] / L),
        (at_station @ entering)[task < 0] @ visits >= np.ceil(-task[task < 0] / L),
    ]
    constraints += _connectivity(network, task, is_depot, visits)
    if math.isfinite(longest):
        constraints.append(network.cost @ visits <= longest)
    homes = [instance.homes[driver - 1] for driver in drivers]
    for j, home in enumerate(homes):
        starts = (station == network.stations.index(home)) & (time == 0)
        may_end = np.isin(station, [network.stations.index(v) for v in instance.ends(home)])
        terminal = may_end | starts
        constraints.append(net_outflow[terminal] @ driving[:, j] <= starts[terminal])
        if not may_end.all():
            constraints.append(net_outflow[~may_end] @ driving[:, j] == 0)
        if j and homes[j - 1] == home:
            constraints.append(tour_lengths[j] <= tour_lengths[j - 1])
    return cp.Problem(cp.Minimize(network.cost @ visits), constraints), driving, cars


def _connectivity(network: Network, task: Any, is_depot: Any, visits: Any) -> list:
    """Return cuts by which tours leave sets of stations often enough, smallest sets first.

    The cuts are stated on each link's total over all times, which is also good to branch on.
    """
    n, inner = len(task), np.flatnonzero(~is_depot)
    if len(inner) < 2 or n > _MOST_STATIONS_FOR_CUTS:
        return []
    subsets = (subset for size in range(2, len(inner) + 1) for subset in combinations(inner, size))
    inside = np.array([np.isin(range(n), subset) for subset in islice(subsets, _MOST_CUTS)])
    arcs = np.arange(len(network.tail))
    link_of_arc = network.tail * n + network.head
    links = csr_array((np.ones(len(arcs)), (link_of_arc, arcs)), (n * n, len(arcs)))
    traffic = cp.Variable(n * n, integer=True, bounds=[0, None])
    leaving = csr_array((inside[:, :, None] & ~inside[:, None, :]).reshape(-1, n * n), dtype=float)
    needed = exits_needed(inside @ task, network.instance.convoy_capacity)
    return [traffic == links @ visits, leaving @ traffic >= needed]
