import re

import numpy as np
import pytest
from scipy import stats

import wbanchan as wb
from helpers import noise, power_db
from wbanchan.analysis.outage import scenario_outage
from wbanchan.models.loss import LAWS
from wbanchan.models.scenarios import SCENARIOS

OWN_LAW = {"loss_at_ref_db": 50, "exponent": 3}


def needs(name):
    law = LAWS.get(SCENARIOS[name].law)
    if law is None:
        return {"distance_m": 2, **OWN_LAW}
    return {"distance_m": 1.5 * (law.range_m or (0.1,))[0] or 1} if law.needs_distance else {}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SCENARIOS)
def test_every_scenario_runs_on_a_rate_and_a_distance(name):
    link = wb.scenario(name.upper(), sample_rate=2e6, seed=1, **needs(name))
    assert isinstance(link, wb.Chain) and np.isfinite(power_db(link.process(noise(3000)[0])))


# A link's power is held to 0.2 dB, which is 4.5 standard errors of 10000 independent Rayleigh draws. Each distinct
# fading gets that many; the scenarios that share it are then measured against their own fading's gain, which is exact.
FADINGS = {recipe.fading: name for name, recipe in reversed(SCENARIOS.items())}
QUICK = {"shadowing": "off", "seed": 1, "tx_power_dbm": 7, "input_dbfs": -12, "tx_gain_dbi": 2, "noise_figure_db": 6}


@pytest.mark.filterwarnings("ignore::wbanchan.OutsideModelWarning")
@pytest.mark.parametrize("name", FADINGS.values())
def test_the_received_power_with_fading_meets_the_budget(name):
    fading = SCENARIOS[name].fading
    if not fading or not fading[0].startswith(("4a", "ban")):
        speed_kmh = 3.6 * 3e8 / SCENARIOS[name].center_freq_hz * 90
        link, count = (
            wb.scenario(name, sample_rate=1e3, speed_kmh=speed_kmh, noise=False, **needs(name), **QUICK),
            200_000,
        )
    else:  # a wide band averages over the rays, so the heavy models need fewer draws
        draws, rate = {"4a-cm7": 8000, "4a-cm8": 300}.get(fading[0], 12000), 100 if "4g5" in fading else 1e9
        link, count = wb.scenario(name, sample_rate=rate, block_len=16, noise=False, **needs(name), **QUICK), 16 * draws
        count *= 3 if "4g5" in fading else 1
    x = np.exp(2j * np.pi * np.random.default_rng(0).random(count)) * 10 ** (-12 / 20)
    assert power_db(link.process(np.append(x, np.zeros(2000)))) + 10 * np.log10(1 + 2000 / count) == pytest.approx(
        link.budget.rx_power_dbfs, abs=0.2
    )


@pytest.mark.parametrize("name", SCENARIOS)
def test_loss_noise_and_snr_meet_the_budget(name):
    def output(x):
        return wb.scenario(name, sample_rate=1e6, makeup_gain_db=30, **needs(name), **QUICK).process(x)

    link, x = wb.scenario(name, sample_rate=1e6, **needs(name), **QUICK), 1e4 * noise(50_000)[0]
    faded, recipe, budget = x, SCENARIOS[name], link.budget
    for stage in link.stages[1:-2]:
        faded = stage.process(faded)
    hiss = output(0 * x)
    gain_db = power_db(output(x) - hiss) - power_db(faded) - 30
    assert gain_db == pytest.approx(2 - recipe.antenna_loss_db - link.stages[0].loss_db, abs=0.01)
    assert -12 + gain_db + budget.fading_gain_db - (power_db(hiss) - 30) == pytest.approx(budget.snr_db, abs=0.2)
    assert power_db(hiss) - 30 == pytest.approx(-45.93 if "hbc" in name else -173.975 + 60 + 6 - 7 - 12, abs=0.2)


def test_taking_the_median_out_follows_a_live_distance_and_keeps_the_snr():
    link = wb.scenario(
        "custom", sample_rate=1e6, distance_m=1, remove_median_loss=True, tx_power_dbm=60, seed=1, **OWN_LAW
    )
    link.process(np.ones(100))
    link.update(distance_m=10)
    assert abs(abs(link.process(np.ones(30_000))) - 1).max() < 1e-3
    assert link.budget.snr_db == pytest.approx(60 - 80 + 103.975, abs=1e-3)
    assert power_db(link.process(np.zeros(100_000))) == pytest.approx(-link.budget.snr_db, abs=0.1)


@pytest.mark.parametrize(
    "name", [name for name, recipe in SCENARIOS.items() if recipe.law is None and name != "custom"]
)
def test_a_tbd_scenario_says_so(name):
    with pytest.raises(ValueError, match="TBD in its source: give loss_at_ref_db and exponent"):
        wb.scenario(name, sample_rate=1e6, distance_m=1, seed=1)


def test_one_warning_outside_the_range():
    with pytest.warns(wb.OutsideModelWarning) as caught:
        wb.scenario("s8-cabin-los", sample_rate=1e6, distance_m=1, seed=1)
    assert len(caught) == 1


def test_outage_against_closed_forms():
    link = wb.scenario("custom", sample_rate=1e6, distance_m=10, sigma_db=8, seed=1, **OWN_LAW)
    assert scenario_outage(link, link.budget.snr_db - 8) == pytest.approx([stats.norm.sf(1)] * 2, abs=1e-3)
    link = wb.scenario("custom", sample_rate=1e6, distance_m=10, fading="flat", seed=1, **OWN_LAW)
    assert scenario_outage(link, link.budget.snr_db - 10) == pytest.approx(
        (0, 1 - np.exp(-0.1)), abs=5 * 0.3 / np.sqrt(2000)
    )


@pytest.mark.parametrize("name", ["s4-2g4", "s4-2g4-rician", "s4-uwb-moving", "s4-hbc"])
def test_the_budget_command(cli, name):
    printed = cli("budget", name, "noise_figure_db=5", *(["--distance", 0.3] if "hbc" not in name else []))
    figures = {label: float(value) for label, value in re.findall(r"^(\D+?) +(-?[\d.]+) ", printed, re.M)}
    assert figures["SNR"] == pytest.approx(figures["Received power"] - figures["Noise"], abs=0.011)
    assert figures["Received power"] == pytest.approx(figures["Mean fading gain"] - figures["Median loss"], abs=0.011)
    assert 0 <= figures["Outage"] <= 100
