"""Puts each example rule of the tests to a default run of `check-rule`, and prints its verdict and CPU time."""

from __future__ import annotations

import argparse
import inspect
import os
import runpy
from collections.abc import Iterator
from pathlib import Path

from cluster_graphs.user_rules import UserRule
from cluster_oracle.rule_check.checker import Checker, Settings

FOLDER = Path(__file__).parent.parent / "tests" / "oracle" / "rule_check"


def example_rules() -> Iterator[UserRule]:
    """The public functions that take nothing but a graph."""
    for file in ("rules.py", "further_rules.py"):
        for name, value in runpy.run_path(str(FOLDER / file)).items():
            if inspect.isgeneratorfunction(value) and value.__code__.co_argcount == 1 and not name.startswith("_"):
                yield UserRule.of(value)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only these rules; one called x_after_b1_b2 comes after B1 and B2")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    for rule in example_rules():
        if rule.name in args.names or not args.names:
            after = rule.name.partition("_after_")[2].upper().replace("_", " ").split()
            checker = Checker(rule, after, Settings(seed=args.seed))
            start = sum(os.times()[:4])
            checker.check()
            found = checker.findings.counterexample
            size = f"{found.trial.order} vertices" if found else ""
            seconds = sum(os.times()[:4]) - start
            print(f"{rule.name:<40}{checker.findings.verdict:<20}{size:>12}{seconds:>6.0f} s", flush=True)


if __name__ == "__main__":
    main()
