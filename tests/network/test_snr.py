"""The figures of `report` are those that the samples have."""

import pickle

import numpy as np
import pytest

import wbanchan as wb
from helpers import doubt, no_doubts, noise, power_db
from networks import FREE, network

COUNT = 40_000
LOSS, STILL = "path-loss:none,gain_db=-20", "tdl:flat,doppler_hz=0"
SCENARIO = "scenario:s4-2g4,distance_m=0.3,noise=true,fading=none,shadowing=off,makeup_gain_db=40"


def one_way(stages, sender=(), receiver=(), **top):
    links = [{"from": "a", "to": "b", "stages": stages}]
    return {"nodes": {"a": dict(sender), "b": dict(receiver)}, "links": links, **top}


CASES = {
    "awgn": one_way(["awgn:snr_db=10"], receiver={"noise_dbfs": -65}),
    "noise, then loss": one_way(["awgn:snr_db=10", LOSS], receiver={"noise_dbfs": -30, "rx_gain_db": 40}),
    "loss, then noise": one_way([LOSS, "awgn:noise_dbfs=-30"], {"tx_power_dbm": 7}),
    "noise, then fading": one_way(["awgn:snr_db=10", STILL], receiver={"noise_dbfs": -13}),
    "a level that is still to be measured": one_way([LOSS, "awgn:snr_db=5,measure_level=true"], {"tx_power_dbm": 3}),
    "a scenario's own": one_way([SCENARIO]),
    "a scenario that measures": one_way([SCENARIO + ",measure_level=true"], {"tx_power_dbm": -17}),
    "hbc": one_way(["body:hbc,noise=true"], sample_rate=128e6, center_freq_hz=None),
    "a converter": one_way([LOSS], receiver={"rx_gain_db": 3, "front_end": {"adc_bits": 6}}),
    "a converter in the link": one_way(["front-end:adc_bits=5,full_scale=5", LOSS]),
    "an amplifier's gain": one_way([], {"front_end": {"amplifier": "saleh", "saturation_dbfs": 50}}, {"noise_dbfs": 0}),
    "antennas side by side": one_way(["awgn:snr_db=10"], {"antennas": 2}, {"antennas": 2}),
    "antennas summed": one_way(["awgn:noise_dbfs=-10"], {"antennas": 3}),
    "antennas mixed": one_way(["awgn:snr_db=10", STILL], {"antennas": 4}, {"antennas": 2, "noise_dbfs": -5}),
    "another link's noise, and a matrix": {
        "nodes": {"a": {}, "b": {}, "c": {}},
        "default_link": ["awgn:snr_db=10"],
        "losses_db": [[0, 30, 30], [30, 0, 27], [30, 27, 0]],
    },
    "places": {
        "nodes": {"a": {"position_m": [0, 0]}, "b": {"position_m": [5, 0], "noise_dbfs": -70}},
        "default_link": ["path-loss:free-space", "awgn:noise_dbfs=-68"],
    },
}


@pytest.mark.filterwarnings("ignore::wbanchan.OutsideModelWarning")
@pytest.mark.parametrize("start_s", [0, 86_400])
@pytest.mark.parametrize("case", CASES)
def test_the_snr_is_that_of_the_samples(case, start_s):
    """The signal is the part of the output that the true response predicts from the input, and the rest is noise."""
    net = network(**CASES[case])
    net.seek(round(start_s * net.sample_rate))
    state = next(each for each in net.report() if each.name == "a-b")
    sender, receiver = net.nodes["a"], net.nodes["b"]
    x = np.zeros((net.num_tx, COUNT), np.complex64)
    x[sender.inputs] = noise(COUNT, sender.num_tx)
    taps = net.impulse_response()[receiver.outputs]
    signal = np.array([sum(np.convolve(row, each)[:COUNT] for row, each in zip(x, rx_taps)) for rx_taps in taps])
    rest = net.process(x)[receiver.outputs] - signal
    assert state.snr_db == pytest.approx(power_db(signal) - power_db(rest), abs=5 * 4.34 * np.sqrt(4 / COUNT))
    assert "0 dBFS" in state.assumed
    if STILL not in str(CASES[case]):
        assert state.median_snr_db == pytest.approx(state.snr_db, abs=0.01)


def test_the_median_snr_leaves_the_fading_out():
    (state,) = network(**CASES["antennas mixed"]).report()
    assert state.median_snr_db == pytest.approx(10 * np.log10(4 / (4 * 0.1 + 10**-0.5)))


def test_what_the_report_cannot_know_is_named():
    assert "converter's steps" in network(**CASES["a converter"]).report()[0].assumed
    assert "does not compress" in network(**CASES["an amplifier's gain"]).report()[0].assumed
    passing = network({"a": {"position_m": [0, 0]}, "b": {"route": [[0, -1, 0], [2, 1, 0]]}})
    assert ["at one point" in passing.report(n)[0].assumed for n in (0, 10**6)] == [False, True]


def test_check_names_the_assumed_level(cli, tmp_path):
    (tmp_path / "links.yml").write_text(
        "sample_rate: 1e6\nnodes: {a: {tx_gain_db: 80, input_dbfs: -16}, b: {}}\n"
        "links: [{from: a, to: b, stages: ['awgn:snr_db=10']}]"
    )
    printed = cli("serve", "links.yml", "--check")
    assert printed.splitlines()[1].split()[-2:] == ["10.0", "1"] and "samples are at 64 dBFS" in printed


@pytest.mark.parametrize("shadowing", ["once", "block,block_len=1000", "time,decorrelation_s=0.01"])
def test_the_shadowed_loss_is_that_of_the_tag(shadowing):
    net = network(**one_way([f"path-loss:free-space,distance_m=9,sigma_db=6,shadowing={shadowing}"]))
    stage = net.links["a-b"].chain.stages[0].copy()
    for n in (0, 5500, 86_400 * 10**6):
        (state,) = net.report(n)
        stage.seek(n)
        stage.process(np.ones(1))
        assert state.shadowed_loss_db == pytest.approx(stage.events[0].value) == pytest.approx(-state.gain_db, abs=0.01)
        assert state.loss_db == pytest.approx(wb.path_loss_db("free-space", 9, center_freq_hz=2.45e9))
    assert len(state) == 11 and pickle.loads(pickle.dumps(state))._asdict() == state._asdict()
    assert state._replace(name="other").shadowed_loss_db == state.shadowed_loss_db


def test_a_derived_links_shadowing_is_in_its_shadowed_loss():
    nodes = {"a": {"body": "me", "place": "chest", "implant": "deep"}, "b": {"body": "me", "place": "navel"}}
    state = network(nodes, bodies={"me": {}}, center_freq_hz=403e6).report()[0]
    assert state.shadowed_loss_db == pytest.approx(-state.gain_db, abs=0.01) != pytest.approx(state.loss_db, abs=0.01)


@pytest.mark.filterwarnings("ignore:.*gives a gain")
@pytest.mark.parametrize("top", [{}, FREE])
@pytest.mark.parametrize("center_freq_hz", [433e6, 2.45e9])
def test_two_nodes_at_one_point_are_named(top, center_freq_hz):
    with doubt("a and b are at one point"):
        network({"a": {"position_m": [1, 0]}, "b": {"position_m": [1, 0]}}, center_freq_hz=center_freq_hz, **top)
    with no_doubts():
        net = network({"a": {"position_m": [1, 0]}, "b": {"position_m": [2, 0]}}, center_freq_hz=center_freq_hz, **top)
    net.seek(1000)
    with doubt("at one point"):
        net.update(**{"b.position_m": [1, 0]})


@pytest.mark.parametrize("center_freq_hz", [868e6, 2.45e9])
@pytest.mark.parametrize("action", ["still", "walking"])
@pytest.mark.parametrize("facing_deg", [(0, 180), (180, 0), (0, 0), (90, 90)])
def test_the_loss_between_two_bodies_rises_as_in_free_space(center_freq_hz, action, facing_deg):
    def state(apart_m):
        places = {"one": [0, 0], "two": [apart_m, 0]}
        bodies = {
            name: {"position_m": place, "facing_deg": angle, "action": action}
            for (name, place), angle in zip(places.items(), facing_deg)
        }
        nodes = {"a": {"body": "one", "place": "head"}, "b": {"body": "two", "place": "head"}}
        return network(nodes, bodies=bodies, center_freq_hz=center_freq_hz).report()[0]

    distances_m = np.array([0.5, 1, 2, 3, 4, 9])
    assert np.ptp([state(each).loss_db for each in distances_m] - 20 * np.log10(distances_m)) < 1e-6
    if (center_freq_hz, action, facing_deg) == (2.45e9, "still", (180, 0)):
        free_db = [wb.path_loss_db("free-space", each, center_freq_hz=2.45e9) for each in (1, 2, 3, 4)]
        body_db = np.mean([61.81, 68.64, 60.12, 63.10]) - np.mean(free_db)  # TG6, 8.2.9
        assert state(2).loss_db == pytest.approx(free_db[1] + 2 * body_db)
