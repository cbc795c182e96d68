"""Scores for pairs: whether they are distances or similarities, and how to ask for a cut-off."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from .errors import Ambiguous, Offers
from .options import ROUNDING, Options
from .source import Source

ScoreKind = Literal["distances", "similarities"]

CUTOFFS = "--max-distance D joins the pairs at D or less, and --threshold T those at T or more"
WEIGHTS = ("weight", "weights", "value", "score", "similarity", "sign", "rating", "combined_score")
_DISTANCES = re.compile(r"\b(dists?|distances?|dissimilarity|divergence|snps?|differences)\b")
_SIMILARITIES = re.compile(
    r"\b(sim|similarity|identity|[pf]ident|of identical|ani|aai|corr?|correlation|jaccard|tanimoto)\b"
)
# These tell the kind of a score, but seldom head a table's main one.
_OTHER_DISTANCES = re.compile(r"\b(([ep]|expected) ?val(ue)?|hamming|rmsd|euclidean|manhattan)\b")
_OTHER_SIMILARITIES = re.compile(r"\b(pearson|spearman|rho|cosine|bit ?score)\b")


class Span:
    """How many scores were added, and the lowest and the highest."""

    def __init__(self) -> None:
        self.count = 0
        self.lowest = math.inf
        self.highest = -math.inf

    def add(self, score: float) -> None:
        if not math.isnan(score):
            self.count += 1
            self.lowest = min(self.lowest, score)
            self.highest = max(self.highest, score)


def kind_by_diagonal(diagonal: Span) -> ScoreKind | None:
    """An item's score with itself is zero for a distance, and above zero for a similarity."""
    if not diagonal.count:
        return None
    if diagonal.lowest > ROUNDING:
        return "similarities"
    return "distances" if max(-diagonal.lowest, diagonal.highest) <= ROUNDING else None


@lru_cache(maxsize=1024)
def words(heading: str) -> str:
    """`Entrez_geneID A` gives `entrez gene id a`."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    return " ".join(re.findall(r"[^\W_]+", parted.lower()))


def kind_by_heading(heading: str) -> ScoreKind | None:
    """Distances for `jaccard_distance`, similarities for `ANI`, and None for `year`."""
    text = words(heading)
    if _DISTANCES.search(text):
        return "distances"
    if _SIMILARITIES.search(text) or (_OTHER_SIMILARITIES.search(text) and not _OTHER_DISTANCES.search(text)):
        return "similarities"
    return "distances" if _OTHER_DISTANCES.search(text) else None


def is_main_score(heading: str) -> bool:
    return bool(_DISTANCES.search(words(heading)) or _SIMILARITIES.search(words(heading)))


def weights_among(headings: Sequence[str]) -> list[str]:
    return [heading for weight in WEIGHTS for heading in headings if heading.lower() == weight]


def wanted_among(headings: Sequence[str], options: Options) -> list[str]:
    """The headings of the kind of score that the options ask for, the likeliest first. A weight is a similarity.

    >>> wanted_among(["score", "evalue", "% identity", "bit score"], Options(threshold=90))
    ['% identity', 'score']
    """
    weights = weights_among(headings) if options.max_distance is None else []
    if not options.cutoff:
        return weights
    wanted = "distances" if options.threshold is None else "similarities"
    of_that_kind = [heading for heading in headings if kind_by_heading(heading) == wanted]
    called_weight = [heading for heading in weights if heading.lower().startswith("weight")]
    return list(dict.fromkeys([*called_weight, *filter(is_main_score, of_that_kind), *weights])) or of_that_kind


def needs_cutoff(source: Source, line: int, scores: Sequence[float], kind: ScoreKind | None, format: str) -> Ambiguous:
    """For a table that scores every pair. The offers take the middle one of `scores` as an example."""
    ordered = sorted(filter(math.isfinite, scores)) or [0.0]
    example = float(f"{ordered[(len(ordered) - 1) // 2]:g}")
    cause = f"these look like {kind or 'scores'}, among which a cut-off should choose the edges: {CUTOFFS}"
    readings: Offers = {
        "as distances": {"max_distance": example},
        "as similarities": {"threshold": example},
        "with every weight as an edge": {"format": format},
    }
    return source.ambiguity(line, cause, readings)
