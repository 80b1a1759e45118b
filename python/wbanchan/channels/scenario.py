"""A whole IEEE scenario: loss, shadowing, small-scale fading and noise."""

import warnings
from dataclasses import replace
from typing import Any

from ..models import body, tdl, uwb
from ..models.budget import LinkBudget
from ..models.loss import LAW_SETTINGS, LAWS, bind_law, law_settings
from ..models.scenarios import SCENARIOS
from ..seeds import SEED
from ..settings import DECIBELS, NOT_NEGATIVE, POSITIVE, Choice, Flag, OutsideModelWarning, Setting, setting
from .awgn import Awgn
from .base import Channel, sample_rate_setting
from .body import BodyFading
from .chain import Chain
from .path_loss import SHADOWING, MakeUpGain, PathLoss
from .tdl import TdlChannel
from .uwb import UwbChannel

_FADINGS = ["none", *(name for name in tdl.PROFILES if name not in tdl.SCALABLE), *uwb.MODELS, *body.SOURCES]
_FADINGS.remove("trace")
_SHARED_WITH_LOSS = ("sigma_db", "block_len", "packet_tag", "decorrelation_s", "decorrelation_m", "ramp_s")

Plan = list[tuple[type[Channel], dict[str, Any]]]


def _borrowed(name: str, **options: Any) -> Any:
    original: Setting = PathLoss.SETTINGS[name]
    return replace(original, when={}, **options)


_LossKeywords: Any = type(
    "LossKeywords",
    (),
    {**{name: _borrowed(name, rare=True) for name in _SHARED_WITH_LOSS}, **law_settings(rare=True, when={})},
)


class Scenario(Chain, _LossKeywords):
    """One name builds the chain: path loss and shadowing, small-scale fading, thermal noise, then a make-up gain.

    An input at input_dbfs stands for tx_power_dbm. The make-up gain moves signal and noise together.
    """

    KIND = "scenario"
    EXCLUSIVE = PathLoss.EXCLUSIVE

    # fmt: off
    name: str = setting("s4-2g4", Choice(SCENARIOS), "Scenario", "`wbanchan list scenarios` says what each is made of.")
    sample_rate: float = sample_rate_setting()
    distance_m: float | None = _borrowed("distance_m")
    waypoints: Any = _borrowed("waypoints")
    tx_power_dbm: float = setting(
        0.0, DECIBELS, "Transmit power (dBm)", "It sets the SNR, not the signal's level.", live=True)
    input_dbfs: float = setting(
        0.0, DECIBELS, "Input level (dBFS)", "The input's mean power while it sends.", live=True)
    noise_figure_db: float = setting(10.0, NOT_NEGATIVE, "Noise figure (dB)", "The default is assumed.", live=True)
    shadowing: str | None = setting(
        None, Choice(SHADOWING), "Shadowing",
        "By default once, if the law has a deviation. packet redraws UWB rays too.")
    remove_median_loss: bool = setting(
        False, Flag(), "Take the median loss out", "Keeps the output near the input's level; the SNR stays right.",
        live=True)
    makeup_gain_db: float = setting(0.0, DECIBELS, "Make-up gain (dB)", "A fixed gain after the noise.", live=True)
    speed_kmh: float = setting(
        3.0, NOT_NEGATIVE, "Speed (km/h)", "For narrowband fading. The default is assumed.", live=True)
    tx_gain_dbi: float = setting(
        0.0, DECIBELS, "Transmit antenna (dBi)", "Body laws include their antennas.", live=True, rare=True)
    rx_gain_dbi: float = setting(
        0.0, DECIBELS, "Receive antenna (dBi)", "Body laws include their antennas.", live=True, rare=True)
    temperature_k: float = setting(290.0, POSITIVE, "Temperature (K)", "Of the thermal noise.", live=True, rare=True)
    noise: bool = setting(True, Flag(), "Add noise", "Turn it off where a receiver adds its own.", rare=True)
    loss_model: str | None = setting(None, Choice(LAWS), "Loss law", "In place of the scenario's own.", rare=True)
    fading: str | None = setting(None, Choice(_FADINGS), "Fading", "In place of the scenario's own.", rare=True)
    seed: int = setting(None, SEED, "Seed", Channel.seed.help)  # type: ignore[attr-defined]
    # fmt: on

    __init__ = Channel.__init__  # type: ignore[assignment]
    __repr__ = Channel.__repr__
    drafted = Channel.drafted
    setting_names = Channel.setting_names

    budget: LinkBudget  # at distance_m, or the first waypoint, without shadowing and before the make-up gain

    def _configure(self, previous: "Scenario | None") -> None:
        self.recipe = SCENARIOS[self.name]
        loss = self._loss_settings()
        law = bind_law(loss["model"], loss)
        distance_m = self.distance_m if self.waypoints is None else self.waypoints[0, -1]
        plan: Plan = [(PathLoss, loss), *self._fading_plan(distance_m)]
        with warnings.catch_warnings():  # the first stage says it once
            warnings.simplefilter("ignore", OutsideModelWarning)
            loss_db = float(law.median_db(law.check_distances(distance_m)))
        stages = [self._stage(number, *step, previous) for number, step in enumerate(plan)]

        self.budget = LinkBudget(
            self.sample_rate, loss_db, self.tx_power_dbm, self.input_dbfs, loss["gain_db"],
            sum(stage.mean_gain_db for stage in stages), self.noise_figure_db, self.temperature_k,
            body.HBC_NOISE_DBFS if "hbc" in self._fading_names() else None,
        )  # fmt: skip
        if self.noise:
            stages.append(self._stage(len(stages), Awgn, {"noise_dbfs": self.budget.noise_dbfs}, previous))
        make_up = {
            **loss,
            "shadowing": "off",
            "gain_db": self.makeup_gain_db,
            "remove_median_loss": self.remove_median_loss,
        }
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", OutsideModelWarning)
            stages.append(self._stage(len(stages), MakeUpGain, make_up, previous))
        if previous is None:
            self._link(stages)

    def _stage(
        self, number: int, kind: type[Channel], settings: dict[str, Any], previous: "Scenario | None"
    ) -> Channel:
        """A new stage, or in an update a preview of the present one, which changes when the update is applied."""
        if previous is None:
            rate = {"sample_rate": self.sample_rate} if "sample_rate" in kind.SETTINGS else {}
            return kind(**rate, **settings, seed=self.seed)
        preview = self.stages[number].drafted(**settings)
        self._stage_drafts.append((self.stages[number], preview))
        return preview

    def _loss_settings(self) -> dict[str, Any]:
        own_law = self.recipe.law is None and self.loss_at_ref_db is not None
        model = self.loss_model or ("log-distance" if own_law else self.recipe.law)
        if model is None:
            reason = "is yours to fill" if self.name == "custom" else "is TBD in its source"
            raise ValueError(f"the loss of {self.name} {reason}: give loss_at_ref_db and exponent, or a loss_model")
        given = {**self._values, "model": model, "center_freq_hz": self.center_freq_hz or self.recipe.center_freq_hz}
        if self.shadowing is None:
            given["shadowing"] = "off" if self.sigma_db is None and bind_law(model, given).sigma_db is None else "once"
        if self.center_freq_hz is None and "center_freq_hz" not in LAWS[model].defaults:
            given["center_freq_hz"] = None
        settings = {
            name: given[name]
            for name in ("model", "distance_m", "waypoints", "shadowing", *_SHARED_WITH_LOSS, *LAW_SETTINGS)
        }
        # Some keywords serve the fading too, so they are not idle just because the loss has no use for them.
        for name in ("position", "action", "center_freq_hz", "distance_m", "block_len", "speed_kmh"):
            other, needed = next(iter(PathLoss.SETTINGS[name].when.items()))
            settings[name] = given[name] if given[other] in needed else PathLoss.SETTINGS[name].default
        return {**settings, "gain_db": self.tx_gain_dbi + self.rx_gain_dbi - self.recipe.antenna_loss_db}

    def _fading_names(self) -> tuple[str, ...]:
        return self.recipe.fading if self.fading is None else () if self.fading == "none" else (self.fading,)

    def _fading_plan(self, distance_m: float | None) -> Plan:
        band = {"center_freq_hz": self.center_freq_hz or self.recipe.center_freq_hz}
        moving = {**band, "speed_kmh": self.speed_kmh}
        redraw = {"block_len": self.block_len, "redraw_tag": self.packet_tag if self.shadowing == "packet" else None}
        rician = {**moving, "distance_m": distance_m or 0.3}
        posture = {"position": self.position or "right-wrist", "action": self.action or "walking"}
        for_body = {"nicta": moving, "4g5": posture, "hbc": band}
        plan: Plan = []
        for name in self._fading_names():
            if name in tdl.PROFILES:
                plan.append((TdlChannel, {"profile": name, **moving}))
            elif name in uwb.MODELS:
                plan.append((UwbChannel, {"model": name, **band, **redraw}))
            else:
                plan.append((BodyFading, {"model": name, **for_body.get(name, rician)}))
        return plan


def scenario(name: str, **settings: Any) -> Scenario:
    """The whole channel of an IEEE scenario. It needs sample_rate and, where the law has one, distance_m."""
    return Scenario(name=name, **settings)
