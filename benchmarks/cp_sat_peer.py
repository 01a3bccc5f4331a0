"""The peer for proofs: OR-Tools' CP-SAT, on one core. It runs in an environment of its own.

Reads a job as JSON on standard input, with the depot as station 0, and prints [length, bound,
seconds]. A station may have many visits, so the model counts the drives on each road and the cars
that they carry. A second flow connects every station to the depot. That is a relaxation, since it
does not tie the cars to single visits: the peer's bound is valid, and its task is no harder. A
circuit through optional visits gives CP-SAT much weaker bounds.
"""

import json
import math
import sys
from collections import Counter
from itertools import pairwise, permutations

from ortools.sat.python import cp_model


def solve(job):
    d, tasks, L = job["distances"], job["tasks"], job["capacity"]
    n, model = len(d), cp_model.CpModel()
    roads = list(permutations(range(n), 2))
    most = {(u, v): min(abs(tasks[u]) or n * L, abs(tasks[v]) or n * L) for u, v in roads}
    drives = {road: model.new_int_var(0, most[road], "") for road in roads}
    cars = {road: model.new_int_var(0, 0 if 0 in road else L * most[road], "") for road in roads}
    link = {road: model.new_int_var(0, n - 1, "") for road in roads}

    def leaving(flow, u):
        return sum(flow[u, v] for v in range(n) if v != u)

    def net(flow, u):
        return leaving(flow, u) - sum(flow[v, u] for v in range(n) if v != u)

    for road in roads:
        model.add(cars[road] <= L * drives[road])
        model.add(link[road] <= (n - 1) * drives[road])
    for u in range(n):
        model.add(net(drives, u) == 0)
        model.add(net(cars, u) == tasks[u])
        model.add(net(link, u) == (-1 if u else n - 1))
        model.add(leaving(drives, u) >= max(1, math.ceil(abs(tasks[u]) / L)))
    model.minimize(sum(d[u][v] * drives[u, v] for u, v in roads))

    driven, carried, linked, load, unseen = Counter(), Counter(), Counter(), 0, set(range(1, n))
    for (u, moved), (v, _) in pairwise([(0, 0), *job["hint"], (0, 0)]):
        load, unseen = load + moved, unseen - {u}
        driven[u, v] += 1
        carried[u, v] += load
        linked[u, v] += len(unseen)
    for road in roads:
        for flow, values in ((drives, driven), (cars, carried), (link, linked)):
            model.add_hint(flow[road], values[road])

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = job["seconds"]
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2  # all its cuts
    solver.solve(model)
    return round(solver.objective_value), math.ceil(solver.best_objective_bound), solver.wall_time


if __name__ == "__main__":
    print(json.dumps(solve(json.load(sys.stdin))))
