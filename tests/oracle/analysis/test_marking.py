import networkx as nx

from cluster_deletion.graph import largest_conflict_count
from cluster_deletion.layers import Layers
from cluster_deletion.variants import LayersAsPrinted
from cluster_oracle.analysis import marking
from cluster_oracle.analysis.canonical import canonical
from helpers import from_corpus, reference_graph


def test_canonical_forms_separate_exactly_the_atlas():
    atlas = nx.graph_atlas_g()
    forms = [canonical([0] * len(g), list(g.edges)) for g in atlas]
    mirrored = [canonical([0] * len(g), [(len(g) - 1 - x, len(g) - 1 - y) for x, y in g.edges]) for g in atlas]
    assert forms == mirrored
    assert len(set(forms)) == len(atlas)


def test_marking_as_printed_breaks_the_bound_on_p_and_ours_does_not():
    g = from_corpus("marking-witness")
    for reading, broken in ((LayersAsPrinted, True), (Layers, False)):
        survey = marking.Survey()
        survey.examine(reading(g.graph, g.path("2 7 8")))
        assert bool(survey.violations) == broken


def test_growing_finds_the_same_graphs_as_filtering_the_atlas():
    level = {marking.ONE_VERTEX}
    for order in range(2, 8):
        level = marking.extensions(sorted(level))
        connected = (g for g in nx.graph_atlas_g() if len(g) == order and nx.is_connected(g))
        assert len(level) == sum(largest_conflict_count(reference_graph(g)) <= 3 for g in connected)
