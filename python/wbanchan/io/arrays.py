"""Named arrays from NumPy and MATLAB files. Pickles are never loaded."""

from pathlib import Path
from typing import Any

import numpy as np

ARRAY_SUFFIXES = (".npy", ".npz", ".mat")


def read_arrays(path: Path) -> dict[str, np.ndarray]:
    """The numeric arrays of a file, by lower-case name. The fields of a MATLAB struct count as arrays of the file."""
    with path.open("rb") as file:
        try:
            if path.suffix.lower() == ".mat":
                from scipy.io import loadmat

                found = _flattened(loadmat(file))
            else:
                loaded = np.load(file, allow_pickle=False)
                found = _flattened({"values": loaded}) if isinstance(loaded, np.ndarray) else dict(loaded)
        except NotImplementedError:
            raise ValueError(f"{path} is a MATLAB 7.3 file; save it again with -v7") from None
        except Exception as error:  # the two libraries raise a dozen kinds on a damaged file
            cause = "it holds no plain arrays" if "pickle" in str(error) else str(error) or type(error).__name__
            raise ValueError(f"{path} is damaged, or is no {path.suffix} file: {cause}") from None
    return {name.lower(): array for name, array in found.items() if array.dtype.kind in "iufc"}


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
