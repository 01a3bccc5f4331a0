"""Every claim put to the test, and the paper's Table 2 computed."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from hypothesis import strategies as st

from . import examples, strategies
from .conjectures import Trial, put_to_test
from .model import InputError, Instance, Station
from .model.errors import did_you_mean
from .model.summary import Summarised, Summary
from .proofs import (
    CLAIMS,
    Case,
    Comparison,
    chain,
    long_cycles,
    nested_loops,
    relay_ring,
    worst_case,
)
from .proofs.beyond.open_cycles import open_cycles
from .solvers.guarantees.factors import exact_factor

__all__ = ["Cell", "Table2", "Verdict", "table_2", "try_claim"]

_TOURS = strategies.uniform_tours(), 200


def _with_two_drivers(instance: Instance) -> Instance:
    crew = instance.homes[:2]
    return instance.replace(drivers={depot: crew.count(depot) for depot in instance.depots})


@st.composite
def _triples(draw: st.DrawFn) -> list[tuple[int, int, int]]:
    """Draw triples for three-dimensional matching. All elements occur; no solution is planted."""
    q = draw(st.integers(2, 3))
    m = draw(st.integers(q + 1, q + 2))
    more = st.lists(st.integers(1, q), min_size=m - q, max_size=m - q)
    xs, ys, zs = (draw(st.permutations([*range(1, q + 1), *draw(more)])) for _ in "XYZ")
    return list(zip(xs, ys, zs, strict=True))


# With more cars, more drivers or longer roads, the plain ILP can take 30 s on a single case.
_ILP = strategies.instances(max_cars=2, horizon=None, longest=2).map(_with_two_drivers)

# Where each claim's cases come from, and how many a default run draws.
CASES: dict[str, tuple[st.SearchStrategy[Any], int]] = {
    "theorem-1": (_ILP, 50),
    "theorem-1-as-printed": (_ILP, 20),
    "lemma-1": (strategies.uniform_schedules(backhaul=None), 200),
    "claim-2.1": _TOURS,
    "claim-2.2": _TOURS,
    "claim-2.3": _TOURS,
    "lemma-2": _TOURS,
    "remark-2": (strategies.uniform_tours(), 100),
    "lemma-3": _TOURS,
    "lemma-3-as-printed": _TOURS,
    "lemma-4": _TOURS,
    "theorem-3": (strategies.instances(depots=1), 600),
    "theorem-3-as-printed": (strategies.instances(depots=1), 100),
    "reopt-in-practice": (strategies.instances(backhaul=True, max_cars=5), 50),
    "example-5": (st.integers(4, 10**6), 50),
    "lemma-5": (strategies.uniform_schedules(backhaul=None), 200),
    "lemma-6": (strategies.uniform_schedules(), 200),
    "theorem-4": (strategies.instances(backhaul=True), 400),
    "theorem-5": (strategies.instances(symmetric=True, backhaul=False), 300),
    "matching-half": (strategies.instances(symmetric=True, backhaul=True, max_cars=6), 200),
    "guaranteed-routing": (strategies.instances(symmetric=True, max_cars=6), 200),
    "segments-factor": (strategies.instances(symmetric=True, depots=1, max_cars=7), 200),
    # Every size that can be routed exactly within a few seconds: (L, m) here, and (L, g) below.
    "tight-asymmetric": (
        st.sampled_from([*((1, m) for m in range(2, 9)), (2, 2), (2, 3), (3, 2)]),
        10,
    ),
    "tight-symmetric": (st.sampled_from([(2, 4), (2, 6), (2, 8), (2, 12), (3, 4)]), 5),
    "reopt-with-rounds": (strategies.instances(depots=1), 20),
    "symmetric-factor": (strategies.instances(symmetric=True, backhaul=True, max_cars=5), 200),
    "symmetric-open-factor": (strategies.instances(symmetric=True, backhaul=False), 200),
    "tight-open": (st.sampled_from([(2, 4), (2, 6), (2, 8), (3, 4)]), 4),
    "no-polynomial-factor": (_triples(), 20),
}


@dataclass(frozen=True, repr=False)
class Verdict(Summarised):
    """What a trial found about one of the claims in `proofs.CLAIMS`.

    It is true if the finding is the verdict that is recorded for the claim.

    Parameters
    ----------
    id
        The claim's id.
    trial
        The cases that were tried.
    """

    id: str
    trial: Trial

    @property
    def verdict(self) -> str:
        """The finding: 'refuted', 'holds', 'observed' or 'untested'.

        Without a counterexample, a claim 'holds' if it has a proof and is 'observed' if it has
        none. It is 'untested' if no case met its assumptions.
        """
        if not self.trial:
            return "refuted" if self.trial.broken else "untested"
        return "holds" if CLAIMS[self.id].verdict == "holds" else "observed"

    def __bool__(self) -> bool:
        return self.verdict == CLAIMS[self.id].verdict

    def to_dict(self) -> dict[str, Any]:
        """Convert the verdict to JSON values.

        Returns
        -------
        dict[str, Any]
            The claim, the found and the expected verdict, the counts, and the tightest case.
        """
        worst, tightest = self.trial.worst, None
        if worst is not None:
            case = worst.case.to_dict() if isinstance(worst.case, Instance) else worst.case
            if isinstance(case, Case):
                case = {
                    "pattern": case.pattern,
                    "assignment": list(case.assignment),
                    "convoy_capacity": case.convoy_capacity,
                }
            tightest = {"case": case, "what": worst.tightest.what, "where": worst.tightest.where}
            tightest |= {"measured": worst.measured, "bound": worst.bound, "slack": worst.slack}
        return {
            "id": self.id,
            "statement": CLAIMS[self.id].statement,
            "verdict": self.verdict,
            "expected": CLAIMS[self.id].verdict,
            "cases": self.trial.cases,
            "outside": self.trial.outside,
            "broken": self.trial.broken,
            "tightest": tightest,
        }

    def summary(self) -> Summary:
        """Describe the verdict for display.

        Returns
        -------
        Summary
            The verdict and the statement, above the summary of the trial.
        """
        trial = self.trial.summary()
        title = f"{self.id}: {self.verdict}" + ("" if self else " (unexpected)")
        lines = [CLAIMS[self.id].statement, trial.title, *trial.lines]
        return Summary(title, lines, trial.header, trial.rows)


def try_claim(
    claim_id: str, *, examples: int | None = None, seconds: float = 0, seed: int = 0
) -> Verdict:
    """Try a claim on drawn cases, and on its stored witness if it has one.

    Parameters
    ----------
    claim_id
        A key of `proofs.CLAIMS`, such as `"lemma-2"`.
    examples
        The largest number of cases to draw with one seed. Each claim has its own default.
    seconds
        Go on with further seeds until this much time has passed, or a counterexample is found.
    seed
        The first seed.

    Returns
    -------
    Verdict
        What the trial found.

    Raises
    ------
    InputError
        If there is no such claim.

    Examples
    --------
    >>> try_claim("lemma-3-as-printed", examples=10).verdict
    'refuted'
    """
    if claim_id not in CLAIMS:
        raise InputError(f"unknown claim {claim_id!r}{did_you_mean(claim_id, CLAIMS)}")
    claim, (cases, usual) = CLAIMS[claim_id], CASES[claim_id]
    examples = usual if examples is None else examples
    trial = put_to_test(
        claim.check, cases, examples=examples, seconds=seconds, seed=seed, shrink=False
    )
    if claim.witness:
        trial = trial.including(claim.check(claim.witness()))
    return Verdict(claim_id, trial)


@dataclass(frozen=True)
class Cell:
    """One variant of the problem in Table 2 of the paper.

    Parameters
    ----------
    several_depots
        Whether there is more than one depot.
    backhaul
        Whether each driver must return to the depot of departure.
    symmetric
        Whether the distances are symmetric.
    bound
        The paper's factor, or infinity if there is none.
    ratio
        The worst ratio that was found.
    instance
        The instance that has this ratio.
    """

    several_depots: bool
    backhaul: bool
    symmetric: bool
    bound: float
    ratio: float
    instance: Instance

    @property
    def exact_factor(self) -> float:
        """The supremum of the ratios in this variant, which lessons 13 and 15 determine."""
        L = self.instance.convoy_capacity
        return exact_factor(L, closed=self.backhaul, symmetric=self.symmetric).factor or np.inf


@dataclass(frozen=True, repr=False)
class Table2(Summarised):
    """Table 2 of the paper for one convoy capacity, with the worst ratios that were found.

    Parameters
    ----------
    convoy_capacity
        The convoy capacity L.
    cells
        The six variants. With one depot, backhaul makes no difference.
    """

    convoy_capacity: int
    cells: tuple[Cell, ...]

    def summary(self) -> Summary:
        """Describe the table for display.

        Returns
        -------
        Summary
            One row for each variant.
        """
        rows = [
            (
                "several" if cell.several_depots else "one",
                "yes" if cell.backhaul else "no",
                "yes" if cell.symmetric else "no",
                "none" if cell.bound == np.inf else cell.bound,
                "none" if cell.exact_factor == np.inf else cell.exact_factor,
                round(cell.ratio, 3),
                cell.instance.name or f"drawn, {len(cell.instance.stations)} stations",
            )
            for cell in self.cells
        ]
        variant = ("depots", "backhaul", "symmetric")
        header = (*variant, "the paper's factor", "exact factor", "worst ratio found", "instance")
        return Summary(f"Table 2 for L = {self.convoy_capacity}", (), header, rows)


def table_2(convoy_capacity: int = 1, *, examples: int = 200, seed: int = 0) -> Table2:
    """Compare the factors in Table 2 of the paper with the worst ratios that can be found.

    A ratio divides the length of the matching's best routing, in which every driver returns home,
    by the optimal length.

    The candidates are drawn instances, the worst-case LP for three cars, and known hard instances.

    Parameters
    ----------
    convoy_capacity
        The convoy capacity L.
    examples
        The largest number of instances to draw for each variant.
    seed
        The seed for drawing them.

    Returns
    -------
    Table2
        The paper's factor, the exact factor and the worst instance of each variant.
    """
    L, cells = convoy_capacity, []
    for several, backhaul in ((False, True), (True, True), (True, False)):
        for symmetric in (True, False):
            without_backhaul = 2 * (L + 1) if symmetric else np.inf
            bound = L + 1 if backhaul else without_backhaul
            depots = 2 if several else 1
            drawn = strategies.instances(
                convoy_capacity=L, depots=depots, symmetric=symmetric, backhaul=backhaul
            )

            def hardness(instance: Instance) -> Comparison:
                return Comparison(chain(instance).ratio, "<=", 1)

            worst = put_to_test(hardness, drawn, examples=examples, seed=seed, shrink=False).worst
            assert worst is not None
            candidates = [worst.case, *_hard_instances(L, several, backhaul, symmetric)]
            instance = max(candidates, key=lambda candidate: chain(candidate).ratio)
            cells.append(Cell(several, backhaul, symmetric, bound, chain(instance).ratio, instance))
    return Table2(L, tuple(cells))


def _hard_instances(L: int, several: bool, backhaul: bool, symmetric: bool) -> list[Instance]:
    hard = [worst_case(cars=3, convoy_capacity=L, symmetric=symmetric).instance()]
    if L == 1 and symmetric:
        hard.append(relay_ring(half=4).instance)
    if L == 2 and symmetric:
        hard.append(long_cycles(L, girth=8).instance)
    if L == 2 and not symmetric:
        hard.append(nested_loops(L, branching=2).instance)
    if several:
        hard = [_with_remote_depot(instance).replace(backhaul=backhaul) for instance in hard]
        hard.append(
            examples.example_5(x=1000, convoy_capacity=L, symmetric=symmetric, backhaul=backhaul)
        )
    if not backhaul:
        hard.append(examples.open_road().replace(convoy_capacity=L))
    if L == 2 and not backhaul:
        hard.append(open_cycles(L, girth=6).instance)
    return hard


def _with_remote_depot(instance: Instance) -> Instance:
    """Add a depot that is too far away to help, so that a hard instance stays hard."""
    distances = np.pad(instance.distances, (0, 1), constant_values=instance.distances.sum())
    distances[-1, -1] = 0
    return instance.replace(
        stations=[*instance.stations, Station("D2")],
        drivers={**instance.drivers, "D2": 1},
        distances=distances,
        name=f"{instance.name}, with a remote depot",
    )
