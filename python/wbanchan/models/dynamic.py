"""3GPP's dynamic conditions: high-speed trains, moving propagation and birth-death. Each is one period of its paths."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..seeds import generator
from .source import SPEED_OF_LIGHT_M_S, Source
from .tdl import PROFILES, TdlProfile

_STEPS = 2**15  # in a pass of a train: straight lines then err by less than -70 dB


class Period(NamedTuple):
    """Rows from time 0 to the period, and a column a path. Two rows at one time make a jump."""

    times_s: np.ndarray
    delays_s: np.ndarray
    gains: np.ndarray
    cycles: np.ndarray


@dataclass(frozen=True)
class Train:
    """A train passes masts `mast_spacing_m` apart (Ds) and `mast_offset_m` beside the track (Dmin).

    With `masts` of 0 there is one tap, whose shift falls past one mast and rises again past the next. Otherwise the
    nearest masts each give a path with its own delay, and share the power by the inverse square of their distance.
    """

    mast_spacing_m: float
    mast_offset_m: float
    speed_kmh: float
    shift_hz: float  # the largest
    source: Source
    masts: int = 0
    doppler_hz = None  # no path fades

    def period(self, seed: int) -> Period:
        spacing_m, offset_m, speed = self.mast_spacing_m, self.mast_offset_m, self.speed_kmh / 3.6
        if self.masts:
            return self._between_masts(spacing_m, offset_m, speed)
        # Steps are short beside the mast, where the shift swings.
        along_m = offset_m * np.sinh(np.linspace(-1, 1, _STEPS // 2 + 1) * math.asinh(spacing_m / 2 / offset_m))
        times_s, distances_m = (along_m - along_m[0]) / speed, np.hypot(along_m, offset_m)
        times_s = np.append(times_s, times_s[-1] + times_s[1:])
        distances_m = np.append(distances_m, 2 * distances_m[0] - distances_m[1:])[:, None]
        cycles = -self.shift_hz / speed * (distances_m - distances_m[0])
        return Period(times_s, np.zeros_like(cycles), np.ones_like(cycles), cycles)

    def _between_masts(self, spacing_m: float, offset_m: float, speed: float) -> Period:
        train_m = np.linspace(0, spacing_m, _STEPS + 1)[:, None]
        ahead_m = (np.arange(self.masts) - (self.masts - 1) // 2) * spacing_m - train_m
        distances_m = np.hypot(np.minimum(train_m, spacing_m - train_m) if self.masts == 1 else ahead_m, offset_m)
        gains = np.sqrt(distances_m**-2 / (distances_m**-2).sum(axis=1, keepdims=True))
        return Period(
            train_m[:, 0] / speed, distances_m / SPEED_OF_LIGHT_M_S, gains, -self.shift_hz / speed * distances_m
        )


@dataclass(frozen=True)
class Swinging:
    """Delays swing by (swing_s / 2) (1 + sin(rate_rad_s t)): all of a profile's, or only the last."""

    profile: TdlProfile
    swing_s: float
    rate_rad_s: float
    source: Source
    doppler_hz: float | None = None  # of the paths' Rayleigh fading
    last_only: bool = False

    def period(self, seed: int) -> Period:
        angles, count = np.linspace(0, 2 * np.pi, 2**13 + 1), len(self.profile.delays_s)
        moves = np.arange(count) >= (count - 1) * self.last_only
        delays_s = np.array(self.profile.delays_s) + np.outer(self.swing_s / 2 * (1 + np.sin(angles)), moves)
        gains = np.broadcast_to(np.sqrt(self.profile.powers), delays_s.shape)
        return Period(angles / self.rate_rad_s, delays_s, gains, np.zeros_like(delays_s))


@dataclass(frozen=True)
class BirthDeath:
    """Two equal taps take turns to jump to a free one of 11 places, 1 us apart."""

    source: Source
    step_s: float = 0.191
    doppler_hz = None

    def period(self, seed: int) -> Period:
        rng, jumps = generator(seed, "birth-death"), 2**15
        # Each place differs from the one before, where the other tap stands. Drawn again until that holds in a ring.
        while (steps := rng.integers(1, 11, jumps)).sum() % 11:
            pass
        places, turn = (rng.integers(11) + steps.cumsum()) % 11, np.arange(jumps)
        delays_s = 1e-6 * np.stack([places[(turn + 1) // 2 * 2 % jumps], places[turn // 2 * 2 + 1]], axis=1)
        times_s = (self.step_s * np.arange(jumps + 1)).repeat(2)[1:-1]
        return Period(times_s, delays_s.repeat(2, axis=0), np.full((2 * jumps, 2), 0.5**0.5), np.zeros((2 * jumps, 2)))


_UNREAD = "the numbers are as commonly quoted, and were not checked against the standard's text"
_CAUSAL = "half the swing is added, so that no delay is negative"
_LTE_BS, _LTE_UE = Source("3GPP TS 36.104, B.3"), Source("3GPP TS 36.101, B.3")
_NR_UE, _NR_DPS = Source("3GPP TS 38.101-4, B.3.1", assumed=_UNREAD), Source("3GPP TS 38.521-4, B.3.3")
_NR_SFN = "3GPP TS 38.101-4, B.3.2"
_LTE_TIMING, _NR_TIMING = Source("3GPP TS 36.104, B.4", _CAUSAL), Source("3GPP TS 38.104, G.4", _CAUSAL, _UNREAD)
_NR_SWINGS = {"x": ("tdlc300", 0.04, 400.0), "y": ("flat", 0.13, None), "z": ("flat", 0.18, None)}

# fmt: off
DYNAMIC_CASES: dict[str, Train | Swinging | BirthDeath] = {
    "hst-bs1": Train(1000, 50, 350, 1340, _LTE_BS),
    "hst-bs3": Train(300, 2, 300, 1150, _LTE_BS),
    "hst-bs1-500a": Train(1000, 50, 500, 1944, _LTE_BS),
    "hst-bs1-500b": Train(1000, 50, 500, 1750, _LTE_BS),
    "hst-bs3-500a": Train(300, 2, 500, 1944, _LTE_BS),
    "hst-bs3-500b": Train(300, 2, 500, 1750, _LTE_BS),
    "hst-ue": Train(300, 2, 300, 750, _LTE_UE),
    "hst-ue-1000": Train(300, 2, 300, 1000, _NR_UE),
    "hst-ue-972": Train(300, 2, 500, 972, _NR_UE),
    "hst-ue-1667": Train(300, 2, 500, 1667, _NR_UE),
    "hst-sfn": Train(700, 150, 500, 870, Source(_NR_SFN), masts=4),
    "hst-sfn-1667": Train(700, 150, 500, 1667, Source(_NR_SFN, assumed=_UNREAD), masts=4),
    "hst-sfn-lte": Train(1000, 50, 350, 872, Source("3GPP TS 36.101, B.3A"), masts=4),
    "hst-dps": Train(700, 150, 500, 870, _NR_DPS, masts=1),
    "hst-dps-1667": Train(700, 150, 500, 1667, _NR_DPS, masts=1),
    "moving-umts": Swinging(
        TdlProfile([0, 1e-6], [0, 0]), 5e-6, 0.04,
        Source("3GPP TS 25.141, D.3", assumed="the sine law is as commonly quoted"), last_only=True),
    "moving-lte-1": Swinging(PROFILES["etu"], 10e-6, 0.04, _LTE_TIMING, doppler_hz=200.0),
    "moving-lte-2": Swinging(PROFILES["flat"], 10e-6, 0.13, _LTE_TIMING),
    **{
        f"moving-nr-{letter}{15 * scale}": Swinging(PROFILES[profile], 10e-6 / scale, rate * scale, _NR_TIMING, doppler)
        for letter, (profile, rate, doppler) in _NR_SWINGS.items() for scale in (1, 2)
    },
    "birth-death": BirthDeath(Source("3GPP TS 25.104, B.4", "5 us is added, so that no delay is negative")),
}
# fmt: on


def describe_case(case: Train | Swinging | BirthDeath) -> str:
    if isinstance(case, Train):
        kind = {0: "Train, one tap", 1: "Train, nearest mast (DPS)"}.get(case.masts, "Train, four masts (SFN)")
        return f"{kind}: {case.speed_kmh:g} km/h, {case.shift_hz:g} Hz, masts {case.mast_spacing_m:g} m apart"
    if isinstance(case, BirthDeath):
        return f"Birth-death: a jump every {case.step_s * 1e3:g} ms"
    what = "One of two taps swings" if case.last_only else "Fading taps swing" if case.doppler_hz else "One tap swings"
    return f"{what} by {case.swing_s * 1e6:g} us, at {case.rate_rad_s:g} rad/s"
