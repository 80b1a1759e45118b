"""Tapped-delay-line MIMO fading."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..doubts import warn
from ..dsp.delay import FILTER_DELAY
from ..dsp.filter import TrackFilter
from ..dsp.track import Clock
from ..models import source
from ..models.mimo import CORRELATIONS, CROSS_POLARISED, correlation_matrix, cross_polarised
from ..models.tdl import DOPPLER_SPECTRA, PROFILES, SCALABLE, TdlProfile
from ..models.words import PROFILE_WORDS
from ..seeds import stream_key
from ..settings import ANTENNAS, CARRIER, NOT_NEGATIVE, POSITIVE, Array, Choice, Flag, Number, refusal, setting
from ..tracks.fading import Antennas, FadingPaths
from .base import threads_setting
from .tracked import TrackChannel

_LIST = Array(dimensions=(0, 1))
_CORRELATION = Array("a Hermitian matrix, or the correlation of the outermost pair", (0, 2), complex)
_CUSTOM = {"profile": ("custom",)}
_AT_REST = Clock()
_MOTION = {"doppler_hz", "speed_kmh", "center_freq_hz", "los_doppler_hz", "los_phase_deg", "steering_deg"}
_MOTION |= {"steering_rate_hz"}


class TdlChannel(TrackChannel):
    """Rayleigh or Rice multipath fading between up to 16 by 16 antennas.

    y(r, t) = sum over tx antennas a and paths p of H(r, a, p, t) x(a, t - delay(p)). Each link has unit mean power.
    """

    KIND = "tdl"
    EXCLUSIVE = {"Motion": ("doppler_hz", "speed_kmh")}

    # fmt: off
    profile: str | TdlProfile = setting(
        "eva", Choice([*PROFILES, "custom"], (TdlProfile,)), "Profile", "The paths' delays and powers.",
        live=True, words={**PROFILE_WORDS, "custom": "Your own delays and powers"}, headline=True)
    delay_spread_s: float | None = setting(
        None, POSITIVE, "Rms delay spread (s)", "Scales the profiles tdl-a to tdl-e.",
        live=True, when={"profile": SCALABLE}, start="100e-9")
    delays_s: np.ndarray | None = setting(
        None, _LIST, "Path delays (s)", "Not rounded to samples.", live=True, when=_CUSTOM, start="[0, 2.5e-6]")
    powers_db: np.ndarray | None = setting(
        None, _LIST, "Path powers (dB)", "Relative; their sum is scaled to 1.", live=True, when=_CUSTOM,
        start="[0, -3]")
    k_factors: np.ndarray | None = setting(
        None, _LIST, "Rice K factors (linear)", "For the first paths, in place of the profile's own.",
        live=True, rare=True)
    doppler_hz: float | None = setting(
        5.0, NOT_NEGATIVE, "Maximum Doppler (Hz)", "From 0 to a tenth of the sample rate.", live=True, optional=True,
        headline=True)
    speed_kmh: float | None = setting(
        None, NOT_NEGATIVE, "Speed (km/h)", "Gives the Doppler, with center_freq_hz.", live=True, start=30,
        headline=True)
    center_freq_hz: float | None = setting(
        None, CARRIER, "Carrier (Hz)", "Needed with speed_kmh.", live=True, start=2.4e9, goes_with="speed_kmh")
    doppler_spectrum: str | None = setting(
        None, Choice(DOPPLER_SPECTRA), "Doppler spectrum",
        "In place of the profile's own. The Gaussian's deviation is the maximum Doppler over the root of 2.",
        live=True, rare=True, words={"jakes": "Classical (Jakes)", "flat": "Flat band", "gaussian": "Gaussian bell"})
    los_doppler_hz: float | None = setting(
        None, Number(), "Direct ray Doppler (Hz)", "By default 0, or 0.7 of the maximum in tdl-d and tdl-e.",
        live=True, rare=True)
    los_phase_deg: float = setting(0.0, Number(), "Direct ray phase (deg)", "At sample 0.", live=True, rare=True)
    num_tx: int = setting(1, ANTENNAS, "Transmit antennas", "One input each.")
    num_rx: int = setting(1, ANTENNAS, "Receive antennas", "One output each.")
    correlation: str = setting(
        "low", Choice(CORRELATIONS), "Antenna correlation", "Kronecker model; low is uncorrelated.", live=True,
        words={"low": "Low: none", "medium": "Medium: 0.3 and 0.9", "high": "High: 0.9 and 0.9",
               "medium-a": "Medium A: 0.3 and 0.3874", "cross-medium": "Cross-polarised medium",
               "cross-high": "Cross-polarised high"})
    tx_correlation: np.ndarray | None = setting(
        None, _CORRELATION, "Transmit correlation", "E[h(a) h(b)*] for antennas a and b.", live=True, rare=True)
    rx_correlation: np.ndarray | None = setting(
        None, _CORRELATION, "Receive correlation", "E[h(a) h(b)*] for antennas a and b.", live=True, rare=True)
    steering_deg: float = setting(
        0.0, Number(), "Steering phase (deg)", "y = H D W x, where D turns transmit antenna k by k times this.",
        live=True, rare=True)
    steering_rate_hz: float = setting(
        0.0, Number(), "Steering rotation (Hz)", "Turns of the steering phase a second.", live=True, rare=True)
    precoder: np.ndarray | None = setting(
        None, Array("a square matrix", (2,), complex), "Precoder W", "Applied to the inputs before steering.",
        live=True, rare=True)
    normalize_outputs: bool = setting(
        False, Flag(), "Divide by root of outputs", "As the 802.15.8 listings and MATLAB do.", rare=True)
    keep_filter_delay: bool = setting(
        False, Flag(), "Keep filter delay", "Delay a flat profile by 16 samples, so it can change to any other.",
        rare=True)
    threads: int = threads_setting()
    # fmt: on

    _doppler = _direct_ray = _steering = _AT_REST

    @property
    def through_gain_db(self) -> float:
        """The fading has unit mean power, but the precoder and normalize_outputs scale it."""
        return self._through_gain_db

    def idle_reason(self, name: str) -> str | None:
        if name == "center_freq_hz" and self.speed_kmh is None:
            return "without speed_kmh"
        if name in ("los_doppler_hz", "los_phase_deg") and not any(self.paths.k_factors):
            return "without a direct ray, which k_factors gives"
        if name in ("tx_correlation", "steering_deg", "steering_rate_hz") and self.num_tx == 1:
            return "with num_tx=1"
        if name in ("rx_correlation", "normalize_outputs") and self.num_rx == 1:
            return "with num_rx=1"
        if name == "correlation":
            sides = ((self.num_tx, self.tx_correlation), (self.num_rx, self.rx_correlation))
            if all(antennas == 1 or own is not None for antennas, own in sides):
                return "where each side has one antenna, or its own correlation"
        return super().idle_reason(name)

    def _checked(self, given: dict[str, Any]) -> dict[str, Any]:
        return super()._checked(given if given.get("delays_s") is None else {"profile": "custom", **given})

    def _configure(self, previous: "TdlChannel | None") -> None:
        if previous is None or not _MOTION.issuperset(self._fresh):
            self._configure_paths(previous)
        self.max_doppler_hz = self._resolve_doppler()
        los_doppler_hz = self.los_doppler_hz
        if los_doppler_hz is None:
            los_doppler_hz = self.paths.los_doppler_ratio * self.max_doppler_hz
        self._doppler = self._retuned(self._doppler, "doppler_hz", self.max_doppler_hz)
        self._direct_ray = self._retuned(self._direct_ray, "los_doppler_hz", los_doppler_hz)
        self._steering = self._retuned(self._steering, "steering_rate_hz", self.steering_rate_hz)

        direct_ray, steering = (
            self._direct_ray.turned(self.los_phase_deg / 360),
            self._steering.turned(self.steering_deg / 360),
        )
        track = self._fading.track(self._doppler, direct_ray, None if steering == _AT_REST else steering)
        # The ease is short against the fading, so that the statistics are barely touched.
        ease_s = 1 / max(1000, 20 * self.max_doppler_hz)
        self._track = track if previous is None else self._eased_into(track, self._track, ease_s, least=64)

    def _configure_paths(self, previous: "TdlChannel | None") -> None:
        self.paths = self._resolve_profile()
        dispersive = max(self.paths.delays_s) > 0
        if previous is None:
            self.delay_samples = FILTER_DELAY if dispersive or self.keep_filter_delay else 0
            self._filter = TrackFilter(self.num_tx, self.num_rx, self.threads)
        elif dispersive and not self.delay_samples:
            raise refusal("profile", self.profile, "flat, as the delay is 0; start with keep_filter_delay=True")
        elif "profile" in self._fresh:
            for name in ("k_factors", "doppler_spectrum"):
                if name not in self._fresh and self._values[name] is not None:
                    warn(
                        f"the earlier {name}={self._values[name]} still replaces the new profile's own; set it to None"
                    )
        key, antennas = stream_key(self.seed, self.KIND), self._resolve_antennas()
        self._through_gain_db = antennas.mean_gain_db
        self._fading = FadingPaths(self.paths, self.sample_rate, key, self.delay_samples, antennas)

    def _resolve_profile(self) -> TdlProfile:
        if isinstance(self.profile, TdlProfile):
            profile = self.profile
        elif self.profile == "custom":
            if self.delays_s is None or self.powers_db is None:
                raise ValueError("profile='custom' needs delays_s and powers_db")
            profile = TdlProfile(self.delays_s.tolist(), self.powers_db.tolist())
        elif self.profile in SCALABLE:
            if self.delay_spread_s is None:
                raise ValueError(f"profile={self.profile!r} needs delay_spread_s, the wanted rms delay spread")
            profile = SCALABLE[self.profile].stretched(self.delay_spread_s)
        else:
            profile = PROFILES[self.profile]
        k_factors = profile.k_factors if self.k_factors is None else self.k_factors.tolist()
        return replace(profile, k_factors=k_factors, doppler_spectrum=self.doppler_spectrum or profile.doppler_spectrum)

    def _resolve_doppler(self) -> float:
        if self.doppler_hz is not None:
            return self.doppler_hz
        if self.speed_kmh is None or self.center_freq_hz is None:
            raise ValueError("give doppler_hz, or both speed_kmh and center_freq_hz")
        return source.doppler_hz(self.speed_kmh, self.center_freq_hz)

    def _resolve_antennas(self) -> Antennas:
        tx, rx = CORRELATIONS[self.correlation]
        if self.precoder is not None and self.precoder.shape != (self.num_tx, self.num_tx):
            raise refusal("precoder", self.precoder.tolist(), f"{self.num_tx} by {self.num_tx}, as num_tx")
        crossed = self.correlation in CROSS_POLARISED
        if crossed and (self.tx_correlation is not None or self.rx_correlation is not None):
            raise ValueError(f"give correlation={self.correlation!r} or tx_correlation and rx_correlation, not both")
        return Antennas(
            correlation_matrix(
                "tx_correlation", tx if self.tx_correlation is None else self.tx_correlation, self.num_tx
            ),
            correlation_matrix(
                "rx_correlation", rx if self.rx_correlation is None else self.rx_correlation, self.num_rx
            ),
            self.precoder,
            1 / math.sqrt(self.num_rx) if self.normalize_outputs else 1.0,
            cross_polarised(self.correlation, self.num_tx, self.num_rx) if crossed else None,
        )
