"""The panels of moving paths, oscillators and front ends."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import signal

from ..channels.front_end import FrontEnd
from ..channels.oscillator import Oscillator
from ..channels.paths import PathChannel
from .figures import THEORY

_PATHS_SHOWN = 12


def motion_panels(stage: PathChannel | Oscillator | FrontEnd) -> list[Callable[[Any], None]]:
    if isinstance(stage, PathChannel):
        span_s = 4.0 if stage.paths == "birth-death" else stage.duration_s or 1.0
        samples = np.linspace(0, span_s * stage.sample_rate, 600, endpoint=False).astype(int).tolist()
        delays_s, gains = np.array([stage.paths_at(n) for n in samples])[:, :, 0, 0].swapaxes(0, 1)
        shown = (abs(gains) ** 2).sum(axis=0).argsort()[::-1][:_PATHS_SHOWN]
        turned = np.array([stage.paths_at(n + 1)[1][0, 0] for n in samples]) * gains.conj()
        curves = {
            "Delay (us)": delays_s.real * 1e6,
            "Doppler shift (Hz)": np.angle(turned) * stage.sample_rate / (2 * np.pi),
            "Gain before fading (dB)": 20 * np.log10(np.maximum(abs(gains), 1e-30)),
        }
        times_s = np.array(samples) / stage.sample_rate
        return [
            partial(_lines, times_s, np.where(gains, each, np.nan)[:, shown], label) for label, each in curves.items()
        ]
    if isinstance(stage, FrontEnd):
        return [partial(_compression, stage), partial(_constellation, stage)]
    times_s = np.linspace(0, 60, 2000)
    offsets = [stage.clock_offset_samples(round(each * stage.sample_rate)) for each in times_s]
    clock: Callable[[Any], None] = partial(_lines, times_s, offsets, "Clock offset (samples)")
    return [clock] * bool(stage.delay_samples or not stage.mask) + [partial(_phase_noise, stage)] * bool(stage.mask)


def _lines(times_s: np.ndarray, values: Any, label: str, axes: Any) -> None:
    axes.plot(times_s, values)
    axes.set(xlabel="Time (s)", ylabel=label)


def _phase_noise(stage: Any, axes: Any) -> None:
    kept = {
        name: value
        for name, value in stage.settings.items()
        if not name.startswith(("ppm", "drift", "offset", "window"))
    }
    phases = np.unwrap(np.angle(Oscillator(**kept).process(np.ones(2**21))).astype(float))
    offsets_hz, density = (each[2:-1] for each in signal.welch(phases, stage.sample_rate, "blackmanharris", 2**14))
    axes.semilogx(offsets_hz, 10 * np.log10(density / 2), label="measured")
    axes.semilogx(offsets_hz, stage.mask.dbc_hz(offsets_hz, stage.center_freq_hz) + stage.phase_noise_db, **THEORY)
    axes.set(xlabel="Offset (Hz)", ylabel="dBc/Hz", title="Phase noise")


def _compression(stage: FrontEnd, axes: Any) -> None:
    levels_dbfs = np.linspace(-30, 20, 201)
    y = FrontEnd(**stage.settings).process(np.outer(10 ** (levels_dbfs / 20), np.exp(1j * np.arange(64))).ravel())
    axes.plot(levels_dbfs, 10 * np.log10(np.mean(abs(y.reshape(-1, 64)) ** 2, axis=1) + 1e-12), label="measured")
    axes.plot(levels_dbfs, levels_dbfs + stage.mean_gain_db, **THEORY | {"label": "linear"})
    axes.set(xlabel="Input (dBFS)", ylabel="Output (dBFS)", title="A tone's level")


def _constellation(stage: FrontEnd, axes: Any) -> None:
    levels = np.arange(-7, 8, 2) / np.sqrt(42)
    sent = np.add.outer(levels, 1j * levels).ravel()
    for points, style, label in ((sent, "k+", "sent"), (FrontEnd(**stage.settings).process(sent), ".", "out")):
        axes.plot(points.real, points.imag, style, label=label)
    axes.set(xlabel="I", ylabel="Q", title="64-QAM at 0 dBFS", aspect="equal")
