import json
import subprocess
import sys

from helpers import ROOT


def test_the_benchmark_runs_every_method_and_notices_a_wrong_optimum(tmp_path):
    (tmp_path / "g.gr").write_text("p cep 4 4\n1 2\n2 3\n1 3\n3 4\n")
    (tmp_path / "optima.csv").write_text("file,optimum\ng.gr,2\n")
    command = [sys.executable, ROOT / "scripts" / "bench.py", tmp_path, "--out", tmp_path / "out", "--time-limit", "90"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert (run.returncode, "DISAGREEMENT on g.gr" in run.stdout) == (1, True)
    results = json.loads((tmp_path / "out" / "results.json").read_text())
    assert {method: runs["g.gr"]["cost"] for method, runs in results.items()} == dict.fromkeys(
        ["auto", "RC2", "HiGHS", "CP-SAT"], 1
    )
    assert (tmp_path / "out" / "solved.png").read_bytes().startswith(b"\x89PNG")
