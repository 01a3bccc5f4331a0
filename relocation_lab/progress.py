"""The progress line of a long run."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm


@contextmanager
def progress_line(
    title: str, time_limit: float | None, shown: bool
) -> Iterator[Callable[[str], None] | None]:
    """A listener that shows each activity on standard error, once two seconds have passed."""
    if not shown or sys.stderr is None:
        yield None
        return
    limit = "" if time_limit is None else f" of {tqdm.format_interval(time_limit)}"
    with tqdm(
        bar_format=f"{title} {{elapsed}}{limit}: {{desc}}",
        delay=2,
        leave=False,
        miniters=0,
        mininterval=0.3 if sys.stderr.isatty() else 2,
    ) as line:

        def listener(activity: str) -> None:
            line.set_description_str(activity, refresh=False)
            line.update()

        yield listener
