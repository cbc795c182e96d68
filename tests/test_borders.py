"""Who may import whom. Imports inside functions count, and so does whatever they import in turn."""

import ast
import importlib.util
import subprocess
import sys

import networkx as nx
import pytest

from helpers import ROOT

SOLVERS = ("pysat", "pulp", "highspy", "ortools")
PAPER = tuple(
    f"cluster_deletion.{name}"
    for name in ("rules", "stages", "search", "algorithms", "graph", "layers", "almost_clique")
)
PACKAGES = ("cluster_graphs", "cluster_corpus", "cluster_deletion", "cluster_oracle", "cluster_cli")


@pytest.fixture(scope="module")
def imports():
    graph = nx.DiGraph()
    tops = ("reference", "corpus", "crosscheck")
    paths = (path.relative_to(ROOT / top) for top in tops for path in (ROOT / top).rglob("*.py"))
    sources = {".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in paths}
    for top in tops:
        for path in (ROOT / top).rglob("*.py"):
            parts = path.relative_to(ROOT / top).with_suffix("").parts
            module, package = ".".join(parts).removesuffix(".__init__"), ".".join(parts[:-1])
            graph.add_node(module)
            for node in ast.walk(ast.parse(path.read_text())):
                if isinstance(node, ast.Import):
                    graph.add_edges_from((module, alias.name) for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
                    names = (f"{base}.{alias.name}" for alias in node.names)
                    graph.add_edges_from((module, name if name in sources else base) for name in names)
    return graph


def reached(imports, start, forbidden):
    def within(name, prefixes):
        return any(name == prefix or name.startswith(prefix + ".") for prefix in prefixes)

    sources = [name for name in imports if within(name, [start])]
    assert sources
    return {name for source in sources for name in nx.descendants(imports, source) if within(name, forbidden)}


@pytest.mark.parametrize(
    ("start", "forbidden"),
    [
        *((name, (*SOLVERS, *PACKAGES[i + 1 :])) for i, name in enumerate(PACKAGES[:3])),
        ("cluster_oracle.certificates", (*SOLVERS, "numpy", "cluster_oracle.auto")),
        ("cluster_oracle.engines.encodings", ("cluster_oracle",)),
        ("cluster_oracle.engines.integer_program", ("cluster_oracle",)),
        ("cluster_oracle.engines.ilp", ("cluster_oracle.engines.encodings", "pysat")),
        ("cluster_oracle.engines.sat", ("cluster_oracle.engines.integer_program", "pulp", "highspy")),
        ("cluster_oracle.exchange.drat", ("pysat.solvers", "cluster_oracle.engines.sat")),
        *((name, ("cluster_deletion.by_cluster",)) for name in PAPER),
        *(
            (f"cluster_oracle.{name}", ("cluster_deletion",))
            for name in (
                "solutions",
                "engines.encodings",
                "engines.exact",
                "exchange",
                "auto",
                "replay",
                "certificates",
                "engines.sat",
                "engines.ilp",
                "engines.brute",
            )
        ),
    ],
)
def test_a_border_holds(imports, start, forbidden):
    assert reached(imports, start, forbidden) == set()


def test_imports_run_in_no_circle(imports):
    assert list(nx.simple_cycles(imports)) == []


def test_only_the_main_module_of_the_oracle_knows_the_command_line(imports):
    upwards = {x for x, y in imports.edges if y.startswith("cluster_cli") and not x.startswith("cluster_cli")}
    assert upwards == {"cluster_oracle.__main__"}


def test_a_crossing_would_be_seen(imports):
    assert "cluster_deletion.rules.b4" in reached(imports, "cluster_oracle.verify", PAPER)


def test_checking_a_certificate_loads_no_solver():
    arguments = ["check", "counterexample", "--certificate", str(ROOT / "tests/samples/certificate-v1.json")]
    code = f"import sys; from cluster_cli.main import main; assert main({arguments}) == 0; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not set(loaded) & {*SOLVERS, *PAPER, "numpy"}
