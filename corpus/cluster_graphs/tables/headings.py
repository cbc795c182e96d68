"""The headings that we know: for the ends of an edge, those that data frames make up, and those that programs omit."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..reading.scores import is_main_score, weights_among, words

_ENDS = {
    "source": ("target", "destination"),
    "from": ("to",),
    "src": ("dst", "dest", "tgt"),
    "origin": ("destination",),
    "node1": ("node2",),
    "nodea": ("nodeb",),
    "vertex1": ("vertex2",),
    "id1": ("id2",),
    "startid": ("endid",),
    "level0": ("level1",),  # pandas's stack()
}
_END_SUFFIXES = ("", "id", "node", "nodeid", "name")
_LETTERS = (("u", "v"), ("v1", "v2"), ("x1", "x2"))  # R makes the last two up
_NOUNS = "node|vertex|gene|protein|interactor|person|user|actor|author|item|name|id|var"
_NUMBERED_NOUN = re.compile(rf"(.* )?({_NOUNS}) ?(id|name)? ?[12ab]")  # gene_a, "Official Symbol Interactor B"
# What aligners call the two sides of a hit, as in qseqid, "subject acc.ver" or Ref_file.
_ID = "(seq)?(id|acc|accver|name|file)"
_QUERY = re.compile(rf"q{_ID}|query({_ID})?")
_SUBJECT = re.compile(rf"[st]{_ID}|(subject|target|hit|ref|reference)({_ID})?")
_NUMBER = r"[-+.\deE]+"
_PROGRAMS = {  # what some write after the two names, and the headings that they leave out
    rf"(100|\d?\d)(\.\d*)?( \d+){{7}} {_NUMBER} {_NUMBER}( .*)?": ["", "", "identity", *[""] * 7, "evalue"],  # BLAST
    rf"{_NUMBER} {_NUMBER} \d+/\d+": ["", "", "Mash distance"],
    r"(100|[6-9]\d(\.\d+)?) \d+ \d+": ["", "", "ANI"],  # FastANI
}
_WIDEST = 100  # columns in which headings are looked for; a wider row is a matrix's


def named_ends(fields: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose headings are known for an edge's two ends, the most usual first."""
    return usual_ends(fields) or _in_a_series([words(field) for field in fields[:_WIDEST]])


def usual_ends(fields: Sequence[str]) -> list[tuple[int, int]]:
    """Such as source and target, FromNodeId and ToNodeId, or query and subject."""
    known = [words(field).replace(" ", "") for field in fields[:_WIDEST]]
    if "node3" in known or not any(heading.startswith((*_ENDS, "q")) for heading in known):  # a row of names
        return []
    pairs = []
    for x, y in ((source, target) for source, targets in _ENDS.items() for target in targets):
        suffixes = [suffix for suffix in _END_SUFFIXES if x + suffix in known and y + suffix in known]
        pairs += [(known.index(x + suffix), known.index(y + suffix)) for suffix in suffixes[:1]]
    query, subject = ([i for i, name in enumerate(known) if side.fullmatch(name)] for side in (_QUERY, _SUBJECT))
    return pairs or [(min(i, j), max(i, j)) for i, j in zip(query[:1], subject[:1], strict=False)]


def _in_a_series(headings: list[str]) -> list[tuple[int, int]]:
    """Such as gene_a and gene_b, but with gene_c beside them they are names. Letters count in the first columns."""
    pairs = [(headings.index(x), headings.index(y)) for x, y in _LETTERS if x in headings[:3] and y in headings[:3]]
    for i, heading in enumerate(headings):
        if heading.endswith(("1", "a")) and _NUMBERED_NOUN.fullmatch(heading):
            second, third = (heading[:-1] + index for index in ("23" if heading.endswith("1") else "bc"))
            if second in headings[i:] and third not in headings:
                pairs.append((i, headings.index(second, i)))
    return pairs


def continue_in(own: Sequence[str], names: set[str]) -> bool:
    """node1 and node2 are vertices if there is a node3, and u and v are if there is a w."""
    stem, last = own[0][:-1], own[0][-1]
    index = r"\d+" if last.isdigit() else "[a-z]" if last.islower() else "[A-Z]"
    return stem == own[1][:-1] and any(map(re.compile(re.escape(stem) + index).fullmatch, names))


def of_program(rows: Sequence[tuple[int, list[str]]]) -> list[str]:
    """The headings that a known program leaves out, if the first rows have its form."""
    written = [" ".join(fields[2:]) for _, fields in rows[:_WIDEST]] or [""]
    return next((names for form, names in _PROGRAMS.items() if all(re.fullmatch(form, row) for row in written)), [])


def names_a_score(fields: Sequence[str]) -> bool:
    """Is a column after the first two headed as weights, distances or similarities?"""
    later = fields[2:_WIDEST]
    return bool(weights_among(later)) or any(map(is_main_score, later))


def are_default(fields: Sequence[str]) -> bool:
    """V1, V2, ... or X1, X2, ... as R heads columns, or 0, 1, ... as pandas does."""
    if not fields or fields[0] not in ("V1", "X1", "0"):
        return False
    prefix, first = fields[0][:-1], int(fields[0][-1])
    return all(field == f"{prefix}{number}" for number, field in enumerate(fields, start=first))
