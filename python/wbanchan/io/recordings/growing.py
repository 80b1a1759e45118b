"""A SigMF pair that can be read at any moment while it is written, however its writer ends.

The samples go straight into the data file, without a buffer. The metadata is replaced whole whenever it is saved, and
never names a sample that is not in the data yet. It has no checksum until the recording is finished.
"""

import contextlib
import hashlib
import os
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ..files import replacing
from .recording import Recording
from .samples import SampleFormat
from .sigmf import metadata_text, pair_of


class GrowingRecording:
    """An earlier recording of the same name stays as it is until the first samples have been written."""

    def __init__(self, path: Path, channels: int, sample_rate: float, stages: list[dict[str, Any]]) -> None:
        self.meta_path, self.data_path = pair_of(path)
        self.count = 0  # of the samples in the data file
        self._format, self._sample_rate, self._stages = SampleFormat("cf32_le", channels), sample_rate, stages
        self._data: BinaryIO | None = None
        self._digest = hashlib.sha512()
        self._captures: list[dict[str, Any]] = []
        self._saved_captures = 0

    @property
    def has_begun(self) -> bool:
        return self._data is not None

    def append(self, samples: np.ndarray, capture: dict[str, Any] | None = None) -> None:
        """Add (channels, n) samples. With `capture`, they begin a new capture that has those keys."""
        encoded, _ = self._format.encode(samples)
        captures = [] if capture is None else [{"core:sample_start": self.count, **capture}]
        if self._data is None:
            self._begin(encoded, captures)
        else:
            self._write(self._data, encoded)
        self._captures += captures
        self._digest.update(encoded)
        self.count += samples.shape[1]

    def save_captures(self) -> None:
        if len(self._captures) > self._saved_captures:
            self._save_metadata(sha512=None)

    def finish(self) -> None:
        """Add the checksum. If the disk has no room even for that, the recording stays readable without it."""
        if self._data is None:
            return
        with self._data:
            try:
                self._save_metadata(self._digest.hexdigest())
            except OSError:
                if unsaved := self._captures[self._saved_captures :]:
                    # Without their capture, the samples after a gap would be read at the wrong time.
                    self._data.truncate(unsaved[0]["core:sample_start"] * self._format.frame_bytes)
                raise

    def _begin(self, encoded: bytes, captures: list[dict[str, Any]]) -> None:
        """Both files are written before either takes the place of an earlier one."""
        with contextlib.ExitStack() as on_failure:
            with replacing(self.data_path) as new_data, replacing(self.meta_path) as new_meta:
                data = on_failure.enter_context(new_data.open("wb", buffering=0))
                self._write(data, encoded)
                new_meta.write_bytes(self._metadata(captures, None))
            on_failure.pop_all()
        self._data, self._saved_captures = data, len(captures)

    def _write(self, data: BinaryIO, encoded: bytes) -> None:
        """A write that fails is taken back, so that the file ends with a whole sample."""
        rest = memoryview(encoded)
        try:
            while rest:
                rest = rest[data.write(rest) :]
        except OSError:
            data.truncate(self.count * self._format.frame_bytes)
            data.seek(0, os.SEEK_END)
            raise

    def _save_metadata(self, sha512: str | None) -> None:
        with replacing(self.meta_path) as temporary:
            temporary.write_bytes(self._metadata(self._captures, sha512))
        self._saved_captures = len(self._captures)

    def _metadata(self, captures: list[dict[str, Any]], sha512: str | None) -> bytes:
        described = Recording([], self._format, self.count, lambda: iter(()))
        described.metadata["captures"] = captures
        return metadata_text(described, self._format, self._sample_rate, sha512, self._stages)
