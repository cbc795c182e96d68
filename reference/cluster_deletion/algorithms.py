"""The three algorithms, each an order in which to try the rules."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from . import variants
from .branching import Branching
from .choice import Chooser
from .graph import Graph
from .layers import Layers
from .rules.b1 import rule_b1
from .rules.b2 import rule_b2
from .rules.b3 import rule_b3
from .rules.b4 import rule_b4
from .rules.b5 import rule_b5
from .rules.p3 import rule_p3

RuleFunction = Callable[[Graph, Chooser], Branching | None]

ALGORITHMS = ("tsur", "bocker-damaschke", "p3")
_LAYERS = {"marking-as-printed": variants.LayersAsPrinted, "no-marking": variants.LayersWithoutMarking}
VARIANTS = ("b1-as-printed", *_LAYERS)


def layers_of(variant: str | None) -> type[Layers]:
    return _LAYERS.get(variant or "", Layers)


@dataclass(frozen=True)
class Algorithm:
    rules: tuple[RuleFunction, ...]

    @classmethod
    def named(cls, name: str, variant: str | None = None) -> Algorithm:
        if variant not in (None, *VARIANTS):
            raise ValueError(f"unknown variant {variant!r}; choose from {', '.join(VARIANTS)}")
        b1 = variants.rule_b1_as_printed if variant == "b1-as-printed" else rule_b1
        b4 = partial(rule_b4, layers=layers_of(variant))
        b5 = partial(rule_b5, layers=layers_of(variant))
        orders: dict[str, tuple[RuleFunction, ...]] = {
            "tsur": (b1, rule_b2, b5, b4),
            "bocker-damaschke": (b1, rule_b2, rule_b3, b4),
            "p3": (rule_p3,),
        }
        return cls(orders[name])

    def branch(self, graph: Graph, choose: Chooser) -> Branching:
        """Apply the first rule that applies. The last one does unless the graph is a cluster graph."""
        for rule in self.rules:
            if branching := rule(graph, choose):
                return branching
        raise ValueError("no rule applies to a cluster graph")
