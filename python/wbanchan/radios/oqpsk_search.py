"""The O-QPSK receiver's loops. They scale or sum in float64, so that no level overflows or underflows."""

from typing import Any

import numpy as np
from numba import complex64, float32, float64, int64, uint8

from ..dsp.jit import helper, kernel, reads, subroutine, writes
from .sums import weighted_sums

CHIPS = 32  # in a symbol
FRACTIONS = 4  # of a sample, at which there are templates
HEADER = bytes(4) + b"\xa7"  # the preamble and the SFD
SFD = (HEADER[-1] % 16, HEADER[-1] // 16)  # as symbols
HEADER_SYMBOLS = 2 * len(HEADER)
PREAMBLE_SYMBOLS = HEADER_SYMBOLS - len(SFD)
MOST_SYMBOLS = 2 + 2 * 127  # after the SFD: the length, and that many octets

_WINDOW = 6  # symbols that are compared with the one before. The preamble's eight always hold seven whole ones
_BACK, _SOUGHT = 3, 14  # symbols: where reading starts before a window's end, and how many may hold a frame's start
KEPT = _WINDOW + _BACK + 5  # symbols before a window's end

_STEERING = 0.06  # chips a symbol, at the largest error of timing
_REPEATS = 0.13  # the share of the power that must repeat: noise passes at one symbol in twenty


@helper
def _power(value: Any) -> float:
    return value.real * value.real + value.imag * value.imag


@subroutine
def _next_repeat(y: Any, end: int, chip: int) -> Any:
    """The first end, from this one on in steps of a symbol, of a window that repeats; and how its phase turns in a
    symbol. Samples are summed in chips, which keeps out the noise beyond the signal's band."""
    sums, before, length = np.zeros((_WINDOW, 2), np.complex128), np.zeros(CHIPS, np.complex128), CHIPS * chip
    first = end - _WINDOW * length
    for stop in range(first, len(y) + 1, length):
        product, energy = 0j, 0.0
        for k in range(len(before)):
            value = 0j
            for i in range(chip):
                value += y[stop - length + k * chip + i]
            product += value * before[k].conjugate()
            energy += (_power(value) + _power(before[k])) / 2
            before[k] = value
        row = (stop - first) // length % _WINDOW
        sums[row, 0], sums[row, 1] = product, energy
        if stop >= end:
            product, energy = sums[:, 0].sum(), sums[:, 1].sum().real
            if _power(product) > (_REPEATS * energy) ** 2:
                return stop, np.angle(product)
            end = stop + length
    return end, np.nan


@helper
def _match(samples: Any, at: int, template: Any, count: int) -> float:
    """Both hold their real parts and then their imaginary parts, which is the form that vectorises."""
    along = across = np.float32(0)
    for k in range(count):
        real, imag = samples[0, np.uintp(at + k)], samples[1, np.uintp(at + k)]
        along += real * template[0, k] + imag * template[1, k]
        across += imag * template[0, k] - real * template[1, k]
    return float(along) ** 2 + float(across) ** 2


@subroutine
def _lock(y: Any, end: int, turn: float, preambles: Any) -> Any:
    """If the symbols before `end` are a preamble: the start of the symbol that is nearest to that, and the turn of the
    phase in a sample; or else NaN. `preambles` is symbol 0 twice over, at each whole number of further turns."""
    length = preambles.shape[1] // 2
    folded, unit = np.zeros(length, np.complex128), np.empty((2, length), np.float32)
    for row in range(_WINDOW + 1):
        symbol, phasor = y[end - (_WINDOW + 1 - row) * length :], np.exp(-1j * turn * row)
        for k in range(length):
            folded[k] += symbol[k] * phasor
    phasor, step = 1 / np.sqrt(length * np.sum(_power(folded)) + 1e-300) + 0j, np.exp(-1j * turn / length)
    for k in range(length):
        unit[0, k], unit[1, k], phasor = (folded[k] * phasor).real, (folded[k] * phasor).imag, phasor * step
    best, turns, start = 0.0, 0, 0
    places = np.arange(1, length + 1)
    for number in range(len(preambles)):
        by_real = weighted_sums(preambles[number], places, unit[0], length)
        by_imag = weighted_sums(preambles[number], places, unit[1], length)
        for shift in range(length):
            share = _power(by_real[length - 1 - shift] - 1j * by_imag[length - 1 - shift])
            if share > best:
                best, turns, start = share, number - len(preambles) // 2, shift
    if best < max(13 / length, 0.1):  # noise alone explains 1 / length, and at the best of all tries 8 times that
        return np.nan, np.nan
    return float(end + (start + length // 2) % length - length // 2), (turn + 2 * np.pi * turns) / length


@subroutine
def _workspace(turn: float, templates: Any) -> Any:
    """Return the phasors that undo the frequency offset over a symbol and its margins, and room for its samples."""
    width = templates.shape[3]
    chip = (width - 1) // (CHIPS + 1)
    count = width + 2 * max(chip // 2, 1)
    return np.cumprod(np.full(count, np.exp(-1j * turn))), np.zeros((2, count), np.float32)


@subroutine
def _read_symbol(y: Any, time: float, templates: Any, workspace: Any, spare: int) -> Any:
    """Judge the symbol that starts at `time`, whatever its phase, without its last `spare` samples.

    Return the likeliest symbol, or -1 if the samples end too soon; the start of the next, which follows the sender's
    clock; the power of the best match; and its contrast, which is that power over the mean of the other matches.
    """
    phasors, samples = workspace
    width = templates.shape[3]
    chip = (width - 1) // (CHIPS + 1)
    step, used = max(chip // 2, 1), width - spare
    if time + used + step + 1 > len(y):
        return -1, time, 0.0, 0.0
    whole, fraction = divmod(int(np.rint(time * FRACTIONS)), FRACTIONS)
    given = y[whole - step : whole + used + step]

    energy = 0.0
    for k in range(len(given)):
        energy += _power(np.complex128(given[k]))
    if energy == 0:
        return 0, time + CHIPS * chip, 0.0, 0.0
    scale = 1 / np.sqrt(energy)
    for k in range(len(given)):
        turned = given[k] * phasors[k] * scale
        samples[0, k], samples[1, k] = turned.real, turned.imag

    likeliest, best, total = 0, 0.0, 0.0
    for symbol in range(16):
        power = _match(samples, step, templates[fraction, symbol], used)
        total += power
        if power > best:
            likeliest, best = symbol, power
    contrast = best / ((total - best) / 15 + 1e-300)

    chosen = templates[fraction, likeliest]
    early, late = _match(samples, 0, chosen, used), _match(samples, 2 * step, chosen, used)
    error = (late - early) / (late + early + best + 1e-300)
    return likeliest, time + CHIPS * chip + _STEERING * chip * error, best * energy, contrast


@subroutine
def _read_to_sfd(y: Any, time: float, turn: float, templates: Any) -> Any:
    """Return the symbols from `time` on, and the times of their starts and of their end. They stop after two that are
    not the preamble's zeros, after `_SOUGHT` symbols, or where the samples end."""
    symbols, times = np.zeros(_SOUGHT, np.int64), np.full(_SOUGHT + 1, time)
    workspace, count = _workspace(turn, templates), 0
    while count < _SOUGHT:
        symbol, next_time, _, _ = _read_symbol(y, times[count], templates, workspace, 0)
        if symbol < 0:
            break
        symbols[count], times[count + 1] = symbol, next_time
        count += 1
        if count > 1 and symbols[count - 1] and symbols[count - 2]:
            break
    return symbols[:count], times[: count + 1]


@subroutine
def _turn_before(y: Any, end: int, chip: int) -> float:
    """Of the phase in a symbol, over the window that ends here."""
    chips, first, product = np.zeros((_WINDOW + 1) * CHIPS, np.complex128), end - (_WINDOW + 1) * CHIPS * chip, 0j
    for k in range(len(chips)):
        for i in range(chip):
            chips[k] += y[first + k * chip + i]
        product += chips[k] * chips[k - CHIPS].conjugate() if k >= CHIPS else 0j
    return float(np.angle(product))


@kernel(reads(complex64, 1), int64, reads(float32, 4), reads(complex64, 2), int64)
def find_frame(y: Any, end: int, templates: Any, preambles: Any, chip: int) -> Any:
    """Searches from the window that ends at `end`. Returns the end that it came to, the time after the SFD and the turn
    of the phase in a sample; or NaN for those two, and then how many samples it needs to go on."""
    length = CHIPS * chip
    while True:
        end, turn = _next_repeat(y, end, chip)
        if np.isnan(turn):
            return end, np.nan, np.nan, end
        time, turn = _lock(y, end, turn, preambles)
        if not np.isnan(time):
            symbols, times = _read_to_sfd(y, time - _BACK * length, turn, templates)
            ended = len(symbols) > 1 and symbols[-1] and symbols[-2]
            if not ended and len(symbols) < _SOUGHT:
                return end, np.nan, np.nan, max(int(times[-1]) + length, len(y) + 1)
            if (symbols[-2], symbols[-1]) == SFD:
                # The first lock may have had only a little of the preamble. Now it is known where all of it lies.
                sfd = round(times[-3])
                time, better = _lock(y, sfd, _turn_before(y, sfd, chip), preambles)
                time, turn = (times[-3], turn) if np.isnan(time) else (time, better)
                return end, time + 2 * length, turn, 0
            if not symbols.any():  # a payload of zeros: the next windows would only read the same again
                end += (_WINDOW - 1) * length
        end += length


@kernel(reads(complex64, 1), float64, float64, reads(float32, 4))
def count_zeros(y: Any, time: float, turn: float, templates: Any) -> int:
    """Return how many symbols of a preamble that starts at `time` read as the zeros that they should be."""
    workspace, zeros = _workspace(turn, templates), 0
    for _ in range(PREAMBLE_SYMBOLS):
        symbol, time, power, _contrast = _read_symbol(y, time, templates, workspace, 0)
        if symbol == 0 and power > 0:
            zeros += 1
    return zeros


_FLOATS = writes(float64, 1)


@kernel(reads(complex64, 1), float64, reads(float32, 4), int64, writes(uint8, 1), _FLOATS, _FLOATS, _FLOATS)
def read_payload(
    y: Any, turn: float, templates: Any, count: int, symbols: Any, times: Any, powers: Any, contrasts: Any
) -> Any:
    """Add to the `count` symbols that have been read after an SFD, until the frame or the samples end, or one is
    silent. Return the new count, whether the frame has ended, and the least contrast of the new symbols."""
    workspace, least_contrast = _workspace(turn, templates), np.inf
    chip = (templates.shape[3] - 1) // (CHIPS + 1)
    while least_contrast > 0:
        wanted = MOST_SYMBOLS
        if count >= 2:
            wanted = 2 + 2 * ((symbols[0] + 16 * symbols[1]) & 127)
        if count == wanted:
            return count, True, least_contrast
        # The last symbol does without its end, so that a frame is found even if no sample follows it.
        spare = 4 * chip if count == wanted - 1 else 0
        symbol, next_time, power, contrast = _read_symbol(y, times[count], templates, workspace, spare)
        if symbol < 0:
            break
        symbols[count], times[count + 1], powers[count], contrasts[count] = symbol, next_time, power, contrast
        least_contrast = min(least_contrast, contrast)
        count += 1
    return count, False, least_contrast
