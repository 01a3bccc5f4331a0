"""Time the lessons' explorers in Chromium, beside those of the first release.

python benchmarks/explorers.py

It needs a clone with its history, and Chromium. docs/benchmarks.md has the method and the figures.
The targets are 17 ms for a step, and 150 ms for an edit.
"""

import io
import random
import re
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

import nbformat

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT))
from tests.course.browser import chromium, jupyterlab  # noqa: E402

FIRST_RELEASE = "816595c"
TIMES = 9
NEXT = [("button", "next ▶", "Enter"), ("button", "◀ back", "Enter")]
SHUFFLE = [("button", "shuffle", "Enter")]


def to_and_fro(role, name):
    return [(role, name, "ArrowRight"), (role, name, "ArrowLeft")]


def slide(name):
    """Drags of a slider of the first release, which gets no keys."""
    return [("rail", name, share) for share in (0.3, 0.8, 0.1, 0.55, 1)]


def click_and_undo(name):
    return [("button", name, "Enter"), ("button", "undo", "Enter")]


# lesson: (what is edited, the keys for that now, and the nearest edit in the first release)
EDITS = {
    "01": ("click a station", click_and_undo("station f"), click_and_undo("pick up at f")),
    "03": ("move a station", to_and_fro("button", "station e"), slide("seed")),
    "04": ("shuffle", SHUFFLE, SHUFFLE),
    "05": ("shuffle", SHUFFLE, SHUFFLE),
    "06": ("shuffle", SHUFFLE, SHUFFLE),
    "07": ("move a station", to_and_fro("button", "station b"), slide("L")),
    "08": ("shuffle", SHUFFLE, SHUFFLE),
    "09": ("move a station", to_and_fro("button", "station b"), slide("x")),
    "11": ("move a station", to_and_fro("button", "station s1:"), None),
}

# From the key's own time stamp until the browser has painted the frame that shows the change.
STOPWATCH = """(root) => {
    // Chromium's own figure includes rasterising. It is rounded to 8 ms, and starts at 16.
    window.presented = 8;
    window.observer ??= new PerformanceObserver((events) => {
        window.presented = events.getEntriesByName("keydown")[0]?.duration ?? window.presented;
    });
    window.observer.observe({type: "event", durationThreshold: 16});
    window.elapsed = new Promise((resolve) => {
        let began;
        const start = (event) => { began = event.timeStamp };
        for (const type of ["keydown", "pointerup"]) {
            window.addEventListener(type, start, {capture: true, once: true});
        }
        setTimeout(() => resolve(null), 3000);
        const painted = () => requestAnimationFrame(() => {
            const channel = new MessageChannel();
            channel.port1.onmessage = () => resolve(performance.now() - began);
            channel.port2.postMessage(0);
        });
        const image = root.querySelector("img.widget-image");
        if (image) return image.addEventListener("load", painted, {once: true});
        const observer = new MutationObserver(() => { observer.disconnect(); painted() });
        observer.observe(root.querySelector(".rl-sentence"), {childList: true});
    });
}"""


def measure(page, root, keys):
    """The medians until the frame is painted and until it is presented, in milliseconds."""
    times, presented = [], []
    for i in range(TIMES):
        role, name, key = keys[i % len(keys)]
        if role == "rail":
            slider = root.locator(".widget-slider", has=page.get_by_text(name, exact=True))
            box = slider.locator(".noUi-base").bounding_box()
            slider.locator(".noUi-handle").hover()
            page.mouse.down()
            page.mouse.move(box["x"] + key * box["width"], box["y"])
            page.wait_for_timeout(100)
            act = page.mouse.up
        else:
            root.get_by_role(role, name=re.compile(re.escape(name))).first.focus()
            act = partial(page.keyboard.press, key)
        root.evaluate(STOPWATCH)
        act()
        times.append(page.evaluate("window.elapsed"))
        page.wait_for_timeout(700 + random.uniform(0, 17))  # to rest, and anywhere in a frame
        presented.append(page.evaluate("window.presented"))
    times = [time for time in times if time]  # another seed can give the same picture
    assert len(times) > TIMES / 2, f"{keys} changed nothing"
    return f"{median(times):.0f}", f"{median(presented):.0f}"


def time_lesson(lab, folder, number, keys):
    """The step and the edit of a lesson's explorer, with the package and the lesson in `folder`."""
    cells = nbformat.read(next((folder / "notebooks").glob(f"{number}-*")), 4).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    last = next(i for i, source in enumerate(code) if re.search(r"widgets\.[A-Z]", source))
    setup = f"import sys; sys.path.insert(0, {str(folder)!r})"
    lab.open(f"{folder.name}-{number}.ipynb", ["\n".join([setup, *code[: last + 1]])])
    lab.run_all()
    root = lab.page.locator(".jp-Notebook:visible").locator(".rl-explorer, .widget-vbox")
    root.locator("svg, img").first.wait_for()
    root.evaluate("root => root.scrollIntoView()")
    lab.page.wait_for_timeout(1500)
    edit, step = measure(lab.page, root, keys)[0], "––"
    if (slider := root.get_by_role("slider", name="step", exact=True)).count():
        slider.press("Home")
        lab.page.wait_for_timeout(1000)
    if root.get_by_role("button", name="next ▶").count():
        step = measure(lab.page, root, NEXT)
    lab.in_notebook("await panel.sessionContext.shutdown(); panel.dispose()")
    return *step, edit


def main():
    print("| lesson | step | presented | PNG | what is edited | edit | PNG |")
    print("| --- " * 7 + "|")
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        released = Path(scratch) / "released"
        archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(released, filter="data")
        with jupyterlab(Path(scratch), browser) as lab:
            for number, (what, keys, old_keys) in EDITS.items():
                step, presented, edit = time_lesson(lab, ROOT, number, keys)
                old = time_lesson(lab, released, number, old_keys) if old_keys else "–––"
                cells = int(number), step, presented, old[0], what, edit, old[2]
                print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
