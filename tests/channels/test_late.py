"""Whatever the clock drives is as right after an hour and a day as at the start.

The references count their phases in exact fractions, so that they lose no digits themselves.
"""

from fractions import Fraction

import numpy as np
import pytest
from scipy import special

import wbanchan as wb
from helpers import assert_mean, error_db, noise, tones
from networks import network
from stream_cases import CASES, NOT_LINEAR, make

pytestmark = [
    pytest.mark.parametrize("start_s", [3600, 86_400]),
    pytest.mark.filterwarnings("ignore::wbanchan.OutsideModelWarning"),
]

C = 299_792_458
N = np.arange(4000)


def late(channel, start_s, x, more=0):
    channel.seek(round(start_s * channel.sample_rate) + more)
    return channel.process(x)


def turning(hertz, start_s, sample_rate, samples=N):
    return np.exp(2j * np.pi * (float(Fraction(hertz) * start_s % 1) + float(hertz) * samples / sample_rate))


@pytest.mark.parametrize("case", sorted(CASES.keys() - NOT_LINEAR - {"awgn"}))
def test_the_samples_meet_the_impulse_response(case, start_s):
    channel = make(case)
    x, first = noise(len(N), channel.num_tx or 1), round(start_s * channel.sample_rate)
    y = np.atleast_2d(late(channel, start_s, x) - late(channel, start_s, 0 * x))
    places = range(3100, len(N), 97)
    responses = [channel.impulse_response(first + n) for n in places]
    predicted = [np.einsum("rtk,tk->r", h, x[:, n::-1][:, : h.shape[2]]) for n, h in zip(places, responses)]
    assert y.any() and error_db(np.transpose(predicted), y[:, places]) < -90


@pytest.mark.parametrize("sample_rate", [1e5, 2e9])
def test_fading_keeps_its_power_and_its_doppler(sample_rate, start_s):
    doppler_hz, lag = sample_rate / 5000, 1000
    settings = {"sample_rate": sample_rate, "profile": "flat", "doppler_hz": doppler_hz}
    gains = np.array([late(wb.TdlChannel(**settings, seed=seed), start_s, np.ones(lag + 1)) for seed in range(300)])
    assert_mean(abs(gains[:, 0]) ** 2, 1)
    assert_mean((gains[:, 0] * gains[:, lag].conj()).real, special.j0(2 * np.pi * lag / 5000))
    assert_mean(abs(gains[:, 1] - gains[:, 0]) ** 2, 2 - 2 * special.j0(2 * np.pi / 5000))  # a coarse clock would step


@pytest.mark.parametrize("case", ["nicta", "4g5", "fritchman", "loss-blocks", "uwb"])
def test_the_gain_and_its_pace_are_those_of_the_first_minutes(case, start_s):
    def figures(seed, time_s):
        channel = make(case, seed)
        gains = np.abs(late(channel, time_s, np.ones(3000)))[500:].astype(float)
        return np.log(gains + 1e-9).mean(), abs(np.diff(gains)).mean() / gains.mean()

    changes = np.array([np.subtract(figures(seed, start_s), figures(seed, 100)) for seed in range(40)])
    assert_mean(changes[:, 0], 0)
    assert_mean(changes[:, 1], 0)


def test_a_direct_ray_and_the_steering_keep_their_phase(start_s):
    rate, settings = 30.72e6, {"profile": "flat", "k_factors": [1e12], "doppler_hz": 0, "seed": 1}
    channel = wb.TdlChannel(sample_rate=rate, los_doppler_hz=701.37, steering_rate_hz=33.31, num_tx=2, **settings)
    wanted = turning(701.37, start_s, rate) * (1 + 2 * turning(33.31, start_s, rate))
    assert error_db(late(channel, start_s, np.outer([1, 2], np.ones(len(N)))), wanted) < -65


def test_a_body_gain_keeps_turning(start_s):
    still, turned = (wb.BodyFading(sample_rate=1e6, phase_rate_hz=hertz, seed=1) for hertz in (0, 12.345))
    x = np.ones(len(N))
    assert error_db(late(turned, start_s, x), late(still, start_s, x) * turning(12.345, start_s, 1e6)) < -65


def test_an_offset_and_its_drift(start_s):
    rate, drift = 998.4e6, Fraction(0.0123)
    channel = wb.Oscillator(sample_rate=rate, offset_hz=1234.567, drift_hz_per_s=float(drift), seed=1)
    wanted = (
        turning(1234.567, start_s, rate)
        * turning(drift * start_s, 0, rate)
        * turning(drift * start_s / 2, start_s, 1, 0)
    )
    assert error_db(late(channel, start_s, np.ones(len(N))), wanted) < -65


@pytest.mark.parametrize("side", ["tx", "rx"])
def test_a_crystal_and_its_slips(side, start_s):
    rate, first, error = 998_400_000, start_s * 998_400_000 + 7, Fraction(17.3e-6)
    channel = wb.Oscillator(
        sample_rate=rate, center_freq_hz=6.5 * rate, ppm=17.3, side=side, window_samples=100, seed=1
    )
    gain = error if side == "tx" else -error / (1 + error)
    lead = float(gain * first - 100 * int(gain * first / 100)) + float(gain) * N
    carrier = np.exp(2j * np.pi * (float(Fraction(13, 2) * gain * first % 1) + 6.5 * float(gain) * N))
    y = late(channel, start_s, tones(N), more=7)
    assert error_db(y[300:], (tones(N + lead - channel.delay_samples) * carrier)[300:]) < -60


def test_noise_and_phase_noise_keep_their_level(start_s):
    source = wb.Awgn(noise_dbfs=-20, seed=1)
    source.seek(start_s * 2 * 10**9)
    assert_mean(abs(source.process(np.zeros(10**5))) ** 2, 0.01)

    def wander(seed, time_s):
        channel = wb.Oscillator(sample_rate=998.4e6, phase_noise="tgn", seed=seed)
        y = late(channel, time_s, np.ones(2000))
        return np.mean(np.angle(y[100:] / y[:-100]) ** 2)

    assert_mean([wander(seed, start_s) - wander(seed, 0) for seed in range(40)], 0)


def test_a_train_and_a_trace_repeat(start_s):
    train = wb.PathChannel(sample_rate=1e6, paths="hst-ue", seed=1)  # which passes two masts in 7.2 s
    assert error_db(late(train, start_s, tones(N), more=1_800_000), late(train, 0, tones(N), more=1_800_000)) < -70
    trace = wb.BodyFading(sample_rate=1e6, trace=wb.GainTrace([0, -9, 3, -20], 0.001), at_end="loop", seed=1)
    assert error_db(late(trace, start_s, np.ones(len(N))), late(trace, 0, np.ones(len(N)))) < -70


def test_a_late_walk_has_its_loss_delay_and_doppler(start_s):
    rate, carrier_hz = 499.2e6, 6489.6e6
    law = {"model": "free-space", "center_freq_hz": carrier_hz, "flight_time": True}
    stage = wb.PathLoss(sample_rate=rate, waypoints=[[start_s, 10], [start_s + 1, 40]], **law, seed=1)
    nodes = {"a": {"position_m": [0, 0]}, "b": {"route": [[start_s, 10, 0], [start_s + 1, 40, 0]]}}
    net = network(nodes, sample_rate=rate, center_freq_hz=carrier_hz)
    distance_m = 10 + 30 * (0.5 + N / rate)
    wanted = tones(N - 16 - distance_m / C * rate) * np.exp(-2j * np.pi * carrier_hz * distance_m / C)
    wanted *= C / (4 * np.pi * distance_m * carrier_hz)
    for y in (late(stage, start_s + 0.5, tones(N)), late(net, start_s + 0.5, [tones(N), 0 * N])[1]):
        assert error_db(y[200:], wanted[200:]) < -60


def test_a_late_scheduled_change_comes_at_its_sample(start_s):
    schedule = [{"at_s": start_s + 1e-6, "target": "b", "set": {"noise_dbfs": 0}}]
    net = network({"a": {}, "b": {}}, sample_rate=1e9, default_link=[], schedule=schedule)
    assert np.flatnonzero(late(net, start_s, np.zeros((2, len(N))))[1])[0] == 1000
