"""The settings of a scenario: its own, and those that it passes on to its loss and its fading."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..models import body, tdl, uwb
from ..models.loss import LAW_SETTINGS, LAWS
from ..models.scenarios import SCENARIOS
from ..models.words import FADING_WORDS, LAW_WORDS, SCENARIO_WORDS
from ..settings import ANTENNAS, DECIBELS, NOT_NEGATIVE, POSITIVE, Choice, Flag, setting
from .base import Channel, measure_level_setting, sample_rate_setting
from .body import BodyFading
from .law_keywords import LawKeywords
from .path_loss import PathLoss
from .tdl import TdlChannel
from .uwb import UwbChannel

_FADINGS = ["none", *tdl.PROFILES, *uwb.MODELS, *(name for name in body.SOURCES if name != "trace")]


@dataclass(frozen=True)
class _ChoiceOrFlag(Choice):
    """A body model's `normalize` is a flag, and a UWB model's a choice."""

    def __call__(self, name: str, value: Any) -> Any:
        return super().__call__(name, {"true": "rays", "false": "standard"}.get(str(value).lower(), value))


def _of(kind: type[Channel], name: str, **changes: Any) -> Any:
    """A stage's setting. Whether it has an effect depends on the scenario, which says so itself."""
    return replace(kind.SETTINGS[name], **{"when": {}, "rare": True, "start": None, **changes})


class ScenarioSettings(LawKeywords):
    # fmt: off
    name: str = setting(
        "s4-2g4", Choice(SCENARIOS), "Scenario", "`wbanchan list scenarios` says what each is made of.",
        words=SCENARIO_WORDS, headline=True)
    sample_rate: float = sample_rate_setting()
    distance_m: float | None = _of(PathLoss, "distance_m", rare=False)
    waypoints: np.ndarray | None = replace(PathLoss.SETTINGS["waypoints"], when={})  # type: ignore[assignment]
    tx_power_dbm: float = setting(
        0.0, DECIBELS, "Transmit power (dBm)", "It sets the SNR, not the signal's level.", live=True, headline=True)
    input_dbfs: float = setting(
        0.0, DECIBELS, "Input level (dBFS)", "The input's mean power while it sends.", live=True)
    measure_level: bool = measure_level_setting("input_dbfs")
    noise_figure_db: float = setting(10.0, NOT_NEGATIVE, "Noise figure (dB)", "The default is assumed.", live=True)
    shadowing: str | None = _of(
        PathLoss, "shadowing", default=None, rare=False,
        help="By default once, if the law has a deviation. packet redraws UWB rays too.")
    remove_median_loss: bool = setting(
        False, Flag(), "Take the median loss out", "Keeps the output near the input's level; the SNR stays right.",
        live=True)
    makeup_gain_db: float = setting(0.0, DECIBELS, "Make-up gain (dB)", "A fixed gain after the noise.", live=True)
    speed_kmh: float | None = setting(
        None, NOT_NEGATIVE, "Speed (km/h)", "It gives the Doppler. By default 3, assumed; UWB rays then stand still.",
        live=True)
    num_tx: int | None = setting(None, ANTENNAS, "Transmit antennas", "Of tapped-delay-line or UWB fading.", start=1)
    num_rx: int | None = setting(None, ANTENNAS, "Receive antennas", "Of tapped-delay-line or UWB fading.", start=1)
    tx_gain_dbi: float = setting(
        0.0, DECIBELS, "Transmit antenna (dBi)", "Body laws include their antennas.", live=True, rare=True)
    rx_gain_dbi: float = setting(
        0.0, DECIBELS, "Receive antenna (dBi)", "Body laws include their antennas.", live=True, rare=True)
    temperature_k: float = setting(290.0, POSITIVE, "Temperature (K)", "Of the thermal noise.", live=True, rare=True)
    noise: bool = setting(True, Flag(), "Add noise", "Turn it off where a receiver adds its own.", rare=True)
    loss_model: str | None = setting(
        None, Choice(LAWS), "Loss law", "In place of the scenario's own.", rare=True, words=LAW_WORDS)
    fading: str | None = setting(
        None, Choice(_FADINGS), "Fading", "In place of the scenario's own.", rare=True, words=FADING_WORDS)
    seed: int = replace(Channel.SETTINGS["seed"])  # type: ignore[assignment]

    vars().update({keyword: _of(PathLoss, keyword) for keyword in LAW_SETTINGS})  # their types are in LawKeywords
    sigma_db: float | None = _of(PathLoss, "sigma_db")
    packet_tag: str = _of(PathLoss, "packet_tag")
    decorrelation_s: float | None = _of(PathLoss, "decorrelation_s")
    decorrelation_m: float | None = _of(PathLoss, "decorrelation_m")
    ramp_s: float = _of(PathLoss, "ramp_s")
    flight_time: bool = _of(PathLoss, "flight_time")

    doppler_hz: float | None = _of(BodyFading, "doppler_hz")
    block_len: int | None = _of(
        UwbChannel, "block_len", help="Between draws of UWB rays, and of block shadowing. 0 or None keeps the rays.")
    variant: str = _of(UwbChannel, "variant")
    hrp_channel: int | None = _of(UwbChannel, "hrp_channel", start=5)
    redraw_tag: str | None = _of(UwbChannel, "redraw_tag")
    normalize: str | None = _of(
        UwbChannel, "normalize", default=None, check=_ChoiceOrFlag(("standard", "rays", "taps")),
        help="Of UWB realisations. Any but standard also gives 4g5 unit mean power, and true stands for rays.")
    antenna_exponent: float = _of(UwbChannel, "antenna_exponent")
    ground_db: float | None = _of(UwbChannel, "ground_db")
    last_path_threshold: float | None = _of(UwbChannel, "last_path_threshold")
    amplitudes_fade: bool = _of(UwbChannel, "amplitudes_fade")

    delay_spread_s: float | None = _of(TdlChannel, "delay_spread_s")
    k_factors: np.ndarray | None = _of(TdlChannel, "k_factors")
    doppler_spectrum: str | None = _of(TdlChannel, "doppler_spectrum")
    los_doppler_hz: float | None = _of(TdlChannel, "los_doppler_hz")
    los_phase_deg: float = _of(TdlChannel, "los_phase_deg")
    correlation: str = _of(TdlChannel, "correlation")
    tx_correlation: np.ndarray | None = _of(TdlChannel, "tx_correlation")
    rx_correlation: np.ndarray | None = _of(TdlChannel, "rx_correlation")
    steering_deg: float = _of(TdlChannel, "steering_deg")
    steering_rate_hz: float = _of(TdlChannel, "steering_rate_hz")
    precoder: np.ndarray | None = _of(TdlChannel, "precoder")
    normalize_outputs: bool = _of(TdlChannel, "normalize_outputs")
    keep_filter_delay: bool = _of(TdlChannel, "keep_filter_delay")
    threads: int = _of(TdlChannel, "threads")

    distribution: str | None = _of(BodyFading, "distribution")
    random_offsets: bool | None = _of(BodyFading, "random_offsets")
    phase_rate_hz: float = _of(BodyFading, "phase_rate_hz")
    # fmt: on
