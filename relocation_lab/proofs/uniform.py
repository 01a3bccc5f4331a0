"""Uniform tours, schedules and requests, and the two reductions to closed single tours."""

from collections.abc import Iterable
from dataclasses import replace

from ..model import InputError, Instance, Request, Schedule, Tour, build_schedule


def uniform_tour(tour: Tour) -> Tour:
    """The same tour with one car in each action. Empty actions are left out.

    >>> from relocation_lab import build_tour, examples
    >>> uniform_tour(build_tour(examples.figure_2(), [("b", 2), ("d", -1), ("a", -1)])).stops
    [('b', 1), ('b', 1), ('d', -1), ('a', -1)]
    """
    actions = tuple(
        replace(action, cars=1 if action.cars > 0 else -1)
        for action in tour.actions
        for _ in range(abs(action.cars))
    )
    return replace(tour, actions=actions)


def uniform_schedule(schedule: Schedule) -> Schedule:
    """The same schedule with every tour uniform."""
    return Schedule(tuple(uniform_tour(tour) for tour in schedule.tours))


def uniform_requests(requests: Iterable[Request]) -> list[Request]:
    """The same requests with one car in each."""
    return [replace(request, cars=1) for request in requests for _ in range(request.cars)]


def merge_tours(instance: Instance, schedule: Schedule) -> Schedule:
    """One driver does a depot's tours in a row, which by the triangle inequality is no longer."""
    tours = schedule.busy_tours
    if len({end for tour in tours for end in (tour.start, tour.end)}) > 1:
        raise InputError("only tours that all start and end at one depot can be merged")
    stops = {tours[0].driver: [stop for tour in tours for stop in tour.stops]} if tours else {}
    return build_schedule(instance, stops, drive_home=True)


def close_tours(instance: Instance, schedule: Schedule) -> Schedule:
    """Every driver goes home after the last action. In a metric this at most doubles a tour."""
    return build_schedule(instance, {t.driver: t.stops for t in schedule.tours}, drive_home=True)
