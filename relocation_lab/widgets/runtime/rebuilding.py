"""What the reader has made of an explorer, as plain data and as one line of code."""

from functools import partial
from inspect import signature
from typing import Any, Self

from .expressions import call
from .state import LAST, Callback, ExplorerState


class Rebuildable(ExplorerState):
    """An explorer that its arguments, its edits and its settings describe completely.

    A subclass in which the reader edits more than controls defines `_work` and `_resume`.
    """

    _call: tuple[tuple[Any, ...], dict[str, Any]]

    def __new__(cls, *arguments: Any, **keywords: Any) -> Self:
        """Note the arguments, so that no subclass has to."""
        explorer = super().__new__(cls)
        explorer._call = arguments, keywords
        return explorer

    def _work(self) -> Any:
        """The edited case, map or tours, as data for JSON."""

    def _resume(self, work: Any) -> None:
        """Take up what `_work` returned."""

    def _edited_arguments(self) -> dict[str, Any]:
        """The arguments that say the same as `_work`, if the constructor has any that can."""
        return {}

    def _start(self, step: int = LAST, action: Callback | None = None) -> None:
        super()._start(step, action)
        self._at_first = self._state()
        given = signature(type(self)).bind(*self._call[0], **self._call[1]).arguments
        # The reader may go on to alter a list that was an argument.
        self._arguments = {k: v.copy() if isinstance(v, list) else v for k, v in given.items()}

    def _state(self) -> dict[str, Any]:
        """The arguments for `showing`. A case's pattern only repeats a part of the edits."""
        return {"edits": self._work()} | {k: v for k, v in self._settings.items() if k != "pattern"}

    @property
    def code(self) -> str:
        """One line of Python that rebuilds the explorer as it is now, with its edits and its step.

        It needs the names `rl`, `proofs` and `widgets`. A function of your own appears by its name,
        or as `your_function` if it has none, and must be defined where the line is run.
        """
        state = {k: v for k, v in self._state().items() if v != self._at_first.get(k)}
        if state and self._steps > 1:  # an edit may change the step at which an explorer opens
            state["step"] = self._value("step")
        if edited := self._edited_arguments():
            state.pop("edits", None)
        moved = {k: state.pop(k) for k in signature(type(self)).parameters if k in state}
        made = call(f"widgets.{type(self).__name__}", **self._arguments | edited | moved)
        return call(f"{made}.showing", **state) if state else made

    def showing(self, edits: Any = None, **values: Any) -> Self:
        """Bring the explorer into a state, and return it. This is the call that `code` writes.

        Parameters
        ----------
        edits
            The edits of a map or the clicks of a tour, as `code` lists them.
        **values
            The value of each control, as for `set`. The first change that fails ends the call, and
            `error` says why.

        Returns
        -------
        Explorer
            The explorer itself.
        """
        step = {name: values.pop(name) for name in ("step", "proof") if name in values}
        if edits is not None:
            self._change(partial(self._edit, partial(self._resume_with, edits, values)))
        for name, value in (values | step).items():
            if not self.error:
                self.set(**{name: tuple(value) if isinstance(value, list) else value})
        return self

    def _resume_with(self, edits: Any, values: dict[str, Any]) -> None:
        """Move sliders and switches along with the edits, which may be infeasible without them."""
        self._resume(edits)
        plain = [name for name in values if not hasattr(self.controls.get(name), "options")]
        self.set(**{name: values[name] for name in plain if isinstance(values[name], int)})
