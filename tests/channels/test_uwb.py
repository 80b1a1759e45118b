import sys
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from scipy import signal, special, stats

import wbanchan as wb
from gnuradio import wbanchan
from helpers import DATA, assert_mean, error_db, noise, run, run_blocks, samples_of, tag, tags_of
from wbanchan.models.uwb import HRP_CENTERS_HZ, MODELS, link_key


def draws(model, count=1000, **options):
    return [wb.draw_rays(model, seed=1, index=index, **options) for index in range(count)]


def pulse_responses(count, block_len, **settings):
    channel = wb.UwbChannel(block_len=block_len, seed=1, **settings)
    return channel.process(np.arange(count * block_len) % block_len == 0).reshape(count, block_len)


# Rays, mean excess delay and rms spread in ns, each with its standard error, from 1000 draws of the listing in Octave.
@pytest.mark.parametrize(
    ("model", "figures"),
    [
        ("4a-cm1", [(66.6, 1.1), (15.48, 0.24), (16.38, 0.17)]),
        ("4a-cm3", [(824, 11), (8.88, 0.14), (10.24, 0.12)]),
        ("4a-cm5", [(1113, 10), (24.70, 0.33), (29.37, 0.24)]),
        ("4a-cm7", [(547, 11), (5.53, 0.15), (8.29, 0.16)]),
    ],
)
def test_the_listing_variant_matches_octave(model, figures):
    all_rays = draws(model, 3000, variant="listing")
    measured = np.array(
        [(len(rays.gains), *wb.delay_statistics(rays.delays_s * 1e9, rays.gains)[:2]) for rays in all_rays]
    )
    for column, figure in zip(measured.T, figures):
        assert_mean(column, *figure)
    assert np.allclose([rays.powers.sum() for rays in all_rays], 1)


@pytest.mark.parametrize(
    ("model", "figures"), [("4a-cm1", [(18.2, 0.3), (63.9, 0.9)]), ("4a-cm3", [(21.5, 0.3), (44.3, 0.5)])]
)
def test_the_listing_variant_has_octaves_tap_counts(model, figures):
    """The counts depend on the band's very edges, where our filters differ, so the rays are sampled the listing's way:
    on a grid 16 times finer, through Octave's resampling filter, then tilted."""
    low_pass = signal.firwin(1161, 1 / 16, window=("kaiser", 0.1102 * (60 - 8.7)))
    tilt = (1 + np.fft.fftfreq(8192) * 8 / 6) ** (-2 * wb.uwb_model(model).kappa)
    counts = []
    for rays in draws(model, variant="listing"):
        fine = np.zeros(int(rays.delays_s[-1] * 128e9) + 600, complex)
        np.add.at(fine, (rays.delays_s * 128e9).astype(int), rays.gains)
        taps = np.fft.ifft(np.fft.fft(signal.resample_poly(fine, 1, 16, window=low_pass), 8192) * tilt)[:4096]
        counts.append(wb.delay_statistics(np.arange(4096), taps)[2:])
    for column, figure in zip(np.transpose(counts), figures):
        assert_mean(column, *figure)


@pytest.mark.parametrize("model", MODELS)
def test_unit_mean_energy(model):
    energies = np.array([rays.powers.sum() for rays in draws(model, 300 if model in ("4a-cm7", "4a-cm8") else 3000)])
    if model.startswith("ban"):
        assert np.allclose(energies, 1)
    else:
        assert_mean(energies, np.exp((0.3 * np.log(10)) ** 2 / 2) if model.startswith("3a") else 1)  # 3 dB of shadowing
        assert energies.std() > 0.01 and wb.draw_rays(model, 1, unit_energy=True).powers.sum() == pytest.approx(1)


def test_clusters_follow_the_report():
    realisations = [wb.uwb_model("4a-cm7").draw_clusters(link_key(1, index)) for index in range(5000)]
    assert_mean([len(clusters) for clusters in realisations], 4.75 + np.exp(-4.75))
    second = np.array([clusters[1] for clusters in realisations if len(clusters) > 1])
    start_ns, power, decay_ns = second[:, 0], second[:, 2], second[:, 3]
    assert stats.kstest(start_ns * 0.0709, "expon").pvalue > 1e-4
    assert np.allclose(decay_ns, 0.926 * start_ns + 0.651)
    shadowing_db = 10 * np.log10(power / -np.expm1(-0.125 / decay_ns) * np.exp(start_ns / 13.47))
    assert stats.kstest((shadowing_db - shadowing_db.mean()) / 4.32, "norm").pvalue > 1e-4


def test_rays_follow_the_report():
    all_rays = draws(replace(wb.uwb_model("4a-cm1"), mean_clusters=0, cluster_sigma_db=0), 5000)
    gaps_ns = np.concatenate([np.diff(rays.delays_s[:4]) for rays in all_rays]) * 1e9
    assert stats.kstest(gaps_ns, lambda t: 1 - 0.095 * np.exp(-1.54 * t) - 0.905 * np.exp(-0.15 * t)).pvalue > 1e-4
    levelled = np.concatenate([rays.powers * np.exp(rays.delays_s / 12.53e-9) for rays in all_rays])
    m = 10 ** ((0.67 + 0.28 * stats.norm.ppf((np.arange(50) + 0.5) / 50)) / 10)
    assert (
        stats.kstest(levelled[::5] / levelled.mean(), lambda p: special.gammainc(m, m * p[:, None]).mean(axis=1)).pvalue
        > 1e-4
    )
    assert (
        stats.kstest(np.angle(np.concatenate([rays.gains for rays in all_rays])) / (2 * np.pi) + 0.5, "uniform").pvalue
        > 1e-4
    )
    assert np.mean([rays.delays_s[-1] for rays in all_rays]) > 12.53e-9 * np.log(1e6)  # so under -60 dB is cut


@pytest.mark.parametrize("m", [0.5, 0.9, 1, 30])
def test_amplitudes_are_nakagami(m):
    steady = {"m_db": 10 * np.log10(m), "m_sigma_db": 0, "rise": (0, 1, 100)}
    powers = [
        rays.powers * np.exp(rays.delays_s / 100e-9) for rays in draws(replace(wb.uwb_model("4a-cm8"), **steady), 20)
    ]
    assert stats.kstest(np.concatenate(powers) / -np.expm1(-0.125 / 100), stats.gamma(m, scale=1 / m).cdf).pvalue > 1e-4


def test_a_model_with_too_many_rays_is_refused():
    with pytest.raises(ValueError, match="rays in a realisation"):
        wb.UwbChannel(sample_rate=1e9, model=replace(wb.uwb_model("4a-cm8"), dense_spacing_ns=1e-6), seed=1)


def test_a_live_change_to_a_clustered_model_finds_its_kernels_loaded():
    code = "import sys, wbanchan as wb; wb.UwbChannel(sample_rate=5e8, model='ban-cm3', seed=1); print(*sys.modules)"
    assert "wbanchan.models.cluster_draws" in run(sys.executable, "-c", code).stdout.split()


def test_the_first_ray_of_cm7_barely_fades():
    powers = np.array(
        [rays.powers[0] for rays in draws(replace(wb.uwb_model("4a-cm7"), mean_clusters=0, cluster_sigma_db=0))]
    )
    assert (
        stats.kstest(powers / (1 - np.exp(-0.125 / 0.651)), stats.gamma(10**1.299, scale=10**-1.299).cdf).pvalue > 1e-4
    )


def test_the_rising_profile_of_cm4():
    powers = np.array([rays.powers[:1200].reshape(6, -1).sum(axis=1) for rays in draws("4a-cm4", 500)])
    delays_ns = 0.125 * np.arange(4000)
    shape = (1 - 0.86 * np.exp(-delays_ns / 15.21)) * np.exp(-delays_ns / 11.84)
    for measured, expected in zip(powers.T, shape[:1200].reshape(6, -1).sum(axis=1) / shape.sum()):
        assert_mean(measured, expected)


@pytest.mark.parametrize(("model", "spread_ns"), [("ban-cm3", 19.5), ("ban-cm4-0", 34.7), ("ban-cm4-180", 42.0)])
def test_body_models_have_the_spreads_of_a_separate_simulation(model, spread_ns):
    spreads_ns = [rays.rms_delay_spread_s * 1e9 for rays in draws(model, 2000)]
    assert_mean(spreads_ns, spread_ns, np.std(spreads_ns) / np.sqrt(1000))  # that simulation's size is not known


@pytest.mark.parametrize(
    ("side", "column", "rows"), [("front", 1, slice(20, 26)), ("side", 3, slice(10, 20)), ("back", 5, slice(26, 36))]
)
def test_body_bins_match_the_report(side, column, rows):
    lines = [np.array(line.split(), float) for line in (DATA / "tg4a_body.txt").read_text().splitlines()[2:]]
    correlation = np.array(lines[rows])
    losses_db, sigmas_db = np.array(lines[: len(correlation)])[:, column : column + 2].T
    all_rays = draws(f"4a-body-{side}", 4000)
    levels_db = 10 * np.log10([rays.powers for rays in all_rays])
    assert np.allclose(wb.uwb_model(f"4a-body-{side}").correlation, correlation)
    assert np.allclose(all_rays[0].delays_s, 0.5e-9 * np.arange(len(losses_db)))
    assert abs(np.corrcoef(levels_db.T) - correlation).max() < 5 / np.sqrt(4000)
    assert np.allclose(levels_db.std(axis=0), sigmas_db, rtol=5 / np.sqrt(8000))
    for level_db, loss_db in zip(levels_db.T[1:], losses_db[1:]):
        assert_mean(levels_db[:, 0] - level_db, loss_db - losses_db[0])


def test_the_ground_reflection_comes_only_at_a_given_level():
    profile = wb.average_delay_profile(pulse_responses(4000, 64, sample_rate=2e9, model="4a-body-side", ground_db=-10))
    assert profile[32:].sum() / profile[:32].sum() == pytest.approx(0.1, rel=0.25)  # five errors of a log-normal mean


@pytest.mark.parametrize("rate", [1e6, 499.2e6, 1331.2e6, 8e9])
@pytest.mark.parametrize(
    ("model", "variant", "exponent"),
    [("4a-cm2", "report", 2.53), ("4a-cm1", "listing", 2.24), ("ban-cm3", "report", 0)],
)
def test_any_rate_shows_the_same_rays_at_exact_delays_with_the_tilt(rate, model, variant, exponent):
    (taps,) = pulse_responses(1, 8192, sample_rate=rate, center_freq_hz=7e9, model=model, variant=variant)
    rays, offsets_hz = wb.draw_rays(model, 1, variant), np.linspace(-0.4, 0.4, 201) * rate
    wanted = (
        np.exp(-2j * np.pi * np.outer(offsets_hz, rays.delays_s)) @ rays.gains * (1 + offsets_hz / 7e9) ** -exponent
    )
    assert error_db(np.exp(-2j * np.pi * np.outer(offsets_hz / rate, np.arange(8192) - 16)) @ taps, wanted) < -60


def test_the_tilt_is_held_near_zero_hertz_and_warned_of():
    with pytest.warns(wb.OutsideModelWarning, match="center_freq_hz"):
        responses = pulse_responses(50, 4096, sample_rate=2e9, hrp_channel=0)
    assert abs(np.fft.fft(responses)).max() < 50
    assert [HRP_CENTERS_HZ[n] for n in (1, 5, 9, 15)] == pytest.approx([3494.4e6, 6489.6e6, 7987.2e6, 9484.8e6])


def test_each_sample_meets_its_own_blocks_realisation():
    channel, x = wb.UwbChannel(sample_rate=499.2e6, block_len=50, num_rx=2, seed=1), noise(1000)[0]
    wanted = np.zeros((2, 3000), complex)
    for index, block in enumerate(x.reshape(-1, 50)):
        for rx, taps in enumerate(channel.realisation(index)[0][:, 0]):
            wanted[rx, 50 * index :][: 49 + len(taps)] += np.convolve(block, taps)
    assert error_db(channel.process(x), wanted[:, :1000]) < -100
    assert error_db(wanted[0], wanted[1]) > -3


def test_a_packet_tag_or_a_command_redraws_and_the_truth_is_tagged():
    settings, starts = {"sample_rate": 499.2e6, "model": "4a-cm2", "variant": "listing", "seed": 1}, [100, 1100, 2500]
    x = np.isin(np.arange(3500), starts).astype(complex)
    block = wbanchan.uwb_channel(redraw_tag="packet_len", distance_m=3, **settings)
    (sink,) = run_blocks(block, x, tags=[tag(start, "packet_len", 9) for start in starts], most_items=700)
    truths = tags_of(sink, "uwb_realisation")[1:]
    for index, (start, (offset, _, truth)) in enumerate(zip(starts, truths, strict=True)):
        rays, taps = wb.draw_rays("4a-cm2", 1, "listing", index), block.channel.realisation(index)[0][0, 0]
        first_s = rays.delays_s[0] + 3 / 299_792_458
        assert offset == start + 16
        assert truth == pytest.approx(
            {"index": index, "first_path_delay_s": first_s, "rms_delay_spread_s": rays.rms_delay_spread_s},
            rel=1e-12,
            abs=0,
        )
        assert error_db(samples_of(sink)[start : start + len(taps)], taps) < -100

    channel = wb.UwbChannel(block_len=None, **settings)
    channel.process(np.ones(100_000))
    assert len(channel.events) == 1
    channel.redraw()
    channel.process([1])
    assert [(event.sample_index, event.value["index"]) for event in channel.events] == [(100_016, 1)]


def test_doppler_turns_each_ray_and_keeps_its_amplitude():
    single = wb.StoredResponses([0.0], [[0.5]])
    blocks = (
        wb.UwbChannel(sample_rate=1e3, model=single, doppler_hz=10, block_len=100, seed=1)
        .process(np.ones(200_016))[16:]
        .reshape(-1, 100)
    )
    assert np.allclose(abs(blocks), 0.5, atol=1e-3)
    for lag in (10, 38, 60):
        assert_mean((4 * blocks[:, lag] * blocks[:, 0].conj()).real, special.j0(2 * np.pi * 10 * lag / 1e3))


def test_normalising_the_taps_gives_unit_energy_in_the_band():
    assert np.allclose(
        (abs(pulse_responses(20, 1024, sample_rate=499.2e6, normalize="taps")) ** 2).sum(axis=1), 1, atol=1e-4
    )


def test_delay_statistics_by_hand():
    assert wb.delay_statistics([1, 2, 3], np.sqrt([0.8, 0.15, 0.05])) == pytest.approx((0.25, np.sqrt(0.2875), 2, 2))
    assert wb.average_delay_profile([[1, 2j], [3]]).tolist() == [5, 2]


@pytest.mark.parametrize(
    ("model", "published"),
    [("3a-cm1", (5.0, 5, 12.5, 20.8)), ("3a-cm2", (9.9, 8, 15.3, 33.9)), ("3a-cm3", (15.9, 15, 24.9, 64.7)),
     ("3a-cm4", (30.1, 25, 41.2, 123.3))],
)  # fmt: skip
def test_802_15_3a_has_its_published_statistics(model, published):
    """Which are means of 100 draws, each summed into bins of 0.167 ns / 32 and decimated by a low-pass filter."""
    found, energies_db = [], []
    for index in range(200):
        rays = wb.draw_rays(model, 1, index=index)
        fine = np.bincount(((rays.delays_s - rays.delays_s[0]) / 0.167e-9 * 32).astype(int) + 320, rays.gains.real)
        taps = signal.resample_poly(np.pad(fine, (0, 320)), 1, 32)
        found.append(wb.delay_statistics((np.arange(len(taps)) - 10) * 0.167, taps, 0)[:4])
        energies_db.append(10 * np.log10(rays.powers.sum()))
        assert not rays.gains.imag.any() and (rays.delays_s[0] == 0) == (model == "3a-cm1")
    for draws, expected, rounding in zip(np.transpose(found), published, (0, 0.29, 0, 0)):
        assert_mean(draws, expected, np.hypot(draws.std() / 10, rounding))
    assert_mean(energies_db, 0), assert_mean(np.square(energies_db), 9)


@pytest.mark.parametrize("level", [1, 0])
def test_a_long_call_holds_no_more_realisations_than_a_short_one(level):
    def peak_bytes(blocks):
        channel = wb.UwbChannel(model="4a-cm7", sample_rate=499.2e6, block_len=64, seed=1)
        tracemalloc.start()
        channel.process(np.full(64 * blocks, level, np.complex64))
        indices = [event.value["index"] for event in channel.events]
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert indices == list(range(blocks))
        return peak

    peak_bytes(1)  # loads the kernels
    assert peak_bytes(120) < 2 * peak_bytes(20)  # six times, if each were held
