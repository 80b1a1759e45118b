"""Networks: against closed forms, against the same scenario built by hand, and against a sum of separate channels."""

import copy
import functools
import pickle

import cloudpickle
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import helpers
import wbanchan as wb
from gnuradio import wbanchan
from helpers import assert_mean, error_db, no_doubts, noise, run_blocks, samples_of
from networks import AT_3_M, CARRIER_HZ, FREE, TWO_CARS, UWB, WARD, network, worn
from wbanchan.channels.stages import build_chain, parse_stage
from wbanchan.models.body import POSITION_DISTANCES_M
from wbanchan.models.places import PLACES
from wbanchan.network.bank import Bank
from wbanchan.seeds import child_seed

C = 299_792_458.0
tones = functools.partial(helpers.tones, edge=0.34)


def friis(distances_m, n, net):
    turned = np.exp(-2j * np.pi * CARRIER_HZ * distances_m / C) * C / (4 * np.pi * distances_m * CARRIER_HZ)
    return turned * tones(n - net.delay_samples - distances_m / C * net.sample_rate)


@pytest.mark.parametrize("top", [FREE, {}], ids=["default_link", "table"])
def test_friis_delay_and_doppler_both_ways_and_round_a_corner(top):
    route, n = [[0, 900, -2, 1], [0.02, 900, -1.4, 1], [1, 860, 0, 1]], np.arange(40_000)
    net = network({"mast": {"position_m": [897, 0, 5]}, "car": {"route": route}, "far": {"position_m": [0, 0]}}, **top)
    car_m = np.array([np.interp(n / 1e6, *np.array(route).T[[0, axis]]) for axis in (1, 2, 3)]).T
    y = net.process([0 * n, tones(n), 0 * n])
    assert not y[1].any() and net.delay_samples == 16
    for row, place_m in ((0, [897, 0, 5]), (2, [0, 0, 0])):
        assert error_db(y[row, 99:], friis(np.linalg.norm(car_m - place_m, axis=1), n, net)[99:]) < -60
    assert error_db(net.process_burst([tones(n), 0 * n, 0 * n], 0)[1, :40_000], y[0]) < -100


@pytest.mark.parametrize("top", [FREE, {}], ids=["default_link", "table"])
def test_a_live_or_scheduled_move_keeps_the_phase(top):
    nodes, n = {"a": {"position_m": [0, 0]}, "b": {"position_m": [3, 0]}}, np.arange(30_000)
    live = network(nodes, **top)
    planned = network(nodes, **top, schedule=[{"at_s": 0.005, "target": "b", "set": {"position_m": [4, 0]}}])
    x = np.array([tones(n), 0 * n])
    early = live.process(x[:, :5000])
    live.update(**{"b.position_m": [4, 0]})
    y, wanted = np.hstack([early, live.process(x[:, 5000:])])[1], friis(np.interp(n, [5000, 15_000], [3, 4]), n, live)
    assert error_db(y[99:], wanted[99:]) < -60
    assert planned.positions_m(20_000)["b"].tolist() == [4, 0, 0] and planned.positions_m()["b"][0] == 3
    assert error_db(planned.process_burst(x[:, 20_000:], 20_000)[1, 99:9000], y[20_099:29_000]) < -100
    assert error_db(planned.process_burst(x[:, :3000], 0)[1, :3000], y[:3000]) < -100
    assert error_db(planned.process(x)[1], y) < -100


STILL = {"doppler_hz": 0.6}


@pytest.mark.filterwarnings("ignore::wbanchan.OutsideModelWarning")
@pytest.mark.parametrize(
    ("name", "nodes", "top", "by_hand"),
    [
        ("s4-2g4", worn("chest", "left-wrist"), {}, STILL),
        ("s5-900m", worn("back", "head"), {"center_freq_hz": 915e6, "bodies": {"me": {"action": "walking"}}}, {}),
        ("s4-hbc", worn("chest", "head"), {"center_freq_hz": 21e6, "sample_rate": 2e7}, {}),
        ("s4-uwb-moving", worn("navel", "left-ankle"), UWB, {"position": "right-ankle", "action": "still"}),
        ("s1-402m", worn("chest", "left-hip", implant="deep"), {"center_freq_hz": 403e6}, {}),
        ("s2-402m-near", worn("chest", "head") | worn("navel", implant="near"), {"center_freq_hz": 403e6}, {}),
        ("s2.1-uwb", worn("chest", "chest") | worn("navel", implant="deep"), UWB, {}),
        ("s3-402m", worn("chest", implant="deep") | AT_3_M, {"center_freq_hz": 403e6}, {}),
        ("s6-2g4", worn("chest") | AT_3_M, {}, STILL),
        ("s7-2g4", worn("chest") | AT_3_M, {"bodies": {"me": {"facing_deg": 170, "action": "walking"}}},
         {"action": "walking"}),
        ("s6-uwb", worn("chest") | AT_3_M, UWB, {}),
        ("s7-uwb", worn("back") | AT_3_M, UWB, {}),
        ("s8-engine-los", {"a": {"vehicle": "car", "place": "engine"},
                           "b": {"vehicle": "car", "place": "engine", "position_m": [2, 0]}}, UWB | TWO_CARS, {}),
        ("s10-los", {"a": {"vehicle": "bus"}} | AT_3_M, UWB | TWO_CARS, {}),
        ("s13-uwb", {"a": {"vehicle": "bus", "place": "outside"}, "b": {"vehicle": "car", "place": "outside"}},
         UWB | TWO_CARS, {}),
    ],
)  # fmt: skip
def test_a_derived_link_is_the_scenario_built_by_hand(name, nodes, top, by_hand):
    net = network(nodes, **{"bodies": {"me": {}}} | top)
    there, back = net.report()
    settings = {"sample_rate": net.sample_rate, "center_freq_hz": net.center_freq_hz, "distance_m": there.distance_m}
    hand = wb.scenario(
        name, **settings, **by_hand, block_len=None, noise=False, flight_time=True, seed=child_seed(1, "pair", "a", "b")
    )
    assert there.scenario == back.scenario == name and there.loss_db == pytest.approx(-hand.budget.rx_power_dbm)
    n, start = np.arange(6000), round(2.5 * net.sample_rate)
    y = net.process_burst([tones(n)] * 2, start)
    assert error_db(y[0], y[1]) < -100 and net.delay_samples == hand.delay_samples
    assert error_db(y[1, 2000:6000], hand.process_burst(tones(n), start)[2000:6000]) < -60


def test_the_places_lie_at_the_published_distances_from_the_navel():
    for name, metres in POSITION_DISTANCES_M.items():
        assert np.linalg.norm(np.subtract(PLACES[name], PLACES["navel"])) == pytest.approx(metres, abs=0.003)


def test_bodies_walk_turn_and_ride():
    bodies = {"me": {"route": [[0, 0, 0], [2, 2, 0], [4, 2, 2]]}, "you": {"vehicle": "bus", "position_m": [1, 0]}}
    nodes = worn("chest") | {"b": {"position_m": [5, 0, 1.23]}, "c": {"body": "you", "place": "left-ear"}}
    net = network(nodes, bodies=bodies, vehicles={"bus": {"route": [[0, 0, 9], [9, 0, 99]]}}, **FREE)
    assert np.allclose([net.positions_m(n)["a"] for n in (10**6, 3 * 10**6)], [[1.1, 0, 1.23], [2, 1.1, 1.23]])
    assert np.allclose(net.positions_m(10**6)["c"], [-0.08, 20, 1.637])

    pair = network(
        worn("chest") | {"b": {"body": "you", "place": "chest"}},
        bodies={"me": {}, "you": {"position_m": [3.2, 0], "facing_deg": [[1, 180], [2, 0]]}},
    )
    facing, turned = (pair.report(n)[0] for n in (0, 3 * 10**6))
    assert (facing.scenario, turned.scenario) == ("s6-2g4+s6-2g4", "s6-2g4+s7-2g4") and "body to body" in facing.assumed
    free_db = [wb.path_loss_db("free-space", each, center_freq_hz=CARRIER_HZ) for each in (1, 2, 3, 4)]
    assert facing.loss_db == pytest.approx(free_db[2] + 2 * (np.mean([53.81, 53.12, 56.04, 64.72]) - np.mean(free_db)))
    assert turned.loss_db > facing.loss_db + 3


@pytest.mark.parametrize("top", [{}, UWB], ids=["2g4", "uwb"])
def test_across_seeds_the_gain_is_the_loss_with_unit_mean_fading_in_any_direction(top):
    bodies = {"me": {"facing_deg": 47}}
    states = [network(worn("chest") | AT_3_M, bodies=bodies, **top | {"seed": seed}).report()[0] for seed in range(120)]
    assert_mean([10 ** ((each.gain_db + each.loss_db) / 10) for each in states], 1)


MIMO = {"a": {"antennas": 2, "position_m": [0, 0]}, "b": {"antennas": 3, "route": [[0, 5, 0], [9, 14, 0]]}}


@pytest.mark.parametrize(
    "top",
    [{"default_link": ["tdl:eva,correlation=medium"]}, {"default_link": ["uwb:4a-cm3"], **UWB}, FREE,
     {"links": [{"from": "b", "to": "a", "reciprocal": True, "stages": ["tdl:epa"]}]}],
)  # fmt: skip
def test_the_way_back_is_the_transpose(top):
    net = network(MIMO, **top)
    if "tdl" in str(top):
        net.process(noise(999, 5))
        net.update(**{"a-b.doppler_hz": 300})
    h = net.impulse_response(5000)
    assert error_db(h[:2, 2:], h[2:, :2].swapaxes(0, 1)) < -100 and h.any(axis=2).sum() == 12


def test_a_pair_or_all_may_opt_out_and_an_entry_overrides_one_way():
    nodes, fading = {name: {} for name in "abc"}, {"default_link": ["tdl:flat"]}
    links = [
        {"from": "a", "to": "b", "reciprocal": False},
        {"from": "c", "to": "a", "stages": ["path-loss:none,gain_db=-6"]},
    ]
    h = network(nodes, **fading, links=links).impulse_response()[..., 0]
    assert h[0, 1] != h[1, 0] and h[1, 2] == h[2, 1] and h[0, 2] == pytest.approx(10**-0.3) != h[2, 0]
    assert len(np.unique(network(nodes, **fading, reciprocal=False).impulse_response())) == 7


def test_a_mesh_is_the_sum_of_its_links():
    net, x, wanted = wb.Network(CASES["mesh"]), noise(40_000, 5), np.zeros((5, 40_000), complex)
    for link in net.links.values():
        alone = wb.TdlChannel(**link.stages[0].settings)
        wanted[net.nodes[link.target].outputs] += alone.process(x[net.nodes[link.source].inputs])
    assert error_db(np.hstack([net.process(piece) for piece in np.split(x, 8, axis=1)]), wanted) < -100


def test_the_mixer_is_the_sum_of_separate_channels_to_the_sample_in_format_1():
    names, stages = "abcd", ["tdl:eva,doppler_hz=70"] * 9 + ["tdl:etu,doppler_hz=300", "tdl:flat", "body:nicta"]
    pairs = [(a, b) for a in names for b in names if a != b]
    nodes = {name: {"tx": 2000 + k, "rx": 2100 + k, "noise_dbfs": -20} for k, name in enumerate(names)}
    links = [{"from": a, "to": b, "stages": [stage]} for (a, b), stage in zip(pairs, stages)]
    schedule = [{"at_sample": 20_001, "target": "a-c", "set": {"profile": "etu"}}]
    net = wb.Network({"sample_rate": 7.68e6, "seed": 3, "nodes": nodes, "links": links, "schedule": schedule})
    x, wanted = noise(50_000, 4), np.zeros((4, 50_000), complex)
    x[1, 3000:30_000] = x[2, :41_000] = 0
    for (a, b), stage in zip(pairs, stages):
        chain = build_chain([parse_stage(stage)], 7.68e6, child_seed(3, "link", f"{a}-{b}"))
        wanted[names.index(b), :20_001] += chain.process(x[names.index(a), :20_001])
        chain.update(**({"profile": "etu"} if a + b == "ac" else {}))
        wanted[names.index(b), 20_001:] += chain.process(x[names.index(a), 20_001:])
    wanted = [
        wb.Awgn(noise_dbfs=-20, seed=child_seed(3, "node", name)).process(row) for name, row in zip(names, wanted)
    ]
    assert error_db(net.process(x), np.array(wanted)) < -100 and sum(link.tapped for link in net.links.values()) == 11


QUIET_WARD = copy.deepcopy(WARD) | {"window_samples": 20}
for keys in QUIET_WARD["nodes"].values():
    keys.pop("noise_figure_db", None)
CASES = {
    "ward": QUIET_WARD,
    "uwb": QUIET_WARD | UWB,
    "stages": QUIET_WARD | {"default_link": ["path-loss:free-space", "tdl:eva,doppler_hz=200"]},
    "mesh": {
        "sample_rate": 1e7,
        "seed": 1,
        "nodes": dict.fromkeys(WARD["nodes"]),
        "default_link": ["tdl:eva,doppler_hz=900"],
    },
    "chains": QUIET_WARD | {"default_link": ["fritchman", "uwb:4a-cm1,block_len=900"], "center_freq_hz": 4e9},
}


@pytest.mark.parametrize("case", CASES)
@given(st.lists(st.integers(0, 12_000), max_size=6), st.lists(st.integers(0, 12_000), min_size=6, max_size=6))
def test_chunking_and_silence_change_nothing(case, cuts, edges):
    x, change = noise(12_000, 5), {"gateway.position_m": [0, 3.1, 2], "sitter.action": "up-down", "hub.tx_power_dbm": 3}
    change = {"hub-wrist.profile": "etu"} if case == "mesh" else change
    for row, (start, stop) in enumerate(np.reshape(edges, (3, 2))):
        x[row, min(start, stop) : max(start, stop)] = x[row + 2, max(start, stop) :] = 0

    def run(x, cuts):
        net, pieces = wb.Network(CASES[case]), []
        for piece in np.split(x, sorted({7001, *cuts}), axis=1):
            if net.sample_index == 7001:
                net.update(**change)
            pieces.append(net.process(piece))
        return np.hstack(pieces)

    assert error_db(run(x, [1, 2, *cuts]), run(x + 1e-12, [])) < -100


@pytest.mark.parametrize("case", CASES)
def test_the_response_is_what_the_samples_meet_and_a_copy_or_a_block_gives_the_same(case):
    net, x, places = wb.Network(CASES[case]), noise(3000, 5), [1500, 2222, 2999]
    y = pickle.loads(cloudpickle.dumps(net)).process(x)
    responses = map(net.impulse_response, places)
    predicted = [np.einsum("rtk,tk->r", h, x[:, n::-1][:, : h.shape[2]]) for n, h in zip(places, responses)]
    assert error_db(np.transpose(predicted), y[:, places]) < -60
    sinks = run_blocks(wbanchan.network(CASES[case]), x, 5, most_items=333)
    assert error_db(np.array([samples_of(sink) for sink in sinks]), y) < -100


def test_a_silent_node_costs_nothing(monkeypatch):
    net, heard, make = wb.Network(QUIET_WARD), set(), Bank._make_weave
    monkeypatch.setattr(Bank, "_make_weave", lambda bank, sources: heard.add(sources) or make(bank, sources))
    x = np.zeros((5, 40_000), np.complex64)
    x[0, :9000] = x[3, 20_000:] = 1
    net.process(x)
    assert heard == {("hub",), ("gateway",)}


def test_crystals_power_noise_and_front_ends():
    n, nodes = np.arange(20_000), {"a": {"ppm": 20, "tx_power_dbm": 10, "input_dbfs": -10}, "b": {"ppm": -15}, "c": {}}
    net = network(nodes, default_link=[])
    y = net.process([tones(n), 0 * n, 0 * n])
    for row, ratio in ((1, (1 + 20e-6) / (1 - 15e-6)), (2, 1 + 20e-6)):
        since = n - net.delay_samples
        wanted = 10 * tones(since * ratio) * np.exp(2j * np.pi * (ratio - 1) * 2450 * since)
        assert error_db(y[row, 999:], wanted[999:]) < -60

    ends = {
        "a": {"front_end": {"amplifier": "rapp", "saturation_dbfs": 0, "adc_bits": 2}},
        "b": {"noise_figure_db": 6, "rx_gain_db": 30},
    }
    net = network(ends, default_link=[])
    y = net.process([np.full(10**5, 100), np.full(10**5, 0.3)]).astype(complex)
    assert np.all(y[0] == 0.5) and y[1].mean() == pytest.approx(10**1.5, 1e-3)
    net.update(**{"a.front_end": {"adc_bits": None}, "b.noise_dbfs": -50})
    assert_mean(abs(net.process(np.zeros((2, 10**5)))[1, 999:]) ** 2, 10**-2)
    assert network(ends, default_link=[]).report()[0].snr_db == pytest.approx(113.975 - 6, abs=1e-3)


@pytest.mark.parametrize(
    "text",
    ["# Castalia\n0>1:56,2:40\n1>0:57, 2:52\n", ",c,a,b\nc,,40,\na,40,,56\nb,52,57,\n", "0 56 40\n57 0 52\n40 52 0"],
)
def test_a_matrix_of_losses_stands_in_for_geometry(text, tmp_path):
    (tmp_path / "losses.txt").write_text(text)
    with no_doubts():
        net = network({name: {} for name in "abc"}, losses_file=str(tmp_path / "losses.txt"))
    wanted = 10 ** (-np.array([[np.inf, 57, 40], [56, np.inf, 52], [40, 52, np.inf]]) / 20)
    assert np.allclose(net.process(np.eye(3)), wanted, 1e-5, 0)


def test_a_measured_trace_for_a_link(tmp_path):
    (tmp_path / "trace.csv").write_text("50,60\n70,61\n")
    links = [
        {
            "from": "hub",
            "to": name,
            "reciprocal": True,
            "stages": [f"body:trace_file={tmp_path}/trace.csv,trace_node={k}"],
        }
        for k, name in enumerate("ab", 1)
    ]
    gains_db = [each.gain_db for each in network({"hub": {}, "a": {}, "b": {}}, links=links).report(5000)]
    assert gains_db == pytest.approx([-70, -70, -61, -61])
