"""Calling the test port as a function. Starting a process for each of its runs would take most of the time."""

from unittest import mock

from cluster_oracle.judge.process import Run
from cluster_oracle.ports.port import Port
from ports import port


def running_in_process():
    """While this context lasts, a command `PYTHON port.py ARGUMENTS` is a call of `port.run`."""

    def run(solver, trial, k=None, stop=None):
        arguments = [word.replace("{k}", str(k)) for word in solver.command[2:]]
        output = port.run(arguments, solver.protocol.write(trial))
        return Run(0, output.encode(), b"", seconds=0, memory=0, exceeded=None, terminated=False)

    return mock.patch.object(Port, "run", run)
