"""Calling a user's rule in a process of its own, which can be stopped wherever it hangs and cannot touch our optima.

It is a fork and not a `Worker`, since a rule may be a closure or live in a test module, and then cannot be sent.
"""

from __future__ import annotations

import faulthandler
import math
import os
import random
import re
import signal
import sys
import tempfile
import time
import warnings
from collections import Counter
from contextlib import suppress
from itertools import islice
from multiprocessing.connection import Connection, Pipe
from typing import IO, Any, NoReturn

from cluster_graphs.user_rules import Branch, RuleError, UserRule

from ..judge.trials import Trial
from ..processes import guardian

Place = tuple[Branch, ...]

_POLL_SECONDS = 0.1  # polls are counted in place of the time, so that a run can be suspended
_LOOKS = 200  # at a rule that hangs. One that yields for ever spends most of its time in our code
_SECONDS_BETWEEN_LOOKS = 0.005


class RuleFault(RuleError):
    """What a rule did wrong, other than being unsafe, and the graph on which it did so."""

    def __init__(self, error: RuleError, trial: Trial) -> None:
        super().__init__(str(error))
        self.trial = trial
        if str(error).endswith("..."):  # a traceback has room for the whole graph
            self.add_note(f"All its edges: {list(trial.edges)}")


class RuleProcess:
    """It starts at the first call, and again after a fault."""

    def __init__(self, rule: UserRule, time_limit: float) -> None:
        self.rule = rule
        self._time_limit = time_limit
        self._pid: int | None = None
        self._connection: Connection[Any, Any]
        self._stacks: IO[bytes]  # where it writes its stack, when it is asked to or crashes

    def places(self, trial: Trial, most: int | None = None) -> Counter[Place]:
        """The rule's branchings in its own order, and how often it gave each. Raises RuleFault."""
        if self._pid is None:
            self._start()
        try:
            self._connection.send((trial.order, trial.edges, most))
            answer = self._answer(trial)
        except (EOFError, ConnectionError):
            where = self._line()
            fault = f"ended its process, with status {self.stop()}"
            answer = self.rule.error(fault, trial.order, trial.edges, where)
        if isinstance(answer, RuleError):
            self.stop()
            raise RuleFault(answer, trial)
        return answer

    def stop(self) -> int | None:
        """Returns the exit status."""
        pid, self._pid = self._pid, None
        if pid is None:
            return None
        os.kill(pid, signal.SIGKILL)
        guardian.clear(pid)
        self._connection.close()
        self._stacks.close()
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])

    def _start(self) -> None:
        self._stacks = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115
        self._connection, theirs = Pipe()
        with theirs, warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of our other threads, whose locks it does not take
            self._pid = os.fork()
            if not self._pid:
                self._connection.close()
                _serve(self.rule, theirs, self._stacks)
        guardian.guard(self._pid)

    def _answer(self, trial: Trial) -> Counter[Place] | RuleError:
        for _ in range(math.ceil(self._time_limit / _POLL_SECONDS)):
            if self._connection.poll(_POLL_SECONDS):
                answer: Counter[Place] | RuleError = self._connection.recv()
                return answer
        fault = f"hangs: it did not finish within the time limit of {self._time_limit:g} s"
        return self.rule.error(fault, trial.order, trial.edges, self._line_reached())

    def _line_reached(self) -> str | None:
        assert self._pid is not None
        for _ in range(_LOOKS):
            os.kill(self._pid, signal.SIGUSR1)
            time.sleep(_SECONDS_BETWEEN_LOOKS)
            if line := self._line():
                return line
        return None

    def _line(self) -> str | None:
        """The innermost line of the user's file in the stacks written so far."""
        file = self.rule.file or ""
        self._stacks.seek(0)
        spelled = re.escape(file.encode("ascii", "backslashreplace"))
        found = re.search(rb'File "%b", line (\d+) ' % spelled, self._stacks.read())
        return f"{file}, line {int(found[1])}" if found else None


def _serve(rule: UserRule, connection: Connection[Any, Any], stacks: IO[bytes]) -> NoReturn:
    """The fork's side. It must never return into the code that it was forked from."""
    try:
        _detach(stacks)
        while True:
            answer = _call(rule, *connection.recv())
            with suppress(OSError, ValueError):
                sys.stderr.flush()
            connection.send(answer)
    finally:
        os._exit(1)


def _detach(stacks: IO[bytes]) -> None:
    """Ctrl-C is for the parent. So are standard input, which may hold graphs, and standard output."""
    os.setsid()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)
    sys.stdin = open(os.devnull)  # noqa: SIM115
    os.dup2(sys.stdin.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr = open(2, "w", buffering=1, errors="backslashreplace", closefd=False)  # noqa: SIM115
    faulthandler.enable(stacks, all_threads=False)
    faulthandler.register(signal.SIGUSR1, stacks, all_threads=False)


def _call(rule: UserRule, order: int, edges: tuple[Any, ...], most: int | None) -> Counter[Place] | RuleError:
    random.seed(hash(edges))  # so that a rule that chooses at random fails again on the same graph
    try:
        return Counter(map(tuple, islice(rule.branchings(order, edges), most)))
    except RuleError as error:
        return error
    except BaseException as error:
        return rule.raised(error, order, edges)
