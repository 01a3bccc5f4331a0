"""Reading each page of the site: on a phone, on a laptop, with a screen reader and on paper."""

import os
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import nbformat
import pytest

from tests.course.browser import WINDOW, expect, needs_a_browser
from tests.support import ROOT

pytestmark = [pytest.mark.slow, needs_a_browser]

LESSONS = {f"{path.stem}.html": path for path in sorted((ROOT / "notebooks").glob("*.ipynb"))}
PAGES = list(LESSONS)
PAGES += [f"docs/{path.stem}.html" for path in sorted((ROOT / "docs").glob("*.md"))]
PAGES += ["index.html", "docs/readme.html", "docs/reference.html"]
RAW_LATEX = re.compile(r"\$|\\[a-zA-Z]{2,}|[_^]\{")
AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
A4_TEXT = {"width": 680, "height": 1000}  # in pixels, within the margins of print.css

# The height in screen pixels of the smallest label. A plot's smallest letters have 8 points.
LEAST_LABEL = """Math.min(
    ...[...document.querySelectorAll(".rl-panel > svg text")].map((text) => {
        const { a, b } = text.getScreenCTM();
        return parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b);
    }),
    ...[...document.querySelectorAll("img.rl-plot")].map(
        (plot) => (((8 * 96) / 72) * plot.width) / plot.getAttribute("width"),
    ),
)"""
REVEAL_ALL = """() => {
    for (const folded of document.querySelectorAll("main details")) folded.open = true;
    for (const form of document.querySelectorAll(".rl-predict, .rl-answer")) {
        const field = form.querySelector("input");
        if (field.type === "radio") field.click();
        else field.value = field.placeholder === "a number" ? "7" : "a";
        form.querySelector("button").click();
    }
}"""


@pytest.fixture(scope="module")
def phone(site_browser):
    return site_browser.new_context(viewport={"width": 375, "height": 720}, offline=True)


@pytest.fixture(scope="module")
def laptop(site_browser):
    return site_browser.new_context(viewport=WINDOW, offline=True)


def path_of(address):
    return Path(url2pathname(urlsplit(address).path))


def opened(page, site, name):
    """Go to a page, and wait until all its explorers have taken the places of their stills."""
    page.goto((site / name).as_uri())
    expect(page.locator(".rl-explorer")).to_have_count(sum(views_in(cells_of(name))))


def cells_of(name):
    """The cells of the lesson that a page shows; none for a page of the docs."""
    if name.startswith("docs/"):
        return []
    return nbformat.read(LESSONS[min(LESSONS) if name == "index.html" else name], 4).cells


def views_in(cells):
    """How many explorers and small figures these cells show, going by their saved outputs."""
    texts = [
        output.get("data", {}).get("text/plain", "")
        for cell in cells
        for output in cell.get("outputs", ())
    ]
    explorers = [text for text in texts if re.match(r"<(\w+Explorer|TourBuilder): ", text)]
    return len(explorers), sum(text.startswith("<Figure: ") for text in texts)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_works_from_disk_on_a_phone(site, phone, name):
    with phone.new_page() as page:
        faults, loaded = [], set()
        page.on("request", lambda r: r.url.startswith("file:") and loaded.add(r.url))
        page.on("pageerror", faults.append)
        page.on("console", lambda note: note.type == "error" and faults.append(note.text))
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
        page.goto((site / name).as_uri())
        assert sum(path_of(address).stat().st_size for address in loaded) < 2_000_000
        for form in page.locator(".rl-predict").all():
            guess(form)
        explorers, figures = (
            page.locator(".rl-explorer:not(.rl-figure)"),
            page.locator(".rl-figure"),
        )
        explorer_count, figure_count = views_in(cells_of(name))
        assert explorer_count + figure_count or name.startswith("docs/")
        expect(explorers).to_have_count(explorer_count)
        expect(figures).to_have_count(figure_count)
        for explorer in explorers.all():
            if explorer.get_attribute("aria-label") != "ConjectureExplorer":  # it has no steps
                step_and_play(explorer)
            point(explorer)
        for figure in figures.filter(has=page.locator(".rl-stepper:visible")).all():
            step_and_play(figure)
        if figure_count:  # all figures share the code for this, so one stands for them
            point(figures.first)
        expect(figures.filter(has=page.locator("svg[tabindex] text"))).to_have_count(figure_count)
        assert not page.locator("details[open]").count()
        page.evaluate("document.querySelectorAll('main details').forEach(d => d.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        assert page.evaluate("[...document.images].every(image => image.naturalWidth)")
        assert page.evaluate(LEAST_LABEL) >= 11
        for link in set(page.evaluate("[...document.links].map(a => a.href)")):
            follow(link)
        page.evaluate(
            "document.querySelectorAll('pre, code, script, style').forEach(e => e.remove())"
        )
        assert not RAW_LATEX.findall(page.locator("main").text_content())
        assert not faults


@pytest.mark.parametrize("name", LESSONS)
def test_each_step_of_a_proof_fits_on_a_laptop_beside_its_picture(site, laptop, name):
    cells = cells_of(name)
    tagged = [cell for cell in cells if "proof-step" in cell.metadata.get("tags", ())]
    with laptop.new_page() as page:
        opened(page, site, name)
        steps = page.locator(".rl-proof-step")
        assert steps.count() == len(tagged)
        for step, cell in zip(steps.all(), tagged, strict=True):
            which = cell.source[:60]
            _, is_live = views_in([cells[cells.index(cell) + 1]])
            text = step.locator(".prose").first
            figure = step.locator(".rl-explorer svg[tabindex]" if is_live else "img.rl-plot").first
            expect(figure, which).to_be_visible()
            text_box = text.bounding_box()
            assert step.bounding_box()["height"] <= WINDOW["height"], which
            assert text_box["x"] + text_box["width"] <= figure.bounding_box()["x"], which
        assert page.evaluate("document.documentElement.scrollWidth") <= WINDOW["width"]
        cut_off = "all => all.filter(f => f.scrollWidth > f.clientWidth).map(f => f.textContent)"
        assert page.locator(".formula").evaluate_all(cut_off) == []


@pytest.mark.skipif(not AXE.exists() and not os.environ.get("CI"), reason="needs npm install")
@pytest.mark.parametrize(("theme", "width"), [("light", 1366), ("dark", 375)])
@pytest.mark.parametrize("name", PAGES)
def test_axe_finds_nothing_serious(site, site_browser, name, theme, width):
    window = {"width": width, "height": 768}
    with site_browser.new_page(viewport=window, color_scheme=theme, offline=True) as page:
        opened(page, site, name)
        assert page.locator("html").get_attribute("data-theme") == theme
        page.evaluate(REVEAL_ALL)
        expect(page.locator(".rl-answer [role=status]:empty")).to_have_count(0)
        page.add_script_tag(path=AXE)
        rules = {"label-content-name-mismatch": {"enabled": True}}
        options = {"resultTypes": ["violations"], "rules": rules}
        found = page.evaluate("options => axe.run(options)", options)["violations"]
        serious = [one for one in found if one["impact"] in ("serious", "critical")]
        assert [(one["id"], one["nodes"][0]["html"][:200]) for one in serious] == []
        for description in page.evaluate("[...document.images].map(image => image.alt)"):
            assert len(description.split()) >= 5, description


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_prints_without_controls_and_with_nothing_cut_off(site, site_browser, name):
    with site_browser.new_page(viewport=A4_TEXT, color_scheme="dark", offline=True) as page:
        opened(page, site, name)
        page.emulate_media(media="print")
        expect(page.locator("html")).to_have_attribute("data-theme", "light")
        controls = "nav, button, select, summary, input:not(.rl-predict input), .rl-hint"
        assert page.locator(controls).filter(visible=True).count() == 0
        boxes = page.locator("pre, table, math, img, .rl-explorer").filter(visible=True)
        too_wide = """(boxes, width) => boxes.filter(
            (box) => box.getBoundingClientRect().left + box.scrollWidth * box.currentCSSZoom > width
        ).map((box) => box.textContent.slice(0, 60))"""
        assert boxes.evaluate_all(too_wide, A4_TEXT["width"] + 1) == []
        for figure in page.locator(".rl-explorer, img").filter(visible=True).all():
            expect(figure).to_have_css("break-inside", "avoid")
            assert figure.bounding_box()["height"] < A4_TEXT["height"]


def test_formulas_are_set_in_the_sites_own_font(site, laptop):
    with laptop.new_page() as page:
        opened(page, site, "14-guarantees.html")
        session = laptop.new_cdp_session(page)
        for domain in ("DOM", "CSS"):
            session.send(f"{domain}.enable")
        root = session.send("DOM.getDocument")["root"]["nodeId"]
        signs = session.send("DOM.querySelectorAll", {"nodeId": root, "selector": "mi, mo"})
        fonts = {
            (font["familyName"], font["isCustomFont"])
            for sign in signs["nodeIds"]
            for font in session.send("CSS.getPlatformFontsForNode", {"nodeId": sign})["fonts"]
        }
        assert fonts == {("STIX Two Math", True)}


def test_the_whole_site_is_small(site):
    assert sum(path.stat().st_size for path in site.rglob("*.*")) < 60_000_000


def guess(form):
    answer, reveal = form.locator("[data-for=all]"), form.get_by_role("button", name="Reveal")
    assert answer.is_hidden()
    assert reveal.is_disabled()
    form.get_by_role("radio").first.check()
    reveal.click()
    assert answer.is_visible()
    assert form.get_by_role("radio").last.is_disabled()
    assert re.match(r"\s*(✓ Yes:|✗ No\. The answer:) [^✓✗]", answer.inner_text())


def step_and_play(explorer):
    slider, shown = explorer.get_by_role("slider", name="step", exact=True), set()
    last = int(slider.get_attribute("max"))
    for step in range(last + 1):
        slider.fill(str(step))
        assert explorer.locator(".rl-notice").is_hidden()  # as it is if the step is missing
        shown.add(re.sub(r"step \d+ of", "", explorer.inner_text()))
    assert len(shown) > last / 2 > 0
    slider.fill("0")
    explorer.get_by_role("button", name="play").click()
    expect(slider).not_to_have_value("0")
    slider.fill("0")  # which ends the playing, whose next step would clear a tooltip
    expect(explorer.get_by_role("button", name="play")).to_be_visible()


def point(explorer):
    drawn = explorer.locator("svg[tabindex]", has_text=re.compile(r"\S"))  # a panel may be empty
    drawn.first.press("ArrowRight")
    expect(explorer.locator(".rl-tip")).to_be_visible()


def follow(link):
    if (address := urlsplit(link)).scheme == "file":
        content = path_of(link).read_bytes()
        assert not address.fragment or f'id="{unquote(address.fragment)}"'.encode() in content, link
