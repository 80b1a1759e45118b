"""A SigMF recording of one side of a node, while the server runs."""

import contextlib
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from ..io.files import check_target, check_writable, replacing
from ..io.recordings import sigmf
from ..io.recordings.growing import GrowingRecording
from ..log import log
from ..network.network import Network

_SAVE_S = 0.5  # between two savings of the captures, as a sender of short bursts may begin thousands a second


class Recorder:
    """Time in which the node was away is a gap between two captures.

    An archive cannot grow. So NAME.sigmf is recorded as the pair NAME.unfinished.sigmf-meta, and packed at the end.
    """

    def __init__(self, path: Path, network: Network, antennas: int) -> None:
        """Check that the files can be written, but leave them as they are."""
        self._archive = path if sigmf.is_archive(path) else None
        if self._archive:
            sigmf.check_archive_name(path)
            path = path.with_suffix(".unfinished.sigmf-meta")
        elif not sigmf.is_pair(path):
            path = path.with_name(f"{path.name}.sigmf-meta")
        self._recording = GrowingRecording(path, antennas, network.sample_rate, [network.description])
        self.files = ([self._archive] if self._archive else []) + sigmf.pair_of(path)
        for file in self.files:
            check_target(file, network.files)
        check_writable(path)
        if self._archive and path.exists():
            log.warning("%s is left from a run that did not end; the first samples will replace it", path)
        self._carrier = {"core:frequency": network.center_freq_hz} if network.center_freq_hz else {}
        self._antennas, self._next, self._saved_at = antennas, -1, 0.0
        self._failed = False

    def add(self, n: int, samples: np.ndarray) -> None:
        capture = None if n == self._next else {"core:global_index": n, **self._carrier}
        with self._naming_failures():
            self._recording.append(samples, capture)
        self._next = n + samples.shape[1]

    def tick(self) -> None:
        if time.monotonic() > self._saved_at + _SAVE_S:
            self._saved_at = time.monotonic()
            with self._naming_failures():
                self._recording.save_captures()

    def note_no_samples(self) -> None:
        """After a run in which nothing came, write an empty recording, unless that would replace an earlier one."""
        if self._recording.has_begun:
            return
        if any(file.exists() for file in self.files):
            log.warning("nothing was recorded, so %s still holds an earlier recording", self.files[0])
        else:
            self._recording.append(np.zeros((self._antennas, 0), np.complex64))

    def close(self) -> None:
        if self._failed:  # that error has been raised, and says what was kept
            with contextlib.suppress(OSError):
                self._recording.finish()
            return
        with self._naming_failures():
            self._recording.finish()
            if self._archive and self._recording.has_begun:
                self._pack(self._archive)

    def _pack(self, archive: Path) -> None:
        meta_path, data_path = self._recording.meta_path, self._recording.data_path
        with replacing(archive) as temporary, data_path.open("rb") as data:
            sigmf.write_archive(temporary, archive.stem, meta_path.read_bytes(), data)
        meta_path.unlink()
        data_path.unlink()

    @contextlib.contextmanager
    def _naming_failures(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self._failed = True
            kept = f"; what was recorded is in {self._recording.meta_path}" if self._recording.has_begun else ""
            raise OSError(error.errno, f"{error.strerror}{kept}", str(self.files[0])) from None


def check_apart(recorders: Iterable[Recorder]) -> None:
    taken: set[Path] = set()
    for file in (file for recorder in recorders for file in recorder.files):
        if file.resolve() in taken:
            raise ValueError(f"two recordings would be written to {file}; give each its own name")
        taken.add(file.resolve())
