"""Faults that weak tests let through, as (file, right, wrong), for `tests.mutation --known`."""

FAULTS = [
    (
        "solvers/bounds/states.py",
        "self.earliest[c.source] + c.cost + self.way_back[c.target]",
        "self.way_back[c.source] + c.cost + self.earliest[c.target]",
    ),
    ("model/feasibility.py", "waiting[tour.start] -= 1", "pass"),
    (
        "model/feasibility.py",
        "action.cars > 0 and station.surplus <= 0",
        "action.cars > 0 and station.surplus < 0",
    ),
    (
        "solvers/running/highs.py",
        "math.ceil(info.mip_dual_bound - _NEGLIGIBLE)",
        "math.ceil(info.mip_dual_bound + 1 - _NEGLIGIBLE)",
    ),
    ("solvers/exact/optimum.py", "drive_home or instance.backhaul", "drive_home"),
    (
        "solvers/reopt.py",
        "fast_prices(rest, supply, demand)",
        "fast_prices(rest, demand, supply).T",
    ),
    ("solvers/insertion.py", " or r.destination in in_a_tour", ""),
    ("solvers/flows.py", ", parked <= np.array(room)[network.tail]", ""),
    ("proofs/beyond/nested_loops.py", "Fraction(L * (m - 1), m + L - 1)", "Fraction(L * m, m + L)"),
    ("proofs/lemmas.py", '("L", 0) if', '("L", 1) if'),
    ("proofs/lemmas.py", "counter[first] - after_pickup", "counter[first]"),
    (
        "proofs/lemmas.py",
        "yield from _constant_sum(\n            traverse_counter(",
        "_constant_sum(\n            traverse_counter(",
    ),
    ("proofs/theorems.py", "multiple=2", "multiple=3"),
    ("solvers/guarantees/segments.py", "for way in (1, -1)", "for way in (1, 1)"),
    ("solvers/guarantees/segments.py", "len(instance.depots) > 1", "len(set(instance.homes)) > 1"),
    ("solvers/guarantees/round_trips.py", "nx.min_weight_matching(", "nx.maximal_matching("),
    ("solvers/exact/branch_and_cut.py", "(1 - TOLERANCE / 2)", "(1 - 5e-4)"),
    ("solvers/exact/euler_tours.py", "(step, left.tobytes())", "(step[0], left.tobytes())"),
    (
        "solvers/bounds/planning.py",
        "math.ceil(bound / longest_tour(instance))",
        "math.floor(bound / longest_tour(instance)) + 1",
    ),
    ("formats/stations/gbfs_fleet.py", "places if free is None else min(free, places)", "places"),
    (
        "formats/stations/tables.py",
        "station.target > max(room, station.start)",
        "station.target > room",
    ),
    ("exercises/on_tightness_and_guarantees.py", "not at_most(M, half)", "at_most(half, M)"),
    (
        "exercises/on_tightness_and_guarantees.py",
        "demand_ratio_above(1.7,",
        "demand_ratio_above(1.6,",
    ),
    ("widgets/editing/editable_map.py", "max(1, round(length))", "round(length)"),
    (
        "widgets/editing/case_edits.py",
        "highest if case.convoy_capacity == before else max(highest, case.convoy_capacity)",
        "highest",
    ),
]
