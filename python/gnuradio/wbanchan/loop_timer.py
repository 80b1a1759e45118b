"""Timed transmission for a USRP loop."""

from fractions import Fraction
from typing import Any

import numpy as np
import pmt

from wbanchan.log import log
from wbanchan.settings import ANTENNAS, POSITIVE

from ._block import LastingBlock
from ._tags import RX_TIME, seconds_of, time_value

# In samples for each antenna. The buffer for the most in flight takes 512 MiB.
_MOST_IN_FLIGHT = 2**25
_SPARE = 2**17


class loop_timer(LastingBlock):
    """Turns rx_time into tx_time and burst tags, so that every sample is sent delay_s after it was received.

    After an overflow one zero sample ends the burst, and the next starts at its own time. Samples before the first
    rx_time have no time, and are dropped. `gaps` counts the overflows. No other tag passes, as UHD would obey some.
    """

    def __init__(self, sample_rate: float, delay_s: float = 0.05, num_antennas: int = 1) -> None:
        antennas = ANTENNAS("num_antennas", num_antennas)
        super().__init__(antennas, antennas)
        self._sample_rate = Fraction(POSITIVE("sample_rate", sample_rate))
        self._delay_s = Fraction(POSITIVE("delay_s", delay_s))
        self.gaps = 0
        self.finish()
        self.make_room_for_calls(sample_rate)
        self._make_room_for_the_delay()

    def _make_room_for_the_delay(self) -> None:
        """Ask for output buffers of twice the samples that are in flight.

        UHD's sink takes all that is waiting, up to a whole delay's worth, and frees none of it until the last sample is
        nearly due. As much again arrives meanwhile. With less room, the loop backs up and the receiver overflows.
        """
        in_flight = int(self._sample_rate * self._delay_s)
        if in_flight > _MOST_IN_FLIGHT:
            log.warning(
                "loop_timer: delay_s is %d samples, but the loop has room for a delay of %d; the receiver may overflow",
                in_flight,
                _MOST_IN_FLIGHT,
            )
        self.ask_for_output_buffers(2 * min(in_flight, _MOST_IN_FLIGHT) + _SPARE)

    def finish(self) -> None:
        self._next_time_s: Fraction | None = None  # when the next input sample was received; None between bursts

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        """Each call stops at the next time tag, so a tag is only ever met on the first sample."""
        first, count = self.nitems_read(0), len(inputs[0])
        tags = self.tags(0, count)
        times = {tag.offset - first: seconds_of(tag.value) for tag in tags if pmt.eq(tag.key, RX_TIME)}
        count = min([count, *filter(None, times)])
        time_s = times.get(0)
        if time_s is not None and self._next_time_s is None:
            self._tag("tx_sob", pmt.PMT_T)
            self._tag("tx_time", time_value(time_s + self._delay_s))
            self._next_time_s = time_s
        elif (
            time_s is not None
            and self._next_time_s is not None
            and abs(time_s - self._next_time_s) * self._sample_rate > 0.5
        ):
            log.warning("loop_timer: the receiver lost %.3g s; starting a new burst", time_s - self._next_time_s)
            self.gaps, self._next_time_s = self.gaps + 1, None
            self._tag("tx_eob", pmt.PMT_T)
            for out in outputs:
                out[0] = 0
            return 0, 1
        if self._next_time_s is None:
            return count, 0
        for x, out in zip(inputs, outputs):
            out[:count] = x[:count]
        self._next_time_s += count / self._sample_rate
        return count, count

    def _tag(self, key: str, value: Any) -> None:
        self.add_item_tag(0, self.nitems_written(0), pmt.intern(key), value, self.alias_pmt())  # UHD reads input 0 only
