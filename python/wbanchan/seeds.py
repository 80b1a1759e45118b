"""One seed, many independent random streams."""

import hashlib
import secrets
from typing import Any

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from .log import log
from .settings import Number

SEED = Number(-1, whole=True)


def resolve_seed(seed: int | None, owner: str) -> int:
    """The seed itself, or for None and -1 a fresh one, which is logged so that the run can be repeated."""
    seed = -1 if seed is None else SEED("seed", seed)
    if seed == -1:
        seed = secrets.randbits(53)  # survives JSON and MATLAB doubles
        log.warning("%s drew seed=%d", owner, seed)
    return int(seed)


def stream_key(seed: int, *labels: str | int) -> int:
    """64 bits that look unrelated for any other seed or labels."""
    return int.from_bytes(hashlib.blake2b(_text(seed, *labels), digest_size=8).digest(), "little")


def child_seed(seed: int, *labels: str | int) -> int:
    return stream_key(seed, *labels) >> 11


class _HashedSeed(ISeedSequence):
    """NumPy's own SeedSequence takes ten times as long, which counts when every block needs a generator."""

    def __init__(self, text: bytes) -> None:
        self._text = text

    def generate_state(self, n_words: int, dtype: Any = np.uint32) -> Any:
        return np.frombuffer(hashlib.shake_256(self._text).digest(n_words * np.dtype(dtype).itemsize), dtype).copy()


def generator(seed: int, *labels: str | int) -> np.random.Generator:
    return np.random.Generator(np.random.PCG64(_HashedSeed(_text(seed, *labels))))  # type: ignore[arg-type]


def _text(*parts: str | int) -> bytes:
    return "/".join(map(str, parts)).encode()
