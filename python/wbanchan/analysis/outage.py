"""How often a scenario's SNR falls below a threshold."""

from statistics import NormalDist

import numpy as np

from ..channels.base import Channel
from ..channels.body import BodyFading, RicianOverLoss
from ..channels.scenario import Scenario
from ..channels.tdl import TdlChannel
from ..channels.uwb import UwbChannel
from ..doubts import collecting
from ..seeds import child_seed
from ..tracks.loss import fixed_loss

_PERIODS_APART = 1.37  # far enough for nearly independent draws


def power_gains(stage: Channel, count: int) -> np.ndarray:
    """Draws of the power gain that a white signal meets in one fading stage."""
    if isinstance(stage, UwbChannel):
        return np.array([np.sum(abs(stage.realisation(index)[0][0, 0]) ** 2) for index in range(count)])
    settings = stage.settings
    if isinstance(stage, TdlChannel) or settings["model"] != "hbc":  # the law is the same at any speed, but not at rest
        settings |= {
            "doppler_hz": settings["sample_rate"] / 1000,
            "speed_kmh": None if isinstance(stage, TdlChannel) else 3,
        }
    with collecting():
        moving = type(stage)(**settings)
    return np.array(
        [np.sum(abs(moving.impulse_response(round(1000 * _PERIODS_APART * k))[0, 0]) ** 2) for k in range(count)]
    )


def rician_gains(stage: RicianOverLoss, distance_m: float, losses_db: np.ndarray) -> np.ndarray:
    """One draw at each loss, and each with a seed of its own: K depends on both."""
    with collecting():
        given = (
            {"loss": fixed_loss(distance_m, each), "seed": child_seed(stage.seed, k)}
            for k, each in enumerate(losses_db)
        )
        return np.array([np.sum(abs(RicianOverLoss(**stage.settings | own).impulse_response(0)) ** 2) for own in given])


def scenario_outage(scenario: Scenario, threshold_db: float, draws: int = 2000) -> tuple[float, float]:
    """The chance that the SNR over the whole band is below the threshold: from shadowing alone, and with fading.

    Shadowing is integrated over 4000 quantiles, and fading over `draws` random draws.
    """
    loss, *others = scenario.stages
    normal = np.array([NormalDist().inv_cdf((rank + 0.5) / 4000) for rank in range(4000)])
    shadowing_db = loss.law.law.shadowing(normal, loss.shadowing_sigma_db)  # type: ignore[attr-defined]
    margin_db, fading_db = scenario.budget.snr_db - threshold_db, np.zeros(draws)
    for stage in others:
        if isinstance(stage, RicianOverLoss):
            drawn_db = shadowing_db[np.linspace(0, len(normal) - 1, draws).astype(int)]
            gains = rician_gains(stage, float(stage.loss.route.distance_m(0)), scenario.budget.loss_db + drawn_db)
            return float(np.mean(shadowing_db > margin_db)), float(np.mean(drawn_db - 10 * np.log10(gains) > margin_db))
        if isinstance(stage, TdlChannel | UwbChannel | BodyFading):
            fading_db += 10 * np.log10(power_gains(stage, draws)) - stage.mean_gain_db
    with_fading = 1 - shadowing_db.searchsorted(margin_db + fading_db, "right") / len(normal)
    return float(np.mean(shadowing_db > margin_db)), float(with_fading.mean())
