"""An FFT that is only good for convolution, and so can run inside a kernel and skip what a general one must do.

It never sorts its bins, as products of spectra do not care about their order; it reads samples where they lie; and it
leaves spectra as packs, which multiply without shuffling. Sizes are powers of two from 64.

A block is a polynomial, and its spectrum is its values at the roots of z^size - 1. Each pass splits a remainder modulo
z^m - c into the remainders modulo the factors of that. The first makes eight and puts one in each lane, so that all
later passes work on whole packs.
"""

import functools
from typing import Any

import numpy as np

from .jit import helper, subroutine
from .packs import (
    LANES,
    PACK_BYTES,
    conjugate,
    filled,
    load,
    load_samples,
    packed,
    store,
    store_samples,
    times_j,
    transposed,
)

_EIGHTH = np.complex64(np.exp(2j * np.pi / 8))
_ODD_POWERS_OF_TWO = 0x2AAAAAAAAAAAAAAA


@functools.cache
def twiddles(size: int) -> np.ndarray:
    """The factors of each split, in the order in which `forward` needs them."""
    angles, length, rows = 2 * np.pi / 8 * np.array([[0, 2, 4, 6, 1, 3, 5, 7]]), size // LANES, []
    while length > 1:
        ways = 2 if length & _ODD_POWERS_OF_TWO else 4
        rows.append(np.exp(1j * angles[:, None] / ways * np.arange(1, ways)[:, None]).reshape(-1, LANES))
        angles = ((angles[:, None] + 2 * np.pi * np.arange(ways)[:, None]) / ways).reshape(-1, LANES)
        length //= ways
    return packed(np.concatenate(rows))


@helper
def _four_point(a: Any, b: Any, c: Any, d: Any) -> Any:
    """a + b z + c z^2 + d z^3 at z = 1, j, -1, -j. With b and d swapped it is its own inverse, times 4."""
    even, odd, even_turned, odd_turned = a + c, b + d, a - c, times_j(b - d)
    return even + odd, even_turned + odd_turned, even - odd, even_turned - odd_turned


@helper
def _load_four(at: int, step: int) -> Any:
    return load(at), load(at + step), load(at + 2 * step), load(at + 3 * step)


@helper
def _store_four(at: int, step: int, a: Any, b: Any, c: Any, d: Any) -> None:
    store(at, a)
    store(at + step, b)
    store(at + 2 * step, c)
    store(at + 3 * step, d)


@helper
def _sum_and_difference(at: int, apart: int) -> Any:
    early, late = load_samples(at), load_samples(at + apart)
    return early + late, early - late


@helper
def _store_sum_and_difference(at: int, apart: int, first: Any, second: Any) -> None:
    store_samples(at, first + second)
    store_samples(at + apart, first - second)


@subroutine
def forward(samples: int, spectrum: int, size: int, factors: int) -> None:
    """The arguments other than `size` are addresses. Lengths below are in bytes."""
    whole, eighth = 8 * size, filled(_EIGHTH)
    for chunk in range(size // 64):
        at, half, step = samples + chunk * PACK_BYTES, whole // 2, whole // 8
        (a, e), (b, f) = _sum_and_difference(at, half), _sum_and_difference(at + step, half)
        (c, g), (d, h) = _sum_and_difference(at + 2 * step, half), _sum_and_difference(at + 3 * step, half)
        a, b, c, d, e, f, g, h = transposed(
            _four_point(a, b, c, d) + _four_point(e, f * eighth, times_j(g), times_j(h * eighth))
        )
        _store_four(spectrum + 8 * chunk * PACK_BYTES, PACK_BYTES, a, b, c, d)
        _store_four(spectrum + (8 * chunk + 4) * PACK_BYTES, PACK_BYTES, e, f, g, h)

    length = whole
    if (size // LANES) & _ODD_POWERS_OF_TWO:
        length, w, factors = whole // 2, load(factors), factors + PACK_BYTES
        for at in range(spectrum, spectrum + length, PACK_BYTES):
            a, b = load(at), load(at + length) * w
            store(at, a + b)
            store(at + length, a - b)
    while length > PACK_BYTES:
        step, start = length // 4, spectrum
        while start < spectrum + whole:
            w, w2, w3, at = load(factors), load(factors + PACK_BYTES), load(factors + 2 * PACK_BYTES), start
            while at < start + step:
                a, b, c, d = _load_four(at, step)
                a, b, c, d = _four_point(a, b * w, c * w2, d * w3)
                _store_four(at, step, a, b, c, d)
                at += PACK_BYTES
            start, factors = start + length, factors + 3 * PACK_BYTES
        length = step


@subroutine
def inverse(spectrum: int, samples: int, size: int, factors: int) -> None:
    """`forward` backwards, so the samples come out times `size`. The spectrum is used up."""
    whole, eighth = 8 * size, conjugate(filled(_EIGHTH))
    step, factors = PACK_BYTES, factors + whole - PACK_BYTES
    while 4 * step <= whole:
        start = spectrum + whole
        while start > spectrum:
            at = start = start - 4 * step
            factors -= 3 * PACK_BYTES
            w, w2, w3 = load(factors), load(factors + PACK_BYTES), load(factors + 2 * PACK_BYTES)
            while at < start + step:
                a, b, c, d = _load_four(at, step)
                a, b, c, d = _four_point(a, d, c, b)
                _store_four(at, step, a, b * conjugate(w), c * conjugate(w2), d * conjugate(w3))
                at += PACK_BYTES
        step *= 4
    if step < whole:
        w = conjugate(load(factors - PACK_BYTES))
        for at in range(spectrum, spectrum + step, PACK_BYTES):
            a, b = load(at), load(at + step)
            store(at, a + b)
            store(at + step, (a - b) * w)

    for chunk in range(size // 64):
        at = spectrum + 8 * chunk * PACK_BYTES
        a, b, c, d, e, f, g, h = transposed(_load_four(at, PACK_BYTES) + _load_four(at + 4 * PACK_BYTES, PACK_BYTES))
        (a, b, c, d), (e, f, g, h) = _four_point(a, d, c, b), _four_point(e, h, g, f)
        at, half, step = samples + chunk * PACK_BYTES, whole // 2, whole // 8
        _store_sum_and_difference(at, half, a, e)
        _store_sum_and_difference(at + step, half, b, f * eighth)
        _store_sum_and_difference(at + 2 * step + half, -half, c, times_j(g))  # g and h need -j: swap the two results
        _store_sum_and_difference(at + 3 * step + half, -half, d, times_j(h * eighth))
