"""Put a statement to Hypothesis, or to every small case, and keep what was learnt."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache
from tempfile import TemporaryDirectory
from typing import Any

import hypothesis
import numpy as np
from hypothesis import HealthCheck, Phase, configuration
from hypothesis.strategies import SearchStrategy

from .model import InputError
from .model.errors import as_integer
from .model.summary import Summarised, Summary, count, in_brief
from .proofs.evidence import TRUTH, Comparison, Evidence

__all__ = ["Trial", "put_to_test"]

Statement = Callable[[Any], Evidence | Comparison | bool | None]
_LARGEST_TARGET = 1e9  # a tightness may be infinite, but Hypothesis steers only by finite values


@dataclass(frozen=True, repr=False)
class Trial(Summarised):
    """The result of trying a statement on many cases.

    It is true if some case met the assumptions and none broke the statement. Both the worst and the
    smallest counterexample are kept, because shrinking makes a violation look marginal.

    Parameters
    ----------
    cases
        The number of cases that met the statement's assumptions.
    outside
        The number of cases that did not.
    broken
        The number of counterexamples among `cases`.
    worst
        The evidence of the most broken case, or else of the tightest. None if `cases` is 0.
    smallest
        The evidence of the counterexample that shrinking ended on, or without shrinking of the
        first. None if there is none.
    """

    cases: int = 0
    outside: int = 0
    broken: int = 0
    worst: Evidence | None = None
    smallest: Evidence | None = None

    def __bool__(self) -> bool:
        return self.cases > 0 and not self.broken

    def including(self, evidence: Evidence) -> "Trial":
        """Add one case to the trial.

        Parameters
        ----------
        evidence
            The evidence of that case.

        Returns
        -------
        Trial
            A new trial, with the counts and the kept cases brought up to date.
        """
        if evidence.outcome == "outside":
            return replace(self, outside=self.outside + 1)
        worst = max(evidence if self.worst is None else self.worst, evidence, key=_severity)
        smallest = evidence if self.smallest is None and not evidence else self.smallest
        broken = self.broken if evidence else self.broken + 1
        return Trial(self.cases + 1, self.outside, broken, worst, smallest)

    def summary(self) -> Summary:
        """Describe the trial for display.

        Returns
        -------
        Summary
            The counts, and the cases that were kept.
        """
        lines = [f"{self.outside:,} more were outside the assumptions"] if self.outside else []
        if self.worst is None:
            return Summary("Not tested: no case met the assumptions", lines)
        title = f"No counterexample in {count(self.cases, 'case')}"
        kept = {"tightest": self.worst}
        if self.smallest is not None:
            title = f"Refuted: broken in {self.broken:,} of {count(self.cases, 'case')}"
            kept = {"smallest": self.smallest, "worst": self.worst}
        if self.worst.tightest.what == TRUTH:  # without numbers, no case is tighter than another
            if self.smallest is not None:
                lines.append(f"smallest: {in_brief(self.smallest.case)}")
            return Summary(title, lines)
        rows = [(name, in_brief(one.case), str(one.tightest)) for name, one in kept.items()]
        return Summary(title, lines, ("", "case", "measured"), rows)


def put_to_test(
    statement: Statement,
    cases: SearchStrategy[Any] | Iterable[Any],
    *,
    examples: int = 200,
    seconds: float = 0,
    seed: int = 0,
    shrink: bool = True,
) -> Trial:
    """Search for a counterexample to a statement.

    Parameters
    ----------
    statement
        A function of one case. It returns `Evidence`, a `Comparison`, a truth value, or None for a
        case outside its assumptions. Given numbers, the search steers toward tight cases.
    cases
        A Hypothesis strategy, or an iterable. An iterable is tried in full, and the arguments below
        have no effect on it.
    examples
        The largest number of cases to draw with one seed.
    seconds
        Go on with further seeds until this much time has passed, or a counterexample is found.
    seed
        The first seed.
    shrink
        Whether to simplify the counterexample that is found.

    Returns
    -------
    Trial
        The counts, the worst case and the smallest counterexample.

    Raises
    ------
    InputError
        If `cases` is neither a strategy nor an iterable, or the statement returns anything else.

    Examples
    --------
    >>> from relocation_lab import proofs, strategies
    >>> tours = strategies.uniform_tours(max_cars=3)
    >>> trial = put_to_test(lambda case: proofs.lemma_2(case, sharpen=1), tours)
    >>> bool(trial), trial.smallest.measured - trial.smallest.bound
    (False, 1)
    """
    examples, trial = as_integer(examples, "examples", 1), Trial()

    def judge(case: Any) -> Evidence:
        nonlocal trial
        evidence = _as_evidence(statement, case)
        trial = trial.including(evidence)
        return evidence

    if not isinstance(cases, SearchStrategy):
        if not isinstance(cases, Iterable):
            raise InputError("cases must be a strategy, such as uniform_tours(), or an iterable")
        for case in cases:
            judge(case)
        return trial

    deadline = time.monotonic() + seconds
    while True:
        shrunk = _search(judge, cases, examples, seed, stop_and_shrink=shrink)
        if trial.broken or time.monotonic() >= deadline:
            break
        seed += 1
    if shrunk is None:
        return trial
    # The run stopped at its first counterexample. A second one goes on, in search of worse.
    first_run, trial = trial, Trial()
    _search(judge, cases, examples, seed, stop_and_shrink=False)
    assert first_run.worst is not None
    counted = trial if trial.broken else trial.including(shrunk)
    return replace(counted, smallest=shrunk, worst=trial.including(first_run.worst).worst)


class _Counterexample(Exception):
    pass


def _search(
    judge: Callable[[Any], Evidence],
    cases: SearchStrategy[Any],
    examples: int,
    seed: int,
    stop_and_shrink: bool,
) -> Evidence | None:
    """Run Hypothesis once, and return the shrunk counterexample if one is wanted and found."""
    last_broken = None

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[Phase.generate, Phase.target, Phase.shrink],
        suppress_health_check=list(HealthCheck),
        report_multiple_bugs=False,
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(cases)
    def attempt(case: Any) -> None:
        nonlocal last_broken
        evidence = judge(case)
        # An equation that holds is no tighter in one case than in another.
        if evidence.outcome != "outside" and evidence.tightest.relation == "<=":
            target = np.clip(evidence.tightest.tightness, -_LARGEST_TARGET, _LARGEST_TARGET)
            hypothesis.target(float(target))
        if evidence.outcome == "broken" and stop_and_shrink:
            last_broken = evidence
            raise _Counterexample

    with suppress(_Counterexample), _caches_out_of_the_way():
        attempt()
    return last_broken


@contextmanager
def _caches_out_of_the_way() -> Iterator[None]:
    """Keep Hypothesis from leaving a folder .hypothesis among the user's files."""
    usual = configuration.storage_directory(intent_to_write=False)
    configuration.set_hypothesis_home_dir(_scratch().name)
    try:
        yield
    finally:
        configuration.set_hypothesis_home_dir(getattr(usual, "path", usual))  # type: ignore[arg-type]


_scratch = cache(TemporaryDirectory)


def _as_evidence(statement: Statement, case: Any) -> Evidence:
    answer, name = statement(case), getattr(statement, "__name__", "conjecture")
    if isinstance(answer, Evidence):
        return answer
    if answer is None:
        return Evidence(name, case, outside="the statement returned None")
    if isinstance(answer, bool | np.bool_):
        answer = Comparison(int(answer), "==", 1, TRUTH)
    if not isinstance(answer, Comparison):
        raise InputError(
            "a statement must return True, False, None, a Comparison or Evidence, "
            f"not {type(answer).__name__}"
        )
    return Evidence(name, case, (answer,))


def _severity(evidence: Evidence) -> tuple[bool, float, float]:
    """Return a sort key that puts broken cases last, and orders the others by tightness."""
    return not evidence, evidence.tightest.tightness, evidence.measured
