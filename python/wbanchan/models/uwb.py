"""The UWB models by name, the HRP band plan, and single realisations."""

from typing import Any

import numpy as np

from ..seeds import resolve_seed, stream_key
from ..settings import Choice, Number
from .rays import Rays
from .saleh_valenzuela import LISTING, REPORT, SalehValenzuela
from .uwb_3a import TG3A_MODELS, LogNormalClusters
from .uwb_body import BODY_MODELS, BodyBins, SingleCluster

UwbModel = SalehValenzuela | SingleCluster | BodyBins | LogNormalClusters

MODEL_CLASSES = (SalehValenzuela, SingleCluster, BodyBins, LogNormalClusters)
MODELS: dict[str, UwbModel] = {**REPORT, **BODY_MODELS, **TG3A_MODELS}
VARIANTS = ("report", "listing")

HRP_CENTERS_HZ = tuple(499.2e6 * step for step in (1, 7, 8, 9, 8, 13, 14, 13, 15, 16, 17, 16, 18, 19, 20, 19))
HRP_WIDTHS_HZ = tuple({4: 1331.2e6, 7: 1081.6e6, 11: 1331.2e6, 15: 1354.97e6}.get(n, 499.2e6) for n in range(16))


def uwb_model(model: str | UwbModel, variant: str = "report") -> Any:
    """A preset, to copy with `dataclasses.replace`. Only 4a-cm1 to 4a-cm9 differ between the variants."""
    chosen = Choice(MODELS, MODEL_CLASSES)("model", model)
    presets = {**MODELS, **LISTING} if Choice(VARIANTS)("variant", variant) == "listing" else MODELS
    return presets[chosen] if isinstance(chosen, str) else chosen


def link_key(seed: int, index: int, rx: int = 0, tx: int = 0) -> int:
    return stream_key(seed, "uwb", index, rx, tx)


def draw_rays(
    model: str | UwbModel, seed: int | None = None, variant: str = "report", index: int = 0, unit_energy: bool = False
) -> Rays:
    """One realisation in continuous time, before the frequency tilt: number `index` of a UwbChannel with this seed."""
    key = link_key(resolve_seed(seed, "draw_rays"), Number(0, whole=True)("index", index))
    rays = uwb_model(model, variant).draw(key)
    return rays.with_unit_energy() if unit_energy else rays


def tilt(frequencies_hz: np.ndarray, center_freq_hz: float, sample_rate: float, exponent: float) -> np.ndarray:
    """The amplitude (f / centre)^-exponent, held flat where the sampled band nears 0 Hz.

    The bend lies at an eighth of the sample rate. It is rounded enough for a 32-tap filter to follow.
    """

    def held(frequency_hz: Any) -> np.ndarray:
        floor_hz, bend_hz = sample_rate / 8, sample_rate / 30
        return floor_hz + bend_hz * np.logaddexp(0, (frequency_hz - floor_hz) / bend_hz)

    return (held(frequencies_hz) / held(center_freq_hz)) ** -exponent
