"""Run `auto` beside plain RC2, HiGHS and CP-SAT: one whole process at a time, each under the same limit."""

from __future__ import annotations

import argparse
import csv
import json
import math
import random
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

from cluster_cli.console import make_console, make_table
from cluster_cli.inputs import expand_folder
from cluster_corpus import generators
from cluster_graphs.files import write_text
from cluster_graphs.formats import pace
from cluster_graphs.text import counted
from cluster_oracle.judge.process import Limits, run_command
from cluster_oracle.processes.workers import usable_cores


class Method(NamedTuple):
    engine: str  # as method.py calls it
    cores: int
    line_style: str


METHODS = {
    "auto": Method("auto", usable_cores(), "C0-"),
    "RC2": Method("maxsat", 1, "C1--"),
    "HiGHS": Method("ilp", 1, "C2-."),
    "CP-SAT": Method("cp-sat", 1, "C3:"),
}
RUN_METHOD = [sys.executable, str(Path(__file__).with_name("method.py"))]
CLI = [sys.executable, "-m", "cluster_oracle"]

MOST_PANELS = 12  # more would not be legible
MEMORY_BYTES = 4 << 30  # a textbook model of a large graph would take all that there is
OUTPUT_BYTES = 1 << 30
GRACE_SECONDS = 10  # for `solve` to write its certificates
CHECK_SECONDS = 60
SLOW_SECONDS = 1  # below this, a comparison would measure mostly the start of Python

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


def limits(seconds: float) -> Limits:
    return Limits(seconds, MEMORY_BYTES, OUTPUT_BYTES)


def measure(method: str, path: str, limit: float) -> dict[str, Any]:
    """`cost` is the optimum if it was proved. `course` is each [seconds, bound, cost] reported."""
    command = [*RUN_METHOD, METHODS[method].engine, path, str(time.monotonic()), str(limit)]
    run = run_command(command, None, limits(limit))
    if run.status and not run.exceeded:
        raise SystemExit(f"{' '.join(command)} failed:\n{run.stderr.decode(errors='replace')}")
    *whole_lines, _ = run.stdout.split(b"\n")
    course = [json.loads(line) for line in whole_lines]
    outcome = {"cost": None, "seconds": limit, "megabytes": run.memory >> 20, "course": course}
    if course and not run.exceeded:
        _, bound, cost = course[-1]
        if bound == cost:
            outcome |= {"cost": cost, "seconds": round(run.seconds, 3)}
    return outcome


def certify(path: str, limit: float, folder: Path) -> tuple[bool, str]:
    """Whether a proof of the optimum was found and checked within the limit, and what a check of the bound says."""
    optimum, bound = str(folder / "optimum.json"), str(folder / "bound.json")
    options = ["--time-limit", str(limit), "--certificate", optimum, "--certify-bound", bound]
    solved = run_command([*CLI, "solve", path, *options], None, limits(limit + GRACE_SECONDS))
    check = run_command([*CLI, "check", path, "--certificate", bound, "--json"], None, limits(CHECK_SECONDS))
    if check.exceeded:
        return False, f"not checked in {CHECK_SECONDS} s"
    found = json.loads(check.stdout)
    return solved.status == 0, f"{interval(found['lower_bound'], found['cost'])}, checked in {check.seconds:.1f} s"


def gap(bound: int, cost: int) -> float:
    return (cost - bound) / max(1, cost)


def interval(bound: int, cost: int) -> str:
    return f"{cost} proved" if bound == cost else f"{bound}..{cost} ({gap(bound, cost):.3%})"


def described(run: dict[str, Any]) -> str:
    if not run["course"]:
        return f"nothing in {run['seconds']:.1f} s"
    _, bound, cost = run["course"][-1]
    return f"{interval(bound, cost)} in {run['seconds']:.1f} s"


def disagreements(results: Results, known: dict[str, int]) -> list[str]:
    """The graphs on which some bound is above some solution. An optimum on record counts as both."""
    bounds, costs = defaultdict(list), defaultdict(list)
    for name, optimum in known.items():
        bounds[name].append(optimum)
        costs[name].append(optimum)
    for runs in results.values():
        for name, run in runs.items():
            for _, bound, cost in run["course"]:
                bounds[name].append(bound)
                costs[name].append(cost)
    return [name for name in bounds if max(bounds[name]) > min(costs[name])]


def proof_times(runs: dict[str, dict[str, Any]]) -> list[float]:
    return sorted(run["seconds"] for run in runs.values() if run["cost"] is not None)


def report(results: Results, limit: float) -> None:
    title = f"{limit:g} s a graph; a time-out counts in full"
    table = make_table("method", ">cores", ">proved", ">total s", ">peak MB", title=title)
    for method, runs in results.items():
        proved = f"{len(proof_times(runs))} of {len(runs)}"
        seconds = sum(run["seconds"] for run in runs.values())
        peak = max(run["megabytes"] for run in runs.values())
        table.add_row(method, str(METHODS[method].cores), proved, f"{seconds:.1f}", str(peak))
    make_console().print(table)
    if "auto" in results and "RC2" in results:
        slow = [name for name, run in results["RC2"].items() if run["seconds"] > SLOW_SECONDS]
        finished = [name for name in slow if results["RC2"][name]["cost"] is not None]
        report_lead(results, slow, f"needs over {SLOW_SECONDS} s")
        report_lead(results, finished, f"needs over {SLOW_SECONDS} s and finishes")


def report_lead(results: Results, names: list[str], condition: str) -> None:
    if names:
        lead = geometric_mean(results["RC2"][name]["seconds"] / results["auto"][name]["seconds"] for name in names)
        print(f"On the {counted(len(names), 'graph')} where RC2 {condition}, auto is {lead:.1f} times faster.")


def plot(results: Results, limit: float, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.5, 3.8), layout="constrained")
    axes = figure.subplots()
    for method, runs in results.items():
        times = proof_times(runs)
        label = f"{method}, {counted(METHODS[method].cores, 'core')}: {len(times)}"
        counts = [*range(len(times) + 1), len(times)]
        axes.step([0.05, *times, limit], counts, METHODS[method].line_style, where="post", label=label)
        axes.set(ylabel=f"graphs proved optimal, of {len(runs)}", ylim=(0, len(runs)))
    axes.set(xscale="log", xlabel="seconds, whole process")
    axes.legend()
    figure.savefig(path, dpi=110)


def plot_gaps(results: Results, limit: float, path: Path) -> None:
    """One panel for each of the graphs that took longest."""
    from matplotlib.figure import Figure

    first = next(iter(results.values()))
    names = sorted(sorted(first, key=lambda name: -first[name]["seconds"])[:MOST_PANELS])
    columns = min(len(names), 2 if len(names) <= 4 else 3)
    rows = math.ceil(len(names) / columns)
    figure = Figure(figsize=(3.6 * columns, 2.5 * rows + 0.4), layout="constrained")
    for i, name in enumerate(names, start=1):
        axes = figure.add_subplot(rows, columns, i)
        for method, runs in results.items():
            points = [(0, 100.0), *((t, 100 * gap(bound, cost)) for t, bound, cost in runs[name]["course"])]
            times, gaps = zip(*points, (limit, points[-1][1]), strict=True)
            axes.step(times, gaps, METHODS[method].line_style, where="post", label=method if i == 1 else None)
        axes.set_yscale("symlog", linthresh=0.01, linscale=0.3)
        axes.set(title=name, xscale="log", xlim=(0.1, limit), ylim=(-0.003, 150), xlabel="seconds", ylabel="gap, %")
    figure.legend(loc="outside lower center", ncols=len(results))
    figure.savefig(path, dpi=100)


def known_optima(folder: Path) -> dict[str, int]:
    table = folder / "optima.csv"
    if not table.exists():
        return {}
    return {row["file"]: int(row["optimum"]) for row in csv.DictReader(table.read_text().splitlines())}


def certify_all(folder: Path, limit: float, out: Path) -> None:
    paths = expand_folder(str(folder))
    proofs = 0
    for path in paths:
        proved, text = certify(path, limit, out)
        if proved:
            proofs += 1
        else:
            text += "; no certificate of the optimum in time"
        print(f"{Path(path).name}: {text}", flush=True)
    print(f"{proofs} of {len(paths)} got a certificate of the optimum.")


def measure_all(folder: Path, methods: list[str], limit: float, out: Path) -> Results:
    results: Results = {method: {} for method in methods}
    for path in expand_folder(str(folder)):
        name = str(Path(path).relative_to(folder))
        for method in methods:
            results[method][name] = measure(method, path, limit)
        cells = [f"{method} {described(results[method][name])}" for method in methods]
        print(f"{name}: {', '.join(cells)}", flush=True)
        write_text(out / "results.json", json.dumps(results, indent=1) + "\n")
    return results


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

    subprocess.run([sys.executable, "-m", "cluster_oracle.auto"], check=True)
    if args.certify:
        certify_all(folder, args.time_limit, args.out)
        return 0

    known = known_optima(folder)
    results = measure_all(folder, args.methods, args.time_limit, args.out)
    report(results, args.time_limit)
    plot(results, args.time_limit, args.out / "solved.png")
    plot_gaps(results, args.time_limit, args.out / "gaps.png")
    wrong = disagreements(results, known)
    print(f"DISAGREEMENT on {', '.join(wrong)}" if wrong else f"No disagreement; {len(known)} optima were on record.")
    print(f"Results and plots are in {args.out}")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
