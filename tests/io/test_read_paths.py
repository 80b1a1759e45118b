"""Paths from users' tables, and from other tools."""

from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

import wbanchan as wb
from helpers import DATA, doubt, error_db, no_doubts

C, RATE, OFFSETS_HZ = 299_792_458.0, 30.72e6, np.linspace(-12e6, 12e6, 9)
SIONNA = DATA / "sionna"


def response(table, seconds, **settings):
    taps = wb.PathChannel(sample_rate=RATE, paths=table, seed=1, **settings).impulse_response(round(seconds * RATE))
    return taps @ np.exp(-2j * np.pi * np.outer(np.arange(taps.shape[2]) - 16, OFFSETS_HZ / RATE))


def wanted(delays_s, gains, carrier_hz=0):
    return (gains @ np.exp(-2j * np.pi * np.outer(delays_s, carrier_hz + OFFSETS_HZ)))[None, None]


@pytest.mark.parametrize("name", ["paths0", "paths1", "cir1"])
def test_sionnas_arrays_give_sionnas_own_response(name):
    with no_doubts():
        table = wb.read_paths(SIONNA / f"{name}.npz")
    for step, seconds in enumerate((0, 0.007)):
        assert error_db(response(table, seconds), np.load(SIONNA / "cfr.npz")[f"cfr{name[-1]}"][:, :, step]) < -60


def test_sionnas_snapshots_are_followed_stacked_or_listed():
    arrays, truth = dict(np.load(SIONNA / "steps.npz")), np.load(SIONNA / "cfr.npz")["steps"]
    listed = [{name: each[step] if each.ndim else each for name, each in arrays.items()} for step in range(3)]
    assert len({tuple(each["tau"].ravel().argsort()) for each in listed}) > 1
    for source in (SIONNA / "steps.npz", listed):
        table = wb.read_paths(source, step_s=0.05)
        assert table.shape == (3, 2, 2, 8)
        errors_db = [error_db(response(table, 0.025 * step), truth[step]) for step in range(5)]
        assert max(errors_db[::2]) < -60 and max(errors_db[1::2]) < -35  # between them, straight lines cut a curve
    with pytest.raises(ValueError, match="no times; give times_s or step_s"):
        wb.read_paths(listed)


def scene(seconds):
    """Two paths cross, one vanishes and one appears."""
    delays_s = np.array([1e-6, 1.004e-6, 2e-6, 3e-6]) + np.outer(seconds, [30, -20, 0, 9]) / C
    return delays_s, np.array([1, 0.5j, -0.3, 0.2]) * np.c_[np.ones((len(seconds), 2)), seconds < 0.02, seconds > 0.03]


def shuffled(*arrays):
    order = np.random.default_rng(0).random(arrays[0].shape).argsort(axis=1)
    return [np.take_along_axis(each, order, axis=1) for each in arrays]


def assert_is_the_scene(table, **settings):
    for seconds in (0.0025, 0.0125, 0.0235, 0.0245, 0.0415):
        delays_s, gains = scene(np.array([seconds]))
        assert error_db(response(table, seconds, **settings), wanted(delays_s[0], gains[0], 3e9)) < -60


TIMES_S = np.arange(50) * 1e-3


@pytest.mark.parametrize("ids", [True, False])
def test_a_text_table(ids, tmp_path):
    delays_s, gains, numbers = shuffled(*scene(TIMES_S), np.tile(np.arange(4), (50, 1)))
    rows = [
        f"{1e3 * TIMES_S[row]};{delays_s[row, k] * 1e9};{20 * np.log10(abs(gains[row, k]))}"
        + f";{np.angle(gains[row, k], True)}"
        + f";{numbers[row, k]}" * ids
        for row, k in np.argwhere(gains)
    ]
    (tmp_path / "a.csv").write_text("\n".join(["Time (ms);Delay (ns);Gain (dB);Phase (deg)" + ";Path" * ids, *rows]))
    with no_doubts():
        assert_is_the_scene(wb.read_paths(tmp_path / "a.csv"), center_freq_hz=3e9)


@pytest.mark.parametrize("save", [lambda path, **arrays: savemat(path.with_suffix(".mat"), arrays), np.savez])
def test_plain_arrays_and_quadrigas(save, tmp_path):
    delays_s, gains = scene(TIMES_S)
    save(tmp_path / "plain.npz", times_s=TIMES_S, delays_s=delays_s, gains=gains, center_freq_hz=3e9)
    assert_is_the_scene(wb.read_paths(next(tmp_path.glob("plain*"))))
    delays_s, coeff = shuffled(delays_s, gains * np.exp(-2j * np.pi * 3e9 * delays_s))
    places_m = np.outer([3, 4, 0], TIMES_S)
    save(tmp_path / "q.npz", coeff=coeff.T[None, None], delay=delays_s.T, center_frequency=3e9, rx_position=places_m)
    assert_is_the_scene(wb.read_paths(next(tmp_path.glob("q*")), speed_kmh=18), center_freq_hz=3e9)
    with pytest.raises(ValueError, match="give speed_kmh"):
        wb.read_paths(next(tmp_path.glob("q*")))


def test_a_deepmimo_folder(cli):
    arrays = {"power": [-80, -90], "phase": [30, -100], "delay": [1e-6, 1.3e-6], "doppler": [50, -20]}
    Path("city").mkdir()
    for name, values in arrays.items():
        np.savez_compressed(f"city/{name}_t001_tx000_r000.npz", **{name: [[np.nan] * 3, [*values, np.nan]]})
    gains = 10 ** (np.array(arrays["power"]) / 20) * np.exp(
        1j * np.radians(arrays["phase"]) + 0.02j * np.pi * np.array([50, -20])
    )
    for source in ("city", "city/delay_t001_tx000_r000.npz"):
        assert error_db(response(wb.read_paths(source, rx=1), 0.01), wanted(arrays["delay"], gains)) < -60
    with pytest.raises(ValueError, match="2 users; choose one with rx=0 to 1"):
        wb.read_paths("city")
    with doubt("user 0 has no path"):
        assert not response(wb.read_paths("city", rx=0), 0).any()
    with doubt("speed_kmh had no effect"):
        wb.read_paths("city", rx=1, speed_kmh=3)
    np.save("x.npy", np.ones(99, np.complex64))
    cli("apply", "x.npy", "y.npy", "--sample-rate", RATE, "--channel", "paths:paths_file=city,paths_rx=1")
    assert abs(np.load("y.npy").ravel()[-30]) == pytest.approx(
        abs(1e-4 * np.exp(0.5236j) + 10**-4.5 * np.exp(-1.7453j)), 0.01
    )


@pytest.mark.parametrize(
    ("last", "message"),
    [
        ("0,0,5,1", "line 3: the time does not rise for this path"), ("1,0,-5,1", "line 3: the delay is negative"),
        ("1,0,nan,1", "line 3, column 3"), ("1e-9,0,9,1", "line 3: .* faster than light"), ("1,0,5", "line 3: 3 cells"),
    ],
)  # fmt: skip
def test_a_bad_row_is_named(last, message, tmp_path):
    (tmp_path / "a.csv").write_text(f"time_s,path,delay_ns,gain\n0,0,5,1\n{last}\n")
    with pytest.raises(ValueError, match=message):
        wb.read_paths(tmp_path / "a.csv")
