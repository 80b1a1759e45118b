"""A recording of any format, described as SigMF would describe it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from ...doubts import warn
from ...settings import Number
from .samples import SampleFormat

PIECE = 65536
COUNT = Number(0, 2**60, whole=True)


class Segment(NamedTuple):
    start: int  # counted from the file's first sample
    lost_before: int
    center_freq_hz: float | None


@dataclass
class Recording:
    files: list[Path]
    format: SampleFormat
    count: int
    pieces: Callable[[], Iterator[np.ndarray]]  # (channels, n) arrays, from the start at each call
    sample_rate: float | None = None
    metadata: dict[str, Any] = field(default_factory=lambda: {"global": {}, "captures": [], "annotations": []})

    def segments(self) -> list[Segment]:
        """Where samples were lost or the radio was retuned. The first starts at 0."""
        captures, first = self.metadata["captures"], first_index(self.metadata)
        starts = [COUNT("core:sample_start", capture.get("core:sample_start", 0)) - first for capture in captures]
        segments, lead = [Segment(0, 0, None)], first  # the lead of the radio's count over the file's
        for start, capture in sorted(zip(starts, captures), key=lambda pair: pair[0]):
            hertz, before = Number()("core:frequency", capture.get("core:frequency") or 0), lead
            lead = COUNT("core:global_index", capture.get("core:global_index", max(start + lead, 0))) - start
            if lead < before and start > 0:
                warn(f"{self.files[0]}: core:global_index goes back at sample {start}; the channel's clock does not")
            carrier_hz = hertz if hertz > 0 else segments[-1].center_freq_hz
            if start > 0:
                segments.append(Segment(start, max(lead - before, 0), carrier_hz))
            else:
                segments[0] = Segment(0, 0, carrier_hz)
        timed = sum("core:datetime" in capture and "core:global_index" not in capture for capture in captures)
        if timed > 1:
            warn(f"{self.files[0]}: core:datetime is not used, so its captures follow each other without a gap")
        return segments


def first_index(metadata: dict[str, Any]) -> int:
    """What the metadata calls the first sample. SigMF counts from core:offset, but some writers count from 0 anyway."""
    offset = COUNT("core:offset", metadata["global"].get("core:offset", 0))
    parts = metadata["captures"] or metadata["annotations"]
    return offset * all(COUNT("core:sample_start", part.get("core:sample_start", 0)) >= offset for part in parts)


def whole_samples(size_bytes: int, form: SampleFormat) -> int:
    count, left_over = divmod(size_bytes, form.frame_bytes)
    if left_over or count < 0:
        raise ValueError(
            f"truncated or mismatched: {size_bytes} bytes are not whole samples of {form.frame_bytes} bytes"
        )
    return count


def read_exactly(file: IO[bytes], size: int) -> bytes:
    data = file.read(size)
    if len(data) < size:
        raise ValueError("truncated: the data ends early")
    return data


def decoded(read: Callable[[int], bytes], count: int, form: SampleFormat) -> Iterator[np.ndarray]:
    for start in range(0, count, PIECE):
        yield form.decode(read(min(PIECE, count - start) * form.frame_bytes))


def stretches(file: IO[bytes], places: list[tuple[int, int]], form: SampleFormat) -> Iterator[np.ndarray]:
    """Each place is an offset in bytes, and a number of samples."""
    for offset, count in places:
        file.seek(offset)
        yield from decoded(lambda size: read_exactly(file, size), count, form)


def plain_size(path: Path) -> int:
    if not path.is_file():
        raise ValueError("it is not a plain file")
    return path.stat().st_size
