"""What every channel shares: checked settings, the clock, the shapes of `process`, and live updates."""

import copy
import inspect
import warnings
from typing import Any, ClassVar

import numpy as np

from ..dsp.filter import TrackFilter
from ..dsp.track import Clock, Event, Track
from ..seeds import SEED, resolve_seed
from ..settings import POSITIVE, REQUIRED, Flag, Number, OutsideModelWarning, Setting, check_all, refusal, same, setting

SAMPLE_INDEX = Number(0, 2**60, whole=True)
_FIRST_SETTINGS = ("name", "sample_rate")


class Channel:
    """A stateful stream of complex samples. Subclasses declare settings, and write `_configure` and `_process`."""

    KIND: ClassVar[str]
    SETTINGS: ClassVar[dict[str, Setting]]
    EXCLUSIVE: ClassVar[tuple[tuple[str, ...], ...]] = ()  # ways to give one quantity: setting one clears the others
    COMMANDS: ClassVar[tuple[str, ...]] = ()  # keywords of `update` that act once and are not kept

    seed: int = setting(None, SEED, "Seed", "The same seed repeats the run. None or -1 draws a fresh one and logs it.")

    num_tx: int | None = None  # None: any number of antennas, and as many out as in
    num_rx: int | None = None
    delay_samples = 0
    mean_gain_db = 0.0  # of a white signal, where fading does not have unit mean power
    trigger_tag: str | None = None  # blocks call `trigger` at each stream tag with this key

    def __init_subclass__(cls) -> None:
        found = {key: value for base in cls.__mro__[::-1] for key, value in vars(base).items()}
        names = [name for name, value in found.items() if isinstance(value, Setting)]
        names.sort(key=lambda name: (name not in _FIRST_SETTINGS) + (name == "seed"))
        cls.SETTINGS = {name: found[name] for name in names}
        if cls.__init__ is Channel.__init__:
            cls.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
                [
                    inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=_shown_default(declared))
                    for name, declared in cls.SETTINGS.items()
                ]
            )

    def __init__(self, **settings: Any) -> None:
        given = self._checked(settings)
        defaults = {name: declared.default for name, declared in self.SETTINGS.items() if name not in given}
        self._values = {**check_all(self.KIND, self.SETTINGS, defaults), **given}
        self._index = 0
        self._stage_drafts: list[tuple[Channel, Channel]] = []
        self.events: list[Event] = []  # what happened during the last call of `process`
        if "seed" in self._values:
            self._values["seed"] = resolve_seed(self._values["seed"], self.KIND)
        self._configure(None)
        self._warn_of_idle(given)

    @property
    def sample_index(self) -> int:
        """The clock: the number of the next sample."""
        return self._index

    @property
    def settings(self) -> dict[str, Any]:
        """The keywords that would build this channel again."""
        return {name: self._values[name] for name in self.SETTINGS}

    def process(self, x: Any, out: np.ndarray | None = None) -> np.ndarray:
        """Pass samples through: complex64, shape (n,) for one antenna or (antennas, n). As many come out as go in."""
        x = np.asarray(x, np.complex64, order="C")
        rows = x[None] if x.ndim == 1 else x
        if rows.ndim != 2 or not len(rows) or len(rows) != (self.num_tx or len(rows)):
            wanted = f"({self.num_tx or 'antennas'}, n)" + ("" if (self.num_tx or 1) > 1 else " or (n,)")
            raise ValueError(f"x has shape {x.shape}, but this channel takes {wanted}")
        num_rx, count = self.num_rx or len(rows), rows.shape[1]
        shape = (count,) if num_rx == 1 and x.shape != (1, count) else (num_rx, count)
        if out is None:
            out = np.empty(shape, np.complex64)
        elif not isinstance(out, np.ndarray) or out.shape != shape or out.dtype != x.dtype or not out.flags.writeable:
            raise ValueError(f"out must be a writable complex64 array of shape {shape}")
        elif not out.flags.c_contiguous or np.may_share_memory(x, out):
            out[...] = self.process(x)
            return out
        self._advance(rows, out[None] if out.ndim == 1 else out)
        return out

    def seek(self, n: int) -> None:
        """Jump the clock to sample n. The filter's memory is emptied."""
        self._index = SAMPLE_INDEX("n", n)
        self._forget()

    def impulse_response(self, n: int | None = None) -> np.ndarray:
        """The true taps at output sample n (by default the next), filter delay included: (num_rx, num_tx, taps)."""
        return self._response(self._index if n is None else SAMPLE_INDEX("n", n))

    def update(self, **changes: Any) -> None:
        """Change live settings from the next sample on. If any is refused, none changes."""
        self.adopt(self.drafted(**changes))

    def drafted(self, **changes: Any) -> "Channel":
        """The first half of `update`: check the changes, and return a copy that has them. This channel is untouched."""
        commands = [name for name in self.COMMANDS if Flag()(name, changes.pop(name, False))]
        changed = {name: value for name, value in self._checked(changes).items() if not same(value, self._values[name])}
        for name in changed:
            if not self.SETTINGS[name].live:
                live = ", ".join(name for name, declared in self.SETTINGS.items() if declared.live)
                raise ValueError(f"{name} cannot change while the channel runs; these can: {live}")
        draft = copy.copy(self)
        draft._values, draft._stage_drafts = {**self._values, **changed}, []
        if changed:
            draft._configure(self)
        for name in commands:
            draft._obey(name, self)
        return draft

    def adopt(self, draft: "Channel") -> None:
        """The second half of `update`, which cannot fail. No samples may pass between the two."""
        vars(self).update(vars(draft))
        while self._stage_drafts:
            stage, stage_draft = self._stage_drafts.pop()
            stage.adopt(stage_draft)

    def setting_names(self) -> list[str]:
        return [*self.SETTINGS, *self.COMMANDS]

    def trigger(self, key: str) -> None:
        """The next input sample carries the stream tag `key`."""

    def __repr__(self) -> str:
        given = (item for item in self.settings.items() if not same(item[1], self.SETTINGS[item[0]].default))
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in given)})"

    def _checked(self, given: dict[str, Any]) -> dict[str, Any]:
        values = check_all(self.KIND, self.SETTINGS, given)
        for group in self.EXCLUSIVE:
            chosen = [name for name in group if values.get(name) is not None]
            if len(chosen) > 1:
                raise ValueError(f"give {' or '.join(chosen)}, not both")
            if chosen:
                values.update({name: None for name in group if name not in chosen})
        return values

    def _warn_of_idle(self, given: dict[str, Any]) -> None:
        for name, value in given.items():
            declared = self.SETTINGS[name]
            for other, needed in declared.when.items():
                chosen = self._values[other]
                idle = isinstance(chosen, str) and chosen not in needed
                if idle and value is not None and not same(value, declared.default):
                    warnings.warn(f"{name} has no effect with {other}={chosen!r}", OutsideModelWarning, stacklevel=3)

    def _changed(self, previous: "Channel | None", *names: str) -> bool:
        return previous is None or not all(same(self._values[name], previous._values[name]) for name in names)

    def _retuned(self, clock: Clock, name: str, rate_hz: float) -> Clock:
        sample_rate = self._values["sample_rate"]
        if abs(rate_hz) > sample_rate / 10:
            raise refusal(name, rate_hz, f"at most a tenth of the sample_rate, {sample_rate / 10:g} Hz")
        return clock.retuned(self._index, rate_hz / sample_rate)

    def _advance(self, x: np.ndarray, out: np.ndarray) -> None:
        self.events = self._process(x, out) if x.shape[1] else []
        self._index += x.shape[1]

    def _configure(self, previous: Any) -> None:
        """Build the state from the settings. In an update this runs on a copy of `previous`, which may yet be dropped:
        assign attributes, and leave shared objects as they are."""
        raise NotImplementedError

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        """x and out are separate, C-ordered (antennas, n) arrays, with n > 0."""
        raise NotImplementedError

    def _response(self, n: int) -> np.ndarray:
        raise NotImplementedError

    def _obey(self, command: str, previous: Any) -> None:
        raise NotImplementedError

    def _forget(self) -> None:
        pass


def _shown_default(declared: Setting) -> Any:
    return inspect.Parameter.empty if declared.default is REQUIRED else declared.default


def sample_rate_setting() -> Any:
    return setting(REQUIRED, POSITIVE, "Sample rate (Hz)", "Complex samples a second.")


def threads_setting() -> Any:
    text = "Cores to share the receive antennas between. The output is the same."
    return setting(1, Number(1, 16, whole=True), "Threads", text, rare=True)


class TrackChannel(Channel):
    """A linear channel that one track describes."""

    sample_rate: float = sample_rate_setting()

    _track: Track
    _filter: TrackFilter
    _announced: Track | None = None

    def gain(self, start: int, count: int) -> np.ndarray:
        """The gain applied at the centre of the band, on the first link, for `count` output samples from `start`."""
        gains, done = np.empty(count, np.complex64), 0
        while done < count:
            window = self._filter.window(self._track, start + done, brief=False)
            samples = np.arange(start + done, min(start + count, window.knots[-1]))
            centre = window._replace(taps=window.taps[:, :1, :1].sum(axis=-1, keepdims=True))
            gains[done : done + len(samples)] = centre.taps_at(samples).ravel()
            done += len(samples)
        return gains

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        if self.num_tx is None and len(x) > 1:  # a plain gain, which every antenna meets alike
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
        return self._filter.window(self._track, n).response(n)

    def _forget(self) -> None:
        self._filter.forget()
        self._announced = None
