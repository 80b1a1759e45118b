"""A picture of any channel beside its theory. Each stage gets the panels that suit it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy import signal, stats

from ..channels.awgn import Awgn
from ..channels.base import Channel
from ..channels.chain import Chain
from ..channels.fritchman import FritchmanChannel
from ..channels.front_end import FrontEnd
from ..channels.oscillator import Oscillator
from ..channels.path_loss import MakeUpGain, PathLoss
from ..channels.paths import PathChannel
from ..channels.tdl import TdlChannel
from ..channels.uwb import UwbChannel
from ..doubts import collecting
from ..dsp.delay import PathBank
from ..models import body, fritchman, nicta
from ..models.rays import StoredResponses
from ..models.saleh_valenzuela import SalehValenzuela
from ..models.source import SPEED_OF_LIGHT_M_S
from ..models.uwb import uwb_model
from . import theory
from .delay import average_delay_profile
from .figures import THEORY, new_figure
from .motion_plots import motion_panels

Panel = Callable[[Any], None]


def plot_channel(channel: Channel) -> Figure:
    with collecting():  # the copies made here would only repeat the channel's own doubts
        panels = _panels(channel)
        figure, all_axes = new_figure(len(panels))
        for panel, axes in zip(panels, all_axes):
            panel(axes)
    return figure


def _panels(stage: Any) -> list[Panel]:
    if isinstance(stage, Chain):
        return [panel for part in stage.stages if not isinstance(part, MakeUpGain) for panel in _panels(part)]
    if isinstance(stage, Awgn):
        noise = Awgn(noise_dbfs=0, real=stage.real, seed=stage.seed).process(np.zeros(2**20))
        return [partial(_distribution, noise, stats.chi2(1).cdf if stage.real else theory.rice_power_cdf, "Noise")]
    if isinstance(stage, PathChannel | Oscillator | FrontEnd):
        return motion_panels(stage)
    if isinstance(stage, PathLoss):
        return [partial(_loss, stage)]
    if isinstance(stage, UwbChannel):
        return [partial(panel, stage) for panel in (_realisation, _uwb_profile, _uwb_band)]
    if isinstance(stage, FritchmanChannel):
        return [partial(_gain_over_time, stage, 10), partial(_occupancy, stage)]
    if isinstance(stage, TdlChannel) or stage.model.startswith("rician"):
        return _multipath_panels(stage)
    if stage.model == "hbc":
        return [partial(_hbc, stage, part) for part in ("Gain (dB)", "Phase (deg)")]
    if stage.model == "trace":
        return [partial(_gain_over_time, stage, len(stage.trace.gain_db) * stage.trace.step_s)]
    gains = _copy(stage, sample_rate=100.0, doppler_hz=1.0, phase_rate_hz=0).process(np.ones(2**19))
    if stage.model == "nicta":
        law = partial(
            _distribution,
            gains,
            stats.weibull_min(nicta.POWER_SHAPE, scale=nicta.POWER_SCALE).cdf,
            "nicta",
            label="Weibull, before shaping",
        )
    else:
        law = partial(
            _distribution, gains, lambda p: theory.power_law_cdf(p * stage.law.mean**stage.normalize, stage.law), "4g5"
        )
    return [partial(_gain_over_time, stage, 20 / (stage.max_doppler_hz or 2)), law]


def _copy(stage: Any, **changes: Any) -> Any:
    return type(stage)(**{**stage.settings, **changes})


def _db(values: np.ndarray) -> np.ndarray:
    return 20 * np.log10(np.maximum(abs(values), 1e-12))


def _multipath_panels(stage: Any) -> list[Panel]:
    """The statistics come from a narrow band with 16 samples a Doppler period, which is quick at any settings."""
    paths, k_factors = stage.paths, np.array(stage.paths.k_factors)
    direct = (np.sqrt(paths.powers * k_factors / (1 + k_factors)).sum()) ** 2
    scattered = np.sum(paths.powers / (1 + k_factors))
    narrow = TdlChannel(sample_rate=16, profile=paths.stretched(0), doppler_hz=1, seed=stage.seed).process(
        np.ones(2**19)
    )
    return [
        partial(_delay_profile, stage),
        partial(_time_frequency, stage),
        partial(_doppler_spectrum, narrow, paths.doppler_spectrum, scattered),
        partial(
            _distribution,
            narrow,
            lambda p: theory.rice_power_cdf(p / (direct + scattered), direct / scattered),
            "Narrowband gain",
        ),
    ]


def _taps(stage: Any, n: int) -> tuple[np.ndarray, np.ndarray]:
    """The first link's positions and taps. `impulse_response` would spell out every zero between far echoes."""
    window = stage.window(n)
    return window.positions, window.at(np.array([n]))[0, 0, 0]


def _across_the_band(positions: np.ndarray, taps: np.ndarray, points: int) -> np.ndarray:
    """The response at evenly spaced points over the central 80%. Folding the taps keeps the FFT short."""
    size = (points - 1) * 5 // 4
    folded = np.zeros(size, complex)
    np.add.at(folded, positions % size, taps)
    return np.fft.fft(folded)[np.arange(points) - points // 2]


def _delay_profile(stage: Any, axes: Any) -> None:
    moving = TdlChannel(
        sample_rate=stage.sample_rate, profile=stage.paths, doppler_hz=stage.sample_rate / 100, seed=stage.seed
    )
    measured = average_delay_profile(_taps(moving, 137 * k)[1] for k in range(1500))
    bank = PathBank(np.array(stage.paths.delays_s) * stage.sample_rate, filter_delay=moving.delay_samples)
    expected = (abs(bank.taps(np.diag(np.sqrt(stage.paths.powers)))) ** 2).sum(axis=0)
    delays_us, paths_us = (
        (bank.positions - moving.delay_samples) / stage.sample_rate * 1e6,
        np.array(stage.paths.delays_s) * 1e6,
    )
    axes.vlines(paths_us, -50, 10 * np.log10(stage.paths.powers), "grey", label="paths")
    axes.plot(delays_us, _db(measured) / 2, ".", label="taps, measured")
    axes.plot(delays_us, _db(expected) / 2, **THEORY)
    axes.set(title="Delay profile", xlabel="Delay (µs)", ylabel="Power (dB)", ylim=(-45, 3))


def _time_frequency(stage: Any, axes: Any) -> None:
    seconds = 4 / (stage.max_doppler_hz or 4)
    samples = np.linspace(0, min(seconds * stage.sample_rate, 2**59), 240, dtype=int).tolist()
    response_db = _db(np.array([_across_the_band(*_taps(stage, n), 201) for n in samples]))
    extent = (0, seconds * 1e3, -0.4e-6 * stage.sample_rate, 0.4e-6 * stage.sample_rate)
    image = axes.imshow(response_db.T, origin="lower", aspect="auto", extent=extent, vmin=-25, vmax=8)
    axes.figure.colorbar(image, label="Gain (dB)")
    axes.set(title="Response of the first link", xlabel="Time (ms)", ylabel="Frequency (MHz)")


def _doppler_spectrum(gains: np.ndarray, spectrum: str, scattered: float, axes: Any) -> None:
    frequency, density = map(
        np.fft.fftshift, signal.welch(gains, 16, nperseg=1024, return_onesided=False, detrend=False)
    )
    share, step = theory.SPECTRUM_SHARES[spectrum], frequency[1] - frequency[0]
    axes.plot(frequency, _db(density) / 2, label="measured")
    axes.plot(
        frequency, _db(scattered * (share(frequency + step / 2) - share(frequency - step / 2)) / step) / 2, **THEORY
    )
    axes.set(
        title="Doppler spectrum",
        xlabel="Frequency / maximum Doppler",
        ylabel="Density (dB)",
        xlim=(-2, 2),
        ylim=(-35, 15),
    )


def _distribution(values: np.ndarray, cdf: Any, title: str, axes: Any, label: str = "theory") -> None:
    shares = np.concatenate([np.geomspace(1e-3, 0.5, 60), 1 - np.geomspace(0.5, 1e-3, 30)])
    powers = np.quantile(abs(values).astype(float) ** 2, shares)
    axes.semilogy(_db(powers) / 2, shares, label="measured")
    axes.semilogy(_db(powers) / 2, cdf(powers), **{**THEORY, "label": label})
    axes.set(title=f"{title}: distribution", xlabel="Power (dB)", ylabel="Share of time below", ylim=(1e-3, 1.2))


def _gain_over_time(stage: Any, seconds: float, axes: Any) -> None:
    rate = max(5000 / seconds, 100 if isinstance(stage, FritchmanChannel) else 0)
    gains = _copy(stage, sample_rate=rate, phase_rate_hz=0).process(np.ones(round(seconds * rate)))
    axes.plot(np.arange(len(gains)) / rate, _db(gains), linewidth=1, label="gain")
    if isinstance(stage, FritchmanChannel):
        axes.axhline(stage.chain.threshold_db, **{**THEORY, "label": "threshold"})
    axes.set(title="Gain over time", xlabel="Time (s)", ylabel="Gain (dB)")


def _occupancy(stage: FritchmanChannel, axes: Any) -> None:
    slow, count = _copy(stage, sample_rate=1e3, phase_rate_hz=0), 10**6
    slow.process(np.ones(count))
    starts, _, states = zip(*slow.events)
    axes.bar(fritchman.STATES, np.bincount(states, np.diff(starts, append=count), 6)[1:] / count, label="measured")
    axes.plot(stage.chain.occupancy, marker="D", **{**THEORY, "linestyle": ""})
    axes.set(title="Time in each state", ylabel="Share")


def _hbc(stage: Any, part: str, axes: Any) -> None:
    def show(response: np.ndarray) -> np.ndarray:
        return _db(response) if part.startswith("Gain") else np.degrees(np.unwrap(np.angle(response)))

    centre_hz = stage.center_freq_hz or 0
    offsets, taps = np.linspace(-0.45 if centre_hz else 0.01, 0.45, 200), stage.impulse_response(0)[0, 0]
    response = np.exp(-2j * np.pi * np.outer(offsets, np.arange(len(taps)) - stage.delay_samples)) @ taps
    frequencies_hz = centre_hz + offsets * stage.sample_rate
    axes.plot(frequencies_hz / 1e6, show(response), label="filter")
    axes.plot(frequencies_hz / 1e6, show(body.hbc_response(frequencies_hz)), **{**THEORY, "label": "table"})
    axes.set(title="Body-coupled response", xlabel="Frequency (MHz)", ylabel=part)


def _loss(stage: PathLoss, axes: Any) -> None:
    here_m = stage.distance_m or (stage.waypoints[0, 1] if stage.waypoints is not None else 1.0)
    low_m, high_m = stage.law.law.range_m or (0, np.inf)
    distances_m = np.geomspace(
        min(low_m or here_m / 10, here_m), max(high_m if high_m < np.inf else 10 * here_m, here_m), 200
    )
    median_db, sigma_db = stage.law.median_db(distances_m), stage.shadowing_sigma_db
    plain = {"waypoints": None, "gain_db": 0, "remove_median_loss": False}
    drawn = [
        _copy(stage, distance_m=metres, seed=stage.seed + n, **plain).process([1])[0]
        for n, metres in enumerate(distances_m)
    ]
    axes.semilogx(distances_m, -_db(np.array(drawn)), ".", markersize=4, label="streamed, a seed each")
    axes.semilogx(distances_m, median_db, **{**THEORY, "label": "median"})
    if sigma_db:
        axes.fill_between(distances_m, median_db - sigma_db, median_db + sigma_db, color="tab:orange", alpha=0.2)
    axes.axvline(here_m, color="grey", linewidth=1)
    axes.set(title=stage.model, xlabel="Distance (m)", ylabel="Loss (dB)")


def _delays_ns(stage: UwbChannel, count: int) -> np.ndarray:
    return (np.arange(count) - stage.delay_samples) / stage.sample_rate * 1e9


def _realisation(stage: UwbChannel, axes: Any) -> None:
    taps, truth = stage.realisation(0)
    magnitudes = abs(taps[0, 0])
    shown = np.flatnonzero(magnitudes[: np.flatnonzero(magnitudes >= magnitudes.max() / 100)[-1] + 2])
    axes.vlines(_delays_ns(stage, len(magnitudes))[shown], 0, magnitudes[shown], label="taps")
    axes.axvline(np.ravel(truth["first_path_delay_s"])[0] * 1e9, **{**THEORY, "label": "first path"})
    axes.set(title="First realisation", xlabel="Delay (ns)", ylabel="Magnitude")


def _expected_uwb_profile(stage: UwbChannel, count: int, fine: int = 8) -> np.ndarray | None:
    """Through an ideal band. Only the report's equations have a closed form, while nothing is scaled or cut."""
    model = None if isinstance(stage.model, StoredResponses) else uwb_model(stage.model, stage.variant)
    if not isinstance(model, SalehValenzuela) or model.listing_quirks or model.late_start or count > 4096:
        return None
    if stage.normalize != "standard" or stage.last_path_threshold or model.last_path_threshold:
        return None
    powers, reach = (
        theory.cluster_delay_profile(model, 1e9 / stage.sample_rate / fine, fine * count),
        stage.delay_samples,
    )
    seen = np.convolve(powers, np.sinc(np.arange(-reach * fine, reach * fine) / fine) ** 2)
    lags = np.arange(count) - stage.distance_m / SPEED_OF_LIGHT_M_S * stage.sample_rate
    return 10 ** (stage.mean_gain_db / 10) * np.interp(lags, np.arange(len(seen)) / fine, seen, 0, 0)


def _uwb_profile(stage: UwbChannel, axes: Any) -> None:
    profile = average_delay_profile(stage.realisation(index)[0] for index in range(300))
    shown = np.flatnonzero(profile >= profile.max() / 1e4)[-1] + 2
    axes.plot(_delays_ns(stage, len(profile))[:shown], _db(profile[:shown]) / 2, label="taps, mean of 300")
    if (expected := _expected_uwb_profile(stage, len(profile))) is not None:
        axes.plot(_delays_ns(stage, len(profile))[:shown], _db(expected[:shown]) / 2, **THEORY)
    axes.set(
        title="Delay profile", xlabel="Delay (ns)", ylabel="Power (dB)", ylim=(10 * np.log10(profile.max()) - 45, None)
    )


def _uwb_band(stage: UwbChannel, axes: Any) -> None:
    offsets, all_taps = np.linspace(-0.4, 0.4, 81), (stage.realisation(index)[0][0, 0] for index in range(300))
    powers = np.mean(
        [abs(_across_the_band(np.flatnonzero(taps), taps[taps != 0], 81)) ** 2 for taps in all_taps], axis=0
    )
    axes.plot(offsets * stage.sample_rate / 1e6, _db(powers) / 2, label="mean of 300")
    axes.plot(offsets * stage.sample_rate / 1e6, _db(stage.tilt(offsets * stage.sample_rate)), **THEORY)
    axes.set(title="Mean gain across the band", xlabel="Offset (MHz)", ylabel="Gain (dB)")
    axes.set_ylim(min(axes.get_ylim()[0], -3), max(axes.get_ylim()[1], 3))
