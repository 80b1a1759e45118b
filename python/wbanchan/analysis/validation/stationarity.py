"""Every random channel must be alike at sample 0, after a jump of its clock, and at any other time: across seeds."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import stats

from ...seeds import child_seed, generator
from .check import Check, Make

_SEEDS = 300
_DISTANCE = 2.74  # Kolmogorov's, in units of the root of 2 / seeds: passed as seldom as five standard errors are

CASES: dict[str, tuple[str, dict[str, Any]]] = {
    "flat": ("tdl", {"profile": "flat"}),
    "4a-cm1": ("uwb", {"block_len": 1000}),
    "nicta": ("body", {}),
    "4g5": ("body", {"model": "4g5"}),
    "rician-2g4": ("body", {"model": "rician-2g4"}),
    "fritchman": ("fritchman", {}),
    "shadowing in time": ("path-loss", {"distance_m": 0.3, "shadowing": "time", "decorrelation_s": 1}),
}


def first_level(channel: Any, n: int) -> float:
    """What a steady input meets as it starts at sample n."""
    channel.seek(n)
    return float(abs(np.atleast_2d(channel.process(np.ones((channel.num_tx or 1, channel.delay_samples + 1))))[0, -1]))


def stationarity(make: Make) -> Iterator[Check]:
    seed = make("awgn").seed
    for name, (kind, settings) in CASES.items():
        anywhere = generator(seed, name).integers(10**9, size=_SEEDS).tolist()
        channels = (make(kind, sample_rate=1e4, seed=child_seed(seed, name, k), **settings) for k in range(_SEEDS))
        levels = np.array(
            [[first_level(each, n) for n in (0, 2**30, later)] for each, later in zip(channels, anywhere)]
        )
        for column, place in enumerate(("at sample 0", "after a seek")):
            distance = stats.ks_2samp(levels[:, column], levels[:, 2]).statistic
            yield Check(f"{name}, {place}: Kolmogorov distance", 0, distance, _DISTANCE * np.sqrt(2 / _SEEDS))
