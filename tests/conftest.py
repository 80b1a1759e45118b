import signal

import gnuradio.gr  # noqa: F401  # without GNU Radio the tests fail here; they never skip
import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from bench import Bench
from wbanchan.cli.main import main

settings.register_profile(
    "quick", max_examples=10, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs `wbanchan` in this process, in a fresh folder. With `refused`, it must fail in one line that says that."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, refused=None):
        handlers = {number: signal.getsignal(number) for number in (signal.SIGTERM, signal.SIGHUP)}
        result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if refused:
            last = result.output.strip().splitlines()[-1]
            assert result.exit_code and last.startswith("Error: ") and refused in last, result.output
        else:
            assert result.exit_code == 0, result.output
        return result.output

    return invoke


@pytest.fixture
def bench(tmp_path):
    made = Bench(tmp_path)
    yield made
    for process in made.processes:
        process.kill()
        process.wait()
