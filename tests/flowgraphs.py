"""Compiling GRC files, and the stand-ins that take UHD's place so that no test looks for a radio."""

import os
import sys
import types
from fractions import Fraction
from shutil import which

import numpy as np
import yaml

from gnuradio import blocks, gr
from helpers import ROOT, run, samples_of, tag, tags_of, time_tag

GAP = 123_457  # samples lost in the overflow
UPTIME_S = 3.0  # of the device, when the flowgraph is built
START_S = 1_700_000_000


def compile_grc(paths, folder):
    environment = {
        **os.environ,
        "GRC_BLOCKS_PATH": str(ROOT / "grc"),
        "HOME": str(folder),
        "QT_QPA_PLATFORM": "offscreen",
    }
    return run(sys.executable, which("grcc"), "-o", folder, *paths, env=environment)


class _Radio(gr.hier_block2):
    def __getattr__(self, name):
        return (lambda *_, **__: None) if name.startswith("set_") else super().__getattr__(name)

    def get_time_now(self):
        return UPTIME_S


class Source(_Radio):
    """Sends `samples`, with an overflow in the middle, and tags every antenna as UHD does."""

    samples = np.zeros((2, 0))
    sample_rate = 5.76e6

    def __init__(self, address, channels):
        super().__init__("source", gr.io_signature(0, 0, 0), gr.io_signature(len(channels), len(channels), 8))
        # A B210 with two channels halves an automatic clock as the stream starts, and keeps its count of ticks.
        self.time_at_start_s = UPTIME_S * (2 if len(channels) > 1 and "master_clock_rate=" not in address else 1)
        self.start_time_s = None
        half = self.samples.shape[1] // 2
        tags = [time_tag(0, START_S, 0.25), time_tag(half, START_S, 0.25 + (half + GAP) / self.sample_rate)]
        tags += [tag(offset, "rx_rate", self.sample_rate) for offset in (0, half)]
        for port in channels:
            self.connect(blocks.vector_source_c(self.samples[port].tolist(), False, 1, tags), (self, port))

    def set_start_time(self, seconds):
        self.start_time_s = seconds


class Sink(_Radio):
    def __init__(self, address, channels, length_tag=""):
        super().__init__("sink", gr.io_signature(len(channels), len(channels), 8), gr.io_signature(0, 0, 0))
        self.ports = [blocks.vector_sink_c() for _ in channels]
        for port, sink in enumerate(self.ports):
            self.connect((self, port), sink)

    def bursts(self):
        """(time in seconds, samples) of each burst. Tags count on input 0 only."""
        samples = np.array([*map(samples_of, self.ports)])
        times, starts, ends = (tags_of(self.ports[0], key) for key in ("tx_time", "tx_sob", "tx_eob"))
        assert [row[0] for row in times] == [row[0] for row in starts] == [0, *(row[0] + 1 for row in ends)]
        pieces = np.split(samples, [row[0] for row in starts[1:]], axis=1)
        return [(whole + Fraction(fraction), piece) for (_, _, (whole, fraction)), piece in zip(times, pieces)]


def stand_in_uhd():
    uhd = types.ModuleType("gnuradio.uhd")
    uhd.usrp_source, uhd.usrp_sink, uhd.time_spec, uhd.ALL_MBOARDS = Source, Sink, float, -1
    uhd.stream_args = lambda channels, **_: channels
    return uhd


def block(name, kind, /, **parameters):
    return {"name": name, "id": kind, "parameters": parameters, "states": {"state": "enabled", "coordinate": [0, 0]}}


def write_flowgraph(path, cases, variables=()):
    """Each case is one of our blocks and its parameters, between a short source and a sink."""
    blocks, connections = [block("samp_rate", "variable", value="32000"), *variables], []
    for number, (kind, parameters, inputs, outputs) in enumerate(cases):
        blocks.append(block(f"b{number}", kind, **parameters))
        for port in range(inputs):
            blocks.append(block(f"in{number}_{port}", "blocks_vector_source_x", vector="[1] * 5000", repeat="False"))
            connections.append([f"in{number}_{port}", "0", f"b{number}", str(port)])
        for port, dtype in enumerate(outputs):
            blocks.append(block(f"out{number}_{port}", "blocks_vector_sink_x", type=dtype))
            connections.append([f"b{number}", str(port), f"out{number}_{port}", "0"])
    options = {"parameters": {"id": path.stem, "generate_options": "no_gui", "run_options": "run"}, "states": {}}
    path.write_text(
        yaml.dump({"options": options, "blocks": blocks, "connections": connections, "metadata": {"file_format": 1}})
    )
