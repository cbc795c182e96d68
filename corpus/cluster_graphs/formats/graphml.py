"""GraphML in any namespace, read with expat, which gives line numbers and lets entities be refused."""

from __future__ import annotations

from xml.parsers import expat

from ..reading.builder import Builder
from ..reading.source import Source
from ..text import excerpt
from .declared import Link, ScoreAttribute, add_links, add_node


def read(source: Source, builder: Builder) -> None:
    reader = Reader(source, builder)
    add_links(source, builder, reader.read_links())
    if reader.names:
        names = [reader.names.get(x, str(label)) for label, x in builder.index.items()]
        if len(set(names)) == len(names):
            builder.display_names = names


class Reader:
    """Of all the data that the file may hold, only an edge's score and a node's `name` are collected."""

    def __init__(self, source: Source, builder: Builder) -> None:
        self.source = source
        self.builder = builder
        self.parser = expat.ParserCreate("utf-8")
        self.blank_lines = source.line_at(len(source.text) - len(source.text.lstrip())) - 1
        self.open: list[str] = []
        self.links: list[Link] = []
        self.names: dict[int, str] = {}
        self.directed: bool | None = None  # None until the graph opens
        self.edge_keys: dict[str, str] = {}  # the names of the edges' attributes, by the id of their key
        self.defaults: dict[str, str | None] = {}  # by the id of a key
        self.last_key = ""
        self.wanted_keys: set[tuple[str, str]] = set()  # each with the element that it is for
        self.weight_name = "weight"
        self.default_weight: str | None = None
        self.text: list[str] | None = None  # collects a weight or a name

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
        cause = f"XML entities such as {excerpt(name)} are not expanded; write their text out"
        raise self.source.error(self.line, cause)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        parent = self.open[-1] if self.open else None
        get = attributes.get
        if parent == "data":  # foreign content, such as a drawing
            tag = "data"
        elif tag == "edge" and parent == "graph":
            directed = attributes["directed"] in ("true", "1") if "directed" in attributes else bool(self.directed)
            line = self.parser.CurrentLineNumber + self.blank_lines
            weight = get(self.weight_name, self.default_weight)
            self.links.append((line, get("source"), get("target"), weight, directed))
        elif tag == "node" and parent == "graph":
            add_node(self.source, self.builder, self.line, get("id"))
        elif (parent, get("key")) in self.wanted_keys or tag == "default":
            self.text = []
            self.parser.CharacterDataHandler = self.text.append
        else:
            self.start_structure(tag, parent, attributes)
        self.open.append(tag)

    def start_structure(self, tag: str, parent: str | None, attributes: dict[str, str]) -> None:
        if parent is None and tag not in ("graphml", "graph"):
            raise self.source.error(self.line, f"this XML file is not GraphML: its root is {excerpt(tag)}")
        if tag in ("hyperedge", "edge", "node"):
            raise self.source.error(self.line, f"a <{tag}> cannot be read here: only a <graph>'s nodes and edges can")
        if tag == "graph":
            if self.directed is not None:
                raise self.source.error(self.line, "the file holds several or nested graphs, and one is expected")
            self.directed = attributes.get("edgedefault") == "directed"
            self.choose_weight()
        elif tag == "key":
            self.last_key = attributes.get("id", "")
            name, owner = attributes.get("attr.name", ""), attributes.get("for", "all")
            if name and owner in ("edge", "all"):
                self.edge_keys[self.last_key] = name
            if name.lower() == "name" and owner in ("node", "all"):
                self.wanted_keys.add(("node", self.last_key))

    def choose_weight(self) -> None:
        """The keys come before the graph. One name may have a key for each type, and `weight` needs none."""
        names = list(dict.fromkeys(self.edge_keys.values()))
        self.weight_name = ScoreAttribute(self.builder).choose(names) or "weight"
        keys = [key for key, name in self.edge_keys.items() if name.lower() == self.weight_name.lower()]
        self.wanted_keys.update(("edge", key) for key in keys or [self.weight_name])
        self.default_weight = next((self.defaults[key] for key in keys if key in self.defaults), None)

    def end(self, _: str) -> None:
        tag = self.open.pop()
        if self.text is None:
            return
        text = "".join(self.text).strip() or None
        self.text = self.parser.CharacterDataHandler = None
        if tag == "default":
            self.defaults[self.last_key] = text
        elif self.open[-1] == "edge":
            line, x, y, _weight, directed = self.links[-1]
            self.links[-1] = line, x, y, text, directed
        elif self.open[-1] == "node" and text:
            self.names[len(self.builder.index) - 1] = text
