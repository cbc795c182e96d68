"""Failures that are ours, not the input's."""


class EngineError(RuntimeError):
    """An engine crashed or gave an answer that does not hold. The fault is ours, not the input's."""


class LostCluster(EngineError):
    """The machines that a sweep was running on are gone."""


class WrongAnswer(EngineError):
    """An engine ran, but what it reported is provably wrong."""
