"""Tapped-delay-line profiles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..settings import Array, Choice, check_fields, refusal
from .source import TG8, Source

MAX_PATHS = 1024
DOPPLER_SPECTRA = ("jakes", "flat", "gaussian")


@dataclass(frozen=True)
class TdlProfile:
    """Paths with a delay and a mean power. Powers are relative: the channel scales their sum to 1.

    `k_factors` is each path's linear ratio of direct to scattered power, 0 for Rayleigh fading; a short list is filled
    with zeros. The direct ray's Doppler is `los_doppler_ratio` times the maximum. It has one phase on every link,
    unless `static_matrix` gives it 3GPP's phases, which let a receiver separate layers.
    """

    delays_s: Sequence[float]
    powers_db: Sequence[float]
    k_factors: Sequence[float] = (0.0,)
    doppler_spectrum: str = "jakes"
    los_doppler_ratio: float = 0.0
    source: Source = field(default=Source(), repr=False)
    static_matrix: bool = False

    def __post_init__(self) -> None:
        check_fields(self, delays_s=_floats, powers_db=_floats, k_factors=_floats)
        check_fields(self, doppler_spectrum=Choice(DOPPLER_SPECTRA))
        count = len(self.delays_s)
        if count > MAX_PATHS:
            raise ValueError(f"delays_s has {count} paths; the limit is {MAX_PATHS}")
        if len(self.powers_db) != count:
            raise refusal("powers_db", self.powers_db, f"as long as delays_s, which has {count} entries")
        if min(self.delays_s) < 0:
            raise refusal("delays_s", self.delays_s, "0 or more for every path")
        if len(self.k_factors) > count or min(self.k_factors) < 0:
            raise refusal("k_factors", self.k_factors, f"at most {count} linear ratios of 0 or more")
        object.__setattr__(self, "k_factors", (*self.k_factors, *[0.0] * (count - len(self.k_factors))))

    @property
    def powers(self) -> np.ndarray:
        """Linear, with a sum of 1."""
        powers = 10 ** ((np.array(self.powers_db) - max(self.powers_db)) / 10)
        return powers / powers.sum()

    @property
    def rms_delay_spread_s(self) -> float:
        return rms_spread(np.array(self.delays_s), self.powers)

    def stretched(self, factor: float) -> "TdlProfile":
        return replace(self, delays_s=[delay * factor for delay in self.delays_s])


def rms_spread(delays: np.ndarray, powers: np.ndarray) -> float:
    delays = delays - delays[0]
    total, weighted = float(powers.sum()) or 1.0, powers * delays
    return math.sqrt(max(float((weighted * delays).sum()) / total - (float(weighted.sum()) / total) ** 2, 0))


def _floats(name: str, values: Sequence[float]) -> tuple[float, ...]:
    return tuple(Array(dimensions=(0, 1))(name, values).reshape(-1).tolist())


def _table(
    citation: str, delays: str, powers_db: str, k_factor: float = 0, spectrum: str = "jakes", unit_s: float = 1e-9
) -> TdlProfile:
    delays_s = [float(delay) * unit_s for delay in delays.split()]
    return TdlProfile(delays_s, list(map(float, powers_db.split())), [k_factor], spectrum, source=Source(citation))


def _with_direct_ray(profile: TdlProfile, direct_db: float | None) -> TdlProfile:
    """3GPP lists the direct ray apart from the Rayleigh part of the first path."""
    if direct_db is None:
        return profile
    scattered_db, *others_db = profile.powers_db
    k_factor = 10 ** ((direct_db - scattered_db) / 10)
    first_db = scattered_db + 10 * np.log10(1 + k_factor)
    return replace(profile, powers_db=[first_db, *others_db], k_factors=[k_factor], los_doppler_ratio=0.7)


def _scalable(table: int, delays: str, powers_db: str, direct_db: float | None = None) -> TdlProfile:
    return _with_direct_ray(_table(f"3GPP TR 38.901, table 7.7.2-{table}", delays, powers_db, unit_s=1), direct_db)


def _conformance_d(delays: str, powers_db: str) -> TdlProfile:
    assumed = "the direct ray turns at 0.7 of the maximum Doppler, as in TR 38.901"
    source = Source(_NR, assumed=f"{assumed}, and has annex B.1's static matrix as commonly quoted")
    return replace(_with_direct_ray(_table(_NR, delays, powers_db), -0.2), source=source, static_matrix=True)


_M1225, _NR = "ITU-R M.1225", "3GPP TS 38.101-4, annex B"
_BRAN_C_DELAYS = "0 10 20 30 50 80 110 140 180 230 280 330 400 490 600 730 880 1050"

# fmt: off
SCALABLE = {  # delays in units of the wanted rms delay spread
    "tdl-a": _scalable(1,
        "0 0.3819 0.4025 0.5868 0.461 0.5375 0.6708 0.575 0.7618 1.5375 1.8978 2.2242 2.1718 2.4942 2.5119 3.0582 "
        "4.081 4.4579 4.5695 4.7966 5.0066 5.3043 9.6586",
        "-13.4 0 -2.2 -4 -6 -8.2 -9.9 -10.5 -7.5 -15.9 -6.6 -16.7 -12.4 -15.2 -10.8 -11.3 -12.7 -16.2 -18.3 -18.9 "
        "-16.6 -19.9 -29.7"),
    "tdl-b": _scalable(2,
        "0 0.1072 0.2155 0.2095 0.287 0.2986 0.3752 0.5055 0.3681 0.3697 0.57 0.5283 1.1021 1.2756 1.5474 1.7842 "
        "2.0169 2.8294 3.0219 3.6187 4.1067 4.279 4.7834",
        "0 -2.2 -4 -3.2 -9.8 -1.2 -3.4 -5.2 -7.6 -3 -8.9 -9 -4.8 -5.7 -7.5 -1.9 -7.6 -12.2 -9.8 -11.4 -14.9 -9.2 "
        "-11.3"),
    "tdl-c": _scalable(3,
        "0 0.2099 0.2219 0.2329 0.2176 0.6366 0.6448 0.656 0.6584 0.7935 0.8213 0.9336 1.2285 1.3083 2.1704 2.7105 "
        "4.2589 4.6003 5.4902 5.6077 6.3065 6.6374 7.0427 8.6523",
        "-4.4 -1.2 -3.5 -5.2 -2.5 0 -2.2 -3.9 -7.4 -7.1 -10.7 -11.1 -5.1 -6.8 -8.7 -13.2 -13.9 -13.9 -15.8 -17.1 "
        "-16 -15.7 -21.6 -22.8"),
    "tdl-d": _scalable(4,
        "0 0.035 0.612 1.363 1.405 1.804 2.596 1.775 4.042 7.937 9.424 9.708 12.525",
        "-13.5 -18.8 -21 -22.8 -17.9 -20.1 -21.9 -22.9 -27.8 -23.6 -24.8 -30 -27.7", direct_db=-0.2),
    "tdl-e": _scalable(5,
        "0 0.5133 0.544 0.563 0.544 0.7112 1.9092 1.9293 1.9589 2.6426 3.7136 5.4524 12.0034 20.6519",
        "-22.03 -15.8 -18.1 -19.8 -22.9 -22.4 -18.6 -20.8 -22.6 -22.3 -25.6 -20.2 -29.8 -29.2", direct_db=-0.03),
}

PROFILES = {
    "flat": _table("one Rayleigh path", "0", "0"),
    "itu-office-a": _table(f"{TG8}, table 9", "0 50 110 170 290 310", "0 -3 -10 -18 -26 -32", spectrum="flat"),
    "itu-office-b": _table(_M1225, "0 100 200 300 500 700", "0 -3.6 -7.2 -10.8 -18 -25.2", spectrum="flat"),
    "itu-pedestrian-a": _table(f"{TG8}, table 10", "0 110 190 410", "0 -9.7 -19.2 -22.8"),
    "itu-pedestrian-b": _table(_M1225, "0 200 800 1200 2300 3700", "0 -0.9 -4.9 -8 -7.8 -23.9"),
    "itu-vehicular-a": _table(f"{TG8}, table 11", "0 310 710 1090 1730 2510", "0 -1 -9 -10 -15 -20"),
    "itu-vehicular-b": _table(_M1225, "0 300 8900 12900 17100 20000", "-2.5 0 -12.8 -10 -25.2 -16"),
    "epa": _table("3GPP TS 36.101, annex B", "0 30 70 90 110 190 410", "0 -1 -2 -3 -8 -17.2 -20.8"),
    "epa-tg8": _table(f"{TG8}, table 12", "0 30 70 80 110 190 410", "0 -1 -2 -3 -8 -17.2 -20.8"),
    "eva": _table(f"{TG8}, table 13", "0 30 150 310 370 710 1090 1730 2510", "0 -1.5 -1.4 -3.6 -0.6 -9.1 -7 -12 -16.9"),
    "etu": _table(f"{TG8}, table 14", "0 50 120 200 230 500 1600 2300 5000", "-1 -1 -1 0 0 0 -3 -5 -7"),
    "bran-a": _table(f"{TG8}, table 16",
        "0 10 20 30 40 50 60 70 80 90 110 140 170 200 240 290 340 390",
        "0 -0.9 -1.7 -2.6 -3.5 -4.3 -5.2 -6.1 -6.9 -7.8 -4.7 -7.3 -9.9 -12.5 -13.7 -18 -22.4 -26.7"),
    "bran-b": _table(f"{TG8}, table 17",
        "0 10 20 30 50 80 110 140 180 230 280 330 380 430 490 560 640 730",
        "-2.6 -3 -3.5 -3.9 0 -1.3 -2.6 -3.9 -3.4 -5.6 -7.7 -9.9 -12.1 -14.3 -15.4 -18.4 -20.7 -24.6"),
    "bran-c": _table(f"{TG8}, table 18", _BRAN_C_DELAYS,
        "-3.3 -3.6 -3.9 -4.2 0 -0.9 -1.7 -2.6 -1.5 -3 -4.4 -5.9 -5.3 -7.9 -9.4 -13.2 -16.3 -21.2"),
    "bran-d": _table(f"{TG8}, table 19", _BRAN_C_DELAYS,
        "0 -10 -10.3 -10.6 -6.4 -7.2 -8.1 -9 -7.9 -9.4 -10.8 -12.3 -11.7 -14.3 -15.8 -19.6 -22.7 -27.6", k_factor=10),
    "bran-e": _table(f"{TG8}, table 20",
        "0 10 20 40 70 100 140 190 240 320 430 560 710 880 1070 1280 1510 1760",
        "-4.9 -5.1 -5.2 -0.8 -1.3 -1.9 -0.3 -1.2 -2.1 0 -1.9 -2.8 -5.4 -7.3 -10.6 -13.4 -17.4 -20.9"),
    **SCALABLE,
    "tdla30": _table(_NR, "0 10 15 20 25 50 65 75 105 135 150 290",
        "-15.5 0 -5.1 -5.1 -9.6 -8.2 -13.1 -11.5 -11 -16.2 -16.6 -26.2"),
    "tdlb100": _table(_NR, "0 10 20 30 35 45 55 120 170 245 330 480",
        "0 -2.2 -0.6 -0.6 -0.3 -1.2 -5.9 -2.2 -0.8 -6.3 -7.5 -7.1"),
    "tdlc300": _table(_NR, "0 65 70 190 195 200 240 325 520 1045 1510 2595",
        "-6.9 0 -7.7 -2.5 -2.4 -9.9 -8 -6.6 -7.1 -13 -14.2 -16"),
    "tdld30": _conformance_d("0 20 40 55 80 120 240 285 290 375",
        "-12.4 -21 -16.7 -18.3 -21.9 -27.8 -23.6 -24.8 -30 -27.6"),
    "tdlc60": _table(_NR, "0 15 40 50 55 75 80 130 210 300 360 520",
        "-7.8 -0.3 0 -8.9 -14.5 -8.5 -10.2 -12.1 -13.9 -15.2 -16.9 -19.4"),
    "tdla10": _table(_NR, "0 4 6 8 16 18 22 24 26 30 40 44 46 48 50 96",
        "-16.1 0 -4 -10.2 -18.6 -9.3 -13.7 -17.9 -13.5 -14 -15.4 -18.9 -21 -21.6 -19.3 -25.9"),
    "tdld10": _conformance_d("0 6 14 18 26 40 80 94 98 126",
        "-12.4 -21.1 -16.7 -18.3 -22 -27.9 -23.7 -24.9 -30 -27.7"),
}
# fmt: on
