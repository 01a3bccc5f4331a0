"""A station, with its start state z⁰ and target state zᵀ."""

from dataclasses import KW_ONLY, dataclass

from .errors import InputError, as_integer, number
from .limits import MAX_CARS, MAX_DISTANCE

# Within these ranges, no two points are further apart than MAX_DISTANCE.
_COORDINATE_RANGE = {"x": MAX_DISTANCE // 4, "y": MAX_DISTANCE // 4, "lat": 90, "lon": 180}


@dataclass(frozen=True)
class Station:
    """A place that holds `start` cars and should end with `target`.

    It is overfull if it starts with more than its target, and underfull if it starts with fewer.
    Coordinates place it on maps, and give the distances if the instance has no others.

    Parameters
    ----------
    id
        The text by which roads, depots and stops refer to the station.
    start
        The number of cars at time 0: the paper's z⁰.
    target
        The number of cars wanted at the end: the paper's zᵀ.
    capacity
        The most cars that the station can hold. By default there is no limit.
    name
        A longer name to show beside the id.
    x
        The horizontal coordinate in a plane, in any unit. It needs `y`.
    y
        The vertical coordinate in that plane. It needs `x`.
    lat
        The latitude in degrees. It needs `lon`.
    lon
        The longitude in degrees. It needs `lat`.

    Raises
    ------
    InputError
        If the id is empty, a count is not an integer from 0 to 1,000,000 or is above the capacity,
        or a coordinate is out of range or lacks its partner.

    Examples
    --------
    >>> Station("a", start=3, target=1).surplus
    2
    """

    id: str
    start: int = 0
    target: int = 0
    _: KW_ONLY
    capacity: int | None = None
    name: str | None = None
    x: float | None = None
    y: float | None = None
    lat: float | None = None
    lon: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id.strip():
            raise InputError(f"a station's id must be text and not empty, but is {self.id!r}")
        place = f"station {self.id!r}"
        if self.name is not None and not isinstance(self.name, str):
            raise InputError(f"{place}: name must be text, not {self.name!r}")
        counts = ("start", "target") if self.capacity is None else ("start", "target", "capacity")
        for key in counts:
            cars = as_integer(getattr(self, key), f"{place}: {key}", most=MAX_CARS)
            object.__setattr__(self, key, cars)
        for key, cars in (("start", self.start), ("target", self.target)):
            if self.capacity is not None and cars > self.capacity:
                raise InputError(f"{place}: {key} {cars} is above its capacity {self.capacity}")
        for key, most in _COORDINATE_RANGE.items():
            if (value := getattr(self, key)) is not None:
                object.__setattr__(self, key, number(value, f"{place}: {key}", -most, most))
        for first, second in (("x", "y"), ("lat", "lon")):
            if (getattr(self, first) is None) != (getattr(self, second) is None):
                raise InputError(f"{place}: give both {first} and {second}, or neither")

    @property
    def surplus(self) -> int:
        """The task z⁰ − zᵀ: positive at an overfull station, negative at an underfull one."""
        return self.start - self.target
