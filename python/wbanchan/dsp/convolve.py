"""The two ways to apply a track's window to samples: tap by tap, and by FFT.

Both take the same leading arguments. They write `count` outputs for the receive antennas `rows[0]` to `rows[1]`,
starting at out[:, out_at], which is sample `n` of the stream and lines up with x[:, x_at]. The input's past must
stand before that. Complex arrays are read as pairs of floats, which is the form that the compiler vectorises.
"""

from typing import Any

import numpy as np
from numba import complex64, float32, int64, types, uintp

from .fftw import execute
from .jit import helper, kernel, reads, writes

SHORT_RUN = 8  # below this many samples between knots, loop over the taps and not over the samples

_COMMON = (
    *(reads(complex64, 2), int64, writes(complex64, 2), int64, int64, int64),
    *(reads(int64, 1), reads(complex64, 4), reads(int64, 1), types.UniTuple(int64, 2)),
)


@helper
def _scale(source: Any, target: Any, count: Any, gain: Any, slope: Any, accumulate: Any) -> None:
    """target (+)= (gain + slope * i) * source."""
    for i in range(count):
        step = float32(np.int32(i))
        real, imag = gain.real + slope.real * step, gain.imag + slope.imag * step
        product_real = real * source[2 * i] - imag * source[2 * i + 1]
        product_imag = real * source[2 * i + 1] + imag * source[2 * i]
        if accumulate:
            product_real += target[2 * i]
            product_imag += target[2 * i + 1]
        target[2 * i], target[2 * i + 1] = product_real, product_imag


@helper
def _scale_by_real(source: Any, target: Any, count: Any, gain: Any, slope: Any) -> None:
    """Body fading and path loss are real gains, which need no shuffling of the pairs."""
    for i in range(2 * count):
        target[i] = (gain + slope * float32(np.int32(i) >> np.int32(1))) * source[i]


@kernel(*_COMMON)
def convolve_directly(
    x: Any, x_at: int, out: Any, out_at: int, count: int, n: int, knots: Any, taps: Any, positions: Any, rows: Any
) -> None:
    source, target = x.view(np.float32), out.view(np.float32)
    knot, done = np.searchsorted(knots, n, "right") - 1, 0
    last = taps.shape[0] - 1
    longest = 65536 if taps.shape[2] * positions.size == 1 else 1024  # keep a sum of many taps in the first cache
    while done < count:
        knot += n + done == knots[knot + 1]
        run = min(count - done, knots[knot + 1] - n - done, longest)
        left, right = min(knot, last), min(knot + 1, last)
        rate = float32(1 / (knots[knot + 1] - knots[knot]))
        blend = float32(n + done - knots[knot]) * rate
        if run < SHORT_RUN:
            run = 1
        for r in range(rows[0], rows[1]):
            if run == 1:
                before = after = complex64(0)
                for t in range(taps.shape[2]):
                    for a in range(positions.size):
                        sample = x[t, np.uint64(x_at + done - positions[a])]
                        before += taps[left, r, t, a] * sample
                        after += taps[right, r, t, a] * sample
                out[r, out_at + done] = before + blend * (after - before)
                continue
            sums = target[r, 2 * (out_at + done) :]
            for t in range(taps.shape[2]):
                for a in range(positions.size):
                    change = taps[right, r, t, a] - taps[left, r, t, a]
                    gain, slope = taps[left, r, t, a] + blend * change, rate * change
                    delayed = source[t, 2 * (x_at + done - positions[a]) :]
                    if t or a:
                        _scale(delayed, sums, run, gain, slope, True)
                    elif gain.imag or slope.imag:
                        _scale(delayed, sums, run, gain, slope, False)
                    else:
                        _scale_by_real(delayed, sums, run, gain.real, slope.real)
        done += run


@helper
def _transform(plan: Any, source: Any, scratch: Any, planes: Any) -> None:
    """FFT into a real and an imaginary plane, so that products of spectra need no shuffling."""
    execute(plan, uintp(source.ctypes.data), uintp(scratch.ctypes.data))
    for k in range(planes.shape[1]):
        planes[0, k], planes[1, k] = scratch[2 * k], scratch[2 * k + 1]


@helper
def _transform_taps(plan: Any, taps: Any, positions: Any, first_row: Any, work: Any, responses: Any) -> None:
    padded, scale = work[0], float32(2 / work.shape[1])
    for k in range(padded.size):
        padded[k] = 0
    for r in range(responses.shape[0]):
        for t in range(responses.shape[1]):
            for a in range(positions.size):
                tap, at = taps[first_row + r, t, a], np.uint64(2 * positions[a])
                padded[at], padded[at + np.uint64(1)] = tap.real * scale, tap.imag * scale
            _transform(plan, padded, work[1], responses[r, t])


@helper
def _product(h: Any, x: Any, t: Any, k: Any) -> Any:
    return h[t, 0, k] * x[t, 0, k] - h[t, 1, k] * x[t, 1, k], h[t, 0, k] * x[t, 1, k] + h[t, 1, k] * x[t, 0, k]


@helper
def _filter_block(plan: Any, h: Any, x: Any, spectrum: Any, result: Any) -> None:
    """result = IFFT of the sum of h * x over transmit antennas, two antennas a pass to halve the memory traffic."""
    size, odd = x.shape[2], x.shape[0] % 2
    if odd:
        for k in range(size):
            spectrum[2 * k], spectrum[2 * k + 1] = _product(h, x, 0, k)
    for pair in range(x.shape[0] // 2):
        t = odd + 2 * pair
        for k in range(size):
            (real, imag), (more_real, more_imag) = _product(h, x, t, k), _product(h, x, t + 1, k)
            real, imag = real + more_real, imag + more_imag
            if t:
                real, imag = real + spectrum[2 * k], imag + spectrum[2 * k + 1]
            spectrum[2 * k], spectrum[2 * k + 1] = real, imag
    execute(plan, uintp(spectrum.ctypes.data), uintp(result.ctypes.data))


@kernel(*_COMMON, uintp, uintp, writes(float32, 2), writes(float32, 3), writes(float32, 5), writes(int64, 1))
def convolve_by_fft(
    x: Any, x_at: int, out: Any, out_at: int, count: int, n: int, knots: Any, taps: Any, positions: Any, rows: Any,
    forward: int, inverse: int, work: Any, inputs: Any, responses: Any, held_knots: Any,
) -> None:  # fmt: skip
    """Overlap-save through the responses at the two knots around each block, then a blend of the two results.

    `responses` keeps the spectra of two knots between calls, and `held_knots` says which those are.
    """
    source, target = x.view(np.float32), out.view(np.float32)
    moving, overlap = taps.shape[0] > 1, positions[-1]
    knot, done = np.searchsorted(knots, n, "right") - 1, 0
    block, before, after = work[0], work[1], work[2]
    while done < count:
        knot += n + done == knots[knot + 1]
        run = min(count - done, knots[knot + 1] - n - done, inputs.shape[2] - overlap)
        for needed in range(knot, knot + 1 + moving):
            if held_knots[needed % 2] != needed:
                _transform_taps(forward, taps[needed], positions, rows[0], work, responses[needed % 2])
                held_knots[needed % 2] = needed

        used = 2 * (overlap + run)
        unused = block[used:]
        for k in range(unused.size):
            unused[k] = 0
        for t in range(x.shape[0]):
            recent = source[t, 2 * (x_at + done - overlap) :]
            for k in range(used):
                block[k] = recent[k]
            _transform(forward, block, before, inputs[t])

        rate = float32(1 / (knots[knot + 1] - knots[knot]))
        blend = float32(n + done - knots[knot]) * rate
        early, late = before[2 * overlap :], after[2 * overlap :]
        for r in range(rows[0], rows[1]):
            result = target[r, 2 * (out_at + done) :]
            _filter_block(inverse, responses[knot % 2, r - rows[0]], inputs, block, before)
            if moving:
                _filter_block(inverse, responses[1 - knot % 2, r - rows[0]], inputs, block, after)
                for k in range(2 * run):
                    share = blend + rate * float32(np.int32(k) >> np.int32(1))
                    result[k] = early[k] + share * (late[k] - early[k])
            else:
                for k in range(2 * run):
                    result[k] = early[k]
        done += run
