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
        "action.cars > 0 >= station.surplus",
        "action.cars > 0 > station.surplus",
    ),
    ("solvers/exact/tightened.py", "outcome.lower_bound - 1e-6", "outcome.lower_bound + 1 - 1e-6"),
    ("solvers/exact/optimum.py", "drive_home or instance.backhaul", "drive_home"),
    ("solvers/reopt.py", "prices(rest, supply, demand)", "prices(rest, demand, supply).T"),
    ("solvers/insertion.py", " or r.destination in in_a_tour", ""),
    ("solvers/flows.py", ", parked <= np.array(room)[network.tail]", ""),
    ("proofs/nested.py", "Fraction(L * (m - 1), m + L - 1)", "Fraction(L * m, m + L)"),
    ("proofs/lemmas.py", '("L", 0) if', '("L", 1) if'),
    ("proofs/lemmas.py", "counter[first] - after_pickup", "counter[first]"),
    (
        "proofs/lemmas.py",
        "yield from _level(traverse_counter(algorithm_2(case))",
        "_level(traverse_counter(algorithm_2(case))",
    ),
    ("proofs/theorems.py", "symmetric=True), 2, factor", "symmetric=True), 3, factor"),
]
