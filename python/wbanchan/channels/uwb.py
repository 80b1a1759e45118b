"""UWB block fading."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..dsp.delay import FILTER_DELAY, PathBank
from ..dsp.filter import TrackFilter
from ..dsp.track import FOREVER, Clock, Event
from ..models.rays import StoredResponses
from ..models.saleh_valenzuela import REPORT, SalehValenzuela
from ..models.source import SPEED_OF_LIGHT_M_S
from ..models.uwb import HRP_CENTERS_HZ, MODEL_CLASSES, MODELS, VARIANTS, UwbModel, tilt, uwb_model
from ..models.uwb_body import BodyBins
from ..settings import ANTENNAS, DECIBELS, NOT_NEGATIVE, POSITIVE, Choice, Number, Text, setting, warn_outside
from ..tracks.uwb import Realisation, Realiser, replay_lead_s, tilted_filters
from .base import Channel, sample_rate_setting, threads_setting

_REMEMBERED_ERAS = 256
_DRAWN_AHEAD, _RAYS_AHEAD = 6, 600
_BINNED = [name for name, model in MODELS.items() if isinstance(model, BodyBins)]


@dataclass(frozen=True)
class _Era:
    """From `start` on, realisations count up from `index`, one every `block_len` samples."""

    start: int
    index: int
    block_len: int
    realiser: Realiser


@dataclass(frozen=True)
class _Block:
    start: int
    stop: int
    index: int
    realiser: Realiser


class UwbChannel(Channel):
    """Ultra-wideband multipath after IEEE 802.15.4a and 802.15.6, with a new realisation for each block of input.

    Each input sample meets the realisation of its own block, so a packet's echoes ring on into the next block. Each
    change is tagged `uwb_realisation`, with a dict of index, first_path_delay_s and rms_delay_spread_s.
    """

    KIND = "uwb"
    EXCLUSIVE = (("center_freq_hz", "hrp_channel"),)

    # fmt: off
    sample_rate: float = sample_rate_setting()
    model: str | UwbModel | StoredResponses = setting(
        "4a-cm1", Choice(MODELS, (*MODEL_CLASSES, StoredResponses)), "Model",
        "The environment. A live change starts a new block.", live=True)
    variant: str = setting(
        "report", Choice(VARIANTS), "Variant", "The 802.15.4a report's equations, or its MATLAB listing's statistics.",
        live=True, when={"model": REPORT})
    center_freq_hz: float | None = setting(
        6489.6e6, POSITIVE, "Centre frequency (Hz)", "Sets the tilt across the band.", live=True, optional=True)
    hrp_channel: int | None = setting(
        None, Number(0, 15, whole=True), "HRP channel", "The centre frequency, by its number.", live=True)
    block_len: int | None = setting(
        65536, Number(0, 2**60, whole=True), "Block length (samples)", "0 or None keeps a realisation until told.",
        live=True, optional=True)
    redraw_tag: str | None = setting(
        None, Text(), "Redraw on tag", "A tag key such as packet_len: one realisation a packet, in place of block_len.")
    doppler_hz: float = setting(
        0.0, NOT_NEGATIVE, "Maximum Doppler (Hz)", "Each ray turns at its own rate and keeps its amplitude.", live=True)
    distance_m: float = setting(
        0.0, NOT_NEGATIVE, "Distance (m)", "Adds the time of flight, for ranging. It adds no loss.", live=True,
        rare=True)
    normalize: str = setting(
        "standard", Choice(("standard", "rays", "taps")), "Unit energy",
        "As the model has it, or in every realisation's rays, or in its sampled taps.", live=True, rare=True)
    antenna_exponent: float = setting(
        1.0, Number(-10, 10), "Antenna tilt exponent", "Added to kappa in the report variant: 1 is a constant gain.",
        live=True, rare=True, when={"model": REPORT})
    ground_db: float | None = setting(
        None, DECIBELS, "Ground reflection (dB)", "Its level against the wave around the body. None leaves it out.",
        live=True, rare=True, when={"model": _BINNED})
    num_tx: int = setting(1, ANTENNAS, "Transmit antennas", "Links are independent.", rare=True)
    num_rx: int = setting(1, ANTENNAS, "Receive antennas", "Links are independent.", rare=True)
    threads: int = threads_setting()
    # fmt: on

    COMMANDS = ("redraw",)
    delay_samples = FILTER_DELAY

    _eras: tuple[_Era, ...]
    _last_trigger: int | None = None
    _playing: Realisation | None
    _ringing: np.ndarray  # the echoes of earlier blocks that are still to come out

    def redraw(self) -> None:
        """Start the next realisation at the next input sample."""
        self.update(redraw=True)

    def trigger(self, key: str) -> None:
        if key == self.redraw_tag and self._index != self._last_trigger:
            self._begin_era(self._eras[-1].realiser, advance=self._last_trigger is not None)  # the first packet is 0
            self._last_trigger = self._index

    def realisation(self, index: int) -> tuple[np.ndarray, dict[str, Any]]:
        """The taps of realisation `index` at its start, (num_rx, num_tx, taps), and its ground truth."""
        track, truth, _ = self._eras[-1].realiser.realise(Number(0, whole=True)("index", index))
        return track.window(0, brief=True).response(0), truth

    def stored(self, count: int) -> StoredResponses:
        """The first realisations, to write to a file."""
        all_taps, truths = zip(*map(self.realisation, range(count)))
        length = max(taps.shape[2] for taps in all_taps)
        gains = np.stack([np.pad(taps, [(0, 0), (0, 0), (0, length - taps.shape[2])]) for taps in all_taps])
        first_s, spread_s = (
            np.ravel([truth[key] for truth in truths]) for key in ("first_path_delay_s", "rms_delay_spread_s")
        )
        return StoredResponses((np.arange(length) - self.delay_samples) / self.sample_rate, gains, first_s, spread_s)

    def tilt(self, offsets_hz: np.ndarray) -> np.ndarray:
        """The rms amplitude at offsets from the centre."""
        center_freq_hz, exponent = self._tilt
        return tilt(center_freq_hz + offsets_hz, center_freq_hz, self.sample_rate, exponent)

    def _obey(self, command: str, previous: "UwbChannel") -> None:
        if self._block_at(self._index).index == previous._block_at(self._index).index:  # else the update drew already
            self._begin_era(self._eras[-1].realiser, advance=True)

    def _configure(self, previous: "UwbChannel | None") -> None:
        realiser = self._make_realiser()
        self._retuned(Clock(), "doppler_hz", self.doppler_hz)
        realiser.realise(0)  # so that a model that is too long is refused here, not in the stream
        if previous is None:
            self.trigger_tag = self.redraw_tag
            self._filter = TrackFilter(self.num_tx, self.num_rx, self.threads)
            self._eras = (_Era(0, 0, self._period, realiser),)
            self._recent: dict[tuple[Any, ...], Realisation] = {}
            self._forget()
        else:
            self._begin_era(realiser, advance=self._index > self._block_at(self._index).start)

    def _make_realiser(self) -> Realiser:
        center_freq_hz = self.center_freq_hz if self.hrp_channel is None else HRP_CENTERS_HZ[self.hrp_channel]
        if center_freq_hz is None:
            raise ValueError("give center_freq_hz or hrp_channel")
        filters, extra_delay_s = None, self.distance_m / SPEED_OF_LIGHT_M_S
        if isinstance(self.model, StoredResponses):
            model: Any = self.model
            if model.gains.shape[1:3] != (self.num_rx, self.num_tx):
                raise ValueError("the stored responses need num_rx={} and num_tx={}".format(*model.gains.shape[1:3]))
            extra_delay_s += replay_lead_s(model, self.sample_rate, extra_delay_s)
            PathBank((model.delays_s.max(keepdims=True).ravel() + extra_delay_s) * self.sample_rate)
        else:
            model = uwb_model(self.model, self.variant)
            band_hz = (2e9, 10.6e9) if isinstance(model, SalehValenzuela | BodyBins) else (3.1e9, 10.6e9)
            warn_outside("center_freq_hz", center_freq_hz, band_hz, "the UWB model")
        if isinstance(model, BodyBins) and self.ground_db is not None:
            model = replace(model, ground_db=self.ground_db)
        self.mean_gain_db, self._tilt = 0.0, (center_freq_hz, 0.0)
        if isinstance(model, SalehValenzuela):
            if not model.listing_quirks:
                model = replace(model, dense_spacing_ns=min(model.dense_spacing_ns, 1e9 / self.sample_rate))
            self._tilt = (center_freq_hz, model.tilt_exponent(self.antenna_exponent))
            filters = tilted_filters(self.sample_rate, *self._tilt)
            if self.normalize != "taps":
                self.mean_gain_db = 10 * math.log10(np.sum(abs(filters) ** 2) / len(filters))
        antennas = (self.num_rx, self.num_tx)
        return Realiser(
            model, self.seed, self.sample_rate, *antennas, filters, self.doppler_hz, extra_delay_s, self.normalize
        )

    @property
    def _period(self) -> int:
        return FOREVER if self.redraw_tag or not self.block_len else self.block_len

    def _begin_era(self, realiser: Realiser, advance: bool) -> None:
        index = self._block_at(self._index).index + advance
        earlier = [era for era in self._eras[-_REMEMBERED_ERAS:] if era.start < self._index]
        self._eras = (*earlier, _Era(self._index, index, self._period, realiser))
        self._stop = 0

    def _block_at(self, n: int) -> _Block:
        stop = FOREVER
        for era in reversed(self._eras):
            if era.start <= n:
                blocks = (n - era.start) // era.block_len
                start = era.start + blocks * era.block_len
                return _Block(start, min(start + era.block_len, stop), era.index + blocks, era.realiser)
            stop = era.start
        return _Block(0, stop, era.index, era.realiser)  # before the oldest change that is remembered

    def _realise(self, block: _Block) -> Realisation:
        key = (block.realiser, block.index, block.start * bool(block.realiser.doppler_hz))
        if key not in self._recent:
            if len(self._recent) >= 2 * _DRAWN_AHEAD:
                del self._recent[next(iter(self._recent))]
            self._recent[key] = block.realiser.realise(*key[1:])
        return self._recent[key]

    def _draw_ahead(self, block: _Block) -> None:
        """Filtering a block pushes the drawing code out of the cache. Light realisations cost half as much in a row."""
        if not self.doppler_hz and (block.realiser, block.index, 0) not in self._recent:
            rays = 0
            for index in range(block.index, block.index + _DRAWN_AHEAD):
                if (rays := rays + self._realise(_Block(0, 0, index, block.realiser)).rays) > _RAYS_AHEAD:
                    break

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        events, done = [], 0
        while done < x.shape[1]:
            n = self._index + done
            if n >= self._stop:
                events.append(self._change_block(n))
            count = min(x.shape[1] - done, self._stop - n)
            self._filter.run(self._playing.track, n, x, out, done, done + count)  # type: ignore[union-attr]
            if self._ringing.shape[1]:
                ringing, self._ringing = self._ringing[:, :count], self._ringing[:, count:]
                out[:, done : done + ringing.shape[1]] += ringing
            done += count
        return events

    def _change_block(self, n: int) -> Event:
        if self._playing is not None:  # let the old block's echoes play out, to be added to the new block's start
            length = max(int(self._playing.track.positions[-1]), self._ringing.shape[1])
            echoes = np.empty((self.num_rx, length), np.complex64)
            self._filter.run(self._playing.track, n, np.zeros((self.num_tx, length), np.complex64), echoes, 0, length)
            echoes[:, : self._ringing.shape[1]] += self._ringing
            self._ringing = echoes
            self._filter.forget()
        block = self._block_at(n)
        self._draw_ahead(block)
        self._playing, self._stop = self._realise(block), block.stop
        return Event(n + self.delay_samples, "uwb_realisation", self._playing.truth)

    def _response(self, n: int) -> np.ndarray:
        """Tap k belongs to the block of input sample n - k."""
        parts, newest, reach = [], n, 0
        while True:
            block = self._block_at(newest)
            taps = self._realise(block).track.window(n, brief=True).response(n)
            reach = max(reach, taps.shape[2])
            taps[:, :, : n - newest] = 0
            if block.start:
                taps = taps[:, :, : n - block.start + 1]
            parts.append(taps)
            newest = block.start - 1
            # An older block can be longer than those seen so far, so look past them.
            if newest < 0 or n - newest > max(2 * reach, self._longest_echo(block)):
                break
        response = np.zeros((self.num_rx, self.num_tx, max(part.shape[2] for part in parts)), np.complex64)
        for part in parts:
            response[:, :, : part.shape[2]] += part
        return response

    def _longest_echo(self, block: _Block) -> float:
        """In samples. Only clusters make realisations differ much in length; these are then below -100 dB."""
        model = block.realiser.model
        if isinstance(model, StoredResponses):
            return model.delays_s.max() * self.sample_rate + 2 * FILTER_DELAY
        clustered = isinstance(model, SalehValenzuela) and model.mean_clusters
        return clustered and 25 * model.cluster_decay_ns * 1e-9 * self.sample_rate  # type: ignore[union-attr]

    def _forget(self) -> None:
        self._filter.forget()
        self._playing = None
        self._ringing = np.zeros((self.num_rx, 0), np.complex64)
        self._stop = 0
