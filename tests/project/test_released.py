"""What an earlier release wrote, in tests/data/released, still opens whole."""

import json
import re
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest

import wbanchan as wb
from flowgraphs import compile_grc
from helpers import DATA, error_db, free_address, no_doubts, noise
from stream_cases import CASES, make
from wbanchan import Network
from wbanchan.channels.stages import build
from wbanchan.server.loop import Server

RELEASED = DATA / "released"
CORRECTED = {"nicta", "rician"}  # the start of the one, and the draws of the other


@pytest.mark.filterwarnings("ignore::wbanchan.OutsideModelWarning")
@pytest.mark.parametrize("case", sorted(np.load(RELEASED / "samples.npz").keys() - CORRECTED))
def test_a_seed_gives_the_same_samples(case):
    channel = make(case)
    x = noise(4000, channel.num_tx or 1)
    early = np.atleast_2d(channel.process(x[:, :3000]))
    channel.update(**CASES[case][2])
    y = np.hstack([early, np.atleast_2d(channel.process(x[:, 3000:]))])
    assert error_db(y[:, ::40], np.load(RELEASED / "samples.npz")[case]) < -100


@pytest.mark.parametrize("suffix", ["npz", "mat", "csv"])
def test_responses(suffix):
    with no_doubts():
        stored = wb.read_responses(RELEASED / f"responses-1.{suffix}")
    wanted = wb.UwbChannel(sample_rate=499.2e6, seed=4).stored(2)
    assert error_db(stored.gains.sum(axis=-1), wanted.gains.sum(axis=-1)) < -100
    assert np.allclose(stored.first_path_delay_s, wanted.first_path_delay_s, atol=0)


def test_sigmf_and_its_record_of_the_run(cli):
    cli("apply", RELEASED / "sigmf-1.0.0.sigmf-meta", "again.sigmf-meta", "--channel", "awgn:noise_dbfs=-inf,seed=1")
    old, _ = json.loads(Path("again.sigmf-meta").read_text())["global"]["wbanchan:channels"]
    stages = [
        build(stage.pop("kind"), **{key: stage[key] for key in stage if key != "as_given"}) for stage in old["stages"]
    ]
    wanted = wb.Chain(stages).process(np.append(np.exp(0.1j * np.arange(64)), np.zeros(16)))[16:]
    assert error_db(np.fromfile("again.sigmf-data", np.complex64), wanted) < -100


def test_a_sweep_resumes_and_is_saved_in_the_present_format(cli):
    for version in (1, 2):
        shutil.copy(RELEASED / f"sweep-{version}.sweep.json", "mine.sweep.json")
        with no_doubts():
            cli("sweep", "--channel", "tdl:flat,doppler_hz=1000", "--values", "0,5", "--workers", 1, "-o", "mine.csv")
        table, wanted = (np.loadtxt(path, delimiter=",", skiprows=1) for path in ("mine.csv", RELEASED / "sweep-1.csv"))
        assert np.allclose(table, wanted, atol=0) and json.loads(Path("mine.sweep.json").read_text())["format"] == 2


def holds(new, old):
    if isinstance(old, dict):
        return all(key in new and holds(new[key], old[key]) for key in old)
    return len(new) == len(old) and all(map(holds, new, old)) if isinstance(old, list) else new == old


def test_a_link_file_and_the_control_messages(tmp_path):
    text = (RELEASED / "link-file-1.yml").read_text()
    (tmp_path / "links.yml").write_text(re.sub(r"tcp://127.0.0.1:\d+", lambda _: free_address(), text))
    with Server(Network(tmp_path / "links.yml")) as server:
        for exchange in json.loads((RELEASED / "control-1.json").read_text()):
            reply = server.answer(json.dumps(exchange["request"]).encode())
            assert holds(json.loads(reply), exchange["reply"])


def test_a_link_file_with_places():
    network = Network(RELEASED / "link-file-2.yml")
    assert len(network.links) == 20 and network.nodes["wrist"].keys["ppm"] == 20
    assert list(network.positions_m(round(5 * 4e6))["trolley"]) == pytest.approx([5, 2, 1])


def test_a_flowgraph_with_every_block_as_grc_saved_it(tmp_path):
    text = (RELEASED / "flowgraph.grc").read_text()
    (tmp_path / "saved.grc").write_text(re.sub(r"tcp://127.0.0.1:\d+", lambda _: free_address(), text))
    compile_grc([tmp_path / "saved.grc"], tmp_path)
    with no_doubts():
        graph = runpy.run_path(tmp_path / "saved.py")["saved"]()
    channels = {each.KIND: each.channel for each in vars(graph).values() if hasattr(type(each), "KIND")}
    assert len(channels) == 7 and channels["scenario"].distance_m == 0.3 and channels["tdl"].doppler_hz == 5
