"""A SigMF recording of one side of a node, while the server runs."""

import contextlib
from pathlib import Path

import numpy as np

from ..io.recordings.recording import Recording
from ..io.recordings.samples import SampleFormat
from ..io.recordings.sigmf import is_archive, is_pair
from ..io.recordings.writing import recording_writer
from ..network.network import Network


class Recorder:
    """Time in which the node was away is a gap between two captures."""

    def __init__(self, stack: contextlib.ExitStack, path: Path, network: Network, antennas: int) -> None:
        path = path if is_pair(path) or is_archive(path) else path.with_name(f"{path.name}.sigmf-meta")
        described = Recording([], SampleFormat("cf32_le", antennas), 0, lambda: iter(()))
        self._captures, self._written, self._next = described.metadata["captures"], 0, -1
        self._carrier = {"core:frequency": network.center_freq_hz} if network.center_freq_hz else {}
        writer = recording_writer(path, described, antennas, None, network.sample_rate, [network.description])
        self._write = stack.enter_context(writer)

    def add(self, n: int, samples: np.ndarray) -> None:
        if n != self._next:
            self._captures.append({"core:sample_start": self._written, "core:global_index": n, **self._carrier})
        self._write(samples)
        self._written, self._next = self._written + samples.shape[1], n + samples.shape[1]
