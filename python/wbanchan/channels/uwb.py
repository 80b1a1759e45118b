"""UWB block fading."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..doubts import warn_outside
from ..dsp.delay import FILTER_DELAY, check_length
from ..dsp.track import FOREVER, Clock, Event, Window
from ..models.rays import ClusteredRays, Rays, StoredResponses
from ..models.saleh_valenzuela import LAST_PATH_THRESHOLD, REPORT, SalehValenzuela
from ..models.source import SPEED_OF_LIGHT_M_S, doppler_hz
from ..models.uwb import HRP_CENTERS_HZ, MODEL_CLASSES, MODELS, VARIANTS, UwbModel, tilt, uwb_model
from ..models.uwb_3a import LogNormalClusters
from ..models.uwb_body import BodyBins
from ..models.words import UWB_WORDS
from ..settings import ANTENNAS, CARRIER, DECIBELS, NOT_NEGATIVE, Choice, Flag, Number, Text, refusal, setting
from ..tracks.uwb import Link, Realisation, Realiser, replay_lead_s, tilted_filters
from ..tracks.uwb_blocks import Eras, Player
from .base import Channel, sample_rate_setting, threads_setting

_BINNED = [BodyBins, *(name for name, model in MODELS.items() if isinstance(model, BodyBins))]
_CLUSTERED = {"model": [SalehValenzuela, *REPORT]}
_INDEX = Number(0, whole=True)
_MAX_STORED_VALUES = 2**25


class UwbChannel(Channel):
    """Ultra-wideband multipath after IEEE 802.15.3a, 4a and 6, with a new realisation for each block of input.

    Each input sample meets the realisation of its own block, so a packet's echoes ring on into the next block. Each
    change is tagged `uwb_realisation`, with a dict of index, first_path_delay_s and rms_delay_spread_s.
    """

    KIND = "uwb"
    EXCLUSIVE = {"Carrier": ("center_freq_hz", "hrp_channel"), "Motion": ("doppler_hz", "speed_kmh")}

    # fmt: off
    sample_rate: float = sample_rate_setting()
    model: str | UwbModel | StoredResponses = setting(
        "4a-cm1", Choice(MODELS, (*MODEL_CLASSES, StoredResponses)), "Model",
        "The environment. A live change starts a new block.", live=True, words=UWB_WORDS, headline=True)
    variant: str = setting(
        "report", Choice(VARIANTS), "Variant",
        "The 802.15.4a report's equations, or the statistics of its MATLAB listing, which 802.15.8 and 6ma prescribe.",
        live=True, when={"model": REPORT}, words={"report": "The report's equations", "listing": "The MATLAB listing"})
    center_freq_hz: float | None = setting(
        6489.6e6, CARRIER, "Centre frequency (Hz)", "Sets the tilt across the band.", live=True, optional=True)
    hrp_channel: int | None = setting(
        None, Number(0, 15, whole=True), "HRP channel", "The centre frequency, by its number.", live=True, start=5)
    block_len: int | None = setting(
        65536, Number(0, 2**60, whole=True), "Samples a block", "0 or None keeps a realisation until told.",
        live=True, optional=True, headline=True)
    redraw_tag: str | None = setting(
        None, Text(), "Redraw on tag", "A tag key such as packet_len: one realisation a packet, in place of block_len.")
    doppler_hz: float | None = setting(
        0.0, NOT_NEGATIVE, "Maximum Doppler (Hz)", "Within a block, each ray turns at its own rate.",
        live=True, optional=True, headline=True)
    speed_kmh: float | None = setting(
        None, NOT_NEGATIVE, "Speed (km/h)", "Gives the Doppler, at the carrier.", live=True, start=3, headline=True)
    amplitudes_fade: bool = setting(
        False, Flag(), "Rays fade in time", "With Doppler, each ray's amplitude moves through its Nakagami law too.",
        live=True, rare=True, when=_CLUSTERED)
    last_path_threshold: float | None = setting(
        None, LAST_PATH_THRESHOLD, "Last path threshold",
        "A cluster ends where its mean power falls to this share, such as 0.005.",
        live=True, rare=True, when=_CLUSTERED)
    distance_m: float = setting(
        0.0, NOT_NEGATIVE, "Distance (m)", "Adds the time of flight, for ranging. It adds no loss.", live=True,
        rare=True)
    normalize: str = setting(
        "standard", Choice(("standard", "rays", "taps")), "Unit energy",
        "As the model has it, or in every realisation's rays, or in its sampled taps.", live=True, rare=True,
        words={"standard": "As the model has it", "rays": "In each realisation's rays", "taps": "In each one's taps"})
    antenna_exponent: float = setting(
        1.0, Number(-10, 10), "Antenna tilt exponent", "Added to kappa in the report variant: 1 is a constant gain.",
        live=True, rare=True, when=_CLUSTERED)
    ground_db: float | None = setting(
        None, DECIBELS, "Ground reflection (dB)", "Its level against the wave around the body. None leaves it out.",
        live=True, rare=True, when={"model": _BINNED})
    num_tx: int = setting(1, ANTENNAS, "Transmit antennas", "Links are independent.", rare=True)
    num_rx: int = setting(1, ANTENNAS, "Receive antennas", "Links are independent.", rare=True)
    threads: int = threads_setting()
    # fmt: on

    COMMANDS = ("redraw",)
    delay_samples = FILTER_DELAY

    _eras: Eras
    _player: Player
    _last_trigger: int | None = None
    _transposed = False

    def redraw(self) -> None:
        """Start the next realisation at the next input sample."""
        self.update(redraw=True)

    def go_to(self, index: int) -> None:
        """Start realisation `index` at the next input sample."""
        steps = _INDEX("index", index) - self._eras.block_at(self._index).index
        self._eras = self._eras.then(self._index, steps, self._period, self._eras.realiser)
        self._note_change()

    def trigger(self, key: str) -> None:
        if key == self.redraw_tag and self._index != self._last_trigger:
            self._begin_era(self._eras.realiser, advance=self._last_trigger is not None)  # the first packet is 0
            self._last_trigger = self._index
            self._note_change()

    def realisation(self, index: int) -> tuple[np.ndarray, dict[str, Any]]:
        """The taps of realisation `index` at its start, (num_rx, num_tx, taps), and its ground truth."""
        realisation = Realisation(self._eras.realiser, _INDEX("index", index))
        return realisation.track.window(0).response(0), realisation.truth()

    def window(self, n: int, ahead: int = 0) -> Window:
        """The taps that input sample n meets."""
        return self._player.realise(self._eras.block_at(n)).track.window(n, ahead)

    def knots(self) -> tuple[int, tuple[int, ...]]:
        """As a TrackChannel's. A new realisation is a step."""
        block = self._eras.block_at(self._index)
        return getattr(self._player.realise(block).track, "spacing", 0), (block.start - 1, block.start) * bool(
            block.start
        )

    @property
    def longest_tap(self) -> int:
        return int(self._player.realise(self._eras.block_at(self._index)).track.positions[-1])

    def transpose(self) -> None:
        """Become the way back of the channel that has the same seed, and the two numbers of antennas swapped."""
        self._transposed = True
        self._configure(None)

    def rays(self, index: int, rx: int = 0, tx: int = 0) -> Rays | ClusteredRays:
        """The rays behind realisation `index` at its start, with any time of flight and before the tilt.

        Those of the 802.15.4a environments also give each ray's mean power, Nakagami m and cluster.
        """
        link = Number(0, self.num_rx - 1, whole=True)("rx", rx), Number(0, self.num_tx - 1, whole=True)("tx", tx)
        return Link(self._eras.realiser, _INDEX("index", index), *link).rays

    def stored(self, count: int) -> StoredResponses:
        """The first realisations, to write to a file."""
        all_taps, truths, length = [], [], 0
        for taps, truth in map(self.realisation, range(Number(1, whole=True)("count", count))):
            length = max(length, taps.shape[2])
            if count * self.num_rx * self.num_tx * length > _MAX_STORED_VALUES:
                raise refusal("count", count, f"few enough for {_MAX_STORED_VALUES} taps in all, at {length} a link")
            all_taps.append(taps)
            truths.append(truth)
        gains = np.stack([np.pad(taps, [(0, 0), (0, 0), (0, length - taps.shape[2])]) for taps in all_taps])
        first_s, spread_s = (
            np.ravel([truth[key] for truth in truths]) for key in ("first_path_delay_s", "rms_delay_spread_s")
        )
        return StoredResponses((np.arange(length) - self.delay_samples) / self.sample_rate, gains, first_s, spread_s)

    def idle_reason(self, name: str) -> str | None:
        model = self._eras.realiser.model
        if name in ("center_freq_hz", "hrp_channel") and isinstance(model, StoredResponses) and not self.speed_kmh:
            return "with stored responses"
        if name == "hrp_channel" and not self._tilt[1] and not self.speed_kmh:
            return "with a model that is the same in every band"
        if name == "block_len" and self.redraw_tag:
            return "with redraw_tag"
        if name == "antenna_exponent" and getattr(model, "listing_quirks", False):
            return "with the listing variant"
        if name == "amplitudes_fade" and not self.max_doppler_hz:
            return "without doppler_hz or speed_kmh"
        return super().idle_reason(name)

    def tilt(self, offsets_hz: np.ndarray) -> np.ndarray:
        """The rms amplitude at offsets from the centre."""
        center_freq_hz, exponent = self._tilt
        return tilt(center_freq_hz + offsets_hz, center_freq_hz, self.sample_rate, exponent)

    def _obey(self, command: str, previous: "UwbChannel") -> None:
        if self._eras.block_at(self._index).index == previous._eras.block_at(self._index).index:  # or it drew already
            self._begin_era(self._eras.realiser, advance=True)

    def _configure(self, previous: "UwbChannel | None") -> None:
        realiser = self._make_realiser()
        if previous is not None:
            _ = Realisation(realiser, 0).track  # so that a model that is too long is refused here, not in the stream
        if previous is None:
            self.trigger_tag = self.redraw_tag
            self._eras, self._player = (
                Eras.first(self._period, realiser),
                Player(self.num_tx, self.num_rx, self.threads),
            )
            _ = self.longest_tap
        else:
            self._begin_era(realiser, advance=self._index > self._eras.block_at(self._index).start)

    def _make_realiser(self) -> Realiser:
        center_freq_hz = self.center_freq_hz if self.hrp_channel is None else HRP_CENTERS_HZ[self.hrp_channel]
        if center_freq_hz is None:
            raise ValueError("give center_freq_hz or hrp_channel")
        self.max_doppler_hz = self.doppler_hz or doppler_hz(self.speed_kmh or 0, center_freq_hz)
        self._retuned(Clock(), "doppler_hz", self.max_doppler_hz)
        filters, extra_delay_s = None, self.distance_m / SPEED_OF_LIGHT_M_S
        if isinstance(self.model, StoredResponses):
            model: Any = self.model
            if model.gains.shape[1:3] != (self.num_rx, self.num_tx):
                raise ValueError("the stored responses need num_rx={} and num_tx={}".format(*model.gains.shape[1:3]))
            extra_delay_s += replay_lead_s(model, self.sample_rate, extra_delay_s)
            check_length((model.distinct_delays_s.max() + extra_delay_s) * self.sample_rate)
        else:
            model = uwb_model(self.model, self.variant)
            band_hz = (2e9, 10.6e9) if isinstance(model, SalehValenzuela | BodyBins) else (3.1e9, 10.6e9)
            warn_outside("center_freq_hz", center_freq_hz, band_hz, "the UWB model")
        if isinstance(model, BodyBins) and self.ground_db is not None:
            model = replace(model, ground_db=self.ground_db)
        self.mean_gain_db, self._tilt = 0.0, (center_freq_hz, 0.0)
        if isinstance(model, LogNormalClusters) and self.normalize == "standard":
            self.mean_gain_db = model.mean_energy_db
        if isinstance(model, SalehValenzuela):
            if self.last_path_threshold:
                model = replace(model, last_path_threshold=self.last_path_threshold)
            if not model.listing_quirks:
                model = replace(model, dense_spacing_ns=min(model.dense_spacing_ns, 1e9 / self.sample_rate))
            self._tilt = (center_freq_hz, model.tilt_exponent(self.antenna_exponent))
            filters = tilted_filters(self.sample_rate, *self._tilt)
            if self.normalize != "taps":
                self.mean_gain_db = 10 * math.log10(np.sum(abs(filters) ** 2) / len(filters))
        return Realiser(
            model, self.seed, self.sample_rate, self.num_rx, self.num_tx, filters, self.max_doppler_hz, extra_delay_s,
            self.normalize, self.amplitudes_fade, self._transposed,
        )  # fmt: skip

    @property
    def _period(self) -> int:
        return FOREVER if self.redraw_tag or not self.block_len else self.block_len

    def _begin_era(self, realiser: Realiser, advance: bool) -> None:
        self._eras = self._eras.then(self._index, advance, self._period, realiser)

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        return self._player.run(self._eras, self._index, x, out)

    def _response(self, n: int) -> np.ndarray:
        return self._player.response(self._eras, n)

    def _reach(self, start: int, stop: int) -> int:
        return self._player.reach(self._eras, start, stop)

    def _twin(self) -> "UwbChannel":
        twin = super()._twin()
        twin._player = Player(self.num_tx, self.num_rx, self.threads)
        return twin

    def _forget(self) -> None:
        self._player.forget()

    def _announce(self) -> None:
        self._player.announce()
