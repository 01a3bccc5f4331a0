"""The compiled part of `search`: ruin and recreate under simulated annealing.

All tours stand in a row in one array of visits (station, cars), each between a start and an end
marker with no cars. Pickups and drops are not paired. Move i leads from visit i to visit i + 1.
The kernels share one file because Numba's cache notices changes only in a kernel's own file.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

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

MOST_STRINGS = 2.5  # three are half as likely as one or two
LONGEST_STRING = 6
PARTNERS = 4
REMOTE_FIRST = 0.8  # how often a station far from the depots goes first, and not one with many cars
BLINK = 0.02  # the chance of overlooking a move, so that recreating is not always greedy
REWIRE = 0.75  # the share of iterations that first join the tours' pieces in another way
TURN_ROUND = 0.2  # the share of rewirings that reverse a part of a tour
MOVE_STRING = 0.3  # of the others, the share that move a part of a tour as it is
RING_TRIES = 2  # the moves at which a ring is opened on trial
CENTRE_NOISE = 3  # when a string's centre is chosen, a distance grows by up to so many times itself
SHIFT_BELOW = 9  # augmenting paths are tried when fewer stations than this are unfinished
# In units of the mean move:
BIAS = 0.5  # the most that an insertion is charged on top, which favours those of many cars
UNFINISHED = 0.7  # charged to an insertion for each of its stations that it leaves unfinished
NOISE = 1.5  # blurs the choice of a cut
MISFIT = 5.0  # the cost of joining an empty convoy's piece to a full one's

EMPTIED = -1  # the station of a visit that has no cars left
START, UNREACHED = -1, -2  # in place of a visit's predecessor on an augmenting path
NO_LIMIT = 2**62


class City(NamedTuple):
    """The instance, reduced to depots and unbalanced stations."""

    distance: Floats  # distance[u, v]
    reverse: Floats  # its transpose, so that both directions are read along a row
    capacity: int
    horizon: float
    task: Ints  # without its sign


class TourArrays(NamedTuple):
    """A complete or partial solution."""

    visits: Visits
    size: Ints  # one number, which the kernels can change: the visits in use
    length: Floats  # of each tour
    pending: Ints  # for each station, the part of its task that is in no tour


class Prices(NamedTuple):
    """What an insertion is charged beyond its length."""

    overtime: float  # for each unit of length after the horizon
    bias: float
    unfinished: float


class Scratch(NamedTuple):
    """Room for the kernels to work in, as they allocate nothing."""

    unfinished: Ints  # a list of the stations with pending cars
    detours: Floats  # by move
    paths: Ints  # two rows: each visit's predecessor on an augmenting path, and a queue of visits


# The kernels allocate nothing, so Numba need not count references to the arrays, which is slow.
_OPTIONS = {"error_model": "numpy", "_nrt": False}
# Those that Python never calls compile faster without wrappers.
inner = njit(**_OPTIONS, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls, and cache it if some folder can be written to."""
    try:
        return njit(**_OPTIONS, nogil=True, cache=True)(function)
    except RuntimeError:
        return njit(**_OPTIONS, nogil=True)(function)


@kernel
def seed_random(seed: int) -> None:
    """Seed the kernels' generator, which is apart from NumPy's and belongs to this thread."""
    np.random.seed(seed)


@inner
def below(count: float) -> int:
    """A random integer that is at least 0 and below `count`."""
    return int(np.random.random() * count)


@kernel
def copy_tours(source: TourArrays, target: TourArrays) -> None:
    """Copy a complete solution."""
    target.size[0] = size = source.size[0]
    for i in range(size):
        target.visits[i] = source.visits[i]
    for tour in range(len(source.length)):
        target.length[tour] = source.length[tour]


@inner
def tidy(city: City, tours: TourArrays) -> None:
    """Drop emptied visits, merge neighbours at one station, and recompute loads and lengths."""
    v, size, load, markers = tours.visits, 0, 0, 0
    tours.length.fill(0)
    for i in range(tours.size[0]):
        station, cars, tour = v[i].station, v[i].cars, markers // 2
        if station == EMPTIED:
            continue
        markers += cars == 0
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
def withdraw(tours: TourArrays, i: int, most: int) -> int:
    """Take up to `most` cars out of visit i, and return how many. An emptied visit is marked."""
    v = tours.visits
    cars = max(-most, min(most, v[i].cars))
    tours.pending[v[i].station] += cars
    v[i].cars -= cars
    if not v[i].cars:
        v[i].station = EMPTIED
    return abs(cars)


@inner
def is_marker(v: Visits, i: int) -> bool:
    """Whether visit i starts or ends a tour."""
    return v[i].cars == 0 and v[i].station != EMPTIED


@inner
def remove_visit(tours: TourArrays, i: int) -> None:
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
def trim(city: City, tours: TourArrays) -> None:
    """Take out the cars that a new order of visits cannot carry."""
    v, load = tours.visits, 0
    for i in range(tours.size[0]):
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
def nearby_visit(city: City, tours: TourArrays, station: int) -> int:
    """A visit near a station, with some noise; −1 if none is left."""
    v, best, best_distance = tours.visits, -1, np.inf
    for i in range(tours.size[0]):
        if v[i].cars:
            distance = city.distance[station, v[i].station] + city.reverse[station, v[i].station]
            if distance < best_distance:
                distance *= 1 + CENTRE_NOISE * np.random.random()
                if distance < best_distance:
                    best, best_distance = i, distance
    return best


@inner
def ruin(city: City, tours: TourArrays, station: int, strings: int) -> None:
    """Remove a few short strings of visits near one station. The tours need not be tidy."""
    v = tours.visits
    for _ in range(strings):
        centre = nearby_visit(city, tours, station)
        if centre < 0:
            break
        length = 1 + below(LONGEST_STRING)
        first = centre - below(length)
        start, end = marker(v, centre, -1), marker(v, centre, 1)
        for i in range(max(first, start), min(first + length, end)):
            if v[i].cars:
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
def cheap_cut(
    city: City, tours: TourArrays, i: int, first: int, last: int, scale: float, closing: float
) -> int:
    """A move j in a range whose head can follow visit i cheaply, and at a like load; or −1.

    `closing` weighs the way from visit j to the head of move i.
    """
    v, best, best_cost = tours.visits, -1, np.inf
    for j in range(first, last):
        if j != i and v[j].tour == v[j + 1].tour:
            cost = city.distance[v[i].station, v[j + 1].station] - v[j].leg
            cost += closing * city.reverse[v[i + 1].station, v[j].station]
            cost += MISFIT * scale * abs(v[i].load - v[j].load) / city.capacity
            if cost < best_cost:
                cost += NOISE * scale * np.random.random()
                if cost < best_cost:
                    best, best_cost = j, cost
    return best


@inner
def marker(v: Visits, i: int, step: int) -> int:
    """The first marker from visit i on, forward or backward."""
    while not is_marker(v, i):
        i += step
    return i


@inner
def turn_round(city: City, tours: TourArrays, i: int, scale: float) -> None:
    """Reverse the visits between move i and another move of its tour."""
    v, best, best_cost = tours.visits, i, np.inf
    for j in range(marker(v, i, -1), marker(v, i + 1, 1)):
        if abs(j - i) > 1:
            cost = city.distance[v[i].station, v[j].station] - v[j].leg
            cost += city.distance[v[i + 1].station, v[j + 1].station]
            # In between, each load l becomes the two loads at the ends less l.
            cost += scale * abs(v[i].load + v[j].load - city.capacity) / city.capacity
            if cost < best_cost:
                cost += NOISE * scale * np.random.random()
                if cost < best_cost:
                    best, best_cost = j, cost
    reverse(v, min(i, best) + 1, max(i, best))


@inner
def exchange(city: City, tours: TourArrays, a: int, b: int, scale: float) -> None:
    """Exchange what follows the moves a < b of two tours: all of it, or up to two more cuts."""
    v = tours.visits
    last_a, last_b = marker(v, a + 1, 1) - 1, marker(v, b + 1, 1) - 1
    if np.random.random() < 0.5:
        last_a = a + below(last_a - a + 1)
        last_b = cheap_cut(city, tours, last_a, b, last_b + 1, scale, 1.0)
    swap_ranges(v, a, last_a, b, last_b)


@inner
def splice(city: City, tours: TourArrays, a: int, b: int, tries: int, scale: float) -> None:
    """Close the visits a+1…b into a ring. Open it at a move c, and put it on a move d elsewhere.

    Without `tries` at other moves, it opens where it was closed.
    """
    v, best_cost, c, d = tours.visits, np.inf, b, -1
    for _ in range(max(tries, 1)):
        last = a + 1 + below(b - a) if tries else b
        first, end = v[last + 1 if last < b else a + 1].station, v[last].station
        opening = -city.distance[end, first]
        for j in range(tours.size[0] - 1):
            if (j < a or j > b) and v[j].tour == v[j + 1].tour:
                cost = opening + city.reverse[first, v[j].station] - v[j].leg
                cost += city.distance[end, v[j + 1].station]
                cost += MISFIT * scale * abs(v[last].load - v[j].load) / city.capacity
                if cost < best_cost:
                    best_cost, c, d = cost, last, j
    swap_ranges(v, a, c, c, b)
    if d > b:
        swap_ranges(v, a, b, b, d)
    elif d >= 0:
        swap_ranges(v, d, a, a, b)


@inner
def rewire(city: City, tours: TourArrays, i: int, scale: float) -> None:
    """Cut move i and up to three others, and join the pieces in another way. `ruin` tidies up."""
    v, size = tours.visits, tours.size[0]
    if np.random.random() < TURN_ROUND:
        turn_round(city, tours, i, scale)
    elif np.random.random() < MOVE_STRING:
        j = cheap_cut(city, tours, i, i + 1, marker(v, i + 1, 1), scale, 0.0)
        if j >= 0:
            splice(city, tours, i, j, 0, scale)
    else:
        j = cheap_cut(city, tours, i, 0, size - 1, scale, 1.0)
        a, b = min(i, j), max(i, j)
        if j >= 0 and v[i].tour != v[j].tour:
            exchange(city, tours, a, b, scale)
        elif j >= 0:
            splice(city, tours, a, b, RING_TRIES, scale)
    trim(city, tours)


@inner
def shift_cars(city: City, tours: TourArrays, station: int, paths: Ints) -> bool:
    """Serve pending cars of a station with the visits that there are, by an augmenting path.

    The path runs along tours, where the loads allow, and jumps between visits to one station.
    """
    v, size, pending = tours.visits, tours.size[0], tours.pending
    sign = 1 if pending[station] > 0 else -1
    came_from, queue, seen, end = paths[0], paths[1], 0, 0
    for i in range(size):
        came_from[i] = UNREACHED
        if v[i].station == station and v[i].cars:
            came_from[i], queue[end] = START, i
            end += 1
    while seen < end:
        i = queue[seen]
        seen += 1
        if pending[v[i].station] * sign < 0:
            augment(city, tours, station, i, came_from)
            return True
        for j in (i - 1, i + 1):
            if came_from[j] == UNREACHED and v[j].cars and room(city, v, i, j, sign):
                came_from[j], queue[end] = i, j
                end += 1
        arrived = came_from[i] >= 0 and v[came_from[i]].station != v[i].station
        if arrived and abs(v[i].cars) < city.task[v[i].station]:
            for j in range(size):
                unseen = v[j].station == v[i].station and came_from[j] == UNREACHED
                if unseen and v[j].cars and room(city, v, i, j, sign):
                    came_from[j], queue[end] = i, j
                    end += 1
    return False


@inner
def room(city: City, v: Visits, i: int, j: int, sign: int) -> int:
    """The cars (or for sign −1, the free places) that can go from visit i to visit j."""
    if v[i].station == v[j].station:  # one visit does less, and the other more
        return abs(v[i if v[i].cars * sign > 0 else j].cars)
    load = v[min(i, j)].load
    return city.capacity - load if (j - i) * sign > 0 else load


@inner
def augment(city: City, tours: TourArrays, station: int, last: int, came_from: Ints) -> None:
    """Send as many cars as fit along the path that ends at the visit `last`."""
    v, pending = tours.visits, tours.pending
    sign = 1 if pending[station] > 0 else -1
    most, j = min(abs(pending[station]), abs(pending[v[last].station])), last
    while came_from[j] >= 0:
        most, j = min(most, room(city, v, came_from[j], j, sign)), came_from[j]
    cars, j = sign * most, last
    pending[station] -= cars
    pending[v[last].station] += cars
    v[last].cars -= cars
    while j != START:
        i = came_from[j]
        if i == START:
            v[j].cars += cars
        elif v[i].station == v[j].station:
            v[i].cars -= cars
            v[j].cars += cars
        if not v[j].cars:
            v[j].station = EMPTIED
        j = i
    tidy(city, tours)


@inner
def price(city: City, prices: Prices, length: float, added: float) -> float:
    """What it costs to add to a tour of some length."""
    overtime = max(0.0, min(added, length + added - city.horizon))
    return added + prices.bias + prices.overtime * overtime


@inner
def detour(city: City, tours: TourArrays, move: int, station: int) -> float:
    """The length added by a stop on a move."""
    tail, head = tours.visits[move].station, tours.visits[move + 1].station
    return city.reverse[station, tail] + city.distance[station, head] - tours.visits[move].leg


@inner
def best_from_move(
    city: City,
    tours: TourArrays,
    station: int,
    partners: Ints,
    move: int,
    prices: Prices,
    bar: float,
) -> tuple[float, int, int, int, bool]:
    """With `station` on this move, the best (cost per car, partner, its move, cars, is it after).

    A partner may come after or before: a drop before its pickup lowers the loads in between.
    Only costs below the `bar` count.
    """
    v, pending, d = tours.visits, tours.pending, city.distance
    own, length = detour(city, tours, move, station), tours.length[v[move].tour]
    tail, head = v[move].station, v[move + 1].station
    best, least = (bar, 0, 0, 0, False), price(city, prices, length, own)
    for step in (1, -1):
        raises = (pending[station] > 0) == (step > 0)
        most, other = abs(pending[station]), move
        while True:
            most = min(most, city.capacity - v[other].load if raises else v[other].load)
            if most <= 0 or least >= best[0] * most:
                break
            for partner in partners:
                if other != move:
                    added = own + detour(city, tours, other, partner)
                elif step > 0:
                    added = own + d[station, partner] + d[partner, head] - d[station, head]
                else:
                    added = own + d[tail, partner] + d[partner, station] - d[tail, station]
                cars = min(most, abs(pending[partner]))
                unfinished = (cars < abs(pending[station])) + (cars < abs(pending[partner]))
                cost = price(city, prices, length, added) + prices.unfinished * unfinished
                if cost < best[0] * cars:
                    best = (cost / cars, partner, other, cars, step > 0)
            if v[other + 1 if step > 0 else other].cars == 0:
                break
            other += step
    return best


@inner
def add_visit(city: City, tours: TourArrays, move: int, station: int, cars: int) -> None:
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
    tours: TourArrays,
    station: int,
    partners: Ints,
    prices: Prices,
    slack: float,
    detours: Floats,
) -> bool:
    """Put some pending cars of a station and of a partner where the cost per car is least.

    Return False if the station fits nowhere within the `slack`.
    """
    v, moves = tours.visits, tours.size[0] - 1
    most, first, least = min(abs(tours.pending[station]), city.capacity), 0, np.inf
    for move in range(moves):
        added = detour(city, tours, move, station)
        detours[move] = added = added if v[move].tour == v[move + 1].tour else np.inf
        if added < least:
            first, least = move, added
    # Trying the cheapest move first rules out most of the others at a glance.
    best, at, longest = (np.inf, 0, 0, 0, False), 0, slack
    for turn in range(-1, moves):
        move = first if turn < 0 else turn
        if detours[move] > longest or detours[move] == np.inf or turn == first:
            continue
        cost = price(city, prices, tours.length[v[move].tour], detours[move])
        if cost < best[0] * most and cost - prices.bias <= slack and np.random.random() >= BLINK:
            option = best_from_move(city, tours, station, partners, move, prices, best[0])
            if option[0] < best[0]:
                best, at, longest = option, move, min(slack, option[0] * most - prices.bias)
    cost, partner, other, cars, after = best
    if cost == np.inf:
        return slack == np.inf  # without a limit, another try will do
    cars = cars if tours.pending[station] > 0 else -cars
    if not after:
        station, partner, at, other, cars = partner, station, other, at, -cars
    add_visit(city, tours, other, partner, -cars)
    add_visit(city, tours, at, station, cars)
    for i in range(at + 1, other + 2):
        v[i].load += cars
    return True


@inner
def still_pending(pending: Ints, unfinished: Ints, count: int) -> int:
    """Take the finished stations off the list, and return its new length."""
    for k in range(count - 1, -1, -1):
        if not pending[unfinished[k]]:
            count -= 1
            unfinished[k] = unfinished[count]
    return count


@inner
def hard_station(city: City, pending: Ints, unfinished: Ints, count: int) -> int:
    """Of a few unfinished stations, the most remote or the one with most cars: it goes first."""
    station, to_depot = unfinished[below(count)], city.reverse[-1]
    if np.random.random() >= REMOTE_FIRST:
        rival = unfinished[below(count)]
        return int(rival if abs(pending[rival]) > abs(pending[station]) else station)
    for _ in range(2):
        rival = unfinished[below(count)]
        station = rival if to_depot[rival] > to_depot[station] else station
    return int(station)


@kernel
def recreate(
    city: City, tours: TourArrays, prices: Prices, most: int, limit: float, scratch: Scratch
) -> bool:
    """Insert pending cars, at most `most` times. Return whether all fit within the `limit`."""
    unfinished, detours, paths = scratch
    pending, count = tours.pending, 0
    for station in range(len(pending)):
        if pending[station]:
            unfinished[count] = station
            count += 1
    for _ in range(most):
        if not count:
            break
        total, late = totals(city, tours)
        slack = limit - total - prices.overtime * late
        if slack < 0:
            return False
        station = hard_station(city, pending, unfinished, count)
        if count < SHIFT_BELOW and shift_cars(city, tours, station, paths):
            count = still_pending(pending, unfinished, count)
            continue
        found = 0  # the nearest opposite stations are sorted to the front of the list
        while found < PARTNERS:
            nearest, nearest_distance = -1, np.inf
            for k in range(found, count):
                other = unfinished[k]
                distance = city.distance[station, other] + city.reverse[station, other]
                if pending[other] * pending[station] < 0 and distance < nearest_distance:
                    nearest, nearest_distance = k, distance
            if nearest < 0:
                break
            unfinished[found], unfinished[nearest] = unfinished[nearest], unfinished[found]
            found += 1
        if not insert(city, tours, station, unfinished[:found], prices, slack, detours):
            return False
        count = still_pending(pending, unfinished, count)
    tidy(city, tours)
    return count == 0


@kernel
def drive_greedily(city: City, empty: TourArrays, tours: TourArrays) -> None:
    """Fill the `empty` tours in turn: drive to the nearest station with work, while time allows."""
    v, pending, size = tours.visits, tours.pending, 0
    for tour in range(len(tours.length)):
        v[size], end = empty.visits[2 * tour], empty.visits[2 * tour + 1].station
        load, time_left = 0, city.horizon
        while True:
            here, nearest, nearest_distance = v[size].station, -1, np.inf
            size += 1
            for station in range(len(pending)):
                distance = city.distance[here, station]
                if distance >= nearest_distance:
                    continue
                cars = pending[station]
                has_work = (cars > 0 and load < city.capacity) or (cars < 0 and load > 0)
                if has_work and distance + city.reverse[end, station] <= time_left:
                    nearest, nearest_distance = station, distance
            if nearest < 0:
                break
            cars = max(-load, min(city.capacity - load, pending[nearest]))
            v[size].station, v[size].cars = nearest, cars
            pending[nearest] -= cars
            load, time_left = load + cars, time_left - nearest_distance
        v[size] = empty.visits[2 * tour + 1]
        i = last = size
        while load:  # the convoy must return empty
            i -= 1
            if v[i].cars > 0:
                load -= withdraw(tours, i, load)
        size = i
        for j in range(i, last + 1):
            v[size] = v[j]
            size += v[j].station != EMPTIED
    tours.size[0] = size
    tidy(city, tours)


@kernel
def totals(city: City, tours: TourArrays) -> tuple[float, float]:
    """The total length, and the part of it that falls after the horizon."""
    total = late = 0.0
    for length in tours.length:
        total += length
        late += max(0.0, length - city.horizon)
    return total, late


@kernel
def anneal(
    city: City,
    current: TourArrays,
    trial: TourArrays,
    best: TourArrays,
    iterations: int,
    temperature: float,
    penalty: float,
    scale: float,
    scratch: Scratch,
) -> int:
    """Ruin and recreate `current`, keep the `best`, and count the iterations without overtime."""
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
        on_time += late == 0
        limit = total + penalty * late - temperature * np.log(1 - np.random.random())
        prices = Prices(penalty, BIAS * scale * np.random.random() ** 2, UNFINISHED * scale)
        if not recreate(city, trial, prices, NO_LIMIT, limit, scratch):
            trial.pending.fill(0)
            continue
        new_total, new_late = totals(city, trial)
        if (new_late, new_total) < (best_late, best_total):
            copy_tours(trial, best)
            best_total, best_late = new_total, new_late
        if new_total + penalty * new_late <= limit:
            copy_tours(trial, current)
            total, late = new_total, new_late
    return on_time
