"""A puzzle of three-dimensional matching, and the drivers who follow the reader's choice."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import compress, product
from typing import Any

from ...examples import Triple, from_triples
from ...model.errors import as_integer
from ...model.limits import require_at_most
from ..figures import reduction
from ..runtime import controls
from ..runtime.explorer import Editor
from ..runtime.frames import Frame, Touch

_PUZZLE = ((1, 1, 2), (1, 2, 1), (2, 2, 2), (2, 3, 3), (3, 1, 2), (3, 3, 1))
_MOST_TRIPLES = 8
_LONGEST_TOUR = 5  # roads


class TriplesExplorer(Editor[frozenset[int]]):
    """Choose triples by clicking, and see the drivers of `examples.from_triples` follow.

    Controls, for `set`: the button `triple 1` chooses the first triple or lets it go, and so on.
    `clear` chooses none, and `undo` takes a change back.

    Parameters
    ----------
    triples
        At most 8 triples (x, y, z), with equally many different elements in each place.
    chosen
        The positions of the triples that are chosen at first, counted from 0.

    Attributes
    ----------
    chosen
        The positions of the chosen triples, counted from 0.
    instance
        The city of the triples.
    schedule
        The tours that follow the choice. They are feasible exactly if it is a perfect matching.

    Examples
    --------
    >>> TriplesExplorer([(1, 1, 1), (2, 2, 2), (1, 2, 1)], chosen=[0, 1]).schedule.total_length
    13
    """

    _hint = "Click a row of the table to choose that triple, or to let it go."
    _figure_hint = _recorded_hint = "Click a row of the table."
    _recorded_gesture = "choose"
    _figures = reduction.FIGURES

    def __init__(self, triples: Sequence[Triple] = _PUZZLE, chosen: Iterable[int] = ()) -> None:
        self.instance, self._triples = from_triples(triples), list(triples)
        require_at_most(len(triples), _MOST_TRIPLES, "triples for one picture")
        last = len(triples) - 1
        super().__init__(frozenset(as_integer(i, "a chosen position", 0, last) for i in chosen))
        for i in range(len(triples)):
            choose = partial(self._on_choose, i)
            self._control(f"triple {i + 1}", controls.button(f"t{i + 1}"), choose, shown=False)
            name = f"triple t{i + 1}: click to choose it or not"
            self._touches[f"triple {i}"] = Touch(name, click=("choose", i))
        self._control("clear", controls.button("choose none"), lambda: self._use(frozenset()))
        self._control("undo", controls.button("undo"), self._undo)
        self._start()

    def _on_choose(self, position: int) -> None:
        self._use(self._subject ^ {position})

    def _recordable_edits(self) -> dict[tuple[int, ...], frozenset[int]]:
        """All choices. A key has a 1 for each chosen triple."""
        positions = range(len(self._triples))
        present = tuple(int(i in self._subject) for i in positions)
        keys = (present, *product((0, 1), repeat=len(positions)))
        return {key: frozenset(compress(positions, key)) for key in keys}

    def _work(self) -> Any:
        return sorted(self._subject)

    def _resume(self, work: Any) -> None:
        self._use(frozenset(work))

    def _edited_arguments(self) -> dict[str, Any]:
        return {"chosen": self._work()}

    def _compute(self) -> int:
        self.chosen = sorted(self._subject)
        self._example = reduction.Reduction(self._triples, self.chosen, self.instance)
        self.schedule = self._example.schedule
        return _LONGEST_TOUR + 1

    def _frame(self, step: int) -> Frame:
        frame = self._example.following(step)
        if step < _LONGEST_TOUR:
            frame = frame._replace(sentence=f"Each driver has driven up to {step} of the roads.")
        return frame
