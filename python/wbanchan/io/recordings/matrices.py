"""Samples as an array in a NumPy or MATLAB file. Time runs along its longer side."""

import contextlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...doubts import warn
from ...settings import ANTENNAS, POSITIVE, Choice
from ..arrays import check_size, read_arrays
from ..tables import listed
from .recording import PIECE, Recording
from .samples import SampleFormat

_STARTS = {b"\x93NUMPY": ".npy", b"PK\x03\x04": ".npz", b"MATLAB ": ".mat", b"\x89HDF\r\n": ".mat"}
_RATES = ("sample_rate", "samp_rate", "samplerate", "sampling_rate", "fs")
_CARRIERS = ("center_freq_hz", "center_freq", "center_frequency", "centerfrequency", "fc")


def suffix_for(start: bytes) -> str | None:
    return next((suffix for mark, suffix in _STARTS.items() if start.startswith(mark)), None)


def open_matrix(path: Path, suffix: str, variable: str | None) -> Recording:
    arrays = {"values": _mapped(path)} if suffix == ".npy" else read_arrays(path, suffix)
    rate, carrier = (_take_number(arrays, names) for names in (_RATES, _CARRIERS))
    names = [name for name, array in arrays.items() if array.size > 1] or list(arrays)
    if not variable and len(names) != 1:
        raise ValueError(f"pick its array with --variable; it has: {listed(names) or 'none'}")
    name = Choice(arrays)("--variable", variable) if variable else names[0]
    if not variable and (unused := [other for other in arrays if other != name]):
        warn(f"{path}: these arrays are not used: {listed(unused)}")

    array = arrays[name]
    if array.ndim > 2:
        raise ValueError(f"its array has shape {array.shape}, but samples are (n,) or (antennas, n)")
    frames = array.reshape(-1, 1) if array.ndim < 2 else array if len(array) > array.shape[1] else array.T
    kind, bits = array.dtype.kind, 8 * array.dtype.itemsize
    paired = kind != "c" and frames.shape[1] == 2
    if paired:
        warn(f"{path}: its two real columns are taken as I and Q")
    elif kind in "iu":
        warn(f"{path}: its whole numbers are taken as a real signal; for I and Q in turn, give it the shape (n, 2)")
    component = f"f{bits // 2}" if kind == "c" else f"{kind}{bits}"
    antennas = ANTENNAS("the number of antennas", 1 if paired else frames.shape[1])
    form = SampleFormat(f"{'c' if kind == 'c' or paired else 'r'}{component}", antennas)

    def pieces() -> Iterator[np.ndarray]:
        for start in range(0, len(frames), PIECE):
            yield form.decode(frames[start : start + PIECE].astype(array.dtype.newbyteorder("<")).tobytes())

    recording = Recording([path], form, len(frames), pieces, rate)
    recording.metadata["captures"] += [{"core:sample_start": 0, "core:frequency": carrier}] if carrier else []
    return recording


def _mapped(path: Path) -> np.ndarray:
    """Not read into memory, so it may be of any size."""
    try:
        array = np.load(path, mmap_mode="r", allow_pickle=False)
    except Exception as error:  # NumPy raises several kinds on a damaged header
        raise ValueError(f"it is damaged, or holds no plain array ({str(error)[:200]})") from None
    if array.dtype.kind not in "iufc":
        raise ValueError(f"it holds {str(array.dtype)[:60]}, not numbers")
    return array


def _take_number(arrays: dict[str, np.ndarray], names: tuple[str, ...]) -> float | None:
    name = next((name for name in names if name in arrays and arrays[name].size == 1), None)
    return POSITIVE(name, arrays.pop(name).item()) if name else None


@contextlib.contextmanager
def writing_npy(path: Path, form: SampleFormat, count: int, _: float | None) -> Iterator[Callable[[bytes], Any]]:
    """(n,) or (antennas, n), in the order that lets it be written as it comes."""
    shape = (form.channels, count) if form.channels > 1 else (count,)
    with path.open("wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<c8", "fortran_order": len(shape) > 1, "shape": shape})
        yield file.write


@contextlib.contextmanager
def writing_mat(
    path: Path, form: SampleFormat, count: int, sample_rate: float | None
) -> Iterator[Callable[[bytes], Any]]:
    """`samples`, with time down its rows as MATLAB has it, and `sample_rate`."""
    from scipy.io import savemat

    check_size(count * form.frame_bytes)
    data = bytearray()
    yield data.extend
    samples = np.frombuffer(data, "<c8").reshape(-1, form.channels)
    with path.open("wb") as file:
        savemat(file, {"samples": samples, **({"sample_rate": sample_rate} if sample_rate else {})})
