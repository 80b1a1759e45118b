"""The base of the channel blocks: streaming, tags, commands and the true-channel port."""

import threading
import warnings
from collections.abc import Callable
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np
import pmt

from wbanchan.channels.base import Channel
from wbanchan.channels.kinds import KINDS
from wbanchan.channels.stages import build
from wbanchan.settings import ANTENNAS, NOT_NEGATIVE, Flag, Number, Setting, check_all

from ._block import Block, log
from ._tags import RX_RATE, RX_TIME, keywords_of, same_tag, seconds_of

_COMMANDS, _TRUE_CHANNEL = pmt.intern("cmd"), pmt.intern("channel")
_STACKED = 16384  # samples an antenna: few enough that the copies stay in the cache

# fmt: off
BLOCK_SETTINGS = {
    "num_antennas": Setting(1, ANTENNAS, "Antennas", "An input and an output each."),
    "publish_rate_hz": Setting(
        0.0, NOT_NEGATIVE, "True channel rate (Hz)", "Messages on the channel port, per second of stream.", live=True),
    "follow_rx_time": Setting(
        True, Flag(), "Follow rx_time", "Advance the clock over the gap that a later rx_time tag shows.", rare=True),
    "buffer_items": Setting(
        None, Number(1, 2**22, whole=True), "Buffer (samples)",
        "By default 0.25 s, within 16384 to 262144. Small answers a slider sooner if a throttle is downstream.",
        rare=True),
}
# fmt: on


class ChannelBlock(Block):
    """Takes the keywords of its channel, and those of BLOCK_SETTINGS. `channel` is the channel itself."""

    KIND: ClassVar[str]
    GAIN_OUTPUT: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        cls.__doc__ = cls.__doc__ or KINDS[cls.KIND].__doc__
        for name, declared in {**KINDS[cls.KIND].SETTINGS, **BLOCK_SETTINGS}.items():
            if declared.live:
                setattr(cls, f"set_{name}", _setter(name))

    def __init__(self, **settings: Any) -> None:
        own = {name: settings.pop(name, declared.default) for name, declared in BLOCK_SETTINGS.items()}
        own = check_all(type(self).__name__, BLOCK_SETTINGS, own)
        channel = build(self.KIND, **settings)
        if channel.num_tx and own["num_antennas"] != 1:
            raise ValueError(f"num_antennas does not apply here: this channel has {channel.num_tx} inputs of its own")
        num_tx, num_rx = channel.num_tx or own["num_antennas"], channel.num_rx or own["num_antennas"]
        sample_rate = channel.settings.get("sample_rate")
        buffer_items = own["buffer_items"] or int(np.clip((sample_rate or 1e6) / 4, 2**14, 2**18))
        super().__init__(num_tx, num_rx, self.GAIN_OUTPUT, buffer_items)
        self.channel: Channel = channel
        self._num_rx, self._follow_rx_time = num_rx, own["follow_rx_time"]
        self._sample_rate: float | None = sample_rate
        self._publish_interval = self._interval_for(own["publish_rate_hz"])
        self._time_at_zero: Fraction | None = None
        self._lock = threading.Lock()  # GRC's callbacks come from another thread
        # Each port has its own buffer, and the kernels take all antennas in one array.
        self._stacks = [np.empty((rows, _STACKED), np.complex64) for rows in (num_tx, num_rx) if num_tx * num_rx > 1]
        self.message_port_register_in(_COMMANDS)
        self.message_port_register_out(_TRUE_CHANNEL)
        self.set_msg_handler(_COMMANDS, self.handle_command)

    @classmethod
    def from_grc(cls, **settings: Any) -> "ChannelBlock":
        """GRC passes its hidden parameters too, so that they are ready when a menu changes. They need no warning."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".* has no effect with ")
            return cls(**settings)

    @property
    def delay_samples(self) -> int:
        return self.channel.delay_samples

    def impulse_response(self, n: int | None = None) -> np.ndarray:
        with self._lock:
            return self.channel.impulse_response(n)

    def update(self, **changes: Any) -> None:
        """A live change, from any thread. A refusal raises ValueError."""
        interval = self._interval_for(changes.pop("publish_rate_hz")) if "publish_rate_hz" in changes else None
        with self._lock:
            self.channel.update(**changes)
            self._publish_interval = self._publish_interval if interval is None else interval

    def handle_command(self, message: Any) -> None:
        try:
            self.update(**keywords_of(message))
        except Exception as error:  # an exception would end this block's thread
            log.error("%s refused a command: %s", type(self).__name__, error)

    def _interval_for(self, publish_rate_hz: Any) -> int:
        rate_hz = NOT_NEGATIVE("publish_rate_hz", publish_rate_hz)
        if rate_hz and not self._sample_rate:
            raise ValueError("publish_rate_hz does not apply to noise, which has no impulse response")
        return max(round(self._sample_rate / rate_hz), 1) if rate_hz and self._sample_rate else 0

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        count, first = len(inputs[0]), self.gateway.nitems_read(0)
        tags = [self.tags(port, count) for port in range(len(inputs))]
        with self._lock:
            done = 0
            for tag in self._forward(tags) if any(tags) else ():
                key = pmt.write_string(tag.key)
                if key in ("rx_time", self.channel.trigger_tag):
                    self._run(inputs, outputs, first, done, tag.offset - first)
                    done = tag.offset - first
                    self._obey(tag, key, tags[0])
            self._run(inputs, outputs, first, done, count)
        return count, count

    def _forward(self, tags: list[list[Any]]) -> list[Any]:
        """Move tags with the delay. An output gets those of its own input, and where the antennas mix also any that
        only another input has; so rx_time, which comes on every input, stays single."""
        merged = tags[0]
        for others in tags[1:]:
            merged = merged + [tag for tag in others if not any(same_tag(tag, known) for known in merged)]
        for port in range(self._num_rx):
            own = tags[port] if port < len(tags) else []
            shared = (
                [tag for tag in merged if not any(same_tag(tag, known) for known in own)] if own is not merged else []
            )
            for tag in own + (shared if self.channel.num_tx else []):
                self.gateway.add_item_tag(port, tag.offset + self.channel.delay_samples, tag.key, tag.value, tag.srcid)
        return sorted(merged, key=lambda tag: tag.offset)

    def _obey(self, tag: Any, key: str, neighbours: list[Any]) -> None:
        seconds = seconds_of(tag.value) if pmt.eq(tag.key, RX_TIME) and self._follow_rx_time else None
        rates = [
            pmt.to_double(each.value) for each in neighbours if pmt.eq(each.key, RX_RATE) and pmt.is_real(each.value)
        ]
        sample_rate = self._sample_rate or (rates[0] if rates else None)
        if seconds is not None and sample_rate:
            if self._time_at_zero is not None:
                due = round((seconds - self._time_at_zero) * Fraction(sample_rate))
                if self.channel.sample_index < due < 2**60:
                    self.channel.seek(due)
            self._time_at_zero = seconds - self.channel.sample_index / Fraction(sample_rate)
        self.channel.trigger(key)

    def _run(self, inputs: list[np.ndarray], outputs: list[np.ndarray], first: int, start: int, stop: int) -> None:
        step = _STACKED if self._stacks else max(stop - start, 1)
        for at in range(start, stop, step):
            self._run_piece(inputs, outputs, first, at, min(at + step, stop))

    def _run_piece(
        self, inputs: list[np.ndarray], outputs: list[np.ndarray], first: int, start: int, stop: int
    ) -> None:
        channel, n, count = self.channel, self.channel.sample_index, stop - start
        if self._stacks:
            x, y = (stack.reshape(-1)[: len(stack) * count].reshape(-1, count) for stack in self._stacks)
            for row, samples in zip(x, inputs):
                row[:] = samples[start:stop]
            channel.process(x, out=y if self._num_rx > 1 else y[0])
            for row, samples in zip(y, outputs):
                samples[start:stop] = row
        else:
            channel.process(inputs[0][start:stop], out=outputs[0][start:stop])
        if len(outputs) > self._num_rx:
            outputs[-1][start:stop] = channel.gain(n, count)  # type: ignore[attr-defined]
        to_offset = first + start - n
        for event in channel.events:
            key, value = pmt.intern(event.key), pmt.to_pmt(event.value)
            for port in range(len(outputs)):
                self.gateway.add_item_tag(port, event.sample_index + to_offset, key, value, self.gateway.alias_pmt())
        if self._publish_interval:
            for due in range(n + -n % self._publish_interval, n + count, self._publish_interval):
                self._publish(due, due + to_offset)

    def _publish(self, n: int, offset: int) -> None:
        taps = self.channel.impulse_response(n)
        facts = dict(zip(("num_rx", "num_tx", "num_taps"), taps.shape), sample_index=n, offset=offset)
        self.message_port_pub(
            _TRUE_CHANNEL, pmt.cons(pmt.to_pmt(facts), pmt.init_c32vector(taps.size, taps.ravel().tolist()))
        )


def _setter(name: str) -> Callable[[ChannelBlock, Any], None]:
    def set_value(self: ChannelBlock, value: Any) -> None:
        """For GRC's callbacks. A refusal is logged, because an exception in a Qt slot would end the program."""
        try:
            self.update(**{name: value})
        except ValueError as error:
            log.error("%s keeps its settings: %s", type(self).__name__, error)

    return set_value
