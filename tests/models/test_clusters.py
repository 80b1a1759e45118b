"""The finer points of the 802.15.4a model, through a channel's own rays."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats

import wbanchan as wb
from helpers import assert_mean, error_db, gains

DB = np.log(10) / 10


def channel(model, **more):
    return wb.UwbChannel(**{"sample_rate": 1e9, "model": model, "seed": 1, **more})


def first_rays(rays):
    return np.unique(rays.cluster, return_index=True)[1]


def test_only_the_first_cluster_of_cm7_has_the_strong_first_ray():
    cm7, later = channel("4a-cm7"), []
    for rays in map(cm7.rays, range(300)):
        first, *others = first_rays(rays)
        assert rays.nakagami_m[first] == pytest.approx(10**1.299)
        later += list(rays.powers[others] / rays.mean_powers[others])
    m = np.maximum(10 ** ((0.36 + 1.13 * stats.norm.ppf((np.arange(99) + 0.5) / 99)) / 10), 0.5)
    assert stats.kstest(later, lambda power: special.gammainc(m, m * power[:, None]).mean(axis=1)).pvalue > 1e-4
    rays = channel(replace(wb.uwb_model("4a-cm1"), mean_clusters=9, first_ray_m_db=10)).rays(0)
    assert np.allclose(rays.nakagami_m[first_rays(rays)], 10)  # the report's general rule


@pytest.mark.parametrize(("variant", "unit"), [("report", DB), ("listing", 1)])
def test_m_falls_with_delay(variant, unit):
    slopes = {"m_db": 6, "m_slope_db_per_ns": 0.01, "m_sigma_db": 1, "m_sigma_slope_db_per_ns": 0.004}
    made = channel(replace(wb.uwb_model("4a-cm1", variant), **slopes))
    delays_ns, m = np.hstack([(rays.delays_s * 1e9, rays.nakagami_m) for rays in map(made.rays, range(200))])
    early, log_m = delays_ns < 240, np.log(m) / unit - (6 - 0.01 * delays_ns)
    assert stats.kstest(log_m[early] / (1 - 0.004 * delays_ns[early]), "norm").pvalue > 1e-4
    assert np.allclose(log_m[(delays_ns > 250) & (delays_ns < 800)], 0, atol=1e-9) and (delays_ns > 250).any()


@pytest.mark.parametrize("model", ["4a-cm1", "4a-cm3", "4a-cm4", "4a-cm7", "4a-cm9"])
def test_the_last_path_threshold_cuts_each_cluster_and_keeps_unit_energy(model):
    made = channel(model, last_path_threshold=0.3)
    all_rays = list(map(made.rays, range(3000)))
    assert_mean([rays.mean_powers.sum() if model != "4a-cm4" else rays.powers.sum() for rays in all_rays], 1)
    if model != "4a-cm4":  # whose profile rises first
        shares = np.hstack([rays.mean_powers / rays.mean_powers[first_rays(rays)][rays.cluster] for rays in all_rays])
        assert 0.3 <= shares.min() < 0.32


def test_the_rays_are_those_that_the_samples_meet():
    made = channel("4a-cm2", num_rx=2, distance_m=3, normalize="taps", doppler_hz=9, amplitudes_fade=True)
    (taps, truth), rays, band = made.realisation(4), made.rays(4, rx=1), np.linspace(-0.4, 0.4, 99)
    wanted = np.exp(-2j * np.pi * np.outer(band * 1e9, rays.delays_s)) @ rays.gains * made.tilt(band * 1e9)
    assert error_db(np.exp(-2j * np.pi * np.outer(band, np.arange(taps.shape[2]) - 16)) @ taps[1, 0], wanted) < -60
    assert rays.delays_s[0] == truth["first_path_delay_s"][1]
    assert np.array_equal(channel("ban-cm3").rays(2).gains, wb.draw_rays("ban-cm3", 1, index=2).gains)


@pytest.mark.parametrize("m", [0.6, 4])
def test_a_rays_amplitude_fades_through_its_nakagami_law(m):
    one_ray = replace(
        wb.uwb_model("4a-cm9"),
        mean_clusters=0,
        cluster_sigma_db=0,
        ray_rates_per_ns=(1e-9, 1e-9),
        m_db=np.log(m) / DB,
        m_sigma_db=0,
    )
    made = channel(one_ray, sample_rate=100, doppler_hz=1, amplitudes_fade=True, block_len=0)
    powers, law = abs(gains(made, 400_000)) ** 2, stats.gamma(m, scale=1 / m)
    assert stats.kstest(powers[::263], law.cdf).pvalue > 1e-4  # 2.63 periods apart, at a zero of J0
    across_seeds = [
        channel(one_ray, doppler_hz=1, amplitudes_fade=True, seed=seed).rays(0).powers[0] for seed in range(300)
    ]
    assert stats.kstest(across_seeds, law.cdf).pvalue > 1e-4
    ranks = stats.norm.ppf(law.cdf(powers)).reshape(20, -1)
    for lag in (10, 38):
        assert_mean((ranks[:, lag:] * ranks[:, :-lag]).mean(axis=1), special.j0(2 * np.pi * lag / 100))
