"""Which character parts the fields of a table. A space stands for any run of white space."""

from __future__ import annotations

import re
from itertools import islice

from ..reading.cells import as_number
from ..reading.options import Options
from ..reading.source import Source
from .headings import named_ends

QUOTED = r'"(?P<double>(?:[^"]|"")*+)"'
# Quoted text, attribute dictionaries and comments. Before a tab, `A #2` is a name.
_NOT_DATA = re.compile(rf"{QUOTED}|(?<=[\s,;|])\{{['\"}}].*|\s[#%](?!\S[^\t]*\t).*")
_DECIMAL_COMMA = re.compile(r"[^\s,;]+\s+[^\s,;]+\s+-?\d+(,\d+)?")  # a b 0,5
_TAB_AFTER_DELIMITER = re.compile(r"[^\t,;]*[,;] *\t|[^\t]*[,;] *\t[^,;]*$")  # but not u1;size=5; before a tab
_NUMBERS = r"(\s+(NA|[-+.\d][-+./\deE]*))"
# Sequence ids such as gi|11|ref|A_1.1| hold bars. White space parts them if it follows a last bar or precedes a score.
_LAST_BARS = re.compile(r"([^\s|]+\|\S*\|\s+)+[^\s|]+\|\S*\|")
_SCORED = re.compile(rf"[^\s|]+\|\S+(\s+[^\s|]+\|\S+)?{_NUMBERS}+")
_ACCESSION = re.compile(r"\b(gi|gb|ref|emb|dbj|sp|tr|pdb|gnl)\|[^\s,;|]+\|[^\s,;]*")
_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 200_000  # a few rows of a wide matrix are enough
_LEAST_LINES = 10
_OPENING_LINES = 2  # a header, or PHYLIP's size and first name, hold no scores


def announced_delimiter(source: Source) -> str | None:
    """Excel's way to name it, on a first line such as `sep=;`."""
    match = re.match(r" *sep=(.) *(\n|$)", source.opening)
    return match[1] if match else None


def without_accessions(text: str) -> str:
    return _ACCESSION.sub("q", text) if "|" in text else text


def find_delimiter(source: Source, options: Options) -> str:
    """What the user, the file or its known headings say. Otherwise the first of tab, semicolon, comma and bar that
    half of the lines have outside quotes, and failing that, white space."""
    if stated := options.delimiter or announced_delimiter(source):
        return stated
    lines = _sample(source)
    if all(map(_DECIMAL_COMMA.fullmatch, lines)):
        return " "
    with_tabs = [line for line in lines if "\t" in line]
    after_punctuation = all(_TAB_AFTER_DELIMITER.match(line) for line in with_tabs)
    rows = len(lines) - 1 if lines[0].isdigit() else len(lines)  # a first line may state the size
    if with_tabs and 2 * len(with_tabs) >= rows and not after_punctuation:
        return "\t" if _tabs_matter(source, with_tabs, options) else " "
    if between_headings := _between_known_headings(lines):
        return between_headings
    below_opening = lines[_OPENING_LINES:] or lines[-1:]
    for delimiter in ";,|":
        if 2 * sum(1 for line in lines if delimiter in line) < len(lines):
            continue
        if delimiter == ";" and all(re.search(r"[^;];,.*;($|,)", line) for line in below_opening):
            continue  # both names end in one, as in u1;size=5;,u2;size=3;
        if delimiter == "|" and (any(map(_LAST_BARS.fullmatch, lines)) or all(map(_SCORED.fullmatch, below_opening))):
            return " "
        _refuse_two_splits(source, lines, delimiter)
        return delimiter
    return " "


def _sample(source: Source) -> list[str]:
    """The first lines, each quoted name reduced to one letter, and without attributes or comments."""
    lines: list[str] = []
    length = 0
    for _, line in islice(source.content(), _SAMPLE_LINES):
        data = _NOT_DATA.sub(lambda match: "" if match["double"] is None else "q", line)
        lines.append(without_accessions(data.rstrip()))
        length += len(line)
        if length > _SAMPLE_CHARACTERS and len(lines) >= _LEAST_LINES:
            break
    return lines


def _tabs_matter(source: Source, lines: list[str], options: Options) -> bool:
    """People line columns up with any mix of tabs and spaces. Single tabs part the fields only if a name holds a
    space, or if each line has as many tabs and a cell may be empty: some are, or cells hold notes or scores."""
    if any(" " in field.strip() for line in lines for field in line.split("\t")):
        return True
    written = (line for _, line in source.numbered_lines() if "\t" in line.strip() and line.strip()[0] not in "#%")
    written_sample = list(islice(written, len(lines)))
    tab_counts = {line.count("\t") for line in written_sample}
    inner_tab_counts = {line.rstrip().count("\t") for line in written_sample}
    if len(tab_counts) > 1 and len(inner_tab_counts) > 1:
        return False
    if len({len(line.split()) for line in lines}) > 1:
        return True
    if options.cutoff and not any("\t\t" in line for line in lines):
        return True
    return any(as_number(field) is None for line in lines for field in line.split()[2:])


def _between_known_headings(lines: list[str]) -> str | None:
    present = [delimiter for delimiter in ";,|" if delimiter in lines[0]]
    if len(present) == 1 and named_ends(lines[0].split(present[0])):
        return present[0]
    as_wide = len({len(line.split()) for line in lines}) == 1
    return " " if not present and as_wide and named_ends(lines[0].split()) else None


def _refuse_two_splits(source: Source, lines: list[str], delimiter: str) -> None:
    """As in `0,0 0,1`, which is two names or three, or in `a;b,a;c`."""
    inner = re.escape(delimiter)
    for outer in " ," if delimiter == ";" else " ":
        name = rf"[^\s{inner}{outer}]+(?:{inner}[^\s{inner}{outer}]+)+"
        if all(re.fullmatch(rf"{name}{outer}+{name}({outer}+[-\d.]+)?", line) for line in lines):
            other = "spaces" if outer == " " else f"'{outer}'"
            readings = {f"split at {other}": {"delimiter": outer}, f"split at '{delimiter}'": {"delimiter": delimiter}}
            cause = f"the names could be separated by {other} or by '{delimiter}'"
            raise source.ambiguity(next(source.content())[0], cause, readings)
