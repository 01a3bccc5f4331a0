"""An explorer in a notebook: what it sends to the browser, and what it does when asked."""

import base64
import weakref
from collections import deque
from collections.abc import Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Generic, TypeVar

import ipywidgets as w

from ...model import InputError
from ...model.errors import did_you_mean
from ...progress import in_a_notebook
from . import controls
from .encoding import EncodedFrames, as_json
from .frames import DoesNotApply, Frame
from .keeping import Keeping
from .page import Widget
from .proof_figure import ProofFigure
from .still import picture_file, save_picture, still
from .worker import Worker

T = TypeVar("T")
# The latest ones stay alive for their readers, even if no variable holds them.
ON_SCREEN: deque["Explorer"] = deque(maxlen=12)


class Explorer(Keeping):
    """An interactive picture with steps, which is the base of all explorers.

    Every explorer has the controls `step`, `play`, `back` and `forward` to move through its steps,
    and `proof` to show one step of a proof. In a subclass, a method `_on_NAME` handles the gesture
    NAME.

    Attributes
    ----------
    controls
        The controls by name, as ipywidgets. `set` moves them.
    sentence
        What the picture shows, in words.
    error
        Why the last change failed, or an empty string if it did not.
    """

    _hint = ""  # what can be touched
    _figure_hint = ""  # the same, in a few words
    # What the site records: the values of a control, if not all, and a gesture with its hint.
    _recorded_values: Mapping[str, Sequence[int]] = {}
    _recorded_gesture = _recorded_hint = ""

    def __init__(self) -> None:
        super().__init__()
        self._worker = Worker()
        self._encoded, self._encoded_edit = EncodedFrames(self._frame, 0, 0, {}), -1
        self._answered, self._revision = "", 0
        self._is_shown_whole = False  # and not only through its figures

    def _recordable_edits(self) -> dict[tuple[int, ...], Any]:
        """The subjects to which `_recorded_gesture` leads, with the present one first.

        A key has a number for each thing that the gesture can change.
        """
        return {}

    @property
    def picture(self) -> bytes:
        """The current picture, as PNG."""
        return still(self._shown.panels)

    def save(self, path: str | Path) -> None:
        """Write the present picture to a file.

        Parameters
        ----------
        path
            The file, whose name ends in `.svg`, `.pdf` or `.png`.

        Raises
        ------
        InputError
            If the name has another suffix, the file cannot be written, or there is no picture.
        """
        save_picture(self._shown.panels, path)

    @cached_property
    def widget(self) -> Widget:
        """The explorer as an ipywidget, to put into a layout.

        A notebook that is saved with this widget cannot replay it without a kernel.
        """
        with self._lock:
            widget = Widget(self._encode_frames(), self._status())
        receive = weakref.WeakMethod(self._receive)
        widget.on_msg(lambda _, message, __: (alive := receive()) and alive(message))
        weakref.finalize(self, controls.close, widget).atexit = False
        if in_a_notebook():
            ON_SCREEN.append(self)
        return widget

    def figure(self, name: str) -> ProofFigure:
        """Return the small figure for one step of a proof, on this explorer's example.

        All figures of an explorer are views of that example: an edit in one changes them all.

        Parameters
        ----------
        name
            The figure's name, as in the lessons. An unknown name gets a list of the known ones.

        Returns
        -------
        ProofFigure
            It shows when it is the value of a cell.

        Raises
        ------
        InputError
            If there is no such figure, or if the explorer could not start.
        """
        if name not in self._figures:
            known = ", ".join(map(repr, self._figures)) or "none"
            hint = did_you_mean(name, self._figures)
            raise InputError(f"there is no figure {name!r}{hint}; this explorer has {known}")
        if not self._steps:
            raise InputError(f"the explorer could not start: {self.error}")
        with self._lock:
            if not self._figure_edits:  # the first figure takes the place of the proof's buttons
                self._figure_edits, self._encoded_edit = {name: self._edits}, -1
                self._list_proof()
                self._list_steps()
            figure = ProofFigure(self.widget, name, partial(self._send_figure, name))
            self._figure_edits = self._figure_edits | {name: self._edits}
            self._announce()
        return figure

    def _send_figure(self, name: str) -> list[Frame]:
        offered = self._figures[name].controls
        try:
            frames = self._draw_figure(name)
        except DoesNotApply as reason:
            sentence = f"This step does not apply, because {reason}."
            frames = [Frame(sentence, self._shown.panels[:1], touches=self._shown.touches)]
            offered = tuple(self._toolbar)  # so that the reader can mend it here
        encoded = EncodedFrames(frames.__getitem__, len(frames), len(frames) - 1, {})
        text = encoded.to_json(name, self._figure_hint, controls=offered)
        self.widget.figures = self.widget.figures | {name: text}
        return frames

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """HTML that is live while the kernel is, and a still for wherever scripts do not run."""
        self._is_shown_whole = True
        picture = still(self._shown.panels, self.error or self.sentence)
        return self.widget.output(picture, repr(self))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {f'⚠ {self.error}' if self.error else self.sentence}>"

    def _receive(self, message: dict[str, Any]) -> None:
        if "stop" in message:
            self._worker.stop(message["stop"])
        elif not self._worker.start(message["id"], partial(self._serve, message)):
            self.widget.send({"working": message["id"]})

    def _serve(self, request: dict[str, Any]) -> None:
        name, *arguments = request["call"]
        with self._lock:
            self._request = request
            try:
                if name == "go":
                    self._change(partial(self._go, *arguments))
                elif name == "catch up":
                    pass  # it comes from no view, so the answer renews them all
                elif name == "export":
                    self._export(*arguments)
                elif name == "discard":
                    self._discard_edits()
                elif name == "set":
                    self._set_from_browser(*arguments)
                    self._keep_edits()
                else:
                    self._change(partial(self._edit, partial(self._apply, name, *arguments)))
                    self._keep_edits()
            finally:  # whatever happened, the browser waits for an answer
                self._request, self._answered = {}, request["id"]
                self._announce(request.get("view"))

    def _apply(self, name: str, *arguments: Any) -> Any:
        """Carry out a gesture."""
        return getattr(self, f"_on_{name}")(*arguments)

    def _export(self, kind: str) -> None:
        with self._guarded():
            if kind == "code":
                content = self.code
            else:
                content = base64.b64encode(picture_file(self._shown.panels, kind)).decode()
            self.widget.send({"exported": self._request["id"], "content": content})

    def _set_from_browser(self, name: str, value: Any) -> None:
        if isinstance(control := self.controls[name], w.Dropdown):
            control.index = value
        elif not control.disabled:
            self.set(**{name: value})

    def _announce(self, only: str | None = None) -> None:
        """Renew all views, or `only` one: a figure by its name, or the explorer by ''.

        The view that the reader has touched is answered first. The browser asks for the others
        when the reader pauses, so an edit takes no longer with many figures than with none.
        """
        if "widget" not in vars(self) or self._request:
            return
        with self.widget.hold_sync():
            missing = self._encoded_edit != self._edits or self._value("step") not in self._encoded
            if missing and only in (None, ""):
                self.widget.frames = self._encode_frames()
            for name, edit in self._figure_edits.items():
                if edit != self._edits and only in (None, name):
                    self._figure_edits = self._figure_edits | {name: self._edits}
                    with self._guarded():
                        self._send_figure(name)
            self.widget.status = self._status()

    def _encode_frames(self) -> str:
        self._encoded_edit = self._edits
        with self._guarded():
            self._encoded = EncodedFrames(
                self._touchable_frame, self._steps, self._value("step"), self._proof
            )
        return self._encoded.to_json(type(self).__name__, self._hint, objection=self._objection)

    def _status(self) -> str:
        self._revision += 1  # so that the browser hears of new frames too
        shown = [controls.describe(name, self.controls[name]) for name in self._toolbar]
        place = {"step": self._value("step"), "proof": self._value("proof")}
        news = {"error": self.error, "answered": self._answered, "revision": self._revision}
        news["behind"] = {self._encoded_edit, *self._figure_edits.values()} != {self._edits}
        return as_json({"controls": shown, "kept": self._kept, **place, **news})


class Editor(Explorer, Generic[T]):
    """An explorer whose `_subject` the reader edits, with undo."""

    def __init__(self, subject: T) -> None:
        super().__init__()
        self._subject = self._first = subject
        self._history: tuple[T, ...] = ()
        self._series = ""

    def _use(self, subject: T) -> None:
        """Make this the subject, and keep the old one for undo. One drag counts as one edit."""
        series = self._request.get("series", "")
        if not (series == self._series and series.startswith("drag")):
            self._history += (self._subject,)
        self._subject, self._series = subject, series

    def _undo(self) -> None:
        if self._history:
            self._subject, self._history, self._series = self._history[-1], self._history[:-1], ""

    def _arrive(self, step: int) -> None:
        self.controls["undo"].disabled = not self._history


def require(value: Any, kind: type[T], explorer: object) -> T:
    """Return the value if it is of this kind, and else raise an `InputError`."""
    if not isinstance(value, kind):
        name = type(explorer).__name__
        raise InputError(f"{name} takes a {kind.__name__}, not {type(value).__name__}")
    return value
