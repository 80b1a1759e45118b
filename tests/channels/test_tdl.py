import numpy as np
import pytest
from scipy import interpolate, stats

import wbanchan as wb
from helpers import error_db, gains, noise, power_db
from wbanchan.models.tdl import PROFILES

SPREADS_NS = {
    "epa": 43.13, "epa-tg8": 41.55, "eva": 356.65, "etu": 990.94, "bran-d": 138.5, "bran-e": 248.1,
    "itu-office-b": 99.25, "itu-pedestrian-b": 633.4, "itu-vehicular-b": 4001.4, "tdla30": 30.0, "tdlb100": 100.4,
    "tdlc300": 300.3, "tdl-a": 1e9, "tdl-b": 1e9, "tdl-c": 1e9, "tdl-d": 0.9937e9, "tdl-e": 1e9,
}  # fmt: skip


@pytest.mark.parametrize(("name", "spread_ns"), SPREADS_NS.items())
def test_tables_have_their_published_spread(name, spread_ns):
    assert PROFILES[name].rms_delay_spread_s * 1e9 == pytest.approx(spread_ns, rel=5e-4)


def true_path_gains(settings, seconds):
    """Each path's gain, smooth in time. A slow twin with paths a sample apart has a knot on every sample."""
    profile, rate = PROFILES[settings["profile"]], 64 * settings["doppler_hz"]
    apart = wb.TdlProfile(np.arange(len(profile.delays_s)) / rate, profile.powers_db, profile.k_factors)
    twin = wb.TdlChannel(**{**settings, "sample_rate": rate, "profile": apart})
    steps = np.arange(int(seconds * rate) + 8)
    return interpolate.CubicSpline(steps / rate, [twin.impulse_response(n)[..., 16:].astype(complex) for n in steps])


@pytest.mark.parametrize(
    "settings",
    [
        {"sample_rate": 30.72e6, "profile": "eva", "doppler_hz": 70},
        {"sample_rate": 7.68e6, "profile": "etu", "doppler_hz": 300, "num_tx": 2, "num_rx": 2, "correlation": "medium"},
        {"sample_rate": 20e6, "profile": "bran-d", "doppler_hz": 900, "los_doppler_hz": -900, "los_phase_deg": 30},
        {"sample_rate": 1e6, "profile": "itu-vehicular-b", "doppler_hz": 5000, "doppler_spectrum": "gaussian"},
        {"sample_rate": 1e6, "profile": "epa", "doppler_hz": 1e5},
    ],
)
def test_against_a_float64_reference_with_exact_delays(settings):
    count, rate, settings = (
        2**15 if settings["doppler_hz"] < 1e4 else 2**11,
        settings["sample_rate"],
        {**settings, "seed": 3},
    )
    channel, frequency = wb.TdlChannel(**settings), np.fft.fftfreq(count)
    spectrum = np.fft.fft(noise(count, channel.num_tx)) * (abs(frequency) <= 0.4)
    delays = np.array(PROFILES[settings["profile"]].delays_s) * rate + channel.delay_samples
    delayed = np.fft.ifft(spectrum[:, None] * np.exp(-2j * np.pi * np.outer(delays, frequency)))
    wanted = np.einsum("nrtp,tpn->rn", true_path_gains(settings, count / rate)(np.arange(count) / rate), delayed)
    assert error_db(np.atleast_2d(channel.process(np.fft.ifft(spectrum)))[:, 300:], wanted[:, 300:]) < -60


@pytest.mark.parametrize("delay", np.linspace(3, 4, 11))
def test_a_path_between_samples_is_exact_and_keeps_white_power(delay):
    taps = wb.TdlChannel(
        sample_rate=1, delays_s=[delay], powers_db=[0], k_factors=[1e14], doppler_hz=0, seed=1
    ).process(np.arange(64) == 0)
    band = np.linspace(-0.4, 0.4, 101)
    assert abs(np.exp(-2j * np.pi * np.outer(band, np.arange(64) - 16 - delay)) @ taps - 1).max() < 1e-3
    assert abs(10 * np.log10(np.sum(abs(taps) ** 2))) < 0.1


def test_one_hertz_is_right_at_500_megasamples_and_sample_1e12():
    channel = wb.TdlChannel(sample_rate=500e6, profile="flat", k_factors=[1e14], doppler_hz=0, los_doppler_hz=1, seed=1)
    for n in (10**12, 10**12 + 125_000_000, 10**12 + 333_333_333):
        channel.seek(n)
        assert channel.process([1])[0] == pytest.approx(np.exp(2j * np.pi * (n % 500_000_000) / 500e6), abs=1e-3)


def link_gains(channel, count=200_000):
    """(rx, tx, count) of a flat channel."""
    columns = []
    for tx in np.eye(channel.num_tx):
        channel.seek(0)
        columns.append(channel.process(np.outer(tx, np.ones(count))).reshape(channel.num_rx, count))
    return np.stack(columns, axis=1).astype(complex)


def toeplitz_row(x):
    return x ** (np.subtract.outer(np.arange(4), np.arange(4)) ** 2 / 9)


HERMITIAN = np.array([[1, 0.3 + 0.6j], [0.3 - 0.6j, 1]])


@pytest.mark.parametrize(
    ("settings", "tx", "rx"),
    [
        ({"correlation": "low"}, np.eye(2), np.eye(3)),
        ({"correlation": "medium"}, toeplitz_row(0.3), toeplitz_row(0.9)),
        ({"correlation": "HIGH"}, toeplitz_row(0.9), toeplitz_row(0.9)),
        ({"tx_correlation": HERMITIAN, "rx_correlation": HERMITIAN.T}, HERMITIAN, HERMITIAN.T),
    ],
)
def test_spatial_correlation(settings, tx, rx):
    channel = wb.TdlChannel(
        sample_rate=10, profile="flat", doppler_hz=1, num_tx=len(tx), num_rx=len(rx), seed=1, **settings
    )
    links = link_gains(channel).reshape(len(tx) * len(rx), -1)
    assert abs(links @ links.conj().T / links.shape[1] - np.kron(rx, tx)).max() < 0.05


def test_paths_are_independent_and_have_their_powers():
    channel = wb.TdlChannel(sample_rate=10, delays_s=[0, 0.1, 0.2], powers_db=[0, -3, -6], doppler_hz=1, seed=1)
    paths = channel.process(np.arange(600_030) % 3 == 0)[16:600_016].reshape(-1, 3).T.astype(complex)
    powers = 10 ** (np.array([0, -3, -6]) / 10)
    assert abs(paths @ paths.conj().T / paths.shape[1] - np.diag(powers / powers.sum())).max() < 0.01


def test_steering_is_h_d_w_x():
    common = {"sample_rate": 1e4, "profile": "flat", "doppler_hz": 5, "num_tx": 3, "num_rx": 2, "seed": 1}
    precoder, x = noise(3, 3, seed=5), noise(5000, 3)
    steered = wb.TdlChannel(**common, steering_deg=40, steering_rate_hz=2, precoder=precoder, normalize_outputs=True)
    turns = np.exp(1j * np.outer(np.arange(3), np.radians(40) + 2 * np.pi * 2 * np.arange(5000) / 1e4))
    assert error_db(steered.process(x), wb.TdlChannel(**common).process(turns * (precoder @ x)) / np.sqrt(2)) < -60


def test_the_direct_ray_of_tdl_d_turns_at_seven_tenths():
    channel = wb.TdlChannel(sample_rate=1e3, profile="tdl-d", delay_spread_s=1e-7, doppler_hz=50, seed=1)
    line = np.mean(gains(channel, 200_000) * np.exp(-2j * np.pi * 35 * np.arange(200_000) / 1e3))
    assert abs(line) ** 2 == pytest.approx(0.888, abs=0.02)


def test_speed_gives_the_doppler_and_replaces_it_live():
    channel = wb.TdlChannel(sample_rate=1e4, profile="flat", speed_kmh=108, center_freq_hz=2.99792458e9, seed=1)
    assert (
        error_db(
            gains(channel, 999), gains(wb.TdlChannel(sample_rate=1e4, profile="flat", doppler_hz=300, seed=1), 999)
        )
        < -100
    )
    channel.doppler_hz = 0
    assert channel.speed_kmh is None and np.ptp(abs(gains(channel, 999)[100:])) == 0


def test_static_channels_are_rayleigh_over_seeds():
    powers = [
        abs(wb.TdlChannel(sample_rate=1, profile="flat", doppler_hz=0, seed=seed).process([1])[0]) ** 2
        for seed in range(1000)
    ]
    assert stats.kstest(powers, "expon").pvalue > 1e-4


def test_sixteen_antennas_and_threads():
    settings, x = {"sample_rate": 7.68e6, "doppler_hz": 300, "num_tx": 16, "num_rx": 16, "seed": 1}, noise(20_000, 16)
    y = wb.TdlChannel(**settings).process(x)
    assert np.array_equal(wb.TdlChannel(**settings, threads=3).process(x), y)
    assert power_db(y) == pytest.approx(10 * np.log10(16), abs=5 * 4.34 / np.sqrt(256 * 4))  # four paths' worth a link


def test_a_flat_channel_becomes_dispersive_only_if_it_kept_the_delay():
    with pytest.raises(ValueError, match="keep_filter_delay"):
        wb.TdlChannel(sample_rate=1e6, profile="flat", seed=1).update(profile="eva")
    channel = wb.TdlChannel(sample_rate=1e6, profile="flat", keep_filter_delay=True, seed=1)
    before = channel.process(np.ones(1000))
    channel.update(profile="eva")
    assert abs(np.diff(np.append(before[16:], channel.process(np.ones(3000))))).max() < 0.01


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"profile": "evaa"}, "did you mean 'eva'"),
        ({"dopler_hz": 1}, "did you mean 'doppler_hz'"),
        ({"doppler_hz": 100_001}, "a tenth"),
        ({"doppler_hz": 1, "speed_kmh": 1}, "not both"),
        ({"speed_kmh": 1}, "center_freq_hz"),
        ({"profile": "tdl-a"}, "delay_spread_s"),
        ({"num_tx": 17}, "from 1 to 16"),
        ({"delays_s": [0] * 1025, "powers_db": [0] * 1025}, "1024"),
        ({"delays_s": [0, 2], "powers_db": [0, 0]}, "1048576 taps"),
        ({"delays_s": [0, 1e-6], "powers_db": [0]}, "as long as"),
        ({"num_tx": 2, "tx_correlation": [[1, 0.5j], [0.5j, 1]]}, "Hermitian"),
        ({"num_rx": 2, "rx_correlation": [[1, 2], [2, 1]]}, "semi-definite"),
    ],
)
def test_refusals(settings, cause):
    with pytest.raises(ValueError, match=cause):
        wb.TdlChannel(sample_rate=1e6, seed=1, **settings)


@pytest.mark.parametrize(("name", "spread_ns"), [("tdld30", 30.0), ("tdlc60", 60.0), ("tdla10", 10.0), ("tdld10", 9.9)])
def test_conformance_profiles_have_their_spreads(name, spread_ns):
    paths = wb.TdlChannel(sample_rate=1e8, profile=name, seed=1).paths
    assert round(paths.rms_delay_spread_s * 1e9, 1) == spread_ns
    assert paths.k_factors[0] == pytest.approx(10**1.22 * (name[3] == "d"))


@pytest.mark.parametrize(
    ("correlation", "num_tx", "first_rows"),
    [
        ("medium-a", 2, [[1, 0.3874, 0.3, 0.1162]]),
        ("cross-medium", 2, [[1, 0, -0.2, 0], [0, 1, 0, 0.2]]),
        ("cross-high", 4, [[1, 0, 0.9, 0, -0.3, 0, -0.27, 0], [0, 1, 0, 0.9, 0, 0.3, 0, 0.27]]),
    ],
)
def test_3gpps_further_correlations(correlation, num_tx, first_rows):
    settings = {"sample_rate": 10, "profile": "flat", "doppler_hz": 1, "correlation": correlation, "seed": 1}
    channel = wb.TdlChannel(num_tx=num_tx, num_rx=2, **settings)
    links = np.vstack([channel.process_burst(np.outer(row, np.ones(200_000)), 0) for row in np.eye(num_tx)])
    assert abs(links[: len(first_rows)] @ links.conj().T / 200_000 - first_rows).max() < 0.04  # five standard errors
