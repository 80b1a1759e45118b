"""Small networks for the tests."""

import yaml

import wbanchan as wb
from helpers import ROOT

CARRIER_HZ = 2.45e9
AT_3_M = {"b": {"position_m": [3.1, 0, 1.23]}}
TWO_CARS = {"vehicles": {"car": {}, "bus": {"position_m": [9, 0]}}}
WARD = yaml.safe_load((ROOT / "examples/ward.yml").read_text())
FREE = {"default_link": ["path-loss:free-space"]}
UWB = {"sample_rate": 499.2e6, "center_freq_hz": 6489.6e6}


def network(nodes, **top):
    return wb.Network({"format": 2, "sample_rate": 1e6, "center_freq_hz": CARRIER_HZ, "seed": 1, "nodes": nodes, **top})


def worn(*places, **keys):
    return {name: {"body": "me", "place": place, **keys} for name, place in zip("ab", places)}
