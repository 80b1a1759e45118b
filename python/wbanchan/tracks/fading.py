"""The track of a tapped delay line: H(n, path) = scattered * Rr^1/2 G(n) Rt^T/2 + direct * exp(j phase(n))."""

import functools
from dataclasses import dataclass

import numpy as np

from ..dsp.costs import cheaper_by_path, fitted_spacing
from ..dsp.delay import PathBank
from ..dsp.doppler import FadingProcesses
from ..dsp.track import Clock, SampledTrack, centred, knot_spacing
from ..models.mimo import matrix_root, static_matrix
from ..models.tdl import TdlProfile

_KNOT_PERIODS = 0.0145  # centred lines this many Doppler periods long err by -70 dB on Jakes fading


@dataclass(frozen=True)
class Antennas:
    tx_correlation: np.ndarray
    rx_correlation: np.ndarray
    precoder: np.ndarray | None = None
    scale: float = 1.0
    joint: np.ndarray | None = None  # between all links, where the two sides' matrices cannot say it

    @property
    def mean_gain_db(self) -> float:
        """The mean power gain of scattered paths from one input to one output, as a mean over the inputs."""
        weights = np.eye(len(self.tx_correlation)) if self.precoder is None else self.precoder
        gain = np.einsum("tu,ts,su->", weights, self.tx_correlation, weights.conj()).real / len(weights)
        return 10 * float(np.log10(max(gain * self.scale**2, 1e-30)))

    @functools.cached_property
    def _roots(self) -> list[tuple[str, np.ndarray]]:
        if self.joint is not None:
            shape = (len(self.tx_correlation), len(self.rx_correlation)) * 2
            return [("trus,nsup->nrtp", matrix_root(self.joint).astype(np.complex64).reshape(shape))]
        sides = (("rs,nstp->nrtp", self.rx_correlation), ("tu,nrup->nrtp", self.tx_correlation))
        correlated = [(rule, side) for rule, side in sides if not np.array_equal(side, np.eye(len(side)))]
        return [(rule, matrix_root(side).astype(np.complex64)) for rule, side in correlated]

    def correlated(self, gains: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        for rule, root in self._roots:
            gains = np.einsum(rule, root, gains)
        return gains * amplitudes


class FadingPaths:
    """What stays when the Doppler changes: the paths' filters, and their gains against time in Doppler periods."""

    def __init__(
        self, profile: TdlProfile, sample_rate: float, key: int, filter_delay: int, antennas: Antennas
    ) -> None:
        self._shape = (len(antennas.rx_correlation), len(antennas.tx_correlation), len(profile.delays_s))
        self._bank = PathBank(np.array(profile.delays_s) * sample_rate, filter_delay=filter_delay)
        self._precoder, self._gaussian = antennas.precoder, profile.doppler_spectrum == "gaussian"
        k_factors = np.array(profile.k_factors)
        scattered = (antennas.scale * np.sqrt(profile.powers / (1 + k_factors))).astype(np.float32)
        self._direct = scattered * np.sqrt(k_factors) if k_factors.any() else None
        if self._direct is not None and profile.static_matrix:
            self._direct = static_matrix(*self._shape[:2])[:, :, None] * self._direct

        # A link's paths keep their random streams whatever the number of antennas.
        rx, tx, path = np.ogrid[: self._shape[0], : self._shape[1], : self._shape[2]]
        mix = functools.partial(antennas.correlated, amplitudes=scattered)
        self._scattered = FadingProcesses(key, rx << 40 | tx << 20 | path, profile.doppler_spectrum, mix)

    def track(self, doppler: Clock, direct_ray: Clock, steering: Clock | None = None) -> SampledTrack:
        """`steering` is the phase step between transmit antennas, in cycles."""
        (num_rx, num_tx, num_paths), bank = self._shape, self._bank
        # A pure tone, and the Gaussian spectrum's tails, curve more than Jakes fading of the same Doppler.
        fastest = doppler.cycles_per_sample * (1.2 if self._gaussian else 1)
        fastest = max(fastest, 1.3 * abs(direct_ray.cycles_per_sample) * (self._direct is not None))
        if steering is not None:
            fastest += 1.3 * abs(steering.cycles_per_sample) * (num_tx - 1)
        spacing = fitted_spacing(knot_spacing(fastest, _KNOT_PERIODS), num_rx, num_tx, bank.positions)

        def gains_at(samples: np.ndarray) -> np.ndarray:
            gains = self._scattered.at(doppler.at(samples))
            if self._direct is not None:
                gains += direct_ray.phasor(samples)[:, None, None, None] * self._direct
            if steering is not None:
                gains = gains * steering.phasor(samples)[:, None, None, None] ** np.arange(num_tx)[:, None]
            return gains if self._precoder is None else np.einsum("nrtp,tu->nrup", gains, self._precoder)

        def gains_at_knots(knots: np.ndarray) -> np.ndarray:
            if spacing <= 1:
                return gains_at(knots)
            # Chords cut inside a curve. Moving the knots outwards centres the error, which takes 8 dB off it.
            gains = gains_at(np.arange(knots[0] - spacing, knots[-1] + 2 * spacing, spacing))
            rows = np.ascontiguousarray(gains, np.complex64).reshape(len(gains), -1)
            return centred(rows, (1 - spacing**-2) / 12).reshape(-1, *self._shape)

        if cheaper_by_path(spacing, self._shape, bank.groups, bank.positions):
            return SampledTrack(gains_at_knots, bank.positions, spacing, num_rx * num_tx * num_paths, bank)
        values = num_rx * num_tx * max(len(bank.positions), num_paths)
        return SampledTrack(lambda knots: bank.taps(gains_at_knots(knots)), bank.positions, spacing, values)
