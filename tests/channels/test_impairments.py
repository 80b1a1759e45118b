"""The oscillator and the front end."""

import functools

import numpy as np
import pytest
from scipy import signal

import helpers
import wbanchan as wb
from gnuradio import blocks, channels, gr, wbanchan
from helpers import assert_mean, doubt, error_db, noise, run_blocks, samples_of

tones = functools.partial(helpers.tones, edge=0.39)


def oscillator(**settings):
    return wb.Oscillator(**{"sample_rate": 1e6, "seed": 1, **settings})


@pytest.mark.parametrize(("side", "ppm"), [("tx", 20), ("tx", -900), ("rx", 20), ("rx", -900)])
def test_one_error_moves_carrier_and_clock_and_slips_at_the_edge(side, ppm):
    crystal, n = oscillator(center_freq_hz=4e8, ppm=ppm, side=side, window_samples=2), np.arange(210_000)
    rate = ppm * 1e-6 if side == "tx" else 1 / (1 + ppm * 1e-6) - 1
    y, slipped = crystal.process(tones(n)), np.zeros(len(n))
    for at, key, samples in crystal.events:
        assert (key, samples) == ("clock_slip", 2 * np.sign(rate)) and abs(
            abs(rate) * at - abs(slipped[at]) - 2
        ) <= abs(rate) + 1e-9
        slipped[at:] += samples
    assert len(crystal.events) == int(abs(rate) * (len(n) - 1) / 2) and crystal.delay_samples == 18
    assert error_db(y[50:], (tones(n * (1 + rate) - 18 - slipped) * np.exp(2j * np.pi * 400 * rate * n))[50:]) < -60
    assert crystal.clock_offset_samples(n[-1]) == pytest.approx(slipped[-1] - rate * n[-1])


def test_equal_crystals_cancel_and_the_default_window_lasts():
    pair = [oscillator(center_freq_hz=2.45e9, ppm=40, side=side) for side in ("tx", "rx")]
    link, n = wb.Chain(pair), np.arange(20_000)
    slow = np.exp(2j * np.pi * 0.2 * n)
    turned = (link.process(slow) / slow)[2000:]
    assert error_db(turned, np.full(18_000, turned.mean())) < -60
    assert pair[0].delay_samples == 16 + 800 and abs(pair[0].clock_offset_samples(19_900_000)) > 790


def test_drift_turns_back_through_the_window():
    crystal, n = oscillator(center_freq_hz=1e7, ppm=100, drift_ppm_per_s=-1000, window_samples=3), np.arange(250_000)
    y, lead, slipped = crystal.process(tones(n)), 1e-4 * n - 0.5e-9 * n**2, np.zeros(len(n))
    for at, _, samples in crystal.events:
        slipped[at:] += samples
    assert [each.value for each in crystal.events] == [3, -3, -3, -3] and 2.999 < abs(lead - slipped).max() <= 3
    assert error_db(y[50:], (tones(n + lead - 19 - slipped) * np.exp(2j * np.pi * 10 * lead))[50:]) < -60


def test_a_plain_offset_needs_no_delay_and_keeps_its_phase_through_a_change():
    mixer, n = oscillator(offset_hz=-123456.7, drift_hz_per_s=5e4), np.arange(30_000)
    cycles = -0.1234567 * n + 2.5e-8 * n**2
    assert mixer.delay_samples == 0 and error_db(mixer.process(np.ones(29_999)), np.exp(2j * np.pi * cycles[:-1])) < -70
    mixer.update(offset_hz=1000, drift_hz_per_s=0)
    assert error_db(mixer.process(np.ones(30_000)), np.exp(2j * np.pi * (cycles[-1] + 1e-3 * n))) < -70
    with pytest.raises(ValueError, match="start with a ppm"):
        mixer.update(ppm=1)


@pytest.mark.parametrize("ppm", [500, -500])
def test_a_burst_never_slips(ppm):
    crystal, n = oscillator(center_freq_hz=0, ppm=ppm, window_samples=1), np.arange(20_000)
    y = crystal.process_burst(tones(n), 10**9 + 10)
    late = 17 + crystal.clock_offset_samples(10**9 + 10) + sum(each.value for each in crystal.events)
    assert [each.sample_index for each in crystal.events] == [10**9 + 10] * (ppm > 0)
    assert error_db(y[60:19_900], tones(n * (1 + ppm * 1e-6) - late)[60:19_900]) < -60
    assert np.sum(abs(y) ** 2) == pytest.approx(7 * 20_000 / (1 + ppm * 1e-6), 1e-3)


def test_phase_noise_follows_the_users_points_down_to_hertz():
    points = np.array([[1, -40], [30, -75], [300, -70], [3000, -110]])
    y = oscillator(sample_rate=1e4, phase_noise=points.tolist()).process(np.ones(2**22))
    offsets_hz, density = signal.welch(np.unwrap(np.angle(y).astype(float)), 1e4, "hann", 2**15)
    ratios = density[1:] / 2 / 10 ** (np.interp(np.log(offsets_hz[1:]), np.log(points[:, 0]), points[:, 1]) / 10)
    for low in 2 ** np.arange(2, 14):  # 500 independent values or more: an error of 0.2 dB
        assert abs(10 * np.log10(ratios[low : 2 * low].mean())) < 1
    with doubt("bends too sharply"):
        oscillator(phase_noise=[[1e3, -60], [1.05e3, -130]])


def test_phase_noise_has_its_power_from_the_first_sample_and_scales_with_the_carrier():
    first = [np.angle(oscillator(sample_rate=2e7, phase_noise="tgn", seed=seed).process([1])[0]) for seed in range(300)]
    assert_mean(np.square(first), np.pi * 250e3 * 1e-10 + 2e7 * 1e-13)
    base, half = (oscillator(phase_noise="3gpp-30g", center_freq_hz=hz).process(np.ones(99)) for hz in (30e9, 15e9))
    assert error_db(half**2, base) < -100


def stock(block, x):
    return samples_of(run_blocks(block, x)[0])


@pytest.mark.parametrize(
    ("theirs", "settings"),
    [
        (lambda: channels.iqbal_gen(1.5, -7, 0), {"iq_gain_db": 1.5, "iq_phase_deg": -7}),
        (lambda: channels.iqbal_gen(1.5, -7, 1), {"iq_gain_db": 1.5, "iq_phase_deg": -7, "side": "rx"}),
        (lambda: channels.distortion_2_gen(0.1 - 0.2j), {"second_order": 0.1 - 0.2j}),
        (lambda: channels.distortion_3_gen(0.1 - 0.2j), {"third_order": 0.1 - 0.2j}),
        (lambda: blocks.add_const_cc(0.1 - 0.2j), {"dc_offset": "0.1-0.2j"}),
    ],
)
def test_against_gnu_radios_own_blocks(theirs, settings):
    # Some stock blocks drop what is left after the last whole SIMD vector, which holds 16 floats with AVX-512.
    x = noise(1024)
    assert error_db(stock(wbanchan.front_end(**settings), x), stock(theirs(), x)) < -120


def test_the_converter_rounds_as_gnu_radios_and_clips():
    x, graph, sink = 0.2 * noise(5000)[0], gr.top_block(), blocks.vector_sink_f()
    graph.connect(blocks.vector_source_f(x.view(np.float32).tolist()), channels.quantizer(6), sink)
    graph.run()
    assert np.array_equal(wb.FrontEnd(adc_bits=6).process(x).view(np.float32), sink.data())
    assert wb.FrontEnd(adc_bits=3, full_scale=2).process([9 - 9j, 0.3 + 0.2j]).tolist() == [1.5 - 2j, 0.5]
    assert wb.FrontEnd(full_scale=0.5).process([9 - 0.25j]).tolist() == [0.5 - 0.25j]


def test_the_amplifiers_laws_and_the_order_of_the_parts():
    x = np.append(0, np.geomspace(1e-4, 1e3, 200)) * np.exp(1j * np.arange(201))
    r = abs(x) / 10 ** (-6 / 20)
    for p in (0.81, 3, 30):
        y = wb.FrontEnd(amplifier="rapp", saturation_dbfs=-6, smoothness=p).process(x)
        assert np.allclose(y, x * (1 + r ** (2 * p)) ** (-0.5 / p), 1e-5, 0)
    tube = wb.FrontEnd(amplifier="saleh", saturation_dbfs=-6)
    assert np.allclose(
        tube.process(x), x * 2.1587 / (1 + 1.1517 * r**2) * np.exp(4.0033j * r**2 / (1 + 9.104 * r**2)), 1e-5, 0
    )
    assert tube.impulse_response().item() == pytest.approx(tube.process([1e-6])[0] / 1e-6)
    sides = [
        wb.FrontEnd(side=side, amplifier="rapp", saturation_dbfs=0, dc_offset=100).process([0])[0]
        for side in ("tx", "rx")
    ]
    assert sides == pytest.approx([1, 100])
    assert np.array_equal(wb.FrontEnd().process(x), x.astype(np.complex64))
