"""No setting does nothing in silence, and likely slips are named."""

import numpy as np
import pytest

import wbanchan as wb
from helpers import doubt, no_doubts, noise
from wbanchan.channels.kinds import KINDS
from wbanchan.channels.stages import build, parse_stage
from wbanchan.doubts import collecting
from wbanchan.settings import Choice, Flag, Number

STARTS = [
    "tdl:eva", "tdl:tdlc300,num_tx=2,num_rx=2,k_factors=[3]", "tdl:flat,speed_kmh=30,center_freq_hz=1e9",
    "uwb:4a-cm1,block_len=300", "uwb:4a-cm3,variant=listing,redraw_tag=packet_len,doppler_hz=90", "uwb:4a-body-side",
    "body:nicta", "body:nicta,doppler_hz=9", "body:4g5", "body:rician-2g4", "body:hbc,center_freq_hz=20e6",
    "fritchman", "awgn", "awgn:snr_db=9", "awgn:ebn0_db=9",
    "path-loss:distance_m=0.3",
    "path-loss:p1238,distance_m=9,center_freq_hz=2e9,shadowing=time,sigma_db=3,decorrelation_s=0.1",
    *(f"scenario:{name},distance_m=0.4" for name in ("s1-402m", "s4-2g4", "s4-2g4-rician", "s4-uwb-moving", "s4-hbc")),
    "scenario:s13-uwb,distance_m=9", "scenario:tg8-indoor-5g,distance_m=9",
    "scenario:s4-2g4,distance_m=0.4,noise=false",
]  # fmt: skip

# Their effect is on speed, on a later change, or on a check of the range; other tests hold each.
NOT_IN_THE_SAMPLES = {"threads", "ramp_s", "keep_filter_delay", "tag_interval_s", "seed", "sample_rate", "name"}
OTHER_VALUES = {
    "center_freq_hz": 1.9e9, "k_factors": [7], "delays_s": [0, 1e-4], "powers_db": [0, -9],
    "waypoints": [[0, 0.2], [1, 0.5]],
    "tx_correlation": 0.5, "rx_correlation": 0.5, "precoder": [[0, 1], [1, 0]], "position": "chest", "action": "still",
    "building": "residential", "packet_tag": "other", "redraw_tag": "packet_len", "block_len": 200,
    "delay_spread_s": 1e-4, "last_path_threshold": 0.1, "mean_dwell_s": [0, 0.1, 0, 0.01, 0],
    "hrp_channel": 9, "normalize": "taps",
    "trace": wb.GainTrace([0, -9], 0.1), "transitions": np.eye(5)[[0, 3, 2, 1, 4]], "distance_m": 0.45,
    "shadowing": "packet",
}  # fmt: skip


def other_value(declared, name, now, hbc):
    if name == "random_offsets":
        return hbc
    if isinstance(declared.check, Flag):
        return not now
    if name in OTHER_VALUES:
        return OTHER_VALUES[name]
    if isinstance(declared.check, Choice):
        return next(each for each in list(declared.check.names)[1:] + list(declared.check.names) if each != now)
    assert isinstance(declared.check, Number), name
    return (
        int(now or 1) + 1 if declared.check.whole else min(max((now or 0) + 2, declared.check.low), declared.check.high)
    )


def outcome(kind, settings):
    with collecting() as doubts:
        channel = build(kind, **{"sample_rate": 1e4} if kind != "awgn" else {}, **settings, seed=1)
        x, pieces = 0.9 * noise(600, channel.num_tx or 1), []
        for _ in range(3):
            pieces.append(channel.process(x))
            channel.trigger("packet_len")
            channel.skip(10_000)
    return np.hstack(pieces), doubts, channel


@pytest.mark.parametrize("text", STARTS)
def test_every_setting_changes_the_samples_or_is_named(text):
    kind, settings = parse_stage(text)
    usual, usual_doubts, channel = outcome(kind, settings)
    silent = []
    for name, declared in KINDS[kind].SETTINGS.items():
        if name in NOT_IN_THE_SAMPLES or name in settings:
            continue
        try:
            y, doubts, _ = outcome(
                kind, {**settings, name: other_value(declared, name, channel.settings[name], "hbc" in text)}
            )
        except ValueError:
            continue
        if np.array_equal(y, usual) and set(doubts) <= set(usual_doubts):
            silent.append(name)
    assert silent == []


def test_the_examples_of_idle_settings():
    with doubt("position has no effect in s4-2g4.*'banana'"):
        wb.scenario("s4-2g4", sample_rate=1e6, distance_m=0.3, position="banana", seed=1)
    channel = wb.TdlChannel(sample_rate=1e6, profile="tdlc300", k_factors=[1e9], seed=1)
    with doubt("delay_spread_s has no effect with profile='tdlc300'"):
        channel.update(delay_spread_s=1e-7)
    with doubt("earlier k_factors"):
        channel.update(profile="eva")
    with no_doubts():
        channel.update(profile="epa", k_factors=None)
    with doubt("delay_spread_s has no effect with a TdlProfile"):
        wb.TdlChannel(sample_rate=1e6, profile=channel.paths, delay_spread_s=1e-7, seed=1)
    with doubt("trace_step_s has no effect without trace_file"):
        build("fritchman", sample_rate=1e3, trace_step_s=1, seed=1)


def test_a_warning_points_at_the_callers_line():
    with doubt("in hertz") as caught:
        wb.scenario("s6-uwb", sample_rate=1e6, distance_m=3, center_freq_hz=2400, seed=1)
    assert {each.filename for each in caught} == {__file__}


@pytest.mark.parametrize(
    ("slip", "named"),
    [
        (lambda: wb.path_loss_db("free-space", 10, center_freq_hz=2400), "for 2400 MHz write 2400e6"),
        (lambda: wb.path_loss_db("free-space", 1e-3, center_freq_hz=1e9), "a gain of 27.6 dB"),
        (lambda: wb.TdlChannel(sample_rate=1e6, speed_kmh=3, center_freq_hz=2.4, seed=1), "2.4 GHz write 2.4e9"),
        (lambda: wb.TdlChannel(sample_rate=30.72, doppler_hz=1, seed=1), "30.72e6"),
        (lambda: wb.Awgn(seed=1).process(np.ones((1000, 1))), "1000 antennas.*x.T"),
        (lambda: wb.Awgn(seed=1).process(np.full(9, 2000, np.int16)), "int16.*Full scale is 1"),
        (lambda: wb.Awgn(snr_db=9, seed=1).process(0.1 * noise(5000)), r"give signal_dbfs=-(19\.9|20\.[01])"),
        (lambda: wb.Awgn(ebn0_db=9, seed=1).process(np.append(np.zeros(9000), np.full(300, 100))), "signal_dbfs=40.0"),
        (
            lambda: wb.scenario("s4-2g4", sample_rate=1e6, distance_m=0.3, seed=1).process(np.full(300, 0.1)),
            "input_dbfs=-20",
        ),
        (
            lambda: wb.Chain([wb.PathLoss(sample_rate=1e6, distance_m=1, seed=1), wb.Awgn(snr_db=9, seed=1)]).process(
                np.ones(300)
            ),
            "signal_dbfs=-55.9",
        ),
    ],
)
def test_a_likely_slip_is_named(slip, named):
    with doubt(named):
        slip()


def test_time_down_the_rows_is_refused_with_the_cure():
    with pytest.raises(ValueError, match=r"pass x\.T"):
        wb.TdlChannel(sample_rate=1e6, seed=1).process(np.ones((1000, 1)))


def test_no_fade_in_a_chain_is_taken_for_a_slip():
    with no_doubts():
        for seed in range(100):
            fading = wb.TdlChannel(sample_rate=1e6, profile="flat", doppler_hz=0, seed=seed)
            wb.Chain([fading, wb.Awgn(snr_db=9, seed=1)]).process(np.ones(300))


def test_the_level_is_measured_on_request():
    x = np.append(np.zeros(5000), 0.01 * noise(5000))
    measured = wb.Awgn(snr_db=10, measure_level=True, seed=1)
    assert wb.level_dbfs(x) == pytest.approx(-40, abs=5 * 4.34 / np.sqrt(5000))
    assert np.array_equal(measured.process(x), wb.Awgn(snr_db=10, signal_dbfs=wb.level_dbfs(x), seed=1).process(x))
    measured.update(measure_level=True)
    measured.process(np.full(300, 10))
    assert measured.settings["signal_dbfs"] == pytest.approx(20) and not measured.measure_level


@pytest.mark.parametrize("none", [{"noise_dbfs": -np.inf}, {"noise_dbfs": "-inf"}, {"snr_db": np.inf}])
def test_infinity_is_no_noise(none):
    assert np.array_equal(wb.Awgn(seed=1, **none).process(noise(99)), noise(99))


@pytest.mark.parametrize("kind", [*KINDS, "scenarios"])
def test_every_kind_is_listed(cli, kind):
    assert "seed" in cli("list", kind)


def test_a_uwb_budget_is_over_a_uwb_band(cli):
    with doubt("499.2 MHz"):
        assert "-76.99 dBm" in cli("budget", "s4-uwb", "--distance", 0.3)
    assert "-103.98 dBm" in cli("budget", "s4-uwb", "--distance", 0.3, "--sample-rate", 1e6)
