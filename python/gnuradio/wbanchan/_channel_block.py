"""The base of the channel blocks: their settings, commands and the true-channel port."""

import threading
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
import pmt

from wbanchan.channels.base import Channel
from wbanchan.channels.configured import describe_keywords
from wbanchan.channels.pace import Pace
from wbanchan.channels.stages import FILE_SETTINGS, build
from wbanchan.doubts import collecting, warn
from wbanchan.dsp.track import Event
from wbanchan.log import log
from wbanchan.settings import ANTENNAS, NOT_NEGATIVE, Flag, Number, Setting, check_all

from . import _grc
from ._block import Block
from ._bursts import Bursts
from ._tags import Timeline, as_pmt, keywords_of, seconds_of

_COMMANDS, _TRUE_CHANNEL, _PDUS = map(pmt.intern, ("cmd", "channel", "pdus"))
_STACKED = 16384  # samples an antenna: few enough that the copies stay in the cache
_BUSY_PORT_HZ = 1e4

# fmt: off
BLOCK_SETTINGS = {
    "num_antennas": Setting(1, Number(1, 4096, whole=True), "Antennas", "An input and an output each."),
    "pdus": Setting(
        False, Flag(), "PDUs, not streams", "Bursts come and go on the pdus ports, timed by tx_time or sample_index."),
    "publish_rate_hz": Setting(
        0.0, NOT_NEGATIVE, "True channel rate (Hz)", "Messages on the channel port, per second of stream.", live=True),
    "follow_rx_time": Setting(
        True, Flag(), "Follow rx_time", "Advance the clock over the gap that a later rx_time tag shows.", rare=True),
    "follow_tx_time": Setting(
        True, Flag(), "Follow tx_time", "Advance the clock between bursts, as their tx_time shows.", rare=True),
    "buffer_items": Setting(
        None, Number(1, 2**22, whole=True), "Buffer (samples)",
        "Half of each buffer. By default 1 ms, within GNU Radio's own 4096 and 65536. Larger is faster, and slower to "
        "show a change behind a throttle.", rare=True),
}
# fmt: on


class ChannelBlock(Block):
    """Takes the keywords of its channel, and those of BLOCK_SETTINGS. `channel` is the channel itself."""

    KIND: ClassVar[str]
    GAIN_OUTPUT: ClassVar[bool] = False
    SETTINGS: ClassVar[dict[str, Setting]]
    PURPOSE: ClassVar[str]
    _build: Any = staticmethod(build)

    def __init_subclass__(cls) -> None:
        kind = _grc.CLASSES[cls.KIND]
        cls.SETTINGS, cls.PURPOSE = {**kind.SETTINGS, **FILE_SETTINGS.get(cls.KIND, {}), **BLOCK_SETTINGS}, kind.PURPOSE
        describe_keywords(
            cls, cls.__doc__ or cls.PURPOSE, cls.SETTINGS, positional=bool({"name", "link_file"} & cls.SETTINGS.keys())
        )
        for name, declared in cls.SETTINGS.items():
            if declared.live:
                setattr(cls, f"set_{name}", _setter(name, declared))

    def __init__(self, **settings: Any) -> None:
        own = {name: settings.pop(name, declared.default) for name, declared in BLOCK_SETTINGS.items()}
        own = check_all(type(self).__name__, BLOCK_SETTINGS, own)
        channel = self._build(self.KIND, **settings)
        if channel.num_tx and own["num_antennas"] not in (1, channel.num_tx):
            raise ValueError(f"num_antennas does not fit: this channel has {channel.num_tx} inputs of its own")
        num_tx = channel.num_tx or ANTENNAS("num_antennas", own["num_antennas"])
        num_rx = channel.num_rx or num_tx
        super().__init__(*((0, 0) if own["pdus"] else (num_tx, num_rx, self.GAIN_OUTPUT)))
        self.channel: Channel = channel
        self._num_rx, self._sample_rate = num_rx, getattr(channel, "sample_rate", None)
        self._publish_interval = self._interval_for(own["publish_rate_hz"])
        self._timelines = {key: Timeline() for key in ("rx_time", "tx_time") if own[f"follow_{key}"]}
        self._tagged_rate: float | None = None  # from rx_rate, for a channel that has no rate of its own
        self._pace = Pace(2**22)
        self._lock = threading.Lock()  # GRC's callbacks come from another thread
        # Each port has its own buffer, and the kernels take all antennas in one array.
        self._stacks = [np.empty((rows, _STACKED), np.complex64) for rows in (num_tx, num_rx) if num_tx * num_rx > 1]
        self.message_port_register_in(_COMMANDS)
        self.message_port_register_out(_TRUE_CHANNEL)
        self.set_msg_handler(_COMMANDS, self.handle_command)
        if own["pdus"]:
            self._bursts, self._published_to = Bursts(channel, num_tx, own["follow_tx_time"]), 0
            self.message_port_register_in(_PDUS)
            self.message_port_register_out(_PDUS)
            self.set_msg_handler(_PDUS, self.handle_pdu)
        else:
            self.make_room_for_calls(self._sample_rate, own["buffer_items"])

    @classmethod
    def from_grc(cls, **settings: Any) -> "ChannelBlock":
        """GRC passes its hidden parameters too, so that they are ready when a menu changes. They need no warning."""
        with collecting() as doubts:
            block = cls(**_grc.with_a_distance(cls.KIND, settings))
        for doubt in doubts:
            if not doubt.idle_setting or _grc.was_chosen(cls.SETTINGS, doubt.idle_setting, settings):
                warn(*doubt)
        return block

    @property
    def delay_samples(self) -> int:
        return self.channel.delay_samples

    def impulse_response(self, n: int | None = None) -> np.ndarray:
        """The true taps at output sample n, by default the next: (num_rx, num_tx, taps)."""
        with self._lock:
            return self.channel.impulse_response(n)

    def update(self, /, **changes: Any) -> None:
        """A live change, from any thread. A refusal raises ValueError."""
        interval = self._interval_for(changes.pop("publish_rate_hz")) if "publish_rate_hz" in changes else None
        with self._lock:
            self.channel.update(**changes)
            self._publish_interval = self._publish_interval if interval is None else interval
            self._pace.restart()

    def handle_command(self, message: Any) -> None:
        try:
            self.update(**keywords_of(message))
        except Exception as error:  # an exception would end this block's thread
            log.error("%s refused a command: %s", type(self).__name__, error)

    def handle_pdu(self, message: Any) -> None:
        try:
            with self._lock:
                start, answer = self._bursts.pass_through(message)
                if self._publish_interval and start >= self._published_to:
                    self._publish(start, 0)
                    self._published_to = start + self._publish_interval
            self.message_port_pub(_PDUS, answer)
        except Exception as error:
            log.error("%s refused a PDU: %s", type(self).__name__, error)

    def _interval_for(self, publish_rate_hz: Any) -> int:
        rate_hz = NOT_NEGATIVE("publish_rate_hz", publish_rate_hz)
        if rate_hz and not self._sample_rate:
            raise ValueError("publish_rate_hz does not apply to a stage without a sample_rate")
        if rate_hz > _BUSY_PORT_HZ and self._sample_rate <= _BUSY_PORT_HZ * rate_hz:
            warn(f"publish_rate_hz={rate_hz:g} costs far more than the channel, and messages may pile up downstream")
        return max(round(self._sample_rate / rate_hz), 1) if rate_hz and self._sample_rate else 0

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        with self._lock:
            count, done = self._pace.begin(len(inputs[0])), 0
            tags = [self.tags(port, count) for port in range(len(inputs))]
            if any(tags):
                first = self.nitems_read(0)
                for key, tag in self._forward(tags):
                    if key in self._timelines or key == self.channel.trigger_tag:
                        self._run(inputs, outputs, done, done := tag.offset - first)
                        self._obey(key, tag.value)
            self._run(inputs, outputs, done, count)
            self._pace.end(count)
        return count, count

    def _forward(self, tags: list[list[Any]]) -> list[tuple[str, Any]]:
        """Move tags with the delay. An output gets those of its own input, and where the antennas mix also any that
        only another input has; so rx_time, which comes on every input, stays single. Returns them all, by key."""
        keyed = [[((tag.offset, pmt.write_string(tag.key)), tag) for tag in own] for own in tags]
        places, merged, seen = [{place for place, _ in own} for own in keyed], [], set()
        for own, own_places in zip(keyed, places):
            merged += [each for each in own if each[0] not in seen]
            seen |= own_places
        for port in range(self._num_rx):
            own, own_places = (keyed[port], places[port]) if port < len(tags) else ([], set())
            for _, tag in own + [each for each in merged if self.channel.num_tx and each[0] not in own_places]:
                self.add_item_tag(port, tag.offset + self.channel.delay_samples, tag.key, tag.value, tag.srcid)
        for (_, key), tag in merged:
            if key == "rx_rate" and pmt.is_real(tag.value) and 0 < pmt.to_double(tag.value) < np.inf:
                self._tagged_rate = pmt.to_double(tag.value)
        return [
            (key, tag)
            for (_, key), tag in sorted(merged, key=lambda each: (each[0][0], each[0][1] not in self._timelines))
        ]

    def _obey(self, key: str, value: Any) -> None:
        if key in self._timelines and (sample_rate := self._sample_rate or self._tagged_rate):
            if (seconds := seconds_of(value)) is None:
                log.warning("%s: this %s is no time: %.60s", type(self).__name__, key, value)
            elif gap := self._timelines[key].gap(seconds, self.channel.sample_index, sample_rate):
                self.channel.skip(gap)
        self.channel.trigger(key)

    def _run(self, inputs: list[np.ndarray], outputs: list[np.ndarray], start: int, stop: int) -> None:
        channel = self.channel
        for at in range(start, stop, _STACKED if self._stacks else 2**30):
            n, end = channel.sample_index, min(at + _STACKED, stop) if self._stacks else stop
            if self._stacks:
                x, y = (stack.reshape(-1)[: len(stack) * (end - at)].reshape(-1, end - at) for stack in self._stacks)
                for row, samples in zip(x, inputs):
                    row[:] = samples[at:end]
                channel.process(x, out=y if self._num_rx > 1 else y[0])
                for row, samples in zip(y, outputs):
                    samples[at:end] = row
            else:
                channel.process(inputs[0][at:end], out=outputs[0][at:end])
            if len(outputs) > self._num_rx:
                outputs[-1][at:end] = channel.gain(n, end - at)  # type: ignore[attr-defined]
            if (events := channel.events) or self._publish_interval:
                self._tell(events, n, end - at, self.nitems_read(0) + at - n, len(outputs))

    def _tell(self, events: list[Event], n: int, count: int, to_offset: int, ports: int) -> None:
        """Tag the events of the samples from n on, and publish their responses."""
        for event in events:
            key, value, source = pmt.intern(event.key), as_pmt(event.value), self.alias_pmt()
            for port in range(ports):
                self.add_item_tag(port, event.sample_index + to_offset, key, value, source)
        if self._publish_interval:
            for due in range(n + -n % self._publish_interval, n + count, self._publish_interval):
                self._publish(due, due + to_offset)

    def _publish(self, n: int, offset: int) -> None:
        taps = self.channel.impulse_response(n)
        facts = dict(zip(("num_rx", "num_tx", "num_taps"), taps.shape), sample_index=n, offset=offset)
        self.message_port_pub(
            _TRUE_CHANNEL, pmt.cons(as_pmt(facts), pmt.init_c32vector(taps.size, taps.ravel().tolist()))
        )


def _setter(name: str, declared: Setting) -> Callable[[ChannelBlock, Any], None]:
    def set_value(self: ChannelBlock, value: Any) -> None:
        try:
            self.update(**{name: value})
        except ValueError as error:  # an exception in a Qt slot would end the program
            log.error("%s keeps its settings: %s", type(self).__name__, error)

    set_value.__name__, set_value.__doc__ = f"set_{name}", f"{declared.summary()[2]} A refusal is logged."
    return set_value
