"""Every model family, measured at its streamed output against theory or the published figure.

A tolerance is either the project's stated limit, on a run long enough that chance stays well inside it, or five
standard errors of the measurement.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import stats

from ...channels.chain import Chain
from ...models import body
from ...models.fritchman import FritchmanModel
from ...seeds import generator
from .. import theory
from ..delay import delay_statistics
from ..fades import autocorrelation, fade_statistics
from ..sweeps.links import qpsk_bit_errors
from .check import Check, Curve, Make
from .motion import front_end, oscillator, paths
from .stationarity import stationarity

_SIGMAS = 5


def _gains(channel: Any, count: int) -> np.ndarray:
    return channel.process(np.ones(count + channel.delay_samples))[channel.delay_samples :].astype(complex)


def _db(power: Any) -> Any:
    return 10 * np.log10(np.maximum(power, 1e-30))


def _mean_check(name: str, expected: float, draws: Any, expected_error: float = 0.0) -> Check:
    """The draws must be independent."""
    return Check(name, expected, float(np.mean(draws)), _SIGMAS * float(np.hypot(stats.sem(draws), expected_error)))


def _distribution_check(name: str, powers: np.ndarray, cdf: Any, tolerance: float) -> Check:
    shares = np.linspace(0.002, 0.998, 499)
    levels = np.quantile(powers, shares)
    curve = Curve("Power (dB)", _db(levels), shares, cdf(levels))
    return Check(f"{name}: Kolmogorov distance", 0, float(abs(curve.expected - shares).max()), tolerance, curve)


def fading(make: Make) -> Iterator[Check]:
    per_period, periods = 32, 2**17  # the errors of power, correlation and share are then under 0.004
    settings = {"sample_rate": per_period, "profile": "flat", "doppler_hz": 1}
    lags = np.arange(5 * per_period + 1) / per_period
    for spectrum, expected in reversed(theory.AUTOCORRELATIONS.items()):
        gains = _gains(make("tdl", doppler_spectrum=spectrum, **settings), per_period * periods)
        powers, measured = abs(gains) ** 2, autocorrelation(gains, len(lags))
        yield Check(f"{spectrum}: mean power, dB", 0, _db(powers.mean()), 0.1)
        curve = Curve("Lag (Doppler periods)", lags, measured.real, expected(lags))
        yield Check(
            f"{spectrum}: worst error of the autocorrelation", 0, abs(measured - curve.expected).max(), 0.02, curve
        )
    yield _distribution_check("Rayleigh", powers, theory.rice_power_cdf, 0.01)
    yield _mean_check("Rayleigh: time below -30 dB", 1 - np.exp(-1e-3), (powers < 1e-3).reshape(64, -1).mean(axis=1))
    for level_db in (0, -10):
        rate = theory.rayleigh_crossings_per_period(level_db)
        measured_rate = fade_statistics(_db(powers), 1 / per_period, level_db).crossing_rate_hz
        yield Check(f"Rayleigh: crossings of {level_db} dB a period", rate, measured_rate, 0.05 * rate)
    powers = abs(_gains(make("tdl", k_factors=[4], **settings), per_period * periods)) ** 2
    yield _distribution_check("Rice, K = 4", powers, lambda power: theory.rice_power_cdf(power, 4), 0.01)


def _responses(channel: Any, spacing: int, count: int, tx: int = 0) -> np.ndarray:
    """(rx, count, spacing): what comes out after each of a train of impulses."""
    x = np.zeros((channel.num_tx, count, spacing), np.complex64)
    x[tx, :, 0] = 1
    channel.seek(0)
    return channel.process(x.reshape(len(x), -1)).reshape(-1, count, spacing)


def multipath(make: Make) -> Iterator[Check]:
    channel = make("tdl", sample_rate=100e6, profile="eva", doppler_hz=2e5)  # every path falls on a sample
    batches = (abs(_responses(channel, 320, 8000)[0]) ** 2).reshape(40, -1, 320).mean(axis=1)
    spreads_ns = [delay_statistics(np.arange(320) * 10.0, np.sqrt(batch)).rms_delay_spread_s for batch in batches]
    yield _mean_check("EVA: rms delay spread, ns", 356.65, spreads_ns)

    channel = make("tdl", sample_rate=1e6, delays_s=[2.37e-6], powers_db=[0], k_factors=[1e12], doppler_hz=0)
    band = np.linspace(-0.4, 0.4, 161)
    response = (
        np.exp(-2j * np.pi * np.outer(band, np.arange(64) - channel.delay_samples - 2.37))
        @ _responses(channel, 64, 1)[0, 0]
    )
    yield Check("a path 2.37 samples late: worst error over 80% of the band", 0, abs(response - 1).max(), 1e-3)

    channel = make("tdl", sample_rate=10, profile="flat", doppler_hz=1, num_tx=2, num_rx=2, correlation="medium")
    links = np.vstack([_responses(channel, 1, 400_000, tx)[:, :, 0] for tx in range(2)])
    error = links @ links.conj().T / links.shape[1] - np.kron([[1, 0.3], [0.3, 1]], [[1, 0.9], [0.9, 1]])
    yield Check("2x2 medium: worst error of the spatial correlation", 0, abs(error).max(), 0.05)


def noise(make: Make) -> Iterator[Check]:
    samples = make("awgn", noise_dbfs=-20).process(np.zeros(2**23)).view(np.float32).astype(float)
    yield Check("power, dBFS", -20, _db(2 * samples.var()), _SIGMAS * 4.343 * np.sqrt(2 / len(samples)))
    beyond = 2 * stats.norm.sf(4) * len(samples)
    yield Check("values beyond 4 sigma", beyond, np.sum(abs(samples) > 4 * np.sqrt(0.005)), _SIGMAS * np.sqrt(beyond))
    for name, ebn0_db, stages in (
        ("AWGN", 6, []),
        ("Rayleigh", 10, [make("tdl", sample_rate=20, profile="flat", doppler_hz=1)]),
    ):
        chain = Chain([*stages, make("awgn", ebn0_db=ebn0_db, bits_per_symbol=2)])
        errors, bits = qpsk_bit_errors(chain, generator(0, "bits"), 2**21)
        expected = theory.qpsk_bit_error_rate(ebn0_db, bool(stages))
        burst = 8 if stages else 1  # a bound on the errors in one fade, at 20 symbols a period
        yield Check(
            f"QPSK bit error rate, {name}, {ebn0_db} dB",
            expected,
            errors / bits,
            _SIGMAS * np.sqrt(burst * expected / bits),
        )


def uwb(make: Make) -> Iterator[Check]:
    def streamed(
        model: str, variant: str, sample_rate: float, block_len: int, count: int = 1000
    ) -> tuple[np.ndarray, list[Any]]:
        band = {"sample_rate": sample_rate, "center_freq_hz": 6e9}
        taps = _responses(make("uwb", model=model, variant=variant, block_len=block_len, **band), block_len, count)[0]
        return taps, [delay_statistics((np.arange(block_len) - 16) / sample_rate * 1e9, row, 0) for row in taps]

    # The listing's own figures and their standard errors, from 1000 draws in GNU Octave.
    for model, figures in {"4a-cm1": [(15.48, 0.24), (16.38, 0.17)], "4a-cm3": [(8.88, 0.14), (10.24, 0.12)]}.items():
        measured = np.array(streamed(model, "listing", 8e9, 8192)[1])
        for name, draws, (expected, error) in zip(("mean excess delay", "rms delay spread"), measured.T, figures):
            yield _mean_check(f"{model} listing: {name}, ns", expected, draws, error)
    for model in ("4a-cm1", "4a-cm8", "4a-body-back"):
        taps, _ = streamed(model, "report", 499.2e6, 1024, 400 if model == "4a-cm8" else 4000)
        yield _mean_check(f"{model}: mean energy", 1, (abs(taps) ** 2).sum(axis=1))
    # 802.15.3a's own figures come from 100 draws, and are rounded to a nanosecond.
    for model, spread_ns in {"3a-cm1": 5, "3a-cm2": 8, "3a-cm3": 15, "3a-cm4": 25}.items():
        taps, measured_3a = streamed(model, "report", 6e9, 2560, 300)
        spreads_ns = np.array(measured_3a)[:, 1]
        yield _mean_check(
            f"{model}: rms delay spread, ns", spread_ns, spreads_ns, np.hypot(spreads_ns.std() / 10, 0.29)
        )
        yield _mean_check(f"{model}: energy, dB", 0, _db((abs(taps) ** 2).sum(axis=1)))


def body_fading(make: Make) -> Iterator[Check]:
    gains_db = _db(abs(_gains(make("body", sample_rate=1e3, speed_kmh=5.5, center_freq_hz=820e6), 2_000_000)) ** 2)
    fades = fade_statistics(gains_db, 1e-3)
    yield Check("nicta: fades a second", 4.51, fades.crossing_rate_hz, 0.451)
    yield Check("nicta: mean fade, ms", 137, 1e3 * fades.mean_duration_s, 13.7)
    yield Check("nicta: mean depth, dB", 9.5, fades.mean_depth_db, 0.95)
    yield Check("nicta: time below -10 dB", 0.072, np.mean(gains_db < -10), 0.01)
    for position, action in (("right-wrist", "walking"), ("head", "up-down"), ("left-waist", "still")):
        channel = make("body", sample_rate=10, model="4g5", position=position, action=action, doppler_hz=1)
        cdf = lambda power, law=body.power_law(position, action): theory.power_law_cdf(power, law)  # noqa: B008, E731
        yield _distribution_check(f"4g5 {position} {action}", abs(_gains(channel, 500_000)) ** 2, cdf, 0.02)
    powers = (
        abs(_gains(make("body", sample_rate=1e3, model="rician-2g4", doppler_hz=100, random_offsets=False), 500_000))
        ** 2
    )
    k_factor = 10 ** ((30.6 + 0.43 * _db(0.0026 * np.exp(-46.0931 * 0.3) + 7.4683e-8)) / 10)
    yield _distribution_check("rician-2g4 at 30 cm", powers, lambda power: theory.rice_power_cdf(power, k_factor), 0.02)

    megahertz = body.HBC_FREQUENCIES_HZ[1:11] / 1e6
    taps = _responses(make("body", sample_rate=128e6, model="hbc"), 256, 1)[0, 0]
    response = np.exp(-2j * np.pi * np.outer(megahertz / 128, np.arange(256) - 16)) @ taps
    curve = Curve("Frequency (MHz)", megahertz, _db(abs(response) ** 2), body.HBC_GAINS_DB[1:11])
    yield Check("hbc: worst error of the gain, dB", 0, abs(curve.measured - curve.expected).max(), 0.1, curve)
    yield Check(
        "hbc: worst error of the phase, degrees", 0, abs(np.angle(response, True) - body.HBC_PHASES_DEG[1:11]).max(), 1
    )


def fritchman(make: Make) -> Iterator[Check]:
    model = FritchmanModel.preset("right-wrist", "walking")
    batches_db = _db(abs(_gains(make("fritchman", sample_rate=2e3, model=model), 4_000_000)) ** 2).reshape(20, -1)
    fits = [FritchmanModel.fit(batch, 5e-4) for batch in batches_db]
    for state in (1, 3, 4):
        yield _mean_check(
            f"S{state + 1}: share of time", model.occupancy[state], [fit.occupancy[state] for fit in fits]
        )
        yield _mean_check(
            f"S{state + 1}: mean dwell, s", model.mean_dwell_s[state], [fit.mean_dwell_s[state] for fit in fits]
        )


def path_loss(make: Make) -> Iterator[Check]:
    published: list[tuple[str, float, dict[str, Any]]] = [
        ("p1411-street-level", 132.346, {"distance_m": 1000, "center_freq_hz": 600e6, "location_percent": 10}),
        ("p1238", 88.386, {"distance_m": 31.3209, "center_freq_hz": 2114e6, "building": "residential", "floors": 2}),
        ("4a-cm1", 43.9 + 17.9, {"distance_m": 10}),
    ]
    for model, loss_db, settings in published:
        gain = _gains(make("path-loss", sample_rate=1e3, model=model, **settings), 1)[0]
        yield Check(f"{model}: loss, dB", loss_db, -_db(abs(gain) ** 2), 0.001)
    channel = make("path-loss", sample_rate=1e3, model="4a-cm4", distance_m=10, shadowing="block", block_len=1)
    yield Check("4a-cm4: shadowing, dB", 3.9, _db(abs(_gains(channel, 4000)) ** 2).std(), _SIGMAS * 3.9 / np.sqrt(8000))

    link = make("scenario", name="s4-2g4", sample_rate=1e3, distance_m=0.3, shadowing="off", speed_kmh=10)
    noise_only = link.process(np.zeros(10**6))
    link.seek(0)
    snr_db = _db(np.mean(abs(link.process(np.ones(10**6)) - noise_only) ** 2) / np.mean(abs(noise_only) ** 2))
    yield Check("s4-2g4 at 30 cm: SNR, dB", -(6.6 * np.log10(300) + 36.1) + 173.975 - 30 - 10, snr_db, 0.2)


FAMILIES: dict[str, Callable[[Make], Iterator[Check]]] = {
    "fading": fading, "multipath": multipath, "noise": noise, "uwb": uwb, "body": body_fading, "fritchman": fritchman,
    "path-loss": path_loss, "paths": paths, "oscillator": oscillator, "front-end": front_end,
    "stationarity": stationarity,
}  # fmt: skip
