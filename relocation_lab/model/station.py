"""A station, with its start state z⁰ and target state zᵀ."""

from dataclasses import KW_ONLY, dataclass

from .errors import InputError, number, whole_number
from .limits import MAX_CARS, MAX_DISTANCE

_COORDINATE_RANGE = {"x": MAX_DISTANCE // 4, "y": MAX_DISTANCE // 4, "lat": 90, "lon": 180}


@dataclass(frozen=True)
class Station:
    """A place that holds `start` cars and should end with `target`.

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
        for key in ["start", "target"] + ["capacity"] * (self.capacity is not None):
            cars = whole_number(getattr(self, key), f"{place}: {key}", most=MAX_CARS)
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
