from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command line in this process, in an empty folder, at 80 columns."""
    from cluster_cli.main import main
    from helpers import Output

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Output(status, *capsys.readouterr())

    return run


@pytest.fixture
def fake_time(monkeypatch):
    """The time limits of this process see a clock that stands still, until the test changes its `now`."""
    fake = SimpleNamespace(now=0.0)
    fake.monotonic = lambda: fake.now
    for module in ("processes.clock", "judge.process", "judge.sampling"):
        monkeypatch.setattr(f"cluster_oracle.{module}.time", fake)
    return fake
