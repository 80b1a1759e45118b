"""How kernels are compiled: at import, cached on disk, and without the GIL."""

import functools
import os
import pkgutil
import tempfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba import types

# Reordering lets sums vectorise. "nnan" is left out so that a NaN in the input stays a NaN.
_OPTIONS = {"nogil": True, "fastmath": {"contract", "reassoc", "nsz", "arcp"}, "error_model": "numpy"}

# Numba's cache notices edits to a kernel's own file only. This goes in its name, so an edit to any file here counts.
_SOURCES = zlib.crc32(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))


def reads(dtype: Any, dimensions: int) -> Any:
    """A C-ordered array that the kernel only reads, so read-only arrays are accepted too."""
    return types.Array(dtype, dimensions, "C", readonly=True)


def writes(dtype: Any, dimensions: int) -> Any:
    return types.Array(dtype, dimensions, "C")


def kernel(*arguments: Any, brief: bool = False) -> Callable[[Callable[..., Any]], Any]:
    """Compile now, for these argument types only: a running stream can then never trigger a compilation.

    A `brief` one keeps the GIL, as getting it back from another thread would take longer than the work.
    """

    def compile_now(function: Callable[..., Any]) -> Any:
        function.__qualname__ += f"_{_SOURCES:08x}"
        jit = numba.njit([arguments], cache=True, **_OPTIONS | {"nogil": not brief})
        try:
            compiled = jit(function)
        except RuntimeError as error:
            if "no locator available" not in str(error):
                raise
            numba.config.CACHE_DIR = _private_temporary_folder()  # neither the install nor the home folder is writable
            compiled = jit(function)
        # It goes to another process by name. Numba would send its code, to be compiled again there.
        compiled.__reduce_ex__ = lambda _: (pkgutil.resolve_name, (f"{function.__module__}:{function.__name__}",))
        return compiled

    return compile_now


@functools.cache
def unchecked(compiled: Any) -> Callable[..., Any]:
    """The kernel without its check of the arguments' types, which a short call feels. Only for arguments of the types
    that it has already accepted."""
    return compiled.get_overload(compiled.signatures[0])


def helper(function: Callable[..., Any]) -> Any:
    """A small function for kernels, compiled into each caller."""
    return numba.njit(**_OPTIONS, forceinline=True)(function)


def subroutine(function: Callable[..., Any]) -> Any:
    """A large function for kernels, compiled once."""
    return numba.njit(**_OPTIONS)(function)


def _private_temporary_folder() -> str:
    """Numba loads code from its cache, so the folder must be writable by this user alone."""
    if not hasattr(os, "getuid"):  # Windows, where each user has a temporary folder of their own
        return os.path.join(tempfile.gettempdir(), "wbanchan-kernels")
    folder = os.path.join(tempfile.gettempdir(), f"wbanchan-kernels-{os.getuid()}")
    os.makedirs(folder, mode=0o700, exist_ok=True)
    status = os.lstat(folder)
    if status.st_uid != os.getuid() or status.st_mode & 0o022:
        return tempfile.mkdtemp(prefix="wbanchan-kernels-")
    return folder
