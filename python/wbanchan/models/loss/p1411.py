"""Short-range outdoor loss after ITU-R P.1411, as the IEEE 802.15.8 channel models use it (section 2.2).

The formulas were read in public implementations of the Recommendation (crc-covlib, javaP1411, ns-3), not in its text.
Local names follow its symbols. Default street geometry is assumed, and is that of the published test cases.
"""

import math
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy import log10

from ...settings import refusal
from ..source import SPEED_OF_LIGHT_M_S, TG8, Source
from .law import Law, free_space, look_up


def line_of_sight(d: Any, *, center_freq_hz: float, base_height_m: float = 4.0, mobile_height_m: float = 1.5) -> Any:
    wavelength_m, heights = SPEED_OF_LIGHT_M_S / center_freq_hz, base_height_m * mobile_height_m
    breakpoint_m = 4 * heights / wavelength_m
    at_breakpoint_db = abs(20 * log10(wavelength_m**2 / (8 * math.pi * heights)))
    return at_breakpoint_db + 6 + np.where(d <= breakpoint_m, 20, 40) * log10(d / breakpoint_m)


def rooftop_urban(
    d: Any, *, center_freq_hz: float, base_height_m: float = 30.0, mobile_height_m: float = 1.5,
    roof_height_m: float = 20.0, built_length_m: float = 80.0, building_spacing_m: float = 50.0,
    street_width_m: float = 20.0, street_angle_deg: float = 90.0, metropolitan: bool = True,
) -> Any:  # fmt: skip
    f, phi = center_freq_hz / 1e6, street_angle_deg
    _require_below_roofs(mobile_height_m, roof_height_m)
    if phi < 35:
        orientation_db = -10 + 0.354 * phi
    else:
        orientation_db = 2.5 + 0.075 * (phi - 35) if phi < 55 else 4.0 - 0.114 * (phi - 55)
    to_street_db = -8.2 + 10 * log10(f / street_width_m) + 20 * log10(roof_height_m - mobile_height_m) + orientation_db
    above_roofs_m = base_height_m - roof_height_m or 1e-3  # the breakpoint would otherwise be at 0 m

    def settled(d: Any) -> Any:
        return _settled_field_db(d, f, above_roofs_m, roof_height_m, building_spacing_m, metropolitan)

    def unsettled(d: Any) -> Any:
        return _unsettled_field_db(d, f, above_roofs_m, building_spacing_m)

    breakpoint_m = abs(above_roofs_m) * math.sqrt(built_length_m * center_freq_hz / SPEED_OF_LIGHT_M_S)
    upper, lower, x = settled(breakpoint_m), unsettled(breakpoint_m), log10(d / breakpoint_m)
    middle = (upper + lower) / 2
    if upper > lower:
        screens_db = middle + np.tanh(abs(x) / 0.1) * (np.where(x < 0, settled(d), unsettled(d)) - middle)
    elif upper < lower:
        blend, half_gap = np.tanh(x / (0.0417 * (upper - lower))), upper - middle
        screens_db = np.where(x < 0, settled(d) - (blend + 1) * half_gap, unsettled(d) + (blend + 1) * half_gap)
    else:
        screens_db = unsettled(d)
    return 32.4 + 20 * log10(d / 1000 * f) + np.maximum(to_street_db + screens_db, 0)


def _settled_field_db(d: Any, f: float, dhb: float, hr: float, b: float, metropolitan: bool) -> Any:
    if dhb > 0:
        height_db, kd = (71.4 if f > 2000 else 54) - 18 * log10(1 + dhb), 18.0
    else:
        height_db, kd = (73 if f > 2000 else 54) - 1.6 * dhb * np.minimum(d, 500) / 1000, 18 - 15 * dhb / hr
    kf = -8 if f > 2000 else -4 + (1.5 if metropolitan else 0.7) * (f / 925 - 1)
    return height_db + kd * log10(d / 1000) + kf * log10(f) - 9 * log10(b)


def _unsettled_field_db(d: Any, f: float, dhb: float, b: float) -> Any:
    wavelength_m = SPEED_OF_LIGHT_M_S / 1e6 / f
    upper_m = 10 ** (-log10(math.sqrt(b / wavelength_m)) - log10(d) / 9 + 10 / 9 * log10(b / 2.35))
    lower_m = (0.00023 * b**2 - 0.1827 * b - 9.4978) / log10(f) ** 2.938 + 0.000781 * b + 0.06923
    theta, rho = math.atan(dhb / b), math.hypot(dhb, b)
    above = 2.35 * (abs(dhb) / d * math.sqrt(b / wavelength_m)) ** 0.9
    below = b / (2 * math.pi * d) * math.sqrt(wavelength_m / rho) * (1 / theta - 1 / (2 * math.pi + theta))
    return -20 * log10(abs(np.where(dhb > upper_m, above, b / d if dhb >= lower_m else below)))


def rooftop_suburban(
    d: Any, *, center_freq_hz: float, base_height_m: float = 20.0, mobile_height_m: float = 1.5,
    roof_height_m: float = 8.0, street_width_m: float = 15.0, street_angle_deg: float = 90.0,
) -> Any:  # fmt: skip
    _require_below_roofs(mobile_height_m, roof_height_m)
    if base_height_m <= roof_height_m:
        raise refusal("base_height_m", base_height_m, f"above roof_height_m, {roof_height_m:g}")
    if not street_angle_deg:
        raise refusal("street_angle_deg", street_angle_deg, "above 0 for this law")
    k, rise_m, phi = np.arange(32), base_height_m - mobile_height_m, math.radians(street_angle_deg)
    a = street_width_m * rise_m * (2 * k + 1) / (2 * (roof_height_m - mobile_height_m))
    b = a - k * street_width_m
    reach_m = np.hypot(b / math.sin(phi), rise_m)  # where the wave that was reflected k times takes over
    path_m = np.hypot(a / np.sin(np.arctan(a / b * math.tan(phi))), rise_m)
    reflected_db = free_space(path_m / 0.4**k, center_freq_hz=center_freq_hz)
    weights = np.array([-0.16, -0.35, 0.25, 0.25]) * log10(center_freq_hz / 1e9) + [0.25, 0.56, 0.10, 0.10]
    diffraction_m = weights @ reach_m[1:5]
    far_db = np.interp(np.minimum(d, diffraction_m), reach_m, reflected_db) + 32.1 * log10(
        np.maximum(d / diffraction_m, 1)
    )
    return np.where(d < reach_m[0], free_space(d, center_freq_hz=center_freq_hz), far_db)


def _require_below_roofs(mobile_height_m: float, roof_height_m: float) -> None:
    if mobile_height_m >= roof_height_m:
        raise refusal("mobile_height_m", mobile_height_m, f"below roof_height_m, {roof_height_m:g}")


def canyon_uhf(
    x2: Any, *, center_freq_hz: float, corner_distance_m: float = 100.0, street_width_m: float = 20.0,
    side_street_width_m: float = 20.0, corner_angle_deg: float = 90.0,
) -> Any:  # fmt: skip
    x1, w1, w2 = corner_distance_m, street_width_m, side_street_width_m
    reflected_db = 20 * log10(x1 + x2) + x1 * x2 * 3.86 / math.radians(corner_angle_deg) ** 3.5 / (w1 * w2)
    corner_db = 40 / math.pi * (np.arctan(x2 / w2) + math.atan(x1 / w1) - math.pi / 2)
    diffracted_db = 10 * log10(x1 * x2 * (x1 + x2)) + corner_db - 0.1 * (90 - corner_angle_deg)
    both_db = -10 * log10(10 ** (-reflected_db / 10) + 10 ** (-diffracted_db / 10))
    return both_db + free_space(1.0, center_freq_hz=center_freq_hz)


def canyon_shf(
    x2: Any, *, center_freq_hz: float, corner_distance_m: float = 100.0, street_width_m: float = 20.0,
    base_height_m: float = 4.0, mobile_height_m: float = 1.5, clutter: str = "urban",
) -> Any:  # fmt: skip
    x1, edge_m, corner_m = corner_distance_m, street_width_m / 2, 30
    to_corner_db = line_of_sight(
        x1, center_freq_hz=center_freq_hz, base_height_m=base_height_m, mobile_height_m=mobile_height_m
    )
    whole_corner_db = look_up({("urban",): 20, ("residential",): 30}, clutter=clutter)
    corner_db = whole_corner_db * log10(np.clip(x2 - edge_m, 1, 1 + corner_m)) / log10(1 + corner_m)
    beyond_db = np.where(x2 > edge_m + 1 + corner_m, 60 * log10((x1 + x2) / (x1 + edge_m + corner_m)), 0)
    return to_corner_db + corner_db + beyond_db


def street_level(d: Any, *, center_freq_hz: float, location_percent: float = 50.0, clutter: str = "urban") -> Any:
    f, q, sigma_db, transition_m = center_freq_hz / 1e6, location_percent / 100, 7, 20
    clutter_db = look_up({("suburban",): 0, ("urban",): 6.8, ("dense-urban",): 2.3}, clutter=clutter)
    sight_m = 212 * log10(q) ** 2 - 64 * log10(q) if q < 0.45 else 79.2 - 70 * q
    in_sight_db = 32.45 + 20 * log10(f * np.minimum(d, sight_m) / 1000)
    in_sight_db += 1.5624 * sigma_db * (math.sqrt(-2 * math.log(1 - q)) - 1.1774)
    hidden_db = 9.5 + 45 * log10(f) + 40 * log10(np.maximum(d, sight_m + transition_m) / 1000)
    hidden_db += clutter_db + sigma_db * NormalDist().inv_cdf(q)
    return in_sight_db + (hidden_db - in_sight_db) * np.clip((d - sight_m) / transition_m, 0, 1)


def _law(median: Any, section: int, range_m: tuple[float, float], band_hz: tuple[float, float]) -> Law:
    assumed = "" if median is street_level else "the default street geometry"
    return Law(median, 4.0, Source(f"ITU-R P.1411, by {TG8}, 2.2.{section}", assumed=assumed), range_m, band_hz)


LAWS = {
    "p1411-los": _law(line_of_sight, 1, (1, 1000), (300e6, 6e9)),
    "p1411-rooftop-urban": _law(rooftop_urban, 2, (20, 1000), (800e6, 5e9)),
    "p1411-rooftop-suburban": _law(rooftop_suburban, 3, (10, 1000), (800e6, 20e9)),
    "p1411-canyon-uhf": _law(canyon_uhf, 4, (1, 1000), (800e6, 2e9)),
    "p1411-canyon-shf": _law(canyon_shf, 5, (1, 1000), (2e9, 16e9)),
    "p1411-street-level": _law(street_level, 6, (1, 3000), (300e6, 3e9)),
}
