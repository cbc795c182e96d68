"""Is every file that a release read rightly still read so, and none misread in silence? Exits 1 if not.

The releases come from the git history, and each reads the files of table_samples.py in a process of its own.
"""

from __future__ import annotations

import argparse
import importlib.util
import inspect
import os
import pickle
import re
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RELEASES = ("327c5b6", "b5dfdef", "9b64851")
PACKAGE_FOLDERS = ("reference", "corpus", "crosscheck")
FAULTS = ("refused", "warned", "silent", "lost")  # the middle two are misread, with or without a warning
_DOUBT = re.compile("can also be read|put quotes")  # a note of what was dropped does not count as a warning
TYPED_SHARE = 5  # typed files vary most, so there are this many times more of them


def main() -> int:
    import table_samples

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("writers", nargs="*", metavar="WRITER", help=f"default: {', '.join(table_samples.WRITERS)}")
    parser.add_argument("--files", type=int, default=200, help="for each library's writer (default: 200)")
    parser.add_argument("--seed", type=int, default=0, help="of the first file")
    parser.add_argument("--show", choices=FAULTS, nargs="+", default=["silent", "lost"], help="print these files")
    parser.add_argument("--tree", type=Path, default=ROOT, help="the source to judge (default: this one)")
    parser.add_argument("--releases", nargs="+", default=RELEASES, metavar="COMMIT", help="default: every release")
    args = parser.parse_args()

    samples = []
    for writer in args.writers or table_samples.WRITERS:
        if writer.startswith("scipy") and not importlib.util.find_spec("scipy"):
            print(f"not run: {writer}, which needs scipy")
            continue
        count = args.files * TYPED_SHARE if writer.startswith("typed") else args.files
        samples += [(writer, table_samples.sample(writer, seed)) for seed in range(args.seed, args.seed + count)]

    with tempfile.TemporaryDirectory() as temporary:
        trees = [*(unpack(release, Path(temporary)) for release in args.releases), args.tree]
        jobs = [(sample.text, sample.options) for _, sample in samples]
        readings = [read_with(tree, jobs) for tree in trees]

    counts: dict[str, Counter[str]] = {}
    for (writer, sample), *old, new in zip(samples, *readings, strict=True):
        verdicts = judge(sample, dict(zip(args.releases, old, strict=True)), new)
        counts.setdefault(writer, Counter()).update(verdicts)
        for fault in set(args.show).intersection(verdicts):
            print(f"{fault}: {writer} {sample.options} {sample.text[:200]!r}\n    {str(new[0])[:200]}")
    counts["all"] = sum(counts.values(), Counter())
    columns = ("files", *args.releases, "now", *FAULTS)
    print(f"{'read rightly by':>48}\n{'':<20}" + "".join(f"{column:>10}" for column in columns))
    for writer, count_of in counts.items():
        print(f"{writer:<20}" + "".join(f"{count_of[column]:>10,}" for column in columns))
    return 1 if counts["all"]["lost"] or counts["all"]["silent"] else 0


def judge(sample: Any, old: dict[str, Any], new: Any) -> list[str]:
    """The columns in which this file counts. A reading is a graph or a refusal's message, and whether it warned."""
    right_before = [release for release, (graph, _) in old.items() if graph == sample.meant]
    graph, has_warned = new
    if graph == sample.meant:
        return ["files", *right_before, "now"]
    fault = "refused" if isinstance(graph, str) else "warned" if has_warned else "silent"
    return ["files", *right_before, fault, *(["lost"] if right_before else [])]


def unpack(release: str, folder: Path) -> Path:
    tree = folder / release
    tree.mkdir()
    archive = subprocess.run(["git", "archive", release, *PACKAGE_FOLDERS], cwd=ROOT, capture_output=True, check=True)
    subprocess.run(["tar", "-x"], cwd=tree, input=archive.stdout, check=True)
    return tree


def read_with(tree: Path, jobs: list[tuple[str, dict[str, Any]]]) -> list[Any]:
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(str(tree / folder) for folder in PACKAGE_FOLDERS)}
    command = [sys.executable, __file__, "--read", str(tree)]
    run = subprocess.run(command, input=pickle.dumps(jobs), stdout=subprocess.PIPE, env=environment, check=True)
    return list(pickle.loads(run.stdout))


def read_all(tree: Path) -> None:
    """In the process of one release, through its public function. An option that it lacks counts as a refusal."""
    from cluster_deletion import formats

    assert Path(formats.__file__).is_relative_to(tree), f"{formats.__file__} is not the source under test"
    known_options = inspect.signature(formats.read_graph).parameters.keys()
    readings: list[Any] = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        for text, options in pickle.load(sys.stdin.buffer):
            if not options.keys() <= known_options:
                readings.append(("no such option", False))
                continue
            path.write_text(text)
            try:
                with warnings.catch_warnings(record=True, action="always") as caught:
                    graph = formats.read_graph(path, **options)
            except formats.InputError as error:
                readings.append((error.cause, False))
            else:
                edges = frozenset(frozenset(map(str, edge)) for edge in graph.edges)
                has_warned = any(_DOUBT.search(str(warning.message)) for warning in caught or ())
                readings.append(((frozenset(map(str, graph)), edges), has_warned))
    pickle.dump(readings, sys.stdout.buffer)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--read"]:
        read_all(Path(sys.argv[2]))
    else:
        sys.exit(main())
