"""Mutation testing of the rules and stages, by mutmut, on a copy of the source.

It fails if under 95% of the mutants die, or if a survivor is not explained in mutants.toml.
"""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TESTS = ("conftest.py", "helpers.py", "reference/test_rules.py", "reference/test_stages.py")
CONFIG = """
[tool.mutmut]
source_paths = ["cluster_deletion"]
only_mutate = ["cluster_deletion/rules/*", "cluster_deletion/stages.py"]
pytest_add_cli_args_test_selection = ["tests"]
"""
KILLED = ("killed", "timeout")  # a mutant that loops for ever is caught too
TARGET = 0.95


def main(folder: Path) -> int:
    shutil.copytree(ROOT / "reference" / "cluster_deletion", folder / "cluster_deletion")
    (folder / "tests").mkdir()
    for name in TESTS:
        shutil.copy(ROOT / "tests" / name, folder / "tests")
    (folder / "pyproject.toml").write_text(CONFIG)

    def mutmut(*arguments: str) -> list[str]:
        run = subprocess.run(
            [Path(sys.executable).with_name("mutmut"), *arguments], cwd=folder, capture_output=True, text=True
        )
        if run.returncode:
            raise SystemExit(f"mutmut {arguments[0]} failed:\n{run.stdout[-3000:]}{run.stderr[-3000:]}")
        return run.stdout.splitlines()

    print("Running the mutants; this takes a few minutes.", flush=True)
    mutmut("run")
    fates = dict(line.strip().split(": ") for line in mutmut("results", "--all", "true") if ": " in line)
    explained = tomllib.loads(Path(__file__).with_name("mutants.toml").read_text())
    survivors = [name for name, fate in fates.items() if fate not in KILLED]
    unexplained = 0
    for name in survivors:
        change = " ".join(line[1:].strip() for line in mutmut("show", name) if line[:1] == "+" and line[:3] != "+++")
        unexplained += change not in explained
        print(f"{name} ({fates[name]})\n    {change}\n    {explained.get(change, 'NOT EXPLAINED')}")
    share = 1 - len(survivors) / len(fates)
    print(f"{len(fates) - len(survivors)} of {len(fates)} mutants died ({share:.1%}); {unexplained} unexplained")
    return 0 if share >= TARGET and not unexplained else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(main(Path(name)))
