import time

import numpy as np
import pytest

from gnuradio.wbanchan import _loop_trial, tdl_fading
from wbanchan.channels.stages import parse_stage


def test_each_packet_needs_the_delay_of_its_latest_sample():
    rng = np.random.default_rng(1)
    counts = rng.integers(1, 300, 200)
    arrived_s = np.maximum.accumulate(counts.cumsum() / 1e3 + rng.exponential(0.1, 200))
    by_sample = np.repeat(arrived_s, counts) - np.arange(counts.sum()) / 1e3
    wanted = [by_sample[start : start + 100].max() for start in range(0, len(by_sample), 100)]
    assert _loop_trial.needed_delays_s(arrived_s, counts, 1e3, 100) == pytest.approx(wanted)


def test_a_pause_in_the_channel_shows_in_the_delay(monkeypatch):
    stream, pauses = tdl_fading.stream, [0.2]

    def pausing(block, inputs, outputs):
        if pauses and block.channel.sample_index > 50_000:
            time.sleep(pauses.pop())
        return stream(block, inputs, outputs)

    monkeypatch.setattr(tdl_fading, "stream", pausing)
    trial = _loop_trial.run_trial([parse_stage("tdl:eva")], 1e5, 1.5, 500)
    assert trial.least_delay_s >= 0.2 and trial.needed_s.min() >= 500 / 1e5  # no packet comes before it is whole


def test_the_command_tells_what_is_held_and_what_is_not(cli):
    stages = "--channel", "tdl:eva,num_tx=2,num_rx=1", "--channel", "awgn"
    printed = cli("loop", *stages, "--sample-rate", "1e5", "--sample-rate", "2e9", "--seconds", "1")
    assert "0.1 MS/s is held" in printed and "2000 MS/s cannot be held" in printed
