from pathlib import Path

import numpy as np
import pytest

import wbanchan as wb
from helpers import error_db, noise, run
from wbanchan.channels.stages import build

STAGE = "uwb:4a-cm2,variant=listing,num_rx=2,seed=4"


def original(**more):
    return wb.UwbChannel(sample_rate=499.2e6, model="4a-cm2", variant="listing", num_rx=2, seed=4, **more)


@pytest.mark.parametrize("name", ["a.npz", "a.mat", "a.csv"])
def test_an_export_replays_as_the_channel_it_came_from(cli, name):
    cli("export", name, "--channel", STAGE, "--count", 5)
    x, channel = noise(2500)[0], original(block_len=500)
    replay = build("uwb", sample_rate=499.2e6, response_file=name, block_len=500, seed=9)
    assert error_db(replay.process(x), channel.process(x)) < -100
    for ours, theirs in zip(replay.events, channel.events, strict=True):
        assert all(np.allclose(ours.value[key], theirs.value[key], atol=0) for key in theirs.value)
    assert np.array_equal(replay.realisation(5)[0], replay.realisation(0)[0])


def test_octave_reads_and_writes_the_mat_file(cli):
    cli("export", "a.mat", "--channel", STAGE, "--count", 3)
    script = "load a.mat; printf('%.9g', sum(abs(gains(3, 2, 1, :)).^2)); save -v7 b.mat gains delays_s"
    assert float(run("octave-cli", "-q", "--eval", script).stdout) == pytest.approx(
        np.sum(abs(original().realisation(2)[0][1]) ** 2)
    )
    assert np.array_equal(wb.read_responses("b.mat").gains, wb.read_responses("a.mat").gains)


def test_measured_rays_from_a_spreadsheet(tmp_path):
    (tmp_path / "rays.csv").write_text(
        "\ufeffLab\n\nRealization;Delay (ns);Real;Imag\n1;2,5;0,5;0\n2;0;1;0\n1;7,25;0;-0,25\n"
    )
    channel = build("uwb", sample_rate=1e9, response_file=tmp_path / "rays.csv", seed=1)
    (taps,), truth = channel.realisation(0)
    band = np.linspace(-0.4, 0.4, 50)
    wanted = np.exp(-2j * np.pi * np.outer(band, [2.5, 7.25])) @ [0.5, -0.25j]
    assert error_db(np.exp(-2j * np.pi * np.outer(band, np.arange(taps.size) - 16)) @ taps[0], wanted) < -60
    assert truth["first_path_delay_s"] == pytest.approx(2.5e-9) and np.sum(
        abs(channel.realisation(1)[0]) ** 2
    ) == pytest.approx(1)


def test_stored_taps_replay_at_a_lower_rate():
    stored = original().stored(1)
    (taps, _), truth = wb.UwbChannel(sample_rate=100e6, model=stored, num_rx=2, seed=1).realisation(0)
    lead_s, offsets_hz = (
        truth["first_path_delay_s"][0] - stored.first_path_delay_s[0, 0, 0],
        np.linspace(-40e6, 40e6, 50),
    )
    wanted = np.exp(-2j * np.pi * np.outer(offsets_hz, stored.delays_s[0, 0, 0] + lead_s)) @ stored.gains[0, 0, 0]
    assert (
        error_db(np.exp(-2j * np.pi * np.outer(offsets_hz / 100e6, np.arange(taps.size) - 16)) @ taps[0], wanted) < -60
    )


def test_refusals(cli):
    cli("export", "a.txt", refused=".npz, .mat or .csv")
    cli("export", "a.npz", "--channel", "tdl:eva", refused="uwb channel")
    cli("export", "a.csv", "--count", 1)
    Path("a.csv").write_text(Path("a.csv").read_text().replace("format 1", "format 2"))
    Path("cut.npz").write_bytes(b"PK\x03\x04")
    cli("plot", "--channel", "uwb:response_file=a.csv", refused="format 2")
    cli("plot", "--channel", "uwb:response_file=cut.npz", refused="damaged")
