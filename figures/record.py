"""Record the README's animation: arrowheads are dragged in a real JupyterLab.

python -m figures.record          it needs Chromium, and the extra `test`
"""

import io
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw

from relocation_lab.formats.files import write_atomically
from tests.course.browser import chromium, jupyterlab

CELL = """from relocation_lab import proofs, widgets
widgets.WalkExplorer(proofs.Case.from_pattern("++-+--+-", [0, 1, 2, 3]), step=99)"""
DRAGS = [("p1⁺", "q4⁻"), ("p3⁺", "q1⁻"), ("p4⁺", "q2⁻")]
POINTER = [(0, 0), (0, 19), (5, 15), (8, 22), (11, 21), (8, 14), (14, 14)]


def record(lab):
    """The frames, each with its milliseconds."""
    lab.open("recording.ipynb", [CELL])
    lab.run_all()
    hands, mouse = lab.explorer("WalkExplorer").live(), lab.page.mouse
    x, y = hands.centre("arrowhead of p1⁺")
    box = hands.root.bounding_box()

    def frame(milliseconds):
        image = Image.open(io.BytesIO(lab.page.screenshot(clip=box))).convert("RGB")
        corners = [(x - box["x"] + dx, y - box["y"] + dy) for dx, dy in POINTER]
        ImageDraw.Draw(image).polygon(corners, fill="black", outline="white")
        return image, milliseconds

    yield frame(900)
    for pickup, drop in DRAGS:
        ends = hands.centre(f"arrowhead of {pickup}"), hands.centre(f"drop {drop}")
        for (to_x, to_y), steps, then in zip(ends, (4, 10), (mouse.down, mouse.up), strict=True):
            for left in range(steps, 0, -1):
                x, y = x + (to_x - x) / left, y + (to_y - y) / left
                mouse.move(x, y)
                yield frame(70)
            then()
        hands.settle()
        hands.centre(f"arrowhead of {pickup}")  # waits until it is at rest
        yield frame(1500)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        window = {"width": 1460, "height": 900}
        with jupyterlab(Path(folder), browser, viewport=window) as lab:
            images, durations = zip(*record(lab), strict=True)
    palette, gif = images[-1].quantize(128, Image.Quantize.MAXCOVERAGE), io.BytesIO()
    first, *rest = (image.quantize(palette=palette, dither=0) for image in images)
    first.save(gif, "gif", save_all=True, append_images=rest, duration=durations, loop=0)
    write_atomically(Path(__file__).parent / "explorer.gif", gif.getvalue())
