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

# The same graph again, as the pairs at distance 0.1 or less. Items 1 and 2 are identical.
ITEMS = ["g1", "g2", "g3", "g4", "g5"]
DISTANCES = [
    [0, 0, 0.02, 0.3, 0.4],
    [0, 0, 0.02, 0.3, 0.4],
    [0.02, 0.02, 0, 0.1, 0.5],
    [0.3, 0.3, 0.1, 0, 0.05],
    [0.4, 0.4, 0.5, 0.05, 0],
]


def _pairs(template):
    return "".join(
        template.format(x=x, y=y, d=DISTANCES[i][j]) for i, x in enumerate(ITEMS) for j, y in enumerate(ITEMS)
    )


def _rows(delimiter, cells=lambda i, row: row, name="{}"):
    rows = ([name.format(ITEMS[i]), *map(str, cells(i, row))] for i, row in enumerate(DISTANCES))
    return "".join(delimiter.join(row) + "\n" for row in rows)


SCORES = {
    "mash dist": _pairs("{x}\t{y}\t{d}\t0\t900/1000\n"),
    "mash dist -t": "#query\t" + "\t".join(ITEMS) + "\n" + _rows("\t"),
    "mash triangle": "\t5\n" + _rows("\t", lambda i, row: row[:i]),
    "snp-dists": "snp-dists 0.8.2\t" + "\t".join(ITEMS) + "\n" + _rows("\t"),
    "phylip square": "    5\n" + _rows(" ", name="{:10}"),
    "phylip wrapped": "    5\n" + _rows(" ", lambda i, row: [*row[:3], "\n", *row[3:]]),
    "phylip upper": "5\n" + _rows(" ", lambda i, row: row[i + 1 :]),
    "phylip with diagonal": "5\n" + _rows(" ", lambda i, row: row[: i + 1]),
    "phylip with NA": "5\n" + _rows("\t", lambda i, row: ["NA" if d > 0.2 else d for d in row[:i]]),
    "empty cells": "," + ",".join(ITEMS) + "\n" + _rows(",", lambda i, row: ["" if d > 0.2 else d for d in row]),
    "lower half": "," + ",".join(ITEMS) + "\n" + _rows(",", lambda i, row: row[:i] + ["NA"] * (5 - i)),
    "R write.table": '"' + '" "'.join(ITEMS) + '"\n' + _rows(" ", name='"{}"'),
    "pandas stack": ",,0\n" + _pairs("{x},{y},{d}\n"),
    "pandas reset_index": "level_0,level_1,0\n" + _pairs("{x},{y},{d}\n"),
    "several scores": "ref,query,p,distance,shared\n" + _pairs("{x},{y},0,{d},900\n"),
    "squareform": "".join(" ".join(f"{d:.18e}" for d in row) + "\n" for row in DISTANCES),
    "pdist": "".join(f"{d}\n" for i, row in enumerate(DISTANCES) for d in row[i + 1 :]),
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
