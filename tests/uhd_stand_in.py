"""Stand-ins for gr-uhd's source and sink, so that no test looks for a radio.

They do what the real blocks were seen to do:

- The source waits 0.1 s for samples. If none comes it returns nothing, and GNU Radio then lets it sleep.
- The radio keeps few samples for a source that is not reading. It drops the rest, which is an overflow.
- The sink takes all that waits for it in one blocking send, and frees none of it until the radio has queued the last.

The radio's clock counts samples, and does not follow the wall clock. It runs only as fast as the host keeps up, so a
busy machine causes no overflow. What does cause one is a source that sleeps, or a loop that has no room left.
"""

import threading
import types
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
import pmt

from gnuradio import gr
from helpers import time_tag

UPTIME_S = 1_700_000_000  # of the radio, when the flowgraph is built
RECEIVE_TIMEOUT_S = 0.1
PACKET = 2000  # samples
RECEIVE_BUFFER = 32_000  # samples, about a B210's
TRANSMIT_QUEUE = 32_000  # samples
STUCK_S = 20  # of the wall clock; a source that has read nothing for so long has no room, and is not just slow


class Radio:
    """The device that a source and a sink share. All its times are in samples of its clock.

    It hears `samples`, of shape (antennas, count). Half-way through them, `gap` samples of time are lost, as if the
    transport had failed.
    """

    def __init__(self, samples, sample_rate, gap=0):
        self.samples, self.sample_rate, self.gap = samples, int(sample_rate), gap
        self.changed = threading.Condition()  # guards all that follows
        self.now = UPTIME_S * self.sample_rate
        self.send_until = 0  # the time at which the radio will have sent all that the sink has taken
        self.overflows = 0  # that the flowgraph caused
        self.keeps_pace_with_the_host = True

    def as_uhd_module(self):
        """Return a module that takes the place of `gnuradio.uhd`, and opens this radio."""
        uhd = types.ModuleType("gnuradio.uhd")
        uhd.usrp_source = lambda address, channels: Source(self, len(channels), address)
        uhd.usrp_sink = lambda address, channels, length_tag="": Sink(self, len(channels))
        uhd.stream_args = lambda channels, **_: channels
        uhd.time_spec, uhd.ALL_MBOARDS = float, -1
        return uhd


class _UsrpBlock(gr.sync_block):
    def _ignore(self, *_):
        pass

    set_samp_rate = set_center_freq = set_antenna = set_gain = _ignore


class Source(_UsrpBlock):
    """Reads the radio, and tags every antenna at the start and after each loss, as UHD does."""

    def __init__(self, radio, antennas, address=""):
        super().__init__("source", [], [np.complex64] * antennas)
        self._radio = radio
        self._clock_is_automatic = antennas > 1 and "master_clock_rate=" not in address
        self._next_time = radio.now  # when the next sample is heard
        self._tagged_time = None  # of the latest rx_time tag; None while a tag is owed
        self._given = 0
        self._sleep_ms = 250  # GNU Radio's default, for a source that returned nothing

    def set_blkd_input_timer_value(self, milliseconds):
        """Note the value too, because GNU Radio's getter cannot be called from Python."""
        self._sleep_ms = milliseconds
        self.gateway.set_blkd_input_timer_value(milliseconds)

    def get_time_now(self):
        return self._radio.now / self._radio.sample_rate

    def set_start_time(self, seconds):
        self._next_time = round(Fraction(seconds) * self._radio.sample_rate)

    def start(self):
        if self._clock_is_automatic:
            self._radio.now *= 2  # a B210 halves such a clock for two channels, and keeps its count of ticks
        return True

    def work(self, inputs, outputs):
        with self._radio.changed:
            count = self._receive(outputs)
            self._radio.changed.notify_all()
            return count

    def _receive(self, outputs):
        radio, total = self._radio, self._radio.samples.shape[1]
        if self._given == total:
            radio.keeps_pace_with_the_host = False
            return -1

        timeout = round(RECEIVE_TIMEOUT_S * radio.sample_rate)
        if self._next_time > radio.now + timeout:
            radio.now += timeout + self._sleep_ms * radio.sample_rate // 1000
            return 0

        if radio.now - self._next_time > RECEIVE_BUFFER:
            radio.overflows += 1
            self._next_time, self._tagged_time = radio.now, None
        if self._tagged_time is None:
            self._tag_the_time(len(outputs))

        radio.changed.wait_for(lambda: self._allowed() > 0, RECEIVE_TIMEOUT_S)
        next_stop = total // 2 if self._given < total // 2 else total
        count = min(len(outputs[0]), next_stop - self._given, self._allowed())
        for out, row in zip(outputs, radio.samples):
            out[:count] = row[self._given : self._given + count]
        self._given += count
        self._next_time += count
        radio.now = max(radio.now, self._next_time)
        if count and radio.gap and self._given == total // 2:
            self._next_time, self._tagged_time = self._next_time + radio.gap, None
        return count

    def _allowed(self):
        """Return how far the clock may run before the transmitter runs dry. One packet may always start a burst."""
        return max(self._radio.send_until, self._tagged_time + PACKET) - self._next_time

    def _tag_the_time(self, antennas):
        rate = self._radio.sample_rate
        whole_s, rest = divmod(self._next_time, rate)
        for port in range(antennas):
            self.add_item_tag(port, time_tag(self._given, whole_s, rest / rate))
            self.add_item_tag(port, self._given, pmt.intern("rx_rate"), pmt.from_double(rate))
        self._tagged_time = self._next_time


@dataclass
class Burst:
    """What the sink was given from one `tx_sob` on."""

    time_s: Fraction
    sends: list[np.ndarray] = field(default_factory=list)  # each (antennas, count)
    ended: bool = False

    @property
    def samples(self):
        return np.concatenate(self.sends, axis=1)


class Sink(_UsrpBlock):
    """Keeps the bursts that it is given. It reads tags from input 0 only, as UHD does."""

    def __init__(self, radio, antennas):
        super().__init__("sink", [np.complex64] * antennas, [])
        self._radio = radio
        self.bursts = []
        self.faults = []  # an exception in `work` would only hang the flowgraph

    def work(self, inputs, outputs):
        first, count = self.nitems_read(0), len(inputs[0])
        tags = {(tag.offset - first, str(tag.key)): tag.value for tag in self.get_tags_in_window(0, 0, count)}
        for index, key in tags:  # a send never reaches into the next burst
            if key == "tx_eob":
                count = min(count, index + 1)
            elif index > 0:
                count = min(count, index)

        if (0, "tx_time") in tags and (0, "tx_sob") in tags:
            self._start_burst(*pmt.to_python(tags[0, "tx_time"]))
        if not self.bursts or self.bursts[-1].ended:
            self.faults.append(f"sample {first} is in no timed burst")
            return count
        self.bursts[-1].sends.append(np.array([row[:count] for row in inputs]))
        self.bursts[-1].ended = (count - 1, "tx_eob") in tags
        self._send(count)
        return count

    def _start_burst(self, whole_s, fraction_s):
        if self.bursts and not self.bursts[-1].ended:
            self.faults.append("a burst starts inside another")
        self.bursts.append(Burst(whole_s + Fraction(fraction_s)))
        with self._radio.changed:
            self._radio.send_until = round(self.bursts[-1].time_s * self._radio.sample_rate)

    def _send(self, count):
        """Block until the last of the samples fits the radio's queue."""
        radio = self._radio
        with radio.changed:
            radio.send_until += count
            radio.changed.notify_all()
            queued_at = radio.send_until - TRANSMIT_QUEUE
            while radio.keeps_pace_with_the_host and radio.now < queued_at:
                if not radio.changed.wait(STUCK_S):
                    radio.keeps_pace_with_the_host = False  # the loop is full, and a real clock does not wait
            radio.now = max(radio.now, queued_at)
