"""Paths whose delays and gains move."""

import reprlib
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from ..doubts import warn
from ..dsp.delay import FILTER_DELAY
from ..dsp.legs import Legs, at
from ..dsp.track import Clock
from ..models.dynamic import DYNAMIC_CASES, describe_case
from ..models.mimo import static_matrix
from ..models.paths import PathTable, by_link
from ..models.source import SPEED_OF_LIGHT_M_S
from ..models.tdl import DOPPLER_SPECTRA
from ..seeds import stream_key
from ..settings import (
    ANTENNAS,
    CARRIER_OR_0,
    NOT_NEGATIVE,
    RAMP_S,
    Array,
    Choice,
    refusal,
    setting,
    suggestion,
)
from ..tracks.paths import PathFading, path_tracks, table_legs
from ..tracks.stream import MovingStream
from .base import Offset, sample_rate_setting
from .moving import MovingChannel
from .tdl import TdlChannel

_FASTEST_M_S = 20e3  # twice an orbit's speed, and some
_ANTENNAS_TEXT = "By default the table's. A table of one link serves all, and a named case has 3GPP's static matrix."
_END_WORDS = {"hold": "Hold the last snapshot", "loop": "Start again", "silence": "Fall silent"}


@dataclass(frozen=True)
class _CaseOrTable(Choice):
    """A table may come as a dict of its arrays, as JSON and YAML give it."""

    def __call__(self, name: str, value: Any) -> Any:
        if not isinstance(value, Mapping):
            return super().__call__(name, value)
        known = [each.name for each in fields(PathTable)]
        for key in value.keys() - known:
            raise ValueError(f"{name} has no key {reprlib.repr(key)}: {suggestion(key, known)}")
        try:
            return PathTable(**{"times_s": None, "delays_s": None, "gains": None, **value})
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None


class PathChannel(MovingChannel):
    """Paths whose delays and gains move continuously: a table, or one of 3GPP's dynamic cases.

    y(t) = sum over paths of gain(t) exp(-j 2 pi fc delay(t)) x(t - delay(t)). The carrier's phase and the stretch of
    time both follow from the delay, so Doppler is right across a wide band.
    """

    KIND = "paths"

    # fmt: off
    sample_rate: float = sample_rate_setting()
    paths: str | PathTable = setting(
        "hst-bs1", _CaseOrTable(DYNAMIC_CASES, (PathTable,)), "Paths", "A named case, which repeats, or a table.",
        live=True, words={name: f"{describe_case(case)} ({name})" for name, case in DYNAMIC_CASES.items()},
        headline=True)
    center_freq_hz: float | None = setting(
        None, CARRIER_OR_0, "Carrier (Hz)", "Turns delays into phases; 0 leaves them out. By default the table's.",
        live=True)
    at_end: str = setting(
        "hold", Choice(tuple(_END_WORDS)), "After a table's end", "Held delays have no Doppler, but for dopplers_hz.",
        live=True, words=_END_WORDS)
    time_from: str = setting(
        "stream", Choice(("stream", "change")), "A table's time runs from",
        "Sample 0, or the live change that gave it.",
        live=True, rare=True, words={"stream": "The stream's start", "change": "The live change"})
    doppler_hz: float | None = setting(
        None, NOT_NEGATIVE, "Fading Doppler (Hz)", "Each path of each link also fades. By default as the case says.",
        live=True)
    k_factors: np.ndarray | None = setting(
        None, Array(dimensions=(0, 1)), "Rice K factors (linear)", "Of the fading, for the first paths.", live=True,
        rare=True)
    doppler_spectrum: str = setting(
        "jakes", Choice(DOPPLER_SPECTRA), "Doppler spectrum", "Of the fading.", live=True, rare=True,
        words=TdlChannel.SETTINGS["doppler_spectrum"].words)
    num_tx: int = setting(None, ANTENNAS, "Transmit antennas", _ANTENNAS_TEXT, start=1)
    num_rx: int = setting(None, ANTENNAS, "Receive antennas", _ANTENNAS_TEXT, start=1)
    ramp_s: float = setting(1e-3, RAMP_S, "Ramp (s)", "A live change fades over in this time.", live=True, rare=True)
    max_delay_s: float | None = setting(
        None, NOT_NEGATIVE, "Longest delay to come (s)", "Keeps this much input for a later table.", rare=True)
    # fmt: on

    delay_samples = FILTER_DELAY

    _doppler = Clock()
    _origin = 0

    @property
    def through_gain_db(self) -> float:
        """Of the first snapshot that has any path, as if the paths' powers added."""
        powers = np.mean(np.sum(abs(self._legs.gains[:256]) ** 2, axis=-1), axis=(1, 2))
        return 10 * float(np.log10(powers[np.argmax(powers > 0)] or 1))

    @property
    def duration_s(self) -> float:
        """The time of the last snapshot, or a named case's period."""
        return float(self._legs.times[-1 if self._legs.loops else -2]) / self.sample_rate

    def paths_at(self, n: int | None = None) -> tuple[np.ndarray, np.ndarray]:
        """The delays in seconds, and the gains with their carrier phase but no fading, at output sample n (by default
        the next). Each is (num_rx, num_tx, paths)."""
        legs, spacings = self._legs, np.ones(len(self._legs.times) - 1, np.int64)
        _, leg, share = legs.knots(self._index if n is None else n, 0, spacings, 1)
        delays, cycles, gains = (at(values, leg, share)[0] for values in (legs.delays, legs.cycles, legs.gains))
        every_link = np.ones((self.num_rx, self.num_tx, 1))
        return every_link * delays / self.sample_rate, every_link * gains * np.exp(2j * np.pi * (cycles % 1))

    def offsets(self, n: int) -> list[Offset]:
        """Return the mean over the paths, weighted by their powers."""
        (delays_s, gains), (next_delays_s, next_gains) = self.paths_at(n), self.paths_at(n + 1)
        powers = abs(gains) ** 2
        growth = (next_delays_s - delays_s) * self.sample_rate
        moving = (abs(growth) <= _FASTEST_M_S / SPEED_OF_LIGHT_M_S) & (powers > 0)  # and not jumping
        if not moving.any():
            return []
        carrier = np.angle(np.vdot(gains[moving], next_gains[moving])) / (2 * np.pi)
        return [Offset(float(carrier), -float(np.average(growth[moving], weights=powers[moving])))]

    def idle_reason(self, name: str) -> str | None:
        if name in ("center_freq_hz", "at_end") and isinstance(self.paths, str):
            return f"with paths={self.paths!r}, which {'repeats' if name == 'at_end' else 'states its own phases'}"
        if name == "center_freq_hz" and isinstance(self.paths, PathTable) and self.paths.phases_rad is not None:
            return None if self.center_freq_hz == self.paths.center_freq_hz else "with a table that has phases_rad"
        return "without doppler_hz" if name in ("k_factors", "doppler_spectrum") and self._fading_hz is None else None

    def _configure(self, previous: "PathChannel | None") -> None:
        if "paths" in self._fresh:
            self._origin = self._index if self.time_from == "change" else 0
        if previous is None or not {"paths", "center_freq_hz", "at_end"}.isdisjoint(self._fresh):
            legs = self._case_legs(self.paths) if isinstance(self.paths, str) else self._table_legs(self.paths)
            self._given_legs: Legs = replace(legs, origin=legs.origin + self._origin)
        links = self._resolve_links()
        self._legs = self._legs_of_links(*links)
        tracks = path_tracks(self._legs, links, self._resolve_fading())
        if previous is None:
            self._stream = MovingStream(tracks, links, (self.max_delay_s or 0) * self.sample_rate)
            return
        self._stream = self._stream.then(
            tracks, self._index, self._index and max(round(self.ramp_s * self.sample_rate), 1)
        )
        if self._stream.lacks_past(self._index):
            warn("the new paths reach back to input that was not kept, so they start silent; give max_delay_s")

    def _case_legs(self, name: str) -> Legs:
        times_s, delays_s, gains, cycles = DYNAMIC_CASES[name].period(self.seed)
        values = (delays_s * self.sample_rate, cycles, gains.astype(complex))
        return Legs.of(times_s * self.sample_rate, *map(by_link, values)).looped().thinned()

    def _table_legs(self, table: PathTable) -> Legs:
        center_freq_hz = table.center_freq_hz if self.center_freq_hz is None else self.center_freq_hz
        if center_freq_hz is None and table.phases_rad is None:
            raise ValueError("give center_freq_hz, which turns the table's delays into phases; 0 leaves them out")
        if table.phases_rad is None and table.center_freq_hz and abs(center_freq_hz / table.center_freq_hz - 1) > 0.1:  # type: ignore[operator]
            warn(f"center_freq_hz is {center_freq_hz:g}, but the table was made for {table.center_freq_hz:g}")
        if (speed := table.delay_rates().max() * SPEED_OF_LIGHT_M_S) > _FASTEST_M_S:
            warn(
                f"a path's length changes by {speed / 1e3:.3g} km/s; check the units, and that paths keep their columns"
            )
        if (
            table.dopplers_hz is not None
            and self.at_end != "hold"
            and (len(table.times_s) > 1 or self.at_end != "loop")
        ):
            warn(f"the table's dopplers_hz has no effect with at_end={self.at_end!r}")
        return table_legs(table, self.sample_rate, center_freq_hz or 0, self.at_end).thinned()

    def _resolve_links(self) -> tuple[int, int]:
        legs = self._given_legs
        _, *own, _ = np.broadcast_shapes(legs.delays.shape, legs.cycles.shape, legs.gains.shape)
        for name, count in zip(("num_rx", "num_tx"), own):
            if self._values[name] is None:
                self._values[name] = count
            elif count not in (1, self._values[name]):
                raise refusal(name, self._values[name], f"{count}, as the table of paths has it")
        return self.num_rx, self.num_tx

    def _legs_of_links(self, num_rx: int, num_tx: int) -> Legs:
        """Paths that are the same on every link would have rank 1, so a named case's get 3GPP's static matrix."""
        legs = self._given_legs
        fades_wholly = self._fading_hz is not None and self.k_factors is None
        if fades_wholly or min(num_rx, num_tx) == 1:
            return legs
        if isinstance(self.paths, str):
            return replace(legs, gains=legs.gains * static_matrix(num_rx, num_tx)[:, :, None])
        if self._fading_hz is None and "paths" in self._fresh and self.paths.shape[1:3] == (1, 1):
            warn("the table has one link, which serves all antennas; so the channel has rank 1, and carries one layer")
        return legs

    @property
    def _fading_hz(self) -> float | None:
        own = DYNAMIC_CASES[self.paths].doppler_hz if isinstance(self.paths, str) else None
        return own if self.doppler_hz is None else self.doppler_hz

    def _resolve_fading(self) -> PathFading | None:
        self._doppler = self._retuned(self._doppler, "doppler_hz", self._fading_hz or 0)
        if self._fading_hz is None:
            return None
        count, given = self._legs.gains.shape[-1], np.zeros(1) if self.k_factors is None else self.k_factors.ravel()
        if len(given) > count or given.min() < 0:
            raise refusal("k_factors", given.tolist(), f"at most {count} linear ratios of 0 or more")
        k_factors = np.pad(given, (0, count - len(given)))
        return PathFading(stream_key(self.seed, self.KIND), self.doppler_spectrum, k_factors, self._doppler)
