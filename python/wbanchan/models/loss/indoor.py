"""Loss in buildings, and the IEEE 802.15.4a laws."""

from typing import Any

from numpy import log10

from ..saleh_valenzuela import REPORT
from ..source import TG4A, TG8, Source
from .law import Law, LogDistance, look_up

_COUNTS = range(1, 101)
_HOMES = ("residential", "apartment", "house")

# By the frequency of the table's row in GHz, and the building: N, and the losses through 1, 2, ... floors.
_P1238: dict[tuple[float, str], tuple[int, Any]] = {
    **{(1.9, home): (28, [4 * n for n in _COUNTS]) for home in _HOMES},
    (1.9, "office"): (30, [15 + 4 * (n - 1) for n in _COUNTS]),
    (1.9, "commercial"): (22, [6 + 3 * (n - 1) for n in _COUNTS]),
    (2.4, "residential"): (28, []),
    (2.4, "apartment"): (28, [10]),
    (2.4, "house"): (28, [5]),
    (2.4, "office"): (30, [14]),
    (3.5, "office"): (27, [18, 26]),
    (4.0, "office"): (28, []),
    (4.0, "commercial"): (22, []),
    (5.2, "apartment"): (30, [13]),
    (5.2, "house"): (28, [7]),
    (5.2, "office"): (31, [16]),
    (5.8, "office"): (24, [22, 28]),
}

# The exponent, the deviation, and the losses through 1, 2, ... floors.
_AT_914: dict[tuple[str], tuple[float | None, float | None, list[float]]] = {
    ("all",): (3.14, 16.3, []),
    ("retail",): (2.2, 8.7, []),
    ("grocery",): (1.8, 5.2, []),
    ("office-1",): (None, None, [12.9, 18.7, 24.4, 27.0]),
    ("office-2",): (None, None, [16.2, 27.5, 31.6]),
}


def _through_floors_db(known_db: list[float], floors: int, floor_loss_db: float | None) -> float:
    if floor_loss_db is not None:
        return floor_loss_db
    if floors > len(known_db):
        raise ValueError(
            f"floors={floors} is more than the source lists for this building, {len(known_db)}; give floor_loss_db"
        )
    return [0, *known_db][floors]


def p1238(
    distance_m: Any,
    *,
    center_freq_hz: float,
    building: str = "office",
    floors: int = 0,
    floor_loss_db: float | None = None,
) -> Any:
    row_ghz = min((row for row, _ in _P1238), key=lambda row: abs(row - center_freq_hz / 1e9))
    slope, floors_db = look_up(_P1238, nearest_row_ghz=row_ghz, building=building)
    floor_db = _through_floors_db(floors_db, floors, floor_loss_db)
    return 20 * log10(center_freq_hz / 1e6) + slope * log10(distance_m) + floor_db - 28


def attenuation_factors(
    distance_m: Any, *, building: str = "all", exponent: float | None = None, floors: int = 0,
    floor_loss_db: float | None = None, soft_partitions: int = 0, concrete_walls: int = 0,
) -> Any:  # fmt: skip
    own_exponent, _, floors_db = look_up(_AT_914, building=building)
    exponent = own_exponent if exponent is None else exponent
    if exponent is None:
        raise ValueError(f"building={building!r} needs exponent, which the source does not give")
    obstacles_db = _through_floors_db(floors_db, floors, floor_loss_db) + 1.4 * soft_partitions + 2.4 * concrete_walls
    return LogDistance(31.67 + obstacles_db, exponent)(distance_m)


def _uwb(
    name: str, loss_at_1_m_db: float, exponent: float, sigma_db: float, range_m: tuple[float, float] | None
) -> Law:
    def median(distance_m: Any, *, center_freq_hz: float = 5e9) -> Any:
        return LogDistance(loss_at_1_m_db, exponent)(distance_m) + 20 * (REPORT[name].kappa + 1) * log10(
            center_freq_hz / 5e9
        )

    return Law(median, sigma_db, Source(TG4A), range_m, (2e9, 10.6e9))


_UWB = {
    "4a-cm1": (43.9, 1.79, 2.22, (7, 20)),
    "4a-cm2": (48.7, 4.58, 3.51, (7, 20)),
    "4a-cm3": (35.4, 1.63, 1.9, (3, 28)),
    "4a-cm4": (59.9, 3.07, 3.9, (3, 28)),
    "4a-cm5": (45.6, 1.76, 0.83, (5, 17)),
    "4a-cm6": (73.0, 2.5, 2.0, (5, 17)),
    "4a-cm7": (56.7, 1.2, 6.0, (2, 8)),
    "4a-cm8": (56.7, 2.15, 6.0, (2, 8)),
    "4a-cm9": (48.96, 1.58, 3.96, None),
}

LAWS = {
    **{name: _uwb(name, *row) for name, row in _UWB.items()},
    "p1238": Law(p1238, None, Source(f"ITU-R P.1238, by {TG8}, tables 7 and 8"), (1, float("inf")), (1.8e9, 5.9e9)),
    "indoor-914": Law(
        attenuation_factors,
        lambda building, **_: _AT_914[building,][1],
        Source("Seidel and Rappaport, IEEE Trans. Antennas Propag. 40(2), 1992"),
        (1, float("inf")),
        (850e6, 960e6),
    ),
}
