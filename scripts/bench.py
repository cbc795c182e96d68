"""Run `auto` beside plain RC2, HiGHS and CP-SAT: one whole process at a time, each under the same limit."""

from __future__ import annotations

import argparse
import csv
import json
import random
import subprocess
import sys
import time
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
from cluster_oracle.processes.workers import usable_cores

METHOD = [sys.executable, str(Path(__file__).with_name("method.py"))]
CLI = [sys.executable, "-m", "cluster_oracle"]
METHODS = {"auto": ("auto", usable_cores()), "RC2": ("maxsat", 1), "HiGHS": ("ilp", 1), "CP-SAT": ("cp-sat", 1)}
STYLES = dict(zip(METHODS, ("C0-", "C1--", "C2-.", "C3:"), strict=True))
MOST_PANELS = 12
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


def measure(method: str, path: str, limit: float) -> dict[str, Any]:
    """`cost` is the optimum if it was proved. `course` is each [seconds, bound, cost] reported."""
    command = [*METHOD, METHODS[method][0], path, str(time.monotonic()), str(limit)]
    run = run_command(command, None, Limits(limit, MEMORY, 1 << 30))
    if run.status and not run.exceeded:
        raise SystemExit(f"{' '.join(command)} failed:\n{run.stderr.decode(errors='replace')}")
    course = [json.loads(line) for line in run.stdout.split(b"\n")[:-1]]
    proved = bool(course) and course[-1][1] == course[-1][2] and not run.exceeded
    return {
        "cost": course[-1][2] if proved else None,
        "seconds": round(run.seconds if proved else limit, 3),
        "megabytes": run.memory >> 20,
        "course": course,
    }


def certify(path: str, limit: float, folder: Path) -> tuple[bool, str]:
    """Whether a proof of the optimum was found and checked within the limit, and what a check of the bound says."""
    optimum, bound = str(folder / "optimum.json"), str(folder / "bound.json")
    options = ["--time-limit", str(limit), "--certificate", optimum, "--certify-bound", bound]
    solved = run_command([*CLI, "solve", path, *options], None, Limits(limit + 10, MEMORY, 1 << 30))
    check = run_command([*CLI, "check", path, "--certificate", bound, "--json"], None, Limits(60, MEMORY, 1 << 30))
    if check.exceeded:
        return False, "not checked in 60 s"
    found = json.loads(check.stdout)
    return (
        solved.status == 0,
        f"{spelled([[0, found['lower_bound'], found['cost']]])}, checked in {check.seconds:.1f} s",
    )


def gap(bound: int, cost: int) -> float:
    return (cost - bound) / max(1, cost)


def spelled(course: list[list[int]]) -> str:
    if not course:
        return "nothing"
    _, bound, cost = course[-1]
    return f"{cost} proved" if bound == cost else f"{bound}..{cost} ({gap(bound, cost):.3%})"


def disagreements(results: Results, known: dict[str, int]) -> list[str]:
    """The graphs on which some bound is above some solution, or above the optimum on record."""
    wrong = []
    for name in next(iter(results.values())):
        ends = [runs[name]["course"][-1][1:] for runs in results.values() if runs[name]["course"]]
        ends += [[known[name]] * 2] if name in known else []
        wrong += [name] if ends and max(bound for bound, _ in ends) > min(cost for _, cost in ends) else []
    return wrong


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
    for method, runs in results.items():
        times = sorted(run["seconds"] for run in runs.values() if run["cost"] is not None)
        label = f"{method}, {METHODS[method][1]} core{'s' * (METHODS[method][1] > 1)}: {len(times)}"
        axes.step(
            [0.05, *times, limit], [0, *range(1, len(times) + 1), len(times)], STYLES[method], where="post", label=label
        )
    axes.set(
        xscale="log",
        xlabel="seconds, whole process",
        ylabel=f"graphs proved optimal, of {len(runs)}",
        ylim=(0, len(runs)),
    )
    axes.legend()
    figure.savefig(path, dpi=110)


def plot_gaps(results: Results, limit: float, path: Path) -> None:
    """One panel for each of the graphs that took longest."""
    from matplotlib.figure import Figure

    first = next(iter(results.values()))
    names = sorted(sorted(first, key=lambda name: -first[name]["seconds"])[:MOST_PANELS])
    columns = min(len(names), 2 if len(names) <= 4 else 3)
    rows = -(-len(names) // columns)
    figure = Figure(figsize=(3.6 * columns, 2.5 * rows + 0.4), layout="constrained")
    for i, name in enumerate(names, start=1):
        axes = figure.add_subplot(rows, columns, i)
        for method, runs in results.items():
            points = [(0, 100.0), *((t, 100 * gap(bound, cost)) for t, bound, cost in runs[name]["course"])]
            times, gaps = zip(*points, (limit, points[-1][1]), strict=True)
            axes.step(times, gaps, STYLES[method], where="post", label=method if i == 1 else None)
        axes.set_yscale("symlog", linthresh=0.01, linscale=0.3)
        axes.set(title=name, xscale="log", xlim=(0.1, limit), ylim=(-0.003, 150), xlabel="seconds", ylabel="gap, %")
    figure.legend(loc="outside lower center", ncols=len(results))
    figure.savefig(path, dpi=100)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="graphs, and perhaps optima.csv (default: generate some)")
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument("--certify", action="store_true", help="only write and check certificates")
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

    paths = expand_folder(str(folder))
    print("Compiling auto's loops, unless they are on disk already.", file=sys.stderr)
    subprocess.run([sys.executable, "-m", "cluster_oracle.auto"], check=True)
    if args.certify:
        proofs = 0
        for path in paths:
            proved, text = certify(path, args.time_limit, args.out)
            proofs += proved
            print(f"{Path(path).name}: {text}{'' if proved else '; no certificate of the optimum in time'}", flush=True)
        print(f"{proofs} of {len(paths)} got a certificate of the optimum.")
        return 0

    results: Results = {method: {} for method in args.methods}
    for path in paths:
        name = str(Path(path).relative_to(folder))
        for method in results:
            results[method][name] = measure(method, path, args.time_limit)
        cells = (f"{m} {spelled(r[name]['course'])} in {r[name]['seconds']:.1f} s" for m, r in results.items())
        print(f"{name}: {', '.join(cells)}", flush=True)
        write_text(args.out / "results.json", json.dumps(results, indent=1) + "\n")
    report(results, args.time_limit)
    plot(results, args.time_limit, args.out / "solved.png")
    plot_gaps(results, args.time_limit, args.out / "gaps.png")
    wrong = disagreements(results, known)
    print(f"DISAGREEMENT on {', '.join(wrong)}" if wrong else f"No disagreement; {len(known)} optima were on record.")
    print(f"Results and plots are in {args.out}")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
