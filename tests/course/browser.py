"""Real JupyterLab, started by `relocation-lab lab`, in headless Chromium."""

import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextmanager
def jupyterlab(folder, command=(sys.executable, "-m", "relocation_lab"), height=1000):
    """A browser page on the course's start page, with settings of its own under `folder`."""
    from playwright.sync_api import sync_playwright

    settings = folder / "config"
    settings.mkdir()
    offline = '{"news_url": null, "check_for_updates_class": "jupyterlab.NeverCheckForUpdate"}'
    (settings / "jupyter_lab_config.json").write_text(f'{{"LabApp": {offline}}}')
    environment = os.environ | {
        "JUPYTER_CONFIG_DIR": str(settings),
        "JUPYTER_RUNTIME_DIR": str(settings),
    }
    arguments = [*command, "lab", "course", "--no-browser", "--port", "0"]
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
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
            page = browser.new_page(viewport={"width": 1360, "height": height})
            page.set_default_timeout(90_000)
            page.goto(address[0])
            page.locator(
                "h1#The-Static-Relocation-Problem, h1:has-text('Static Relocation')"
            ).first.wait_for()
            yield page
            browser.close()
    finally:
        server.terminate()
        server.wait(60)


def run_lesson(page, name):
    """Open a notebook from the file browser, and run all its cells."""
    page.locator(".jp-DirListing-item", has_text=name).dblclick()
    page.locator(".lm-TabBar-tab.jp-mod-current", has_text=name).wait_for()
    page.get_by_text("| Idle").wait_for()
    page.locator(".lm-MenuBar-itemLabel", has_text="Run").click()
    page.locator(".lm-Menu-itemLabel").get_by_text("Run All Cells", exact=True).click()
    page.get_by_text("| Busy").wait_for()
    page.get_by_text("| Idle").wait_for()
