import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture
def browse(cli):
    executable = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if executable is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on the PATH")
    problems = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=executable).new_context(offline=True).new_page()
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda request: request.url.startswith("file:") or problems.append(request.url))

        def open_trace(*arguments):
            assert cli("trace", *arguments, "--html", "page.html").status == 0
            page.goto(Path("page.html").resolve().as_uri())
            return page

        yield open_trace
    assert problems == []


def test_the_keyboard_steps_through_b4_in_the_papers_layers(browse):
    page = browse("marking-witness", "-k", 5)

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)
        return page.inner_text("#story h2")

    assert press("ArrowDown").startswith("#0 B4")
    assert page.locator("#drawing .layer").all_text_contents() == ["A", "B", "B_1", "B_2", "B_3"]
    assert press("ArrowDown", "ArrowDown") == "G: split, marking"
    assert [page.locator(f"#drawing path.{kind}").count() for kind in ("conflicts", "marked")] == [3, 2]
    assert press(*["ArrowDown"] * 8) == "G_2 (k-3): j infinite"
    assert [page.locator(f"#drawing path.{kind}").count() for kind in ("marked", "gone")] == [2, 3]
    assert (press("ArrowDown"), page.locator("#drawing rect.H").count()) == ("G_2 (k-3): second stage", 0)
    assert (press("ArrowDown"), page.locator("#drawing rect.H").count()) == ("G_2 (k-3): third stage", 8)
    assert press("ArrowDown").startswith("#1 leaf from G_11")
    assert press("Home", "s", "s") == "G_11 (k-2): third stage"

    shape = "path => ['strokeWidth', 'strokeDasharray'].map(name => getComputedStyle(path)[name]).join()"
    shapes = page.locator("#legend path:not(.core)").evaluate_all(f"paths => paths.map({shape})")
    assert len(set(shapes)) == 5


def test_hostile_labels_are_drawn_as_text(browse):
    labels = ["</script>", "<!--", "<img/src=x>", "/*DATA*/"]
    Path("g").write_text("".join(f"hub {label}\n" for label in labels))
    page = browse("g")
    assert page.locator("#drawing g title").all_text_contents() == ["hub", *labels]
    assert page.locator("img").count() == 0


@pytest.mark.parametrize("graph", ["counterexample", "b4-second-stage"])
def test_the_page_opens_in_the_layers_and_shows_j_on_a_small_screen(browse, graph):
    page = browse(graph)
    page.set_viewport_size({"width": 1366, "height": 768})
    assert page.locator("#drawing .layer").all_text_contents()[:4] == ["A", "B", "B_1", "B_2"]
    page.keyboard.press("ArrowDown")
    box = (j := page.locator("#sets p").last).bounding_box()
    assert j.inner_text().startswith("j") and box["y"] + box["height"] <= 768
