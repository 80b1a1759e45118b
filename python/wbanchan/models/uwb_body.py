"""UWB multipath on and around the body."""

from dataclasses import dataclass

import numpy as np

from ..seeds import generator
from ..settings import DECIBELS, POSITIVE, Array, Number, check_fields
from .mimo import correlation_matrix
from .rays import Rays, random_phase_rays
from .source import NEPERS_PER_DB, TG4A, TG6, Source


@dataclass(frozen=True)
class SingleCluster:
    """A first path, then Poisson arrivals with log-normal powers under an exponential decay. Each has unit energy."""

    mean_paths: float
    mean_gap_ns: float
    decay_ns: float
    echo_db: float  # the later paths' level against the first, before decay
    sigma_db: float
    first_path_fades: bool
    source: Source = Source()  # noqa: RUF009

    def __post_init__(self) -> None:
        check_fields(self, mean_paths=Number(0, 1e5), mean_gap_ns=POSITIVE, decay_ns=POSITIVE)
        check_fields(self, echo_db=DECIBELS, sigma_db=Number(0, 100))

    def draw(self, key: int) -> Rays:
        rng = generator(key)
        count = max(1, int(rng.poisson(self.mean_paths)))
        delays_ns = np.append(0, rng.exponential(self.mean_gap_ns, count - 1).cumsum())
        levels_db = rng.normal(0, self.sigma_db, count)
        levels_db[0] *= self.first_path_fades
        levels_db[1:] += self.echo_db
        powers = np.exp(NEPERS_PER_DB * levels_db - delays_ns / self.decay_ns)
        return random_phase_rays(rng, delays_ns, powers).with_unit_energy()


@dataclass(frozen=True, eq=False)
class BodyBins:
    """Correlated log-normal bins 0.5 ns apart, scaled together to unit mean energy.

    The report's text lacks the ground reflection's amplitudes. With `ground_db`, it is a second, independent draw of
    the same bins at that level.
    """

    losses_db: np.ndarray
    sigmas_db: np.ndarray
    correlation: np.ndarray
    ground_delay_ns: float
    ground_db: float | None = None
    source: Source = Source()  # noqa: RUF009

    def __post_init__(self) -> None:
        check_fields(self, losses_db=Array(), sigmas_db=Array(), correlation=Array("a matrix", (2,)))
        check_fields(self, ground_delay_ns=POSITIVE, ground_db=DECIBELS)
        if len(self.sigmas_db) != len(self.losses_db):
            raise ValueError("sigmas_db must be as long as losses_db")
        correlation_matrix("correlation", self.correlation, len(self.losses_db))

    def draw(self, key: int) -> Rays:
        rng = generator(key)
        cluster_powers = np.array([1] if self.ground_db is None else [1, 10 ** (self.ground_db / 10)])
        starts_ns = np.array([0, self.ground_delay_ns])[: len(cluster_powers)]
        bins = len(self.losses_db)
        normal = rng.standard_normal((len(starts_ns), bins)) @ np.linalg.cholesky(self.correlation).T
        powers = np.exp(NEPERS_PER_DB * (normal * self.sigmas_db - self.losses_db)) * cluster_powers[:, None]
        mean_energy = np.exp((NEPERS_PER_DB * self.sigmas_db) ** 2 / 2 - NEPERS_PER_DB * self.losses_db).sum()
        delays_ns = np.add.outer(starts_ns, 0.5 * np.arange(bins))
        return random_phase_rays(rng, delays_ns.ravel(), powers.ravel() / (mean_energy * cluster_powers.sum()))


def _off_body(decay_ns: float, echo_db: float, sigma_db: float) -> SingleCluster:
    return SingleCluster(400, 0.50125, decay_ns, echo_db, sigma_db, True, Source(f"{TG6}, 8.2.10.A and 9.2.B"))


def _bins(losses_db: str, sigmas_db: str, percent_above_diagonal: str, ground_delay_ns: float) -> BodyBins:
    losses, sigmas, upper = (np.array(text.split(), float) for text in (losses_db, sigmas_db, percent_above_diagonal))
    matrix = np.eye(len(losses)) / 2
    matrix[np.triu_indices(len(losses), 1)] = upper / 100
    source = Source(f"{TG4A}, section V", derived="one factor scales the bins to unit mean energy")
    return BodyBins(losses, sigmas, matrix + matrix.T, ground_delay_ns, source=source)


# fmt: off
BODY_MODELS: dict[str, SingleCluster | BodyBins] = {
    "ban-cm3": SingleCluster(38.1, 1.85, 59.7, -4.6, 5.02, False, Source(f"{TG6}, 8.2.7.A")),
    "ban-cm4-0": _off_body(44.6346, -22.2, 7.30),
    "ban-cm4-90": _off_body(54.2868, -18.887, 7.08),
    "ban-cm4-180": _off_body(53.4186, -15.8, 7.03),
    "ban-cm4-270": _off_body(83.9635, -17.3, 7.19),
    "4a-body-front": _bins("5.7 12.1 17.0 20.7 23.2 25.6", "4.7 4.2 5.2 5.1 5.1 4.5",
        """86 56 66 66 51
              74 74 73 59
                 82 79 71
                    87 62
                       76""", 8.7),
    "4a-body-side": _bins(
        "9.6 12.9 16.8 19.6 19.6 24.1 26.7 28.9 30.9 32.4", "6.3 5.7 5.2 5.0 5.0 4.8 5.0 5.0 5.2 5.6",
        """90 78 77 73 64 62 53 53 45
              88 83 77 74 72 64 64 59
                 84 76 77 76 70 69 66
                    86 81 81 74 75 73
                       85 83 74 72 69
                          92 81 75 72
                             86 81 77
                                92 86
                                   91""", 8.0),
    "4a-body-back": _bins(
        "9.2 12.0 14.6 15.1 18.2 20.9 22.7 23.9 24.0 24.9", "6.3 6.5 6.3 5.7 5.4 5.7 5.5 5.2 5.1 5.4",
        """88 84 78 55 59 54 48 62 72
              91 76 70 74 63 57 71 81
                 81 68 80 72 63 74 81
                    69 69 79 68 69 70
                       83 76 84 82 82
                          85 84 83 81
                             86 77 71
                                85 77
                                   91""", 7.4),
}
# fmt: on
