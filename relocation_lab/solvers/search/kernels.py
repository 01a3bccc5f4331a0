"""The compiled part of `search`: ruin and recreate under simulated annealing.

All tours stand in a row in one array of visits (station, cars), each between a start and an end
marker with no cars. Pickups and drops are not paired. Move i leads from visit i to visit i + 1.
The kernels share one file because Numba's cache notices changes only in a kernel's own file.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from ...model.arrays import Floats, Ints

# `load` and `leg` are the load and the length of the move that leaves the visit. From an end marker
# to the next start marker, the leg is 0.
VISIT = np.dtype(
    [(name, np.int32) for name in ("station", "cars", "tour", "load")] + [("leg", np.float64)]
)
Visits = NDArray[np.void]  # of VISIT

MOST_STRINGS = 4
LONGEST_STRING = 6
PARTNERS = 4
BLINK = 0.02  # the chance of overlooking a move, so that recreating is not always greedy
REWIRE = 0.3  # the share of iterations that first exchange tails or reorder a tour


class City(NamedTuple):
    """The instance, reduced to depots and unbalanced stations."""

    distance: Floats  # distance[u, v]
    reverse: Floats  # its transpose, so that both directions are read along a row
    capacity: int
    horizon: float


class Tours(NamedTuple):
    """A solution, whole or in part."""

    visits: Visits
    size: Ints  # one number, which the kernels can change: the visits in use
    length: Floats  # of each tour
    pending: Ints  # for each station, the part of its task that is in no tour


# The kernels allocate nothing, so Numba need not count references to the arrays, which is slow.
kernel = njit(cache=True, nogil=True, error_model="numpy", _nrt=False)
# Those that Python never calls compile faster without wrappers.
inner = njit(error_model="numpy", _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)


@kernel
def seed_random(seed: int) -> None:
    """Seed the kernels' generator, which is apart from NumPy's and belongs to this thread."""
    np.random.seed(seed)


@inner
def below(count: int) -> int:
    """A random number from 0 to count − 1."""
    return int(np.random.random() * count)


@kernel
def copy_tours(source: Tours, target: Tours) -> None:
    """Copy a whole solution."""
    target.size[0] = size = source.size[0]
    for i in range(size):
        target.visits[i] = source.visits[i]
    for tour in range(len(source.length)):
        target.length[tour] = source.length[tour]


@inner
def tidy(city: City, tours: Tours) -> None:
    """Drop emptied visits, merge neighbours at one station, and recompute loads and lengths."""
    v, size, load = tours.visits, 0, 0
    for tour in range(len(tours.length)):
        tours.length[tour] = 0
    for i in range(tours.size[0]):
        station, cars, tour = v[i].station, v[i].cars, v[i].tour
        if station < 0:
            continue
        load += cars
        if cars and v[size - 1].cars and v[size - 1].station == station:
            v[size - 1].cars += cars
            v[size - 1].load = load
            continue
        if size and v[size - 1].tour == tour:
            v[size - 1].leg = city.distance[v[size - 1].station, station]
            tours.length[tour] += v[size - 1].leg
        v[size].station, v[size].cars, v[size].tour, v[size].load = station, cars, tour, load
        v[size].leg = 0
        size += 1
    tours.size[0] = size


@inner
def withdraw(tours: Tours, i: int, most: int) -> int:
    """Take up to `most` cars out of visit i, and return how many. An emptied visit is marked."""
    v = tours.visits
    cars = max(-most, min(most, v[i].cars))
    tours.pending[v[i].station] += cars
    v[i].cars -= cars
    if not v[i].cars:
        v[i].station = -1
    return abs(cars)


@inner
def is_marker(v: Visits, i: int) -> bool:
    """Whether visit i starts or ends a tour."""
    return v[i].cars == 0 and v[i].station >= 0


@inner
def remove_visit(tours: Tours, i: int) -> None:
    """Remove a visit with its nearest opposite actions, which keeps every load within 0 to L."""
    v, cars = tours.visits, tours.visits[i].cars
    left = withdraw(tours, i, abs(cars))
    step = 1 if np.random.random() < 0.5 else -1
    j = i
    while left:
        j += step
        if is_marker(v, j):
            j, step = i, -step
        elif v[j].cars * cars < 0:
            left -= withdraw(tours, j, left)


@inner
def trim(city: City, tours: Tours, first: int) -> None:
    """From a visit on, take out the cars that a new order of visits cannot carry."""
    v, load = tours.visits, tours.visits[first - 1].load
    for i in range(first, tours.size[0]):
        if is_marker(v, i):
            j = i
            while load:  # the convoy must return empty
                j -= 1
                if v[j].cars > 0:
                    load -= withdraw(tours, j, load)
        elif v[i].cars:
            excess = max(load + v[i].cars - city.capacity, -load - v[i].cars)
            if excess > 0:
                withdraw(tours, i, excess)
            load += v[i].cars


@inner
def nearby_visit(city: City, tours: Tours, station: int) -> int:
    """A visit near a station, with some noise; −1 if none is left."""
    v, best, best_distance = tours.visits, -1, np.inf
    for i in range(tours.size[0]):
        if v[i].cars:
            distance = city.distance[station, v[i].station] + city.reverse[station, v[i].station]
            if distance < best_distance:
                distance *= 1 + 3 * np.random.random()
                if distance < best_distance:
                    best, best_distance = i, distance
    return best


@inner
def ruin(city: City, tours: Tours, station: int, strings: int) -> None:
    """Remove a few short strings of visits near one station."""
    v = tours.visits
    for _ in range(strings):
        centre = nearby_visit(city, tours, station)
        if centre < 0:
            break
        length = 1 + below(LONGEST_STRING)
        first = centre - below(length)
        for i in range(max(first, 0), min(first + length, tours.size[0])):
            if v[i].cars and v[i].tour == v[centre].tour:
                remove_visit(tours, i)
    tidy(city, tours)


@inner
def reverse(v: Visits, first: int, last: int) -> None:
    """Reverse the stations and cars of a range of visits."""
    for offset in range((last - first + 1) // 2):
        i, j = first + offset, last - offset
        v[i].station, v[j].station = v[j].station, v[i].station
        v[i].cars, v[j].cars = v[j].cars, v[i].cars


@inner
def swap_ranges(v: Visits, a: int, b: int, c: int, d: int) -> None:
    """Exchange the visits a+1…b with the visits c+1…d, where a ≤ b ≤ c ≤ d."""
    reverse(v, a + 1, b)
    reverse(v, b + 1, c)
    reverse(v, c + 1, d)
    reverse(v, a + 1, d)


@inner
def cheap_cut(city: City, tours: Tours, i: int, first: int, last: int, scale: float) -> int:
    """A move j in a range whose head can follow visit i cheaply, and at a like load."""
    v, best, best_cost = tours.visits, -1, np.inf
    for j in range(first, last):
        if j != i and v[j].tour == v[j + 1].tour:
            cost = city.distance[v[i].station, v[j + 1].station] - v[j].leg
            cost += city.reverse[v[i + 1].station, v[j].station]
            cost += scale * abs(v[i].load - v[j].load) / city.capacity
            if cost < best_cost:
                cost += scale * np.random.random()
                if cost < best_cost:
                    best, best_cost = j, cost
    return best


@inner
def end_marker(v: Visits, move: int) -> int:
    """The end marker of the tour that a move belongs to."""
    end = move + 1
    while v[end].cars:
        end += 1
    return end


@inner
def rewire(city: City, tours: Tours, i: int, scale: float) -> None:
    """Cut move i and one near it. Exchange two tours' tails, or reorder within one tour."""
    v, size = tours.visits, tours.size[0]
    j = cheap_cut(city, tours, i, 0, size - 1, 3 * scale)
    if j < 0:
        return
    a, b = min(i, j), max(i, j)
    if v[a].tour != v[b].tour:
        end = end_marker(v, b)
        swap_ranges(v, a, end_marker(v, a) - 1, b, end - 1)
        markers = 0
        for k in range(a + 1, end):
            v[k].tour = v[a].tour + (markers + 1) // 2  # an end marker, then a start marker
            markers += v[k].cars == 0
    elif np.random.random() < 0.4:
        reverse(v, a + 1, b)
    else:
        # The visits a+1…b close into a ring. Open it at c, and splice it in elsewhere, at d.
        c = b if np.random.random() < 0.3 else a + 1 + below(b - a)
        swap_ranges(v, a, c, c, b)
        d = splice_point(city, tours, a, b, v[c].load, 3 * scale)
        if d > b:
            swap_ranges(v, a, b, b, d)
        elif d >= 0:
            swap_ranges(v, d, a, a, b)
            a = d
    trim(city, tours, a + 1)
    tidy(city, tours)


@inner
def splice_point(city: City, tours: Tours, a: int, b: int, load: int, scale: float) -> int:
    """The cheapest other move of the same tour for the visits a+1…b, or −1."""
    v, best, best_cost = tours.visits, -1, np.inf
    for j in range(tours.size[0] - 1):
        if (j < a or j > b) and v[j].tour == v[j + 1].tour == v[a].tour:
            cost = city.reverse[v[a + 1].station, v[j].station] - v[j].leg
            cost += city.distance[v[b].station, v[j + 1].station]
            cost += scale * abs(load - v[j].load) / city.capacity
            if cost < best_cost:
                best, best_cost = j, cost
    return best


@inner
def overtime(city: City, length: float, added: float) -> float:
    """How much of an added length falls after the horizon."""
    return max(0.0, min(added, length + added - city.horizon))


@inner
def detour(city: City, tours: Tours, move: int, station: int) -> float:
    """The length added by a stop on a move."""
    tail, head = tours.visits[move].station, tours.visits[move + 1].station
    return city.reverse[station, tail] + city.distance[station, head] - tours.visits[move].leg


@inner
def best_from_move(
    city: City, tours: Tours, station: int, partners: Ints, move: int, penalty: float, bias: float
) -> tuple[float, int, int, int, bool]:
    """With `station` on this move, the best (cost per car, partner, its move, cars, is it after).

    A partner may come after or before: a drop before its pickup lowers the loads in between.
    """
    v, pending, d = tours.visits, tours.pending, city.distance
    own, length = detour(city, tours, move, station), tours.length[v[move].tour]
    tail, head = v[move].station, v[move + 1].station
    best = (np.inf, 0, 0, 0, False)
    for step in (1, -1):
        raises = (pending[station] > 0) == (step > 0)
        most, other = abs(pending[station]), move
        while True:
            most = min(most, city.capacity - v[other].load if raises else v[other].load)
            if most <= 0 or own + bias >= best[0] * most:
                break
            for partner in partners:
                if other != move:
                    added = own + detour(city, tours, other, partner)
                elif step > 0:
                    added = own + d[station, partner] + d[partner, head] - d[station, head]
                else:
                    added = own + d[tail, partner] + d[partner, station] - d[tail, station]
                cars = min(most, abs(pending[partner]))
                cost = added + bias + penalty * overtime(city, length, added)
                if cost < best[0] * cars:
                    best = (cost / cars, partner, other, cars, step > 0)
            if v[other + (step > 0)].cars == 0:
                break
            other += step
    return best


@inner
def add_visit(city: City, tours: Tours, move: int, station: int, cars: int) -> None:
    """Put a stop on a move. The loads are left for the caller to mend."""
    v, size = tours.visits, tours.size[0]
    tours.length[v[move].tour] += detour(city, tours, move, station)
    for i in range(size, move, -1):
        v[i] = v[i - 1]
    v[move + 1].station, v[move + 1].cars = station, cars
    v[move].leg = city.distance[v[move].station, station]
    v[move + 1].leg = city.distance[station, v[move + 2].station]
    tours.pending[station] -= cars
    tours.size[0] += 1


@inner
def insert(
    city: City,
    tours: Tours,
    station: int,
    partners: Ints,
    penalty: float,
    bias: float,
    detours: Floats,
) -> None:
    """Put some pending cars of a station and of a partner where the cost per car is least."""
    v, moves = tours.visits, tours.size[0] - 1
    most, first = min(abs(tours.pending[station]), city.capacity), 0
    for move in range(moves):
        detours[move] = np.inf
        if v[move].tour == v[move + 1].tour:
            added = detour(city, tours, move, station)
            detours[move] = added + penalty * overtime(city, tours.length[v[move].tour], added)
            if detours[move] < detours[first]:
                first = move
    # Trying the cheapest move first rules out most of the others at a glance.
    best, at = (np.inf, 0, 0, 0, False), 0
    for turn in range(-1, moves):
        move = first if turn < 0 else turn
        if turn == first or detours[move] + bias >= best[0] * most:
            continue
        if np.random.random() >= BLINK:
            option = best_from_move(city, tours, station, partners, move, penalty, bias)
            if option[0] < best[0]:
                best, at = option, move
    cost, partner, other, cars, after = best
    if cost == np.inf:
        return
    cars = cars if tours.pending[station] > 0 else -cars
    if not after:
        station, partner, at, other, cars = partner, station, other, at, -cars
    add_visit(city, tours, other, partner, -cars)
    add_visit(city, tours, at, station, cars)
    for i in range(at + 1, other + 2):
        v[i].load += cars


@kernel
def recreate(
    city: City,
    tours: Tours,
    penalty: float,
    bias: float,
    most: int,
    unfinished: Ints,
    detours: Floats,
) -> bool:
    """Insert pending cars, at most `most` times. Return whether none are left."""
    pending, count = tours.pending, 0
    for station in range(len(pending)):
        if pending[station]:
            unfinished[count] = station
            count += 1
    for _ in range(most):
        if not count:
            break
        station = unfinished[below(count)]
        rival = unfinished[below(count)]
        if abs(pending[rival]) > abs(pending[station]):
            station = rival
        found = 0  # the nearest opposite stations are sorted to the front of the list
        while found < PARTNERS:
            nearest, nearest_distance = -1, np.inf
            for k in range(found, count):
                distance = (
                    city.distance[station, unfinished[k]] + city.reverse[station, unfinished[k]]
                )
                if pending[unfinished[k]] * pending[station] < 0 and distance < nearest_distance:
                    nearest, nearest_distance = k, distance
            if nearest < 0:
                break
            unfinished[found], unfinished[nearest] = unfinished[nearest], unfinished[found]
            found += 1
        insert(city, tours, station, unfinished[:found], penalty, bias, detours)
        for k in range(count - 1, -1, -1):
            if not pending[unfinished[k]]:
                count -= 1
                unfinished[k] = unfinished[count]
    tidy(city, tours)
    return count == 0


@kernel
def totals(city: City, tours: Tours) -> tuple[float, float]:
    """The total length, and the part of it that falls after the horizon."""
    total = late = 0.0
    for length in tours.length:
        total += length
        late += max(0.0, length - city.horizon)
    return total, late


@kernel
def anneal(
    city: City,
    current: Tours,
    trial: Tours,
    best: Tours,
    iterations: int,
    temperature: float,
    penalty: float,
    scale: float,
    unfinished: Ints,
    detours: Floats,
) -> int:
    """Ruin and recreate `current`, and keep the `best`. Return the iterations spent on time."""
    total, late = totals(city, current)
    best_total, best_late = totals(city, best)
    on_time = 0
    for _ in range(iterations):
        copy_tours(current, trial)
        v, i = trial.visits, below(trial.size[0] - 1)
        while not (v[i].cars or v[i + 1].cars):
            i = below(trial.size[0] - 1)
        station, strings = v[i if v[i].cars else i + 1].station, 1 + below(MOST_STRINGS)
        if np.random.random() < REWIRE:
            rewire(city, trial, i, scale)
            strings = below(2)
        ruin(city, trial, station, strings)
        recreate(city, trial, penalty, scale * np.random.random() ** 2, 2**62, unfinished, detours)
        new_total, new_late = totals(city, trial)
        if (new_late, new_total) < (best_late, best_total):
            copy_tours(trial, best)
            best_total, best_late = new_total, new_late
        worsening = new_total - total + penalty * (new_late - late)
        if worsening <= -temperature * np.log(1 - np.random.random()):
            copy_tours(trial, current)
            total, late = new_total, new_late
        on_time += late == 0
    return on_time
