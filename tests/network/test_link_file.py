from pathlib import Path

import pytest
import yaml

from helpers import ROOT, doubt
from wbanchan import Network
from wbanchan.log import log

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
    network = Network(tmp_path / "links.yml")
    (stage,) = network.links["a-b"].chain.stages
    assert (stage.num_tx, stage.num_rx, stage.paths.powers_db, stage.doppler_hz) == (2, 1, (0, -3), 5)
    assert network.nodes["b"].rx == ["tcp://127.0.0.1:5003"] and network.schedule[0].sample == 30_720_000


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("sample_rate", "samp_rate", "did you mean 'sample_rate'"),
        ("sample_rate: 30.72e6", "format: 3\nsample_rate: 1e6", "format=3"),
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


def read(tmp_path, text):
    (tmp_path / "links.yml").write_text(text)
    return Network(tmp_path / "links.yml")


def test_yamls_own_words_merges_and_antennas_for_a_scenario(tmp_path):
    stages = "&a {kind: scenario, name: s13-uwb, distance_m: 9, shadowing: off}, {<<: *a, distance_m: 8, num_tx: 1}"
    network = read(tmp_path, GOOD.replace("{kind: tdl, profile: eva}", stages).replace("-50", "-.inf"))
    first, second = network.links["a-b"].chain.stages
    assert (first.shadowing, first.num_tx, first.num_rx, second.distance_m, second.name) == ("off", 2, 1, 8, "s13-uwb")
    assert network.nodes["b"].noise.level_dbfs == -float("inf")


def test_doubts_say_where_they_are(tmp_path):
    with doubt("schedule, at sample 30720000: delay_spread_s has no effect"):
        read(tmp_path, GOOD.replace("doppler_hz: 7", "delay_spread_s: 1e-7"))
    with doubt("nodes.a: noise_dbfs has no effect without rx"):
        read(tmp_path, GOOD.replace("5002]", "5002], noise_dbfs: -9"))


def test_a_bad_value_far_down_a_long_schedule_is_found(tmp_path):
    def schedule(odd):
        values = (odd if k == 2500 else k for k in range(3000))
        return GOOD + "".join(
            f"  - {{at_s: {k + 2}, target: a-b, set: {{doppler_hz: {v}}}}}\n" for k, v in enumerate(values)
        )

    assert len(read(tmp_path, schedule(0)).schedule) == 3001
    for odd in (-1, "1e9", "fast", ".nan"):
        with pytest.raises(ValueError, match=f"at sample {2502 * 30_720_000}: doppler_hz="):
            read(tmp_path, schedule(odd))


def test_control_characters_in_names_are_escaped(cli, caplog):
    Path("links.yml").write_text(GOOD.replace("{from: a", '{name: "x\\e[2J\\ny", from: a').partition("schedule")[0])
    assert r"x\x1b[2j\ny" in cli("serve", "links.yml", "--check")
    Path("links.yml").write_text(GOOD.replace("  b: {rx: 5003", '  "b\\a": {rx: nowhere'))
    cli("serve", "links.yml", "--check", refused=r"nodes.b\x07")
    log.warning("waiting for %s", "ue\r\n\x1b[31m")
    assert caplog.messages[-1] == r"waiting for ue\r\n\x1b[31m"


def test_only_listed_derives_no_link():
    document = yaml.safe_load((ROOT / "examples/srsran_two_ues.yml").read_text())
    assert list(Network(document).links) == ["enb-ue1", "enb-ue2", "ue1-enb", "ue2-enb"]
    assert "ue1-ue2" in Network({**document, "only_listed": False}).links
    with pytest.warns(UserWarning, match="only the listed links"):
        Network({**document, "default_link": ["tdl:epa"]})
