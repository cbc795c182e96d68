"""Each claim behind the bound 1.404, recomputed, with a verdict."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from cluster_deletion.branching import Rule
from cluster_deletion.branching_numbers import Vector, is_below, upper_bound
from cluster_deletion.graph import Graph
from cluster_deletion.variants import LayersAsPrinted

from . import completeness, marking
from .configurations import B1, COMPLETE, LARGEST_C, PAPER, SCRIPT, C, Configuration, enumerate_configurations
from .first_stage import Choices, Extreme, Runs
from .vectors import PAPER_BOUND, R, after, spelled

Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]

_B4, _B5 = PAPER_BOUND[Rule.B4], PAPER_BOUND[Rule.B5]
_NAMED = (
    ("B1", (3, 3), PAPER_BOUND[Rule.B1]),
    ("B2", (1, 4), PAPER_BOUND[Rule.B2]),
    ("B3", (2, 2), PAPER_BOUND[Rule.B3]),
    ("B4, R(2) =", (3, 5, 5, 7), _B4),
    ("B4 with one B1,", (6, 6, 5, 5, 7), _B4),
    ("B5 first case", (5, 8) * 4, _B5),
    ("B5 second case", (5, 8, 5, 8, 3, 6), Fraction("1.402")),
    ("B5 third case", (3, 6, 3, 6), Fraction("1.398")),
)
# B5 with B4's vector V in place of B2's: the other entries, and how many times 2 + V occurs.
_COMPOSITIONS = {"(2+V, 2+V)": ((), 2), "(3, 6, 2+V)": ((3, 6), 1), "(5, 8, 5, 8, 2+V)": ((5, 8, 5, 8), 1)}
_CHOICES: dict[Choices, str] = {"default": "largest F_e", "any": "any edge"}
_CHUNK = 20


@dataclass(frozen=True)
class Claim:
    """The bound is established if every `needed` claim holds. The others record what does not carry it."""

    claim: str
    paper: str
    ours: str
    holds: bool
    needed: bool = True
    witness: str | None = None


@dataclass
class Analysis:
    claims: list[Claim] = field(default_factory=list)
    numbers: dict[str, float] = field(default_factory=dict)  # b4, b5 and overall
    details: dict[str, Any] = field(default_factory=dict)
    worst: dict[str, Extreme] = field(default_factory=dict)  # by the name of its witness

    @property
    def established(self) -> bool:
        return all(claim.holds for claim in self.claims if claim.needed)


def analyze(
    corpus: Mapping[str, tuple[Graph, int]],
    marking_seconds: float,
    marking_vertices: int | None,
    mapper: Mapper = map,
    progress: Callable[[str], None] = lambda _: None,
) -> Analysis:
    """`corpus` holds graphs with their optima. The test of marking grows graphs until either of its limits."""
    work = _Work(mapper, progress)
    work.named_vectors()
    b4 = work.b4()
    b5 = max(b4, work.b5())
    work.completeness(corpus)
    work.marking(corpus["marking-witness"][0], marking_seconds, marking_vertices)
    overall = max(upper_bound((3, 3)), upper_bound((1, 4)), b4, b5)
    work.below("The whole algorithm", _B5, overall)
    work.result.numbers = {"b4": float(b4), "b5": float(b5), "overall": float(overall)}
    return work.result


class _Work:
    def __init__(self, mapper: Mapper, progress: Callable[[str], None]) -> None:
        self.mapper, self.progress = mapper, progress
        self.result = Analysis()
        self.runs = Runs()
        self.listed: dict[Any, list[Configuration]] = {}

    def claim(self, *fields: Any, **options: Any) -> None:
        self.result.claims.append(Claim(*fields, **options))

    def below(self, claim: str, bound: Fraction, number: Fraction, **options: Any) -> None:
        """`number` is rounded up, so if it is below the bound then so is the true value."""
        self.claim(claim, f"< {float(bound):.3f}", f"{float(number):.5f}", number < bound, **options)

    def named_vectors(self) -> None:
        for name, vector, bound in _NAMED:
            self.below(f"{name} {spelled(vector)}", bound, upper_bound(vector))
        about = is_below(R(5), Fraction("1.4065")) and not is_below(R(5), Fraction("1.4055"))
        self.claim("R(5), too large to be used", "1.406", f"{float(upper_bound(R(5))):.5f}", about, needed=False)
        self.result.details["R"] = {str(p): float(upper_bound(R(p))) for p in range(1, 9)}

    def b4(self) -> Fraction:
        scopes = (
            (SCRIPT, "script", "the author's assumptions"),
            (PAPER, "paper", "the paper's definition alone"),
            (COMPLETE, "complete", "C and D included"),
        )
        for scope, key, title in scopes:
            self.progress(f"configurations under {title}")
            start = time.monotonic()
            roots = self.listed[scope] = enumerate_configurations(scope)
            self.runs.add(roots, self.mapper)
            details: dict[str, Any] = {"configurations": len(roots)}
            details["largest_B_1"] = max(sum(kind >= B1 for kind in root.kinds) for root in roots)
            for choices, words in _CHOICES.items():
                found = self.result.worst[f"{key}-{choices}"] = self.runs.extreme(roots, choices)
                details[choices] = float(found.number)
                needed = scope == COMPLETE and choices == "default"
                self.below(f"B4, {title}, {words}", _B4, found.number, needed=needed, witness=f"{key}-{choices}")
            self.result.details[key] = details | {"seconds": round(time.monotonic() - start, 1)}

        self.progress("a sharper bound on the third stage")
        roots = self.listed[COMPLETE]
        value = self.runs.vectors(_B4, "any")
        over = [root for root in roots if value(root)[0] >= 1]
        number = self.runs.extreme(sorted(set(roots) - set(over)), "any").number
        if over:
            number = max(number, self.runs.extreme(over, "any", sharp=True).number)
        self.result.details["complete"] |= {"any_sharp": float(number), "needing_sharp": len(over)}
        self.below("B4, C and D included, any edge, sharper bound on |S|", _B4, number)
        return self.result.worst["complete-default"].number

    def b5(self) -> Fraction:
        self.progress("B4's vectors inside B5")
        worst = upper_bound((5, 8) * 4)
        details = self.result.details["inside_b5"] = {}
        for name, (others, times) in _COMPOSITIONS.items():

            def context(vector: Vector, others: tuple[int, ...] = others, times: int = times) -> Counter[int]:
                return sum([after(2, vector)] * times, Counter(others))

            with_b2 = context((1, 4))
            for choices, words in _CHOICES.items():
                number = self.runs.extreme(self.listed[COMPLETE], choices, context).number
                details.setdefault(name, {})[choices] = float(number)
                paper = f"< {float(upper_bound(with_b2)):.5f}"
                self.claim(
                    f"B5 {name} is better than with B2, {words}",
                    paper,
                    f"{float(number):.5f}",
                    not is_below(with_b2, number),
                )
                worst = max(worst, number, upper_bound(with_b2))
        return worst

    def completeness(self, corpus: Mapping[str, tuple[Graph, int]]) -> None:
        self.progress("comparing with a naive enumeration")
        compared = [completeness.naive_difference(roots, scope) for scope, roots in self.listed.items()]
        wrong = sum(len(difference) for _, difference in compared)
        title = f"The lists equal naive ones up to {completeness.NAIVE_VERTICES} vertices"
        self.claim(title, "", f"{wrong} of {sum(count for count, _ in compared):,} differ", not wrong)
        largest = max(root.kinds.count(C) for root in self.listed[COMPLETE] if max(root.kinds) >= B1)
        self.claim(f"|C| < {LARGEST_C} unless E_0 is empty", "", f"at most {largest}", largest < LARGEST_C)

        self.progress("matching the corpus")
        listed, value = set(self.listed[COMPLETE]), self.runs.vectors(_B4, "default")
        applications = [(name, b4) for name, case in corpus.items() for b4 in completeness.applications_of_b4(*case)]
        missed = [
            name
            for name, (layers, branching) in applications
            if not completeness.is_covered(layers, branching, listed, _B4, lambda c: value(c)[0])
        ]
        ours = f"{len(applications) - len(missed):,} of {len(applications):,}"
        self.claim(
            "Each B4 in the corpus is within a listed vector", "", ours, not missed, witness=next(iter(missed), None)
        )

    def marking(self, witness: Graph, seconds: float, most_vertices: int | None) -> None:
        printed = marking.Survey()
        printed.examine(LayersAsPrinted(witness, (0, 1, 2)))
        ours = "p > |E_1|" if printed.violations else "no violation"
        self.claim(
            "p <= |E_1|, marking as printed",
            "true",
            ours,
            not printed.violations,
            needed=False,
            witness="marking-witness",
        )

        deadline = time.monotonic() + seconds
        total, level, counts = marking.Survey(), [marking.ONE_VERTEX], [1]
        forecast = 0.0
        while len(counts) != most_vertices and (most_vertices or time.monotonic() + forecast < deadline):
            start, before = time.monotonic(), total.graphs
            self.progress(f"marking: growing the graphs on {len(counts) + 1} vertices")
            level = sorted(set().union(*self.mapper(marking.extensions, _chunks(level))))
            counts.append(len(level))
            for found in self.mapper(marking.survey, _chunks(level)):
                total.add(found)
                self.progress(f"marking: {total.graphs - before:,} of {len(level):,} graphs on {len(counts)} vertices")
            forecast = 3.2 * (time.monotonic() - start)  # a little more than each level has cost over the last
        scope = f"{total.graphs + 1:,} graphs, up to {len(counts)} vertices"
        first = next((f"path {path} in {edges}" for edges, path in total.violations), None)
        self.claim(
            f"p <= |E_1|, our marking, on {scope}",
            "true",
            f"{len(total.violations)} violations",
            not first,
            witness=first,
        )
        unlisted = total.configurations - set(self.listed[COMPLETE])
        ours = f"{len(total.configurations) - len(unlisted):,} of {len(total.configurations):,}"
        self.claim("Their configurations are all listed", "", ours, not unlisted)
        self.result.details["marking"] = {
            "graphs_by_order": counts,
            "instances": total.instances,
            "with_marks": total.marked,
        }


def _chunks(graphs: list[bytes]) -> list[list[bytes]]:
    return [graphs[i : i + _CHUNK] for i in range(0, len(graphs), _CHUNK)]
