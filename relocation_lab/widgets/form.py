"""What all explorers share: controls, a sentence, one picture, and errors that show inside."""

import io
import textwrap
import warnings
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import ipywidgets as w
from matplotlib.axes import Axes
from matplotlib.ticker import AutoLocator, ScalarFormatter
from PIL import Image

from ..model import InputError
from ..model.errors import did_you_mean
from ..model.summary import Summary, as_html, show
from ..plots import panels
from ..plots.picture import SCREEN_DPI, compact_png, snapshot

WIDTH = 9.0  # inches
_MOST_FRAMES = 300


class Explorer:
    """Subclasses make controls, call `_start`, and say in `_update` what the controls mean.

    `controls` holds the widgets by name, `sentence` says what the picture shows, and `error` is
    empty unless the last change failed.
    """

    def __init__(self, boxes: Sequence[tuple[float, float, float, float]], height: float) -> None:
        # One figure is reused, with fixed axes: a layout engine would double each redraw's time.
        self._axes = panels(len(boxes), (WIDTH, height))
        self._figure: Any = self._axes[0].figure
        self._figure.set(layout_engine="none", dpi=110)
        self._boxes = boxes
        self._frames: dict[Hashable, bytes] = {}
        self._busy = False
        self.controls: dict[str, Any] = {}
        self.sentence = self.error = ""
        self._text = w.HTML(layout={"min_height": "4.6em", "margin": "6px 2px 0"})
        self._details = w.HTML()
        layout = {"width": f"{WIDTH * SCREEN_DPI:.0f}px", "max_width": "100%", "height": "auto"}
        self._image = w.Image(format="png", layout=layout)

    def _update(self) -> str:
        """Bring the state and the picture in line with the controls, and return the sentence."""
        raise NotImplementedError

    @property
    def picture(self) -> bytes:
        """The current picture, as PNG."""
        return bytes(self._image.value)

    def set(self, **values: Any) -> None:
        """Move controls from code, in the order given. `True` presses a button."""
        for name, value in values.items():
            if name not in self.controls:
                hint = did_you_mean(name, self.controls)
                raise InputError(f"there is no control {name!r}{hint}: {', '.join(self.controls)}")
            if isinstance(control := self.controls[name], w.Button):
                control.click()
            else:
                control.value = value

    def _control(self, name: str, widget: Any, action: Callable[[], None] | None = None) -> Any:
        """Register a control. When it changes, `action` runs first and then `_update`."""
        self.controls[name] = widget
        if isinstance(widget, w.Button):
            widget.on_click(lambda _: self._refresh(action))
        else:
            widget.style.description_width = "initial"
            widget.observe(lambda _: self._refresh(action), "value")
        return widget

    def _button(self, name: str, text: str, action: Callable[[], None]) -> Any:
        return self._control(name, w.Button(description=text, layout={"width": "auto"}), action)

    def _slider(
        self,
        name: str,
        text: str,
        value: int,
        ends: tuple[int, int],
        action: Callable[[], None] | None = None,
    ) -> Any:
        """A slider that acts on release, so that no solver runs during a drag."""
        slider = w.IntSlider(value, min(ends[0], value), max(ends[1], value), description=text)
        slider.continuous_update, slider.layout.width = False, "270px"
        return self._control(name, slider, action)

    def _switch(self, name: str, text: str, value: bool, action: Any = None) -> Any:
        box = w.Checkbox(value, description=text, indent=False, layout={"width": "auto"})
        return self._control(name, box, action)

    def _menu(self, name: str, text: str, options: Sequence[Any], action: Any = None) -> Any:
        menu = w.Dropdown(options=options, description=text, layout={"width": "max-content"})
        return self._control(name, menu, action)

    def _stepper(self, text: str = "step") -> list[Any]:
        """Back, forward, a slider and a player, for steps that were computed ahead."""
        slider = w.IntSlider(description=text, layout={"width": "380px"})
        self._control("step", slider)
        player = w.Play(interval=700, show_repeat=False)
        # Linked in the kernel, so that the player stops where the steps end.
        w.dlink((slider, "max"), (player, "max"))
        w.link((slider, "value"), (player, "value"))
        self.controls["play"] = player
        back = self._button("back", "◀ back", lambda: self.set(step=slider.value - 1))
        forward = self._button("forward", "next ▶", lambda: self.set(step=slider.value + 1))
        return [back, forward, slider, player]

    def _value(self, name: str) -> Any:
        return self.controls[name].value

    def _start(self, *rows: Sequence[Any], action: Callable[[], None] | None = None) -> None:
        wrap = {"flex_flow": "row wrap", "align_items": "center", "grid_gap": "2px 8px"}
        self.widget = w.VBox(
            [
                *(w.HBox(list(row), layout=wrap) for row in rows),
                self._text,
                self._image,
                self._details,
            ],
            layout={"border": "1px solid #D5D8DC", "padding": "8px", "max_width": "890px"},
        )
        self._refresh(action)

    def _refresh(self, action: Callable[[], None] | None = None) -> None:
        if self._busy:  # a control was moved by our own code
            return
        self._busy = True
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # they would pile up in the log, unseen
                if action:
                    action()
                self.sentence, self.error = self._update(), ""
        except InputError as error:
            self.error = str(error)
        except Exception as error:  # ipywidgets would hide it from the reader and from tests
            self.error = f"{type(error).__name__}: {error}"
        finally:
            self._busy = False
        style, text = ("color:#B3261E", f"⚠ {self.error}") if self.error else ("", self.sentence)
        self._text.value = f'<div style="line-height:1.5;{style}">{as_html(text)}</div>'

    def _draw(self, draw: Callable[..., Any], frame: Hashable = None) -> None:
        """Show what `draw(*axes)` draws. A `frame` that was drawn before is reused."""
        if frame is None or frame not in self._frames:
            for ax, box in zip(self._axes, self._boxes, strict=True):
                _reset(ax, box)
            draw(*self._axes)
            buffer = io.BytesIO()
            snapshot(self._figure).save(buffer, "png", compress_level=1)
            if len(self._frames) > _MOST_FRAMES:
                self._frames.clear()
            self._frames[frame] = buffer.getvalue()
        self._image.value = self._frames[frame]

    def _show_details(self, summary: Summary | None) -> None:
        self._details.value = "" if summary is None else summary._repr_html_()

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still for wherever widgets do not run."""
        bundle = self.widget._repr_mimebundle_(**options) | {"text/plain": repr(self)}
        size = {"width": round(WIDTH * SCREEN_DPI)}
        return bundle | {"image/png": compact_png(self._still())}, {"image/png": size}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {f'⚠ {self.error}' if self.error else self.sentence}>"

    def _still(self) -> Image.Image:
        lines = textwrap.wrap(show(self.error or self.sentence), 122)
        (ax,) = panels(size=(WIDTH, 0.36 + 0.19 * len(lines)))
        figure: Any = ax.figure
        figure.set(dpi=self._figure.dpi, facecolor="#F3F4F6")
        ax.set_axis_off()
        heading = "A still picture of the explorer. Run this cell to get its controls."
        ax.text(0, 1, heading, va="top", size=8.5, style="italic", color="#555B66", in_layout=False)
        ax.text(0, 0, "\n".join(lines), va="bottom", size=9.5, parse_math=False, in_layout=False)
        parts = [
            snapshot(figure),
            *([Image.open(io.BytesIO(self.picture))] if self.picture else []),
        ]
        still = Image.new("RGB", (parts[0].width, sum(part.height for part in parts)))
        for i, part in enumerate(parts):
            still.paste(part, (0, i * parts[0].height))
        return still


def _reset(ax: Axes, box: tuple[float, float, float, float]) -> None:
    """Empty the axes. `ax.clear()` would also rebuild the ticks, which is a third of a redraw."""
    for artist in (*ax.collections, *ax.lines, *ax.patches, *ax.texts, ax.get_legend()):
        if artist:
            artist.remove()
    ax.containers.clear()
    for axis in (ax.xaxis, ax.yaxis):
        axis.set(major_locator=AutoLocator(), major_formatter=ScalarFormatter(), inverted=False)
    ax.relim()
    ax.set(aspect="auto", position=box, autoscale_on=True)
    ax.set_axis_on()


def require(value: Any, kind: type, explorer: object) -> Any:
    """The value, if it is what the explorer takes."""
    if not isinstance(value, kind):
        name = type(explorer).__name__
        raise InputError(f"{name} takes a {kind.__name__}, not {type(value).__name__}")
    return value


# Where the axes stand, as (left, bottom, width, height) of the figure.
MAP_AND_CHART = [(0.01, 0.13, 0.47, 0.79), (0.56, 0.25, 0.43, 0.67)]
TWO_MAPS = [(0.01, 0.13, 0.48, 0.79), (0.51, 0.13, 0.48, 0.79)]
TWO_CHARTS = [(0.06, 0.25, 0.42, 0.67), (0.56, 0.25, 0.43, 0.67)]
