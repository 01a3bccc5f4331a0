"""The best routing by one driver, over only the states that can occur.

With few cars on board at a time that reaches about 15 cars, where the full programme stops at 10.
A state has a bit for each job that is done. Job 2i picks up car i, and job 2i + 1 drops it.
"""

import math
from collections.abc import Sequence

import numpy as np

from ...model import Instance, distances_between
from ..running.budget import Budget

MAX_STATES = 2_500_000


def is_within_reach(cars: int, capacity: int) -> bool:
    """Return whether the states are few enough. Each car is waiting, on board or delivered."""
    aboard = range(min(capacity, cars) + 1)
    return cars < 32 and sum(math.comb(cars, k) * 2 ** (cars - k) for k in aboard) <= MAX_STATES


def best_job_order(
    instance: Instance, home: str, stations: Sequence[str], budget: Budget
) -> list[int]:
    """The jobs, at these stations, in the order of the shortest tour from home and back."""
    places, jobs = [*stations, home], range(len(stations))
    d = distances_between(instance, places, places)
    pickups = sum(1 << job for job in jobs[::2])
    states, lengths = np.zeros(1, np.int64), np.array([[np.inf] * len(jobs) + [0]])
    layers = []  # the states after each number of jobs, and by [state, last job] the job before
    for done in jobs:
        budget.report_or_stop(f"cars moved: {done // 2}")
        load = 2 * np.bitwise_count(states & pickups).astype(int) - done
        allowed = []
        for job in jobs:
            # A drop needs its pickup to be done, and a pickup needs a free place.
            ready = (states & (1 << (job - 1))) != 0 if job % 2 else load < instance.convoy_capacity
            allowed.append(ready & ((states & (1 << job)) == 0))
        after = np.unique(np.concatenate([states[allowed[job]] | (1 << job) for job in jobs]))
        longer = np.full((len(after), len(places)), np.inf)
        before = np.zeros(longer.shape, np.int8)
        for job in jobs:
            ways = lengths[allowed[job]] + d[:, job]
            reached = np.searchsorted(after, states[allowed[job]] | (1 << job))
            longer[reached, job], before[reached, job] = ways.min(axis=1), ways.argmin(axis=1)
        states, lengths = after, longer
        layers.append((states, before))

    order, state, job = [], int(states[0]), int((lengths[0] + d[:, -1]).argmin())
    for states, before in reversed(layers):
        order.append(job)
        state, job = state ^ (1 << job), int(before[np.searchsorted(states, state), job])
    return order[::-1]
