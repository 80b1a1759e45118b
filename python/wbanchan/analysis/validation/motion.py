"""Moving paths, crystals and front ends, against their closed forms."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import signal

from ...models.impairments import PHASE_NOISE_MASKS
from ...models.paths import PathTable
from ...models.source import SPEED_OF_LIGHT_M_S
from .check import Check, Curve, Make

_TONES = np.linspace(-0.4, 0.4, 9)  # cycles a sample


def _tones(samples: np.ndarray) -> np.ndarray:
    """A signal that fills 80% of the band, and is known between its samples."""
    return np.exp(2j * np.pi * np.outer(samples, _TONES) + 1j * np.arange(len(_TONES)) ** 2).sum(axis=1)


def _error_check(name: str, got: np.ndarray, wanted: np.ndarray) -> Check:
    return Check(f"{name}: rms error", 0, float(np.linalg.norm(got - wanted) / np.linalg.norm(wanted)), 1e-3)


def paths(make: Make) -> Iterator[Check]:
    n, sample_rate, carrier_hz = np.arange(20_000), 30.72e6, 2.6e9
    for speed in (1, 7500):
        rates = speed / SPEED_OF_LIGHT_M_S * np.cos(np.arange(9))
        delays_s = np.linspace(30e-6, 32.5e-6, 9) + np.outer([0, 1], rates)
        table = PathTable([0, 1], delays_s, np.ones((2, 9)))
        y = make("paths", sample_rate=sample_rate, center_freq_hz=carrier_hz, paths=table).process(_tones(n))
        lags_s = delays_s[0] + np.outer(n / sample_rate, rates)
        wanted = sum(np.exp(-2j * np.pi * carrier_hz * lag) * _tones(n - 16 - lag * sample_rate) for lag in lags_s.T)
        yield _error_check(f"nine paths at {speed} m/s", y[2000:], wanted[2000:])  # type: ignore[index]

    y = make("paths", sample_rate=1e4, paths="hst-bs1").process(np.ones(250_016))[16:]
    times_s = (np.arange(len(y) - 1) + 16.5) / 1e4
    along_m = abs(times_s * 350 / 3.6 % 2000 - 1000) - 500
    shifts_hz, wanted_hz = np.angle(y[1:] / y[:-1]) * 1e4 / (2 * np.pi), 1340 * along_m / np.hypot(50, along_m)
    curve = Curve("Time (s)", times_s[::500], shifts_hz[::500], wanted_hz[::500])
    yield Check("hst-bs1: worst error of the Doppler shift, Hz", 0, abs(shifts_hz - wanted_hz).max(), 1, curve)


def oscillator(make: Make) -> Iterator[Check]:
    n = np.arange(100_000)
    channel = make("oscillator", sample_rate=4e6, center_freq_hz=2.45e9, ppm=20)
    wanted = _tones(n * (1 + 20e-6) - channel.delay_samples) * np.exp(2j * np.pi * 49e3 / 4e6 * n)
    yield _error_check("20 ppm on carrier and clock", channel.process(_tones(n))[2000:], wanted[2000:])

    for name, mask in PHASE_NOISE_MASKS.items():
        y = make("oscillator", sample_rate=40e6, phase_noise=name).process(np.ones(2**21))
        offsets_hz, density = signal.welch(np.unwrap(np.angle(y).astype(float)), 40e6, "blackmanharris", 4096)
        edges = np.geomspace(8, 2048, 9).astype(int)  # in octaves, each with 4000 values or more: 0.1 dB

        def octaves(values: Any, edges: np.ndarray = edges) -> np.ndarray:
            return np.add.reduceat(values[: edges[-1]], edges[:-1]) / np.diff(edges)

        levels_db = [10 * np.log10(octaves(each)) for each in (density / 2, 10 ** (mask.dbc_hz(offsets_hz) / 10))]
        curve = Curve("Offset (log10 of Hz)", np.log10(octaves(offsets_hz)), *levels_db)
        yield Check(f"{name}: worst error of the phase noise, dB", 0, abs(levels_db[0] - levels_db[1]).max(), 1, curve)


def front_end(make: Make) -> Iterator[Check]:
    tone, gain, angle = np.exp(2j * np.pi * np.arange(64) / 64), 10 ** (1 / 20), np.radians(3)
    lines = abs(np.fft.fft(make("front-end", iq_gain_db=1, iq_phase_deg=3).process(tone)))
    image = (1 + gain**2 - 2 * gain * np.cos(angle)) / (1 + gain**2 + 2 * gain * np.cos(angle))
    yield Check("1 dB and 3 degrees: image, dBc", 10 * np.log10(image), 20 * np.log10(lines[-1] / lines[1]), 0.001)

    at_saturation = {
        name: make("front-end", amplifier=name, saturation_dbfs=0).process([1])[0] for name in ("rapp", "saleh")
    }
    yield Check("Rapp: gain at saturation", 2 ** (-1 / 6), abs(at_saturation["rapp"]), 1e-6)
    yield Check("Saleh: phase at saturation, degrees", 22.701, float(np.angle(at_saturation["saleh"], True)), 0.001)

    tone = 0.99 * np.exp(2j * np.pi * np.sqrt(0.02) * np.arange(2**16))
    errors = make("front-end", adc_bits=12).process(tone) - tone
    snr_db = 10 * np.log10(1 / np.mean(abs(errors) ** 2))
    yield Check("12 bits: full scale over the rounding noise, dB", 6.0206 * 12 + 1.761, snr_db, 0.1)
