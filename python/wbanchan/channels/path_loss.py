"""Path loss and shadowing."""

from collections.abc import Callable

import numpy as np

from ..dsp.delay import FILTER_DELAY
from ..dsp.doppler import FadingProcesses
from ..dsp.filter import TrackFilter
from ..dsp.track import FOREVER, Clock, Event
from ..models.loss import LAWS, bind_law
from ..models.source import SPEED_OF_LIGHT_M_S
from ..models.words import LAW_WORDS
from ..seeds import generator, stream_key
from ..settings import (
    DECIBELS,
    DISTANCE_M,
    NOT_NEGATIVE,
    POSITIVE,
    RAMP_S,
    Array,
    Choice,
    Flag,
    Number,
    Text,
    refusal,
    setting,
)
from ..tracks.loss import LOSS_TAG, LossTrack, Route
from ..tracks.paths import flight_track
from ..tracks.stream import MovingStream
from .law_keywords import LawKeywords
from .tracked import TrackChannel

_KNOTS_PER_DECORRELATION = 128
_MOST_DECORRELATIONS = 100  # in a sample; the shadowing is computed over all the distance that is travelled
_MOVING_KNOTS_S = 1e-3
_FLIGHT = {"distance_m", "waypoints", "model", "center_freq_hz"}
_BY_DISTANCE = {"model": [name for name, law in LAWS.items() if law.needs_distance]}

_SHADOWING_WORDS = {
    "off": "No shadowing", "once": "Drawn once", "block": "Drawn for each block", "packet": "Drawn for each packet",
    "time": "Drifts with time", "distance": "Drifts with distance",
}  # fmt: skip
SHADOWING = tuple(_SHADOWING_WORDS)


class _LossChoice:
    """Declared apart so that these come before the laws' own keywords."""

    # fmt: off
    model: str = setting(
        "onbody-2g4-hospital", Choice(LAWS), "Law", "The median loss.", live=True, words=LAW_WORDS, headline=True)
    distance_m: float | None = setting(
        None, DISTANCE_M, "Distance (m)",
        "A live change moves there in ramp_s. In GRC, None is one inside the law's range.",
        live=True, when=_BY_DISTANCE, headline=True)
    waypoints: np.ndarray | None = setting(
        None, Array("rows of [time in s, distance in m]", (2,)), "Waypoints [[s, m], ...]",
        "Distance over the stream's time, in straight legs.", live=True, when=_BY_DISTANCE,
        start="[[0, 0.2], [5, 1.0]]")
    # fmt: on


class PathLoss(TrackChannel, LawKeywords, _LossChoice):
    """A real gain from a path-loss law and its shadowing, the same on every antenna, and if asked the time of flight.

    The loss in force, shadowing included, is tagged `path_loss_db`: at each change, and regularly while it moves.
    """

    KIND = "path-loss"
    EXCLUSIVE = {"Distance": ("distance_m", "waypoints")}

    # fmt: off
    shadowing: str = setting(
        "off", Choice(SHADOWING), "Shadowing",
        "Drawn once, per block or per packet, or correlated over time or distance.",
        words=_SHADOWING_WORDS, headline=True)
    sigma_db: float | None = setting(
        None, Number(0, 50), "Shadowing deviation (dB)", "In place of the law's own.",
        live=True, when={"shadowing": SHADOWING[1:]})
    block_len: int = setting(
        65536, Number(1, 2**60, whole=True), "Block length (samples)", "Between draws.", when={"shadowing": ("block",)})
    packet_tag: str = setting(
        "packet_len", Text(), "Packet tag", "The key that marks a packet's start.", when={"shadowing": ("packet",)})
    decorrelation_s: float | None = setting(
        None, POSITIVE, "Decorrelation time (s)", "The correlation falls to 1/e over this. No source gives one.",
        live=True, when={"shadowing": ("time",)})
    decorrelation_m: float | None = setting(
        None, POSITIVE, "Decorrelation distance (m)", "The correlation falls to 1/e over this. No source gives one.",
        when={"shadowing": ("distance",)})
    speed_kmh: float = setting(
        0.0, NOT_NEGATIVE, "Speed (km/h)", "Travel that adds to the changes of distance.",
        live=True, when={"shadowing": ("distance",)})
    gain_db: float = setting(
        0.0, DECIBELS, "Fixed gain (dB)", "Antenna gains, or a gain that keeps the level up.", live=True)
    remove_median_loss: bool = setting(
        False, Flag(), "Take the median loss out", "Only the shadowing is left.", live=True, rare=True)
    flight_time: bool = setting(
        False, Flag(), "Time of flight", "Distance also gives delay, carrier phase and Doppler. It adds 16 samples.")
    ramp_s: float = setting(0.01, RAMP_S, "Ramp (s)", "How long a live change takes.", live=True, rare=True)
    tag_interval_s: float = setting(0.01, POSITIVE, "Tag interval (s)", "While the loss moves.", rare=True)
    # fmt: on

    _drift = Clock()  # decorrelation times, or decorrelation distances at speed_kmh
    _packet: int | None = None
    _last_trigger: int | None = None
    _eased_until = 0
    _flight: MovingStream | None = None

    @property
    def loss_db(self) -> float:
        """In force at the next sample, shadowing included."""
        return float(self.steady_track.loss_db(np.array([self._index]), self._index // self.steady_track.block_len)[0])

    @property
    def through_gain_db(self) -> float:
        fixed_db, median_share = self._gain_terms()
        return fixed_db + median_share * float(
            self.law.median_db(self._route.distances_m[0 if self.waypoints is not None else -1])
        )

    def idle_reason(self, name: str) -> str | None:
        if name == "remove_median_loss" and self.model == "none":
            return "with model='none'"
        if name in ("center_freq_hz", "distance_m", "waypoints") and self.flight_time:
            return None
        if name == "floors" and self.floor_loss_db is not None:
            return "with floor_loss_db"
        if name == "shadowing" and not self.shadowing_sigma_db:
            return "with a deviation of 0 dB"
        travels = self.speed_kmh or self.waypoints is not None
        if name == "decorrelation_m" and self.shadowing == "distance" and not travels:
            return "until the distance changes, without waypoints or speed_kmh"
        return super().idle_reason(name)

    def gain(self, start: int, count: int) -> np.ndarray:
        if not self._flight:
            return super().gain(start, count)
        cycles = self._route.distance_m(np.arange(start, start + count)) * self._carrier_hz / SPEED_OF_LIGHT_M_S
        return (super().gain(start, count) * np.exp(-2j * np.pi * cycles)).astype(np.complex64)

    def median_gain_db(self, samples: np.ndarray) -> np.ndarray:
        fixed_db, median_share = self._gain_terms()
        return fixed_db + median_share * self.law.median_db(self._route.distance_m(samples))

    def shadowing_db(self, samples: np.ndarray) -> np.ndarray:
        """Return what the shadowing adds to the median loss at these samples."""
        if not self.shadowing_sigma_db:
            return np.zeros(len(samples))
        track = self.steady_track
        losses_db = [track.loss_db(np.array([n]), n // track.block_len)[0] for n in samples.tolist()]
        return np.array(losses_db) - self.law.median_db(self._route.distance_m(samples))

    def knots(self) -> tuple[int, tuple[int, ...]]:
        moves = self._route.samples[-1] > self._index
        return max(round(self.sample_rate * _MOVING_KNOTS_S), 1) * bool(moves), super().knots()[1]

    def trigger(self, key: str) -> None:
        if key == self.trigger_tag and self._index != self._last_trigger:
            self._packet, self._last_trigger = (0 if self._packet is None else self._packet + 1), self._index
            self._track = self.steady_track = self._make_track()
            self._note_change()

    def _configure(self, previous: "PathLoss | None") -> None:
        if previous is None or not {"distance_m", "gain_db"}.issuperset(self._fresh):  # those two are dragged
            self.law = bind_law(self.model, self._values)
        self.shadowing_sigma_db = self._resolve_sigma_db()
        self.trigger_tag = self.packet_tag if self.shadowing == "packet" else None
        running, ramp = previous is not None and self._index > 0, max(round(self.ramp_s * self.sample_rate), 1)
        if previous is None or not {"distance_m", "waypoints", "model"}.isdisjoint(self._fresh):
            self._route: Route = self._joined(self._planned_route(), ramp) if running else self._planned_route()
        if self.flight_time and (previous is None or not _FLIGHT.isdisjoint(self._fresh)):
            self._fly(ramp if running and not {"center_freq_hz", "model"}.isdisjoint(self._fresh) else 0)
        self._drift = self._drift.retuned(self._index, self._drift_per_s() / self.sample_rate)
        self.steady_track = self._make_track()
        if previous is None:
            self._filter = TrackFilter(1, 1, eventful=True)
        # A new distance alone needs no ease, as the route to it starts from the present one.
        smooth = list(self._fresh) == ["distance_m"] and self.shadowing not in ("time", "distance")
        if running and not (smooth and self._index >= self._eased_until):
            self._track = self._eased_into(self.steady_track, self._track, self.ramp_s)
            self._eased_until = self._index + ramp
        else:
            self._track = self.steady_track

    def _fly(self, ramp: int) -> None:
        self._carrier_hz = self.center_freq_hz or self.law.keywords.get("center_freq_hz", 0)
        if not self._carrier_hz or (self.distance_m is None and self.waypoints is None):
            raise ValueError("flight_time needs center_freq_hz, and distance_m or waypoints")
        tracks = [flight_track(self._route.samples, self._route.distances_m, self.sample_rate, self._carrier_hz)]
        self._flight = self._flight.then(tracks, self._index, ramp) if self._flight else MovingStream(tracks, None)
        self.delay_samples = FILTER_DELAY

    def _resolve_sigma_db(self) -> float:
        sigma_db = self.law.sigma_db if self.sigma_db is None else self.sigma_db
        if self.shadowing == "off":
            return 0.0
        if sigma_db is None:
            raise ValueError(f"shadowing={self.shadowing!r} needs sigma_db, as the source of {self.model} gives none")
        return sigma_db

    def _drift_per_s(self) -> float:
        name = {"time": "decorrelation_s", "distance": "decorrelation_m"}.get(self.shadowing)
        if name is None:
            return 0.0
        if self._values[name] is None:
            raise ValueError(f"shadowing={self.shadowing!r} needs {name}")
        per_s = (1 if self.shadowing == "time" else self.speed_kmh / 3.6) / self._values[name]
        if per_s > self.sample_rate:
            raise refusal(name, self._values[name], "longer than one sample")
        return per_s

    def _planned_route(self) -> Route:
        if self.waypoints is None:
            return Route(np.zeros(1, np.int64), self.law.check_distances(self.distance_m).reshape(1))
        samples = np.rint(self.waypoints[:, 0] * self.sample_rate)
        if self.waypoints.shape[1] != 2 or samples[0] < 0 or samples[-1] > 2**60 or (np.diff(samples) < 1).any():
            raise refusal(
                "waypoints",
                self.waypoints.tolist(),
                "rows of [time in s, distance in m], with times that rise from 0 on",
            )
        return Route(samples.astype(np.int64), self.law.check_distances(self.waypoints[:, 1]))

    def _joined(self, route: Route, ramp: int) -> Route:
        """From where the old route is now, on to the new one."""
        now, arrival = self._index, self._index + ramp
        samples = np.concatenate(([now, arrival], route.samples[route.samples > arrival]))
        distances_m = route.distance_m(samples)
        distances_m[0] = self._route.distance_m(now)
        return Route(samples, distances_m, float(self._route.travelled_m(now)))

    def _make_track(self) -> LossTrack:
        law, route, drift, sigma_db = self.law, self._route, self._drift, self.shadowing_sigma_db
        per_m = 1 / self.decorrelation_m if self.shadowing == "distance" and self.decorrelation_m else 0
        if per_m * (abs(np.diff(route.distances_m)) / np.diff(route.samples)).max(initial=0) > _MOST_DECORRELATIONS:
            raise ValueError(
                f"the distance changes by over {_MOST_DECORRELATIONS} times decorrelation_m in one sample; "
                "give it more time, with waypoints or ramp_s"
            )
        normal, (fixed_db, median_share) = self._normal_values(route, drift, per_m), self._gain_terms()

        def shadowing_db(samples: np.ndarray, block: int) -> np.ndarray | float:
            return law.law.shadowing(normal(samples, block), sigma_db) if sigma_db else 0.0

        def loss_db(samples: np.ndarray, block: int) -> np.ndarray:
            return law.median_db(route.distance_m(samples)) + shadowing_db(samples, block)

        def gain_db(samples: np.ndarray, block: int) -> np.ndarray:
            return fixed_db + median_share * law.median_db(route.distance_m(samples)) - shadowing_db(samples, block)

        def spacing(metres_per_sample: float) -> float:
            rate = drift.cycles_per_sample + per_m * metres_per_sample
            return 1 / (_KNOTS_PER_DECORRELATION * rate) if rate else np.inf

        block_len = self.block_len if self.shadowing == "block" else FOREVER
        return LossTrack(
            route, loss_db, gain_db, spacing, block_len, max(round(self.tag_interval_s * self.sample_rate), 1)
        )

    def _gain_terms(self) -> tuple[float, float]:
        """The fixed gain, and the factor on the median loss."""
        return self.gain_db, 0 if self.remove_median_loss else -1

    def _normal_values(self, route: Route, drift: Clock, per_m: float) -> Callable[[np.ndarray, int], np.ndarray]:
        seed, packet = self.seed, self._packet or 0
        if self.shadowing not in ("time", "distance"):
            return lambda samples, block: np.full(len(samples), generator(seed, "shadowing", block + packet).normal())
        process = FadingProcesses(stream_key(seed, "shadowing"), np.zeros(1, int), "shadowing")
        return lambda samples, _: (
            2**0.5 * process.at(drift.at(samples) + per_m * route.travelled_m(samples))[:, 0].real.astype(float)
        )

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        if self._flight:
            self._flight.run(self._index, x, x := np.empty_like(x))
        return super()._process(x, out)

    def _response(self, n: int) -> np.ndarray:
        return super()._response(n) * self._flight.response(n) if self._flight else super()._response(n)

    def _reach(self, start: int, stop: int) -> int:
        return self._memory()

    def _memory(self) -> int:
        return self._flight.reach if self._flight else 0

    def _twin(self) -> "PathLoss":
        twin = super()._twin()
        twin._flight = self._flight and self._flight.another()
        return twin

    def _forget(self) -> None:
        super()._forget()
        if self._flight:
            self._flight.forget()

    def _present_state(self) -> list[Event]:
        return [Event(self._index, LOSS_TAG, self.loss_db)]


class MakeUpGain(PathLoss):
    """The last stage of a scenario: a fixed gain, and with `remove_median_loss` the median loss as a gain."""

    KIND = "make-up"

    def _gain_terms(self) -> tuple[float, float]:
        return self.gain_db, self.remove_median_loss

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        super()._process(x, out)
        return []
