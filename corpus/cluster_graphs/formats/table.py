"""Lines as rows of fields, for edge lists, matrices and solutions: delimiters, quotes and comments."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from ..text import excerpt
from .source import Options, Source, as_number

Row = tuple[int, list[str]]

_QUOTED = r'"(?P<double>(?:[^"]|"")*+)"'
_SPACED_FIELD = re.compile(
    rf"\s*(?:{_QUOTED}(?=\s|$)|'(?P<single>[^']*)'(?=\s|$)|(?P<bare>\{{(?=['\"}}]).*\}}\s*$|[^\s\"]\S*))"
)
_NOT_DATA = re.compile(rf"{_QUOTED}|(?<=[\s,;|])\{{['\"}}].*|\s[#%].*")  # quoted text, attribute dictionaries, comments
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|REF|VALUE|NUM|NULL)!)")
_SAMPLE = 200
_LONGEST_QUOTE = 100  # in lines


class Table:
    """`delimiter` is one character, and a space stands for any run of white space."""

    def __init__(self, source: Source, options: Options) -> None:
        self.source = source
        announced = re.fullmatch(r"sep=(.)", source.lines[0].strip(" "))  # Excel's way to name the delimiter
        self._skip = 1 if announced else 0
        self.delimiter = options.delimiter or (announced[1] if announced else self._guess_delimiter())
        d = re.escape(self.delimiter)
        blank = rf"[^\S{d}]*+"
        field = rf'{blank}(?:{_QUOTED}{blank}(?:[#%].*)?|(?P<bare>(?!")[^{d}]*))(?:{d}|$)'
        self._field = _SPACED_FIELD if self.delimiter == " " else re.compile(field)
        separator = r"[ \t]" if self.delimiter == " " else d
        self._all_bare = re.compile(rf"[^\s\"'#%{{{d}]++(?:{separator}[^\s\"'#%{{{d}]++)*+")
        self._attributes = re.compile(rf"{separator}(\{{(?:'.*': .*)?\}})$")  # as networkx writes them
        self._all_quoted = re.compile(rf'"[^"{d}][^"]*+"(?:{d}"[^"{d}][^"]*+")*+')

    def rows(self) -> Iterator[Row]:
        """The numbered rows that hold anything, each without its trailing comment or empty fields."""
        delimiter, all_quoted, between_quotes = self.delimiter, self._all_quoted.fullmatch, f'"{self.delimiter}"'
        bare, split_at = self._all_bare.fullmatch, None if delimiter == " " else delimiter
        lines = islice(enumerate(self.source.lines, start=1), self._skip, None)
        for number, line in lines:
            # Two shortcuts for the commonest rows, for speed.
            if bare(line):
                yield number, line.split(split_at)
                continue
            if all_quoted(line):
                yield number, line[1:-1].split(between_quotes)
                continue
            stripped = line.strip()
            if stripped[:1] == "#" and (error := SPREADSHEET_ERROR.match(stripped)):
                raise self.source.error(number, f"{error[0]} is a spreadsheet's error, where a vertex should be")
            if not stripped or stripped[0] in "#%":
                continue
            if "{" in line and (attributes := self._attributes.search(stripped)):
                yield number, [*self._split_quoted(number, stripped[: attributes.start()], iter(())), attributes[1]]
                continue
            if '"' in line or (delimiter == " " and ("'" in line or "{" in line)):
                fields = self._split_quoted(number, line, lines)
            elif delimiter == " ":
                fields = stripped.split()
            else:
                fields = [field.strip() for field in line.split(delimiter)]
            if ("#" in line or "%" in line) and '"' not in line:
                fields = self._without_comment(fields)
            while fields and not fields[-1]:
                fields.pop()
            if fields:
                yield number, fields

    def comment_above(self, number: int) -> list[str]:
        """The fields of the comment just before this line, which may be a header."""
        above = next((line.strip() for line in reversed(self.source.lines[: number - 1]) if line.strip()), "")
        fields = above.lstrip("#% ").split(None if self.delimiter == " " else self.delimiter)
        return [field.strip(' "') for field in fields] if above[:1] in ("#", "%") else []

    def _without_comment(self, fields: list[str]) -> list[str]:
        """A trailing comment opens after white space and after the second name, so `a #b` is still an edge."""
        if self.delimiter == " ":
            return fields[: next((i for i, f in enumerate(fields) if f[0] in "#%" and (i > 1 or not f[1:])), None)]
        for i, field in enumerate(fields[1:], start=1):
            after_a_number = re.match(r"\d+\s+[#%]", field)  # `Room #4` is a name, but `23 #note` is not
            if comment := re.search(r"\s[#%]" if after_a_number else r"\s[#%](\s|$)", field):
                return [*fields[:i], field[: comment.start()].rstrip()]
        return fields

    def _split_quoted(self, number: int, line: str, following: Iterator[tuple[int, str]]) -> list[str]:
        fields: list[str] = []
        position = joined = 0
        if self.delimiter == " ":
            line = line.rstrip()
        while position < len(line):
            match = self._field.match(line, position)
            if match is None:
                more = next(following, None) if line.count('"') % 2 and joined < _LONGEST_QUOTE else None
                if more is None or self.delimiter == " ":
                    raise self.source.error(number, f"a quote is left open or misplaced in {excerpt(line[position:])}")
                line, joined = f"{line}\n{more[1]}", joined + 1
                continue
            bare = match["bare"]
            if bare is None:
                fields.append(match["single"] if match["double"] is None else match["double"].replace('""', '"'))
            elif self.delimiter == " " and bare[0] in "#%" and len(fields) > 1:
                break
            else:
                fields.append(bare.strip())
            position = match.end()
        return fields

    def _guess_delimiter(self) -> str:
        """The first of tab, semicolon, comma and bar that at least half of the rows have outside quotes."""
        sample = list(islice(self.source.content(), _SAMPLE))
        lines = [_NOT_DATA.sub(lambda m: "" if m["double"] is None else "q", line).rstrip() for _, line in sample]
        if all(re.fullmatch(r"[^\s,;]+\s+[^\s,;]+\s+-?\d+(,\d+)?", line) for line in lines):
            return " "  # the only commas are decimal ones
        for delimiter in "\t;,|":
            having = [line for line in lines if delimiter in line]
            if 2 * len(having) < len(lines):
                continue
            if delimiter == "\t":
                if all(re.search(r"[,;] *\t", line) for line in having):
                    continue
                spaced_names = any(" " in field.strip() for line in having for field in line.split("\t"))
                whole = [self.source.lines[n - 1] for n, line in sample if "\t" in line]
                even = any(len({trim(line).count("\t") for line in whole}) == 1 for trim in (str, str.rstrip))
                gaps = len({len(line.split()) for line in having}) > 1
                words = any(as_number(field) is None for line in having for field in line.split()[2:])
                return "\t" if spaced_names or (even and (gaps or words)) else " "
            d = re.escape(delimiter)
            name = rf"[^\s{d}]+(?:{d}[^\s{d}]+)+"
            if all(re.fullmatch(rf"{name} +{name}", line) for line in lines):
                cause = f"the names could be separated by spaces or by '{delimiter}'"
                readings = {"split at spaces": {"delimiter": " "}, f"split at '{delimiter}'": {"delimiter": delimiter}}
                raise self.source.doubt(sample[0][0], cause, readings)
            return delimiter
        return " "
