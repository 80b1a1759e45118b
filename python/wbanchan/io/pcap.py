"""802.15.4 frames as a capture file that Wireshark opens."""

import struct
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..settings import POSITIVE
from .files import replacing

# Times in nanoseconds, version 2.4, and link type 195: IEEE 802.15.4 with its check sequence.
HEADER = struct.pack("<IHHiIII", 0xA1B23C4D, 2, 4, 0, 0, 127, 195)


def record(frame: Any, sample_rate: float) -> bytes:
    seconds, nanoseconds = divmod(round(max(frame.sample_index, 0) * 1e9 / sample_rate), 10**9)
    octets = frame.with_check_sequence
    return struct.pack("<4I", seconds, nanoseconds, len(octets), len(octets)) + octets


def write_pcap(path: str | Path, frames: Iterable[Any], sample_rate: float) -> None:
    """Frames from `OqpskRadio.receive`, each at its time in the stream."""
    sample_rate = POSITIVE("sample_rate", sample_rate)
    with replacing(Path(path)) as temporary, temporary.open("wb") as file:
        file.write(HEADER)
        file.writelines(record(frame, sample_rate) for frame in frames)
