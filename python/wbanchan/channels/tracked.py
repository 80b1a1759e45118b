"""The base of the channels that one track describes."""

from typing import TypeVar

import numpy as np

from ..dsp.filter import TrackFilter
from ..dsp.track import FLAT, EasedTrack, Event, Track, Window
from .base import Channel, sample_rate_setting

AnyTrackChannel = TypeVar("AnyTrackChannel", bound="TrackChannel")


class TrackChannel(Channel):
    sample_rate: float = sample_rate_setting()

    _track: Track
    _filter: TrackFilter
    _announced: Track | None = None

    def gain(self, start: int, count: int) -> np.ndarray:
        """The gain applied at the centre of the band, on the first link, for `count` output samples from `start`."""
        gains, done = np.empty(count, np.complex64), 0
        while done < count:
            window = self.window(start + done, count - done)
            samples = np.arange(start + done, min(start + count, window.knots[-1]))
            sums = window.at(window.knots[: len(window.taps)])[:, :1, :1].sum(axis=-1, keepdims=True)
            gains[done : done + len(samples)] = Window(window.knots, sums, window.positions[:1]).at(samples).ravel()
            done += len(samples)
        return gains

    def window(self, n: int, ahead: int = 0) -> Window:
        """The taps around sample n, without the zeros between far echoes."""
        return self._filter.window(self._track, n, ahead)

    def knots(self) -> tuple[int, tuple[int, ...]]:
        """For a filter that reads the taps at knots of its own: their spacing, or 0 if the taps hold still, and the
        samples where a live change bends them besides."""
        return getattr(self._track, "spacing", 0), getattr(self._track, "corners", ())

    @property
    def longest_tap(self) -> int:
        return int(getattr(self._track, "positions", FLAT)[-1])

    def _eased_into(self, track: Track, old: Track, seconds: float, least: int = 1) -> Track:
        if not self._index:
            return track
        length = max(round(seconds * self._values["sample_rate"]), least)
        return EasedTrack(self._filter.window(old, self._index), track, self._index, length)

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        if len(x) > 1 and self.num_tx is None:  # a plain gain, which every antenna meets alike
            for row in range(1, len(x)):
                self._filter.run(self._track, self._index, x[row : row + 1], out[row : row + 1], 0, x.shape[1])
            x, out = x[:1], out[:1]
        events = self._filter.run(self._track, self._index, x, out, 0, x.shape[1])
        if self._announced is not self._track:
            self._announced = self._track
            if not events or events[0].sample_index > self._index:
                events = self._present_state() + events
        return events

    def _present_state(self) -> list[Event]:
        """What a listener must hear at the start, after a jump of the clock and after a live change."""
        return []

    def _response(self, n: int) -> np.ndarray:
        return self.window(n).response(n)

    def _reach(self, start: int, stop: int) -> int:
        return int(self.window(stop).positions[-1]) if self.delay_samples else 0

    def _twin(self: AnyTrackChannel) -> AnyTrackChannel:
        twin = super()._twin()
        twin._filter = self._filter.another()
        return twin

    def _forget(self) -> None:
        self._filter.forget()
        self._announce()

    def _announce(self) -> None:
        self._announced = None
