"""A frame as a PNG, for wherever no script runs, and as a file for slides."""

import re
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from PIL import Image

from ...drawing.notebook_axes import SCREEN_DPI, compact_png, figure_bytes, panels, snapshot
from ...drawing.paint import colour, paint
from ...drawing.scene import Panel
from ...formats.files import write_atomically
from ...model import InputError
from ...model.summary import show
from .frames import Frame

WIDTH = 880  # pixels on a screen
_FIGURE_INCHES = (WIDTH / SCREEN_DPI, 2.9)
_PANEL_INCHES = 5
_AXES_WIDTH, _LEAST_CAPTION_WIDTH, _LETTER_WIDTH = 90, 220, 7.2  # pixels
ADVICE = (
    "A still of the explorer. To bring it to life, open the notebook in JupyterLab and choose "
    "Run ▸ Run All Cells."
)


def still(shown: Sequence[Panel], caption: str = "") -> bytes:
    """The panels side by side. Above them go a caption, and advice on running the notebook."""
    parts = [_caption(caption)] if caption else []
    if shown:
        parts.append(snapshot(_painted(shown).figure))
    if not parts:
        return b""
    image = Image.new("RGB", (parts[0].width, sum(part.height for part in parts)))
    for i, part in enumerate(parts):
        image.paste(part, (0, i * parts[0].height))
    return compact_png(image)


def picture_file(shown: Sequence[Panel], file_type: str) -> bytes:
    """The panels side by side, as the content of an SVG, PDF or PNG file."""
    if not shown:
        raise InputError("there is no picture, because the explorer could not start")
    # The rings on arrowheads only ask to be dragged.
    bare = [panel.without_style("handle") for panel in shown]
    return figure_bytes(_painted(bare, _PANEL_INCHES * len(shown)), file_type)


def save_picture(shown: Sequence[Panel], path: str | Path) -> None:
    """Write the panels to a file of the type that its suffix names."""
    if (suffix := Path(path).suffix.lower()) not in (".svg", ".pdf", ".png"):
        raise InputError(f"cannot write {path}: a picture's name must end in .svg, .pdf or .png")
    write_atomically(path, picture_file(shown, suffix[1:]))


def _painted(shown: Sequence[Panel], inches: float = WIDTH / SCREEN_DPI) -> Axes:
    axes = panels(len(shown), (inches, 4), [panel.view.size[0] for panel in shown])
    for panel, ax in zip(shown, axes, strict=True):
        paint(panel, ax)
    return axes[0]


def figure_still(frame: Frame) -> bytes:
    """A small figure as a PNG: its panels, with the formula and the caption to their right."""
    widths = [panel.view.size[0] for panel in frame.panels]
    room = max(WIDTH - sum(widths) - _AXES_WIDTH, _LEAST_CAPTION_WIDTH)
    *axes, side = panels(len(widths) + 1, _FIGURE_INCHES, [*widths, room])
    for panel, ax in zip(frame.panels, axes, strict=True):
        paint(panel, ax)
    formula = " ".join(part if isinstance(part, str) else part.text for part in frame.formula)
    letters = int(min(room, 2 * _LEAST_CAPTION_WIDTH) / _LETTER_WIDTH)
    sentence = re.sub(r" ([=≤≥+−·]) ", "\u00a0\\1\u00a0", frame.sentence)  # no break in a formula
    paragraphs = [textwrap.fill(show(text), letters) for text in (sentence, formula) if text]
    side.set_axis_off()
    caption = "\n\n".join(paragraphs)
    side.text(0.04, 0.5, caption, va="center", size=9.5, parse_math=False, in_layout=False)
    figure: Any = side.figure
    figure.set(dpi=SCREEN_DPI)  # a lesson saves twenty of these
    figure.get_layout_engine().set(rect=(0, 0, 1, 0.97))  # or a tall map pushes its title out
    return compact_png(snapshot(figure))


def _caption(text: str) -> Image.Image:
    lines = textwrap.wrap(show(text), 122, max_lines=8)
    (ax,) = panels(size=(WIDTH / SCREEN_DPI, 0.36 + 0.19 * len(lines)))
    figure: Any = ax.figure
    figure.set(facecolor="#F3F4F6")
    ax.set_axis_off()
    ax.text(0, 1, ADVICE, va="top", size=8.5, style="italic", c=colour("muted"), in_layout=False)
    ax.text(0, 0, "\n".join(lines), va="bottom", size=9.5, parse_math=False, in_layout=False)
    return snapshot(figure)
