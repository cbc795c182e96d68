"""Showing labels and other outside text without letting it act on a terminal or a document."""

from __future__ import annotations

import json
import re

_BARE = re.compile(r"""[^\s"',;|\\#%{][^\s",;|\\]*""")


def plain(text: object) -> str:
    r"""`text` with every unprintable character spelled as an escape.

    >>> print(plain("a\x1b[31m"))
    a\u001b[31m
    """
    string = str(text)
    if string.isprintable():
        return string
    return "".join(character if character.isprintable() else _escaped(character) for character in string)


def _escaped(character: str) -> str:
    """As JSON spells it. JSON leaves only the delete character as it is."""
    return r"\u007f" if character == "\x7f" else json.dumps(character)[1:-1]


def word(label: object) -> str:
    """A label as one field of a line: bare if that is unambiguous, otherwise as a JSON string.

    >>> print(word("a#b"), word("New York"))
    a#b "New York"
    """
    string = str(label)
    if string.isalnum() or (_BARE.fullmatch(string) and string.isprintable()):
        return string
    return plain(json.dumps(string, ensure_ascii=False))


def excerpt(text: object, limit: int = 40) -> str:
    """A quoted piece of input, short enough for an error message."""
    string = str(text)
    return f"'{plain(string[:limit])}{'...' if len(string) > limit else ''}'"


def counted(number: int, singular: str, plural: str | None = None) -> str:
    """
    >>> counted(1, "edge"), counted(1200, "vertex", "vertices")
    ('1 edge', '1,200 vertices')
    """
    if number == 1:
        return f"1 {singular}"
    return f"{number:,} {plural or singular + 's'}"
