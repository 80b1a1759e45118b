import functools
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

import wbanchan as wb
from wbanchan.analysis import theory
from wbanchan.analysis.validation.checks import FAMILIES
from wbanchan.channels import stages
from wbanchan.radios import ofdm


@pytest.mark.parametrize("family", FAMILIES)
def test_every_check_passes(family):
    checks = list(FAMILIES[family](functools.partial(stages.build, seed=2)))
    assert checks and [check.name for check in checks if not check.passed] == []


@pytest.mark.parametrize(
    ("family", "kind", "fault", "caught_by"),
    [
        ("fading", "tdl", {"doppler_hz": 0.93}, "gaussian: worst error of the autocorrelation"),
        ("multipath", "tdl", {"correlation": "high"}, "2x2 medium"),
        ("noise", "awgn", {"signal_dbfs": 0.1}, "QPSK bit error rate, AWGN"),
        ("uwb", "uwb", {"model": "4a-cm2"}, "4a-cm1 listing: mean excess delay"),
        ("body", "body", {"speed_kmh": 6.5}, "nicta: fades a second"),
        ("path-loss", "scenario", {"noise_figure_db": 10.3}, "s4-2g4"),
        ("paths", "paths", {"center_freq_hz": 2.6e9 + 100}, "nine paths at 7500 m/s"),
        ("oscillator", "oscillator", {"side": "rx"}, "20 ppm"),
        ("front-end", "front-end", {"smoothness": 2}, "Rapp"),
    ],
)
@pytest.mark.filterwarnings("ignore::wbanchan.OutsideModelWarning")
def test_a_deliberately_wrong_channel_fails(family, kind, fault, caught_by):
    def make(asked, /, **settings):
        return stages.build(asked, **{**settings, **(fault if asked == kind else {})}, seed=2)

    assert not next(check for check in FAMILIES[family](make) if check.name.startswith(caught_by)).passed


def test_the_command_reports_and_exits_by_the_verdict(cli, monkeypatch):
    assert re.search(r"Expected +Measured +Tolerance +Verdict", cli("validate", "body", "--report", "report.html"))
    page = Path("report.html").read_text()
    assert (
        "10 of 10 checks passed" in page
        and "data:image/png" in page
        and "http" not in re.sub(r'"data:[^"]*"', "", page)
    )
    monkeypatch.setattr(
        stages,
        "build",
        lambda kind, real=stages.build, **given: real(kind, **given, **({"gain_db": 1} if kind == "path-loss" else {})),
    )
    with pytest.raises(AssertionError, match="MISS"):
        cli("validate", "path-loss")


@pytest.mark.parametrize(
    "stage",
    [
        "paths:hst-sfn", "paths:birth-death,doppler_hz=5", "oscillator:ppm=20,center_freq_hz=1e9,phase_noise=tgn",
        "front-end:amplifier=rapp", "path-loss:free-space,distance_m=900,center_freq_hz=1e9,flight_time=true",
        "tdl:bran-d,num_rx=2", "tdl:flat,doppler_hz=0", "uwb:4a-cm3", "body:nicta", "body:4g5,normalize=true",
        "body:hbc", "body:trace_file=trace.csv", "fritchman", "path-loss:nicta-mean,shadowing=once",
        "scenario:s4-2g4-rician,distance_m=0.3",
    ],
)  # fmt: skip
def test_any_channel_is_drawn(cli, stage):
    Path("trace.csv").write_text("time_s,gain_db\n0,-3\n1,-9\n2,0\n")
    cli("plot", "--channel", stage, "--seed", 1)
    assert len(np.unique(imread("channel.png").reshape(-1, 4)[::7], axis=0)) > 50


def test_the_demo(cli):
    printed = cli("demo", "--packets", 300)
    assert 0.5 < int(re.search(r"received: (\d+)", printed)[1]) / 300 < 1 and Path("wbanchan-demo.png").stat().st_size
    signal = ofdm.modulate(ofdm.random_packets(300, np.random.default_rng(5)))[: -ofdm.PAD_SAMPLES]
    signal = signal.reshape(300, -1)[:, ofdm.GAP_SAMPLES :]
    assert np.mean(abs(signal) ** 2) == pytest.approx(1, rel=0.01)  # or its stated SNR would be wrong


def test_list(cli):
    assert all(
        name in cli("list") for name in ("tdlc300", "ban-cm4-270", "rician-2g4", "p1411-los", "s14-uwb", "assumed")
    )
    assert "noise_figure_db" in cli("list", "scenarios") and "ebn0_db" in cli("list", "awgn")


@pytest.mark.parametrize("name", [f"4a-cm{number}" for number in (1, 2, 3, 4, 5, 7, 9)])
def test_the_rays_mean_delay_profile_is_the_closed_form(name):
    shares = theory.cluster_delay_profile(wb.uwb_model(name), 0.125, 4000).cumsum()
    limits = np.searchsorted(shares, [0.7, 0.9, 0.98])
    draws = (wb.draw_rays(name, seed=1, index=index) for index in range(1000))
    late = np.array([abs(rays.gains) ** 2 @ (rays.delays_s[:, None] > (limits + 0.5) * 0.125e-9) for rays in draws])
    assert (abs(late.mean(axis=0) - (1 - shares[limits])) < 5 * late.std(axis=0) / np.sqrt(len(late))).all()
