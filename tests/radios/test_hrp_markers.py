"""The HRP receiver's marker through dense rays, and beside cut and overlapping preambles."""

import numpy as np
import pytest

import wbanchan as wb
from helpers import noise

RATE, SYMBOL = 998.4e6, 1016
METRES_A_SAMPLE = 299_792_458.0 / RATE
SHORT = wb.HrpRadio(sync_symbols=16)


def markers(radio, y):
    radio.reset()
    return np.array([each.sample_index for each in radio.receive(y)])


def range_error_m(model, seed=1, distance_m=3.0):
    channel = wb.UwbChannel(sample_rate=RATE, model=model, block_len=None, distance_m=distance_m, seed=seed)
    x = SHORT.preamble()
    (marker,) = markers(SHORT, channel.process_burst(x, 0))
    return (marker - len(x) - channel.delay_samples) * METRES_A_SAMPLE - distance_m


@pytest.mark.parametrize("phase_deg", [0, 90, 135, 180])
@pytest.mark.parametrize("gap_ns", [1.0, 1.5, 2.0])
def test_two_equal_rays_within_one_pulse_give_the_time_of_the_first(gap_ns, phase_deg):
    rays = wb.StoredResponses([0, gap_ns * 1e-9], [[1, np.exp(1j * np.radians(phase_deg))]])
    assert abs(range_error_m(rays)) < 0.1


@pytest.mark.parametrize("model", ["ban-cm3", "ban-cm4-180", "4a-body-front", "4a-body-back"])
def test_noise_free_ranges_through_body_rays(model):
    errors_m = np.array([range_error_m(model, seed) for seed in range(60)])
    assert errors_m.min() > -0.15 and np.quantile(abs(errors_m), 0.9) < 0.08


@pytest.mark.parametrize(("model", "seed"), [("ban-cm3", 337), ("4a-body-back", 309), ("4a-body-back", 469)])
def test_a_step_of_5_cm_does_not_flip_the_range(model, seed):
    """In these draws the first ray is a shoulder that barely makes a peak. By peaks alone they flip by over 75 cm."""
    errors_m = [range_error_m(model, seed, distance_m) for distance_m in (3, 3.05, 3.1, 3.15)]
    assert np.ptp(errors_m) < 0.05


@pytest.mark.parametrize(("gain", "offset_hz"), [(0.3, 0), (0.7, 0), (1.5, 0), (0.3, 60e3), (0.7, -130e3)])
def test_an_overlapping_preamble_is_not_taken_for_a_path(gain, offset_hz):
    radio, rng = wb.HrpRadio(), np.random.default_rng(0)
    x, count = radio.preamble(), 0
    other = gain * x * np.exp(2j * np.pi * offset_hz / RATE * np.arange(len(x)))
    for seed in range(20):
        lag = int(rng.integers(8 * SYMBOL, len(x)))
        y = np.pad(x, (0, lag)) + np.pad(other, (lag, 0)) + 0.1 * noise(len(x) + lag, seed=seed)[0]
        for marker in markers(radio, y) - len(x):
            assert min(abs(marker), abs(marker - lag)) < 1
            count += 1
    assert count >= 20  # the stronger of each pair, at the least


def test_a_channel_that_is_drawn_anew_during_the_sync_gives_the_range_of_the_later_draw():
    radio = wb.HrpRadio()
    x = radio.preamble()
    for seed in range(10):
        channel = wb.UwbChannel(sample_rate=RATE, model="ban-cm3", block_len=2**17, seed=seed)
        (straddling,) = markers(radio, channel.process_burst(x, 2**17 - 30 * SYMBOL))
        (inside,) = markers(radio, channel.process_burst(x, 2**17))
        assert abs(straddling - inside) * METRES_A_SAMPLE < 0.01


@pytest.mark.parametrize("sfd", range(5))
@pytest.mark.parametrize("filler", [0, np.nan])
def test_a_whole_preamble_behind_a_cut_one_is_found_and_the_cut_one_is_counted(sfd, filler):
    radio, rng = wb.HrpRadio(sync_symbols=16, sfd=sfd), np.random.default_rng(sfd)
    x = radio.preamble()
    for _ in range(10):
        cut, gap = rng.integers(8 * SYMBOL, 16 * SYMBOL), rng.integers(100, 3 * SYMBOL)
        y = np.concatenate([x[:cut], np.full(gap, filler), x])
        for chunks in (1, 70):
            radio.reset()
            found = [each.sample_index for piece in np.array_split(y, chunks) for each in radio.receive(piece)]
            assert found == pytest.approx([len(y)], abs=0.02) and radio.failed_frames == 1


def test_a_preamble_with_another_sfd_is_counted_and_noise_is_not():
    radio = wb.HrpRadio(sfd=2)
    assert radio.receive(wb.HrpRadio(sfd=0).preamble()) == radio.flush() == []
    assert radio.failed_frames == 1
    radio.reset()
    assert radio.receive(noise(2**21)) == radio.flush() == [] and radio.failed_frames == 0
