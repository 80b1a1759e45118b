"""Applying a track's window to samples: as a plain gain, tap by tap, and by FFT.

The kernels take the same leading arguments. They filter x[:, start:stop], which begins at sample `n` of the stream,
into out[:, start:stop]. Complex arrays are read as pairs of floats, which is the form that the compiler vectorises.
"""

from typing import Any

import numpy as np
from numba import complex64, float32, int64, intp

from .fft import forward, inverse
from .jit import helper, kernel, reads, subroutine, writes
from .memory import FILLED, QUIET, append, copy_samples, passed_in_silence, remember
from .packs import LANES, PACK_BYTES, empty_packs, load, prefetch, store

SHORT_RUN = 8  # below this many samples between knots, loop over the taps and not over the samples
STAGGER = 40  # spare samples after each spectrum: a power of two apart, they would all fight for the same cache sets

STREAM = (
    *(reads(complex64, 2), writes(complex64, 2), int64, int64, int64),
    *(reads(int64, 1), reads(complex64, 4), reads(int64, 1)),
)
_MEMORY = (writes(complex64, 2), writes(int64, 1))
_DIRECT_PIECE = 4096


def spectra_rows(count: int, size: int) -> np.ndarray:
    return empty_packs(count * (size + STAGGER) // LANES).reshape(count, -1).view(np.complex64)


@helper
def _sample_of(part: Any) -> Any:
    """The number of the sample that a float belongs to. Only 32-bit integers convert to floats in vectors."""
    return float32(np.int32(np.uint32(part) >> np.uint32(1)))


@helper
def scale_and_add(source: Any, target: Any, count: Any, gain: Any, slope: Any, accumulate: Any) -> None:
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
        target[i] = (gain + slope * _sample_of(i)) * source[i]


@subroutine
def _tap_by_tap(
    x: Any, x_at: int, out: Any, out_at: int, count: int, n: int, knots: Any, taps: Any, positions: Any
) -> None:
    """The input's past must stand before x_at."""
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
        for r in range(out.shape[0]):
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
                        scale_and_add(delayed, sums, run, gain, slope, True)
                    elif gain.imag or slope.imag:
                        scale_and_add(delayed, sums, run, gain, slope, False)
                    else:
                        _scale_by_real(delayed, sums, run, gain.real, slope.real)
        done += run


@kernel(*STREAM)
def multiply(x: Any, out: Any, start: int, stop: int, n: int, knots: Any, taps: Any, positions: Any) -> None:
    _tap_by_tap(x, start, out, start, stop - start, n, knots, taps, positions)


@kernel(*STREAM, *_MEMORY)
def convolve_directly(
    x: Any, out: Any, start: int, stop: int, n: int, knots: Any, taps: Any, positions: Any, past: Any, state: Any
) -> None:
    for at in range(start, stop, _DIRECT_PIECE):
        count = min(_DIRECT_PIECE, stop - at)
        append(x, at, at + count, past, state)
        if not passed_in_silence(x, out, at, at + count, positions[-1], state):
            _tap_by_tap(past, state[FILLED] - count, out, at, count, n + at - start, knots, taps, positions)


@helper
def _transform_taps(taps: Any, positions: Any, padded: Any, spectra: int, factors: int) -> None:
    """The spectra of one knot's links, one after another. They carry the 1 / size that the inverse FFT leaves out."""
    padded[:] = 0
    for r in range(taps.shape[0]):
        for t in range(taps.shape[1]):
            for a in range(positions.size):
                padded[np.uint64(positions[a])] = taps[r, t, a] * float32(1 / padded.size)
            forward(intp(padded.ctypes.data), spectra, padded.size, factors)
            spectra += 8 * (padded.size + STAGGER)


@helper
def _multiply_spectra(
    first: int, second: int, inputs: int, num_tx: int, size: int, span: int, products: int, soon: Any
) -> None:
    """For two sets of responses, the sums over transmit antennas of response * input. Spectra are `span` bytes apart.

    Meanwhile it fetches the two blocks at `soon`: an FFT jumps about too much for the CPU to see them coming.
    """
    for offset in range(0, 8 * size, PACK_BYTES):
        signal = load(inputs + offset)
        early, late = load(first + offset) * signal, load(second + offset) * signal
        if num_tx % 2 == 0:
            signal = load(inputs + offset + span)
            early, late = early + load(first + offset + span) * signal, late + load(second + offset + span) * signal
        prefetch(soon[0] + offset)
        prefetch(soon[1] + offset)
        store(products + offset, early)
        store(products + span + offset, late)
    # Two antennas at a pass: the CPU sees only a few streams of memory coming.
    for pair in range((num_tx - 1) // 2):
        base = (2 - num_tx % 2 + 2 * pair) * span
        for offset in range(0, 8 * size, PACK_BYTES):
            at = base + offset
            one, other = load(inputs + at), load(inputs + at + span)
            store(products + offset, load(products + offset) + load(first + at) * one + load(first + at + span) * other)
            late = load(products + span + offset) + load(second + at) * one + load(second + at + span) * other
            store(products + span + offset, late)


@kernel(*STREAM, *_MEMORY, reads(float32, 3), writes(complex64, 2), writes(int64, 1))
def convolve_by_fft(
    x: Any, out: Any, start: int, stop: int, n: int, knots: Any, taps: Any, positions: Any, past: Any, state: Any,
    twiddles: Any, work: Any, held_knots: Any,
) -> None:  # fmt: skip
    """Overlap-save through the responses at the two knots around each block, then a blend of the two results.

    Each row of `work` is one FFT long: three for scratch, one for each input's spectrum in each of a batch of blocks,
    then the links' spectra at two knots. Those stay between calls, and `held_knots` says whose they are. With many
    links they outgrow the cache, and a batch fetches them once.
    """
    num_tx, size, moving, count = x.shape[0], work.shape[1] - STAGGER, taps.shape[0] > 1, stop - start
    span, factors, scratch = 8 * work.shape[1], intp(twiddles.ctypes.data), intp(work.ctypes.data)
    batch, knot_span = (len(work) - 3) // num_tx - 2 * out.shape[0], out.shape[0] * num_tx * span
    inputs, responses = scratch + 3 * span, scratch + (3 + batch * num_tx) * span
    results, target = work.view(np.float32), out.view(np.float32)
    knot, done = np.searchsorted(knots, n, "right") - 1, int64(0)
    while done < count:
        knot += n + done == knots[knot + 1]
        begun, end, blocks, step = done, min(count, knots[knot + 1] - n), 0, size - positions[-1]
        while blocks < batch and done < end:
            run = min(end - done, step)
            done = int64(done + run)
            if x[0, start + done - 1] != 0:  # as nearly always, so this is settled without a call
                state[QUIET] = 0
            elif passed_in_silence(x, out, start + done - run, start + done, positions[-1], state):
                break
            # The block ends with the run's last sample, so it needs no copying or padding even when the run is short.
            for t in range(num_tx):
                block, older = intp(x.ctypes.data) + 8 * (t * x.shape[1] + start + done - size), size - done
                if older > 0:
                    copy_samples(past[t, state[FILLED] - older :], work[0], older)
                    copy_samples(x[t, start:], work[0, older:], size - older)
                    block = scratch
                forward(block, inputs + (blocks * num_tx + t) * span, size, factors)
            blocks += 1
        for needed in range(knot, knot + 1 + moving):
            if blocks and held_knots[needed % 2] != needed:
                _transform_taps(taps[needed], positions, work[0, :size], responses + needed % 2 * knot_span, factors)
                held_knots[needed % 2] = needed

        rate = float32(1 / (knots[knot + 1] - knots[knot]))
        for r in range(out.shape[0]):
            links = responses + r * num_tx * span
            first, second = links + knot % 2 * knot_span, links + (knot + moving) % 2 * knot_span
            for number in range(blocks):
                at = begun + number * step
                run, blend = min(end - at, step), float32(n + at - knots[knot]) * rate
                kept, written = np.uint64(2 * (size - run)), np.uint64(2 * (start + at))
                next_input = intp(x.ctypes.data) + 8 * (r % num_tx * x.shape[1] + start + done + number * step)
                soon = next_input, intp(out.ctypes.data) + 8 * (r * out.shape[1] + start + at)
                _multiply_spectra(
                    first, second, inputs + number * num_tx * span, num_tx, size, span, scratch + span, soon
                )
                for side in range(1 + moving):  # each result lands on the row that was last used up
                    inverse(scratch + (side + 1) * span, scratch + side * span, size, factors)
                if moving:
                    for k in range(np.uint64(2 * run)):
                        early, share = results[0, kept + k], blend + rate * _sample_of(k)
                        target[r, written + k] = early + share * (results[1, kept + k] - early)
                else:
                    for k in range(np.uint64(2 * run)):
                        target[r, written + k] = results[0, kept + k]
    remember(x, start, stop, past, state)
