"""FFTW, callable from inside a kernel.

pyFFTW supplies the library. Calling it through Python would take the GIL and a microsecond for each small transform.
"""

import ctypes
import functools

import numpy as np
import pyfftw
from llvmlite import binding
from numba import types

_ESTIMATE = 1 << 6  # plans without timing anything, so results repeat
_library = ctypes.CDLL(pyfftw.pyfftw.__file__)
_library.fftwf_plan_dft_1d.restype = ctypes.c_void_p
_library.fftwf_plan_dft_1d.argtypes = [ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int, ctypes.c_uint]
_library.fftwf_make_planner_thread_safe()  # GNU Radio may plan with the same library in another thread

# Kernels link to the name, not the address, which keeps them cacheable.
binding.add_symbol("wbanchan_fft", ctypes.cast(_library.fftwf_execute_dft, ctypes.c_void_p).value)
execute = types.ExternalFunction("wbanchan_fft", types.void(types.uintp, types.uintp, types.uintp))


def aligned(shape: tuple[int, ...], dtype: type = np.float32) -> np.ndarray:
    """Zeros on a cache-line boundary, as the plans require."""
    return pyfftw.zeros_aligned(shape, dtype, n=64)


@functools.cache
def plans(size: int) -> tuple[int, int]:
    """Forward and inverse out-of-place plans for aligned complex64 arrays."""
    source, target = aligned((2, size), np.complex64)
    forward, inverse = (
        _library.fftwf_plan_dft_1d(size, source.ctypes.data, target.ctypes.data, sign, _ESTIMATE) for sign in (-1, 1)
    )
    return forward, inverse
