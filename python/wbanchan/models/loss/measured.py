"""Measured body links (IEEE 802.15-08-0780, section 8.2). A deviation, where a table has one, is the shadowing."""

from itertools import product
from typing import Any

import numpy as np

from ..source import TG6, Source
from .law import Law, look_up

Table = dict[tuple[str, ...], tuple[float, float | None]]

_ROOMS, _POSTURES, _MOVES = ("anechoic", "office"), ("standing", "sitting"), ("forward", "side")
_ACTIVITIES = ("standing", "walking", "running")
_LIMBS = ("left-wrist", "right-wrist", "left-ankle", "right-ankle")
_FROM_LEFT_WAIST = ("left-ear", "right-ear", "left-wrist", "right-wrist", "right-waist", "left-ankle", "right-ankle")
_FROM_A_STAND = ("right-ear", "right-wrist", "right-waist", "right-ankle")
_TO_HIP_AND_CHEST = (
    *(f"{sender}-to-hip" for sender in ("chest", "right-wrist", "left-wrist", "right-ankle", "left-ankle", "back")),
    *(f"{sender}-to-chest" for sender in ("back", "right-wrist", "right-ankle")),
)
_LOW_BAND_HZ, _HIGH_BAND_HZ = (3.1e9, 5.1e9), (7.25e9, 8.5e9)
_BETWEEN = "between the measured distances, and free-space spreading beyond them"


def _table(text: str, order: str, **axes: tuple[str, ...]) -> Table:
    """Cells of "loss" or "loss/deviation", which run through `axes`, the last fastest. Keys come in `order`."""
    cells: list[Any] = [[*map(float, cell.split("/")), None] for cell in text.split()]
    keys = [dict(zip(axes, key)) for key in product(*axes.values())]
    return {
        tuple(key[name] for name in order.split()): (cell[0], cell[1]) for key, cell in zip(keys, cells, strict=True)
    }


def _narrowband(text: str, section: str) -> Law:
    table = _table(text, "position action", action=_ACTIVITIES, position=_TO_HIP_AND_CHEST)

    def median(distance_m: Any, *, position: str = "chest-to-hip", action: str = "standing") -> float:
        return look_up(table, position=position, action=action)[0]

    return Law(median, None, Source(f"{TG6}, {section}"), needs_distance=False, entries=tuple(table))


def _uwb(table: Table, section: str, band_hz: tuple[float, float]) -> Law:
    def median(
        distance_m: Any, *, position: str = "right-wrist", action: str = "standing", room: str = "office"
    ) -> float:
        return look_up(table, position=position, action=action, room=room)[0]

    def sigma_db(**link: str) -> float | None:
        return look_up(table, **link)[1]

    return Law(
        median, sigma_db, Source(f"{TG6}, {section}"), band_hz=band_hz, needs_distance=False, entries=tuple(table)
    )


def _on_body_uwb(still: str, moving: str, band_hz: tuple[float, float]) -> Law:
    order = "position action room"
    table = _table(still, order, room=_ROOMS, action=_POSTURES, position=_FROM_LEFT_WAIST)
    return _uwb(table | _table(moving, order, position=_LIMBS, action=_MOVES, room=_ROOMS), "8.2.7.C", band_hz)


def _off_body_uwb(still: str, moving: str, band_hz: tuple[float, float]) -> Law:
    order, limbs = "position action room", ("right-wrist", "right-ankle")
    table = _table(still, order, action=_POSTURES, room=_ROOMS, position=_FROM_A_STAND)
    return _uwb(table | _table(moving, order, position=limbs, action=_MOVES, room=_ROOMS), "8.2.10.B, at 3 m", band_hz)


OFF_BODY_DISTANCES_M = (1, 2, 3, 4)  # at which the narrowband tables were measured


def _through(distance_m: Any, known_m: Any, losses_db: Any) -> Any:
    within_m = np.minimum(np.maximum(distance_m, known_m[0]), known_m[-1])
    return np.interp(np.log(within_m), np.log(known_m), losses_db) + 20 * np.log10(distance_m / within_m)


def _off_body(standing_db: tuple[float, ...], walking_db: tuple[float, ...], section: str) -> Law:
    def median(distance_m: Any, *, action: str = "standing") -> Any:
        losses_db = look_up({("standing",): standing_db, ("walking",): walking_db}, action=action)
        return _through(distance_m, OFF_BODY_DISTANCES_M, losses_db)

    return Law(median, None, Source(f"{TG6}, {section}", f"interpolated {_BETWEEN}"), (1, 4))


def _by_height(at_1_m_db: tuple[float, ...], at_3_m_db: tuple[float, ...], band_hz: tuple[float, float]) -> Law:
    table = {(0.25 * (step + 1),): pair for step, pair in enumerate(zip(at_1_m_db, at_3_m_db))}

    def median(distance_m: Any, *, mobile_height_m: float = 1.0) -> Any:
        return _through(distance_m, (1, 3), look_up(table, mobile_height_m=mobile_height_m))

    return Law(median, None, Source(f"{TG6}, 8.2.10.B", f"interpolated {_BETWEEN}"), (1, 3), band_hz)


def _through_body_13m5(distance_m: Any, *, loss_at_ref_db: float = 0.0) -> Any:
    known_m = (0.076, 0.102, 0.127, 0.152, 0.178, 0.203, 0.229, 0.254, 0.279, 0.305)
    millivolts = np.array([6.93, 4.74, 2.93, 1.86, 1.25, 0.837, 0.633, 0.471, 0.384, 0.305])
    return loss_at_ref_db + _through(distance_m, known_m, 20 * np.log10(millivolts[0] / millivolts))


def _against_air_13m5(distance_m: Any, *, position: str = "torso") -> float:
    parts = ("hand", "wrist", "torso", "thigh", "ankle", "ears", "ears-with-glasses")
    return look_up(_table("0.15 0.12 0.15 0.08 0.12 0.09 0.07", "position", position=parts), position=position)[0]


# fmt: off
LAWS = {
    "onbody-13m5": Law(
        _through_body_13m5, None, Source(f"{TG6}, 8.2.1", f"relative to 7.6 cm; interpolated {_BETWEEN}"),
        (0.076, 0.305), (13.55e6, 13.571e6)),
    "onbody-13m5-against-air": Law(_against_air_13m5, None, Source(f"{TG6}, 8.2.1"), needs_distance=False),
    "onbody-900m-measured": _narrowband("""
        57.4 50.2 59.8 54.3 68.7 61.8 66.3 54.5 54.3
        52.9 38.4 63.6 48.1 55.5 57.1 63.8 51.3 56.9
        44.1 37.2 60.2 48.9 54.2 62.3 66.3 49.4 54.1""", "8.2.5.C, at 820 MHz"),
    "onbody-2g4-measured": _narrowband("""
        65.3 44.5 74.7 60.9 70.7 75.3 73.0 70.5 66.3
        59.1 47.3 59.8 53.9 58.5 67.4 72.0 64.9 62.4
        55.9 36.3 52.5 55.0 59.0 68.5 71.7 57.4 63.3""", "8.2.6.C, at 2.36 GHz"),
    "onbody-uwb-low-measured": _on_body_uwb("""
        62.2 61.6 64.9 67.5 64.2 72.8 69.1   71.9 65.7 55.6 69.9 65.9 76.3 73.9
        73.8 70.4 61.4 70.9 74.3 76.4 68.3   62.3 72.1 65.6 76.3 74.7 79.8 75.7""", """
        65.7/4.3 71.7/5.8 70.9/6.0 76.6/7.7   72.9/4.4 73.6/2.3 71.8/5.9 75.1/3.1
        74.6/2.5 76.4/0.1 67.9/6.8 70.4/8.4   70.8/2.5 69.9/2.3 72.8/5.3 69.6/1.9""", _LOW_BAND_HZ),
    "onbody-uwb-high-measured": _on_body_uwb("""
        81.7 83.9 69.3 63.9 76.1 76.8 77.1   84.4 85.2 73.6 75.5 82.38 79.8 95.2
        75.5 75.6 80.6 66.4 71.9 74.4 75.8   67.1 84.5 67.0 67.1 67.5 70.6 83.4""", """
        76.9/6.6 74.1/3.4 77.4/10.1 78.1/4.7   79.7/7.1 73.0/7.1 79.5/8.1 75.9/6.0
        82.4/7.9 75.9/2.2 77.4/0.8 75.7/1.9   85.4/11.7 77.5/2.5 82.0/6.9 78.1/3.3""", _HIGH_BAND_HZ),
    "offbody-900m-los": _off_body((43.51, 52.73, 54.60, 49.78), (42.05, 48.80, 51.56, 52.07), "8.2.8, at 820 MHz"),
    "offbody-900m-nlos": _off_body((60.13, 56.34, 64.67, 58.67), (45.93, 61.44, 62.07, 63.62), "8.2.8, at 820 MHz"),
    "offbody-2g4-los": _off_body((53.81, 53.12, 56.04, 64.72), (44.46, 51.59, 52.14, 60.81), "8.2.9, at 2.36 GHz"),
    "offbody-2g4-nlos": _off_body((61.81, 68.64, 60.12, 63.10), (59.48, 70.30, 63.98, 62.56), "8.2.9, at 2.36 GHz"),
    "offbody-uwb-low-measured": _off_body_uwb(
        "66.9 63.3 56.1 59.4 62.8 61.9 55.1 60.7   60.4 61.1 60.6 55.7 60.4 61.6 54.5 57.1",
        "58.2/4.2 60.7/3.9 63.6/3.5 64.5/2.2   64.0/6.5 61.4/1.1 57.2/3.1 61.0/0.5", _LOW_BAND_HZ),
    "offbody-uwb-high-measured": _off_body_uwb(
        "69.3 63.7 70.4 69.5 72.4 72.1 75.7 68.1   71.5 64.2 71.9 63.8 74.4 73.9 76.3 73.7",
        "64.6/2.3 73.1/2.0 64.0/1.8 73.9/2.5   66.1/4.8 65.4/3.8 66.0/4.8 69.1/1.4", _HIGH_BAND_HZ),
    "offbody-uwb-low-height": _by_height(
        (45.5, 45.4, 44.2, 43.8, 44.5, 44.2), (54.5, 53.7, 53.0, 52.9, 53.7, 53.7), _LOW_BAND_HZ),
    "offbody-uwb-high-height": _by_height(
        (53.0, 52.0, 53.4, 52.2, 52.2, 52.6), (54.7, 54.9, 61.7, 62.2, 61.7, 55.3), _HIGH_BAND_HZ),
}
# fmt: on
