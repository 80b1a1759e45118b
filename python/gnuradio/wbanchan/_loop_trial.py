"""The USRP loop of the examples between stand-ins for the radio, to time this host. No device is opened."""

import time
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from gnuradio import blocks, gr
from wbanchan.channels.stages import Stage, build_chain
from wbanchan.seeds import generator

from ._block import Block
from ._channel_block import ChannelBlock
from ._tags import RX_TIME, time_value
from .limiter import limiter
from .loop_timer import loop_timer

LATE_SHARE = 0.001
_WARM_UP_S = 0.3
_MOST_IN_FLIGHT = 2**21  # samples; the timer's buffer holds twice as many
_LEVEL_DBFS, _SIGNAL_SAMPLES = -20, 2**16


class Trial(NamedTuple):
    rate_hz: float  # that came out
    needed_s: np.ndarray  # for each packet, the least delay with which it would have been in time

    @property
    def least_delay_s(self) -> float:
        return float(np.quantile(self.needed_s, 1 - LATE_SHARE, method="higher"))


class paced_source(Block):
    """Gives a packet of noise when its last sample is due. It never overflows: what is not taken waits."""

    def __init__(self, antennas: int, sample_rate: float, packet: int) -> None:
        super().__init__(0, antennas)
        self._packet_s, self._packet, self._sent = packet / sample_rate, packet, 0
        parts = generator(0, "loop").standard_normal(2 * _SIGNAL_SAMPLES, np.float32)
        self._signal = parts.view(np.complex64) * np.float32(10 ** (_LEVEL_DBFS / 20) / 2**0.5)
        self.began_s = 0.0

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        if not self._sent:
            self.began_s = time.perf_counter()
            for port in range(len(outputs)):
                self.add_item_tag(port, 0, RX_TIME, time_value(Fraction(0)))
        packets = self._sent // self._packet + 1
        if (early_s := self.began_s + packets * self._packet_s - time.perf_counter()) > 0:
            time.sleep(early_s)
        packets = max(packets, int((time.perf_counter() - self.began_s) / self._packet_s))
        count = min(packets * self._packet - self._sent, len(outputs[0]), _SIGNAL_SAMPLES)
        for out in outputs:
            out[:count] = self._signal[:count]
        self._sent += count
        return 0, count


class timing_sink(Block):
    """Notes when each run of samples arrives."""

    def __init__(self, antennas: int) -> None:
        super().__init__(antennas, 0)
        self.arrivals: list[tuple[float, int]] = []

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        self.arrivals.append((time.perf_counter(), len(inputs[0])))
        return len(inputs[0]), 0


def needed_delays_s(arrived_s: np.ndarray, counts: np.ndarray, sample_rate: float, packet: int) -> np.ndarray:
    """Sample k is received at k / sample_rate. A packet needs the delay of its latest sample, which is either its
    first or the first of a run."""
    firsts = counts.cumsum() - counts
    starts = np.arange(0, counts.sum(), packet)
    needed_s = arrived_s[firsts.searchsorted(starts, "right") - 1] - starts / sample_rate
    np.maximum.at(needed_s, firsts // packet, arrived_s - firsts / sample_rate)
    return needed_s


def run_trial(
    stages: Sequence[Stage], sample_rate: float, seconds: float, packet: int, copy: bool = False, paced: bool = True
) -> Trial:
    """With `copy`, GNU Radio's own block stands in each stage's place. Without `paced`, the source never waits."""
    chain, graph = build_chain(stages, sample_rate, seed=1), gr.top_block()
    antennas = chain.num_tx or 1
    source = paced_source(antennas, sample_rate if paced else 1e15, packet)
    ports: list[Any] = [(source, port) for port in range(antennas)]

    def through(block: Any, outputs: int) -> list[Any]:
        for number, port in enumerate(ports):
            graph.connect(port, (block, number))
        return [(block, number) for number in range(outputs)]

    classes = {each.KIND: each for each in ChannelBlock.__subclasses__()}
    for (kind, given), stage in zip(stages, chain.stages):
        if copy:
            ports = through(blocks.copy(gr.sizeof_gr_complex), len(ports))
        else:
            more: dict[str, Any] = {
                name: stage.settings[name] for name in ("sample_rate", "seed") if name in stage.settings
            }
            more |= {} if stage.num_tx else {"num_antennas": len(ports)}
            ports = through(classes[kind](**given | more), stage.num_rx or len(ports))
    clipper = limiter(num_antennas=len(ports))
    if copy:  # the buffers that the channel would have asked for
        for block in (source, clipper):
            block.make_room_for_calls(sample_rate)
    ports = through(clipper, len(ports))
    ports = through(loop_timer(sample_rate, min(0.05, _MOST_IN_FLIGHT / sample_rate), len(ports)), len(ports))
    through(sink := timing_sink(len(ports)), 0)
    graph.start()
    try:
        time.sleep(_WARM_UP_S + seconds)
    finally:
        ended_s = time.perf_counter()
        graph.stop()
        graph.wait()

    times_s, counts = np.array(sink.arrivals).reshape(-1, 2).T
    times_s, counts, ended_s = times_s - source.began_s, counts.astype(np.int64), ended_s - source.began_s
    rate_hz = counts[(times_s > _WARM_UP_S) & (times_s <= ended_s)].sum() / (ended_s - _WARM_UP_S)
    if not paced or not rate_hz:
        return Trial(rate_hz, np.full(1, np.inf))
    needed_s = needed_delays_s(times_s, counts, sample_rate, packet)[int(_WARM_UP_S * sample_rate / packet) :]
    return Trial(rate_hz, needed_s if len(needed_s) else np.full(1, np.inf))
