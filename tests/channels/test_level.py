"""The level that an SNR counts from is that of the signal while it is on."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import wbanchan as wb
from helpers import DATA, doubt, no_doubts, noise, power_db
from wbanchan.channels.level import LevelMeter

RECORDING = DATA / "burst_after_noise.cf32"


def bursts(length, gap, count, snr_db, seed=0):
    """Bursts of unit power with their noise, and where they are on."""
    on = np.tile(np.arange(gap + length) >= gap, count)
    floor = 10 ** (-snr_db / 20) * noise(len(on), seed=seed)[0]
    return np.where(on, np.exp(0.3j * np.arange(len(on))), floor).astype(np.complex64), on


def measured(x):
    meter = LevelMeter()
    meter.add(x)
    return meter.level()


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("snr_db", [10, 20, 54])
@pytest.mark.parametrize(("length", "gap", "count"), [(100, 901, 30), (300, 200_003, 1), (5000, 333, 9), (999, 999, 1)])
def test_bursts_are_found_in_noise(length, gap, count, snr_db, seed):
    """A block of 32 samples at each edge is in doubt, which bounds the errors."""
    x, on = bursts(length, gap, count, snr_db, seed)
    level, in_doubt = measured(x), 2 * 32 / length
    assert level.has_gaps and level.dbfs == pytest.approx(0, abs=0.1 + 4.34 * in_doubt * 10 ** (-snr_db / 10))
    assert level.on_share == pytest.approx(on.mean(), rel=in_doubt)


def test_weak_and_strong_bursts_both_count():
    x, on = bursts(1000, 9000, 10, 50)
    x[: len(x) // 2][on[: len(x) // 2]] *= 0.1
    assert wb.level_dbfs(x) == pytest.approx(power_db(x[on]), abs=0.1)


@pytest.mark.parametrize("seed", range(20))
def test_a_signal_that_is_always_on_counts_whole(seed):
    white = noise(50_000, seed=seed)[0]
    narrow = signal.lfilter(signal.firwin(255, 0.02), 1, white).astype(np.complex64)
    faded = wb.TdlChannel(sample_rate=1e6, profile="flat", doppler_hz=500, seed=seed).process(white)
    for x in (white, white[:300], narrow, faded):
        assert wb.level_dbfs(x) == pytest.approx(power_db(x), abs=1e-4)


def test_slow_fading_is_not_taken_for_gaps():
    x = np.exp(0.5j * np.pi * np.random.default_rng(0).integers(0, 4, 40_000))
    for seed in range(200):  # each has one or two fades, so that its power dwells at a few levels
        faded = wb.TdlChannel(sample_rate=2e5, profile="flat", doppler_hz=5, seed=seed).process(x)
        assert not measured(faded).has_gaps


@pytest.mark.parametrize("step_db", [3, 6, 8])
def test_a_small_step_of_power_is_part_of_the_signal(step_db):
    n = np.arange(100_000)
    for x in (np.exp(0.3j * n), noise(len(n))[0]):
        x = x * np.where(n % 14_000 < 3000, 1, 10 ** (-step_db / 20))
        assert wb.level_dbfs(x) == pytest.approx(power_db(x), abs=1e-4)


def test_a_burst_that_is_ramped_up_slowly_is_found():
    envelope = np.interp(np.arange(100_000), [60_000, 61_000, 80_000, 81_000], [0, 1, 1, 0])
    x = envelope + 0.1 * noise(len(envelope))[0]
    assert wb.level_dbfs(x) == pytest.approx(power_db(x[60_000:81_000]), abs=10 * np.log10(21 / 19))


@given(st.lists(st.integers(0, 6000), max_size=9))
def test_the_pieces_do_not_matter_and_nan_is_a_pause(cuts):
    x, _ = bursts(700, 1300, 3, 20)
    x[2500:2600] = np.nan
    meter = LevelMeter()
    for piece in np.split(x, sorted(cuts)):
        meter.add(piece)
    assert meter.level() == pytest.approx(measured(x)) and abs(meter.level().dbfs) < 0.01


def test_apply_counts_the_snr_from_the_burst(cli, caplog):
    x = np.fromfile(RECORDING, np.complex64)
    on = abs(x) > 0.1
    with doubt(r"-6\.0 dBFS while it is on, which is 8\.3\d?% of the time.*signal_dbfs=-6\.0"):
        cli("apply", RECORDING, "out.cf32", "--channel", "awgn:snr_db=10,signal_dbfs=-30")
    with no_doubts():
        cli("apply", RECORDING, "out.cf32", "--channel", "awgn:snr_db=10,signal_dbfs=-6")
        cli("apply", RECORDING, "out.cf32", "--channel", "awgn:snr_db=10,measure_level=true", "--seed", 1)
    snr_db = power_db(x[on]) - power_db(np.fromfile("out.cf32", np.complex64) - x)
    assert snr_db == pytest.approx(10, abs=5 * 4.34 / np.sqrt(len(x))) and "% of the time" in caplog.text


def test_a_stream_that_measured_the_noise_before_a_burst_says_so():
    pieces = np.split(np.fromfile(RECORDING, np.complex64), 24)
    channel = wb.Awgn(snr_db=10, measure_level=True, seed=1)
    with doubt(r"bursts at -6\.0 dBFS follow") as caught:
        for piece in pieces:
            channel.process(piece)
    assert len(caught) == 1
    with doubt("Unless that is a fade or the noise before a burst"):
        wb.Awgn(snr_db=10, seed=1).process(pieces[0])


def mimo(antennas, **settings):
    return wb.TdlChannel(sample_rate=1e6, doppler_hz=5000, num_tx=antennas, num_rx=antennas, seed=1, **settings)


@pytest.mark.parametrize(("antennas", "level"), [(2, r"3\.[01]"), (4, r"6\.[01]")])
def test_the_sum_of_the_transmit_antennas_is_named(antennas, level):
    x = noise(20_000, antennas)
    with doubt(f"sum of {antennas} transmit antennas.*signal_dbfs={level}"):
        wb.Chain([mimo(antennas), wb.Awgn(snr_db=10, seed=1)]).process(x)
    with no_doubts():
        wb.Chain([mimo(antennas), wb.Awgn(snr_db=10, signal_dbfs=10 * np.log10(antennas), seed=1)]).process(x)
        wb.Chain([mimo(antennas), wb.Awgn(snr_db=10, seed=1)]).process(x / np.sqrt(antennas))
        wb.Chain([mimo(antennas, normalize_outputs=True), wb.Awgn(snr_db=10, seed=1)]).process(x)


def test_the_measured_level_follows_the_precoder():
    precoder = [[0.5, 0.1j], [0.5, -0.2]]
    channel = mimo(2, profile="flat", precoder=precoder, tx_correlation=0.9, normalize_outputs=True)
    chain, x = wb.Chain([channel, wb.Awgn(snr_db=300, measure_level=True, seed=1)]), noise(400_000, 2)
    fades = 2 * 400_000 * 5000 / 1e6  # independent ones, at the least, on the two outputs
    assert power_db(chain.process(x)) == pytest.approx(chain.stages[1].signal_dbfs, abs=5 * 4.34 / np.sqrt(fades))


def test_noise_by_itself_names_the_sum_too():
    with doubt("a MIMO channel adds up"):
        wb.Awgn(snr_db=10, seed=1).process(mimo(4).process(noise(20_000, 4)))


def test_silent_antennas_add_nothing_to_the_measured_level():
    x = np.zeros((4, 1000), np.complex64)
    x[2] = 1
    chain = wb.Chain([mimo(4), wb.Awgn(snr_db=10, measure_level=True, seed=1)])
    chain.process(x)
    assert chain.stages[1].signal_dbfs == pytest.approx(0, abs=1e-6)
