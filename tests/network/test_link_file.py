from pathlib import Path

import pytest

from helpers import ROOT
from wbanchan.network.link_file import read_link_file

GOOD = """
sample_rate: 30.72e6
nodes:
  a: {tx: [5001, 5002]}
  b: {rx: 5003, noise_dbfs: -50}
links:
  - {from: a, to: b, stages: [{kind: tdl, profile: eva}]}
schedule:
  - {at_s: 1, target: a-b, set: {doppler_hz: 7}}
"""


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.yml")), ids=lambda path: path.name)
def test_the_examples_are_sound(cli, path):
    assert "No errors" in cli("serve", path, "--check")


def test_antennas_follow_the_endpoints_and_files_are_found_beside_the_link_file(tmp_path):
    (tmp_path / "paths.csv").write_text("delay_ns,power_db\n0,0\n50,-3\n")
    (tmp_path / "links.yml").write_text(GOOD.replace("profile: eva", "profile_file: paths.csv"))
    network = read_link_file(tmp_path / "links.yml")
    (stage,) = network.links["a-b"].chain.stages
    assert (stage.num_tx, stage.num_rx, stage.paths.powers_db, stage.doppler_hz) == (2, 1, (0, -3), 5)
    assert network.nodes["b"].rx == ["tcp://127.0.0.1:5003"] and network.schedule[0].sample == 30_720_000


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("sample_rate", "samp_rate", "did you mean 'sample_rate'"),
        ("sample_rate: 30.72e6", "format: 2\nsample_rate: 1e6", "format=2"),
        ("noise_dbfs: -50", "noise_dbfs: loud", "nodes.b: noise_dbfs='loud'"),
        ("rx: 5003", "rx: 5001", "and so does another endpoint"),
        ("rx: 5003", "rx: localhost", "nodes.b: rx='localhost'"),
        ("  b:", "  a:", "line 5: the key 'a' is given twice"),
        ("to: b", "to: c", "links[0]: to='c'"),
        ("from: a, to: b", "from: b, to: b", "b has no tx endpoint"),
        ("profile: eva", "profile: evva", "links[0]: stages: profile='evva'"),
        ("kind: tdl, profile: eva", "kind: awgn", "take 2 antennas to 1"),
        ("doppler_hz: 7", "num_tx: 1", "num_tx cannot change"),
        ("at_s: 1, ", "", "schedule[0]: give either"),
        ("30.72e6", "!!python/object/apply:os.getcwd []", "could not determine a constructor"),
        ("links:", "links: [", "line 7"),
    ],
)
def test_errors_name_the_key_and_the_cause(cli, old, new, cause):
    Path("links.yml").write_text(GOOD.replace(old, new))
    cli("serve", "links.yml", "--check", refused=cause)
