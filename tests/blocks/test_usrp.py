import runpy
import sys

import numpy as np
import pytest

import gnuradio
import wbanchan as wb
from flowgraphs import compile_grc
from gnuradio import gr, uhd, wbanchan
from helpers import ROOT, error_db, finish, free_address, noise, run_blocks, samples_of, tags_of, time_tag, wait_until
from uhd_stand_in import TRANSMIT_QUEUE, UPTIME_S, Radio, Sink, Source

RATE, START_AFTER_S, DELAY_S = 5.76e6, 0.5, 0.05  # the examples' own
HALF = 900_000  # samples on each side of the gap: three times what is in flight, so that the loop's buffers fill
GAP = 123_457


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
def radio():
    return Radio(0.1 * noise(2 * HALF, 2), RATE, GAP)


@pytest.fixture
def load(compiled, radio, monkeypatch):
    monkeypatch.setitem(sys.modules, "gnuradio.uhd", radio.as_uhd_module())
    monkeypatch.setattr(gnuradio, "uhd", sys.modules["gnuradio.uhd"])

    def build(name):
        script = runpy.run_path(compiled / f"{name}.py")
        graph = script[name]()
        script.get("snippets_main_after_init", lambda _: None)(graph)
        return graph

    return build


def check_timing(radio, sink, antennas):
    """The loop causes no overflow. Each burst leaves 50 ms after it came, and meets the channel of its own time."""
    assert radio.overflows == 0 and sink.faults == [] and len(sink.bursts) == 2
    channel = wb.TdlChannel(sample_rate=RATE, doppler_hz=70, num_tx=antennas, num_rx=antennas, seed=1)
    for burst, x, first in zip(sink.bursts, np.split(radio.samples[:antennas], 2, axis=1), (0, HALF + GAP)):
        sent_at = float((burst.time_s - UPTIME_S) * int(RATE))
        assert sent_at == pytest.approx((START_AFTER_S + DELAY_S) * RATE + first, abs=1e-3)
        channel.seek(first)
        assert error_db(burst.samples[:, : HALF - 16], channel.process(x)[:, 16:]) < -100
    assert sink.bursts[0].samples.shape[1] == HALF + 1


@pytest.mark.parametrize("antennas", [1, 2])
def test_the_loop_starts_cleanly_and_keeps_its_delay_over_a_gap(radio, load, antennas):
    graph = load(f"usrp_loop_{antennas}x{antennas}")
    graph.start()
    finish(graph)
    check_timing(radio, graph.radio_tx, antennas)
    assert graph.timer.gaps == 1 and graph.limiter.clipped == 0


def test_the_split_loop(radio, load):
    radio_half, channel_half = load("usrp_split_radio"), load("usrp_split_channel")
    channel_half.start()
    radio_half.start()
    wait_until(lambda: radio_half.radio_tx.nitems_read(0) >= 2 * HALF - 16 + 1)
    for graph in (radio_half, channel_half):
        graph.stop()
        finish(graph)
    check_timing(radio, radio_half.radio_tx, 1)


def test_the_real_source_has_the_methods_that_the_examples_call():
    """Only the class is looked at, so no device is opened."""
    for name in ("get_time_now", "set_start_time", "set_blkd_input_timer_value"):
        assert hasattr(uhd.usrp_source, name)


def test_a_retune_without_a_gap_starts_no_burst():
    (sink,) = run_blocks(
        wbanchan.loop_timer(1e3, 0.75), np.ones(900), tags=[time_tag(10, 5, 0.5), time_tag(610, 6, 0.1)]
    )
    assert tags_of(sink) == [(0, "tx_sob", True), (0, "tx_time", (6, 0.25))] and len(sink.data()) == 890


def test_the_limiter_keeps_the_phase_and_counts():
    block = wbanchan.limiter(ceiling=0.5)
    (sink,) = run_blocks(block, np.array([0.5 + 0.5j, 2 - 1j, -0.1 - 1j, np.nan, np.inf]))
    assert samples_of(sink) == pytest.approx([0.5 + 0.5j, 0.5 - 0.25j, -0.05 - 0.5j, 0, 0]) and block.clipped == 4


@pytest.mark.parametrize(("rate", "delay_s"), [(5.76e6, 0.1), (23.04e6, 0.05), (30.72e6, 0.2)])
def test_the_timer_has_room_for_what_arrives_during_a_blocking_send(rate, delay_s):
    in_flight = int(rate * delay_s)
    radio = Radio(np.zeros((1, 3 * in_flight), np.complex64), rate)
    graph, source, sink = gr.top_block(), Source(radio, 1), Sink(radio, 1)
    graph.connect(source, wbanchan.loop_timer(rate, delay_s), sink)
    graph.start()
    finish(graph)
    assert radio.overflows == 0 and sink.faults == []
    (burst,) = sink.bursts
    assert burst.samples.shape == radio.samples.shape
    longest_send = max(send.shape[1] for send in burst.sends)
    assert longest_send > 0.8 * (in_flight - TRANSMIT_QUEUE), "the stand-in no longer strains the buffer"


@pytest.mark.parametrize(("in_flight", "warns"), [(2**25, False), (2**25 + 1, True), (2**30, True)])
def test_the_timer_warns_of_a_delay_that_it_has_no_room_for(in_flight, warns, caplog):
    timer = wbanchan.loop_timer(sample_rate=2**20, delay_s=in_flight / 2**20)
    assert ("may overflow" in caplog.text) == warns
    assert timer.min_output_buffer(0) == 2**26 + 2**17
