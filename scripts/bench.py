"""Run `auto` beside plain RC2, HiGHS and CP-SAT: one whole process at a time, each under the same limit."""

from __future__ import annotations

import argparse
import csv
import json
import random
import sys
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from cluster_cli.console import make_console, make_table
from cluster_cli.inputs import expand_folder
from cluster_corpus import generators
from cluster_graphs.files import write_text
from cluster_graphs.formats import pace
from cluster_graphs.text import counted
from cluster_oracle.judge.process import Limits, run_command
from cluster_oracle.workers import usable_cores

BASELINE = [sys.executable, str(Path(__file__).with_name("baseline.py"))]
METHODS = {  # each with the cores that it uses
    "auto": ([sys.executable, "-m", "cluster_oracle", "solve", "--json"], min(2, usable_cores())),
    "RC2": ([*BASELINE, "maxsat"], 1),
    "HiGHS": ([*BASELINE, "ilp"], 1),
    "CP-SAT": ([*BASELINE, "cp-sat"], 1),
}
MEMORY = 4 << 30

Results = dict[str, dict[str, dict[str, Any]]]  # by method, then by graph


def generate(folder: Path) -> None:
    for order in (30, 50, 80, 120):
        rng = random.Random(order)
        graphs = {
            "planted": generators.planted(order, rng, size=order // 4, missing=0.1, extra=0.1),
            "noisy": generators.planted(order, rng, size=8, missing=0.25, extra=0.08),
            "sparse": generators.uniform(2 * order, rng, density=4 / order),
        }
        for kind, graph in graphs.items():
            write_text(folder / f"{kind}-{order}.gr", pace.write(graph))


def measure(command: list[str], limit: float) -> dict[str, Any]:
    run = run_command(command, None, Limits(limit, MEMORY, 1 << 30))
    cost = json.loads(run.stdout)["cost"] if run.status == 0 and not run.exceeded else None
    if cost is None and not run.exceeded:
        raise SystemExit(f"{' '.join(command)} failed:\n{run.stderr.decode(errors='replace')}")
    return {
        "cost": cost,
        "seconds": round(run.seconds if cost is not None else limit, 3),
        "megabytes": run.memory >> 20,
    }


def disagreements(results: Results, known: dict[str, int]) -> list[str]:
    names = next(iter(results.values()))
    costs = {name: {known.get(name), *(runs[name]["cost"] for runs in results.values())} - {None} for name in names}
    return [name for name, found in costs.items() if len(found) > 1]


def report(results: Results, limit: float) -> None:
    table = make_table(
        "method", ">cores", ">proved", ">total s", ">peak MB", title=f"{limit:g} s a graph; a time-out counts in full"
    )
    for method, runs in results.items():
        proved = sum(run["cost"] is not None for run in runs.values())
        seconds, peak = sum(run["seconds"] for run in runs.values()), max(run["megabytes"] for run in runs.values())
        table.add_row(method, str(METHODS[method][1]), f"{proved} of {len(runs)}", f"{seconds:.1f}", str(peak))
    make_console().print(table)
    if "auto" in results and "RC2" in results:
        slow = {name: run for name, run in results["RC2"].items() if run["seconds"] > 1}
        finished = {name: run for name, run in slow.items() if run["cost"] is not None}
        for title, runs in (("needs over 1 s", slow), ("needs over 1 s and finishes", finished)):
            if ratios := [run["seconds"] / results["auto"][name]["seconds"] for name, run in runs.items()]:
                print(
                    f"On the {counted(len(ratios), 'graph')} where RC2 {title}, "
                    f"auto is {geometric_mean(ratios):.1f} times faster."
                )


def plot(results: Results, limit: float, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.5, 3.8), layout="constrained")
    axes = figure.subplots()
    for (method, runs), style in zip(results.items(), ("-", "--", "-.", ":"), strict=False):
        times = sorted(run["seconds"] for run in runs.values() if run["cost"] is not None)
        label = f"{method}, {METHODS[method][1]} core{'s' * (METHODS[method][1] > 1)}: {len(times)}"
        axes.step([0.05, *times, limit], [0, *range(1, len(times) + 1), len(times)], style, where="post", label=label)
    axes.set(
        xscale="log",
        xlabel="seconds, whole process",
        ylabel=f"graphs proved optimal, of {len(runs)}",
        ylim=(0, len(runs)),
    )
    axes.legend()
    figure.savefig(path, dpi=110)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="graphs, and perhaps optima.csv (default: generate some)")
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument("--out", type=Path, default=Path("out/bench"))
    args = parser.parse_args()
    folder = args.folder or args.out / "graphs"
    if args.folder is None:
        generate(folder)
    elif not folder.is_dir():
        parser.error(f"{folder} is not a folder")
    table = folder / "optima.csv"
    known = (
        {row["file"]: int(row["optimum"]) for row in csv.DictReader(table.read_text().splitlines())}
        if table.exists()
        else {}
    )

    results: Results = {method: {} for method in args.methods}
    for path in expand_folder(str(folder)):
        name = str(Path(path).relative_to(folder))
        for method in results:
            results[method][name] = measure([*METHODS[method][0], path], args.time_limit)
        cells = (
            f"{m} {r[name]['seconds']:.2f} s" if r[name]["cost"] is not None else f"{m} -" for m, r in results.items()
        )
        print(f"{name}: {', '.join(cells)}", file=sys.stderr)
        write_text(args.out / "results.json", json.dumps(results, indent=1) + "\n")
    report(results, args.time_limit)
    plot(results, args.time_limit, args.out / "solved.png")
    wrong = disagreements(results, known)
    print(f"DISAGREEMENT on {', '.join(wrong)}" if wrong else f"No disagreement; {len(known)} optima were on record.")
    print(f"Results and plot are in {args.out}")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
