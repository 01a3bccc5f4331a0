"""Put a conjecture to Hypothesis, and see its smallest and its worst case."""

from collections.abc import Callable
from typing import Any

from hypothesis.strategies import SearchStrategy
from matplotlib.axes import Axes

from .. import plots, proofs, strategies
from ..conjectures import Statement, put_to_test
from ..model import Instance
from ..model.summary import show
from ..plots import style
from .form import TWO_MAPS, Explorer


class ConjectureExplorer(Explorer):
    """Vary the size of the cases, their number and the seed. State: `trial`.

    `cases` is a function like `strategies.uniform_tours`, which takes `convoy_capacity` and
    `max_cars`.
    """

    def __init__(
        self,
        statement: Statement = proofs.lemma_3_as_printed,
        cases: Callable[..., SearchStrategy[Any]] = strategies.uniform_tours,
        *,
        convoy_capacity: int = 2,
        max_cars: int = 6,
    ) -> None:
        super().__init__(TWO_MAPS, 3.9)
        self._statement, self._cases = statement, cases
        self._start(
            [
                self._slider("capacity", "L", convoy_capacity, (1, 5)),
                self._slider("max_cars", "most cars", max_cars, (1, 8)),
            ],
            [
                self._slider("examples", "cases", 200, (10, 1000)),
                self._slider("seed", "seed", 0, (0, 20)),
            ],
        )

    def _update(self) -> str:
        self._text.value = "Searching …"
        L, cars, examples, seed = map(self._value, self.controls)
        cases = self._cases(convoy_capacity=L, max_cars=cars)
        self.trial = trial = put_to_test(self._statement, cases, examples=examples, seed=seed)
        kept = {"Smallest counterexample": trial.smallest}
        kept["Worst case" if trial.broken else "Tightest case"] = trial.worst

        def draw(*axes: Axes) -> None:
            for ax, (name, evidence) in zip(axes, kept.items(), strict=True):
                title = f"{name}: {'none found' if evidence is None else evidence.tightest.formula}"
                case = None if evidence is None else evidence.case
                if isinstance(case, proofs.Case):
                    plots.plot_graph(case, ax, title=title)
                elif isinstance(case, Instance):
                    plots.plot_instance(case, ax, title=title)
                else:
                    ax.set_axis_off()
                    style.title(ax, title if case is None else f"{title}\n{show(case)[:50]}")

        self._draw(draw)
        sentence = f"{trial.summary().title}, with L = {L} and up to {cars} cars."
        return sentence if trial.worst is None else f"{sentence} At worst, {trial.worst.tightest}."
