"""A whole IEEE scenario: loss, shadowing, small-scale fading and noise."""

from typing import Any

from ..doubts import Doubt, collecting, warn
from ..models import body, tdl, uwb
from ..models.budget import LinkBudget
from ..models.loss import LAW_SETTINGS, LAWS, bind_law
from ..models.scenarios import SCENARIOS
from ..models.uwb import HRP_CENTERS_HZ
from ..settings import same
from .awgn import Awgn
from .base import Channel
from .body import BodyFading, RicianOverLoss
from .chain import Chain
from .configured import describe_keywords
from .level import Level
from .path_loss import MakeUpGain, PathLoss
from .scenario_settings import ScenarioSettings
from .tdl import TdlChannel
from .uwb import UwbChannel

_ASSUMED_SPEED_KMH = 3.0
_FOR_THE_LOSS = ["distance_m", "waypoints", "sigma_db", "packet_tag", "decorrelation_s", "decorrelation_m"]
_FOR_THE_LOSS += ["ramp_s", "flight_time"]
_FOR_THE_NOISE = ("input_dbfs", "measure_level", "tx_power_dbm", "noise_figure_db", "temperature_k")
_OWN = {"name", "sample_rate", "seed", "shadowing", "noise", "loss_model", "fading", "remove_median_loss"}
_OWN |= {"makeup_gain_db", "tx_gain_dbi", "rx_gain_dbi", "num_tx", "num_rx"}
_NOT_PASSED_ON = ("sample_rate", "seed", "distance_m", "noise", "normalize", "num_tx", "num_rx")


class Scenario(ScenarioSettings, Chain):
    """One name builds the chain: path loss and shadowing, small-scale fading, thermal noise, then a make-up gain.

    An input at input_dbfs stands for tx_power_dbm. The make-up gain moves signal and noise together. Each setting of
    the fading is passed on to it.
    """

    KIND = "scenario"
    EXCLUSIVE = PathLoss.EXCLUSIVE | UwbChannel.EXCLUSIVE
    COMMANDS = UwbChannel.COMMANDS

    budget: LinkBudget  # at distance_m, or the first waypoint, without shadowing and before the make-up gain

    def __init__(self, **settings: Any) -> None:
        super().__init__((), **settings)  # the stages follow from the settings, in `_configure`

    def trigger(self, key: str) -> None:
        super().trigger(key)
        for stage in self.stages:
            if isinstance(stage, RicianOverLoss):
                stage.step_to(self._loss.steady_track)

    def _take_level(self, level: Level) -> None:
        if self.noise:
            self._compare_level("input_dbfs", level._replace(faded=False))

    def idle_reason(self, name: str) -> str | None:
        if name in _FOR_THE_NOISE and not self.noise:
            return "on the samples with noise=False"
        if name in _FOR_THE_NOISE and "hbc" in self._fading_names():
            return "on the samples with hbc, whose noise is fixed"
        if name == "remove_median_loss":
            return self._loss.idle_reason(name)
        if name in (*_OWN, *_FOR_THE_NOISE):
            return None
        meant = "center_freq_hz" if name == "hrp_channel" else name
        takers = [stage for stage, given in self._given if meant in given]
        if name == "hrp_channel" and meant not in self._loss.law.keywords:  # the law only checks its band
            takers = [stage for stage in takers if not isinstance(stage, PathLoss)]
        reasons = [stage.idle_reason(name if name in stage.SETTINGS else meant) for stage in takers]
        if None in reasons:
            return None
        parts = " + ".join([self._loss.model, *self._fading_names()])
        return f"in {self.name}, which is {parts}" + "".join(
            f", {why}" for why in reasons if why and "model=" not in why
        )

    def _wants_level(self) -> bool:
        return self.noise

    def _obey(self, command: str, previous: "Scenario") -> None:
        """It redraws the rays."""
        drafts = dict(self._stage_drafts)
        rays = [stage for stage in self.stages if isinstance(stage, UwbChannel)]
        if not rays:
            raise ValueError(f"redraw does not apply to {self.name}, which has no UWB rays")
        self._stage_drafts = list(
            (drafts | {each: drafts.get(each, each).drafted(redraw=True) for each in rays}).items()
        )

    def _configure(self, previous: "Scenario | None") -> None:
        self.recipe = SCENARIOS[self.name]
        if self.speed_kmh is None and not any(name in uwb.MODELS for name in self._fading_names()):
            self._values["speed_kmh"] = _ASSUMED_SPEED_KMH
        self._given: list[tuple[Channel, dict[str, Any]]] = []  # each stage as it now stands, and its settings
        with collecting() as doubts:
            self._add_stages(previous)
        self._pass_on(doubts)
        if previous is None:
            self._link([stage for stage, _ in self._given])
            self._fit_antennas()

    def _pass_on(self, doubts: list[Doubt]) -> None:
        """Each once. A setting that is idle in one stage may serve another, so `idle_reason` judges those."""
        for doubt in dict.fromkeys(doubts):
            if not doubt.idle_setting:
                warn(doubt.message)

    def _add_stages(self, previous: "Scenario | None") -> None:
        settings = self._loss_settings()
        loss = self._add(PathLoss, settings, previous)
        fading = [self._add(*self._fading_stage(name, loss), previous) for name in self._fading_names()]
        distance_m = self.distance_m if self.waypoints is None else self.waypoints[0, -1]
        self.budget = LinkBudget(
            self.sample_rate, float(loss.law.median_db(distance_m or 1.0)), self.tx_power_dbm, self.input_dbfs,
            settings["gain_db"], sum(stage.mean_gain_db for stage in fading), self.noise_figure_db, self.temperature_k,
            body.HBC_NOISE_DBFS if "hbc" in self._fading_names() else None,
        )  # fmt: skip
        if self.noise:
            self._add(Awgn, {"noise_dbfs": self.budget.noise_dbfs}, previous)
        make_up = {"shadowing": "off", "gain_db": self.makeup_gain_db, "remove_median_loss": self.remove_median_loss}
        self._add(MakeUpGain, settings | make_up | {"flight_time": False}, previous)

    def _add(self, kind: type[Channel], settings: dict[str, Any], previous: "Scenario | None") -> Any:
        """A new stage, or in an update a draft of the present one, which changes when the update is adopted."""
        if previous is None:
            rate = {"sample_rate": self.sample_rate} if "sample_rate" in kind.SETTINGS else {}
            stage = kind(**rate, **settings, seed=self.seed)
        else:
            present, before = self.stages[len(self._given)], previous._given[len(self._given)][1]
            stage = present.drafted(**{key: each for key, each in settings.items() if not same(each, before.get(key))})
            self._stage_drafts.append((present, stage))
        self._given.append((stage, settings))
        return stage

    @property
    def _loss(self) -> Any:
        return self.stages[0]

    @property
    def _carrier_hz(self) -> float | None:
        return self.center_freq_hz if self.hrp_channel is None else HRP_CENTERS_HZ[self.hrp_channel]

    def _loss_settings(self) -> dict[str, Any]:
        recipe, placed = self.recipe, self.distance_m is not None or self.waypoints is not None
        own_law = "log-distance" if self.loss_at_ref_db is not None else None
        model = self.loss_model or (placed and recipe.law_at_a_distance) or recipe.law or own_law
        if not model:
            reason = "is yours to fill" if self.name == "custom" else "is TBD in its source"
            raise ValueError(f"the loss of {self.name} {reason}: give loss_at_ref_db and exponent, or a loss_model")
        settings = {"model": model, **{name: self._values[name] for name in (*_FOR_THE_LOSS, *LAW_SETTINGS)}}
        takes_carrier = "center_freq_hz" in LAWS[model].defaults or self.flight_time
        settings["center_freq_hz"] = self._carrier_hz or (recipe.center_freq_hz if takes_carrier else None)
        shadowing = self.shadowing
        if shadowing is None and recipe.law_at_a_distance and model == recipe.law:
            shadowing = "block" if self.block_len else "once"
        elif shadowing is None:
            shadowing = "off" if self.sigma_db is None and bind_law(model, settings).sigma_db is None else "once"
        if shadowing == "block":
            settings["block_len"] = self.block_len
        if shadowing == "distance":
            settings["speed_kmh"] = _ASSUMED_SPEED_KMH if self.speed_kmh is None else self.speed_kmh
        return settings | {
            "shadowing": shadowing,
            "gain_db": self.tx_gain_dbi + self.rx_gain_dbi - recipe.antenna_loss_db,
        }

    def _fading_names(self) -> tuple[str, ...]:
        return self.recipe.fading if self.fading is None else () if self.fading == "none" else (self.fading,)

    def _fading_stage(self, name: str, loss: PathLoss) -> tuple[type[Channel], dict[str, Any]]:
        kind: type[Channel] = TdlChannel if name in tdl.PROFILES else UwbChannel if name in uwb.MODELS else BodyFading
        shared = (key for key in kind.SETTINGS if key in self.SETTINGS and key not in _NOT_PASSED_ON)
        settings = {key: self._values[key] for key in shared}
        settings["center_freq_hz"] = self._carrier_hz or self.recipe.center_freq_hz
        antennas = {"num_tx": self.num_tx or 1, "num_rx": self.num_rx or 1}
        if kind is TdlChannel:
            if self.doppler_hz is not None or self.speed_kmh is None:
                settings["speed_kmh"] = None
            return kind, {"profile": name, **settings, **antennas}
        if kind is UwbChannel:
            settings |= {"hrp_channel": None, "speed_kmh": self.speed_kmh if self.doppler_hz is None else None}
            settings["doppler_hz"] = self.doppler_hz or (0.0 if settings["speed_kmh"] is None else None)
            settings["redraw_tag"] = self.redraw_tag or (self.packet_tag if self.shadowing == "packet" else None)
            normalize = {"normalize": self.normalize if self.normalize in ("rays", "taps") else "standard"}
            return kind, {"model": name, **settings, **antennas, **normalize}
        if name != "4g5":  # a law's positions and actions are not those of 4g5
            return (RicianOverLoss if name.startswith("rician") else kind), {
                "model": name,
                **{key: value for key, value in settings.items() if key not in ("position", "action")},
                **({"loss": loss.steady_track} if name.startswith("rician") else {}),
            }
        posture = {"position": self.position or "right-wrist", "action": self.action or "walking"}
        speed = {"speed_kmh": _ASSUMED_SPEED_KMH, "normalize": self.normalize not in (None, "standard")}
        return kind, {"model": name, **settings, **posture, **speed}

    def _fit_antennas(self) -> None:
        """Without fading, every antenna meets the same loss."""
        asked, made = (self.num_tx, self.num_rx), self._antennas
        if made == (None, None) and len({*asked} - {None}) <= 1:
            made = (self.num_tx or self.num_rx,) * 2
        elif made == (None, None) or any(wanted not in (None, got) for wanted, got in zip(asked, made)):
            raise ValueError(
                f"{self.name} has no fading between antennas, so it cannot take {asked[0] or 1} to {asked[1] or 1}"
            )
        self._values["num_tx"], self._values["num_rx"] = made


def scenario(name: str, **settings: Any) -> Scenario:
    """The whole channel of an IEEE scenario. It needs sample_rate and, where the law has one, distance_m."""
    return Scenario(name=name, **settings)


describe_keywords(scenario, scenario.__doc__ or "", Scenario.SETTINGS, positional=1)
