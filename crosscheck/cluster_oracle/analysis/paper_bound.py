"""Each claim behind the bound 1.404, recomputed, in the order of docs/analyze.md."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from cluster_deletion.branching import Rule
from cluster_deletion.branching_numbers import Vector, is_below, upper_bound
from cluster_deletion.graph import Graph

from . import completeness
from .claims import Analysis, Claim, Mapper, Progress
from .configurations import COMPLETE, LARGEST_C, PAPER, SCRIPT, Configuration, Scope, enumerate_configurations
from .first_stage import Choices, Runs
from .marking_claims import add_marking_claims
from .vectors import PAPER_BOUND, R, after, spelled

Corpus = Mapping[str, tuple[Graph, int]]  # graphs with their optima, by name

_B1_VECTOR = (3, 3)
_B2_VECTOR = (1, 4)
_B5_FIRST_CASE = (5, 8, 5, 8, 5, 8, 5, 8)
_B4_BOUND = PAPER_BOUND[Rule.B4]
_B5_BOUND = PAPER_BOUND[Rule.B5]
_NAMED_VECTORS = (
    ("B1", _B1_VECTOR, PAPER_BOUND[Rule.B1]),
    ("B2", _B2_VECTOR, PAPER_BOUND[Rule.B2]),
    ("B3", (2, 2), PAPER_BOUND[Rule.B3]),
    ("B4, R(2) =", (3, 5, 5, 7), _B4_BOUND),
    ("B4 with one B1,", (6, 6, 5, 5, 7), _B4_BOUND),
    ("B5 first case", _B5_FIRST_CASE, _B5_BOUND),
    ("B5 second case", (5, 8, 5, 8, 3, 6), Fraction("1.402")),
    ("B5 third case", (3, 6, 3, 6), Fraction("1.398")),
)
_SCOPES = (
    (SCRIPT, "script", "the author's assumptions"),
    (PAPER, "paper", "the paper's definition alone"),
    (COMPLETE, "complete", "C and D included"),
)
_CHOICES: dict[Choices, str] = {"default": "largest F_e", "any": "any edge"}
_LONGEST_FIRST_STAGE = 8  # p in the paper's counterexample


@dataclass(frozen=True)
class _CaseOfB5:
    """A vector of B5 in which some instances go on with a rule of vector V, after the two deletions of B3."""

    name: str
    other_entries: tuple[int, ...]
    instances: int

    def around(self, V: Vector) -> Counter[int]:
        vector = Counter(self.other_entries)
        for _ in range(self.instances):
            vector += after(2, V)
        return vector


_CASES_OF_B5 = (
    _CaseOfB5("(2+V, 2+V)", (), instances=2),
    _CaseOfB5("(3, 6, 2+V)", (3, 6), instances=1),
    _CaseOfB5("(5, 8, 5, 8, 2+V)", (5, 8, 5, 8), instances=1),
)


def analyze(
    corpus: Corpus,
    marking_seconds: float,
    marking_vertices: int | None,
    mapper: Mapper = map,
    progress: Progress = lambda _: None,
) -> Analysis:
    """Check every claim. The test of marking grows graphs until either of its limits."""
    analysis = Analysis()
    runs = Runs()
    _check_named_vectors(analysis)

    listed = _check_b4(analysis, runs, mapper, progress)
    configurations = listed[COMPLETE]
    progress("a sharper bound on the third stage")
    _check_b4_with_sharper_third_stage(analysis, runs, configurations)
    b4 = analysis.worst["complete-default"].number

    progress("B4's vectors inside B5")
    b5 = max(b4, _check_b5(analysis, runs, configurations))

    progress("comparing with a naive enumeration")
    _check_lists_are_complete(analysis, listed)
    progress("matching the corpus")
    _check_corpus_is_covered(analysis, runs, configurations, corpus)

    witness, _ = corpus["marking-witness"]
    add_marking_claims(
        analysis,
        witness,
        set(configurations),
        seconds=marking_seconds,
        most_vertices=marking_vertices,
        mapper=mapper,
        progress=progress,
    )

    overall = max(upper_bound(_B1_VECTOR), upper_bound(_B2_VECTOR), b4, b5)
    analysis.claims.append(_below("The whole algorithm", _B5_BOUND, overall))
    analysis.numbers = {"b4": float(b4), "b5": float(b5), "overall": float(overall)}
    return analysis


def _below(claim: str, bound: Fraction, number: Fraction, *, needed: bool = True, witness: str | None = None) -> Claim:
    """`number` is rounded up, so if it is below the bound then so is the true value."""
    return Claim(claim, f"< {float(bound):.3f}", _shown(number), number < bound, needed, witness)


def _shown(number: Fraction) -> str:
    return f"{float(number):.5f}"


def _check_named_vectors(analysis: Analysis) -> None:
    for name, vector, bound in _NAMED_VECTORS:
        analysis.claims.append(_below(f"{name} {spelled(vector)}", bound, upper_bound(vector)))

    rounds_as_printed = is_below(R(5), Fraction("1.4065")) and not is_below(R(5), Fraction("1.4055"))
    ours = _shown(upper_bound(R(5)))
    analysis.claims.append(Claim("R(5), too large to be used", "1.406", ours, rounds_as_printed, needed=False))
    analysis.details["R"] = {str(p): float(upper_bound(R(p))) for p in range(1, _LONGEST_FIRST_STAGE + 1)}


def _check_b4(analysis: Analysis, runs: Runs, mapper: Mapper, progress: Progress) -> dict[Scope, list[Configuration]]:
    """List the configurations of each scope, and find the worst vector among them."""
    listed = {}
    for scope, key, title in _SCOPES:
        progress(f"configurations under {title}")
        start = time.monotonic()
        configurations = enumerate_configurations(scope)
        listed[scope] = configurations
        runs.add(configurations, mapper)
        details: dict[str, float] = {
            "configurations": len(configurations),
            "largest_B_1": max(len(configuration.B_1) for configuration in configurations),
        }
        for choices, words in _CHOICES.items():
            witness = f"{key}-{choices}"
            worst = runs.extreme(configurations, choices)
            analysis.worst[witness] = worst
            details[choices] = float(worst.number)
            needed = scope == COMPLETE and choices == "default"
            claim = _below(f"B4, {title}, {words}", _B4_BOUND, worst.number, needed=needed, witness=witness)
            analysis.claims.append(claim)
        details["seconds"] = round(time.monotonic() - start, 1)
        analysis.details[key] = details
    return listed


def _check_b4_with_sharper_third_stage(analysis: Analysis, runs: Runs, configurations: list[Configuration]) -> None:
    """The sharper bound is slow, so it is used only where the simple one is not enough."""
    heaviest = runs.vectors(_B4_BOUND, "any")
    within = [configuration for configuration in configurations if heaviest(configuration).load < 1]
    over = [configuration for configuration in configurations if heaviest(configuration).load >= 1]
    number = runs.extreme(within, "any").number
    if over:
        number = max(number, runs.extreme(over, "any", sharp=True).number)
    analysis.details["complete"] |= {"any_sharp": float(number), "needing_sharp": len(over)}
    analysis.claims.append(_below("B4, C and D included, any edge, sharper bound on |S|", _B4_BOUND, number))


def _check_b5(analysis: Analysis, runs: Runs, configurations: list[Configuration]) -> Fraction:
    """The paper takes B2 for the worst way to go on after B3. Try B4 in its place, and return the worst number."""
    worst = upper_bound(_B5_FIRST_CASE)
    analysis.details["inside_b5"] = {}
    for case in _CASES_OF_B5:
        with_b2 = case.around(_B2_VECTOR)
        details = {}
        for choices, words in _CHOICES.items():
            with_b4 = runs.extreme(configurations, choices, case.around).number
            details[choices] = float(with_b4)
            claim = Claim(
                f"B5 {case.name} is better than with B2, {words}",
                paper=f"< {_shown(upper_bound(with_b2))}",
                ours=_shown(with_b4),
                holds=not is_below(with_b2, with_b4),
            )
            analysis.claims.append(claim)
            worst = max(worst, with_b4, upper_bound(with_b2))
        analysis.details["inside_b5"][case.name] = details
    return worst


def _check_lists_are_complete(analysis: Analysis, listed: Mapping[Scope, list[Configuration]]) -> None:
    compared = 0
    differing = 0
    for scope, configurations in listed.items():
        count, difference = completeness.naive_difference(configurations, scope)
        compared += count
        differing += len(difference)
    title = f"The lists equal naive ones up to {completeness.NAIVE_VERTICES} vertices"
    analysis.claims.append(Claim(title, "", f"{differing} of {compared:,} differ", holds=differing == 0))

    # E_0 is empty exactly when B_1 is.
    largest = max(len(configuration.C) for configuration in listed[COMPLETE] if configuration.B_1)
    title = f"|C| < {LARGEST_C} unless E_0 is empty"
    analysis.claims.append(Claim(title, "", f"at most {largest}", holds=largest < LARGEST_C))


def _check_corpus_is_covered(
    analysis: Analysis, runs: Runs, configurations: list[Configuration], corpus: Corpus
) -> None:
    listed = set(configurations)
    heaviest = runs.vectors(_B4_BOUND, "default")
    applications = 0
    missed = []
    for name, (graph, optimum) in corpus.items():
        for layers, branching in completeness.applications_of_b4(graph, optimum):
            applications += 1
            if not completeness.is_covered(layers, branching, listed, _B4_BOUND, lambda c: heaviest(c).load):
                missed.append(name)
    claim = Claim(
        "Each B4 in the corpus is within a listed vector",
        paper="",
        ours=f"{applications - len(missed):,} of {applications:,}",
        holds=not missed,
        witness=missed[0] if missed else None,
    )
    analysis.claims.append(claim)
