"""The O-QPSK receiver's loops. They scale or sum in float64, so that no level overflows or underflows."""

from typing import Any

import numpy as np
from numba import complex64, float32, float64, int64

from ..dsp.jit import helper, kernel, reads, subroutine
from .sums import weighted_sums

CHIPS = 32  # in a symbol
FRACTIONS = 4  # of a sample, at which there are templates
HEADER = bytes(4) + b"\xa7"  # the preamble and the SFD

_HEADER_SYMBOLS, _SFD = 2 * len(HEADER), (HEADER[-1] % 16, HEADER[-1] // 16)
_WINDOW = 6  # symbols that are compared with the one before. The preamble's eight always hold seven whole ones
_BACK, _SOUGHT = 3, 14  # symbols: where reading starts before a window's end, and how many may hold a frame's start
KEPT = _WINDOW + _BACK + 4  # symbols before a window's end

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
def _read_symbols(y: Any, time: float, turn: float, templates: Any, count: int, spare: int, to_sfd: bool) -> Any:
    """The likeliest symbols from `time` on, whatever their phase; the times of their starts and of their end, which
    follow the sender's clock; and their matches' powers. There are fewer if the samples end, or with `to_sfd` after two
    that are not the preamble's zeros. The last of `count` is judged without its last `spare` samples."""
    symbols, times, powers = np.zeros(count, np.int64), np.full(count + 1, time), np.zeros(count)
    width, read = templates.shape[3], 0
    chip = (width - 1) // (CHIPS + 1)
    step, largest = max(chip // 2, 1), 0.0
    for value in y[int(time) : int(time) + width]:
        largest = max(largest, _power(np.complex128(value)))
    scale, samples = 1 / (np.sqrt(largest) + 1e-36), np.zeros((2, width + 2 * step), np.float32)
    phasors = scale * np.cumprod(np.full(width + 2 * step, np.exp(-1j * turn)))
    for number in range(count):
        whole, fraction = divmod(int(np.rint(times[number] * FRACTIONS)), FRACTIONS)
        used = width - spare * (number == count - 1)
        if times[number] + used + step + 1 > len(y):
            break
        given = y[whole - step :]
        for k in range(used + 2 * step):
            turned = given[k] * phasors[k]
            samples[0, k], samples[1, k] = turned.real, turned.imag
        best = -1.0
        for symbol in range(16):
            power = _match(samples, step, templates[fraction, symbol], used)
            if power > best:
                best, symbols[number] = power, symbol
        chosen, powers[number] = templates[fraction, symbols[number]], best / scale**2
        early, late = _match(samples, 0, chosen, used), _match(samples, 2 * step, chosen, used)
        error = (late - early) / (late + early + best + 1e-300)
        times[number + 1] = times[number] + CHIPS * chip + _STEERING * chip * (error if -1 <= error <= 1 else 0.0)
        read += 1
        if to_sfd and number and symbols[number] and symbols[number - 1]:
            break
    return symbols[:read], times[: read + 1], powers[:read]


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
            symbols, times, _ = _read_symbols(y, time - _BACK * length, turn, templates, _SOUGHT, 0, True)
            ended = len(symbols) > 1 and symbols[-1] and symbols[-2]
            if not ended and len(symbols) < _SOUGHT:
                return end, np.nan, np.nan, max(int(times[-1]) + length, len(y) + 1)
            if (symbols[-2], symbols[-1]) == _SFD:
                # The first lock may have had only a little of the preamble. Now it is known where all of it lies.
                sfd = round(times[-3])
                time, better = _lock(y, sfd, _turn_before(y, sfd, chip), preambles)
                time, turn = (times[-3], turn) if np.isnan(time) else (time, better)
                return end, time + 2 * length, turn, 0
        end += length


@kernel(reads(complex64, 1), float64, float64, reads(float32, 4), int64)
def read_frame(y: Any, after_sfd: float, turn: float, templates: Any, chip: int) -> Any:
    """How many samples it needs, or 0 if it has them; then the octets after the length, the times of the frame's start
    and end, and its power."""
    length, count, spare, none = CHIPS * chip, 2, 0, np.zeros(0, np.uint8)
    for _ in range(2):  # the length, and then all
        needed = int(after_sfd + count * (length - 0.1 * chip)) - spare  # at the least, however the timing is steered
        if needed > len(y):
            return needed, none, 0.0, 0.0, 0.0
        symbols, times, powers = _read_symbols(y, after_sfd, turn, templates, count, spare, False)
        if len(symbols) < count:
            return len(y) + 1, none, 0.0, 0.0, 0.0
        size = (symbols[0] + 16 * symbols[1]) & 127
        if size < 2:
            return 0, none, 0.0, 0.0, 0.0
        count, spare = 2 + 2 * size, 4 * chip
    octets, early = (symbols[2::2] + 16 * symbols[3::2]).astype(np.uint8), times[:24]
    start = early.mean() - length * ((len(early) - 1) / 2 + _HEADER_SYMBOLS)
    return 0, octets, start, times[-1], powers[:-1].mean() / length**2
