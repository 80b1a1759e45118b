"""The track of a Rician body link, whose K and delay spread follow its path loss and its distance."""

import numpy as np

from ..dsp.delay import moving_taps
from ..dsp.doppler import FadingProcesses
from ..dsp.track import Clock, Window, knot_spacing, refined
from ..models.body import SCATTER_PATHS, CreepingWave, RicianPaths
from .loss import LossTrack


class RicianTrack:
    """`draws` are the standard normal values of K's deviation and of the delay spread."""

    def __init__(
        self,
        wave: CreepingWave,
        draws: tuple[float, float],
        loss: LossTrack,
        doppler: Clock,
        key: int,
        sample_rate: float,
    ) -> None:
        self._wave, self._draws, self._loss, self._doppler, self._sample_rate = wave, draws, loss, doppler, sample_rate
        self._scatter = FadingProcesses(key, np.arange(SCATTER_PATHS), "jakes")

    def paths(self, samples: np.ndarray, n: int) -> RicianPaths:
        """At samples in the same block of shadowing as sample n."""
        loss_db = self._loss.loss_db(samples, n // self._loss.block_len)
        return self._wave.paths(self._loss.route.distance_m(samples), loss_db, self._draws)

    def window(self, n: int, ahead: int = 0) -> Window:
        spacing = knot_spacing(self._doppler.cycles_per_sample)
        loss = self._loss.window(n, ahead)
        knots = refined(loss, n, ahead, spacing) if spacing else loss.knots
        read = knots if spacing or len(loss.taps) > 1 else knots[:1]
        paths = self.paths(read, n)
        gains = self._scatter.at(self._doppler.at(read)) * np.sqrt(paths.scattered)
        gains[:, 0] += np.sqrt(paths.direct)
        taps = moving_taps(gains, paths.delays_s * self._sample_rate)
        return Window(knots, taps[:, None, None], np.arange(taps.shape[1]))
