"""Choosing graphs for a port, round by round, until its traces have shown every case."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import cycle, islice

from ..judge.trials import Trial
from ..judge.verdicts import Outcome, Verdict
from ..replay.coverage import OPTIONAL, Coverage
from .port import AimedTrial, TraceGrade
from .steering import Steering, steered
from .witnesses import witnesses

WANTED = 5  # graphs for each case. One shows the slip that the case is named for; more catch its relatives

_MOST_VERTICES_SEARCHED = 20  # a whole search of a larger witness takes a plain port seconds
_TRIES_PER_WANTED = 2  # in one round, for each graph that a case still lacks
# A port that chooses at random reaches the rarest case about once in fifteen tries. It is then given up on wrongly
# less than once in ten thousand runs.
_MOST_TRIES_IF_UNSEEN = 150
_MOST_TRIES = 400
_MOST_TRIES_IF_OPTIONAL = 60  # a common tie-break avoids these, and should not cost its port much time
_PRIOR_HITS = 0.3  # a recipe that is untried ranks with one that has shown the case once in three tries


@dataclass(frozen=True)
class _Recipe:
    """A way to make graphs: copies of `trial`, steered towards `path`."""

    trial: Trial
    steering: Steering = Steering.SHUFFLED
    path: tuple[int, ...] = ()


class Selection:
    """Learns from the outcomes which recipes lead this port to which cases, and uses the best of them."""

    def __init__(self, seed: int) -> None:
        self.coverage = Coverage()
        self.sought: list[str] = []  # the cases that the last round was made for
        self._rng = random.Random(seed)
        self._recipes_for: defaultdict[str, list[_Recipe]] = defaultdict(list)
        self._recipe_of: dict[str, _Recipe] = {}  # by the name of the trial that it made
        self._uses: Counter[_Recipe] = Counter()
        self._hits: Counter[tuple[_Recipe, str]] = Counter()
        self._tries: Counter[str] = Counter()  # for each case
        for witness in witnesses():
            for aim in witness.aims:
                steerings = (each for each in Steering if each != Steering.SHUFFLED)
                recipes = [_Recipe(witness.trial), *(_Recipe(witness.trial, each, aim.path) for each in steerings)]
                for case in aim.cases:
                    self._recipes_for[case] += recipes

    def first_round(self) -> list[Trial]:
        """Every witness once, in an order of its vertices that depends on the seed."""
        trials = []
        for witness in witnesses():
            trial = witness.trial.relabelled(self._rng)
            if trial.order > _MOST_VERTICES_SEARCHED:
                trial = AimedTrial(trial.name, trial.order, trial.edges, trial.optimum)
            trials.append(trial)
            self._recipe_of[trial.name] = _Recipe(witness.trial)
        return trials

    def next_round(self, cases: Iterable[str]) -> list[Trial]:
        """Graphs for those of the cases that are still lacking. None are left once each is seen or given up."""
        chosen: Counter[_Recipe] = Counter()
        self.sought = [case for case in self.coverage.lacking(cases, WANTED) if not self._is_given_up(case)]
        for case in self.sought:
            tries = _TRIES_PER_WANTED * (WANTED - self.coverage.graphs[case])
            best = islice(cycle(self._ranked(case)), tries)
            chosen |= Counter(best)  # one graph serves all the cases that ask for its recipe
        for case in self.sought:
            self._tries[case] += sum(chosen[recipe] for recipe in self._recipes_for[case])
        return [self._made(recipe) for recipe in chosen.elements()]

    def learn(self, outcomes: Sequence[Outcome]) -> None:
        for outcome in outcomes:
            if not isinstance(outcome.grade, TraceGrade) or outcome.grade.verdict != Verdict.ACCEPTED:
                continue
            self.coverage.add(outcome.grade.seen)
            recipe = self._recipe_of.get(outcome.trial.name, _Recipe(outcome.trial))
            self._uses[recipe] += 1
            for case in outcome.grade.seen:
                self._hits[recipe, case] += 1
                if self.coverage.graphs[case] < WANTED and recipe not in self._recipes_for[case]:
                    self._recipes_for[case].append(recipe)

    def _is_given_up(self, case: str) -> bool:
        if not self._recipes_for[case]:
            return True
        if case in OPTIONAL:
            return self._tries[case] >= _MOST_TRIES_IF_OPTIONAL
        return self._tries[case] >= (_MOST_TRIES if self.coverage.graphs[case] else _MOST_TRIES_IF_UNSEEN)

    def _ranked(self, case: str) -> list[_Recipe]:
        """The likeliest to show the case first, and equals in a random order."""
        recipes = self._rng.sample(self._recipes_for[case], len(self._recipes_for[case]))
        return sorted(recipes, key=lambda recipe: -(self._hits[recipe, case] + _PRIOR_HITS) / (self._uses[recipe] + 1))

    def _made(self, recipe: _Recipe) -> Trial:
        trial = steered(recipe.trial, recipe.path, recipe.steering, self._rng)
        name = f"{trial.name}-{recipe.steering}-{len(self._recipe_of)}"
        self._recipe_of[name] = recipe
        return AimedTrial(name, trial.order, trial.edges, trial.optimum)
