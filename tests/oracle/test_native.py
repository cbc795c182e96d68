"""The inner loops as plain Python and as machine code, and a cache in every state."""

import errno
import json
import os
import shutil
import subprocess
import sys
from contextlib import suppress

import networkx as nx
import numpy as np
import psutil
import pytest

from cluster_graphs.networks import as_labelled
from cluster_oracle import engines
from cluster_oracle.auto import native
from cluster_oracle.auto.blocks import Blocks
from cluster_oracle.auto.bound.pricing import Pricer
from cluster_oracle.auto.kernels import union_find
from cluster_oracle.auto.native import Kernel, cache, library
from cluster_oracle.auto.native.library import KERNELS, LIBRARY, Library
from cluster_oracle.judge.quick_optimum import quick_optimum
from cluster_oracle.solutions.bounds import Task
from cluster_oracle.solutions.thresholds import Thresholds
from helpers import COMMAND, is_gone, wait_for

QUICKEST = "union_find"


@pytest.fixture(scope="module")
def object_code():
    native.compile_all()
    return {name: cache.load(name) for name in KERNELS}


@pytest.fixture
def folder(object_code, tmp_path, monkeypatch):
    """A full cache of this test's own."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    for name, code in object_code.items():
        cache.store(name, code)
    return cache.folders()[0]


def file_of(folder, name):
    [path] = folder.glob(f"{name}-*")
    return path


def copied(argument):
    if isinstance(argument, tuple):
        return tuple.__new__(type(argument), map(copied, argument))
    return argument if isinstance(argument, int | float) else np.array(argument)


def test_every_kernel_does_the_same_as_plain_python_and_as_machine_code(object_code, monkeypatch):
    """Plain Python checks indices and never wraps around, so this also finds an overrun or an overflow."""
    compared, call = set(), Kernel.__call__

    def both_ways(kernel, *arguments):
        twin = copied(arguments)
        expected, result = kernel.interpreted(*twin), call(kernel, *arguments)
        assert expected is None or result == expected
        np.testing.assert_equal(copied(arguments), twin)
        compared.add(kernel.function.__module__.rpartition(".")[2])
        return result

    monkeypatch.setattr(Kernel, "__call__", both_ways)
    dense = Thresholds(small_vertices=99, subset_blocks=0, dense_degree=0, pricing_nodes=2, annealing_moves=10)
    engines.run("auto", Task(as_labelled(nx.gnp_random_graph(14, 0.5, seed=1))), lambda _: None)
    engines.run(
        "auto", Task(as_labelled(nx.complement(nx.cycle_graph(7))), certify=True, thresholds=dense), lambda _: None
    )
    wider_than_a_word = Blocks.of_twins(70, nx.gnp_random_graph(70, 0.98, seed=1).edges)
    Pricer(wider_than_a_word).price(np.random.default_rng(0).uniform(20, 30, len(wider_than_a_word)), 5)
    quick_optimum(10, list(nx.petersen_graph().edges))
    assert LIBRARY.missing() == []
    assert compared == set(KERNELS)


def test_machine_code_refuses_an_array_of_the_wrong_type(object_code):
    with pytest.raises(TypeError, match="expected Ints"):
        union_find.unite(1, np.zeros(1, np.int32), np.zeros(1, int), 1, np.zeros(1, int))


DAMAGE = {
    "emptied": lambda path: path.write_bytes(b""),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:-40]),
    "one digit changed": lambda path: path.write_text(path.read_text().replace("000000", "000100", 1)),
    "not text": lambda path: path.write_bytes(b"\xff\xfe\0 \x80"),
    "another kernel's": lambda path: shutil.copy(file_of(path.parent, "tabu"), path),
    "a folder": lambda path: (path.unlink(), path.mkdir()),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_never_loaded(folder, damage):
    DAMAGE[damage](file_of(folder, QUICKEST))
    assert Library().missing() == [QUICKEST]


def test_a_damaged_file_is_named_and_replaced(folder):
    path = file_of(folder, QUICKEST)
    path.write_bytes(b"")
    first = Library()
    first.start_compiling()
    first.wait_for_progress()
    assert [(str(path) in note.text, note.is_warning) for note in first.notes] == [(True, True)]
    assert first.missing() == Library().missing() == []


def test_a_kernel_is_finished_from_the_functions_that_a_killed_compiler_left(folder):
    file_of(folder, QUICKEST).unlink()
    program = f"""
import importlib
from cluster_oracle.auto.kernels import {QUICKEST}
from cluster_oracle.auto.native import compiler
compiler.object_code("{QUICKEST}")  # it stores only the functions
importlib.reload({QUICKEST})
compiler._OPTIONS = None  # so that compiling any function again would fail
compiler.main(["{QUICKEST}"])
"""
    subprocess.run([sys.executable, "-c", program], check=True, capture_output=True)
    assert (Library().missing(), file_of(folder, QUICKEST).suffix) == ([], ".kernel")


def test_a_cache_is_used_without_writing_to_it(folder, monkeypatch):
    monkeypatch.setattr(cache, "write_text", None)
    monkeypatch.setattr(library, "_start_compiler", None)
    before = folder.stat().st_mtime_ns
    reader = Library()
    reader.start_compiling()
    assert (reader.missing(), list(reader.notes), folder.stat().st_mtime_ns) == ([], [], before)


def test_a_full_disk_sends_the_code_to_the_users_own_cache(object_code, tmp_path, monkeypatch):
    def write_text(path, text):
        if not path.is_relative_to(tmp_path / "home"):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        real_write_text(path, text)

    real_write_text = cache.write_text
    monkeypatch.setattr(cache, "write_text", write_text)
    monkeypatch.setattr(cache, "_PACKAGES_OWN", tmp_path / "package")
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    cache.store(QUICKEST, object_code[QUICKEST])
    assert cache.load(QUICKEST) == object_code[QUICKEST]
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "elsewhere"))
    with pytest.raises(OSError, match=r"package: No space.*elsewhere.*No space"):
        cache.store(QUICKEST, object_code[QUICKEST])


def test_code_that_cannot_be_kept_is_still_used_and_the_user_is_told(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    monkeypatch.setattr(library, "KERNELS", [QUICKEST])
    homeless = Library()
    homeless.start_compiling()
    homeless.wait_for_compiler()
    assert homeless.missing() == []
    assert ["cannot be kept" in warning for warning in homeless.warnings] == [True]


def solve_first(tmp_path):
    """The command with an empty cache, on a graph that is easy, but not solved before the compiler starts."""
    network = nx.ring_of_cliques(400, 4)
    nx.add_cycle(network, range(1600, 1605))  # or the colouring would settle it
    network.add_edge(0, 1600)
    nx.write_edgelist(network, tmp_path / "graph", data=False)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    command = [*COMMAND, "solve", "graph", "--json", "--certificate", "proof.json"]
    return subprocess.Popen(
        command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def test_a_broken_compiler_costs_only_time(tmp_path, monkeypatch):
    (tmp_path / "site" / "numba").mkdir(parents=True)
    (tmp_path / "site" / "numba" / "__init__.py").write_text("raise ImportError('numba needs another numpy')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)
    out, err = solve_first(tmp_path).communicate()
    assert json.loads(out)["status"] == "optimal"
    assert "could not be compiled: ImportError: numba needs another numpy" in err


def test_a_first_run_says_that_it_compiles_leaves_progress_and_takes_the_compiler_with_it(tmp_path):
    def compilers():
        return [child for child in psutil.Process(run.pid).children(True) if "compiler" in " ".join(child.cmdline())]

    with solve_first(tmp_path) as run:
        [compiler] = wait_for(compilers)
        out, err = run.communicate()
    assert (run.returncode, json.loads(out)["cost"], "compiling" in err) == (0, 404, True)
    assert list((tmp_path / "cache").rglob("*.kernel"))
    with suppress(psutil.NoSuchProcess):
        compiler.suspend()  # so that it cannot end by finishing its work
    assert wait_for(lambda: is_gone(compiler.pid))


def test_an_easy_graph_loads_only_what_it_needs(object_code):
    program = """
import sys
from cluster_graphs.labelled import LabelledGraph
from cluster_oracle import engines
from cluster_oracle.solutions.bounds import Task
for order, certify in ((5, False), (15, False), (15, True)):
    cycle = LabelledGraph.numbered(order, [(x, (x + 1) % order) for x in range(order)])
    engines.run("auto", Task(cycle, certify=certify), lambda _: None)
    print(*sorted({"llvmlite", "numpy", "numba", "networkx"} & set(sys.modules)))
"""
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert loaded.splitlines() == ["", "llvmlite", "llvmlite numpy"]
