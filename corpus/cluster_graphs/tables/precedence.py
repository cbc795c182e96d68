"""The table of precedence, which docs/formats.md prints. Nothing else chooses between readings.

A table raises four questions. For each, the first rule that holds gives the reading. Its verdict says what becomes of
the other readings that fit: they are passed over, or named in a warning, or named in a refusal.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

from ..reading.errors import Ambiguous
from .columns import NO_SCORE, Ends, ScoreColumn
from .first_row import NO_HEADER, FirstRow
from .layouts import Layouts


class Rule(NamedTuple):
    """`find` gives the reading if the rule holds, and otherwise None."""

    when: str
    reading: str
    verdict: Literal["take", "warn", "refuse"]
    find: Callable[[Any], Any]


LAYOUT = (
    Rule("rows open with `name:`, or the comments are networkx's or LGL's", "that format", "take", Layouts.announced),
    Rule("both margins hold the same names", "matrix", "take", Layouts.named_matrix),
    Rule("a square or triangle has a pattern that chance cannot explain", "matrix", "take", Layouts.clear_matrix),
    Rule("the headings are known", "edge list", "take", Layouts.headed_edges),
    Rule("a small square has some pattern, or a triangle has no names", "matrix", "warn", Layouts.likely_matrix),
    Rule("it is a matrix but for a fault", "matrix, refused at the fault", "take", Layouts.damaged_matrix),
    Rule("uneven rows fit METIS or an adjacency list", "that format", "take", Layouts.neighbours),
    Rule("a list of edges fits, and so does one of those or a large square", "", "refuse", Layouts.tie),
    Rule("otherwise", "edge list", "warn", lambda _: "edgelist"),
)
FIRST_ROW = (
    Rule("`--header`, `--columns` or a line `# Fields:` says", "as said", "take", FirstRow.stated),
    Rule("it has known headings, which do not recur as names", "header", "take", FirstRow.known),
    Rule("it has text above numbers, and its names do not recur", "header", "warn", FirstRow.above_numbers),
    Rule("it has two numbers that fit as the counts of vertices and edges", "", "refuse", FirstRow.sizes),
    Rule("otherwise", "edge", "warn", lambda _: NO_HEADER),
)
ENDS = (
    Rule("`--columns` or known headings name them", "those", "take", Ends.named),
    Rule("the first two columns look less like edges than others, or like values", "", "refuse", Ends.unclear),
    Rule("otherwise", "the first two after any row names", "warn", Ends.first_two),
)
SCORE = (
    Rule("`--columns` names it, or the rows are BLAST's, Mash's or FastANI's", "that one", "take", ScoreColumn.stated),
    Rule("its heading is known", "that one", "warn", ScoreColumn.headed),
    Rule("there is no header, or only one column of numbers", "the third, or that one", "warn", ScoreColumn.unheaded),
    Rule("otherwise, under a cut-off", "", "refuse", lambda _: NO_SCORE),
)
TABLE = {"layout": LAYOUT, "first row": FIRST_ROW, "ends": ENDS, "score": SCORE}


def choose(rules: Sequence[Rule], question: Layouts | FirstRow | Ends | ScoreColumn, doubts: list[Ambiguous]) -> Any:
    rule, reading = next((rule, found) for rule in rules if (found := rule.find(question)) is not None)
    if rule.verdict == "refuse":
        raise question.doubt(reading)
    if rule.verdict == "warn":
        doubts.append(question.doubt(reading))
    return reading
