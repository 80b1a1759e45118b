"""`lock` and `unlock` empty GNU Radio's own buffers. Our blocks must lose no more than that."""

import sys
import threading

import numpy as np
import pmt
import pytest
import zmq

from gnuradio import blocks, gr, wbanchan
from gnuradio.wbanchan._block import LastingBlock
from helpers import ROOT, finish, free_address, run, samples_of, time_tag, wait_until
from wbanchan.server import wire

COUNT = 200_000
BUFFER = 8192
BODY = {"sample_rate": 1e6, "seed": 1}
MAKERS = {
    "tdl_fading": lambda: wbanchan.tdl_fading(**BODY),
    "uwb_channel": lambda: wbanchan.uwb_channel(**BODY),
    "body_fading": lambda: wbanchan.body_fading(**BODY),
    "fritchman": lambda: wbanchan.fritchman(**BODY),
    "path_loss": lambda: wbanchan.path_loss(distance_m=1, **BODY),
    "scenario": lambda: wbanchan.scenario(distance_m=1, **BODY),
    "path_channel": lambda: wbanchan.path_channel(**BODY),
    "oscillator": lambda: wbanchan.oscillator(ppm=1, center_freq_hz=1e9, **BODY),
    "front_end": wbanchan.front_end,
    "network": lambda: wbanchan.network({**BODY, "nodes": {"a": {}}, "links": [{"from": "a", "to": "a"}]}),
    "awgn": lambda: wbanchan.awgn(seed=1),
    "large buffers": lambda: wbanchan.awgn(seed=1, buffer_items=2**18),
    "limiter": wbanchan.limiter,
    "loop_timer": lambda: wbanchan.loop_timer(1e6),
    "tag_to_level": wbanchan.tag_to_level,
    "packet_meter": wbanchan.packet_meter,
    "zmq_tap_out": lambda: wbanchan.zmq_tap_out(free_address()),
}
RADIOS = ("oqpsk_tx", "oqpsk_rx", "hrp_tx", "hrp_rx")  # which pass no stream through


def test_every_block_with_a_stream_input_is_tried():
    assert set(wbanchan.__all__) - set(MAKERS) == {"zmq_tap_in", "response_to_powers", *RADIOS}


class Metered(gr.sync_block):
    """Gives ones as it is allowed to, so that the buffers are empty at each lock and every loss would be ours."""

    def __init__(self):
        super().__init__("metered", [], [np.complex64])
        self.allowed = self.given = 0
        self.set_blkd_input_timer_value(2)

    def work(self, inputs, outputs):
        count = min(self.allowed - self.given, len(outputs[0]))
        if count and not self.given:
            self.add_item_tag(0, time_tag(0, 1, 0.0))
        outputs[0][:count], self.given = 1, self.given + count
        return count


@pytest.mark.parametrize("name", MAKERS)
@pytest.mark.parametrize("under_the_lock", [False, True])
def test_no_sample_is_lost(name, under_the_lock):
    graph, source, block = gr.top_block(), Metered(), MAKERS[name]()
    sink, idle = (
        blocks.vector_sink_f() if name in ("tag_to_level", "packet_meter") else blocks.vector_sink_c(),
        blocks.null_sink(8),
    )
    taken, stream = [], block.stream
    block.stream = lambda *ports: (taken.append((result := stream(*ports))[0]), result)[1]
    graph.connect(source, idle)
    if not under_the_lock:
        graph.connect(source, block, sink)
    graph.start()
    for turn in range(1, 4):
        graph.lock()
        if under_the_lock and turn == 1:
            graph.connect(source, block, sink)
        graph.unlock()
        source.allowed = turn * COUNT // 4
        wait_until(
            lambda: sum(taken) == source.allowed and (name == "packet_meter" or len(sink.data()) == source.allowed), 20
        )
    graph.stop()
    finish(graph)


def check_that_a_pull_tap_keeps_its_queue(graph, inside=None, locked=None, bind=False):
    """Lock and unlock `locked` while a tap in `inside` has samples queued. Both are `graph` unless they are given."""
    inside, locked = inside or graph, locked or graph
    address, x = free_address(), np.arange(1, 1_000_001).astype(np.complex64)
    tap, sink = wbanchan.zmq_tap_in(address, "pull", bind=bind), blocks.vector_sink_c()
    throttle = blocks.throttle(8, 1e5)  # slow until the lock is over, so that the queue is still long at the lock
    with zmq.Context() as context, wire.open_socket(context, zmq.PUSH, address, not bind) as peer:
        inside.connect(tap, throttle, sink)
        for start in range(0, len(x), 20_000):
            peer.send(wire.encode(x[start : start + 20_000], start))
        graph.start()
        wait_until(lambda: sink.nitems_read(0) > 0)
        locked.lock()
        locked.unlock()
        assert tap.counters["unread_samples"] == 0, "the tap took the lock for a stop"
        throttle.set_sample_rate(1e9)
        wait_until(lambda: len(sink.data()) and sink.data()[-1] == x[-1])
        graph.stop()
        finish(graph)
    assert tap.counters["samples"] == len(x) and len(samples_of(sink)) >= len(x) - 2 * BUFFER
    assert not (tap.counters["gaps"] or tap.counters["restarts"] or tap.counters["unread_samples"])


@pytest.mark.parametrize("bind", [False, True])
def test_a_pull_tap_keeps_its_queue(bind):
    check_that_a_pull_tap_keeps_its_queue(gr.top_block(), bind=bind)


FRESH_PROCESS = """
import faulthandler
from gnuradio import gr

def hier_block():
    return gr.hier_block2("hier", gr.io_signature(0, 0, 0), gr.io_signature(0, 0, 0))

graph, outer, inner = gr.top_block(), hier_block(), hier_block()
{before_the_import}
from test_lock import check_that_a_pull_tap_keeps_its_queue as check
faulthandler.dump_traceback_later(90, exit=True)  # a deadlock holds the GIL, so nothing in Python could end it
{after_the_import}
"""
NEST = "outer.connect(inner); graph.connect(outer)"


@pytest.mark.parametrize(
    ("before_the_import", "after_the_import"),
    [
        pytest.param("", "check(graph)", id="the top block is made first"),
        pytest.param(NEST, "check(graph, inside=inner)", id="hier blocks are connected first"),
        pytest.param("", f"{NEST}; check(graph, inside=inner, locked=outer)", id="a hier block is locked"),
    ],
)
def test_a_lock_is_no_stop_in_a_flowgraph_that_is_older_than_the_import(before_the_import, after_the_import):
    """Each case has a process of its own, because in this one other tests have already imported and made blocks."""
    script = FRESH_PROCESS.format(before_the_import=before_the_import, after_the_import=after_the_import)
    find_the_tests = f"import sys; sys.path += {[str(ROOT / 'tests'), str(ROOT / 'tests/blocks')]}"
    run(sys.executable, "-c", find_the_tests + script)


class Finishing(LastingBlock):
    """Counts the real stops that it is told of."""

    def __init__(self, inputs=1):
        super().__init__(inputs, 0)
        self.finishes = 0

    def stream(self, inputs, outputs):
        return len(inputs[0]), 0

    def finish(self):
        self.finishes += 1


def start_flowgraph(in_a_hier_block):
    """Return a running flowgraph and the `Finishing` block in it."""
    graph, block = gr.top_block(), Finishing()
    if in_a_hier_block:
        hier = gr.hier_block2("hier", gr.io_signature(1, 1, 8), gr.io_signature(0, 0, 0))
        hier.connect(hier, block)
        graph.connect(blocks.null_source(8), (hier, 0))  # and the hier block's Python object is dropped
    else:
        graph.connect(blocks.null_source(8), block)
    graph.start()
    return graph, block


@pytest.mark.parametrize("in_a_hier_block", [False, True])
def test_a_lock_counts_only_for_its_own_flowgraph(in_a_hier_block):
    locked, locked_block = start_flowgraph(in_a_hier_block)
    other, other_block = start_flowgraph(in_a_hier_block)
    locked.lock()
    try:
        with pytest.raises(RuntimeError, match="unpaired"):
            other.unlock()
        other.stop()
        finish(other)
        assert other_block.finishes == 1, "the stop waits for another flowgraph's unlock"
    finally:
        locked.unlock()
    assert locked_block.finishes == 0
    locked.stop()
    finish(locked)
    assert (locked_block.finishes, other_block.finishes) == (1, 1)


def test_a_block_that_has_only_messages_knows_its_flowgraph():
    locked, _ = start_flowgraph(in_a_hier_block=False)
    graph, block = gr.top_block(), Finishing(inputs=0)
    block.message_port_register_in(pmt.intern("in"))
    graph.msg_connect((blocks.message_strobe(pmt.PMT_T, 1000), "strobe"), (block, "in"))
    graph.start()
    locked.lock()
    graph.stop()
    finish(graph)
    finishes = block.finishes
    locked.unlock()
    locked.stop()
    finish(locked)
    assert finishes == 1


def test_locks_nest_and_a_stop_under_them_counts_at_the_last_unlock():
    graph, block = start_flowgraph(in_a_hier_block=False)
    graph.lock()
    graph.lock()
    wait_until(lambda: not block._running)
    graph.unlock()
    graph.stop()
    assert block.finishes == 0
    graph.unlock()
    finish(graph)
    assert block.finishes == 1


def test_a_flowgraph_may_have_a_lock_attribute_of_its_own():
    graph, mutex = gr.top_block(), threading.Lock()
    graph.lock = mutex
    assert graph.lock is mutex


def test_a_tap_that_is_left_out_frees_its_port_and_counts_what_it_had(caplog):
    graph, tap, sink = gr.top_block(), wbanchan.zmq_tap_in(free_address(), "pull", False, True), blocks.null_sink(8)
    throttle = blocks.throttle(8, 1e5)
    graph.connect(tap, throttle, sink)
    graph.start()
    with zmq.Context() as context:
        with wire.open_socket(context, zmq.PUSH, tap.last_endpoint(), False) as peer:
            peer.send(np.ones(10**7, np.complex64))
            wait_until(lambda: tap.counters["samples"])
        graph.lock()
        graph.disconnect(tap, throttle)
        graph.connect(blocks.null_source(8), throttle)
        graph.unlock()
        wire.open_socket(context, zmq.PUB, tap.last_endpoint(), True).close()
    graph.stop()
    finish(graph)
    assert tap.counters["unread_samples"] > 10**6 and "unread" in caplog.text


def test_a_taps_index_runs_on_through_a_lock():
    graph, source, tap = gr.top_block(), Metered(), wbanchan.zmq_tap_out(free_address(), "push")
    graph.connect(source, tap)
    with (
        zmq.Context() as context,
        wire.open_socket(context, zmq.PULL, tap.last_endpoint(), False, rcvtimeo=20_000) as reader,
    ):
        graph.start()
        for first in (0, 9):
            source.allowed += 9
            assert wire.decode(reader.recv(), True).first_index == first
            graph.lock()
            graph.unlock()
        graph.stop()
        finish(graph)


def test_a_change_behind_a_throttle_shows_as_soon_as_with_stock_blocks():
    graph, loss, sink = gr.top_block(), wbanchan.path_loss(sample_rate=32e3, model="none", seed=1), blocks.null_sink(8)
    graph.connect(blocks.null_source(8), loss, wbanchan.awgn(seed=1), blocks.throttle(8, 32e3), sink)
    graph.start()
    wait_until(lambda: sink.nitems_read(0) > 2 * BUFFER)
    ahead = loss.channel.sample_index - sink.nitems_read(0)
    graph.stop()
    finish(graph)
    assert ahead <= 3 * BUFFER + BUFFER // 2  # three buffers, and the call under way
