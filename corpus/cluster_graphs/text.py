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
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1].replace("\x7f", r"\u007f") for c in string)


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
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"
