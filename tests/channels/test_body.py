import numpy as np
import pytest
from scipy import stats

import wbanchan as wb
from gnuradio import wbanchan
from helpers import DATA, assert_mean, error_db, gains, noise, power_db, run_blocks, samples_of
from wbanchan.models.body import ACTIONS, POSITIONS, power_law

PRINTED = [line.split() for line in (DATA / "tg6_4g5.txt").read_text().splitlines()[2:]]


def db(values):
    return 20 * np.log10(abs(values))


@pytest.mark.parametrize(
    ("speed_kmh", "figures", "deep_share"), [(1.5, (1.20, 0.508, 9.7), 0.068), (5.5, (4.51, 0.137, 9.5), 0.072)]
)
def test_nicta_matches_its_listing(speed_kmh, figures, deep_share):
    stream = gains(
        wb.BodyFading(sample_rate=1e3, speed_kmh=speed_kmh, center_freq_hz=820e6, seed=2), round(1e7 / speed_kmh)
    )
    fades = wb.fade_statistics(db(stream), 1e-3)
    assert (fades.crossing_rate_hz, fades.mean_duration_s, fades.mean_depth_db) == pytest.approx(figures, rel=0.1)
    assert wb.outage_probability(db(stream), -10) == pytest.approx(deep_share, abs=0.01)
    assert not stream.imag.any() and abs(power_db(stream)) < 0.1


def test_nicta_is_smooth_and_does_not_loop():
    stream = gains(wb.BodyFading(sample_rate=5e4, speed_kmh=20, center_freq_hz=2.4e9, seed=1), 3_000_000).real
    assert abs(np.diff(stream)).max() < 0.15  # over twenty joins
    slow = stream[::50] - stream.mean()
    correlation = np.fft.irfft(abs(np.fft.rfft(slow, 2 * len(slow))) ** 2)[: len(slow) // 2]
    assert abs(correlation[1000:]).max() < 0.1 * correlation[0]


def printed_law(position, action, distribution):
    row, column = POSITIONS.index(position), 2 * ACTIONS.index(action)
    table = ("normal", "log-normal", "weibull").index(distribution)
    slipped = distribution == "normal" and action == "walking" and position in ("right-ear", "shoulder", "chest")
    return tuple(map(float, PRINTED[10 * table + row - slipped][column : column + 2]))


@pytest.mark.parametrize("action", ACTIONS)
@pytest.mark.parametrize("position", POSITIONS)
def test_4g5_follows_the_printed_best_fit(position, action):
    best = PRINTED[30 + POSITIONS.index(position)][ACTIONS.index(action)]
    a, b = printed_law(position, action, best)
    law = {
        "normal": stats.truncnorm(-a / b, np.inf, a, b),
        "log-normal": stats.lognorm(b * np.log(10) / 10, scale=10 ** (a / 10)),
        "weibull": stats.weibull_min(b, scale=a),
    }[best]
    stream = gains(wb.BodyFading(sample_rate=40, model="4g5", position=position, action=action, seed=1), 1_000_000)
    assert stats.kstest(abs(stream[::5]) ** 2, law.cdf).statistic < 0.02
    for other in {"normal", "log-normal", "weibull"} - (
        {"normal"} if (position, action) == ("head", "walking") else set()
    ):
        assert (power_law(position, action, other).first, power_law(position, action, other).second) == printed_law(
            position, action, other
        )


def test_a_chosen_normal_law_is_cut_off_above_zero():
    channel = wb.BodyFading(sample_rate=40, model="4g5", distribution="Normal", seed=1)
    assert (
        stats.kstest(
            abs(gains(channel, 300_000)) ** 2, stats.truncnorm(-3.0875 / 4.4063, np.inf, 3.0875, 4.4063).cdf
        ).statistic
        < 0.02
    )


def test_position_and_action_change_without_a_jump():
    channel, pieces = wb.BodyFading(sample_rate=1e4, model="4g5", action="still", seed=1), []
    for position, action in [("chest", "up-down"), ("head", "walking"), ("right-wrist", "up-down"), ("head", "still")]:
        pieces.append(channel.process(np.ones(300)))  # each comes in the middle of the last one's ramp
        channel.update(position=position, action=action)
    assert abs(np.diff(np.concatenate(pieces))).max() < 0.02


@pytest.mark.parametrize(
    ("model", "distance_m", "k_db", "spread_ns"),
    [("rician-900m", 0.15, 19.61, 3), ("rician-900m", 0.45, 3.87, 9), ("rician-2g4", 0.3, 0.0, 11)],
)
def test_rician_k_and_delay_spread(model, distance_m, k_db, spread_ns):
    settings = {"model": model, "distance_m": distance_m, "random_offsets": False, "seed": 1}
    narrow = gains(wb.BodyFading(sample_rate=1e3, doppler_hz=100, **settings), 200_000)
    assert 10 * np.log10(abs(narrow.mean()) ** 2 / narrow.var()) == pytest.approx(
        k_db, abs=0.3
    )  # 20000 periods: 0.06 dB
    assert wb.BodyFading(sample_rate=1e9, **settings).paths.rms_delay_spread_s == pytest.approx(spread_ns * 1e-9)


@pytest.mark.parametrize(("rate", "centre"), [(110e6, 0), (500e6, 0), (60e6, 27.5e6), (5.25e6, 20e6)])
def test_hbc_matches_its_table(rate, centre):
    megahertz = np.arange(5, 51, 5)
    gains_db = np.array([-47.2, -48, -48.65, -49.3, -50, -50.7, -51.35, -52, -53.4, -54.8])
    phases_deg = np.array([-29.2, -47.4, -67.55, -87.7, -102.65, -117.6, -133.8, -150, -161.35, -172.7])
    taps = wb.BodyFading(sample_rate=rate, model="hbc", center_freq_hz=centre, seed=1).process(np.arange(600) == 0)
    offsets = (megahertz * 1e6 - centre) / rate
    response, inside = np.exp(-2j * np.pi * np.outer(offsets, np.arange(600) - 16)) @ taps, abs(offsets) < 0.46
    assert (
        abs(db(response) - gains_db)[inside].max() < 0.1
        and abs(np.angle(response, True) - phases_deg)[inside].max() < 1
    )


def test_hbc_keeps_a_real_signal_real_and_adds_its_noise():
    output = wb.BodyFading(sample_rate=128e6, model="hbc", noise=True, seed=1).process(0.01 * noise(10**6)[0].real)
    assert abs(output.imag).max() < 1e-9  # float32 rounding in the FFT
    assert output.real.var() == pytest.approx(2.55e-5, rel=5 * np.sqrt(2e-6))


def test_hbc_offsets_are_uniform():
    def response(**more):
        return wb.BodyFading(sample_rate=1e6, model="hbc", center_freq_hz=20e6, **more).process(np.ones(99))[-1]

    ratios = np.array([response(seed=seed, random_offsets=True) for seed in range(100)]) / response(seed=0)
    assert stats.kstest(np.append(db(ratios) / 10, np.angle(ratios, True) / 20) + 0.5, "uniform").pvalue > 1e-4


@pytest.mark.parametrize(("at_end", "after"), [("hold", [-20, -20, -20]), ("loop", [0, -6, -20])])
def test_a_trace_holds_or_loops(at_end, after):
    stream = gains(wb.BodyFading(sample_rate=1e4, trace=wb.GainTrace([0, -6, -20], 0.01), at_end=at_end, seed=1), 600)
    assert np.allclose(db(stream[::100]), [0, -6, -20, *after], atol=1e-4) and abs(np.diff(stream)).max() < 0.01


@pytest.mark.parametrize(
    ("gaps", "filled"),
    [("interpolate", [-2, -2, -5, -8, -8]), ("hold", [-2, -2, -2, -8, -8]), ("floor", [-8, -2, -8, -8, -8])],
)
def test_gaps_are_filled_and_counted(gaps, filled):
    trace = wb.GainTrace([np.nan, -2, -np.inf, -8, np.nan], 1, gaps)
    assert trace.gain_db.tolist() == filled and trace.gap_count == 3


@pytest.mark.parametrize("make", [wbanchan.body_fading, wbanchan.fritchman])
def test_the_blocks_put_out_their_gain_and_can_turn_it(make):
    x = noise(20_000)[0]
    output, applied = map(samples_of, run_blocks(make(sample_rate=1e4, phase_rate_hz=7, seed=1), x, outputs=2))
    assert error_db(output, x * applied) < -100
    assert (
        error_db(applied, make(sample_rate=1e4, seed=1).channel.process(np.exp(2j * np.pi * 7e-4 * np.arange(20_000))))
        < -55
    )


def test_fade_statistics_by_hand():
    fades = wb.fade_statistics([-20, 0, -12, -15, 0, 0, -30, 0, 0, -11], 0.1, -10, from_mean=False)
    assert (fades.crossing_rate_hz, fades.time_below, fades.mean_duration_s) == pytest.approx((3, 0.5, 0.15))
    assert fades.depths_db.tolist() == [5, 20]


def test_coherence_time_of_rayleigh_fading():
    """The amplitude's correlation, (2F1(-1/2, -1/2; 1; J0^2) - 1) / (4 / pi - 1), is 1/2 at 0.1739 periods."""
    runs = gains(wb.TdlChannel(sample_rate=100, profile="flat", doppler_hz=1, seed=1), 2_000_000).reshape(20, -1)
    assert_mean([wb.coherence_time_s(db(run), 0.01) for run in runs], 0.1739)
    assert wb.coherence_time_s([3, 3, 3], 1) == np.inf
