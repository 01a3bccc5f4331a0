"""The errors that a user can mend, and the checks of single values that raise them."""

import math
import traceback
from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Real


class InputError(ValueError):
    """An error in the user's input, with a message that names the place and the cause."""

    def _render_traceback_(self) -> list[str]:
        """Return the traceback for a notebook: only the reader's own calls, and the message."""
        calls = traceback.StackSummary.extract(
            (frame, line)
            for frame, line in traceback.walk_tb(self.__traceback__)
            if frame.f_globals.get("__name__") == "__main__"
        )
        lines = [f"line {call.lineno}: {call.line}" for call in calls]
        return [*lines, f"{type(self).__name__}: {self}"]


class TooLargeError(InputError):
    """An `InputError` for valid input that is past a stated size limit."""


def number(value: object, what: str, least: float = -math.inf, most: float = math.inf) -> float:
    """Return `value` as a finite number (an int if it is an integer), or raise if out of range."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{what} must be a number, not {value!r}")
    try:
        real = float(value)
    except OverflowError:
        raise InputError(f"{what} is too large a number") from None
    if not math.isfinite(real):
        shown = "NaN" if math.isnan(real) else real
        raise InputError(f"{what} must be a finite number, not {shown}")
    if real < least:
        rule = "must not be negative" if least == 0 else f"must be at least {least:,}"
        raise InputError(f"{what} {rule}, but is {value}")
    if real > most:
        raise InputError(f"{what} must be at most {most:,}, but is {value}")
    # From 2**53 on, every float is an integer, but no longer an exact one.
    return int(real) if real.is_integer() and abs(real) < 2**53 else real


def as_integer(value: object, what: str, least: float = 0, most: float = math.inf) -> int:
    """Return `value` as an int, or raise if it is not an integer from `least` to `most`."""
    checked = number(value, what, least, most)
    if checked != int(checked):
        raise InputError(f"{what} must be an integer, not {value}")
    return int(checked)


def did_you_mean(word: object, choices: Iterable[str]) -> str:
    """Return a hint at the choice most like `word`, to end a message with; '' if none is close."""
    by_folded = {choice.casefold(): choice for choice in choices}
    close = get_close_matches(str(word).casefold(), by_folded, n=1)
    return f" (did you mean {by_folded[close[0]]!r}?)" if close else ""
