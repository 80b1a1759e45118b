"""Time-varying narrowband body channels."""

import math

import numpy as np

from ..doubts import collecting, warn_outside
from ..dsp.delay import FILTER_DELAY
from ..dsp.filter import TrackFilter
from ..dsp.noise import add_noise
from ..dsp.track import Clock, Event, RotatedTrack, StillTrack, Track
from ..models import body, nicta
from ..models.source import doppler_hz
from ..models.tdl import TdlProfile
from ..models.trace import GainTrace
from ..models.words import ACTION_WORDS, BODY_WORDS, DISTRIBUTION_WORDS, POSITION_WORDS
from ..seeds import generator, stream_key
from ..settings import CARRIER_OR_0, DISTANCE_M, NOT_NEGATIVE, Choice, Flag, Number, setting
from ..tracks.hbc import hbc_taps
from ..tracks.loss import LossTrack, fixed_loss
from ..tracks.nicta import nicta_track
from ..tracks.power_law import power_law_track
from ..tracks.rician import RicianTrack
from ..tracks.trace import TraceTrack
from .awgn import noise_scales
from .tracked import TrackChannel

_RICIAN = ("rician-900m", "rician-2g4")
_MOVING = {"model": ("nicta", *_RICIAN)}
_4G5 = {"model": ("4g5",)}


class BodyGain(TrackChannel):
    """What the body channels share: one antenna, a real gain that may be set turning, and slow live changes."""

    phase_rate_hz: float = setting(
        0.0, Number(), "Phase rotation (Hz)", "The sources give power only, so the gain is real unless this turns it.",
        live=True, rare=True,
    )  # fmt: skip

    _rotation = Clock()

    @property
    def num_tx(self) -> int:
        return 1

    @property
    def num_rx(self) -> int:
        return 1

    def _follow(self, track: Track, previous: "BodyGain | None", ease_s: float, eventful: bool = False) -> None:
        if previous is None:
            self._filter = TrackFilter(1, 1, eventful=eventful)
        elif ease_s:
            track = self._eased_into(track, self._unturned, ease_s)
        self._unturned: Track = track
        self._rotation = self._retuned(self._rotation, "phase_rate_hz", self.phase_rate_hz)
        self._track = track if self._rotation == Clock() else RotatedTrack(track, self._rotation)


class BodyFading(BodyGain):
    """Fading on and around a moving body, after IEEE 802.15.6, or a measured trace.

    nicta, 4g5 and trace are flat gains. The Rician models and hbc are filters, 16 samples late; hbc includes its loss.
    """

    KIND = "body"

    # fmt: off
    model: str = setting(
        "nicta", Choice(body.SOURCES), "Model", "Which measurement campaign to follow.",
        words=BODY_WORDS, headline=True)
    speed_kmh: float = setting(
        3.0, NOT_NEGATIVE, "Speed (km/h)", "Of the wearer.", live=True, when=_MOVING, headline=True)
    center_freq_hz: float | None = setting(
        None, CARRIER_OR_0, "Centre frequency (Hz)", "By default the measured one: 820, 915 or 2450 MHz; 0 for hbc.",
        live=True, when={"model": (*_MOVING["model"], "hbc")})
    position: str = setting(
        "right-wrist", Choice(body.POSITIONS), "Position", "Of the receiver; the sender is at the navel.",
        live=True, when=_4G5, words=POSITION_WORDS, headline=True)
    action: str = setting(
        "walking", Choice(body.ACTIONS), "Action", "What the wearer does.",
        live=True, when=_4G5, words=ACTION_WORDS, headline=True)
    distribution: str | None = setting(
        None, Choice(body.DISTRIBUTIONS), "Distribution", "In place of the best fit.",
        live=True, rare=True, when=_4G5, words=DISTRIBUTION_WORDS)
    doppler_hz: float | None = setting(
        None, NOT_NEGATIVE, "Maximum Doppler (Hz)", "In place of that from the speed or the action.",
        live=True, rare=True, when={"model": (*_MOVING["model"], "4g5")})
    normalize: bool = setting(
        False, Flag(), "Unit mean power", "Otherwise the power is relative to the still posture, or as measured.",
        live=True, when={"model": ("4g5", "trace")})
    distance_m: float = setting(
        0.3, DISTANCE_M, "Distance (m)", "Around the body. It sets K and the delay spread, and adds no loss.",
        live=True, when={"model": _RICIAN}, headline=True)
    random_offsets: bool | None = setting(
        None, Flag(), "Random offsets",
        "Once for the seed: the Rician K's deviation and delay spread, by default; or hbc's 5 dB and 10 degrees.",
        rare=True, when={"model": (*_RICIAN, "hbc")})
    noise: bool = setting(False, Flag(), "Add its noise", "Of variance 2.55e-5.", when={"model": ("hbc",)})
    trace: GainTrace | None = setting(
        None, Choice((), (GainTrace,)), "Trace", "The gains to replay.", when={"model": ("trace",)})
    at_end: str = setting(
        "hold", Choice(("hold", "loop")), "At the end", "Keep the last gain, or start again.",
        when={"model": ("trace",)}, words={"hold": "Keep the last gain", "loop": "Start again"})
    # fmt: on

    _doppler = Clock()

    @property
    def paths(self) -> TdlProfile:
        """Of a Rician model, at the next sample."""
        return self._rician_track.paths(np.array([self._index]), self._index).profile()

    def idle_reason(self, name: str) -> str | None:
        replaced = name == "speed_kmh" or (name == "center_freq_hz" and self.model != "hbc")
        return super().idle_reason(name) or ("with doppler_hz" if replaced and self.doppler_hz is not None else None)

    def _checked(self, given: dict) -> dict:
        return super()._checked(given if given.get("trace") is None else {"model": "trace", **given})

    def _configure(self, previous: "BodyFading | None") -> None:
        self.delay_samples = FILTER_DELAY if self.model in (*_RICIAN, "hbc") else 0
        builders = {"nicta": self._nicta, "4g5": self._4g5, "hbc": self._hbc, "trace": self._trace}
        self._follow(builders.get(self.model, self._rician)(), previous, ease_s=0.05)

    def _clock(self, default_hz: float) -> Clock:
        self.max_doppler_hz = default_hz if self.doppler_hz is None else self.doppler_hz
        self._doppler = self._retuned(self._doppler, "doppler_hz", self.max_doppler_hz)
        return self._doppler

    def _nicta(self) -> Track:
        center_freq_hz = self.center_freq_hz or 820e6
        warn_outside("center_freq_hz", center_freq_hz, nicta.CENTER_FREQ_RANGE_HZ, "nicta")
        warn_outside("speed_kmh", self.speed_kmh, nicta.SPEED_RANGE_KMH, "nicta")
        return nicta_track(self.seed, self._clock(doppler_hz(self.speed_kmh, center_freq_hz)))

    def _4g5(self) -> Track:
        self.law = body.power_law(self.position, self.action, self.distribution)
        scale = self._scale(self.law.mean)
        return power_law_track(self.seed, self._clock(body.ACTION_DOPPLER_HZ[self.action]), self.law, scale)

    def _rician(self) -> Track:
        wave = body.CREEPING_WAVES[self.model.removeprefix("rician-")]
        drawn = self.random_offsets is not False
        k_draw, spread_draw = (drawn * generator(self.seed, label).normal() for label in ("rician-k", "rician-spread"))
        clock = self._clock(doppler_hz(self.speed_kmh, self.center_freq_hz or wave.center_freq_hz))
        loss, key = self._loss_track(wave), stream_key(self.seed, "rician")
        warn_outside("distance_m", loss.route.distances_m, (0.1, 0.5), self.model)
        self._rician_track = RicianTrack(wave, (k_draw, spread_draw), loss, clock, key, self.sample_rate)
        self._rician_track.window(self._index)  # so that a response that is too long is refused here
        return self._rician_track

    def _loss_track(self, wave: body.CreepingWave) -> LossTrack:
        return fixed_loss(self.distance_m, float(wave.loss_db(np.array(self.distance_m))))

    def _hbc(self) -> Track:
        center_freq_hz = self.center_freq_hz or 0.0
        reach_hz = center_freq_hz or self.sample_rate / 2
        warn_outside(
            "center_freq_hz, or half the sample_rate,", reach_hz, (5e6, 50e6 if center_freq_hz else math.inf), "hbc"
        )
        offsets = bool(self.random_offsets) * generator(self.seed, "hbc").uniform([-5, -10], [5, 10])
        taps = hbc_taps(self.sample_rate, center_freq_hz, *offsets)
        self.mean_gain_db = 10 * math.log10(np.sum(abs(taps) ** 2))
        self._noise = (stream_key(self.seed, "hbc-noise"), noise_scales(body.HBC_NOISE_DBFS, real=not center_freq_hz))
        return StillTrack(taps[None, None], np.arange(len(taps)))

    def _trace(self) -> Track:
        if self.trace is None:
            raise ValueError("model='trace' needs trace, a GainTrace, or trace_file")
        powers = 10 ** (self.trace.gain_db / 10)
        even = self.trace.evenly_spaced()
        powers *= self._scale(np.mean(powers if even is self.trace else 10 ** (even.gain_db / 10)))
        return TraceTrack(self.trace, np.sqrt(powers, out=powers), self.sample_rate, self.at_end == "loop")

    def _scale(self, mean_power: float) -> float:
        self.mean_gain_db = 0.0 if self.normalize else 10 * math.log10(mean_power)
        return 1 / mean_power if self.normalize else 1.0

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        if not (self.noise and self.model == "hbc"):
            return super()._process(x, out)
        filtered, (key, scales) = np.empty_like(out), self._noise
        events = super()._process(x, filtered)
        add_noise(filtered, out, key, self._index, *scales)
        return events


class RicianOverLoss(BodyFading):
    """A scenario's Rician fading, which follows the distance and the loss, shadowing included, of the stage before."""

    loss: LossTrack = setting(None, Choice((), (LossTrack,)), "Loss", "The track of the path loss.", live=True)

    def step_to(self, loss: LossTrack) -> None:
        """The shadowing was drawn again, so K steps with it."""
        if loss is not self.loss:
            self._values = {**self._values, "loss": loss}
            with collecting():  # they were given when it was built
                self._follow(self._rician(), self, ease_s=0)
            self._note_change()

    def _loss_track(self, wave: body.CreepingWave) -> LossTrack:
        return self.loss
