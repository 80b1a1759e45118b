"""A recording through a chain: its carrier, its gaps and its level are the channel's too."""

import os
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..doubts import collecting, warn
from ..dsp.threads import MAX_THREADS
from ..io.recordings.recording import Recording
from .chain import Chain
from .kinds import KINDS
from .level import WATCHED_SAMPLES, LevelMeter
from .pace import Pace
from .stages import Stage, build_chain

_PIECE_VALUES = 2**20  # samples times antennas: long enough for threads to share


def chain_for(
    recording: Recording, stages: list[Stage], sample_rate: float, seed: int | None
) -> tuple[Chain, list[int]]:
    """The chain, on all cores, and the numbers of the stages that take the recording's carrier."""
    carrier_hz, filled, tuned = recording.segments()[0].center_freq_hz, [], list[int]()
    for number, (kind, given) in enumerate(stages):
        known, own_hz = KINDS[kind].SETTINGS, given.get("center_freq_hz")
        more: dict[str, Any] = {"threads": min(os.cpu_count() or 1, MAX_THREADS)} if "threads" in known else {}
        if carrier_hz and "center_freq_hz" in known and own_hz is None and "hrp_channel" not in given:
            more["center_freq_hz"] = carrier_hz
            tuned.append(number)
        filled.append((kind, more | given))
    with collecting() as doubts:
        chain = build_chain(filled, sample_rate, seed)
    for doubt in doubts:  # what was filled in here need not have an effect
        if doubt.idle_setting is None or any(doubt.idle_setting in given for _, given in stages):
            warn(doubt.message)
    if chain.num_tx not in (None, recording.format.channels):
        raise ValueError(
            f"the recording has {recording.format.channels} channels, but the chain has num_tx={chain.num_tx}"
        )
    for stage in chain.stages:
        own_hz = stage.settings.get("center_freq_hz")
        if carrier_hz and own_hz and abs(own_hz / carrier_hz - 1) > 0.01 and not stage.idle_reason("center_freq_hz"):
            warn(f"{stage.KIND} has center_freq_hz={own_hz:g}, but the recording was made at {carrier_hz:g}")
    if chain._wants_level():
        _measure(recording, chain)
    return chain, [number for number in tuned if not chain.stages[number].idle_reason("center_freq_hz")]


def _measure(recording: Recording, chain: Chain) -> None:
    """Read the recording ahead, as its start may hold only the noise before the first burst."""
    meter, measures, partial = LevelMeter(), chain._measures_level(), False
    for piece in recording.pieces():
        meter.add(piece)
        if not measures and meter.count > WATCHED_SAMPLES:
            partial = True
            break
    if meter.count:
        chain._take_level(meter.level()._replace(partial=partial))
    elif measures:
        raise ValueError("measure_level needs a signal, but the recording holds only zeros")


def aligned_output(
    recording: Recording, chain: Chain, tuned: list[int], progress: Callable[[int], Any]
) -> Iterator[np.ndarray]:
    """The chain's output with its filter delay taken out: as long as the input, and in line with it."""
    channels, to_drop = recording.format.channels, chain.delay_samples
    pace, segments, done = Pace(_PIECE_VALUES), recording.segments()[:0:-1], 0
    for piece in _joined(recording.pieces(), np.zeros((channels, to_drop), np.complex64)):
        while piece.shape[1]:
            while segments and segments[-1].start <= done:
                segment = segments.pop()
                chain.skip(segment.lost_before)
                chain.update(**{f"{number}.center_freq_hz": segment.center_freq_hz for number in tuned})
            count = pace.begin(min(piece.shape[1], segments[-1].start - done if segments else piece.shape[1]))
            output = np.atleast_2d(chain.process(piece[:, :count]))[:, to_drop:]
            pace.end(count)
            piece, done, to_drop = piece[:, count:], done + count, max(to_drop - count, 0)
            yield output
            progress(output.shape[1])


def _joined(pieces: Iterator[np.ndarray], last: np.ndarray) -> Iterator[np.ndarray]:
    waiting: list[np.ndarray] = []
    for piece in pieces:
        waiting.append(piece)
        if len(waiting) * piece.size >= _PIECE_VALUES or len(waiting) > 64:
            joined, waiting = np.hstack(waiting), []
            yield joined
    yield np.hstack([*waiting, last])
