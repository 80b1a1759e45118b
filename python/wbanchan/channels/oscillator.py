"""A radio's crystal and local oscillator."""

import math
from typing import Any

import numpy as np

from ..doubts import warn
from ..dsp.delay import FILTER_DELAY
from ..dsp.moving import PIECE
from ..dsp.phase_noise import PhaseNoise
from ..dsp.track import Event
from ..dsp.turning import turn_each
from ..models.impairments import MASK_WORDS, PHASE_NOISE_MASKS, PointMask, PoleZeroMask
from ..seeds import stream_key
from ..settings import CARRIER_OR_0, Array, Choice, Number, refusal, setting
from ..tracks.crystal import MAX_ERROR, SLIP_TAG, ClockTrack, CrystalTrack, Sweep
from ..tracks.stream import MovingStream
from .base import Offset, sample_rate_setting, side_setting
from .moving import MovingChannel

_WINDOW_S, _WINDOW_PPM = 20, 10  # the default window lasts this long, at this error or the given one
_NOISE = {"phase_noise", "phase_noise_points", "phase_noise_db", "center_freq_hz"}


class Oscillator(MovingChannel):
    """One crystal's error in ppm, which moves the carrier and the sample clock together; a plain offset; phase noise.

    As many samples come out as go in, so the clock's error is a delay that creeps through a window around
    delay_samples. At an edge it slips back to the middle, and the tag `clock_slip` says how many samples were repeated
    (above 0) or left out (below 0). Bursts never slip.
    """

    KIND = "oscillator"

    # fmt: off
    sample_rate: float = sample_rate_setting()
    center_freq_hz: float | None = setting(
        None, CARRIER_OR_0, "Carrier (Hz)", "Needed with ppm; 0 moves the sample clock alone.", live=True, start=2.45e9)
    ppm: float | None = setting(
        None, Number(-1e6 * MAX_ERROR, 1e6 * MAX_ERROR), "Crystal error (ppm)",
        "Above 0 it runs fast. None leaves the clock out, and its delay with it.", live=True, start=10, headline=True)
    side: str = side_setting("A fast transmitter raises the frequencies, and a fast receiver lowers them.")
    drift_ppm_per_s: float = setting(
        0.0, Number(-1e3, 1e3), "Crystal drift (ppm/s)", "The error stops at 1000 ppm.", live=True, rare=True)
    offset_hz: float = setting(0.0, Number(), "Offset (Hz)", "Shifts the signal up, on either side.", live=True)
    drift_hz_per_s: float = setting(
        0.0, Number(-1e15, 1e15), "Offset drift (Hz/s)", "Of offset_hz.", live=True, rare=True)
    phase_noise: str = setting(
        "off", Choice(("off", *PHASE_NOISE_MASKS, "custom")), "Phase noise", "All but tgn scale with the carrier.",
        live=True, optional=True, words={"off": "None", **MASK_WORDS, "custom": "Your own points"}, headline=True)
    phase_noise_points: np.ndarray | None = setting(
        None, Array("rows of [offset in Hz, level in dBc/Hz]", (2,)), "Mask [[Hz, dBc/Hz], ...]",
        "Straight lines on log scales, and level beyond both ends.", live=True, when={"phase_noise": ("custom",)},
        start="[[1e3, -80], [1e5, -95], [1e6, -120]]")
    phase_noise_db: float = setting(
        0.0, Number(-100, 100), "Raise the mask (dB)", "Added to its level.", live=True, rare=True,
        when={"phase_noise": (*PHASE_NOISE_MASKS, "custom")})
    window_samples: int | None = setting(
        None, Number(1, 2**26, whole=True), "Window (samples)",
        "How far the delay may creep each way; it adds as much to delay_samples. By default 20 s at ppm, or at 10 ppm.",
        rare=True)
    # fmt: on

    _crystal: ClockTrack = CrystalTrack(Sweep(), Sweep(), 0, 0)
    _lead = Sweep()
    mask: PoleZeroMask | PointMask | None
    _noise: PhaseNoise | None = None
    _burst: range | None = None  # in a twin for bursts: the samples of its burst
    _put_off = 0  # the samples by which that burst comes late

    def clock_offset_samples(self, n: int | None = None) -> float:
        """How much later than delay_samples the signal is, at output sample n (by default the next)."""
        return float(self._crystal.delay(self._index if n is None else n) - self._crystal.room)

    def slips(self, start: int, stop: int) -> list[Event]:
        return self._crystal.slips(start, stop)

    def count_from(self, n: int) -> None:
        """Before the start: let the clock be right at output sample n, and not at 0."""
        self._lead = self._lead._replace(start=n)
        self._crystal = CrystalTrack(self._lead, self._crystal.turn, self._carrier, self._crystal.room)
        self._stream = MovingStream([self._crystal], None)

    def cycles(self, samples: np.ndarray) -> np.ndarray:
        """The phase that it adds at these output samples, which must lie near each other."""
        first = int(samples.min())
        noise = self._noise.cycles(first, int(samples.max()) - first + 1)[samples - first] if self._noise else 0
        return self._crystal.cycles(samples) + noise

    def offsets(self, n: int) -> list[Offset]:
        return [Offset(*self._crystal.rates(n))]

    def idle_reason(self, name: str) -> str | None:
        scales = getattr(PHASE_NOISE_MASKS.get(self.phase_noise), "base_hz", None)
        if name == "side" and not self.delay_samples:
            return "without ppm"
        if name == "center_freq_hz" and not (self.delay_samples or scales):
            return "without ppm, or phase noise that scales with it"
        return super().idle_reason(name)

    def _checked(self, given: dict[str, Any]) -> dict[str, Any]:
        if isinstance(given.get("phase_noise"), list | tuple | np.ndarray):
            given = {**given, "phase_noise": "custom", "phase_noise_points": given["phase_noise"]}
        values = super()._checked(
            given if given.get("phase_noise_points") is None else {"phase_noise": "custom", **given}
        )
        return values | ({"phase_noise": "off"} if values.get("phase_noise", "") is None else {})

    def _configure(self, previous: "Oscillator | None") -> None:
        n, old, cycles = self._index, self._crystal, self._cycles(self._index)
        room = self._resolve_window() if previous is None else old.room
        if not room and (self.ppm or self.drift_ppm_per_s):
            raise refusal("ppm", self.ppm, "None, as the delay is 0; start with a ppm, such as 0")
        if room and self.center_freq_hz is None:
            raise ValueError("ppm needs center_freq_hz; give 0 to move the sample clock alone")
        if abs(self.offset_hz) > self.sample_rate / 2:
            raise refusal("offset_hz", self.offset_hz, f"within half the sample_rate, {self.sample_rate / 2:g} Hz")
        if previous is None or not _NOISE.isdisjoint(self._fresh):
            self._noise = self._make_noise()

        # What was not changed runs on from where its drift has taken it.
        shift = self.offset_hz / self.sample_rate if "offset_hz" in self._fresh else float(old.turn.rate_at(n))
        turn = Sweep(n, 0, shift, self.drift_hz_per_s / self.sample_rate**2)
        self._crystal = self._make_track(previous, room, turn)
        if n:  # the phase carries on
            self._crystal = self._crystal.with_turn(turn._replace(value=(cycles - self._cycles(n)) % 1))
        self.delay_samples = room and room + FILTER_DELAY
        self._stream = self._stream.then([self._crystal], n, 0) if previous else MovingStream([self._crystal], None)
        if self._burst and n < self._burst.stop + 2 * self.delay_samples:  # a scheduled change within a burst
            self._reach(self._burst.start, self._burst.stop)

    @property
    def _carrier(self) -> float:
        """The carrier in cycles a sample."""
        return (self.center_freq_hz or 0) / self.sample_rate

    def _make_track(self, previous: "Oscillator | None", room: int, turn: Sweep) -> ClockTrack:
        """Return the track from the next sample on. It carries on from the present one, if there is a `previous`."""
        n, error = self._index, (self.ppm or 0) * 1e-6
        sign, slower = (1, 1.0) if self.side == "tx" else (-1, 1 + error)
        rate = sign * error / slower if "ppm" in self._fresh else float(self._lead.rate_at(n))
        drift = sign * self.drift_ppm_per_s * 1e-6 / self.sample_rate / slower**2
        offset = float(room - self._crystal.delay(n)) if previous else 0
        self._lead = Sweep(n, offset, rate, drift, max(MAX_ERROR, abs(rate)))
        return CrystalTrack(self._lead, turn, self._carrier, room)

    def _resolve_window(self) -> int:
        if self.window_samples or (self.ppm is None and not self.drift_ppm_per_s):
            return self.window_samples or 0
        ppm = max(abs(self.ppm or 0) + abs(self.drift_ppm_per_s) * _WINDOW_S / 2, _WINDOW_PPM)
        return math.ceil(round(_WINDOW_S * self.sample_rate * min(ppm * 1e-6, MAX_ERROR), 6))

    def _make_noise(self) -> PhaseNoise | None:
        mask = self.mask = self._own_mask() if self.phase_noise == "custom" else PHASE_NOISE_MASKS.get(self.phase_noise)
        if mask is None:
            return None

        def density(offsets_hz: np.ndarray) -> np.ndarray:
            return 10 ** ((mask.dbc_hz(offsets_hz, self.center_freq_hz) + self.phase_noise_db) / 10)

        noise = PhaseNoise(density, mask.flat_below_hz, self.sample_rate, stream_key(self.seed, self.KIND))
        if isinstance(mask, PointMask):
            offsets_hz = np.geomspace(min(mask.flat_below_hz, self.sample_rate / 4), self.sample_rate / 2, 400)
            errors_db = abs(10 * np.log10(noise.density(offsets_hz) / density(offsets_hz)))
            if errors_db.max() > 1:
                where_hz = offsets_hz[errors_db.argmax()]
                warn(f"the mask bends too sharply near {where_hz:.3g} Hz: the noise is {errors_db.max():.1f} dB off it")
        return noise

    def _own_mask(self) -> PointMask:
        points = self.phase_noise_points
        if points is None:
            raise ValueError("phase_noise='custom' needs phase_noise_points")
        if (
            points.shape[1] != 2
            or points[0, 0] < 1e-3
            or (np.diff(points[:, 0]) <= 0).any()
            or abs(points[:, 1] + 100).max() > 200
        ):
            allowed = "rows of [Hz, dBc/Hz], with offsets that rise from 0.001 on, and levels from -300 to 100"
            raise refusal("phase_noise_points", points.tolist(), allowed)
        return PointMask(points)

    def _cycles(self, n: int) -> float:
        return self.cycles(np.array([n])).item()

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        n, count = self._index, x.shape[1]
        self._stream.run(n, x, out)
        for start in range(0, count if self._noise else 0, PIECE):
            turn_each(out, start, self._noise.cycles(n + start, min(PIECE, count - start)))  # type: ignore[union-attr]
        if self._burst is None:
            return self.slips(n, n + count)
        if self._put_off and n <= self._burst.start < n + count:
            return [Event(self._burst.start, SLIP_TAG, self._put_off)]
        return []

    def _response(self, n: int) -> np.ndarray:
        phasor = np.exp(2j * np.pi * self._noise.cycles(n, 1)[0]) if self._noise else 1
        return (super()._response(n) * phasor).astype(np.complex64)

    def _reach(self, start: int, stop: int) -> int:
        """Only a twin for bursts is asked, and here stops slipping."""
        if not self.delay_samples:
            return 0
        crystal, self._put_off = self._crystal.for_burst(start, stop)
        self._stream, self._burst = self._stream.then([crystal], start, 0), range(start, stop)
        return self._stream.reach
