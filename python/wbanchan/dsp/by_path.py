"""Filtering path by path: delay the input by each path's fixed filter, then weigh it by that path's moving gain.

It wins when knots lie closer than the whole response is long: at a high Doppler, or with far echoes.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import complex64, float32, int64, intp

from .convolve import SHORT_RUN, STAGGER, STREAM, scale_and_add, spectra_rows
from .fft import forward, inverse, twiddles
from .jit import helper, kernel, reads, writes
from .memory import FILLED, append, passed_in_silence
from .packs import LANES, PACK_BYTES, load, load_samples, store, store_samples

SIZE = 512
_GROUP_TAPS = 128  # paths that fit in this many taps share one transform of the input


class PathFilters(NamedTuple):
    offsets: np.ndarray  # the whole samples by which each path's input is taken late
    spectra: np.ndarray  # of the rest of each path's delay
    run: int  # the most samples that one transform gives
    twiddles: np.ndarray


def grouped(firsts: np.ndarray, width: int) -> np.ndarray:
    """For filters of `width` taps that start at `firsts`, the start of each one's group."""
    offsets, start = np.empty_like(firsts), -_GROUP_TAPS
    for path in firsts.argsort():
        start = start if firsts[path] + width - start <= _GROUP_TAPS else firsts[path]
        offsets[path] = start
    return offsets


def path_filters(firsts: np.ndarray, filters: np.ndarray) -> PathFilters:
    """From the first tap of each path, and its taps from there on."""
    width = filters.shape[1]
    offsets, padded = grouped(firsts, width), np.zeros((len(firsts), SIZE), np.complex64)
    np.put_along_axis(padded, (firsts - offsets)[:, None] + np.arange(width), filters / SIZE, axis=1)
    spectra = spectra_rows(len(firsts), SIZE)
    _transform_rows(padded, spectra, twiddles(SIZE))
    return PathFilters(offsets, spectra, SIZE + 1 - width - int((firsts - offsets).max()), twiddles(SIZE))


@kernel(reads(complex64, 2), writes(complex64, 2), reads(float32, 3))
def _transform_rows(rows: Any, spectra: Any, factors: Any) -> None:
    for row in range(len(rows)):
        forward(intp(rows[row].ctypes.data), intp(spectra[row].ctypes.data), SIZE, intp(factors.ctypes.data))


@helper
def _add_products(delayed: Any, sums: Any, count: int, gains: Any, column: int, scratch: Any) -> None:
    """sums += delayed * one column of gains. The column is lined up first, so that the products can go in packs."""
    lined_up, source = scratch.view(np.int64), gains.view(np.int64)
    for i in range(np.uint64(count)):
        lined_up[i] = source[i, np.uint64(column)]
    first, second, target = intp(scratch.ctypes.data), intp(delayed.ctypes.data), intp(sums.ctypes.data)
    for place in range(0, count // LANES * PACK_BYTES, PACK_BYTES):
        product = load_samples(first + place) * load_samples(second + place)
        store_samples(target + place, load_samples(target + place) + product)
    for i in range(count // LANES * LANES, count):
        sums[i] += scratch[i] * delayed[i]


@helper
def _add_weighed(delayed: Any, sums: Any, count: int, n: int, knots: Any, first: int, gains: Any, column: int) -> None:
    """sums += delayed * the gain in one column, which runs in straight lines between knots from number `first` on."""
    source, target, knot, done = delayed.view(np.float32), sums.view(np.float32), np.uint64(first), 0
    while done < count:
        after = knot + np.uint64(1)
        run = min(count - done, knots[after] - n - done)
        slope = (gains[after, column] - gains[knot, column]) * (float32(1) / float32(knots[after] - knots[knot]))
        gain = gains[knot, column] + slope * float32(n + done - knots[knot])
        if run < SHORT_RUN:
            for i in range(np.uint64(done), np.uint64(done + run)):
                sums[i] += gain * delayed[i]
                gain += slope
        else:
            scale_and_add(source[2 * done :], target[2 * done :], run, gain, slope, True)
        knot, done = after, done + run


@kernel(
    *STREAM, writes(complex64, 2), writes(int64, 1),
    reads(int64, 1), reads(complex64, 2), int64, reads(float32, 3), writes(complex64, 2),
)  # fmt: skip
def convolve_by_path(
    x: Any, out: Any, start: int, stop: int, n: int, knots: Any, gains: Any, positions: Any, past: Any, state: Any,
    offsets: Any, spectra: Any, longest: int, twiddles: Any, work: Any,
) -> None:  # fmt: skip
    """`gains` is (knots, num_rx, num_tx, paths), and `work` has three rows of SIZE."""
    num_tx, paths, factors = x.shape[0], len(offsets), intp(twiddles.ctypes.data)
    columns, signal, span = gains.reshape(len(gains), -1), intp(work.ctypes.data), 8 * (SIZE + STAGGER)
    for at in range(start, stop, longest):
        run, now = min(longest, stop - at), n + at - start
        append(x, at, at + run, past, state)
        if passed_in_silence(x, out, at, at + run, positions[-1], state):
            continue
        out[:, at : at + run] = 0
        knot = np.searchsorted(knots, now, "right") - 1
        for t in range(num_tx):
            for p in range(paths):
                if not p or offsets[p] != offsets[p - 1]:
                    block = intp(past.ctypes.data) + 8 * (t * past.shape[1] + state[FILLED] - offsets[p] - SIZE)
                    forward(block, signal, SIZE, factors)
                response = intp(spectra.ctypes.data) + p * span
                for place in range(0, 8 * SIZE, PACK_BYTES):
                    store(signal + span + place, load(signal + place) * load(response + place))
                inverse(signal + span, signal + 2 * span, SIZE, factors)
                for r in range(out.shape[0]):
                    column = (r * num_tx + t) * paths + p
                    if knots[-1] - knots[0] == len(knots) - 1:  # a knot on every sample
                        _add_products(work[2, SIZE - run :], out[r, at:], run, columns[knot:], column, work[1])
                    else:
                        _add_weighed(work[2, SIZE - run :], out[r, at:], run, now, knots, knot, columns, column)
