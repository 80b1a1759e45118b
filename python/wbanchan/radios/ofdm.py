"""GNU Radio's own OFDM modem, with numbered packets. GNU Radio is imported only when it is used."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

PACKET_BYTES = 96
GAP_SAMPLES = 80  # back to back, the receiver loses 7% of the packets even with no channel
PACKET_SAMPLES = GAP_SAMPLES + 12 * 80  # two sync words, the header, and nine symbols of payload and checksum
PAD_SAMPLES = 4000  # the receiver needs samples after a packet to let go of it

_LENGTH_TAG = "packet_len"


def random_packets(count: int, rng: np.random.Generator) -> np.ndarray:
    return rng.integers(0, 256, (count, PACKET_BYTES), np.uint8)


def connect_transmitter(graph: Any, packets: np.ndarray, gain: float | None = None) -> Any:
    """Returns the block whose output is the packets, each of unit mean power, then a little silence."""
    from gnuradio import blocks, digital, gr

    scaled = blocks.multiply_const_cc(gain or _unit_power_gain())
    graph.connect(
        blocks.vector_source_b(packets.ravel().tolist()),
        blocks.stream_to_tagged_stream(gr.sizeof_char, 1, PACKET_BYTES, _LENGTH_TAG),
        digital.ofdm_tx(packet_length_tag_key=_LENGTH_TAG, bps_payload=2),
        digital.burst_shaper_cc([], GAP_SAMPLES, 0, False, _LENGTH_TAG),
        scaled,
    )
    padded = blocks.stream_mux(gr.sizeof_gr_complex, [len(packets) * PACKET_SAMPLES, PAD_SAMPLES])
    graph.connect(scaled, blocks.tag_gate(gr.sizeof_gr_complex), (padded, 0))
    graph.connect(blocks.vector_source_c([0] * PAD_SAMPLES), (padded, 1))
    return padded


@functools.cache
def _unit_power_gain() -> float:
    """Measured, because the modem's QPSK payload is stronger than its preamble and header."""
    samples = modulate(random_packets(200, np.random.default_rng(0)), gain=1.0)[:-PAD_SAMPLES]
    return float(np.mean(abs(samples.reshape(-1, PACKET_SAMPLES)[:, GAP_SAMPLES:]) ** 2) ** -0.5)


def connect_receiver(graph: Any, source: Any) -> Any:
    """Returns the vector sink that collects the bytes of packets with a good checksum."""
    from gnuradio import blocks, digital

    sink = blocks.vector_sink_b()
    receiver = _quietly(lambda: digital.ofdm_rx(packet_length_tag_key="rx_len", bps_payload=2))
    graph.connect(source, receiver, sink)
    return sink


def _quietly(make: Callable[[], Any]) -> Any:
    """The receiver would print two lines for every header that a fade spoils."""
    from gnuradio import gr

    logs = gr.logging()
    level = logs.default_level()
    logs.set_default_level(gr.log_levels.warn)
    try:
        return make()
    finally:
        logs.set_default_level(level)


def count_received(packets: np.ndarray, sink: Any) -> int:
    received = bytes(sink.data())
    return sum(packet.tobytes() in received for packet in packets)


def modulate(packets: np.ndarray, gain: float | None = None) -> np.ndarray:
    from gnuradio import blocks, gr

    graph, sink = gr.top_block(), blocks.vector_sink_c()
    graph.connect(connect_transmitter(graph, packets, gain), sink)
    graph.run()
    return np.array(sink.data(), np.complex64)


def demodulate(samples: np.ndarray, packets: np.ndarray) -> int:
    """How many of the packets are in the samples."""
    from gnuradio import blocks, gr

    graph = gr.top_block()
    sink = connect_receiver(graph, blocks.vector_source_c(samples.tolist()))
    graph.run()
    return count_received(packets, sink)
