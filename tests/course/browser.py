"""Real JupyterLab, started by `relocation-lab lab`, and Notebook 7, in headless Chromium."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

import nbformat
import pytest

try:
    from playwright.sync_api import expect, sync_playwright
except ModuleNotFoundError:  # the default tests are collected without the extra "browser"
    expect = sync_playwright = None

NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
WINDOW = {"width": 1366, "height": 768}
PATIENCE = 90_000  # milliseconds; only a failure waits so long

# In CI a missing browser is a failure, not a reason to skip.
needs_a_browser = pytest.mark.skipif(
    not (CHROMIUM and sync_playwright) and not os.environ.get("CI"),
    reason='needs Chromium and the extra "browser"',
)


@contextmanager
def chromium():
    assert sync_playwright, 'install the extra "browser"'
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield browser
        browser.close()


@contextmanager
def jupyter_server(folder, arguments):
    """The address of a server that runs in `folder`, with settings of its own."""
    settings = folder / "config"
    settings.mkdir()
    config = {
        "news_url": None,
        "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "expose_app_in_browser": True,
    }
    for name in ("jupyter_lab_config.json", "jupyter_server_config.json"):
        (settings / name).write_text(json.dumps({"LabApp": config}))
    answered = settings / "lab/user-settings/@jupyterlab/apputils-extension"
    answered.mkdir(parents=True)  # or a question about news would cover a corner
    (answered / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR")
    environment = os.environ | dict.fromkeys(places, str(settings))
    arguments = [*arguments, "--no-browser", "--port", "0"]
    with (log := folder / "lab.log").open("w") as output:
        server = subprocess.Popen(
            arguments, cwd=folder, env=environment, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + 90
        while not (
            address := re.search(r"http://127\.0\.0\.1:[1-9]\d*/\S*token=\w+", log.read_text())
        ):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield address[0]
    finally:
        server.terminate()
        server.wait(60)


@contextmanager
def jupyterlab(folder, browser, command=(sys.executable, "-m", "relocation_lab"), **options):
    """The course in `folder`. `options` are those of a browser's page."""
    with (
        jupyter_server(folder, [*command, "lab", "course"]) as address,
        browser.new_context(**{"viewport": WINDOW} | options) as context,
    ):
        lab = Lab(context.new_page(), address, folder)
        lab.page.locator("h1:has-text('Static Relocation')").first.wait_for()
        yield lab


@contextmanager
def notebook_7(folder, browser, cells):
    """A new notebook with these cells, open in Jupyter Notebook 7."""
    write_notebook(folder / "new.ipynb", cells)
    command = [sys.executable, "-m", "notebook", "--allow-root", "--expose-app-in-browser"]
    with (
        jupyter_server(folder, command) as address,
        browser.new_context(viewport=WINDOW) as context,
    ):
        address = urlsplit(address)._replace(path="/notebooks/new.ipynb").geturl()
        window = Lab(context.new_page(), address, folder)
        window.wait_for_kernel("new.ipynb")
        yield window


def write_notebook(path, cells):
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, path)


class Lab:
    """One window. JupyterLab's own commands do the chores; explorers get real input."""

    def __init__(self, page, address, folder):
        self.page, self.folder, self.errors = page, folder, []
        self.home = urlsplit(address)._replace(path="/lab", query="reset").geturl()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        page.goto(address)

    def command(self, name, **arguments):
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def in_notebook(self, script):
        """Run JavaScript in which `panel` is the current notebook."""
        return self.page.evaluate(
            f"async () => {{ const panel = jupyterapp.shell.currentWidget; {script} }}"
        )

    def open(self, name, cells=None):
        """Open a notebook of the course, or a new one with these cells."""
        if cells:
            write_notebook(self.folder / "course" / name, cells)
        self.command("docmanager:open", path=name)
        self.wait_for_kernel(name)

    def wait_for_kernel(self, name):
        self.page.wait_for_function(
            """name => {
                const panel = window.jupyterapp?.shell.currentWidget;
                const kernel = panel?.sessionContext?.session?.kernel;
                return panel?.context?.path === name && kernel?.status === "idle";
            }""",
            arg=name,
        )

    def run_all(self):
        self.command("notebook:run-all-cells")

    def reload(self):
        self.page.goto(self.home)
        self.page.wait_for_function("() => window.jupyterapp?.restored.then(() => true)")

    def python(self, expression):
        """The value of an expression in the notebook's kernel, through JSON."""
        code = json.dumps({"value": f"print(__import__('json').dumps({expression}))"})
        return json.loads(
            self.in_notebook(
                f"""const kernel = panel.sessionContext.session.kernel;
                const future = kernel.requestExecute({{code: {code}.value, store_history: false}});
                let text = "";
                future.onIOPub = ({{content: c}}) => {{ text += c.text ?? c.evalue ?? "" }};
                await future.done;
                return text;"""
            )
        )

    def run(self, code):
        """Replace the first cell, and run it."""
        self.in_notebook(
            f"panel.content.widgets[0].model.sharedModel.setSource({json.dumps(code)})"
        )
        self.run_all()

    def scroll_to(self, words):
        """Go to the first code cell that has these words in its source or its outputs."""
        self.in_notebook(
            f"""const shows = ({{model}}) => model.type === "code"
                && [model.sharedModel.getSource(), JSON.stringify(model.outputs.toJSON())]
                    .some((text) => text.includes({json.dumps(words)}));
            const cell = panel.content.widgets.findIndex(shows);
            panel.content.activeCellIndex = cell;
            await panel.content.scrollToItem(cell, "end");"""
        )

    def explorer(self, name):
        self.scroll_to(f"<{name}:")
        return self._hands_on(name)

    def figure(self, name):
        self.scroll_to(f'.figure("{name}")')
        return self._hands_on(name)

    def _hands_on(self, name):
        return Hands(self.page, self.page.get_by_role("group", name=name, exact=True).first)


class Hands:
    """What a reader does to an explorer. Each action waits until Python has answered."""

    def __init__(self, page, root):
        self.page, self.root = page, root
        self.sentence, self.notice = root.locator(".rl-sentence"), root.get_by_role("status")
        self.slider = root.get_by_role("slider", name="step", exact=True)
        root.scroll_into_view_if_needed()

    def live(self):
        expect(self.root).to_have_attribute("data-live", "true")
        return self

    def settle(self):
        expect(self.root).to_have_attribute("aria-busy", "false")

    def part(self, name, role="button"):
        """A control, or a shape whose name goes on after a colon."""
        pattern = re.compile(f"^{re.escape(name).replace('/', '[/]')}(: (click|drag).*)?$")
        return self.root.get_by_role(role, name=pattern)

    def centre(self, shape):
        shape = self.part(shape) if isinstance(shape, str) else shape
        box = shape.evaluate(_AT_REST)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def click(self, *names):
        for name in names:
            self.page.mouse.click(*self.centre(name))
            self.settle()

    def drag(self, name, target):
        """Onto another shape, or by (dx, dy) pixels."""
        x, y = self.centre(name)
        goal = self.centre(target) if isinstance(target, str) else (x + target[0], y + target[1])
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(*goal, steps=5)
        self.page.mouse.up()
        self.settle()

    def keys(self, name, *keys, role="button"):
        self.part(name, role).focus()
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()


_AT_REST = """async (element) => {
    element.scrollIntoView({block: "nearest"});
    for (let before, same = 0; ; ) {
        await new Promise(requestAnimationFrame);
        const now = JSON.stringify(element.getBoundingClientRect());
        same = now === before ? same + 1 : 0;
        if (same > 5) return JSON.parse(now);
        before = now;
    }
}"""
