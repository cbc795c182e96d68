"""`analyze`: the table of claims, or the branching number of the user's own vector."""

from __future__ import annotations

import argparse
import random
import re
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import asdict
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from rich.text import Text

import cluster_corpus
from cluster_corpus import generators
from cluster_deletion.branching_numbers import Vector, is_below, upper_bound
from cluster_deletion.graph import Graph
from cluster_graphs.files import write_text
from cluster_graphs.formats import solution
from cluster_oracle.analysis.vectors import R, spelled
from cluster_oracle.processes.workers import Worker, spread, usable_cores

from ..common import Exit, UsageError, positive, print_json, say, seconds
from ..console import make_console, make_table
from ..progress import Progress

if TYPE_CHECKING:
    from cluster_oracle.analysis.claims import Analysis

_LARGEST_ENTRY = 1000
_MOST_DELETIONS = {False: 55, True: 15}  # corpus graphs past this are not searched; by --quick
_QUICK_VERTICES = 9


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--algorithm", choices=("tsur", "by-cluster"), default="tsur", help="whose bound to recompute (default: tsur)")
    add("--vector", type=_vector, metavar="V", help="only give the branching number of V, such as 3,5,5,7 or R(5)")
    add("--below", type=_bound, metavar="X", help="with --vector: prove or refute that the number is below X")
    add(
        "--quick",
        action="store_true",
        help=f"test marking up to {_QUICK_VERTICES} vertices, and match small graphs only",
    )
    add("--marking-seconds", type=seconds, default=420, metavar="S", help="time for the test of marking (default: 420)")
    add("--marking-vertices", type=positive, metavar="N", help="test marking up to N vertices, however long it takes")
    add("--export", type=Path, metavar="FOLDER", help="write the worst configurations there, for `trace`")


def run(args: argparse.Namespace) -> Exit:
    if args.vector:
        return _one_vector(args.vector, args.below, args)
    if args.below:
        raise UsageError("--below needs --vector")

    if args.algorithm == "by-cluster":
        return _by_cluster(args)

    from cluster_oracle.analysis.paper_bound import analyze

    corpus = {}
    for entry in cluster_corpus.entries():
        if entry.optimum <= _MOST_DELETIONS[args.quick]:
            graph = cluster_corpus.build(entry.source)
            corpus[entry.name] = Graph.from_edges(graph.order, graph.edges), entry.optimum
    vertices = args.marking_vertices or (_QUICK_VERTICES if args.quick else None)
    analysis = _on_all_cores(partial(analyze, corpus, args.marking_seconds, vertices))

    if args.json:
        print_json(_as_json(analysis), args)
    else:
        _print_table(analysis)
        _print_verdict(analysis)
    if args.export:
        _export(analysis, args.export)
    return Exit.OK if analysis.established else Exit.WRONG


def _by_cluster(args: argparse.Namespace) -> Exit:
    from cluster_oracle.analysis.by_cluster.proof import analyze

    if args.export or args.marking_vertices:
        raise UsageError("--export and --marking-vertices are for the paper's algorithm")
    rng = random.Random(0)
    count = 40 if args.quick else 1500
    grown = [generators.low_conflict(rng.randint(11, 24), rng, rng.choice((3, 4))) for _ in range(count)]
    grown += [generators.wide(rng.randint(11, 12), rng, degree=9, most=4) for _ in range(count // 5)]
    analysis = _on_all_cores(partial(analyze, (Graph.from_edges(g.order, g.edges) for g in grown), args.quick))
    if args.json:
        print_json(
            {"overall": None} | _as_json(analysis) | {"established": analysis.established and not args.quick}, args
        )
    else:
        _print_table(analysis)
        if args.quick and analysis.established:
            print("No case fails, but --quick leaves out the high degrees, so this establishes no bound.")
        else:
            _print_verdict(analysis, "1.325")
    return Exit.WRONG if not analysis.established else Exit.UNDECIDED if args.quick else Exit.OK


def _on_all_cores(analyze: Callable[..., Analysis]) -> Analysis:
    with ExitStack() as stack:
        workers = [stack.enter_context(Worker()) for _ in range(usable_cores())]
        return analyze(partial(spread, workers), stack.enter_context(Progress("analyze")).update)


def _as_json(analysis: Analysis) -> dict[str, object]:
    claims = [asdict(claim) for claim in analysis.claims]
    return {**analysis.numbers, "established": analysis.established, "claims": claims, **analysis.details}


def _one_vector(vector: Vector, bound: Fraction | None, args: argparse.Namespace) -> Exit:
    number = float(upper_bound(vector))
    below = None if bound is None else is_below(vector, bound)
    if args.json:
        print_json({"vector": spelled(vector, "{entry}x{n}"), "number": number, "below": below}, args)
    else:
        print(f"{spelled(vector)} has branching number {number:.9f}, rounded up")
        if bound:
            print(f"proved: it is {'' if below else 'not '}below {float(bound)}")
    return Exit.WRONG if below is False else Exit.OK


def _print_table(analysis: Analysis) -> None:
    of_paper = any(claim.paper for claim in analysis.claims)
    table = make_table("claim", *[">paper"] * of_paper, ">ours", "verdict")
    for column in table.columns[1:]:
        column.no_wrap = True
    for claim in analysis.claims:
        verdict = (
            Text("holds", "green")
            if claim.holds
            else Text("FAILS", "bold red")
            if claim.needed
            else Text("fails*", "yellow")
        )
        witness = f" (witness: {claim.witness})" if claim.witness and not claim.holds else ""
        table.add_row(claim.claim + witness, *[claim.paper] * of_paper, claim.ours, verdict)
    console = make_console()
    console.print(table)
    if "R" in analysis.details:
        console.print("* The bound does not rest on this claim.")
        console.print("R(p): " + ", ".join(f"R({p}) {number:.5f}" for p, number in analysis.details["R"].items()))


def _print_verdict(analysis: Analysis, stated: str = "1.404") -> None:
    console = make_console()
    if analysis.established:
        overall = analysis.numbers["overall"]
        console.print(
            f"The bound holds: every branching number is at most {overall:.9f} < {stated}.", style="bold green"
        )
    else:
        console.print("The bound is NOT established: a claim that it rests on fails.", style="bold red")


def _export(analysis: Analysis, folder: Path) -> None:
    from cluster_oracle.analysis.realise import realise

    for name, worst in analysis.worst.items():
        real = realise(worst.configuration)
        graph = real or worst.configuration.labelled()
        how = (
            "trace FILE --rule B4 --at u,v,w" if real else "trace FILE (B2 applies first: no way to add B_2 avoided it)"
        )
        comment = f"# Bounded by {spelled(worst.vector)}, number {float(worst.number)}\n# cluster-deletion {how}\n"
        write_text(folder / f"{name}.edges", comment + solution.write(graph.named(graph.edges)))
    say(f"wrote the worst configurations to {folder}")


def _vector(text: str) -> Vector:
    if match := re.fullmatch(r"R\(?(\d{1,2})\)?", text):
        return R(int(match[1]))
    entries = text.strip("()[] ").replace(",", " ").split()
    if not entries or not all(entry.isdecimal() and 1 <= int(entry) <= _LARGEST_ENTRY for entry in entries):
        raise argparse.ArgumentTypeError(f"give whole numbers from 1 to {_LARGEST_ENTRY}, such as 3,5,5,7, or R(p)")
    return tuple(map(int, entries))


def _bound(text: str) -> Fraction:
    if not re.fullmatch(r"\d{1,30}(\.\d{1,100})?", text) or Fraction(text) <= 0:
        raise argparse.ArgumentTypeError("give a positive decimal number, such as 1.404")
    return Fraction(text)
