"""Complex samples as files hold them."""

import re
from dataclasses import dataclass

import numpy as np

RAW_FORMATS = {"cf32": "cf32_le", "cs16": "ci16_le", "cs8": "ci8", "cu8": "cu8"}


@dataclass(frozen=True)
class SampleFormat:
    """Interleaved I and Q, then interleaved channels. The integers' full range is -1 to 1."""

    datatype: str  # as SigMF names it
    channels: int = 1

    def __post_init__(self) -> None:
        if not isinstance(self.datatype, str) or not re.fullmatch(
            r"c((f32|f64|[iu]16|[iu]32)_[lb]e|[iu]8(_[lb]e)?)", self.datatype
        ):
            raise ValueError(
                f"core:datatype={self.datatype!r} is not one of SigMF's complex types, such as cf32_le or ci16_be"
            )

    @property
    def component(self) -> np.dtype:
        kind, bits = self.datatype[1], int(self.datatype[2:].split("_")[0])
        return np.dtype(f"{'>' if self.datatype.endswith('be') else '<'}{kind}{bits // 8}")

    @property
    def frame_bytes(self) -> int:
        return 2 * self.component.itemsize * self.channels

    @property
    def _zero_and_scale(self) -> tuple[float, float]:
        half = 2.0 ** (8 * self.component.itemsize - 1)
        return {"f": (0.0, 1.0), "i": (0.0, half), "u": (half, half)}[self.component.kind]

    def decode(self, data: bytes) -> np.ndarray:
        """(channels, n) complex64."""
        zero, scale = self._zero_and_scale
        parts = np.frombuffer(data, self.component)
        parts = parts.astype(np.float32) if scale == 1 else ((parts - zero) / scale).astype(np.float32)
        return parts.view(np.complex64).reshape(-1, self.channels).T

    def encode(self, samples: np.ndarray) -> tuple[bytes, int]:
        """The bytes, and how many samples were clipped."""
        parts = np.ascontiguousarray(samples.T).view(np.float32)
        if self.component.kind == "f":
            return parts.astype(self.component).tobytes(), 0
        (zero, scale), limits = self._zero_and_scale, np.iinfo(self.component)
        wanted = np.rint(parts.astype(float) * scale + zero)
        held = np.clip(np.nan_to_num(wanted, nan=zero), limits.min, limits.max)
        return held.astype(self.component).tobytes(), int((held != wanted).reshape(-1, 2).any(axis=1).sum())
