"""The track of a tapped delay line: H(n, path) = scattered * Rr^1/2 G(n) Rt^T/2 + direct * exp(j phase(n))."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..dsp.delay import PathBank
from ..dsp.doppler import FadingProcesses
from ..dsp.filter import fitted_spacing
from ..dsp.track import Clock, SampledTrack, knot_spacing
from ..models.mimo import matrix_root
from ..models.tdl import TdlProfile

_KNOT_PERIODS = 0.0145  # centred lines this many Doppler periods long err by -70 dB on Jakes fading


@dataclass(frozen=True)
class Antennas:
    tx_correlation: np.ndarray
    rx_correlation: np.ndarray
    precoder: np.ndarray | None = None
    steering: Clock | None = None  # the phase step between transmit antennas, in cycles
    scale: float = 1.0

    def correlator(self) -> Callable[[np.ndarray], np.ndarray] | None:
        sides = (("rs,nstp->nrtp", self.rx_correlation), ("tu,nrup->nrtp", self.tx_correlation))
        roots = [(rule, matrix_root(side)) for rule, side in sides if not np.array_equal(side, np.eye(len(side)))]

        def correlate(gains: np.ndarray) -> np.ndarray:
            for rule, root in roots:
                gains = np.einsum(rule, root.astype(np.complex64), gains)
            return gains

        return correlate if roots else None

    def steered(self, gains: np.ndarray, samples: np.ndarray) -> np.ndarray:
        if self.steering is not None:
            gains = gains * self.steering.phasor(samples)[:, None, None, None] ** np.arange(gains.shape[2])[:, None]
        return gains if self.precoder is None else np.einsum("nrtp,tu->nrup", gains, self.precoder)


ONE_ANTENNA = Antennas(np.eye(1), np.eye(1))


def fading_track(
    profile: TdlProfile,
    sample_rate: float,
    key: int,
    doppler: Clock,
    direct_ray: Clock,
    filter_delay: int,
    antennas: Antennas = ONE_ANTENNA,
) -> SampledTrack:
    num_tx, num_rx, num_paths = len(antennas.tx_correlation), len(antennas.rx_correlation), len(profile.delays_s)
    bank = PathBank(np.array(profile.delays_s) * sample_rate, filter_delay=filter_delay)
    k_factors = np.array(profile.k_factors)
    scattered = (antennas.scale * np.sqrt(profile.powers / (1 + k_factors))).astype(np.float32)
    direct = scattered * np.sqrt(k_factors)

    # A link's paths keep their random streams whatever the number of antennas.
    rx, tx, path = np.ogrid[:num_rx, :num_tx, :num_paths]
    processes = FadingProcesses(key, rx << 40 | tx << 20 | path, profile.doppler_spectrum, antennas.correlator())

    def gains_at(samples: np.ndarray) -> np.ndarray:
        gains = processes.at(doppler.at(samples)) * scattered
        if direct.any():
            gains += direct_ray.phasor(samples)[:, None, None, None] * direct
        return antennas.steered(gains, samples)

    def taps_at(knots: np.ndarray) -> np.ndarray:
        if spacing <= 1:
            return bank.taps(gains_at(knots))
        # Chords cut inside a curve. Moving the knots outwards centres the error, which takes 8 dB off it.
        gains = gains_at(knots[0] + spacing * np.arange(-1, len(knots) + 1))
        return bank.taps(gains[1:-1] - (1 - spacing**-2) / 12 * np.diff(gains, 2, axis=0))

    # A pure tone, and the Gaussian spectrum's tails, curve more than Jakes fading of the same Doppler.
    fastest = doppler.cycles_per_sample * (1.2 if profile.doppler_spectrum == "gaussian" else 1)
    fastest = max(fastest, 1.3 * abs(direct_ray.cycles_per_sample) * direct.any())
    if antennas.steering is not None:
        fastest += 1.3 * abs(antennas.steering.cycles_per_sample) * (num_tx - 1)
    spacing = fitted_spacing(knot_spacing(fastest, _KNOT_PERIODS), num_rx, num_tx, bank.positions)
    return SampledTrack(taps_at, bank.positions, spacing, num_rx * num_tx * max(len(bank.positions), num_paths))
