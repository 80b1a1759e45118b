"""Bursts at their own times: tagged in a stream, and as PDUs."""

import numpy as np
import pmt
import pytest

import wbanchan as wb
from gnuradio import blocks, gr, wbanchan
from helpers import error_db, finish, noise, run_blocks, samples_of, tag, tags_of, time_tag, wait_until

EVA = {"sample_rate": 1e6, "profile": "eva", "doppler_hz": 100, "seed": 1}


@pytest.mark.parametrize("key", ["tx_time", "rx_time"])
def test_timed_bursts_meet_the_channel_of_their_time_and_keep_their_last_samples(key):
    packets, block = noise(300, 40), wbanchan.tdl_fading(**EVA)
    tags = [time_tag(300 * k, 1_700_000_000 + k // 20, k % 20 * 0.05, key) for k in range(40)]
    (sink,) = run_blocks(block, np.append(packets, np.zeros(16)), tags=tags, most_items=1000)
    wanted = [wb.TdlChannel(**EVA).process_burst(packet, 50_000 * k)[16:316] for k, packet in enumerate(packets)]
    assert error_db(samples_of(sink)[16:], np.ravel(wanted)) < -100
    assert [row[0] for row in tags_of(sink, key)] == list(range(16, 12_000, 300))


def test_tx_time_may_be_left_alone_or_come_beside_rx_time():
    tags = [time_tag(at, 5 + more, at * 1e-3, key) for at in (0, 100) for more, key in ((0, "rx_time"), (2, "tx_time"))]
    both, neither = wbanchan.tdl_fading(**EVA), wbanchan.tdl_fading(follow_rx_time=False, follow_tx_time=False, **EVA)
    for block in (both, neither):
        run_blocks(block, noise(200), tags=tags)
    assert (both.channel.sample_index, neither.channel.sample_index) == (100_100, 200)


def pdu(x, **facts):
    return pmt.cons(pmt.to_pmt(facts) if facts else pmt.make_dict(), pmt.init_c32vector(x.size, x.ravel().tolist()))


def run_pdus(chain, messages, count):
    graph, store = gr.top_block(), blocks.message_debug()
    for block, (after, port) in zip(chain, [*((each, "pdus") for each in chain[1:]), (store, "store")]):
        graph.msg_connect(block, "pdus", after, port)
    graph.start()
    for message in messages:
        chain[0].to_basic_block()._post(pmt.intern("pdus"), message)
    wait_until(lambda: store.num_messages() == count)
    graph.stop()
    finish(graph)
    return [pmt.to_python(store.get_message(k)) for k in range(count)]


def test_pdus_in_any_order_through_two_blocks():
    x = noise(200, 2)
    chain = [wbanchan.tdl_fading(pdus=True, num_tx=2, **EVA), wbanchan.awgn(pdus=True, seed=1)]
    times = [{"tx_time": (7, 0.5), "mine": "kept"}, {"tx_time": 3607.5}, {"sample_index": 100}, {}]
    answers = run_pdus(chain, [pdu(x, **facts) for facts in times], 4)
    by_hand = wb.Chain([wb.TdlChannel(num_tx=2, **EVA), wb.Awgn(seed=1)])
    for (facts, y), start in zip(answers, (0, 3_600_000_000, 100, 3_600_000_200)):
        assert (facts["sample_index"], facts["delay_samples"]) == (start, 16)
        assert error_db(y, by_hand.process_burst(x, start)) < -100
    assert answers[0][0]["mine"] == "kept" and answers[0][0]["tx_time"] == (7, 0.5)


def test_each_pdu_is_a_packet_and_bad_ones_are_refused_by_name(caplog):
    block, x = wbanchan.uwb_channel(sample_rate=499.2e6, redraw_tag="packet_len", pdus=True, seed=1), np.ones(1)
    bad = [pdu(x, tx_time=0.5), pdu(x, tx_time=1.05), pdu(x, tx_time="soon"), pmt.PMT_T]
    answers = run_pdus([block], [pdu(x, tx_time=1.0), pdu(x, tx_time=1.1), *bad, pdu(x, tx_time=1.2)], 3)
    for index, (facts, y) in enumerate(answers):
        taps, truth = block.channel.realisation(index)
        assert facts["uwb_realisation"] == truth and error_db(y, taps[0, 0]) < -100
    assert all(
        cause in caplog.text for cause in ("before the first PDU's", "before the last one", "must be seconds", "a dict")
    )


def test_many_tags_on_two_antennas_come_out_once():
    block, tags = wbanchan.tdl_fading(num_tx=2, num_rx=2, **EVA), [tag(offset, "mark") for offset in range(10_000)]
    assert [len(sink.tags()) for sink in run_blocks(block, noise(10_016, 2), 2, tags)] == [10_000] * 2


@pytest.mark.filterwarnings("ignore:publish_rate_hz")
@pytest.mark.parametrize("costly", [{"block_len": 1}, {"block_len": 1, "publish_rate_hz": 1e6}])
def test_a_costly_channel_is_taken_in_short_calls(costly):
    """A whole buffer would be half a minute of work, with no stop and no command in between."""
    graph, block, sizes = gr.top_block(), wbanchan.uwb_channel(sample_rate=1e6, model="4a-cm8", seed=1), []
    graph.connect(blocks.vector_source_c([1], True), block, blocks.null_sink(8))
    graph.start()
    wait_until(lambda: block.channel.sample_index > 100_000)
    stream = block.stream
    block.update(**costly)
    block.stream = lambda *ports: (sizes.append((result := stream(*ports))[0]), result)[1]
    wait_until(lambda: len(sizes) > 3)
    graph.stop()
    finish(graph, 20)
    assert max(sizes) < 200
