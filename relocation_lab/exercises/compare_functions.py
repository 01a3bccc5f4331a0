"""Compare the reader's function with a correct one, and show the smallest case that fails."""

import copy
import io
from collections.abc import Callable, Iterable, Iterator
from contextlib import redirect_stdout
from itertools import islice
from typing import Any

from hypothesis.strategies import SearchStrategy
from matplotlib.axes import Axes

from ..conjectures import put_to_test
from ..model import InputError
from ..model.summary import count
from ..solvers.running.endless import Endless
from .marking import Unanswered, Wrong, demand

_MOST_CASES_DRAWN = 120


def agrees(
    answer: Any,
    cases: SearchStrategy[Any] | Iterable[Any],
    arguments: Callable[[Any], tuple[Any, ...]],
    truth: Callable[[Any], Any],
    draw: Callable[[Any], Axes],
    read: Callable[[Any], Any] = lambda value: value,
    call: str = "",
    explain: Callable[[Any, Any], Wrong] | None = None,
) -> str:
    """Return praise if `answer` agrees with `truth` on all cases, or raise `Wrong` with a picture.

    `arguments` turns a case into the arguments of the reader's function, and `read` normalises what
    that function returns. `call` is a format string that describes the call in the feedback, where
    the plain call would mislead. `explain` takes the case and a wrong result, and shows that
    result; without it, or if there is no result to show, `draw` shows the case.
    """
    demand(callable(answer), "Answer with the function itself, without calling it.")

    def wrong(case: Any, why: str, picture: Axes | None = None) -> Wrong:
        plain = f"{getattr(answer, '__name__', 'f')}({', '.join(map(repr, arguments(case)))})"
        named = call.format(*arguments(case)) or plain
        opening = "The smallest case that was found to fail is drawn below."
        return Wrong(f"{opening} {named} {why}", picture or draw(case))

    latest: list[Any] = []  # the case that was tried last, and the result if there is one

    def fault(case: Any) -> str:
        latest[:] = [case]
        try:
            latest.append(given := read(_plain(answer(*map(copy.copy, arguments(case))))))
        except (Unanswered, Wrong):
            raise
        except Exception as error:
            return f"raises {type(error).__name__}: {error}".rstrip(".") + "."
        if given == (expected := truth(case)):
            return ""
        if given is None:
            return f"returns nothing; it should return {expected}."
        return f"gives {given!s:.400}, not {expected}."

    try:
        with redirect_stdout(io.StringIO()):
            if not isinstance(cases, SearchStrategy):  # they come from the smallest up
                cases = list(cases)
                cases = [*islice(filter(fault, cases), 1)] or cases
            trial = put_to_test(lambda case: not fault(case), cases, examples=_MOST_CASES_DRAWN)
    except Endless:  # each try at a smaller case would take as long again
        raise wrong(latest[0], "does not seem to end.") from None
    if trial.smallest is None:
        return f"Your function is right on all {count(trial.cases, 'case')} that were tried."
    case = trial.smallest.case
    # This last call may print, so that the reader's own prints are those of the smallest case.
    if not (why := fault(case)):
        raise wrong(case, "gave another answer before: does it keep something between calls?")
    if not explain or len(latest) == 1:
        raise wrong(case, why)
    try:
        shown = explain(*latest)
    except InputError as error:
        raise wrong(case, f"has the wrong form: {error}.") from None
    raise wrong(case, f"goes wrong. {shown}", shown.picture)


def _plain(value: Any) -> Any:
    """Convert an array, a tuple, a range or an iterator to a list: each is accepted for one."""
    value = value.tolist() if hasattr(value, "tolist") else value
    return list(value) if isinstance(value, tuple | range | Iterator) else value
