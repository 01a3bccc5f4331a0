import os

import pytest

from tests.course.browser import CHROMIUM, jupyterlab, run_lesson

# In CI a missing browser is a failure, not a reason to skip.
pytestmark = pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="needs Chromium")


def test_a_control_changes_the_picture_in_jupyterlab(tmp_path):
    from playwright.sync_api import expect

    # CI points this at the command of an installed wheel.
    command = os.environ.get("RELOCATION_LAB")
    options = {"command": [command]} if command else {}
    # JupyterLab renders only the cells in view, so the window is as tall as the lesson.
    with jupyterlab(tmp_path, height=9000, **options) as page:
        run_lesson(page, "05-traverse-counter")
        picture, sentence = (
            page.locator("img.widget-image"),
            page.locator(".widget-html:visible").first,
        )
        expect(picture).to_be_visible(timeout=90_000)
        before = picture.screenshot()
        page.get_by_role("button", name="shuffle").click()
        page.get_by_role("textbox", name="tour").fill("+-")
        page.keyboard.press("Enter")
        expect(sentence).to_contain_text("Counter + load is 1 on every arc", timeout=60_000)
        page.get_by_role("button", name="back").first.click()
        expect(sentence).to_contain_text("takes its car to q1⁻", timeout=60_000)
        assert picture.screenshot() != before
        assert picture.count() == 1 and page.locator("[data-mime-type$='stderr']").count() == 0
