"""Counter-based Gaussian noise: sample n of a stream is computed from its key and n alone."""

import math
from typing import Any

import numpy as np
from numba import complex64, float32, int32, int64, intp, uint64
from numba.extending import intrinsic

from .draws import GOLDEN, scramble
from .jit import helper, kernel, reads, writes
from .packs import LANES, PACK_BYTES, filled, load, scaled, store
from .series import cosine_and_sine, polynomial

_SHAPED_AT_ONCE = 4 * LANES
_TILE = 1024
_ATANH = tuple(np.float32(2 / k) for k in (7, 5, 3, 1))
_SQRT_HALF_BITS = 0x3F3504F3


@intrinsic
def _bits_of(_: Any, value: Any) -> Any:
    return int32(float32), lambda c, builder, s, values: builder.bitcast(values[0], c.get_value_type(int32))


@intrinsic
def _float_of(_: Any, bits: Any) -> Any:
    return float32(int32), lambda c, builder, s, values: builder.bitcast(values[0], c.get_value_type(float32))


@helper
def _radius(lower: Any, upper: Any) -> Any:
    """sqrt(-ln u), where u has 44 of a word's bits, and so reaches 7.9 sigma."""
    uniform = float32(int32(upper & 0x7FFFFFFF)) * float32(2.0**-31)
    uniform += (float32(int32(lower & 0x1FFF)) + float32(0.5)) * float32(2.0**-44)
    exponent = int32(_bits_of(uniform) - _SQRT_HALF_BITS) >> 23
    mantissa = _float_of(int32(_bits_of(uniform) - (exponent << 23)))
    ratio = (mantissa - float32(1)) / (mantissa + float32(1))
    return np.sqrt(abs(float32(int32(exponent)) * float32(math.log(2)) + ratio * polynomial(_ATANH, ratio * ratio)))


@helper
def _direction(lower: Any, upper: Any) -> Any:
    """The cosine and sine of an angle made of the other 20 bits."""
    return cosine_and_sine(float32(int32(lower & 0xFFFFE000 | upper >> 19 & 0x1000)) + float32(2**11))


@helper
def _draw_radii(counter: Any, words: Any, radii: Any, count: int) -> None:
    """The first half of Box-Muller, from `counter` on; `_direction` of the same words is the second.

    Library calls to log, sin and cos would stop the loops from vectorising, so they are series, good to float32. The
    steps have a loop each, because short loops overlap in the CPU and a long one waits on its own results.
    """
    halves = words.view(np.uint32)
    for i in range(count):
        words[i] = scramble(counter)
        counter += GOLDEN
    for i in range(count):
        radii[i] = _radius(halves[2 * i], halves[2 * i + 1])


@helper
def _counter(key: Any, stream: Any, index: Any) -> Any:
    return scramble(key + uint64(stream) * GOLDEN) + uint64(index) * GOLDEN


@kernel(reads(complex64, 2), writes(complex64, 2), uint64, int64, float32, float32)
def add_noise(x: Any, out: Any, key: int, first_index: int, real_scale: float, imag_scale: float) -> None:
    """out = x + noise, with an independent stream for each row. Scales of 1 give unit complex power."""
    words, radii = np.empty(_TILE, np.uint64), np.empty(_TILE, np.float32)
    halves = words.view(np.uint32)
    for row in range(x.shape[0]):
        for start in range(0, x.shape[1], _TILE):
            source, target = x[row, start:].view(np.float32), out[row, start:].view(np.float32)
            count = min(_TILE, x.shape[1] - start)
            _draw_radii(_counter(key, row, first_index + start), words, radii, count)
            for i in range(count):
                cosine, sine = _direction(halves[2 * i], halves[2 * i + 1])
                target[2 * i] = source[2 * i] + real_scale * radii[i] * cosine
                target[2 * i + 1] = source[2 * i + 1] + imag_scale * radii[i] * sine


@helper
def _shape(source: int, shaping: Any, target: int) -> None:
    """Four packs of outputs at once: their sums stay in registers, and none waits for another."""
    a = b = c = d = filled(complex64(0))
    for k in range(shaping.size):
        at, tap = source + 8 * k, shaping[k]
        a, b = a + scaled(load(at), tap), b + scaled(load(at + PACK_BYTES), tap)
        c, d = c + scaled(load(at + 2 * PACK_BYTES), tap), d + scaled(load(at + 3 * PACK_BYTES), tap)
    store(target, a)
    store(target + PACK_BYTES, b)
    store(target + 2 * PACK_BYTES, c)
    store(target + 3 * PACK_BYTES, d)


@kernel(uint64, reads(int64, 1), int64, reads(float32, 1), writes(complex64, 2))
def shaped_noise(key: int, streams: Any, first_index: int, shaping: Any, out: Any) -> None:
    """out[i, m] is white stream `streams[m]` through the filter `shaping`, at index first_index + i."""
    count, width = -(-out.shape[0] // _SHAPED_AT_ONCE) * _SHAPED_AT_ONCE, shaping.size
    white, shaped = np.empty(2 * (count + width), np.float32), np.empty(count, np.complex64)
    words, radii = np.empty(count + width, np.uint64), np.empty(count + width, np.float32)
    halves = words.view(np.uint32)
    for m in range(streams.size):
        _draw_radii(_counter(key, streams[m], first_index), words, radii, count + width)
        for i in range(count + width):
            cosine, sine = _direction(halves[2 * i], halves[2 * i + 1])
            white[2 * i], white[2 * i + 1] = radii[i] * cosine, radii[i] * sine
        for first in range(0, count, _SHAPED_AT_ONCE):
            _shape(intp(white.ctypes.data) + 8 * first, shaping, intp(shaped.ctypes.data) + 8 * first)
        for i in range(out.shape[0]):
            out[i, m] = shaped[i]
