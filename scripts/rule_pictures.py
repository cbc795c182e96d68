"""Photograph each rule on the trace page, for docs/algorithm.md: `rule_pictures.py FOLDER`. It needs Chromium."""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

PICTURES = {  # the graph, the rule and its place, and the step of the page
    "b1": ("path-8", "B1", "1,2,3,4,5,6,7,8", "One rule"),
    "b2": ("friendship-4", "B2", "1,2", "One rule"),
    "b3": ("cube", "B3", "1,2,3,4", "One rule"),
    "layers": ("counterexample", "B4", "u,v,w", "One rule"),
    "b4-first": ("marking-witness", "B4", "2,7,8", "G: split"),
    "b4-second": ("b4-second-stage", "B4", "u,v,w", "second stage"),
    "b4-third": ("b4-second-stage", "B4", "u,v,w", "third stage"),
    "b5": ("multipartite-2-2-2", "B5", "1,3,2,4", "One rule"),
}


def main(folder: Path) -> None:
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        launched = playwright.chromium.launch(executable_path=browser)
        page = launched.new_page(viewport={"width": 760, "height": 620})
        for name, (graph, rule, place, step) in PICTURES.items():
            file = Path(scratch, f"{name}.html")
            command = [sys.executable, "-m", "cluster_oracle", "trace", graph, "--rule", rule, "--at", place]
            subprocess.run([*command, "--html", file], check=True, stdout=subprocess.DEVNULL)
            page.goto(file.as_uri())
            page.locator("#tree div", has_text=step).first.dispatch_event("click")
            page.locator("#drawing").screenshot(path=folder / f"{name}.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
