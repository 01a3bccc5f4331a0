"""Look for a high symmetric ratio, by local search over cases with the worst-metric LP.

python benchmarks/worst_symmetric.py L CARS SECONDS

docs/tightness.md has what it found.
"""

import math
import random
import sys
import time
from functools import cache

from relocation_lab import InputError, proofs


def main(L, cars, seconds):
    @cache
    def ratio(pattern, assignment):
        try:
            case = proofs.Case.from_pattern(pattern, assignment, L)
        except InputError:
            return 0
        return proofs.worst_metric(case, symmetric=True).ratio

    def swapped(items, reach):
        items, i = list(items), rng.randrange(len(items) - 1)
        j = rng.randint(i + 1, min(i + reach, len(items) - 1))
        items[i], items[j] = items[j], items[i]
        return tuple(items)

    rng, deadline = random.Random(0), time.monotonic() + seconds
    best = here = (
        rng.choice(list(proofs.all_patterns(cars, L))),
        tuple(rng.sample(range(cars), cars)),
    )
    while time.monotonic() < deadline:
        there = here[0], swapped(here[1], cars)
        if L > 1 and rng.random() < 0.4:
            there = "".join(swapped(here[0], 1)), here[1]
        if rng.random() < math.exp((ratio(*there) - ratio(*here)) / 0.03):
            here = there
        best = max(best, here, key=lambda case: ratio(*case))
    print(f"L = {L}, {cars} cars: {ratio(*best)} at {best}, of {ratio.cache_info().currsize} cases")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
