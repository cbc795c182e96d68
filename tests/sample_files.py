"""One graph, a triangle with a tail, in every format, and a way to damage files."""

EDGES = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5)]


def _each(template):
    return "".join(template.format(x=x, y=y) for x, y in EDGES)


def _nodes(template):
    return "".join(template.format(x=x) for x in range(1, 6))


CLEAN = {
    "g.gr": "p cep 5 5\n" + _each("{x} {y}\n"),
    "g.col": "c note\np edge 5 5\n" + _each("e {x} {y}\n"),
    "g.edges": _each("{x} {y}\n"),
    "g.csv": "Source,Target\n" + _each("{x},{y}\n"),
    "g.tsv": "source\ttarget\n" + _each("{x}\t{y}\n"),
    "matrix.txt": "0 1 1 0 0\n1 0 1 0 0\n1 1 0 1 0\n0 0 1 0 1\n0 0 0 1 0\n",
    "g.graph": "5 5\n2 3\n1 3\n1 2 4\n3 5\n4\n",
    "g.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n5 5 5\n" + _each("{y} {x}\n"),
    "g.g6": "DxC\n",
    "g.s6": ":Da@i~\n",
    "g.gml": "graph [\n" + _nodes("node [ id {x} ]\n") + _each("edge [ source {x} target {y} ]\n") + "]\n",
    "g.graphml": '<?xml version="1.0"?>\n<graphml><graph>\n'
    + _nodes('<node id="{x}"/>\n')
    + _each('<edge source="{x}" target="{y}"/>\n')
    + "</graph></graphml>\n",
    "g.net": "*Vertices 5\n*Edges\n" + _each("{x} {y}\n"),
    "g.json": '{"nodes": [\n'
    + _nodes('{{"id": {x}}},')[:-1]
    + '],\n"edges": [\n'
    + _each('{{"source": {x}, "target": {y}}},')[:-1]
    + "]}\n",
}

PIECES = [
    *(bytes([c]) for c in b" \t\n,;\"'#%[]{}<>&*:-.019cp~\0\xff"),
    b"9" * 30,
    b"9" * 5000,
    b"1e999",
    b"\xef\xbb\xbf",
    b"source",
    b"null",
]


def damaged(data, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 0, 1, 3, 20, 1000])
        data = (
            data[:start] + rng.choice([b"", rng.choice(PIECES), data[rng.randrange(len(data) + 1) :][:30]]) + data[end:]
        )
    return data
