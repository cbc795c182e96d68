"""From distances or similarities to edges."""

import gzip
import random
import tracemalloc
from pathlib import Path

import pytest

from cluster_deletion import SimplifiedGraphWarning
from cluster_deletion.formats import InputError, read_graph
from cluster_graphs import formats
from cluster_graphs.reading import builder, source, unpacking
from cluster_graphs.reading.options import Options
from cluster_graphs.reading.source import decode
from cluster_graphs.tables import delimiters, table
from sample_files import CLEAN, EDGES, SCORES


def read(text, **options):
    return formats.parse(decode("g", text.encode()), Options(**options))


def edges_of(loaded):
    return {"".join(sorted(map(str, pair))) for pair in loaded.graph.named(loaded.graph.edges)}


@pytest.mark.parametrize("tool", SCORES)
def test_the_edges_are_the_pairs_within_the_distance_zero_included(tool):
    loaded = read(SCORES[tool], max_distance=0.1)
    assert [str(label).removeprefix("g") for label in loaded.graph.labels] == list("12345")
    assert sorted((x + 1, y + 1) for x, y in loaded.graph.edges) == EDGES
    has_only_close_pairs = tool in ("phylip with NA", "empty cells")
    assert ["keeps every pair" in warning for warning in loaded.warnings] == [True] * has_only_close_pairs
    assert "disagree" not in (loaded.note or "")


@pytest.mark.parametrize("tool", sorted(SCORES.keys() - {"empty cells", "several scores"}))
def test_distances_without_a_cutoff_are_refused_with_both_options(tool):
    with pytest.raises(InputError, match=r"--max-distance D joins the pairs at D or less, and --threshold T those at"):
        read(SCORES[tool])


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        ("a,b,NA\nb,c,\nc,d,nan\nd,e,0\n", {"max_distance": 1}, {"de"}),
        ("a\tb\t\t7\nb\tc\t1\t7\n", {"max_distance": 9}, {"bc"}),
        ("a;b;0,5\nb;c;1,5\n", {"max_distance": 1}, {"ab"}),
        ("a b {'distance': 2}\nb c {'distance': 0}\n", {"max_distance": 1}, {"bc"}),
        ("3\na\nb\t99.1\nc\tNA\t80.0\n", {"threshold": 95}, {"ab"}),
        ("3\nSquir Monk\nMouse      0.1\nChimp      0.9  0.8\n", {"max_distance": 0.5}, {"MouseSquir Monk"}),
        ("3\n10\n20 0.1\n30 0.9 0.8\n", {"max_distance": 0.5}, {"1020"}),
        ("3\ngi|1|x\ngi|2|x 0.1\ngi|3|x 0.9 0.8\n", {"max_distance": 0.5}, {"gi|1|xgi|2|x"}),
        ("#query\tb\ta\tc\na\t1\t0\t9\nb\t0\t1\t9\nc\t9\t9\t0\n", {"max_distance": 1}, {"ab"}),
        ("#query\ta\tb\na\t0\t1\nb\t1\t0\n", {"max_distance": 1}, {"ab"}),
        ("\t2\nx 1\nx 2\t0.5\n", {"max_distance": 1}, {"x 1x 2"}),
        ("0.0e0 5.0e0 7.0e0\n", {"max_distance": 1}, {"12"}),
        ("0 5 7 5 7 1\n", {"max_distance": 1}, {"12", "34"}),
        ("2\n10\n20 0.5\n", {"max_distance": 1}, {"1020"}),
        (
            "3\nE coli 1  0.0 0.1 0.9\nE coli 2  0.1 0.0 0.9\nB         0.9 0.9 0.0\n",
            {"max_distance": 0.5},
            {"E coli 1E coli 2"},
        ),
        ("from,to,weight,distance\na,b,9,1\nb,c,1,9\n", {"max_distance": 1}, {"ab"}),
        ("from,to,distance,identity\na,b,1,99\nb,c,99,1\n", {"threshold": 9}, {"ab"}),
        ("# Fields: query id, subject id, evalue, % identity\n# 1 hits\na\tb\t0\t99\n", {"threshold": 9}, {"ab"}),
        ("100 99 80\n98 100 81\n79 82 100\n", {"threshold": 95}, {"12"}),
        (
            "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 9 distance 0 ] ]",
            {"max_distance": 1},
            {"12"},
        ),
        (
            '<graphml><key id="d" for="edge" attr.name="distance"/><graph><node id="a"/><node id="b"/>'
            '<edge source="a" target="b"><data key="d">0</data><data key="weight">9</data></edge></graph></graphml>',
            {"max_distance": 1},
            {"ab"},
        ),
        ("3\na\nb 1\nc 9 9\n", {"max_distance": 1}, {"ab"}),
        ("3\na 0\nb 1 0\nc 9 9 0\n", {"max_distance": 1}, {"ab"}),
        ("distance,x,y\n1,a,b\n2,b,c\n", {"max_distance": 1}, {"ab"}),
        ("0 0.5\n0.5 0\n", {"max_distance": 1}, {"12"}),
        ("0.5,2,2,2,2,0.5\n", {"max_distance": 1}, {"12", "34"}),
        (
            "# BLASTN\n# Fields: query, subject\na\tb\t99.5\t80\t0\t0\t1\t80\t1\t80\t1e-40\t150\n",
            {"threshold": 99},
            {"ab"},
        ),
        ("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0\n3 2 4\n", {"max_distance": 1}, {"12"}),
    ],
)
def test_a_table_of_scores_is_read_as_its_program_meant(text, options, edges):
    assert edges_of(read(text, **options)) == edges


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (SCORES["mash dist"], {"threshold": 0.1}, "the diagonal shows distances"),
        (SCORES["squareform"], {"threshold": 0.1}, "the diagonal shows distances"),
        ("snp-dists 0.8\ta\tb\na\t\t1\nb\t1\t\n", {"threshold": 0.1}, "the heading 'snp-dists 0.8' shows distances"),
        ("from,to,jaccard_dist\na,b,1\n", {"threshold": 0.1}, "shows distances"),
        ("from,to,ANI\na,b,99\n", {"max_distance": 99}, "the heading 'ANI' shows similarities"),
        ("a a 100\na b 99\n", {"max_distance": 99}, "the diagonal shows similarities"),
        ("1 .9 .2\n.9 1 .4\n.2 .4 1\n", {"max_distance": 0.5}, "the diagonal shows similarities"),
        ("0 1 9\n0 0 9\n0 0 0\n", {"max_distance": 1}, "taken to pad a triangle"),
        ("a b 0\nb a 9\nb c 9\n", {"max_distance": 1}, "if zeros only pad a triangle"),
        ("a b 0.99\nb c 0.5\n", {"threshold": 90}, "keeps no pair: the scores run from 0.5 to 0.99"),
        ("a b 99\nb c 50\n", {"threshold": 0.9}, "keeps every pair that has a score: those run from 50 to 99"),
        ("a b 99\nb a 50\n", {"threshold": 90}, "keeps every pair"),
        ("a,b,NA\n", {"threshold": 90}, "keeps no pair, since none has a score"),
        ("p edge 3 2\ne 1 2 5\ne 2 3 6\n", {"threshold": 7}, "keeps no pair"),
        ("a,b,95%,300\nb,c,80%,20\n", {"threshold": 90}, "applied to column 4, since no other holds numbers"),
        ("query,target,fident,evalue\na,b,1,8\nb,c,0.1,0\n", {"threshold": 0.9}, "line 2 makes an edge, though its E"),
        (
            "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 length 3 weight 1 ] ]",
            {"max_distance": 2},
            "the attribute 'weight', and not to 'length'",
        ),
        ("a b -1\n", {"max_distance": 1}, "negative distance"),
        ("a b 1\nb c 1\n", {"max_distance": 1, "directions": "both"}, "no pair is given in both directions"),
    ],
)
def test_an_option_that_goes_against_the_file_draws_a_warning(text, options, warning):
    assert warning in "".join(read(text, **options).warnings)


@pytest.mark.parametrize(
    "text",
    [
        "a b 99\nb a 99\nb c 80\nc b 96\nc d 97\n",  # the failing direction comes first, or is missing
        ",a,b,c,d\na,100,99,0,0\nb,99,100,80,0\nc,0,96,100,97\nd,0,0,NA,100\n",
    ],
)
def test_either_direction_makes_an_edge_unless_both_are_asked_for(text):
    either, both = read(text, threshold=95), read(text, threshold=95, directions="both")
    assert (edges_of(either), edges_of(both)) == ({"ab", "bc", "cd"}, {"ab"})
    assert both.graph.order == 4
    assert "disagree on 2 pairs" in either.note and "disagree on 2 pairs" in both.note
    with pytest.raises(InputError, match="--strict refuses this direction"):
        read(text, threshold=95, strict=True)


@pytest.mark.parametrize(
    ("options", "clusters"),
    [([], ["abc"]), (["--directions", "either"], ["abc"]), (["--directions", "both"], ["ab", "c"])],
)
def test_the_command_line_takes_the_directions(cli, options, clusters):
    Path("g.tsv").write_text("a\tb\t99\nb\ta\t99\nb\tc\t80\nc\tb\t96\na\tc\t97\n")
    report = cli("solve", "g.tsv", "--threshold", 95, *options, "--json").json
    assert (report["cost"], sorted("".join(sorted(cluster)) for cluster in report["clusters"])) == (0, clusters)
    assert report["input"]["directions"] == (options[-1] if options else None)
    assert cli("solve", "g.tsv", "--threshold", 95, "--directions", "some").status == 2


def test_a_pair_that_disagrees_is_noted_though_no_pair_agrees():
    assert "disagree on 1 pair" in read("a b 80\nb a 99\n", threshold=95).note


def test_both_directions_leaves_a_triangle_and_an_undirected_graph_whole():
    assert len(read(SCORES["mash triangle"], max_distance=0.1, directions="both").graph.edges) == 5
    assert len(read(CLEAN["g.graphml"], directions="both").graph.edges) == 5
    assert edges_of(read("*Vertices 3\n*Arcs\n1 2\n2 1\n2 3\n", directions="both")) == {"12"}


def test_read_graph_takes_a_distance_and_warns(tmp_path):
    (path := tmp_path / "g").write_text(SCORES["snp-dists"])
    assert read_graph(path, max_distance=0).number_of_edges() == 1
    with pytest.warns(SimplifiedGraphWarning, match="joins the most distant pairs"):
        read_graph(path, threshold=0.1)
    with pytest.raises(ValueError, match="give one of them"):
        read_graph(path, threshold=1, max_distance=1)


@pytest.fixture
def small_chunks(monkeypatch):
    """Then a small file takes the path of a large one."""
    monkeypatch.setattr(source, "SMALL_BYTES", 16)
    monkeypatch.setattr(unpacking, "CHUNK_BYTES", 7)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode("utf-16"),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_a_file_read_in_pieces_gives_the_same_graph(tmp_path, small_chunks, save):
    for name, text in (CLEAN | SCORES).items():
        options = Options(max_distance=0.1 if name in SCORES else None)
        named = text.replace("g1", "g\xe91")
        (tmp_path / "g").write_bytes(save(named))
        assert formats.read_file(tmp_path / "g", options).graph == read(named, **vars(options)).graph


@pytest.mark.parametrize("layout", ["pairs", "matrix"])
def test_memory_follows_the_edges_kept(tmp_path, monkeypatch, layout):
    """Catches a reader that holds the text, the rows or the failed pairs: each would grow fourfold here."""
    samples = {
        source: "SMALL_BYTES _OPENING",
        unpacking: "CHUNK_BYTES",
        table: "_SAMPLE_CELLS",
        builder: "_FAILED_ARCS",
    }
    for module, names in (samples | {delimiters: "_SAMPLE_CHARACTERS", builder: "_FAILED_ARCS"}).items():
        for name in names.split():
            monkeypatch.setattr(module, name, 512)  # so that a small file is larger than every sample of it

    def peak(order):
        rng = random.Random(0)
        cells = [[f"{rng.uniform(1, 2):.6f}" for _ in range(order)] for _ in range(order)]
        if layout == "matrix":
            lines = (" ".join(row) for row in cells)
        else:
            lines = (f"g{x} g{y} {cell}" for x, row in enumerate(cells) for y, cell in enumerate(row))
        Path(tmp_path / "g").write_text("\n".join(lines))
        tracemalloc.start()
        graph = formats.read_file(tmp_path / "g", Options(max_distance=0.5)).graph
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert (graph.order, graph.edges) == (order, [])
        return most

    assert peak(160) < 2.5 * peak(80)
