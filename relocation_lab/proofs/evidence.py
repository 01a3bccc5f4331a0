"""What a claim returns: not yes or no, but what was measured against which bound."""

from dataclasses import dataclass
from typing import Any, Literal

from ..model import InputError, Instance, Schedule, check
from ..model.metric import at_most, same_length
from ..model.spelling import printable
from ..model.summary import Summarised, Summary, in_brief, show

TRUTH = "the function's value"  # a Comparison of this stands for a plain True or False


@dataclass(frozen=True)
class Comparison:
    """An inequality or an equation between a measured value and a bound.

    It is true if the relation holds, up to rounding errors.

    Parameters
    ----------
    measured
        The left-hand side.
    relation
        `"<="` or `"=="`.
    bound
        The right-hand side.
    what
        The relation in words, such as `"counter ≤ L+1"`.
    where
        The place where it was measured, such as an arc.

    Raises
    ------
    InputError
        If the relation is neither of the two.

    Examples
    --------
    >>> Comparison(3, "<=", 4, "counter").slack
    1
    """

    measured: float
    relation: Literal["<=", "=="]
    bound: float
    what: str = ""
    where: str = ""

    def __post_init__(self) -> None:
        if self.relation not in ("<=", "=="):
            raise InputError(f"the relation must be '<=' or '==', not {self.relation!r}")

    def __bool__(self) -> bool:
        return (at_most if self.relation == "<=" else same_length)(self.measured, self.bound)

    @property
    def slack(self) -> float:
        """The room that is left; negative where the relation is broken."""
        room = self.bound - self.measured
        return room if self.relation == "<=" else 0 - abs(room)  # not −0.0

    @property
    def tightness(self) -> float:
        """How near the bound is: 1 with no slack, less with some, and more if it is exceeded."""
        return 1 - self.slack / (abs(self.bound) or 1)

    @property
    def formula(self) -> str:
        """Both numbers, with the sign that is true of them."""
        if self.what == TRUTH:
            return str(bool(self))
        holds, fails = ("≤", ">") if self.relation == "<=" else ("=", "≠")
        return f"{show(self.measured)} {holds if self else fails} {show(self.bound)}"

    def __str__(self) -> str:
        where = f" at {self.where}" if self.where else ""
        return printable(f"{self.what}{where}: {self.formula}".removeprefix(": "))


def breaks_no_rule(instance: Instance, schedule: Schedule, name: str) -> Comparison:
    """Compare the number of rules that a schedule breaks with 0. `name` says which schedule."""
    broken = check(instance, schedule).violations
    return Comparison(len(broken), "==", 0, f"rules that {name} breaks = 0")


@dataclass(frozen=True, repr=False)
class Evidence(Summarised):
    """The result of trying a claim on one case.

    It is true only if the claim applies to the case and holds on it.

    Parameters
    ----------
    claim
        The claim's id.
    case
        What the claim was tried on, such as a `Case` or an `Instance`.
    comparisons
        The comparisons that make up the statement.
    support
        The steps of its proof and its side conditions. They must hold too, but count for `tightest`
        only if one of them is broken and the statement is not.
    outside
        The assumption that the case breaks, or `""` if it meets them all.
    """

    claim: str
    case: Any
    comparisons: tuple[Comparison, ...] = ()
    support: tuple[Comparison, ...] = ()
    outside: str = ""

    @property
    def outcome(self) -> Literal["holds", "broken", "outside"]:
        """Whether the claim holds or is broken, or the case is outside its assumptions."""
        if self.outside or not self.comparisons:
            return "outside"
        return "holds" if all(self.comparisons + self.support) else "broken"

    def __bool__(self) -> bool:
        return self.outcome == "holds"

    @property
    def tightest(self) -> Comparison:
        """The comparison that is most broken, or else nearest to its bound."""
        if self.outcome == "outside":
            raise InputError(f"nothing was measured: {self.outside}")
        broken = [c for c in self.comparisons if not c] or [c for c in self.support if not c]
        return max(broken or self.comparisons, key=lambda item: (item.tightness, item.measured))

    @property
    def measured(self) -> float:
        """What was measured where the claim is tightest."""
        return self.tightest.measured

    @property
    def bound(self) -> float:
        """The bound where the claim is tightest."""
        return self.tightest.bound

    @property
    def slack(self) -> float:
        """The room that is left where the claim is tightest."""
        return self.tightest.slack

    def summary(self) -> Summary:
        """Describe the evidence for display.

        Returns
        -------
        Summary
            The outcome, and a table of the comparisons with the broken ones first.
        """
        case = f"case: {in_brief(self.case)}"
        if self.outcome == "outside":
            return Summary(f"{self.claim}: outside its assumptions", [case, self.outside])
        rows: list[tuple[object, ...]] = [
            ("✓" if item else "✗", item.what, item.where, item.formula, item.slack)
            for item in sorted(self.comparisons + self.support, key=bool)
        ]
        header: tuple[str, ...] = ("", "statement", "where", "values", "slack")
        if not any(row[2] for row in rows):
            header, rows = header[:2] + header[3:], [row[:2] + row[3:] for row in rows]
        lines = [case, f"{'tightest' if self else 'worst'}: {self.tightest}"]
        return Summary(f"{self.claim}: {self.outcome}", lines, header, rows, most_rows=14)
