"""Fitted body-area laws (IEEE 802.15-08-0780, section 8)."""

import math
from typing import Any

import numpy as np

from ..body import CREEPING_WAVES
from ..source import TG4A, TG6, TG6MA, Source
from .law import Law, LogDistance, look_up

UWB_BAND_HZ = (3.1e9, 10.6e9)
_IMPLANT_BAND_HZ = (402e6, 405e6)


def _clipped(z: np.ndarray, sigma_db: float) -> np.ndarray:
    return sigma_db * np.clip(z, -2, 2)


def _implant(loss_at_50_mm_db: float, exponent: float, sigma_db: float, section: str) -> Law:
    median = LogDistance(loss_at_50_mm_db, exponent, 0.05)
    return Law(median, sigma_db, Source(f"{TG6}, {section}"), (0.05, 0.5), _IMPLANT_BAND_HZ, shadowing=_clipped)


def _external(to_surface: Law) -> Law:
    def median(distance_m: Any, *, implant_depth_m: float = 0.05) -> Any:
        return to_surface.median(implant_depth_m) + 20 * np.log10(np.maximum(distance_m, 0.1) / 0.1)

    source = Source(
        f"{TG6}, 8.1.3", "free-space spreading from 10 cm off the body, where distance counts", "50 mm deep"
    )
    return Law(median, to_surface.sigma_db, source, (0, 5), _IMPLANT_BAND_HZ, shadowing=_clipped)


_SURFACE = {"deep": _implant(47.14, 4.26, 7.85, "8.1.2"), "near": _implant(49.81, 4.22, 6.81, "8.1.2")}

# a * log10(d in mm) + b, and the deviation: the section, the band, then the hospital room and the anechoic chamber.
_ON_BODY = {
    "400m": ("8.2.3", (400e6, 450e6), (3.0, 34.6, 4.63), (22.6, -7.85, 5.60)),
    "600m": ("8.2.4", (608e6, 614e6), (16.7, -0.45, 5.99), (17.2, 1.61, 6.96)),
    "900m": ("8.2.5.A", (950e6, 956e6), (15.5, 5.38, 5.35), (28.8, -23.5, 11.7)),
    "2g4": ("8.2.6.A", (2.4e9, 2.5e9), (6.6, 36.1, 3.80), (29.3, -16.8, 6.89)),
    "uwb": ("8.2.7.A", UWB_BAND_HZ, (19.2, 3.38, 4.40), (34.1, -31.4, 4.85)),
}
_ON_A_BODY = "a range of 0.1 to 2 m, as the source states none"


def _torso(fits: dict[tuple[float], tuple[float, float]]) -> Law:
    def median(distance_m: Any, *, antenna_gap_m: float = 0.005) -> Any:
        loss_at_10_cm_db, exponent = look_up(fits, antenna_gap_m=antenna_gap_m)
        return LogDistance(loss_at_10_cm_db, exponent, 0.1)(distance_m)

    return Law(median, None, Source(f"{TG6}, 8.2.7.B", assumed=_ON_A_BODY), (0.1, 2), UWB_BAND_HZ)


_NICTA_SCALE_DB, _NICTA_SHAPE = 60.2, 6.6
_NICTA_MEDIAN_DB = _NICTA_SCALE_DB * math.log(2) ** (1 / _NICTA_SHAPE)
_NICTA_SIGMA_DB = _NICTA_SCALE_DB * math.sqrt(math.gamma(1 + 2 / _NICTA_SHAPE) - math.gamma(1 + 1 / _NICTA_SHAPE) ** 2)


def _weibull(z: np.ndarray, sigma_db: float) -> np.ndarray:
    from scipy import special

    loss_db = _NICTA_SCALE_DB * (-special.log_ndtr(-z)) ** (1 / _NICTA_SHAPE)
    return (loss_db - _NICTA_MEDIAN_DB) * sigma_db / _NICTA_SIGMA_DB


def _around_the_body_db(distance_m: Any) -> Any:
    return 35.5 + 107.8 * (distance_m - 0.1)


def _uniform(z: np.ndarray, sigma_db: float) -> np.ndarray:
    from scipy import special

    return math.sqrt(3) * sigma_db * special.erf(z / math.sqrt(2))


def _anywhere_between(near_m: float, far_m: float) -> Law:
    """The report evaluates at a uniformly random distance. Its loss is linear in distance, so that is uniform too."""
    near_db, far_db = _around_the_body_db(near_m), _around_the_body_db(far_m)
    source = Source(f"{TG4A}, section V.C", f"the shadowing is a uniform draw of {near_m:g} to {far_m:g} m")
    sigma_db = (far_db - near_db) / math.sqrt(12)
    return Law(lambda distance_m: (near_db + far_db) / 2, sigma_db, source, None, (2e9, 6e9), False, _uniform)


LAWS = {
    "implant-implant-deep": _implant(35.04, 6.26, 8.18, "8.1.1"),
    "implant-implant-near": _implant(40.94, 4.99, 9.05, "8.1.1"),
    **{f"implant-surface-{depth}": law for depth, law in _SURFACE.items()},
    **{f"implant-external-{depth}": _external(law) for depth, law in _SURFACE.items()},
    "capsule-uwb": Law(
        LogDistance(51.9, 8.14, 0.05), 18.19, Source(f"{TG6MA}, CM2.1", assumed="d0 = 50 mm"), None, UWB_BAND_HZ
    ),
    **{
        f"onbody-{band}-{room}": Law(
            LogDistance(b, a / 10, 1e-3), sigma_db, Source(f"{TG6}, {section}", assumed=_ON_A_BODY), (0.1, 2), band_hz
        )
        for band, (section, band_hz, *fits) in _ON_BODY.items()
        for room, (a, b, sigma_db) in zip(("hospital", "anechoic"), fits)
    },
    **{
        f"onbody-{band}-creeping": Law(wave.loss_db, wave.sigma_db, Source(f"{TG6}, 9.2.D"), (0.1, 0.5))
        for band, wave in CREEPING_WAVES.items()
    },
    "torso-around-uwb": _torso({(0.0,): (56.1, 5.8), (0.005,): (48.4, 5.9), (0.01,): (45.8, 6.0)}),
    "torso-along-uwb": _torso({(0.0,): (56.5, 3.1), (0.005,): (44.6, 3.1)}),
    "nicta-mean": Law(
        lambda distance_m: _NICTA_MEDIAN_DB,
        _NICTA_SIGMA_DB,
        Source(f"{TG6}, 9.2.C"),
        band_hz=(400e6, 2500e6),
        needs_distance=False,
        shadowing=_weibull,
    ),
    "4a-body": Law(_around_the_body_db, None, Source(f"{TG4A}, section V"), (0.04, 0.64), (2e9, 6e9)),
    "4a-body-front": _anywhere_between(0.04, 0.17),
    "4a-body-side": _anywhere_between(0.17, 0.38),
    "4a-body-back": _anywhere_between(0.38, 0.64),
}
