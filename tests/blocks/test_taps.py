import struct
import subprocess
import sys
import time

import numpy as np
import pmt
import pytest
import zmq
from hypothesis import given, settings
from hypothesis import strategies as st

from gnuradio import blocks, gr, wbanchan, zeromq
from helpers import (
    ROOT,
    Greeter,
    finish,
    free_address,
    noise,
    run_blocks,
    samples_of,
    tag,
    tags_of,
    time_tag,
    wait_until,
)
from wbanchan.server import wire

X = noise(100_000)[0]
VALUES = [7, 2**40, 0.5, 1j, "text", None, False, {"a": (1, [2.0])}, np.arange(5, dtype=np.uint8), X[:3], np.ones(2)]
TAGS = [time_tag(0, 1, 0.5), *(tag(9000 * k + 5, "key", value) for k, value in enumerate(VALUES))]


def summary(tags, first=0):
    return sorted((each.offset - first, str(each.key), str(each.value)) for each in tags)


def receiving(source):
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    graph.connect(source, sink)
    graph.start()
    return graph, sink


def stop(graph, within_s=60):
    graph.stop()
    finish(graph, within_s)


@pytest.mark.parametrize("pass_tags", [True, False])
@pytest.mark.parametrize(("sends", "receives"), [("pub", "sub"), ("push", "pull")])
@pytest.mark.parametrize("ours", ["out", "in", "both, reversed"])
def test_bit_for_bit_with_the_stock_blocks(ours, sends, receives, pass_tags):
    address, reversed_roles = free_address(), ours.startswith("both")
    if ours == "in":
        sender = getattr(zeromq, f"{sends}_sink")(8, 1, address, 100, pass_tags)
    else:
        sender = wbanchan.zmq_tap_out(address=address, pattern=sends, pass_tags=pass_tags, bind=not reversed_roles)
    if ours == "out":
        receiver = getattr(zeromq, f"{receives}_source")(8, 1, address, 100, pass_tags)
    else:
        receiver = wbanchan.zmq_tap_in(address=address, pattern=receives, pass_tags=pass_tags, bind=reversed_roles)
    graph, sink = receiving(receiver)
    sending, greeter = gr.top_block(), Greeter(is_heard=lambda: sends == "push" or sink.nitems_read(0) > 0)
    sending.connect(blocks.vector_source_c(X.tolist(), False, 1, TAGS), greeter, sender)
    sending.run()
    wait_until(lambda: X[-1] in samples_of(sink))
    stop(graph)
    first = len(sink.data()) - len(X)
    assert 0 <= first <= greeter.greetings and np.array_equal(samples_of(sink), np.append(np.zeros(first), X))
    assert summary(sink.tags(), first) == summary(TAGS if pass_tags else [])


def test_pub_passes_the_stream_on_and_a_slow_reader_sees_its_loss():
    tap = wbanchan.zmq_tap_out(address=free_address(), queue_messages=2)
    (sink,) = run_blocks(tap, X, tags=TAGS)
    assert np.array_equal(samples_of(sink), X) and summary(sink.tags()) == summary(TAGS)

    graph, tap = gr.top_block(), wbanchan.zmq_tap_out(address=free_address(), queue_messages=2)
    graph.connect(blocks.null_source(8), tap)
    with (
        zmq.Context() as context,
        wire.open_socket(context, zmq.SUB, tap.last_endpoint(), False, subscribe=b"", rcvhwm=1) as reader,
    ):
        graph.start()
        seen = []
        while len(seen) < 2 or seen[-1].first_index == seen[-2].first_index + len(seen[-2].samples):
            seen.append(wire.decode(reader.recv(), True))
            time.sleep(0.01)
        stop(graph)
    assert seen[-1].first_index > seen[-2].first_index + len(seen[-2].samples)


def test_push_loses_nothing_to_a_slow_reader():
    graph, tap, count = gr.top_block(), wbanchan.zmq_tap_out(free_address(), "push", queue_messages=30), 0
    graph.connect(blocks.null_source(8), blocks.head(8, 3_000_000), tap)
    with (
        zmq.Context() as context,
        wire.open_socket(context, zmq.PULL, tap.last_endpoint(), False, rcvhwm=1, rcvtimeo=20_000) as reader,
    ):
        graph.start()
        while count < 3_000_000:
            message = wire.decode(reader.recv(), True)
            assert message.first_index == count
            count += len(message.samples)
            time.sleep(len(message.samples) / 1e6)
    finish(graph)


def feed(messages, count, **options):
    tap = wbanchan.zmq_tap_in(free_address(), "pull", bind=True, **options)
    graph, sink = receiving(tap)
    with zmq.Context() as context, wire.open_socket(context, zmq.PUSH, tap.last_endpoint(), False) as peer:
        for message in messages:
            peer.send(message)
        wait_until(lambda: len(sink.data()) >= count)
    stop(graph)
    return tap.counters, sink


@pytest.mark.parametrize("fill_gaps", [False, True])
def test_gaps_and_restarts_are_counted_tagged_and_filled(fill_gaps):
    mark = wire.WireTag(200_014, *map(pmt.serialize_str, (pmt.intern("mark"), pmt.PMT_T, pmt.PMT_F)))
    messages = [wire.encode(X[:3], 10), wire.encode(X[3:5], 200_013, [mark]), wire.encode(X[5:6], 0)]
    zeros = 200_000 * fill_gaps
    counters, sink = feed(messages, 6 + zeros, fill_gaps=fill_gaps)
    assert np.array_equal(samples_of(sink), np.concatenate([X[:3], np.zeros(zeros), X[3:6]]))
    assert tags_of(sink) == [(3, "zmq_gap", 200_000), (4 + zeros, "mark", True), (5 + zeros, "zmq_restart", 0)]
    assert (counters["gaps"], counters["lost_samples"], counters["restarts"]) == (1, 200_000, 1)


def test_bad_messages_are_named_counted_and_skipped(caplog):
    header, good = struct.Struct("=HBQQ"), wire.encode(X[:4], 0)
    huge_vector = header.pack(0x5FF0, 1, 0, 1) + bytes(8) + b"\x0a\x0a\xff\xff\xff\xff\x01\x00" + bytes(64)
    bad = [
        X[:4].tobytes(),
        good[:-3],
        good[:10],
        header.pack(0x5FF0, 9, 0, 0),
        header.pack(0x5FF0, 1, 0, 2**60),
        huge_vector,
    ]
    counters, sink = feed([*bad, b"", good], 4)
    assert np.array_equal(samples_of(sink), X[:4])
    causes = {"pass_tags mismatch": 1, "partial sample": 1, "malformed header": 2, "oversized header": 2}
    assert {cause: counters[cause] for cause in causes} == causes and all(cause in caplog.text for cause in causes)
    counters, sink = feed([good, b"1234567", X[:4].tobytes()], 4, pass_tags=False)
    assert (counters["pass_tags mismatch"], counters["partial sample"], len(sink.data())) == (1, 1, 4)


@settings(max_examples=300)
@given(st.integers(0, 400), st.binary(max_size=4))
def test_a_damaged_header_is_refused_or_still_readable(place, damage):
    tags = [wire.WireTag(0, *map(pmt.serialize_str, (each.key, each.value, each.srcid))) for each in TAGS]
    whole = wire.encode(X[:2], 0, tags)
    try:
        message = wire.decode(whole[:place] + damage + whole[place + len(damage) :], True)
    except wire.BadMessageError as error:
        assert error.cause in ("pass_tags mismatch", "partial sample", "malformed header", "oversized header")
    else:
        assert all(pmt.deserialize_str(part) is not None for each in message.tags for part in each[1:])


def watch_calls(block):
    """Return a list that gets the result of each of the block's calls: samples read, and samples written."""
    results, stream = [], block.stream

    def watched(inputs, outputs):
        result = stream(inputs, outputs)
        results.append(result)
        return result

    block.stream = watched
    return results


@pytest.mark.parametrize("pattern", ["pub", "push", "stalled push", "sub", "pull"])
def test_a_graph_stops_within_two_seconds_frees_its_port_and_restarts(pattern):
    address, graph = free_address(), gr.top_block()
    if pattern in ("sub", "pull"):
        tap = wbanchan.zmq_tap_in(address, pattern, bind=True)
        graph.connect(tap, blocks.null_sink(8))
    else:
        tap = wbanchan.zmq_tap_out(address, pattern.split()[-1], queue_messages=5)
        graph.connect(blocks.null_source(8), tap)
    calls = watch_calls(tap)
    with zmq.Context() as context:
        for _ in range(2):
            calls.clear()
            graph.start()
            wait_until(lambda: calls)  # by now its socket is open again
            with wire.open_socket(
                context, zmq.PULL, address if "stalled" in pattern else free_address(), False, rcvhwm=1
            ) as peer:
                if "stalled" in pattern:
                    assert peer.poll(20_000)
                    calls.clear()
                    wait_until(lambda: (0, 0) in calls)  # the queues are full
                with pytest.raises(ValueError, match="in use"):
                    wire.open_socket(context, zmq.PUB, address, True)
                stop(graph, within_s=2)
            with zmq.Context() as other:
                wire.open_socket(other, zmq.PUB, address, True).close()


def test_the_example_client():
    graph, tap = gr.top_block(), wbanchan.zmq_tap_out(free_address(), pass_tags=False)
    graph.connect(blocks.vector_source_c([0.1], True), blocks.throttle(8, 1e6), tap)
    graph.start()
    with subprocess.Popen(
        [sys.executable, ROOT / "examples/zmq_client.py", tap.last_endpoint()], stdout=subprocess.PIPE, text=True
    ) as client:
        line = client.stdout.readline()
        client.kill()
    stop(graph)
    assert line.endswith("samples at -20.0 dBFS\n")
