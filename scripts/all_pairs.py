"""Time and peak memory to read a table of all pairs, at a cut-off that keeps 1% of them: `all_pairs.py [ITEMS ...]`.

Each figure is for a whole process. The last row of each size has only the kept pairs: the memory to aim for.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

SIZES = (950, 3000)
NEAR, FAR, CUTOFF = "0.0123456", "0.234567", "0.05"
KEPT_SHARE = 0.01
READ = (
    "import sys; from cluster_graphs import formats as f; "
    "print(len(f.read_file(sys.argv[1], f.Options(max_distance=float(sys.argv[2]))).graph.edges))"
)


def name(x: int) -> str:
    return f"GCF_{x:09}.fna"


def distances(x: int, items: int) -> list[str]:
    """The items lie in groups, each with 1% of the others."""
    group = round(KEPT_SHARE * items) + 1
    row = [NEAR if x // group == y // group else FAR for y in range(items)]
    row[x] = "0"
    return row


def mash_dist(items: int) -> Iterator[str]:
    for x in range(items):
        yield from (f"{name(x)}\t{name(y)}\t{cell}\t0\t500/1000\n" for y, cell in enumerate(distances(x, items)))


def square_matrix(items: int) -> Iterator[str]:
    yield "\t".join(["", *map(name, range(items))]) + "\n"
    yield from ("\t".join([name(x), *distances(x, items)]) + "\n" for x in range(items))


def mash_triangle(items: int) -> Iterator[str]:
    yield f"\t{items}\n"
    yield from ("\t".join([name(x), *distances(x, items)[:x]]) + "\n" for x in range(items))


def kept_pairs_only(items: int) -> Iterator[str]:
    for x in range(items):
        yield from (f"{name(x)}\t{name(y)}\t{cell}\n" for y, cell in enumerate(distances(x, items)) if cell != FAR)


TABLES: tuple[Callable[[int], Iterator[str]], ...] = (mash_dist, square_matrix, mash_triangle, kept_pairs_only)


def measure(path: Path) -> tuple[int, float, int]:
    """The edges kept, the seconds of processor time, and the peak in MB."""
    with subprocess.Popen([sys.executable, "-c", READ, path, CUTOFF], stdout=subprocess.PIPE) as process:
        _, status, usage = os.wait4(process.pid, 0)
        if status or process.stdout is None:
            raise SystemExit(f"reading {path} failed")
        return int(process.stdout.read()), usage.ru_utime + usage.ru_stime, usage.ru_maxrss >> 10


def main() -> None:
    for items in map(int, sys.argv[1:] or SIZES):
        for table in TABLES:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "table.tsv")
                with path.open("w") as file:
                    file.writelines(table(items))
                edges, seconds, peak = measure(path)
                title = f"{items:,} items, {table.__name__.replace('_', ' ')}"
                size = path.stat().st_size >> 20
            print(f"{title:<32}{size:4} MB file{edges:8,} edges{seconds:7.2f} s{peak:5} MB", flush=True)


if __name__ == "__main__":
    main()
