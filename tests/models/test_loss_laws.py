import re
from itertools import product

import numpy as np
import pytest

import wbanchan as wb
from helpers import DATA
from wbanchan.models.loss import LAWS

pytestmark = pytest.mark.filterwarnings("ignore::wbanchan.OutsideModelWarning")


def printed(section):
    """The rows of numbers at the ends of the lines of one section of the source's tables."""
    parts = re.findall(
        rf"^\[{re.escape(section)}\]\n([^\[].*\n(?:[^\[].*\n)*)", (DATA / "tg6_tables.txt").read_text(), re.M
    )
    rows = [re.search(r"(?: -?[\d.]+)*$", line)[0].split() for line in "".join(parts).splitlines()]
    return [list(map(float, row)) for row in rows if row]


def loss(model, **settings):
    return wb.PathLoss(sample_rate=1, model=model, seed=1, **settings)


def test_implant_tables():
    names = product(("implant", "surface"), ("deep", "near"))
    for (end, depth), (at_50_mm, exponent, sigma) in zip(names, printed("8.1.1") + printed("8.1.2"), strict=True):
        assert wb.path_loss_db(f"implant-{end}-{depth}", [0.05, 0.5]) == pytest.approx(
            [at_50_mm, at_50_mm + 10 * exponent]
        )
        assert LAWS[f"implant-{end}-{depth}"].sigma_db == sigma
    outside = wb.path_loss_db("implant-external-deep", [0.01, 0.1, 1], implant_depth_m=0.5)
    assert outside == pytest.approx([89.74, 89.74, 109.74])


@pytest.mark.parametrize(
    ("band", "section"),
    [("400m", "8.2.3"), ("600m", "8.2.4"), ("900m", "8.2.5.A"), ("2g4", "8.2.6.A"), ("uwb", "8.2.7.A")],
)
def test_on_body_fits(band, section):
    for room, (a, b, sigma) in zip(("hospital", "anechoic"), zip(*printed(section)[:3]), strict=True):
        assert wb.path_loss_db(f"onbody-{band}-{room}", [0.1, 1]) == pytest.approx([2 * a + b, 3 * a + b])
        assert LAWS[f"onbody-{band}-{room}"].sigma_db == sigma


@pytest.mark.parametrize(("band", "section"), [("900m", "8.2.5"), ("2g4", "8.2.6")])
def test_creeping_waves_and_measured_links(band, section):
    (near_db,), (db_per_cm,), (room_db,), (sigma,), *_ = printed(f"{section}.B")
    near, further, far = wb.path_loss_db(f"onbody-{band}-creeping", [1e-9, 0.01, 9])
    assert (near, further - near, far) == pytest.approx((-near_db, db_per_cm, -room_db), abs=0.051)  # printed to 0.1
    assert LAWS[f"onbody-{band}-creeping"].sigma_db == sigma
    senders = "chest right-wrist left-wrist right-ankle left-ankle back back right-wrist right-ankle".split()  # noqa: SIM905
    links = [f"{sender}-to-{'hip' if column < 6 else 'chest'}" for column, sender in enumerate(senders)]
    ours = [
        [wb.path_loss_db(f"onbody-{band}-measured", position=link, action=action) for link in links]
        for action in ("standing", "walking", "running")
    ]
    assert ours == printed(f"{section}.C")


@pytest.mark.parametrize(("band", "section"), [("900m", "8.2.8"), ("2g4", "8.2.9")])
def test_off_body_tables(band, section):
    for action, row in zip(("standing", "walking"), printed(section), strict=True):
        assert np.ravel(
            [wb.path_loss_db(f"offbody-{band}-{sight}", [1, 2, 3, 4], action=action) for sight in ("los", "nlos")]
        ) == pytest.approx(row)


def test_measured_uwb_tables():
    bands, rooms, postures, moves = (
        ("low", "high"),
        ("anechoic", "office"),
        ("standing", "sitting"),
        ("forward", "side"),
    )
    limbs = [f"{side}-{limb}" for limb in ("wrist", "ankle") for side in ("left", "right")]

    def cell(model, band, position, action, room):
        law = loss(f"{model}-uwb-{band}-measured", position=position, action=action, room=room).law
        return [float(law.median_db(1))] + ([law.sigma_db] if action in moves else [])

    def moving(model, positions):
        return [
            [value for room in rooms for value in cell(model, *key, room)] for key in product(bands, positions, moves)
        ]

    on_body = ["left-ear", "right-ear", *limbs[:2], "right-waist", *limbs[2:]]
    assert [
        [cell("onbody", band, p, action, room)[0] for p in on_body]
        for band, room, action in product(bands, rooms, postures)
    ] == printed("8.2.7.C.1")
    assert moving("onbody", limbs) == printed("8.2.7.C.2")
    heights = [
        [wb.path_loss_db(f"offbody-uwb-{band}-height", d, mobile_height_m=k / 4) for k in range(1, 7)]
        for band, d in product(bands, (1, 3))
    ]
    off_body = [f"right-{part}" for part in ("ear", "wrist", "waist", "ankle")]
    still = [
        [cell("offbody", band, p, action, room)[0] for room in rooms for p in off_body]
        for band, action in product(bands, postures)
    ]
    assert heights + still + moving("offbody", limbs[1::2]) == printed("8.2.10.B")


def test_13_5_megahertz():
    *through, _, centimetres, millivolts = printed("8.2.1")
    assert wb.path_loss_db("onbody-13m5", np.array(centimetres) / 100) == pytest.approx(
        20 * np.log10(6.93 / np.array(millivolts))
    )
    parts = ("hand", "wrist", "torso", "thigh", "ankle", "ears", "ears-with-glasses")
    assert [[-wb.path_loss_db("onbody-13m5-against-air", position=part)] for part in parts] == through


def test_4a_table():
    at_1_m = [43.9, 48.7, 35.4, 59.9, 45.6, 73.0, 56.7, 56.7, 48.96]
    exponents, sigmas = (
        [1.79, 4.58, 1.63, 3.07, 1.76, 2.5, 1.2, 2.15, 1.58],
        [2.22, 3.51, 1.9, 3.9, 0.83, 2, 6, 6, 3.96],
    )
    kappas = [1.12, 1.53, 0.03, 0.71, 0.12, 0.13, -1.103, -1.427, 0]
    for number, (first, exponent, sigma, kappa) in enumerate(zip(at_1_m, exponents, sigmas, kappas), 1):
        assert wb.path_loss_db(f"4a-cm{number}", [1, 10]) == pytest.approx([first, first + 10 * exponent])
        assert wb.path_loss_db(f"4a-cm{number}", 1, center_freq_hz=50e9) == pytest.approx(first + 20 * (kappa + 1))
        assert LAWS[f"4a-cm{number}"].sigma_db == sigma


HEIGHTS = "base_height_m mobile_height_m "
URBAN = HEIGHTS + "roof_height_m built_length_m building_spacing_m street_width_m street_angle_deg"
SUBURBAN, CORNER = HEIGHTS + "roof_height_m street_width_m street_angle_deg", "corner_distance_m street_width_m "


# The law, MHz, metres, the other keywords and their values, and the loss.
@pytest.mark.parametrize(
    ("model", "megahertz", "distance_m", "names", "values", "loss_db"),
    [
        ("p1411-los", 900, 20, HEIGHTS, (1.5, 1.5), 57.533),
        ("p1411-los", 900, 200, HEIGHTS, (1.5, 1.5), 94.920),
        ("p1411-los", 2400, 500, HEIGHTS, (4, 1.5), 102.318),
        ("p1411-rooftop-urban", 2114, 900.47, URBAN, (30, 1, 20, 80, 50, 20, 45), pytest.approx(143.68, abs=0.1)),
        ("p1411-rooftop-urban", 1865, 500.84, URBAN, (30, 1, 20, 80, 50, 20, 45), pytest.approx(132.84, abs=0.1)),
        ("p1411-rooftop-urban", 900, 170, URBAN, (30, 1.5, 20, 80, 50, 20, 90), 104.804),
        ("p1411-rooftop-urban", 2400, 240, URBAN, (30, 1.5, 20, 80, 50, 20, 30), 123.653),
        ("p1411-rooftop-urban", 2400, 300, URBAN, (10, 1.5, 20, 250, 40, 20, 90), 162.434),
        ("p1411-rooftop-suburban", 2400, 20, SUBURBAN, (20, 1.5, 8, 15, 90), 66.073),
        ("p1411-rooftop-suburban", 2400, 60, SUBURBAN, (20, 1.5, 8, 15, 90), 87.972),
        ("p1411-rooftop-suburban", 2400, 500, SUBURBAN, (20, 1.5, 8, 15, 90), 125.064),
        ("p1411-rooftop-suburban", 900, 100, SUBURBAN, (20, 1.5, 8, 15, 45), 86.736),
        ("p1411-canyon-uhf", 900, 50, CORNER + "side_street_width_m", (100, 20, 20), 84.918),
        ("p1411-canyon-uhf", 900, 200, CORNER + "side_street_width_m", (200, 20, 10), 121.669),
        ("p1411-canyon-shf", 2400, 25, CORNER + HEIGHTS, (100, 20, 4, 1.5), 95.803),
        ("p1411-canyon-shf", 2400, 100, CORNER + HEIGHTS, (100, 20, 4, 1.5), 109.326),
        ("p1411-street-level", 600, 1000, "location_percent clutter", (10, "urban"), 132.345945),
        ("p1411-street-level", 1200, 100, "location_percent clutter", (50, "Suburban"), 108.063156),
        ("p1411-street-level", 300, 10, "location_percent clutter", (99, "dense-urban"), 62.301545),
        ("p1238", 2114, 31.3209, "building floors", ("residential", 2), 88.3855),
        ("p1238", 5800, 10, "building floors", ("office", 2), 20 * np.log10(5800) + 24),
        (
            "indoor-914",
            914,
            10,
            "building exponent floors soft_partitions concrete_walls",
            ("office-2", 2, 3, 2, 1),
            88.47,
        ),
        ("indoor-914", 914, 100, "building", ("grocery",), 67.67),
        ("free-space", 1000, 1000, "", (), 92.448),
        ("log-distance", 1, 20, "loss_at_ref_db exponent ref_distance_m", (40, 3, 2), 70),
        ("capsule-uwb", 4000, 0.5, "", (), 133.3),
        ("4a-body", 4000, 0.2, "", (), 46.28),
        ("torso-around-uwb", 4000, 1, "antenna_gap_m", (0,), 114.1),
        ("torso-along-uwb", 4000, 1, "antenna_gap_m", (0.005,), 75.6),
    ],
)
def test_listed_values(model, megahertz, distance_m, names, values, loss_db):
    got = wb.path_loss_db(
        model, distance_m, center_freq_hz=megahertz * 1e6, **dict(zip(names.split(), values, strict=True))
    )
    assert got == (pytest.approx(loss_db, abs=1e-3) if isinstance(loss_db, int | float) else loss_db)


@pytest.mark.parametrize(
    ("percent", "in_sight_db", "hidden_db", "sight_m"),
    [(1, -11.3, -16.3, 976), (10, -7.9, -9, 276), (50, 0, 0, 44), (90, 10.6, 9, 16), (99, 20.3, 16.3, 10)],
)
def test_street_level_against_table_2(percent, in_sight_db, hidden_db, sight_m):
    distances_m = np.array([1, sight_m - 0.6, sight_m + 20.6, 3000])
    got = wb.path_loss_db(
        "p1411-street-level", distances_m, center_freq_hz=1e9, location_percent=percent, clutter="suburban"
    )
    assert got[:2] - 32.45 - 20 * np.log10(distances_m[:2]) == pytest.approx([in_sight_db] * 2, abs=0.05)
    assert got[2:] - 144.5 - 40 * np.log10(distances_m[2:] / 1000) == pytest.approx([hidden_db] * 2, abs=0.05)


@pytest.mark.parametrize("base_height_m", [5, 19.9, 20, 20.1, 22, 50])
def test_the_urban_law_is_finite_at_roof_height(base_height_m):
    got = wb.path_loss_db(
        "p1411-rooftop-urban", np.geomspace(20, 1000, 500), center_freq_hz=2.4e9, base_height_m=base_height_m
    )
    assert (got > 60).all() and (got < 200).all()


@pytest.mark.parametrize("model", LAWS)
def test_arrays_equal_single_distances(model):
    given = {"center_freq_hz": 2.4e9, **({"loss_at_ref_db": 40, "exponent": 3} if model == "log-distance" else {})}
    distances_m = np.geomspace(0.05, 900, 6).reshape(2, 3)
    assert wb.path_loss_db(model, distances_m, **given).ravel() == pytest.approx(
        [wb.path_loss_db(model, d, **given) for d in distances_m.flat]
    )


def test_one_warning_outside_the_range():
    with pytest.warns(wb.OutsideModelWarning, match="outside 7 to 20") as caught:
        wb.path_loss_db("4a-cm1", [1, 2, 30])
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("model", "settings", "cause"),
    [
        ("free-space", {"distance_m": 1}, "needs center_freq_hz"),
        ("4a-cm1", {}, "needs distance_m"),
        ("4a-cm1", {"distance_m": [1, 0]}, "above 0"),
        ("onbody-uwb-low-measured", {"position": "left-ear", "action": "side"}, "it has: standing, sitting"),
        ("p1238", {"distance_m": 9, "center_freq_hz": 2.4e9, "floors": 2}, "give floor_loss_db"),
        ("indoor-914", {"distance_m": 9, "building": "office-1"}, "needs exponent"),
    ],
)
def test_refusals(model, settings, cause):
    with pytest.raises(ValueError, match=cause):
        wb.path_loss_db(model, **settings)
