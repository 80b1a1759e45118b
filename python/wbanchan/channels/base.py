"""What every channel shares: the clock, the shapes of `process`, bursts, and live updates."""

import inspect
from typing import Any, ClassVar, NamedTuple, TypeVar

import numpy as np

from ..doubts import warn
from ..dsp.track import Clock, Event, Later
from ..log import log
from ..seeds import SEED, resolve_seed
from ..settings import REQUIRED, SAMPLE_RATE, Choice, Flag, Number, refusal, setting
from .configured import Configured
from .inputs import as_samples, output_shape
from .level import WATCHED_SAMPLES, Level, LevelMeter, level_advice

SAMPLE_INDEX = Number(0, 2**60, whole=True)

_COMPLEX64 = np.dtype(np.complex64)
_may_overlap = inspect.unwrap(np.may_share_memory)  # its wrapper takes longer than the check
_LEVEL_SAMPLES = 256  # enough to tell a level within a dB or so
_BURST_DB = 5  # over the noise before it
_PLAYED_GAP = 4096  # a gap up to this long is played through, so that echoes cross it

AnyChannel = TypeVar("AnyChannel", bound="Channel")


class Offset(NamedTuple):
    """What a stage does to the signal as a whole: x(n) becomes x((1 + clock) n) exp(j 2 pi carrier n)."""

    carrier: float  # in cycles a sample
    clock: float


class Channel(Configured):
    """A stateful stream of complex samples. Subclasses declare settings, and write `_configure` and `_process`."""

    COMMANDS: ClassVar[tuple[str, ...]] = ()  # keywords of `update` that act once and are not kept

    seed: int = setting(
        None, SEED, "Seed", "The same seed repeats the run. None or -1 draws a fresh one and logs it.", start=-1
    )

    delay_samples = 0
    mean_gain_db = 0.0  # of a white signal, where fading does not have unit mean power
    trigger_tag: str | None = None  # blocks call `trigger` at each stream tag with this key

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        if "seed" in self._values:
            self._values["seed"] = resolve_seed(self._values["seed"], self.KIND)
        self._events: list[Event] = []
        self._index = self._changed_at = 0
        self._stage_drafts: list[tuple[Channel, Channel]] = []
        self._shapes: tuple[Any, Any] = (None, None)  # of the last call's input and output
        self._tail: np.ndarray | None = None  # output from before a gap that is still to come out
        self._burst_twin: Channel | None = None
        self._configure(None)
        self._meter = LevelMeter() if self._wants_level() else None
        self._warn_of_idle()

    @property
    def num_tx(self) -> int | None:
        """None stands for any number of antennas, and as many out as in."""
        return None

    @property
    def num_rx(self) -> int | None:
        return None

    @property
    def sample_index(self) -> int:
        """The clock: the number of the next sample."""
        return self._index

    @property
    def events(self) -> list[Event]:
        """What happened during the last call of `process`."""
        return [each._replace(value=each.value.find()) if type(each.value) is Later else each for each in self._events]

    @events.setter
    def events(self, events: list[Event]) -> None:
        self._events = events

    @property
    def through_gain_db(self) -> float:
        """From one antenna's input to one's output: the mean of any fading, less the median of any loss."""
        return self.mean_gain_db

    def process(self, x: Any, out: np.ndarray | None = None) -> np.ndarray:
        """Pass samples through: complex64, shape (n,) for one antenna or (antennas, n). As many come out as go in."""
        if type(x) is not np.ndarray or x.dtype is not _COMPLEX64 or not x.flags.c_contiguous:
            x = as_samples(x)
        if x.shape != self._shapes[0]:
            self._shapes = x.shape, output_shape(x.shape, self.num_tx, self.num_rx)
        shape = self._shapes[1]
        if out is None:
            out = np.empty(shape, _COMPLEX64)
        elif not isinstance(out, np.ndarray) or out.shape != shape or out.dtype != _COMPLEX64:
            raise ValueError(f"out must be a writable complex64 array of shape {shape}")
        elif not out.flags.carray or _may_overlap(x, out):
            if not out.flags.writeable:
                raise ValueError(f"out must be a writable complex64 array of shape {shape}")
            out[...] = self.process(x)
            return out
        if self._meter is not None:
            self._measure(self._meter, x)
        rows = out[None] if out.ndim == 1 else out
        self._events = self._process(x[None] if x.ndim == 1 else x, rows) if shape[-1] else []
        self._index += shape[-1]
        if self._tail is not None:
            early, later = np.hsplit(self._tail, [shape[-1]])
            rows[:, : early.shape[1]], self._tail = early, later if later.size else None
        return out

    def process_burst(self, x: Any, start: int) -> np.ndarray:
        """What the stream would give from sample `start` on, for x alone in silence: longer than x, by the echoes.

        The stream's clock and memory stay as they are, so bursts may overlap and come in any order.
        """
        x, start = as_samples(x), SAMPLE_INDEX("start", start)
        output_shape(x.shape, self.num_tx, self.num_rx)
        if self._meter is not None:
            self._measure(self._meter, x)
        if start < self._last_change():
            raise refusal("start", start, f"{self._last_change()} or later, where the channel was last changed")
        twin = self._burst_twin = self._burst_twin or self._twin()
        twin.seek(start)
        padded = np.zeros((*x.shape[:-1], x.shape[-1] + twin._reach(start, start + x.shape[-1])), _COMPLEX64)
        padded[..., : x.shape[-1]] = x
        y = twin.process(padded)
        self._events = twin._events
        return y

    def seek(self, n: int) -> None:
        """Jump the clock to sample n. The filter's memory is emptied."""
        self._index, self._tail = SAMPLE_INDEX("n", n), None
        self._changed_at = min(self._changed_at, self._index)
        self._forget()

    def catch_up(self, n: int) -> None:
        """Seek, unless the clock is there already."""
        if self._index != n:
            self.seek(n)

    def copy(self: AnyChannel) -> AnyChannel:
        """The same channel, with an empty memory, that runs and changes by itself."""
        return self._twin()

    def skip(self, count: int) -> None:
        """Let `count` samples of silence pass that the stream leaves out, as between two timed bursts.

        Unlike `seek` it loses nothing: the samples that the filter's delay still holds come out first.
        """
        due, tail = self._index + SAMPLE_INDEX("count", count), self._tail
        crossed = count <= max(_PLAYED_GAP, self._memory())
        played = max(self.delay_samples, count if crossed else 0) if self.delay_samples and count else 0
        if played:
            rows = self._shapes[0][:-1] if self._shapes[0] else (self.num_tx or 1,)
            silence = np.zeros((*rows, played), _COMPLEX64)
            tail = np.atleast_2d(self.process(silence))[:, : self.delay_samples]
        if self._index == due:
            self._announce()
        else:
            self.seek(due)
        self._tail = tail

    def impulse_response(self, n: int | None = None) -> np.ndarray:
        """The true taps at output sample n (by default the next), filter delay included: (num_rx, num_tx, taps)."""
        return self._response(self._index if n is None else SAMPLE_INDEX("n", n))

    def offsets(self, n: int) -> list[Offset]:
        """Return the true offsets at output sample n: one for each crystal or moving path that the signal meets, in
        that order. Fading and phase noise are no offsets."""
        return []

    def update(self, /, **changes: Any) -> None:
        """Change live settings from the next sample on. If any is refused, none changes."""
        self.adopt(self.drafted(**changes))

    def drafted(self, /, **changes: Any) -> "Channel":
        """The first half of `update`: check the changes, and return a copy that has them. This channel is untouched."""
        commands = [name for name in self.COMMANDS if Flag()(name, changes.pop(name, False))]
        draft = self._copy()
        if draft._take(changes):
            draft._configure(self)
            draft._warn_of_idle()
        for name in commands:
            draft._obey(name, self)
        if draft._fresh or commands:
            draft._note_change()
        if "measure_level" in draft._fresh and draft._values["measure_level"]:
            draft._meter = LevelMeter()
        return draft

    def adopt(self, draft: "Channel") -> None:
        """The second half of `update`, which cannot fail. No samples may pass between the two."""
        self.__dict__ = draft.__dict__.copy()
        while self._stage_drafts:
            stage, stage_draft = self._stage_drafts.pop()
            stage.adopt(stage_draft)

    def setting_names(self) -> list[str]:
        return [*self.SETTINGS, *self.COMMANDS]

    def trigger(self, key: str) -> None:
        """The next input sample carries the stream tag `key`."""

    def take_level(self, level_dbfs: float, faded: bool = False) -> None:
        """The input has this mean power. Noise that counts from a stated level takes it if asked to, or else warns of
        a wide difference. `faded` says that the level may be that of a fade."""
        self._take_level(Level(level_dbfs, faded=faded))

    def _take_level(self, level: Level) -> None:
        self._meter = None

    def _compare_level(self, name: str, level: Level) -> None:
        """For `_take_level`, where the setting `name` states the level."""
        self._meter = None
        if self._values["measure_level"]:
            self.update(**{name: level.dbfs, "measure_level": False})
            log.warning("%s measured %s=%r%s", self.KIND, name, level.dbfs, level.when_on)
        elif advice := level_advice(level, name, self._values[name]):
            warn(advice)

    def _measures_level(self) -> bool:
        return bool(self._values.get("measure_level"))

    def _measure(self, meter: LevelMeter, x: np.ndarray) -> None:
        meter.add(x)
        if meter.taken is not None:
            self._watch_for_bursts(meter, meter.taken)
        elif meter.count >= _LEVEL_SAMPLES:
            level, measures = meter.level(), self._measures_level()
            self._take_level(level._replace(partial=True, faded=True))
            if measures and not level.has_gaps:
                self._meter, meter.taken = meter, level

    def _watch_for_bursts(self, meter: LevelMeter, taken: Level) -> None:
        """A stream cannot look ahead, so the level that it took may turn out to be that of the noise before a burst."""
        if meter.count > WATCHED_SAMPLES:
            self._meter = None
        elif meter.loudest_dbfs > taken.dbfs + _BURST_DB:
            level = meter.level()
            if level.has_gaps and level.dbfs > taken.dbfs + _BURST_DB and level.on_share * meter.count > _LEVEL_SAMPLES:
                self._meter = None
                warn(
                    f"measure_level took the input's {taken.dbfs:.1f} dBFS at the start, but bursts at "
                    f"{level.dbfs:.1f} dBFS follow. If the start was only noise, state the level of the bursts instead"
                )

    def _copy(self: AnyChannel) -> AnyChannel:
        copy = object.__new__(type(self))
        copy.__dict__ = {**self.__dict__, "_stage_drafts": []}
        return copy

    def _twin(self: AnyChannel) -> AnyChannel:
        """The same channel with a clock and a memory of its own."""
        twin = self._copy()
        twin._meter = twin._burst_twin = None
        return twin

    def _note_change(self) -> None:
        self._changed_at, self._burst_twin = self._index, None

    def _last_change(self) -> int:
        return self._changed_at

    def _retuned(self, clock: Clock, name: str, rate_hz: float) -> Clock:
        sample_rate = self._values["sample_rate"]
        if abs(rate_hz) > sample_rate / 10:
            raise refusal(name, rate_hz, f"at most a tenth of the sample_rate, {sample_rate / 10:g} Hz")
        return clock.retuned(self._index, rate_hz / sample_rate)

    def _configure(self, previous: Any) -> None:
        """Build the state from the settings. In an update this runs on a copy of `previous`, which may yet be dropped:
        assign attributes, and leave shared objects as they are."""
        raise NotImplementedError

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        """x and out are separate, C-ordered (antennas, n) arrays, with n > 0."""
        raise NotImplementedError

    def _response(self, n: int) -> np.ndarray:
        raise NotImplementedError

    def _reach(self, start: int, stop: int) -> int:
        """How many samples the output lasts beyond an input from `start` to `stop`."""
        return 0

    def _memory(self) -> int:
        """The longest delay that moves, in samples."""
        return 0

    def _wants_level(self) -> bool:
        return False

    def _obey(self, command: str, previous: Any) -> None:
        raise NotImplementedError

    def _forget(self) -> None:
        """Empty the memory, and announce."""

    def _announce(self) -> None:
        """Make the next samples carry the events that tell the present state."""


def sample_rate_setting() -> Any:
    return setting(REQUIRED, SAMPLE_RATE, "Sample rate (Hz)", "Complex samples a second.", start="samp_rate")


def threads_setting() -> Any:
    text = "Cores to share a long call between. The output is the same."
    return setting(1, Number(1, 16, whole=True), "Threads", text, rare=True)


def measure_level_setting(name: str) -> Any:
    text = f"Take {name} from the first call or recording that is not silent, leaving out the gaps between its bursts."
    return setting(False, Flag(), "Measure the level", text, live=True)


def side_setting(text: str) -> Any:
    return setting("tx", Choice(("tx", "rx")), "Side", text, words={"tx": "Transmitter", "rx": "Receiver"})
