import runpy

import numpy as np
import pytest
from scipy import stats

import wbanchan as wb
from helpers import ROOT, assert_mean
from wbanchan.models.body import ACTIONS, POSITIONS

TRANSITIONS = np.array(
    [[0, 0, 0, 0.7, 0.3], [0, 0, 0, 0.4, 0.6], [0, 0, 0, 0.5, 0.5], [0.5, 0.3, 0.2, 0, 0], [0.2, 0.5, 0.3, 0, 0]]
)
DWELL_S = np.array([0.008, 0.25, 0.7, 0.012, 0.09])


def run(model, count, rate=2e3):
    channel = wb.FritchmanChannel(sample_rate=rate, model=model, seed=1)
    gain_db = 20 * np.log10(abs(channel.process(np.ones(count))))
    starts, _, states = map(np.array, zip(*channel.events))
    return gain_db, starts, states


def test_fitting_a_generated_trace_recovers_the_model():
    model = wb.FritchmanModel(TRANSITIONS, DWELL_S)
    batches_db = run(model, 8_000_000)[0].reshape(20, -1)
    fits = [wb.FritchmanModel.fit(batch, step_s=5e-4) for batch in batches_db]
    for state in range(5):
        assert_mean(
            [fit.mean_dwell_s[state] for fit in fits], DWELL_S[state], 5e-4 / 10
        )  # whole samples, below a bound
        assert_mean([fit.occupancy[state] for fit in fits], model.occupancy[state])
        for other in range(5):
            assert_mean([fit.transitions[state, other] for fit in fits], TRANSITIONS[state, other])
    assert_mean(np.mean(10 ** (batches_db / 10), axis=1), 1)


@pytest.mark.parametrize("rate", [100, 1234.5, 2e4])
def test_tags_bounds_and_threshold_agree(rate):
    gain_db, starts, states = run(wb.FritchmanModel(TRANSITIONS, DWELL_S, threshold_db=-6), round(200 * rate), rate)
    assert starts[0] == 0 and np.array_equal(gain_db > -6, states.repeat(np.diff(starts, append=len(gain_db))) <= 3)
    assert ((states[1:] <= 3) != (states[:-1] <= 3)).all()
    seconds, whole = np.diff(starts)[1:] / rate, states[1:-1]
    assert np.array_equal(np.where(whole <= 3, 1 + (seconds >= 0.02) + (seconds > 0.4), 4 + (seconds >= 0.02)), whole)


def test_levels_follow_the_fitted_trace():
    trace_db = 20 * np.log10(abs(wb.BodyFading(sample_rate=1e3, speed_kmh=10, seed=1).process(np.ones(1_000_000))))
    model = wb.FritchmanModel.fit(trace_db, step_s=1e-3)
    assert (
        stats.ks_2samp(run(model, 2_000_000, 1e3)[0][::10], trace_db[::5]).statistic < 0.03
    )  # 8000 runs: 0.006 by chance
    assert model.mean_power == pytest.approx(1, abs=0.03)


def test_a_link_that_never_fades_stays_good():
    gain_db, _, states = run(wb.FritchmanModel.fit(np.sin(np.arange(999)), step_s=1e-3), 2_000_000)
    assert states.tolist() == [3] and abs(gain_db).max() < 1.001 and gain_db.std() > 0.5


@pytest.mark.parametrize("levels", [[0, -20], [-20, 0, 0], [0, 0, -20, 0], [-20], [0, -20] * 50])
def test_very_short_traces_fit_and_run(levels):
    assert np.isfinite(run(wb.FritchmanModel.fit(levels, step_s=0.01), 50_000)[0]).all()


def test_presets_are_marked_run_and_come_from_the_script():
    for position in POSITIONS:
        for action in ACTIONS:
            model = wb.FritchmanModel.preset(position, action)
            assert model.source.provenance.startswith("derived") and np.isfinite(run(model, 5000)[0]).all()
    again = runpy.run_path(ROOT / "scripts" / "fit_fritchman_presets.py")["fit"]("head", "up-down")
    assert np.allclose(again["mean_dwell_s"], wb.FritchmanModel.preset("head", "up-down").mean_dwell_s, rtol=0.02)


def test_a_markov_matrix_converts():
    leaving = 1e-3 / DWELL_S
    model = wb.FritchmanModel.from_step_matrix(TRANSITIONS * leaving[:, None] + np.diag(1 - leaving), 1e-3)
    assert np.allclose(model.transitions, TRANSITIONS) and np.allclose(model.mean_dwell_s, DWELL_S)


def changed(array, place, value):
    array = array.copy()
    array[place] = value
    return array


@pytest.mark.parametrize(
    ("transitions", "dwell_s", "cause"),
    [
        (changed(TRANSITIONS, 0, [0, 1, 0, 0, 0]), DWELL_S, "good states pass only to bad"),
        (changed(TRANSITIONS, (3, 0), 0.9), DWELL_S, "sum to 1"),
        (changed(TRANSITIONS, 0, [0, 0, 0, 2, -1]), DWELL_S, "negative"),
        (TRANSITIONS, changed(DWELL_S, 0, 0.03), "S1 is 0.03"),
        (TRANSITIONS, changed(DWELL_S, 2, 0), "lead to S3"),
        (TRANSITIONS[:4], DWELL_S, "5 by 5"),
        (np.eye(5)[[3, 4, 4, 0, 1]], DWELL_S, "never reach"),
    ],
)
def test_a_broken_structure_is_refused(transitions, dwell_s, cause):
    with pytest.raises(ValueError, match=cause):
        wb.FritchmanModel(transitions, dwell_s)
