"""What a network refuses or doubts, and how it says so."""

import numpy as np
import pytest

import wbanchan as wb
from helpers import doubt, noise
from networks import AT_3_M, FREE, TWO_CARS, UWB, WARD, network, worn


@pytest.mark.parametrize(
    ("nodes", "top", "cause"),
    [
        (worn("chest", "elbow"), {}, "nodes.b: place='elbow' is not known"),
        (worn("chest") | {"b": {"body": "you", "place": "head"}}, {}, "nodes.b: body='you'"),
        (worn("chest") | {"b": {"body": "me"}}, {}, "nodes.b: a node on a body needs a place"),
        (worn("chest", "head", position_m=[1, 2]), {}, "nodes.a: give body or position_m"),
        (worn("chest") | {"b": {"route": [[0, 1, 1], [0, 2, 2]]}}, {}, "nodes.b: route, row 1"),
        (worn("chest") | {"b": {"position_m": [1, np.nan]}}, {}, "nodes.b: position_m="),
        (worn("chest") | {"b": {"route": [[0, 1, 1], [1e-5, 2e4, 2]]}}, {}, "nodes.b: .* speed of light"),
        (
            worn("chest", "head", implant="deep"),
            UWB,
            "a and b: S1 at 6489.6 MHz is TBD in its source; give this pair a law",
        ),
        (worn("chest") | AT_3_M, {"center_freq_hz": 403e6}, "a and b: S6 at 403 MHz is in no source"),
        ({name: {"vehicle": "car", "place": "outside"} for name in "ab"}, UWB | TWO_CARS, "a and b: S11 .* TBD"),
        (worn("chest", "head"), {"center_freq_hz": None}, "bodies.me: a place needs center_freq_hz"),
        (worn("chest", "head"), {"format": 1}, "center_freq_hz needs format: 2"),
        ({"a": {}, "b": {}}, {}, "no node hears another"),
        ({"me": {}, "b": {}}, FREE, "nodes.me: the name 'me' is taken"),
        ({"a": {}, "b": {}}, FREE, "a and b: default_link: free-space needs distance_m"),
        ({"a": {}, "b": {}}, {"losses_db": [[0, -50], [-50, 0]]}, "from a to b is below 0 dB"),
        ({f"n{k}": {} for k in range(129)}, {"default_link": ["tdl"]}, "16512 links; the limit is 16384"),
        (worn("chest", "head"), {"schedule": [{"at_s": 1, "target": "me", "set": {"action": "fly"}}]}, "action='fly'"),
    ],
)
def test_errors_name_the_node_the_key_and_the_cause(nodes, top, cause):
    with pytest.raises(ValueError, match=cause):
        network(nodes, **{"bodies": {"me": {}}} | top)


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("gatewy.position_m", [1, 2], "did you mean 'gateway'"), ("wrist.position_m", [1, 2], "move walker instead"),
        ("walker.route", "far", "walker: route="), ("hub-wrist.gain_db", 3, "no stages to change"),
        ("wrist.ppm", 1e6, "wrist: ppm="), ("gateway.position_m", [1e8, 0], "speed of light"),
    ],
)  # fmt: skip
def test_a_refused_change_changes_nothing(key, value, cause):
    net, untouched, x = wb.Network(WARD), wb.Network(WARD), noise(5000, 5)
    net.process(x), untouched.process(x)
    with pytest.raises(ValueError, match=cause):
        net.update(**{"trolley.position_m": [1, 1], "hub.tx_power_dbm": 9, "monitor.noise_dbfs": -9, key: value})
    assert np.array_equal(net.process(x), untouched.process(x))


def test_a_node_without_any_link_is_named():
    with doubt("nodes.c has no link"):
        network({"a": {"position_m": [0, 0]}, "c": {}} | AT_3_M)
