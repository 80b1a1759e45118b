import gc
import sys
import threading
import weakref

import numpy as np
import pmt
import pytest

import wbanchan as wb
from gnuradio import blocks, gr, wbanchan
from helpers import error_db, finish, noise, run, run_blocks, samples_of, tag, tags_of, time_tag, wait_until

EVA = {"sample_rate": 1e6, "profile": "eva", "doppler_hz": 100, "seed": 1}


def test_the_true_channel_port():
    graph, store, block = (
        gr.top_block(),
        blocks.message_debug(),
        wbanchan.tdl_fading(publish_rate_hz=250, num_rx=2, **EVA),
    )
    graph.msg_connect(block, "channel", store, "store")
    run_blocks(block, noise(20_000), outputs=2, graph=graph, most_items=3000)
    messages = [store.get_message(k) for k in range(store.num_messages())]
    assert [pmt.to_python(pmt.car(message))["sample_index"] for message in messages] == list(range(0, 20_000, 4000))
    for facts, taps in map(pmt.to_python, messages):
        wanted = wb.TdlChannel(num_rx=2, **EVA).impulse_response(facts["sample_index"])
        assert error_db(taps.reshape(facts["num_rx"], facts["num_tx"], facts["num_taps"]), wanted) < -100


def test_commands_and_setters_reach_a_running_block(caplog):
    graph, block, probe = gr.top_block(), wbanchan.awgn(noise_dbfs=-10, seed=1), blocks.probe_signal_c()
    graph.connect(blocks.null_source(8), block, probe)
    graph.start()
    for message in (pmt.from_long(3), pmt.to_pmt({"snr_db": "loud"}), pmt.to_pmt({"snr_db": 100, "signal_dbfs": -20})):
        block.to_basic_block()._post(pmt.intern("cmd"), message)
    wait_until(lambda: 0 < abs(probe.level()) < 1e-5)
    block.to_basic_block()._post(pmt.intern("cmd"), pmt.cons(pmt.intern("noise_dbfs"), pmt.from_double(100)))
    wait_until(lambda: abs(probe.level()) > 1e3)
    setter = threading.Thread(target=lambda: (block.set_noise_dbfs(float("nan")), block.set_noise_dbfs(-200)))
    setter.start()
    wait_until(lambda: abs(probe.level()) < 1e-8)
    graph.stop()
    finish(graph)
    assert all(text in caplog.text for text in ("must be a dict", "snr_db='loud'", "noise_dbfs=nan"))


def test_tags_of_a_mimo_block_come_out_once():
    graph, block, sinks = (
        gr.top_block(),
        wbanchan.tdl_fading(num_tx=2, num_rx=3, **EVA),
        [blocks.vector_sink_c() for _ in range(3)],
    )
    for port, own in enumerate(([tag(5, "burst", 1), tag(5, "burst", 2)], [tag(9, "second")])):
        graph.connect(blocks.vector_source_c([1] * 100, False, 1, [time_tag(0, 7, 0.5), *own]), (block, port))
    for port, sink in enumerate(sinks):
        graph.connect((block, port), sink)
    graph.run()
    for sink in sinks:
        assert sorted(tags_of(sink)) == [
            (16, "rx_time", (7, 0.5)),
            (21, "burst", 1),
            (21, "burst", 2),
            (25, "second", True),
        ]


def test_noise_and_loss_take_several_antennas():
    x = noise(5000, 3)
    loss = {"sample_rate": 1e6, "distance_m": 0.3, "gain_db": 50, "seed": 1}
    sinks = run_blocks(
        [wbanchan.path_loss(num_antennas=3, **loss), wbanchan.awgn(num_antennas=3, seed=1)], x, outputs=3
    )
    assert (
        error_db(np.array([*map(samples_of, sinks)]), wb.Chain([wb.PathLoss(**loss), wb.Awgn(seed=1)]).process(x))
        < -100
    )


def test_a_failure_in_work_ends_the_flowgraph(caplog):
    graph, block = gr.top_block(), wbanchan.awgn(seed=1)
    block.channel.process = lambda *_, **__: 1 / 0
    graph.connect(blocks.null_source(8), block, blocks.null_sink(8))
    graph.start()
    finish(graph, 10)
    assert "awgn failed" in caplog.text and "ZeroDivisionError" in caplog.text


UNHELD = """
import gc
from gnuradio import blocks, gr, wbanchan

def wrapped():
    inner = gr.hier_block2("inner", gr.io_signature(1, 1, 8), gr.io_signature(1, 1, 8))
    inner.connect(inner, wbanchan.awgn(seed=1), inner)
    return inner

graph, sink = gr.top_block(), blocks.vector_sink_c()
graph.connect(blocks.vector_source_c([1] * 999), wbanchan.tdl_fading(sample_rate=1e6, seed=1), wrapped(), sink)
gc.collect()
graph.run()
print(len(sink.data()))
"""


def test_a_block_that_no_variable_holds_survives():
    assert run(sys.executable, "-c", UNHELD).stdout.split()[-1] == "999"


def test_a_block_goes_when_its_flowgraph_goes():
    block = wbanchan.awgn(seed=1)
    run_blocks(block, noise(10))
    watch = weakref.ref(block)
    del block
    gc.collect()
    assert watch() is None


def test_calls_are_long_at_a_high_rate_and_a_graph_runs_twice():
    graph, head, sizes = gr.top_block(), blocks.head(8, 2_000_000), []
    block = wbanchan.tdl_fading(**{**EVA, "sample_rate": 30.72e6})
    process = block.channel.process
    block.channel.process = lambda x, out: (sizes.append(len(x)), process(x, out))
    graph.connect(blocks.null_source(8), head, block, blocks.null_sink(8))
    graph.run()
    first_run = len(sizes)
    head.reset()
    graph.run()
    assert sum(sizes) == 4_000_000 and min(max(sizes[:first_run]), max(sizes[first_run:])) > 16384


def test_the_display_blocks():
    graph, levels, shares, powers = (
        gr.top_block(),
        blocks.vector_sink_f(),
        blocks.vector_sink_f(),
        blocks.message_debug(),
    )
    source = blocks.vector_source_c(
        [1] * 6, False, 1, [tag(2, "state", 4), tag(4, "state", 1.5), tag(5, "state", "text")]
    )
    meter, converter = wbanchan.packet_meter("state"), wbanchan.response_to_powers(length=3, floor_db=-50)
    fading = wbanchan.path_loss(sample_rate=1, model="none", gain_db=-6, publish_rate_hz=0.1, seed=1)
    graph.connect(source, wbanchan.tag_to_level("state"), levels)
    graph.connect(source, meter, shares)
    graph.connect(source, fading, blocks.null_sink(8))
    graph.msg_connect(fading, "channel", converter, "channel")
    graph.msg_connect(converter, "powers", powers, "store")
    meter.handle_packet(pmt.PMT_NIL)
    graph.run()
    assert list(levels.data()) == [0, 0, 4, 4, 1.5, 1.5] and shares.data() == pytest.approx([100, 50, 100 / 3])
    assert pmt.f32vector_elements(pmt.cdr(powers.get_message(0))) == pytest.approx([-6, -50, -50], abs=1e-4)
