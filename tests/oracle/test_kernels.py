"""The kernels as plain Python and compiled, in ordinary use and at the edges of their ranges."""

import dataclasses
import importlib.util
import os
import signal
import subprocess
import sys
import threading
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from cluster_graphs.networks import as_labelled
from cluster_oracle import engines
from cluster_oracle.auto import kernels
from cluster_oracle.auto.arrays import zeros
from cluster_oracle.auto.blocks import Blocks, pairs
from cluster_oracle.auto.bound.pricing import SCALE, Pricer
from cluster_oracle.auto.kernels import annealing, clique_search, compiled, largest_first, subsets, tabu, union_find
from cluster_oracle.auto.kernels.calling import Kernel
from cluster_oracle.errors import EngineError
from cluster_oracle.judge.quick_optimum import quick_optimum
from cluster_oracle.solutions.bounds import Task
from cluster_oracle.solutions.thresholds import Thresholds
from helpers import unavailable


@pytest.fixture(autouse=True)
def built():
    if not compiled.are_compiled():
        unavailable("the compiled kernels")


@cache
def plain(name):
    spec = importlib.util.spec_from_file_location(
        f"{kernels.__name__}.plain_{name}", compiled.SOURCE_FOLDER / f"{name}.py"
    )
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def contents(argument):
    """A copy, in which a dataclass is a dict."""
    if dataclasses.is_dataclass(argument):
        return {field.name: contents(getattr(argument, field.name)) for field in dataclasses.fields(argument)}
    return argument if isinstance(argument, int | float | tuple) else np.array(argument)


@pytest.fixture
def compared(monkeypatch):
    """Every call is made both ways, and must have the same effect. Plain Python checks indices, and never wraps."""
    names, call = set(), Kernel.__call__

    def both_ways(kernel, *arguments):
        name = kernel.function.__module__.rpartition(".")[2]
        twin = getattr(plain(name), kernel.function.__name__)
        assert (kernel.is_compiled, twin.is_compiled) == (True, False)
        copies = [
            getattr(plain(name), type(each).__name__)(**contents(each))
            if dataclasses.is_dataclass(each)
            else contents(each)
            for each in arguments
        ]
        expected, result = call(twin, *copies), call(kernel, *arguments)
        assert result == expected
        np.testing.assert_equal([*map(contents, arguments)], [*map(contents, copies)])
        names.add(name)
        return result

    monkeypatch.setattr(Kernel, "__call__", both_ways)
    return names


def test_every_kernel_does_the_same_both_ways(compared):
    dense = Thresholds(small_vertices=99, subset_blocks=0, dense_degree=0, pricing_nodes=2, annealing_moves=10)
    engines.run("auto", Task(as_labelled(nx.gnp_random_graph(14, 0.5, seed=1))), lambda _: None)
    engines.run(
        "auto", Task(as_labelled(nx.complement(nx.cycle_graph(7))), certify=True, thresholds=dense), lambda _: None
    )
    wider_than_a_word = Blocks.of_twins(70, nx.gnp_random_graph(70, 0.98, seed=1).edges)
    duals = np.random.default_rng(0).uniform(20, 30, len(wider_than_a_word))
    Pricer(wider_than_a_word).price(duals, 5)
    Pricer(wider_than_a_word).price(duals, 5, regions=np.arange(len(duals)) % 3 - 1)
    quick_optimum(10, list(nx.petersen_graph().edges))
    assert compared == set(compiled.KERNELS)


def test_largest_first_takes_its_most_vertices(compared):
    order = largest_first.MOST_VERTICES
    clique = list(combinations(range(order), 2))
    assert quick_optimum(order, clique[:-1]) == order - 2
    assert quick_optimum(order, [(x, x + 1) for x in range(order - 1)]) == order // 2 - 1
    assert quick_optimum(order + 1, clique) is None


OVERFLOW = """
from cluster_oracle.auto.arrays import zeros
from cluster_oracle.auto.kernels import subsets
component = subsets.Component(zeros(1), weights=zeros(1) + 2**33, tag=1 << 32, budget=100)
subsets.cluster(component, subsets.Memo(1, zeros(2), zeros(2), zeros(2)), 1, zeros(1))
"""


def test_the_comparison_notices_an_integer_that_leaves_its_range(compared):
    with pytest.raises(ValueError, match="invalid value"):
        exec(OVERFLOW)


def test_subsets_takes_its_most_blocks_and_vertices(compared):
    order = subsets.MOST_BLOCKS
    partners = np.array([1 << (v ^ 1) for v in range(order)])
    component = subsets.Component(partners, np.full(order, 2**26 - 1), tag=(2**31 - 1) << order, budget=10**6)
    memo, clusters = subsets.Memo(16, zeros(2**16), zeros(2**16), zeros(2**16)), zeros(order)
    count = subsets.cluster(component, memo, 2**order - 1, clusters)
    assert clusters[:count].tolist() == [0b11 << v for v in range(0, order, 2)]


def test_annealing_takes_its_most_vertices_and_its_largest_state(compared):
    weights = np.array([2**30, 2**30 - 1])
    graph = annealing.Graph(2, np.array([0, 1, 2]), np.array([1, 0]), weights, np.zeros(2))
    sizes, first = np.array([*weights, 0, 0]), np.array([0, 1, -1, -1])
    partition = annealing.Partition(4, np.arange(2), np.full(2, -1), np.full(2, -1), first, sizes, np.zeros(4))
    annealing.anneal(graph, partition, annealing.Scratch(zeros(4), zeros(4), random=2**62 - 1), 50, 1.0)
    assert sizes.max() == 2**31 - 1


def two_blocks(*sizes):
    return Blocks([list(range(sizes[0])), list(range(sizes[0], sum(sizes)))], [{1}, {0}], [0, 0])


@pytest.mark.parametrize("dual", [0, 1e30])
def test_the_clique_search_takes_its_most_vertices_at_any_price(dual):
    most = clique_search.MOST_VERTICES
    feasible = Pricer(two_blocks(most - 1, 1)).price(np.full(2, dual), 10**6)
    assert feasible.total >= pairs(most)
    assert max(feasible.prices) <= clique_search.MOST_PRICE
    with pytest.raises(EngineError, match="more than 10,000 vertices"):
        Pricer(two_blocks(most, 1))


def test_padding_a_block_for_root_after_root_keeps_its_price_in_range(compared):
    """Each spoke pads the hub again. With no limit, its price would pass 2^62."""
    network = nx.Graph()
    for spoke in range(40):
        rim = nx.relabel_nodes(nx.gnp_random_graph(12, 0.7, seed=spoke), lambda x, spoke=spoke: 1 + 12 * spoke + x)
        network.add_edges_from([*rim.edges, *((0, x) for x in rim)])
    blocks = Blocks.of_twins(len(network), network.edges)
    feasible = Pricer(blocks).price(np.zeros(len(blocks)), 1)
    assert feasible.padded
    assert max(feasible.prices) <= clique_search.MOST_VERTICES * SCALE
    prices = feasible.as_step()["prices"]
    for clique in nx.enumerate_all_cliques(network):
        assert sum(prices[x] for x in clique) >= pairs(len(clique)) * SCALE


def test_a_compiled_kernel_refuses_an_array_of_the_wrong_type():
    with pytest.raises(ValueError, match="dtype mismatch"):
        union_find.unite(1, np.zeros(1, np.int32), zeros(1), 1, zeros(1))


def test_a_kernel_lets_other_threads_run():
    """The walks write to `found` one after another, and this thread sees them part of the way."""
    walks = 2000
    graph = tabu.Graph(2, zeros(3), zeros(0), np.ones(2), np.zeros(2))
    walk = tabu.Walk(zeros(2), zeros(2), np.zeros(2), np.zeros(2))
    starts, found = tabu.Starts(zeros(walks + 1), zeros(0), np.full(walks, -1)), zeros(2 * walks)
    thread = threading.Thread(target=tabu.search, args=(graph, walk, starts, 5_000, (0, walks), found))
    seen = set()
    thread.start()
    while thread.is_alive():
        seen.add((bool(found[0]), bool(found[-1])))
    assert (True, False) in seen


if os.environ.get("CLUSTER_DELETION_CHECK_KERNELS"):

    def test_a_checked_build_stops_at_an_overrun_and_at_an_overflow():
        with pytest.raises(IndexError):
            union_find.unite(2, zeros(1), zeros(1), 1, zeros(1))
        assert subprocess.run([sys.executable, "-c", OVERFLOW]).returncode == -signal.SIGABRT


def test_an_easy_graph_loads_only_what_it_needs():
    program = """
import sys
from cluster_graphs.labelled import LabelledGraph
from cluster_oracle import engines
from cluster_oracle.solutions.bounds import Task
for order, certify in ((5, False), (15, False), (15, True)):
    cycle = LabelledGraph.numbered(order, [(x, (x + 1) % order) for x in range(order)])
    engines.run("auto", Task(cycle, certify=certify), lambda _: None)
    print(*sorted({"cython", "numpy", "networkx"} & set(sys.modules)))
"""
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert loaded.splitlines() == ["", "", "numpy"]
