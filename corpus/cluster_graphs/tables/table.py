"""Lines as rows of fields, for edge lists, matrices and solutions: quotes and comments."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from ..reading.options import Options
from ..reading.source import Source
from ..text import excerpt
from .delimiters import QUOTED, announced_delimiter, find_delimiter

Row = tuple[int, list[str]]  # the number of a line, and its fields

LINES_TO_HEADER = 10  # a header may stand this far down, below a title
WIDEST_EDGE_LIST = 12  # BLAST's table. Columns beyond it are not compared
_SAMPLE_ROWS = 5000
_SAMPLE_CELLS = 50_000  # fewer rows of a wide table
_LONGEST_QUOTE = 100  # in lines; a longer one was surely left open by mistake
_SPACED_FIELD = re.compile(
    rf"\s*(?:{QUOTED}(?=\s|$)|'(?P<single>[^']*)'(?=\s|$)|(?P<bare>\{{(?=['\"}}]).*\}}\s*$|[^\s\"]\S*))"
)
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|REF|VALUE|NUM|NULL)!)")


class Table:
    """`delimiter` is one character, and a space stands for any run of white space."""

    def __init__(self, source: Source, options: Options) -> None:
        self.source = source
        self.delimiter = find_delimiter(source, options)
        self.is_spaced = self.delimiter == " "
        self._split_at = None if self.is_spaced else self.delimiter
        d = re.escape(self.delimiter)
        blank = rf"[^\S{d}]*+"
        field = rf'{blank}(?:{QUOTED}{blank}(?:[#%].*)?|(?P<bare>(?!")[^{d}]*))(?:{d}|$)'
        self._field = _SPACED_FIELD if self.is_spaced else re.compile(field)
        separator = r"[ \t]" if self.is_spaced else d
        self._all_bare = re.compile(rf"[^\s\"'#%{{{d}]++(?:{separator}[^\s\"'#%{{{d}]++)*+")
        self._all_quoted = re.compile(rf'"[^"{d}][^"]*+"(?:{d}"[^"{d}][^"]*+")*+')
        self._attributes = re.compile(rf"{separator}(\{{(?:'.*': .*)?\}})$")  # as networkx writes them

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows, on which the rules are tried. For a file of ordinary size that is all of them."""
        rows: list[Row] = []
        cells = 0
        for row in self.rows():
            rows.append(row)
            cells += len(row[1])
            if len(rows) == _SAMPLE_ROWS or (cells > _SAMPLE_CELLS and len(rows) > 2 * LINES_TO_HEADER):
                break
        return rows

    def rows_after_sample(self) -> Iterator[Row]:
        return islice(self.rows(after=self.sample[-1][0] - 1), 1, None) if self.sample else iter(())

    def rows(self, after: int = 0, keep_empty: bool = False) -> Iterator[Row]:
        """The rows below line `after` that hold anything, without comments, or empty fields at the end."""
        if announced_delimiter(self.source):
            after = max(after, 1)
        lines = islice(self.source.numbered_lines(), after, None)
        is_all_bare, split_at = self._all_bare.fullmatch, self._split_at
        is_all_quoted, between_quotes = self._all_quoted.fullmatch, f'"{self.delimiter}"'
        for number, line in lines:
            # Two shortcuts for the commonest rows, for speed.
            if is_all_bare(line):
                yield number, line.split(split_at)
            elif is_all_quoted(line):
                yield number, line[1:-1].split(between_quotes)
            elif any(fields := self._split(number, line, lines)):
                while not fields[-1] and not keep_empty:
                    fields.pop()
                yield number, fields

    def comment_above(self, number: int) -> list[str]:
        """The fields of the comment just before this line, which may be a header."""
        above = ""
        for _, line in islice(self.source.numbered_lines(), number - 1):
            above = line.strip() or above
        if not above.startswith(("#", "%")):
            return []
        return [field.strip(' "') for field in above.lstrip("#% ").split(self._split_at)]

    def _split(self, number: int, line: str, following: Iterator[tuple[int, str]]) -> list[str]:
        stripped = line.strip()
        if not stripped or stripped[0] in "#%":
            if error := _SPREADSHEET_ERROR.match(stripped):
                raise self.source.error(number, f"{error[0]} is a spreadsheet's error, where a vertex should be")
            return []
        attributes = self._attributes.search(stripped) if "{" in line else None
        if attributes:
            return [*self._split_quoted(number, stripped[: attributes.start()], iter(())), attributes[1]]
        if '"' in line:
            return self._split_quoted(number, line, following)
        if not self.is_spaced:
            fields = [field.strip() for field in line.split(self.delimiter)]
        elif "'" in line or "{" in line:
            fields = self._split_quoted(number, line, following)
        else:
            fields = stripped.split()
        return self._without_comment(fields) if "#" in line or "%" in line else fields

    def _without_comment(self, fields: list[str]) -> list[str]:
        """A trailing comment opens after white space and after the second name, so `a #b` is still an edge."""
        for i, field in enumerate(fields[1:], start=1):
            if self.is_spaced:
                if field.startswith(("#", "%")) and (i > 1 or len(field) == 1):
                    return fields[:i]
                continue
            after_a_number = re.match(r"\d+\s+[#%]", field)  # `Room #4` is a name, but `23 #note` is not
            if comment := re.search(r"\s[#%]" if after_a_number else r"\s[#%](\s|$)", field):
                return [*fields[:i], field[: comment.start()].rstrip()]
        return fields

    def _split_quoted(self, number: int, line: str, following: Iterator[tuple[int, str]]) -> list[str]:
        """A quote that is still open at the end of the line takes in the `following` ones."""
        fields: list[str] = []
        position = 0
        if self.is_spaced:
            line = line.rstrip()
        while position < len(line):
            match = self._field.match(line, position)
            if match is None:
                line = self._with_next_line(number, line, position, following)
                continue
            bare = match["bare"]
            if bare is None:
                fields.append(match["single"] if match["double"] is None else match["double"].replace('""', '"'))
            elif self.is_spaced and bare[0] in "#%" and len(fields) > 1:
                break
            else:
                fields.append(bare.strip())
            position = match.end()
        if not self.is_spaced and line.endswith(self.delimiter):
            fields.append("")
        return fields

    def _with_next_line(self, number: int, line: str, position: int, following: Iterator[tuple[int, str]]) -> str:
        is_open = line.count('"') % 2 == 1 and line.count("\n") < _LONGEST_QUOTE
        more = next(following, None) if is_open and not self.is_spaced else None
        if more is None:
            raise self.source.error(number, f"a quote is left open or misplaced in {excerpt(line[position:])}")
        return f"{line}\n{more[1]}"


def column(rows: Sequence[Row], i: int) -> list[str]:
    """A row that is too short has an empty cell there."""
    return [fields[i] if i < len(fields) else "" for _, fields in rows]
