"""Block fading: which realisation each input sample meets, and the stream through them."""

from functools import partial
from itertools import pairwise
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from ..dsp.delay import FILTER_DELAY
from ..dsp.filter import TrackFilter
from ..dsp.memory import skip_silence
from ..dsp.threads import at_once
from ..dsp.track import FOREVER, Event, Later
from ..models.rays import StoredResponses
from ..models.saleh_valenzuela import SalehValenzuela
from .recent import Recent
from .uwb import Realisation, Realiser

_REMEMBERED_ERAS = 256
_MANY_RAYS = 2000  # they take longer to draw than a thread takes to wake
_THREAD_SHARE = 2**18  # samples: waking a thread for less takes longer than the work


class Block(NamedTuple):
    start: int
    stop: int
    index: int  # type: ignore[assignment]
    realiser: Realiser


class Eras:
    """The changes so far. Each is a first block; from there, realisations count up in blocks of its length."""

    def __init__(self, firsts: tuple[Block, ...]) -> None:
        self._firsts, self.realiser = firsts, firsts[-1].realiser

    @classmethod
    def first(cls, block_len: int, realiser: Realiser) -> "Eras":
        return cls((Block(0, block_len, 0, realiser),))

    def then(self, n: int, advance: int, block_len: int, realiser: Realiser) -> "Eras":
        earlier = [era for era in self._firsts[-_REMEMBERED_ERAS:] if era.start < n]
        return Eras((*earlier, Block(n, n + block_len, self.block_at(n).index + advance, realiser)))

    def block_at(self, n: int) -> Block:
        stop = FOREVER
        for era in reversed(self._firsts):
            if era.start <= n:
                length = era.stop - era.start
                blocks = (n - era.start) // length
                start = era.start + blocks * length
                return Block(start, min(start + length, stop), era.index + blocks, era.realiser)
            stop = era.start
        return Block(0, stop, era.index, era.realiser)  # before the oldest change that is remembered


class Player:
    """Each block goes through an empty filter, and its echoes are added to the start of the blocks after it."""

    def __init__(self, num_tx: int, num_rx: int, threads: int) -> None:
        self._num_tx, self._num_rx, self._threads = num_tx, num_rx, threads
        self._filter, self._recent = TrackFilter(num_tx, num_rx, threads), Recent(Realisation, 12)
        self._team: list[Player] = []
        self.forget()

    def forget(self) -> None:
        self._filter.forget()
        self._eras: Eras | None = None
        self._playing: Realisation | None = None
        self._heard = False  # whether any signal has entered the present block
        self._ringing = np.zeros((self._num_rx, 0), np.complex64)  # echoes of earlier blocks, still to come out
        self._stop = 0

    def announce(self) -> None:
        self._eras = None

    def run(self, eras: Eras, n: int, x: np.ndarray, out: np.ndarray) -> list[Event]:
        if self._threads > 1 and len(cuts := self._cuts(eras, n, x.shape[1])) > 2:
            return self._run_on_threads(eras, n, x, out, cuts)
        return self._play(eras, n, x, out, 0, x.shape[1])

    def _play(self, eras: Eras, n: int, x: np.ndarray, out: np.ndarray, start: int, stop: int) -> list[Event]:
        """Column 0 of x is sample n."""
        events = []
        while start < stop:
            if begins := eras is not self._eras or n + start >= self._stop:
                streaming = self._heard and n + start == self._stop
                self._ring_out(n + start)
                block = eras.block_at(n + start)
                self._eras, self._playing, self._stop = eras, self.realise(block), block.stop
                if streaming and self._playing.ray_count > _MANY_RAYS and block.stop - n > stop:
                    self._recent.prepare(*_drawn_as(eras.block_at(block.stop)), then=attrgetter("track"))
            end = min(stop, self._stop - n)
            first = start if self._heard else skip_silence(x, out, start, end)  # a silent block needs no taps
            if first < end:
                self._heard = True
                self._filter.run(self._playing.track, n + first, x, out, first, end)  # type: ignore[union-attr]
            if begins:  # the event must not hold the rays: a long call meets thousands of realisations
                truth = self._truth(block) if self._heard else Later(partial(self._truth, block))
                events.append(Event(n + start + FILTER_DELAY, "uwb_realisation", truth))
            if self._ringing.shape[1]:
                self._ringing = _add(self._ringing, out, start, end)
            start = end
        return events

    def _ring_out(self, n: int) -> None:
        if self._playing is not None and self._heard and not self._filter.silent:
            length = max(int(self._playing.track.positions[-1]), self._ringing.shape[1])
            echoes = np.empty((self._num_rx, length), np.complex64)
            self._filter.run(self._playing.track, n, np.zeros((self._num_tx, length), np.complex64), echoes, 0, length)
            _add(self._ringing, echoes, 0, length)
            self._ringing = echoes
        self._filter.forget()
        self._heard = False

    def realise(self, block: Block) -> Realisation:
        return self._recent(*_drawn_as(block))

    def _truth(self, block: Block) -> dict[str, Any]:
        return self.realise(block).truth()

    def _cuts(self, eras: Eras, n: int, count: int) -> list[int]:
        """Starts of blocks that share the call out evenly. Without any, the filter shares out each block."""
        parts = min(self._threads, count // _THREAD_SHARE)
        cuts = []
        for ideal in (count * part // parts for part in range(1, parts)):
            block = eras.block_at(n + ideal)
            cut = min(block.start - n, block.stop - n, key=lambda each: abs(each - ideal))
            cuts += [cut] * (abs(cut - ideal) <= count // (4 * parts))
        return [0, *cuts, count]

    def _run_on_threads(self, eras: Eras, n: int, x: np.ndarray, out: np.ndarray, cuts: list[int]) -> list[Event]:
        """This player takes the first stretch, and then takes over from the player of the last."""
        self._team += [
            Player(self._num_tx, self._num_rx, self._threads) for _ in range(len(cuts) - 2 - len(self._team))
        ]
        players, stretches = [self, *self._team][: len(cuts) - 1], list(pairwise(cuts))
        for player in players:
            player._filter.threads = 1
        jobs = [partial(each._play, eras, n, x, out, *stretch) for each, stretch in zip(players, stretches)]
        events = [event for some in at_once(jobs) for event in some]
        last = players[-1]
        for player, cut in zip(players, cuts[1:-1]):
            player._ring_out(n + cut)
            rest = _add(player._ringing, out, cut, cuts[-1])
            if rest.shape[1]:
                shorter, longer = sorted((rest, last._ringing), key=lambda each: each.shape[1])
                _add(shorter, longer, 0, longer.shape[1])
                last._ringing = longer
        self._filter, last._filter = last._filter, self._filter
        self._filter.threads = self._threads
        self._eras, self._playing, self._stop, self._heard = last._eras, last._playing, last._stop, last._heard
        self._ringing = last._ringing
        for player in players[1:]:
            player.forget()
        return events

    def reach(self, eras: Eras, start: int, stop: int) -> int:
        """How far the echoes of the samples from `start` to `stop` last beyond them."""
        end = stop
        while True:
            block = eras.block_at(start)
            end = max(end, min(block.stop, stop) + int(self.realise(block).track.positions[-1]))
            if (start := block.stop) >= stop:
                return end - stop

    def response(self, eras: Eras, n: int) -> np.ndarray:
        """Tap k belongs to the block of input sample n - k."""
        parts, newest, reach = [], n, 0
        while True:
            block = eras.block_at(newest)
            taps = self.realise(block).track.window(n).response(n)
            reach = max(reach, taps.shape[2])
            taps[:, :, : n - newest] = 0
            if block.start:
                taps = taps[:, :, : n - block.start + 1]
            parts.append(taps)
            newest = block.start - 1
            # An older block can be longer than those seen so far, so look past them.
            if newest < 0 or n - newest > max(2 * reach, _longest_echo(block.realiser)):
                break
        response = np.zeros((self._num_rx, self._num_tx, max(part.shape[2] for part in parts)), np.complex64)
        for part in parts:
            response[:, :, : part.shape[2]] += part
        return response


def _drawn_as(block: Block) -> tuple[Realiser, int, int]:
    return block.realiser, block.index, block.start if block.realiser.doppler_hz else 0


def _add(echoes: np.ndarray, out: np.ndarray, start: int, stop: int) -> np.ndarray:
    """Add to out[:, start:stop] what fits, and return the rest."""
    count = min(echoes.shape[1], stop - start)
    if count:
        out[:, start : start + count] += echoes[:, :count]
    return echoes[:, count:]


def _longest_echo(realiser: Realiser) -> float:
    """In samples. Only clusters make realisations differ much in length; these are then below -100 dB."""
    model = realiser.model
    if isinstance(model, StoredResponses):
        return model.distinct_delays_s.max() * realiser.sample_rate + 2 * FILTER_DELAY
    clustered = isinstance(model, SalehValenzuela) and model.mean_clusters
    return clustered and 25 * model.cluster_decay_ns * 1e-9 * realiser.sample_rate  # type: ignore[union-attr]
