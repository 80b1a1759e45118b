"""What a scenario passes on to its fading, and the Rician links that follow its loss."""

import numpy as np
import pytest
from scipy import stats

import wbanchan as wb
from helpers import assert_mean, error_db, gains, no_doubts, noise, power_db
from wbanchan.channels.kinds import KINDS

PLAIN = {"shadowing": "off", "noise": False, "remove_median_loss": True, "seed": 1}
C = 299_792_458


def test_a_scenario_has_every_setting_of_its_fading():
    chosen_by_name = {"profile", "model", "delays_s", "powers_db", "trace", "at_end"}
    wanted = {name for kind in ("tdl", "uwb", "body") for name in KINDS[kind].SETTINGS}
    assert wanted - chosen_by_name <= set(wb.Scenario.SETTINGS)


@pytest.mark.parametrize(
    ("name", "given", "by_hand"),
    [
        ("s13-uwb", {"speed_kmh": 100}, {"doppler_hz": 100 / 3.6 * 6489.6e6 / C}),
        ("s13-uwb", {"variant": "listing", "hrp_channel": 9, "block_len": None, "doppler_hz": 50, "num_rx": 2}, None),
        ("s13-uwb", {"normalize": "taps", "block_len": 500, "last_path_threshold": 0.01}, None),
        ("tg8-indoor-5g", {"doppler_hz": 300, "num_tx": 2, "num_rx": 3, "correlation": "high", "k_factors": [2]}, None),
    ],
)
def test_the_fading_is_the_one_built_by_hand(name, given, by_hand):
    with no_doubts():
        link = wb.scenario(name, sample_rate=1e6, distance_m=9, **PLAIN, **given)
    kind, model = (wb.UwbChannel, {"model": "4a-cm5"}) if "uwb" in name else (wb.TdlChannel, {"profile": "bran-a"})
    x = noise(5000, link.num_tx)
    wanted = kind(sample_rate=1e6, seed=1, **model, **(by_hand or given)).process(x)
    assert error_db(link.process(x), wanted * 10 ** (link.budget.antenna_gain_db / 20)) < -100


def test_live_changes_and_a_redraw_reach_the_rays():
    link = wb.scenario("s13-uwb", sample_rate=1e6, distance_m=9, block_len=0, **PLAIN)
    assert np.ptp(abs(gains(link, 5000)[100:])) < 1e-5
    link.update(speed_kmh=100, hrp_channel=9)
    assert link.stages[1].max_doppler_hz == pytest.approx(100 / 3.6 * 7987.2e6 / C)
    link.process(np.ones(9))
    link.update(redraw=True)
    link.process(np.ones(9))
    assert [event.value["index"] for event in link.events if event.key == "uwb_realisation"] == [2]


def test_antennas_need_a_fading_that_has_them():
    with pytest.raises(ValueError, match="no fading between antennas"):
        wb.scenario("s4-2g4", sample_rate=1e6, distance_m=0.3, num_rx=2, seed=1)
    for given in ({}, {"num_tx": 2, "num_rx": 2}):
        assert wb.scenario("s1-402m", sample_rate=1e6, distance_m=0.3, seed=1, **given).process(noise(9, 2)).shape == (
            2,
            9,
        )


def k_db(paths):
    direct = paths.powers[0] * paths.k_factors[0] / (1 + paths.k_factors[0])
    return 10 * np.log10(direct / (1 - direct))


@pytest.mark.parametrize(
    ("model", "distance_m", "k", "k_sigma_db", "mean_ns", "ninety_ns"),
    [
        ("rician-900m", 0.15, 19.61, 2.4, 3, 5),
        ("rician-900m", 0.45, 3.87, 2.4, 9, 15),
        ("rician-2g4", 0.45, -0.05, 3.4, 16, 22),
    ],
)
def test_k_and_the_delay_spread_are_drawn(model, distance_m, k, k_sigma_db, mean_ns, ninety_ns):
    drawn = [
        wb.BodyFading(sample_rate=1e6, model=model, distance_m=distance_m, seed=seed).paths for seed in range(1000)
    ]
    assert stats.kstest([k_db(paths) for paths in drawn], stats.norm(k, k_sigma_db).cdf).pvalue > 1e-4
    spreads_ns = np.array([paths.rms_delay_spread_s * 1e9 for paths in drawn])
    assert_mean(spreads_ns < mean_ns, 0.5)
    assert_mean(spreads_ns < ninety_ns, 0.9)


def streamed_k_db(y):
    return 10 * np.log10(abs(y.mean()) ** 2 / y.var())


@pytest.mark.parametrize("shadowing", ["once", "block", "packet"])
def test_k_follows_the_shadowing(shadowing):
    """Each stretch has 4000 Doppler periods, which gives K near 15 dB to 0.08 dB."""
    settings = {"sample_rate": 1e3, "distance_m": 0.15, "doppler_hz": 100, "random_offsets": False, "noise": False}
    link = wb.scenario(
        "s4-900m-rician",
        shadowing=shadowing,
        seed=4,
        **settings,
        **{"block_len": 40_000} if shadowing == "block" else {},
    )
    losses_db = []
    for _ in range(4):
        link.trigger("packet_len")
        losses_db.append(link.stages[0].loss_db)
        y = link.process(np.ones(40_000))[50:].astype(complex)
        assert streamed_k_db(y) == pytest.approx(40.1 - 0.61 * losses_db[-1], abs=0.4)
        assert power_db(y) == pytest.approx(-losses_db[-1], abs=0.1)
    assert len(set(losses_db)) == (1 if shadowing == "once" else 4) and abs(losses_db[0] - 33.59) > 1


def test_k_and_the_spread_follow_the_waypoints():
    route = [[0, 0.15], [100, 0.15], [101, 0.45]]
    link = wb.scenario(
        "s4-900m-rician", sample_rate=1e3, waypoints=route, doppler_hz=100, random_offsets=False, **PLAIN
    )
    y = gains(link, 300_000)
    assert [streamed_k_db(y[:99_000]), streamed_k_db(y[102_000:])] == pytest.approx([19.61, 3.87], abs=0.3)
    assert link.stages[1].paths.rms_delay_spread_s == pytest.approx(9e-9)


@pytest.mark.parametrize(
    ("side", "near_m", "far_m"), [("front", 0.04, 0.17), ("side", 0.17, 0.38), ("back", 0.38, 0.64)]
)
def test_the_body_evaluation_draws_a_distance_with_each_realisation(side, near_m, far_m):
    link = wb.scenario(f"4a-body-{side}", sample_rate=2e9, block_len=64, noise=False, seed=1)
    energies = (abs(link.process(np.arange(64 * 2000) % 64 == 0)).reshape(-1, 64).astype(float) ** 2).sum(axis=1)
    losses_db = np.array([event.value for event in link.events if event.key == "path_loss_db"])
    assert stats.kstest((losses_db - 35.5) / 107.8 + 0.1, stats.uniform(near_m, far_m - near_m).cdf).pvalue > 1e-4
    assert_mean(energies * 10 ** (losses_db / 10), 1)
    placed = wb.scenario(f"4a-body-{side}", sample_rate=2e9, distance_m=far_m, seed=1)
    assert placed.budget.loss_db == pytest.approx(35.5 + 107.8 * (far_m - 0.1))
