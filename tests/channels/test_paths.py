"""Moving paths, 3GPP's dynamic cases and the time of flight."""

import numpy as np
import pytest
from scipy import special, stats

import wbanchan as wb
from helpers import assert_mean, doubt, error_db, gains, no_doubts, noise, tones
from wbanchan.analysis.fades import autocorrelation
from wbanchan.models.dynamic import DYNAMIC_CASES

C = 299_792_458.0


def reference(table, sample_rate, carrier_hz, n):
    """The equation itself, in float64."""
    shape = table.shape
    delays, values = (
        np.broadcast_to(a if a.ndim == 4 else a[:, None, None], shape) for a in (table.delays_s, table.gains)
    )
    y = np.zeros((shape[1], len(n)), complex)
    for rx, tx, path in np.ndindex(shape[1:]):
        delay, gain = (np.interp(n / sample_rate, table.times_s, each[:, rx, tx, path]) for each in (delays, values))
        y[rx] += gain * np.exp(-2j * np.pi * carrier_hz * delay) * tones(n - 16 - delay * sample_rate, tx)
    return y


def channel(table, sample_rate=1e6, center_freq_hz=2.6e9, **settings):
    return wb.PathChannel(sample_rate=sample_rate, center_freq_hz=center_freq_hz, paths=table, seed=1, **settings)


def one_path(delays_s, gain=1, times_s=(0, 1)):
    return wb.PathTable(times_s, np.reshape(delays_s, (-1, 1)), np.full((len(times_s), 1), gain))


@pytest.mark.parametrize(
    ("speed", "delay_s", "spread_s", "sample_rate", "carrier_hz", "shape"),
    [
        (1, 0, 1e-7, 499.2e6, 6.5e9, (1, 1, 9)), (33, 0, 2.5e-6, 30.72e6, 2.6e9, (2, 3, 4)),
        (7500, 2e-3, 1e-6, 30.72e6, 20e9, (1, 1, 2)), (7500, 0.3, 0, 2e5, 2e9, (1, 1, 1)),
        (100, 0, 0.3, 2e5, 2e8, (1, 2, 3)), (7500, 1e-3, 1e-5, 1e6, 0, (1, 1, 2)),
    ],
)  # fmt: skip
def test_the_output_is_the_equation(speed, delay_s, spread_s, sample_rate, carrier_hz, shape):
    rng, first = np.random.default_rng(0), round((delay_s + spread_s) * sample_rate) + 200
    times_s = (first + np.array([900.5, 3000, 3003.2, 7000.7, 9000])) / sample_rate
    moves_s = (np.diff(times_s, prepend=times_s[0]) * rng.uniform(-1, 1, (*shape, 5)) * speed / C).cumsum(axis=-1)
    delays_s = np.moveaxis(
        delay_s + 2e-6 * (speed > 100) + spread_s * (0.1 + 0.9 * rng.random((*shape, 1))) + moves_s, -1, 0
    )
    values = rng.normal(size=(5, *shape, 2)).view(complex)[..., 0]
    values[:2, ..., 1:2] = values[3:, ..., 2:3] = 0  # one comes, and one goes
    table, n = wb.PathTable(times_s, delays_s, values), np.arange(first + 10_000)
    y = channel(table, sample_rate, carrier_hz).process([tones(n, tx) for tx in range(shape[1])])
    assert error_db(np.atleast_2d(y)[:, first:], reference(table, sample_rate, carrier_hz, n[first:])) < -60


def test_sixteen_antennas_a_side_and_a_late_start():
    rng, n = np.random.default_rng(0), 10**11 + np.arange(400)
    table = wb.PathTable([0, 2e5], [[1e-6], [1e-4]], rng.normal(size=(2, 16, 16, 1)))
    moving = channel(table)
    moving.seek(n[0])
    y = moving.process([tones(n, tx) for tx in range(16)])
    assert error_db(y[:, 100:], reference(table, 1e6, 2.6e9, n[100:])) < -60


def test_a_fine_table_is_thinned_without_harm():
    times_s, n = np.linspace(0, 0.02, 10**5), np.arange(20_000)
    delays_s = 1e-5 + np.outer(np.sin(20 * times_s), [1e-9, -2e-9]) + [0, 3e-6]
    table = wb.PathTable(times_s, delays_s, 1 + np.outer(times_s**2, [100, 900j]))
    moving = channel(table)
    assert len(moving._legs.times) < 200
    assert error_db(moving.process(tones(n))[100:], reference(table, 1e6, 2.6e9, n[100:])[0]) < -60


def test_after_the_end():
    table = one_path([1e-6, 1e-6 + 1e-9], times_s=[0, 0.01])
    held, looped, silent = (gains(channel(table, at_end=end), 30_000)[100:] for end in ("hold", "loop", "silence"))
    assert (
        np.ptp(held[10_000:].real) < 1e-6 and not silent[10_000:].any() and error_db(silent[:9000], held[:9000]) < -99
    )
    assert error_db(looped[20_000:29_000], held[:9000]) < -90
    turning = gains(channel(wb.PathTable([0], [[0]], [[1]], dopplers_hz=[-321])), 5000)
    assert error_db(turning, np.exp(-2j * np.pi * 321e-6 * np.arange(16, 5016))) < -90


def test_fading_on_top_is_jakes_or_rice_on_each_link():
    faded = channel(one_path([0, 0]), 32, doppler_hz=1, num_rx=2).process(np.ones(2**19))[:, 40:]
    assert abs(autocorrelation(faded[0], 97) - special.j0(2 * np.pi * np.arange(97) / 32)).max() < 0.04  # 5 errors
    assert abs(np.mean(faded[0] * faded[1].conj())) < 0.04
    powers = abs(gains(channel(one_path([0, 0], 2), 10, doppler_hz=1, k_factors=[4]), 10**5)[::33]) ** 2
    assert stats.kstest(powers / 4 * 10, stats.ncx2(2, 8).cdf).pvalue > 1e-6


def test_a_feed_of_tables_joins_without_a_seam():
    whole, n = one_path([2e-5, 2.01e-5]), np.arange(6000)
    fed, pieces = channel(whole, time_from="change"), []
    for piece in np.split(n, 6):
        delays_s = 2e-5 + 1e-7 * (piece[0] / 1e6 + np.array([0, 1]))
        fed.update(paths={"times_s": [0, 1], "delays_s": delays_s[:, None].tolist(), "gains": [["1+0j"], [1]]})
        pieces.append(fed.process(tones(piece)))
    assert error_db(np.concatenate(pieces)[100:], reference(whole, 1e6, 2.6e9, n[100:])[0]) < -60
    with pytest.raises(ValueError, match="num_rx=1 is not allowed: it must be 2"):
        fed.update(paths=wb.PathTable([0], [[0]], np.ones((1, 2, 1, 1))))


def test_a_later_table_finds_its_past_only_if_that_was_kept():
    x, far = noise(10**5)[0], one_path([0.09, 0.09])
    short, kept = channel(one_path([0, 0])), channel(one_path([0, 0]), max_delay_s=0.1)
    short.process(x), kept.process(x)
    with doubt("give max_delay_s"):
        short.update(paths=far)
    with no_doubts():
        kept.update(paths=far)
    assert error_db(kept.process(x)[1000:2000], x[10_984:11_984]) < -90


@pytest.mark.parametrize(
    ("times_s", "delays_s", "values", "message"),
    [
        ([0, 1, 1], [[0]] * 3, [[1]] * 3, "row 2 .* times_s does not rise"),
        ([0, np.nan], [[0]] * 2, [[1]] * 2, "row 1 .* times_s is NaN"),
        ([0, 1], [[0, 0], [0, -1e-9]], [[1, 1]] * 2, "row 1 .* path 1 is negative"),
        ([0, 1], [[0]] * 2, [[1], [np.nan]], "row 1 .* gains of path 0 is NaN"),
        ([0, 1e-6], [[0], [2e-6]], [[1]] * 2, "row 1 .* faster than light"),
        ([0, 1], [[0]] * 3, [[1]] * 2, r"delays_s has the shape \(3, 1\)"),
        ([0, 1], [[0, 0]] * 2, [[1]] * 2, "shapes disagree"),
        ([0, 1], [[0, 0], [0]], [[1]] * 2, "row 1 .* delays_s has 1 values"),
        ([0], [[0]], np.ones((1, 17, 1, 1)), "num_rx=17"),
        ([0], [[1e6]], [[1]], "the longest delay"),
        ([1e300], [[0]], [[1]], "a time lies"),
    ],
)
def test_a_bad_table_is_refused_with_its_row_and_cause(times_s, delays_s, values, message):
    with pytest.raises(ValueError, match=message):
        channel(wb.PathTable(times_s, delays_s, values))


def named(name, sample_rate=1e4, seed=1):
    return wb.PathChannel(sample_rate=sample_rate, paths=name, seed=seed)


@pytest.mark.parametrize(
    ("name", "spacing_m", "offset_m", "speed_kmh", "shift_hz"),
    [("hst-bs1", 1000, 50, 350, 1340), ("hst-bs3", 300, 2, 300, 1150), ("hst-ue", 300, 2, 300, 750)],
)
def test_a_trains_phase_is_the_integral_of_its_shift(name, spacing_m, offset_m, speed_kmh, shift_hz):
    middles_m = (np.arange(250_016) + 0.5) / 1e4 * speed_kmh / 3.6 % (2 * spacing_m)
    along_m = np.where(middles_m <= spacing_m, spacing_m / 2 - middles_m, middles_m - 1.5 * spacing_m)
    cycles = np.cumsum(shift_hz * along_m / np.hypot(offset_m, along_m)) / 1e4
    assert error_db(gains(named(name), 250_000), np.exp(2j * np.pi * cycles[15:-1])) < -60


@pytest.mark.parametrize(("name", "count"), [("hst-sfn", 4), ("hst-dps", 1)])
def test_the_nearest_masts(name, count):
    train, n = named(name, 7.68e6), np.arange(1000)
    for start in (10**6, 19_353_000, 38_707_000, 10**9):  # two of them straddle a change of masts
        train.seek(start)
        train_m = (start + n[:, None]) / 7.68e6 * 500 / 3.6
        distances_m = np.sort(np.hypot(700 * np.arange(-5, 40) - train_m, 150))[:, :count]
        sizes = np.sqrt(distances_m**-2 / (distances_m**-2).sum(axis=1, keepdims=True))
        paths = zip(sizes.T, distances_m.T)
        wanted = sum(a * np.exp(-2j * np.pi * 870 * d * 3.6 / 500) * tones(n - 16 - d / C * 7.68e6) for a, d in paths)
        assert error_db(train.process(tones(n))[100:], wanted[100:]) < -60


def test_moving_propagation():
    for seconds in (0, 39.27, 200, 1e5):
        n = round(seconds * 1e6)
        delays_s, values = (each[0, 0] for each in named("moving-umts", 1e6).paths_at(n))
        assert np.allclose(delays_s, [0, 3.5e-6 + 2.5e-6 * np.sin(0.04 * seconds)], 0, 1e-10)
        assert np.allclose(values, 0.5**0.5)
        first_s = named("moving-lte-2", 1e6).paths_at(n)[0].item()
        assert abs(first_s - 5e-6 * (1 + np.sin(0.13 * seconds))) < 1e-10


def test_birth_and_death():
    moving = named("birth-death", 1e6)
    places = np.rint([1e6 * moving.paths_at(191_000 * step + 5)[0].ravel() for step in range(3000)]).astype(int)
    assert (places[:, 0] != places[:, 1]).all() and set(places.ravel()) == set(range(11))
    assert (places[1:-1:2, 0] == places[2::2, 0]).all() and (places[::2, 1] == places[1::2, 1]).all()
    assert_mean(places[0:-1:2, 0] == places[1::2, 0], 0.1)  # its old place is one of the ten that are free
    for step in (0, 1, 2**15 + 3):
        taps = moving.process_burst([1], 191_000 * step + 99)
        assert np.flatnonzero(abs(taps) > 0.1).tolist() == sorted(16 + places[step % 2**15])
    assert not np.array_equal(named("birth-death", 1e6, 2).paths_at(0)[0], moving.paths_at(0)[0])


@pytest.mark.parametrize("name", DYNAMIC_CASES)
def test_every_case_has_unit_power(name):
    assert abs(np.sum(abs(named(name).paths_at(12345)[1]) ** 2) - 1) < 1e-3


def test_flight_time_gives_delay_doppler_and_loss_on_every_antenna():
    n, waypoints = np.arange(5000), [[0, 3000], [10, 2700]]
    distances_m = 3000 - 30 * n / 4e6
    wanted = np.exp(-2j * np.pi * 2.4e9 * distances_m / C) * C / (4 * np.pi * distances_m * 2.4e9)
    settings = {"sample_rate": 4e6, "center_freq_hz": 2.4e9, "waypoints": waypoints, "flight_time": True, "seed": 1}
    loss = wb.PathLoss(model="free-space", **settings)
    whole = wb.scenario("custom", loss_model="free-space", noise=False, **settings)
    for link in (loss, whole):
        y = link.process([tones(n, 0), tones(n, 1)])
        assert link.delay_samples == 16
        assert (
            error_db(y[:, 99:], np.array([wanted * tones(n - 16 - distances_m / C * 4e6, k) for k in (0, 1)])[:, 99:])
            < -60
        )
    assert error_db(loss.gain(0, 5000), wanted) < -60
    with pytest.raises(ValueError, match="faster than light"):
        loss.update(distance_m=1e8)
    with pytest.raises(ValueError, match="flight_time needs center_freq_hz"):
        wb.PathLoss(sample_rate=1e6, distance_m=1, flight_time=True)
