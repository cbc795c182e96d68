"""Judge the test port under every tie-break: once without a slip, and once with each.

    python scripts/judge_ports.py [--orders A,B] [--slips A,B] [--seed N] [--processes]

A cell gives the exit status of `judge --trace`, and after how many graphs. The honest port must get 0 and every slip 1.
There are two exceptions, where a tie-break never runs the faulty code. `high-degree` never marks, so the honest port
and the slips in the unseen cases get 3. The `low-` orders avoid the two optional cases, whose slips get 0.
The port is called in this process, which is several times quicker, unless --processes is given.
"""

from __future__ import annotations

import argparse
import contextlib
import importlib
import io
import json
import sys
import tempfile
from pathlib import Path

from cluster_cli.main import main as cluster_deletion

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
port = importlib.import_module("ports.port")
in_process = importlib.import_module("ports.in_process")


HONEST = "none"
NEVER_MARKS = "high-degree"


def judged(order: str, slip: str, args: argparse.Namespace) -> tuple[int, int]:
    """The exit status, and the number of graphs that were tried."""
    command = [sys.executable, str(port.__file__), "--order", order]
    if slip != HONEST:
        command += ["--slip", slip]
    with contextlib.ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        options = ["--trace", "--json", "--shrink-limit", "0", "--seed", str(args.seed), "--failures", folder]
        if not args.processes:
            stack.enter_context(in_process.running_in_process())
            options += ["--jobs", "1"]
        output = stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
        errors = stack.enter_context(contextlib.redirect_stderr(io.StringIO()))
        status = cluster_deletion(["judge", *options, "--", *command])
    if not output.getvalue():
        sys.exit(errors.getvalue())
    return status, len(json.loads(output.getvalue())["cases"])


def is_expected(order: str, slip: str, status: int) -> bool:
    if slip in ("second-one-path", "c-in-one-cluster") and order.startswith("low-"):
        return status in (0, 1)
    if order == NEVER_MARKS:
        return status == 3 if slip == HONEST else status in (1, 3)
    return status == (0 if slip == HONEST else 1)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--orders", default=",".join(port.ORDERS))
    parser.add_argument("--slips", default=",".join([HONEST, *port.SLIPS]))
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--processes", action="store_true")
    args = parser.parse_args()

    orders = args.orders.split(",")
    print(f"columns: {', '.join(orders)}")
    surprises = []
    for slip in args.slips.split(","):
        print(f"{slip:22}", end="")
        for order in orders:
            status, graphs = judged(order, slip, args)
            print(f" {status} @{graphs:<4}", end="", flush=True)
            if not is_expected(order, slip, status):
                surprises.append(f"{slip} under {order}")
        print()
    print(f"not as expected: {', '.join(surprises)}" if surprises else "all as expected")
    return 1 if surprises else 0


if __name__ == "__main__":
    sys.exit(main())
