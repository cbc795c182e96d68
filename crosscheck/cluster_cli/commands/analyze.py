"""`analyze`: the table of claims, or the branching number of the user's own vector."""

from __future__ import annotations

import argparse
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
from cluster_deletion.branching_numbers import Vector, is_below, upper_bound
from cluster_deletion.graph import Graph
from cluster_graphs.files import write_text
from cluster_graphs.formats import solution
from cluster_oracle.analysis.vectors import R, spelled
from cluster_oracle.processes.workers import Worker, spread, usable_cores

from ..common import Exit, UsageError, positive, print_json, say, seconds
from ..console import make_console, make_table
from ..paths import output_folder
from ..progress import Progress

if TYPE_CHECKING:
    from cluster_oracle.analysis.claims import Analysis, Claim

EXAMPLES = (
    ("recompute the paper's bound, testing marking on small graphs only", "cluster-deletion analyze --quick"),
    ("recompute the cases behind by-cluster's bound", "cluster-deletion analyze --algorithm by-cluster"),
    ("prove that a branching number is below 1.394", "cluster-deletion analyze --vector 'R(4)' --below 1.394"),
)

_LARGEST_ENTRY = 1000  # of a vector; exact powers beyond it are slow
_MOST_DELETIONS = 55  # a corpus graph with a larger optimum would take minutes to search
_QUICK_DELETIONS = 15  # with these two limits, a quick run takes seconds
_QUICK_VERTICES = 9


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--algorithm", choices=("tsur", "by-cluster"), default="tsur", help="whose bound to recompute (default: tsur)")
    add("--vector", type=_vector, metavar="V", help="only give the branching number of V, such as 3,5,5,7 or R(5)")
    add("--below", type=_bound, metavar="X", help="with --vector: prove or refute that the number is below X")
    add(
        "--quick",
        action="store_true",
        help=f"for tsur, test marking up to {_QUICK_VERTICES} vertices and match small graphs only; "
        "for by-cluster, take only the low degrees",
    )
    add("--marking-seconds", type=seconds, default=420, metavar="S", help="time for the test of marking (default: 420)")
    add("--marking-vertices", type=positive, metavar="N", help="test marking up to N vertices, however long it takes")
    add("--export", type=output_folder, metavar="FOLDER", help="write the worst configurations there, for `trace`")


def run(args: argparse.Namespace) -> Exit:
    if args.vector:
        return _one_vector(args.vector, args.below, args)
    if args.below:
        raise UsageError("--below needs --vector")
    if args.algorithm == "by-cluster":
        return _by_cluster(args)
    return _tsur(args)


def _tsur(args: argparse.Namespace) -> Exit:
    from cluster_oracle.analysis.paper_bound import analyze

    most_deletions = _QUICK_DELETIONS if args.quick else _MOST_DELETIONS
    corpus = {}
    for entry in cluster_corpus.entries():
        if entry.optimum <= most_deletions:
            graph = cluster_corpus.build(entry.source)
            corpus[entry.name] = Graph.from_edges(graph.order, graph.edges), entry.optimum
    vertices = args.marking_vertices
    if vertices is None and args.quick:
        vertices = _QUICK_VERTICES
    analysis = _on_all_cores(partial(analyze, corpus, args.marking_seconds, vertices))

    if args.json:
        print_json(_as_json(analysis), args)
    else:
        _print_table(analysis)
        _print_verdict(analysis, "1.404")
    if args.export:
        _export(analysis, args.export)
        if not args.unwritten:
            say(f"wrote the worst configurations to {args.export}")
    return Exit.OK if analysis.established else Exit.WRONG


def _by_cluster(args: argparse.Namespace) -> Exit:
    from cluster_oracle.analysis.by_cluster.proof import analyze

    if args.export or args.marking_vertices:
        raise UsageError("--export and --marking-vertices are for the paper's algorithm")
    analysis = _on_all_cores(partial(analyze, args.quick))
    is_partial = args.quick and analysis.established
    if args.json:
        report = {"overall": None, **_as_json(analysis)}
        if is_partial:
            report["established"] = False
        print_json(report, args)
    else:
        _print_table(analysis)
        if is_partial:
            print("No case fails, but --quick leaves out the high degrees: it proves no bound.")
        elif analysis.established:
            print(f"The search closes every case, for the bound {analysis.numbers['overall']}.")
            print("This run does not check its trees, and so is no proof. `make proofs` checks them, in Coq.")
        else:
            print("The bound is NOT confirmed: a claim above fails.")
    if is_partial:
        return Exit.UNDECIDED
    return Exit.OK if analysis.established else Exit.WRONG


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
            relation = "below" if below else "not below"
            print(f"proved: it is {relation} {float(bound)}")
    return Exit.WRONG if below is False else Exit.OK


def _print_table(analysis: Analysis) -> None:
    has_paper_column = any(claim.paper for claim in analysis.claims)
    figure_headings = [">paper", ">ours"] if has_paper_column else [">ours"]
    table = make_table("claim", *figure_headings, "verdict")
    for column in table.columns[1:]:
        column.no_wrap = True
    for claim in analysis.claims:
        title = claim.claim
        if claim.witness and not claim.holds:
            title += f" (witness: {claim.witness})"
        figures = [claim.paper, claim.ours] if has_paper_column else [claim.ours]
        table.add_row(title, *figures, _verdict(claim))
    console = make_console()
    console.print(table)
    if "R" in analysis.details:
        console.print("* The bound does not rest on this claim.")
        console.print("R(p): " + ", ".join(f"R({p}) {number:.5f}" for p, number in analysis.details["R"].items()))


def _verdict(claim: Claim) -> Text:
    if claim.holds:
        return Text("holds", "green")
    return Text("FAILS", "bold red") if claim.needed else Text("fails*", "yellow")


def _print_verdict(analysis: Analysis, stated: str) -> None:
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
        if real:
            how = "trace FILE --rule B4 --at u,v,w"
        else:
            how = "trace FILE (B2 applies first: no way to add B_2 avoided it)"
        comment = f"# Bounded by {spelled(worst.vector)}, number {float(worst.number)}\n# cluster-deletion {how}\n"
        write_text(folder / f"{name}.edges", comment + solution.write(graph.named(graph.edges)))


def _vector(text: str) -> Vector:
    levels = re.fullmatch(r"R\(?(\d{1,2})\)?", text)
    if levels:
        return R(int(levels[1]))
    entries = text.strip("()[] ").replace(",", " ").split()
    if not entries or not all(entry.isdecimal() and 1 <= int(entry) <= _LARGEST_ENTRY for entry in entries):
        raise argparse.ArgumentTypeError(f"give whole numbers from 1 to {_LARGEST_ENTRY}, such as 3,5,5,7, or R(p)")
    return tuple(map(int, entries))


def _bound(text: str) -> Fraction:
    if not re.fullmatch(r"\d{1,30}(\.\d{1,100})?", text) or Fraction(text) <= 0:
        raise argparse.ArgumentTypeError("give a positive decimal number, such as 1.404")
    return Fraction(text)
