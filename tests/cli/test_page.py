from itertools import combinations
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from helpers import SAMPLES, program

BOXES = "shapes => shapes.map(shape => shape.getBoundingClientRect().toJSON())"


@pytest.fixture(scope="module")
def browser():
    executable = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def browse(browser, cli):
    """Opens a trace's page. Vertices do not glide there, so that they can be measured at once."""
    problems = []
    context = browser.new_context(offline=True, reduced_motion="reduce", viewport={"width": 1366, "height": 768})
    page = context.new_page()
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda request: request.url.startswith("file:") or problems.append(request.url))

    def open_trace(*arguments):
        assert cli("trace", *arguments, "--html", "page.html").status == 0
        page.goto(Path("page.html").resolve().as_uri())
        return page

    yield open_trace
    context.close()
    assert problems == []


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    return page.inner_text("#story h2")


def click_row(page, text):
    page.locator("#tree div", has_text=text).first.dispatch_event("click")


def count(page, *selectors):
    return [page.locator(f"#drawing {selector}").count() for selector in selectors]


def vertex_boxes(page):
    return page.locator("#vertices g:not(.hidden) rect").evaluate_all(BOXES)


def test_a_users_rule_is_shown_under_its_name_with_its_edges(browse):
    page = browse(SAMPLES / "trace-v4-user-rule.jsonl")
    click_row(page, "pendant")
    assert "pendant, a rule of your own" in page.inner_text("#story")
    assert count(page, "path.chosen") == [1]


def test_the_page_opens_on_the_solution_and_explains_it(browse):
    page = browse("counterexample")
    story = page.inner_text("#story")
    assert "deletes the 11 edges" in story and "k = 10 is too few" in story
    assert count(page, "path.deleted") == [11]
    assert page.locator("#drawing .layer").all_text_contents() == ["A", "B", "B_1", "B_2"]


def test_the_keyboard_steps_through_b4_in_the_papers_layers(browse):
    page = browse("b4-marking", "-k", 5)
    assert press(page, "ArrowDown", "ArrowDown").startswith("#0 B4")
    assert page.locator("#drawing .layer").all_text_contents() == ["A", "B", "B_1", "B_2", "B_3"]
    j = page.locator("#sets .j").bounding_box()
    assert j["y"] + j["height"] <= 768
    assert press(page, "ArrowDown", "ArrowDown") == "G: split, marking"
    assert count(page, "path.chosen", "path.conflicts", "path.marked") == [1, 3, 2]
    assert press(page, *["ArrowDown"] * 8) == "G_2 (k-3): j infinite"
    assert count(page, "path.marked", "path.deleted", ".cut-off") == [2, 3, 1]
    assert page.locator("#vertices g", has_text="in B_2").locator("title").all_text_contents() == ["x"]
    assert press(page, "ArrowDown") == "G_2 (k-3): second stage"
    assert count(page, "path.gone", ".H") == [3, 0]
    assert press(page, "ArrowDown") == "G_2 (k-3): third stage"
    assert count(page, "path.deleted", ".H") == [3, 8]
    assert press(page, "ArrowDown").startswith("#1 leaf from G_11")
    assert press(page, "Home", "s", "s", "s") == "G_11 (k-2): third stage"

    shape = "path => ['strokeWidth', 'strokeDasharray'].map(name => getComputedStyle(path)[name]).join()"
    shapes = page.locator("#legend path:not(.core)").evaluate_all(f"paths => paths.map({shape})")
    assert len(set(shapes)) == len(shapes) == 5


def test_no_vertex_moves_on_the_way_to_p_8(browse):
    page = browse("counterexample")
    at_first = vertex_boxes(page)
    for row in ("#0 B4", "G_1111 (k-4)", "G_11111111 (k-8)", "third stage", "G_2 (k-3)", "#1 B4"):
        click_row(page, row)
        assert vertex_boxes(page) == at_first, row


def test_vertices_glide_into_the_layers_of_a_later_rule_unless_told_to_stay(browse):
    Path("g").write_text("s a\ns b\ns c\ns d\ns f\n" + "u v\nv w\nu b1\nb1 c1\nc1 d1\nc1 d2\nv b2\n")
    page = browse("g")
    at_first = vertex_boxes(page)
    page.emulate_media(reduced_motion="no-preference")
    page.evaluate("document.addEventListener('transitionrun', event => window.glided ||= event.target.matches('g'))")
    click_row(page, "G: split")
    page.wait_for_function("() => window.glided")
    assert page.locator("#drawing .layer").all_text_contents() == ["A", "B", "B_1", "B_2"]
    page.emulate_media(reduced_motion="reduce")
    page.uncheck("#in-layers")
    assert vertex_boxes(page) == at_first
    assert "B_1" in page.locator("#drawing .tag").all_text_contents()


def test_a_run_of_leaves_and_a_repeated_b4_take_one_row_each(browse):
    page = browse("b4-marking")
    rows = page.locator("#tree div:visible").all_inner_texts()
    assert [row.strip("▸ ") for row in rows if "budget" in row or "as at" in row] == [
        "#1-#3 over the budget: no",
        "Steps of B4: as at #0",
    ]
    assert len([row for row in rows if "marking" in row]) == 1
    click_row(page, "#1-#3")
    assert press(page, "ArrowRight", "ArrowDown") == "#1 over the budget: no"


@pytest.mark.parametrize("graph", ["florentine", "b4-stages"])
def test_vertices_never_overlap_in_a_wide_or_a_narrow_window(browse, graph):
    page = browse(graph)
    for width in (1366, 390):
        page.set_viewport_size({"width": width, "height": 768})
        page.reload()
        assert page.evaluate("document.documentElement.scrollWidth") == width
        for a, b in combinations(vertex_boxes(page), 2):
            apart_sideways = a["right"] < b["left"] or b["right"] < a["left"]
            assert apart_sideways or a["bottom"] < b["top"] or b["bottom"] < a["top"]


def test_a_rule_that_applies_at_one_vertex_highlights_it(browse):
    page = browse(SAMPLES / "trace-v2-by-cluster.jsonl")
    click_row(page, "CLUSTER")
    assert page.locator("#vertices .chosen title").all_text_contents() == ["b1"]


def test_hostile_labels_are_drawn_as_text(browse):
    labels = ["</script>", "<!--", "<img/src=x>", "$script"]
    Path("g").write_text("".join(f"hub {label}\n" for label in labels))
    page = browse("g")
    assert page.locator("#drawing g title").all_text_contents() == ["hub", *labels]
    assert page.locator("img").count() == 0
