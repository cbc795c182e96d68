"""GraphML in any namespace, read with expat, which gives line numbers and lets entities be refused."""

from __future__ import annotations

from xml.parsers import expat

from ..text import excerpt
from .builder import Builder
from .declared import Link, add_links, add_node
from .source import Source


def read(source: Source, builder: Builder) -> None:
    add_links(source, builder, Reader(source, builder).read_links())


class Reader:
    def __init__(self, source: Source, builder: Builder) -> None:
        self.source, self.builder = source, builder
        self.parser = expat.ParserCreate("utf-8")
        self.blank_lines = source.line_at(len(source.text) - len(source.text.lstrip())) - 1
        self.open: list[str] = []
        self.links: list[Link] = []
        self.directed: bool | None = None  # None until the graph opens
        self.weight_keys = {"weight"}
        self.key_is_weight = False
        self.default_weight: str | None = None
        self.text: list[str] | None = None  # collects a weight

    def read_links(self) -> list[Link]:
        """Add the nodes, and return the edges."""
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.EntityDeclHandler = self.parser.SkippedEntityHandler = self.refuse_entity
        try:
            self.parser.Parse(self.source.text.lstrip().encode(errors="replace"), True)
        except expat.ExpatError as error:
            cause = f"the XML is malformed or cut short: {expat.ErrorString(error.code)}"
            raise self.source.error(error.lineno + self.blank_lines, cause) from None
        if self.directed is None:
            raise self.source.error(1, "there is no <graph> element in this XML file")
        return self.links

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.blank_lines

    def refuse_entity(self, name: str, *_: object) -> None:
        raise self.source.error(
            self.line, f"XML entities such as {excerpt(name)} are not expanded; write their text out"
        )

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2] if ":" in tag else tag
        parent = self.open[-1] if self.open else None
        get = attributes.get
        if parent == "data":  # foreign content, such as a drawing
            tag = "data"
        elif tag == "edge" and parent == "graph":
            directed = attributes["directed"] in ("true", "1") if "directed" in attributes else bool(self.directed)
            line = self.parser.CurrentLineNumber + self.blank_lines
            self.links.append((line, get("source"), get("target"), get("weight", self.default_weight), directed))
        elif tag == "node" and parent == "graph":
            add_node(self.source, self.builder, self.line, get("id"))
        elif parent is None and tag not in ("graphml", "graph"):
            raise self.source.error(self.line, f"this XML file is not GraphML: its root is {excerpt(tag)}")
        elif tag == "graph":
            if self.directed is not None:
                raise self.source.error(self.line, "the file holds several or nested graphs, and one is expected")
            self.directed = get("edgedefault") == "directed"
        elif tag in ("hyperedge", "edge", "node"):
            raise self.source.error(self.line, f"a <{tag}> cannot be read here: only a <graph>'s nodes and edges can")
        elif tag == "key":
            self.key_is_weight = get("attr.name", "").lower() == "weight" and get("for", "all") in ("edge", "all")
            if self.key_is_weight:
                self.weight_keys.add(get("id", ""))
        elif (tag == "default" and self.key_is_weight) or (parent == "edge" and get("key") in self.weight_keys):
            self.text = []
            self.parser.CharacterDataHandler = self.text.append
        self.open.append(tag)

    def end(self, _: str) -> None:
        tag = self.open.pop()
        if self.text is not None:
            weight = "".join(self.text).strip() or None
            self.text = self.parser.CharacterDataHandler = None
            if tag == "default":
                self.default_weight = weight
            elif self.links:
                line, x, y, _weight, directed = self.links[-1]
                self.links[-1] = line, x, y, weight, directed
