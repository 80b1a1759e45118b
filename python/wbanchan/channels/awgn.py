"""Additive white Gaussian noise."""

import math

import numpy as np

from ..dsp.jit import unchecked
from ..dsp.noise import add_noise
from ..dsp.track import Event
from ..seeds import stream_key
from ..settings import DECIBELS, POSITIVE, Flag, Number, setting
from .base import Channel, measure_level_setting
from .level import Level

NOISE_DBFS, _RATIO_DB = Number(-300, 300, infinity=-math.inf), Number(-300, 300, infinity=math.inf)


class Awgn(Channel):
    """White Gaussian noise, independent on each antenna. A sample of magnitude 1 is 0 dBFS.

    The noise follows the stated signal power, not that of the moment, so fades lower the SNR as on the air.
    """

    KIND = "awgn"
    EXCLUSIVE = {"Noise": ("noise_dbfs", "snr_db", "ebn0_db")}

    # fmt: off
    noise_dbfs: float | None = setting(
        -30.0, NOISE_DBFS, "Noise power (dBFS)", "Total complex power on each antenna; -inf is none.",
        live=True, optional=True, headline=True)
    snr_db: float | None = setting(
        None, _RATIO_DB, "SNR (dB)", "Over the whole sampled band.", live=True, start=20, headline=True)
    ebn0_db: float | None = setting(
        None, _RATIO_DB, "Eb/N0 (dB)", "Energy per information bit.", live=True, start=10, headline=True)
    signal_dbfs: float = setting(
        0.0, DECIBELS, "Signal power (dBFS)", "The mean power that snr_db and ebn0_db refer to.", live=True)
    measure_level: bool = measure_level_setting("signal_dbfs")
    bits_per_symbol: float = setting(
        1.0, POSITIVE, "Bits per symbol", "Information bits, for ebn0_db.", live=True, rare=True)
    samples_per_symbol: float = setting(1.0, POSITIVE, "Samples per symbol", "For ebn0_db.", live=True, rare=True)
    real: bool = setting(False, Flag(), "Real noise", "Put all the power in the real part.", rare=True)
    # fmt: on

    def _take_level(self, level: Level) -> None:
        self._meter = None
        if self.noise_dbfs is None:
            self._compare_level("signal_dbfs", level)

    def idle_reason(self, name: str) -> str | None:
        if name in ("signal_dbfs", "measure_level") and self.noise_dbfs is not None:
            return "with noise_dbfs"
        return "without ebn0_db" if name in ("bits_per_symbol", "samples_per_symbol") and self.ebn0_db is None else None

    def _wants_level(self) -> bool:
        return self.noise_dbfs is None

    def _configure(self, previous: "Awgn | None") -> None:
        if self.noise_dbfs is not None:
            self.level_dbfs = self.noise_dbfs
        elif self.snr_db is not None:
            self.level_dbfs = self.signal_dbfs - self.snr_db
        elif self.ebn0_db is not None:
            bits_per_sample = self.bits_per_symbol / self.samples_per_symbol
            self.level_dbfs = self.signal_dbfs - self.ebn0_db - 10 * math.log10(bits_per_sample)
        else:
            raise ValueError("give noise_dbfs, snr_db or ebn0_db")
        if previous is None:
            self._key = stream_key(self.seed, self.KIND)
        self._scales = noise_scales(self.level_dbfs, self.real)

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        unchecked(add_noise)(x, out, self._key, self._index, *self._scales)
        return []

    def _response(self, n: int) -> np.ndarray:
        return np.ones((1, 1, 1), np.complex64)


def noise_scales(level_dbfs: float, real: bool) -> tuple[float, float]:
    amplitude = 10 ** (level_dbfs / 20)
    return (amplitude * math.sqrt(2), 0.0) if real else (amplitude, amplitude)
