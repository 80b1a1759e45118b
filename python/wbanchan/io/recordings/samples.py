"""Samples as files hold them."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

RAW_FORMATS = {"cf32": "cf32_le", "cs16": "ci16_le", "cs8": "ci8", "cu8": "cu8"}


def raw_datatype(path: Path, name: str | None, flag: str) -> str:
    aliases = {"cfile": "cf32", "fc32": "cf32", "sc16": "cs16", "ci16": "cs16", "sc8": "cs8", "ci8": "cs8"}
    name = name or path.suffix.lower()[1:]
    if aliases.get(name, name) not in RAW_FORMATS:
        raise ValueError(
            f"the name {path} does not tell its format; if it is bare samples with no header, give {flag} "
            f"({', '.join(RAW_FORMATS)})"
        )
    return RAW_FORMATS[aliases.get(name, name)]


@dataclass(frozen=True)
class SampleFormat:
    """Real values or interleaved I and Q, then interleaved channels. The integers' full range is -1 to 1."""

    datatype: str  # as SigMF names it
    channels: int = 1

    def __post_init__(self) -> None:
        parts = isinstance(self.datatype, str) and re.fullmatch(
            r"([cr](?:f32|f64|[iu](8|16|32)))(_[lb]e)?", self.datatype
        )
        if not parts:
            raise ValueError(f"the type {str(self.datatype)[:40]!r} is not one of SigMF's, such as cf32_le or ri16_be")
        object.__setattr__(self, "datatype", parts[1] + ("" if parts[2] == "8" else parts[3] or "_le"))

    @property
    def real(self) -> bool:
        return self.datatype[0] == "r"

    @property
    def step(self) -> float:
        """Between neighbouring integers; 0 for floating point."""
        return 0.0 if self.component.kind == "f" else 1 / self._zero_and_scale[1]

    @property
    def component(self) -> np.dtype:
        kind, bits = self.datatype[1], int(self.datatype[2:].split("_")[0])
        return np.dtype(f"{'>' if self.datatype.endswith('be') else '<'}{kind}{bits // 8}")

    @property
    def frame_bytes(self) -> int:
        return (1 if self.real else 2) * self.component.itemsize * self.channels

    @property
    def _zero_and_scale(self) -> tuple[float, float]:
        half = 2.0 ** (8 * self.component.itemsize - 1)
        return {"f": (0.0, 1.0), "i": (0.0, half), "u": (half, half)}[self.component.kind]

    def decode(self, data: bytes) -> np.ndarray:
        """(channels, n) complex64."""
        zero, scale = self._zero_and_scale
        parts = np.frombuffer(data, self.component)
        parts = parts.astype(np.float32) if scale == 1 else ((parts - zero) / scale).astype(np.float32)
        return (parts.astype(np.complex64) if self.real else parts.view(np.complex64)).reshape(-1, self.channels).T

    def encode(self, samples: np.ndarray) -> tuple[bytes, int]:
        """The bytes, and how many samples were clipped."""
        parts = np.ascontiguousarray(samples.T).view(np.float32)
        if self.component.kind == "f":
            return parts.astype(self.component).tobytes(), 0
        (zero, scale), limits = self._zero_and_scale, np.iinfo(self.component)
        wanted = np.rint(parts.astype(float) * scale + zero)
        held = np.clip(np.nan_to_num(wanted, nan=zero), limits.min, limits.max)
        return held.astype(self.component).tobytes(), int((held != wanted).reshape(-1, 2).any(axis=1).sum())
