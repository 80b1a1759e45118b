"""The radio blocks beside GNU Radio's own blocks, a USRP Sink's rules, and gr-ieee802-15-4's PDUs."""

from typing import NamedTuple

import numpy as np
import pmt
import pytest

import wbanchan as wb
from gnuradio import blocks, gr, pdu, wbanchan
from helpers import finish, samples_of, tags_of, wait_until
from wbanchan.radios.oqpsk import check_sequence

DAY_S = 86_400


def message(octets=b"", **facts):
    return pmt.cons(pmt.to_pmt(facts) if facts else pmt.PMT_NIL, pmt.init_u8vector(len(octets), list(octets)))


def post(block, port, messages):
    for each in messages:
        block.to_basic_block()._post(pmt.intern(port), each)


def stored(store):
    return [pmt.to_python(store.get_message(k)) for k in range(store.num_messages())]


def run_until(graph, condition):
    graph.start()
    try:
        wait_until(condition, 10)
    finally:
        graph.stop()
        finish(graph)


def through_tagged_stream_to_pdu(sender, port, messages, count):
    graph, store = gr.top_block(), blocks.message_debug()
    to_pdus = pdu.tagged_stream_to_pdu(gr.types.complex_t, "packet_len")
    graph.connect(sender, to_pdus)
    graph.msg_connect(to_pdus, "pdus", store, "store")
    post(sender, port, messages)
    run_until(graph, lambda: store.num_messages() >= count)
    return stored(store)


@pytest.mark.parametrize(("sample_rate", "gap"), [(4e6, 768), (4e6, 0), (16e6, 5000)])
def test_tagged_stream_to_pdu_takes_frames_of_every_size(sample_rate, gap):
    payloads = [np.random.default_rng(size).bytes(size) for size in (20, 125, 0, 60, 125, 125, 1)] * 2
    sender = wbanchan.oqpsk_tx(sample_rate, gap, idle_zeros=False)
    packets = through_tagged_stream_to_pdu(sender, "pdus", map(message, payloads), len(payloads))
    for payload, (facts, samples) in zip(payloads, packets, strict=True):
        burst = sender.radio.transmit(payload)
        assert np.array_equal(samples, np.pad(burst, (0, gap))) and facts == {"burst_len": len(burst)}


def test_tagged_stream_to_pdu_takes_preambles():
    sender = wbanchan.hrp_tx(repeat=False, idle_zeros=False)
    triggers = [pmt.PMT_T, pmt.cons(pmt.intern("pressed"), pmt.PMT_T), pmt.to_pmt({"name": "x"}), message(name="y")]
    packets = through_tagged_stream_to_pdu(sender, "trigger", triggers, 4)
    assert [facts.get("name") for facts, _ in packets] == [None, None, "x", "y"]
    assert all(np.array_equal(samples, np.pad(sender.radio.preamble(), (0, 26848))) for _, samples in packets)


def test_tagged_stream_to_pdu_takes_repeated_preambles():
    packets = through_tagged_stream_to_pdu(wbanchan.hrp_tx(sync_symbols=16), "trigger", [], 3)
    assert {len(samples) for _, samples in packets} == {24 * 1016 + 26848}


class SentBurst(NamedTuple):
    time: tuple[int, float] | None
    samples: np.ndarray


def as_a_usrp_sink_would_send(sink):
    """Apply the rules of a USRP Sink with the length tag packet_len to a vector sink's samples and tags.

    It drops samples outside a packet, cuts a packet short at the next one's tag, and reads tx_time only as a tuple.
    """
    samples, bursts, end = samples_of(sink), [], 0
    times = {each.offset: each.value for each in sink.tags() if str(each.key) == "tx_time"}
    for offset, _, length in tags_of(sink, "packet_len"):
        assert offset == end, "the sink would print tG or tP"
        end, time = offset + length, None
        if offset in times:
            value = times.pop(offset)
            time = pmt.to_uint64(pmt.tuple_ref(value, 0)), pmt.to_double(pmt.tuple_ref(value, 1))
        bursts.append(SentBurst(time, samples[offset:end]))
    assert end == len(samples) and not times
    return bursts


def send(sender, port, messages, samples):
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    graph.connect(sender, sink)
    post(sender, port, messages)
    run_until(graph, lambda: sink.nitems_read(0) >= samples)
    return sink


@pytest.mark.parametrize("kind", ["oqpsk", "hrp"])
def test_a_usrp_sink_gets_each_burst_with_its_time(kind, caplog):
    if kind == "oqpsk":
        sender, port = wbanchan.oqpsk_tx(gap_samples=10, idle_zeros=False), "pdus"
        burst = sender.radio.transmit(b"beat")
    else:
        sender, port = wbanchan.hrp_tx(sync_symbols=16, gap_samples=10, repeat=False, idle_zeros=False), "trigger"
        burst = sender.radio.preamble()
    facts = [{"tx_time": (5, 0.1)}, {"tx_time": "soon"}, {"tx_time": -1.0}, {"tx_time": 3600.25}, {"packet_len": 4}]
    messages = [message(b"beat", **each) for each in [*facts, {"tx_time": (1_700_000_000, 1e-9)}]]
    bursts = as_a_usrp_sink_would_send(send(sender, port, messages, 4 * (len(burst) + 10)))
    assert [each.time for each in bursts] == [(5, 0.1), (3600, 0.25), None, (1_700_000_000, 1e-9)]
    assert all(np.array_equal(each.samples, np.pad(burst, (0, 10))) for each in bursts)
    assert caplog.text.count("its tx_time must be") == 2


def test_the_tags_are_those_of_pdu_to_tagged_stream():
    facts, burst = {"tx_time": (7, 0.5), "tx_freq": 2.45e9}, wb.OqpskRadio().transmit(b"beat")
    samples = pmt.cons(pmt.to_pmt(facts), pmt.init_c32vector(len(burst), burst.tolist()))
    stock = send(pdu.pdu_to_tagged_stream(gr.types.complex_t, "packet_len"), "pdus", [samples] * 2, 2 * len(burst))
    sender = wbanchan.oqpsk_tx(gap_samples=0, idle_zeros=False)
    ours = send(sender, "pdus", [message(b"beat", **facts)] * 2, 2 * len(burst))
    assert [row for row in tags_of(ours) if row[1] != "burst_len"] == tags_of(stock) != []


def test_timed_frames_move_a_channels_clock_by_an_hour_and_a_day():
    graph, store = gr.top_block(), blocks.message_debug()
    sender, receiver = wbanchan.oqpsk_tx(idle_zeros=False), wbanchan.oqpsk_rx()
    channel = wbanchan.tdl_fading(sample_rate=4e6, profile="flat", doppler_hz=1, seed=1)
    graph.connect(sender, channel, receiver)
    graph.msg_connect(receiver, "pdus", store, "store")
    post(sender, "pdus", [message(b"beat", tx_time=(seconds, 0.0)) for seconds in (0, 3600, DAY_S)])
    run_until(graph, lambda: store.num_messages() == 3)
    for seconds, (facts, _) in zip((0, 3600, DAY_S), stored(store)):
        taps = channel.impulse_response(round(seconds * 4e6) + 1000)
        assert facts["level_dbfs"] == pytest.approx(20 * np.log10(abs(taps.sum())), abs=0.1)


def test_a_time_amid_idle_zeros_is_named_once(caplog):
    graph, sender = gr.top_block(), wbanchan.oqpsk_tx()
    graph.connect(sender, blocks.null_sink(8))
    post(sender, "pdus", [message(tx_time=1.0), message(tx_time=2.0), message(bytes(200))])
    run_until(graph, lambda: "refused a PDU" in caplog.text)
    assert caplog.text.count("idle_zeros=False") == 1


def test_a_restart_begins_with_a_whole_packet():
    sender = wbanchan.hrp_tx(sync_symbols=16, gap_samples=2**25)
    for _ in range(2):
        graph, sink = gr.top_block(), blocks.vector_sink_c()
        graph.connect(sender, blocks.head(8, 1000), sink)
        graph.run()
        graph.disconnect_all()
        assert [row[0] for row in tags_of(sink, "packet_len")] == [0]


@pytest.mark.parametrize("pdus", [False, True])
def test_pdus_may_include_the_check_sequence(pdus, caplog):
    good = [each + check_sequence(each) for each in (wb.OqpskRadio.data_frame(b"beat"), bytes(range(125)))]
    graph, store, failures = gr.top_block(), blocks.message_debug(), blocks.message_debug()
    sender = wbanchan.oqpsk_tx(pdus=pdus, with_check_sequence=True)
    receiver = wbanchan.oqpsk_rx(pdus=pdus, with_check_sequence=True)
    if pdus:
        graph.msg_connect(sender, "bursts", receiver, "bursts")
    else:
        graph.connect(sender, receiver)
    graph.msg_connect(receiver, "pdus", store, "store")
    graph.msg_connect(receiver, "failed", failures, "store")
    post(sender, "pdus", map(message, [b"1", bytes(128), b"a wrong check", *good]))
    run_until(graph, lambda: store.num_messages() == 2 and failures.num_messages() == 1)
    assert [bytes(octets) for _, octets in stored(store)] == good
    assert stored(failures) == [("failed_frames", 1)] and receiver.failed_frames() == 1
    assert caplog.text.count("2 to 127") == 2


def cut_then_whole(kind):
    """Return a receiver's class, samples that end with a second cut frame, and the place of the whole one."""
    if kind == "oqpsk":
        cut, whole = wb.OqpskRadio().transmit(bytes(range(100)))[:1920], wb.OqpskRadio().transmit(b"beat")
        return wbanchan.oqpsk_rx, np.concatenate([cut, whole, cut]), len(cut)
    whole = wb.HrpRadio().preamble()
    return wbanchan.hrp_rx, np.concatenate([whole[:30_000], whole, whole[:30_000]]), 30_000 + len(whole)


@pytest.mark.parametrize("kind", ["oqpsk", "hrp"])
def test_bursts_an_hour_and_a_day_in_keep_their_time_and_add_up_their_failures(kind):
    make, y, place = cut_then_whole(kind)
    graph, store, receiver = gr.top_block(), blocks.message_debug(), make(pdus=True)
    graph.msg_connect(receiver, "pdus", store, "store")
    starts, vector = [round(s * receiver.radio.sample_rate) for s in (3600, DAY_S)], y.tolist()
    bursts = [pmt.cons(pmt.to_pmt({"sample_index": n}), pmt.init_c32vector(len(y), vector)) for n in starts]
    post(receiver, "bursts", bursts)
    run_until(graph, lambda: store.num_messages() == 2 and receiver.failed_frames() == 4)
    places = [facts["sample_index"] - start for (facts, _), start in zip(stored(store), starts)]
    assert places == pytest.approx([place] * 2, abs=0.03)  # 1 cm, for HRP


@pytest.mark.parametrize("kind", ["oqpsk", "hrp"])
def test_a_frame_that_the_streams_end_cuts_short_is_counted(kind):
    make, y, _ = cut_then_whole(kind)
    graph, receiver = gr.top_block(), make()
    graph.connect(blocks.vector_source_c(y.tolist()), receiver)
    graph.start()
    finish(graph)
    assert receiver.failed_frames() == 2
