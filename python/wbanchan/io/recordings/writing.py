"""Writing a recording whole or not at all. The name's suffix gives the format."""

import contextlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...doubts import warn
from ..files import check_target, replacing
from . import matrices, sigmf, wav
from .recording import PIECE, Recording
from .samples import RAW_FORMATS, SampleFormat, raw_datatype

_WRITERS = {".wav": wav.writing_wav, ".npy": matrices.writing_npy, ".mat": matrices.writing_mat}
_LEAST_STEPS = 2  # an rms of fewer steps leaves less than 17 dB between the signal and the rounding


@contextlib.contextmanager
def recording_writer(
    path: Path, source: Recording, channels: int, raw_format: str | None, sample_rate: float | None,
    stages: list[dict[str, Any]],
) -> Iterator[Callable[[np.ndarray], None]]:  # fmt: skip
    """Takes pieces that are as long as `source` together. Its metadata carries over to SigMF, with the `stages`."""
    described, suffix = sigmf.is_archive(path) or sigmf.is_pair(path), path.suffix.lower()
    for target in sigmf.pair_of(path) if sigmf.is_pair(path) else [path]:
        check_target(target, source.files)
    if described or suffix in _WRITERS:
        form = SampleFormat(RAW_FORMATS[raw_format or "cf32"], channels)
    else:
        form = SampleFormat(raw_datatype(path, raw_format, "--output-format"), channels)
    if suffix in (".npy", ".mat") and form.datatype != "cf32_le":
        raise ValueError(f"a {suffix} file is written as cf32")

    write: Callable[[bytes], Any]
    with contextlib.ExitStack() as stack:
        if described:
            write = stack.enter_context(sigmf.writing_sigmf(path, form, source, sample_rate, stages))
        elif suffix in _WRITERS:
            write = stack.enter_context(
                _WRITERS[suffix](stack.enter_context(replacing(path)), form, source.count, sample_rate)
            )
        else:
            write = stack.enter_context(stack.enter_context(replacing(path)).open("wb")).write
        clipped, loudest = 0, 0.0

        def put(samples: np.ndarray) -> None:
            nonlocal clipped, loudest
            for piece in (samples[:, at : at + PIECE] for at in range(0, samples.shape[1], PIECE)):
                encoded, more_clipped = form.encode(piece)
                write(encoded)
                clipped += more_clipped
                if form.step and loudest < _LEAST_STEPS * form.step and piece.any():
                    loudest = max(loudest, float(np.sqrt(np.mean(abs(piece[piece != 0]).astype(float) ** 2))))

        yield put
    if clipped:
        warn(f"{clipped} samples were clipped; lower the level, or write cf32")
    if 0 < loudest < _LEAST_STEPS * form.step:
        warn(
            f"the output is at {20 * np.log10(loudest):.0f} dBFS, and a step of {form.datatype} is "
            f"{20 * np.log10(form.step):.0f} dBFS, so it rounds to zeros or little more; raise the level, or write cf32"
        )
