"""What each way to filter costs, in rough nanoseconds a sample. Only the ratios matter.

They place the knots, so a change here moves every fading channel's samples by about -70 dB.
"""

import functools
import math

import numpy as np

from . import by_path
from .convolve import SHORT_RUN

MIN_MEMORY = 2048  # kept even by a short filter, so that a live change to a longer one finds its past

_MAX_RESPONSE_BYTES = 2**28


def _fft_ns(size: int) -> float:
    return 20 + size * (0.6 if size <= 512 else 0.75 if size <= 1024 else 0.9)  # small ones stay in the first cache


def _cost_ns(size: int, shape: tuple[int, ...], overlap: int, run: int, spacing: int) -> float:
    """For runs of `run` samples; size 0 is the direct kernel."""
    num_rx, num_tx, num_taps = shape
    links, responses = num_rx * num_tx, 2 if spacing else 1
    if not size:
        return links * num_taps * (1.0 if run < SHORT_RUN else 0.25 + 8 / run)
    if 16 * links * size > _MAX_RESPONSE_BYTES:
        return math.inf
    fft = _fft_ns(size)
    block = (num_tx + responses * num_rx) * fft + 0.2 * responses * links * size
    return math.ceil(run / (size - overlap)) * block / run + (links * fft / spacing if spacing else 0)


@functools.lru_cache(maxsize=4096)
def fft_sizes(overlap: int) -> list[int]:
    smallest = max(64, 1 << (overlap + 1).bit_length())
    return [smallest << doublings for doublings in range(6) if doublings < 2 or smallest << doublings <= MIN_MEMORY]


@functools.lru_cache(maxsize=4096)
def best_fft_size(shape: tuple[int, ...], overlap: int, run: int, spacing: int) -> int:
    return min([0, *fft_sizes(overlap)], key=lambda size: _cost_ns(size, shape, overlap, run, spacing))


@functools.lru_cache(maxsize=4096)
def spacing_cost_ns(shape: tuple[int, ...], overlap: int, spacing: int) -> float:
    return min(_cost_ns(size, shape, overlap, spacing, spacing) for size in (0, *fft_sizes(overlap)))


def fitted_spacing(widest: int, num_rx: int, num_tx: int, positions: np.ndarray) -> int:
    """The cheapest knot spacing up to `widest`. A block never crosses a knot, so whole blocks should fill it."""
    shape, overlap = (num_rx, num_tx, len(positions)), int(positions[-1])
    choices = [widest, *(widest // (size - overlap) * (size - overlap) for size in fft_sizes(overlap))]
    return min(filter(None, choices), key=functools.partial(spacing_cost_ns, shape, overlap), default=0)


def cheaper_by_path(spacing: int, shape: tuple[int, int, int], groups: int, positions: np.ndarray) -> bool:
    """`shape` is (num_rx, num_tx, paths). Spreading a path over its taps takes about 15 ns at each knot."""
    (num_rx, num_tx, paths), gains = shape, math.prod(shape)
    if not spacing or len(positions) <= paths:
        return False
    by_taps = spacing_cost_ns((num_rx, num_tx, len(positions)), int(positions[-1]), spacing) + 15 * gains / spacing
    transforms = num_tx * (groups + 1.25 * paths) * _fft_ns(by_path.SIZE) / (0.8 * by_path.SIZE)
    return 1.3 * (transforms + gains * (0.3 + min(8 / spacing, 1.5))) < by_taps  # with a margin for short calls
