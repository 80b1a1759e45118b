import numba
import numpy as np
import pytest
from scipy import stats

import wbanchan as wb
from helpers import error_db, noise, power_db
from wbanchan.dsp import noise as kernels


@pytest.mark.parametrize(
    ("settings", "level_dbfs"),
    [
        ({"noise_dbfs": -20}, -20),
        ({"snr_db": 10, "signal_dbfs": -6}, -16),
        ({"ebn0_db": 7, "bits_per_symbol": 2, "samples_per_symbol": 20}, 3),
        ({"noise_dbfs": -3, "real": True}, -3),
    ],
)
def test_noise_level(settings, level_dbfs):
    assert power_db(wb.Awgn(seed=1, **settings).process(np.zeros(10**6))) == pytest.approx(
        level_dbfs, abs=5 * 4.34 * 2**0.5 / 1e3
    )


def test_noise_is_white_circular_gaussian_and_apart_on_each_antenna():
    z = wb.Awgn(noise_dbfs=0, seed=1).process(np.zeros((2, 2**21))).astype(complex)
    parts = np.vstack([z.real, z.imag])
    assert abs(np.corrcoef(np.vstack([parts[:, 1:], parts[:, :-1]])) - np.eye(8)).max() < 5 / 2**10.5
    assert stats.kstest(parts[0] * 2**0.5, "norm").pvalue > 1e-4
    assert stats.kstest(abs(np.fft.fft(z[0], norm="ortho")) ** 2, "expon").pvalue > 1e-4
    assert len(np.unique(z[0])) > 0.9999 * 2**21


def test_the_radius_is_exact_to_beyond_seven_sigma():
    radius = numba.njit(lambda lower, upper: kernels._radius(np.uint32(lower), np.uint32(upper)))
    counts = np.unique(np.geomspace(1, 2**43, 500).astype(np.int64) - 1)
    got = [radius(count & 0x1FFF, count >> 13) for count in counts]
    assert np.allclose(got, np.sqrt(-np.log((counts + 0.5) / 2**44)), rtol=1e-5)
    assert got[0] * 2**0.5 > 7.8


def stages():
    return [
        wb.TdlChannel(sample_rate=1e6, profile="etu", doppler_hz=900, num_rx=2, seed=1),
        wb.PathLoss(sample_rate=1e6, distance_m=0.3, seed=1),
        wb.TdlChannel(sample_rate=1e6, profile="epa", doppler_hz=500, num_tx=2, num_rx=3, seed=2),
    ]


def test_a_chain_is_its_stages_in_turn():
    chain, x = wb.Chain([wb.Chain(stages()[:2]), stages()[2]]), noise(70_000)[0]
    y, wanted = chain.process(x), x
    for stage in stages():
        wanted = stage.process(wanted)
    assert chain.delay_samples == 32 and error_db(y, wanted) < -100
    response = chain.impulse_response(5000)[:, 0]
    assert error_db(response @ x[5000::-1][: response.shape[1]], y[:, 5000]) < -90
    assert [event.sample_index for event in chain.events] == [16]


def test_a_chain_updates_all_or_nothing():
    chain = wb.Chain(stages())
    chain.update(**{"doppler_hz": 10, "2.doppler_hz": 20, "path-loss.distance_m": 1})
    with pytest.raises(ValueError, match="distance_m"):
        chain.update(doppler_hz=30, distance_m=-1)
    assert [chain.stages[0].doppler_hz, chain.stages[1].distance_m, chain.stages[2].doppler_hz] == [10, 1, 20]


@pytest.mark.parametrize(
    ("pick", "cause"),
    [
        (lambda s: [], "one or more"),
        (lambda s: [s[2], s[0]], "3 antennas reach it"),
        (lambda s: [s[1], s[1]], "twice"),
        (lambda s: [s[0], wb.TdlChannel(sample_rate=2e6, num_tx=2, seed=1)], "sample_rate"),
    ],
)
def test_chain_refusals(pick, cause):
    with pytest.raises(ValueError, match=cause):
        wb.Chain(pick(stages()))


@pytest.mark.parametrize("span", [1, 20, 70, 150, 400, 900, 3000, 9000])
@pytest.mark.parametrize("chunk", [100, 50_000])
def test_every_fft_size_convolves(span, chunk):
    taps, x = noise(span, seed=1)[0], noise(50_000)[0]
    channel = wb.UwbChannel(sample_rate=1, model=wb.StoredResponses(np.arange(span) - 16, taps), block_len=0, seed=1)
    y = np.concatenate([channel.process(piece) for piece in x.reshape(-1, chunk)])
    assert error_db(y, np.fft.ifft(np.fft.fft(x, 2**16) * np.fft.fft(taps, 2**16))[:50_000]) < -120
