"""The headings that we know: for the ends of an edge, for its score, and those that data frames make up."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

ScoreKind = Literal["distances", "similarities"]

_ENDS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
    ("id1", "id2"),
    ("startid", "endid"),
    ("level0", "level1"),  # pandas's stack()
)
_SOURCES = tuple(source for source, _ in _ENDS)
_END_SUFFIXES = ("", "id", "node", "nodeid", "name")
_NOUNS = "node|vertex|gene|protein|interactor|person|user|actor|author|item|name|id|var"
_NUMBERED_NOUN = re.compile(rf"(.* )?({_NOUNS}) ?(id|name)? ?[12ab]")  # gene_a, "Official Symbol Interactor B"
_WEIGHTS = ("weight", "weights", "value", "score", "similarity", "sign", "rating", "combined_score")
_DISTANCES = re.compile(r"\b(dists?|distances?|dissimilarity|divergence|snps?|differences)\b")
_SIMILARITIES = re.compile(r"\b(sim|similarity|identity|pident|ani|aai|corr?|correlation|jaccard|tanimoto)\b")
# These tell the kind of a score, but seldom head a table's main one.
_OTHER_DISTANCES = re.compile(r"\b([ep] ?val(ue)?|hamming|rmsd|euclidean|manhattan)\b")
_OTHER_SIMILARITIES = re.compile(r"\b(pearson|spearman|rho|cosine|bit ?score)\b")
_WIDEST = 100  # columns in which headings are looked for; a wider row is a matrix's


@lru_cache(maxsize=1024)
def words(heading: str) -> str:
    """
    >>> words("Entrez_geneID A")
    'entrez gene id a'
    """
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    return " ".join(re.findall(r"[^\W_]+", parted.lower()))


def named_ends(fields: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose headings are usual for an edge's two ends, the most usual first."""
    return usual_ends(fields) or _numbered_nouns(fields)


def usual_ends(fields: Sequence[str]) -> list[tuple[int, int]]:
    """Such as source and target, or FromNodeId and ToNodeId."""
    position: dict[str, int] = {}
    for i, field in enumerate(fields[:_WIDEST]):
        if not field.isdigit():
            position.setdefault(words(field).replace(" ", ""), i)
    if not any(heading.startswith(_SOURCES) for heading in position):  # a shortcut for rows of names
        return []
    pairs = []
    for source, target in _ENDS:
        for suffix in _END_SUFFIXES:
            if source + suffix in position and target + suffix in position:
                pairs.append((position[source + suffix], position[target + suffix]))
                break
    return list(dict.fromkeys(pairs))


def _numbered_nouns(fields: Sequence[str]) -> list[tuple[int, int]]:
    """Such as gene_a and gene_b. With gene_c beside them, they are names."""
    headings = [words(field) for field in fields[:_WIDEST]]
    pairs = []
    for i, heading in enumerate(headings):
        if heading.endswith(("1", "a")) and _NUMBERED_NOUN.fullmatch(heading):
            second, third = (heading[:-1] + index for index in ("23" if heading.endswith("1") else "bc"))
            if second in headings[i:] and third not in headings:
                pairs.append((i, headings.index(second, i)))
    return pairs


def weight_column(fields: Sequence[str]) -> int | None:
    lowered = [field.lower() for field in fields]
    return next((lowered.index(name) for name in _WEIGHTS if name in lowered), None)


def score_kind(heading: str) -> ScoreKind | None:
    """
    >>> score_kind("jaccard_distance"), score_kind("ANI"), score_kind("year")
    ('distances', 'similarities', None)
    """
    text = words(heading)
    if _DISTANCES.search(text):
        return "distances"
    if _SIMILARITIES.search(text) or (_OTHER_SIMILARITIES.search(text) and not _OTHER_DISTANCES.search(text)):
        return "similarities"
    return "distances" if _OTHER_DISTANCES.search(text) else None


def is_main_score(heading: str) -> bool:
    return bool(_DISTANCES.search(words(heading)) or _SIMILARITIES.search(words(heading)))


def names_a_score(fields: Sequence[str]) -> bool:
    """Is a column after the first two headed as weights, distances or similarities?"""
    later = fields[2:_WIDEST]
    return weight_column(later) is not None or any(map(is_main_score, later))


def are_default(fields: Sequence[str]) -> bool:
    """V1, V2, ... or X1, X2, ... as R heads columns, or 0, 1, ... as pandas does."""
    if not fields or fields[0] not in ("V1", "X1", "0"):
        return False
    prefix, first = fields[0][:-1], int(fields[0][-1])
    return all(field == f"{prefix}{number}" for number, field in enumerate(fields, start=first))
