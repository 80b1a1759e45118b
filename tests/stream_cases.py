"""A case of each kind of channel, for the rules that they all keep."""

import numpy as np

import wbanchan as wb
from wbanchan.channels.stages import build

TRACE = wb.GainTrace(5 * np.sin(np.arange(50)), 0.00713)
_LEGS = np.random.default_rng(0).normal(size=(3, 2, 2, 3))
MOVING = wb.PathTable(
    [0, 0.0021, 0.0063], [0, 7e-6, 3e-3] + 1e-8 * abs(_LEGS), _LEGS * [[[[1, 0, 1]]], [[[1, 1, 1]]], [[[0, 1, 1]]]]
)

# The kind, its settings, and a live change.
CASES = {
    "eva": ("tdl", {"sample_rate": 30.72e6, "doppler_hz": 300}, {"profile": "etu"}),
    "mimo": (
        "tdl",
        {"sample_rate": 5e6, "profile": "bran-d", "doppler_hz": 40, "num_tx": 3, "num_rx": 2, "correlation": "high"},
        {"doppler_hz": 99},
    ),
    "fastest": ("tdl", {"sample_rate": 1e6, "profile": "epa", "doppler_hz": 1e5}, {"doppler_hz": 0}),
    "flat": ("tdl", {"sample_rate": 1e5, "profile": "flat", "doppler_hz": 20, "num_tx": 2}, {"doppler_hz": 200}),
    "echo": (
        "tdl",
        {"sample_rate": 1e6, "delays_s": [0, 3e-3], "powers_db": [0, -3], "doppler_hz": 9},
        {"powers_db": [-9, 0]},
    ),
    "uwb": ("uwb", {"sample_rate": 499.2e6, "block_len": 700}, {"model": "4a-cm5"}),
    "uwb-moving": (
        "uwb",
        {"sample_rate": 2e9, "model": "ban-cm3", "block_len": 150, "doppler_hz": 2e5, "num_rx": 2},
        {"redraw": True},
    ),
    "nicta": ("body", {"sample_rate": 1e4, "phase_rate_hz": 3}, {"speed_kmh": 10}),
    "4g5": (
        "body",
        {"sample_rate": 1e4, "model": "4g5", "position": "chest", "normalize": True},
        {"action": "up-down"},
    ),
    "rician": ("body", {"sample_rate": 1e8, "model": "rician-2g4", "doppler_hz": 1e3}, {"distance_m": 0.2}),
    "hbc": ("body", {"sample_rate": 128e6, "model": "hbc", "noise": True}, {"phase_rate_hz": 1e3}),
    "trace": ("body", {"sample_rate": 1e4, "trace": TRACE, "at_end": "loop"}, {"normalize": True}),
    "fritchman": ("fritchman", {"sample_rate": 1e3}, {"position": "head"}),
    "loss-moving": (
        "path-loss",
        {"sample_rate": 1e4, "waypoints": [[0.1, 0.2], [0.5, 1]], "shadowing": "distance", "decorrelation_m": 0.2},
        {"distance_m": 0.4},
    ),
    "loss-blocks": (
        "path-loss",
        {"sample_rate": 1e4, "distance_m": 0.3, "shadowing": "block", "block_len": 777},
        {"distance_m": 1},
    ),
    "awgn": ("awgn", {"noise_dbfs": -10}, {"snr_db": 3}),
    "scenario": (
        "scenario",
        {"name": "s4-uwb-moving", "sample_rate": 1e5, "distance_m": 0.3, "block_len": 900},
        {"distance_m": 0.6},
    ),
    "paths": (
        "paths",
        {"sample_rate": 1e6, "center_freq_hz": 2e9, "paths": MOVING, "at_end": "loop", "doppler_hz": 100},
        {"paths": wb.PathTable([0, 1e7], [[1e-4], [0.1]], [[1], [1j]])},
    ),
    "oscillator": (
        "oscillator",
        {"sample_rate": 1e6, "center_freq_hz": 1e8, "ppm": 900, "window_samples": 3, "phase_noise": "tgn"},
        {"ppm": -500, "phase_noise_db": 10},
    ),
    "front-end": ("front-end", {"iq_gain_db": 1, "amplifier": "saleh", "dc_offset": 0.1j}, {"amplifier": "rapp"}),
    "flight": (
        "path-loss",
        {"sample_rate": 1e6, "model": "free-space", "center_freq_hz": 1e9, "flight_time": True, "shadowing": "once"}
        | {"sigma_db": 3, "waypoints": [[0, 9000], [0.005, 9001]]},
        {"distance_m": 9002},
    ),
}
NOT_RANDOM, NOT_LINEAR = {"trace", "front-end"}, {"front-end"}
MOVING_DELAYS = {"paths", "oscillator", "flight"}


def make(case, seed=1):
    kind, settings, _ = CASES[case]
    return build(kind, **settings, seed=seed)
