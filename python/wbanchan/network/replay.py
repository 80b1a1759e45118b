"""Recordings through a network: one for each node that sends, and one out for each that receives."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..doubts import warn
from ..io.recordings.recording import Recording
from ..io.recordings.writing import recording_writer
from .network import Network

_PIECE = 2**16


def check_recordings(network: Network, sent: Mapping[str, Recording]) -> int:
    """Returns the length of the longest."""
    for name, recording in sent.items():
        node, segments, file = network.nodes[name], recording.segments(), recording.files[0]
        if not node.sends or recording.format.channels != node.num_tx:
            raise ValueError(
                f"{file} has {recording.format.channels} channels, but {name} sends on {node.num_tx * node.sends}"
            )
        if recording.sample_rate not in (None, network.sample_rate):
            raise ValueError(f"{file} runs at {recording.sample_rate:g}, but the network at {network.sample_rate:g}")
        for hertz in {each.center_freq_hz for each in segments if each.center_freq_hz and network.center_freq_hz}:
            if abs(hertz / (network.center_freq_hz or 1) - 1) > 1e-6:
                warn(f"{file} was made at {hertz:g} Hz, but is sent at the network's {network.center_freq_hz:g}")
    return max(each.count + sum(part.lost_before for part in each.segments()) for each in sent.values())


def replay(
    network: Network, sent: Mapping[str, Recording], targets: Mapping[str, Path], count: int, raw_format: str | None,
    progress: Callable[[int], Any],
) -> None:  # fmt: skip
    """All start together. The outputs are `count` samples long, and have the network's delay taken out."""
    first = next(iter(sent.values()))
    carrier = {"core:frequency": network.center_freq_hz} if network.center_freq_hz else {}
    metadata = {"global": {}, "captures": [{"core:sample_start": 0, **carrier}], "annotations": []}
    files = [file for each in sent.values() for file in each.files]
    described, to_drop = replace(first, files=files, count=count, metadata=metadata), network.delay_samples
    streams = {name: _in_pieces(recording) for name, recording in sent.items()}
    with contextlib.ExitStack() as stack:
        writers = {
            name: stack.enter_context(
                recording_writer(
                    path, described, network.nodes[name].num_rx, raw_format, network.sample_rate, [network.description]
                )
            )
            for name, path in targets.items()
        }
        for done in range(0, count + to_drop, _PIECE):
            x = np.zeros((network.num_tx, min(_PIECE, count + to_drop - done)), np.complex64)
            for name, stream in streams.items():
                piece = next(stream, x[network.nodes[name].inputs, :0])
                x[network.nodes[name].inputs, : piece.shape[1]] = piece
            y = np.atleast_2d(network.process(x))[:, max(to_drop - done, 0) :]
            for name, write in writers.items():
                write(y[network.nodes[name].outputs])
            progress(y.shape[1])


def _in_pieces(recording: Recording) -> Iterator[np.ndarray]:
    """Of _PIECE samples, but for the last."""
    held = np.zeros((recording.format.channels, 0), np.complex64)
    for piece in _with_gaps(recording):
        held = np.hstack([held, piece])
        while held.shape[1] >= _PIECE:
            whole, held = np.hsplit(held, [_PIECE])
            yield whole
    yield held


def _with_gaps(recording: Recording) -> Iterator[np.ndarray]:
    """What the radio lost is silence, so that all recordings keep one time."""
    gaps, done = [each for each in reversed(recording.segments()) if each.lost_before], 0
    for piece in recording.pieces():
        while gaps and gaps[-1].start < done + piece.shape[1]:
            gap = gaps.pop()
            before, piece = np.hsplit(piece, [gap.start - done])
            done = gap.start
            yield before
            for left in range(gap.lost_before, 0, -_PIECE):
                yield np.zeros((len(piece), min(left, _PIECE)), np.complex64)
        done += piece.shape[1]
        yield piece
