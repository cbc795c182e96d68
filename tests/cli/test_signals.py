"""Python discards an exception raised inside a finaliser. A time limit or an interrupt must outlive that."""

import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from cluster_cli.display.outline import Outline
from cluster_deletion import search

pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")

INTERRUPTED_IN_A_FINALISER = """
import signal, sys, time
from cluster_deletion import search
from cluster_cli.main import main

class Litter:
    def __del__(self):
        signal.raise_signal(int(sys.argv[1]))
        time.sleep(30)

def slow(*_, **__):
    Litter()
    time.sleep(30)
    sys.exit("the signal was lost")

signal.signal(signal.SIGINT, signal.default_int_handler)
search.decide = slow
sys.exit(main(["trace", "cube", "-k", "9"]))
"""


@pytest.mark.parametrize("budget", [[], ["-k", 9]])
def test_a_time_limit_that_falls_in_a_finaliser_still_stops_the_search(cli, monkeypatch, budget):
    class Litter:
        def __del__(self):
            time.sleep(30)

    def slow(*_, **__):
        Litter()
        time.sleep(30)
        pytest.fail("the time limit was lost")

    monkeypatch.setattr(search, "decide", slow)
    status, out, err = cli("trace", "cube", *budget, "--time-limit", 0.2)
    assert (status, "INCOMPLETE" in out, "\nout of time" in err) == (3, True, True)
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_that_falls_in_a_finaliser_still_stops_the_command(number):
    command = [sys.executable, "-c", INTERRUPTED_IN_A_FINALISER, str(int(number))]
    run = subprocess.run(command, capture_output=True, text=True)
    assert (run.returncode, run.stderr.splitlines()[1:]) == (130, ["interrupted"])


def test_a_time_limit_never_falls_between_showing_a_record_and_saving_it(cli, monkeypatch):
    add = Outline.add

    def slow(self, record):
        add(self, record)
        if record.get("node") == 1:
            time.sleep(1)

    monkeypatch.setattr(Outline, "add", slow)
    report = cli("trace", "karate", "-k", 52, "--time-limit", 0.5, "--jsonl", "t", "--json").json
    saved = sum("node" in json.loads(line) for line in Path("t").read_text().splitlines())
    assert (report["complete"], sum(report["nodes"].values())) == (False, saved)


def test_a_trace_with_no_time_at_all_still_has_its_header(cli):
    assert cli("trace", "karate", "--time-limit", 0, "--jsonl", "t").status == 3
    assert cli("replay", "t").status == 3
