"""Does `verify` by itself catch every slip in the rules, layers and stages that the paper does not allow?

Each of mutmut's mutants is put to the audit of `verify`, on the witnesses and the deep corpus, up to its first fault. A
survivor then traces other graphs, for `replay` to judge. The run fails if one of those traces is invalid.
"""

from __future__ import annotations

import difflib
import hashlib
import importlib
import json
import multiprocessing
import random
import re
import resource
import shutil
import signal
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from mutmut.mutation.file_mutation import create_mutations

import cluster_corpus
from cluster_corpus import generators
from cluster_graphs.labelled import LabelledGraph
from cluster_oracle.engines import PAPER_ENGINES
from cluster_oracle.processes.workers import usable_cores
from cluster_oracle.replay.tree import replay
from cluster_oracle.verify.skips import SKIPS
from cluster_oracle.verify.tally import P3_RULE, RULES

PACKAGE = Path(__file__).resolve().parent.parent / "reference" / "cluster_deletion"
FILES = [*sorted(PACKAGE.glob("rules/*.py")), PACKAGE / "layers.py", PACKAGE / "stages.py"]
# A mutant that loops is caught too: `verify` reports a check out of time. CPU time, so that a busy machine kills none.
SECONDS_A_GRAPH = 20
MEMORY_BYTES = 8 * 2**30  # a mutant that allocates for ever must not take the machine down
SAMPLE_STRIDE = 5  # most mutants die on the first few graphs, so every fifth is tried before all are
CAMPAIGN_GRAPHS = 250
TRACED_K = {"tsur": 8, "bocker-damaschke": 8, "p3": 4}  # deep enough for every rule, and still a short trace
NOT_AUDITED = ("atlas-", "low-conflict-", "planted-", "small-", "gap-", "rules-")  # a kill must not depend on them
# These are imported afresh for each mutant. The rest keep their caches.
IMPORTING_THE_REFERENCE = (
    "cluster_deletion",
    "cluster_oracle.analysis",
    "cluster_oracle.traces",
    "cluster_oracle.verify",
)

KILLED, SAME, ALLOWED, MISSED = "killed", "changes no trace", "changes only free choices", "MISSED"
Mutant = tuple[Path, str]  # a file, and its new text


def mutants(path: Path) -> Iterator[Mutant]:
    """mutmut passes over whatever is decorated, which is all of `Layers`, so it is shown the decorators as comments."""
    module, mutations, *_ = create_mutations(str(path), re.sub(r"(?m)^( *)@", r"\1#@", path.read_text()))
    for mutation in mutations:
        changed = module.deep_replace(mutation.original_node, mutation.mutated_node)
        yield path, re.sub(r"(?m)^( *)#@", r"\1@", changed.code)


def audited_graphs() -> list[tuple[LabelledGraph, int]]:
    """Each with its optimum."""
    return [
        (cluster_corpus.build(entry.source), entry.optimum)
        for entry in cluster_corpus.entries()
        if not entry.name.startswith(NOT_AUDITED) and entry.optimum <= SKIPS[RULES].deletions
    ]


AUDITED = audited_graphs()
OTHERS = [graph for _, graph in islice(generators.campaign(seed=1), CAMPAIGN_GRAPHS)]
OTHERS += [generators.shuffled(graph, random.Random(1)) for graph, _ in AUDITED[1::SAMPLE_STRIDE]]


def allow(seconds: float) -> None:
    """Of CPU time, from now. 0 lifts the limit."""
    signal.setitimer(signal.ITIMER_PROF, seconds)


def has_fault(graphs: list[tuple[LabelledGraph, int]]) -> bool:
    jobs = importlib.import_module("cluster_oracle.verify.jobs")
    for graph, optimum in graphs:
        findings: list[Any] = []
        allow(SECONDS_A_GRAPH)
        jobs.audit_rules(graph, ["tsur", "bocker-damaschke"], jobs.Changes(), 0, findings.append)
        if optimum <= SKIPS[P3_RULE].deletions:
            jobs.audit_p3(graph, jobs.Changes(), 0, findings.append)
        if any(found.faults for found in findings):
            return True
    return False


def traces() -> list[list[Any]]:
    """The other graphs take the algorithms in turn, and default and seeded choices in turn."""
    return [trace(graph, seed) for seed, graph in enumerate(OTHERS)]


def trace(graph: LabelledGraph, seed: int) -> list[Any]:
    """A search, and then B4 and B5 at every place."""
    run = importlib.import_module("cluster_oracle.traces.run")
    jobs = importlib.import_module("cluster_oracle.verify.jobs")
    algorithm = PAPER_ENGINES[seed % len(PAPER_ENGINES)]
    tie_break = seed if seed % 2 else None
    records: list[Any] = []
    allow(SECONDS_A_GRAPH)
    run.trace_search(graph, records.append, TRACED_K[algorithm], algorithm, tie_break)
    end = records.pop()
    for branching in jobs.everywhere(jobs.Graph.from_edges(graph.order, graph.edges), seed):
        run.Recorder(records.append).application(branching)
    return [*records, end]


def digest(listed: list[list[Any]]) -> str:
    return hashlib.sha256(json.dumps(listed).encode()).hexdigest()


def are_valid(listed: list[list[Any]]) -> bool:
    allow(0)
    return all(replay(enumerate(records)).status == "valid" for records in listed)


def fate(mutant: Mutant, original: str) -> str:
    """In a process of its own, which imports the reference afresh from a changed copy."""

    def give_up(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGPROF, give_up)
    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    if limit == resource.RLIM_INFINITY or limit > MEMORY_BYTES:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    with tempfile.TemporaryDirectory() as folder:
        path, text = mutant
        changed = Path(folder, path.relative_to(PACKAGE.parent))
        shutil.copytree(PACKAGE, Path(folder, PACKAGE.name))
        changed.write_text(text)
        shutil.rmtree(changed.with_name("__pycache__"), ignore_errors=True)
        sys.path.insert(0, folder)
        for name in list(sys.modules):
            if name.startswith(IMPORTING_THE_REFERENCE):
                del sys.modules[name]
        try:
            return KILLED if has_fault(AUDITED[::SAMPLE_STRIDE]) else _survivor(original)
        except Exception:  # a crash turns `verify` red as well
            return KILLED
        finally:
            allow(0)


def _survivor(original: str) -> str:
    """The rest of the audit takes long, so it is spent only on a mutant that changes a trace."""
    verdict = MISSED
    with suppress(Exception):
        listed = traces()
        if digest(listed) == original:
            return SAME
        verdict = ALLOWED if are_valid(listed) else MISSED
    return KILLED if has_fault(AUDITED) else verdict


def main() -> int:
    unchanged = traces()
    original = digest(unchanged)
    if has_fault(AUDITED) or not are_valid(unchanged):
        raise SystemExit("the reference fails with no mutation")
    listed = [mutant for path in FILES for mutant in mutants(path)]
    print(f"Running {len(listed)} mutants; this takes some minutes.", flush=True)
    counts: Counter[str] = Counter()
    with multiprocessing.get_context("fork").Pool(usable_cores(), maxtasksperchild=1) as pool:
        if pool.apply(fate, ((FILES[0], FILES[0].read_text()), original)) != SAME:
            raise SystemExit("an unchanged copy of the reference does not survive, so no kill would mean anything")
        verdicts = pool.imap(partial(fate, original=original), listed)
        for (path, text), verdict in zip(listed, verdicts, strict=True):
            counts[verdict] += 1
            if verdict != KILLED:
                changes = difflib.ndiff(path.read_text().splitlines(), text.splitlines())
                print(f"{verdict}: {path.name}:", *(line[2:].strip() for line in changes if line[0] == "+"), flush=True)
    print(", ".join(f"{n} {verdict}" for verdict, n in counts.items()))
    print(f"verify kills {counts[KILLED]} of the {counts[KILLED] + counts[MISSED]} mutants that it should.")
    return 1 if counts[MISSED] else 0


if __name__ == "__main__":
    sys.exit(main())
