"""Every explorer in real JupyterLab, by mouse and by keyboard, and the state that results."""

import os
import re

import pytest

from tests.course.browser import Hands, chromium, expect, jupyterlab, needs_a_browser

pytestmark = [needs_a_browser, pytest.mark.slow]

IMPORTS = "import relocation_lab as rl\nfrom relocation_lab import proofs, widgets"
NAME = "</script><i>$x$ & $y$"


@pytest.fixture(scope="module")
def window(tmp_path_factory):
    # CI points this at the command of an installed wheel.
    command = os.environ.get("RELOCATION_LAB")
    options = {"command": [command]} if command else {}
    folder = tmp_path_factory.mktemp("lab")
    with chromium() as browser, jupyterlab(folder, browser, has_touch=True, **options) as lab:
        yield lab


@pytest.fixture
def lab(window):
    yield window
    assert not [error for error in window.errors if re.search(r"blob:|<anonymous>", error)]


@pytest.fixture
def show(lab):
    """Make an explorer `e` in a notebook that the tests share, and hand it over."""

    def show(name, arguments="", then=""):
        new = not (lab.folder / "course" / "scratch.ipynb").exists()
        lab.open("scratch.ipynb", [IMPORTS] if new else None)
        lab.run(f"{IMPORTS}\ne = widgets.{name}({arguments})\n{then}\ne")
        return lab.explorer(name).live()

    return show


def test_a_tour_is_built_by_clicking_stations(lab, show):
    hands = show("TourBuilder")
    hands.click("station f", "station b", "station b")
    expect(hands.sentence).to_contain_text("Broken rule: the convoy has 3 cars, but L = 2")
    expect(hands.root).to_contain_text("time left 3 of T = 11")
    hands.click("undo", "undo", "station e", "station b")
    for station in "bda":
        hands.keys(f"station {station}", "Enter")
    hands.keys("driver", "ArrowDown", role="combobox")
    for station in "fc":
        hands.page.touchscreen.tap(*hands.centre(f"station {station}"))
        hands.settle()
    assert lab.python("[e.schedule.total_length, e.feasibility.feasible]") == [17, True]


def test_the_flow_model_is_changed(lab, show):
    hands = show("FlowExplorer", "rl.examples.depot_loan()")
    hands.keys("model", "ArrowDown", role="combobox")
    hands.click("Theorem 1: 3")
    expect(hands.sentence).to_contain_text("This step fails")
    assert lab.python("[e.flows.model, e.flows.value]") == ["printed", 3]
    hands.keys("horizon T", "ArrowRight", role="slider")
    hands.click(hands.part("LP relaxation", "checkbox"))
    assert lab.python("[e.flows.network.horizon, e.flows.relaxed]") == [7, True]


def test_a_station_is_dragged_added_and_given_a_task(lab, show):
    hands = show("ReOptExplorer", "rl.examples.high_street()")
    hands.drag("station d", (0, -100))
    length, y = lab.python("[e.instance.distance('c', 'd'), e.instance.stations[-1].y]")
    assert length == 2 and 1.3 < y < 2
    hands.click("undo", "add a station", "station e", "+1: a car more to give")
    hands.keys("station c", "Enter", "ArrowDown", "Enter")
    hands.keys("station a", "ArrowUp", "ArrowUp", "Enter")
    assert lab.python("e.instance.tasks") == {"a": 2, "b": 1, "c": -3, "d": -1, "e": 1}
    assert lab.python("[s.y > 0 for s in e.instance.stations[:5]]") == [False, True, *[False] * 3]
    assert lab.python("rl.check(e.instance, e.rounds[-1].best.schedule()).feasible")


def test_a_city_tour_unrolls_and_its_walk_is_reordered(lab, show):
    hands = show("GraphExplorer", then="e.set(step=0)")
    node = hands.root.locator("[data-key='node 1.1']").first.element_handle()
    in_the_city = hands.centre(node)
    hands.click("next ▶", "next ▶")
    assert hands.centre(node) == hands.centre("pickup b₁⁺") != in_the_city
    hands.drag("drop a⁻", "drop d⁻")
    hands.keys("order of the pickups", "Control+a", "2", " ", "1", "Enter", role="textbox")
    assert lab.python("[str(v) for v in e.case.drops]") == ["a⁻", "d⁻"]
    assert lab.python("str(e.walk.schedule().tours[0].path)") == str([*"DbdbaD"])


def test_requests_and_actions_are_dragged_round_the_circle(lab, show):
    hands, case = show("WalkExplorer", "'+-+-'"), "[e.case.pattern, e.case.assignment]"
    hands.drag("arrowhead of p1⁺", "drop q2⁻")
    assert lab.python(case) == ["+-+-", [1, 0]]
    hands.drag("pickup p2⁺", "drop q1⁻")
    assert lab.python(case) == ["++--", [1, 0]]
    hands.drag("drop q1⁻", "pickup p1⁺")
    expect(hands.notice).to_contain_text("the convoy would be empty")
    hands.click("add a car", "pickup p1⁺", "remove this car")
    assert lab.python(case) == ["+-+-", [0, 1]]
    hands.keys("arrowhead of p1⁺", "ArrowRight", "Enter")
    hands.keys("step", "End", "ArrowLeft", role="slider")
    assert lab.python(f"[{case}, list(e.counter.values())]") == [["+-+-", [1, 0]], [2, 1, 2, 1, 1]]


def test_a_finger_drags_an_arrowhead(lab, show):
    hands, finger = show("EstimateExplorer", "'+-+-'"), lab.page.context.new_cdp_session(lab.page)
    (x, y), (u, v) = hands.centre("arrowhead of p2⁺"), hands.centre("drop q1⁻")
    for kind, share in (("Start", 0), ("Move", 0.5), ("Move", 1), ("End", None)):
        at = [] if share is None else [{"x": x + share * (u - x), "y": y + share * (v - y)}]
        finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": at})
    expect(hands.sentence).to_contain_text("exceeds the load by 1")
    hands.click("add a car")
    hands.keys("pickup p3⁺", "ArrowLeft", "Enter")
    assert lab.python("[e.case.pattern, e.case.assignment]") == ["+-++--", [1, 0, 2]]


def test_a_length_is_edited_on_its_road(lab, show):
    hands = show("ChainExplorer", "rl.examples.high_street()")
    hands.click("road b and c")
    hands.page.keyboard.type("30\n")
    expect(hands.sentence).to_contain_text("The optimum has length 126")
    hands.keys("road c and d", "Enter", "2", "Enter")
    hands.keys("road a and b", "Enter", "9", "Escape")
    hands.click("Theorem 3: (4)")
    assert lab.python("[e.instance.distance('D', 'd'), e.controls['step'].value]") == [34, 6]


def test_a_request_is_dragged_into_another_tour(lab, show):
    hands = show("DepotsExplorer", "'+-|+-'")
    hands.drag("arrowhead of p1⁺", "drop q2⁻")
    hands.keys("Lemma 6: 2", "Enter")
    expect(hands.sentence).to_contain_text("still unvisited: p2⁺")
    assert lab.python("[e.case.assignment, e.controls['proof'].value]") == [[1, 0], "Lemma 6: 2"]


def test_the_counterexample_is_taken_apart(lab, show):
    hands = show("CounterexampleExplorer")
    hands.keys("x", "End", role="slider")
    assert lab.python("e.ratio") == 107 / 7
    hands.click(hands.part("backhaul", "checkbox"))
    assert lab.python("e.instance.backhaul and e.ratio <= 2")


def test_the_search_plays(lab, show):
    hands = show("SearchExplorer")
    hands.keys("seed", "ArrowRight", role="slider")
    same = "e.result.schedule == rl.solve(e.instance, 'search', 1, iterations=300).schedule"
    assert lab.python(same)
    hands.click("◀ back", "play")
    expect(hands.part("play")).to_be_visible()
    hands.settle()
    assert lab.python("e.controls['step'].max - e.controls['step'].value") == 0


def test_docks_are_edited(lab, show):
    hands = show("SharesExplorer", "[1, 1], 2")
    hands.click("docks of station 1")
    hands.keys("docks of station 2", "Enter", "9", "Enter")
    assert lab.python("[e.docks, e.targets]") == [[1, 9], [0, 2]]


def test_a_level_is_added_to_the_nested_loops(lab, show):
    hands = show("NestingExplorer")
    hands.keys("levels L", "ArrowRight", role="slider")
    hands.click("The count: 2")
    expect(hands.sentence).to_contain_text("J = 6")
    assert lab.python("[e.ratio, e.controls['proof'].value]") == [2.5, "The count: 2"]


def test_a_graph_with_longer_cycles_is_chosen(lab, show):
    hands = show("GirthExplorer")
    hands.keys("graph", "ArrowDown", role="combobox")
    hands.click("◀ back")
    assert lab.python("[e.ratio, e.controls['step'].max - e.controls['step'].value]") == [1.75, 1]


@pytest.mark.parametrize("name", ["OutAndBackExplorer", "SegmentsExplorer"])
def test_a_guarantee_follows_the_map(lab, show, name):
    hands = show(name, "rl.examples.high_street()")
    hands.click("station b", "remove this station")
    hands.keys("L", "ArrowLeft", role="slider")
    assert lab.python("[e.instance.tasks['D'], e.instance.convoy_capacity]") == [1, 1]
    assert lab.python("rl.check(e.instance, e.schedule).feasible")


def test_sliding_c_changes_the_length_of_the_two_way_walk(lab, show):
    hands = show("TwoWayExplorer")
    expect(hands.sentence).to_contain_text("length is 19")
    hands.keys("constant c", "ArrowRight", role="slider")
    expect(hands.sentence).to_contain_text("length is 18")
    assert lab.python("int(e.walk.length)") == 18


def test_a_puzzle_is_solved_by_clicking_its_rows(lab, show):
    hands = show("TriplesExplorer")
    hands.click("triple t1", "triple t2", "triple t1", "triple t4")
    expect(hands.sentence).to_contain_text("the task is not met")
    hands.keys("triple t5", "Enter")
    expect(hands.sentence).to_contain_text("the total length is 24")
    assert lab.python("e.chosen") == [1, 3, 4]


SLOW = """import time
asked = []
def slow(case):
    asked.append(case.convoy_capacity)
    time.sleep(0.5 * (1 < case.convoy_capacity < 5))
    return True"""


def test_a_slow_run_says_so_drops_stale_requests_and_can_be_stopped(lab, show):
    show("SharesExplorer", then=SLOW)
    hands = show("ConjectureExplorer", "slow, convoy_capacity=1")
    slider = hands.part("L", "slider")
    slider.press("ArrowRight")
    expect(hands.notice).to_contain_text("Working")
    hands.click("stop")
    expect(hands.notice).to_contain_text("Stopped")
    expect(slider).to_have_value("1")
    slider.press("ArrowRight")
    expect(hands.notice).to_contain_text("Working for")
    slider.evaluate(
        """slider => { for (const value of [3, 4, 5]) {
            slider.value = value;
            slider.dispatchEvent(new Event("change"));
        } }"""
    )
    hands.settle()
    assert lab.python("[sorted(set(asked)), e.error]") == [[1, 2, 5], ""]


def test_pointing_lights_up_linked_shapes_with_their_values(lab, show):
    hands = show("WalkExplorer", "'+-+-'", "e.set(drop=1, step=99)")
    ring, stacks = hands.root.locator(".rl-panel").all()
    hands.page.mouse.move(*hands.centre(stacks.locator("[data-key='arc 1.1 counter']")))
    expect(hands.root.get_by_role("tooltip")).to_have_text("p1⁺ → q1⁻: counter 1")
    expect(ring.locator(".rl-lit.rl-line")).to_have_attribute("data-key", "arc 1.1")
    expect(hands.root.locator("text.rl-badge")).to_have_text(["w = 1", "load 1"])
    expect(hands.root.locator(".rl-formula .rl-lit")).to_have_text("counter")
    hands.root.locator("[data-tag=load]").hover()
    expect(stacks.locator(".rl-lit.rl-area")).to_have_count(5)
    ring.locator("> svg").press("ArrowRight")
    expect(hands.root.get_by_role("tooltip")).to_be_visible()


def test_a_resting_mouse_leaves_alone_what_the_keys_have_lit(lab, show):
    hands = show("WalkExplorer", "'+-+-'", "e.set(drop=1, step=99)")
    ring, stacks = hands.root.locator(".rl-panel > svg").all()
    stack, tip = stacks.locator("[data-key='arc 1.1 counter']"), hands.root.get_by_role("tooltip")
    ring.focus()  # which may scroll
    x, y = hands.centre(stack)
    hands.page.mouse.move(x, y)
    hands.page.keyboard.press("ArrowRight")
    by_keys = tip.inner_text()
    # As when the focus scrolls the page: the picture goes from under the mouse, and comes back.
    for scale, hovered in ((0, 0), (1, 1)):
        stacks.evaluate(f"picture => picture.style.scale = {scale}")
        expect(hands.root.locator(".rl-panel > svg:hover")).to_have_count(hovered)
        assert tip.is_visible() and tip.inner_text() == by_keys != "p1⁺ → q1⁻: counter 1"
    hands.page.mouse.move(x + 1, y)
    expect(tip).to_have_text("p1⁺ → q1⁻: counter 1")


@pytest.mark.parametrize(("motion", "travels"), [("no-preference", True), ("reduce", False)])
def test_the_driver_travels_unless_motion_is_reduced(lab, show, motion, travels):
    hands = show("WalkExplorer")
    lab.page.emulate_media(reduced_motion=motion)
    driver = hands.root.locator("[data-key='driver 1']")
    at_once = hands.part("next ▶").evaluate(
        """button => {
            button.click();
            const root = button.closest(".rl-explorer");
            return root.querySelector("[data-key='driver 1']").getAttribute("transform");
        }"""
    )
    hands.centre(driver)
    lab.page.emulate_media(reduced_motion="no-preference")
    assert (driver.get_attribute("transform") != at_once) == travels


def test_a_name_stays_text_and_the_theme_is_followed(lab, show):
    stations = f"[rl.Station({NAME!r}, 1, 0, x=0, y=0), rl.Station('b', 0, 1, x=3, y=4)]"
    hands = show("TourBuilder", f"rl.Instance({stations}, drivers={{'b': 1}}, convoy_capacity=1)")
    hands.click(f"station {NAME}")
    expect(hands.sentence).to_contain_text(f"picks up 1 car at {NAME} at time 5")
    hands.part(f"station {NAME}").hover()
    expect(hands.root.get_by_role("tooltip")).to_contain_text(NAME)
    expect(hands.root.locator("svg text", has_text=NAME)).to_have_count(1)
    assert not hands.root.locator("i, mjx-container").count()
    assert hands.root.bounding_box()["height"] < 620  # what JupyterLab leaves of 768 pixels
    for theme, paper in (("Dark", "rgb(23, 25, 29)"), ("Light", "rgb(255, 255, 255)")):
        lab.command("apputils:change-theme", theme=f"JupyterLab {theme}")
        expect(hands.root).to_have_css("background-color", paper)
    expect(lab.page.locator("#jupyterlab-splash")).to_have_count(0)


def test_an_explorer_can_stand_in_a_layout_of_widgets(lab, show):
    show("SharesExplorer")
    lab.run("import ipywidgets\ne = widgets.WalkExplorer('+-')\nipywidgets.VBox([e.widget])")
    Hands(lab.page, lab.page.locator(".widget-vbox .rl-explorer")).live().click("add a car")
    assert lab.python("e.case.pattern") == "+-+-"


def test_a_lesson_is_never_broken(lab):
    """Never run; run; after a reload; after a restart; reopened; and reopened without trust."""
    lesson, page = "05-traverse-counter.ipynb", lab.page

    def assert_stills():
        for shown in ("<WalkExplorer:", "<Figure: Each counter stands"):
            lab.scroll_to(shown)
            expect(page.locator(".jp-mod-active .jp-OutputArea img:visible")).to_have_count(1)
        assert_no_error()

    def assert_no_error():
        text = page.locator(".jp-Notebook:visible").inner_text()
        assert not re.search("Error|model not found|Loading widget|use strict|--rl-", text)

    def assert_a_replay():
        hands = lab.explorer("WalkExplorer")
        expect(hands.root).to_have_attribute("data-live", "false")
        hands.keys("step", "Home", "ArrowRight", role="slider")
        expect(hands.sentence).to_contain_text("D is a depot")
        hands.click("shuffle")
        expect(hands.notice).to_contain_text("this cell must be run again")
        figure = lab.figure("walk")
        figure.keys("step", "Home", role="slider")
        expect(figure.sentence).to_contain_text("The walk starts at D")
        assert_no_error()

    lab.open(lesson)
    assert_stills()
    lab.run_all()
    lab.explorer("WalkExplorer").live().click("add a car")
    lab.command("docmanager:save")
    lab.reload()
    lab.open(lesson)
    lab.figure("the bound").live().click("first in, first out")
    assert lab.python("explorer.case.assignment") == [0, 1, 2, 3, 4]
    lab.in_notebook("await panel.sessionContext.restartKernel()")
    hands = lab.explorer("WalkExplorer")
    hands.click("add a car")  # which finds that the kernel has gone
    expect(hands.notice).to_contain_text("This is a replay")
    assert_a_replay()
    lab.command("docmanager:save")
    lab.in_notebook("await panel.sessionContext.shutdown()")
    lab.reload()
    lab.open(lesson)
    assert_a_replay()
    saved = (lab.folder / "course" / lesson).read_text("utf-8")
    assert "widget-view" not in saved
    assert len(saved.encode()) < 1_200_000
    # Changed outside JupyterLab, as if it came from someone else, it is no longer trusted.
    changed = saved.replace("The simplest rule", "The plainest rule")
    (lab.folder / "course" / "copy.ipynb").write_text(changed, "utf-8")
    lab.open("copy.ipynb")
    assert_stills()


def test_a_drag_in_one_figure_moves_the_others_and_the_explorer(lab):
    figures = [f'e.figure("{name}")' for name in ("tour and requests", "level stacks")]
    lab.open("figures.ipynb", [f"{IMPORTS}\ne = widgets.WalkExplorer('+-+-')", *figures, "e"])
    lab.run_all()
    lab.figure("tour and requests").live().drag("arrowhead of p1⁺", "drop q2⁻")
    stacks = lab.figure("level stacks")
    expect(stacks.sentence).to_contain_text("c = 2")
    expect(lab.explorer("WalkExplorer").slider).to_have_attribute("max", "10")
    lab.figure("level stacks").click("undo")
    expect(stacks.sentence).to_contain_text("c = 1")
    assert lab.python("e.case.assignment") == [0, 1]
