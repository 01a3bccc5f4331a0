"""How an answer is marked. A check returns praise, or raises `Wrong` with an explanation."""

import math
from collections.abc import Callable, Iterable, Mapping
from numbers import Real
from typing import Any, TypeVar

from ..model.summary import show

T = TypeVar("T")
Check = Callable[[Any], str]

CHECKS: dict[str, Check] = {}


class Wrong(Exception):
    """Why an answer is wrong."""


def exercise(number: str) -> Callable[[Check], Check]:
    """Register the check of an exercise."""
    return lambda check: CHECKS.setdefault(number, check)


def demand(condition: object, explanation: str) -> None:
    """Mark the answer wrong unless the condition holds."""
    if not condition:
        raise Wrong(explanation)


def of_type(answer: Any, kind: type[T], wanted: str) -> T:
    """The answer, if it is of the kind that was asked for."""
    demand(isinstance(answer, kind), f"Answer with {wanted}, not with a {type(answer).__name__}.")
    return answer


def a_number(answer: Any) -> float:
    """The answer as a number."""
    return float(of_type(answer, Real, "a number"))  # type: ignore[type-abstract]


def a_list(answer: Any, length: int, what: str) -> list[Any]:
    """The answer as a list of the right length."""
    demand(isinstance(answer, list | tuple), f"Answer with a list of {length} {what}.")
    demand(len(answer) == length, f"The list needs {length} {what}, but has {len(answer)}.")
    return list(answer)


def equals(answer: Any, truth: Any, slips: Mapping[Any, str], advice: str) -> None:
    """Compare a number with the truth, and recognise the usual slips."""
    value = a_number(answer)
    if not math.isclose(value, truth, rel_tol=1e-3):
        known = [why for slip, why in slips.items() if math.isclose(value, slip, rel_tol=1e-3)]
        direction = f"{show(value)} is too {'high' if value > truth else 'low'}."
        raise Wrong(f"{direction} {known[0] if known else advice}")


def choice(answer: Any, right: str, replies: Mapping[str, str]) -> str:
    """The reply to a chosen letter."""
    letter = str(answer).strip("() ").lower()
    demand(letter in replies, f"Answer with one of the letters {', '.join(replies)}, in quotes.")
    demand(letter == right, replies[letter])
    return replies[letter]


def agrees(answer: Any, truth: Callable[..., Any], inputs: Iterable[tuple[Any, ...]]) -> str:
    """Run the reader's function beside the true one, and explain the first difference."""
    demand(callable(answer), "Answer with the function itself, without calling it.")
    tried = 0
    for arguments in inputs:
        call, expected = ", ".join(map(repr, arguments)), truth(*arguments)
        try:
            given = answer(*arguments)
        except Exception as error:
            raise Wrong(f"For {call} your function raises {error!r}.") from None
        if given is Ellipsis:
            raise Unanswered
        given = given.tolist() if hasattr(given, "tolist") else given
        given = list(given) if isinstance(given, tuple) else given
        demand(given == expected, f"For {call} your function gives {given}, not {expected}.")
        tried += 1
    return f"Your function is right on all {tried} inputs that were tried."


class Unanswered(Exception):
    """The answer is still the placeholder."""
