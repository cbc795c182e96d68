"""How many logic bugs of tests/solvers/contest.cpp does `judge` catch? It needs g++.

rarity   counts how often each bug shows on small random graphs.
catch    gives the right solver the default run on each seed, and then each bug the random cases of that run.
         With --cases and --at-most it takes those instead, and its result does not depend on the machine.
"""

from __future__ import annotations

import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from cluster_corpus import generators
from cluster_graphs.formats import pace
from cluster_oracle.judge.grading import Minimiser
from cluster_oracle.judge.judging import Judge
from cluster_oracle.judge.process import MIB, Limits
from cluster_oracle.judge.protocol import Protocol
from cluster_oracle.judge.random_cases import Plan, RandomCases
from cluster_oracle.judge.sampling import Sampler
from cluster_oracle.processes.workers import usable_cores

SOURCE = Path(__file__).resolve().parent.parent / "tests" / "solvers" / "contest.cpp"
SMALL_GRAPHS = 30_000  # G(n, p) with 5 to 11 vertices and p from 0.2 to 0.85
TARGET = 0.95  # the share of the bugs to catch on each seed
LIMITS = Limits(3, 2048 * MIB, 32 * MIB)  # those of a default run on a random case


def output_of(*command: object, text: str = "") -> str:
    return subprocess.run(list(map(str, command)), input=text, capture_output=True, text=True, check=False).stdout


def rarity(solver: Path, bugs: Sequence[str]) -> None:
    rng = random.Random(0)
    text = "".join(pace.write(generators.uniform(rng.randint(5, 11), rng)) for _ in range(SMALL_GRAPHS))
    optima = output_of(solver, "--costs", text=text).split()
    for bug in bugs:
        costs = output_of(solver, bug, "--costs", text=text).split()
        wrong = [cost for cost, optimum in zip(costs, optima, strict=True) if cost != optimum]
        print(f"{bug:<34}{len(wrong):6,} of {SMALL_GRAPHS:,}", flush=True)


def default_run(solver: Path, seed: int) -> tuple[int, Plan]:
    """The number of random cases that the right solver gets, and their plan."""
    began = time.monotonic()
    options = ["--json", "--seed", seed, "--failures", solver.parent]
    report = json.loads(output_of(sys.executable, "-m", "cluster_oracle", "judge", *options, "--", solver))
    if report["verdict"] != "accepted":
        raise SystemExit(f"seed {seed}: the right solver got the verdict {report['verdict']}")
    repeat = report["random"]["options"]
    print(f"right solver: accepted in {time.monotonic() - began:.0f} s, {' '.join(repeat)}", flush=True)
    return report["random"]["given"], Plan.parse(repeat[-1]) if "--at-most" in repeat else Plan()


def graphs_to_catch(solver: Path, bug: str, seed: int, graphs: int, plan: Plan) -> int | None:
    """How many of the random cases it takes, as under `judge --cases`, or None if they all pass."""
    judge = Judge(Minimiser((str(solver), bug), LIMITS, Protocol()), 60, LIMITS.seconds)
    sampler = Sampler(judge, RandomCases(seed, (), math.inf), plan, 0, seconds=None, graphs=graphs)
    with closing(sampler.rejections(usable_cores())) as batches:
        for rejections in batches:
            if rejections and sampler.narrowed(rejections[0]).is_failure:
                return sampler.given
    return None


def catch(solver: Path, bugs: Sequence[str], seed: int, graphs: int, plan: Plan) -> float:
    """The share of the bugs that is caught."""
    caught = 0
    for bug in bugs:
        needed = graphs_to_catch(solver, bug, seed, graphs, plan)
        if needed is None:
            print(f"  {bug:<34}MISSED", flush=True)
        else:
            print(f"  {bug:<34}caught within {needed:,} graphs", flush=True)
            caught += 1
    print(f"seed {seed}: caught {caught} of {len(bugs)}", flush=True)
    return caught / len(bugs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=("rarity", "catch"))
    parser.add_argument("--seeds", type=int, nargs="+", default=range(5))
    parser.add_argument("--bugs", nargs="+", help="default: all")
    parser.add_argument("--cases", type=int)
    parser.add_argument("--at-most", type=Plan.parse, default=Plan())
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        solver = Path(folder, "contest")
        subprocess.run(["g++", "-O2", "-std=c++17", "-o", solver, SOURCE], check=True)
        bugs = args.bugs or output_of(solver, "--list").split()
        if args.measure == "rarity":
            rarity(solver, bugs)
            return
        shares = []
        for seed in args.seeds:
            graphs, plan = (args.cases, args.at_most) if args.cases else default_run(solver, seed)
            shares.append(catch(solver, bugs, seed, graphs, plan))
    if min(shares) < TARGET:
        raise SystemExit(f"on some seed, fewer than {TARGET:.0%} were caught")


if __name__ == "__main__":
    main()
