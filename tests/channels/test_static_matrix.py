"""Paths that do not fade let a receiver separate layers, where 3GPP prescribes that."""

import numpy as np
import pytest

import wbanchan as wb
from helpers import doubt, no_doubts
from wbanchan.models.dynamic import DYNAMIC_CASES
from wbanchan.models.mimo import static_matrix

QUOTED = {
    (2, 2): [[1, 1j], [1, -1j]],
    (2, 4): [[1, 1, 1j, 1j], [1, 1, -1j, -1j]],
    (4, 2): [[1, 1j], [1, -1j], [1, 1j], [1, -1j]],
    (4, 4): [[1, 1, 1j, 1j], [1, 1, -1j, -1j], [1, -1, 1j, -1j], [1, -1, -1j, 1j]],
}


def matrix_of(channel, start=0):
    """What a steady signal on each transmit antenna gives at one instant."""
    columns = []
    for row in np.eye(channel.num_tx):
        channel.seek(start)
        columns.append(channel.process(np.outer(row, np.ones(200)))[:, -1])
    return np.transpose(columns)


@pytest.mark.parametrize("case", [name for name, case in DYNAMIC_CASES.items() if case.doppler_hz is None])
def test_a_case_without_fading_has_the_static_matrix(case):
    one = wb.PathChannel(sample_rate=1e6, paths=case, seed=1)
    two = wb.PathChannel(sample_rate=1e6, paths=case, num_tx=2, num_rx=2, seed=1)
    for start in (0, 86_400 * 10**6):
        assert np.allclose(matrix_of(two, start), matrix_of(one, start) * QUOTED[2, 2], atol=1e-3)


@pytest.mark.parametrize("shape", QUOTED)
@pytest.mark.parametrize("profile", ["tdld30", "tdld10"])
def test_a_conformance_profiles_direct_ray_has_it_too(profile, shape):
    channel = wb.TdlChannel(
        sample_rate=1e6, profile=profile, doppler_hz=1e4, los_doppler_hz=0, num_rx=shape[0], num_tx=shape[1], seed=1
    )
    draws = np.array([matrix_of(channel, 10_000 * k) for k in range(50)])
    direct = channel.paths.powers[0] * channel.paths.k_factors[0] / (1 + channel.paths.k_factors[0])
    assert abs(draws.mean(axis=0) - np.sqrt(direct) * np.array(QUOTED[shape])).max() < 4 * np.sqrt((1 - direct) / 50)


def test_every_size_has_full_rank_and_unit_gains():
    for num_rx, num_tx in np.ndindex(16, 16):
        matrix = static_matrix(num_rx + 1, num_tx + 1)
        assert np.allclose(abs(matrix), 1) and np.linalg.matrix_rank(matrix) == min(matrix.shape)


def test_a_table_of_one_link_is_said_to_have_rank_1():
    table = {"sample_rate": 1e6, "center_freq_hz": 0, "paths": wb.PathTable([0], [[0]], [[1]]), "seed": 1}
    with doubt("rank 1"):
        wb.PathChannel(**table, num_tx=2, num_rx=2)
    with no_doubts():
        wb.PathChannel(**table, num_rx=2)
        wb.PathChannel(**table, num_tx=2, num_rx=2, doppler_hz=10)
