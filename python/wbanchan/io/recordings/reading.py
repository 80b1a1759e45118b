"""Opening a recording. A file that tells its own format is believed, whatever its name."""

import contextlib
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from . import gnuradio_meta, matrices, sigmf, wav
from .recording import Recording, plain_size, stretches, whole_samples
from .samples import RAW_FORMATS, SampleFormat, raw_datatype


@contextlib.contextmanager
def open_recording(
    path: Path, raw_format: str | None = None, channels: int | None = None, variable: str | None = None
) -> Iterator[Recording]:
    """`variable` names the array in a file that holds several."""
    if not path.exists() and path.with_name(f"{path.name}.sigmf-meta").exists():
        path = path.with_name(f"{path.name}.sigmf-meta")
    with contextlib.ExitStack() as stack:
        try:
            try:
                recording = _open(path, stack, raw_format, channels, variable)
                form = recording.format
                if (
                    SampleFormat(RAW_FORMATS[raw_format] if raw_format else form.datatype, channels or form.channels)
                    != form
                ):
                    raise ValueError(f"its metadata says {form.channels} of {form.datatype}, unlike the flags")
            except ValueError as error:
                raise ValueError(str(error) if str(error).startswith(str(path)) else f"{path}: {error}") from None
            yield recording
        except sigmf.DAMAGE as error:
            raise ValueError(f"{path}: the archive is damaged or truncated ({str(error).splitlines()[0]})") from None


def _open(
    path: Path, stack: contextlib.ExitStack, raw_format: str | None, channels: int | None, variable: str | None
) -> Recording:
    if sigmf.is_archive(path) or sigmf.is_pair(path):
        start = b""
    else:
        file = stack.enter_context(path.open("rb"))
        size, start = plain_size(path), file.read(16)
    if suffix := matrices.suffix_for(start):
        return matrices.open_matrix(path, suffix, variable)
    if variable:
        raise ValueError("--variable is for MAT and NPZ files")
    if sigmf.is_archive(path) or sigmf.is_pair(path):
        return (sigmf.open_archive if sigmf.is_archive(path) else sigmf.open_pair)(path, stack)
    if wav.is_wav(start):
        return wav.open_wav(path, stack)
    if gnuradio_meta.has_header(start) or gnuradio_meta.detached_header(path):
        return gnuradio_meta.open_segments(path, file, size)
    if not raw_format and path.suffix.lower() in (".wav", ".npy", ".npz", ".mat"):
        raise ValueError(f"it does not start as a {path.suffix} file does, so it is damaged or misnamed")
    form = SampleFormat(raw_datatype(path, raw_format, "--format"), channels or 1)
    count = whole_samples(size, form)
    return Recording([path], form, count, partial(stretches, file, [(0, count)], form))
