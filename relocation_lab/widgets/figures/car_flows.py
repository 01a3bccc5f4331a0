"""Flows of cars and drivers' moves on a map, for the figures of lesson 14."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from ...drawing.scene import Entry, Panel
from ...plots.maps import CityMap, Trip
from ..runtime.frames import SMALL_MAP


def arrows(flow: Iterable[tuple[str, str, int]], colour: str, style: str = "arc") -> list[Trip]:
    """Return an arrow for each car of a flow, which is given as (from, to, cars)."""
    ends = [(u, v) for u, v, cars in flow for _ in range(cars)]
    return [Trip(u, v, (f"{colour} {i}", colour), style, colour) for i, (u, v) in enumerate(ends)]


def there_and_back(flow: Sequence[tuple[str, str, int]], colour: str) -> list[Trip]:
    """Return the arrows of a flow, and for each of them one that leads back."""
    return arrows([*flow, *((v, u, cars) for u, v, cars in flow)], colour)


def driven(paths: Iterable[Sequence[str]], colour: str) -> list[Trip]:
    """Return an arrow for each move along these paths."""
    return arrows([(u, v, 1) for path in paths for u, v in pairwise(path)], colour)


def balances(trips: Sequence[Trip]) -> Counter[str]:
    """Return for each station the number of arrows that leave it, less those that enter it."""
    balance = Counter(trip.origin for trip in trips)
    balance.subtract(trip.destination for trip in trips)
    return balance


def map_with(
    city: CityMap, title: str, trips: Sequence[Trip], *legend: Entry, flow: bool = False
) -> Panel:
    """Return the map with these arrows. A `flow` shows its balances in place of the tasks."""
    if city.view.size == SMALL_MAP:  # a new layout puts the names clear of these very arrows
        city = city.resized(SMALL_MAP, city.view)
    panel = replace(city.panel(title, trips, balances(trips) if flow else None), legend=legend)
    # Without roads each arrow would get its length, and hide how many arrows there are.
    return panel if city.roads else panel.without_style("length")
