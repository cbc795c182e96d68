"""The claim p <= |E_1|, under the paper's marking and under ours."""

from __future__ import annotations

import time

from cluster_deletion.graph import Graph
from cluster_deletion.variants import LayersAsPrinted

from . import marking
from .claims import Analysis, Claim, Mapper, Progress
from .configurations import Configuration

_GRAPHS_A_JOB = 20  # enough to outweigh the cost of sending a job to another process
_GROWTH = 3.2  # a little more than the factor by which one more vertex has ever lengthened the test


def add_marking_claims(
    analysis: Analysis,
    witness: Graph,
    listed: set[Configuration],
    *,
    seconds: float,
    most_vertices: int | None,
    mapper: Mapper,
    progress: Progress,
) -> None:
    printed = marking.Survey()
    printed.examine(LayersAsPrinted(witness, (0, 1, 2)))
    claim = Claim(
        "p <= |E_1|, marking as printed",
        paper="true",
        ours="p > |E_1|" if printed.violations else "no violation",
        holds=not printed.violations,
        needed=False,
        witness="marking-witness",
    )
    analysis.claims.append(claim)

    survey, graphs_by_order = _survey_all_graphs(seconds, most_vertices, mapper, progress)
    violations = [f"path {path} in {edges}" for edges, path in survey.violations]
    claim = Claim(
        f"p <= |E_1|, our marking, on {sum(graphs_by_order):,} graphs, up to {len(graphs_by_order)} vertices",
        paper="true",
        ours=f"{len(violations)} violations",
        holds=not violations,
        witness=violations[0] if violations else None,
    )
    analysis.claims.append(claim)

    ours = f"{len(survey.configurations & listed):,} of {len(survey.configurations):,}"
    analysis.claims.append(Claim("Their configurations are all listed", "", ours, survey.configurations <= listed))
    analysis.details["marking"] = {
        "graphs_by_order": graphs_by_order,
        "instances": survey.instances,
        "with_marks": survey.marked,
    }


def _survey_all_graphs(
    seconds: float, most_vertices: int | None, mapper: Mapper, progress: Progress
) -> tuple[marking.Survey, list[int]]:
    """Go up to `most_vertices` or, without that, for as long as the next order is likely to end within `seconds`."""
    deadline = time.monotonic() + seconds
    survey = marking.Survey()
    graphs = [marking.ONE_VERTEX]
    graphs_by_order = [1]
    expected_seconds = 0.0
    while len(graphs_by_order) != most_vertices:
        start = time.monotonic()
        if most_vertices is None and start + expected_seconds >= deadline:
            break
        order = len(graphs_by_order) + 1
        progress(f"marking: growing the graphs on {order} vertices")
        graphs = sorted(set().union(*mapper(marking.extensions, _jobs(graphs))))
        graphs_by_order.append(len(graphs))
        smaller = survey.graphs
        for part in mapper(marking.survey, _jobs(graphs)):
            survey.add(part)
            progress(f"marking: {survey.graphs - smaller:,} of {len(graphs):,} graphs on {order} vertices")
        expected_seconds = _GROWTH * (time.monotonic() - start)
    return survey, graphs_by_order


def _jobs(graphs: list[bytes]) -> list[list[bytes]]:
    return [graphs[i : i + _GRAPHS_A_JOB] for i in range(0, len(graphs), _GRAPHS_A_JOB)]
