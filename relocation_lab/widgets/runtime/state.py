"""An explorer without its browser: controls, steps, and changes that are undone if they fail."""

import threading
import warnings
import weakref
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

import ipywidgets as w

from ...model import InputError
from ...model.errors import did_you_mean
from ...solvers.running.budget import told_to_stop
from . import controls
from .frames import DoesNotApply, Figure, Frame, Proof, Touch

Callback = Callable[[], object]
LAST = 10**9  # a step that is always the last
STOPPED = "Stopped. The picture and the settings are as before."


class Stopped(BaseException):
    """Ends a computation that the reader has stopped. No `except Exception` on the way hides it."""


def end_if_stopped() -> None:
    """Raise `Stopped` if the reader has asked to stop. Call it before keeping a solver's result."""
    if told_to_stop():
        raise Stopped


class ExplorerState:
    """An explorer's controls and steps, and what it has computed from them.

    Subclasses make controls and call `_start`. They say in `_compute` what the controls mean, and
    in `_frame` what each step shows. They replace attributes and never alter them in place, which
    is how a failed change can be taken back.
    """

    _follows_the_end = True  # a reader at the last step is at the last step after an edit too
    _figures: Mapping[str, Figure] = {}  # by the names that `figure` takes
    _proof_buttons: Mapping[str, int] = {}  # those that lead to a step; a figure names its own

    def __init__(self) -> None:
        self.controls: dict[str, Any] = {}
        self.sentence = self.error = ""
        self._changes: dict[str, Callback] = {}
        self._toolbar: list[str] = []
        self._settings: dict[str, Any] = {}
        self._lock, self._changing = threading.RLock(), False
        self._steps = self._edits = 0
        self._example: Any = None  # what the figures are drawn from; `_compute` sets it
        self._touches: dict[str, Touch] = {}  # by the keys of the shapes
        self._proof: Proof = {}
        self._objection = ""  # why a button of the proof is missing
        self._figure_edits: dict[str, int] = {}  # for each figure on the page, the edit it shows
        self._shown = Frame("", ())

    def _compute(self) -> int:
        """Bring the state in line with the controls, and return the number of steps."""
        raise NotImplementedError

    def _frame(self, step: int) -> Frame:
        """What one step shows."""
        raise NotImplementedError

    def _prove(self) -> Proof:
        """What each button of the proof shows, on the current state."""
        proof: Proof = dict(self._proof_buttons)
        for name, figure in self._figures.items():
            try:
                if figure.button:
                    proof[figure.button] = self._draw_figure(name)[-1]
            except DoesNotApply as reason:
                self._objection = str(reason)
        return proof

    def _draw_figure(self, name: str) -> list[Frame]:
        figure = self._figures[name]
        drawn = figure.draw(self._example)
        frames = [drawn] if isinstance(drawn, Frame) else drawn
        return [self._with_touches(frame) for frame in frames] if figure.editable else frames

    def _with_touches(self, frame: Frame) -> Frame:
        """The frame with the explorer's gestures on its first panel."""
        return frame._replace(touches=self._touches)

    def _touchable_frame(self, step: int) -> Frame:
        """What one step shows, with what can be touched in it."""
        return self._with_touches(self._frame(step))

    def _arrive(self, step: int) -> None:
        """Update the state that belongs to a step, and the controls that mirror the state."""

    def _announce(self) -> None:
        """Tell whoever watches that something has changed."""

    def _is_due(self, values: dict[str, Any]) -> bool:
        """Whether a call to `set` is still to be carried out."""
        return True

    def set(self, **values: Any) -> None:
        """Move controls from code, in the order given.

        A change that fails raises nothing: it is taken back, and `error` says why.

        Parameters
        ----------
        **values
            The new value of each control, by its name in `controls`. `True` presses a button.

        Raises
        ------
        InputError
            If there is no control of that name, or no such step of the proof.
        """
        if not self._is_due(values):
            return
        for name, value in values.items():
            if name not in self.controls:
                hint = did_you_mean(name, self.controls)
                raise InputError(f"there is no control {name!r}{hint}: {', '.join(self.controls)}")
            with self._lock:
                if isinstance(control := self.controls[name], w.Button):
                    control.click()
                elif name == "proof" and value not in control.options:
                    known = ", ".join(map(repr, self._proof)) or "none in this state"
                    raise InputError(f"{value!r} is no step of the proof; there are {known}")
                else:
                    control.value = value

    def _control(
        self, name: str, control: Any, action: Callback | None = None, shown: bool = True
    ) -> None:
        """Register a control. When it changes, `action` runs first and then `_compute`.

        One that is not `shown` is for code: in the browser, a gesture does its work.
        """
        self._listen(name, control, partial(self._edit, action))
        if shown:
            self._toolbar.append(name)

    def _listen(self, name: str, control: Any, change: Callback) -> None:
        # ipywidgets keeps every control until it is closed, so none may hold on to its explorer.
        self.controls[name], self._changes[name], me = control, change, weakref.ref(self)
        weakref.finalize(self, controls.close, control).atexit = False

        def changed(_: object) -> None:
            if state := me():
                state._change(state._changes[name])

        if isinstance(control, w.Button):
            control.on_click(changed)
        else:
            control.observe(changed, "value")

    def _value(self, name: str) -> Any:
        return self.controls[name].value

    def _start(self, step: int = LAST, action: Callback | None = None) -> None:
        """Add the controls of the steps, and compute."""

        def move(by: int) -> None:
            self._go(self._value("step") + by)

        proof = controls.menu("proof", [""])
        self._listen("step", w.IntSlider(max=0, description="step"), partial(move, 0))
        self._listen("play", w.Play(max=0), lambda: self._go(self._value("play")))
        self._listen("back", controls.button("back"), partial(move, -1))
        self._listen("forward", controls.button("next"), partial(move, 1))
        self._listen("proof", proof, lambda: self._go(self._value("step"), proof.value))
        self._change(partial(self._edit, action, step))

    def _edit(self, action: Callback | None, step: int | None = None) -> None:
        """Run `action`, compute anew, and show a step.

        `action` may return the step to show, which also closes a step of the proof.
        """
        wanted = action() if action else None
        slider, label = self.controls["step"], self._value("proof")
        if isinstance(wanted, int):
            step, label = wanted if step is None else step, ""
        elif step is None:
            step = LAST if self._follows_the_end and slider.value == slider.max else slider.value
        self._steps, self._edits = self._compute(), self._edits + 1
        self._list_proof()
        end_if_stopped()
        self._list_steps()
        self._go(step, label if label in self._proof else "")

    def _list_proof(self) -> None:
        """Draw the steps for the proof's buttons, unless their figures are on the page."""
        self._proof, self._objection = {}, ""
        if not self._figure_edits:
            try:
                self._proof = self._prove()
            except DoesNotApply as reason:
                self._objection = str(reason)

    def _list_steps(self) -> None:
        self.controls["step"].max = self.controls["play"].max = max(self._steps - 1, 0)
        self.controls["proof"].options = ["", *self._proof]

    def _go(self, step: int, proof: str = "") -> None:
        """Show a step, or the step of the proof that has the label `proof`."""
        if not self._steps:  # the start has failed
            return self._edit(None, step)
        frame = self._proof.get(proof)
        if not isinstance(frame, Frame):
            step, proof = min(max(step if frame is None else frame, 0), self._steps - 1), ""
            frame = self._touchable_frame(step)
        self.set(step=step, play=step, proof=proof)
        self._arrive(self._value("step"))
        self._shown, self.sentence = frame, " ".join([frame.sentence, *frame.problems])

    def _change(self, change: Callback) -> None:
        """Make a change or take it back, and announce the outcome."""
        with self._lock:
            if self._changing:  # a control was moved by our own code
                return
            with self._guarded():
                change()
                self.error = ""
                self._settings = {
                    name: self._value(name)
                    for name in (*self._toolbar, "step", "proof")
                    if not isinstance(self.controls[name], w.Button)
                }
            self._announce()

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """Undo a block that fails, and keep its message in `error`.

        Raised in a callback, the error would reach neither the reader nor a test.
        """
        self._changing = True
        before = dict(vars(self))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # they would pile up in the log, unseen
                yield
        except (Exception, Stopped) as error:
            vars(self).update(before)
            self._list_steps()
            for name, value in self._settings.items():
                if not isinstance(self.controls[name], w.Text):  # a wrong text stays, to be mended
                    self.set(**{name: value})
            kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
            self.error = STOPPED if told_to_stop() else f"{kind}{error}"
        finally:
            self._changing = False
