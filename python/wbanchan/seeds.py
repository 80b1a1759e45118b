"""One seed, many independent random streams."""

import hashlib
import logging
import secrets

import numpy as np

from .settings import Number

_log = logging.getLogger("wbanchan")

SEED = Number(-1, whole=True)


def resolve_seed(seed: int | None, owner: str) -> int:
    """The seed itself, or for None and -1 a fresh one, which is logged so that the run can be repeated."""
    seed = -1 if seed is None else SEED("seed", seed)
    if seed == -1:
        seed = secrets.randbits(53)  # survives JSON and MATLAB doubles
        _log.warning("%s drew seed=%d", owner, seed)
    return int(seed)


def stream_key(seed: int, *labels: str | int) -> int:
    """64 bits that look unrelated for any other seed or labels."""
    text = "/".join(map(str, (seed, *labels)))
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), "little")


def child_seed(seed: int, *labels: str | int) -> int:
    return stream_key(seed, *labels) >> 11


def generator(seed: int, *labels: str | int) -> np.random.Generator:
    return np.random.Generator(np.random.PCG64(stream_key(seed, *labels)))
