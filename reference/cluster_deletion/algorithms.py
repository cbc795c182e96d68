"""The three algorithms, each an order in which to try the rules."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from .branching import Branching
from .choice import Chooser
from .graph import Graph
from .rules.b1 import rule_b1, rule_b1_as_printed
from .rules.b2 import rule_b2
from .rules.b3 import rule_b3
from .rules.b4 import rule_b4
from .rules.b5 import rule_b5
from .rules.p3 import rule_p3

RuleFunction = Callable[[Graph, Chooser], Branching | None]

_RULES: dict[str, tuple[RuleFunction, ...]] = {
    "tsur": (rule_b1, rule_b2, rule_b5, rule_b4),
    "bocker-damaschke": (rule_b1, rule_b2, rule_b3, rule_b4),
    "p3": (rule_p3,),
}
# Deliberately unsafe replacements, by name.
VARIANTS: dict[str, dict[RuleFunction, RuleFunction]] = {"b1-as-printed": {rule_b1: rule_b1_as_printed}}


@dataclass(frozen=True)
class Algorithm:
    rules: tuple[RuleFunction, ...]

    @classmethod
    def named(cls, name: str, variant: str | None = None) -> Algorithm:
        if name not in _RULES:
            raise ValueError(f"unknown algorithm {name!r}; choose from {', '.join(_RULES)}")
        if variant is not None and variant not in VARIANTS:
            raise ValueError(f"unknown variant {variant!r}; choose from {', '.join(VARIANTS)}")
        swaps = VARIANTS[variant] if variant else {}
        return cls(tuple(swaps.get(rule, rule) for rule in _RULES[name]))

    def branch(self, graph: Graph, choose: Chooser) -> Branching:
        """Apply the first rule that applies. The last one does unless the graph is a cluster graph."""
        for rule in self.rules:
            if branching := rule(graph, choose):
                return branching
        raise ValueError("no rule applies to a cluster graph")
