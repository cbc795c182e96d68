"""Write the reference of the public Python names from their docstrings: `python_reference.py FILE`."""

from __future__ import annotations

import dataclasses
import enum
import importlib
import inspect
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from cluster_graphs.files import write_text

PUBLIC_MODULES = (
    "cluster_deletion",
    "cluster_deletion.formats",
    "cluster_deletion.trace.events",
    "cluster_oracle",
    "cluster_oracle.testing",
    "cluster_corpus",
    "cluster_cli.notebook",
)
INTRODUCTION = """# Python reference

These are all the public names. [Commands and Python](interface.md#python) shows how they fit together.
`make docs` writes this page from the docstrings, so change those and not the page."""
_WIDTH = 100  # a longer signature is given one parameter a line


def page() -> str:
    sections = [INTRODUCTION]
    for module_name in PUBLIC_MODULES:
        module = importlib.import_module(module_name)
        sections += [f"## {module_name}", _docstring(module)]
        for name in module.__all__:
            if name != "__version__":
                sections += [f"### {name}", _describe(name, getattr(module, name))]
    return "\n\n".join(sections) + "\n"


def _describe(name: str, value: Any) -> str:
    if isinstance(value, tuple):
        return f"These names: {_listed(list(value))}."
    if inspect.isfunction(inspect.unwrap(value)):
        return f"```python\n{_signature(name, value)}\n```\n\n{_docstring(value)}"
    if inspect.isclass(value):
        return _docstring(value) + _members(value)
    unqualified = re.sub(r"(\w+\.)+", "", repr(value))
    return f"The type `{unqualified}`."


def _signature(name: str, function: Callable[..., object]) -> str:
    parameters = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in parameters:
            parameters.append("*")
        parameters.append(str(parameter.replace(annotation=parameter.empty)))
    one_line = f"{name}({', '.join(parameters)})"
    if len(one_line) <= _WIDTH:
        return one_line
    return "\n".join([f"{name}(", *(f"    {parameter}," for parameter in parameters), ")"])


def _members(kind: type) -> str:
    if issubclass(kind, enum.Enum):
        return f"\n\nValues: {_listed([member.value for member in kind])}."
    if issubclass(kind, BaseException):
        return f"\n\nIt is a `{kind.__bases__[0].__name__}`."
    if dataclasses.is_dataclass(kind):
        fields = [field.name for field in dataclasses.fields(kind) if not field.name.startswith("_")]
        return f"\n\nFields: {_listed(fields)}."
    return ""


def _listed(names: list[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _docstring(value: Any) -> str:
    """As Markdown, with each example in a block of its own."""
    text = inspect.cleandoc(value.__doc__ or "")
    made_up_by_dataclass = text.startswith(f"{value.__name__}(")
    if not text or made_up_by_dataclass:
        raise ValueError(f"{value.__name__} is public, so it needs a docstring")
    paragraphs = text.split("\n\n")
    return "\n\n".join(f"```pycon\n{part}\n```" if part.startswith(">>>") else part for part in paragraphs)


if __name__ == "__main__":
    write_text(Path(sys.argv[1]), page())
