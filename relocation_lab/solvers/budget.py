"""The time that a solver may take, and its line to whoever is waiting."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Budget:
    """A deadline that solvers poll. `listener` hears what a solver is doing."""

    def __init__(
        self, seconds: float | None = None, listener: Callable[[str], None] | None = None
    ) -> None:
        self.seconds = seconds
        self.listener = listener
        self.interrupted = False
        self._began = time.perf_counter()
        self._parent: Budget | None = None

    @property
    def elapsed(self) -> float:
        """Seconds since the budget was made."""
        return time.perf_counter() - self._began

    @property
    def remaining(self) -> float:
        """Seconds left: infinite without a limit, and 0 after Ctrl-C."""
        if self.interrupted:
            return 0.0
        own = math.inf if self.seconds is None else max(0.0, self.seconds - self.elapsed)
        return min(own, self._parent.remaining) if self._parent else own

    @property
    def expired(self) -> bool:
        """Whether the solver should return what it has."""
        return self.remaining <= 0

    @property
    def reason(self) -> str:
        """Why a run was cut short."""
        return "stopped by Ctrl-C" if self.interrupted else "stopped at the time limit"

    def part(self, seconds: float) -> "Budget":
        """A budget for one phase, which ends with this one at the latest."""
        part = Budget(None if math.isinf(seconds) else seconds, self.listener)
        part._parent = self
        return part

    def report(self, activity: str) -> None:
        """Tell the listener what is going on."""
        if self.listener:
            self.listener(activity)

    @contextmanager
    def ending_on_ctrl_c(self) -> Iterator[None]:
        """Within this block the first Ctrl-C expires the budget, and a second one aborts."""
        previous = signal.getsignal(signal.SIGINT)
        if threading.current_thread() is not threading.main_thread() or not callable(previous):
            yield
            return

        def expire(*_: object) -> None:
            self.interrupted = True
            signal.signal(signal.SIGINT, previous)

        signal.signal(signal.SIGINT, expire)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)
