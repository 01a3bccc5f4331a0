"""What a claim returns: not yes or no, but what was measured against which bound."""

from dataclasses import dataclass
from typing import Any, Literal

from ..model import InputError
from ..model.metric import at_most, same_length
from ..model.spelling import printable
from ..model.summary import Summarised, Summary, in_brief, show

TRUTH = "the function's value"  # a Comparison of this stands for a plain True or False


@dataclass(frozen=True)
class Comparison:
    """`measured` ≤ `bound`, or `measured` = `bound`. It is true if the relation holds.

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
        return room if self.relation == "<=" else -abs(room)

    @property
    def tightness(self) -> float:
        """1 where there is no slack, less where there is some, and more where it is broken."""
        return 1 - self.slack / (abs(self.bound) or 1)

    @property
    def formula(self) -> str:
        """Both numbers, with the sign that is true of them."""
        if self.what == TRUTH:
            return str(bool(self))
        sign = {"<=": "≤>", "==": "=≠"}[self.relation][not self]
        return f"{show(self.measured)} {sign} {show(self.bound)}"

    def __str__(self) -> str:
        where = f" at {self.where}" if self.where else ""
        return printable(f"{self.what}{where}: {self.formula}".removeprefix(": "))


@dataclass(frozen=True, repr=False)
class Evidence(Summarised):
    """A claim tried on one case. It is true only if the claim applies and holds.

    `comparisons` make up the statement. `support` holds the steps of its proof and side conditions,
    which must hold too, but are not what "tight" refers to. `outside` names a broken assumption.
    """

    claim: str
    case: Any
    comparisons: tuple[Comparison, ...] = ()
    support: tuple[Comparison, ...] = ()
    outside: str = ""

    @property
    def outcome(self) -> Literal["holds", "broken", "outside"]:
        """'outside' is neither a pass nor a failure."""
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
        """The outcome, and the comparisons: broken ones first."""
        case = f"case: {in_brief(self.case)}"
        if self.outcome == "outside":
            return Summary(f"{self.claim}: outside its assumptions", [case, self.outside])
        rows = [
            ("✓" if item else "✗", item.what, item.where, item.formula, item.slack)
            for item in sorted(self.comparisons + self.support, key=bool)
        ]
        header: tuple[str, ...] = ("", "statement", "where", "values", "slack")
        table = [list(row) for row in rows]
        if not any(row[2] for row in rows):
            header, table = header[:2] + header[3:], [row[:2] + row[3:] for row in table]
        lines = [case, f"{'tightest' if self else 'worst'}: {self.tightest}"]
        return Summary(f"{self.claim}: {self.outcome}", lines, header, table, most_rows=14)
