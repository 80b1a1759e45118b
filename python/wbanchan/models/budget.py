"""From transmit power to signal-to-noise ratio."""

import math
from dataclasses import dataclass

from ..settings import DECIBELS, NOT_NEGATIVE, POSITIVE, check_fields

BOLTZMANN_J_K = 1.380649e-23


@dataclass(frozen=True)
class LinkBudget:
    """An input at `input_dbfs` stands for `tx_power_dbm`. That one reference maps dBm to dBFS along the whole link."""

    sample_rate: float
    loss_db: float
    tx_power_dbm: float = 0.0
    input_dbfs: float = 0.0
    antenna_gain_db: float = 0.0  # of both ends together
    fading_gain_db: float = 0.0  # where the fading does not have unit mean power
    noise_figure_db: float = 0.0
    temperature_k: float = 290.0
    fixed_noise_dbfs: float | None = None  # in place of thermal noise

    def __post_init__(self) -> None:
        check_fields(self, sample_rate=POSITIVE, temperature_k=POSITIVE, noise_figure_db=NOT_NEGATIVE)
        check_fields(self, tx_power_dbm=DECIBELS, input_dbfs=DECIBELS, antenna_gain_db=DECIBELS)

    def to_dbfs(self, power_dbm: float) -> float:
        return power_dbm - self.tx_power_dbm + self.input_dbfs

    @property
    def rx_power_dbm(self) -> float:
        return self.tx_power_dbm + self.antenna_gain_db + self.fading_gain_db - self.loss_db

    @property
    def noise_dbm(self) -> float:
        """kTBF in the sampled band."""
        if self.fixed_noise_dbfs is not None:
            return self.fixed_noise_dbfs - self.to_dbfs(0)
        return 10 * math.log10(1e3 * BOLTZMANN_J_K * self.temperature_k * self.sample_rate) + self.noise_figure_db

    @property
    def rx_power_dbfs(self) -> float:
        return self.to_dbfs(self.rx_power_dbm)

    @property
    def noise_dbfs(self) -> float:
        return self.to_dbfs(self.noise_dbm)

    @property
    def snr_db(self) -> float:
        return self.rx_power_dbm - self.noise_dbm
