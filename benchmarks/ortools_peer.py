"""The peer: OR-Tools routing with guided local search. It runs in an environment of its own.

Reads a job as JSON on standard input, and prints each driver's stops. OR-Tools cannot split a
station's task by itself, so the job lists the pieces as nodes: [station, cars].
"""

import json
import sys

from ortools.constraint_solver import pywrapcp, routing_enums_pb2


def solve(job):
    homes, capacity = job["homes"], job["capacity"]
    depots = sorted(set(homes))
    nodes = [[depot, 0] for depot in depots] + job["nodes"]
    starts = [depots.index(home) for home in homes]
    manager = pywrapcp.RoutingIndexManager(len(nodes), len(homes), starts, starts)
    routing = pywrapcp.RoutingModel(manager)
    # Matrices keep the callbacks in C++.
    length = routing.RegisterTransitMatrix(
        [[job["distances"][u][v] for v, _ in nodes] for u, _ in nodes]
    )
    routing.SetArcCostEvaluatorOfAllVehicles(length)
    routing.AddDimension(length, 0, job["horizon"], True, "length")
    cars = routing.RegisterUnaryTransitVector([cars for _, cars in nodes])
    routing.AddDimension(cars, 0, capacity, True, "load")
    for vehicle in range(len(homes)):
        routing.GetDimensionOrDie("load").CumulVar(routing.End(vehicle)).SetValue(0)

    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    settings.time_limit.FromMilliseconds(int(1000 * job["seconds"]))
    routing.CloseModelWithParameters(settings)
    routes = [[manager.NodeToIndex(len(depots) + i) for i in route] for route in job["routes"]]
    found = routing.SolveFromAssignmentWithParameters(
        routing.ReadAssignmentFromRoutes(routes, True), settings
    )
    tours = []
    for vehicle in range(len(homes)):
        tours.append([])
        index = found.Value(routing.NextVar(routing.Start(vehicle)))
        while not routing.IsEnd(index):
            tours[-1].append(nodes[manager.IndexToNode(index)])
            index = found.Value(routing.NextVar(index))
    return tours


if __name__ == "__main__":
    print(json.dumps(solve(json.load(sys.stdin))))
