import numpy as np
import pytest
from scipy import stats

import wbanchan as wb
from gnuradio import wbanchan
from helpers import assert_mean, gains, run_blocks, samples_of, tag, tags_of

LAW = {"sample_rate": 1e3, "model": "log-distance", "loss_at_ref_db": 40, "exponent": 2, "seed": 1}


def losses_db(channel, count):
    return -20 * np.log10(abs(gains(channel, count)))


def test_waypoints_are_followed_and_the_loss_is_tagged():
    channel = wb.PathLoss(waypoints=[[1, 1], [3, 100], [4, 10]], **LAW)
    got = losses_db(channel, 5000)
    assert got == pytest.approx(
        40 + 20 * np.log10(np.interp(np.arange(5000), [1000, 3000, 4000], [1, 100, 10])), abs=0.002
    )
    assert [event.sample_index for event in channel.events] == [0, *range(1000, 4001, 10)]
    assert [event.value for event in channel.events] == pytest.approx(
        [got[event.sample_index] for event in channel.events], abs=0.002
    )


def test_a_live_distance_ramps():
    channel = wb.PathLoss(distance_m=1, ramp_s=0.5, **LAW)
    channel.process(np.ones((2, 100)))
    channel.update(distance_m=10)
    assert losses_db(channel, 1000) == pytest.approx(
        40 + 20 * np.log10(np.interp(np.arange(1000), [0, 500], [1, 10])), abs=0.002
    )


def test_shadowing_once_per_block_and_per_packet():
    once = [
        wb.PathLoss(distance_m=1, shadowing="once", sigma_db=6, **{**LAW, "seed": seed}).loss_db for seed in range(500)
    ]
    blocks = losses_db(wb.PathLoss(distance_m=1, shadowing="block", block_len=10, sigma_db=6, **LAW), 10_000).reshape(
        -1, 10
    )
    assert np.ptp(blocks, axis=1).max() == 0
    assert min(stats.kstest(draws, stats.norm(40, 6).cdf).pvalue for draws in (once, blocks[:, 0])) > 1e-4

    block = wbanchan.path_loss(distance_m=1, shadowing="packet", sigma_db=6, **LAW)
    (sink,) = run_blocks(block, np.ones(900), tags=[tag(start, "packet_len") for start in (0, 100, 450)])
    assert -20 * np.log10(abs(samples_of(sink))) == pytest.approx(blocks[:3, 0].repeat([100, 350, 450]), abs=1e-4)
    assert [row[0] for row in tags_of(sink, "path_loss_db")] == [0, 100, 450]


@pytest.mark.parametrize(
    "settings",
    [
        {"distance_m": 1, "shadowing": "time", "decorrelation_s": 0.02},
        {"distance_m": 1, "shadowing": "distance", "decorrelation_m": 0.2, "speed_kmh": 36},
        {"waypoints": [[0, 5], [50, 505], [100, 5]], "shadowing": "distance", "decorrelation_m": 0.2},
    ],
)
def test_correlated_shadowing(settings):
    runs = losses_db(wb.PathLoss(sigma_db=5, remove_median_loss=True, **settings, **LAW), 100_000).reshape(25, -1) / 5
    assert_mean(runs.mean(axis=1), 0)
    for lag in (0, 10, 20, 60):
        assert_mean((runs[:, lag:] * runs[:, : runs.shape[1] - lag]).mean(axis=1), np.exp(-lag / 20))


def test_implant_shadowing_is_clipped_and_nicta_is_weibull():
    per_sample = {"sample_rate": 1, "shadowing": "block", "block_len": 1, "seed": 1}
    implant_db = losses_db(wb.PathLoss(model="implant-implant-deep", distance_m=0.05, **per_sample), 1000)
    assert (implant_db.min(), implant_db.max()) == pytest.approx((35.04 - 16.36, 35.04 + 16.36), abs=1e-3)
    assert (
        stats.kstest(
            losses_db(wb.PathLoss(model="nicta-mean", **per_sample), 1000), stats.weibull_min(6.6, scale=60.2).cdf
        ).pvalue
        > 1e-4
    )


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"distance_m": 1, "shadowing": "once"}, "needs sigma_db"),
        ({"distance_m": 1, "shadowing": "time", "sigma_db": 1}, "needs decorrelation_s"),
        ({"waypoints": [[1, 1], [1, 2]]}, "times that rise"),
        ({"waypoints": [[1, 1]], "distance_m": 1}, "not both"),
    ],
)
def test_refusals(settings, cause):
    with pytest.raises(ValueError, match=cause):
        wb.PathLoss(**settings, **LAW)
