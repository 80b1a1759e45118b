"""Paths at exact, fractional delays, turned into filter taps."""

import functools
from typing import Any

import numpy as np
from numba import complex64, float64

from .by_path import PathFilters, grouped, path_filters
from .convolve import scale_and_add
from .jit import kernel, reads, writes

WIDTH = 32
FILTER_DELAY = WIDTH // 2
PHASES = 128  # blending two neighbouring phases errs by less than -85 dB
MAX_TAPS = 2**20

_WHOLE_SAMPLE = np.ones((PHASES + 1, 1), np.complex64)


FREQUENCIES = (np.arange(512) + 0.5) / 512 - 0.5  # cycles a sample
FRACTIONS = np.linspace(0, 1, PHASES + 1)


def fit_filters(wanted: np.ndarray, weights: np.ndarray, width: int) -> np.ndarray:
    """Weighted least-squares taps, (filters, width), for responses given as (filters, FREQUENCIES)."""
    basis = np.exp(-2j * np.pi * np.outer(FREQUENCIES, np.arange(width)))
    taps = np.linalg.lstsq(weights[:, None] * basis, (weights * wanted).T, rcond=None)[0]
    return np.ascontiguousarray(taps.T, np.complex64)


def delay_filters(gains: np.ndarray | None = None) -> np.ndarray:
    """Filters for FILTER_DELAY - 1/2 to + 1/2 sample, times `gains`: exact over the central 80% of the band.

    A fractional delay has a phase jump at the band's edge, where a real filter must dip and so takes 0.25 dB from a
    white signal. These complex filters unwind the phase smoothly in the outer 20%, and keep the gain there at 1.
    """
    outer = np.clip((0.5 - abs(FREQUENCIES)) / 0.1, 0, 1)
    across = (1 - outer - np.sin(np.pi * outer) / np.pi) / 2  # rises to 1/2 at the edge
    cycles = FILTER_DELAY * FREQUENCIES + np.outer(FRACTIONS - 0.5, FREQUENCIES - np.sign(FREQUENCIES) * across)
    gains = np.ones_like(FREQUENCIES) if gains is None else gains + across * (gains[::-1] - gains)
    wanted, weights = gains * np.exp(-2j * np.pi * cycles), np.where(abs(FREQUENCIES) <= 0.405, 1, 1.2e-3)
    return fit_filters(wanted, weights / gains, WIDTH)


plain_delay_filters = functools.cache(delay_filters)


def check_length(longest: float) -> None:
    if longest + WIDTH >= MAX_TAPS:
        raise ValueError(
            f"the longest delay is {longest:.4g} samples at this sample_rate; the limit is {MAX_TAPS} taps"
        )


class PathBank:
    """Maps the gains of paths at fixed delays (in samples) to taps at `positions`, FILTER_DELAY samples late."""

    def __init__(self, delays: np.ndarray, filters: np.ndarray | None = None, filter_delay: int = FILTER_DELAY) -> None:
        longest = float(delays.max())
        check_length(longest)
        if filters is None:
            filters = _WHOLE_SAMPLE if abs(delays - np.rint(delays)).max() < 1e-6 else plain_delay_filters()
        self._filters, width = filters, filters.shape[1]
        lead = 0.5 + filter_delay - width // 2
        self._places = delays + lead  # the whole part is a path's first tap, and the rest picks its filter
        self.positions = np.arange(int(longest + lead) + width)
        # For a few far echoes, keep only the taps that they touch.
        if len(self.positions) > 2 * len(delays) * width or width == 1:
            starts = self._places.astype(np.int64)
            self.positions = np.unique(starts[:, None] + np.arange(width))
            self._places += self.positions.searchsorted(starts) - starts

    def taps(self, gains: np.ndarray) -> np.ndarray:
        """(..., paths) gains to (..., positions) taps."""
        rows = np.ascontiguousarray(gains, np.complex64).reshape(-1, gains.shape[-1])
        taps = np.zeros((*gains.shape[:-1], len(self.positions)), np.complex64)
        _spread(rows, self._places, self._filters, taps.reshape(len(rows), -1))
        return taps

    @functools.cached_property
    def groups(self) -> int:
        """How many transforms of the input it takes to filter path by path."""
        offsets = grouped(self.positions[self._places.astype(np.int64)], self._filters.shape[1])
        return 1 + np.count_nonzero(np.diff(offsets))

    @functools.cached_property
    def by_path(self) -> PathFilters:
        filters = np.zeros((len(self._places), self._filters.shape[1]), np.complex64)
        _spread_moving(np.ones((len(filters), 1), np.complex64), self._places[:, None] % 1, self._filters, filters)
        return path_filters(self.positions[self._places.astype(np.int64)], filters)


def moving_taps(gains: np.ndarray, delays: np.ndarray) -> np.ndarray:
    """Taps from position 0 on, FILTER_DELAY samples late, for (rows, paths) of gains and of delays in samples."""
    check_length(longest := float(delays.max()))
    taps = np.zeros((len(gains), int(longest + 0.5) + WIDTH), np.complex64)
    _spread_moving(np.ascontiguousarray(gains, np.complex64), delays + 0.5, plain_delay_filters(), taps)
    return taps


@kernel(reads(complex64, 2), reads(float64, 1), reads(complex64, 2), writes(complex64, 2))
def _spread(gains: Any, places: Any, filters: Any, taps: Any) -> None:
    table = filters.view(np.float32)
    size = table.shape[1]
    # Holding the filter and j times the filter turns the complex product into two plain multiply-adds.
    direct, turned = np.empty(size, np.float32), np.empty(size, np.float32)
    flat = taps.view(np.float32)
    for path in range(places.size):
        position = (places[path] - int(places[path])) * PHASES
        phase, blend = int(position), np.float32(position - int(position))
        for k in range(size):
            direct[k] = table[phase, k] + blend * (table[phase + 1, k] - table[phase, k])
        for k in range(size // 2):
            turned[2 * k], turned[2 * k + 1] = -direct[2 * k + 1], direct[2 * k]
        first = np.uint64(2 * int(places[path]))  # unsigned, so no test for a negative index is compiled in
        for row in range(gains.shape[0]):
            gain = gains[row, path]
            for k in range(size):
                flat[row, first + np.uint64(k)] += gain.real * direct[k] + gain.imag * turned[k]


@kernel(reads(complex64, 2), reads(float64, 2), reads(complex64, 2), writes(complex64, 2))
def _spread_moving(gains: Any, places: Any, filters: Any, taps: Any) -> None:
    for row in range(len(gains)):
        _spread(gains[row : row + 1], places[row], filters, taps[row : row + 1])


def first_tap(taps: np.ndarray) -> int:
    """Return the first place along the last axis at which any tap is not zero, or 0 if there is none."""
    # Real numbers are compared several times as fast as complex ones, and a crystal puts up to millions of zeros first.
    parts = np.ascontiguousarray(taps, np.complex64).view(np.float32).reshape(-1, 2 * taps.shape[-1])
    return int((parts != 0).any(axis=0).argmax()) // 2


def convolved(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Along the last axis. The other axes broadcast."""
    if first.shape[-1] == 1 or second.shape[-1] == 1:
        return first * second
    shape = np.broadcast_shapes(first.shape[:-1], second.shape[:-1])
    rows = [np.broadcast_to(each, (*shape, each.shape[-1])).reshape(-1, each.shape[-1]) for each in (first, second)]
    short, long = sorted((np.ascontiguousarray(each, np.complex64) for each in rows), key=lambda each: each.shape[1])
    return _convolve_rows(short, long).reshape(*shape, -1)


@kernel(reads(complex64, 2), reads(complex64, 2))
def _convolve_rows(short: Any, long: Any) -> np.ndarray:
    out = np.zeros((len(long), long.shape[1] + short.shape[1] - 1), np.complex64)
    source, target = long.view(np.float32), out.view(np.float32)
    for row in range(len(long)):
        for k in range(short.shape[1]):
            scale_and_add(source[row], target[row, 2 * k :], long.shape[1], short[row, k], np.complex64(0), True)
    return out
