"""The option --with-rule, which puts a user's rules in front of a branching algorithm's own."""

from __future__ import annotations

import argparse
from collections.abc import Iterable

from cluster_graphs.user_rules import UserRule
from cluster_oracle.engines import BRANCHING_ENGINES

from .common import UsageError
from .paths import rule_source
from .signals import Alarm


def add_rule_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--with-rule",
        type=rule_source,
        action="append",
        default=[],
        metavar="FILE.py:NAME",
        help="try this rule of your own before the algorithm's; may be repeated",
    )


def load_rules(args: argparse.Namespace, alarm: Alarm | None = None) -> tuple[UserRule, ...]:
    def load() -> tuple[UserRule, ...]:
        return tuple(map(UserRule.load, args.with_rule))

    return alarm.run("loading your rules", load) if alarm and args.with_rule else load()


def require_branching(args: argparse.Namespace, engines: Iterable[str]) -> None:
    if args.with_rule and not set(engines) & set(BRANCHING_ENGINES):
        raise UsageError(f"--with-rule needs a branching engine: {', '.join(BRANCHING_ENGINES)}")
