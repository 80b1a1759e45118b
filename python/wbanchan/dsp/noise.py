"""Counter-based Gaussian noise: sample n of a stream is computed from its key and n alone."""

import math
from typing import Any

import numpy as np
from numba import complex64, float32, int32, int64, uint64
from numba.extending import intrinsic

from .jit import helper, kernel, reads, writes

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_SINE = tuple(np.float32((-1) ** k / math.factorial(2 * k + 1)) for k in reversed(range(6)))
_COSINE = tuple(np.float32((-1) ** k / math.factorial(2 * k)) for k in reversed(range(7)))
_ATANH = tuple(np.float32(2 / k) for k in (7, 5, 3, 1))
_SQRT_HALF_BITS = 0x3F3504F3


@intrinsic
def _bits_of(_: Any, value: Any) -> Any:
    return int32(float32), lambda c, builder, s, values: builder.bitcast(values[0], c.get_value_type(int32))


@intrinsic
def _float_of(_: Any, bits: Any) -> Any:
    return float32(int32), lambda c, builder, s, values: builder.bitcast(values[0], c.get_value_type(float32))


@helper
def _scramble(counter: Any) -> Any:
    """The SplitMix64 output function (Steele, Lea and Flood, 2014)."""
    counter = (counter ^ (counter >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    counter = (counter ^ (counter >> uint64(27))) * uint64(0x94D049BB133111EB)
    return counter ^ (counter >> uint64(31))


@helper
def _polynomial(coefficients: Any, x: Any) -> Any:
    total = float32(0)
    for coefficient in coefficients:
        total = total * x + coefficient
    return total


@helper
def _gaussian(bits: Any) -> Any:
    """Box-Muller at unit complex power. 44 bits make the radius, which so reaches 7.9 sigma; 20 make the angle.

    Library calls to log, sin and cos would stop the loop from vectorising, so they are series, good to float32.
    """
    high, low = int32(bits >> uint64(42)), int32((bits >> uint64(20)) & uint64(0x3FFFFF))
    uniform = float32(high) * float32(2.0**-22) + (float32(low) + float32(0.5)) * float32(2.0**-44)
    exponent = int32(_bits_of(uniform) - _SQRT_HALF_BITS) >> 23
    mantissa = _float_of(int32(_bits_of(uniform) - (exponent << 23)))
    ratio = (mantissa - float32(1)) / (mantissa + float32(1))
    logarithm = float32(int32(exponent)) * float32(math.log(2)) + ratio * _polynomial(_ATANH, ratio * ratio)
    radius = np.sqrt(abs(logarithm))

    half_angle = (float32(int32(bits & uint64(0xFFFFF))) - float32(2**19 - 0.5)) * float32(math.pi / 2**20)
    square = half_angle * half_angle
    sine, cosine = half_angle * _polynomial(_SINE, square), _polynomial(_COSINE, square)
    return radius * (cosine * cosine - sine * sine), radius * float32(2) * sine * cosine


@helper
def _counter(key: Any, stream: Any, index: Any) -> Any:
    return _scramble(key + uint64(stream) * _GOLDEN) + uint64(index) * _GOLDEN


@kernel(reads(complex64, 2), writes(complex64, 2), uint64, int64, float32, float32)
def add_noise(x: Any, out: Any, key: int, first_index: int, real_scale: float, imag_scale: float) -> None:
    """out = x + noise, with an independent stream for each row. Scales of 1 give unit complex power."""
    for row in range(x.shape[0]):
        source, target = x[row].view(np.float32), out[row].view(np.float32)
        counter = _counter(key, row, first_index)
        for i in range(x.shape[1]):
            real, imag = _gaussian(_scramble(counter))
            counter += _GOLDEN
            target[2 * i] = source[2 * i] + real_scale * real
            target[2 * i + 1] = source[2 * i + 1] + imag_scale * imag


@kernel(uint64, reads(int64, 1), int64, reads(float32, 1), writes(complex64, 2))
def shaped_noise(key: int, streams: Any, first_index: int, shaping: Any, out: Any) -> None:
    """out[i, m] is white stream `streams[m]` through the filter `shaping`, at index first_index + i."""
    count, width = out.shape[0], shaping.size
    real, imag = np.empty(count + width, np.float32), np.empty(count + width, np.float32)
    for m in range(streams.size):
        counter = _counter(key, streams[m], first_index)
        for i in range(count + width):
            real[i], imag[i] = _gaussian(_scramble(counter))
            counter += _GOLDEN
        for i in range(count):
            near_real, near_imag = real[i:], imag[i:]
            sum_real = sum_imag = float32(0)
            for k in range(width):
                sum_real += shaping[k] * near_real[k]
                sum_imag += shaping[k] * near_imag[k]
            out[i, m] = complex(sum_real, sum_imag)
