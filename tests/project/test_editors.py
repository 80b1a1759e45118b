"""What an editor sees of an installed wheel, and what `help` shows."""

import inspect
import json
import os
import pydoc
import re
import sys
import zipfile

import pytest

import wbanchan as wb
from gnuradio import wbanchan
from helpers import ROOT, python_with_only_the_dependencies, run

PROGRAM = """\
import numpy as np
import wbanchan as wb
from gnuradio import channels, gr, wbanchan

channel = wb.TdlChannel(sample_rate=1e6, profile="eva", doppler_hz=70, k_factors=[1])
chain = wb.Chain([channel, wb.Awgn(snr_db=9), wb.scenario("s4-2g4", sample_rate=1e6, distance_m=1)])
y: np.ndarray = chain.process_burst(np.ones(9), start=0)
channel.update(doppler_hz=5)
chain.update(snr_db=3)
block = wbanchan.tdl_fading(sample_rate=1e6, profile_file="a.csv", publish_rate_hz=9)
block.set_doppler_hz(9)
spread: float | None = block.channel.delay_spread_s
wbanchan.scenario("s4-2g4", sample_rate=1e6, variant="listing")
wbanchan.limiter(ceiling=1)
wb.NoSuchThing  # wrong
wb.TdlChannel(sample_rate=1e6, dopler_hz=70)  # wrong
wb.TdlChannel(doppler_hz=70)  # wrong
wb.UwbChannel(sample_rate="fast")  # wrong
wb.scenario("s4-2g4", sample_rate=1e6, distanc_m=1)  # wrong
channel.update(num_tx=2)  # wrong
text: str = channel.sample_index  # wrong
wbanchan.awgn(snr=3)  # wrong
block.set_doppler_hz("fast")  # wrong
wbanchan.limiter(celing=1)  # wrong
wbanchan.no_such_block  # wrong
"""
WRONG = {number for number, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}


def test_mypy_and_pyright_accept_the_right_and_refuse_the_wrong(tmp_path):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT)
    python, packages = python_with_only_the_dependencies(tmp_path / "prefix")
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(packages)
    (tmp_path / "work").mkdir()
    (tmp_path / "work/program.py").write_text(PROGRAM)
    options = {"ok": False, "cwd": tmp_path / "work"}
    printed = run(sys.executable, "-m", "mypy", "--python-executable", python, "program.py", **options).stdout
    assert set(map(int, re.findall(r"program.py:(\d+): error", printed))) == WRONG, printed
    quiet = {**os.environ, "PYRIGHT_PYTHON_IGNORE_WARNINGS": "1"}  # or it would look for a newer release
    printed = run(
        sys.executable, "-m", "pyright", "--outputjson", "--pythonpath", python, "program.py", env=quiet, **options
    ).stdout
    found = [each for each in json.loads(printed)["generalDiagnostics"] if each["severity"] == "error"]
    assert {each["range"]["start"]["line"] + 1 for each in found} == WRONG, printed


@pytest.mark.parametrize("thing", [wb.TdlChannel, wb.Scenario, wb.scenario, wbanchan.tdl_fading, wbanchan.scenario])
def test_help_gives_each_keyword_with_its_meaning(thing):
    assert inspect.signature(thing).parameters["los_phase_deg"].default == 0
    assert "los_phase_deg: Direct ray phase (deg). At sample 0." in pydoc.render_doc(thing)


def test_the_stub_has_every_public_name():
    stub = (ROOT / "python/wbanchan/__init__.pyi").read_text()
    assert [name for name in wb.__all__ if not re.search(rf"(as|class|def) {name}\b", stub)] == []
