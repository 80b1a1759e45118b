import runpy
import sys
import time

import numpy as np
import pytest

import gnuradio
import wbanchan as wb
from flowgraphs import GAP, START_S, Source, compile_grc, stand_in_uhd
from gnuradio import blocks, gr, wbanchan
from helpers import ROOT, error_db, finish, free_address, noise, run_blocks, samples_of, tags_of, time_tag, wait_until

HALF, RATE = 30_000, 5.76e6


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("usrp")
    compile_grc(sorted(ROOT.glob("examples/usrp_*.grc")), folder)
    ports = {"5555": free_address(), "5556": free_address()}
    for script in folder.glob("usrp_split*.py"):
        text = script.read_text()
        for port, address in ports.items():
            text = text.replace(f"tcp://127.0.0.1:{port}", address)
        script.write_text(text)
    return folder


@pytest.fixture
def load(compiled, monkeypatch):
    monkeypatch.setitem(sys.modules, "gnuradio.uhd", stand_in_uhd())
    monkeypatch.setattr(gnuradio, "uhd", sys.modules["gnuradio.uhd"], raising=False)
    monkeypatch.setattr(Source, "samples", 0.1 * noise(2 * HALF, 2))

    def build(name):
        script = runpy.run_path(compiled / f"{name}.py")
        graph = script[name]()
        script.get("snippets_main_after_init", lambda _: None)(graph)
        return graph

    return build


def check_timing(sink, antennas):
    """Each burst leaves 50 ms after it came, and meets the channel of its own time."""
    channel = wb.TdlChannel(sample_rate=RATE, doppler_hz=70, num_tx=antennas, num_rx=antennas, seed=1)
    bursts = sink.bursts()
    assert len(bursts) == 2
    for (time_s, samples), x, first in zip(bursts, np.split(Source.samples[:antennas], 2, axis=1), (0, HALF + GAP)):
        assert float((time_s - START_S) * int(RATE)) == pytest.approx((0.25 + 0.05) * RATE + first, abs=1e-3)
        channel.seek(first)
        assert error_db(samples[:, : HALF - 16], channel.process(x)[:, 16:]) < -100
    assert bursts[0][1].shape[1] == HALF + 1


@pytest.mark.parametrize("antennas", [1, 2])
def test_the_loop_keeps_its_delay_over_an_overflow(load, antennas):
    graph = load(f"usrp_loop_{antennas}x{antennas}")
    graph.start()
    finish(graph)
    check_timing(graph.radio_tx, antennas)
    assert antennas == 1 or graph.radio_rx.start_time_s > graph.radio_rx.time_at_start_s
    assert graph.timer.gaps == 1 and graph.limiter.clipped == 0


def test_the_split_loop(load):
    radio, channel = load("usrp_split_radio"), load("usrp_split_channel")
    channel.start()
    radio.start()
    wait_until(lambda: len(radio.radio_tx.ports[0].data()) == 2 * HALF - 16 + 1)
    for graph in (radio, channel):
        graph.stop()
        finish(graph)
    check_timing(radio.radio_tx, 1)


def test_a_retune_without_a_gap_starts_no_burst():
    (sink,) = run_blocks(
        wbanchan.loop_timer(1e3, 0.75), np.ones(900), tags=[time_tag(10, 5, 0.5), time_tag(610, 6, 0.1)]
    )
    assert tags_of(sink) == [(0, "tx_sob", True), (0, "tx_time", (6, 0.25))] and len(sink.data()) == 890


def test_the_limiter_keeps_the_phase_and_counts():
    block = wbanchan.limiter(ceiling=0.5)
    (sink,) = run_blocks(block, np.array([0.5 + 0.5j, 2 - 1j, -0.1 - 1j, np.nan, np.inf]))
    assert samples_of(sink) == pytest.approx([0.5 + 0.5j, 0.5 - 0.25j, -0.05 - 0.5j, 0, 0]) and block.clipped == 4


class Waiting(gr.sync_block):
    def __init__(self):
        super().__init__("waiting", [np.complex64], [])

    def work(self, inputs, outputs):
        time.sleep(0.01)
        return 0


@pytest.mark.parametrize(("rate", "delay_s"), [(23.04e6, 0.05), (30.72e6, 0.2)])
def test_the_loop_holds_all_that_is_in_flight(rate, delay_s):
    """A sink that waits for its first sample's time takes nothing for delay_s."""
    graph, timer = gr.top_block(), wbanchan.loop_timer(rate, delay_s)
    source, waiting = blocks.vector_source_c([0] * 4096, True, 1, [time_tag(0, 0, 0.0)]), Waiting()
    first_tag_only = blocks.stream_mux(8, [4096, 2**31 - 1])
    graph.connect(source, first_tag_only, timer, waiting)
    graph.connect(blocks.null_source(8), (first_tag_only, 1))
    graph.start()
    wait_until(lambda: timer.nitems_written(0) >= rate * delay_s, 20)
    graph.stop()
    finish(graph)
