"""Kronecker antenna correlation (IEEE 802.15.8 channel models, section 4.1), and 3GPP's static channel matrix."""

import numpy as np

from ..settings import refusal

# Transmit, receive. The last three are for the downlink (3GPP TS 36.101, B.2.3).
CORRELATIONS = {
    "low": (0.0, 0.0), "medium": (0.3, 0.9), "high": (0.9, 0.9), "medium-a": (0.3, 0.3874),
    "cross-medium": (0.3, 0.6), "cross-high": (0.9, 0.9),
}  # fmt: skip
CROSS_POLARISED = {"cross-medium": 0.2, "cross-high": 0.3}  # gamma


def correlation_matrix(name: str, value: float | np.ndarray, antennas: int) -> np.ndarray:
    """From the correlation between the two outermost antennas, or from a whole matrix, which is checked."""
    matrix = np.asarray(value)
    if matrix.ndim == 0:
        if matrix.imag or not 0 <= matrix.real <= 1:
            raise refusal(name, matrix.item(), "a matrix, or one number from 0 to 1")
        place = np.arange(antennas) / max(antennas - 1, 1)
        return matrix.real ** (np.subtract.outer(place, place) ** 2)
    if matrix.shape != (antennas, antennas):
        raise refusal(name, matrix.tolist(), f"{antennas} by {antennas}, a row for each antenna")
    if not np.allclose(matrix, matrix.conj().T, atol=1e-6) or not np.allclose(matrix.diagonal(), 1, atol=1e-6):
        raise refusal(name, matrix.tolist(), "Hermitian, with ones on the diagonal")
    if np.linalg.eigvalsh(matrix)[0] < -1e-3:  # published matrices are rounded to four digits
        raise refusal(name, matrix.tolist(), "positive semi-definite")
    return matrix


def cross_polarised(name: str, num_tx: int, num_rx: int) -> np.ndarray:
    """Between all links, counted with the receive antenna fastest. On each side, the first half of the antennas has one
    polarisation and the second half the other."""
    if num_tx % 2 or num_rx % 2:
        raise refusal("correlation", name, "one without polarisation, unless num_tx and num_rx are both even")
    tx, rx = (correlation_matrix(name, each, count // 2) for each, count in zip(CORRELATIONS[name], (num_tx, num_rx)))
    alike = np.kron(np.kron(np.eye(2), tx), np.kron(np.eye(2), rx))
    crossed = np.kron(np.kron([[0, 1], [1, 0]], tx), np.kron([[-1, 0], [0, 1]], rx))
    return alike + CROSS_POLARISED[name] * crossed


def static_matrix(num_rx: int, num_tx: int) -> np.ndarray:
    """Return the (num_rx, num_tx) gains of a path that does not fade. They have magnitude 1 and full rank.

    3GPP TS 36.101, annex B.1, prescribes such a matrix: [[1, j], [1, -j]] at 2x2. The values are assumed. They are
    those commonly quoted for 2, 4 and 8 transmit antennas, which all follow the rule below, and were not checked
    against the standard's text. It has none for other counts, which get rows of a Fourier matrix.
    """
    if num_rx == 1 or num_tx == 1:
        return np.ones((num_rx, num_tx), complex)
    receive, transmit = np.ogrid[:num_rx, :num_tx]
    bits = num_tx.bit_length() - 1
    if num_tx != 2**bits:
        return np.exp(-2j * np.pi * receive * transmit / num_tx)
    # Each bit of a row's number flips the sign of every other half, quarter or eighth of the row.
    matrix = np.where(transmit < num_tx // 2, 1, 1j) * np.ones((num_rx, 1))
    for bit in range(bits):
        flipped = (receive >> bit) & (transmit >> (bits - 1 - bit)) & 1
        matrix = np.where(flipped, -matrix, matrix)
    return matrix


def matrix_root(matrix: np.ndarray) -> np.ndarray:
    """R with R R^H = matrix. Cholesky would fail on the nearly singular ones."""
    values, vectors = np.linalg.eigh(matrix)
    return (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.conj().T
