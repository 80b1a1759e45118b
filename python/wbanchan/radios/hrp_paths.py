"""Telling a preamble's own paths from those of another preamble that overlaps it.

All SYNC symbols of one code are alike, so a second preamble looks like more paths in the response. But it starts or
ends at another time, and so does its SFD. The receiver therefore also makes the response from each quarter of the SYNC,
and from the SFD. A preamble's own paths are the same in all of these partial responses.
"""

import numpy as np

SYNC_PARTS = 4

# Shares of a path's gain, by which a partial response may differ from the whole. The main paths are held to less, so
# that a changing channel is noticed before its weak paths are taken for another preamble's.
_MISMATCH, _MAIN_MISMATCH = 0.5, 0.2
_DEVIATIONS = 4.0  # of the noise. A smaller difference says nothing
_STEADY_SHARE = 0.9  # of the main paths, which must agree if the channel is to count as steady


def sizes_of(response: np.ndarray) -> np.ndarray:
    """Return the magnitudes. `abs` takes five times as long."""
    return np.sqrt(response.real**2 + response.imag**2)


def noise_power(sizes: np.ndarray) -> np.ndarray:
    """Return the power of the quietest eighth of each response, as only noise or another code fills all of a symbol."""
    eighth = sizes.shape[-1] // 8
    eighths = sizes[..., : 8 * eighth].reshape(*sizes.shape[:-1], 8, eighth)
    return np.mean(eighths**2, axis=-1).min(axis=-1)


def sfd_weights(pattern: np.ndarray) -> np.ndarray:
    """Return the least noisy weights for the pattern's rows that add up to one symbol, but cancel an endless SYNC.

    A row holds the head of its own symbol and the tail of the one before, so the weights must give each of those once.
    """
    symbols_before = np.append(1, pattern[:-1])
    sums = np.array([pattern, symbols_before, np.ones(len(pattern))])
    return np.linalg.lstsq(sums, np.array([1, 1, 0]), rcond=None)[0].astype(np.float32)


def own_paths(whole: np.ndarray, partial: np.ndarray) -> np.ndarray | None:
    """Return, for each point of the `whole` response, whether it may belong to this preamble.

    `partial` is (responses, points). The result is None if even the main paths differ between them, because the channel
    changed, samples were lost, or the offsets that were removed are those of another preamble.
    """
    sizes, partial_sizes = sizes_of(whole), sizes_of(partial)
    noise_margins = _DEVIATIONS * np.sqrt(noise_power(partial_sizes))[:, None]
    differences = sizes_of(partial - whole)
    mismatches = np.where(differences > noise_margins, differences, 0).max(axis=0)

    lasting = partial_sizes.min(axis=0)
    is_main = lasting >= 0.5 * lasting.max()
    if np.mean(mismatches[is_main] <= _MAIN_MISMATCH * sizes[is_main]) < _STEADY_SHARE:
        return None
    return mismatches <= _MISMATCH * sizes
