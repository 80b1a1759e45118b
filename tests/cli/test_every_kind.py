"""Every kind of stage goes through every command that takes stages, with no seed given."""

from pathlib import Path

import numpy as np
import pytest
import yaml

from helpers import noise
from wbanchan.channels.kinds import KINDS

pytestmark = pytest.mark.filterwarnings("ignore::wbanchan.OutsideModelWarning")

NEEDED = {
    "path-loss": ":distance_m=0.3",
    "scenario": ":s4-2g4,distance_m=0.3",
    "oscillator": ":ppm=10,center_freq_hz=2.45e9",
}
STAGES = [kind + NEEDED.get(kind, "") for kind in KINDS]


@pytest.mark.parametrize("stage", STAGES)
def test_apply_and_plot(cli, stage):
    noise(3000)[0].tofile("in.cf32")
    cli("apply", "in.cf32", "out.sigmf-meta", "--sample-rate", 1e6, "--channel", stage)
    y = np.fromfile("out.sigmf-data", np.complex64)
    assert len(y) == 3000 and np.isfinite(y).all() and y.any()
    cli("plot", "--channel", stage, "-o", "stage.png")
    assert Path("stage.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("stage", STAGES)
def test_sweep_and_serve(cli, stage):
    cli("sweep", "--channel", stage, "--values", "-40,70", "--max-trials", 1, "--workers", 1)
    drowned, clear = np.loadtxt("sweep.csv", delimiter=",", skiprows=1)[:, 1]
    assert drowned > 0.3 and clear < 0.01
    links = [{"from": "a", "to": "b", "stages": [stage]}]
    Path("links.yml").write_text(yaml.safe_dump({"sample_rate": 1e6, "nodes": {"a": {}, "b": {}}, "links": links}))
    assert "a-b" in cli("serve", "links.yml", "--check")


@pytest.mark.parametrize("stage", STAGES)
def test_one_link_from_flags_and_the_loop(cli, stage):
    wire = ["--tx", 5555, "--rx", 5556, "--sample-rate", 1e6]
    assert "No errors" in cli("serve", *wire, "--channel", stage, "--check")
    assert "MS/s" in cli("loop", "--channel", stage, "--sample-rate", 1e5, "--seconds", 0.1, "--packet", 100)
