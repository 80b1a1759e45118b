"""WAV files. Two channels are the I and Q of one antenna, and a single channel is a real signal."""

import contextlib
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from ...doubts import warn
from ...settings import ANTENNAS
from .recording import PIECE, Recording
from .samples import SampleFormat

_DATATYPES = {"FLOAT": "f32_le", "DOUBLE": "f64_le", "PCM_16": "i16_le", "PCM_U8": "u8"}
_PLAIN_WAV_BYTES = 2**32 - 1024


def is_wav(start: bytes) -> bool:
    return start[:4] in (b"RIFF", b"RIFX", b"RF64") and start[8:12] == b"WAVE"


def open_wav(path: Path, stack: contextlib.ExitStack) -> Recording:
    import soundfile

    try:
        file = stack.enter_context(soundfile.SoundFile(path))
    except RuntimeError as error:
        raise ValueError(f"it is a damaged WAV file ({error})") from None
    if file.channels > 1 and file.channels % 2:
        raise ValueError(f"its {file.channels} channels are not pairs of I and Q")
    if "should be" in next((line for line in file.extra_info.splitlines() if line.startswith("data")), ""):
        warn(f"{path} is shorter than its header says; the {file.frames} samples that it holds are read")
    real = file.channels == 1
    antennas = ANTENNAS("the number of I and Q pairs", max(file.channels // 2, 1))

    def pieces() -> Iterator[np.ndarray]:
        file.seek(0)
        for parts in file.blocks(PIECE, dtype="float32", always_2d=True):
            yield (parts.astype(np.complex64) if real else parts.view(np.complex64)).T

    form = SampleFormat("cr"[real] + _DATATYPES.get(file.subtype, "i32_le"), antennas)
    return Recording([path], form, file.frames, pieces, float(file.samplerate))


@contextlib.contextmanager
def writing_wav(
    path: Path, form: SampleFormat, count: int, sample_rate: float | None
) -> Iterator[Callable[[bytes], None]]:
    import soundfile

    subtype = next((name for name, datatype in _DATATYPES.items() if form.datatype == f"c{datatype}"), None)
    if subtype is None:
        raise ValueError("a WAV file holds cf32, cs16 or cu8")
    if sample_rate is None or sample_rate % 1 or sample_rate >= 2**31:
        raise ValueError("a WAV file needs a sample rate that is a whole number below 2^31; give one, or write SigMF")
    kind = "WAV" if count * form.frame_bytes < _PLAIN_WAV_BYTES else "RF64"
    with soundfile.SoundFile(path, "w", int(sample_rate), 2 * form.channels, subtype, format=kind) as file:

        def write(encoded: bytes) -> None:
            parts = np.frombuffer(encoded, form.component).reshape(-1, 2 * form.channels)
            file.write((parts.astype(np.int16) - 128) * 256 if subtype == "PCM_U8" else parts)

        yield write
