"""Named arrays from NumPy and MATLAB files. Pickles are never loaded, and sizes are checked before unpacking."""

import os
import struct
import zipfile
import zlib
from pathlib import Path
from typing import IO, Any

import numpy as np

ARRAY_SUFFIXES = (".npy", ".npz", ".mat")
LIMIT_VARIABLE = "WBANCHAN_MAX_ARRAY_MB"

_COMPRESSED_ELEMENT = 15
_MAT_HEADER_BYTES = 128


class _TooLargeError(ValueError):
    pass


def check_size(size_bytes: float) -> None:
    limit_mb = float(os.environ.get(LIMIT_VARIABLE, 600))
    if size_bytes > limit_mb * 1e6:
        raise _TooLargeError(f"its arrays take over {limit_mb:g} MB, which is the limit; {LIMIT_VARIABLE} raises it")


def read_arrays(path: Path, suffix: str | None = None, kinds: str = "iufc") -> dict[str, np.ndarray]:
    """The numeric arrays of a file, by lower-case name. The fields of a MATLAB struct count as arrays of the file."""
    suffix = suffix or path.suffix.lower()
    with path.open("rb") as file:
        try:
            found = _read_matlab(file) if suffix == ".mat" else _read_numpy(file)
            found = {name.lower(): array for name, array in found.items() if array.dtype.kind in kinds}
            check_size(sum(array.size * (16 if array.dtype.kind == "c" else 8) for array in found.values()))
        except _TooLargeError as error:
            raise ValueError(f"{path}: {error}") from None
        except ImportError:
            raise
        except Exception as error:  # the libraries raise a dozen kinds on a damaged file
            cause = "it holds no plain arrays" if "pickle" in str(error) else str(error) or type(error).__name__
            raise ValueError(f"{path} is damaged, or is no {suffix} file: {cause[:200]}") from None
    return found


def _read_numpy(file: IO[bytes]) -> dict[str, np.ndarray]:
    if zipfile.is_zipfile(file):
        check_size(sum(member.file_size for member in zipfile.ZipFile(file).infolist()))
    check_size(file.seek(0, os.SEEK_END))
    file.seek(0)
    loaded = np.load(file, allow_pickle=False)
    return _flattened({"values": loaded} if isinstance(loaded, np.ndarray) else dict(loaded))


def _read_matlab(file: IO[bytes]) -> dict[str, np.ndarray]:
    header = file.read(_MAT_HEADER_BYTES)
    if header.startswith((b"MATLAB 7.3", b"\x89HDF")):
        return _read_hdf5(file)
    from scipy.io import loadmat

    check_size(file.seek(0, os.SEEK_END))
    if header[-2:] in (b"IM", b"MI"):
        _check_unpacked_size(file, "<II" if header[-2:] == b"IM" else ">II")
    file.seek(0)
    return _flattened(loadmat(file))


def _check_unpacked_size(file: IO[bytes], tag: str) -> None:
    """A compressed variable starts with its own unpacked size."""
    at, total = _MAT_HEADER_BYTES, 0
    while file.seek(at) and len(start := file.read(1024)) >= 8:
        kind, size = struct.unpack_from(tag, start)
        packed = kind == _COMPRESSED_ELEMENT
        total += struct.unpack(tag, zlib.decompressobj().decompress(start[8:], 8))[1] if packed else size
        check_size(total)
        at += 8 + size


def _read_hdf5(file: IO[bytes]) -> dict[str, np.ndarray]:
    import h5py

    datasets: dict[str, Any] = {}

    def note(name: str, item: Any) -> None:
        numeric = isinstance(item, h5py.Dataset) and item.attrs.get("MATLAB_class") not in (b"char", "char")
        if (
            numeric
            and not name.startswith("#")
            and not item.external
            and not item.is_virtual
            and item.shape is not None
        ):
            datasets[name.rpartition("/")[2]] = item

    with h5py.File(file, "r") as store:
        store.visititems(note)
        check_size(sum(item.size * item.dtype.itemsize for item in datasets.values()))
        arrays = {name: np.asarray(item[()]).T for name, item in datasets.items()}  # MATLAB's order is the other one
    return {name: a["real"] + 1j * a["imag"] if a.dtype.names == ("real", "imag") else a for name, a in arrays.items()}


def _flattened(variables: dict[str, Any]) -> dict[str, np.ndarray]:
    found = {}
    for name, value in variables.items():
        if isinstance(value, np.ndarray) and value.dtype.names:
            fields = {field: value[field] for field in value.dtype.names}
            found.update(
                _flattened({field: v.item() if v.dtype == object and v.size == 1 else v for field, v in fields.items()})
            )
        elif isinstance(value, np.ndarray) and not name.startswith("__"):
            found[name] = value
    return found
